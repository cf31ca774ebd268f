// The program gets a variable for each outcome, after its own, and a row that ties the two. Its
// one objective is the loss in those variables.
#include "oracle/global/goal_boxes.h"

#include "base/memory.h"
#include "function/atom.h"
#include "numeric/tolerances.h"
#include "oracle/global/inquiry.h"
#include "oracle/global/relaxation/monomials.h"

#include <string.h>

enum { FIRST_DESCENT = 4, TAIL_GROWTH = 4 };
static const GoalBox NO_BOX = {.bound = INFINITY};

struct GoalBoxes {
    OracleContext *context;
    const Problem *problem;
    int n, p;
    Program program; // Borrows the problem's rows
    GlobalSearch search;
    Query query;
    Ints factors; // The nodes on whose ranges the goal's envelopes rest
    int count;
};

static void shift_variables(Function *function, int by)
{
    for (int i = 0; i < function->linear.count; i++)
        function->linear.items[i].variable += by;
    for (int i = 0; i < function->quadratic.count; i++) {
        function->quadratic.items[i].row += by;
        function->quadratic.items[i].column += by;
    }
    for (int i = 0; i < function->atoms.count; i++)
        for (int k = 0; k < function->atoms.items[i].count; k++)
            shift_variables(&function->atoms.items[i].arguments[k], by);
}

static void extend_program(GoalBoxes *boxes)
{
    const Problem *problem = boxes->problem;
    Program *program = &boxes->program;
    int n = boxes->n;
    program->variable_count = n + boxes->p;
    program->lower = NEW_ARRAY(double, n + boxes->p);
    program->upper = NEW_ARRAY(double, n + boxes->p);
    vector_copy(program->lower, problem->exact.lower, n);
    vector_copy(program->upper, problem->exact.upper, n);
    vector_fill(program->lower + n, -INFINITY, boxes->p);
    vector_fill(program->upper + n, INFINITY, boxes->p);
    for (int i = 0; i < problem->exact.rows.count; i++)
        ARRAY_PUSH(program->rows, problem->exact.rows.items[i]);
    for (int i = 0; i < boxes->p; i++) {
        Function tie = function_scaled(&problem->exact.outcomes.items[i], 1);
        ARRAY_PUSH(tie.linear, (LinearTerm){n + i, -1});
        ARRAY_PUSH(program->rows, (Row){problem->outcomes[i].name, tie, 0, 0});
    }
    ARRAY_PUSH(program->outcomes,
               function_scaled(&problem->outcome_goal, sense_sign(problem->goal_sense)));
    shift_variables(program->outcomes.items, n);
}

// The goal's nodes come first. A quotient is relaxed as the product of itself and its denominator.
static void list_factors(const Graph *graph, Ints *factors)
{
    bool *is_factor = NEW_ARRAY(bool, graph->nodes.count);
    for (int k = graph->variable_count; k <= graph->outcomes[0]; k++) {
        const Node *node = &graph->nodes.items[k];
        for (int i = 0; node->op != OP_SUM && i < node->count; i++)
            is_factor[node->op == OP_QUOTIENT && i == 0 ? k
                                                        : node_operands(graph, node)[i].variable] =
                true;
    }
    for (int k = 0; k < graph->nodes.count; k++)
        if (is_factor[k])
            ARRAY_PUSH(*factors, k);
    free(is_factor);
}

GoalBoxes *goal_boxes_create(OracleContext *context)
{
    GoalBoxes *boxes = NEW(GoalBoxes);
    const Problem *problem = boxes->problem = context->problem;
    boxes->context = context;
    boxes->n = problem->variable_count;
    boxes->p = problem->outcome_count;
    extend_program(boxes);
    global_init(&boxes->search, &boxes->program, context);
    boxes->query = (Query){.count = 1, .weights = {1}, .limits = {INFINITY}, .scale = {1}};
    front_pose(&boxes->search.front, &boxes->query);
    list_factors(&boxes->search.graph, &boxes->factors);
    return boxes;
}

