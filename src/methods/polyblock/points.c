// Algorithm 1 of Thuy, Kim and Thien (2011): efficient points, from the vertices of a reverse
// polyblock. The paper takes the vertices generation by generation. The default variant takes the
// one that is farthest from the points found, which spreads them and bounds what is still missing.
#include "base/memory.h"
#include "methods/polyblock/staircase.h"
#include "numeric/tolerances.h"
#include "run/stopping.h"

enum { DEFAULT_COUNT = 20 };

static const Option COUNT_OPTION = {
    .name = "count",
    .value = "N",
    .summary = "how many points to find",
    .kind = OPTION_WHOLE,
    .wanted = "a whole number from 1 up",
    .below = INFINITY,
    .unset = "20, or as many as reach eps if that is set",
    .keeps_run = true,
};

struct MethodState {
    const MethodContext *context;
    int p;
    Staircase stairs;
    Doubles found; // The points' outcomes
    // For each vertex, p + 1 points: those that set its coordinates, then the nearest one known.
    Ints neighbours;
    int latest;         // The point of this iteration, new or not
    int generation_end; // Printed: the first vertex of the next generation
};

static int found_count(const MethodState *state)
{
    return state->found.count / state->p;
}

static const double *found_point(const MethodState *state, int point)
{
    return state->found.items + point * state->p;
}

static int *neighbours_of(const MethodState *state, int vertex)
{
    return state->neighbours.items + vertex * (state->p + 1);
}

// How much worse than v a point is, in the objective where that is most, as a share of the ranges.
static double shortfall(const MethodState *state, int point, const double *v)
{
    double most = 0;
    for (int i = 0; i < state->p; i++)
        most = fmax(most, (found_point(state, point)[i] - v[i]) / state->stairs.payoff->range[i]);
    return most;
}

// Bounds how much an outcome in a vertex's cone can beat the points found. On a curve the farther
// neighbour counts, so that the flat ends get as many points as the bend.
static double distance(const MethodState *state, int vertex)
{
    const double *v = staircase_point(&state->stairs, vertex);
    const int *neighbours = neighbours_of(state, vertex);
    double nearest = shortfall(state, neighbours[state->p], v);
    if (state->p != 2)
        return nearest;
    double farthest = fmax(shortfall(state, neighbours[0], v), shortfall(state, neighbours[1], v));
    return nearest > THINNEST_STAIR * farthest ? farthest : nearest;
}

static void note_nearest(MethodState *state, int vertex, int point)
{
    const double *v = staircase_point(&state->stairs, vertex);
    int *nearest = &neighbours_of(state, vertex)[state->p];
    if (shortfall(state, point, v) < shortfall(state, *nearest, v))
        *nearest = point;
}

static void inherit_neighbours(MethodState *state, int vertex)
{
    const PolyblockNode *node = &state->stairs.block.nodes.items[vertex];
    for (int i = 0; i <= state->p; i++) {
        int point = i == node->axis ? state->latest : neighbours_of(state, node->parent)[i];
        ARRAY_PUSH(state->neighbours, point);
    }
    for (int i = 0; i < state->p; i++)
        note_nearest(state, vertex, neighbours_of(state, vertex)[i]);
}

// A point already found within `tolerance` of y, or -1.
static int find_twin(const MethodState *state, const double *y, double tolerance)
{
    const double *range = state->stairs.payoff->range;
    for (int point = found_count(state) - 1; point >= 0; point--) {
        int i = 0;
        while (i < state->p && fabs(found_point(state, point)[i] - y[i]) <= tolerance * range[i])
            i++;
        if (i == state->p)
            return point;
    }
    return -1;
}

static int add_point(MethodState *state, const double *y, const double *x)
{
    doubles_append(&state->found, y, state->p);
    trace_decision(state->context->trace, ROLE_POINT, y, x, NAN);
    return found_count(state) - 1;
}

