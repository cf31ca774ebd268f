// The updating step of lb and rlb: weights are tried, and their best decisions offered.
//
// Phi jumps, and the optimum may belong to one exact weight that no bisection visits. So the
// default variants also take weights from the efficiency test of a relaxed solution.
#include "base/memory.h"
#include "methods/weights/search.h"
#include "numeric/tolerances.h"

enum { MOST_TRIALS = MOST_RATIOS + 5, REMEMBERED_POINTS = 32 };

typedef struct {
    const char *source; // Where the weight came from
    double weight[MOST_RATIOS];
    double *x;
    double value;
    bool is_phi; // x is the best decision of the weight, and not just one of them
    bool proved; // x passed the efficiency test
} Trial;

typedef struct {
    WeightSearch *search;
    Trial items[MOST_TRIALS];
    int count;
    bool is_large;   // Never in the printed variants
    int hopeless;    // The weights that a bound ruled out
    double reported; // The best phi, whose LP the report describes
} Trials;

// A trial that fails for numerical reasons is only a lost chance.
static bool may_go_on(const Error *error)
{
    return error->status != STATUS_INTERRUPTED;
}

static Trial *add_trial(Trials *trials, const char *source, const double *weight, const double *x)
{
    const WeightSearch *search = trials->search;
    Trial *trial = &trials->items[trials->count++];
    *trial = (Trial){
        .source = source, .x = vector_clone(x, search->n), .value = weight_search_goal(search, x)};
    vector_copy(trial->weight, weight, search->size);
    return trial;
}

Text *weight_report_phi(WeightSearch *search, const double *weight, const double *x,
                        const char *tested)
{
    Text *report = trace_report(search->trace);
    text_printf(report,
                "phi(w) at w = %s, by LP: %s the goal subject to M(w, x, y) <= 0 for %s\n"
                "value %s at x = %s\n",
                weight_text(search, NULL, weight).text, by_sense(search, "minimise", "maximise"),
                tested, goal_text(search, weight_search_goal(search, x)).text,
                decision_text(search, x).text);
    return report;
}

// Larger than any example that is stepped through by hand.
static bool is_large(const WeightSearch *search)
{
    enum { LARGE_MATRIX = 100 };
    return search->sizes.entries > LARGE_MATRIX;
}

// On a large model the one LP for phi costs far more than a bound on a cell that is just the
// weight. That gives the same decision, or shows early that it is of no use.
static bool solve_phi(Trials *trials, const double *weight, CellBound *best, bool *is_hopeless,
                      Error *error)
{
    WeightSearch *search = trials->search;
    if (!trials->is_large)
        return relaxation_solve(search->phi, weight, -1, best, error);
    CellQuestion question = {.corners = weight, .corner_count = 1, .ceiling = search->to_beat};
    if (isfinite(search->to_beat))
        question.ceiling -= WORTHWHILE_GAIN * (search->to_beat - weight_cutoff(search));
    bool solved = ratio_bound(search->set, &question, best, error);
    *is_hopeless = solved && best->bound >= question.ceiling;
    return solved;
}

static void report_phi(const Trials *trials, const double *weight, const double *x)
{
    WeightSearch *search = trials->search;
    Text *report = weight_report_phi(search, weight, x, "all feasible y");
    if (trials->is_large)
        ratio_report_bound(search->set, report);
    else
        relaxation_report(search->phi, report);
}

static bool try_weight(Trials *trials, const char *source, const double *weight, Error *error)
{
    WeightSearch *search = trials->search;
    for (int i = 0; i < trials->count; i++)
        if (trials->items[i].is_phi &&
            vector_distance(trials->items[i].weight, weight, search->size) < SAME_WEIGHT)
            return true;
    bool is_hopeless = false;
    CellBound best = {.x = NEW_ARRAY(double, search->n)};
    WeightTest test = {0};
    bool solved = solve_phi(trials, weight, &best, &is_hopeless, error) &&
                  (is_hopeless || ratio_test(search->set, best.x, search->delta, &test, error));
    trials->hopeless += is_hopeless;
    if (solved && !is_hopeless) {
        Trial *trial = add_trial(trials, source, weight, best.x);
        trial->is_phi = true;
        trial->proved = test.passed;
        if (trial->value < trials->reported)
            report_phi(trials, weight, best.x);
        trials->reported = fmin(trials->reported, trial->value);
    }
    free(best.x);
    return solved || may_go_on(error);
}

// Tests x, and tries the weight that it comes nearest to belonging to.
static bool try_decision(Trials *trials, const char *source, const double *x, bool *passed,
                         Error *error)
{
    WeightSearch *search = trials->search;
    WeightTest test;
    if (!ratio_test(search->set, x, search->delta, &test, error))
        return may_go_on(error);
    *passed = test.passed;
    if (test.passed)
        add_trial(trials, source, test.weight, x)->proved = true;
    return try_weight(trials, source, test.weight, error);
}

static bool try_relaxed_solution(Trials *trials, Error *error)
{
    WeightSearch *search = trials->search;
    const WeightCell *first = weight_fresh(search, 0);
    const WeightCell *last = weight_fresh(search, search->fresh_count - 1);
    const double *x = last->bound < first->bound ? last->x : first->x;
    if (weight_is_cut_off(search, fmin(first->bound, last->bound)))
        return true;
    bool passed = false;
    if (!try_decision(trials, "the test of a relaxed solution", x, &passed, error))
        return false;
    if (passed)
        return true;
    Solution better;
    if (!ratio_dominate(search->set, x, &better, error))
        return may_go_on(error);
    return try_decision(trials, "a point that dominates it", better.x, &passed, error);
}

