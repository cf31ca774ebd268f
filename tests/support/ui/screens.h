// The explorer without a terminal: keys go in as bytes, and the frame comes out as text.
#pragma once

#include "screen/screen.h"

typedef struct {
    Launch launch;
    Screen screen;
    Text text;
} TestScreen;

// `model` is an example or a file, or NULL for the gallery. `options` are as for test_settings().
// It starts in ASCII, and keeps no history file.
TestScreen *test_screen_open(const char *model, const char *options, int columns, int rows);
void test_screen_close(TestScreen *test);
// Lets all work finish after each key. Returns the screen, which is valid until the next call.
const char *test_screen_type(TestScreen *test, const char *bytes);
// Clicks on the first character of `label`, which must be on an ASCII screen.
const char *test_screen_click(TestScreen *test, const char *label);
