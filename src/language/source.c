// Questions about a finished model's statements and names.
#include "language/source.h"

#include "language/expand/expander.h"

#include <string.h>

Entity *model_find(const Model *model, const char *name, size_t length)
{
    int place = model ? names_find(&model->source->names, name, length) : -1;
    return place < 0 ? NULL : &model->source->entities[place];
}

const char *model_declared_name(const Model *model, int index)
{
    return model && index < model->source->declared.count ? model->source->declared.items[index]
                                                          : NULL;
}

bool model_subscript(const Model *model, const char *name, int place, int member, Text *shown,
                     Text *typed)
{
    const Entity *entity = model_find(model, name, strlen(name));
    if (!entity || entity->state != ENTITY_READY || place >= entity_dimension(entity) ||
        member >= entity->count)
        return false;
    const Labels *labels = &model->source->labels;
    Member subscript = entity_tuple(entity, member)[place];
    text_clear(shown);
    text_clear(typed);
    member_write(labels, subscript, shown);
    model_write_name(text_view(shown), typed);
    if (typed->length != shown->length || model_is_parameter(model, text_view(shown))) {
        text_clear(typed);
        member_write_quoted(labels, subscript, typed);
    }
    text_add(typed, place + 1 < entity_dimension(entity) ? "," : "]");
    return true;
}

bool model_is_parameter(const Model *model, const char *name)
{
    const Entity *entity = model_find(model, name, strlen(name));
    return entity && entity->statement->kind == STATEMENT_PARAMETER;
}

const char *model_note(const Model *model, int index)
{
    index += model ? model->source->first_note : 0;
    return model && index < model->source->notes.count ? model->source->notes.items[index] : NULL;
}

void model_add_note(Model *model, const char *format, ...)
{
    enum { MOST_NOTES = 12 };
    ModelSource *source = model->source;
    if (source->notes.count - source->first_note >= MOST_NOTES)
        return;
    Text note = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&note, format, arguments);
    va_end(arguments);
    bool is_new = true;
    for (int i = 0; is_new && i < source->notes.count; i++)
        is_new = strcmp(source->notes.items[i], text_view(&note)) != 0;
    if (is_new)
        ARRAY_PUSH(source->notes, arena_string(&source->pool.arena, text_view(&note), note.length));
    text_free(&note);
}

int entity_columns(const Entity *entity)
{
    int last = entity_dimension(entity) - 1;
    if (last < 1 || entity->count == 0)
        return 1;
    int columns = 1;
    while (columns < entity->count && memcmp(entity_tuple(entity, 0), entity_tuple(entity, columns),
                                             (size_t)last * sizeof(Member)) == 0)
        columns++;
    for (int i = 0; i < entity->count; i++)
        if (entity_tuple(entity, i)[last] != entity_tuple(entity, i % columns)[last])
            return 1;
    return entity->count % columns == 0 ? columns : 1;
}

Entity *model_find_shown(const Model *model, const char *text, size_t length, int *member)
{
    Entity *entity = model_find(model, text, length);
    const char *open = memchr(text, '[', length);
    *member = 0;
    if (entity || !open || text[length - 1] != ']')
        return entity && !entity->statement->indexing ? entity : NULL;
    entity = model_find(model, text, (size_t)(open - text));
    int dimension = entity && entity->state == ENTITY_READY ? entity_dimension(entity) : 0;
    Member tuple[MAX_INDICES] = {0};
    const char *close = text + length - 1;
    for (int i = 0; i < dimension; i++) {
        const char *start = open + 1;
        open = i + 1 < dimension ? memchr(start, ',', (size_t)(close - start)) : close;
        start += i > 0 && *start == ' ';
        if (!open || !member_find(&model->source->labels, start, (size_t)(open - start), &tuple[i]))
            return NULL;
    }
    *member = dimension > 0 ? entity_find(entity, tuple) : -1;
    return *member >= 0 ? entity : NULL;
}

void model_set_origins(Model *model, const Position *lines, int count)
{
    model->source->origins.count = 0;
    for (int i = 0; i < count; i++)
        ARRAY_PUSH(model->source->origins, lines[i]);
}

// The statement that declares member `index` of the variables, objectives or constraints, or the
// goal or cone. NULL if there is none.
static const Statement *source_statement(const ModelSource *source, StatementKind kind, int index)
{
    for (int i = 0; i < source->statements.count; i++) {
        const Entity *entity = &source->entities[i];
        if (entity->statement->kind == kind && index >= entity->first &&
            index < entity->first + entity->count)
            return entity->statement;
    }
    return NULL;
}

bool model_fail(const Model *model, StatementKind kind, int index, Error *error, const char *format,
                ...)
{
    const Statement *statement = source_statement(model->source, kind, index);
    Source document = statement ? statement->script->document : (Source){model->origin, ""};
    va_list arguments;
    va_start(arguments, format);
    error_at_list(error, document, document.text + (statement ? statement->name_offset : 0), format,
                  arguments);
    va_end(arguments);
    error_trace_back(error, model->origin, model->source->origins.items,
                     model->source->origins.count);
    return false;
}

bool model_evaluate(const Model *model, const char *expression, const double *x,
                    const Binding *bindings, int binding_count, double *value, Error *error)
{
    ExprPool pool = {0};
    Labels labels = {.base = model ? &model->source->labels : NULL};
    Script script = {.document = {"prompt", expression}};
    Expander expander = {.model = model,
                         .pool = &pool,
                         .labels = &labels,
                         .scope = {&script, .use = NAMES_VALUES},
                         .x = x,
                         .bindings = bindings,
                         .binding_count = binding_count,
                         .error = error};
    const Syntax *formula = parse_formula(&script, model, &pool.arena, error);
    if (formula)
        *value = expand_constant(&expander, formula);
    ARRAY_FREE(expander.dummies);
    labels_free(&labels);
    pool_free(&pool);
    return formula && !expander.failed;
}
