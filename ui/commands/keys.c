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

// A row without a label belongs with the one before it, whose label and help speak for both. A line
// that starts with ':' is put at the prompt, for the user to finish.
typedef struct {
    When when;
    int key;
    const char *line;
    const char *label, *help;
    const char *hint; // For the footer, or NULL
    int rank;         // The footer takes the lowest first
} KeyBinding;

// Lines that are no commands.
static const char PAUSE[] = "(pause)";
static const char REPEAT[] = "";
static const char HELP[] = "(help)";

static const KeyBinding BINDINGS[] = {
    {WHEN_MOVING, ' ', PAUSE, "Space", "Pause; so does any key that is not for the view", "pause",
     1},
    {WHEN_MOVING, PRESS_ESCAPE, .line = PAUSE},

    {WHEN_CHOOSING, '1', "answer 1", "1-4", "Answer", "answer", 1},
    {WHEN_CHOOSING, '2', .line = "answer 2"},
    {WHEN_CHOOSING, '3', .line = "answer 3"},
    {WHEN_CHOOSING, '4', .line = "answer 4"},
    {WHEN_CHOOSING, PRESS_ENTER, "lesson next", "Enter", "Show the answer", "show me", 2},
    {WHEN_ESTIMATING, PRESS_ENTER, ":answer ", "Enter", "Type your answer", "answer", 1},
    {WHEN_ESTIMATING, ' ', "lesson next", "Space", "Show the answer", "show me", 2},
    {WHEN_LESSON, PRESS_ENTER, "lesson next", "Enter", "Turn the page", "go on", 1},
    {WHEN_LESSON, ' ', .line = "lesson next"},
    {WHEN_LESSON, PRESS_BACKSPACE, "lesson back", "Backspace", "Turn back", "back", 3},
    {WHEN_LESSON, PRESS_ESCAPE, "lesson off", "Esc", "Leave the lesson, and keep its model",
     "leave", 3},

    {WHEN_EXPLORING_MANY, PRESS_LEFT, "slide left", "Left/Right",
     "Lower or raise the marked objective", "slide", 1},
    {WHEN_EXPLORING_MANY, PRESS_RIGHT, .line = "slide right"},
    {WHEN_EXPLORING_MANY, PRESS_UP, "explore previous", "Up/Down", "Mark another objective",
     "objective", 2},
    {WHEN_EXPLORING_MANY, PRESS_DOWN, .line = "explore next"},
    {WHEN_EXPLORING, PRESS_LEFT, "slide left", "Arrows", "Slide along the frontier", "slide", 1},
    {WHEN_EXPLORING, PRESS_RIGHT, .line = "slide right"},
    {WHEN_EXPLORING, PRESS_UP, .line = "slide up"},
    {WHEN_EXPLORING, PRESS_DOWN, .line = "slide down"},
    {WHEN_EXPLORING, PRESS_SHIFT_LEFT, "slide left fine", "Shift-arrows", "Slide a little",
     "finely", 30},
    {WHEN_EXPLORING, PRESS_SHIFT_RIGHT, .line = "slide right fine"},
    {WHEN_EXPLORING, PRESS_SHIFT_UP, .line = "slide up fine"},
    {WHEN_EXPLORING, PRESS_SHIFT_DOWN, .line = "slide down fine"},
    {WHEN_EXPLORING, 'p', "pin", "p", "Pin this point", "pin", 4},
    {WHEN_EXPLORING, 'w', ":weights ", "w", "Select by weights", "weights", 5},
    {WHEN_EXPLORING, 'l', ":limit ", "l", "Select by a limit", "limit", 5},
    {WHEN_EXPLORING, 't', ":aim ", "t", "Select by a wish; a click does it too", "aim", 6},
    {WHEN_EXPLORING, 'k', "knee", "k", "Go to the knee", "knee", 7},
    {WHEN_EXPLORING, 'x', "explore off", "x", "Stop exploring", "leave", 3},
    {WHEN_EXPLORING, PRESS_ESCAPE, .line = "explore off"},

    {WHEN_SELECTED, ']', "select next", "]/[", "Select another", "other", 4},
    {WHEN_SELECTED, '[', .line = "select previous"},
    {WHEN_SELECTED, '<', "jump made", "<", "Go to the step that made it", "made", 5},
    {WHEN_SELECTED, '>', "jump removed", ">", "Go to the step that removed it", "removed", 5},
    {WHEN_SELECTED, '!', "choose", "!", "What if: go on from this cell", "what if", 6},
    {WHEN_SELECTED, PRESS_ESCAPE, "select none", "Esc", "Select nothing", "clear", 7},

    {WHEN_TURNING, PRESS_LEFT, "rotate left", "Arrows", "Turn the picture", "turn", 12},
    {WHEN_TURNING, PRESS_RIGHT, .line = "rotate right"},
    {WHEN_TURNING, PRESS_UP, .line = "rotate up"},
    {WHEN_TURNING, PRESS_DOWN, .line = "rotate down"},

    {WHEN_RUN, 's', "step", "s", "Take one step", "step", 10},
    {WHEN_RUN, 'n', "next", "n", "Go on by one iteration", "next", 10},
    {WHEN_RUN, 'c', "continue", "c", "Run to a breakpoint or the end", "run", 11},
    {WHEN_RUN, 'S', "reverse-step", "S/N", "Go back by a step or an iteration", "back", 12},
    {WHEN_RUN, 'N', .line = "reverse-next"},
    {WHEN_RUN, 'C', "reverse-continue", "C", .help = "Run back to a breakpoint or the start"},
    {WHEN_RUN, ' ', "play", "Space", "Play", "play", 20},
    {WHEN_RUN, PRESS_HOME, "restart", "Home/End", .help = "Go to the first or the last step"},
    {WHEN_RUN, PRESS_END, .line = "goto end"},
    {WHEN_RUN, PRESS_PAGE_DOWN, "next 10", "PgDn/PgUp", .help = "Ten iterations on or back"},
    {WHEN_RUN, PRESS_PAGE_UP, .line = "reverse-next 10"},
    {WHEN_RUN, PRESS_ENTER, REPEAT, "Enter", .help = "Repeat the last movement"},
    {WHEN_RUN, 'x', "explore", "x", "Explore the frontier", "explore", 14},
    {WHEN_RUN, 'w', "why", "w", "Why: the rule of this step, with its numbers", "why", 21},
    {WHEN_RUN, 'i', ":info ", "i", .help = "Ask about the model, cells, subproblem or point"},
    {WHEN_RUN, 'b', ":break ", "b", "Set a breakpoint", "break", 24},
    {WHEN_RUN, ']', "select next", "]/[", "Select a cell, cut or point; a click does it too",
     "select", 23},
    {WHEN_RUN, '[', .line = "select previous"},
    {WHEN_RUN, PRESS_ESCAPE, "select none", "Esc", .help = "Select nothing"},
    {WHEN_RUN, PRESS_TAB, "view next", "Tab", "Next view; with Shift, the one before", "view", 9},
    {WHEN_RUN, PRESS_BACK_TAB, .line = "view previous"},
    {WHEN_RUN, 'v', "axes next", "v", .help = "Show other outcomes or variables"},
    {WHEN_RUN, '|', "split", "|", .help = "Two views side by side, or one"},
    {WHEN_RUN, '+', "zoom in", "+/-", "Zoom", "zoom", 22},
    {WHEN_RUN, '-', .line = "zoom out"},
    {WHEN_RUN, '=', .line = "zoom in"},
    {WHEN_RUN, '0', "zoom fit", "0", "Fit the whole picture", "fit", 26},
    {WHEN_RUN, 'd', "detail", "d", "Show every kind of mark, or only the usual few", "detail", 21},
    {WHEN_RUN, 'f', "follow", "f", "Follow the active cell, or stop", "follow", 27},
    {WHEN_RUN, PRESS_LEFT, "pan left", "Arrows", .help = "Pan"},
    {WHEN_RUN, PRESS_RIGHT, .line = "pan right"},
    {WHEN_RUN, PRESS_UP, .line = "pan up"},
    {WHEN_RUN, PRESS_DOWN, .line = "pan down"},
    {WHEN_RUN, PRESS_SHIFT_LEFT, "pan left", "Shift-arrows", .help = "Pan, also in the 3-D view"},
    {WHEN_RUN, PRESS_SHIFT_RIGHT, .line = "pan right"},
    {WHEN_RUN, PRESS_SHIFT_UP, .line = "pan up"},
    {WHEN_RUN, PRESS_SHIFT_DOWN, .line = "pan down"},
    {WHEN_RUN, 'P', "code", "P", "Show or hide the pseudocode", "code", 25},

    {WHEN_ALWAYS, 'a', "ascii", "a", .help = "ASCII or Braille"},
    {WHEN_ALWAYS, 'M', "mouse", "M", .help = "Turn the mouse off or on"},
    {WHEN_ALWAYS, 'm', ":method ", "m", "Choose the method; Tab lists them", "method", 29},
    {WHEN_ALWAYS, 'e', "edit", "e", "Edit the model", "edit", 28},
    {WHEN_ALWAYS, 'g', "load", "g", "The gallery of examples", "gallery", 31},
    {WHEN_ALWAYS, 'L', "lesson", "L", "The lessons", "lessons", 32},
    {WHEN_ALWAYS, ':', ":", ":", "Type a command, or a statement of the model", "command", 13},
    {WHEN_ALWAYS, '?', HELP, "?", "Explain the glyphs and the keys", "help", 2},
    {WHEN_ALWAYS, 'q', "quit", "q", "Quit", "quit", 8},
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

// What a key stands for now, or NULL.
static const KeyBinding *look_up(const Session *session, int key)
{
    for (int i = 0; i < COUNT_OF(BINDINGS); i++)
        if (BINDINGS[i].key == key && applies(session, BINDINGS[i].when))
            return &BINDINGS[i];
    return NULL;
}

static const Command *command_of(const char *line)
{
    return command_of_line(line + (line[0] == ':'), NULL);
}

bool key_is_view_only(const Session *session, int key)
{
    const KeyBinding *binding = look_up(session, key);
    const Command *command = binding && binding->line[0] != ':' ? command_of(binding->line) : NULL;
    return command && (command->traits & COMMAND_VIEW_ONLY);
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
    const KeyBinding *binding = look_up(session, key);
    const char *line = binding ? binding->line : NULL;
    Error error;
    if (key_is_view_only(session, key)) {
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
    if (look_up(session, binding->key) != binding)
        return false;
    // Nearly every key pauses a run, so only those that do more are worth naming.
    return !applies(session, WHEN_MOVING) || binding->when == WHEN_MOVING || binding->rank <= 9 ||
           key_is_view_only(session, binding->key);
}

// Only the answers that exist are offered.
static const char *label_of(const Session *session, const KeyBinding *binding)
{
    static const char *const answers[] = {[2] = "1-2", [3] = "1-3", [4] = "1-4"};
    bool is_answer = binding->key == '1' && applies(session, WHEN_CHOOSING);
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
            if (!BINDINGS[i].label || applies(session, BINDINGS[i].when) != (pass == 0))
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
    const KeyBinding *unlisted = NULL;
    for (int i = 0; i < COUNT_OF(BINDINGS); i++) {
        unlisted = BINDINGS[i].label ? &BINDINGS[i] : unlisted;
        if (!unlisted || command_of(BINDINGS[i].line) != command)
            continue;
        text_printf(out, "  %-13s %s (%c%s)\n", unlisted->label, unlisted->help,
                    HEADINGS[unlisted->when][0] - 'A' + 'a', HEADINGS[unlisted->when] + 1);
        unlisted = NULL;
    }
}
