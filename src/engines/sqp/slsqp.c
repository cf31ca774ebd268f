// NLopt's SLSQP on a subproblem, in unknowns z = (x / size, t).
#include "engines/engines.h"

#include "base/memory.h"
#include "base/process/subprocess.h"
#include "numeric/tolerances.h"

#include <nlopt.h>
#include <string.h>

enum { LEAST_CHILD_VARIABLES = 50, CHILD_SECONDS = 86400 };

// Linear rows as coefficients . z - limit, each of `width` coefficients followed by its limit.
typedef Doubles DenseRows;

typedef struct {
    const Subproblem *sub;
    int n, width;
    Ints limited;
    DenseRows inequalities, equalities;
    const double *start;
    double *x;
    // The last point, NLopt's best, and 1 if that ran off to infinity. The best is within NLopt's
    // tolerance, but the last may be far better once repaired.
    double *found;
    nlopt_opt optimiser;
    Interrupt interrupt;
    bool stopped;
} Slsqp;

// SLSQP runs on to its limit once it meets NaN, but backs away from a large value.
static const double OUTSIDE_DOMAIN = 1e20;

static void set_x(Slsqp *slsqp, const double *z)
{
    for (int j = 0; j < slsqp->n; j++)
        slsqp->x[j] = z[j] * slsqp->sub->region->size[j];
}

static double part_value(const Slsqp *slsqp, const Part *part, double weight, double *gradient)
{
    double value = gradient ? function_add_gradient(&part->function, slsqp->x, weight, gradient)
                            : function_value(&part->function, slsqp->x);
    return isfinite(value) ? weight * value : OUTSIDE_DOMAIN;
}

static void scale_gradient(const Slsqp *slsqp, double *gradient, double t_slope)
{
    if (!gradient)
        return;
    for (int j = 0; j < slsqp->n; j++)
        gradient[j] =
            isnan(gradient[j]) ? 0 : clamp(gradient[j] * slsqp->sub->region->size[j], -1e12, 1e12);
    gradient[slsqp->n] = t_slope;
}

static double objective(unsigned width, const double *z, double *gradient, void *context)
{
    Slsqp *slsqp = context;
    const Subproblem *sub = slsqp->sub;
    if (interrupted(slsqp->interrupt, NULL)) {
        slsqp->stopped = true;
        nlopt_force_stop(slsqp->optimiser);
    }
    set_x(slsqp, z);
    double value = z[slsqp->n] + (sub->cost ? vector_dot(sub->cost, slsqp->x, slsqp->n) : 0);
    if (gradient)
        vector_fill(gradient, 0, (int)width);
    if (gradient && sub->cost)
        vector_copy(gradient, sub->cost, slsqp->n);
    for (int k = 0; k < sub->parts.count; k++)
        if (sub->parts.items[k].weight > 0)
            value += part_value(slsqp, &sub->parts.items[k], sub->parts.items[k].weight, gradient);
    scale_gradient(slsqp, gradient, 1);
    // SLSQP starts from unit curvature, and each variable has only its share of the objective's.
    double boost = 1 + 0.3 * slsqp->n;
    if (gradient)
        vector_scale(gradient, boost, (int)width);
    return boost * value;
}

static void curved_rows(unsigned count, double *values, unsigned width, const double *z,
                        double *jacobian, void *context)
{
    Slsqp *slsqp = context;
    set_x(slsqp, z);
    if (jacobian)
        vector_fill(jacobian, 0, (int)(count * width));
    for (unsigned i = 0; i < count; i++) {
        const Part *part = &slsqp->sub->parts.items[slsqp->limited.items[i]];
        double *gradient = jacobian ? jacobian + i * width : NULL;
        double t_slope = -part->slope / part->unit;
        values[i] = part_value(slsqp, part, 1 / part->unit, gradient) + t_slope * z[slsqp->n];
        scale_gradient(slsqp, gradient, t_slope);
    }
}

