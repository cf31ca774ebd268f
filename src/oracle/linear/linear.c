// The oracle of a linear model. Every answer is a basis that has been proved optimal.
#include "oracle/linear/linear.h"

#include "base/memory.h"
#include "numeric/tolerances.h"

// With more rows than the first of these, an interior-point method gets near the frontier of a
// sparse model sooner. With more than the second, the simplex method is too dear for any.
enum { FEW_ROWS = 1000, MOST_ROWS = 5000, SPARSE_ROW_LENGTH = 20 };
enum { LEAST_DENSE_ENTRIES = 100000, LEAST_TALL_ENTRIES = 10000, DENSE_PART = 10 };

static Linear *create(OracleContext *context)
{
    const Problem *problem = context->problem;
    int n = problem->smooth.variable_count;
    Linear *linear = NEW(Linear);
    linear->problem = problem;
    linear->context = context;
    linear->n = n;
    linear->p = problem->outcome_count;
    linear->x = NEW_ARRAY(double, n);
    linear->active = NEW_ARRAY(ActiveConstraint, n + problem->smooth.rows.count);
    return linear;
}

static void destroy(Linear *linear)
{
    survey_release(&linear->survey);
    polytope_free(linear->cone);
    exact_release(linear->centre);
    simplex_free(linear->simplex);
    free(linear->x);
    free(linear->feasible);
    free(linear->active);
    free(linear);
}

// The convex oracle names the constraints that conflict.
static void explain_conflict(const Linear *linear, Error *error)
{
    Oracle *convex =
        oracle_create(&CONVEX_ORACLE, linear->problem, ENGINE_AUTO, linear->context->interrupt);
    Error found = {0};
    if (!oracle_feasible_point(convex, &found) && found.status != STATUS_NUMERICAL && error)
        *error = found;
    else
        error_set(error, STATUS_INFEASIBLE,
                  "no decision meets all the constraints, though some come very close");
    oracle_free(convex);
}

LpResult linear_minimise(Linear *linear, ExactVector *weights, Error *error)
{
    LpResult result = simplex_minimise(linear->simplex, weights, error);
    linear->context->count += result != LP_FAILED;
    linear->last.is_known = false;
    if (result == LP_INFEASIBLE && linear->is_surveyed)
        error_set(error, STATUS_INFEASIBLE, "no decision keeps the outcomes within their limits");
    else if (result == LP_INFEASIBLE)
        explain_conflict(linear, error);
    return result;
}

void linear_pose_plainly(Linear *linear)
{
    if (!linear->simplex)
        linear->simplex = simplex_create(&linear->problem->smooth, linear->context->interrupt);
    simplex_pose(linear->simplex, NULL, NULL);
}

static const double *feasible_point(Linear *linear, Error *error)
{
    if (linear->feasible)
        return linear->feasible;
    Coordinates y = {0};
    ExactVector *none = exact_from_doubles(y.at, linear->p, 0);
    linear_pose_plainly(linear);
    LpResult result = linear_minimise(linear, none, error);
    exact_release(none);
    if (result != LP_OPTIMAL)
        return NULL;
    linear->context->count--; // It is only the first phase of the next
    if (simplex_solution(linear->simplex, linear->x, y.at, NULL, error))
        linear->feasible = vector_clone(linear->x, linear->n);
    return linear->feasible;
}

bool linear_settle(Linear *linear, Sample *sample, Error *error)
{
    if (simplex_break_ties(linear->simplex, linear->centre, error) != LP_OPTIMAL ||
        !simplex_solution(linear->simplex, linear->x, sample->y.at, NULL, error))
        return false;
    sample->x = linear->x;
    sample->exact = simplex_point(linear->simplex, error);
    if (!sample->exact)
        return false;
    sample->basis = simplex_keep(linear->simplex);
    return true;
}

void linear_note_sum(Linear *linear, const ExactVector *weights, const double *y)
{
    Record *last = &linear->last;
    last->is_known = true;
    last->had_ties = false;
    last->question.asked = ASK_WEIGHTED;
    last->unit = 0;
    for (int i = 0; i < linear->p; i++)
        last->unit += fabs(weights->at[i].value);
    for (int i = 0; i < linear->p; i++) {
        last->question.weights[i] = last->normal[i] = weights->at[i].value / last->unit;
        last->question.limits[i] = INFINITY;
    }
    last->value = vector_dot(last->normal, y, linear->p);
}

