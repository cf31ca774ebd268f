// Making a model from its scripts, and releasing it.
#include "language/assembly.h"
#include "language/imported.h"

#include "base/file.h"
#include "base/memory.h"
#include "language/parse/characters.h"
#include "language/reword.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    const Model *old; // That is being edited, or NULL
    Script script;
    const char *data_path;
    bool skips_own_data; // In favour of that file
    bool yields_to_own;  // That file is read only if the model has no data
    Interrupt interrupt;
    Error *error;
    bool has_own_data, lacks_data, needs_glpk; // What was found
} Request;

static char *trimmed(ModelSource *source, const char *start, const char *end)
{
    while (start < end && character_at(start).class == CHARACTER_SPACE)
        start += character_at(start).length;
    while (end > start && isspace((unsigned char)end[-1]))
        end--;
    return end > start ? arena_string(&source->pool.arena, start, (size_t)(end - start)) : NULL;
}

// The first line of words in the remark's # comments, or NULL.
static char *hash_title(ModelSource *source, const Statement *remark)
{
    const char *text = remark->script->document.text;
    char *title = NULL;
    for (int at = remark->start; !title && at < remark->end;) {
        int end = line_end_at(text, at);
        const char *hash = memchr(text + at, '#', (size_t)(end - at));
        if (hash && hash < text + remark->end)
            title = trimmed(source, hash + strspn(hash, "# \t"), text + end);
        at = end + 1;
    }
    return title;
}

// The first line of a /* comment */ that the text starts with, or NULL.
static char *block_title(ModelSource *source, const Statement *remark)
{
    const char *start = remark->script->document.text + remark->start;
    start += strspn(start, " \t\n");
    const char *close =
        remark->start == 0 && strncmp(start, "/*", 2) == 0 ? strstr(start + 2, "*/") : NULL;
    if (!close)
        return NULL;
    start += 2 + strspn(start + 2, "* \t\n");
    const char *end = start + strcspn(start, "\n");
    return trimmed(source, start, end < close ? end : close);
}

static char *find_title(ModelSource *source)
{
    const Statement *statements = source->statements.items;
    char *block = source->statements.count > 0 && statements[0].kind == STATEMENT_REMARK
                      ? block_title(source, statements)
                      : NULL;
    char *title = block && statements[0].script->is_ampl ? block : NULL;
    for (int i = 0; !title && i < source->statements.count; i++)
        title = statements[i].kind == STATEMENT_REMARK ? hash_title(source, &statements[i]) : NULL;
    title = title ? title : block;
    return title ? title : source_keep(source, "");
}

static bool read_data_file(Assembly *assembly, const Request *request)
{
    Text text = {0};
    bool ok = file_read_text(request->data_path, request->interrupt, &text, request->error) &&
              assembly_read(assembly, (Script){{request->data_path, text_view(&text)},
                                               request->script.folder,
                                               .is_ampl = true,
                                               .is_data = true});
    text_free(&text);
    return ok;
}

static bool gather(Model *model, Assembly *assembly, Request *request)
{
    const ModelSource *old = request->old ? request->old->source : NULL;
    if (old && !assembly_inherit(assembly, old))
        return false;
    assembly->skips_data = request->skips_own_data;
    if (!assembly_read(assembly, request->script))
        return false;
    request->has_own_data = assembly->has_data;
    assembly->skips_data = false;
    if (request->data_path && !(request->yields_to_own && request->has_own_data) &&
        !read_data_file(assembly, request))
        return false;
    if (request->skips_own_data && request->has_own_data)
        model_add_note(model, "The model's own data are passed over for those of %s.",
                       request->data_path);
    if (assembly->passed.length > 0)
        model_add_note(model, "Passed over, as commands for AMPL itself:%.*s.",
                       (int)assembly->passed.length - 1, assembly->passed.bytes);
    assembly_settle(assembly);
    return true;
}

