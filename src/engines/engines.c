#include "engines/engines.h"

#include "base/memory.h"
#include "engines/newton/barrier.h"

enum {
    // From about here a dense factorisation beats GLPK's sparse one on a dense matrix.
    LEAST_NEWTON_ENTRIES = 5000,
    // From about here an interior point beats the simplex method on a sparse LP.
    LEAST_INTERIOR_VARIABLES = 1500,
    // A warm start saves iterations on large models, and costs some on tiny ones.
    LEAST_WARM_VARIABLES = 20,
    // An iteration of SLSQP is cubic; past this it is used only on demand.
    MOST_FALLBACK_VARIABLES = 300,
    MOST_SLSQP_VARIABLES = 2000,
};

bool engines_use_simplex(const Engines *engines, const Subproblem *sub)
{
    const Region *region = sub->region;
    if (!subproblem_is_linear(sub))
        return false;
    if (region->n >= LEAST_INTERIOR_VARIABLES && barrier_is_sparse(sub) &&
        engines->choice != ENGINE_NLOPT)
        return false;
    if (engines->wants_vertices || engines->choice == ENGINE_NLOPT || !barrier_fits(sub))
        return true;
    bool dense = region->entry_count > 0.1 * region->n * region->sides.count;
    return engines->choice != ENGINE_NEWTON &&
           !(dense && region->entry_count >= LEAST_NEWTON_ENTRIES);
}

static bool is_open(const Answer *answer, double gap)
{
    return !(answer_gap(answer) <= gap);
}

// Newton's method alone, at both paces, if the subproblem is not too large. The answer may stay
// open.
static bool try_newton(Engines *engines, const Subproblem *sub, Answer *answer, Error *error)
{
    if (!barrier_fits(sub))
        return true;
    bool is_ray = sub->needs_outcomes && subproblem_has_t(sub) && !sub->fine && !sub->is_refinement;
    Doubles *memory = is_ray && sub->region->n >= LEAST_WARM_VARIABLES ? &engines->last_ray : NULL;
    answer->engine = "Newton's method, certified by its multipliers";
    bool is_warm = memory && memory->count > 0;
    if (!newton_solve(sub, PACE_BOLD, memory, engines->interrupt, answer, error))
        return false;
    // A warm start that gets nowhere was too far away, and a cold one is quicker than caution.
    if (is_warm && is_open(answer, GAP_ACCEPTED)) {
        memory->count = 0;
        if (!newton_solve(sub, PACE_BOLD, memory, engines->interrupt, answer, error))
            return false;
    }
    return !is_open(answer, GAP_CLOSED) ||
           newton_solve(sub, PACE_CAUTIOUS, NULL, engines->interrupt, answer, error);
}

static bool try_nlopt(Engines *engines, const Subproblem *sub, Answer *answer, Error *error)
{
    int most = engines->choice == ENGINE_NLOPT ? MOST_SLSQP_VARIABLES : MOST_FALLBACK_VARIABLES;
    bool suits = !subproblem_is_linear(sub) && sub->region->n <= most && barrier_fits(sub);
    answer->engine =
        suits ? "NLopt's SLSQP, certified by tangents in GLPK" : "GLPK's simplex method";
    // Another start forgets a poor quasi-Newton matrix.
    for (int start = 0; start < (suits ? 3 : 1) && is_open(answer, 10 * GAP_CLOSED); start++) {
        if (suits && !slsqp_solve(sub, engines->interrupt, answer, error))
            return false;
        bool last = !suits || start == 2;
        if (!tangents_solve(&engines->tangents, sub, last ? 200 : 3, engines->interrupt, answer,
                            error))
            return false;
    }
    return true;
}

static double weighted_value(const Subproblem *sub, const double *x)
{
    double value = sub->cost ? vector_dot(sub->cost, x, sub->region->n) : 0;
    for (int k = 0; k < sub->parts.count; k++)
        if (sub->parts.items[k].weight > 0)
            value += sub->parts.items[k].weight * function_value(&sub->parts.items[k].function, x);
    return value;
}

// An engine that runs off may only be on its way to a far minimum, as that of 1e-16*x - log(x). The
// objective then rises again beyond x. Where several variables have run, their direction is known
// to only so many digits, and is followed less far.
static bool turns_back(const Subproblem *sub, const double *x)
{
    const Region *region = sub->region;
    double *far = vector_clone(x, region->n);
    double *run = NEW_ARRAY(double, region->n);
    int running = 0;
    double sizes = 1;
    for (int j = 0; j < region->n; j++) {
        if (fabs(x[j] - sub->start[j]) * FAR_SMALLER > region->size[j]) {
            run[j] = x[j] - sub->start[j];
            running++;
            sizes = fmax(sizes, fabs(run[j]) / region->size[j]);
        }
    }
    double least = weighted_value(sub, far);
    bool turns = false;
    int orders = (running == 1 ? 100 : 18) - (int)log10(sizes);
    for (int order = 1; order <= orders && !turns; order++) {
        vector_add(far, pow(10, order), run, region->n);
        double value = weighted_value(sub, far);
        turns = value > least + GAP_ACCEPTED * fabs(least);
        least = fmin(least, value);
    }
    free(far);
    free(run);
    return turns;
}

bool engines_solve(Engines *engines, const Subproblem *sub, Answer *answer, Error *error)
{
    answer_clear(answer);
    engines->tangents.result = LP_FAILED;
    if (engines->choice != ENGINE_NLOPT && !engines_use_simplex(engines, sub) &&
        !try_newton(engines, sub, answer, error))
        return false;
    if (is_open(answer, 10 * GAP_CLOSED) && !try_nlopt(engines, sub, answer, error))
        return false;
    // The simplex method can lose its way among coefficients that differ by many orders.
    if (is_open(answer, GAP_ACCEPTED) && engines_use_simplex(engines, sub) &&
        subproblem_has_t(sub) && engines->tangents.result != LP_INFEASIBLE &&
        !try_newton(engines, sub, answer, error))
        return false;
    // A value below its bound shows that one of them is wrong.
    if (fabs(answer_gap(answer)) <= GAP_ACCEPTED)
        return true;
    LpResult relaxed = engines->tangents.result;
    if (relaxed == LP_INFEASIBLE && isinf(answer->value))
        return FAIL(error, STATUS_INFEASIBLE, "no decision meets the constraints");
    if (answer->diverged && isfinite(answer->value) && turns_back(sub, answer->x))
        return FAIL(
            error, STATUS_NUMERICAL,
            "the best value lies too far out for the model's scales (rescale the variables)");
    if (relaxed == LP_UNBOUNDED ? answer->diverged || subproblem_is_linear(sub)
                                : answer->diverged && isinf(answer->proof.bound))
        return FAIL(error, STATUS_UNBOUNDED, "a subproblem has no least value");
    if (answer->swamped)
        return FAIL(error, STATUS_NUMERICAL,
                    "the terms of a quadratic cancel so far from the origin that too few digits "
                    "are left (shift the variables, or write it as squares)");
    return FAIL(error, STATUS_NUMERICAL, "a subproblem could not be certified: %s",
                isinf(answer->value)         ? "no feasible point was found"
                : isinf(answer->proof.bound) ? "no bound was proved"
                                             : "its value and its bound stay apart");
}
