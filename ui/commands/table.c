#include "commands/command.h"

#include "base/memory.h"
#include "base/names.h"
#include "commands/debug/breakpoints.h"
#include "commands/debug/checking.h"
#include "commands/debug/compare.h"
#include "commands/debug/info.h"
#include "commands/debug/motion.h"
#include "commands/debug/selection.h"
#include "commands/explore/choosing.h"
#include "commands/explore/pins.h"
#include "commands/export/export.h"
#include "commands/help.h"
#include "commands/model/files.h"
#include "commands/model/history.h"
#include "commands/model/load.h"
#include "commands/model/methods.h"
#include "commands/model/options.h"
#include "commands/script.h"
#include "commands/view/views.h"
#include "lessons/lesson.h"

#include <string.h>

enum { ANY = INT_MAX };
enum {
    REPEATS = COMMAND_REPEATS,
    VIEW = COMMAND_VIEW_ONLY,
    OUTSIDE = COMMAND_OUTSIDE,
    YIELDS = COMMAND_YIELDS
};

static const char MOVING[] = "Moving";
static const char STOPPING[] = "Stopping";
static const char LOOKING[] = "Looking";
static const char MODELS[] = "Models and methods";
static const char EXPLORING[] = "Exploring";
static const char PICTURES[] = "Pictures";
static const char OTHER[] = "Lessons and help";

