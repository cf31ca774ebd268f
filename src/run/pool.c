#include "run/pool.h"

#include "run/stopping.h"

#include <string.h>

Pool pool_create(const MethodContext *context, Cells cells)
{
    double sign = cells.rank <= RANK_GOAL ? context->sign : cells.rank == RANK_TURN ? 1 : -1;
    return (Pool){context, cells.role, sign, .selected = -1, .choice = NO_SHAPE};
}

const char *rank_label(Rank rank, const Problem *problem)
{
    const char *labels[] = {"bound", problem->goal_text, "error", "distance", "turn"};
    return labels[rank];
}

void pool_release(Pool *pool)
{
    ARRAY_FREE(pool->cells);
    ARRAY_FREE(pool->ranks);
    ARRAY_FREE(pool->facts);
    ARRAY_FREE(pool->rule_values);
}

static void retire(Pool *pool, int cell, CellState state, Fate fate)
{
    PoolCell *it = &pool->cells.items[cell];
    pool->open_count -= it->state == CELL_OPEN;
    it->state = state;
    if (fate != FATE_NONE)
        trace_retire(pool->context->trace, it->shape, fate);
}

// A vertex has no extent, so its size is the gap that it leaves.
static void note_facts(Pool *pool, int cell, const double *points, int point_count)
{
    const MethodContext *context = pool->context;
    int p = context->problem->outcome_count;
    const PoolCell *it = &pool->cells.items[cell];
    CellFacts facts = {.bound = it->value, .depth = it->depth};
    for (int k = 0; k < point_count; k++) {
        vector_add(facts.centre, 1.0 / point_count, points + k * p, p);
        for (int other = 0; other < k; other++)
            facts.size = fmax(facts.size, vector_distance(points + k * p, points + other * p, p));
    }
    if (point_count == 1)
        facts.size =
            fabs(it->value - (context->task == PROBLEM_FRONTIER ? 0 : trace_best(context->trace)));
    if (!role_info(pool->role)->in_weights)
        problem_flip(context->problem, facts.centre, facts.centre);
    while (pool->facts.count <= cell) {
        ARRAY_PUSH(pool->facts, facts);
        ARRAY_PUSH(pool->rule_values, NAN);
    }
    pool->facts.items[cell] = facts;
    pool->rule_values.items[cell] =
        rule_value(rule_in(context->settings), context->problem, &facts);
}

void pool_add(Pool *pool, int cell, const double *points, int point_count, double value)
{
    Trace *trace = pool->context->trace;
    while (pool->cells.count <= cell)
        ARRAY_PUSH(pool->cells, (PoolCell){.shape = NO_SHAPE});
    PoolCell *it = &pool->cells.items[cell];
    if (it->state == CELL_ABSENT)
        *it = (PoolCell){.born = trace_now(trace)->iteration,
                         .depth =
                             pool->selected < 0 ? 0 : pool->cells.items[pool->selected].depth + 1};
    else
        retire(pool, cell, CELL_ABSENT, FATE_REPLACED);
    it->state = CELL_OPEN;
    it->value = value;
    it->shape = trace_shape(trace, pool->role, points, point_count, value);
    pool->open_count++;
    heap_push(&pool->ranks, pool->sign * value, cell);
    if (rule_in(pool->context->settings))
        note_facts(pool, cell, points, point_count);
}

void pool_remove(Pool *pool, int cell, Fate fate)
{
    if (cell < pool->cells.count)
        retire(pool, cell, CELL_ABSENT, fate);
}

void pool_set_aside(Pool *pool, int cell, Fate fate)
{
    retire(pool, cell, CELL_SET_ASIDE, fate);
}

bool pool_is_open(const Pool *pool, int cell)
{
    return cell < pool->cells.count && pool->cells.items[cell].state == CELL_OPEN;
}

double pool_value(const Pool *pool, int cell)
{
    return pool->cells.items[cell].value;
}

int pool_first(Pool *pool)
{
    for (; pool->ranks.count > 0; heap_pop(&pool->ranks)) {
        HeapEntry top = pool->ranks.items[0];
        if (pool_is_open(pool, top.id) && pool->sign * pool_value(pool, top.id) == top.key)
            return top.id;
    }
    return -1;
}

double pool_bound(Pool *pool)
{
    int first = pool_first(pool);
    return first < 0 ? pool->sign * INFINITY : pool_value(pool, first);
}

static int chosen_by_hand(const Pool *pool)
{
    for (int cell = 0; pool->choice != NO_SHAPE && cell < pool->cells.count; cell++)
        if (pool->cells.items[cell].shape == pool->choice &&
            pool->cells.items[cell].state != CELL_ABSENT)
            return cell;
    return -1;
}

// A rule chooses only among the cells that keep the gap open, and takes none twice. So the run ends
// whatever the rule is. -1 if there is no such cell.
static int chosen_by_rule(Pool *pool, const char *rule)
{
    const MethodContext *context = pool->context;
    bool is_frontier = context->task == PROBLEM_FRONTIER;
    double cutoff = is_frontier ? stopping_eps(context)
                                : pool->sign * trace_best(context->trace) -
                                      stopping_allowance(context, GAP_MIXED);
    bool ages = strstr(rule, "$age") != NULL;
    int chosen = -1;
    double least = INFINITY;
    for (int cell = 0; cell < pool->cells.count; cell++) {
        const PoolCell *it = &pool->cells.items[cell];
        if (it->state != CELL_OPEN || it->was_selected ||
            (is_frontier ? it->value <= cutoff : pool->sign * it->value >= cutoff))
            continue;
        pool->facts.items[cell].age = trace_now(context->trace)->iteration - it->born;
        double value = ages ? rule_value(rule, context->problem, &pool->facts.items[cell])
                            : pool->rule_values.items[cell];
        if (value < least) {
            least = value;
            chosen = cell;
        }
    }
    return chosen;
}

int pool_select(Pool *pool)
{
    return pool_select_preferring(pool, pool_first(pool));
}

int pool_select_preferring(Pool *pool, int preferred)
{
    const char *rule = rule_in(pool->context->settings);
    int chosen = chosen_by_hand(pool);
    pool->choice = NO_SHAPE;
    Chooser chooser = chosen < 0 ? BY_RULE : BY_HAND;
    if (chosen < 0 && rule)
        chosen = chosen_by_rule(pool, rule);
    pool->selected = chosen < 0 ? preferred : chosen;
    pool->chooser = pool->selected == preferred ? BY_RANK : chooser;
    PoolCell *cell = &pool->cells.items[pool->selected];
    cell->was_selected = true;
    trace_begin_iteration(pool->context->trace);
    trace_select(pool->context->trace, cell->shape);
    if (pool->chooser != BY_RANK)
        trace_tell(pool->context->trace, TELL_CHOICE, "%s",
                   pool->chooser == BY_HAND ? "your choice" : "it is least by your rule");
    return pool->selected;
}

const char *pool_chooser(const Pool *pool)
{
    return pool->chooser == BY_HAND ? "You chose" : "Your rule chose";
}
