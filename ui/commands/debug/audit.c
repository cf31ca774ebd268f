#include "commands/debug/audit.h"

#include "session/describe.h"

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

void audit_describe(const Session *session, const Breach *breach, Text *out)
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
        audit_describe(session, breach, out);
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
