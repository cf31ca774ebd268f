#include "oracle/oracle_type.h"

#include "base/memory.h"
#include "problem/curvature.h"

const OracleType *oracle_type_at(int index)
{
    static const OracleType *const types[] = {&INTEGER_ORACLE, &RATIO_ORACLE,  &LINEAR_ORACLE,
                                              &CONVEX_ORACLE,  &GLOBAL_ORACLE, NULL};
    return types[index];
}

struct Oracle {
    OracleContext context;
    const OracleType *type;
    OracleState *state;
    const Payoff *payoff;
    Oracle *convex; // For the questions about the feasible set that the type leaves to it

    // For oracle_create_fitting()
    bool is_fitted, was_interrupted;
    int next_type;
    enum { CONVEXITY_UNCHECKED, CONVEXITY_PROVED, CONVEXITY_UNPROVED } convexity;
};

Oracle *oracle_create(const OracleType *type, const Problem *problem, Engine engine,
                      Interrupt interrupt)
{
    Oracle *oracle = NEW(Oracle);
    *oracle = (Oracle){.context = {problem, engine, interrupt, 0, 0}, .type = type};
    oracle->state = type->create(&oracle->context);
    return oracle;
}

// The first type from *next on that fits, or NULL. Leaves *next past it.
static const OracleType *find_type(const Problem *problem, int *next)
{
    while (oracle_type_at(*next)->fits) {
        const OracleType *type = oracle_type_at((*next)++);
        if ((!(type->meets & NEEDS_CONTINUITY) || problem->integer_count == 0) &&
            type->fits(problem))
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

bool oracle_meets(const Oracle *oracle, Need need)
{
    return oracle->type->meets & need;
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
        oracle->convex = oracle_create(&CONVEX_ORACLE, oracle->context.problem,
                                       oracle->context.engine, oracle->context.interrupt);
    return oracle->convex;
}

const double *oracle_feasible_point(Oracle *oracle, Error *error)
{
    return oracle->type->feasible_point ? oracle->type->feasible_point(oracle->state, error)
                                        : oracle_feasible_point(convex_set(oracle), error);
}

Question question_make(Asked asked, const double *weights, const double *limits, int outcome_count)
{
    Question question = {.asked = asked};
    for (int i = 0; i < outcome_count; i++) {
        question.weights[i] = weights ? weights[i] : 0;
        question.limits[i] = limits ? limits[i] : INFINITY;
    }
    return question;
}

static bool ask_linear(Oracle *oracle, Answerer *answerer, const double *cost, const double *limits,
                       Solution *solution, Error *error)
{
    Question question =
        question_make(ASK_LINEAR, NULL, limits, oracle->context.problem->outcome_count);
    question.cost = cost;
    return answerer(oracle->state, &question, solution, error);
}

bool oracle_linear(Oracle *oracle, const double *cost, Solution *solution, Error *error)
{
    Oracle *asked = oracle->type->linear ? oracle : convex_set(oracle);
    return ask_linear(asked, asked->type->linear, cost, NULL, solution, error);
}

bool oracle_linear_within(Oracle *oracle, const double *cost, const double *limits,
                          Solution *solution, Error *error)
{
    if (!oracle->type->linear_within)
        return FAIL(error, STATUS_INVALID,
                    "here a goal in the variables needs an integer model that is linear or convex");
    return ask_linear(oracle, oracle->type->linear_within, cost, limits, solution, error);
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
    oracle->context.gap = gap;
}

static bool note_interrupt(void *context)
{
    Oracle *oracle = context;
    return oracle->was_interrupted =
               oracle->was_interrupted || interrupted(oracle->context.interrupt, NULL);
}

// A proof that was cut short is not a proof that failed.
static bool check_convexity(Oracle *oracle, Error *error)
{
    if (!oracle->is_fitted || !oracle->type->needs_convexity ||
        oracle->convexity != CONVEXITY_UNCHECKED)
        return true;
    oracle->was_interrupted = false;
    bool proved = problem_is_convex(oracle->context.problem, (Interrupt){note_interrupt, oracle});
    if (oracle->was_interrupted)
        return FAIL(error, STATUS_INTERRUPTED, "interrupted");
    oracle->convexity = proved ? CONVEXITY_PROVED : CONVEXITY_UNPROVED;
    return true;
}

static void change_type(Oracle *oracle, const OracleType *type)
{
    oracle->type->free(oracle->state);
    oracle->type = type;
    oracle->context.gap = 0;
    oracle->state = type->create(&oracle->context);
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
        oracle->context.problem->variable_count <= MOST_VARIABLES)
        change_type(oracle, &GLOBAL_ORACLE);
    return true;
}

static bool try_next_type(Oracle *oracle, const Error *error)
{
    if (oracle->type == &GLOBAL_ORACLE && oracle->convexity == CONVEXITY_UNPROVED &&
        error->status == STATUS_INVALID && oracle->context.problem->integer_count == 0) {
        change_type(oracle, &CONVEX_ORACLE);
        return true;
    }
    if (!oracle->is_fitted || error->status != STATUS_UNBOUNDED)
        return false;
    const OracleType *type = find_type(oracle->context.problem, &oracle->next_type);
    if (type)
        change_type(oracle, type);
    return type != NULL;
}

// Explore mode can do without an end of the frontier, but a method's search cannot.
static bool check_ends(const Oracle *oracle, Error *error)
{
    for (int i = 0; i < oracle->context.problem->outcome_count; i++)
        if (isinf(oracle->payoff->ideal[i]))
            return fail_unbounded_outcome(&oracle->context.problem->outcomes[i], error);
    return true;
}

const Payoff *oracle_payoff(Oracle *oracle, Error *error)
{
    if (oracle->is_fitted && oracle->context.problem->model->cone.kind != CONE_ORTHANT) {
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
    Question ray =
        question_make(ASK_RAY, direction, origin, oracle->context.problem->outcome_count);
    return oracle_payoff(oracle, error) && oracle->type->ask(oracle->state, &ray, solution, error);
}

bool oracle_weighted(Oracle *oracle, const double *weights, const double *limits,
                     Solution *solution, Error *error)
{
    if (!(vector_sum(weights, oracle->context.problem->outcome_count) > 0))
        return FAIL(error, STATUS_INVALID, "at least one weight must be positive");
    Question sum =
        question_make(ASK_WEIGHTED, weights, limits, oracle->context.problem->outcome_count);
    return oracle_payoff(oracle, error) && oracle->type->ask(oracle->state, &sum, solution, error);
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
    return oracle->context.count + (oracle->convex ? oracle_count(oracle->convex) : 0);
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
