#include "oracle/ratio/set.h"

#include "base/memory.h"
#include "base/text/number.h"
#include "numeric/tolerances.h"

// Objectives whose sizes differ by more than this factor are weighted in units of their own.
#define UNEVEN_SIZES 1e3

RatioSet *ratio_set_create(OracleContext *context)
{
    const Problem *problem = context->problem;
    int n = problem->variable_count;
    RatioSet *set = NEW(RatioSet);
    *set = (RatioSet){.context = context,
                      .problem = problem,
                      .variable_count = n,
                      .outcome_count = problem->outcome_count,
                      .lowest = NEW_ARRAY(double, n),
                      .highest = NEW_ARRAY(double, n),
                      .origin = NEW_ARRAY(double, n),
                      .scale = NEW_ARRAY(double, n),
                      .region = {.variable_count = n,
                                 .lower = NEW_ARRAY(double, n),
                                 .upper = NEW_ARRAY(double, n)},
                      .point = NEW_ARRAY(double, n),
                      .x = NEW_ARRAY(double, n),
                      .row = NEW_ARRAY(double, n + 1),
                      .centre = NEW_ARRAY(double, n),
                      .goal = NEW_ARRAY(double, n + 1),
                      .lp = lp_from_program(&problem->exact, context->interrupt)};
    for (int i = 0; i < set->outcome_count; i++) {
        set->ratios[i].numerator = NEW_ARRAY(double, n + 1);
        set->ratios[i].denominator = NEW_ARRAY(double, n + 1);
    }
    return set;
}

void ratio_set_free(RatioSet *set)
{
    for (int i = 0; i < set->outcome_count; i++) {
        free(set->ratios[i].numerator);
        free(set->ratios[i].denominator);
    }
    for (int r = 0; r < set->region.rows.count; r++)
        function_free(&set->region.rows.items[r].function);
    ARRAY_FREE(set->region.rows);
    ARRAY_FREE(set->row_size);
    double *vectors[] = {set->lowest, set->highest, set->origin,       set->scale,
                         set->centre, set->goal,    set->region.lower, set->region.upper,
                         set->point,  set->x,       set->row,          set->payoff.decisions};
    for (int i = 0; i < COUNT_OF(vectors); i++)
        free(vectors[i]);
    lp_free(set->lp);
    lp_free(set->levels.ray);
    lp_free(set->levels.test);
    lp_free(set->levels.face);
    bounder_free(set->bounder);
    free(set);
}

void ratio_set_to_point(const RatioSet *set, const double *x, double *point)
{
    for (int k = 0; k < set->variable_count; k++)
        point[k] = (x[k] - set->origin[k]) / set->scale[k];
}

void ratio_set_to_decision(const RatioSet *set, const double *point, double *x)
{
    const Program *exact = &set->problem->exact;
    for (int k = 0; k < set->variable_count; k++) {
        double value = set->origin[k] + set->scale[k] * point[k];
        if (fabs(value) < RATIO_DATA_ROUNDING * set->scale[k])
            value = 0;
        x[k] = clamp(value, exact->lower[k], exact->upper[k]);
    }
}

void ratio_set_outcomes(const RatioSet *set, const double *x, double *y)
{
    problem_outcomes(set->problem, x, y);
    for (int i = 0; i < set->outcome_count; i++)
        if (fabs(y[i]) < RATIO_ZERO * set->ratios[i].spread)
            y[i] = 0;
}

double ratio_set_affine(const RatioSet *set, const double *function, const double *point)
{
    return vector_dot(function, point, set->variable_count) + function[set->variable_count];
}

double ratio_set_weight_size(const RatioSet *set, const double *weights, int count)
{
    double size = 0;
    for (int c = 0; c < count * set->outcome_count; c++)
        size = fmax(size, weights[c] * set->ratios[c % set->outcome_count].gain);
    return size;
}

double ratio_set_violation(const RatioSet *set, const double *point)
{
    double worst = 0;
    for (int k = 0; k < set->variable_count; k++)
        worst = fmax(worst, -point[k]);
    for (int r = 0; r < set->region.rows.count; r++) {
        const Row *row = &set->region.rows.items[r];
        double value = function_value(&row->function, point);
        worst = fmax(worst, fmax(value - row->upper, row->lower - value));
    }
    return worst;
}

