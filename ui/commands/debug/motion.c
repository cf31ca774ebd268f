#include "commands/debug/motion.h"

#include "commands/debug/audit.h"
#include "commands/debug/breakpoints.h"
#include "commands/view/viewer.h"
#include "session/describe.h"
#include "session/replace.h"
#include "timeline/story.h"

#include <string.h>

enum { USUAL_PLAY = 4 }; // Steps a second

static const double SLOWEST_PLAY = 0.1;
static const double FASTEST_PLAY = 1000;
// Of a long motion's time, so that the frontier appears behind a run that is still going.
static const double BACKDROP_SHARE = 0.25;
static const double LEAST_BACKDROP_SECONDS = 0.015;

// It counts only while the session is moving.
typedef struct {
    MotionKind kind;
    int direction;
    // Steps or iterations left; the iteration to go to, or NEVER for the end; a phase or a shape
    int count;
    const Driver *driver;  // Of MOTION_DRIVEN
    bool has_left;         // MOTION_ITERATIONS has taken a step since it last counted one
    double due;            // When MOTION_PLAY takes its next step
    double play_rate;      // It outlasts the motion; 0 until the first `play`
    double backdrop_share; // Seconds that the backdrop has earned while the motion ran
} Motion;

static void follow(Session *session, Change change)
{
    (void)session;
    (void)change;
}

static Motion *motion_of(const Session *session)
{
    return session_feature(session, follow, sizeof(Motion));
}

MotionKind motion_kind(const Session *session)
{
    return session->activity == ACTIVITY_MOVING ? motion_of(session)->kind : MOTION_NONE;
}

double motion_delay(const Session *session)
{
    return fmax(0, motion_of(session)->due - clock_seconds());
}

bool motion_adds_up(const Session *session, MotionKind kind, int direction)
{
    return (kind == MOTION_STEPS || kind == MOTION_ITERATIONS) && motion_kind(session) == kind &&
           motion_of(session)->direction == direction;
}

void motion_begin(Session *session, MotionKind kind, int direction, int count)
{
    Motion *motion = motion_of(session);
    if (motion_adds_up(session, kind, direction) && count < NEVER - motion->count)
        motion->count += count;
    else
        *motion = (Motion){kind, direction, count, .play_rate = motion->play_rate};
    session->activity = ACTIVITY_MOVING;
    text_clear(breakpoints_stop(session));
}

void motion_drive(Session *session, const Driver *driver)
{
    motion_begin(session, MOTION_DRIVEN, 1, 0);
    motion_of(session)->driver = driver;
}

// The text hangs beside its verb.
static void add_story_line(const char *verb, const char *text, int columns, Text *out)
{
    enum { INDENT = 2 };
    Text wrapped = {0};
    words_wrap(text, INDENT + STORY_VERB_WIDTH, columns, &wrapped);
    if (wrapped.length > INDENT + STORY_VERB_WIDTH)
        text_printf(out, "%*s%-*s%s", INDENT, "", STORY_VERB_WIDTH, verb,
                    text_view(&wrapped) + INDENT + STORY_VERB_WIDTH);
    text_free(&wrapped);
}

static void add_story(const Session *session, int columns, Text *out)
{
    Story story = story_create(session_timeline(session), session->cursor);
    if (story.now.iteration != SETUP_ITERATION) {
        StoryLines lines = story_lines_with_bounds(&story);
        for (int i = 0; i < lines.count; i++)
            if (*lines.items[i].verb)
                add_story_line(lines.items[i].verb, lines.items[i].text, columns, out);
        story_lines_free(&lines);
    }
    story_free(&story);
}

void motion_say_position(Session *session)
{
    if (session->quiet || session->cursor < 0)
        return;
    const Timeline *timeline = session_timeline(session);
    Text text = {0};
    const Text *stop = breakpoints_stop(session);
    text_printf(&text, "%s%s  %s\n", text_view(stop), position_text(timeline, session->cursor).text,
                bounds_text(timeline, session->cursor).text);
    words_wrap(timeline_text(timeline, session_step(session)->sentence), 2,
               viewer_of(session)->columns, &text);
    add_story(session, viewer_of(session)->columns, &text);
    describe_end(timeline, session->cursor, &text);
    audit_news(session, breakpoints_need_backdrop(session) && stop->length > 0, &text);
    displays_write(session, &text);
    session_say_text(session, &text);
}

