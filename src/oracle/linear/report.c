// The last subproblem, for people.
#include "oracle/linear/linear.h"

#include "oracle/account.h"

// Lists up to `most` of them, and returns how many there are.
static int list_active(const Linear *linear, int most)
{
    const Problem *problem = linear->problem;
    int count = 0;
    // Later rows only stand in for abs, max and min.
    for (int i = 0; linear->last.is_known && i < problem->exact.rows.count; i++) {
        double price = simplex_row_price(linear->simplex, i) / linear->last.unit;
        const Row *row = &problem->smooth.rows.items[i];
        if (price != 0 && count++ < most)
            linear->active[count - 1] = (ActiveConstraint){
                row->name, "", 0, row->lower == row->upper ? -price : fabs(price)};
    }
    for (int j = 0; linear->last.is_known && j < problem->variable_count; j++) {
        double price = simplex_variable_price(linear->simplex, j);
        if (price != 0 && count++ < most)
            linear->active[count - 1] =
                (ActiveConstraint){problem->model->variables.items[j].name, price > 0 ? ">=" : "<=",
                                   (price > 0 ? problem->smooth.lower : problem->smooth.upper)[j],
                                   fabs(price) / linear->last.unit};
    }
    return count;
}

int linear_active(const Linear *linear, const ActiveConstraint **active)
{
    *active = linear->active;
    return list_active(linear, INT_MAX);
}

void linear_report(const Linear *linear, Text *out)
{
    const Record *last = &linear->last;
    if (!last->is_known)
        return;
    Account account = {.question = last->question,
                       .normal = last->normal,
                       .engine = "the simplex method, and its basis proved optimal",
                       .value = last->value,
                       .bound = last->value,
                       .had_second_stage = last->had_ties,
                       .active = linear->active,
                       .active_count = list_active(linear, MOST_ACCOUNTED)};
    account_write(linear->problem, &account, out);
}
