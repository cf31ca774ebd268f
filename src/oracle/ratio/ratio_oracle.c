#include "oracle/ratio/ratio_oracle.h"

#include "base/memory.h"
#include "oracle/oracle_type.h"

struct OracleState {
    RatioSet *set;
    RatioSolver *solver; // NULL until it is needed, and so is the next
    CellBounder *bounder;
};

static bool fits(const Problem *problem)
{
    if (!problem->ratios || !program_has_linear_rows(&problem->exact))
        return false;
    return problem->kind == PROBLEM_EFFICIENT_DECISION || !program_is_linear(&problem->exact);
}

static OracleState *create(const Problem *problem, Engine engine, Interrupt interrupt)
{
    (void)engine;
    OracleState *state = NEW(OracleState);
    state->set = ratio_set_create(problem, interrupt);
    return state;
}

static void free_state(OracleState *state)
{
    ratio_solver_free(state->solver);
    bounder_free(state->bounder);
    ratio_set_free(state->set);
    free(state);
}

static int count(const OracleState *state)
{
    return state->set->solved;
}

static const Payoff *payoff(OracleState *state, Error *error)
{
    if (!state->solver && ratio_set_prepare(state->set, error))
        state->solver = ratio_solver_create(state->set);
    return state->solver ? ratio_payoff(state->solver, error) : NULL;
}

static bool ray(OracleState *state, const double *origin, const double *direction,
                Solution *solution, Error *error)
{
    return ratio_ray(state->solver, origin, direction, solution, error);
}

static bool weighted(OracleState *state, const double *weights, const double *limits,
                     Solution *solution, Error *error)
{
    return ratio_weighted(state->solver, weights, limits, solution, error);
}

static bool make_efficient(OracleState *state, Solution *solution, Error *error)
{
    return ratio_make_efficient(state->solver, solution, error);
}

const OracleType RATIO_ORACLE = {
    .fits = fits,
    .create = create,
    .free = free_state,
    .count = count,
    .payoff = payoff,
    .ray = ray,
    .weighted = weighted,
    .make_efficient = make_efficient,
};

RatioSet *ratio_oracle_set(const Oracle *oracle)
{
    const OracleState *state = oracle_state(oracle, &RATIO_ORACLE);
    return state ? state->set : NULL;
}

RatioSolver *ratio_oracle_solver(const Oracle *oracle)
{
    OracleState *state = oracle_state(oracle, &RATIO_ORACLE);
    if (!state->solver)
        state->solver = ratio_solver_create(state->set);
    return state->solver;
}

CellBounder *ratio_oracle_bounder(const Oracle *oracle)
{
    OracleState *state = oracle_state(oracle, &RATIO_ORACLE);
    if (!state->bounder)
        state->bounder = bounder_create(state->set);
    return state->bounder;
}
