#include "commands/keys.h"

#include "base/memory.h"
#include "commands/debug/motion.h"
#include "commands/script.h"
#include "commands/view/viewer.h"
#include "lessons/lesson.h"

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
    int rank; // The footer takes the lowest first
    int keys[MOST_KEYS];
    const char *lines[MOST_KEYS];
    const char *label, *help;
    const char *hint;
} KeyBinding;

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

static const KeyBinding BINDINGS[] = {
    {WHEN_MOVING,
     1,
     {' ', PRESS_ESCAPE},
     {PAUSE, PAUSE},
     "Space",
     "Pause; so does any key that is not for the view",
     "pause"},

    {WHEN_CHOOSING,
     1,
     {'1', '2', '3', '4'},
     {"answer 1", "answer 2", "answer 3", "answer 4"},
     "1-4",
     "Answer",
     "answer"},
    {WHEN_CHOOSING, 2, {PRESS_ENTER}, {"lesson next"}, "Enter", "Show the answer", "show me"},
    {WHEN_ESTIMATING, 1, {PRESS_ENTER}, {":answer "}, "Enter", "Type your answer", "answer"},
    {WHEN_ESTIMATING, 2, {' '}, {"lesson next"}, "Space", "Show the answer", "show me"},
    {WHEN_LESSON,
     1,
     {PRESS_ENTER, ' '},
     {"lesson next", "lesson next"},
     "Enter",
     "Turn the page",
     "go on"},
    {WHEN_LESSON, 3, {PRESS_BACKSPACE}, {"lesson back"}, "Backspace", "Turn back", "back"},
    {WHEN_LESSON,
     3,
     {PRESS_ESCAPE},
     {"lesson off"},
     "Esc",
     "Leave the lesson, and keep its model",
     "leave"},

    {WHEN_EXPLORING_MANY,
     1,
     {PRESS_LEFT, PRESS_RIGHT},
     {"slide left", "slide right"},
     "Left/Right",
     "Lower or raise the marked objective",
     "slide"},
    {WHEN_EXPLORING_MANY,
     2,
     {PRESS_UP, PRESS_DOWN},
     {"explore previous", "explore next"},
     "Up/Down",
     "Mark another objective",
     "objective"},
    {WHEN_EXPLORING, 1, ARROWS, EACH_WAY("slide", ""), "Arrows", "Slide along the frontier",
     "slide"},
    {WHEN_EXPLORING, 30, SHIFT_ARROWS, EACH_WAY("slide", " fine"), "Shift-arrows", "Slide a little",
     "finely"},
    {WHEN_EXPLORING, 4, {'p'}, {"pin"}, "p", "Pin this point", "pin"},
    {WHEN_EXPLORING, 5, {'w'}, {":weights "}, "w", "Select by weights", "weights"},
    {WHEN_EXPLORING, 5, {'l'}, {":limit "}, "l", "Select by a limit", "limit"},
    {WHEN_EXPLORING, 6, {'t'}, {":aim "}, "t", "Select by a wish; a click does it too", "aim"},
    {WHEN_EXPLORING, 7, {'k'}, {"knee"}, "k", "Go to the knee", "knee"},
    {WHEN_EXPLORING,
     3,
     {'x', PRESS_ESCAPE},
     {"explore off", "explore off"},
     "x",
     "Stop exploring",
     "leave"},

    {WHEN_SELECTED,
     4,
     {']', '['},
     {"select next", "select previous"},
     "]/[",
     "Select another",
     "other"},
    {WHEN_SELECTED, 5, {'<'}, {"jump made"}, "<", "Go to the step that made it", "made"},
    {WHEN_SELECTED, 5, {'>'}, {"jump removed"}, ">", "Go to the step that removed it", "removed"},
    {WHEN_SELECTED, 6, {'!'}, {"choose"}, "!", "What if: go on from this cell", "what if"},
    {WHEN_SELECTED, 7, {PRESS_ESCAPE}, {"select none"}, "Esc", "Select nothing", "clear"},

    {WHEN_TURNING, 12, ARROWS, EACH_WAY("rotate", ""), "Arrows", "Turn the picture", "turn"},

    {WHEN_RUN, 10, {'s'}, {"step"}, "s", "Take one step", "step"},
    {WHEN_RUN, 10, {'n'}, {"next"}, "n", "Go on by one iteration", "next"},
    {WHEN_RUN, 11, {'c'}, {"continue"}, "c", "Run to a breakpoint or the end", "run"},
    {WHEN_RUN,
     12,
     {'S', 'N'},
     {"reverse-step", "reverse-next"},
     "S/N",
     "Go back by a step or an iteration",
     "back"},
    {WHEN_RUN,
     NO_HINT,
     {'C'},
     {"reverse-continue"},
     "C",
     "Run back to a breakpoint or the start",
     ""},
    {WHEN_RUN, 20, {' '}, {"play"}, "Space", "Play", "play"},
    {WHEN_RUN,
     NO_HINT,
     {PRESS_HOME, PRESS_END},
     {"restart", "goto end"},
     "Home/End",
     "Go to the first or the last step",
     ""},
    {WHEN_RUN,
     NO_HINT,
     {PRESS_PAGE_DOWN, PRESS_PAGE_UP},
     {"next 10", "reverse-next 10"},
     "PgDn/PgUp",
     "Ten iterations on or back",
     ""},
    {WHEN_RUN, NO_HINT, {PRESS_ENTER}, {REPEAT}, "Enter", "Repeat the last movement", ""},
    {WHEN_RUN, 14, {'x'}, {"explore"}, "x", "Explore the frontier", "explore"},
    {WHEN_RUN, 21, {'w'}, {"why"}, "w", "Why: the rule of this step, with its numbers", "why"},
    {WHEN_RUN,
     NO_HINT,
     {'i'},
     {":info "},
     "i",
     "Ask about the model, cells, subproblem or point",
     ""},
    {WHEN_RUN, 24, {'b'}, {":break "}, "b", "Set a breakpoint", "break"},
    {WHEN_RUN,
     23,
     {']', '['},
     {"select next", "select previous"},
     "]/[",
     "Select a cell, cut or point; a click does it too",
     "select"},
    {WHEN_RUN, NO_HINT, {PRESS_ESCAPE}, {"select none"}, "Esc", "Select nothing", ""},
    {WHEN_RUN,
     9,
     {PRESS_TAB, PRESS_BACK_TAB},
     {"view next", "view previous"},
     "Tab",
     "Next view; with Shift, the one before",
     "view"},
    {WHEN_RUN, NO_HINT, {'v'}, {"axes next"}, "v", "Show other outcomes or variables", ""},
    {WHEN_RUN, NO_HINT, {'|'}, {"split"}, "|", "Two views side by side, or one", ""},
    {WHEN_RUN, 22, {'+', '-', '='}, {"zoom in", "zoom out", "zoom in"}, "+/-", "Zoom", "zoom"},
    {WHEN_RUN, 26, {'0'}, {"zoom fit"}, "0", "Fit the whole picture", "fit"},
    {WHEN_RUN,
     21,
     {'d'},
     {"detail"},
     "d",
     "Show every kind of mark, or only the usual few",
     "detail"},
    {WHEN_RUN, 27, {'f'}, {"follow"}, "f", "Follow the active cell, or stop", "follow"},
    {WHEN_RUN, NO_HINT, ARROWS, EACH_WAY("pan", ""), "Arrows", "Pan", ""},
    {WHEN_RUN, NO_HINT, SHIFT_ARROWS, EACH_WAY("pan", ""), "Shift-arrows",
     "Pan, also in the 3-D view", ""},
    {WHEN_RUN, 25, {'P'}, {"code"}, "P", "Show or hide the pseudocode", "code"},

    {WHEN_ALWAYS, NO_HINT, {'a'}, {"ascii"}, "a", "ASCII or Braille", ""},
    {WHEN_ALWAYS, NO_HINT, {'M'}, {"mouse"}, "M", "Turn the mouse off or on", ""},
    {WHEN_ALWAYS, 29, {'m'}, {":method "}, "m", "Choose the method; Tab lists them", "method"},
    {WHEN_ALWAYS, 28, {'e'}, {"edit"}, "e", "Edit the model", "edit"},
    {WHEN_ALWAYS, 31, {'g'}, {"load"}, "g", "The gallery of examples", "gallery"},
    {WHEN_ALWAYS, 32, {'L'}, {"lesson"}, "L", "The lessons", "lessons"},
    {WHEN_ALWAYS, 13, {':'}, {":"}, ":", "Type a command, or a statement of the model", "command"},
    {WHEN_ALWAYS, 2, {'?'}, {HELP}, "?", "Explain the glyphs and the keys", "help"},
    {WHEN_ALWAYS, 8, {'q'}, {"quit"}, "q", "Quit", "quit"},
};

