// The steps of lb and rlb that make, select, split and prune cells of weights.
#include "base/memory.h"
#include "methods/weights/search.h"
#include "numeric/tolerances.h"

const WeightCell *weight_selected(const WeightSearch *search)
{
    return &search->cells.items[search->pool->selected];
}

const WeightCell *weight_fresh(const WeightSearch *search, int index)
{
    return &search->cells.items[search->cells.count - search->fresh_count + index];
}

static double allowance(const WeightSearch *search)
{
    return stopping_allowance_at(search->context, search->bounding->rule, search->to_beat);
}

double weight_cutoff(const WeightSearch *search)
{
    return search->to_beat - allowance(search);
}

bool weight_is_cut_off(const WeightSearch *search, double bound)
{
    return search->to_beat - bound <= allowance(search);
}

double weight_least_bound(WeightSearch *search)
{
    return fmin(search->aside_bound, search->sign * pool_bound(search->pool));
}

// The rim has to keep up with the cells, but need not pass the point at which they are pruned.
static bool raise_rim(WeightSearch *search, Error *error)
{
    enum { BOUNDS_FOR_A_WEIGHT = 100, BOUNDS_FOR_A_CELL = 4 };
    int most = BOUNDS_FOR_A_WEIGHT * search->size + BOUNDS_FOR_A_CELL * search->cells.count;
    return !search->rim || !trace_now(search->trace)->certified ||
           rim_raise(search->rim, weight_least_bound(search), weight_cutoff(search), most, error);
}

// If only the rim keeps the gap open, the run goes on without it, and without proof.
static double bound_with_rim(WeightSearch *search, double bound)
{
    if (!search->rim || !trace_now(search->trace)->certified)
        return bound;
    if (!weight_is_cut_off(search, bound) || weight_is_cut_off(search, rim_bound(search->rim)))
        return fmin(bound, rim_bound(search->rim));
    trace_doubt(search->trace,
                "the bounds hold only for the efficient decisions whose weights are all at least "
                "delta = %g; a smaller delta may find a better one",
                search->delta);
    return bound;
}

static void publish_bound(WeightSearch *search)
{
    double bound = search->sign *
                   bound_with_rim(search, fmax(search->round_bound, weight_least_bound(search)));
    if (search->bounding->is_proof || trace_now(search->trace)->certified)
        trace_bound(search->trace, bound);
    else
        trace_claim(search->trace, bound);
}

static void open_cell(WeightSearch *search, int index)
{
    const WeightCell *cell = &search->cells.items[index];
    pool_add(search->pool, index, cell->corners, search->size, search->sign * cell->bound);
}

// Bounds copies of the cells, and opens those.
static bool add_bounded(WeightSearch *search, const WeightCell *cells, int count, Error *error)
{
    WeightCell copies[2];
    Text numbers = {0};
    bool bounded = true;
    for (int i = 0; i < count; i++) {
        copies[i] = cells[i];
        copies[i].x = vector_clone(cells[i].x, search->n);
        copies[i].edge = simplex_longest_edge(cells[i].corners, search->size);
        bounded = bounded && search->bounding->bound(search, &copies[i], &numbers, error);
    }
    for (int i = 0; i < count; i++) {
        if (bounded) {
            ARRAY_PUSH(search->cells, copies[i]);
            open_cell(search, search->cells.count - 1);
        } else {
            free(copies[i].x);
        }
    }
    if (bounded) {
        search->fresh_count = count;
        search->bounding->explain(search);
        trace_why(search->trace, "%s", text_view(&numbers));
    } else if (error->status != STATUS_INTERRUPTED) {
        error_set(error, STATUS_NUMERICAL, "a cell's bound could not be computed: %s",
                  error->message);
    }
    text_free(&numbers);
    return bounded;
}

