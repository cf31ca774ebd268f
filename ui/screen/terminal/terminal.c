#include "screen/terminal/terminal.h"

#include "base/memory.h"
#include "screen/terminal/signals.h"

#define NCURSES_WIDECHAR 1
#define NCURSES_NOMACROS
#include <curses.h>
#include <errno.h>
#include <langinfo.h>
#include <locale.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termcap.h>
#include <unistd.h>

#define PASTE_ON "\033[?2004h"
#define PASTE_OFF "\033[?2004l"
#define ASK_BACKGROUND "\033]11;?\033\\"
#define MOUSE_ON "\033[?1000h\033[?1002h\033[?1006h"
#define MOUSE_OFF "\033[?1006l\033[?1002l\033[?1000l"

struct Terminal {
    SCREEN *curses;
    TerminalTraits traits;
    struct termios former_modes;
    Text farewell;
    bool takes_modes; // It understands, or at least skips, xterm's private modes
    bool mouse;
    Palette palette;
    double last_byte; // When it came
};

static const char *environment(const char *name)
{
    const char *value = getenv(name);
    return value ? value : "";
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

// Whatever the user's locale, text is edited as UTF-8, and "I" is the capital of "i". The thread
// gets a locale of its own, since readline keeps setting the global one from the environment.
static void use_plain_utf8(void)
{
    static locale_t plain;
    plain = plain ? plain : newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    if (plain && setlocale(LC_CTYPE, "C.UTF-8"))
        uselocale(plain);
}

// Returns whether the terminal shows UTF-8.
static bool choose_locale(void)
{
    uselocale(LC_GLOBAL_LOCALE);
    bool installed = setlocale(LC_CTYPE, "") != NULL;
    bool is_utf8 = strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
    use_plain_utf8();
    if (installed || strcmp(nl_langinfo(CODESET), "UTF-8") != 0)
        return is_utf8;
    // A locale that is named but not installed, as in containers, still tells the encoding.
    const char *name = environment("LC_ALL");
    name = *name ? name : environment("LC_CTYPE");
    name = *name ? name : environment("LANG");
    return strstr(name, "UTF-8") || strstr(name, "utf8");
}

static const char *capability(const char *name)
{
    const char *value = tigetstr(name);
    return value && (intptr_t)value != -1 ? value : "";
}

// Without the delays, written $<5>, that only ncurses' own output obeys.
static void add_capability(Text *text, const char *name)
{
    for (const char *at = capability(name); *at; at++) {
        if (starts_with(at, "$<") && strchr(at, '>'))
            at = strchr(at, '>');
        else
            text_add_bytes(text, at, 1);
    }
}

static void write_farewell(Terminal *terminal)
{
    if (terminal->takes_modes)
        text_add(&terminal->farewell, MOUSE_OFF PASTE_OFF);
    add_capability(&terminal->farewell, "sgr0");
    add_capability(&terminal->farewell, "cnorm");
    add_capability(&terminal->farewell, *capability("rmcup") ? "rmcup" : "clear");
}

static void send_mode(const Terminal *terminal, const char *bytes)
{
    if (terminal->takes_modes) {
        fputs(bytes, stdout);
        fflush(stdout);
    }
}

// COLORFGBG ends with the background's number, in terminals that set it.
static bool seems_light(void)
{
    const char *last = strrchr(environment("COLORFGBG"), ';');
    return last && (strcmp(last, ";7") == 0 || strcmp(last, ";15") == 0);
}

static void choose_colours(Terminal *terminal, bool is_console)
{
    bool coloured = !*environment("NO_COLOR") && has_colors() && start_color() == OK &&
                    use_default_colors() == OK;
    // With direct colour, the numbers above 7 are not those of the usual palette.
    int colours = COLORS > 256 ? 8 : COLORS;
    terminal->palette = (Palette){coloured ? colours : 0, seems_light()};
    if (coloured && !is_console && !*environment("COLORFGBG"))
        send_mode(terminal, ASK_BACKGROUND);
}

static void draw_cell(const Terminal *terminal, const Cell *cell, int x, int y)
{
    InkLook look = ink_look(cell->ink, cell->tint, terminal->palette);
    attr_t style = (look.style & STYLE_BOLD ? A_BOLD : 0) | (look.style & STYLE_DIM ? A_DIM : 0) |
                   (look.style & STYLE_REVERSE ? A_REVERSE : 0);
    bool is_tinted = look.background != COLOUR_DEFAULT;
    int pair = is_tinted || look.colour != COLOUR_DEFAULT
                   ? max_int(alloc_pair(look.colour, look.background), 0)
                   : 0;
    wchar_t first = is_tinted && pair > 0 && cell_is_shading(cell) ? L' ' : (wchar_t)cell->code;
    cchar_t glyph;
    setcchar(&glyph, (const wchar_t[]){first, (wchar_t)cell->accent, 0}, style, (short)pair, NULL);
    mvwadd_wch(stdscr, y, x, &glyph);
}

// Asks the terminal, since LINES and COLUMNS may be stale.
static void measure(Terminal *terminal)
{
    struct winsize size;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_row > 0 && size.ws_col > 0)
        resize_term(size.ws_row, size.ws_col);
    terminal->traits.columns = COLS;
    terminal->traits.rows = LINES;
    terminal_forget();
}