bool ratio_set_solve(RatioSet *set, Lp *lp, Error *error)
{
    if (interrupted(set->context->interrupt, error))
        return false;
    LpResult result = lp_solve(lp, error);
    set->context->count += result != LP_FAILED;
    if (result == LP_INFEASIBLE)
        return FAIL(error, STATUS_INFEASIBLE, "no decision meets the constraints");
    if (result == LP_UNBOUNDED)
        return FAIL(error, STATUS_UNBOUNDED, "a linear subproblem has no least value");
    return result == LP_OPTIMAL;
}

bool ratio_set_minimise(RatioSet *set, const double *function, double *point, Error *error)
{
    for (int k = 0; k < set->variable_count; k++)
        lp_set_cost(set->lp, k, function[k]);
    if (!ratio_set_solve(set, set->lp, error))
        return false;
    lp_primals(set->lp, point, set->variable_count);
    return true;
}

static void report_bound(const RatioSet *set, int k, double level, double pressure, Text *out)
{
    text_printf(
        out, "\n  %s %s %s, multiplier %s", set->problem->model->variables.items[k].name,
        pressure > 0 ? ">=" : "<=", number_text(set->origin[k] + set->scale[k] * level, 6).text,
        number_text(fabs(pressure) / set->scale[k], 6).text);
}

void ratio_set_report(const RatioSet *set, const Lp *lp, int first_column, Text *out)
{
    for (int r = 0; r < set->region.rows.count; r++) {
        const Row *row = &set->region.rows.items[r];
        LinearTerm first = row->function.linear.items[0];
        double dual = lp_dual(lp, r);
        if (fabs(dual) <= LEAST_REPORTED_MULTIPLIER)
            continue;
        if (row->function.linear.count == 1)
            report_bound(set, first.variable, row->upper / first.coefficient,
                         dual * first.coefficient, out);
        else
            text_printf(out, "\n  %s, multiplier %s", row->name,
                        number_text(fabs(dual) / set->row_size.items[r], 6).text);
    }
    for (int k = 0; k < set->variable_count; k++) {
        double pressure = lp_reduced_cost(lp, first_column + k);
        if (fabs(pressure) > LEAST_REPORTED_MULTIPLIER)
            report_bound(set, k, lp_primal(lp, first_column + k), pressure, out);
    }
}

// The mean of the decisions that touch the box is a feasible one, and is kept as the centre.
static bool find_side(RatioSet *set, int variable, bool highest, Error *error)
{
    int n = set->variable_count;
    lp_set_cost(set->lp, variable, highest ? -1 : 1);
    bool solved = ratio_set_solve(set, set->lp, error);
    if (solved) {
        (highest ? set->highest : set->lowest)[variable] = lp_primal(set->lp, variable);
        for (int k = 0; k < n; k++)
            set->centre[k] += lp_primal(set->lp, k) / (2 * n);
    } else if (error->status == STATUS_UNBOUNDED) {
        const char *name = set->problem->model->variables.items[variable].name;
        error_set(error, STATUS_UNBOUNDED,
                  "the feasible set is unbounded: %s can %s without end, and the search over "
                  "weights needs a bounded set",
                  name, highest ? "rise" : "fall");
        error_add_detail(error, "Give %s %s bound.", name, highest ? "an upper" : "a lower");
    }
    lp_set_cost(set->lp, variable, 0);
    return solved;
}

// A variable's own lower bound stays its origin where that costs no accuracy, so that a model that
// already has the paper's form keeps it.
static void scale_variable(RatioSet *set, int k)
{
    double width = set->highest[k] - set->lowest[k];
    double size = fmax(fabs(set->lowest[k]), fabs(set->highest[k]));
    if (width <= RATIO_DATA_ROUNDING * size || size < RATIO_ZERO)
        width = size < RATIO_ZERO ? 1 : size;
    double lower = set->problem->exact.lower[k];
    set->origin[k] = set->lowest[k] - lower <= 10 * width ? lower : set->lowest[k] - width / 16;
    set->scale[k] = fmax(set->highest[k] - set->origin[k], width);
    set->region.upper[k] = POINT_LIMIT;
}

