#include "language/assembly.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/text/decode.h"
#include "language/limits.h"
#include "language/parse/data.h"

#include <string.h>
#include <strings.h>

char *source_keep(ModelSource *source, const char *string)
{
    return string ? arena_string(&source->pool.arena, string, strlen(string)) : NULL;
}

static const Script *keep_script(ModelSource *source, Script script)
{
    Script *kept = arena_allocate(&source->pool.arena, sizeof *kept);
    *kept = script;
    char *text = source_keep(source, script.document.text);
    if (script.is_ampl)
        respell_exponents(text);
    kept->document = (Source){source_keep(source, script.document.origin), text};
    kept->folder = source_keep(source, script.folder);
    kept->number = source->script_count++;
    return kept;
}

// A later statement replaces the one with the same key. No name can start with a line end.
static void set_key(Text *key, StatementKind kind, const char *name)
{
    text_clear(key);
    if (kind == STATEMENT_GOAL || kind == STATEMENT_CONE) {
        text_printf(key, "\n%d", (int)kind);
    } else if (kind == STATEMENT_OPTION) {
        text_printf(key, "\n=%d", settings_key_index(name));
    } else {
        text_add(key, name);
    }
}

Statement *assembly_find(Assembly *assembly, StatementKind kind, const char *name)
{
    set_key(&assembly->key, kind, name);
    int place = names_find(&assembly->places, text_view(&assembly->key), assembly->key.length);
    Statement *found = place < 0 ? NULL : &assembly->source->statements.items[place];
    return found && found->script ? found : NULL;
}

static int line_of(const Statement *statement)
{
    const char *text = statement->script->document.text;
    return position_of(text + statement->start, text, (Position){1, 1}).line;
}

static bool is_spelt(const char *text, int length, const char *name)
{
    return (size_t)length == strlen(name) && memcmp(text, name, (size_t)length) == 0;
}

// Counts what a command assigns to: [1] this name, and [0] others.
static void count_targets(const Syntax *command, const char *name, int counts[2])
{
    if (command->kind == SYNTAX_LET)
        counts[is_spelt(command->child->name, command->child->length, name)]++;
    for (const Syntax *child = command->child; child; child = child->next)
        count_targets(child, name, counts);
}

// A name that is dropped, or declared anew with its value, loses its old data and `let`s.
static bool forget_givers(Assembly *assembly, const Statement *cause)
{
    for (int i = 0; i < assembly->givers.count; i++) {
        Statement *giver = &assembly->source->statements.items[assembly->givers.items[i]];
        const DataBlock *block = giver->data;
        int counts[2] = {0};
        if (block && block->name_count == 1 && !block->set)
            counts[is_spelt(block->names->text, block->names->length, cause->name)]++;
        else if (giver->kind == STATEMENT_COMMAND)
            count_targets(giver->body, cause->name, counts);
        if (counts[1] > 0 && counts[0] > 0) {
            ERROR_IN(cause->script, cause->name_offset, assembly->error,
                     "'%s' is assigned by the commands on line %d of %s", cause->name,
                     line_of(giver), giver->script->document.origin);
            error_add_detail(assembly->error, "Change it after them, with: let %s := ...",
                             cause->name);
            return false;
        }
        if (counts[1] > 0)
            *giver = (Statement){0};
    }
    return true;
}

static bool drop(Assembly *assembly, const Statement *request)
{
    const char *name = request->name;
    Statement *found = request->string ? NULL : assembly_find(assembly, STATEMENT_VARIABLE, name);
    if (!found && strcasecmp(name, "goal") == 0)
        found = assembly_find(assembly, STATEMENT_GOAL, name);
    if (!found && (strcasecmp(name, "cone") == 0 || strcasecmp(name, "dualcone") == 0))
        found = assembly_find(assembly, STATEMENT_CONE, name);
    name = request->string ? request->string : name;
    if (!found)
        found = assembly_find(assembly, STATEMENT_OPTION, name);
    if (!found)
        return FAIL_IN(request->script, request->name_offset, assembly->error,
                       "there is no '%.*s' to drop", quoted_length(name, strlen(name)), name);
    bool has_givers = found->kind <= STATEMENT_VARIABLE;
    *found = (Statement){0};
    return !has_givers || forget_givers(assembly, request);
}

static bool fail_repeated(const Assembly *assembly, const Statement *first, const Statement *second)
{
    const char *name = second->kind == STATEMENT_GOAL ? "goal" : "cone";
    name = statement_declares(second) ? second->name : name;
    ERROR_IN(second->script, second->name_offset, assembly->error,
             "'%.*s' is already declared, on line %d", quoted_length(name, strlen(name)), name,
             line_of(first));
    error_add_detail(assembly->error, "%s one of the two.",
                     statement_declares(second) ? "Rename" : "Remove");
    return false;
}

