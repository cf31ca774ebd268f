#include "oracle/oracle_type.h"

#include "base/memory.h"
#include "problem/curvature.h"

// In the order in which they are tried.
static const OracleType *const TYPES[] = {&INTEGER_ORACLE, &RATIO_ORACLE, &LINEAR_ORACLE,
                                          &CONVEX_ORACLE};

struct Oracle {
    const Problem *problem;
    Engine engine;
    Interrupt interrupt;
    const OracleType *type;
    OracleState *state;
    const Payoff *payoff;
    int earlier_count; // Subproblems of the types that it had before
    Oracle *convex;    // For the questions about the feasible set that the type leaves to it

    // For oracle_create_fitting()
    bool is_fitted, was_interrupted;
    int next_type;
    enum { CONVEXITY_UNCHECKED, CONVEXITY_PROVED, CONVEXITY_UNPROVED } convexity;
};

Oracle *oracle_create(const OracleType *type, const Problem *problem, Engine engine,
                      Interrupt interrupt)
{
    Oracle *oracle = NEW(Oracle);
    *oracle = (Oracle){.problem = problem,
                       .engine = engine,
                       .interrupt = interrupt,
                       .type = type,
                       .state = type->create(problem, engine, interrupt)};
    return oracle;
}

// The first type from *next on that fits, or NULL. Leaves *next past it.
static const OracleType *find_type(const Problem *problem, int *next)
{
    while (*next < COUNT_OF(TYPES)) {
        const OracleType *type = TYPES[(*next)++];
        if ((type->takes_integers || problem->integer_count == 0) && type->fits(problem))
            return type;
    }
    return NULL;
}

Oracle *oracle_create_fitting(const Problem *problem, Interrupt interrupt)
{
    int next = 0;
    const OracleType *type = find_type(problem, &next);
    Oracle *oracle = oracle_create(type ? type : &GLOBAL_ORACLE, problem, ENGINE_AUTO, interrupt);
    oracle->is_fitted = true;
    oracle->next_type = next;
    return oracle;
}

void oracle_free(Oracle *oracle)
{
    if (!oracle)
        return;
    oracle->type->free(oracle->state);
    oracle_free(oracle->convex);
    free(oracle);
}

const OracleType *oracle_type(const Oracle *oracle)
{
    return oracle->type;
}

OracleState *oracle_state(const Oracle *oracle, const OracleType *type)
{
    return oracle->type == type ? oracle->state : NULL;
}

bool oracle_is_certain(const Oracle *oracle)
{
    return !oracle->type->needs_convexity || oracle->convexity != CONVEXITY_UNPROVED;
}

static Oracle *convex_set(Oracle *oracle)
{
    if (!oracle->convex)
        oracle->convex =
            oracle_create(&CONVEX_ORACLE, oracle->problem, oracle->engine, oracle->interrupt);
    return oracle->convex;
}

const double *oracle_feasible_point(Oracle *oracle, Error *error)
{
    return oracle->type->feasible_point ? oracle->type->feasible_point(oracle->state, error)
                                        : oracle_feasible_point(convex_set(oracle), error);
}

bool oracle_linear(Oracle *oracle, const double *cost, Solution *solution, Error *error)
{
    return oracle->type->linear ? oracle->type->linear(oracle->state, cost, solution, error)
                                : oracle_linear(convex_set(oracle), cost, solution, error);
}

bool oracle_linear_within(Oracle *oracle, const double *cost, const double *limits,
                          Solution *solution, Error *error)
{
    if (!oracle->type->linear_within)
        return FAIL(error, STATUS_INVALID,
                    "here a goal in the variables needs an integer model that is linear or convex");
    return oracle->type->linear_within(oracle->state, cost, limits, solution, error);
}

bool oracle_first_box(Oracle *oracle, GoalBox *box, Solution *best, Error *error)
{
    return oracle->type->first_box(oracle->state, box, best, error);
}

bool oracle_halve_box(Oracle *oracle, const GoalBox *box, GoalBox halves[2], Solution *best,
                      Error *error)
{
    return oracle->type->halve_box(oracle->state, box, halves, best, error);
}

void oracle_set_gap(Oracle *oracle, double gap)
{
    if (oracle->type->set_gap)
        oracle->type->set_gap(oracle->state, gap);
}

static bool note_interrupt(void *context)
{
    Oracle *oracle = context;
    return oracle->was_interrupted =
               oracle->was_interrupted || interrupted(oracle->interrupt, NULL);
}

// A proof that was cut short is not a proof that failed.
static bool check_convexity(Oracle *oracle, Error *error)
{
    if (!oracle->is_fitted || !oracle->type->needs_convexity ||
        oracle->convexity != CONVEXITY_UNCHECKED)
        return true;
    oracle->was_interrupted = false;
    bool proved = problem_is_convex(oracle->problem, (Interrupt){note_interrupt, oracle});
    if (oracle->was_interrupted)
        return FAIL(error, STATUS_INTERRUPTED, "interrupted");
    oracle->convexity = proved ? CONVEXITY_PROVED : CONVEXITY_UNPROVED;
    return true;
}

