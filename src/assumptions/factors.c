// Positive factors. The least of a convex one is in the payoff table. The least of a concave one is
// hard to find, so it is bounded from below and sought from above.
#include "assumptions/assumptions_private.h"

#include "base/memory.h"
#include "function/enclosure.h"
#include "numeric/boxes.h"
#include "numeric/tolerances.h"
#include "problem/tighten.h"

#include <string.h>

enum { MOST_BOUNDED_VARIABLES = 200, DESCENTS = 4, MOST_WORK = 3000000 };

static bool refuse_factor(const Audit *audit, const char *label, const Function *function,
                          const double *x, double value)
{
    audit_record(audit, DISPROVED, "%s must be positive, but is %s%s at the feasible point %s",
                 label, number_text(value, 6).text, value > 0 ? ", too near zero to tell," : "",
                 decision_label(audit->problem, function, x, x).text);
    error_add_detail(audit->error, "Add a bound or a constraint that keeps it above zero.");
    return false;
}

bool audit_convex_factors(const Audit *audit, const Payoff *payoff)
{
    const Problem *problem = audit->problem;
    for (int i = 0; i < problem->outcome_count; i++) {
        Phrase label = phrase("the factor %s", outcome_label(problem, i).text);
        if (payoff->ideal[i] <= 0)
            return refuse_factor(audit, label.text, &problem->exact.outcomes.items[i], payoff->x[i],
                                 payoff->y[i][i]);
        audit_record(audit, PROVED, "%s is positive, at least %s, by a subproblem", label.text,
                     lower_bound_text(payoff->ideal[i], 6).text);
    }
    return true;
}

typedef struct {
    const Audit *audit;
    const Function *factor;
    Interval *box;
    bool *is_tight; // Whether subproblems have narrowed a side of the box
    double *best;   // The feasible point with the least value of the factor so far
    double best_value;
    Error cause; // Of the last subproblem that failed
} Hunt;

static bool must_stop(const Hunt *hunt)
{
    return hunt->best_value <= 0 || hunt->cause.status == STATUS_INTERRUPTED;
}

static void offer(Hunt *hunt, const double *x)
{
    double value = function_value(hunt->factor, x);
    if (value < hunt->best_value) {
        hunt->best_value = value;
        vector_copy(hunt->best, x, hunt->audit->problem->variable_count);
    }
}

// A lower bound on sign times an affine function. The point that attains it may be a witness.
static double least_of(Hunt *hunt, const Function *affine, double sign)
{
    if (must_stop(hunt))
        return -INFINITY;
    const double *x = NULL;
    double least = audit_least(hunt->audit, affine, sign, &x, &hunt->cause);
    if (x)
        offer(hunt, x);
    return least;
}

static Interval range_of(Hunt *hunt, const Function *affine)
{
    double least = least_of(hunt, affine, 1);
    return (Interval){least, -least_of(hunt, affine, -1)};
}

static void tighten_sides(Hunt *hunt, const Ints *variables)
{
    for (int i = 0; i < variables->count && i < MOST_BOUNDED_VARIABLES; i++) {
        int j = variables->items[i];
        Function variable = {.linear = {&(LinearTerm){j, 1}, 1, 1}};
        if (!hunt->is_tight[j])
            hunt->box[j] = interval_meet(hunt->box[j], range_of(hunt, &variable));
        hunt->is_tight[j] = true;
    }
}

// Subproblems find the range of a lone affine argument, as in log(x + y), more closely than a box.
static double least_of_atom(Hunt *hunt, const Atom *atom, bool solve)
{
    Interval range = atom_range(atom, hunt->box);
    if (solve && atom->count == 1 && function_is_affine(atom->arguments) &&
        atom->arguments->linear.count > 1)
        range = interval_meet(range, unary_range(atom, range_of(hunt, atom->arguments)));
    return interval_scale(range, atom->coefficient).low;
}

// Each concave square is replaced by its chord across the box, and each other nonlinear term by its
// least value. The least of a minimum is the least of its arguments.
static double bound_by_chords(Hunt *hunt, const Function *function)
{
    const Atom *atom = function_sole_atom(function);
    if (atom && atom->kind == ATOM_MAX && atom->coefficient < 0) {
        double least = INFINITY;
        for (int i = 0; i < atom->count; i++) {
            Function argument = function_scaled(&atom->arguments[i], atom->coefficient);
            least = fmin(least, bound_by_chords(hunt, &argument));
            function_free(&argument);
        }
        return function->constant + least;
    }
    Function affine =
        function_scaled(&(Function){function->constant, .linear = function->linear}, 1);
    Function others = {0};
    for (int i = 0; i < function->quadratic.count; i++) {
        QuadraticTerm term = function->quadratic.items[i];
        Interval side = hunt->box[term.row];
        if (term.row == term.column && term.coefficient < 0 && isfinite(side.high - side.low)) {
            ARRAY_PUSH(affine.linear,
                       (LinearTerm){term.row, term.coefficient * (side.low + side.high)});
            affine.constant -= term.coefficient * side.low * side.high;
        } else {
            ARRAY_PUSH(others.quadratic, term);
        }
    }
    function_tidy(&affine);
    double least = least_of(hunt, &affine, 1) + function_range(&others, hunt->box).low;
    for (int i = 0; i < function->atoms.count; i++)
        least += least_of_atom(hunt, &function->atoms.items[i], i < MOST_BOUNDED_VARIABLES);
    function_free(&affine);
    function_free(&others);
    return least;
}