// name, alias, group, arguments, least and most words, needs, traits, handler, offers,
// summary, details
static const Command COMMANDS[] = {
    {"step", "s", MOVING, "[N|KIND]", 0, 1, NEEDS_MOTION, REPEATS, do_move, "@phase",
     "Take one step, or N",
     "An iteration is made of steps, such as select, solve, update, test and cut. `step cut` goes "
     "on to the next step of that kind."},
    {"next", "n", MOVING, "[N]", 0, 1, NEEDS_MOTION, REPEATS, do_move, "",
     "Go on to the end of an iteration", "From the middle of an iteration it finishes that one."},
    {"continue", "c", MOVING, "", 0, 0, NEEDS_MOTION, REPEATS, do_move, "",
     "Run to a breakpoint or the end", "A key or Ctrl-C pauses it, and the results are kept."},
    {"reverse-step", "rs", MOVING, "[N|KIND]", 0, 1, NEEDS_STEP, REPEATS, do_move, "@phase",
     "Take a step back", "Going back solves nothing."},
    {"reverse-next", "rn", MOVING, "[N]", 0, 1, NEEDS_STEP, REPEATS, do_move, "",
     "Go back an iteration", "It stands at the end of the iteration before."},
    {"reverse-continue", "rc", MOVING, "", 0, 0, NEEDS_STEP, REPEATS, do_move, "",
     "Run back to a breakpoint or the start", ""},
    {"goto", NULL, MOVING, "K|start|end|step N", 1, 2, NEEDS_MOTION, 0, do_goto, "start end step",
     "Stand at the end of iteration K",
     "Iterations count from 0. It passes over breakpoints. `goto step N` goes to where $step is "
     "N."},
    {"restart", NULL, MOVING, "", 0, 0, NEEDS_STEP, 0, do_restart, "", "Go back to the first step",
     "What was solved is kept."},
    {"play", NULL, MOVING, "[RATE]", 0, 1, NEEDS_MOTION, 0, do_play, "",
     "Play at RATE steps a second",
     "A negative rate plays backwards. Batch mode prints every step, without waiting."},
    {"run", "r", MOVING, "", 0, 0, NEEDS_MODEL, YIELDS, do_run, "", "Solve afresh, and continue",
     "It forgets choices made by hand, and turns a recording into a live run."},

    {"break", "b", STOPPING, "CONDITION", 1, ANY, NEEDS_NOTHING, 0, do_break,
     "incumbent invariant @phase @name", "Stop where a condition begins to hold",
     "break $gap < 0.01 and $k > 3\nbreak 37          at the start of iteration 37\n"
     "break incumbent   at each new best point\nbreak invariant   where a bound or a cut goes "
     "wrong\n"
     "break cut         at each step of that kind\nBreakpoints work in both directions."},
    {"watch", NULL, STOPPING, "EXPR", 1, ANY, NEEDS_NOTHING, 0, do_watch, "@name",
     "Stop where a value changes",
     "In either direction it stops at the step that made the change."},
    {"delete", "d", STOPPING, "[N...]", 0, MAX_OUTCOMES, NEEDS_NOTHING, 0, do_delete, "",
     "Remove breakpoints and watches", "Without a number it removes all."},
    {"display", NULL, STOPPING, "[EXPR]", 0, ANY, NEEDS_NOTHING, 0, do_display, "@name",
     "Show a value at every stop", ""},
    {"undisplay", "und", STOPPING, "[N]", 0, ANY, NEEDS_NOTHING, YIELDS, do_undisplay, "",
     "Remove a display, or all", ""},

    {"print", "p", LOOKING, "EXPR", 1, ANY, NEEDS_NOTHING, 0, do_print, "@name", "Print a value",
     "The model's names are taken at the selected point, or else at the incumbent. "
     "`help values` lists the run's own, such as $gap."},
    {"info", "i", LOOKING, "SUBJECT", 1, ANY, NEEDS_NOTHING, 0, do_info, "@info",
     "model, cells, subproblem, point, ...",
     "info model        the outcomes, and the verdict on each assumption\n"
     "info cells [all]  the vertices, simplices and cuts, with their bounds\n"
     "info subproblem   the last one, with active constraints and multipliers\n"
     "info point        whether the selected point is efficient, or what beats it\n"
     "info point x=2 y=3   the same for any decision; variables left out are 0\n"
     "info frontier     the ideal point, the nadir and the knee\n"
     "info invariants   every one that is broken up to this step\n"
     "info breakpoints, info pins, info run, info source, info examples"},
    {"why", NULL, LOOKING, "", 0, 0, NEEDS_STEP, 0, do_why, "",
     "The rule of this step, with its numbers", ""},
    {"list", NULL, LOOKING, "", 0, 0, NEEDS_STEP, YIELDS, do_list, "",
     "Print the pseudocode, marking this line", ""},
    {"select", NULL, LOOKING, "ID|next|previous|none", 1, 1, NEEDS_STEP, YIELDS, do_select,
     "next previous best active incumbent none", "Select a vertex, simplex, cut or point",
     "It shows the shape's data, and the steps that made and removed it. `info cells` gives the "
     "ids. "
     "Also: best, active, incumbent."},
    {"jump", NULL, LOOKING, "made|removed", 1, 1, NEEDS_STEP, 0, do_jump, "made removed",
     "Go to where the selection came or went", ""},
    {"choose", NULL, LOOKING, "[ID]", 0, 1, NEEDS_STEP, YIELDS, do_choose, "",
     "What if: go on from another cell",
     "The selected cell, or ID, takes the place of the method's choice at the selection step that "
     "comes next or "
     "came last. The bounds stay valid. Later steps are forgotten."},
    {"compare", NULL, LOOKING, "NAME [VARIANT]|FILE|off", 1, ANY, NEEDS_STEP, 0, do_compare,
     "@method @path off", "Set a method or a recording beside this run",
     "Both run to their ends, then move together. It says so if a bound of one excludes a point of "
     "the other. "
     "`view bounds` puts both on one chart. The other method selects by its own rule, so it can be "
     "this one again after `set select`."},
    {"verify", NULL, LOOKING, "", 0, 0, NEEDS_STEP, YIELDS, do_verify, "",
     "Check by solving; go to the first wrong step",
     "Every point, cut, emptied box and bound so far is checked against the model. Your own "
     "program can write a recording for it, as own_method.py among the examples does."},

    {"load", NULL, MODELS, "[FILE|EXAMPLE]", 0, ANY, NEEDS_NOTHING, 0, do_load, "@example @path",
     "Open a model, a recording or the gallery",
     "A MathProg model may be followed by its .dat file."},
    {"new", NULL, MODELS, "", 0, 0, NEEDS_NOTHING, YIELDS, do_new, "", "Start an empty model",
     "Type its statements at the prompt; see `help language`."},
    {"edit", "e", MODELS, "", 0, 0, NEEDS_NOTHING, OUTSIDE, do_edit, "",
     "Change the model in $EDITOR",
     "The file changes only with `save`. The old frontier stays as a ghost."},
    {"undo", NULL, MODELS, "", 0, 0, NEEDS_NOTHING, YIELDS, do_undo, "",
     "Take back a change to the model",
     "Exploring goes on, as after any change. It reaches back 99 changes, or to when the model was "
     "opened."},
    {"redo", NULL, MODELS, "", 0, 0, NEEDS_NOTHING, YIELDS, do_undo, "",
     "Make the change again that was undone", ""},
    {"save", NULL, MODELS, "[FILE]", 0, ANY, NEEDS_NOTHING, OUTSIDE, do_save, "@path",
     "Write the model, or record the run",
     "FILE.osp or FILE.vlp gets the model, FILE.jsonl the run as far as it is solved."},
    {"method", "m", MODELS, "[NAME [VARIANT]]", 0, 2, NEEDS_NOTHING, 0, do_method, "@method",
     "Choose the method, or list them",
     "The variant `printed` follows the paper step for step, flaws included."},
    {"set", NULL, MODELS, "[KEY VALUE]", 0, ANY, NEEDS_NOTHING, 0, do_set, "@setting @name",
     "Change a setting, or list them",
     "eps, count, max-iter and time-limit keep the run, so a finished one can go further. The "
     "others start it afresh. "
     "`set budget 110000` changes a parameter of the model, as a what-if. "
     "`set $name = EXPR` keeps a value for later expressions."},
    {"unset", NULL, MODELS, "KEY", 1, 1, NEEDS_NOTHING, YIELDS, do_unset, "@setting",
     "Return a setting to the model's own", ""},
    {"source", NULL, MODELS, "FILE", 1, ANY, NEEDS_NOTHING, OUTSIDE, do_source, "@path",
     "Run the commands in a file",
     "It stops at the first that fails. Lines that start with # are comments."},

    {"explore", "x", EXPLORING, "[OBJECTIVE|off]", 0, 1, NEEDS_FRONTIER, YIELDS, do_explore,
     "@outcome off", "Slide along the frontier with the arrows",
     "Every point shown is solved and efficient. The trade-off is worded for OBJECTIVE."},
    {"slide", NULL, EXPLORING, "OBJECTIVE PERCENT", 1, 2, NEEDS_FRONTIER, REPEATS | YIELDS,
     do_slide, "@outcome left right up down", "Move by a share of an objective's range",
     "slide cost -5%\nslide right [fine]   as the arrow keys do"},
    {"weights", NULL, EXPLORING, "W...", 1, MAX_OUTCOMES, NEEDS_FRONTIER, 0, do_weights, "",
     "Select the best weighted sum",
     "One weight >= 0 for each objective, per unit of it, whatever its sense."},
    {"limit", NULL, EXPLORING, "NAME <= V|off", 1, ANY, NEEDS_FRONTIER, 0, do_limit, "@outcome off",
     "Select the best point within limits",
     "Write >= for a maximised objective. Limits add up, and bind weights, aim and the arrows too, "
     "until `limit NAME off` or `limit off`."},
    {"aim", NULL, EXPLORING, "Y...", 1, MAX_OUTCOMES, NEEDS_FRONTIER, 0, do_aim, "",
     "Select the point nearest a wish",
     "One value for each objective. Shortfalls count as shares of the ranges."},
    {"knee", NULL, EXPLORING, "", 0, 0, NEEDS_FRONTIER, YIELDS, do_knee, "",
     "Select the knee of the frontier",
     "It is where the frontier bulges farthest towards the ideal point."},
    {"pin", NULL, EXPLORING, "[LABEL]", 0, ANY, NEEDS_RUN, 0, do_pin, "",
     "Keep the point in a table to compare",
     "Pins outlast a change to the model, and are marked if they are then beaten or out of reach."},
    {"unpin", NULL, EXPLORING, "[LABEL]", 0, ANY, NEEDS_NOTHING, YIELDS, do_unpin, "",
     "Remove a pin, or all", ""},

    {"plot", NULL, PICTURES, "[VIEW]", 0, 2, NEEDS_STEP, 0, do_plot, "@view",
     "Print the picture, in batch mode", "--size sets its size."},
    {"view", "v", PICTURES, "[NAME [NAME]]", 0, 2, NEEDS_RUN, VIEW, do_view, "@view next previous",
     "Choose the view, or list those that fit", "Two names put two views side by side."},
    {"split", NULL, PICTURES, "[VIEW|off|auto]", 0, 1, NEEDS_RUN, VIEW | YIELDS, do_split,
     "@view off auto", "Show a second view, or only one",
     "With `auto`, a wide terminal gets a second view."},
    {"axes", NULL, PICTURES, "NAME NAME [NAME]", 1, 3, NEEDS_RUN, VIEW | YIELDS, do_axes,
     "@name next bars", "Choose the outcomes or variables shown",
     "`axes next` takes the next pair, and `axes bars` charts all variables."},
    {"zoom", NULL, PICTURES, "[in|out|fit|FACTOR]", 0, 1, NEEDS_RUN, VIEW, do_zoom, "in out fit",
     "Zoom, or fit the whole picture", ""},
    {"pan", NULL, PICTURES, "DIRECTION|RIGHT UP", 1, 2, NEEDS_RUN, VIEW | YIELDS, do_pan,
     "left right up down", "Move the camera", "The numbers are shares of the window."},
    {"rotate", NULL, PICTURES, "DIRECTION|YAW PITCH", 1, 2, NEEDS_RUN, VIEW | YIELDS, do_rotate,
     "left right up down", "Turn the 3-D view", "The numbers are degrees."},
    {"follow", NULL, PICTURES, "[on|off]", 0, 1, NEEDS_RUN, VIEW, do_follow, "on off",
     "Let the camera follow the active cell", ""},
    {"layer", NULL, PICTURES, "[NAME [on|off]]", 0, MAX_OUTCOMES, NEEDS_NOTHING, VIEW, do_layer,
     "@layer only usual", "Hide or show a layer, or list them",
     "A layer that is turned on shows all its marks. `layer only NAME...` hides every layer but "
     "those named, and `layer usual` goes back to the few marks that a picture starts with."},
    {"detail", NULL, PICTURES, "[on|off]", 0, 1, NEEDS_NOTHING, VIEW, do_detail, "on off",
     "Show every kind of mark, or the usual few", ""},
    {"code", NULL, PICTURES, "[on|off]", 0, 1, NEEDS_NOTHING, VIEW | YIELDS, do_code, "on off",
     "Show the pane of pseudocode", ""},
    {"ascii", NULL, PICTURES, "[on|off]", 0, 1, NEEDS_NOTHING, VIEW | YIELDS, do_ascii, "on off",
     "Draw in ASCII instead of Braille", ""},
    {"mouse", NULL, PICTURES, "[on|off]", 0, 1, NEEDS_NOTHING, VIEW | YIELDS, do_mouse, "on off",
     "Use the mouse, or leave it alone", "With it off, the terminal selects text as usual."},
    {"export", NULL, PICTURES, "[WHAT] FILE", 1, ANY, NEEDS_STEP, OUTSIDE, do_export,
     "pins report slides @path", "Write a picture, slides, a report or data",
     "export FILE.svg           this picture; also .tex (TikZ) and .txt\n"
     "export step%d.svg         a picture for each iteration; also .tex and .txt\n"
     "export FILE.html          the whole run as one page, with a slider\n"
     "export slides FILE.tex    the whole run as Beamer slides\n"
     "export report FILE.html   the frontier, your choice and the pins, for a colleague\n"
     "export FILE.csv           a row for each point found, pinned or selected\n"
     "export pins FILE.csv      only the pins, with their labels\n"
     "export FILE.json          the result at this step\n"
     "A long run is thinned. To choose its iterations: export slides 0..9 FILE.tex"},

    {"lesson", NULL, OTHER, "[NAME|FILE]", 0, ANY, NEEDS_NOTHING, OUTSIDE, do_lesson,
     "@lesson @path next back finish off", "Take a guided walk, or list them",
     "Within one: lesson next, lesson back, lesson off; lesson finish reads the rest.\n"
     "To write one, put such lines in FILE.lesson, and run `outspace FILE.lesson`:\n"
     "  # The title\n"
     "  > load benson-1999             a command, run silently\n"
     "  The bound is {$lower}.         text; an expression in braces becomes its value\n"
     "  ---                            the end of a page\n"
     "  ? Does the gap close?          a question, followed by 2 to 4 choices ...\n"
     "  * yes | $gap < 1               each with the condition under which it is right\n"
     "  * no | $gap >= 1\n"
     "  > next                         lines after the choices wait for the answer\n"
     "  ! $lower > 0                   a claim, which the run must bear out\n"
     "  ---\n"
     "  ? What is the bound now?       ... or by a number\n"
     "  = $lower within 5%\n"
     "Check it with: outspace --batch FILE.lesson -e 'lesson finish'"},
    {"answer", NULL, OTHER, "CHOICE|NUMBER", 1, ANY, NEEDS_NOTHING, OUTSIDE | YIELDS, do_answer, "",
     "Answer the lesson's question", ""},
    {"help", "h", OTHER, "[TOPIC]", 0, ANY, NEEDS_NOTHING, 0, do_help, "@topic @command @method",
     "Explain a command, a method or a topic", ""},
    {"quit", "q", OTHER, "", 0, 0, NEEDS_NOTHING, OUTSIDE, do_quit, "", "Leave",
     "On the screen it asks first if the model is unsaved."},
};

