#include "lessons/lesson.h"

#include "base/file.h"
#include "base/memory.h"
#include "commands/debug/breakpoints.h"
#include "commands/debug/motion.h"
#include "commands/debug/values.h"
#include "commands/host.h"
#include "commands/model/files.h"
#include "commands/script.h"
#include "commands/view/viewer.h"
#include "lessons/lesson_file.h"
#include "numeric/tolerances.h"
#include "session/library.h"

#include <string.h>
#include <unistd.h>

typedef struct {
    char *path; // NULL while no lesson is open
    LessonFile file;
    int page;
    bool is_asking;
    Text words;
    // Where the lesson left the run. The student is free to wander off.
    int cursor;
    bool is_run_kept;
    int asked, right, furthest; // Each question counts once, so only beyond the furthest page
} Lesson;

static Follower follow;

static Lesson *lesson_of(const Session *session)
{
    return session_feature(session, follow, sizeof(Lesson));
}

bool lesson_is_open(const Session *session)
{
    return lesson_of(session)->path != NULL;
}

static void lesson_free(Lesson *lesson)
{
    lesson_file_free(&lesson->file);
    text_free(&lesson->words);
    free(lesson->path);
    *lesson = (Lesson){0};
}

static void lesson_close(Session *session)
{
    if (lesson_is_open(session))
        plot_reset_layers(&viewer_of(session)->plot, false);
    lesson_free(lesson_of(session));
    viewer_of(session)->is_guided = false;
}

static void follow(Session *session, Change change)
{
    lesson_of(session)->is_run_kept = false;
    if (change == CHANGE_CLOSE || (change == CHANGE_FILE && !session->quiet))
        lesson_close(session);
}

static const LessonPage *page_of(const Lesson *lesson)
{
    return &lesson->file.pages.items[lesson->page];
}

LessonState lesson_state(const Session *session)
{
    const Lesson *lesson = lesson_of(session);
    if (!lesson->is_asking)
        return LESSON_READING;
    return lesson->file.lines.items[page_of(lesson)->reveal - 1].kind == LINE_CHOICE
               ? LESSON_CHOOSING
               : LESSON_ESTIMATING;
}

void lesson_show(const Session *session, Text *heading, Text *page)
{
    const Lesson *lesson = lesson_of(session);
    text_printf(heading, "%s  %d/%d", lesson->file.title, lesson->page + 1,
                lesson->file.pages.count);
    text_add(page, text_view(&lesson->words));
}

// Rounded as it is elsewhere on the screen.
static NumberText quote(const Session *session, const char *expression, double value)
{
    enum { DIGITS = 5 };
    const Timeline *timeline = session_timeline(session);
    if (!timeline)
        return value_text(expression, value, DIGITS);
    Story story = story_create(timeline, session->cursor);
    NumberText text =
        story_quote(&story, value, words_find(&timeline->header.outcomes, expression) >= 0);
    story_free(&story);
    return text;
}

// Appends the text with the value of each {EXPR}.
static bool fill_in(const Session *session, const char *text, Text *out, Error *error)
{
    for (const char *open = strchr(text, '{'); open && strchr(open, '}');
         open = strchr(text, '{')) {
        const char *close = strchr(open, '}');
        char *expression = string_copy_part(open + 1, (size_t)(close - open - 1));
        double value = 0;
        bool ok = session_number(session, expression, &value, error);
        text_add_bytes(out, text, (size_t)(open - text));
        text_add(out, quote(session, expression, value).text);
        free(expression);
        if (!ok)
            return false;
        text = close + 1;
    }
    text_add(out, text);
    return true;
}

// A model beside the lesson's file comes before one in the working folder.
static char *localise(const Lesson *lesson, const char *command)
{
    if (strncmp(command, "load ", strlen("load ")) != 0)
        return string_copy(command);
    char *folder = file_folder(lesson->path);
    char *line = string_printf("load %s/%s", folder, words_rest(command));
    free(folder);
    if (access(words_rest(line), F_OK) == 0)
        return line;
    free(line);
    return string_copy(command);
}

static bool run_command(Session *session, const char *command, Error *error)
{
    char *line = localise(lesson_of(session), command);
    session->quiet = true;
    bool ok = script_interpret(session, line, error) && motion_finish(session, error);
    session->quiet = false;
    free(line);
    return ok;
}

// Words and claims speak of the run, so it must have begun. A lesson may show a refused model.
static void begin_run(Session *session)
{
    Error refusal;
    session_provide(session, NEEDS_STEP, &refusal);
}

static void part_from(Text *words, const char *gap)
{
    if (words->length > 0)
        text_add(words, gap);
}