// A concave function lies below its tangent, so the least point of the tangent is no worse.
static void descend(Hunt *hunt)
{
    int n = hunt->audit->problem->variable_count;
    double *gradient = NEW_ARRAY(double, n);
    double before = INFINITY;
    for (int k = 0; k < DESCENTS && hunt->best_value < before; k++) {
        before = hunt->best_value;
        vector_fill(gradient, 0, n);
        function_add_gradient(hunt->factor, hunt->best, 1, gradient);
        Function tangent = {0};
        for (int j = 0; j < n && vector_is_finite(gradient, n); j++)
            ARRAY_PUSH(tangent.linear, (LinearTerm){j, gradient[j]});
        least_of(hunt, &tangent, 1);
        function_free(&tangent);
    }
    free(gradient);
}

// On an unbounded set the subproblems give no point, so look ever farther out.
static bool sample(Hunt *hunt)
{
    Sampler sampler;
    bool ok = sampler_start(&sampler, hunt->audit, NULL);
    double *x = NEW_ARRAY(double, sampler.n);
    double *gradient = NEW_ARRAY(double, sampler.n);
    for (int at = 0; ok && at < sampler.anchors.count && !must_stop(hunt); at += sampler.n)
        offer(hunt, sampler.anchors.items + at);
    for (int power = 1; ok && power <= 12 && !must_stop(hunt); power++) {
        vector_fill(gradient, 0, sampler.n);
        function_add_gradient(hunt->factor, hunt->best, 1, gradient);
        if (sampler_extreme(&sampler, gradient, pow(10, power), x))
            offer(hunt, x);
    }
    free(x);
    free(gradient);
    sampler_free(&sampler);
    return ok;
}

// The least over the parts of the box that hold a feasible point, or zero if it is not positive.
static double bound_by_parts(Hunt *hunt, const Ints *variables)
{
    const Program *program = &hunt->audit->problem->exact;
    int n = program->variable_count;
    long cost = n + function_size(hunt->factor);
    for (int i = 0; i < program->rows.count; i++)
        cost += function_size(&program->rows.items[i].function);
    Interval *part = NEW_ARRAY(Interval, n);
    Boxes boxes = boxes_start(variables, hunt->box);
    double least = INFINITY;
    for (long work = 0; least > 0; work += 4 * cost) {
        memcpy(part, hunt->box, (size_t)n * sizeof *part);
        if (!boxes_next(&boxes, part))
            break;
        double low = program_tighten(program, BY_ALL_ROWS, part)
                         ? function_range(hunt->factor, part).low
                         : INFINITY;
        if (low > 0)
            least = fmin(least, low);
        else if (work > MOST_WORK || interrupted(hunt->audit->interrupt, &hunt->cause) ||
                 !boxes_split(&boxes, part))
            least = 0;
    }
    boxes_free(&boxes);
    free(part);
    return least;
}

// Sets `*how` if the bound is positive.
static double bound_factor(Hunt *hunt, const char **how)
{
    *how = "intervals";
    double least = function_range(hunt->factor, hunt->box).low;
    if (least > 0)
        return least;
    Ints variables = {0};
    if (!function_is_affine(hunt->factor))
        function_list_variables(hunt->factor, &variables);
    tighten_sides(hunt, &variables);
    least = fmax(bound_by_chords(hunt, hunt->factor), function_range(hunt->factor, hunt->box).low);
    *how = variables.count ? "subproblems and intervals" : "a subproblem";
    if (least <= 0 && variables.count) {
        descend(hunt);
        least = must_stop(hunt) ? least : bound_by_parts(hunt, &variables);
    }
    ARRAY_FREE(variables);
    return least;
}

static bool audit_concave_factor(Hunt *hunt, const Factor *factor, const double *inner)
{
    const Audit *audit = hunt->audit;
    Phrase label = factor_label(audit->problem, factor);
    hunt->factor = &factor->function;
    hunt->best_value = INFINITY;
    offer(hunt, inner);
    double typical = fabs(hunt->best_value);
    const char *how = NULL;
    double least = bound_factor(hunt, &how);
    if (least <= 0 && !must_stop(hunt) && !sample(hunt))
        return false;
    if (hunt->cause.status == STATUS_INTERRUPTED)
        return FAIL(audit->error, STATUS_INTERRUPTED, "%s", hunt->cause.message);
    bool touches =
        least <= 0 && isfinite(typical) && hunt->best_value <= VANISHING_FACTOR * typical;
    if (hunt->best_value <= 0 || touches)
        return refuse_factor(audit, label.text, hunt->factor, hunt->best, hunt->best_value);
    if (least > 0)
        audit_record(audit, PROVED, "%s is positive, at least %s, by %s", label.text,
                     lower_bound_text(least, 4).text, how);
    else
        audit_record(audit, UNKNOWN, "whether %s is positive: the least value found is %s",
                     label.text, number_text(hunt->best_value, 6).text);
    return true;
}

bool audit_concave_factors(const Audit *audit)
{
    const Problem *problem = audit->problem;
    int n = problem->variable_count;
    const double *feasible = oracle_feasible_point(audit->context->oracle, audit->error);
    if (!feasible)
        return false;
    double *inner = vector_clone(feasible, n);
    Hunt hunt = {.audit = audit,
                 .box = program_box(&problem->exact, BY_ALL_ROWS),
                 .is_tight = NEW_ARRAY(bool, n),
                 .best = vector_clone(feasible, n)};
    bool ok = true;
    for (int i = 0; ok && i < problem->factors.count; i++)
        ok = audit_concave_factor(&hunt, &problem->factors.items[i], inner);
    free(inner);
    free(hunt.box);
    free(hunt.is_tight);
    free(hunt.best);
    return ok;
}
