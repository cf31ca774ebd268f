// A scene's points as CSV, for a spreadsheet.
#pragma once

#include "plot/scene.h"

// One row for each point that the run has found or the user has selected, and each pin that is not
// stale, by rising outcomes; or only the pins, in order and with their labels. Fails without a row.
bool points_write_csv(const Scene *scene, bool only_pins, Text *out, Error *error);
