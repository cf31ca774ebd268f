#include "screen/terminal/input.h"

#include "base/memory.h"

#include <string.h>

enum { ESCAPE = 0x1B, RUBOUT = 0x7F, LONGEST_SEQUENCE = 64 };
enum { MODIFIER_SHIFT = 2, MOUSE_MOTION = 32, MOUSE_WHEEL = 64 };

static const char PASTE_START[] = "\033[200~";
static const char BACKGROUND_START[] = "\033]11;";
static const char PASTE_END[] = "\033[201~";
enum { PASTE_MARK = sizeof PASTE_START - 1 };

// Each reader below returns the bytes that it used, or 0 if it needs more.

void input_push_key(Input *input, int key)
{
    if (key)
        ARRAY_PUSH(input->events, (Event){.kind = EVENT_KEY, .code = key});
}

static int plain_key(int byte)
{
    switch (byte) {
    case '\r':
    case '\n':
        return PRESS_ENTER;
    case '\t':
        return PRESS_TAB;
    case '\b':
    case RUBOUT:
        return PRESS_BACKSPACE;
    default:
        return byte;
    }
}

static int arrow_key(int direction, int modifier)
{
    static const int PLAIN[] = {PRESS_UP, PRESS_DOWN, PRESS_RIGHT, PRESS_LEFT};
    static const int SHIFTED[] = {PRESS_SHIFT_UP, PRESS_SHIFT_DOWN, PRESS_SHIFT_RIGHT,
                                  PRESS_SHIFT_LEFT};
    static const int BY_WORD[] = {PRESS_UP, PRESS_DOWN, EDIT_WORD_RIGHT, EDIT_WORD_LEFT};
    if (modifier == MODIFIER_SHIFT)
        return SHIFTED[direction];
    return modifier > MODIFIER_SHIFT ? BY_WORD[direction] : PLAIN[direction];
}

// The keys of xterm, rxvt and the Linux console; 0 for others.
static int sequence_key(char final, const int *numbers)
{
    static const int NUMBERED[] = {
        [1] = PRESS_HOME,      [3] = EDIT_DELETE, [4] = PRESS_END, [5] = PRESS_PAGE_UP,
        [6] = PRESS_PAGE_DOWN, [7] = PRESS_HOME,  [8] = PRESS_END};
    if (final >= 'A' && final <= 'D')
        return arrow_key(final - 'A', numbers[1]);
    if (final >= 'a' && final <= 'd')
        return arrow_key(final - 'a', MODIFIER_SHIFT);
    switch (final) {
    case 'H':
        return PRESS_HOME;
    case 'F':
        return PRESS_END;
    case 'Z':
        return PRESS_BACK_TAB;
    case 'M':
        return PRESS_ENTER;
    case '~':
        return numbers[0] < COUNT_OF(NUMBERED) ? NUMBERED[numbers[0]] : 0;
    default:
        return 0;
    }
}

static void push_mouse(Input *input, int button, int column, int row, bool released)
{
    Event event = {.x = column - 1, .y = row - 1};
    int which = button & 3;
    if (button & MOUSE_WHEEL) {
        if (which > 1)
            return;
        event.kind = EVENT_WHEEL;
        event.code = which ? 1 : -1;
    } else if (released) {
        event.kind = EVENT_RELEASE;
    } else if (which == 0) {
        event.kind = button & MOUSE_MOTION ? EVENT_DRAG : EVENT_PRESS;
    } else {
        return;
    }
    ARRAY_PUSH(input->events, event);
}

// Terminals without SGR mouse reports send three bytes, each offset by a space.
static size_t read_old_mouse(Input *input, const char *bytes, size_t length)
{
    if (length < 6)
        return 0;
    const unsigned char *report = (const unsigned char *)bytes + 3;
    int button = report[0] - ' ';
    push_mouse(input, button, report[1] - ' ', report[2] - ' ', (button & 3) == 3);
    return 6;
}

static void push_paste(Input *input, const char *bytes, size_t length)
{
    Text text = {0};
    for (size_t i = 0; i < length; i++) {
        bool ends_pair = bytes[i] == '\n' && i > 0 && bytes[i - 1] == '\r';
        if (bytes[i] && !ends_pair)
            text_add_bytes(&text, bytes[i] == '\r' ? "\n" : &bytes[i], 1);
    }
    ARRAY_PUSH(input->events, (Event){.kind = EVENT_PASTE, .text = text_take(&text)});
    input->searched = 0;
}

static size_t read_paste(Input *input, const char *bytes, size_t length)
{
    size_t at = input->searched ? input->searched : PASTE_MARK;
    for (; at + PASTE_MARK <= length; at++) {
        if (memcmp(bytes + at, PASTE_END, PASTE_MARK) == 0) {
            push_paste(input, bytes + PASTE_MARK, at - PASTE_MARK);
            return at + PASTE_MARK;
        }
    }
    input->searched = at;
    return 0;
}