static void linear_rows(unsigned count, double *values, unsigned width, const double *z,
                        double *jacobian, void *context)
{
    const DenseRows *rows = context;
    for (unsigned i = 0; i < count; i++) {
        const double *row = rows->items + i * (width + 1);
        values[i] = vector_dot(row, z, (int)width) - row[width];
        if (jacobian)
            vector_copy(jacobian + i * width, row, (int)width);
    }
}

// SLSQP stops at once on dependent equalities, so each is made orthogonal to those before it.
static bool make_independent(const DenseRows *rows, double *row, int width)
{
    for (int pass = 0; pass < 2; pass++)
        for (int at = 0; at < rows->count; at += width + 1)
            vector_add(row, -vector_dot(row, rows->items + at, width), rows->items + at, width + 1);
    double length = sqrt(vector_dot(row, row, width));
    if (length < DEPENDENT_ROW)
        return false;
    vector_scale(row, 1 / length, width + 1);
    return true;
}

static void gather_rows(Slsqp *slsqp)
{
    const Region *region = slsqp->sub->region;
    for (int k = 0; k < slsqp->sub->parts.count; k++)
        if (slsqp->sub->parts.items[k].limited)
            ARRAY_PUSH(slsqp->limited, k);
    double *row = NEW_ARRAY(double, slsqp->width + 1);
    LinearTerm *terms = NEW_ARRAY(LinearTerm, slsqp->n);
    for (int i = 0; i < region->sides.count; i++) {
        int count = 0;
        vector_fill(row, 0, slsqp->n);
        row[slsqp->width] = region_side_terms(region, i, terms, &count);
        for (int k = 0; k < count; k++)
            row[terms[k].variable] = terms[k].coefficient * region->size[terms[k].variable];
        if (i < region->inequality_count)
            doubles_append(&slsqp->inequalities, row, slsqp->width + 1);
        else if (make_independent(&slsqp->equalities, row, slsqp->width))
            doubles_append(&slsqp->equalities, row, slsqp->width + 1);
    }
    free(row);
    free(terms);
}

// A bound very far off, such as 1e8 for "no limit", costs SLSQP all its digits. It is brought in;
// if that matters, the next start goes on from there.
static bool set_bounds(const Slsqp *slsqp, const double *z)
{
    const Subproblem *sub = slsqp->sub;
    const Region *region = sub->region;
    bool set = nlopt_set_lower_bound(slsqp->optimiser, slsqp->n,
                                     subproblem_has_t(sub) ? sub->least_t : 0) > 0;
    for (int j = 0; j < slsqp->n; j++) {
        double reach = 1e3 * fmax(1, fabs(z[j]));
        double low = region->lower[j] / region->size[j];
        double high = region->upper[j] / region->size[j];
        set = set &&
              nlopt_set_lower_bound(slsqp->optimiser, j,
                                    isinf(low) ? low : fmax(low, z[j] - reach)) > 0 &&
              nlopt_set_upper_bound(slsqp->optimiser, j,
                                    isinf(high) ? high : fmin(high, z[j] + reach)) > 0;
    }
    return set;
}

static bool configure(Slsqp *slsqp)
{
    nlopt_opt optimiser = slsqp->optimiser;
    unsigned curved = (unsigned)slsqp->limited.count;
    unsigned inequalities = (unsigned)(slsqp->inequalities.count / (slsqp->width + 1));
    unsigned equalities = (unsigned)(slsqp->equalities.count / (slsqp->width + 1));
    // NLopt returns its best point within these tolerances, and its start if there is none.
    int most = (int)(curved + inequalities + equalities);
    double *tolerances = NEW_ARRAY(double, most);
    vector_fill(tolerances, SQP_ROW_MISS, most);
    bool ready =
        nlopt_set_min_objective(optimiser, objective, slsqp) > 0 &&
        nlopt_add_inequality_mconstraint(optimiser, curved, curved_rows, slsqp, tolerances) > 0 &&
        nlopt_add_inequality_mconstraint(optimiser, inequalities, linear_rows, &slsqp->inequalities,
                                         tolerances) > 0 &&
        nlopt_add_equality_mconstraint(optimiser, equalities, linear_rows, &slsqp->equalities,
                                       tolerances) > 0 &&
        nlopt_set_xtol_abs1(optimiser, SQP_LEAST_STEP) > 0 &&
        nlopt_set_ftol_abs(optimiser, SQP_LEAST_GAIN) > 0 &&
        nlopt_set_maxeval(optimiser, 300 + 5 * slsqp->n) > 0;
    free(tolerances);
    return ready;
}