void motion_stop(Session *session)
{
    session_halt(session);
    if (motion_of(session)->kind == MOTION_DRIVEN)
        motion_of(session)->driver->conclude(session);
    else if (!session->host.is_screen)
        motion_say_position(session);
}

void motion_jump(Session *session, int step)
{
    motion_begin(session, MOTION_NONE, 0, 0);
    session->cursor = step;
    motion_stop(session);
}

// Fails if the run has ended with a fault in the model.
static bool run_is_sound(const Session *session, Error *error)
{
    const Timeline *timeline = session_timeline(session);
    Status status = timeline->result.status;
    if (!session->run || !timeline->ended ||
        (status != STATUS_INVALID && status != STATUS_INFEASIBLE && status != STATUS_UNBOUNDED))
        return true;
    *error = timeline->result;
    return false;
}

// RUN_STEPPED if there is a step after the cursor.
static RunProgress look_ahead(Session *session)
{
    if (session->cursor + 1 < session_timeline(session)->steps.count)
        return RUN_STEPPED;
    return session->run ? run_step(session->run) : RUN_ENDED;
}

static bool stop_at_edge(Session *session, Error *error)
{
    const Timeline *timeline = session_timeline(session);
    Motion motion = *motion_of(session);
    motion_stop(session);
    if (motion.kind == MOTION_GOTO && motion.count != NEVER &&
        motion.count > ARRAY_LAST(timeline->steps).iteration)
        session_warn(session, "The run ends before iteration %d.", motion.count);
    return motion.direction < 0 || run_is_sound(session, error);
}

// It takes the next step to know that an iteration is over. Going forwards, the steps that set a
// run up belong to its first iteration, so that `next K+1` and `goto K` agree for every method.
static bool ends_iteration(const Session *session)
{
    const Step *at = session_step(session);
    return at[1].iteration != at->iteration &&
           (at->iteration != SETUP_ITERATION || motion_of(session)->direction < 0);
}

static bool go_to(Session *session, Error *error)
{
    const Timeline *timeline = session_timeline(session);
    int wanted = motion_of(session)->count;
    if (ARRAY_LAST(timeline->steps).iteration > wanted) {
        session->cursor = max_int(0, timeline_iteration_end(timeline, wanted));
        motion_stop(session);
        return true;
    }
    session->cursor = timeline->steps.count - 1;
    return look_ahead(session) != RUN_ENDED || stop_at_edge(session, error);
}

static bool has_arrived(Session *session)
{
    Motion *motion = motion_of(session);
    if (motion->kind == MOTION_REMOVAL)
        return session_timeline(session)->shapes.items[motion->count].retired <= session->cursor;
    return breakpoints_hit(session, motion->direction) ||
           (motion->kind == MOTION_STEPS && --motion->count == 0) ||
           (motion->kind == MOTION_PHASE && session_step(session)->phase == (Phase)motion->count);
}

static void take_step(Session *session)
{
    Motion *motion = motion_of(session);
    session->cursor += motion->direction;
    motion->has_left = true;
    if (has_arrived(session))
        motion_stop(session);
    else if (motion->kind == MOTION_PLAY && session->host.is_screen)
        motion->due = clock_seconds() + 1 / motion->play_rate;
}

static bool advance(Session *session, Error *error)
{
    Motion *motion = motion_of(session);
    if (session->cursor < 0)
        return session_provide(session, NEEDS_STEP, error) || error->status == STATUS_INTERRUPTED;
    if (motion->kind == MOTION_DRIVEN) {
        if (!motion->driver->advance(session))
            motion_stop(session);
        return true;
    }
    if (motion->kind == MOTION_GOTO)
        return go_to(session, error);
    if (breakpoints_need_backdrop(session) && !loaded_is_settled(&session->loaded)) {
        loaded_advance(&session->loaded);
        return true;
    }
    RunProgress progress = session->cursor > 0 ? RUN_STEPPED : RUN_ENDED;
    if (motion->direction > 0)
        progress = look_ahead(session);
    if (progress != RUN_STEPPED)
        return progress == RUN_INTERRUPTED || stop_at_edge(session, error);
    if (motion->kind == MOTION_ITERATIONS && motion->has_left && ends_iteration(session) &&
        --motion->count == 0) {
        motion_stop(session);
        return true;
    }
    if (motion->kind == MOTION_PLAY && motion->has_left && !session->host.is_screen)
        motion_say_position(session);
    take_step(session);
    return true;
}

