// What is shown and how: views, the camera, layers and switches.
#pragma once

#include "commands/command.h"

Handler do_view, do_split, do_axes, do_zoom, do_pan, do_rotate, do_follow, do_layer, do_detail,
    do_ascii, do_mouse, do_code;
