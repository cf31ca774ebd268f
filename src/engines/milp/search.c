#include "engines/milp/search.h"

#include "base/memory.h"
#include "engines/milp/node.h"
#include "numeric/tolerances.h"

enum {
    // Rounds of cuts at one node. Only where the integer columns are whole must they converge.
    ROUNDS_AT_ROOT = 30,
    ROUNDS_AT_FRACTION = 2,
    ROUNDS_AT_WHOLE = 400,
    // Only integer columns without bounds can take a search this deep.
    MOST_DEPTH = 20000,
};

// The mean rise of the bound for each unit that a column was pushed, one way.
typedef struct {
    double total, count;
} Pseudocost;

typedef struct {
    int column;
    double below;    // The children are column <= below and column >= below + 1
    double fraction; // How far the relaxation's value is above that
    bool up;         // The child to take first
} Branch;

// How a node came from its parent. The root's column is -1.
typedef struct {
    Branch branch;
    double bound;
    int depth;
} Descent;

struct MilpSearch {
    Milp *milp;
    MilpNode node;
    Ints integers;
    Pseudocost (*pseudocosts)[2]; // Down and up, of each column
    Pseudocost overall;
    double *rounded;

    const MilpRequest *request;
    MilpResult result;
    Status stop; // STATUS_OK while the search goes on
};

MilpSearch *milp_search_create(Milp *milp, Interrupt interrupt)
{
    MilpSearch *search = NEW(MilpSearch);
    search->milp = milp;
    node_init(&search->node, milp, interrupt);
    for (int j = 0; j < milp->columns; j++)
        if (milp->lines.items[j].is_integer)
            ARRAY_PUSH(search->integers, j);
    search->pseudocosts = allocate((size_t)milp->columns, sizeof *search->pseudocosts);
    search->overall = (Pseudocost){1, 1};
    search->rounded = NEW_ARRAY(double, milp->columns);
    return search;
}

void milp_search_free(MilpSearch *search)
{
    if (!search)
        return;
    node_free(&search->node);
    ARRAY_FREE(search->integers);
    free(search->pseudocosts);
    free(search->rounded);
    free(search);
}

static Interval bounds_of(const MilpSearch *search, int column)
{
    return search->milp->lines.items[column].bounds;
}

static void learn(MilpSearch *search, const Descent *descent, double bound)
{
    const Branch *branch = &descent->branch;
    double distance = branch->up ? 1 - branch->fraction : branch->fraction;
    double rise = (bound - descent->bound) / distance;
    if (branch->column < 0 || !isfinite(rise) || distance < NEARLY_WHOLE || rise < 0)
        return;
    Pseudocost *pseudocost = &search->pseudocosts[branch->column][branch->up];
    pseudocost->total += rise;
    pseudocost->count++;
    search->overall.total += rise;
    search->overall.count++;
}

static double expected_rise(const MilpSearch *search, int column, bool up, double distance)
{
    Pseudocost own = search->pseudocosts[column][up];
    double mean = search->overall.total / search->overall.count;
    return distance * (own.total + mean) / (own.count + 1);
}

// The column whose two children promise the most, or -1 if all are nearly whole.
static Branch choose_fractional(const MilpSearch *search)
{
    Branch best = {.column = -1};
    double best_score = -1;
    for (int k = 0; k < search->integers.count; k++) {
        int j = search->integers.items[k];
        Interval bounds = bounds_of(search, j);
        double value = search->node.x[j];
        if (value <= bounds.low || value >= bounds.high)
            continue;
        double below = floor(value);
        double fraction = value - below;
        if (fraction < NEARLY_WHOLE || fraction > 1 - NEARLY_WHOLE)
            continue;
        double down = expected_rise(search, j, false, fraction);
        double up = expected_rise(search, j, true, 1 - fraction);
        if (down * up > best_score) {
            best_score = down * up;
            best = (Branch){j, below, fraction, up < down};
        }
    }
    return best;
}

