// A monotone goal: its slope along each outcome has one sign over the box of outcomes that matters.
#include "assumptions/assumptions_private.h"

#include "base/memory.h"
#include "function/enclosure.h"
#include "numeric/boxes.h"
#include "numeric/tolerances.h"
#include "problem/tighten.h"

#include <float.h>
#include <string.h>

enum { MOST_WORK = 200000, MOST_PARTS = 4000, SAMPLES = 400, MOST_TRIMS = 30 };
// A goal built on a rounded ideal point turns back in a sliver this thin, as a share of the range.
static const double SLIVER = 0.02;

typedef struct {
    const Audit *audit;
    const Function *goal;
    int p;
    double sign; // sign * goal must not fall as an outcome, in minimised form, grows
    // The witness: from `from`, outcome `along` grows to `to`, and the goal goes from `before`
    // to `after`.
    double from[MAX_OUTCOMES], to, before, after;
    int along;
} Slopes;

static bool is_witness(Slopes *slopes)
{
    double moved[MAX_OUTCOMES];
    vector_copy(moved, slopes->from, slopes->p);
    moved[slopes->along] = slopes->to;
    double size = 0;
    double before = slopes->before = function_measure(slopes->goal, slopes->from, &size, NULL);
    double after = slopes->after = problem_goal(slopes->audit->problem, moved);
    return isnan(before) ||
           slopes->sign * (after - before) < -LEAST_DENT_DEPTH * (size + fabs(after));
}

// Crosses the middle of the box.
static bool has_witness(Slopes *slopes, const Interval *box)
{
    for (int i = 0; i < slopes->p; i++)
        slopes->from[i] = interval_centre(box[i]);
    Interval side = box[slopes->along];
    slopes->to = isfinite(side.high) ? side.high : slopes->from[slopes->along];
    slopes->from[slopes->along] = side.low;
    return is_witness(slopes);
}

// The parts of a box must overlap, or a pole could lie on the cut between two and in neither.
static Jet jet_on_part(const Slopes *slopes, const Interval *part, const Interval *whole,
                       const Interval *u, const Interval *v)
{
    Interval box[MAX_OUTCOMES];
    for (int i = 0; i < slopes->p; i++) {
        double step = DBL_EPSILON * fmax(fabs(interval_centre(part[i])), sqrt(DBL_MIN));
        box[i] = interval_meet(whole[i], interval_add(part[i], (Interval){-step, step}));
    }
    return function_jet(slopes->goal, box, u, v);
}

static Verdict check_along(Slopes *slopes, const Interval *whole, const Ints *outcomes)
{
    Interval box[MAX_OUTCOMES];
    Interval direction[MAX_OUTCOMES] = {{0}};
    direction[slopes->along] = interval_point(slopes->sign);
    long most = MOST_WORK / function_size(slopes->goal) / outcomes->count + 1;
    memcpy(box, whole, (size_t)slopes->p * sizeof *box);
    Boxes boxes = boxes_start(outcomes, whole);
    Verdict verdict = PROVED;
    while (verdict == PROVED && boxes_next(&boxes, box)) {
        if (has_witness(slopes, box))
            verdict = DISPROVED;
        else if (jet_on_part(slopes, box, whole, direction, NULL).du.low < 0 &&
                 (boxes.next > most || boxes.next > MOST_PARTS || !boxes_split(&boxes, box)))
            verdict = UNKNOWN;
    }
    boxes_free(&boxes);
    return verdict;
}

static Verdict check_box(Slopes *slopes, const Interval *box)
{
    Ints outcomes = {0};
    function_list_variables(slopes->goal, &outcomes);
    Verdict worst = PROVED;
    for (int i = 0; i < outcomes.count && worst != DISPROVED; i++) {
        slopes->along = outcomes.items[i];
        Verdict verdict = check_along(slopes, box, &outcomes);
        worst = verdict > worst ? verdict : worst;
    }
    ARRAY_FREE(outcomes);
    return worst;
}

