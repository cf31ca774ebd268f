#include "engines/simplex/system.h"

#include "base/memory.h"
#include "engines/sizes.h"
#include "numeric/tolerances.h"

Stated stated_from(double value)
{
    if (!isfinite(value))
        return (Stated){.value = value};
    Fraction meant = fraction_meant(value);
    return (Stated){value, (double)(fraction_value(meant) - value), fraction_residue(meant)};
}

static Bounds bounds_between(double lower, double upper)
{
    return (Bounds){{[AT_LOWER] = stated_from(lower < -LP_LARGEST ? -INFINITY : lower),
                     [AT_UPPER] = stated_from(upper > LP_LARGEST ? INFINITY : upper)}};
}

// Any other coefficient would have to be divided by, which rounds.
static bool is_plain_bound(const Row *row)
{
    const Function *f = &row->function;
    return f->linear.count == 1 && fabs(f->linear.items[0].coefficient) == 1;
}

double stated_difference(double bound, double constant)
{
    if (!isfinite(bound) || constant == 0)
        return bound;
    return (double)(fraction_value(fraction_meant(bound)) -
                    fraction_value(fraction_meant(constant)));
}

static void tighten(System *system, int variable, Stand stand, double bound, int row)
{
    Stated *old = &system->bounds[variable].at[stand];
    if (stand == AT_LOWER ? bound <= old->value : bound >= old->value)
        return;
    // Two bounds that cross only by rounding are one.
    Stated other = system->bounds[variable].at[stand == AT_LOWER ? AT_UPPER : AT_LOWER];
    bool crosses = stand == AT_LOWER ? bound > other.value : bound < other.value;
    *old = crosses && fabs(bound - other.value) <= STATED_ROUNDING * fabs(bound)
               ? other
               : stated_from(bound);
    system->bound_rows[2 * variable + (int)stand] = row;
}

static void set_bounds(System *system)
{
    const Program *program = system->program;
    system->bounds = arena_allocate(system->arena, (size_t)system->width * sizeof(Bounds));
    system->bound_rows = arena_allocate(system->arena, (size_t)(2 * system->t) * sizeof(int));
    for (int j = 0; j < system->t; j++) {
        system->bounds[j] = bounds_between(program->lower[j], INFINITY);
        tighten(system, j, AT_UPPER, bounds_between(0, program->upper[j]).at[AT_UPPER].value, -1);
        system->bound_rows[2 * j] = system->bound_rows[2 * j + 1] = -1;
    }
    for (int i = 0; i < system->outcome_count; i++)
        system->bounds[row_variable(system, i)] = bounds_between(-INFINITY, INFINITY);
    for (int k = 0, i = system->outcome_count; k < program->rows.count; k++) {
        const Row *row = &program->rows.items[k];
        double lower = stated_difference(row->lower, row->function.constant);
        double upper = stated_difference(row->upper, row->function.constant);
        if (!is_plain_bound(row)) {
            system->bounds[row_variable(system, i++)] = bounds_between(lower, upper);
            continue;
        }
        LinearTerm term = row->function.linear.items[0];
        tighten(system, term.variable, AT_LOWER, term.coefficient > 0 ? lower : -upper, k);
        tighten(system, term.variable, AT_UPPER, term.coefficient > 0 ? upper : -lower, k);
    }
}

static void list_rows(System *system, const Function *const *functions)
{
    int count = system->outcome_count;
    for (int i = 0; i < system->height; i++)
        count += functions[i]->linear.count + 1;
    system->row_starts = arena_allocate(system->arena, (size_t)(system->height + 1) * sizeof(int));
    system->columns = arena_allocate(system->arena, (size_t)count * sizeof(int));
    system->row_values = arena_allocate(system->arena, (size_t)count * sizeof(double));
    for (int i = 0, entry = 0; i < system->height; i++) {
        for (int k = 0; k < functions[i]->linear.count; k++, entry++) {
            system->columns[entry] = functions[i]->linear.items[k].variable;
            system->row_values[entry] = functions[i]->linear.items[k].coefficient;
        }
        if (i < system->outcome_count)
            system->columns[entry++] = system->t;
        system->columns[entry] = row_variable(system, i);
        system->row_values[entry++] = -1;
        system->row_starts[i + 1] = entry;
    }
}

static void copy_entry(System *system, int in_row, int in_column)
{
    Stated number = stated_from(system->row_values[in_row]);
    system->halves[in_column] = halves_of(number.value, number.low);
    system->values[in_column] = number.value;
    system->opposed[in_column] = -fabs(number.value);
    system->residues[in_column] = number.residue;
    system->inverses[in_column] = 0;
}