void goal_boxes_free(GoalBoxes *boxes)
{
    if (!boxes)
        return;
    Program *program = &boxes->program;
    global_free(&boxes->search);
    for (int i = program->rows.count - boxes->p; i < program->rows.count; i++)
        function_free(&program->rows.items[i].function);
    function_free(program->outcomes.items);
    ARRAY_FREE(program->rows);
    ARRAY_FREE(program->outcomes);
    free(program->lower);
    free(program->upper);
    ARRAY_FREE(boxes->factors);
    free(boxes);
}

static const double *best_decision(const GoalBoxes *boxes)
{
    return isfinite(boxes->search.front.best_value) ? boxes->search.front.best_x : NULL;
}

// Offers the decision in the present ranges that is nearest to `near`, or their centre.
static void try_point(GoalBoxes *boxes, const double *near)
{
    GlobalSearch *search = &boxes->search;
    for (int j = 0; j < boxes->n; j++) {
        Interval side = search->part.of[j];
        double x = near ? clamp(near[j], side.low, side.high) : interval_centre(side);
        search->x[j] = search->is_integer[j] ? round(x) : x;
    }
    problem_outcomes(boxes->problem, search->x, search->x + boxes->n);
    front_offer(&search->front, search->x);
}

// Keeps to the points that are as good as the best.
static bool tighten(GoalBoxes *boxes, Ranges *ranges)
{
    const GlobalSearch *search = &boxes->search;
    Interval better = {-INFINITY, search->front.best_value};
    return ranges_limit(ranges, search->graph.outcomes[0], better) && ranges_tighten(ranges);
}

static void choose_cut(GoalBoxes *boxes, bool is_relaxed, GoalBox *box)
{
    GlobalSearch *search = &boxes->search;
    Split split = {.node = -1};
    if (!(is_relaxed &&
          split_by_relaxation(&search->brancher, &search->part, planes_point(&search->planes),
                              search->planes.pressure, &split)) &&
        !split_widest(&search->brancher, &search->part, &split))
        split.node = -1;
    bool is_outcome = split.node >= boxes->n && split.node < boxes->n + boxes->p;
    box->cut = split.node < 0 ? -1 : is_outcome ? split.node - boxes->n : boxes->p;
    box->node = split.node;
    box->below = split.below;
    box->above = split.above;
}

// Raises the bound, over the ranges in the search's `part`.
static PlanesResult relax(GoalBoxes *boxes, double gap, bool is_again, double *bound)
{
    GlobalSearch *search = &boxes->search;
    if (!tighten(boxes, &search->part))
        return PLANES_EMPTY;
    Interval loss = search->part.of[search->graph.outcomes[0]];
    double floor[] = {fmax(loss.low, *bound), 0, -INFINITY};
    double best = search->front.best_value;
    double size = isfinite(best - floor[0]) ? best - floor[0] : 0;
    boxes->query.scale[0] = size > 0 ? size : 1;
    PlanesResult result = is_again ? planes_bound_again(&search->planes, &search->part,
                                                        &boxes->query, best - gap, floor)
                                   : planes_bound(&search->planes, &search->part, &boxes->query,
                                                  best - gap, best_decision(boxes), floor);
    // The centre too, since a relaxation's point keeps to corners, where a pole may be.
    if (result != PLANES_EMPTY)
        try_point(boxes, NULL);
    if (result == PLANES_SOLVED)
        try_point(boxes, planes_point(&search->planes));
    *bound = query_bound(&boxes->query, floor);
    return result;
}