static bool applies(const Session *session, When when)
{
    const Timeline *timeline = session_timeline(session);
    switch (when) {
    case WHEN_MOVING:
        return session->activity == ACTIVITY_MOVING;
    case WHEN_CHOOSING:
        return lesson_state(session) == LESSON_CHOOSING;
    case WHEN_ESTIMATING:
        return lesson_state(session) == LESSON_ESTIMATING;
    case WHEN_LESSON:
        return lesson_is_open(session);
    case WHEN_EXPLORING_MANY:
        return session->activity == ACTIVITY_EXPLORING && timeline->header.outcomes.count > 2;
    case WHEN_EXPLORING:
        return session->activity == ACTIVITY_EXPLORING;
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
static const char *look_up(const Session *session, int key, const KeyBinding **owner)
{
    for (const KeyBinding *binding = BINDINGS; key != 0 && binding < BINDINGS + COUNT_OF(BINDINGS);
         binding++) {
        for (int i = 0; i < MOST_KEYS; i++) {
            if (binding->keys[i] == key && applies(session, binding->when)) {
                *owner = binding;
                return binding->lines[i];
            }
        }
    }
    return NULL;
}

static const Command *command_of(const char *line)
{
    return command_of_line(line + (line[0] == ':'), NULL);
}

static bool is_view_only(const char *line)
{
    const Command *command = line && line[0] != ':' ? command_of(line) : NULL;
    return command && (command->traits & COMMAND_VIEW_ONLY);
}

bool key_is_view_only(const Session *session, int key)
{
    const KeyBinding *owner = NULL;
    return is_view_only(look_up(session, key, &owner));
}

// People type "nnn", and hold keys down.
static bool adds_to_motion(const Session *session, const char *line)
{
    int direction = 0;
    MotionKind kind = motion_named(line == REPEAT ? script_repeat(session) : line, &direction);
    return motion_adds_up(session, kind, direction);
}

bool key_press(Session *session, int key)
{
    const KeyBinding *owner = NULL;
    const char *line = look_up(session, key, &owner);
    Error error;
    if (is_view_only(line)) {
        if (!command_run(session, line, &error))
            session_warn(session, "%s", error.message);
        return true;
    }
    if (session->activity == ACTIVITY_MOVING && !(line && adds_to_motion(session, line))) {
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

static bool deserves_hint(const Session *session, const KeyBinding *binding)
{
    const KeyBinding *owner = NULL;
    look_up(session, binding->keys[0], &owner);
    if (binding->rank == NO_HINT || owner != binding)
        return false;
    // Nearly every key pauses a run, so only those that do more are worth naming.
    return !applies(session, WHEN_MOVING) || binding->when == WHEN_MOVING || binding->rank <= 9 ||
           is_view_only(binding->lines[0]);
}

// Only the answers that exist are offered.
static const char *label_of(const Session *session, const KeyBinding *binding)
{
    static const char *const answers[] = {[2] = "1-2", [3] = "1-3", [4] = "1-4"};
    bool is_answer = binding->keys[0] == '1' && applies(session, WHEN_CHOOSING);
    return is_answer ? answers[lesson_choice_count(session)] : binding->label;
}

void keys_footer(const Session *session, int columns, Text *footer)
{
    enum { LAST_RANK = 40 };
    bool chosen[COUNT_OF(BINDINGS)] = {false};
    int used = -2;
    for (int rank = 1; rank <= LAST_RANK; rank++) {
        for (int i = 0; i < COUNT_OF(BINDINGS); i++) {
            if (BINDINGS[i].rank != rank || !deserves_hint(session, &BINDINGS[i]))
                continue;
            used += 3 + (int)(strlen(BINDINGS[i].label) + strlen(BINDINGS[i].hint));
            chosen[i] = used <= columns;
        }
    }
    const char *gap = "";
    for (int i = 0; i < COUNT_OF(BINDINGS); i++) {
        if (chosen[i]) {
            text_printf(footer, "%s%s %s", gap, label_of(session, &BINDINGS[i]), BINDINGS[i].hint);
            gap = "  ";
        }
    }
}

void keys_help(const Session *session, Text *help)
{
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < COUNT_OF(BINDINGS); i++) {
            if (applies(session, BINDINGS[i].when) != (pass == 0))
                continue;
            if (i == 0 || BINDINGS[i].when != BINDINGS[i - 1].when)
                text_printf(help, "%s\n", HEADINGS[BINDINGS[i].when]);
            text_printf(help, "  %-13s %s\n", label_of(session, &BINDINGS[i]), BINDINGS[i].help);
        }
    }
}

void keys_of_command(const char *name, Text *out)
{
    const Command *command = command_find(name, NULL);
    for (const KeyBinding *binding = BINDINGS; binding < BINDINGS + COUNT_OF(BINDINGS); binding++) {
        bool runs_it = false;
        for (int i = 0; i < MOST_KEYS && binding->lines[i]; i++)
            runs_it |= command_of(binding->lines[i]) == command;
        if (runs_it)
            text_printf(out, "  %-13s %s (%c%s)\n", binding->label, binding->help,
                        HEADINGS[binding->when][0] - 'A' + 'a', HEADINGS[binding->when] + 1);
    }
}