static const char *advice_for(const Slopes *slopes)
{
    const Audit *audit = slopes->audit;
    if (audit->context->task == PROBLEM_EFFICIENT_OUTCOME)
        return "Over the efficient set, the goal must gain as each objective gets worse, as "
               "(f1 - a)*(f2 - b) does above a and b; or be affine, in a linear model.";
    if (audit->problem->model->objectives.count == 1)
        return "In a sum of products, no factor may be negative. Add a constraint that says so.";
    return "The goal must never gain when an objective gets worse. A constraint can keep an "
           "objective to where that holds; for a goal that always gains, add 'over efficient'.";
}

static bool refuse(const Slopes *slopes)
{
    const Problem *problem = slopes->audit->problem;
    int i = slopes->along;
    double shown[MAX_OUTCOMES];
    problem_flip(problem, slopes->from, shown);
    if (isnan(slopes->before))
        return audit_record(slopes->audit, DISPROVED, "the goal %s is undefined at the outcomes %s",
                            problem->goal_text, point_text(shown, slopes->p, 6).text);
    double sense = sense_sign(problem->outcomes[i].sense);
    audit_record(slopes->audit, DISPROVED,
                 "the goal %s is not monotone: it must be %s in %s, but from the outcomes %s it "
                 "goes from %s to %s as %s %s to %s",
                 problem->goal_text, slopes->sign * sense > 0 ? "nondecreasing" : "nonincreasing",
                 outcome_label(problem, i).text, point_text(shown, slopes->p, 6).text,
                 number_text(slopes->before, 6).text, number_text(slopes->after, 6).text,
                 problem->outcomes[i].name, sense > 0 ? "increases" : "decreases",
                 number_text(sense * slopes->to, 6).text);
    error_add_detail(slopes->audit->error, "%s", advice_for(slopes));
    return false;
}

static void doubt_goal(const Audit *audit)
{
    audit_record(audit, UNKNOWN,
                 "whether the goal %s is monotone: intervals do not prove it, and it has no "
                 "clear fall",
                 audit->problem->goal_text);
}

// From the best values to the worst in the payoff table, less a share at the best end.
static void attained_box(const Payoff *payoff, int p, double share, Interval *box)
{
    for (int i = 0; i < p; i++) {
        double best = fmax(payoff->y[i][i], 2 * payoff->y[i][i] - payoff->ideal[i]);
        best += share * fmax(payoff->nadir[i] - best, 0);
        box[i] = (Interval){best, fmax(best, payoff->nadir[i])};
    }
}

// The same from the proved ideal point.
static void proved_box(const Payoff *payoff, int p, Interval *box)
{
    for (int i = 0; i < p; i++)
        box[i] = (Interval){payoff->ideal[i], fmax(payoff->ideal[i], payoff->nadir[i])};
}

// The most that the goal can fall within a box, as the outcomes grow.
static double fall_within(const Slopes *slopes, const Interval *box)
{
    double fall = 0;
    for (int i = 0; i < slopes->p; i++) {
        Interval step[MAX_OUTCOMES] = {{0}};
        step[i] = interval_scale(interval_point(box[i].high - box[i].low), slopes->sign);
        fall += fmax(0, -function_jet(slopes->goal, box, step, NULL).du.low);
    }
    Interval range = function_range(slopes->goal, box);
    return fmin(fall, range.high - range.low);
}

static double negligible_fall(const Slopes *slopes, const Payoff *payoff)
{
    double least = INFINITY;
    double most = 0;
    for (int i = 0; i < slopes->p; i++) {
        double size = 0;
        function_measure(slopes->goal, payoff->y[i], &size, NULL);
        least = fmin(least, size);
        most = fmax(most, size);
    }
    // A product is 0 at both ends of the frontier, and has its size only between them.
    double middle[MAX_OUTCOMES];
    for (int i = 0; i < slopes->p; i++)
        middle[i] = (payoff->y[i][i] + payoff->nadir[i]) / 2;
    double between = 0;
    function_measure(slopes->goal, middle, &between, NULL);
    return NEGLIGIBLE_GOAL_FALL * (most < NEGLIGIBLE_GOAL_FALL * between ? between : least);
}