static void change_type(Oracle *oracle, const OracleType *type)
{
    oracle->earlier_count += oracle->type->count(oracle->state);
    oracle->type->free(oracle->state);
    oracle->type = type;
    oracle->state = type->create(oracle->problem, oracle->engine, oracle->interrupt);
    oracle->payoff = NULL;
}

// Tangents resolve a share of an outcome's whole size, and intervals a share of its value.
bool oracle_sharpen(Oracle *oracle)
{
    if (oracle->type != &INTEGER_ORACLE)
        return false;
    change_type(oracle, &GLOBAL_ORACLE);
    return true;
}

// Local answers are the last resort, for a model that a global search cannot take.
static bool choose_global_if_needed(Oracle *oracle, Error *error)
{
    enum { MOST_VARIABLES = 500 };
    if (oracle->convexity != CONVEXITY_UNCHECKED || !check_convexity(oracle, error))
        return oracle->convexity != CONVEXITY_UNCHECKED;
    if (oracle->convexity == CONVEXITY_UNPROVED &&
        oracle->problem->variable_count <= MOST_VARIABLES)
        change_type(oracle, &GLOBAL_ORACLE);
    return true;
}

static bool try_next_type(Oracle *oracle, const Error *error)
{
    if (oracle->type == &GLOBAL_ORACLE && oracle->convexity == CONVEXITY_UNPROVED &&
        error->status == STATUS_INVALID && oracle->problem->integer_count == 0) {
        change_type(oracle, &CONVEX_ORACLE);
        return true;
    }
    if (!oracle->is_fitted || error->status != STATUS_UNBOUNDED)
        return false;
    const OracleType *type = find_type(oracle->problem, &oracle->next_type);
    if (type)
        change_type(oracle, type);
    return type != NULL;
}

bool fail_unbounded_outcome(const Outcome *outcome, Error *error)
{
    return FAIL(error, STATUS_UNBOUNDED,
                "%s is unbounded: it has no %s value; add a bound or a constraint", outcome->name,
                outcome->sense == SENSE_MINIMIZE ? "least" : "greatest");
}

Solution payoff_end(const Payoff *payoff, int outcome)
{
    Solution end = {.x = payoff->x[outcome]};
    vector_copy(end.y, payoff->y[outcome], MAX_OUTCOMES);
    end.normal[outcome] = 1;
    return end;
}

// Explore mode can do without an end of the frontier, but a method's search cannot.
static bool check_ends(const Oracle *oracle, Error *error)
{
    for (int i = 0; i < oracle->problem->outcome_count; i++)
        if (isinf(oracle->payoff->ideal[i]))
            return fail_unbounded_outcome(&oracle->problem->outcomes[i], error);
    return true;
}

const Payoff *oracle_payoff(Oracle *oracle, Error *error)
{
    if (oracle->is_fitted && oracle->problem->model->cone.kind != CONE_ORTHANT) {
        error_set(error, STATUS_INVALID,
                  "this model is ordered by a cone, so its objectives cannot be traded one by one");
        return NULL;
    }
    while (!oracle->payoff) {
        if (!choose_global_if_needed(oracle, error) || !oracle_feasible_point(oracle, error))
            return NULL;
        oracle->payoff = oracle->type->payoff(oracle->state, error);
        if (oracle->payoff && !oracle->is_fitted && !check_ends(oracle, error))
            oracle->payoff = NULL;
        if (!oracle->payoff && !try_next_type(oracle, error))
            return NULL;
    }
    return oracle->payoff;
}

bool oracle_ray(Oracle *oracle, const double *origin, const double *direction, Solution *solution,
                Error *error)
{
    return oracle_payoff(oracle, error) &&
           oracle->type->ray(oracle->state, origin, direction, solution, error);
}

bool oracle_weighted(Oracle *oracle, const double *weights, const double *limits,
                     Solution *solution, Error *error)
{
    if (!(vector_sum(weights, oracle->problem->outcome_count) > 0))
        return FAIL(error, STATUS_INVALID, "at least one weight must be positive");
    return oracle_payoff(oracle, error) &&
           oracle->type->weighted(oracle->state, weights, limits, solution, error);
}

bool oracle_make_efficient(Oracle *oracle, Solution *solution, Error *error)
{
    return solution->is_unique || (oracle_payoff(oracle, error) &&
                                   oracle->type->make_efficient(oracle->state, solution, error));
}

bool oracle_efficient_ray(Oracle *oracle, const double *origin, const double *direction,
                          Solution *solution, Error *error)
{
    return oracle_ray(oracle, origin, direction, solution, error) &&
           oracle_make_efficient(oracle, solution, error);
}

int oracle_count(const Oracle *oracle)
{
    return oracle->earlier_count + oracle->type->count(oracle->state) +
           (oracle->convex ? oracle_count(oracle->convex) : 0);
}

int oracle_active(const Oracle *oracle, const ActiveConstraint **active)
{
    return oracle->type->active ? oracle->type->active(oracle->state, active) : 0;
}

void oracle_report(const Oracle *oracle, Text *out)
{
    if (oracle->type->report)
        oracle->type->report(oracle->state, out);
}

double oracle_noise(const Oracle *oracle, int outcome)
{
    return oracle->type->noise ? oracle->type->noise(oracle->state, outcome) : 0;
}
