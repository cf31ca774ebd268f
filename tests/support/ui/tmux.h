// A real terminal: a shell in a tmux server of its own, in a scratch folder that is also its home.
// Nothing here sleeps for a fixed time; it waits for what it expects, and fails after two minutes.
#pragma once

#include "base/text/text.h"

#include <stdbool.h>

typedef struct {
    void *scratch;
    Text answer; // What tmux last printed
} Tmux;

// For cmocka_unit_test_setup_teardown(). The terminal is 80 by 24, in UTF-8 with 256 colours.
int tmux_setup(void **state);
int tmux_teardown(void **state);

// Runs a tmux command, given as words, and returns what it printed.
#define TMUX(tmux, ...) tmux_command(tmux, (const char *const[]){__VA_ARGS__, NULL})
const char *tmux_command(Tmux *tmux, const char *const *words);
#define KEYS(tmux, ...) TMUX(tmux, "send-keys", __VA_ARGS__)
// Types the line and Enter.
void tmux_enter(Tmux *tmux, const char *line);

// These return the screen.
const char *tmux_wait_for(Tmux *tmux, const char *text);
const char *tmux_wait_until_gone(Tmux *tmux, const char *text);
// Waits until a tmux format, such as "#{alternate_on}", has the value.
void tmux_wait_for_format(Tmux *tmux, const char *format, const char *value);
// Pauses briefly, for loops that wait for something else. Fails once `*tries` is too many.
void tmux_be_patient(Tmux *tmux, int *tries, const char *awaited);
