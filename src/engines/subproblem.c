#include "engines/subproblem.h"

#include "base/memory.h"
#include "engines/duality.h"
#include "numeric/tolerances.h"

#include <float.h>

void part_set_reference(Part *part, double reference)
{
    part->function.constant += part->reference;
    part->function.constant -= reference;
    part->reference = reference;
}

void subproblem_reset(Subproblem *sub, const double *units)
{
    const Region *region = sub->region;
    const Program *program = region->program;
    sub->outcome_count = program->outcomes.count;
    sub->parts.count = 0;
    for (int i = 0; i < sub->outcome_count; i++)
        ARRAY_PUSH(sub->parts, (Part){.function = program->outcomes.items[i]});
    for (int k = 0; k < region->curved.count; k++) {
        const Row *row = &program->rows.items[region->curved.items[k]];
        ARRAY_PUSH(sub->parts, (Part){.function = row->function, .limited = true});
        part_set_reference(&ARRAY_LAST(sub->parts), row->upper);
    }
    for (int k = 0; k < sub->parts.count; k++)
        sub->parts.items[k].unit = units ? units[k] : 1;
    sub->needs_outcomes = sub->fine = sub->is_refinement = false;
    sub->cost = NULL;
    sub->least_t = -INFINITY;
}

bool part_is_used(const Part *part)
{
    return part->limited || part->weight > 0;
}

bool subproblem_has_t(const Subproblem *sub)
{
    for (int k = 0; k < sub->parts.count; k++)
        if (sub->parts.items[k].slope > 0)
            return true;
    return false;
}

bool subproblem_is_linear(const Subproblem *sub)
{
    for (int k = 0; k < sub->parts.count; k++)
        if (part_is_used(&sub->parts.items[k]) &&
            !function_is_affine(&sub->parts.items[k].function))
            return false;
    return true;
}

double subproblem_t(const Subproblem *sub, const double *x)
{
    double t = sub->least_t;
    for (int k = 0; k < sub->parts.count; k++) {
        const Part *part = &sub->parts.items[k];
        if (part->slope > 0)
            t = fmax(t, function_value(&part->function, x) / part->slope);
    }
    return isfinite(t) ? t : 0;
}

// A part's unit is only an estimate, so an excess must also be as small as rounding x could cause.
static bool is_within_limit(const Subproblem *sub, const Part *part, const double *x, double excess)
{
    if (excess <= PLAINLY_FEASIBLE * part->unit || excess > FEASIBILITY * part->unit)
        return excess <= FEASIBILITY * part->unit;
    double *gradient = NEW_ARRAY(double, sub->region->n);
    function_add_gradient(&part->function, x, 1, gradient);
    double sensitivity = 0;
    for (int j = 0; j < sub->region->n; j++)
        sensitivity += fabs(gradient[j]) * region_magnitude(sub->region, j, x[j]);
    free(gradient);
    return excess <= FEASIBILITY * sensitivity;
}

// Far from the origin, x^2 - 2*x*y + y^2 has no digits left.
static bool is_swamped(const Part *part, const double *x, double value)
{
    double size = 0;
    for (int i = 0; i < part->function.quadratic.count; i++) {
        QuadraticTerm term = part->function.quadratic.items[i];
        size += fabs(term.coefficient * x[term.row] * x[term.column]);
    }
    return DBL_EPSILON * size > MOST_ROUNDING * fmax(part->unit, fabs(value + part->reference));
}

// Infinite unless x is feasible. The extra variable of a kink that is not in use can drift to where
// its outcome is undefined, so those are set anew first.
static double checked_value(const Subproblem *sub, double *x, Answer *answer)
{
    const Region *region = sub->region;
    if (sub->needs_outcomes)
        problem_extend(sub->problem, x);
    if (!vector_is_finite(x, region->n) || !(region_violation(region, x) <= FEASIBILITY))
        return INFINITY;
    double value = sub->cost ? vector_dot(sub->cost, x, region->n) : 0;
    double t = sub->least_t;
    for (int k = 0; k < sub->parts.count; k++) {
        const Part *part = &sub->parts.items[k];
        if (!part_is_used(part) && !(sub->needs_outcomes && k < sub->outcome_count))
            continue;
        double f = function_value(&part->function, x);
        if (!isfinite(f) ||
            (part->limited && part->slope == 0 && !is_within_limit(sub, part, x, f)))
            return INFINITY;
        if (is_swamped(part, x, f)) {
            answer->swamped = true;
            return INFINITY;
        }
        value += part->weight * f;
        if (part->slope > 0)
            t = fmax(t, f / part->slope);
    }
    return value + (isfinite(t) ? t : 0);
}

void proof_init(Proof *proof, const Subproblem *sub)
{
    *proof = (Proof){.parts = NEW_ARRAY(double, sub->parts.count),
                     .rows = NEW_ARRAY(double, sub->region->program->rows.count),
                     .reduced = NEW_ARRAY(double, sub->region->n),
                     .least = -INFINITY,
                     .bound = -INFINITY};
}

void proof_copy(Proof *to, const Proof *from, const Subproblem *sub)
{
    vector_copy(to->parts, from->parts, sub->parts.count);
    vector_copy(to->rows, from->rows, sub->region->program->rows.count);
    vector_copy(to->reduced, from->reduced, sub->region->n);
    to->least = from->least;
    to->bound = from->bound;
}

void proof_free(Proof *proof)
{
    free(proof->parts);
    free(proof->rows);
    free(proof->reduced);
}