// For a node that is nearly whole and yet not closed, as behind a big coefficient: the column that
// is farthest from whole, however little, or -1 if all are fixed.
static Branch choose_unfixed(const MilpSearch *search)
{
    Branch best = {.column = -1};
    double farthest = -1;
    for (int k = 0; k < search->integers.count; k++) {
        int j = search->integers.items[k];
        Interval bounds = bounds_of(search, j);
        double value = clamp(search->node.x[j], bounds.low, bounds.high);
        double distance = fabs(value - round(value));
        if (bounds.low == bounds.high || distance <= farthest)
            continue;
        farthest = distance;
        double below = fmin(floor(value), bounds.high - 1);
        best = (Branch){j, below, value - below, value - below > 0.5};
    }
    return best;
}

// A column cannot move so far from its bound that its slope alone would pass the cutoff.
static void narrow_by_slopes(MilpSearch *search)
{
    double room = search->request->cutoff - search->node.bound;
    for (int k = 0; k < search->integers.count; k++) {
        int j = search->integers.items[k];
        Interval bounds = bounds_of(search, j);
        double slope = search->node.reduced[j];
        if (!(fabs(slope) * (bounds.high - bounds.low) > room))
            continue;
        double steps = floor(room / fabs(slope) + NEARLY_WHOLE);
        if (slope > 0 && isfinite(bounds.low))
            node_narrow(&search->node, j, (Interval){bounds.low, bounds.low + steps});
        else if (slope < 0 && isfinite(bounds.high))
            node_narrow(&search->node, j, (Interval){bounds.high - steps, bounds.high});
    }
}

static Offer offer_rounded(MilpSearch *search)
{
    for (int j = 0; j < search->milp->columns; j++) {
        const MilpLine *column = &search->milp->lines.items[j];
        double value = clamp(search->node.x[j], column->bounds.low, column->bounds.high);
        search->rounded[j] = column->is_integer ? round(value) + 0 : value;
    }
    return search->request->offer(search->request->client, search->rounded);
}

static bool add_cuts(MilpSearch *search)
{
    const MilpRequest *request = search->request;
    if (!request->separate || !request->separate(request->client, search->node.x))
        return false;
    node_tidy(&search->node);
    return true;
}

// Solves a node, with its offers and cuts. If it stays open, `branch` has a fractional column or
// none, and `offer` the verdict on its point.
static NodeResult tighten(MilpSearch *search, bool is_root, Branch *branch, Offer *offer)
{
    MilpNode *node = &search->node;
    const MilpRequest *request = search->request;
    for (int round = 0;; round++) {
        *offer = OFFER_REFUSED;
        NodeResult result = node_solve(node, request->cutoff);
        if (result == NODE_OPEN && isinf(node->bound)) {
            if (round < ROUNDS_AT_WHOLE && add_cuts(search))
                continue;
            result = node_solve_by_glpk(node, request->cutoff);
        }
        if (result != NODE_OPEN)
            return result;
        *branch = choose_fractional(search);
        if (branch->column < 0)
            *offer = offer_rounded(search);
        int most = is_root ? ROUNDS_AT_ROOT : ROUNDS_AT_FRACTION;
        if (round >= (branch->column < 0 ? ROUNDS_AT_WHOLE : most))
            return NODE_OPEN;
        if (node->bound > request->cutoff)
            return NODE_CLOSED;
        if (!add_cuts(search) && *offer != OFFER_TAKEN)
            return NODE_OPEN;
    }
}

// Solves for the continuous columns with the others fixed at the values last offered.
static NodeResult complete(MilpSearch *search)
{
    node_push(&search->node);
    for (int k = 0; k < search->integers.count; k++) {
        int j = search->integers.items[k];
        node_narrow(&search->node, j, interval_point(search->rounded[j]));
    }
    node_refresh(&search->node);
    Branch branch;
    Offer offer = OFFER_REFUSED;
    NodeResult result = tighten(search, false, &branch, &offer);
    if (result == NODE_OPEN)
        result = node_solve_by_glpk(&search->node, search->request->cutoff);
    if (result == NODE_OPEN && offer_rounded(search) == OFFER_TAKEN)
        result = node_solve_by_glpk(&search->node, search->request->cutoff);
    node_pop(&search->node);
    return result;
}

