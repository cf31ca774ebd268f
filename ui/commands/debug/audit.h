// Keeps the check of the invariants up with the cursor, and with what is known apart from the run.
#pragma once

#include "session/session.h"

bool audit_has_work(const Session *session);
// Checks the invariants up to the cursor, or `most` steps towards it.
Monitor *audit_advance(Session *session, int most);
// Checks afresh, with the points of another run as witnesses too; NULL for none.
void audit_against(Session *session, const Timeline *rival);
void audit_describe(const Session *session, const Breach *breach, Text *out);
// Appends the latest broken invariant up to the cursor, as far as it has been checked.
bool audit_breach(const Session *session, Text *out);
// The same as a line, unless it was reported already, or `break invariant` has just stopped at it.
void audit_news(Session *session, bool has_stopped, Text *out);