static int wanted_count(const MethodState *state)
{
    int count = (int)settings_number(state->context->settings, &COUNT_OPTION);
    return count > 0 ? count : DEFAULT_COUNT;
}

// With only eps given, the count is whatever reaches it.
static bool stops_at_eps(const MethodState *state)
{
    const Settings *settings = state->context->settings;
    return settings_text(settings, &EPS_OPTION) && !settings_text(settings, &COUNT_OPTION);
}

static bool has_enough(const MethodState *state)
{
    return !stops_at_eps(state) && found_count(state) >= wanted_count(state);
}

static bool is_complete(const MethodState *state)
{
    return trace_now(state->context->trace)->error <= SAME_FRONTIER_POINT;
}

static void add_ends(MethodState *state)
{
    const Payoff *payoff = state->stairs.payoff;
    for (int i = 0; i < state->p; i++) {
        int point = find_twin(state, payoff->y[i], SAME_FRONTIER_POINT);
        if (point < 0)
            point = !has_enough(state) ? add_point(state, payoff->y[i], payoff->x[i]) : 0;
        ARRAY_PUSH(state->neighbours, point);
    }
    ARRAY_PUSH(state->neighbours, 0);
    for (int point = 0; point < found_count(state); point++)
        note_nearest(state, 0, point);
}

static bool start(MethodState *state, Error *error)
{
    Staircase *stairs = &state->stairs;
    if (!staircase_start(stairs, state->context, error))
        return false;
    add_ends(state);
    staircase_show(stairs, 0, distance(state, 0));
    trace_frontier_error(state->context->trace, pool_bound(stairs->pool), stairs->payoff->range,
                         ERROR_TO_POINTS);
    if (has_enough(state) || is_complete(state))
        method_go_to(state->context, PHASE_TEST);
    return true;
}

// Says whether the vertex is the first, of which the caller then tells why.
static bool select_vertex(MethodState *state, PointText *v)
{
    Pool *pool = state->stairs.pool;
    *v = trace_text(state->context->trace, staircase_point(&state->stairs, pool_select(pool)));
    if (pool->chooser != BY_RANK)
        trace_say(state->context->trace, "%s the vertex v = %s.", pool_chooser(pool), v->text);
    return pool->chooser == BY_RANK;
}

static void select_farthest(MethodState *state)
{
    Trace *trace = state->context->trace;
    Pool *pool = state->stairs.pool;
    PointText v;
    if (select_vertex(state, &v))
        trace_say(trace, "Vertex v = %s marks the widest gap between the points, %s of the ranges.",
                  v.text, upper_bound_text(pool_bound(pool), 3).text);
    trace_why(trace,
              "An outcome can beat the points found by at most its vertex's distance "
              "from them. Take the vertex for which that is greatest.\n"
              "greatest of %d distances = %s",
              pool->open_count, upper_bound_text(trace_now(trace)->error, 6).text);
}

// On a curve, towards the middle between the two neighbours. Otherwise a fixed direction, which
// cannot jam against a face.
static void aim(const MethodState *state, double *direction)
{
    const Staircase *stairs = &state->stairs;
    vector_copy(direction, stairs->payoff->range, state->p);
    if (state->p != 2)
        return;
    const double *v = staircase_selected(stairs);
    const int *neighbours = neighbours_of(state, stairs->pool->selected);
    double least = LEAST_AIM_SHARE * distance(state, stairs->pool->selected);
    for (int i = 0; i < 2; i++)
        direction[i] = fmax(found_point(state, neighbours[1 - i])[i] - v[i], least * direction[i]);
}

