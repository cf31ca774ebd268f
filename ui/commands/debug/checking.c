#include "commands/debug/checking.h"

#include "commands/debug/audit.h"
#include "commands/debug/motion.h"
#include "session/describe.h"

enum { MOST_LISTED = 20, QUICK_SECONDS = 2 };

static bool verify_steps(Session *session, int steps, double seconds, Verification *found,
                         Error *error)
{
    Settings settings = session_settings(session);
    VerifyRequest request = {
        session_timeline(session), session->loaded.problem, &settings, steps, seconds,
        session->interrupt};
    return verify_run(&request, found, error);
}

// What a short time of solving shows.
static bool verify_quickly(Session *session, Text *out, bool *is_wrong, Error *error)
{
    Verification found;
    bool verified = verify_steps(session, session->cursor + 1, QUICK_SECONDS, &found, error);
    *is_wrong = verified && found.wrong_step >= 0;
    if (*is_wrong) {
        describe_fault(session_timeline(session), &found, out);
        text_add(out, "`verify` goes there.");
    } else if (verified) {
        describe_tallies(session_timeline(session), &found, out);
    }
    verification_free(&found);
    return verified || error->status != STATUS_INTERRUPTED;
}

bool do_verify(Session *session, const Call *call, Error *error)
{
    (void)call;
    if (!session->loaded.problem)
        return FAIL(error, STATUS_INVALID, "this recording holds no model to check it against");
    const Timeline *timeline = session_timeline(session);
    Verification found;
    bool verified = verify_steps(session, timeline->steps.count, INFINITY, &found, error);
    Text text = {0};
    if (verified && found.wrong_step >= 0) {
        motion_jump(session, found.wrong_step);
        describe_fault(timeline, &found, &text);
    } else if (verified) {
        text_add(&text, "No step is wrong.\n");
        describe_tallies(timeline, &found, &text);
    }
    if (verified)
        session_say_text(session, &text);
    verification_free(&found);
    return verified;
}

bool info_invariants(Session *session, Error *error)
{
    if (!session_finish_backdrop(session, error))
        return false;
    const Monitor *monitor = audit_advance(session, NEVER);
    Text text = {0};
    int count = 0;
    for (const Breach *breach = monitor_breach(monitor, 0);
         breach && breach->step <= session->cursor; breach = monitor_breach(monitor, ++count)) {
        if (count < MOST_LISTED) {
            audit_describe(session, breach, &text);
            text_add(&text, "\n");
        }
    }
    if (count > MOST_LISTED)
        text_printf(&text, "and %d more\n", count - MOST_LISTED);
    if (count == 0)
        text_add(&text,
                 "All invariants hold up to here: the bounds are ordered and monotone, and no\n"
                 "known feasible outcome is cut away or beats a bound.\n");
    Text solved = {0};
    bool is_wrong = false;
    bool ok = !session->loaded.problem || session->cursor < 0 ||
              verify_quickly(session, &solved, &is_wrong, error);
    if (is_wrong && count == 0)
        text_clear(&text);
    if (is_wrong || count == 0)
        text_add(&text, text_view(&solved));
    text_free(&solved);
    session_say_text(session, &text);
    return ok;
}