bool motion_work(Session *session, Error *error)
{
    Motion *motion = motion_of(session);
    double began = clock_seconds();
    if (motion->backdrop_share > LEAST_BACKDROP_SECONDS && session->host.is_screen &&
        session->cursor >= 0 && !loaded_is_settled(&session->loaded)) {
        loaded_advance(&session->loaded);
        motion->backdrop_share -= clock_seconds() - began;
        return true;
    }
    bool ok = advance(session, error);
    if (motion->kind != MOTION_STEPS && motion->kind != MOTION_ITERATIONS)
        motion->backdrop_share += BACKDROP_SHARE * (clock_seconds() - began);
    return ok;
}

MotionKind motion_named(const char *name, int *direction)
{
    static const char reverse[] = "reverse-";
    *direction = strncmp(name, reverse, strlen(reverse)) == 0 ? -1 : 1;
    name += *direction < 0 ? strlen(reverse) : 0;
    if (words_equal(name, "step"))
        return MOTION_STEPS;
    return words_equal(name, "next") ? MOTION_ITERATIONS : MOTION_CONTINUE;
}

bool motion_finish(Session *session, Error *error)
{
    session->was_interrupted = false;
    bool ok = true;
    while (ok && session->activity == ACTIVITY_MOVING && !session->was_interrupted)
        ok = advance(session, error);
    session_halt(session);
    return ok && (!session->was_interrupted || FAIL(error, STATUS_INTERRUPTED, "interrupted"));
}

bool do_move(Session *session, const Call *call, Error *error)
{
    int direction = 0;
    MotionKind kind = motion_named(call->name, &direction);
    int count = 1;
    if (kind == MOTION_STEPS && phase_named(call->word[0]) >= 0) {
        kind = MOTION_PHASE;
        count = phase_named(call->word[0]);
    } else if (call->count > 0 && !words_count(call->word[0], 1, &count, error)) {
        return false;
    }
    if (session->host.is_screen && direction > 0 && session_is_at_end(session) &&
        !viewer_of(session)->is_guided)
        session_say(session, "This is the end. N goes back and Home restarts%s.",
                    session->run ? "; a smaller `set eps` goes on" : "");
    motion_begin(session, kind, direction, count);
    return true;
}

bool do_goto(Session *session, const Call *call, Error *error)
{
    int wanted = NEVER;
    if (words_equal(call->word[0], "start"))
        return session_provide(session, NEEDS_STEP, error) && do_restart(session, call, error);
    if (call->count == 2 && words_equal(call->word[0], "step")) {
        if (!words_count(call->word[1], 0, &wanted, error) ||
            !session_provide(session, NEEDS_STEP, error))
            return false;
        int last = session_timeline(session)->steps.count - 1;
        if (wanted > last)
            return FAIL(error, STATUS_INVALID, "the run has come only as far as $step = %d", last);
        motion_jump(session, wanted);
        return true;
    }
    if (call->count > 1)
        return FAIL(error, STATUS_INVALID, "goto takes one iteration");
    if (!words_equal(call->word[0], "end") && !words_count(call->word[0], 0, &wanted, error))
        return false;
    motion_begin(session, MOTION_GOTO, 1, wanted);
    return true;
}

bool do_restart(Session *session, const Call *call, Error *error)
{
    (void)call;
    (void)error;
    motion_jump(session, 0);
    return true;
}

bool do_play(Session *session, const Call *call, Error *error)
{
    Motion *motion = motion_of(session);
    double rate = motion->play_rate > 0 ? motion->play_rate : USUAL_PLAY;
    if (call->count > 0 && (!number_parse(call->word[0], &rate) || fabs(rate) < SLOWEST_PLAY ||
                            fabs(rate) > FASTEST_PLAY))
        return FAIL(error, STATUS_INVALID,
                    "the rate is in steps a second, from %g to %g, and negative for backwards",
                    SLOWEST_PLAY, FASTEST_PLAY);
    motion->play_rate = fabs(rate);
    motion_begin(session, MOTION_PLAY, rate > 0 ? 1 : -1, 0);
    return true;
}

bool do_run(Session *session, const Call *call, Error *error)
{
    Settings overrides = session->overrides;
    return session_replace_settings(session, &overrides, error) &&
           session_provide(session, NEEDS_MOTION, error) && do_move(session, call, error);
}