// A proved end lies a little beyond what is attained, and the goal may turn back in between, as
// f^2 does if the ideal of f is -1e-12 for 0. So the ends of `whole` are trimmed, each by as much
// as leaves the goal no room for a fall that matters.
static void trim(const Slopes *slopes, const Payoff *payoff, const Interval *whole, Interval *core)
{
    double allowed = negligible_fall(slopes, payoff);
    for (int k = 0; k < 2 * slopes->p; k++) {
        int i = k / 2;
        double *end = k % 2 ? &core[i].high : &core[i].low;
        *end = k % 2 ? whole[i].high : whole[i].low;
        Interval sliver[MAX_OUTCOMES];
        proved_box(payoff, slopes->p, sliver);
        double step = NEGLIGIBLE_GOAL_FALL * fmin(payoff->range[i], whole[i].high - whole[i].low);
        for (int tries = 0; tries < MOST_TRIMS && isfinite(*end); tries++) {
            double inner = *end + ldexp(k % 2 ? -step : step, -2 * tries);
            sliver[i] = interval_hull(interval_point(*end), interval_point(inner));
            if (fall_within(slopes, sliver) <= allowed) {
                *end = inner;
                break;
            }
        }
    }
}

static bool is_monotone_within(Slopes *slopes, const Payoff *payoff, const Interval *whole)
{
    Interval core[MAX_OUTCOMES] = {{0}};
    trim(slopes, payoff, whole, core);
    return check_box(slopes, core) == PROVED;
}

// Whether the goal rises, falls or curves up along some outcome throughout the box.
static bool excludes_peak(const Slopes *slopes, const Interval *box, const Interval *whole)
{
    for (int i = 0; i < slopes->p; i++) {
        Interval direction[MAX_OUTCOMES] = {{0}};
        direction[i] = interval_point(1);
        Jet jet = jet_on_part(slopes, box, whole, direction, direction);
        Interval slope = interval_scale(jet.du, slopes->sign);
        if (slope.low >= 0 || slope.high < 0 || interval_scale(jet.duv, slopes->sign).low >= 0)
            return true;
    }
    return false;
}

static bool has_no_peak(const Slopes *slopes, const Interval *whole)
{
    int both[] = {0, 1};
    Ints outcomes = {both, 2, 2};
    Interval box[MAX_OUTCOMES];
    long most = MOST_WORK / function_size(slopes->goal);
    Boxes boxes = boxes_start(&outcomes, whole);
    bool none = true;
    while (none && boxes_next(&boxes, box))
        none = excludes_peak(slopes, box, whole) ||
               (boxes.next < most && boxes.next < MOST_PARTS && boxes_split(&boxes, box));
    boxes_free(&boxes);
    return none;
}

// The method bounds the goal on all three sides of a triangle. That is enough if it has no peak
// inside, so only a clear fall is refused.
static bool audit_efficient_goal(Slopes *slopes, const Payoff *payoff)
{
    const Audit *audit = slopes->audit;
    const char *goal = audit->problem->goal_text;
    Interval whole[MAX_OUTCOMES] = {{0}};
    Interval inner[MAX_OUTCOMES] = {{0}};
    proved_box(payoff, slopes->p, whole);
    attained_box(payoff, slopes->p, SLIVER, inner);
    if (is_monotone_within(slopes, payoff, whole))
        audit_record(audit, PROVED,
                     "the goal %s is monotone from the ideal point to the nadir, by intervals",
                     goal);
    else if (check_box(slopes, inner) == DISPROVED)
        return refuse(slopes);
    else if (has_no_peak(slopes, whole))
        audit_record(audit, PROVED,
                     "the goal %s has no peak between the ideal point and the nadir, by "
                     "intervals, so the bounds hold where it is not quite monotone",
                     goal);
    else
        doubt_goal(audit);
    return true;
}

// A constraint such as `profit >= 0` limits the outcome, however curved it is.
static double stated_limit(const Program *program, const Function *outcome)
{
    double limit = INFINITY;
    for (int i = 0; i < program->rows.count; i++) {
        Function shifted = program->rows.items[i].function;
        double offset = outcome->constant - shifted.constant;
        shifted.constant = outcome->constant;
        if (function_equal(&shifted, outcome))
            limit = fmin(limit, program->rows.items[i].upper + offset);
    }
    return limit;
}

