#include "commands/host.h"

#include "commands/debug/audit.h"
#include "commands/debug/compare.h"
#include "commands/debug/motion.h"
#include "commands/explore/choosing.h"
#include "commands/explore/exploring.h"
#include "commands/explore/what_if.h"
#include "commands/model/files.h"
#include "commands/model/history.h"
#include "commands/model/load.h"
#include "commands/script.h"
#include "commands/view/viewer.h"

enum { AUDIT_STEPS_AT_ONCE = 200 };

static const double SLICE_SECONDS = 0.015;

Session *session_create(const Launch *launch, Host host)
{
    Session *session = session_new(launch, host);
    viewer_start(session);
    history_start(session);
    return session;
}

void session_free(Session *session)
{
    if (session)
        session_destroy(session);
}

bool session_start(Session *session, Error *error)
{
    const Launch *launch = session->launch;
    if (launch->model && !load_any(session, launch->model, launch->data_path, error))
        return false;
    Text lines = {0};
    for (int i = 0; i < launch->commands.count; i++) {
        const LaunchCommand *command = &launch->commands.items[i];
        text_printf(&lines, command->is_script ? "source \"%s\"\n" : "%s\n", command->text);
    }
    if (lines.length > 0)
        script_push(session, text_view(&lines), NULL);
    text_free(&lines);
    return true;
}

Reply session_take_reply(Session *session)
{
    Reply reply = session->reply;
    session->reply = (Reply){0};
    return reply;
}

Request session_take_request(Session *session)
{
    Request request = session->request;
    session->request = (Request){0};
    if (!request.text)
        request.text = "";
    return request;
}

void session_load(Session *session, const char *name)
{
    Error error;
    if (!load_any(session, name, NULL, &error))
        script_fail(session, &error);
    what_if_review(session);
}

void session_edit(Session *session)
{
    Error error;
    if (!files_edit(session, &error))
        script_fail(session, &error);
    what_if_review(session);
}

void session_click(Session *session, const Picture *picture, int x, int y)
{
    double wish[MAX_OUTCOMES];
    Error error;
    if (session->activity != ACTIVITY_EXPLORING) {
        session_select(session, picture_pick(picture, x, y));
    } else if (picture_locate(picture, x, y, wish)) {
        for (int i = 0; i < session->loaded.problem->outcome_count; i++)
            if (isnan(wish[i]))
                wish[i] = exploration_point(session)->y[i];
        if (!choose_wish(session, wish, &error))
            script_fail(session, &error);
    }
}

static double command_delay(const Session *session)
{
    if (session->activity == ACTIVITY_MOVING)
        return motion_delay(session);
    return scripts_are_pending(session) ? 0 : INFINITY;
}

// Batch mode solves only what its commands ask for.
static bool has_background_work(Session *session)
{
    if (!session->host.is_screen)
        return false;
    if (session->cursor < 0)
        return session_awaits_first_step(session);
    return audit_has_work(session) || compare_has_work(session) ||
           session_unfinished_backdrop(session);
}

static void work_in_background(Session *session)
{
    Error refusal;
    if (session->cursor < 0)
        session_provide(session, NEEDS_STEP, &refusal);
    else if (audit_has_work(session))
        audit_advance(session, AUDIT_STEPS_AT_ONCE);
    else if (compare_has_work(session))
        compare_work(session);
    else
        loaded_advance(session_unfinished_backdrop(session));
}

double session_delay(Session *session)
{
    return has_background_work(session) ? 0 : command_delay(session);
}

void session_work(Session *session)
{
    double deadline = clock_seconds() + SLICE_SECONDS;
    session->was_interrupted = false;
    do {
        if (command_delay(session) > 0) {
            if (!has_background_work(session))
                return;
            bool is_first = session->cursor < 0;
            work_in_background(session);
            if (is_first)
                return;
        } else if (session->activity == ACTIVITY_MOVING) {
            Error error;
            if (!motion_work(session, &error))
                script_fail(session, &error);
            if (session->activity != ACTIVITY_MOVING)
                return;
        } else {
            script_run_line(session);
            return;
        }
    } while (!session->was_interrupted && clock_seconds() < deadline);
}
