// The event loop. There is one thread: long work calls back here, so that keys are answered.
#include "screen/explorer.h"

#include "base/text/unicode.h"
#include "screen/screen.h"
#include "screen/terminal/terminal.h"

#include <stdio.h>

// In seconds
static const double POLL_PERIOD = 0.01;
static const double FRAME_PERIOD = 0.033;
// What a key started has this long to end before the next key, or the word "working", disturbs it.
static const double GRACE = 0.04;

typedef enum {
    DOING_NOTHING,
    DOING_COMMAND, // An interrupt cancels it
    DOING_WORK,    // An interrupt loses nothing
} Doing;

typedef struct {
    Terminal *terminal;
    Input input;
    Screen screen;
    Doing doing;
    bool closed;                      // The terminal is gone
    bool needs_frame;                 // The terminal does not show the latest state
    bool owes_answer;                 // The next layout answers a key, so it may not wait its turn
    bool typed_ahead;                 // Keys were already waiting when the command began
    bool cancelled;                   // The work in hand has been told to stop
    double acted, polled, next_frame; // Times
} Explorer;

static void show(Explorer *explorer)
{
    double start = clock_seconds();
    const Layout *layout = screen_layout(&explorer->screen);
    terminal_use_mouse(explorer->terminal, session_display(explorer->screen.session).mouse);
    terminal_show(explorer->terminal, &layout->grid, layout->cursor_x, layout->cursor_y);
    // However slow the terminal, most of the time is left for the work.
    double end = clock_seconds();
    explorer->next_frame = end + clamp(3 * (end - start), FRAME_PERIOD, 0.5);
    explorer->needs_frame = explorer->owes_answer = false;
}

// Returns whether anything came.
static bool listen_for(Explorer *explorer, double seconds)
{
    TerminalNews news = terminal_wait(explorer->terminal, seconds, &explorer->input);
    explorer->polled = clock_seconds();
    explorer->closed |= news == TERMINAL_CLOSED;
    if (news != TERMINAL_CHANGED)
        return false;
    TerminalTraits traits = terminal_traits(explorer->terminal);
    const ScreenState *state = &explorer->screen.state;
    if (traits.columns != state->columns || traits.rows != state->rows)
        screen_resize(&explorer->screen, traits.columns, traits.rows);
    explorer->needs_frame = true;
    return true;
}

static void handle_next(Explorer *explorer)
{
    Event event = input_take(&explorer->input);
    if (event_is_key(&event, CONTROL('L')))
        terminal_forget();
    else
        screen_handle(&explorer->screen, &event);
    free(event.text);
    explorer->needs_frame = true;
}

// Keys typed ahead wait for a command to end. Only Ctrl-C, and Esc or q by itself, cancel it.
static bool cancels_command(Explorer *explorer)
{
    Input *input = &explorer->input;
    for (int i = 0; i < input->events.count; i++) {
        const Event *event = &input->events.items[i];
        bool alone = input->events.count == 1 && !explorer->typed_ahead;
        if (event_is_key(event, CONTROL('C')) || (alone && event_is_key(event, PRESS_ESCAPE))) {
            while (i-- >= 0)
                free(input_take(input).text);
            return true;
        }
        if (alone && event_is_key(event, 'q') && !explorer->screen.state.writing)
            return true;
    }
    return false;
}

// Returns whether the work in hand has to stop.
static bool attend_to_user(Explorer *explorer)
{
    Screen *screen = &explorer->screen;
    const Input *input = &explorer->input;
    bool in_command = explorer->doing == DOING_COMMAND;
    if (in_command && !screen->state.busy)
        screen->state.busy = screen->stale = explorer->needs_frame = true;
    // While a model is being typed, keys are meant for the prompt that opens next.
    bool may_act = !in_command || !screen->state.writing;
    while (may_act && input->events.count > 0 && screen_is_passive(screen, &input->events.items[0]))
        handle_next(explorer);
    return explorer->closed || (in_command ? cancels_command(explorer) : input->events.count > 0);
}

static bool is_interrupted(void *context)
{
    Explorer *explorer = context;
    double now = clock_seconds();
    if (explorer->cancelled || explorer->doing == DOING_NOTHING ||
        now < fmax(explorer->polled + POLL_PERIOD, explorer->acted + GRACE))
        return explorer->cancelled;
    listen_for(explorer, 0);
    explorer->cancelled = attend_to_user(explorer);
    if (explorer->needs_frame && !explorer->cancelled)
        show(explorer);
    return explorer->cancelled;
}

