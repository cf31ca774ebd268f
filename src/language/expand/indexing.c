// The tuples that an indexing runs through, and its dummies.
#include "language/expand/expander.h"

#include "base/integers.h"

#include <string.h>

// Values for dummies where only their number matters.
static const Member ANY[MAX_INDICES] = {0};

bool indices_fit(Expander *expander, int offset, int count)
{
    if (count > MAX_INDICES)
        expander_fail(expander, offset, "too many indices: the limit is %d", MAX_INDICES);
    return count <= MAX_INDICES;
}

bool lists_members(const Expander *expander, const Syntax *braces)
{
    const Syntax *first = braces->child;
    return !first || (first->kind != SYNTAX_INDEX && first->kind != SYNTAX_CONDITION &&
                      !is_set(expander, first));
}

// x{"a", "b"} has two members, but x{3} and x{Plnats} are slips.
static bool is_one_list(const Expander *expander, const Syntax *indexing)
{
    const Syntax *first = indexing->child;
    return lists_members(expander, indexing) && (!first || first->kind == SYNTAX_STRING ||
                                                 (first->next && !is_free_word(expander, first)));
}

// The tuple of dummies of an index, or NULL.
static const Syntax *pattern_of(const Syntax *item)
{
    return item->kind == SYNTAX_INDEX ? item->child->next : NULL;
}

// In (i, j) in Arcs, an i that has a value already is no new dummy, but picks the arcs from i.
static unsigned fixed_components(Expander *expander, const Syntax *pattern)
{
    unsigned fixed = 0;
    int place = 0;
    for (const Syntax *part = pattern->child; part; part = part->next, place++) {
        if (!indices_fit(expander, part->offset, place + 1))
            break;
        fixed |= (unsigned)!is_free_word(expander, part) << place;
    }
    return fixed;
}

int complete_index(Expander *expander, const Syntax *index, const Member *dummies, Member *whole)
{
    const Syntax *pattern = pattern_of(index);
    unsigned fixed = pattern ? fixed_components(expander, pattern) : 0;
    if (!pattern || expander->failed) {
        whole[0] = dummies[0];
        return 1;
    }
    int place = 0;
    for (const Syntax *part = pattern->child; part; part = part->next, place++)
        whole[place] = fixed >> place & 1 ? expand_member(expander, part) : *dummies++;
    return place;
}

int bind_index(Expander *expander, const Syntax *index, const Member *values)
{
    const Syntax *pattern = pattern_of(index);
    if (!pattern) {
        ARRAY_PUSH(expander->dummies, (Dummy){index->name, index->length, values[0], index->child});
        return 1;
    }
    unsigned fixed = fixed_components(expander, pattern);
    int count = 0;
    for (const Syntax *part = pattern->child; part && !expander->failed; part = part->next) {
        if (!(fixed & 1))
            ARRAY_PUSH(expander->dummies, (Dummy){part->name, part->length, values[count++], NULL});
        fixed >>= 1;
    }
    return count;
}

int indexing_dimension(Expander *expander, const Syntax *indexing)
{
    if (is_one_list(expander, indexing))
        return max_int(set_width(expander, indexing), 1);
    int dimension = 0;
    for (const Syntax *item = indexing->child; item && item->kind != SYNTAX_CONDITION;
         item = item->next)
        dimension += item->kind == SYNTAX_INDEX ? bind_index(expander, item, ANY)
                                                : max_int(set_width(expander, item), 1);
    return indices_fit(expander, indexing->offset, dimension) ? dimension : MAX_INDICES;
}

void cursor_start(Expander *expander, Cursor *cursor, const Syntax *indexing)
{
    cursor->indexing = indexing;
    cursor->condition = NULL;
    cursor->level = -1;
    cursor->level_count = 0;
    cursor->first_dummy = expander->dummies.count;
    cursor->started = false;
    memset(cursor->tuple, 0, sizeof cursor->tuple);
    if (indexing && is_one_list(expander, indexing)) {
        cursor->levels[cursor->level_count++].item = indexing;
        return;
    }
    for (const Syntax *item = indexing ? indexing->child : NULL; item; item = item->next) {
        if (item->kind == SYNTAX_CONDITION)
            cursor->condition = item->child;
        else if (indices_fit(expander, item->offset, cursor->level_count + 1))
            cursor->levels[cursor->level_count++].item = item;
    }
}

