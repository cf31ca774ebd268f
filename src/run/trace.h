// A method's pen. This is the one boundary at which outcomes go from minimised form to the user's
// sense. Changes gather in a pending step until trace_commit(). Bounds, the incumbent, the selected
// cell and the report carry over from step to step.
#pragma once

#include "base/text/number.h"
#include "oracle/oracle.h"
#include "timeline/timeline.h"

typedef struct Trace Trace;

// The solver is only asked for its count and reports. All arguments outlive the trace.
Trace *trace_create(Timeline *timeline, const Problem *problem, const Oracle *oracle);
void trace_free(Trace *trace);

// Shapes. Outcome points, directions and normals are in minimised form; weights pass unchanged.
ShapeId trace_shape(Trace *trace, Role role, const double *points, int point_count, double value);
ShapeId trace_segment(Trace *trace, Role role, const double *from, const double *to, double value);
ShapeId trace_decision(Trace *trace, Role role, const double *y, const double *x, double value);
// normal . y >= offset. Also becomes the normal of this iteration's row, before or after it is
// made.
ShapeId trace_cut(Trace *trace, const double *normal, double offset, const double *touching);
// Does nothing for NO_SHAPE or a retired shape.
void trace_retire(Trace *trace, ShapeId id, Fate fate);

// Starts the next iteration, and retires the transient shapes of the last.
void trace_begin_iteration(Trace *trace);
void trace_begin_round(Trace *trace);
void trace_select(Trace *trace, ShapeId cell);

// Makes a feasible point the incumbent if its goal value is better, and says whether it was.
bool trace_offer(Trace *trace, const double *y, const double *x, double value);
// The incumbent's goal value; infinitely bad while there is none.
double trace_best(const Trace *trace);
// The bound on the far side of the incumbent. The strongest so far is kept, but never one beyond
// the incumbent: pruning and rounding leave only cells that are worse than it.
void trace_bound(Trace *trace, double bound);
// The same as it is, for a printed variant whose bound may be wrong.
void trace_claim(Trace *trace, double bound);
typedef enum { ERROR_TO_POINTS, ERROR_TO_HULL } ErrorMeasure;
// The proven distance to a frontier, as a share of `ranges`. The least so far is kept, so the
// ranges may grow from call to call, but not shrink.
void trace_frontier_error(Trace *trace, double error, const double *ranges, ErrorMeasure measure);
// The pending step, to read bounds from.
const Step *trace_now(const Trace *trace);
// The first finite bound and incumbent's value, and the first finite gap that an iteration left.
// NaN until then.
typedef struct {
    double bound, best, gap;
    double scale; // As told below, or 1
} Opening;
Opening trace_opening(const Trace *trace);
// How much the goal varies over the feasible set, for a method that has no payoff table to show it.
void trace_goal_scale(Trace *trace, double scale);
// Records this iteration's row with the bounds as they stand. `y` may be NULL.
void trace_row(Trace *trace, const double *y);

// Words, in ASCII apart from the user's names. The calls append. A sentence should fit two lines of
// 78 columns.
void trace_say(Trace *trace, const char *format, ...) PRINTF_LIKE(2, 3);
void trace_why(Trace *trace, const char *format, ...) PRINTF_LIKE(2, 3);
// The screen tells an iteration from its shapes (timeline/story.h): the selected cell is v, the new
// point w, and the new cells a, b and so on. A clause here replaces the usual reason:
//   TELL_CHOICE   Chose v (1, 6.49): CLAUSE.
//   TELL_FINDING  Found w (1.3, 8.43) CLAUSE.
//   TELL_CHANGE   Cut   v: CLAUSE; a and b replace it.
// Where there is no such shape, the clause follows the verb. Keep it short, and free of bounds.
void trace_tell(Trace *trace, Telling kind, const char *format, ...) PRINTF_LIKE(3, 4);
// From here on all of those are dropped, for a run that nobody reads.
void trace_omit_words(Trace *trace);
// An outcome point for a sentence, in the user's sense.
PointText trace_text(const Trace *trace, const double *y);
// A bound on the goal, rounded away from the incumbent so that it stays true.
NumberText trace_bound_text(const Trace *trace, double bound, int digits);
// An empty text for the step's own account of a subproblem, in place of the oracle's.
Text *trace_report(Trace *trace);
// Shows the tolerance in use.
void trace_tolerance(Trace *trace, double eps);

// From here on the bounds are not proved, for this reason. The first reason is kept.
void trace_doubt(Trace *trace, const char *format, ...) PRINTF_LIKE(2, 3);
// The bounds are proved, within a limit that the result should state.
void trace_caveat(Trace *trace, const char *format, ...) PRINTF_LIKE(2, 3);

// For the run: appends the pending step. `line` indexes the method's pseudocode.
void trace_commit(Trace *trace, Phase phase, int line);
// The run has reached its tolerance.
void trace_finish(Trace *trace);
