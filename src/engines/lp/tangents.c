// The LP has columns x, t and one y for each part, in that part's unit. After the program's rows
// come, for each part, the link y <= slope * t and the row part(x) <= y of an affine part. Last
// come the tangents of the curved parts, which lie below them wherever they are taken.
#include "engines/engines.h"

#include "base/memory.h"
#include "numeric/tolerances.h"

static int t_column(const Subproblem *sub)
{
    return sub->region->n;
}

static int y_column(const Subproblem *sub, int part)
{
    return sub->region->n + 1 + part;
}

static void build(Tangents *tangents, const Subproblem *sub, Interrupt interrupt)
{
    Lp *lp = lp_from_program(sub->region->program, interrupt);
    tangents->lp = lp;
    tangents->sizes = NEW_ARRAY(double, sub->region->n + 1);
    vector_copy(tangents->sizes, sub->region->size, sub->region->n);
    tangents->sizes[t_column(sub)] = 1;
    tangents->first_link = lp_row_count(lp);
    for (int k = 0; k <= sub->parts.count; k++)
        lp_add_column(lp, -INFINITY, INFINITY, 0);
    lp_set_units(lp, tangents->sizes, sub->region->n + 1);
    for (int k = 0; k < 2 * sub->parts.count; k++)
        lp_add_row(lp, NULL, 0, -INFINITY, INFINITY);
    tangents->first_tangent = lp_row_count(lp);
}

static bool is_misscaled(const Tangents *tangents, const Region *region)
{
    for (int j = 0; j < region->n; j++)
        if (fmin(tangents->sizes[j], region->size[j]) <
            FAR_SMALLER * fmax(tangents->sizes[j], region->size[j]))
            return true;
    return false;
}

void tangents_free(Tangents *tangents)
{
    lp_free(tangents->lp);
    free(tangents->sizes);
    *tangents = (Tangents){0};
}

// Writes the tangent at x into `row`, or a new row if that is -1. False where there is none.
static bool set_tangent(Lp *lp, const Subproblem *sub, int k, const double *x, int row)
{
    const Part *part = &sub->parts.items[k];
    int n = sub->region->n;
    int count = y_column(sub, k) + 1;
    double *dense = NEW_ARRAY(double, count);
    double value = function_add_gradient(&part->function, x, 1 / part->unit, dense) / part->unit;
    double limit =
        row < 0 ? vector_dot(dense, x, n) - value : -part->function.constant / part->unit;
    dense[count - 1] = -1;
    bool usable = row >= 0 || (isfinite(limit) && vector_largest(dense, n) < 1e15);
    if (usable && row < 0) {
        lp_add_dense_row(lp, dense, count, -INFINITY, limit);
    } else if (usable) {
        lp_set_dense_row(lp, row, dense, count);
        lp_set_row_bounds(lp, row, -INFINITY, limit);
    }
    free(dense);
    return usable;
}

static void add_tangents(Lp *lp, const Subproblem *sub, const double *x)
{
    for (int k = 0; k < sub->parts.count; k++) {
        const Part *part = &sub->parts.items[k];
        if (part_is_used(part) && !function_is_affine(&part->function))
            set_tangent(lp, sub, k, x, -1);
    }
}

static bool holds_an_outcome(const Subproblem *sub)
{
    for (int i = 0; i < sub->outcome_count; i++)
        if (sub->parts.items[i].limited && sub->parts.items[i].slope == 0)
            return true;
    return false;
}

static void pose(Tangents *tangents, const Subproblem *sub)
{
    Lp *lp = tangents->lp;
    bool has_t = subproblem_has_t(sub);
    lp_truncate_rows(lp, tangents->first_tangent);
    for (int j = 0; j < sub->region->n; j++)
        lp_set_cost(lp, j, sub->cost ? sub->cost[j] : 0);
    lp_set_cost(lp, t_column(sub), 1);
    lp_set_known_feasible(lp, sub->needs_outcomes && !holds_an_outcome(sub));
    lp_set_column_bounds(lp, t_column(sub), has_t ? sub->least_t : 0, has_t ? INFINITY : 0);
    for (int k = 0; k < sub->parts.count; k++) {
        const Part *part = &sub->parts.items[k];
        int link = tangents->first_link + 2 * k;
        LinearTerm terms[] = {{y_column(sub, k), 1}, {t_column(sub), -part->slope / part->unit}};
        lp_set_cost(lp, y_column(sub, k), part->weight * part->unit);
        lp_set_row_bounds(lp, link, -INFINITY, part->limited ? 0 : INFINITY);
        if (part->limited)
            lp_set_row(lp, link, terms, part->slope > 0 ? 2 : 1);
        if (part_is_used(part) && function_is_affine(&part->function))
            set_tangent(lp, sub, k, sub->start, link + 1);
    }
}