const Command *command_at(int index)
{
    return index < COUNT_OF(COMMANDS) ? &COMMANDS[index] : NULL;
}

static bool begins(const char *word, const Command *command)
{
    return word[0] && strncmp(word, command->name, strlen(word)) == 0;
}

static void fail_to_find(const char *word, Error *error)
{
    Text candidates = {0};
    const Command *nearest = NULL;
    int least = strlen(word) > 3 ? 3 : 2;
    for (const Command *command = COMMANDS; command < COMMANDS + COUNT_OF(COMMANDS); command++) {
        if (begins(word, command))
            text_printf(&candidates, "%s%s", candidates.length ? ", " : "", command->name);
        if (spelling_distance(word, command->name) < least) {
            least = spelling_distance(word, command->name);
            nearest = command;
        }
    }
    if (candidates.length > 0)
        error_set(error, STATUS_INVALID, "ambiguous command '%s': %s", word,
                  text_view(&candidates));
    else if (nearest)
        error_set(error, STATUS_INVALID, "unknown command '%s'; did you mean %s?", word,
                  nearest->name);
    else
        error_set(error, STATUS_INVALID, "unknown command '%s'; `help` lists them", word);
    text_free(&candidates);
}

const Command *command_find(const char *word, Error *error)
{
    const Command *found[2] = {NULL, NULL}; // Among those that do not yield, and those that do
    int matches[2] = {0, 0};
    for (const Command *command = COMMANDS; command < COMMANDS + COUNT_OF(COMMANDS); command++) {
        if (words_equal(word, command->name) || words_equal(word, command->alias))
            return command;
        if (begins(word, command)) {
            int rank = (command->traits & COMMAND_YIELDS) != 0;
            found[rank] = command;
            matches[rank]++;
        }
    }
    int rank = matches[0] == 0;
    if (matches[rank] == 1)
        return found[rank];
    fail_to_find(word, error);
    return NULL;
}

