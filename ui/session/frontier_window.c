#include "session/frontier_window.h"

#include "problem/window.h"
#include "run/match.h"
#include "session/replace.h"
#include "session/window_search.h"

Problem *session_try_window(const Session *session, const double *worst, Error *error)
{
    Settings overrides = with_window(session->loaded.problem, &session->overrides, worst);
    return match_problem(session->loaded.model, &overrides, session->interrupt, error);
}

bool session_move_window(Session *session, const double *worst, Error *error)
{
    Settings overrides = with_window(session->loaded.problem, &session->overrides, worst);
    LoadedModel same = loaded_share(&session->loaded);
    same.is_window_found = true;
    Activity activity = session->activity;
    if (!session_replace_model(session, same, &overrides, true, error))
        return false;
    if (activity == ACTIVITY_MOVING)
        session->activity = activity;
    return true;
}

// After a change to the model, the pins and the choice are still to be in sight.
static void cover_last_window(const Session *session, double *worst)
{
    const Problem *problem = session->loaded.problem;
    if (!loaded_share_outcomes(&session->ghost, &session->loaded))
        return;
    for (int i = 0; i < problem->outcome_count; i++)
        if (!isnan(worst[i]))
            worst[i] = (problem->outcomes[i].sense == SENSE_MAXIMIZE ? fmin : fmax)(
                worst[i], session->ghost.problem->window[i]);
}

bool session_find_window(Session *session, Error *error)
{
    double worst[MAX_OUTCOMES] = {0};
    Status status =
        window_search(session->loaded.problem, &session->overrides,
                      session_timeline(session)->result.status, session->interrupt, worst);
    if (status == STATUS_OK) {
        cover_last_window(session, worst);
        status = session_move_window(session, worst, error) ? STATUS_OK : error->status;
    }
    return status != STATUS_INTERRUPTED || FAIL(error, STATUS_INTERRUPTED, "interrupted");
}

void session_describe_window(const Session *session, Text *out)
{
    const Problem *problem = session->loaded.problem;
    if (!problem || !problem->has_window)
        return;
    text_add(out, session->loaded.is_window_found ? "No end of the frontier was found; it"
                                                  : "The frontier");
    text_add(out, " is shown where ");
    window_describe(problem, out);
    text_add(out, ".");
}
