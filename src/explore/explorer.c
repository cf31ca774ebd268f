#include "explore/explorer.h"

#include "base/memory.h"

Explorer *explorer_create(const Problem *problem, Interrupt interrupt)
{
    Explorer *explorer = NEW(Explorer);
    *explorer = (Explorer){.problem = problem,
                           .outcome_count = problem->outcome_count,
                           .oracle = oracle_create_fitting(problem, interrupt)};
    if (problem->model->cone.kind != CONE_ORTHANT)
        explorer->ordered = ordered_set_create(problem, interrupt);
    return explorer;
}

void explorer_free(Explorer *explorer)
{
    if (!explorer)
        return;
    oracle_free(explorer->oracle);
    ordered_set_free(explorer->ordered);
    free(explorer);
}

Limits explorer_limits(const Explorer *explorer, const double *given)
{
    Limits limits = {0};
    for (int i = 0; i < explorer->outcome_count; i++) {
        bool is_set = given && !isnan(given[i]);
        limits.worst[i] = !is_set                           ? INFINITY
                          : explorer_maximises(explorer, i) ? -given[i]
                                                            : given[i];
        limits.count += is_set;
    }
    return limits;
}

bool explorer_prepare(Explorer *explorer, Error *error)
{
    explorer->payoff = explorer->ordered ? ordered_set_ends(explorer->ordered, error)
                                         : oracle_payoff(explorer->oracle, error);
    return explorer->payoff != NULL;
}

bool explorer_least(Explorer *explorer, int outcome, const double *limits, Solution *solution,
                    Error *error)
{
    double weights[MAX_OUTCOMES] = {0};
    weights[outcome] = 1;
    return oracle_weighted(explorer->oracle, weights, limits, solution, error);
}

void explorer_take(const Explorer *explorer, const Solution *solution, FrontierPoint *point)
{
    FrontierPoint taken = {.x = vector_clone(solution->x, explorer->problem->variable_count),
                           .is_cut_short = solution->is_cut_short,
                           .active = explorer_active_constraints(explorer, solution->x)};
    problem_flip(explorer->problem, solution->y, taken.y);
    vector_copy(taken.normal, solution->normal, explorer->outcome_count);
    frontier_point_free(point);
    *point = taken;
}

double explorer_best(const Explorer *explorer, int outcome)
{
    const Payoff *payoff = explorer->payoff;
    return isfinite(payoff->ideal[outcome]) ? payoff->y[outcome][outcome] : payoff->ideal[outcome];
}

bool explorer_maximises(const Explorer *explorer, int outcome)
{
    return explorer->problem->outcomes[outcome].sense == SENSE_MAXIMIZE;
}

const char *explorer_name(const Explorer *explorer, int outcome)
{
    return explorer->problem->outcomes[outcome].name;
}

void frontier_point_copy(const Explorer *explorer, const FrontierPoint *from, FrontierPoint *to)
{
    FrontierPoint copy = *from;
    copy.x = from->x ? vector_clone(from->x, explorer->problem->variable_count) : NULL;
    copy.active = from->active ? string_copy(from->active) : NULL;
    frontier_point_free(to);
    *to = copy;
}

void frontier_point_free(FrontierPoint *point)
{
    free(point->x);
    free(point->active);
    *point = (FrontierPoint){0};
}