// The ranges in the search's `part`, just relaxed.
static GoalBox keep_box(GoalBoxes *boxes, PlanesResult relaxed, double bound)
{
    const GlobalSearch *search = &boxes->search;
    if (relaxed == PLANES_EMPTY)
        return NO_BOX;
    int nodes = search->graph.nodes.count;
    GoalBox box = {.bound = bound, .ranges = NEW_ARRAY(Interval, boxes->p + nodes)};
    memcpy(box.ranges, search->part.of + boxes->n, (size_t)boxes->p * sizeof(Interval));
    memcpy(box.ranges + boxes->p, search->part.of, (size_t)nodes * sizeof(Interval));
    choose_cut(boxes, relaxed == PLANES_SOLVED, &box);
    return box;
}

// Intervals alone would leave a sum of many variables far too wide.
static bool narrow_outcomes(GoalBoxes *boxes)
{
    GlobalSearch *search = &boxes->search;
    bool holds = tighten(boxes, &search->whole);
    for (int k = 0; holds && k < 2 * boxes->p && !interrupted(search->interrupt, NULL); k++) {
        double sign = k % 2 ? -1 : 1;
        double least = planes_least(&search->planes, &search->whole, boxes->n + k / 2, sign);
        if (isfinite(least))
            holds = ranges_limit(&search->whole, boxes->n + k / 2,
                                 interval_scale((Interval){least, INFINITY}, sign));
    }
    return holds && tighten(boxes, &search->whole);
}

// Intervals may rule out a tail on its own though not the whole line, as for x*y >= 25 with x + y
// = 10.
static bool cut_tail(GoalBoxes *boxes, int node, double sign)
{
    GlobalSearch *search = &boxes->search;
    double from = 1;
    while (isinf(interval_scale(search->whole.of[node], sign).high) && from < GLOBAL_FARTHEST &&
           !interrupted(search->interrupt, NULL)) {
        global_load_part(search, search->whole.of);
        if (!ranges_limit(&search->part, node, interval_scale((Interval){from, INFINITY}, sign)) ||
            !tighten(boxes, &search->part))
            return ranges_limit(&search->whole, node,
                                interval_scale((Interval){-INFINITY, from}, sign)) &&
                   tighten(boxes, &search->whole);
        from *= TAIL_GROWTH;
    }
    return true;
}

// The first outcome that lacks a bound, or -1.
static int open_outcome(const GoalBoxes *boxes)
{
    const Interval *outcomes = boxes->search.whole.of + boxes->n;
    for (int i = 0; i < boxes->p; i++)
        if (isinf(outcomes[i].high - outcomes[i].low))
            return i;
    return -1;
}

// A first point bounds what the rows leave open.
static bool narrow_by_point(GoalBoxes *boxes)
{
    GlobalSearch *search = &boxes->search;
    int end = boxes->n + boxes->p;
    local_descend(&search->local, search->x);
    bool holds = tighten(boxes, &search->whole) &&
                 monomials_narrow(&search->whole, boxes->n, end, search->interrupt) &&
                 tighten(boxes, &search->whole);
    for (int k = 2 * boxes->n; holds && k < 2 * end; k++)
        holds = cut_tail(boxes, k / 2, k % 2 ? -1 : 1);
    return holds;
}

static GoalBox bound_whole(GoalBoxes *boxes)
{
    GlobalSearch *search = &boxes->search;
    if (!ranges_tighten(&search->whole))
        return NO_BOX;
    global_load_part(search, search->whole.of);
    try_point(boxes, NULL);
    if ((open_outcome(boxes) >= 0 && !narrow_by_point(boxes)) || !narrow_outcomes(boxes))
        return NO_BOX;
    global_load_part(search, search->whole.of);
    double bound = -INFINITY;
    PlanesResult relaxed = relax(boxes, 0, false, &bound);
    return keep_box(boxes, relaxed, bound);
}