void command_usage(const Command *command, Text *out)
{
    text_printf(out, "%s%s%s", command->name, command->arguments[0] ? " " : "", command->arguments);
}

static bool check_call(Session *session, const Command *command, const Call *call, Error *error)
{
    if (session->quiet && (command->traits & COMMAND_OUTSIDE))
        return FAIL(error, STATUS_INVALID, "a lesson cannot use `%s`", command->name);
    if (call->count >= command->least && call->count <= command->most)
        return session_provide(session, command->needs, error);
    Text usage = {0};
    command_usage(command, &usage);
    error_set(error, STATUS_INVALID, "usage: %s", text_view(&usage));
    error_add_detail(error, "%s.", command->summary);
    text_free(&usage);
    return false;
}

const Command *command_of_line(const char *line, Error *error)
{
    char *name = string_copy_part(line, strcspn(line, " \t\r"));
    const Command *command = command_find(name, error);
    free(name);
    return command;
}

bool command_run(Session *session, const char *line, Error *error)
{
    const Command *command = command_of_line(line, error);
    if (!command)
        return false;
    char *text = words_trim(words_rest(line));
    char *path = words_path(text);
    Strings words = words_split(text);
    Call call = {.name = command->name, .text = text, .path = path, .count = words.count};
    for (int i = 0; i < min_int(words.count, COUNT_OF(call.word) - 1); i++)
        call.word[i] = words.items[i];
    bool ok = check_call(session, command, &call, error) && command->run(session, &call, error);
    strings_free(&words);
    free(path);
    free(text);
    return ok;
}
