#include "commands/keys.h"

#include "base/memory.h"
#include "commands/state.h"

#include <string.h>

// When a key applies. The first binding that applies wins.
typedef enum {
    WHEN_MOVING,
    WHEN_CHOOSING,
    WHEN_ESTIMATING,
    WHEN_LESSON,
    WHEN_EXPLORING_MANY,
    WHEN_EXPLORING,
    WHEN_SELECTED,
    WHEN_TURNING,
    WHEN_RUN,
    WHEN_ALWAYS,
    WHEN_COUNT
} When;

static const char *const HEADINGS[WHEN_COUNT] = {
    [WHEN_MOVING] = "While running",
    [WHEN_CHOOSING] = "At a lesson's choice",
    [WHEN_ESTIMATING] = "At a lesson's question of numbers",
    [WHEN_LESSON] = "In a lesson",
    [WHEN_EXPLORING_MANY] = "Exploring three or more objectives",
    [WHEN_EXPLORING] = "Exploring",
    [WHEN_SELECTED] = "With a shape selected",
    [WHEN_TURNING] = "In the 3-D view",
    [WHEN_RUN] = "With a run",
    [WHEN_ALWAYS] = "Always",
};

enum { MOST_KEYS = 4, NO_HINT = 0 };

// Keys that belong together. A line that starts with ':' is put at the prompt, for the user to
// finish.
typedef struct {
    When when;
    int keys[MOST_KEYS];
    const char *lines[MOST_KEYS];
    const char *label, *help;
    int rank; // The footer takes the lowest first
    const char *hint;
} Bound;

// Lines that are no commands.
static const char PAUSE[] = "(pause)";
static const char REPEAT[] = "";
static const char HELP[] = "(help)";

#define ARROWS                                                                                     \
    {                                                                                              \
        PRESS_LEFT, PRESS_RIGHT, PRESS_UP, PRESS_DOWN                                              \
    }
#define SHIFT_ARROWS                                                                               \
    {                                                                                              \
        PRESS_SHIFT_LEFT, PRESS_SHIFT_RIGHT, PRESS_SHIFT_UP, PRESS_SHIFT_DOWN                      \
    }
#define EACH_WAY(verb, tail)                                                                       \
    {                                                                                              \
        verb " left" tail, verb " right" tail, verb " up" tail, verb " down" tail                  \
    }