static bool shoot(MethodState *state, Error *error)
{
    const MethodContext *context = state->context;
    Staircase *stairs = &state->stairs;
    double direction[MAX_OUTCOMES];
    aim(state, direction);
    int nearest = neighbours_of(state, stairs->pool->selected)[state->p];
    double longest = 0;
    for (int i = 0; i < state->p; i++)
        longest = fmax(longest, direction[i] / stairs->payoff->range[i]);
    oracle_set_gap(context->oracle, POINT_ROUGHNESS *
                                        shortfall(state, nearest, staircase_selected(stairs)) /
                                        longest);
    if (!staircase_shoot(stairs, direction, error))
        return false;
    int solved = oracle_count(context->oracle);
    if (!oracle_make_efficient(context->oracle, &stairs->hit, error))
        return false;
    // Only a point that was moved, here or by the oracle's own second stage, can land on an old
    // one.
    bool moved = oracle_count(context->oracle) > solved;
    for (int i = 0; stairs->hit.has_plane && i < state->p; i++)
        moved = moved || stairs->hit.normal[i] == 0;
    double near =
        moved ? fmax(0.1 * distance(state, stairs->pool->selected), SAME_FRONTIER_POINT) : 0;
    int twin = moved ? find_twin(state, stairs->hit.y, near) : -1;
    state->latest = twin >= 0 ? twin : add_point(state, stairs->hit.y, stairs->hit.x);
    staircase_show_ray(stairs);
    if (twin >= 0)
        trace_say(context->trace, " It leads back to point %d.", twin + 1);
    else if (moved)
        trace_say(context->trace, " It leads to %spoint %d, %s.",
                  oracle_meets(context->oracle, NEEDS_EFFICIENCY) ? "efficient " : "",
                  found_count(state), trace_text(context->trace, stairs->hit.y).text);
    else
        trace_say(context->trace, " That is point %d.", found_count(state));
    trace_row(context->trace, stairs->hit.y);
    return true;
}

static bool cut(MethodState *state, Error *error)
{
    Staircase *stairs = &state->stairs;
    if (staircase_is_undecided(stairs)) {
        note_nearest(state, stairs->pool->selected, state->latest);
        staircase_show(stairs, stairs->pool->selected, distance(state, stairs->pool->selected));
        return true;
    }
    int first = staircase_cut(stairs);
    for (int vertex = first; vertex < stairs->block.nodes.count; vertex++) {
        inherit_neighbours(state, vertex);
        staircase_show(stairs, vertex, distance(state, vertex));
    }
    // A vertex that is not cut is attainable, so this iteration's point stands for its whole cone.
    if (polyblock_is_alive(&stairs->block, stairs->pool->selected)) {
        if (shortfall(state, state->latest, staircase_selected(stairs)) > 100 * SAME_FRONTIER_POINT)
            return FAIL(error, STATUS_NUMERICAL,
                        "the subproblems are not accurate enough for more points");
        staircase_drop(stairs, stairs->pool->selected, FATE_PRUNED);
    }
    trace_frontier_error(state->context->trace, fmax(pool_bound(stairs->pool), 0),
                         stairs->payoff->range, ERROR_TO_POINTS);
    return true;
}

static void say_count(const MethodState *state, const char *verdict, const char *rule)
{
    Trace *trace = state->context->trace;
    int count = found_count(state);
    trace_say(trace, "%d of the %d points wanted are found%s", count, wanted_count(state), verdict);
    trace_why(trace, "Stop when there are `count` points%s.\npoints = %d, count = %d", rule, count,
              wanted_count(state));
}

static void test_count(MethodState *state)
{
    const MethodContext *context = state->context;
    if (is_complete(state))
        method_go_to(context, PHASE_TEST);
    if (stops_at_eps(state)) {
        stopping_frontier_step(context, fmax(stopping_eps(context), SAME_FRONTIER_POINT));
        return;
    }
    say_count(state,
              is_complete(state)  ? ", and the frontier has no others: done."
              : has_enough(state) ? ": done."
                                  : ", so the search goes on.",
              ", or no more to find");
    if (is_complete(state) || has_enough(state))
        trace_finish(context->trace);
}