// Ctrl-C arrives as a byte, in order with the other keys; Ctrl-S and Ctrl-Y go to the prompt.
static void set_modes(const Terminal *terminal)
{
    struct termios modes = terminal->former_modes;
    modes.c_lflag &= ~(tcflag_t)(ICANON | ECHO | IEXTEN);
    modes.c_lflag |= NOFLSH;
    modes.c_iflag &= ~(tcflag_t)(IXON | ICRNL | ISTRIP);
    modes.c_oflag &= ~(tcflag_t)ONLCR;
    modes.c_cc[VINTR] = _POSIX_VDISABLE;
    modes.c_cc[VMIN] = 1;
    modes.c_cc[VTIME] = 0;
    tcsetattr(STDIN_FILENO, TCSADRAIN, &modes);
    def_prog_mode();
}

static SCREEN *start_curses(const char *type, const struct termios *modes)
{
    // A terminal too new for this machine's database, as over ssh, will understand xterm.
    if (tgetent(NULL, type) != 1)
        type = strstr(type, "256") ? "xterm-256color" : "xterm";
    // Keeps ncurses from installing handlers of its own, which would outlive ours.
    signals_catch("", modes);
    SCREEN *curses = newterm(type, stdout, stdin);
    signals_release();
    return curses;
}

Terminal *terminal_open(void)
{
    const char *type = environment("TERM");
    struct termios modes;
    if (!*type || tcgetattr(STDIN_FILENO, &modes) != 0)
        return NULL;
    bool has_utf8 = choose_locale();
    SCREEN *curses = start_curses(type, &modes);
    if (!curses)
        return NULL;
    if (!*capability("cup")) {
        endwin();
        delscreen(curses);
        return NULL;
    }
    bool is_console = starts_with(type, "linux") || starts_with(type, "vt");
    Terminal *terminal = NEW(Terminal);
    *terminal = (Terminal){
        .curses = curses,
        .traits = {.has_utf8 = has_utf8, .has_braille = has_utf8 && !is_console},
        .former_modes = modes,
        .takes_modes = starts_with(capability("cup"), "\033["),
    };
    write_farewell(terminal);
    choose_colours(terminal, is_console);
    typeahead(-1);
    terminal_enter(terminal);
    return terminal;
}

void terminal_enter(Terminal *terminal)
{
    signals_catch(text_view(&terminal->farewell), &terminal->former_modes);
    set_modes(terminal);
    measure(terminal);
    send_mode(terminal, terminal->mouse ? PASTE_ON MOUSE_ON : PASTE_ON);
}

void terminal_leave(Terminal *terminal)
{
    send_mode(terminal, MOUSE_OFF PASTE_OFF);
    if (!isendwin())
        endwin();
    tcsetattr(STDIN_FILENO, TCSADRAIN, &terminal->former_modes);
    signals_release();
}

void terminal_close(Terminal *terminal)
{
    terminal_leave(terminal);
    delscreen(terminal->curses);
    text_free(&terminal->farewell);
    free(terminal);
}

TerminalTraits terminal_traits(const Terminal *terminal)
{
    return terminal->traits;
}

static bool answer_signals(Terminal *terminal, Input *input)
{
    unsigned noted = signals_take();
    if (noted & SIGNAL_INTERRUPT)
        input_push_key(input, CONTROL('C'));
    if (noted & SIGNAL_SUSPEND) {
        terminal_leave(terminal);
        raise(SIGTSTP);
        terminal_enter(terminal);
    } else if (noted & SIGNAL_CONTINUE) {
        set_modes(terminal);
    }
    if (noted & (SIGNAL_RESIZE | SIGNAL_CONTINUE))
        measure(terminal);
    return noted != 0;
}

TerminalNews terminal_wait(Terminal *terminal, double seconds, Input *input)
{
    double overdue = terminal->last_byte + input_patience(input);
    seconds = fmax(0, fmin(seconds, overdue - clock_seconds()));
    struct pollfd watched[] = {{.fd = STDIN_FILENO, .events = POLLIN},
                               {.fd = signals_descriptor(), .events = POLLIN}};
    poll(watched, 2, isfinite(seconds) ? (int)ceil(fmin(seconds, 3600) * 1000) : -1);

    int queued = input->events.count;
    if (watched[0].revents) {
        char bytes[4096];
        ssize_t length = read(STDIN_FILENO, bytes, sizeof bytes);
        if (length == 0 || (length < 0 && errno != EINTR && errno != EAGAIN))
            return TERMINAL_CLOSED;
        input_feed(input, bytes, length > 0 ? (size_t)length : 0);
        terminal->last_byte = clock_seconds();
    } else if (clock_seconds() >= overdue) {
        input_flush(input);
    }
    bool signalled = answer_signals(terminal, input);
    if (input->background != BACKGROUND_UNTOLD) {
        terminal->palette.is_light = input->background == BACKGROUND_LIGHT;
        input->background = BACKGROUND_UNTOLD;
        signalled = true;
    }
    return signalled || input->events.count > queued ? TERMINAL_CHANGED : TERMINAL_QUIET;
}

void terminal_show(Terminal *terminal, const Grid *grid, int cursor_x, int cursor_y)
{
    werase(stdscr);
    for (int y = 0; y < grid->height; y++) {
        for (int x = 0; x < grid->width; x++) {
            const Cell *cell = grid_at(grid, x, y);
            if (cell->code != 0 && (cell->code != ' ' || cell->ink != INK_PLAIN || cell->tint))
                draw_cell(terminal, cell, x, y);
        }
    }
    wmove(stdscr, cursor_x < 0 ? grid->height - 1 : cursor_y, max_int(cursor_x, 0));
    wrefresh(stdscr);
    curs_set(cursor_x >= 0);
}

void terminal_forget(void)
{
    clearok(curscr, TRUE);
}

void terminal_use_mouse(Terminal *terminal, bool wanted)
{
    if (wanted != terminal->mouse)
        send_mode(terminal, wanted ? MOUSE_ON : MOUSE_OFF);
    terminal->mouse = wanted;
}
