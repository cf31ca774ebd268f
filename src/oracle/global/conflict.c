// Which rows of an infeasible model are to blame. A row is left out if the rest is still proved
// infeasible.

#include "base/memory.h"
#include "oracle/global/inquiry.h"

enum { MOST_NAMED = 8, MOST_TRIED = 200 };
static const double WORK = 2e7;

static bool is_infeasible(const Program *program, const OracleContext *context, double work)
{
    GlobalSearch search;
    global_init(&search, program, context);
    Query query = {.count = program->outcomes.count, .weights = {1}};
    vector_fill(query.limits, INFINITY, query.count);
    vector_fill(query.scale, 1, query.count);
    bool infeasible = global_ask(&search, &query, (Effort){INFINITY, work}).bound == INFINITY;
    global_free(&search);
    return infeasible;
}

// Returns how many there are.
static int name_rows(const OracleContext *context, Text *names)
{
    const Program *program = &context->problem->exact;
    const Row *rows = program->rows.items;
    int total = program->rows.count;
    Program rest = *program;
    rest.rows.items = NEW_ARRAY(Row, total);
    for (int i = 0; i < total; i++)
        rest.rows.items[i] = rows[i];
    int count = 0;
    for (int i = 0, end = 0; i < total; i = end) {
        end = i + 1 + program_row_has_twin(program, i);
        for (int k = i; k < end; k++)
            rest.rows.items[k] = (Row){.name = rows[k].name, .lower = -INFINITY, .upper = INFINITY};
        if (total <= MOST_TRIED && is_infeasible(&rest, context, WORK / total))
            continue;
        for (int k = i; k < end; k++)
            rest.rows.items[k] = rows[k];
        if (++count <= MOST_NAMED)
            text_printf(names, "%s%s", count > 1 ? ", " : "", rows[i].name);
    }
    if (count > MOST_NAMED)
        text_printf(names, " and %d more", count - MOST_NAMED);
    free(rest.rows.items);
    return count;
}

void global_explain_infeasible(const OracleContext *context, Error *error)
{
    Text names = {0};
    int count = name_rows(context, &names);
    if (count > 0)
        error_set(error, STATUS_INFEASIBLE, "the model is infeasible: %s: %s",
                  count == 1 ? "this can never hold" : "these cannot all hold together",
                  text_view(&names));
    else
        error_set(
            error, STATUS_INFEASIBLE,
            "the model is infeasible: nowhere within the bounds are all its objectives defined");
    text_free(&names);
}
