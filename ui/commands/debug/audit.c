#include "commands/debug/audit.h"

#include "commands/debug/motion.h"
#include "session/describe.h"

enum { MOST_LISTED = 20, QUICK_SECONDS = 2 };

typedef struct {
    Monitor *monitor; // Made when first needed
    const Timeline *rival;
    bool saw_backdrop;
    int steps_reported; // Up to and including the last breach that was reported
} Audit;

static Follower follow;

static Audit *audit_of(const Session *session)
{
    return session_feature(session, follow, sizeof(Audit));
}

static void follow(Session *session, Change change)
{
    if (change < CHANGE_RUN)
        return;
    monitor_free(audit_of(session)->monitor);
    *audit_of(session) = (Audit){0};
}

static bool is_stale(const Session *session)
{
    const Audit *audit = audit_of(session);
    return !audit->monitor || (!audit->saw_backdrop && loaded_is_settled(&session->loaded));
}

bool audit_has_work(const Session *session)
{
    return is_stale(session) || monitor_checked(audit_of(session)->monitor) <= session->cursor;
}

void audit_against(Session *session, const Timeline *rival)
{
    Audit *audit = audit_of(session);
    monitor_free(audit->monitor);
    audit->monitor = NULL;
    audit->rival = rival;
}

Monitor *audit_advance(Session *session, int most)
{
    Audit *audit = audit_of(session);
    if (is_stale(session)) {
        const Timeline *timeline = session_timeline(session);
        Witnesses witnesses = {0};
        loaded_add_witnesses(&session->loaded, timeline, &witnesses);
        if (audit->rival)
            witnesses_add_rival(&witnesses, audit->rival, timeline->header.aim);
        monitor_free(audit->monitor);
        audit->monitor = monitor_create(timeline, &witnesses);
        audit->saw_backdrop = loaded_is_settled(&session->loaded);
    }
    int checked = monitor_checked(audit->monitor);
    monitor_advance(audit->monitor, checked + min_int(most, session->cursor - checked));
    return audit->monitor;
}

static void describe_breach(const Session *session, const Breach *breach, Text *out)
{
    text_printf(out, "%s: ", position_text(session_timeline(session), breach->step).text);
    monitor_describe(audit_of(session)->monitor, breach, out);
    text_add(out, ".");
}

bool audit_breach(const Session *session, Text *out)
{
    const Monitor *monitor = audit_of(session)->monitor;
    const Breach *breach = monitor ? monitor_latest(monitor, session->cursor) : NULL;
    if (breach) {
        text_add(out, "Invariant broken at ");
        describe_breach(session, breach, out);
    }
    return breach != NULL;
}

void audit_news(Session *session, bool has_stopped, Text *out)
{
    const Breach *breach = monitor_latest(audit_advance(session, NEVER), session->cursor);
    int known = breach ? breach->step + 1 : 0;
    bool is_named = has_stopped && known == session->cursor + 1;
    if (known != audit_of(session)->steps_reported && !is_named && audit_breach(session, out))
        text_add(out, "\n");
    audit_of(session)->steps_reported = known;
}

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
            describe_breach(session, breach, &text);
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