static bool start_as_printed(MethodState *state, Error *error)
{
    if (!staircase_start_as_printed(&state->stairs, state->context, error))
        return false;
    staircase_show(&state->stairs, 0, 1);
    state->generation_end = 1;
    return true;
}

static void select_next(MethodState *state)
{
    Trace *trace = state->context->trace;
    PointText v;
    if (select_vertex(state, &v))
        trace_say(trace, "Vertex v = %s is next in its generation.", v.text);
    trace_why(trace,
              "The vertices are taken in the order in which they were made.\n"
              "This is number %d, and its generation ends with number %d.",
              state->stairs.pool->selected + 1, state->generation_end);
}

// The paper takes the hit for efficient.
static bool shoot_at_corner(MethodState *state, Error *error)
{
    Staircase *stairs = &state->stairs;
    if (!staircase_shoot_at_corner(stairs, error))
        return false;
    add_point(state, stairs->hit.y, stairs->hit.x);
    staircase_show_ray(stairs);
    trace_say(state->context->trace, " That is point %d.", found_count(state));
    trace_row(state->context->trace, stairs->hit.y);
    return true;
}

static void cut_as_printed(MethodState *state)
{
    Staircase *stairs = &state->stairs;
    for (int vertex = staircase_cut_as_printed(stairs); vertex < stairs->block.nodes.count;
         vertex++)
        staircase_show(stairs, vertex, vertex + 1);
}

static void test_generation(MethodState *state)
{
    bool is_over = pool_first(state->stairs.pool) >= state->generation_end;
    if (is_over)
        state->generation_end = state->stairs.block.nodes.count;
    bool has_count = found_count(state) >= wanted_count(state);
    say_count(state,
              !has_count ? ", so the search goes on."
              : is_over  ? ": done."
                         : ", but the paper stops only at the end of a generation.",
              " at the end of a generation");
    if (has_count && is_over)
        trace_finish(state->context->trace);
}

static MethodState *create(const MethodContext *context)
{
    MethodState *state = NEW(MethodState);
    state->context = context;
    state->p = context->problem->outcome_count;
    return state;
}

static void destroy(MethodState *state)
{
    staircase_free(&state->stairs);
    ARRAY_FREE(state->found);
    ARRAY_FREE(state->neighbours);
    free(state);
}

static const Algorithm POINTS = {
    create,
    destroy,
    {ROLE_CORNER, RANK_DISTANCE},
    {
        {"V = {ideal point}; P = the frontier's ends", PHASE_START, .tries = start},
        {"v = vertex farthest from the points P", PHASE_SELECT, .does = select_farthest},
        {"w = hit of a ray from v; make it efficient", PHASE_SOLVE, .tries = shoot},
        {"cut all that beats w", PHASE_CUT, .tries = cut},
        {"stop if P has enough points", PHASE_TEST, .does = test_count},
    }};

static const Algorithm PRINTED = {
    create,
    destroy,
    {ROLE_CORNER, RANK_TURN},
    {
        {"S = {ideal point}; choose the corner", PHASE_START, .tries = start_as_printed},
        {"v = next vertex of this generation", PHASE_SELECT, .does = select_next},
        {"w = first attainable point, v to corner", PHASE_SOLVE, .tries = shoot_at_corner},
        {"replace v by p vertices, by (2.18)", PHASE_CUT, .does = cut_as_printed},
        {"after a generation, stop if enough points", PHASE_TEST, .does = test_generation},
    }};

const Method POINTS_METHOD = {
    .name = "points",
    .summary = "A given number of well spread efficient points",
    .source = "Thuy, Kim and Thien (2011), Algorithm 1",
    .tasks = TASK(PROBLEM_FRONTIER),
    .least_outcomes = 2,
    .most_outcomes = MAX_OUTCOMES,
    .options = {&COUNT_OPTION, &CORNER_OPTION},
    .box = &POINTS,
    .printed = &PRINTED,
};