// Blames a variable of the outcome, if one lacks a bound.
static bool fail_open_outcome(const GoalBoxes *boxes, int i, Error *error)
{
    const Problem *problem = boxes->problem;
    const Interval *ranges = boxes->search.whole.of;
    Ints variables = {0};
    function_list_variables(&problem->exact.outcomes.items[i], &variables);
    int open = -1;
    for (int k = variables.count - 1; k >= 0; k--)
        if (isinf(ranges[variables.items[k]].high - ranges[variables.items[k]].low))
            open = variables.items[k];
    ARRAY_FREE(variables);
    if (open >= 0)
        return global_fail_unbounded(problem, open, isinf(ranges[open].high), error);
    return FAIL(error, STATUS_INVALID,
                "no bound on %s = %s can be proved, as at a pole; keep its denominators and "
                "logarithms away from 0",
                problem->outcomes[i].name, problem->outcomes[i].text);
}

// An envelope's error is the product of two ranges, and a cut narrows only one. So all are narrowed
// to what could beat the best point (Ryoo and Sahinidis, 1996), and the half is relaxed again.
static GoalBox bound_half(GoalBoxes *boxes, const GoalBox *box, Interval side)
{
    GlobalSearch *search = &boxes->search;
    double gap = boxes->context->gap;
    global_load_part(search, box->ranges + boxes->p);
    if (!ranges_limit(&search->part, box->node, side))
        return NO_BOX;
    double bound = box->bound;
    PlanesResult relaxed = relax(boxes, gap, false, &bound);
    if (relaxed == PLANES_SOLVED && bound < search->front.best_value - gap)
        relaxed = planes_narrow(&search->planes, &search->part, &boxes->factors)
                      ? relax(boxes, gap, true, &bound)
                      : PLANES_EMPTY;
    return keep_box(boxes, relaxed, bound);
}

static bool hand_over(GoalBoxes *boxes, GoalBox *found, int count, Solution *best, Error *error)
{
    if (interrupted(boxes->search.interrupt, error)) {
        for (int k = 0; k < count; k++) {
            free(found[k].ranges);
            found[k] = NO_BOX;
        }
        return false;
    }
    *best = (Solution){.x = best_decision(boxes)};
    if (best->x)
        problem_outcomes(boxes->problem, best->x, best->y);
    boxes->count += count;
    boxes->context->count += count;
    return true;
}

bool goal_boxes_first(GoalBoxes *boxes, GoalBox *box, Solution *best, Error *error)
{
    *box = bound_whole(boxes);
    if (!hand_over(boxes, box, 1, best, error))
        return false;
    if (!box->ranges || open_outcome(boxes) < 0)
        return true;
    free(box->ranges);
    *box = NO_BOX;
    return fail_open_outcome(boxes, open_outcome(boxes), error);
}

bool goal_boxes_halve(GoalBoxes *boxes, const GoalBox *box, GoalBox halves[2], Solution *best,
                      Error *error)
{
    GlobalSearch *search = &boxes->search;
    halves[0] = bound_half(boxes, box, (Interval){-INFINITY, box->below});
    halves[1] = bound_half(boxes, box, (Interval){box->above, INFINITY});
    // A local search costs as much as many relaxations, so it comes ever more rarely.
    int splits = (boxes->count + 1) / 2;
    if (splits >= FIRST_DESCENT && (splits & (splits - 1)) == 0)
        local_descend(&search->local,
                      splits % 3 == 1 || !best_decision(boxes) ? search->x : best_decision(boxes));
    return hand_over(boxes, halves, 2, best, error);
}

void goal_boxes_report(const GoalBoxes *boxes, Text *out)
{
    const Milp *last = &boxes->search.planes.milp;
    text_printf(out,
                "%s %s over %s,\nwith planes in place of its products, ratios and curves\n"
                "solved by the simplex method, last with %d rows and %d columns",
                boxes->problem->goal_sense == SENSE_MINIMIZE ? "minimise" : "maximise",
                boxes->problem->goal_text, boxes->count > 1 ? "each half" : "all outcomes",
                last->lines.count - last->columns, last->columns);
}
