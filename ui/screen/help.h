// What `?` shows: every glyph on the screen, and every key.
#pragma once

#include "screen/frame.h"

void help_write(Session *session, const Frame *frame, Lines *help);
