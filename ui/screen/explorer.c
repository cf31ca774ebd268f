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
} EventLoop;

static void show(EventLoop *loop)
{
    double start = clock_seconds();
    const Layout *layout = screen_layout(&loop->screen);
    terminal_use_mouse(loop->terminal, session_display(loop->screen.session).mouse);
    terminal_show(loop->terminal, &layout->grid, layout->cursor_x, layout->cursor_y);
    // However slow the terminal, most of the time is left for the work.
    double end = clock_seconds();
    loop->next_frame = end + clamp(3 * (end - start), FRAME_PERIOD, 0.5);
    loop->needs_frame = loop->owes_answer = false;
}

// Returns whether anything came.
static bool listen_for(EventLoop *loop, double seconds)
{
    TerminalNews news = terminal_wait(loop->terminal, seconds, &loop->input);
    loop->polled = clock_seconds();
    loop->closed |= news == TERMINAL_CLOSED;
    if (news != TERMINAL_CHANGED)
        return false;
    TerminalTraits traits = terminal_traits(loop->terminal);
    const ScreenState *state = &loop->screen.state;
    if (traits.columns != state->columns || traits.rows != state->rows)
        screen_resize(&loop->screen, traits.columns, traits.rows);
    loop->needs_frame = true;
    return true;
}

static void handle_next(EventLoop *loop)
{
    Event event = input_take(&loop->input);
    if (event_is_key(&event, CONTROL('L')))
        terminal_forget();
    else
        screen_handle(&loop->screen, &event);
    free(event.text);
    loop->needs_frame = true;
}

// Keys typed ahead wait for a command to end. Only Ctrl-C, and Esc or q by itself, cancel it.
static bool cancels_command(EventLoop *loop)
{
    Input *input = &loop->input;
    for (int i = 0; i < input->events.count; i++) {
        const Event *event = &input->events.items[i];
        bool alone = input->events.count == 1 && !loop->typed_ahead;
        if (event_is_key(event, CONTROL('C')) || (alone && event_is_key(event, PRESS_ESCAPE))) {
            while (i-- >= 0)
                free(input_take(input).text);
            return true;
        }
        if (alone && event_is_key(event, 'q') && !loop->screen.state.writing)
            return true;
    }
    return false;
}

// Returns whether the work in hand has to stop.
static bool attend_to_user(EventLoop *loop)
{
    Screen *screen = &loop->screen;
    const Input *input = &loop->input;
    bool in_command = loop->doing == DOING_COMMAND;
    if (in_command && !screen->state.busy)
        screen->state.busy = screen->stale = loop->needs_frame = true;
    // While a model is being typed, keys are meant for the prompt that opens next.
    bool may_act = !in_command || !screen->state.writing;
    while (may_act && input->events.count > 0 && screen_is_passive(screen, &input->events.items[0]))
        handle_next(loop);
    return loop->closed || (in_command ? cancels_command(loop) : input->events.count > 0);
}

static bool is_interrupted(void *context)
{
    EventLoop *loop = context;
    double now = clock_seconds();
    if (loop->cancelled || loop->doing == DOING_NOTHING ||
        now < fmax(loop->polled + POLL_PERIOD, loop->acted + GRACE))
        return loop->cancelled;
    listen_for(loop, 0);
    loop->cancelled = attend_to_user(loop);
    if (loop->needs_frame && !loop->cancelled)
        show(loop);
    return loop->cancelled;
}

static void begin(EventLoop *loop, Doing doing)
{
    loop->doing = doing;
    loop->screen.stale = true;
    if (doing == DOING_COMMAND)
        loop->acted = clock_seconds();
}

static void finish(EventLoop *loop)
{
    loop->doing = DOING_NOTHING;
    loop->cancelled = loop->screen.state.busy = false;
    screen_collect(&loop->screen);
}

static void run_editor(EventLoop *loop)
{
    terminal_leave(loop->terminal);
    session_edit(loop->screen.session);
    terminal_enter(loop->terminal);
    TerminalTraits traits = terminal_traits(loop->terminal);
    screen_resize(&loop->screen, traits.columns, traits.rows);
    loop->screen.wants_editor = false;
    screen_collect(&loop->screen);
    loop->needs_frame = true;
}

static void turn(EventLoop *loop)
{
    Screen *screen = &loop->screen;
    bool has_event = loop->input.events.count > 0;
    bool is_due = session_delay(screen->session) <= 0;
    bool moving = is_due && session_display(screen->session).moving;
    double now = clock_seconds();
    bool in_grace = moving && now < loop->acted + GRACE;
    // Keys that come faster than they are carried out must not keep the screen still.
    bool is_overdue = loop->owes_answer && now > loop->next_frame + GRACE;
    if (has_event && !in_grace && !is_overdue) {
        begin(loop, DOING_COMMAND);
        loop->typed_ahead = loop->input.events.count > 1;
        handle_next(loop);
        finish(loop);

        loop->owes_answer = true;
    } else if (loop->needs_frame && !in_grace &&
               (!is_due || loop->owes_answer || now >= loop->next_frame)) {
        show(loop);
    } else if (is_due) {
        begin(loop, DOING_WORK);
        session_work(screen->session);
        finish(loop);
        loop->needs_frame = true;
        loop->owes_answer |= moving && !session_display(screen->session).moving;
        listen_for(loop, 0);
    } else {
        listen_for(loop, session_delay(screen->session));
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

static bool start(EventLoop *loop, Error *error)
{
    Screen *screen = &loop->screen;
    TerminalTraits traits = terminal_traits(loop->terminal);
    if (!traits.has_utf8)
        session_require_ascii(screen->session);
    screen_resize(screen, traits.columns, traits.rows);
    begin(loop, DOING_COMMAND);
    bool started = session_start(screen->session, error);
    finish(loop);
    loop->acted = clock_seconds();
    loop->needs_frame = loop->owes_answer = true;
    return started || error->status == STATUS_INTERRUPTED;
}

int explorer_run(const Launch *launch)
{
    EventLoop loop = {.terminal = terminal_open()};
    if (!loop.terminal) {
        fputs(
            "outspace: this terminal cannot show the explorer (see TERM), so commands are read as "
            "plain text. Try help, step, plot and quit.\n",
            stderr);
        return batch_run(launch);
    }
    TerminalTraits traits = terminal_traits(loop.terminal);
    Launch fitted = *launch;
    fitted.ascii |= !traits.has_braille;
    Screen *screen = &loop.screen;
    screen->session =
        session_create(&fitted, (Host){.interrupt = {is_interrupted, &loop}, .is_screen = true});
    Error error = {0};
    bool started = start(&loop, &error);
    while (started && !loop.closed && !screen->wants_to_quit) {
        turn(&loop);
        if (screen->wants_editor)
            run_editor(&loop);
    }
    terminal_close(loop.terminal);
    if (!started)
        report(&error, !traits.has_utf8);
    screen_free(screen);
    session_free(screen->session);
    input_free(&loop.input);
    return started ? loop.closed : status_exit_code(error.status);
}
