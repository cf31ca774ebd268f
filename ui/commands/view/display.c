// All that the screen shows, gathered from the features.
#include "commands/host.h"

#include "base/memory.h"
#include "commands/debug/audit.h"
#include "commands/debug/breakpoints.h"
#include "commands/debug/compare.h"
#include "commands/debug/motion.h"
#include "commands/explore/exploring.h"
#include "commands/model/files.h"
#include "commands/view/scene.h"
#include "commands/view/viewer.h"
#include "lessons/lesson.h"
#include "session/frontier_window.h"

#include <string.h>

enum { PANE_DIGITS = 6, PANE_VARIABLES = 12, MOST_LISTED_ENTRIES = 100000 };

// The texts that a Display borrows.
typedef struct {
    Text model, state, alert, displays, selection, point, lesson_heading, lesson_page;
} Shown;

// All but the model's, which is costly to write.
static void forget_texts(Shown *shown)
{
    Text *texts[] = {&shown->state, &shown->alert,          &shown->displays,   &shown->selection,
                     &shown->point, &shown->lesson_heading, &shown->lesson_page};
    for (int i = 0; i < COUNT_OF(texts); i++)
        text_free(texts[i]);
}

static Follower follow;

static Shown *shown_of(const Session *session)
{
    return session_feature(session, follow, sizeof(Shown));
}

static void follow(Session *session, Change change)
{
    if (change >= CHANGE_DATA)
        text_free(&shown_of(session)->model);
    if (change == CHANGE_CLOSE)
        forget_texts(shown_of(session));
}

static void write_state(const Session *session, Text *out)
{
    const Timeline *timeline = session_timeline(session);
    const char *stop = text_view(breakpoints_stop(session));
    if (session->activity == ACTIVITY_MOVING)
        text_add(out, motion_kind(session) == MOTION_PLAY ? "playing" : "running");
    else if (!timeline)
        text_add(out, session->loaded.model ? "incomplete" : "no model");
    else if (session->activity == ACTIVITY_EXPLORING)
        text_add(out, "exploring");
    else if (session_is_at_end(session))
        text_add(out, session->cursor >= 0 && !session_step(session)->certified &&
                              timeline->result.status == STATUS_OK
                          ? "ended"
                          : status_name(timeline->result.status));
    else if (stop[0])
        text_printf(out, "%c%.*s", stop[0] - 'A' + 'a', (int)strcspn(stop, ":") - 1, stop + 1);
    else
        text_add(out, session->cursor < 0 ? "starting" : "paused");
}

static void write_alert(const Session *session, Text *out)
{
    const Timeline *timeline = session_timeline(session);
    if (!timeline)
        return;
    const char *contradiction = compare_contradiction(session);
    if (contradiction[0])
        text_add_bytes(out, contradiction, strcspn(contradiction, "\n"));
    else if (session_is_at_end(session) && timeline->result.status != STATUS_OK)
        text_add(out, timeline->result.message);
    else if (session->cursor >= 0 && !audit_breach(session, out) &&
             !session_step(session)->certified)
        text_printf(out, "Not certified: %s.",
                    timeline->caveat ? timeline->caveat : "no reason is given");
    if (out->length > 0 || !session->loaded.problem || !session->loaded.problem->has_window)
        return;
    session_describe_window(session, out);
    text_add(out, " `limit` moves this window.");
}

static const char *without_last_line_end(Text *text)
{
    if (text->length > 0 && text->bytes[text->length - 1] == '\n')
        text->bytes[--text->length] = '\0';
    return text_view(text);
}

// What is lacking has no place in what was typed.
static const char *without_place(const char *message)
{
    static const char place[] = "prompt:1:1: ";
    return message + (strncmp(message, place, strlen(place)) == 0 ? strlen(place) : 0);
}

// Writing out the data of a large model would hold up the first frame.
static void write_listing(const Model *model, Text *out)
{
    double n = model->variables.count;
    if (n * (n + model->constraints.count) > MOST_LISTED_ENTRIES)
        text_add(out, "# too large to list; see `info source`\n");
    else
        model_write(model, DATA_BY_REFERENCE, out);
}

static void write_texts(Session *session)
{
    Shown *shown = shown_of(session);
    forget_texts(shown);
    if (session->loaded.model && shown->model.length == 0)
        write_listing(session->loaded.model, &shown->model);
    write_state(session, &shown->state);
    write_alert(session, &shown->alert);
    displays_write(session, &shown->displays);
    Scene scene = session_scene(session);
    if (session->selected != NO_SHAPE)
        describe_shape(&scene, session->selected, &shown->selection);
    if (exploration_point(session))
        exploration_describe(session, PANE_VARIABLES, PANE_DIGITS, &shown->point);
    if (lesson_is_open(session))
        lesson_show(session, &shown->lesson_heading, &shown->lesson_page);
}

Display session_display(Session *session)
{
    Viewer *viewer = viewer_of(session);
    Shown *shown = shown_of(session);
    write_texts(session);
    Display display = {.name = files_name(session),
                       .has_model = session->loaded.model != NULL,
                       .unsaved = files_are_unsaved(session),
                       .model_text = text_view(&shown->model),
                       .lacking =
                           session_timeline(session) ? "" : without_place(session->lacking.message),
                       .scene = session_scene(session),
                       .plot = &viewer->plot,
                       .beside = viewer->beside,
                       .may_split = viewer->may_split,
                       .comparing = session_shows_rival(session),
                       .moving = session->activity == ACTIVITY_MOVING,
                       .state = text_view(&shown->state),
                       .alert = text_view(&shown->alert),
                       .ascii = viewer->ascii,
                       .mouse = viewer->mouse,
                       .show_code = viewer->show_code,
                       .displays = without_last_line_end(&shown->displays),
                       .selection = without_last_line_end(&shown->selection),
                       .exploring = session->activity == ACTIVITY_EXPLORING,
                       .point = without_last_line_end(&shown->point),
                       .trade_off = exploration_trade_off(session),
                       .in_lesson = lesson_is_open(session),
                       .lesson_heading = text_view(&shown->lesson_heading),
                       .lesson_page = without_last_line_end(&shown->lesson_page)};
    if (display.comparing)
        display.rival = session_rival_scene(session);
    display.scene.marks.has_brief_pins = true;
    return display;
}