// Many weights share a vertex, which is drawn once.
static void draw_point(WeightSearch *search, const double *x)
{
    int n = search->n;
    for (int at = 0; at < search->shown.count; at += n) {
        bool same = true;
        for (int k = 0; k < n && same; k++)
            same = fabs(search->shown.items[at + k] - x[k]) <=
                   SAME_DRAWN_DECISION * search->sizes.variables[k];
        if (same)
            return;
    }
    if (search->shown.count == REMEMBERED_POINTS * n)
        search->shown.count = 0;
    doubles_append(&search->shown, x, n);
    weight_search_draw(search, ROLE_POINT, x);
}

// Returns the best trial that passed the test, or NULL.
static const Trial *show_trials(const Trials *trials)
{
    WeightSearch *search = trials->search;
    const Trial *best = NULL;
    for (const Trial *trial = trials->items; trial < trials->items + trials->count; trial++) {
        trace_why(search->trace, "\nw = %s, from %s: %s %s at x = %s%s",
                  weight_text(search, NULL, trial->weight).text, trial->source,
                  trial->is_phi ? "phi(w) =" : "the goal is", goal_text(search, trial->value).text,
                  decision_text(search, trial->x).text,
                  trial->proved ? "" : ", which fails the test");
        if (!trial->proved)
            continue;
        if (trial->is_phi)
            trace_shape(search->trace, ROLE_WEIGHT, trial->weight, 1, search->sign * trial->value);
        draw_point(search, trial->x);
        if (!best || trial->value < best->value - GOAL_TIE * fabs(best->value))
            best = trial;
    }
    return best;
}

static void offer(WeightSearch *search, const Trial *trial, const double *y)
{
    Trace *trace = search->trace;
    double before = search->to_beat;
    trace_say(trace, "The weight %s gives the %s x = %s with goal %s",
              weight_text(search, NULL, trial->weight).text, weight_search_domain(search),
              decision_text(search, trial->x).text, goal_text(search, trial->value).text);
    if (trial->value >= before - GOAL_TIE * fabs(trial->value)) {
        trace_say(trace, ", which does not beat %s.", goal_text(search, before).text);
        return;
    }
    search->to_beat = trial->value;
    trace_offer(trace, y, trial->x, search->sign * trial->value);
    trace_say(trace, ": %s %s bound.", isfinite(before) ? "a new" : "the first",
              by_sense(search, "upper", "lower"));
}

static void tell_trials(const Trials *trials)
{
    WeightSearch *search = trials->search;
    trace_why(search->trace,
              "phi(w) is the best goal among the decisions with M(w, x, y) <= 0 for all y. They "
              "are %s, which a second LP checks, so phi(w) is a valid %s bound.",
              weight_search_domain(search), by_sense(search, "upper", "lower"));
    const Trial *best = show_trials(trials);
    double y[MAX_OUTCOMES];
    if (best) {
        ratio_set_outcomes(search->set, best->x, y);
        offer(search, best, y);
    } else if (trials->hopeless > 0) {
        trace_say(search->trace,
                  "A bound at each weight shows that its phi cannot improve much on %s.",
                  goal_text(search, search->to_beat).text);
    } else {
        trace_say(search->trace, "None of the %d decisions found passes the efficiency test.",
                  trials->count);
    }
    if (search->fresh_count > 1)
        trace_row(search->trace, best ? y : NULL);
}

static bool conclude(Trials *trials, bool finished)
{
    if (finished)
        tell_trials(trials);
    for (int i = 0; i < trials->count; i++)
        free(trials->items[i].x);
    return finished;
}

bool weight_try_corners(WeightSearch *search, Error *error)
{
    Trials trials = {.search = search, .is_large = is_large(search), .reported = INFINITY};
    const double *corners = weight_fresh(search, 0)->corners;
    bool ok = true;
    for (int i = 0; ok && i < search->size; i++)
        ok = try_weight(&trials, "a corner", corners + i * search->size, error);
    return conclude(&trials, ok && try_relaxed_solution(&trials, error));
}

// On a large model the tests of a relaxed solution cost more than all else, and most find nothing.
// So they grow rarer while they fail, but never stop.
bool weight_try_midpoint(WeightSearch *search, Error *error)
{
    double before = search->to_beat;
    bool rests = search->rest > 0;
    Trials trials = {.search = search, .is_large = is_large(search), .reported = INFINITY};
    if (!conclude(&trials, try_weight(&trials, "the new midpoint", search->midpoint, error) &&
                               (rests || try_relaxed_solution(&trials, error))))
        return false;
    if (rests) {
        search->rest--;
    } else if (trials.is_large) {
        search->idle_trials = search->to_beat < before ? 0 : search->idle_trials + 1;
        search->rest = search->idle_trials * search->idle_trials;
    }
    return true;
}

bool weight_try_bounding_corners(WeightSearch *search, Error *error)
{
    Trials trials = {.search = search, .reported = INFINITY};
    bool ok = true;
    for (int i = 0; ok && i < search->fresh_count; i++)
        ok = try_weight(&trials, "the corner that gave a bound", weight_fresh(search, i)->weight,
                        error);
    return conclude(&trials, ok);
}