const Survey *linear_survey(Oracle *oracle, Error *error)
{
    return linear_outline(oracle_state(oracle, &LINEAR_ORACLE), error);
}

bool linear_probe(Oracle *oracle, ExactVector *halfspace, const Sample *start, Sample *sample,
                  Error *error)
{
    Linear *linear = oracle_state(oracle, &LINEAR_ORACLE);
    simplex_recall(linear->simplex, start->basis);
    if (linear_minimise(linear, halfspace, error) != LP_OPTIMAL)
        return false;
    bool is_beyond = false;
    if (simplex_has_moved(linear->simplex)) {
        ExactVector *point = simplex_point(linear->simplex, error);
        if (!point)
            return false;
        is_beyond = exact_sign(halfspace, point) < 0;
        exact_release(point);
    }
    *sample = (Sample){.y = start->y};
    if (is_beyond && !linear_settle(linear, sample, error))
        return false;
    linear_note_sum(linear, halfspace, sample->y.at);
    return true;
}

// The plane passes through the point, less what the errors of its normal are worth on the frontier.
static void take_plane(Linear *linear, const double *weights, Solution *solution)
{
    Record *last = &linear->last;
    double doubt = 0;
    for (int i = 0; i < linear->p; i++) {
        Estimate price = simplex_limit_price(linear->simplex, i);
        last->normal[i] = weights[i] + price.value;
        doubt += price.error * linear->payoff.range[i];
    }
    last->unit = vector_sum(last->normal, linear->p);
    solution->has_plane = true;
    solution->offset = -doubt / last->unit;
    for (int i = 0; i < linear->p; i++) {
        solution->normal[i] = last->normal[i] /= last->unit;
        double term = last->normal[i] > 0 ? last->normal[i] * solution->y[i] : 0;
        solution->offset += term - linear->p * UNIT_ROUNDING * fabs(term);
    }
}

// Minimises weights . y, plus t for a ray, and ends at an efficient point.
static bool solve_last(Linear *linear, const double *weights, Error *error)
{
    Record *last = &linear->last;
    bool is_ray = last->question.asked == ASK_RAY;
    simplex_pose(linear->simplex, last->question.limits, is_ray ? last->question.weights : NULL);
    ExactVector *exact = exact_from_stated(weights, linear->p, is_ray);
    LpResult result = linear_minimise(linear, exact, error);
    exact_release(exact);
    if (result == LP_UNBOUNDED)
        return FAIL(error, STATUS_UNBOUNDED,
                    "this choice is unbounded: the frontier runs on without end, and each point "
                    "suits it better than the last; change the weights, or add a limit");
    if (result != LP_OPTIMAL)
        return false;
    for (int i = 0; i < linear->p; i++)
        last->had_ties |= simplex_has_ties(linear->simplex) && weights[i] == 0 &&
                          simplex_limit_price(linear->simplex, i).value == 0;
    return !last->had_ties ||
           simplex_break_ties(linear->simplex, linear->centre, error) == LP_OPTIMAL;
}

static bool ask(Linear *linear, const Question *question, Solution *solution, Error *error)
{
    bool is_ray = question->asked == ASK_RAY;
    const double *weights = is_ray ? (const double[MAX_OUTCOMES]){0} : question->weights;
    linear->last = (Record){.question = *question};
    if (!solve_last(linear, weights, error))
        return false;
    *solution = (Solution){.x = linear->x, .is_unique = true};
    Estimate t;
    if (!simplex_solution(linear->simplex, linear->x, solution->y, &t, error))
        return false;
    linear->last.is_known = true;
    linear->last.value = solution->value =
        is_ray ? t.value : vector_dot(weights, solution->y, linear->p);
    solution->bound = solution->value - (is_ray ? t.error : 0);
    for (int i = 0; i < linear->p; i++)
        solution->bound -= linear->p * UNIT_ROUNDING * fabs(weights[i] * solution->y[i]);
    take_plane(linear, weights, solution);
    return true;
}

static bool make_efficient(Linear *linear, Solution *solution, Error *error)
{
    Question question = question_make(ASK_WEIGHTED, NULL, solution->y, linear->p);
    for (int i = 0; i < linear->p; i++)
        question.weights[i] = linear->centre->at[i].value;
    Solution better;
    if (!ask(linear, &question, &better, error))
        return false;
    solution->x = better.x;
    vector_copy(solution->y, better.y, linear->p);
    return true;
}