// Stretches the box to a value that no feasible point exceeds, by intervals or with subproblems.
static bool reach_worst(const Audit *audit, bool solve, Interval *box)
{
    const Program *program = &audit->problem->exact;
    Interval *decisions = program_box(program, BY_ALL_ROWS);
    Error cause = {0};
    for (int i = 0; i < program->outcomes.count && cause.status != STATUS_INTERRUPTED; i++) {
        const Function *outcome = &program->outcomes.items[i];
        double worst =
            fmin(function_range(outcome, decisions).high, stated_limit(program, outcome));
        if (solve && function_is_affine(outcome))
            worst = fmin(worst, -audit_least(audit, outcome, -1, NULL, &cause));
        box[i].high = fmax(box[i].low, worst);
    }
    free(decisions);
    return cause.status != STATUS_INTERRUPTED ||
           FAIL(audit->error, cause.status, "%s", cause.message);
}

// Beyond the frontier's box, only the outcomes of a feasible point can be a witness.
static bool seek_feasible_witness(Slopes *slopes, const Interval *box)
{
    const Audit *audit = slopes->audit;
    Sampler sampler;
    bool ok = sampler_start(&sampler, audit, NULL);
    double *x = NEW_ARRAY(double, sampler.n);
    for (int draw = 0; ok && draw < SAMPLES; draw++) {
        double y[MAX_OUTCOMES];
        sampler_draw(&sampler, draw, x);
        problem_outcomes(audit->problem, x, y);
        bool inside = vector_is_finite(y, slopes->p);
        for (int i = 0; i < slopes->p; i++)
            inside = inside && y[i] >= box[i].low;
        for (int i = 0; ok && inside && i < slopes->p; i++) {
            vector_copy(slopes->from, y, slopes->p);
            slopes->from[i] -= (y[i] - box[i].low) / 8;
            slopes->along = i;
            slopes->to = y[i];
            ok = !is_witness(slopes) || refuse(slopes);
        }
        ok = ok && !interrupted(audit->interrupt, audit->error);
    }
    free(x);
    sampler_free(&sampler);
    return ok;
}

static bool audit_monotone_goal(Slopes *slopes, const Payoff *payoff)
{
    const Audit *audit = slopes->audit;
    Interval inner[MAX_OUTCOMES] = {{0}};
    Interval box[MAX_OUTCOMES] = {{0}};
    attained_box(payoff, slopes->p, SLIVER, inner);
    if (check_box(slopes, inner) == DISPROVED)
        return refuse(slopes);
    proved_box(payoff, slopes->p, box);
    // Only efficient outcomes count then, and for two outcomes the nadir is exact.
    bool within_nadir = audit->problem->goal_domain == OVER_EFFICIENT && slopes->p == 2;
    for (int attempt = 0; attempt < (within_nadir ? 1 : 2); attempt++) {
        if (!within_nadir && !reach_worst(audit, attempt > 0, box))
            return false;
        if (is_monotone_within(slopes, payoff, box)) {
            audit_record(audit, PROVED,
                         "the goal %s never gains when an outcome gets worse, by intervals",
                         audit->problem->goal_text);
            return true;
        }
    }
    if (!within_nadir && audit->context->assumes_convexity && !seek_feasible_witness(slopes, inner))
        return false;
    doubt_goal(audit);
    return true;
}

bool audit_goal(const Audit *audit, const Payoff *payoff)
{
    bool efficient = audit->context->task == PROBLEM_EFFICIENT_OUTCOME;
    Slopes slopes = {.audit = audit,
                     .goal = &audit->problem->outcome_goal,
                     .p = audit->problem->outcome_count,
                     .sign = sense_sign(audit->problem->goal_sense) * (efficient ? -1 : 1)};
    return efficient ? audit_efficient_goal(&slopes, payoff) : audit_monotone_goal(&slopes, payoff);
}
