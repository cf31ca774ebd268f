// Finds a feasible point, well inside where there is room, or the constraints that conflict.
#include "oracle/convex/solver.h"

#include "base/random.h"
#include "base/text/number.h"
#include "engines/newton/barrier.h"
#include "numeric/tolerances.h"

enum { MOST_NAMED = 8, DOMAIN_TRIES = 200 };

// Names what the answer's multipliers say is holding it.
static bool fail_with_conflict(Solver *solver, Error *error)
{
    solver_note_active(solver, 1);
    int count = solver->record.active.count;
    error_set(error, STATUS_INFEASIBLE, "the model is infeasible: %s: ",
              count == 1 ? "this can never hold" : "these cannot all hold together");
    for (int i = 0; i < min_int(count, MOST_NAMED); i++) {
        const ActiveConstraint *active = &solver->record.active.items[i];
        error_append(error, "%s%s", i ? ", " : "", active->name);
        if (active->relation[0])
            error_append(error, " %s %s", active->relation, number_text(active->limit, 6).text);
    }
    if (count > MOST_NAMED)
        error_append(error, " and %d more", count - MOST_NAMED);
    return false;
}

static bool check_bounds(const Solver *solver, Error *error)
{
    const Region *region = &solver->region;
    const Row *rows = region->program->rows.items;
    for (int j = 0; j < solver->problem->variable_count; j++) {
        if (region->lower[j] <= region->upper[j])
            continue;
        int low = region->lower_row[j];
        int high = region->upper_row[j];
        return FAIL(error, STATUS_INFEASIBLE,
                    "the model is infeasible: %s must be at least %s (%s) and at most %s (%s)",
                    solver->problem->model->variables.items[j].name,
                    number_text(region->lower[j], 10).text, low < 0 ? "its bound" : rows[low].name,
                    number_text(region->upper[j], 10).text,
                    high < 0 ? "its bound" : rows[high].name);
    }
    for (int i = 0; i < region->program->rows.count; i++)
        if (rows[i].lower > rows[i].upper)
            return FAIL(error, STATUS_INFEASIBLE,
                        "the model is infeasible: the two sides of %s leave nothing between them",
                        rows[i].name);
    return true;
}

// Lets every linear row give way by t. If the least t is proved positive, the rows with
// multipliers are in conflict.
static bool explain_linear_conflict(Solver *solver, Error *error)
{
    const Region *region = &solver->region;
    Lp *lp = lp_create(solver->engines.interrupt);
    for (int j = 0; j < region->n; j++)
        lp_add_column(lp, region->lower[j], region->upper[j], 0);
    int t = lp_add_column(lp, 0, INFINITY, 1);
    ARRAY(RowSide) sides = {0};
    LinearTerms terms = {0};
    for (int i = 0; i < region->sides.count; i++) {
        for (int way = 0; way < (i < region->inequality_count ? 1 : 2); way++) {
            RowSide side = region->sides.items[i];
            const Function *f = &region->program->rows.items[side.row].function;
            side.factor *= way ? -1 : 1;
            terms.count = 0;
            ARRAY_PUSH(terms, (LinearTerm){t, -1});
            for (int k = 0; k < f->linear.count; k++)
                ARRAY_PUSH(terms, (LinearTerm){f->linear.items[k].variable,
                                               side.factor * f->linear.items[k].coefficient});
            lp_add_row(lp, terms.items, terms.count, -INFINITY,
                       side.factor * (side.side - f->constant));
            ARRAY_PUSH(sides, side);
        }
    }
    bool solved = lp_solve(lp, error) == LP_OPTIMAL;
    if (solved && !(lp_proven_bound(lp) > 0)) {
        error_set(error, STATUS_NUMERICAL,
                  "no feasible point was found, and it could not be proved that there is none");
    } else if (solved) {
        Proof *proof = &solver->answer.proof;
        vector_fill(proof->parts, 0, solver->sub.parts.count);
        vector_fill(proof->rows, 0, region->program->rows.count);
        for (int i = 0; i < sides.count; i++)
            proof->rows[sides.items[i].row] -= lp_dual(lp, i) * sides.items[i].factor;
        for (int j = 0; j < region->n; j++)
            proof->reduced[j] = lp_reduced_cost(lp, j);
        lp_primals(lp, solver->answer.x, region->n);
        fail_with_conflict(solver, error);
    }
    ARRAY_FREE(sides);
    ARRAY_FREE(terms);
    lp_free(lp);
    return false;
}

static void start_from_answer(Solver *solver)
{
    vector_copy(solver->start, solver->answer.x, solver->region.n);
    region_set_sizes(&solver->region, solver->start);
}