static Model *assemble(Request *request, bool may_replace)
{
    const Model *old = request->old;
    Error *error = request->error;
    Model *model = NEW(Model);
    ModelSource *source = model->source = NEW(ModelSource);
    model->origin = source_keep(source, old ? old->origin : request->script.document.origin);
    for (; old && source->first_note < old->source->notes.count; source->first_note++)
        ARRAY_PUSH(source->notes,
                   source_keep(source, old->source->notes.items[source->first_note]));
    Assembly assembly = {source, request->interrupt, error, .may_replace = may_replace};
    bool ok = !interrupted(request->interrupt, error) && gather(model, &assembly, request);
    names_free(&assembly.places);
    ok = ok && model_expand(model, old, request->interrupt, error);
    assembly_free(&assembly);
    if (old)
        model_set_origins(model, old->source->origins.items, old->source->origins.count);
    request->lacks_data = source->lacks_data;
    request->needs_glpk = source->needs_glpk;
    if (!ok) {
        error_trace_back(error, model->origin, source->origins.items, source->origins.count);
        model_free(model);
        return NULL;
    }
    model->title = find_title(source);
    return model;
}

Model *model_parse(const char *text, const char *origin, const char *folder, Interrupt interrupt,
                   Error *error)
{
    return assemble(&(Request){.script = {{origin, text}, .folder = folder},
                               .interrupt = interrupt,
                               .error = error},
                    false);
}

Model *model_parse_ampl(const AmplFiles *files, Interrupt interrupt, bool *needs_glpk, Error *error)
{
    Request request = {.script = {files->model, files->folder, .is_ampl = true},
                       .data_path = files->data_path ? files->data_path : files->companion,
                       .skips_own_data = files->data_path != NULL,
                       .yields_to_own = files->data_path == NULL,
                       .interrupt = interrupt,
                       .error = error};
    Model *model = assemble(&request, false);
    if (!model && request.lacks_data && request.has_own_data && request.data_path) {
        request.skips_own_data = request.yields_to_own = false;
        model = assemble(&request, false);
    }
    *needs_glpk = request.needs_glpk;
    return model;
}

static void note_meaning(ModelSource *source, const char *meant)
{
    Text note = {0};
    text_add(&note, "Read as:");
    for (const char *line = meant; *line; line += strspn(line, "\n")) {
        size_t length = strcspn(line, "\n");
        int shown = quoted_length(line, length);
        text_printf(&note, "%s%.*s%s", line == meant ? " " : "\n  ", shown, line,
                    (size_t)shown < length ? "..." : "");
        line += length;
    }
    ARRAY_PUSH(source->notes, source_keep(source, note.bytes));
    text_free(&note);
}

Model *model_edit(const Model *model, const char *statements, Interrupt interrupt, Error *error)
{
    char *meant = reword(model, statements);
    Request request = {model,
                       {{"prompt", meant ? meant : statements}, .folder = "."},
                       .interrupt = interrupt,
                       .error = error};
    Model *edited = assemble(&request, true);
    if (edited && meant)
        note_meaning(edited->source, meant);
    free(meant);
    return edited;
}

void model_free(Model *model)
{
    if (!model)
        return;
    ModelSource *source = model->source;
    pool_free(&source->pool);
    ARRAY_FREE(source->statements);
    free(source->entities);
    labels_free(&source->labels);
    for (int i = 0; i < source->sets.count; i++)
        tuples_free(source->sets.items[i]);
    ARRAY_FREE(source->sets);
    ARRAY_FREE(source->notes);
    names_free(&source->names);
    ARRAY_FREE(source->declared);
    ARRAY_FREE(source->variables);
    ARRAY_FREE(source->origins);
    free(source);
    ARRAY_FREE(model->variables);
    ARRAY_FREE(model->objectives);
    ARRAY_FREE(model->constraints);
    ARRAY_FREE(model->cone.generators);
    free(model);
}