static bool run_line(Session *session, const LessonLine *line, int *choices, Text *words,
                     Error *error)
{
    double value = 0;
    if (line->kind != LINE_COMMAND)
        begin_run(session);
    switch (line->kind) {
    case LINE_COMMAND:
        return run_command(session, line->text, error);
    case LINE_CLAIM:
        return session_evaluate(session, line->text, &value, error) &&
               (fabs(value) > 0 ||
                FAIL(error, STATUS_INVALID, "the run does not bear out: %s", line->text));
    case LINE_CHOICE:
        text_printf(words, "%s[%d] ", *choices == 0 ? "\n" : "   ", *choices + 1);
        ++*choices;
        break;
    case LINE_NUMBER:
        return true;
    case LINE_QUESTION:
    case LINE_TEXT:
        part_from(words, " ");
        break;
    }
    return fill_in(session, line->text, words, error);
}

static bool fail_at(const Lesson *lesson, const LessonLine *line, Error *error)
{
    return FAIL(error, error->status, "%s:%d:1: %s", lesson->path, line->number, error->message);
}

static bool run_lines(Session *session, int first, int end, Text *words, Error *error)
{
    Lesson *lesson = lesson_of(session);
    int choices = 0;
    for (int i = first; i < end; i++)
        if (!run_line(session, &lesson->file.lines.items[i], &choices, words, error))
            return fail_at(lesson, &lesson->file.lines.items[i], error);
    session_cancel_input(session);
    begin_run(session);
    lesson->is_run_kept = true;
    lesson->cursor = session->cursor;
    return true;
}

// Puts the session as it is before line `index`, by running everything again if it has to.
static bool return_to(Session *session, int index, bool must_replay, Error *error)
{
    Lesson *lesson = lesson_of(session);
    session_halt(session);
    breakpoints_clear(session);
    if (!must_replay && lesson->is_run_kept) {
        session->cursor = lesson->cursor;
        return true;
    }
    if (!files_may_discard(session, error))
        return false;
    Text ignored = {0};
    bool ok = run_command(session, "new", error);
    session->overrides = (Settings){0};
    displays_clear(session);
    ok = ok && run_lines(session, 0, index, &ignored, error);
    text_free(&ignored);
    return ok;
}

static void present(Session *session, Text *words)
{
    Lesson *lesson = lesson_of(session);
    text_free(&lesson->words);
    lesson->words = *words;
    if (session->host.is_screen)
        return;
    Text heading = {0};
    Text page = {0};
    lesson_show(session, &heading, &page);
    session_say(session, "-- %s", text_view(&heading));
    text_clear(&heading);
    words_wrap(text_view(&page), 0, TEXT_COLUMNS, &heading);
    session_say_text(session, &heading);
    text_free(&page);
}

static bool turn_to(Session *session, int number, bool must_replay, Error *error)
{
    Lesson *lesson = lesson_of(session);
    const LessonPage *page = &lesson->file.pages.items[number];
    Text words = {0};
    if (!return_to(session, page->first, must_replay, error) ||
        !run_lines(session, page->first, page->reveal, &words, error)) {
        text_free(&words);
        lesson->is_run_kept = false;
        return false;
    }
    lesson->page = number;
    lesson->is_asking = lesson->file.lines.items[page->reveal - 1].kind > LINE_QUESTION;
    present(session, &words);
    return true;
}

// `guess` is NaN if the student only asked to be shown.
static bool mark_number(const Session *session, const LessonLine *line, double guess,
                        bool *is_right, Text *truth, Error *error)
{
    double value = 0;
    if (!session_number(session, line->expression, &value, error))
        return fail_at(lesson_of(session), line, error);
    *is_right = fabs(guess - value) <=
                fmax(line->tolerance, RECOMPUTED_VALUE) * fabs(value) + RECOMPUTED_VALUE;
    text_add(truth, quote(session, line->expression, value).text);
    return true;
}

int lesson_choice_count(const Session *session)
{
    const Lesson *lesson = lesson_of(session);
    int count = 0;
    for (int i = page_of(lesson)->first; i < page_of(lesson)->reveal; i++)
        count += lesson->file.lines.items[i].kind == LINE_CHOICE;
    return count;
}

static bool mark_choice(const Session *session, double guess, bool *is_right, Text *truth,
                        Error *error)
{
    const Lesson *lesson = lesson_of(session);
    int count = lesson_choice_count(session);
    const LessonLine *choices = &lesson->file.lines.items[page_of(lesson)->reveal - count];
    int holding = 0;
    for (int i = 0; i < count; i++) {
        double value = 0;
        if (!session_evaluate(session, choices[i].expression, &value, error))
            return fail_at(lesson, &choices[i], error);
        if (!(fabs(value) > 0))
            continue;
        holding++;
        *is_right = guess == i + 1;
        text_add(truth, "\"");
        if (!fill_in(session, choices[i].text, truth, error))
            return fail_at(lesson, &choices[i], error);
        text_add(truth, "\"");
    }
    error_set(error, STATUS_INVALID, "%d of these choices hold in the run, instead of one",
              holding);
    return holding == 1 || fail_at(lesson, choices, error);
}

