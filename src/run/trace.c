#include "run/trace.h"

#include "base/memory.h"
#include "numeric/tolerances.h"
#include "timeline/story.h"

enum { SENTENCE_DIGITS = 5 };

struct Trace {
    Timeline *timeline;
    const Problem *problem;
    const Oracle *oracle;
    Step pending;
    Opening opening;
    Text sentence, why, report;
    Doubles flipped;
    Ints transients;
    int oracle_count; // At the last commit
    int normal;       // Of this iteration's cut, or -1
    bool has_row;     // For this iteration
    bool omits_words;
};

static bool minimises(const Trace *trace)
{
    return trace->problem->goal_sense == SENSE_MINIMIZE;
}

static bool is_better(const Trace *trace, double a, double b)
{
    return minimises(trace) ? a < b : a > b;
}

static double *bound_side(Trace *trace)
{
    return minimises(trace) ? &trace->pending.lower : &trace->pending.upper;
}

Trace *trace_create(Timeline *timeline, const Problem *problem, const Oracle *oracle)
{
    Trace *trace = NEW(Trace);
    *trace = (Trace){.timeline = timeline,
                     .problem = problem,
                     .oracle = oracle,
                     .opening = {NAN, NAN, NAN, 1},
                     .normal = -1,
                     .pending = STEP_BEFORE_ANY};
    return trace;
}

void trace_free(Trace *trace)
{
    if (!trace)
        return;
    text_free(&trace->sentence);
    text_free(&trace->why);
    text_free(&trace->report);
    ARRAY_FREE(trace->flipped);
    ARRAY_FREE(trace->transients);
    free(trace);
}

static ShapeId add_shape(Trace *trace, Role role, const double *points, int point_count,
                         double value, const double *x)
{
    int p = trace->problem->outcome_count;
    if (!role_info(role)->in_weights) {
        ARRAY_RESERVE(trace->flipped, point_count * p);
        for (int i = 0; i < point_count; i++)
            problem_flip(trace->problem, points + i * p, trace->flipped.items + i * p);
        points = trace->flipped.items;
    }
    ShapeId id = timeline_add_shape(trace->timeline, role, points, point_count, value, x);
    if (role_info(role)->is_transient)
        ARRAY_PUSH(trace->transients, id);
    return id;
}

static void note_first(double *first, double value)
{
    if (isnan(*first) && isfinite(value))
        *first = value;
}

ShapeId trace_shape(Trace *trace, Role role, const double *points, int point_count, double value)
{
    return add_shape(trace, role, points, point_count, value, NULL);
}

ShapeId trace_segment(Trace *trace, Role role, const double *from, const double *to, double value)
{
    int p = trace->problem->outcome_count;
    double ends[2 * MAX_OUTCOMES];
    vector_copy(ends, from, p);
    vector_copy(ends + p, to, p);
    return trace_shape(trace, role, ends, 2, value);
}

ShapeId trace_decision(Trace *trace, Role role, const double *y, const double *x, double value)
{
    return add_shape(trace, role, y, 1, value, x);
}

ShapeId trace_cut(Trace *trace, const double *normal, double offset, const double *touching)
{
    int p = trace->problem->outcome_count;
    double size = 0;
    for (int i = 0; i < p; i++)
        size += fabs(normal[i]);
    double unit[MAX_OUTCOMES] = {0};
    vector_add(unit, 1 / size, normal, p);
    trace->normal = doubles_append(&trace->timeline->numbers, unit, p);
    if (trace->has_row)
        ARRAY_LAST(trace->timeline->iterations).normal = trace->normal;
    return trace_segment(trace, ROLE_CUT, unit, touching, offset / size);
}

void trace_retire(Trace *trace, ShapeId id, Fate fate)
{
    timeline_retire(trace->timeline, id, fate);
}

