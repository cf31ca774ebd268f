// Feasible points at which an outcome does not exist: poles, and roots or logarithms of negatives.
#include "assumptions/assumptions_private.h"

#include "base/memory.h"
#include "function/enclosure.h"
#include "numeric/tolerances.h"
#include "problem/tighten.h"

enum { MOST_ARGUMENTS = 40 };

typedef struct {
    Sampler *sampler;
    bool poles; // Whether to look for a zero denominator, or for a root or logarithm of less
    int arguments;
    double *x, *other, *cost;
    const Atom *culprit;
} Search;

// Whether a feasible point, left in x, makes sign * affine clearly negative.
static bool falls_below_zero(Search *search, const Function *affine, double sign, double *x)
{
    vector_fill(search->cost, 0, search->sampler->n);
    function_add_gradient(affine, search->sampler->anchors.items, sign, search->cost);
    double size = 0;
    return sampler_extreme(search->sampler, search->cost, 100, x) &&
           sign * function_measure(affine, x, &size, NULL) < -DOMAIN_EDGE * size;
}

static bool has_hole(Search *search, const Atom *atom)
{
    bool power = atom->kind == ATOM_POWER;
    bool whole = power && atom->exponent == floor(atom->exponent);
    bool at_risk =
        search->poles ? whole && atom->exponent < 0 : atom->kind == ATOM_LOG || (power && !whole);
    const Function *argument = atom->arguments;
    if (!at_risk || !function_is_affine(argument) || ++search->arguments > MOST_ARGUMENTS ||
        !falls_below_zero(search, argument, 1, search->x))
        return false;
    if (!search->poles)
        return true;
    if (!falls_below_zero(search, argument, -1, search->other))
        return false;
    double below = function_value(argument, search->x);
    double share = below / (below - function_value(argument, search->other));
    vector_scale(search->x, 1 - share, search->sampler->n);
    vector_add(search->x, share, search->other, search->sampler->n);
    return true;
}

static void search_function(Search *search, const Function *function)
{
    for (int i = 0; i < function->atoms.count && !search->culprit; i++) {
        const Atom *atom = &function->atoms.items[i];
        if (has_hole(search, atom))
            search->culprit = atom;
        // A branch need exist only where it is taken.
        for (int j = 0; j < (atom->kind == ATOM_IF ? 1 : atom->count); j++)
            search_function(search, &atom->arguments[j]);
    }
}

static void refuse(const Audit *audit, int outcome, const Search *search)
{
    const Function *argument = search->culprit->arguments;
    Phrase label = outcome_label(audit->problem, outcome);
    Phrase point = decision_label(audit->problem, argument, search->x, search->x);
    if (search->poles)
        audit_record(audit, DISPROVED,
                     "%s has a denominator that changes sign, so the problem is not convex: it is "
                     "0 at the feasible point %s",
                     label.text, point.text);
    else
        audit_record(
            audit, DISPROVED, "%s is undefined at the feasible point %s, where it takes a %s of %s",
            label.text, point.text, search->culprit->kind == ATOM_LOG ? "logarithm" : "root",
            number_text(function_value(argument, search->x), 6).text);
    error_add_detail(audit->error, "Add a bound or a constraint that keeps that %s above zero.",
                     search->poles ? "denominator" : "argument");
}

static bool is_whole(const Audit *audit, Sampler *sampler, int outcome, bool poles)
{
    int n = sampler->n;
    double *points = NEW_ARRAY(double, 3 * n);
    Search search = {sampler, poles, 0, points, points + n, points + 2 * n, NULL};
    search_function(&search, &audit->problem->exact.outcomes.items[outcome]);
    if (search.culprit)
        refuse(audit, outcome, &search);
    free(points);
    return !search.culprit;
}

bool audit_poles(const Audit *audit, Sampler *sampler, int outcome)
{
    return is_whole(audit, sampler, outcome, true);
}

bool audit_domains(const Audit *audit)
{
    Error ignored = {0};
    Audit quiet = *audit;
    quiet.error = &ignored;
    Sampler sampler;
    bool started = sampler_start(&sampler, &quiet, NULL);
    bool defined = true;
    for (int i = 0; started && defined && i < audit->problem->outcome_count; i++)
        defined = is_whole(audit, &sampler, i, false);
    sampler_free(&sampler);
    return defined;
}

// Whether a denominator or a logarithm's argument may be 0 in the box. The rows may keep it away,
// however narrowly, which a subproblem can prove if it is affine.
static bool may_reach_pole(const Audit *audit, const Function *function, const Interval *box,
                           const double *x)
{
    for (int i = 0; i < function->atoms.count; i++) {
        const Atom *atom = &function->atoms.items[i];
        Interval range = atom_range(atom, box);
        if (isfinite(range.high - range.low))
            continue;
        if (!atom_is_unary(atom) || !function_is_affine(atom->arguments) ||
            atom->kind == ATOM_TAN) {
            bool is_inside = false;
            for (int k = 0; k < atom->count; k++)
                is_inside = is_inside || may_reach_pole(audit, &atom->arguments[k], box, x);
            Interval inner = function_range(atom->arguments, box);
            if (is_inside || (atom_is_unary(atom) && isfinite(inner.high - inner.low)))
                return true;
            continue;
        }
        double side = copysign(1, function_value(atom->arguments, x));
        Error ignored;
        if (!(audit_least(audit, atom->arguments, side, NULL, &ignored) > 0))
            return true;
    }
    return false;
}

// Whether outcome i has a pole at the best point of outcome k, and most of its rise is next to it.
static bool soars_at_end(const Audit *audit, const Payoff *payoff, int i, int k)
{
    const Problem *problem = audit->problem;
    const Function *outcome = &problem->exact.outcomes.items[i];
    Interval *box = program_box(&problem->exact, BY_ALL_ROWS);
    double *near = NEW_ARRAY(double, problem->variable_count);
    for (int j = 0; j < problem->variable_count; j++) {
        double end = payoff->x[k][j];
        double width = box[j].high - box[j].low;
        double reach = DOMAIN_EDGE * (isfinite(width) ? width : 1 + fabs(end));
        near[j] = end + STEP_FROM_END * (payoff->x[i][j] - end);
        box[j] = interval_meet(box[j], (Interval){end - reach, end + reach});
    }
    // A steep root rises like a pole, but a global search goes far up a real one.
    double tame = 1 + fabs(function_value(outcome, near)) + fabs(payoff->y[i][i]);
    bool is_vast = audit->context->assumes_convexity || GLOBAL_ACCURACY * payoff->range[i] > tame;
    bool soars = is_vast &&
                 payoff->y[k][i] - function_value(outcome, near) > 0.1 * payoff->range[i] &&
                 function_range(outcome, box).high == INFINITY &&
                 may_reach_pole(audit, outcome, box, payoff->x[k]);
    free(near);
    free(box);
    return soars;
}

bool audit_ends(const Audit *audit, const Payoff *payoff)
{
    const Problem *problem = audit->problem;
    for (int i = 0; i < problem->outcome_count; i++)
        for (int k = 0;
             problem->exact.outcomes.items[i].atoms.count > 0 && k < problem->outcome_count; k++)
            if (k != i && soars_at_end(audit, payoff, i, k))
                return FAIL(
                    audit->error, STATUS_UNBOUNDED,
                    "the frontier is unbounded: %s gets worse without limit as %s nears its "
                    "best value; add a constraint that limits %s",
                    problem->outcomes[i].name, problem->outcomes[k].name,
                    problem->outcomes[i].name);
    return true;
}