static const Bound BOUND[] = {
    {WHEN_MOVING,
     {' ', PRESS_ESCAPE},
     {PAUSE, PAUSE},
     "Space",
     "Pause; so does any key that is not for the view",
     1,
     "pause"},

    {WHEN_CHOOSING,
     {'1', '2', '3', '4'},
     {"answer 1", "answer 2", "answer 3", "answer 4"},
     "1-4",
     "Answer",
     1,
     "answer"},
    {WHEN_CHOOSING, {PRESS_ENTER}, {"lesson next"}, "Enter", "Show the answer", 2, "show me"},
    {WHEN_ESTIMATING, {PRESS_ENTER}, {":answer "}, "Enter", "Type your answer", 1, "answer"},
    {WHEN_ESTIMATING, {' '}, {"lesson next"}, "Space", "Show the answer", 2, "show me"},
    {WHEN_LESSON,
     {PRESS_ENTER, ' '},
     {"lesson next", "lesson next"},
     "Enter",
     "Turn the page",
     1,
     "go on"},
    {WHEN_LESSON, {PRESS_BACKSPACE}, {"lesson back"}, "Backspace", "Turn back", 3, "back"},
    {WHEN_LESSON,
     {PRESS_ESCAPE},
     {"lesson off"},
     "Esc",
     "Leave the lesson, and keep its model",
     3,
     "leave"},

    {WHEN_EXPLORING_MANY,
     {PRESS_LEFT, PRESS_RIGHT},
     {"slide left", "slide right"},
     "Left/Right",
     "Lower or raise the marked objective",
     1,
     "slide"},
    {WHEN_EXPLORING_MANY,
     {PRESS_UP, PRESS_DOWN},
     {"explore previous", "explore next"},
     "Up/Down",
     "Mark another objective",
     2,
     "objective"},
    {WHEN_EXPLORING, ARROWS, EACH_WAY("slide", ""), "Arrows", "Slide along the frontier", 1,
     "slide"},
    {WHEN_EXPLORING, SHIFT_ARROWS, EACH_WAY("slide", " fine"), "Shift-arrows", "Slide a little", 30,
     "finely"},
    {WHEN_EXPLORING, {'p'}, {"pin"}, "p", "Pin this point", 4, "pin"},
    {WHEN_EXPLORING, {'w'}, {":weights "}, "w", "Select by weights", 5, "weights"},
    {WHEN_EXPLORING, {'l'}, {":limit "}, "l", "Select by a limit", 5, "limit"},
    {WHEN_EXPLORING, {'t'}, {":aim "}, "t", "Select by a wish; a click does it too", 6, "aim"},
    {WHEN_EXPLORING, {'k'}, {"knee"}, "k", "Go to the knee", 7, "knee"},
    {WHEN_EXPLORING,
     {'x', PRESS_ESCAPE},
     {"explore off", "explore off"},
     "x",
     "Stop exploring",
     3,
     "leave"},

    {WHEN_SELECTED,
     {']', '['},
     {"select next", "select previous"},
     "]/[",
     "Select another",
     4,
     "other"},
    {WHEN_SELECTED, {'<'}, {"jump made"}, "<", "Go to the step that made it", 5, "made"},
    {WHEN_SELECTED, {'>'}, {"jump removed"}, ">", "Go to the step that removed it", 5, "removed"},
    {WHEN_SELECTED, {'!'}, {"choose"}, "!", "What if: go on from this cell", 6, "what if"},
    {WHEN_SELECTED, {PRESS_ESCAPE}, {"select none"}, "Esc", "Select nothing", 7, "clear"},

    {WHEN_TURNING, ARROWS, EACH_WAY("rotate", ""), "Arrows", "Turn the picture", 13, "turn"},

    {WHEN_RUN, {'s'}, {"step"}, "s", "Take one step", 10, "step"},
    {WHEN_RUN, {'n'}, {"next"}, "n", "Go on by one iteration", 10, "next"},
    {WHEN_RUN, {'c'}, {"continue"}, "c", "Run to a breakpoint or the end", 11, "run"},
    {WHEN_RUN,
     {'S', 'N'},
     {"reverse-step", "reverse-next"},
     "S/N",
     "Go back by a step or an iteration",
     12,
     "back"},
    {WHEN_RUN,
     {'C'},
     {"reverse-continue"},
     "C",
     "Run back to a breakpoint or the start",
     NO_HINT,
     ""},
    {WHEN_RUN, {' '}, {"play"}, "Space", "Play", 20, "play"},
    {WHEN_RUN,
     {PRESS_HOME, PRESS_END},
     {"restart", "goto end"},
     "Home/End",
     "Go to the first or the last step",
     NO_HINT,
     ""},
    {WHEN_RUN,
     {PRESS_PAGE_DOWN, PRESS_PAGE_UP},
     {"next 10", "reverse-next 10"},
     "PgDn/PgUp",
     "Ten iterations on or back",
     NO_HINT,
     ""},
    {WHEN_RUN, {PRESS_ENTER}, {REPEAT}, "Enter", "Repeat the last movement", NO_HINT, ""},
    {WHEN_RUN, {'x'}, {"explore"}, "x", "Explore the frontier", 14, "explore"},
    {WHEN_RUN, {'w'}, {"why"}, "w", "Why: the rule of this step, with its numbers", 21, "why"},
    {WHEN_RUN,
     {'i'},
     {":info "},
     "i",
     "Ask about the model, cells, subproblem or point",
     NO_HINT,
     ""},
    {WHEN_RUN, {'b'}, {":break "}, "b", "Set a breakpoint", 24, "break"},
    {WHEN_RUN,
     {']', '['},
     {"select next", "select previous"},
     "]/[",
     "Select a cell, cut or point; a click does it too",
     23,
     "select"},
    {WHEN_RUN, {PRESS_ESCAPE}, {"select none"}, "Esc", "Select nothing", NO_HINT, ""},
    {WHEN_RUN,
     {PRESS_TAB, PRESS_BACK_TAB},
     {"view next", "view previous"},
     "Tab",
     "Next view; with Shift, the one before",
     9,
     "view"},
    {WHEN_RUN, {'v'}, {"axes next"}, "v", "Show other outcomes or variables", NO_HINT, ""},
    {WHEN_RUN, {'|'}, {"split"}, "|", "Two views side by side, or one", NO_HINT, ""},
    {WHEN_RUN, {'+', '-', '='}, {"zoom in", "zoom out", "zoom in"}, "+/-", "Zoom", 22, "zoom"},
    {WHEN_RUN, {'0'}, {"zoom fit"}, "0", "Fit the whole picture", 26, "fit"},
    {WHEN_RUN, {'f'}, {"follow"}, "f", "Follow the active cell, or stop", 27, "follow"},
    {WHEN_RUN, ARROWS, EACH_WAY("pan", ""), "Arrows", "Pan", NO_HINT, ""},
    {WHEN_RUN, SHIFT_ARROWS, EACH_WAY("pan", ""), "Shift-arrows", "Pan, also in the 3-D view",
     NO_HINT, ""},
    {WHEN_RUN, {'P'}, {"code"}, "P", "Show or hide the pseudocode", 25, "code"},

    {WHEN_ALWAYS, {'a'}, {"ascii"}, "a", "ASCII or Braille", NO_HINT, ""},
    {WHEN_ALWAYS, {'M'}, {"mouse"}, "M", "Turn the mouse off or on", NO_HINT, ""},
    {WHEN_ALWAYS, {'m'}, {":method "}, "m", "Choose the method; Tab lists them", 29, "method"},
    {WHEN_ALWAYS, {'e'}, {"edit"}, "e", "Edit the model", 28, "edit"},
    {WHEN_ALWAYS, {'g'}, {"load"}, "g", "The gallery of examples", 31, "gallery"},
    {WHEN_ALWAYS, {'L'}, {"lesson"}, "L", "The lessons", 32, "lessons"},
    {WHEN_ALWAYS, {':'}, {":"}, ":", "Type a command, or a statement of the model", 8, "command"},
    {WHEN_ALWAYS, {'?'}, {HELP}, "?", "Explain the glyphs and the keys", 2, "help"},
    {WHEN_ALWAYS, {'q'}, {"quit"}, "q", "Quit", 8, "quit"},
};

