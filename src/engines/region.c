#include "engines/region.h"

#include "base/memory.h"
#include "engines/duality.h"
#include "engines/sizes.h"
#include "function/atom.h"
#include "numeric/tolerances.h"
#include "problem/tighten.h"

// A value of more than this many times its variable's whole range is mostly an offset.
static const double OFFSET = 10;

static void fold_bound(Region *region, int row, int j, Interval allowed)
{
    if (allowed.low > region->lower[j]) {
        region->lower[j] = allowed.low;
        region->lower_row[j] = row;
    }
    if (allowed.high < region->upper[j]) {
        region->upper[j] = allowed.high;
        region->upper_row[j] = row;
    }
    double width = region->upper[j] - region->lower[j];
    if (isfinite(width) && fabs(width) <= FIXED_WIDTH * fabs(region->upper[j]))
        region->lower[j] = region->upper[j];
}

static void sort_rows(Region *region)
{
    const Program *program = region->program;
    Ints equalities = {0};
    for (int i = 0; i < program->rows.count; i++) {
        const Row *row = &program->rows.items[i];
        int variable = 0;
        Interval allowed;
        if (!function_is_affine(&row->function)) {
            if (isfinite(row->upper))
                ARRAY_PUSH(region->curved, i);
            continue;
        }
        if (row_is_bound(row, &variable, &allowed)) {
            fold_bound(region, i, variable, allowed);
            continue;
        }
        region->entry_count += row->function.linear.count;
        if (row->lower == row->upper)
            ARRAY_PUSH(equalities, i);
        if (row->lower != row->upper && isfinite(row->upper))
            ARRAY_PUSH(region->sides, (RowSide){i, 1, row->upper});
        if (row->lower != row->upper && isfinite(row->lower))
            ARRAY_PUSH(region->sides, (RowSide){i, -1, row->lower});
    }
    region->inequality_count = region->sides.count;
    for (int k = 0; k < equalities.count; k++) {
        int i = equalities.items[k];
        ARRAY_PUSH(region->sides, (RowSide){i, 1, program->rows.items[i].upper});
    }
    ARRAY_FREE(equalities);
}

void region_init(Region *region, const Program *program)
{
    int n = program->variable_count;
    *region = (Region){.program = program,
                       .n = n,
                       .lower = vector_clone(program->lower, n),
                       .upper = vector_clone(program->upper, n),
                       .lower_row = NEW_ARRAY(int, n),
                       .upper_row = NEW_ARRAY(int, n),
                       .box = program_box(program, BY_ALL_ROWS),
                       .natural = natural_sizes(program),
                       .size = NEW_ARRAY(double, n)};
    for (int j = 0; j < n; j++)
        region->lower_row[j] = region->upper_row[j] = -1;
    sort_rows(region);
    for (int i = 0; i < program->outcomes.count; i++)
        region->curvature_count += function_hessian_size(&program->outcomes.items[i]);
    for (int k = 0; k < region->curved.count; k++)
        region->curvature_count +=
            function_hessian_size(&program->rows.items[region->curved.items[k]].function);
    vector_copy(region->size, region->natural, n);
    region_clamp(region, region->size);
    region_set_sizes(region, region->size);
}

void region_free(Region *region)
{
    free(region->lower);
    free(region->upper);
    free(region->lower_row);
    free(region->upper_row);
    free(region->box);
    free(region->natural);
    free(region->size);
    ARRAY_FREE(region->curved);
    ARRAY_FREE(region->sides);
}

static const Function *side_function(const Region *region, int side)
{
    return &region->program->rows.items[region->sides.items[side].row].function;
}

// The geometric mean of those that are not 0 to rounding, or 1.
static double typical_magnitude(const double *magnitudes, int n)
{
    double noise =
        fmax(LEAST_MAGNITUDE, NEGLIGIBLE_MAGNITUDE * fmin(vector_largest(magnitudes, n), 1));
    double logs = 0;
    int count = 0;
    for (int j = 0; j < n; j++) {
        if (fabs(magnitudes[j]) > noise) {
            logs += log(fabs(magnitudes[j]));
            count++;
        }
    }
    return count ? exp(logs / count) : 1;
}

// A narrow box is no reason to ask for more digits than the value has.
double region_magnitude(const Region *region, int variable, double value)
{
    double width = region->box[variable].high - region->box[variable].low;
    return fmin(fabs(value), fmax(OFFSET * width, LEAST_SIZE_OF_OFFSET * fabs(value)));
}

