#include "oracle/global/search.h"

#include "base/memory.h"
#include "numeric/heap.h"
#include "numeric/tolerances.h"

#include <string.h>

enum { FIRST_DRAWS = 30, MUTATIONS = 24, MOST_TIGHTENINGS = 3, RARELY = 32, BRANCH_WORK = 4 };
static const double SLICING_WORK = 5e5;
// The share of the work that goes to finding points.
static const double POINT_SHARE = 0.25;
// Relaxations cost ten times as much as intervals. They are used while they close this much of the
// gap that intervals leave, on a running mean of this weight, and otherwise RARELY.
static const double LEAST_MERIT = 0.45, MERIT_WEIGHT = 0.05;

typedef struct {
    GlobalSearch *search;
    const Query *query;
    Effort effort;
    Heap open;
    Finding settled; // The least bound among the parts that need no more work
    Finding stuck;
    int next;     // A leaf to take out of turn, or -1
    int polished; // The front's gains at the last descent from its best point
} Asking;

void global_init(GlobalSearch *search, const Program *program, const OracleContext *context)
{
    Interrupt interrupt = context->interrupt;
    bool *is_integer = NEW_ARRAY(bool, program->variable_count);
    for (int j = 0; j < context->problem->variable_count; j++)
        is_integer[j] = problem_is_integer(context->problem, j);
    *search = (GlobalSearch){.interrupt = interrupt,
                             .is_integer = is_integer,
                             .x = NEW_ARRAY(double, program->variable_count),
                             .planes_merit = 1};
    graph_build(&search->graph, program, is_integer);
    ranges_init(&search->whole, &search->graph);
    ranges_init(&search->part, &search->graph);
    tree_init(&search->tree, &search->whole);
    front_init(&search->front, program, is_integer, &search->graph);
    monotony_init(&search->monotony, &search->graph);
    planes_init(&search->planes, &search->graph, interrupt);
    brancher_init(&search->brancher, &search->whole);
    search->local = (Local){&search->front, search->whole.of, interrupt, {1}, 0};
}

void global_free(GlobalSearch *search)
{
    brancher_free(&search->brancher);
    planes_free(&search->planes);
    monotony_free(&search->monotony);
    front_free(&search->front);
    tree_free(&search->tree);
    ranges_free(&search->part);
    ranges_free(&search->whole);
    graph_free(&search->graph);
    free(search->is_integer);
    free(search->x);
}

// Rows may bound a variable together, where none does alone.
static bool bound_free_variables(GlobalSearch *search)
{
    Ranges *whole = &search->whole;
    bool holds = true;
    for (int k = 0; holds && k < 2 * search->graph.variable_count; k++) {
        int j = k / 2;
        double sign = k % 2 ? -1 : 1;
        if (!search->graph.nodes.items[j].is_bent ||
            isfinite(interval_scale(whole->of[j], sign).low))
            continue;
        double least = planes_least(&search->planes, whole, j, sign);
        if (interrupted(search->interrupt, NULL))
            break;
        if (isfinite(least))
            holds = ranges_limit(whole, j, interval_scale((Interval){least, INFINITY}, sign)) &&
                    ranges_tighten(whole);
    }
    return holds;
}

// Jumps come first, since a range that spans one may hold a pole that neither side has.
static bool slice_whole(GlobalSearch *search)
{
    const Graph *graph = &search->graph;
    Ranges *whole = &search->whole;
    bool holds = true;
    for (int k = 0; holds && k < 2 * graph->nodes.count && search->part.work < SLICING_WORK; k++) {
        int index = k % graph->nodes.count;
        const Node *node = &graph->nodes.items[index];
        double width = whole->of[index].high - whole->of[index].low;
        bool is_due = k == index ? node_is(node, ATOM_FLOOR) : node->is_bent && node->uses > 1;
        if (interrupted(search->interrupt, NULL))
            break;
        if (is_due && whole->is_needed[index] && width > 0 && isfinite(width))
            holds = ranges_slice(whole, index, &search->part);
    }
    return holds;
}