static bool applies(const Session *session, When when)
{
    const Timeline *timeline = session_timeline(session);
    switch (when) {
    case WHEN_MOVING:
        return session->motion.kind != MOTION_NONE;
    case WHEN_CHOOSING:
        return session->lesson && lesson_state(session->lesson) == LESSON_CHOOSING;
    case WHEN_ESTIMATING:
        return session->lesson && lesson_state(session->lesson) == LESSON_ESTIMATING;
    case WHEN_LESSON:
        return session->lesson;
    case WHEN_EXPLORING_MANY:
        return session->explore.active && timeline->header.outcomes.count > 2;
    case WHEN_EXPLORING:
        return session->explore.active;
    case WHEN_SELECTED:
        return session->selected != NO_SHAPE;
    case WHEN_TURNING:
        return timeline && session_view(session) == VIEW_SPACE;
    case WHEN_RUN:
        return timeline;
    default:
        return true;
    }
}

// The line that a key stands for now, or NULL.
static const char *look_up(const Session *session, int key, const Bound **owner)
{
    for (const Bound *bound = BOUND; key != 0 && bound < BOUND + COUNT_OF(BOUND); bound++) {
        for (int i = 0; i < MOST_KEYS; i++) {
            if (bound->keys[i] == key && applies(session, bound->when)) {
                *owner = bound;
                return bound->lines[i];
            }
        }
    }
    return NULL;
}

static const Command *command_of(const char *line)
{
    line += line[0] == ':';
    char *name = string_copy_part(line, strcspn(line, " "));
    const Command *command = command_find(name, NULL);
    free(name);
    return command;
}