static void list_columns(System *system)
{
    int count = system->row_starts[system->height];
    system->starts = arena_allocate(system->arena, (size_t)(system->width + 2) * sizeof(int));
    system->rows = arena_allocate(system->arena, (size_t)count * sizeof(int));
    system->values = arena_allocate(system->arena, (size_t)count * sizeof(double));
    system->halves = arena_allocate(system->arena, (size_t)count * sizeof(Halves));
    system->opposed = arena_allocate(system->arena, (size_t)count * sizeof(double));
    system->residues = arena_allocate(system->arena, (size_t)count * sizeof(Residue));
    system->inverses = arena_allocate(system->arena, (size_t)count * sizeof(Residue));
    for (int entry = 0; entry < count; entry++)
        system->starts[system->columns[entry] + 2]++;
    for (int j = 0; j < system->width; j++)
        system->starts[j + 2] += system->starts[j + 1];
    for (int i = 0; i < system->height; i++)
        for (int entry = system->row_starts[i]; entry < system->row_starts[i + 1]; entry++) {
            int place = system->starts[system->columns[entry] + 1]++;
            system->rows[place] = i;
            copy_entry(system, entry, place);
        }
}

static void measure_column(System *system, int variable)
{
    system->norms[variable] = 0;
    for (int entry = system->starts[variable]; entry < system->starts[variable + 1]; entry++)
        system->norms[variable] +=
            fabs(system->values[entry]) / system->units[row_variable(system, system->rows[entry])];
}

static void choose_units(System *system)
{
    double *sizes = natural_sizes(system->program);
    system->units = arena_allocate(system->arena, (size_t)system->width * sizeof(double));
    system->norms = arena_allocate(system->arena, (size_t)system->width * sizeof(double));
    vector_fill(system->units, 1, system->width);
    vector_copy(system->units, sizes, system->t);
    free(sizes);
    for (int i = 0; i < system->height; i++) {
        double largest = 0;
        for (int entry = system->row_starts[i]; entry < system->row_starts[i + 1] - 1; entry++)
            largest = fmax(largest,
                           fabs(system->row_values[entry]) * system->units[system->columns[entry]]);
        system->units[row_variable(system, i)] = largest > 0 ? largest : 1;
    }
    for (int j = 0; j < system->width; j++)
        measure_column(system, j);
}

void system_init(System *system, const Program *program, Arena *arena)
{
    *system = (System){.program = program,
                       .arena = arena,
                       .t = program->variable_count,
                       .outcome_count = program->outcomes.count};
    const Function **functions =
        NEW_ARRAY(const Function *, program->outcomes.count + program->rows.count);
    for (int i = 0; i < program->outcomes.count; i++)
        functions[system->height++] = &program->outcomes.items[i];
    system->row_of = arena_allocate(system->arena, (size_t)program->rows.count * sizeof(int));
    for (int k = 0; k < program->rows.count; k++) {
        system->row_of[k] = is_plain_bound(&program->rows.items[k]) ? -1 : system->height;
        if (system->row_of[k] >= 0)
            functions[system->height++] = &program->rows.items[k].function;
    }
    system->width = row_variable(system, system->height);
    set_bounds(system);
    list_rows(system, functions);
    list_columns(system);
    system->largest = vector_largest(system->row_values, system->row_starts[system->height]);
    choose_units(system);
    free(functions);
}

bool system_aim(System *system, const double *direction)
{
    bool changed = false;
    for (int i = 0; i < system->outcome_count; i++) {
        int entry = system->row_starts[i + 1] - 2;
        changed = changed || system->row_values[entry] != -direction[i];
        system->row_values[entry] = -direction[i];
        copy_entry(system, entry, system->starts[system->t] + i);
    }
    measure_column(system, system->t);
    system->units[system->t] = 1 / system->norms[system->t];
    return changed;
}

void system_add_column(const System *system, int variable, double factor, double *to)
{
    line_add(system_column(system, system->values, variable), factor, to);
}

void system_subtract_rows(const System *system, const double *duals, double *to)
{
    for (int i = 0; i < system->height; i++) {
        if (duals[i] == 0)
            continue;
        int own = system->row_starts[i + 1] - 1;
        line_add(line_between(system->columns, system->row_values, system->row_starts[i], own),
                 -duals[i], to);
        to[row_variable(system, i)] += duals[i];
    }
}

void system_subtract_residues(const System *system, int variable, Residue factor, Residue *to)
{
    int end = factor == 0 ? 0 : system->starts[variable + 1];
    for (int entry = system->starts[variable]; entry < end; entry++)
        to[system->rows[entry]] =
            residue_less_product(to[system->rows[entry]], factor, system->residues[entry]);
}

Residue system_residue_product(const System *system, int variable, const Residue *duals)
{
    Residue sum = 0;
    for (int entry = system->starts[variable]; entry < system->starts[variable + 1]; entry++)
        sum =
            residue_add(sum, residue_multiply(duals[system->rows[entry]], system->residues[entry]));
    return sum;
}
