#include "commands/export/film.h"

#include "base/memory.h"
#include "commands/model/files.h"
#include "commands/view/scene.h"
#include "commands/view/viewer.h"
#include "problem/window.h"
#include "session/describe.h"

#include <string.h>

static int iteration_of(const Timeline *timeline, int step)
{
    return timeline->steps.items[step].iteration;
}

static bool solve_through(Session *session, int last, Error *error)
{
    const Timeline *timeline = session_timeline(session);
    while (session->run && !timeline->ended && ARRAY_LAST(timeline->steps).iteration <= last)
        if (run_step(session->run) == RUN_INTERRUPTED || interrupted(session->interrupt, NULL))
            return FAIL(error, STATUS_INTERRUPTED, "interrupted");
    return true;
}

// Returns how many frames at the start are left as they were.
static int thin(Ints *steps, int most)
{
    int whole = most / 2;
    double stride = (double)(steps->count - whole) / (most - whole);
    for (int i = whole; i < most; i++)
        steps->items[i] = steps->items[whole - 1 + (int)lround((i + 1 - whole) * stride)];
    steps->count = most;
    return whole;
}

static char *subtitle_of(const Session *session)
{
    const Timeline *timeline = session_timeline(session);
    const Problem *problem = session->loaded.problem;
    const RunHeader *header = &timeline->header;
    Text text = {0};
    text_add(&text, "Method ");
    describe_method(timeline, &text);
    if (header->aim != AIM_FRONTIER)
        text_printf(&text, ", to %s %s", header->aim == AIM_MINIMIZE ? "minimise" : "maximise",
                    header->goal);
    for (int i = 0; i < header->outcomes.count && header->aim == AIM_FRONTIER; i++)
        text_printf(&text, "%s%s",
                    i == 0 ? ", for the frontier of "
                           : list_gap(i, header->outcomes.count, " and "),
                    header->outcomes.items[i]);
    if (problem && problem->has_window) {
        text_add(&text, " where ");
        window_describe(problem, &text);
    }
    return text_take(&text);
}

bool film_create(Session *session, Span span, int most, Film *film, Error *error)
{
    if (!solve_through(session, span.last, error))
        return false;
    const Timeline *timeline = session_timeline(session);
    Ints steps = {0};
    for (int step = 0; step < timeline->steps.count; step++) {
        int k = iteration_of(timeline, step);
        if (k >= span.first && k <= span.last &&
            (step + 1 == timeline->steps.count || iteration_of(timeline, step + 1) != k))
            ARRAY_PUSH(steps, step);
    }
    if (steps.count == 0)
        return FAIL(error, STATUS_INVALID, "the run ends before iteration %d", span.first);
    int setup = iteration_of(timeline, steps.items[0]) == SETUP_ITERATION;
    int iterations = steps.count - setup;
    Phrase thinning = {""};
    if (iterations > most) {
        int whole = thin(&steps, most + setup);
        thinning =
            phrase("Thinned to %d of %d iterations: each up to %d, then evenly spaced to %d.", most,
                   iterations, iteration_of(timeline, steps.items[whole - 1]),
                   iteration_of(timeline, ARRAY_LAST(steps)));
    }
    *film = (Film){.session = session,
                   .plot = viewer_of(session)->plot,
                   .steps = steps,
                   .title = files_title(session),
                   .subtitle = subtitle_of(session),
                   .thinning = thinning};
    return true;
}

void film_free(Film *film)
{
    ARRAY_FREE(film->steps);
    free(film->subtitle);
}

// Takes over the text.
static void add_remark(StoryLines *lines, Text *text)
{
    if (text->length > 0)
        lines->items[lines->count++] = (StoryLine){"", text_take(text)};
}

static StoryLines tell(const Timeline *timeline, int step)
{
    StoryLines lines = {0};
    Text text = {0};
    // The set-up is several steps, each with a sentence of its own.
    for (int i = 0; i < step && iteration_of(timeline, step) == SETUP_ITERATION; i++)
        text_printf(&text, "%s ", timeline_text(timeline, timeline->steps.items[i].sentence));
    add_remark(&lines, &text);
    Story story = story_create(timeline, step);
    StoryLines told = story_lines_with_bounds(&story);
    story_free(&story);
    for (int i = 0; i < told.count; i++)
        lines.items[lines.count++] = told.items[i];
    if (timeline->ended && step == timeline->steps.count - 1)
        describe_end(timeline, step, &text);
    else if (!timeline->steps.items[step].certified)
        text_printf(&text, "Not certified: %s.",
                    timeline->caveat ? timeline->caveat : "no reason is given");
    add_remark(&lines, &text);
    return lines;
}

bool film_frame(const Film *film, int index, FilmFrame *frame, Error *error)
{
    Scene scene = session_plain_scene(film->session);
    scene.step = film->steps.items[index];
    scene.selected = NO_SHAPE;
    if (interrupted(film->session->interrupt, error) ||
        !session_complete_scene(film->session, &scene, error))
        return false;
    int k = iteration_of(scene.timeline, scene.step);
    *frame =
        (FilmFrame){.scene = scene,
                    .iteration = k,
                    .heading = k == SETUP_ITERATION ? phrase("Set-up") : phrase("Iteration %d", k),
                    .lines = tell(scene.timeline, scene.step)};
    return true;
}

bool film_write_frames(const Film *film, FrameWriter *write, Text *out, Error *error)
{
    Plot plot = film->plot;
    plot.omits_words = true;
    for (int i = 0; i < film->steps.count; i++) {
        FilmFrame frame;
        if (!film_frame(film, i, &frame, error))
            return false;
        write(&plot, &frame, out);
        story_lines_free(&frame.lines);
    }
    return true;
}

char *film_with_arrows(const char *text, void (*escape)(const char *text, Text *out),
                       const char *arrow)
{
    static const char plain[] = " -> ";
    Text out = {0};
    for (const char *next = strstr(text, plain); next; next = strstr(text, plain)) {
        char *part = string_copy_part(text, (size_t)(next - text));
        escape(part, &out);
        text_add(&out, arrow);
        free(part);
        text = next + strlen(plain);
    }
    escape(text, &out);
    return text_take(&out);
}