// False if it is interrupted.
static bool start(GlobalSearch *search)
{
    Ranges *whole = &search->whole;
    bool holds = ranges_tighten(whole) && bound_free_variables(search) && slice_whole(search);
    if (holds && interrupted(search->interrupt, NULL))
        return false;
    search->is_started = true;
    if (!holds) {
        tree_drop(&search->tree, 0);
        return true;
    }
    tree_store(&search->tree, 0, whole);
    for (int draw = 0; draw < FIRST_DRAWS; draw++) {
        local_draw(&search->local, whole->of, search->x);
        for (int j = 0; draw == 0 && j < search->graph.variable_count; j++)
            search->x[j] = interval_centre(whole->of[j]);
        front_offer(&search->front, search->x);
    }
    return true;
}

void global_load_part(GlobalSearch *search, const Interval *ranges)
{
    memcpy(search->part.of, ranges, (size_t)search->graph.nodes.count * sizeof(Interval));
}

// Keeps to the points that no known one matches.
static bool limit_by_front(GlobalSearch *search, const double *slack)
{
    const Graph *graph = &search->graph;
    double least[MAX_OUTCOMES];
    double ceilings[MAX_OUTCOMES];
    for (int i = 0; i < graph->outcome_count; i++)
        least[i] = search->part.of[graph->outcomes[i]].low + (slack ? slack[i] : 0);
    bool holds = front_ceilings(&search->front, least, ceilings);
    bool is_narrower = false;
    for (int i = 0; holds && i < graph->outcome_count; i++) {
        is_narrower |= ceilings[i] < search->part.of[graph->outcomes[i]].high;
        holds = ranges_limit(&search->part, graph->outcomes[i], (Interval){-INFINITY, ceilings[i]});
    }
    return holds && (!is_narrower || ranges_tighten(&search->part));
}

bool global_excludes(GlobalSearch *search, int variable, Interval range, const double *slack)
{
    global_load_part(search, search->whole.of);
    return !(ranges_limit(&search->part, variable, range) && ranges_tighten(&search->part) &&
             limit_by_front(search, slack));
}

void global_look_at(GlobalSearch *search, int leaf)
{
    global_load_part(search, search->whole.of);
    tree_load(&search->tree, leaf, &search->part);
}

// False if nothing that matters is left of the leaf.
static bool tighten(GlobalSearch *search, int leaf)
{
    global_load_part(search, search->whole.of);
    if (!tree_load(&search->tree, leaf, &search->part))
        return false;
    MonotonyResult result = MONOTONY_FIXED;
    for (int round = 0; result == MONOTONY_FIXED; round++) {
        if (!ranges_tighten(&search->part) || !limit_by_front(search, NULL))
            return false;
        if (round == MOST_TIGHTENINGS)
            break;
        result = monotony_test(&search->monotony, &search->part);
    }
    if (result == MONOTONY_NO_EFFICIENT_POINT)
        return false;
    tree_store(&search->tree, leaf, &search->part);
    return true;
}

// A part whose bound reaches this needs no more work.
static double target_of(const Asking *asking)
{
    double best = asking->search->front.best_value;
    return isinf(best) ? INFINITY : best - asking->effort.gap;
}

static double bound_of(const Asking *asking, int branch)
{
    return query_bound(asking->query, tree_floor(&asking->search->tree, branch));
}

static void note_bound(Finding *finding, double bound, int branch)
{
    if (bound < finding->bound)
        *finding = (Finding){finding->end, bound, branch};
}

static bool settles(Asking *asking, int branch, double bound)
{
    if (bound < target_of(asking))
        return false;
    note_bound(&asking->settled, bound, branch);
    return true;
}

