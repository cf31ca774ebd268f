// The stages of building a backdrop, in order.
#include "explore/backdrop/backdrop.h"

#include "base/memory.h"
#include "explore/backdrop/builder.h"
#include "function/enclosure.h"
#include "numeric/tolerances.h"

enum { MOST_BOXED_VARIABLES = 40, MOST_SEARCHED_SIDES = 12, MOST_FAILURES = 12 };

static double detail_for(const Problem *problem)
{
    double size = problem->smooth.variable_count + problem->smooth.rows.count;
    if (program_is_linear(&problem->smooth))
        size /= 2;
    return clamp(sqrt(40 / size), 0.1, 1);
}

BackdropBuilder *backdrop_create(const Problem *problem, Interrupt interrupt)
{
    BackdropBuilder *builder = NEW(BackdropBuilder);
    *builder = (BackdropBuilder){.data = {.outcome_count = problem->outcome_count,
                                          .variable_count = problem->variable_count},
                                 .interrupt = interrupt,
                                 .problem = problem,
                                 .oracle = oracle_create_fitting(problem, interrupt),
                                 .detail = detail_for(problem)};
    if (problem->model->cone.kind != CONE_ORTHANT)
        builder->ordered = ordered_set_create(problem, interrupt);
    return builder;
}

void backdrop_release(Backdrop *data)
{
    Doubles *arrays[] = {&data->outcomes, &data->decisions, &data->relaxed,
                         &data->lowest,   &data->highest,   &data->triangles,
                         &data->edges,    &data->samples,   &data->phi};
    for (int i = 0; i < COUNT_OF(arrays); i++)
        ARRAY_FREE(*arrays[i]);
}

void backdrop_free(BackdropBuilder *builder)
{
    if (!builder)
        return;
    backdrop_release(&builder->data);
    ARRAY_FREE(builder->vertices);
    ARRAY_FREE(builder->weights);
    ARRAY_FREE(builder->sides);
    backdrop_free(builder->relaxation);
    ARRAY_FREE(builder->points);
    relaxation_free(builder->phi);
    oracle_free(builder->oracle);
    ordered_set_free(builder->ordered);
    free(builder);
}

const Backdrop *backdrop_data(const BackdropBuilder *builder)
{
    return &builder->data;
}

bool backdrop_is_done(const BackdropBuilder *builder)
{
    return builder->stage == FINISHED;
}

// Whether one objective has been split into factors of which some may be negative.
static bool has_signed_factors(const Problem *problem, const Payoff *payoff)
{
    if (problem->model->objectives.count > 1 || problem->kind == PROBLEM_CONCAVE_PRODUCTS)
        return false;
    Interval box[MAX_OUTCOMES];
    Interval worse[MAX_OUTCOMES];
    for (int i = 0; i < problem->outcome_count; i++) {
        double low = payoff->ideal[i] + GLOBAL_END_GAP * payoff->range[i];
        box[i] = (Interval){isnan(low) ? -INFINITY : low, fmax(low, payoff->nadir[i])};
        worse[i] = interval_scale((Interval){0, 1}, sense_sign(problem->goal_sense));
    }
    return function_jet(&problem->outcome_goal, box, worse, NULL).du.low < 0;
}

static StageResult find_ends(BackdropBuilder *builder, Error *error)
{
    const Problem *problem = builder->problem;
    // Factors of any sign have no better direction, and so no frontier.
    if (problem->kind == PROBLEM_ANY_GOAL)
        return STAGE_DONE;
    const Payoff *payoff = builder->payoff = oracle_payoff(builder->oracle, error);
    if (!payoff)
        return error->status == STATUS_INTERRUPTED ? STAGE_FAILED : STAGE_DONE;
    if (!oracle_is_certain(builder->oracle) || has_signed_factors(problem, payoff))
        return STAGE_DONE;
    Backdrop *data = &builder->data;
    data->has_ends = !oracle_meets(builder->oracle, NEEDS_EXACTNESS);
    data->is_broken = !oracle_meets(builder->oracle, NEEDS_CONTINUITY);
    data->is_ratio =
        oracle_ratios(builder->oracle) &&
        (problem->kind == PROBLEM_EFFICIENT_DECISION || problem->kind == PROBLEM_FRONTIER);
    problem_flip(problem, payoff->ideal, data->ideal);
    problem_flip(problem, payoff->nadir, data->nadir);
    for (int i = 0; i < data->outcome_count; i++) {
        Solution end = payoff_end(payoff, i);
        if (builder_distance_to_known(builder, end.y) >= SAME_FRONTIER_POINT)
            builder_insert(builder, data->point_count, &end);
    }
    return STAGE_DONE;
}

static bool find_side(BackdropBuilder *builder, int side, double *value, Error *error)
{
    const Problem *problem = builder->problem;
    double sign = side % 2 ? -1 : 1;
    double *cost = NEW_ARRAY(double, problem->smooth.variable_count);
    cost[side / 2] = sign;
    Solution solution;
    bool solved = oracle_linear(builder->oracle, cost, &solution, error);
    free(cost);
    *value = solved ? solution.x[side / 2] : -sign * INFINITY;
    return solved || error->status == STATUS_UNBOUNDED;
}