bool weight_bound_all(WeightSearch *search, Error *error)
{
    WeightCell whole = {.bound = -INFINITY, .proved = -INFINITY, .x = search->round_best.x};
    simplex_of_weights(search->size, search->delta, whole.corners);
    if (!add_bounded(search, &whole, 1, error))
        return false;
    trace_say(
        search->trace, "The first cell holds all the weights. %s no %s decision has a goal %s %s.",
        search->bounding->by, weight_search_domain(search), by_sense(search, "below", "above"),
        goal_bound_text(search, weight_fresh(search, 0)->bound).text);
    publish_bound(search);
    return true;
}

void weight_select(WeightSearch *search)
{
    Trace *trace = search->trace;
    Pool *pool = search->pool;
    const WeightCell *cell = &search->cells.items[pool_select(pool)];
    NumberText bound = goal_bound_text(search, cell->bound);
    const char *best = by_sense(search, "least", "greatest");
    trace_say(trace, "Select the cell %s", cell_text(search, cell).text);
    if (pool->chooser != BY_RANK)
        trace_say(trace, ", chosen by %s. Its bound is %s.",
                  pool->chooser == BY_HAND ? "hand" : "your rule", bound.text);
    else if (pool->open_count == 1)
        trace_say(trace, ", the only live one. Its bound is %s.", bound.text);
    else
        trace_say(trace, ": its bound, %s, is the %s of the %d live cells.", bound.text, best,
                  pool->open_count);
    trace_why(trace,
              "The %s bound of any cell bounds the optimum, and only work on that cell can improve "
              "it. Any other choice is valid too.\nbest bound = %s, this cell's = %s, at the "
              "relaxed x = %s",
              best, goal_bound_text(search, search->sign * pool_bound(pool)).text, bound.text,
              decision_text(search, cell->x).text);
}

void weight_select_and_show(WeightSearch *search)
{
    weight_select(search);
    weight_search_draw_relaxed(search, weight_selected(search)->x);
}

bool weight_bisect(WeightSearch *search, Error *error)
{
    const WeightCell *cell = weight_selected(search);
    bool is_proof = search->bounding->is_proof;
    int size = search->size;
    double length = simplex_edge_length(cell->corners, size, cell->edge);
    if (length < SHORTEST_WEIGHT_EDGE)
        return FAIL(
            error, STATUS_NUMERICAL,
            "the cell %s is too small to bisect, and its bound has not met the best goal; %s",
            cell_text(search, cell).text,
            is_proof ? "use a larger eps" : "the default variant may close the gap");
    search->halves[0] = search->halves[1] = *cell;
    simplex_bisect(cell->corners, size, cell->edge, search->halves[0].corners,
                   search->halves[1].corners, search->midpoint);
    pool_remove(search->pool, search->pool->selected, FATE_REPLACED);
    for (int i = 0; i < 2; i++)
        search->half_shapes[i] = trace_shape(search->trace, ROLE_SIMPLEX, search->halves[i].corners,
                                             size, search->sign * cell->bound);
    trace_say(search->trace, "Bisect it at w = %s. Both halves start with its bound, %s.",
              weight_text(search, cell, search->midpoint).text,
              goal_bound_text(search, cell->bound).text);
    trace_why(search->trace, "Cut %s at its midpoint.\nw = (%s + %s)/2; the edge is %.3g long",
              is_proof && size > 2 ? "the edge along which the relaxed decisions disagree most"
                                   : "the longest edge",
              weight_text(search, cell, cell->corners + cell->edge.from * size).text,
              weight_text(search, cell, cell->corners + cell->edge.to * size).text, length);
    return true;
}

bool weight_bound_halves(WeightSearch *search, Error *error)
{
    if (!add_bounded(search, search->halves, 2, error))
        return false;
    WeightCell *parent = &search->cells.items[search->pool->selected];
    free(parent->x);
    parent->x = NULL;
    for (int i = 0; i < 2; i++) {
        const WeightCell *half = weight_fresh(search, i);
        trace_retire(search->trace, search->half_shapes[i], FATE_REPLACED);
        trace_say(search->trace,
                  i == 0 ? "The half %s has the bound %s, " : "and the half %s has %s.",
                  cell_text(search, half).text, goal_bound_text(search, half->bound).text);
    }
    return true;
}