static void add_linear_rows(Proof *proof, const Program *program, const double *x, ProvenSum *sum)
{
    for (int i = 0; i < program->rows.count; i++) {
        const Row *row = &program->rows.items[i];
        double multiplier = proof->rows[i];
        if (multiplier == 0)
            continue;
        double value = function_add_gradient(&row->function, x, multiplier, proof->reduced);
        proven_add(sum, multiplier * value);
        proven_add(sum, -multiplier * (multiplier > 0 ? row->upper : row->lower));
    }
}

static void add_magnitudes(double *to, double *from, int n)
{
    for (int j = 0; j < n; j++) {
        to[j] += isfinite(from[j]) ? fabs(from[j]) : 0;
        from[j] = 0;
    }
}

// The sizes of the terms of each slope of the Lagrangian, at x and a little way off.
static double *slope_terms(const Proof *proof, const Subproblem *sub, const double *x)
{
    const Region *region = sub->region;
    int n = region->n;
    double *terms = NEW_ARRAY(double, 3 * n);
    double *gradient = terms + n;
    double *moved = terms + 2 * n;
    region_move_off(region, x, moved);
    for (int k = 0; k < sub->parts.count; k++) {
        if (proof->parts[k] != 0)
            function_add_gradient(&sub->parts.items[k].function, moved, proof->parts[k], gradient);
        if (k < sub->outcome_count || k == sub->parts.count - 1)
            add_magnitudes(terms, gradient, n);
    }
    for (int i = 0; i < region->program->rows.count; i++) {
        const Function *row = &region->program->rows.items[i].function;
        for (int k = 0; proof->rows[i] != 0 && k < row->linear.count; k++)
            terms[row->linear.items[k].variable] +=
                fabs(proof->rows[i] * row->linear.items[k].coefficient);
    }
    return terms;
}

// Takes off how far the tangent can fall along each variable.
static void charge_slopes(const Proof *proof, const Subproblem *sub, const double *x,
                          ProvenSum *sum)
{
    const Region *region = sub->region;
    // The search for a feasible point relaxes the rows that the box comes from.
    bool keeps_rows = sub->needs_outcomes || sub->cost;
    double *terms = NULL;
    for (int j = 0; j < region->n; j++) {
        Interval bounds = {region->lower[j], region->upper[j]};
        Slope slope = {proof->reduced[j], x[j],
                       keeps_rows ? interval_meet(bounds, region->box[j]) : bounds,
                       region->size[j]};
        double full = slope_descent(&slope, 0);
        double lenient = slope_descent(&slope, 1);
        // A size is only a guess, so a slope that looks level is held to its bound if it is real.
        if (isfinite(full) && full - lenient > LAST_DIGITS) {
            terms = terms ? terms : slope_terms(proof, sub, x);
            full = fabs(slope.slope) <= CANCELLED_SLOPE * terms[j] ? lenient : full;
        }
        proven_add(sum, isfinite(full) ? -full : -lenient);
    }
    free(terms);
}

void proof_complete(Proof *proof, const Subproblem *sub, const double *x)
{
    const Region *region = sub->region;
    ProvenSum sum = {0};
    vector_fill(proof->reduced, 0, region->n);
    if (sub->cost) {
        vector_copy(proof->reduced, sub->cost, region->n);
        proven_add(&sum, vector_dot(sub->cost, x, region->n));
    }
    double t_slope = subproblem_has_t(sub) ? 1 : 0;
    for (int k = 0; k < sub->parts.count; k++) {
        const Part *part = &sub->parts.items[k];
        double multiplier = proof->parts[k];
        if (multiplier == 0)
            continue;
        proven_add(&sum, multiplier *
                             function_add_gradient(&part->function, x, multiplier, proof->reduced));
        t_slope -= (multiplier - part->weight) * part->slope;
    }
    add_linear_rows(proof, region->program, x, &sum);
    charge_slopes(proof, sub, x, &sum);
    proof->least = proven_low(&sum);
    Slope t = {t_slope, subproblem_t(sub, x), {sub->least_t, INFINITY}, 1};
    proof->bound = proof->least + t.slope * t.at - slope_descent(&t, 1);
}

void answer_init(Answer *answer, const Subproblem *sub)
{
    answer->x = NEW_ARRAY(double, sub->region->n);
    proof_init(&answer->proof, sub);
    answer_clear(answer);
}

void answer_free(Answer *answer)
{
    free(answer->x);
    proof_free(&answer->proof);
}

void answer_clear(Answer *answer)
{
    answer->value = answer->unrest = INFINITY;
    answer->proof.least = answer->proof.bound = -INFINITY;
    answer->is_sole_vertex = answer->diverged = answer->swamped = false;
    answer->engine = "";
}

void answer_offer_point(Answer *answer, const Subproblem *sub, const double *x)
{
    int n = sub->region->n;
    if (!vector_is_finite(x, n))
        return;
    double *point = vector_clone(x, n);
    region_clamp(sub->region, point);
    double value = checked_value(sub, point, answer);
    // A point just outside a convex set comes inside on the way to an inner point.
    for (int halvings = 34; isinf(value) && halvings > 2; halvings -= 2) {
        for (int j = 0; j < n; j++)
            point[j] += ldexp(sub->inner[j] - point[j], -halvings);
        value = checked_value(sub, point, answer);
    }
    if (value < answer->value) {
        answer->value = value;
        vector_copy(answer->x, point, n);
    }
    free(point);
}

void answer_offer_proof(Answer *answer, Proof *proof)
{
    if (!(proof->bound > answer->proof.bound))
        return;
    Proof weaker = answer->proof;
    answer->proof = *proof;
    *proof = weaker;
}

double answer_gap(const Answer *answer)
{
    if (isinf(answer->value))
        return INFINITY;
    return (answer->value - answer->proof.bound) / (1 + fabs(answer->value));
}