static void optimise(Slsqp *slsqp)
{
    const Subproblem *sub = slsqp->sub;
    int n = slsqp->n;
    double *z = NEW_ARRAY(double, slsqp->width);
    vector_copy(z, slsqp->start, n);
    region_clamp(sub->region, z);
    z[n] = subproblem_t(sub, z);
    for (int j = 0; j < n; j++)
        z[j] /= sub->region->size[j];
    double value = 0;
    if (set_bounds(slsqp, z))
        nlopt_optimize(slsqp->optimiser, z, &value); // Its code proves nothing either way
    vector_copy(slsqp->found, slsqp->x, n);
    set_x(slsqp, z);
    vector_copy(slsqp->found + n, slsqp->x, n);
    slsqp->found[2 * n] = vector_largest(z, n) > 1e11 && value < 0;
    free(z);
}

static size_t found_size(const Slsqp *slsqp)
{
    return (size_t)(2 * slsqp->n + 1) * sizeof(double);
}

static void optimise_in_child(void *context, int channel)
{
    Slsqp *slsqp = context;
    slsqp->interrupt = NO_INTERRUPT;
    optimise(slsqp);
    Text reply = {0};
    text_add_bytes(&reply, (const char *)slsqp->found, found_size(slsqp));
    subprocess_reply(channel, &reply);
}

// An iteration is cubic and cannot be interrupted, so a large model is solved in a child process.
static void optimise_responsively(Slsqp *slsqp)
{
    Text reply = {0};
    Error failure = {0};
    SubprocessJob job = {optimise_in_child, slsqp, CHILD_SECONDS};
    SubprocessEnd end = slsqp->n < LEAST_CHILD_VARIABLES
                            ? SUBPROCESS_FAILED
                            : subprocess_run(job, slsqp->interrupt, &reply, &failure);
    slsqp->stopped = failure.status == STATUS_INTERRUPTED;
    if (end == SUBPROCESS_FAILED && !slsqp->stopped)
        optimise(slsqp);
    else if (end == SUBPROCESS_REPLIED && reply.length == found_size(slsqp))
        memcpy(slsqp->found, reply.bytes, reply.length);
    text_free(&reply);
}

bool slsqp_solve(const Subproblem *sub, Interrupt interrupt, Answer *answer, Error *error)
{
    int n = sub->region->n;
    Slsqp slsqp = {.sub = sub,
                   .n = n,
                   .width = n + 1,
                   .start = isfinite(answer->value) ? answer->x : sub->start,
                   .x = NEW_ARRAY(double, n),
                   .found = NEW_ARRAY(double, 2 * n + 1),
                   .optimiser = nlopt_create(NLOPT_LD_SLSQP, (unsigned)n + 1),
                   .interrupt = interrupt};
    gather_rows(&slsqp);
    vector_fill(slsqp.found, NAN, 2 * n);
    if (slsqp.optimiser && configure(&slsqp))
        optimise_responsively(&slsqp);
    answer_offer_point(answer, sub, slsqp.found);
    answer_offer_point(answer, sub, slsqp.found + n);
    answer->diverged |= slsqp.found[2 * n] > 0;
    nlopt_destroy(slsqp.optimiser);
    ARRAY_FREE(slsqp.limited);
    ARRAY_FREE(slsqp.inequalities);
    ARRAY_FREE(slsqp.equalities);
    free(slsqp.x);
    free(slsqp.found);
    return !slsqp.stopped || FAIL(error, STATUS_INTERRUPTED, "interrupted");
}