// Whether an outcome rises along some extreme direction in which another falls, or itself falls.
static bool runs_on(const Survey *survey, int outcome, int sign)
{
    for (int k = 0; k < survey->directions.count; k++) {
        const ExactVector *direction = survey->directions.items[k];
        for (int i = 0; sign * direction->at[outcome].value > 0 && i < direction->size; i++)
            if (direction->at[i].value < 0)
                return true;
    }
    return false;
}

static const Payoff *payoff(Linear *linear, Error *error)
{
    const Survey *survey = linear_outline(linear, error);
    if (!survey)
        return NULL;
    Payoff *table = &linear->payoff;
    int p = linear->p;
    vector_fill(table->nadir, -INFINITY, p);
    for (int i = 0; i < p; i++) {
        const End *best = &survey->ends.items[survey->is_orthant ? i : 0];
        for (const End *end = survey->ends.items; end < survey->ends.items + survey->ends.count;
             end++)
            best = end->sample.y.at[i] < best->sample.y.at[i] ? end : best;
        table->x[i] = best->sample.x;
        vector_copy(table->y[i], best->sample.y.at, p);
        table->ideal[i] = runs_on(survey, i, -1) ? -INFINITY : table->y[i][i];
        table->is_exact[i] = true;
        table->range[i] = linear->spreads[i];
        for (int k = 0; k < p; k++)
            table->nadir[k] =
                runs_on(survey, k, 1) ? INFINITY : fmax(table->nadir[k], table->y[i][k]);
    }
    return table;
}

static bool has_plain_ends(const Program *program)
{
    for (int i = 0; i < program->outcomes.count; i++) {
        const Function *outcome = &program->outcomes.items[i];
        for (int k = 0; k < outcome->linear.count; k++) {
            LinearTerm term = outcome->linear.items[k];
            if (isinf((term.coefficient > 0 ? program->lower : program->upper)[term.variable]))
                return false;
        }
    }
    return true;
}

// Those in one variable cost next to nothing.
static int count_rows(const Program *program)
{
    int count = 0;
    for (int i = 0; i < program->rows.count; i++)
        count += program->rows.items[i].function.linear.count > 1;
    return count;
}

static bool is_sparse(const Program *program)
{
    return program_row_entries(program) <= (long)SPARSE_ROW_LENGTH * program->rows.count;
}

static bool is_small(const Program *program)
{
    return count_rows(program) <= (is_sparse(program) ? FEW_ROWS : MOST_ROWS);
}

// The rays of a search for one optimum lie far apart, which takes many pivots. On a large dense
// model Newton's method then draws level, and sooner if it has more rows than variables.
static bool is_dense(const Program *program)
{
    long entries = program_row_entries(program);
    bool is_tall = program->rows.count > program->variable_count;
    return entries >= (is_tall ? LEAST_TALL_ENTRIES : LEAST_DENSE_ENTRIES) &&
           DENSE_PART * entries > (long)program->variable_count * program->rows.count;
}

static bool fits(const Problem *problem)
{
    const Program *program = &problem->smooth;
    return problem->kind != PROBLEM_EFFICIENT_DECISION && problem->integer_count == 0 &&
           program_is_linear(program) && (is_small(program) || !has_plain_ends(program));
}

bool linear_suits(const Problem *problem, const Settings *settings, bool keeps_directions)
{
    if (!program_is_linear(&problem->smooth))
        return false;
    if (!keeps_directions)
        return is_small(&problem->smooth) && !is_dense(&problem->smooth) &&
               settings_number(settings, &SOLVER_OPTION) == ENGINE_AUTO;
    return fits(problem) || problem->model->cone.kind != CONE_ORTHANT ||
           (settings_number(settings, &EPS_OPTION) == 0 &&
            count_rows(&problem->smooth) <= MOST_ROWS);
}

const OracleType LINEAR_ORACLE = {
    .fits = fits,
    .meets = NEEDS_CONTINUITY | NEEDS_EFFICIENCY | NEEDS_CONVEXITY | NEEDS_PLANES | NEEDS_EXACTNESS,
    .create = create,
    .free = destroy,
    .payoff = payoff,
    .ask = ask,
    .make_efficient = make_efficient,
    .feasible_point = feasible_point,
    .active = linear_active,
    .report = linear_report,
};