static Subproblem *pose_linear_rows(Solver *solver)
{
    Subproblem *sub = solver_pose(solver);
    for (int k = 0; k < sub->parts.count; k++)
        sub->parts.items[k].limited = false;
    return sub;
}

// A vertex is a poor start for curved functions, which may not even exist there. With nothing to
// minimise, an interior-point method ends well inside and not far from the origin.
static bool meet_linear_rows(Solver *solver, Error *error)
{
    vector_fill(solver->start, 0, solver->region.n);
    region_clamp(&solver->region, solver->start);
    Subproblem *sub = pose_linear_rows(solver);
    Answer *answer = &solver->answer;
    answer_clear(answer);
    if (!program_is_linear(solver->region.program) && barrier_fits(sub) &&
        !newton_solve(sub, PACE_BOLD, NULL, solver->engines.interrupt, answer, error))
        return false;
    Error failure = {0};
    if (isinf(answer->value) && !engines_solve(&solver->engines, sub, answer, &failure))
        return failure.status == STATUS_INFEASIBLE
                   ? explain_linear_conflict(solver, error)
                   : FAIL(error, failure.status, "%s", failure.message);
    start_from_answer(solver);
    return true;
}

static const char *undefined_row(const Solver *solver, const double *x)
{
    const Region *region = &solver->region;
    for (int k = 0; k < region->curved.count; k++) {
        const Row *row = &region->program->rows.items[region->curved.items[k]];
        if (!isfinite(function_value(&row->function, x)))
            return row->name;
    }
    return NULL;
}

// Moves the start to where every curved row is defined. It need not stay feasible.
static bool enter_domain(Solver *solver, Error *error)
{
    const Region *region = &solver->region;
    const char *name = undefined_row(solver, solver->start);
    Random random = {1};
    for (int tries = 0; tries < DOMAIN_TRIES; tries++) {
        double reach = pow(10, tries * 4.0 / DOMAIN_TRIES - 1);
        for (int j = 0; j < region->n; j++) {
            double way = tries % 2 ? random_between(&random, -1, 1) : 1;
            solver->x[j] = solver->start[j] + (tries ? reach * region->size[j] * way : 0);
        }
        region_clamp(region, solver->x);
        if (!undefined_row(solver, solver->x)) {
            vector_copy(solver->start, solver->x, region->n);
            return true;
        }
    }
    return FAIL(error, STATUS_INVALID,
                "%s is undefined wherever it was tried; bound its variables to its domain", name);
}

void solver_scale_rows(Solver *solver, const double *x)
{
    const Subproblem *sub = solver_pose(solver);
    Probe probe = region_probe(&solver->region, x);
    for (int k = solver->p; k < sub->parts.count; k++)
        solver->units[k] = region_spread(&solver->region, &sub->parts.items[k].function, &probe);
    probe_free(&probe);
}

// Lets every curved row give way by t. A row's scale can change a lot on the way, and what is
// feasible to one scale may not be to the other, so the search is repeated from its answer.
static bool meet_curved_rows(Solver *solver, Error *error)
{
    for (int round = 0; round < 6; round++) {
        solver_scale_rows(solver, solver->start);
        Subproblem *sub = solver_pose(solver);
        sub->least_t = -1;
        for (int k = solver->p; k < sub->parts.count; k++)
            sub->parts.items[k].slope = sub->parts.items[k].unit;
        if (round > 0 &&
            subproblem_t(sub, solver->start) < (round > 2 ? FEASIBILITY : -NEARLY_ACTIVE))
            return true;
        Error failure = {0};
        bool solved = engines_solve(&solver->engines, sub, &solver->answer, &failure);
        if (!solved && (failure.status == STATUS_INTERRUPTED || isinf(solver->answer.value)))
            return FAIL(error, failure.status, "%s", failure.message);
        // A narrow margin may be an artefact of the scales, so it has to survive new ones.
        if (solver->answer.proof.bound > (round < 3 ? CLEAR_CONFLICT : FEASIBILITY))
            return fail_with_conflict(solver, error);
        start_from_answer(solver);
    }
    return FAIL(error, STATUS_NUMERICAL,
                "no feasible point was found, and it could not be proved that there is none");
}

const double *solver_feasible_point(Solver *solver, Error *error)
{
    if (solver->has_start)
        return solver->start;
    if (!check_bounds(solver, error) || !meet_linear_rows(solver, error))
        return NULL;
    if (solver->region.curved.count > 0 &&
        !(enter_domain(solver, error) && meet_curved_rows(solver, error)))
        return NULL;
    solver->has_start = true;
    return solver->start;
}
