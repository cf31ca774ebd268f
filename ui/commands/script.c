#include "commands/script.h"

#include "base/file.h"
#include "base/memory.h"
#include "commands/debug/motion.h"
#include "commands/explore/what_if.h"
#include "commands/host.h"
#include "commands/model/files.h"
#include "commands/model/history.h"
#include "commands/view/viewer.h"

#include <string.h>

enum { MOST_NESTED_SCRIPTS = 16 };

typedef struct {
    char *text;
    char *origin; // NULL unless it is a file
    const char *rest;
    int line;
} Script;

typedef struct {
    ARRAY(Script) scripts; // Innermost last
    Text statement;        // Unfinished
    Text repeat;           // What Enter runs
} Input;

static Follower follow;

static Input *input_of(const Session *session)
{
    return session_feature(session, follow, sizeof(Input));
}

static void follow(Session *session, Change change)
{
    if (change != CHANGE_CLOSE)
        return;
    scripts_clear(session);
    text_free(&input_of(session)->statement);
    text_free(&input_of(session)->repeat);
}

bool scripts_are_pending(const Session *session)
{
    return input_of(session)->scripts.count > 0;
}

const char *script_repeat(const Session *session)
{
    return text_view(&input_of(session)->repeat);
}

void script_push(Session *session, const char *text, const char *origin)
{
    char *copy = string_copy(text);
    ARRAY_PUSH(input_of(session)->scripts,
               (Script){copy, origin ? string_copy(origin) : NULL, .rest = copy});
}

static void script_pop(Session *session)
{
    Input *input = input_of(session);
    free(ARRAY_LAST(input->scripts).text);
    free(ARRAY_LAST(input->scripts).origin);
    input->scripts.count--;
}

void scripts_clear(Session *session)
{
    while (input_of(session)->scripts.count > 0)
        script_pop(session);
    ARRAY_FREE(input_of(session)->scripts);
}

void session_pause(Session *session)
{
    if (session->activity == ACTIVITY_MOVING)
        motion_stop(session);
    scripts_clear(session);
}
void script_fail(Session *session, const Error *error)
{
    Input *input = input_of(session);
    const Script *script = input->scripts.count > 0 ? &ARRAY_LAST(input->scripts) : NULL;
    if (script && script->origin)
        session_warn(session, "%s:%d: %s\n%s", script->origin, script->line, error->message,
                     error->detail);
    else
        session_warn(session, "%s\n%s", error->message, error->detail);
    session->reply.failed = true;
    session_halt(session);
    scripts_clear(session);
}

bool script_edit(Session *session, const char *statements, Error *error)
{
    Model *model = model_edit(session->loaded.model, statements, session->interrupt, error);
    if (!model || !files_take_edit(session, model, error))
        return false;
    history_label(session, statements);
    return true;
}

static bool apply_statement(Session *session, Error *error)
{
    char *statement = text_take(&input_of(session)->statement);
    bool ok = script_edit(session, statement, error);
    free(statement);
    what_if_review(session);
    return ok;
}

static bool add_to_statement(Session *session, const char *line, Error *error)
{
    Input *input = input_of(session);
    text_clear(&input->repeat);
    text_printf(&input->statement, "%s\n", line);
    return model_needs_more(session->loaded.model, text_view(&input->statement)) ||
           apply_statement(session, error);
}

static bool run_command(Session *session, const char *line, Error *error)
{
    const Command *command = command_of_line(line, NULL);
    bool ok = command_run(session, line, error);
    what_if_review(session);
    if (command && !(command->traits & COMMAND_VIEW_ONLY) && !session->quiet) {
        text_clear(&input_of(session)->repeat);
        if (ok && (command->traits & COMMAND_REPEATS))
            text_add(&input_of(session)->repeat, line);
    }
    return ok;
}

bool session_takes_as_statement(const Session *session, const char *line)
{
    return model_is_statement(line) ||
           model_is_loose_statement(session->loaded.model, line,
                                    command_of_line(line, NULL) != NULL);
}

bool script_interpret(Session *session, const char *line, Error *error)
{
    if (session_needs_more(session))
        return add_to_statement(session, line, error);
    line += strspn(line, " \t\r:"); // The key for the prompt, typed when it was already open
    if (line[0] == '\0' || line[0] == '#')
        return true;
    return session_takes_as_statement(session, line) ? add_to_statement(session, line, error)
                                                     : run_command(session, line, error);
}

// Enter by itself, as opposed to a blank line in a file.
static bool interpret_enter(Session *session, Error *error)
{
    Input *input = input_of(session);
    if (session_needs_more(session))
        return add_to_statement(session, "", error);
    char *line = string_copy(viewer_of(session)->is_guided && input->repeat.length == 0
                                 ? "lesson next"
                                 : text_view(&input->repeat));
    bool ok = script_interpret(session, line, error);
    free(line);
    return ok;
}

void script_run_line(Session *session)
{
    Script *script = &ARRAY_LAST(input_of(session)->scripts);
    Error error;
    if (!*script->rest) {
        if (script->origin && session_needs_more(session) && !apply_statement(session, &error))
            script_fail(session, &error);
        else
            script_pop(session);
        return;
    }
    char *line = words_take_line(&script->rest);
    script->line++;
    bool is_enter = !script->origin && line[strspn(line, " \t\r")] == '\0';
    if (!(is_enter ? interpret_enter(session, &error) : script_interpret(session, line, &error)))
        script_fail(session, &error);
    free(line);
}

void session_execute(Session *session, const char *line)
{
    Input *input = input_of(session);
    int depth = input->scripts.count;
    script_push(session, line[0] ? line : "\n", NULL);
    // The first line runs even during a motion, so that the view can change while it plays.
    script_run_line(session);
    while (input->scripts.count == depth + 1) {
        const Script *script = &ARRAY_LAST(input->scripts);
        if (*script->rest && session->activity == ACTIVITY_MOVING)
            break;
        script_run_line(session);
    }
}

bool session_needs_more(const Session *session)
{
    return input_of(session)->statement.length > 0;
}

void session_cancel_input(Session *session)
{
    text_clear(&input_of(session)->statement);
}

bool do_source(Session *session, const Call *call, Error *error)
{
    if (input_of(session)->scripts.count > MOST_NESTED_SCRIPTS)
        return FAIL(error, STATUS_INVALID,
                    "scripts are nested more than %d deep; does one source itself?",
                    MOST_NESTED_SCRIPTS);
    Text text = {0};
    bool ok = file_read_text(call->path, session->interrupt, &text, error);
    if (ok)
        script_push(session, text_view(&text), call->path);
    text_free(&text);
    return ok;
}

bool do_quit(Session *session, const Call *call, Error *error)
{
    (void)call;
    (void)error;
    scripts_clear(session);
    session->request.kind = REQUEST_QUIT;
    return true;
}