void trace_begin_iteration(Trace *trace)
{
    for (int i = 0; i < trace->transients.count; i++)
        trace_retire(trace, trace->transients.items[i], FATE_EXPIRED);
    trace->transients.count = 0;
    trace->pending.iteration++;
    trace->normal = -1;
    trace->has_row = false;
}

void trace_begin_round(Trace *trace)
{
    trace->pending.round++;
}

void trace_select(Trace *trace, ShapeId cell)
{
    trace->pending.selected = cell;
}

bool trace_offer(Trace *trace, const double *y, const double *x, double value)
{
    if (!is_better(trace, value, trace_best(trace)))
        return false;
    trace_retire(trace, trace->pending.incumbent, FATE_REPLACED);
    trace->pending.incumbent = trace_decision(trace, ROLE_INCUMBENT, y, x, value);
    *(minimises(trace) ? &trace->pending.upper : &trace->pending.lower) = value;
    note_first(&trace->opening.best, value);
    // A point that is feasible to rounding can pass a tight bound by as much. More is a fault, and
    // stays visible.
    double *bound = bound_side(trace);
    if (is_better(trace, value, *bound) &&
        fabs(value - *bound) <=
            INCUMBENT_SLACK * fabs(value) +
                ZERO_BOUND_ROUNDING * fabs(trace->opening.best - trace->opening.bound))
        *bound = value;
    return true;
}

double trace_best(const Trace *trace)
{
    if (trace->pending.incumbent == NO_SHAPE)
        return minimises(trace) ? INFINITY : -INFINITY;
    return minimises(trace) ? trace->pending.upper : trace->pending.lower;
}

void trace_bound(Trace *trace, double bound)
{
    if (is_better(trace, trace_best(trace), bound))
        bound = trace_best(trace);
    double *known = bound_side(trace);
    if (isfinite(bound) && (isnan(*known) || is_better(trace, *known, bound)))
        *known = bound;
    note_first(&trace->opening.bound, bound);
}

void trace_claim(Trace *trace, double bound)
{
    *bound_side(trace) = isfinite(bound) ? bound : NAN;
}

// "13.1 in risk and 0.209 in yield", if the outcomes are few.
static void tell_error(Trace *trace, const double *ranges)
{
    enum { MOST_LISTED = 4, DIGITS = 3 };
    const Strings *names = &trace->timeline->header.outcomes;
    if (trace->omits_words || names->count > MOST_LISTED || !vector_is_finite(ranges, names->count))
        return;
    Text clause = {0};
    for (int i = 0; i < names->count; i++)
        text_printf(&clause, "%s%s in %s", list_gap(i, names->count, " and "),
                    story_at_most(trace->pending.error * ranges[i], DIGITS).text, names->items[i]);
    trace_tell(trace, TELL_ERROR, "%s", text_view(&clause));
    text_free(&clause);
}

void trace_frontier_error(Trace *trace, double error, const double *ranges, ErrorMeasure measure)
{
    RunHeader *header = &trace->timeline->header;
    header->has_ranges = true;
    header->to_hull = measure == ERROR_TO_HULL;
    vector_copy(header->ranges, ranges, header->outcomes.count);
    if (!isfinite(error) || error > trace->pending.error)
        return;
    trace->pending.error = fmax(error, 0);
    tell_error(trace, ranges);
}

const Step *trace_now(const Trace *trace)
{
    return &trace->pending;
}

Opening trace_opening(const Trace *trace)
{
    return trace->opening;
}

void trace_goal_scale(Trace *trace, double scale)
{
    trace->opening.scale = scale;
}

void trace_row(Trace *trace, const double *y)
{
    Timeline *timeline = trace->timeline;
    Iteration row = {.lower = trace->pending.lower,
                     .upper = trace->pending.upper,
                     .error = trace->pending.error,
                     .step = timeline->steps.count,
                     .y = -1,
                     .normal = trace->normal};
    if (y) {
        double shown[MAX_OUTCOMES];
        problem_flip(trace->problem, y, shown);
        row.y = doubles_append(&timeline->numbers, shown, trace->problem->outcome_count);
    }
    ARRAY_PUSH(timeline->iterations, row);
    trace->has_row = true;
    if (timeline->iterations.count > 1)
        note_first(&trace->opening.gap, row.upper - row.lower);
}