static void enqueue(Asking *asking, int branch, double inherited)
{
    if (tree_is_dropped(&asking->search->tree, branch))
        return;
    asking->search->proof_work += BRANCH_WORK;
    double bound = fmax(inherited, bound_of(asking, branch));
    if (!settles(asking, branch, bound))
        heap_push(&asking->open, bound, branch);
}

static double work_so_far(const GlobalSearch *search)
{
    return search->proof_work + search->part.work + search->planes.work + search->front.work +
           search->local.work;
}

static void polish(Asking *asking)
{
    GlobalSearch *search = asking->search;
    if (search->front.known.count > 0)
        local_descend(&search->local, search->front.best_x);
    asking->polished = search->front.gains;
}

// Within their share of the work: from a new best point, from the present part, or at random.
static void look_for_points(Asking *asking)
{
    GlobalSearch *search = asking->search;
    double before = work_so_far(search);
    if (search->point_work > POINT_SHARE * before)
        return;
    if (asking->polished != search->front.gains) {
        polish(asking);
    } else if (random_int(&search->local.random, 0, 1) || search->front.known.count == 0) {
        local_descend(&search->local, search->x);
    } else {
        local_mutate(&search->local, MUTATIONS + 4 * search->graph.variable_count);
    }
    search->point_work += work_so_far(search) - before;
}

// Leaves in search->x the point of the part that is nearest to `near`, or its centre.
static void try_point(GlobalSearch *search, const double *near)
{
    for (int j = 0; j < search->graph.variable_count; j++) {
        Interval side = search->part.of[j];
        search->x[j] = near ? clamp(near[j], side.low, side.high) : interval_centre(side);
    }
    front_offer(&search->front, search->x);
}

static PlanesResult relax(Asking *asking, int leaf)
{
    GlobalSearch *search = asking->search;
    if (search->planes_merit < LEAST_MERIT && search->visits % RARELY != 0)
        return PLANES_UNSOLVED;
    const Front *front = &search->front;
    double target = target_of(asking);
    double plain[2 * MAX_OUTCOMES + 1];
    vector_copy(plain, tree_floor(&search->tree, leaf), asking->query->count);
    plain[2 * asking->query->count] = -INFINITY;
    double bound = query_bound(asking->query, plain);
    PlanesResult result =
        planes_bound(&search->planes, &search->part, asking->query, target,
                     front->known.count ? front->best_x : NULL, tree_floor(&search->tree, leaf));
    double gain = result == PLANES_EMPTY ? INFINITY : bound_of(asking, leaf) - bound;
    if (isfinite(target) && isfinite(bound))
        search->planes_merit +=
            MERIT_WEIGHT * (clamp(gain / (target - bound), 0, 1) - search->planes_merit);
    return result;
}

static bool choose_split(Asking *asking, bool is_relaxed, Split *split)
{
    GlobalSearch *search = asking->search;
    const Front *front = &search->front;
    search->proof_work += 3 * graph_size(&search->graph);
    if (is_relaxed &&
        split_by_relaxation(&search->brancher, &search->part, planes_point(&search->planes),
                            search->planes.pressure, split))
        return true;
    if (!is_relaxed)
        try_point(search, front->known.count ? front->best_x : NULL);
    return split_by_blame(&search->brancher, &search->part, search->monotony.slopes, asking->query,
                          target_of(asking), search->x, split) ||
           split_widest(&search->brancher, &search->part, split);
}

static void branch(Asking *asking, int leaf, double bound, bool is_relaxed)
{
    GlobalSearch *search = asking->search;
    Split split;
    if (!choose_split(asking, is_relaxed, &split)) {
        local_descend(&search->local, search->x);
        note_bound(&asking->stuck, bound, leaf);
        return;
    }
    look_for_points(asking);
    if (settles(asking, leaf, bound))
        return;
    int first = tree_split(&search->tree, leaf, split);
    // Whole values are reached only deep down, so the search follows the relaxation there.
    bool dives =
        is_relaxed && split.node < search->graph.variable_count && split.below < split.above;
    int ahead = dives ? planes_point(&search->planes)[split.node] > split.below + 0.5 : -1;
    for (int side = 0; side < 2; side++)
        if (side == ahead)
            asking->next = first + side;
        else
            enqueue(asking, first + side, bound);
}

