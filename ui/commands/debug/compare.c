#include "commands/debug/compare.h"

#include "base/file.h"
#include "base/memory.h"
#include "commands/debug/audit.h"
#include "commands/debug/motion.h"
#include "commands/model/methods.h"
#include "formats/recording/recording.h"
#include "run/rule.h"
#include "session/describe.h"

#include <string.h>

typedef struct {
    Run *rival;         // The other run is this,
    Timeline *recorded; // or this
    char *file;         // The recording's name
    Text contradiction;
} Comparison;

static Follower follow;

static Comparison *comparison_of(const Session *session)
{
    return session_feature(session, follow, sizeof(Comparison));
}

static void follow(Session *session, Change change)
{
    Comparison *comparison = comparison_of(session);
    if (change < CHANGE_RUN)
        return;
    run_free(comparison->rival);
    text_free(&comparison->contradiction);
    timeline_free(comparison->recorded);
    free(comparison->file);
    *comparison = (Comparison){0};
}

const Timeline *compare_rival(const Session *session)
{
    const Run *rival = comparison_of(session)->rival;
    return rival ? run_timeline(rival) : comparison_of(session)->recorded;
}

// The name of either run, with what tells it from the other.
static void compare_label(const Session *session, const Timeline *timeline, Text *out)
{
    const Comparison *comparison = comparison_of(session);
    bool is_own = timeline == session_timeline(session);
    const Timeline *other = is_own ? compare_rival(session) : session_timeline(session);
    Settings settings = session_settings(session);
    describe_method(timeline, out);
    if (!is_own && comparison->file)
        text_printf(out, " (%s)", comparison->file);
    else if (rule_in(&settings))
        text_printf(out, " (%s%s)", is_own ? "select " : "",
                    is_own ? rule_in(&settings) : "own rule");
    else if (words_equal(timeline->header.method, other->header.method) &&
             words_equal(timeline->header.variant, other->header.variant))
        text_add(out, is_own ? " (this run)" : " (second run)");
}

const char *compare_contradiction(const Session *session)
{
    return text_view(&comparison_of(session)->contradiction);
}

static bool can_step(const Run *run)
{
    return run && !run_timeline(run)->ended;
}

void compare_work(Session *session)
{
    run_step(comparison_of(session)->rival);
}

bool compare_has_work(const Session *session)
{
    if (!can_step(comparison_of(session)->rival) || session->cursor < 0)
        return false;
    const Timeline *rival = compare_rival(session);
    return rival->steps.count == 0 ||
           ARRAY_LAST(rival->steps).iteration <= session_step(session)->iteration;
}

int compare_step(const Session *session)
{
    const Timeline *timeline = session_timeline(session);
    const Timeline *rival = compare_rival(session);
    if (session->cursor < 0)
        return -1;
    int k = session_step(session)->iteration;
    int end = timeline_iteration_end(rival, k);
    if (end < 0 || session_is_at_end(session))
        return rival->steps.count - 1;
    if (session->cursor == timeline_iteration_end(timeline, k) &&
        session->cursor + 1 < timeline->steps.count)
        return end;
    int offset = session->cursor - timeline_iteration_end(timeline, k - 1);
    return min_int(end, timeline_iteration_end(rival, k - 1) + offset);
}

static void find_contradiction(const Session *session, const Timeline *accused,
                               const Timeline *witness, Text *out)
{
    Witnesses witnesses = {0};
    witnesses_add_rival(&witnesses, witness, accused->header.aim);
    Monitor *monitor = monitor_create(accused, &witnesses);
    monitor_advance(monitor, accused->steps.count - 1);
    const Breach *found = NULL;
    for (int i = 0; monitor_breach(monitor, i); i++) {
        const Breach *breach = monitor_breach(monitor, i);
        // A beaten bound says more than the cut that led to it.
        if (breach->witness.source == SOURCE_RIVAL &&
            (!found || (breach->kind == BREACH_BOUND_BEATEN && found->kind != breach->kind)))
            found = breach;
    }
    if (found) {
        text_add(out, "Contradiction: in ");
        compare_label(session, accused, out);
        text_printf(out, " from %s on, ",
                    iteration_text(accused->steps.items[found->step].iteration).text);
        // The bound that the run ends with is the one that it reports.
        Breach last = *found;
        const Step *end = &ARRAY_LAST(accused->steps);
        if (last.kind == BREACH_BOUND_BEATEN &&
            (accused->header.aim == AIM_MINIMIZE ? last.witness.value < end->lower
                                                 : last.witness.value > end->upper))
            last.step = accused->steps.count - 1;
        monitor_describe(monitor, &last, out);
        text_add(out, ".\n");
    }
    monitor_free(monitor);
}