// Adds sign * function <= sign * limit, or the equality.
static void add_row(RatioSet *set, const Row *from, double sign, double limit)
{
    Row row = {.name = from->name, .upper = sign * (limit - from->function.constant)};
    double size = 0;
    for (int t = 0; t < from->function.linear.count; t++) {
        LinearTerm term = from->function.linear.items[t];
        row.upper -= sign * term.coefficient * set->origin[term.variable];
        term.coefficient *= sign * set->scale[term.variable];
        size = fmax(size, fabs(term.coefficient));
        ARRAY_PUSH(row.function.linear, term);
    }
    // A row that no point of the box can reach would only spoil the scaling.
    if (size == 0 || row.upper > POINT_LIMIT * size * row.function.linear.count) {
        function_free(&row.function);
        return;
    }
    for (int t = 0; t < row.function.linear.count; t++)
        row.function.linear.items[t].coefficient /= size;
    row.upper /= size;
    row.lower = from->lower == from->upper ? row.upper : -INFINITY;
    ARRAY_PUSH(set->region.rows, row);
    ARRAY_PUSH(set->row_size, size);
}

static void scale_affine(const RatioSet *set, const Function *function, double *scaled)
{
    vector_fill(scaled, 0, set->variable_count);
    scaled[set->variable_count] = function_value(function, set->origin);
    for (int t = 0; t < function->linear.count; t++) {
        LinearTerm term = function->linear.items[t];
        scaled[term.variable] = term.coefficient * set->scale[term.variable];
    }
}

static Lp *create_levels(const RatioSet *set, double margin_cost)
{
    Lp *lp = lp_from_program(&set->region, set->context->interrupt);
    lp_add_column(lp, -INFINITY, INFINITY, margin_cost);
    for (int i = 0; i < set->outcome_count; i++)
        lp_add_row(lp, NULL, 0, -INFINITY, INFINITY);
    return lp;
}

static void build_region(RatioSet *set)
{
    const Problem *problem = set->problem;
    int n = set->variable_count;
    for (int k = 0; k < n; k++)
        scale_variable(set, k);
    for (int r = 0; r < problem->exact.rows.count; r++) {
        const Row *row = &problem->exact.rows.items[r];
        if (isfinite(row->upper))
            add_row(set, row, 1, row->upper);
        if (isfinite(row->lower) && row->lower != row->upper)
            add_row(set, row, -1, row->lower);
    }
    for (int k = 0; k < n; k++) {
        LinearTerm term = {k, 1};
        Row bound = {.name = problem->model->variables.items[k].name,
                     .function = {.linear = {.items = &term, .count = 1}},
                     .lower = -INFINITY,
                     .upper = problem->exact.upper[k]};
        if (bound.upper <= set->highest[k] + set->scale[k] / 16)
            add_row(set, &bound, 1, bound.upper);
    }
    ratio_set_to_point(set, set->centre, set->centre);
    scale_affine(set, &problem->decision_goal, set->goal);
    vector_scale(set->goal, sense_sign(problem->goal_sense), n + 1);
    lp_free(set->lp);
    set->lp = lp_from_program(&set->region, set->context->interrupt);
    set->levels =
        (LevelPrograms){create_levels(set, 1), create_levels(set, 1), create_levels(set, 0)};
    lp_set_column_bounds(set->levels.test, n, -4, 4);
    for (int k = 0; k < n; k++)
        lp_set_cost(set->levels.face, k, set->goal[k]);
}

// `ends` gets the point of the least value, and then that of the greatest.
static bool find_range(RatioSet *set, const double *function, double *ends, Interval *range,
                       Error *error)
{
    int n = set->variable_count;
    double *negated = NEW_ARRAY(double, n);
    vector_add(negated, -1, function, n);
    bool solved = ratio_set_minimise(set, function, ends, error);
    if (solved)
        range->low = function[n] + lp_proven_bound(set->lp);
    solved = solved && ratio_set_minimise(set, negated, ends + n, error);
    if (solved)
        range->high = function[n] - lp_proven_bound(set->lp);
    free(negated);
    return solved;
}

