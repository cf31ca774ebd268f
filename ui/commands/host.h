// Everything the explorer knows, apart from the terminal. A host (the screen, or batch mode) feeds
// it lines, keys and clicks, gives it time with session_work(), and shows its Display.
//
// Commands return at once. Long work (continue, next 1000, goto, play, compare, scripts, the
// backdrop) is left for session_work(), which does it in slices. Within a slice, and in a command
// that solves, the host's Interrupt is polled. Its callback may call session_display(), draw it,
// and press view-only keys (keys.h); anything else has to wait until the call has returned.
#pragma once

#include "plot/plot.h"
#include "session/describe.h"
#include "session/launch.h"
#include "session/reply.h"

typedef struct Session Session;

// Loads nothing yet.
Session *session_create(const Launch *launch, Host host);
void session_free(Session *session);
// Opens the launch's model, if any, and queues its commands.
bool session_start(Session *session, Error *error);

// Runs a line from the prompt: a command, or a statement of the model language. An empty line
// repeats the last movement. Several lines are run in turn. Failure is reported in the Reply.
void session_execute(Session *session, const char *line);
// Whether a statement is unfinished, so that the prompt should ask for another line.
bool session_needs_more(const Session *session);
// Whether the line goes to the model, rather than to a command.
bool session_takes_as_statement(const Session *session, const char *line);
// Forgets the unfinished statement.
void session_cancel_input(Session *session);
// Opens a file or an example, as `load` does.
void session_load(Session *session, const char *name);
// A click on a picture drawn from the Display: selects a shape, or in explore mode aims there.
void session_click(Session *session, const Picture *picture, int x, int y);
// Drags the picture by shares of the window: pans it, or turns the 3-D view. It is view-only.
void session_drag(Session *session, double right, double up);
// Selects a shape, as from a row of the list of cells.
void session_select(Session *session, ShapeId id);

// Seconds until session_work() has something to do: 0 for now, INFINITY when idle.
double session_delay(Session *session);
// Works for about 15 ms, or one step if that takes longer. An interrupt ends the slice and loses
// nothing; the work goes on at the next call, unless the host calls session_pause().
void session_work(Session *session);
// Stops the motion and any script, keeping their results. The backdrop goes on.
void session_pause(Session *session);

// What commands said, and asked of the screen, since the last call.
Reply session_take_reply(Session *session);
Request session_take_request(Session *session);
// Runs $VISUAL or $EDITOR on the model, waits, and takes the result. After a mistake the model is
// kept, and the next call offers the edited text again.
void session_edit(Session *session);

// Everything is borrowed until the next call that changes the session. Texts are never NULL, and
// are not yet made safe; lines are parted by "\n" and are not wrapped.
typedef struct {
    const char *name; // Of the file or example; "" for none
    bool has_model, unsaved;
    const char *model_text;
    const char *lacking; // Why there is no run, such as what an incomplete model lacks

    Scene scene; // `timeline` is NULL without a run. `step` is -1 before the first step is done.
    const Plot *plot;
    View beside; // A second view that the user asked for, or NO_VIEW
    Scene rival;
    bool may_split; // Without `beside`, whether a wide screen should add view_companion()
    bool comparing; // Draw `rival` beside `scene`, with the same plot

    bool moving, exploring, in_lesson;
    bool ascii, mouse, show_code;

    const char *state; // "paused", "running", "breakpoint 1", "optimal", "exploring", ...
    const char *alert; // A broken invariant, a contradiction or a doubt about the bounds

    const char *displays;  // "EXPR = VALUE", one a line
    const char *selection; // The selected shape: a heading, then lines of at most 30 columns or so

    const char *point; // For the side pane: the explored point's outcomes, decision, constraints
    const char *trade_off; // In place of the step's sentence

    const char *lesson_heading; // "The polyblock method  3/9"
    const char *lesson_page;    // At most 5 lines once wrapped to 78 columns; below the sentence
} Display;

Display session_display(Session *session);
// Asks that the backdrop be true at the scale of the scene's picture, which may give it more work.
void session_focus_backdrop(Session *session, const Scene *scene);
// The terminal's size, which `plot` and `export FILE.txt` use. A large one shows the pseudocode.
void session_resize(Session *session, int columns, int rows);
// The terminal cannot show UTF-8, so ASCII cannot be turned off.
void session_require_ascii(Session *session);

// The host that is plain text: runs the launch's commands, or without any those on standard input.
// Returns the exit code.
int batch_run(const Launch *launch);