static bool reveal(Session *session, double guess, Error *error)
{
    Lesson *lesson = lesson_of(session);
    const LessonPage *page = page_of(lesson);
    const LessonLine *last = &lesson->file.lines.items[page->reveal - 1];
    Text explanation = {0};
    Text truth = {0};
    bool is_right = false;
    bool ok =
        return_to(session, page->reveal, false, error) &&
        run_lines(session, page->reveal, page->end, &explanation, error) &&
        (last->kind == LINE_NUMBER ? mark_number(session, last, guess, &is_right, &truth, error)
                                   : mark_choice(session, guess, &is_right, &truth, error));
    if (ok) {
        const char *verdict = isnan(guess) ? "The" : "Not quite: the";
        Text words = {0};
        text_printf(&words, "%s answer is %s. %s", is_right ? "Right: the" : verdict,
                    text_view(&truth), text_view(&explanation));
        if (lesson->page >= lesson->furthest && !isnan(guess)) {
            lesson->asked++;
            lesson->right += is_right;
        }
        lesson->furthest = max_int(lesson->furthest, lesson->page + 1);
        lesson->is_asking = false;
        present(session, &words);
    } else {
        lesson->is_run_kept = false;
    }
    text_free(&explanation);
    text_free(&truth);
    return ok;
}

static bool go_on(Session *session, Error *error)
{
    const Lesson *lesson = lesson_of(session);
    if (lesson->is_asking)
        return reveal(session, NAN, error);
    if (lesson->page + 1 < lesson->file.pages.count)
        return turn_to(session, lesson->page + 1, false, error);
    if (lesson->asked > 0)
        session_say(session, "End of the lesson: you predicted %d of %d.", lesson->right,
                    lesson->asked);
    else
        session_say(session, "End of the lesson.");
    lesson_close(session);
    return true;
}

static bool open_lesson(Session *session, const char *name, Error *error)
{
    Lesson lesson = {.path = library_resolve(SHELF_LESSONS, name, error)};
    Text text = {0};
    bool ok = lesson.path && file_read_text(lesson.path, session->interrupt, &text, error) &&
              lesson_file_parse(text_view(&text), lesson.path, &lesson.file, error) &&
              files_may_discard(session, error);
    text_free(&text);
    if (!ok) {
        lesson_free(&lesson);
        return false;
    }
    lesson_close(session);
    *lesson_of(session) = lesson;
    viewer_of(session)->is_guided = true;
    if (!turn_to(session, 0, true, error)) {
        lesson_close(session);
        return false;
    }
    if (!session->host.is_screen)
        session_say(session,
                    "(Go on with `lesson next` or `answer`; `lesson finish` reads the rest.)");
    return true;
}

bool do_lesson(Session *session, const Call *call, Error *error)
{
    bool finishes = words_equal(call->text, "finish");
    if (call->count == 0 && session->host.is_screen) {
        session->request.kind = REQUEST_LESSONS;
    } else if (call->count == 0) {
        Text text = {0};
        library_describe(SHELF_LESSONS, &text);
        session_say_text(session, &text);
    } else if (words_equal(call->text, "off")) {
        lesson_close(session);
    } else if (!finishes && !words_equal(call->text, "next") && !words_equal(call->text, "back")) {
        return open_lesson(session, call->path, error);
    } else if (!lesson_is_open(session)) {
        return FAIL(error, STATUS_INVALID, "no lesson is open; `lesson` lists them");
    } else if (words_equal(call->text, "back")) {
        return turn_to(session, max_int(0, lesson_of(session)->page - 1), true, error);
    } else {
        do {
            if (!go_on(session, error))
                return false;
        } while (finishes && lesson_is_open(session));
    }
    return true;
}

bool do_answer(Session *session, const Call *call, Error *error)
{
    if (!lesson_of(session)->is_asking)
        return FAIL(error, STATUS_INVALID, "no question is open");
    double guess = 0;
    if (!session_number(session, call->text, &guess, error))
        return false;
    int choices = lesson_choice_count(session);
    if (choices > 0 && (guess != floor(guess) || guess < 1 || guess > choices))
        return FAIL(error, STATUS_INVALID, "answer with a number from 1 to %d", choices);
    return reveal(session, guess, error);
}