static void offer_proof(const Tangents *tangents, const Subproblem *sub, Answer *answer)
{
    const Lp *lp = tangents->lp;
    Proof proof;
    proof_init(&proof, sub);
    for (int k = 0; k < sub->parts.count; k++) {
        const Part *part = &sub->parts.items[k];
        proof.parts[k] = part->weight - lp_dual(lp, tangents->first_link + 2 * k) / part->unit;
    }
    for (int i = 0; i < tangents->first_link; i++)
        proof.rows[i] = -lp_dual(lp, i);
    for (int j = 0; j < sub->region->n; j++)
        proof.reduced[j] = lp_reduced_cost(lp, j);
    proof.bound = lp_proven_bound(lp);
    proof.least = proof.bound - lp_reduced_cost(lp, t_column(sub)) * lp_primal(lp, t_column(sub));
    answer_offer_proof(answer, &proof);
    proof_free(&proof);
}

// The constraints with duals are independent, so if there are enough of them they fix the point.
static bool is_sole_vertex(const Tangents *tangents, const Subproblem *sub)
{
    const Region *region = sub->region;
    int held = 0;
    for (int j = 0; j < region->n; j++)
        held += fabs(lp_reduced_cost(tangents->lp, j)) * region->size[j] > LP_LEAST_MULTIPLIER;
    for (int i = 0; i < region->sides.count; i++) {
        const RowSide *side = &region->sides.items[i];
        double dual = -lp_dual(tangents->lp, side->row) / side->factor;
        held += (i < region->inequality_count ? dual : fabs(dual)) > LP_LEAST_MULTIPLIER;
    }
    for (int k = 0; k < sub->parts.count; k++)
        held += -lp_dual(tangents->lp, tangents->first_link + 2 * k) > LP_LEAST_MULTIPLIER;
    return held >= region->n + subproblem_has_t(sub);
}

// Bounds x to `reach` sizes around a centre. An infinite reach gives back its own bounds.
static void bound_near(Lp *lp, const Subproblem *sub, const double *centre, double reach)
{
    const Region *region = sub->region;
    for (int j = 0; j < region->n; j++)
        lp_set_column_bounds(lp, j, fmax(region->lower[j], centre[j] - reach * region->size[j]),
                             fmin(region->upper[j], centre[j] + reach * region->size[j]));
}

// Solves the LP and leaves its point in x. An unbounded one is solved again in a box, to see which
// way it falls.
static LpResult relax(Tangents *tangents, const Subproblem *sub, const double *centre, double *x,
                      Answer *answer, Error *error)
{
    LpResult result = tangents->result = lp_solve(tangents->lp, error);
    if (result == LP_OPTIMAL)
        offer_proof(tangents, sub, answer);
    if (result == LP_UNBOUNDED && !subproblem_is_linear(sub)) {
        bound_near(tangents->lp, sub, centre, 3);
        result = lp_solve(tangents->lp, error);
        bound_near(tangents->lp, sub, centre, INFINITY);
    }
    if (result == LP_OPTIMAL)
        lp_primals(tangents->lp, x, sub->region->n);
    return result;
}

// Cuts the LP's point off, and also refines beside the best point on the side that it came from.
static void refine(Lp *lp, const Subproblem *sub, const double *centre, double *x)
{
    const Region *region = sub->region;
    double distance = vector_scaled_distance(x, centre, region->size, region->n);
    double reaches[] = {10, sqrt(fmin(distance, 10) * NEARBY_TANGENT), NEARBY_TANGENT};
    for (int i = 0; i < COUNT_OF(reaches) && (i == 0 || distance > 2 * reaches[i]); i++) {
        double share = distance > reaches[i] ? reaches[i] / distance : 1;
        for (int j = 0; j < region->n; j++)
            x[j] = centre[j] + share * (x[j] - centre[j]);
        distance *= share;
        add_tangents(lp, sub, x);
    }
}

bool tangents_solve(Tangents *tangents, const Subproblem *sub, int rounds, Interrupt interrupt,
                    Answer *answer, Error *error)
{
    int n = sub->region->n;
    if (tangents->lp && is_misscaled(tangents, sub->region))
        tangents_free(tangents);
    if (!tangents->lp)
        build(tangents, sub, interrupt);
    pose(tangents, sub);
    double *x = NEW_ARRAY(double, n);
    Error failure = {0};
    add_tangents(tangents->lp, sub, isfinite(answer->value) ? answer->x : sub->start);
    for (int round = 0; round < min_int(40 + 4 * n, rounds); round++) {
        const double *centre = isfinite(answer->value) ? answer->x : sub->start;
        if (relax(tangents, sub, centre, x, answer, &failure) != LP_OPTIMAL)
            break;
        bool linear = subproblem_is_linear(sub);
        // The LP's point is of use only if the known one falls short: it is less accurate in x.
        double enough = GAP_CLOSED * (round < 10 + n ? 1 : 20);
        if (linear || answer_gap(answer) > GAP_ACCEPTED)
            answer_offer_point(answer, sub, x);
        answer->is_sole_vertex = linear && is_sole_vertex(tangents, sub);
        if (linear || answer_gap(answer) <= enough)
            break;
        refine(tangents->lp, sub, centre, x);
    }
    free(x);
    return failure.status != STATUS_INTERRUPTED || FAIL(error, STATUS_INTERRUPTED, "interrupted");
}
