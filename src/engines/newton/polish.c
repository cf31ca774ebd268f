// Newton's method on the constraints that hold with equality, damped after Levenberg and Marquardt.
// The damping is the curvature of the other outcomes, so that a step costs them least.
#include "engines/newton/polish.h"

#include "base/memory.h"
#include "engines/newton/kkt.h"
#include "function/atom.h"
#include "numeric/tolerances.h"

enum { MOST_STEPS = 200, MOST_HALVINGS = 40 };

// factor * (function - side) <= 0, or = 0.
typedef struct {
    const Function *function;
    double factor, side;
    bool is_equality, is_active;
    double value, multiplier;
} Condition;

// Variables are in their sizes, and functions in their units.
typedef struct {
    const Subproblem *sub;
    const Region *region;
    int n, outcome;
    const Function *objective;
    double weight;
    ARRAY(Condition) constraints;
    const double *size;
    double *x;
    bool *is_held;     // At a bound
    double *gradient;  // Of the objective
    double *jacobian;  // Of all constraints
    double *curvature; // Of the Lagrangian; both triangles
    double *residual, *terms;
    double scale; // The largest slope or curvature
} Polish;

// A norm has a kink at its minimum, and its square has the same minimisers and none.
static const Function *without_root(const Function *function)
{
    const Atom *atom = function_sole_atom(function);
    bool is_root = atom && atom->kind == ATOM_POWER && atom->exponent > 0 && atom->exponent < 1 &&
                   atom->coefficient > 0;
    return is_root ? atom->arguments : function;
}

static void add_constraint(Polish *polish, Condition constraint)
{
    double value =
        constraint.factor * (function_value(constraint.function, polish->x) - constraint.side);
    constraint.is_active = constraint.is_equality || value > -NEARLY_ACTIVE;
    if (!constraint.is_active)
        constraint.multiplier = 0;
    ARRAY_PUSH(polish->constraints, constraint);
}

static void list_constraints(Polish *polish, const Proof *proof)
{
    const Subproblem *sub = polish->sub;
    const Region *region = polish->region;
    double per_unit = polish->weight / proof->parts[polish->outcome];
    per_unit = isfinite(per_unit) ? per_unit : 0;
    for (int k = sub->outcome_count; k < sub->parts.count; k++) {
        const Part *part = &sub->parts.items[k];
        add_constraint(polish, (Condition){&part->function, 1 / part->unit, 0,
                                           .multiplier = per_unit * proof->parts[k] * part->unit});
    }
    for (int i = 0; i < region->sides.count; i++) {
        const RowSide *side = &region->sides.items[i];
        add_constraint(polish,
                       (Condition){&region->program->rows.items[side->row].function, side->factor,
                                   side->side, i >= region->inequality_count,
                                   .multiplier = per_unit * proof->rows[side->row] / side->factor});
    }
}

static void hold_if_at_bound(Polish *polish, int j, double within)
{
    double bounds[] = {polish->region->lower[j], polish->region->upper[j]};
    for (int k = 0; k < 2; k++) {
        if (fabs(polish->x[j] - bounds[k]) <= within * polish->size[j]) {
            polish->x[j] = bounds[k];
            polish->is_held[j] = true;
        }
    }
}

static double scaled_gradient(const Polish *polish, const Function *function, double weight,
                              double *gradient)
{
    vector_fill(gradient, 0, polish->n);
    double value = function_add_gradient(function, polish->x, weight, gradient);
    for (int j = 0; j < polish->n; j++)
        gradient[j] *= polish->size[j];
    return value;
}

// A held variable may be at the edge of a root's domain, where curvature is infinite.
static void scale_curvature(const Polish *polish, double *matrix)
{
    int n = polish->n;
    for (int i = 0; i < n; i++) {
        for (int j = 0; j <= i; j++) {
            double entry = matrix[i * n + j] * polish->size[i] * polish->size[j];
            bool counts = isfinite(entry) && !polish->is_held[i] && !polish->is_held[j];
            matrix[i * n + j] = matrix[j * n + i] = counts ? entry : 0;
        }
    }
}

// False where a function is undefined.
static bool evaluate(Polish *polish)
{
    int n = polish->n;
    bool defined =
        isfinite(scaled_gradient(polish, polish->objective, polish->weight, polish->gradient));
    vector_fill(polish->curvature, 0, n * n);
    function_add_hessian(polish->objective, polish->x, polish->weight, polish->curvature, n);
    for (int i = 0; i < polish->constraints.count; i++) {
        Condition *c = &polish->constraints.items[i];
        double value = scaled_gradient(polish, c->function, c->factor, polish->jacobian + i * n);
        c->value = c->factor * (value - c->side);
        defined = defined && isfinite(value);
        if (c->multiplier > 0 && !function_is_affine(c->function))
            function_add_hessian(c->function, polish->x, c->multiplier * c->factor,
                                 polish->curvature, n);
    }
    scale_curvature(polish, polish->curvature);
    polish->scale = 0;
    for (int j = 0; j < n; j++)
        if (!polish->is_held[j])
            polish->scale =
                fmax(polish->scale, fmax(fabs(polish->gradient[j]), polish->curvature[j * n + j]));
    return defined;
}