static bool add(Assembly *assembly, Statement statement)
{
    Statements *statements = &assembly->source->statements;
    if (statement.kind == STATEMENT_DROP)
        return drop(assembly, &statement);
    if (statements->count >= MAX_STATEMENTS)
        return FAIL_IN(statement.script, statement.start, assembly->error,
                       "too many statements: the limit is %d", MAX_STATEMENTS);
    statement.name = source_keep(assembly->source, statement.name);
    statement.string = source_keep(assembly->source, statement.string);
    if (statement.kind == STATEMENT_DATA || statement.kind == STATEMENT_COMMAND)
        ARRAY_PUSH(assembly->givers, statements->count);
    if (statement_declares(&statement)
            ? statement.name != NULL
            : statement.kind >= STATEMENT_GOAL && statement.kind <= STATEMENT_OPTION) {
        Statement *old = assembly_find(assembly, statement.kind, statement.name);
        if (old && !assembly->may_replace && statement.kind != STATEMENT_OPTION)
            return fail_repeated(assembly, old, &statement);
        if (old) {
            bool anew = old->kind <= STATEMENT_VARIABLE &&
                        (old->kind != statement.kind || old->kind == STATEMENT_VARIABLE ||
                         statement.body || statement.string);
            *old = statement;
            return !anew || forget_givers(assembly, &statement);
        }
        names_put(&assembly->places, assembly->key.bytes, assembly->key.length, statements->count);
    }
    ARRAY_PUSH(*statements, statement);
    return true;
}

bool assembly_inherit(Assembly *assembly, const ModelSource *old)
{
    const Script **scripts = NEW_ARRAY(const Script *, old->script_count);
    bool ok = true;
    for (int i = 0; ok && i < old->statements.count; i++) {
        Statement statement = old->statements.items[i];
        const Script **script = &scripts[statement.script->number];
        if (!*script)
            *script = keep_script(assembly->source, *statement.script);
        statement.script = *script;
        ok = parse_again(&statement, &assembly->trees, assembly->interrupt, assembly->error);
        statement.inherited = true;
        ok = ok && add(assembly, statement);
    }
    free(scripts);
    return ok;
}

static bool include(Assembly *assembly, const Statement *statement)
{
    const Script *script = statement->script;
    if (++assembly->files > MAX_INCLUDED)
        return FAIL_IN(script, statement->name_offset, assembly->error,
                       "too many files are included: the limit is %d", MAX_INCLUDED);
    char *path = script_path(script, statement->name_offset, statement->string, assembly->error);
    Text text = {0};
    bool ok = path &&
              script_read(script, statement->name_offset, path, assembly->interrupt, &text,
                          assembly->error) &&
              assembly_read(assembly, (Script){{path, text_view(&text)},
                                               script->folder,
                                               .is_ampl = !file_has_extension(path, ".osp"),
                                               .is_data = statement->of_data ||
                                                          file_has_extension(path, ".dat")});
    text_free(&text);
    free(path);
    return ok;
}

static void note_passed_over(Assembly *assembly, const Statement *statement)
{
    enum { LONGEST_LIST = 60 };
    const char *text = statement->script->document.text;
    Token word = token_at(text, statement->start, &assembly->trees);
    if (statement->name)
        names_put(&assembly->too_late, statement->name, strlen(statement->name), 0);
    if (word.kind != TOKEN_NAME || assembly->passed.length > LONGEST_LIST ||
        (token_is(&word, "end") &&
         (!statement->script->is_ampl || !text[token_start(text, statement->end)])))
        return;
    Phrase entry = token_is(&word, "end")
                       ? phrase(" all after end,")
                       : phrase(" %.*s,", quoted_length(word.text, (size_t)word.length), word.text);
    if (!strstr(text_view(&assembly->passed), entry.text))
        text_add(&assembly->passed, entry.text);
}

// Those of AMPL's statements that have no part in the model are left out of it, since they would
// mean something else in the language's own files.
static bool take(Assembly *assembly, const Statement *statement)
{
    const DataBlock *block = statement->data;
    if (statement->passed_over)
        note_passed_over(assembly, statement);
    if (statement->passed_over && statement->script->is_ampl)
        return true;
    if (block || (statement->of_data && statement->string)) {
        assembly->has_data = true;
        if (assembly->skips_data || (block && block->name_count == 1 && !block->set &&
                                     names_find(&assembly->too_late, block->names->text,
                                                (size_t)block->names->length) >= 0))
            return true;
    }
    if (statement->kind == STATEMENT_MODE)
        return !statement->string || include(assembly, statement);
    return add(assembly, *statement);
}

bool assembly_read(Assembly *assembly, Script script)
{
    Source document = script.document;
    size_t length = strlen(document.text);
    assembly->bytes += length;
    if (assembly->bytes > MAX_MODEL_BYTES)
        return FAIL_AT(assembly->error, document, document.text,
                       "the model is too long: the limit is %d bytes", MAX_MODEL_BYTES);
    Text clean = {0};
    bool ok = true;
    if (strpbrk(document.text, "\r\xC2\xE2\xEF")) { // Perhaps a byte-order mark or other line ends
        ok = decode_text(document.text, length, document.origin, &clean, assembly->error);
        script.document.text = text_view(&clean);
    }
    const Script *kept = keep_script(assembly->source, script);
    text_free(&clean);
    Statements statements = {0};
    ParseEnd end = ok ? parse_statements(kept, &assembly->trees, assembly->interrupt,
                                         &assembly->symbols, &statements, assembly->error)
                      : PARSE_WRONG;
    assembly->source->needs_glpk |= end == PARSE_LACKING;
    ok = end == PARSE_DONE;
    for (int i = 0; ok && i < statements.count; i++)
        ok = take(assembly, &statements.items[i]) &&
             (i % 4096 != 4095 || !interrupted(assembly->interrupt, assembly->error));
    ARRAY_FREE(statements);
    return ok;
}

void assembly_free(Assembly *assembly)
{
    arena_free(&assembly->trees);
    names_free(&assembly->places);
    names_free(&assembly->too_late);
    text_free(&assembly->key);
    text_free(&assembly->passed);
    ARRAY_FREE(assembly->givers);
}