static StageResult find_box(BackdropBuilder *builder, Error *error)
{
    Backdrop *data = &builder->data;
    int n = data->variable_count;
    if (n > MOST_BOXED_VARIABLES || (data->is_broken && n > MOST_SEARCHED_SIDES) ||
        !(oracle_is_certain(builder->oracle) || program_has_linear_rows(&builder->problem->exact)))
        return STAGE_DONE;
    double value = 0;
    if (!find_side(builder, builder->sides.count, &value, error))
        return error->status == STATUS_INTERRUPTED ? STAGE_FAILED : STAGE_DONE;
    ARRAY_PUSH(builder->sides, value);
    if (builder->sides.count < 2 * n)
        return STAGE_GOES_ON;
    for (int k = 0; k < n; k++) {
        ARRAY_PUSH(data->lowest, builder->sides.items[2 * k]);
        ARRAY_PUSH(data->highest, builder->sides.items[2 * k + 1]);
    }
    return STAGE_DONE;
}

static StageResult build_relaxation(BackdropBuilder *builder, Error *error)
{
    Backdrop *data = &builder->data;
    if (!builder->relaxation) {
        builder->relaxed = *builder->problem;
        builder->relaxed.integer_count = 0;
        builder->relaxation = backdrop_create(&builder->relaxed, builder->interrupt);
    }
    if (!backdrop_is_done(builder->relaxation)) {
        error_set(error, STATUS_INTERRUPTED, "interrupted");
        return backdrop_advance(builder->relaxation) ? STAGE_GOES_ON : STAGE_FAILED;
    }
    const Backdrop *relaxed = backdrop_data(builder->relaxation);
    if (!relaxed->is_broken && data->relaxed.count == 0 && relaxed->point_count > 0)
        doubles_append(&data->relaxed, relaxed->outcomes.items, relaxed->outcomes.count);
    return STAGE_DONE;
}

static StageResult work(BackdropBuilder *builder, Error *error)
{
    const Backdrop *data = &builder->data;
    if (builder->stage == ENDS)
        return builder->ordered ? build_cone(builder, error) : find_ends(builder, error);
    if (builder->stage == BOX)
        return find_box(builder, error);
    if (builder->stage == IMAGE && data->is_ratio)
        return build_image(builder, error);
    if (builder->stage == RELAXATION && builder->problem->integer_count > 0)
        return build_relaxation(builder, error);
    if (builder->stage == FRONTIER && data->is_broken && data->outcome_count == 2)
        return build_scattered(builder, error);
    if (builder->stage == FRONTIER && data->point_count > 1 && !builder->ordered)
        return data->outcome_count == 2 ? build_curve(builder, error)
                                        : build_spread(builder, error);
    if (builder->stage == PHI && data->is_ratio && data->outcome_count == 2 && !builder->has_phi &&
        builder->problem->kind == PROBLEM_EFFICIENT_DECISION)
        return build_phi(builder, error);
    return STAGE_DONE;
}

bool backdrop_advance(BackdropBuilder *builder)
{
    if (backdrop_is_done(builder))
        return true;
    Error error = {0};
    StageResult result = work(builder, &error);
    if (result == STAGE_FAILED && error.status == STATUS_INTERRUPTED)
        return false;
    builder->turn++;
    builder->failures = result == STAGE_FAILED ? builder->failures + 1 : 0;
    if (result == STAGE_DONE || builder->failures == MOST_FAILURES) {
        builder->has_phi |= builder->stage == PHI;
        builder->stage++;
        builder->turn = builder->failures = 0;
    }
    return true;
}

void backdrop_finish(BackdropBuilder *builder)
{
    bool going = true;
    while (going && !backdrop_is_done(builder))
        going = !interrupted(builder->interrupt, NULL) && backdrop_advance(builder);
}

void backdrop_focus(BackdropBuilder *builder, const OutcomeWindow *window)
{
    if (builder->data.outcome_count != 2 || builder->data.is_broken || builder->ordered)
        return;
    double a[MAX_OUTCOMES];
    double b[MAX_OUTCOMES];
    problem_flip(builder->problem, window->low, a);
    problem_flip(builder->problem, window->high, b);
    if (!vector_is_finite(a, 2) || !vector_is_finite(b, 2) || a[0] == b[0] || a[1] == b[1])
        return;
    bool moved = false;
    for (int i = 0; i < 2; i++) {
        Interval side = {fmin(a[i], b[i]), fmax(a[i], b[i])};
        moved |= side.low != builder->window[i].low || side.high != builder->window[i].high;
        builder->window[i] = side;
    }
    builder->has_window = true;
    if (moved && builder->stage > FRONTIER && !builder_curve_is_fine(builder))
        builder->stage = FRONTIER;
}
