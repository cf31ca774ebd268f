// Turns a terminal's bytes into keys, mouse reports and pastes. ncurses' own decoding knows neither
// pastes nor drags, and holds back a lone Esc.
#pragma once

#include "commands/keys.h"

#define CONTROL(letter) ((letter) - '@')

typedef enum {
    EVENT_KEY,  // `code` is a key of keys.h, an EDIT_ key, or a CONTROL() character
    EVENT_ALT,  // Esc and the key in `code` together, for the few that the prompt knows
    EVENT_TEXT, // A character outside ASCII, in `text`
    EVENT_PASTE,
    EVENT_PRESS, // Of the left button
    EVENT_DRAG,
    EVENT_RELEASE,
    EVENT_WHEEL, // `code` is -1 for up and 1 for down
} EventKind;

enum { EDIT_DELETE = 0x200, EDIT_WORD_LEFT, EDIT_WORD_RIGHT };

typedef struct {
    EventKind kind;
    int code;
    int x, y;   // The mouse's cell
    char *text; // Owned, or NULL
} Event;

typedef enum { BACKGROUND_UNTOLD, BACKGROUND_DARK, BACKGROUND_LIGHT } Background;

// A zeroed Input is empty.
typedef struct {
    Text pending;    // The start of a sequence
    size_t searched; // How much of an unfinished paste is known not to hold its end
    ARRAY(Event) events;
    Background background; // From the terminal's answer to a question about it
} Input;

void input_feed(Input *input, const char *bytes, size_t length);
// Seconds to wait for the rest of a sequence before input_flush(); INFINITY if none has begun.
double input_patience(const Input *input);
// Takes what is pending as complete: a lone Esc is the key.
void input_flush(Input *input);
void input_push_key(Input *input, int key);
// Removes the first event from the queue. The caller frees its text.
Event input_take(Input *input);
void input_free(Input *input);

static inline bool event_is_key(const Event *event, int key)
{
    return event->kind == EVENT_KEY && event->code == key;
}