static bool refuse_denominator(const RatioSet *set, int outcome, double *ends, Error *error)
{
    int n = set->variable_count;
    const double *denominator = set->ratios[outcome].denominator;
    double low = ratio_set_affine(set, denominator, ends);
    double high = ratio_set_affine(set, denominator, ends + n);
    double share = high > low ? clamp(-low / (high - low), 0, 1) : 0;
    vector_scale(ends, 1 - share, n);
    vector_add(ends, share, ends + n, n);
    ratio_set_to_decision(set, ends, ends);
    Text point = {0};
    for (int k = 0; k < n && point.length < 600; k++)
        if (n <= 12 || ends[k] != 0)
            text_printf(&point, "%s%s = %s", point.length ? ", " : "",
                        set->problem->model->variables.items[k].name, number_text(ends[k], 6).text);
    if (n > 12)
        text_add(&point, point.length >= 600 ? ", ..." : point.length ? ", the rest 0" : "x = 0");
    error_set(error, STATUS_INVALID, "the denominator of %s reaches zero at the feasible point %s",
              set->problem->outcomes[outcome].name, text_view(&point));
    error_add_detail(error, "It ranges from %s to %s. Add a constraint that keeps it away from 0.",
                     number_text(low, 6).text, number_text(high, 6).text);
    text_free(&point);
    return false;
}

// Taking a constant off a ratio changes no weight's decisions, and leaves a numerator of the size
// of the ratio's variation.
static bool scale_ratio(RatioSet *set, int outcome, double *ends, Error *error)
{
    int n = set->variable_count;
    ScaledRatio *ratio = &set->ratios[outcome];
    scale_affine(set, &set->problem->ratios[outcome].numerator, ratio->numerator);
    scale_affine(set, &set->problem->ratios[outcome].denominator, ratio->denominator);
    Interval range;
    if (!find_range(set, ratio->denominator, ends, &range, error))
        return false;
    double noise = ZERO_DENOMINATOR * vector_largest(ratio->denominator, n + 1);
    if (!(range.low > noise || range.high < -noise))
        return refuse_denominator(set, outcome, ends, error);
    ratio->denominator_range = range;
    double divisor = range.low > 0 ? range.high : range.low;
    ratio->least_denominator = (range.low > 0 ? range.low : range.high) / divisor;
    vector_scale(ratio->numerator, 1 / divisor, n + 1);
    vector_scale(ratio->denominator, 1 / divisor, n + 1);

    noise = RATIO_DATA_ROUNDING * vector_largest(ratio->numerator, n + 1);
    ratio->shift = ratio_set_affine(set, ratio->numerator, set->centre) /
                   ratio_set_affine(set, ratio->denominator, set->centre);
    vector_add(ratio->numerator, -ratio->shift, ratio->denominator, n + 1);
    if (!find_range(set, ratio->numerator, ends, &range, error))
        return false;
    ratio->spread = fmax(-range.low, range.high);
    bool is_constant = ratio->is_constant = ratio->spread <= noise;
    ratio->gain = is_constant ? 0 : ratio->spread * divisor * divisor;
    vector_scale(ratio->numerator, is_constant ? 0 : 1 / ratio->spread, n + 1);
    if (is_constant)
        ratio->spread = ratio->shift != 0 ? fabs(ratio->shift) : 1;
    return true;
}

static void choose_units(RatioSet *set)
{
    double least = INFINITY;
    double most = 0;
    for (int i = 0; i < set->outcome_count; i++) {
        most = fmax(most, set->ratios[i].gain);
        if (set->ratios[i].gain > 0)
            least = fmin(least, set->ratios[i].gain);
    }
    bool uneven = most > UNEVEN_SIZES * least;
    most = 0;
    for (int i = 0; i < set->outcome_count; i++) {
        ScaledRatio *ratio = &set->ratios[i];
        ratio->unit = uneven && ratio->gain > 0 ? pow(10, floor(log10(ratio->gain))) : 1;
        most = fmax(most, ratio->gain / ratio->unit);
    }
    for (int i = 0; i < set->outcome_count; i++) {
        ScaledRatio *ratio = &set->ratios[i];
        ratio->gain = ratio->gain > 0 ? ratio->gain / ratio->unit / most : 1;
    }
}

bool ratio_set_prepare(RatioSet *set, Error *error)
{
    int sides = 2 * set->variable_count;
    while (set->progress < sides) {
        if (!find_side(set, set->progress / 2, set->progress % 2, error))
            return false;
        if (++set->progress == sides)
            build_region(set);
    }
    while (set->progress < sides + set->outcome_count) {
        double *ends = NEW_ARRAY(double, sides);
        bool scaled = scale_ratio(set, set->progress - sides, ends, error);
        free(ends);
        if (!scaled)
            return false;
        if (++set->progress == sides + set->outcome_count)
            choose_units(set);
    }
    return true;
}