// The slopes of the Lagrangian, and the sizes of their terms. A multiplier counts in a `proof` only
// if it has the right sign and is more than rounding.
static void find_residuals(Polish *polish, bool proof)
{
    int n = polish->n;
    for (int j = 0; j < n; j++) {
        polish->residual[j] = polish->gradient[j];
        polish->terms[j] = fabs(polish->gradient[j]);
        for (int k = 0; k < n; k++)
            polish->terms[j] +=
                fabs(polish->curvature[j * n + k]) * fmax(1, fabs(polish->x[k]) / polish->size[k]);
    }
    for (int i = 0; i < polish->constraints.count; i++) {
        const Condition *c = &polish->constraints.items[i];
        double pull = c->is_equality ? fabs(c->multiplier) : c->multiplier;
        if (c->multiplier == 0 || (proof && pull <= LAST_DIGITS * polish->scale))
            continue;
        for (int j = 0; j < n; j++) {
            polish->residual[j] += c->multiplier * polish->jacobian[i * n + j];
            polish->terms[j] += fabs(c->multiplier * polish->jacobian[i * n + j]);
        }
    }
}

// The part of a variable's slope that it could follow downhill, if that is more than rounding.
static double free_slope(const Polish *polish, int j)
{
    double slope = polish->residual[j];
    bool is_stopped = polish->is_held[j] && polish->x[j] == (slope > 0 ? polish->region->lower[j]
                                                                       : polish->region->upper[j]);
    bool is_rounding = isfinite(slope) && fabs(slope) <= LAST_DIGITS * polish->terms[j];
    return is_stopped || is_rounding ? 0 : fabs(slope);
}

static double row_rounding(const Polish *polish, int i)
{
    double terms = 0;
    for (int j = 0; j < polish->n; j++)
        terms += fabs(polish->jacobian[i * polish->n + j]) *
                 fmax(1, fabs(polish->x[j]) / polish->size[j]);
    return LAST_DIGITS * terms;
}

static bool is_exact(Polish *polish)
{
    find_residuals(polish, true);
    for (int j = 0; j < polish->n; j++)
        if (free_slope(polish, j) != 0)
            return false;
    for (int i = 0; i < polish->constraints.count; i++) {
        const Condition *c = &polish->constraints.items[i];
        if (!((c->is_active ? fabs(c->value) : c->value) <= row_rounding(polish, i)))
            return false;
    }
    return true;
}

// Lets go of the constraint or bound that pulls hardest the wrong way, once that is more than the
// other slopes could explain.
static void release(Polish *polish)
{
    find_residuals(polish, false);
    double hardest = 0;
    for (int j = 0; j < polish->n; j++)
        hardest = polish->is_held[j] ? hardest : fmax(hardest, free_slope(polish, j));
    int variable = -1;
    for (int j = 0; j < polish->n; j++) {
        if (polish->is_held[j] && free_slope(polish, j) > hardest) {
            hardest = free_slope(polish, j);
            variable = j;
        }
    }
    Condition *chosen = NULL;
    for (int i = 0; i < polish->constraints.count; i++) {
        Condition *c = &polish->constraints.items[i];
        if (!c->is_equality && -c->multiplier > fmax(hardest, LAST_DIGITS * polish->scale)) {
            hardest = -c->multiplier;
            chosen = c;
        }
    }
    if (chosen)
        *chosen =
            (Condition){chosen->function, chosen->factor, chosen->side, .value = chosen->value};
    else if (variable >= 0)
        polish->is_held[variable] = false;
}

// Returns the largest entry of the diagonal.
static double set_curvature(const Polish *polish, Kkt *kkt)
{
    int n = polish->n;
    double damping = 0;
    for (int j = 0; j < n; j++)
        damping = polish->is_held[j] ? damping : fmax(damping, free_slope(polish, j));
    vector_fill(kkt_dense_hessian(kkt), 0, n * n);
    for (int k = 0; k < polish->sub->outcome_count; k++) {
        const Part *part = &polish->sub->parts.items[k];
        if (k != polish->outcome)
            function_add_hessian(&part->function, polish->x, POLISH_DAMPING * damping / part->unit,
                                 kkt_dense_hessian(kkt), n);
    }
    scale_curvature(polish, kkt_dense_hessian(kkt));
    vector_add(kkt_dense_hessian(kkt), 1, polish->curvature, n * n);
    double largest = 0;
    for (int j = 0; j < n; j++) {
        double least =
            POLISH_DAMPING * POLISH_DAMPING * (damping + fabs(polish->gradient[j]) / 100);
        kkt->diagonal[j] = polish->is_held[j] ? 0 : least;
        largest = fmax(largest, kkt->diagonal[j] + kkt_dense_hessian(kkt)[j * n + j]);
    }
    largest = largest > 0 ? largest : 1;
    for (int j = 0; j < n; j++)
        if (kkt->diagonal[j] + kkt_dense_hessian(kkt)[j * n + j] == 0)
            kkt->diagonal[j] = largest;
    return largest;
}

