#include "commands/debug/breakpoints.h"

#include "base/memory.h"
#include "commands/debug/audit.h"
#include "commands/debug/values.h"
#include "session/describe.h"

#include <string.h>

enum { DISPLAY_DIGITS = 7 };

typedef enum {
    BREAK_CONDITION,
    BREAK_WATCH,
    BREAK_PHASE,
    BREAK_INCUMBENT,
    BREAK_INVARIANT
} BreakKind;

typedef struct {
    BreakKind kind;
    int number, hits;
    char *text;
} Breakpoint;

typedef struct {
    ARRAY(Breakpoint) breakpoints;
    int breakpoints_made;
    Text stop;
    Strings displays;
} Stops;

static Follower follow;

static Stops *stops_of(const Session *session)
{
    return session_feature(session, follow, sizeof(Stops));
}

static void follow(Session *session, Change change)
{
    Stops *stops = stops_of(session);
    if (change < CHANGE_RUN)
        return;
    text_free(&stops->stop);
    for (int i = 0; i < stops->breakpoints.count; i++)
        stops->breakpoints.items[i].hits = 0;
    if (change == CHANGE_CLOSE) {
        breakpoints_clear(session);
        displays_clear(session);
    }
}

void breakpoints_clear(Session *session)
{
    Stops *stops = stops_of(session);
    for (int i = 0; i < stops->breakpoints.count; i++)
        free(stops->breakpoints.items[i].text);
    ARRAY_FREE(stops->breakpoints);
}

void displays_clear(Session *session)
{
    strings_free(&stops_of(session)->displays);
}

Text *breakpoints_stop(const Session *session)
{
    return &stops_of(session)->stop;
}

static const char *noun(const Breakpoint *breakpoint)
{
    return breakpoint->kind == BREAK_WATCH ? "Watch" : "Breakpoint";
}

// An expression whose names an edit has removed is unknown.
static double value_at(const Session *session, const Breakpoint *breakpoint, int step)
{
    double value = NAN;
    Error error;
    if (step < 0 || !session_evaluate_at(session, breakpoint->text, step, &value, &error))
        return NAN;
    return value;
}

static bool holds_at(const Session *session, const Breakpoint *breakpoint, int step)
{
    return fabs(value_at(session, breakpoint, step)) > 0;
}

// A condition stops the run where it begins to hold, so that `continue` does not crawl through the
// steps where it goes on holding. Backwards, it stops at both ends of such a stretch.
static bool condition_hit(const Session *session, const Breakpoint *breakpoint, int direction)
{
    int step = session->cursor;
    if (!holds_at(session, breakpoint, step))
        return false;
    if (direction > 0 && breakpoint->hits == 0)
        return true;
    return !holds_at(session, breakpoint, step - 1) ||
           (direction < 0 && !holds_at(session, breakpoint, step + 1));
}

// Either way it stops at the step that made the change.
static bool watch_hit(const Session *session, const Breakpoint *breakpoint, Text *news)
{
    if (session->cursor == 0)
        return false;
    double before = value_at(session, breakpoint, session->cursor - 1);
    double now = value_at(session, breakpoint, session->cursor);
    if (before == now || (isnan(before) && isnan(now)))
        return false;
    text_printf(news, " changed from %s to %s", value_text(breakpoint->text, before, 10).text,
                value_text(breakpoint->text, now, 10).text);
    return true;
}

static bool invariant_hit(Session *session, Text *news)
{
    const Monitor *monitor = audit_advance(session, NEVER);
    const Breach *breach = monitor_latest(monitor, session->cursor);
    if (!breach || breach->step != session->cursor)
        return false;
    text_add(news, " broken: ");
    monitor_describe(monitor, breach, news);
    return true;
}

static bool is_hit(Session *session, const Breakpoint *breakpoint, int direction, Text *news)
{
    const Step *at = session_step(session);
    switch (breakpoint->kind) {
    case BREAK_CONDITION:
        return condition_hit(session, breakpoint, direction);
    case BREAK_WATCH:
        return watch_hit(session, breakpoint, news);
    case BREAK_PHASE:
        return words_equal(phase_name(at->phase), breakpoint->text);
    case BREAK_INCUMBENT:
        return at->incumbent != (session->cursor > 0 ? at[-1].incumbent : NO_SHAPE);
    case BREAK_INVARIANT:
        break;
    }
    return invariant_hit(session, news);
}

bool breakpoints_hit(Session *session, int direction)
{
    Stops *stops = stops_of(session);
    Text news = {0};
    for (int i = 0; i < stops->breakpoints.count; i++) {
        Breakpoint *breakpoint = &stops->breakpoints.items[i];
        text_clear(&news);
        if (!is_hit(session, breakpoint, direction, &news))
            continue;
        breakpoint->hits++;
        size_t earlier = stops->stop.length;
        text_printf(&stops->stop, "%s %d: %s%s\n", noun(breakpoint), breakpoint->number,
                    breakpoint->text, text_view(&news));
        if (session->host.is_screen && breakpoint->kind != BREAK_INVARIANT)
            session_say(session, "%s", text_view(&stops->stop) + earlier);
    }
    text_free(&news);
    return stops->stop.length > 0;
}