static void visit(Asking *asking, int leaf, double bound)
{
    GlobalSearch *search = asking->search;
    search->visits++;
    if (!tighten(search, leaf)) {
        tree_drop(&search->tree, leaf);
        return;
    }
    bound = fmax(bound, bound_of(asking, leaf));
    if (settles(asking, leaf, bound))
        return;
    PlanesResult relaxed = relax(asking, leaf);
    if (relaxed == PLANES_EMPTY) {
        tree_drop(&search->tree, leaf);
        return;
    }
    try_point(search, relaxed == PLANES_SOLVED ? planes_point(&search->planes) : NULL);
    bound = fmax(bound, bound_of(asking, leaf));
    if (!settles(asking, leaf, bound))
        branch(asking, leaf, bound, relaxed == PLANES_SOLVED);
}

// Goes down the tree to the leaf with the least bound. False if none needs work.
static bool find_leaf(Asking *asking)
{
    while (asking->open.count > 0 && asking->open.items[0].key < target_of(asking)) {
        int child = asking->search->tree.branches.items[asking->open.items[0].id].child;
        if (child == 0)
            return true;
        double bound = heap_pop(&asking->open).key;
        enqueue(asking, child, bound);
        enqueue(asking, child + 1, bound);
    }
    return false;
}

static GlobalEnd work_on(Asking *asking)
{
    GlobalSearch *search = asking->search;
    double begun = work_so_far(search);
    if (!find_leaf(asking))
        return GLOBAL_CLOSED;
    // However large the tree has grown, most of the work is new.
    double allowed = fmax(asking->effort.work, 2 * (work_so_far(search) - begun));
    polish(asking);
    begun = work_so_far(search);
    while (find_leaf(asking)) {
        if (interrupted(search->interrupt, NULL))
            return GLOBAL_INTERRUPTED;
        if (tree_is_full(&search->tree))
            return GLOBAL_FULL;
        if (work_so_far(search) - begun > allowed)
            return GLOBAL_TIRED;
        HeapEntry entry = heap_pop(&asking->open);
        for (asking->next = entry.id; asking->next >= 0;) {
            int leaf = asking->next;
            asking->next = -1;
            if (leaf != entry.id && interrupted(search->interrupt, NULL))
                enqueue(asking, leaf, entry.key);
            else
                visit(asking, leaf, entry.key);
        }
    }
    return asking->stuck.bound < target_of(asking) ? GLOBAL_STUCK : GLOBAL_CLOSED;
}

Finding global_ask(GlobalSearch *search, const Query *query, Effort effort)
{
    front_pose(&search->front, query);
    if (!search->is_started && !start(search))
        return (Finding){GLOBAL_INTERRUPTED, -INFINITY, -1};
    Finding none = {GLOBAL_CLOSED, INFINITY, -1};
    Asking asking = {search, query, effort, {0}, none, none, -1, 0};
    enqueue(&asking, 0, -INFINITY);
    Finding finding = {work_on(&asking), search->front.best_value, -1};
    if (finding.end != GLOBAL_INTERRUPTED && asking.polished != search->front.gains &&
        asking.polished)
        polish(&asking);
    finding.bound = search->front.best_value;
    note_bound(&finding, asking.settled.bound, asking.settled.leaf);
    note_bound(&finding, asking.stuck.bound, asking.stuck.leaf);
    if (asking.open.count > 0)
        note_bound(&finding, asking.open.items[0].key, asking.open.items[0].id);
    ARRAY_FREE(asking.open);
    return finding;
}