// While the cutoff stands, only new cells need a look.
static int set_aside_poor_cells(WeightSearch *search)
{
    double cutoff = weight_cutoff(search);
    if (cutoff != search->cutoff)
        search->checked = 0;
    search->cutoff = cutoff;
    int before = search->pool->open_count;
    for (; search->checked < search->cells.count; search->checked++) {
        double bound = search->cells.items[search->checked].bound;
        if (pool_is_open(search->pool, search->checked) && weight_is_cut_off(search, bound)) {
            pool_set_aside(search->pool, search->checked, FATE_PRUNED);
            search->aside_bound = fmin(search->aside_bound, bound);
        }
    }
    return before - search->pool->open_count;
}

bool weight_prune(WeightSearch *search, Error *error)
{
    if (!raise_rim(search, error))
        return false;
    int pruned = set_aside_poor_cells(search);
    int left = search->pool->open_count;
    NumberText best = goal_text(search, search->to_beat);
    if (pruned == 0)
        trace_say(search->trace, "No cell can be pruned");
    else
        trace_say(search->trace, "Prune %d cell%s that cannot beat %s by more than %s", pruned,
                  pruned == 1 ? "" : "s", best.text, number_text(allowance(search), 3).text);
    trace_say(search->trace, ". %d %s live, and the %s bound of any cell is %s.", left,
              left == 1 ? "stays" : "stay", by_sense(search, "least", "greatest"),
              goal_bound_text(search, weight_least_bound(search)).text);
    trace_why(search->trace,
              "A cell is live only while its bound beats the best goal by more than the gap that "
              "eps allows.\nbest = %s, allowed gap = %s, so a bound must be %s %s",
              best.text, number_text(allowance(search), 6).text, by_sense(search, "below", "above"),
              goal_text(search, search->cutoff).text);
    publish_bound(search);
    trace_select(search->trace, NO_SHAPE);
    return true;
}

bool weight_prune_and_test(WeightSearch *search, Error *error)
{
    if (!weight_prune(search, error))
        return false;
    weight_search_draw_relaxed(search, NULL);
    method_go_to(search->context, PHASE_TEST);
    return true;
}

// After eps is tightened.
static void reopen(WeightSearch *search)
{
    int before = search->pool->open_count;
    search->aside_bound = INFINITY;
    for (int i = 0; i < search->cells.count; i++) {
        if (search->pool->cells.items[i].state != CELL_SET_ASIDE)
            continue;
        if (weight_is_cut_off(search, search->cells.items[i].bound))
            search->aside_bound = fmin(search->aside_bound, search->cells.items[i].bound);
        else
            open_cell(search, i);
    }
    int count = search->pool->open_count - before;
    trace_say(search->trace, " %d pruned %s back.", count,
              count == 1 ? "cell comes" : "cells come");
}

// The rim may have work to do if eps has been tightened.
bool weight_test(WeightSearch *search, Error *error)
{
    if (!raise_rim(search, error))
        return false;
    publish_bound(search);
    bool can_reopen = isfinite(search->to_beat) && !weight_is_cut_off(search, search->aside_bound);
    const Step *now = trace_now(search->trace);
    if (search->pool->open_count == 0 && !can_reopen &&
        !(now->upper - now->lower <= allowance(search)))
        return FAIL(error, STATUS_NUMERICAL, "no cell is left, and rounding keeps the gap open");
    bool done = stopping_step(search->context, search->bounding->rule);
    if (!done && can_reopen)
        reopen(search);
    if (search->pool->open_count == 0)
        method_go_to(search->context, PHASE_TEST);
    return true;
}