bool breakpoints_need_backdrop(const Session *session)
{
    for (int i = 0; i < stops_of(session)->breakpoints.count; i++)
        if (stops_of(session)->breakpoints.items[i].kind == BREAK_INVARIANT)
            return true;
    return false;
}

static bool add_breakpoint(Session *session, BreakKind kind, const char *text, Error *error)
{
    double value = 0;
    if ((kind == BREAK_CONDITION || kind == BREAK_WATCH) &&
        !session_evaluate(session, text, &value, error))
        return false;
    Breakpoint breakpoint = {kind, ++stops_of(session)->breakpoints_made, 0, string_copy(text)};
    ARRAY_PUSH(stops_of(session)->breakpoints, breakpoint);
    session_say(session, "%s %d: %s", noun(&breakpoint), breakpoint.number, text);
    return true;
}

static BreakKind kind_of(const char *text)
{
    if (words_equal(text, "incumbent"))
        return BREAK_INCUMBENT;
    if (words_equal(text, "invariant"))
        return BREAK_INVARIANT;
    return phase_named(text) >= 0 ? BREAK_PHASE : BREAK_CONDITION;
}

bool do_break(Session *session, const Call *call, Error *error)
{
    const char *text = words_equal(call->word[0], "if") ? words_rest(call->text) : call->text;
    int iteration = 0;
    if (!number_parse_int(text, &iteration))
        return add_breakpoint(session, kind_of(text), text, error);
    return add_breakpoint(session, BREAK_CONDITION, phrase("$k == %d", iteration).text, error);
}

bool do_watch(Session *session, const Call *call, Error *error)
{
    return add_breakpoint(session, BREAK_WATCH, call->text, error);
}

static int find_breakpoint(const Session *session, const char *word, Error *error)
{
    Stops *stops = stops_of(session);
    int number = 0;
    if (!words_count(word, 1, &number, error))
        return -1;
    for (int i = 0; i < stops->breakpoints.count; i++)
        if (stops->breakpoints.items[i].number == number)
            return i;
    error_set(error, STATUS_INVALID, "there is no breakpoint %d; `info breakpoints` lists them",
              number);
    return -1;
}

bool do_delete(Session *session, const Call *call, Error *error)
{
    Stops *stops = stops_of(session);
    if (call->count == 0)
        breakpoints_clear(session);
    for (int i = 0; i < call->count; i++) {
        int index = find_breakpoint(session, call->word[i], error);
        if (index < 0)
            return false;
        Breakpoint *gone = &stops->breakpoints.items[index];
        free(gone->text);
        memmove(gone, gone + 1, sizeof *gone * (size_t)(--stops->breakpoints.count - index));
    }
    return true;
}

bool info_breakpoints(Session *session, Error *error)
{
    Stops *stops = stops_of(session);
    (void)error;
    for (int i = 0; i < stops->breakpoints.count; i++) {
        const Breakpoint *breakpoint = &stops->breakpoints.items[i];
        session_say(session, "%s %d: %s  (hit %d time%s)", noun(breakpoint), breakpoint->number,
                    breakpoint->text, breakpoint->hits, breakpoint->hits == 1 ? "" : "s");
    }
    if (stops->breakpoints.count == 0)
        session_say(session, "No breakpoints or watches.");
    for (int i = 0; i < stops->displays.count; i++)
        session_say(session, "Display %d: %s", i + 1, stops->displays.items[i]);
    return true;
}

static void write_display(const Session *session, const char *expression, Text *out)
{
    double value = NAN;
    Error error;
    if (!session_evaluate(session, expression, &value, &error))
        value = NAN;
    text_printf(out, "%s = %s\n", expression,
                value_text(expression, value, session->host.is_screen ? DISPLAY_DIGITS : 10).text);
}

void displays_write(const Session *session, Text *out)
{
    for (int i = 0; i < stops_of(session)->displays.count; i++)
        write_display(session, stops_of(session)->displays.items[i], out);
}

bool do_display(Session *session, const Call *call, Error *error)
{
    Text text = {0};
    double value = 0;
    if (call->count == 0) {
        displays_write(session, &text);
    } else {
        if (!session_evaluate(session, call->text, &value, error))
            return false;
        ARRAY_PUSH(stops_of(session)->displays, string_copy(call->text));
        write_display(session, call->text, &text);
    }
    session_say_text(session, &text);
    return true;
}

bool do_undisplay(Session *session, const Call *call, Error *error)
{
    Strings *displays = &stops_of(session)->displays;
    if (call->count == 0) {
        strings_free(displays);
        return true;
    }
    int number = words_find(displays, call->text) + 1;
    if (number == 0 &&
        (!number_parse_int(call->text, &number) || number < 1 || number > displays->count))
        return FAIL(error, STATUS_INVALID, "there is no display %s; `info breakpoints` lists them",
                    call->text);
    char **gone = &displays->items[number - 1];
    free(*gone);
    memmove(gone, gone + 1, sizeof *gone * (size_t)(displays->count-- - number));
    return true;
}