static bool is_view_only(const char *line)
{
    const Command *command = line && line[0] != ':' ? command_of(line) : NULL;
    return command && (command->traits & COMMAND_VIEW_ONLY);
}

bool key_is_view_only(const Session *session, int key)
{
    const Bound *owner = NULL;
    return is_view_only(look_up(session, key, &owner));
}

// People type "nnn", and hold keys down.
static bool adds_to_motion(const Session *session, const char *line)
{
    MotionKind kind = session->motion.kind;
    if (line == REPEAT)
        line = text_view(&session->repeat);
    bool is_back = strncmp(line, "reverse-", strlen("reverse-")) == 0;
    line += is_back ? strlen("reverse-") : 0;
    return is_back == (session->motion.direction < 0) &&
           ((kind == MOTION_STEPS && words_equal(line, "step")) ||
            (kind == MOTION_ITERATIONS && words_equal(line, "next")));
}

bool key_press(Session *session, int key)
{
    const Bound *owner = NULL;
    const char *line = look_up(session, key, &owner);
    Error error;
    if (is_view_only(line)) {
        if (!command_run(session, line, &error))
            session_warn(session, "%s", error.message);
        return true;
    }
    if (session->motion.kind != MOTION_NONE && !(line && adds_to_motion(session, line))) {
        session_pause(session);
        if (key != ':' && key != '?' && key != 'q')
            return true;
    }
    if (!line)
        return false;
    if (line == HELP)
        session->request = (Request){REQUEST_HELP, ""};
    else if (line[0] == ':')
        session->request = (Request){REQUEST_PROMPT, line + 1};
    else
        session_execute(session, line);
    return true;
}

static bool deserves_hint(const Session *session, const Bound *bound)
{
    const Bound *owner = NULL;
    look_up(session, bound->keys[0], &owner);
    if (bound->rank == NO_HINT || owner != bound)
        return false;
    // Nearly every key pauses a run, so only those that do more are worth naming.
    return !applies(session, WHEN_MOVING) || bound->when == WHEN_MOVING || bound->rank <= 9 ||
           is_view_only(bound->lines[0]);
}

void keys_footer(const Session *session, int columns, Text *footer)
{
    enum { LAST_RANK = 40 };
    bool chosen[COUNT_OF(BOUND)] = {false};
    int used = -2;
    for (int rank = 1; rank <= LAST_RANK; rank++) {
        for (int i = 0; i < COUNT_OF(BOUND); i++) {
            if (BOUND[i].rank != rank || !deserves_hint(session, &BOUND[i]))
                continue;
            used += 3 + (int)(strlen(BOUND[i].label) + strlen(BOUND[i].hint));
            chosen[i] = used <= columns;
        }
    }
    const char *gap = "";
    for (int i = 0; i < COUNT_OF(BOUND); i++) {
        if (chosen[i]) {
            text_printf(footer, "%s%s %s", gap, BOUND[i].label, BOUND[i].hint);
            gap = "  ";
        }
    }
}

void keys_help(const Session *session, Text *help)
{
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < COUNT_OF(BOUND); i++) {
            if (applies(session, BOUND[i].when) != (pass == 0))
                continue;
            if (i == 0 || BOUND[i].when != BOUND[i - 1].when)
                text_printf(help, "%s\n", HEADINGS[BOUND[i].when]);
            text_printf(help, "  %-13s %s\n", BOUND[i].label, BOUND[i].help);
        }
    }
}

void keys_of_command(const Command *command, Text *out)
{
    for (const Bound *bound = BOUND; bound < BOUND + COUNT_OF(BOUND); bound++) {
        bool runs_it = false;
        for (int i = 0; i < MOST_KEYS && bound->lines[i]; i++)
            runs_it |= command_of(bound->lines[i]) == command;
        if (runs_it)
            text_printf(out, "  %-13s %s (%c%s)\n", bound->label, bound->help,
                        HEADINGS[bound->when][0] - 'A' + 'a', HEADINGS[bound->when] + 1);
    }
}