static void leave_open(MilpSearch *search, double bound)
{
    search->result.open_bound = fmin(search->result.open_bound, bound);
}

// Returns whether the node has to be split. Raises its bound.
static bool examine(MilpSearch *search, Descent *descent)
{
    Branch branch = {.column = -1};
    Offer offer = OFFER_REFUSED;
    search->result.nodes++;
    search->node.bound = search->request->cutoff;
    NodeResult result = tighten(search, descent->depth == 0, &branch, &offer);
    if (result == NODE_INTERRUPTED || (result == NODE_UNBOUNDED && descent->depth == 0))
        search->stop = result == NODE_UNBOUNDED ? STATUS_UNBOUNDED : STATUS_INTERRUPTED;
    if (result == NODE_OPEN || result == NODE_CLOSED)
        learn(search, descent, search->node.bound);
    if (result == NODE_CLOSED || search->stop != STATUS_OK)
        return false;
    if (result == NODE_OPEN)
        descent->bound = fmax(descent->bound, search->node.bound);
    if (result == NODE_OPEN && branch.column >= 0) {
        narrow_by_slopes(search);
        Interval bounds = bounds_of(search, branch.column);
        descent->branch = branch;
        descent->branch.below = clamp(branch.below, bounds.low - 1, bounds.high);
        return true;
    }
    descent->branch = choose_unfixed(search);
    if (result != NODE_OPEN && descent->branch.column < 0)
        offer = offer_rounded(search);
    if (offer == OFFER_TAKEN)
        offer = offer_rounded(search); // It is now the best, which may settle it
    NodeResult rest = offer == OFFER_SETTLED ? NODE_CLOSED : result;
    if (rest == NODE_OPEN)
        rest = complete(search);
    if (rest == NODE_INTERRUPTED)
        search->stop = STATUS_INTERRUPTED;
    if (descent->branch.column < 0 && rest != NODE_CLOSED)
        leave_open(search, descent->bound);
    return descent->branch.column >= 0;
}

// Narrows the node to one child. False if that is empty.
static bool enter_child(MilpSearch *search, const Branch *branch)
{
    Interval bounds = bounds_of(search, branch->column);
    if (branch->up)
        bounds.low = branch->below + 1;
    else
        bounds.high = branch->below;
    if (bounds.low > bounds.high)
        return false;
    node_narrow(&search->node, branch->column, bounds);
    return true;
}

static bool must_stop(MilpSearch *search)
{
    const MilpRequest *request = search->request;
    if (search->stop == STATUS_OK && isfinite(request->cutoff) &&
        search->node.work > request->most_work)
        search->stop = STATUS_LIMIT;
    return search->stop != STATUS_OK;
}

// The first child gets a copy of the node, and the second takes its place.
static void explore(MilpSearch *search, Descent descent)
{
    while (examine(search, &descent)) {
        if (must_stop(search) || ++descent.depth > MOST_DEPTH) {
            leave_open(search, descent.bound);
            return;
        }
        node_push(&search->node);
        if (enter_child(search, &descent.branch))
            explore(search, descent);
        node_pop(&search->node);
        if (must_stop(search)) {
            leave_open(search, descent.bound);
            return;
        }
        descent.branch.up = !descent.branch.up;
        if (descent.bound > search->request->cutoff || !enter_child(search, &descent.branch))
            return;
    }
}

bool milp_search(MilpSearch *search, const MilpRequest *request, MilpResult *result, Error *error)
{
    search->request = request;
    search->result = (MilpResult){.open_bound = INFINITY};
    search->stop = STATUS_OK;
    node_restart(&search->node);
    node_push(&search->node);
    explore(search, (Descent){.branch.column = -1, .bound = -INFINITY});
    node_pop(&search->node);
    *result = search->result;
    result->is_cut_short = search->stop == STATUS_LIMIT && result->open_bound <= request->cutoff;
    if (search->stop == STATUS_INTERRUPTED)
        return FAIL(error, STATUS_INTERRUPTED, "interrupted");
    if (search->stop == STATUS_UNBOUNDED)
        return FAIL(error, STATUS_UNBOUNDED, "a subproblem has no least value");
    return true;
}
