#include "session/needs.h"

#include "session/frontier_window.h"

bool session_awaits_first_step(const Session *session)
{
    return session->cursor < 0 && session->run && !session->is_refused;
}

static bool take_first_step(Session *session, Error *error)
{
    while (session_awaits_first_step(session)) {
        RunProgress progress = run_step(session->run);
        if (progress == RUN_STEPPED) {
            session->cursor = 0;
            session->loaded.was_shown = true;
            return true;
        }
        if (progress == RUN_INTERRUPTED)
            return FAIL(error, STATUS_INTERRUPTED, "interrupted");
        if (!session_find_window(session, error))
            return false;
        session->is_refused = session->run && session_timeline(session)->ended;
    }
    *error = session->run ? session_timeline(session)->result : session->lacking;
    return false;
}

bool session_provide(Session *session, Needs needs, Error *error)
{
    if (needs == NEEDS_NOTHING || (needs == NEEDS_MODEL && session->loaded.model))
        return true;
    if (!session_timeline(session)) {
        *error = session->lacking;
        return false;
    }
    if ((needs == NEEDS_MODEL || needs == NEEDS_FRONTIER) && !session->loaded.model)
        return FAIL(error, STATUS_INVALID, "this recording holds no model");
    if (needs == NEEDS_MOTION && session->host.is_screen && session_awaits_first_step(session))
        return true;
    return needs == NEEDS_RUN || session->cursor >= 0 || take_first_step(session, error);
}