static void summarise(const Session *session, const Timeline *timeline, Text *out)
{
    Text name = {0};
    compare_label(session, timeline, &name);
    if (name.length < 20)
        words_pad(text_view(&name), 20, out);
    else
        text_printf(out, "%s\n%20s", text_view(&name), "");
    text_free(&name);
    text_printf(out, "%s%s, %d iterations, %d subproblems\n%20s%s\n",
                timeline->ended ? status_name(timeline->result.status) : "paused",
                ARRAY_LAST(timeline->steps).certified ? "" : " (not certified)",
                timeline->iterations.count, ARRAY_LAST(timeline->steps).subproblems, "",
                bounds_text(timeline, timeline->steps.count - 1).text);
}

// Looks for a contradiction, and sums up both runs.
static void conclude(Session *session)
{
    Text *contradiction = &comparison_of(session)->contradiction;
    const Timeline *timeline = session_timeline(session);
    const Timeline *rival = compare_rival(session);
    text_clear(contradiction);
    if (timeline->steps.count == 0)
        return;
    find_contradiction(session, timeline, rival, contradiction);
    find_contradiction(session, rival, timeline, contradiction);
    audit_against(session, rival);
    Text text = {0};
    summarise(session, timeline, &text);
    summarise(session, rival, &text);
    if (contradiction->length == 0)
        text_add(&text, "The runs agree: no bound of one excludes a point of the other.");
    else if (!session->host.is_screen)
        text_add(&text, text_view(contradiction));
    session_say_text(session, &text);
}

// They take turns, so that a pause finds both under way.
static bool advance(Session *session)
{
    const Timeline *timeline = session_timeline(session);
    Run *rival = comparison_of(session)->rival;
    bool own_turn = can_step(session->run) &&
                    (!can_step(rival) || timeline->steps.count <= run_timeline(rival)->steps.count);
    if (own_turn || can_step(rival))
        run_step(own_turn ? session->run : rival);
    session->cursor = timeline->steps.count - 1;
    return can_step(session->run) || can_step(rival);
}

static Run *start_rival(Session *session, const Call *call, Error *error)
{
    Settings settings = session->overrides;
    Settings in_force = session_settings(session);
    if (rule_in(&in_force))
        settings_set(&settings, "select", "default", NULL);
    if (!session->loaded.model || call->count > 2) {
        error_set(error, STATUS_INVALID,
                  session->loaded.model ? "give a method and its variant, or a recording (.jsonl)"
                                        : "this recording holds no model to solve");
        return NULL;
    }
    if (!settings_from_call(call, &settings, error))
        return NULL;
    Run *run = run_create(session->loaded.model, &settings, session->interrupt, error);
    RunProgress progress = run ? run_step(run) : RUN_ENDED;
    if (progress == RUN_STEPPED)
        return run;
    if (progress == RUN_INTERRUPTED)
        error_set(error, STATUS_INTERRUPTED, "interrupted");
    else if (run)
        *error = run_timeline(run)->result;
    run_free(run);
    return NULL;
}

static bool check_outcomes(const RunHeader *own, const RunHeader *other, Error *error)
{
    if (own->outcomes.count != other->outcomes.count)
        return FAIL(error, STATUS_INVALID, "the recording has %d outcomes, and this run has %d",
                    other->outcomes.count, own->outcomes.count);
    for (int i = 0; i < own->outcomes.count; i++)
        if (own->maximized[i] != other->maximized[i])
            return FAIL(error, STATUS_INVALID, "only one of the two runs maximises %s",
                        own->outcomes.items[i]);
    return true;
}

static bool load_rival(Session *session, const char *path, Comparison *fresh, Error *error)
{
    Recording recording;
    if (!recording_load(path, session->interrupt, &recording, error))
        return false;
    const RunHeader *own = &session_timeline(session)->header;
    const RunHeader *other = &recording.timeline->header;
    bool fits = check_outcomes(own, other, error);
    if (fits) {
        if (recording.warning)
            session_warn(session, "warning: %s", recording.warning);
        for (int i = 0; i < own->outcomes.count; i++)
            if (strcmp(own->outcomes.items[i], other->outcomes.items[i]) != 0)
                session_warn(session, "warning: the recording's %s is taken for %s",
                             other->outcomes.items[i], own->outcomes.items[i]);
        fresh->recorded = recording.timeline;
        fresh->file = string_copy(file_name(path));
        recording.timeline = NULL;
    }
    recording_free(&recording);
    return fits;
}

bool do_compare(Session *session, const Call *call, Error *error)
{
    static const Driver both = {advance, conclude};
    Comparison fresh = {0};
    if (file_has_extension(call->path, ".jsonl")) {
        if (!load_rival(session, call->path, &fresh, error))
            return false;
    } else if (!words_equal(call->word[0], "off")) {
        fresh.rival = start_rival(session, call, error);
        if (!fresh.rival)
            return false;
    }
    follow(session, CHANGE_RUN);
    *comparison_of(session) = fresh;
    audit_against(session, compare_rival(session));
    session_halt(session);
    if (compare_rival(session))
        motion_drive(session, &both);
    return true;
}
