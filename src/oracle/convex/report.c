// The last subproblem, for people.
#include "oracle/convex/solver.h"

#include "numeric/tolerances.h"

static void note_row(Solver *solver, int row, double multiplier)
{
    // Later rows only stand in for abs, max and min.
    if (row < solver->problem->exact.rows.count)
        ARRAY_PUSH(
            solver->record.active,
            (ActiveConstraint){solver->region.program->rows.items[row].name, "", 0, multiplier});
}

static void note_bound(Solver *solver, int j, double scale, bool from_rows)
{
    const Region *region = &solver->region;
    double reduced = solver->answer.proof.reduced[j];
    double limit = reduced > 0 ? region->lower[j] : region->upper[j];
    int row = reduced > 0 ? region->lower_row[j] : region->upper_row[j];
    if (!(fabs(reduced) * region->size[j] > NOTICEABLE) || from_rows != (row >= 0) ||
        !(fabs(solver->answer.x[j] - limit) <= REPORTED_AT_BOUND * region->size[j]))
        return;
    if (row >= 0) {
        const Function *f = &region->program->rows.items[row].function;
        note_row(solver, row, fabs(reduced / f->linear.items[0].coefficient) / scale);
    } else {
        ARRAY_PUSH(solver->record.active,
                   (ActiveConstraint){solver->problem->model->variables.items[j].name,
                                      reduced > 0 ? ">=" : "<=", limit, fabs(reduced) / scale});
    }
}

void solver_note_active(Solver *solver, double scale)
{
    const Region *region = &solver->region;
    const Proof *proof = &solver->answer.proof;
    solver->record.active.count = 0;
    for (int k = solver->p; k < solver->sub.parts.count; k++)
        if (proof->parts[k] * solver->units[k] > NOTICEABLE)
            note_row(solver, region->curved.items[k - solver->p], proof->parts[k] / scale);
    for (int i = 0; i < region->sides.count; i++) {
        const RowSide *side = &region->sides.items[i];
        double multiplier = proof->rows[side->row];
        bool equality = i >= region->inequality_count;
        if ((equality ? fabs(multiplier) : multiplier) / side->factor > NOTICEABLE)
            note_row(solver, side->row, (equality ? multiplier : fabs(multiplier)) / scale);
    }
    for (int pass = 0; pass < 2; pass++)
        for (int j = 0; j < solver->problem->variable_count; j++)
            note_bound(solver, j, scale, pass == 0);
}

void solver_record(Solver *solver, const Request *request, const Solution *solution, double scale)
{
    Record *last = &solver->record;
    solver_note_active(solver, scale);
    const double *weights = request->direction ? request->direction : request->weights;
    Asked asked = request->direction ? ASK_RAY : weights ? ASK_WEIGHTED : ASK_LINEAR;
    vector_copy(last->normal, solution->normal, solver->p);
    last->account = (Account){.question = question_make(asked, weights, request->limits, solver->p),
                              .normal = last->normal,
                              .engine = solver->answer.engine,
                              .value = solution->value,
                              .bound = solution->bound,
                              .active = last->active.items,
                              .active_count = last->active.count};
}

int solver_active(const Solver *solver, const ActiveConstraint **active)
{
    *active = solver->record.active.items;
    return solver->record.active.count;
}

void solver_report(const Solver *solver, Text *out)
{
    if (solver->record.account.engine)
        account_write(solver->problem, &solver->record.account, out);
}
