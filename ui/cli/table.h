// A run as `outspace solve` prints it for people.
#pragma once

#include "timeline/timeline.h"

void table_write_heading(const Timeline *timeline, Text *out);
void table_write_row(const Timeline *timeline, int k, Text *out);
// The status, the bounds, and the best point or the frontier's points.
void table_write_summary(const Timeline *timeline, Text *out);
// One short line on where the run stands.
void table_write_progress(const Timeline *timeline, Text *out);