static void slice_level(Expander *expander, Level *level)
{
    Member pattern[MAX_INDICES] = {0};
    complete_index(expander, level->item, ANY, pattern);
    if (!expander->building && !level->set.owned) { // A finished model is only read
        Set copy = set_create(level->set.tuples->dimension);
        for (int i = 0; i < level->set.count; i++)
            set_add(expander, &copy, tuples_at(level->set.tuples, i));
        level->set = copy;
    }
    long temporary = 0;
    level->slice = tuples_slice(level->set.tuples, level->fixed, pattern,
                                level->set.owned ? &temporary : &expander->pool->terms);
}

static void enter_level(Expander *expander, Cursor *cursor, int first_component)
{
    Level *level = &cursor->levels[++cursor->level];
    const Syntax *item = level->item;
    const Syntax *pattern = pattern_of(item);
    *level = (Level){item, expand_set(expander, item->kind == SYNTAX_INDEX ? item->child : item),
                     .position = -1, .first_dummy = expander->dummies.count,
                     .first_component = first_component};
    if (item->kind != SYNTAX_INDEX || level->set.count == 0)
        return;
    int width = set_dimension(&level->set);
    int count = pattern ? syntax_count(pattern->child) : 1;
    if (count != width)
        expander_advise(expander, item->offset, width == 2 ? "Write (i, j) in ..." : NULL,
                        "the members of this set have %d %s, not %d", width,
                        width == 1 ? "index" : "indices", count);
    level->fixed = pattern && !expander->failed ? fixed_components(expander, pattern) : 0;
    if (level->fixed && level->set.tuples)
        slice_level(expander, level);
}

static bool advance(Level *level)
{
    if (!level->slice.next)
        return ++level->position < level->set.count;
    level->position = level->position < 0 ? level->slice.first : level->slice.next[level->position];
    return level->position >= 0;
}

// Binds the level's dummies, and returns how much of the cursor's tuple is now known.
static int take_tuple(Expander *expander, Cursor *cursor, const Level *level)
{
    Member whole[MAX_INDICES];
    int width = set_at(expander, &level->set, level->position, whole);
    int filled = level->first_component;
    for (int i = 0; i < width; i++) {
        if (level->fixed >> i & 1)
            continue;
        if (!indices_fit(expander, level->item->offset, filled + 1))
            return filled;
        cursor->tuple[filled++] = whole[i];
    }
    expander->dummies.count = level->first_dummy;
    if (level->item->kind == SYNTAX_INDEX)
        bind_index(expander, level->item, cursor->tuple + level->first_component);
    return filled;
}

bool cursor_next(Expander *expander, Cursor *cursor)
{
    if (!cursor->started) {
        cursor->started = true;
        if (cursor->level_count == 0)
            return !cursor->condition || expand_truth(expander, cursor->condition);
        enter_level(expander, cursor, 0);
    }
    while (cursor->level >= 0 && expander_proceed(expander, cursor->indexing->offset)) {
        Level *level = &cursor->levels[cursor->level];
        if (!advance(level)) {
            set_release(expander, &level->set);
            cursor->level--;
            continue;
        }
        int filled = take_tuple(expander, cursor, level);
        if (cursor->level + 1 < cursor->level_count)
            enter_level(expander, cursor, filled);
        else if (cursor->condition ? expand_truth(expander, cursor->condition) : !expander->failed)
            return true;
    }
    cursor_stop(expander, cursor);
    return false;
}

void cursor_stop(Expander *expander, Cursor *cursor)
{
    for (; cursor->level >= 0; cursor->level--)
        set_release(expander, &cursor->levels[cursor->level].set);
    expander->dummies.count = cursor->first_dummy;
}

static bool has_dummies(const Syntax *item)
{
    while (item && item->kind != SYNTAX_INDEX)
        item = item->next;
    return item != NULL;
}

void bind_member(Expander *expander, const Entity *entity, int member)
{
    const Syntax *indexing = entity->statement->indexing;
    expander->dummies.count = expander->scope.first_dummy;
    const Member *tuple = entity_dimension(entity) ? entity_tuple(entity, member) : ANY;
    for (const Syntax *item = indexing ? indexing->child : NULL;
         item && has_dummies(item) && !expander->failed; item = item->next)
        tuple += item->kind == SYNTAX_INDEX ? bind_index(expander, item, tuple)
                                            : max_int(set_width(expander, item), 1);
}