static void begin(Explorer *explorer, Doing doing)
{
    explorer->doing = doing;
    explorer->screen.stale = true;
    if (doing == DOING_COMMAND)
        explorer->acted = clock_seconds();
}

static void finish(Explorer *explorer)
{
    explorer->doing = DOING_NOTHING;
    explorer->cancelled = explorer->screen.state.busy = false;
    screen_collect(&explorer->screen);
}

static void run_editor(Explorer *explorer)
{
    terminal_leave(explorer->terminal);
    session_edit(explorer->screen.session);
    terminal_enter(explorer->terminal);
    TerminalTraits traits = terminal_traits(explorer->terminal);
    screen_resize(&explorer->screen, traits.columns, traits.rows);
    explorer->screen.wants_editor = false;
    screen_collect(&explorer->screen);
    explorer->needs_frame = true;
}

static void turn(Explorer *explorer)
{
    Screen *screen = &explorer->screen;
    bool has_event = explorer->input.events.count > 0;
    bool is_due = session_delay(screen->session) <= 0;
    bool moving = is_due && session_display(screen->session).moving;
    double now = clock_seconds();
    bool in_grace = moving && now < explorer->acted + GRACE;
    // Keys that come faster than they are carried out must not keep the screen still.
    bool is_overdue = explorer->owes_answer && now > explorer->next_frame + GRACE;
    if (has_event && !in_grace && !is_overdue) {
        begin(explorer, DOING_COMMAND);
        explorer->typed_ahead = explorer->input.events.count > 1;
        handle_next(explorer);
        finish(explorer);

        explorer->owes_answer = true;
    } else if (explorer->needs_frame && !in_grace &&
               (!is_due || explorer->owes_answer || now >= explorer->next_frame)) {
        show(explorer);
    } else if (is_due) {
        begin(explorer, DOING_WORK);
        session_work(screen->session);
        finish(explorer);
        explorer->needs_frame = true;
        explorer->owes_answer |= moving && !session_display(screen->session).moving;
        listen_for(explorer, 0);
    } else {
        listen_for(explorer, session_delay(screen->session));
    }
}

static void report(const Error *error, bool ascii)
{
    Text safe = {0};
    text_add_safe(&safe, error->message, ascii);
    text_add(&safe, *error->detail ? "\n" : "");
    text_add_safe(&safe, error->detail, ascii);
    fprintf(stderr, "%s%s", text_view(&safe),
            safe.length && safe.bytes[safe.length - 1] == '\n' ? "" : "\n");
    text_free(&safe);
}

static bool start(Explorer *explorer, Error *error)
{
    Screen *screen = &explorer->screen;
    TerminalTraits traits = terminal_traits(explorer->terminal);
    if (!traits.has_utf8)
        session_require_ascii(screen->session);
    screen_resize(screen, traits.columns, traits.rows);
    begin(explorer, DOING_COMMAND);
    bool started = session_start(screen->session, error);
    finish(explorer);
    explorer->acted = clock_seconds();
    explorer->needs_frame = explorer->owes_answer = true;
    return started || error->status == STATUS_INTERRUPTED;
}

int explorer_run(const Launch *launch)
{
    Explorer explorer = {.terminal = terminal_open()};
    if (!explorer.terminal) {
        fputs(
            "outspace: this terminal cannot show the explorer (see TERM), so commands are read as "
            "plain text. Try help, step, plot and quit.\n",
            stderr);
        return batch_run(launch);
    }
    TerminalTraits traits = terminal_traits(explorer.terminal);
    Launch fitted = *launch;
    fitted.ascii |= !traits.has_braille;
    Screen *screen = &explorer.screen;
    screen->session = session_create(
        &fitted, (Host){.interrupt = {is_interrupted, &explorer}, .is_screen = true});
    Error error = {0};
    bool started = start(&explorer, &error);
    while (started && !explorer.closed && !screen->wants_to_quit) {
        turn(&explorer);
        if (screen->wants_editor)
            run_editor(&explorer);
    }
    terminal_close(explorer.terminal);
    if (!started)
        report(&error, !traits.has_utf8);
    screen_free(screen);
    session_free(screen->session);
    input_free(&explorer.input);
    return started ? explorer.closed : status_exit_code(error.status);
}