// Esc [ or Esc O, numbers parted by semicolons, and a final letter.
static size_t read_sequence(Input *input, const char *bytes, size_t length)
{
    if (strncmp(bytes, PASTE_START, PASTE_MARK) == 0)
        return read_paste(input, bytes, length);
    if (strncmp(bytes, "\033[M", 3) == 0)
        return read_old_mouse(input, bytes, length);
    if (strncmp(bytes, "\033[[", 3) == 0) // A function key of the Linux console
        return length < 4 ? 0 : 4;
    int numbers[3] = {0};
    int field = 0;
    for (size_t at = 2; at < length; at++) {
        char byte = bytes[at];
        if (byte < ' ' || at > LONGEST_SEQUENCE)
            return at;
        if (byte >= '0' && byte <= '9') {
            numbers[field] = min_int(numbers[field] * 10 + byte - '0', 99999);
        } else if (byte == ';') {
            field = min_int(field + 1, 2);
        } else if (byte >= '@' || byte == '$') {
            if (bytes[2] == '<')
                push_mouse(input, numbers[0], numbers[1], numbers[2], byte == 'm');
            else
                input_push_key(input, sequence_key(byte, numbers));
            return at + 1;
        }
    }
    return 0;
}

// Esc ] 11;rgb:RRRR/GGGG/BBBB, ended by a bell or by Esc and a backslash.
static size_t read_background(Input *input, const char *bytes, size_t length)
{
    size_t end = 1 + strcspn(bytes + 1, "\a\033");
    size_t used = end + (bytes[end] == ESCAPE ? 2 : 1);
    if (used > length)
        return length > LONGEST_SEQUENCE ? length : 0;
    int bright = 0;
    for (size_t at = 0; at + 1 < end; at++)
        bright += (bytes[at] == ':' || bytes[at] == '/') && bytes[at + 1] >= '8';
    input->background = bright >= 2 ? BACKGROUND_LIGHT : BACKGROUND_DARK;
    return used;
}

static size_t read_escape(Input *input, const char *bytes, size_t length)
{
    if (length < 2)
        return 0;
    if (bytes[1] == '[' || bytes[1] == 'O')
        return read_sequence(input, bytes, length);
    if (strncmp(bytes, BACKGROUND_START, strlen(BACKGROUND_START)) == 0)
        return read_background(input, bytes, length);
    if (strncmp(bytes, BACKGROUND_START, length) == 0)
        return 0;
    if (bytes[1] && strchr("bfd\177", bytes[1])) {
        ARRAY_PUSH(input->events, (Event){.kind = EVENT_ALT, .code = bytes[1]});
        return 2;
    }
    input_push_key(input, PRESS_ESCAPE);
    return 1;
}

// Bytes that are not UTF-8 are dropped.
static size_t read_character(Input *input, const char *bytes, size_t length)
{
    unsigned char lead = (unsigned char)bytes[0];
    if (lead < 0xC2 || lead > 0xF4)
        return 1;
    size_t size = 2U + (lead >= 0xE0) + (lead >= 0xF0);
    for (size_t i = 1; i < size; i++) {
        if (i == length)
            return 0;
        if ((bytes[i] & 0xC0) != 0x80)
            return i;
    }
    ARRAY_PUSH(input->events, (Event){.kind = EVENT_TEXT, .text = string_copy_part(bytes, size)});
    return size;
}

static size_t read_event(Input *input, const char *bytes, size_t length)
{
    if (bytes[0] == ESCAPE)
        return read_escape(input, bytes, length);
    if (bytes[0] & 0x80)
        return read_character(input, bytes, length);
    input_push_key(input, plain_key(bytes[0]));
    return 1;
}

void input_feed(Input *input, const char *bytes, size_t length)
{
    Text *pending = &input->pending;
    text_add_bytes(pending, bytes, length);
    size_t done = 0;
    for (size_t used = 1; used && done < pending->length; done += used)
        used = read_event(input, pending->bytes + done, pending->length - done);
    if (done == 0)
        return;
    Text rest = {0};
    text_add_bytes(&rest, pending->bytes + done, pending->length - done);
    text_free(pending);
    *pending = rest;
}

double input_patience(const Input *input)
{
    if (input->pending.length == 0)
        return INFINITY;
    if (input->searched)
        return 2;
    return input->pending.bytes[0] == ESCAPE && input->pending.length == 1 ? 0.025 : 0.25;
}

void input_flush(Input *input)
{
    const Text *pending = &input->pending;
    if (input->searched) {
        push_paste(input, pending->bytes + PASTE_MARK, pending->length - PASTE_MARK);
    } else if (text_view(pending)[0] == ESCAPE && pending->length <= 2) {
        input_push_key(input, PRESS_ESCAPE);
        input_push_key(input, pending->bytes[1]);
    }
    text_clear(&input->pending);
}

Event input_take(Input *input)
{
    Event *events = input->events.items;
    Event taken = events[0];
    memmove(events, events + 1, (size_t)--input->events.count * sizeof *events);
    return taken;
}

void input_free(Input *input)
{
    for (int i = 0; i < input->events.count; i++)
        free(input->events.items[i].text);
    ARRAY_FREE(input->events);
    text_free(&input->pending);
}
