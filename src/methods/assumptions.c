#include "methods/assumptions.h"

#include "solver/ratio_check.h"

bool assumptions_check(const Method *method, const MethodContext *context, Text *verdicts,
                       Error *error)
{
    const Problem *problem = context->problem;
    if (context->task == PROBLEM_EFFICIENT_DECISION)
        return ratio_check(problem, context->solver, context->interrupt, verdicts, error);
    if (context->task == PROBLEM_FRONTIER && method->takes_directions &&
        program_is_linear(&problem->smooth))
        return true;
    return solver_payoff(context->solver, error) != NULL;
}