void region_use_sizes(Region *region, const double *sizes)
{
    if (sizes != region->size)
        vector_copy(region->size, sizes, region->n);
    for (int i = 0; i < region->sides.count; i++) {
        const Function *f = side_function(region, i);
        double largest = 0;
        for (int k = 0; k < f->linear.count; k++) {
            LinearTerm term = f->linear.items[k];
            largest = fmax(largest, fabs(term.coefficient) * region->size[term.variable]);
        }
        RowSide *side = &region->sides.items[i];
        side->factor = copysign(largest > 0 ? 1 / largest : 1, side->factor);
    }
}

void region_set_sizes(Region *region, const double *magnitudes)
{
    // A variable near 0 is taken to be like the others, each in its own unit.
    double *in_units = NEW_ARRAY(double, region->n);
    for (int j = 0; j < region->n; j++)
        in_units[j] = magnitudes[j] / region->natural[j];
    double least = fmin(3 * typical_magnitude(in_units, region->n), 1);
    free(in_units);
    for (int j = 0; j < region->n; j++) {
        double width = region->upper[j] - region->lower[j];
        double size = fmax(fabs(magnitudes[j]), least * region->natural[j]);
        region->size[j] = fmin(region_magnitude(region, j, size), width > 0 ? width : 1);
    }
    region_use_sizes(region, region->size);
}

bool region_is_fixed(const Region *region, int variable)
{
    return region->lower[variable] >= region->upper[variable];
}

void region_clamp(const Region *region, double *x)
{
    for (int j = 0; j < region->n; j++)
        x[j] = clamp(x[j], region->lower[j], region->upper[j]);
}

double region_violation(const Region *region, const double *x)
{
    double *magnitudes = NEW_ARRAY(double, region->n);
    for (int j = 0; j < region->n; j++)
        magnitudes[j] = region_magnitude(region, j, x[j]);
    double worst = 0;
    for (int i = 0; i < region->sides.count; i++) {
        const RowSide *side = &region->sides.items[i];
        const Function *f = side_function(region, i);
        double sum = f->constant - side->side;
        double magnitude = 0;
        for (int k = 0; k < f->linear.count; k++) {
            LinearTerm term = f->linear.items[k];
            sum += term.coefficient * x[term.variable];
            magnitude += fabs(term.coefficient) * magnitudes[term.variable];
        }
        double excess = sum * side->factor / fmax(1, magnitude * fabs(side->factor));
        worst = fmax(worst, i < region->inequality_count ? excess : fabs(excess));
    }
    free(magnitudes);
    return worst;
}

double region_side_terms(const Region *region, int side, LinearTerm *terms, int *count)
{
    const Function *f = side_function(region, side);
    double factor = region->sides.items[side].factor;
    double limit = region->sides.items[side].side - f->constant;
    *count = 0;
    for (int k = 0; k < f->linear.count; k++) {
        LinearTerm term = f->linear.items[k];
        if (region_is_fixed(region, term.variable))
            limit -= term.coefficient * region->lower[term.variable];
        else
            terms[(*count)++] = (LinearTerm){term.variable, factor * term.coefficient};
    }
    return factor * limit;
}

void region_move_off(const Region *region, const double *x, double *moved)
{
    for (int j = 0; j < region->n; j++) {
        bool up = region->upper[j] - x[j] > x[j] - region->lower[j] || isinf(region->upper[j]);
        moved[j] = x[j] + (up ? 1 : -1) * region->size[j] * (0.05 + 0.01 * (j % 7));
    }
    region_clamp(region, moved);
}

Probe region_probe(const Region *region, const double *x)
{
    Probe probe = {
        .x = x, .moved = NEW_ARRAY(double, region->n), .gradient = NEW_ARRAY(double, region->n)};
    region_move_off(region, x, probe.moved);
    return probe;
}

void probe_free(Probe *probe)
{
    free(probe->moved);
    free(probe->gradient);
    ARRAY_FREE(probe->variables);
}

// The gradient alone says nothing at a minimum, so a second one is taken a little way off.
double region_spread(const Region *region, const Function *function, Probe *probe)
{
    probe->variables.count = 0;
    function_append_variables(function, &probe->variables);
    double spread = 0;
    for (int pass = 0; pass < 2; pass++) {
        function_add_gradient(function, pass ? probe->moved : probe->x, 1, probe->gradient);
        double steepest = 0;
        for (int k = 0; k < probe->variables.count; k++) {
            int j = probe->variables.items[k];
            if (!region_is_fixed(region, j) && isfinite(probe->gradient[j]))
                steepest = fmax(steepest, fabs(probe->gradient[j]) * region->size[j]);
            probe->gradient[j] = 0;
        }
        // Beside a pole or the edge of a domain the gradient at x says too much.
        bool misleading = pass && steepest > 0 && FAR_SMALLER * spread > steepest;
        spread = misleading ? steepest : fmax(spread, steepest);
    }
    return spread > 0 ? spread : 1;
}
