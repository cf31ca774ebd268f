// The JSON result of a run, as `outspace solve --json` prints it.
#pragma once

#include "timeline/timeline.h"

// The result as it stands at `step`; pass the last step for the whole run, which is -1 if there is
// none. Before the end of the run the status is `limit`.
void result_write(const Timeline *timeline, int step, Text *out);
// The same in pieces, since it names every variable at every point. A drain empties the text.
typedef bool (*Drain)(Text *text, Error *error);
bool result_stream(const Timeline *timeline, int step, Drain drain, Error *error);
// The result of a call that never became a run.
void result_write_failure(const Error *error, Text *out);
// The cause, if the run at `step` is not optimal or not certified; otherwise "". Caller frees.
char *result_message(const Timeline *timeline, int step);
Status result_status(const Timeline *timeline, int step);
