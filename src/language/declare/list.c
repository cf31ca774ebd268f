// The values of a parameter from a list in square brackets, in the order of its members.
#include "language/declare/declare.h"

// The end of the run of members, from `from`, that share their index at this level.
static int group_end(const Entity *entity, int level, int from, int to)
{
    int end = from + 1;
    while (end < to && entity_tuple(entity, end)[level] == entity_tuple(entity, from)[level])
        end++;
    return end;
}

static int count_groups(const Entity *entity, int level, int from, int to)
{
    int count = 0;
    for (; from < to; from = group_end(entity, level, from, to))
        count++;
    return count;
}

static bool has_tight_comma(const Expander *expander, const Syntax *list)
{
    for (const Syntax *item = list->child; item; item = item->next)
        if (syntax_follows_tight_comma(expander->scope.script, item))
            return true;
    return false;
}

static void fill_flat(Expander *expander, Entity *entity, const Syntax *list, int from, int to)
{
    const Statement *statement = entity->statement;
    int count = syntax_count(list->child);
    if (count != to - from) {
        bool decimal = count > to - from && has_tight_comma(expander, list);
        expander_fail(expander, list->offset, "'%s' needs %d values here, but the list has %d%s",
                      statement->name, to - from, count,
                      decimal ? "; if it has a decimal comma, write a point" : "");
        return;
    }
    for (const Syntax *item = list->child; item && !expander->failed; item = item->next, from++) {
        bind_member(expander, entity, from);
        if (!is_free_word(expander, item) || !syntax_is(item, "default"))
            entity->values[from] = expand_value(expander, entity, item);
    }
}

// An empty inner list stands for an index that has no members, as in {i in 1..n, j in 1..i-1}.
static void fill_level(Expander *expander, Entity *entity, const Syntax *list, int level, int from,
                       int to)
{
    if (!list->child || list->child->kind != SYNTAX_LIST || level + 1 >= entity_dimension(entity)) {
        fill_flat(expander, entity, list, from, to);
        return;
    }
    int rows = 0;
    for (const Syntax *row = list->child; row; row = row->next) {
        if (row->kind != SYNTAX_LIST)
            expander_fail(expander, row->offset, "expected a list in square brackets");
        rows += row->child != NULL;
    }
    int wanted = count_groups(entity, level, from, to);
    if (rows != wanted)
        expander_fail(expander, list->offset, "'%s' needs %d inner lists here, but there are %d",
                      entity->statement->name, wanted, rows);
    for (const Syntax *row = list->child; row && !expander->failed; row = row->next) {
        int end = row->child ? group_end(entity, level, from, to) : from;
        fill_level(expander, entity, row, level + 1, from, end);
        from = end;
    }
}

void fill_from_list(Expander *expander, Entity *entity, const Syntax *list)
{
    const Statement *statement = entity->statement;
    if (statement->indexing) {
        fill_level(expander, entity, list, 0, 0, entity->count);
        return;
    }
    char *advice =
        string_printf("Write param %s{1..%d%s} := ...", statement->name, syntax_count(list->child),
                      list->child && list->child->kind == SYNTAX_LIST ? ", ..." : "");
    expander_advise(expander, statement->name_offset, advice,
                    "'%s' is given a list, but has no indices", statement->name);
    free(advice);
}