void trace_omit_words(Trace *trace)
{
    trace->omits_words = true;
}

void trace_say(Trace *trace, const char *format, ...)
{
    if (trace->omits_words)
        return;
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&trace->sentence, format, arguments);
    va_end(arguments);
}

void trace_why(Trace *trace, const char *format, ...)
{
    if (trace->omits_words)
        return;
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&trace->why, format, arguments);
    va_end(arguments);
}

void trace_tell(Trace *trace, Telling kind, const char *format, ...)
{
    if (trace->omits_words)
        return;
    Text clause = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&clause, format, arguments);
    va_end(arguments);
    trace->pending.told[kind] = timeline_add_text(trace->timeline, text_view(&clause));
    text_free(&clause);
}

PointText trace_text(const Trace *trace, const double *y)
{
    if (trace->omits_words)
        return (PointText){""};
    int p = trace->problem->outcome_count;
    double shown[MAX_OUTCOMES];
    problem_flip(trace->problem, y, shown);
    for (int i = 0; i < p; i++)
        shown[i] = fabs(shown[i]) < oracle_noise(trace->oracle, i) ? 0 : shown[i];
    return point_text(shown, p, p > 2 ? SENTENCE_DIGITS - 1 : SENTENCE_DIGITS);
}

Text *trace_report(Trace *trace)
{
    text_clear(&trace->report);
    return &trace->report;
}

NumberText trace_bound_text(const Trace *trace, double bound, int digits)
{
    return (minimises(trace) ? lower_bound_text : upper_bound_text)(bound, digits);
}

void trace_tolerance(Trace *trace, double eps)
{
    trace->timeline->header.eps = eps;
}

static void add_caveat(Trace *trace, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
static void add_caveat(Trace *trace, const char *format, va_list arguments)
{
    Text text = {0};
    if (trace->timeline->caveat)
        text_printf(&text, "%s; ", trace->timeline->caveat);
    text_vprintf(&text, format, arguments);
    free(trace->timeline->caveat);
    trace->timeline->caveat = text_take(&text);
}

void trace_doubt(Trace *trace, const char *format, ...)
{
    if (!trace->pending.certified)
        return;
    trace->pending.certified = false;
    va_list arguments;
    va_start(arguments, format);
    add_caveat(trace, format, arguments);
    va_end(arguments);
}

void trace_caveat(Trace *trace, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_caveat(trace, format, arguments);
    va_end(arguments);
}

static void note_solver_work(Trace *trace)
{
    int solved = oracle_count(trace->oracle) - trace->oracle_count;
    if (solved > 0 && trace->report.length == 0 && !trace->omits_words)
        oracle_report(trace->oracle, &trace->report);
    trace->pending.subproblems += solved;
    if (trace->report.length > 0)
        trace->pending.report = timeline_add_text(trace->timeline, text_view(&trace->report));
    text_clear(&trace->report);
    trace->oracle_count += solved;
}

void trace_commit(Trace *trace, Phase phase, int line)
{
    note_solver_work(trace);
    trace->pending.phase = phase;
    trace->pending.line = line;
    trace->pending.sentence = timeline_add_text(trace->timeline, text_view(&trace->sentence));
    trace->pending.why = timeline_add_text(trace->timeline, text_view(&trace->why));
    timeline_add_step(trace->timeline, trace->pending);
    text_clear(&trace->sentence);
    text_clear(&trace->why);
    for (Telling kind = 0; kind < TELL_COUNT; kind++)
        trace->pending.told[kind] = 0;
}

void trace_finish(Trace *trace)
{
    trace->timeline->ended = true;
    trace->timeline->result = (Error){.status = STATUS_OK};
}
