// What the oracles share in filling a payoff table.
#include "base/memory.h"
#include "oracle/oracle_type.h"

Solution payoff_end(const Payoff *payoff, int outcome)
{
    Solution end = {.x = payoff->x[outcome]};
    vector_copy(end.y, payoff->y[outcome], MAX_OUTCOMES);
    end.normal[outcome] = 1;
    return end;
}

void payoff_keep_end(Payoff *payoff, int p, int i, const double *x, int n, const double *y)
{
    if (!payoff->decisions)
        payoff->decisions = NEW_ARRAY(double, p *n);
    vector_copy(payoff->decisions + i * n, x, n);
    vector_copy(payoff->y[i], y, p);
    payoff->x[i] = payoff->decisions + i * n;
}

double payoff_worst(const Payoff *payoff, int p, int i)
{
    double worst = -INFINITY;
    for (int k = 0; k < p; k++)
        worst = fmax(worst, payoff->y[k][i]);
    return worst;
}

bool fail_unbounded_outcome(const Outcome *outcome, Error *error)
{
    return FAIL(error, STATUS_UNBOUNDED,
                "%s is unbounded: it has no %s value; add a bound or a constraint", outcome->name,
                outcome->sense == SENSE_MINIMIZE ? "least" : "greatest");
}