// `step` gets the variables' steps, and then the multipliers'.
static bool find_step(Polish *polish, Kkt *kkt, double *step)
{
    int n = polish->n;
    find_residuals(polish, false);
    vector_fill(kkt->softness, POLISH_SOFTNESS / set_curvature(polish, kkt), kkt->rows);
    double *right = NEW_ARRAY(double, n + kkt->rows);
    for (int j = 0; j < n; j++)
        right[j] = polish->is_held[j] ? 0 : -polish->residual[j];
    for (int i = 0; i < kkt->rows; i++) {
        const Condition *c = &polish->constraints.items[i];
        right[n + i] =
            c->is_active && fabs(c->value) > row_rounding(polish, i) / 20 ? -c->value : 0;
        for (int j = 0; j < n; j++)
            kkt_dense_jacobian(kkt)[i * n + j] =
                c->is_active && !polish->is_held[j] ? polish->jacobian[i * n + j] : 0;
    }
    bool factored = kkt_factor_shifted(kkt);
    if (factored) {
        kkt_solve(kkt, right, right + n, step, step + n);
        kkt_refine(kkt, right, right + n, step, step + n);
    }
    free(right);
    return factored && vector_is_finite(step, n + kkt->rows);
}

// How far the step can go, up to 1. A row that stops it becomes active.
static double step_length(Polish *polish, const double *step)
{
    int n = polish->n;
    double length = 1;
    for (int j = 0; j < n; j++) {
        double bound = step[j] < 0 ? polish->region->lower[j] : polish->region->upper[j];
        if (step[j] != 0)
            length = fmin(length, (bound - polish->x[j]) / polish->size[j] / step[j]);
    }
    Condition *blocking = NULL;
    for (int i = 0; i < polish->constraints.count; i++) {
        Condition *c = &polish->constraints.items[i];
        double rise = vector_dot(polish->jacobian + i * n, step, n);
        if (!c->is_active && c->value + length * rise > row_rounding(polish, i)) {
            length = rise > 0 ? fmax(0, -c->value / rise) : 0;
            blocking = c;
        }
    }
    if (blocking)
        blocking->is_active = true;
    return length;
}

static bool take_step(Polish *polish, const double *step)
{
    int n = polish->n;
    double length = step_length(polish, step);
    for (int i = 0; i < polish->constraints.count; i++)
        polish->constraints.items[i].multiplier += length * step[n + i];
    double *from = vector_clone(polish->x, n);
    bool defined = false;
    for (int halvings = 0; halvings < MOST_HALVINGS && !defined; halvings++) {
        for (int j = 0; j < n; j++) {
            polish->x[j] = from[j] + ldexp(length, -halvings) * step[j] * polish->size[j];
            polish->is_held[j] = polish->is_held[j] && halvings == 0;
            if (step[j] != 0 || halvings > 0)
                hold_if_at_bound(polish, j, LAST_DIGITS);
        }
        region_clamp(polish->region, polish->x);
        defined = evaluate(polish);
    }
    free(from);
    if (defined && length == 1)
        release(polish);
    return defined && evaluate(polish);
}

static bool iterate(Polish *polish, Interrupt interrupt)
{
    Kkt kkt;
    kkt_init(&kkt, polish->n, polish->constraints.count, &KKT_BY_COLUMNS);
    kkt.interrupt = interrupt;
    double *step = NEW_ARRAY(double, polish->n + polish->constraints.count);
    bool exact = false;
    bool going = evaluate(polish);
    for (int count = 0; going && count < MOST_STEPS; count++) {
        exact = is_exact(polish);
        going = !exact && find_step(polish, &kkt, step) && take_step(polish, step);
    }
    free(step);
    kkt_free(&kkt);
    return exact;
}

bool polish_minimiser(const Subproblem *sub, int outcome, const Proof *proof, Interrupt interrupt,
                      double *x)
{
    const Region *region = sub->region;
    const Part *part = &sub->parts.items[outcome];
    int n = region->n;
    int rows = sub->parts.count + region->sides.count;
    double *numbers = NEW_ARRAY(double, (rows + n + 4) * n);
    Polish polish = {.sub = sub,
                     .region = region,
                     .n = n,
                     .outcome = outcome,
                     .objective = without_root(&part->function),
                     .weight = 1 / part->unit,
                     .x = numbers,
                     .is_held = NEW_ARRAY(bool, n),
                     .size = region->size,
                     .gradient = numbers + n,
                     .residual = numbers + 2 * n,
                     .terms = numbers + 3 * n,
                     .curvature = numbers + 4 * n,
                     .jacobian = numbers + (4 + n) * n};
    vector_copy(polish.x, x, n);
    for (int j = 0; j < n; j++)
        hold_if_at_bound(&polish, j, NEARLY_ACTIVE);
    list_constraints(&polish, proof);
    bool exact = iterate(&polish, interrupt);
    if (exact)
        vector_copy(x, polish.x, n);
    ARRAY_FREE(polish.constraints);
    free(polish.is_held);
    free(numbers);
    return exact;
}
