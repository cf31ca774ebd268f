// A primal-dual interior-point method, at two paces.
#include "engines/blas.h"
#include "engines/engines.h"

#include "engines/newton/newton_step.h"
#include "engines/newton/strict.h"
#include "numeric/tolerances.h"

static const double WARMTH = 0.95;

enum { MOST_HALVINGS = 30, MOST_ITERATIONS = 400 };

static double mean_product(const Newton *newton)
{
    int pairs = newton->barrier.pairs;
    return pairs ? newton->gap / pairs : fmin(newton->residual, 1);
}

static double longest_for_both(const Newton *newton, double share)
{
    return fmin(newton_longest(newton, newton->now.slack, newton->step.slack, share),
                newton_longest(newton, newton->now.dual, newton->step.dual, share));
}

static bool accept(Newton *newton, double length)
{
    Iterate before = newton->now;
    newton->now = newton->trial;
    newton->trial = before;
    newton->last_length = length;
    return true;
}

// The share of the gap that is left after the longest step along the predictor.
static double predicted_share(const Newton *newton, double length)
{
    const Iterate *now = &newton->now;
    double gap = 0;
    for (int i = 0; i < newton->barrier.entries; i++)
        gap += (now->slack[i] + length * newton->step.slack[i]) *
               (now->dual[i] + length * newton->step.dual[i]);
    return newton->gap > 0 ? gap / newton->gap : 0;
}

// Takes the step unless it would leave the residual too far behind the gap.
static bool take_if_near(Newton *newton, double length, double dual_length)
{
    if (!newton_try(newton, length, dual_length))
        return false;
    double allowed = fmax(newton->residual, newton->leeway * newton_gap(newton, &newton->trial));
    return newton_residual(newton, &newton->trial, 0) <=
               fmax(allowed * (1 + RESIDUAL_CREEP), NEWTON_SOLVED) &&
           accept(newton, fmin(length, dual_length));
}

// Mehrotra (1992). The gap may not run far ahead of the residual, or the iterates stick to the
// boundary. Nor may the residual run ahead of the gap: the duals of rows with no room between them
// would grow without end (Haeser, Hinder and Ye, 2021).
static bool step_boldly(Newton *newton)
{
    if (!newton_factor(newton, mean_product(newton)))
        return false;
    double share = 0.7;
    double correction = 0;
    if (newton->last_length > 0.05) {
        newton_aim(newton, 0, 0, 0);
        double length = longest_for_both(newton, 1);
        double least = 0.03 * newton->residual / (newton->leeway * newton->gap);
        share = clamp(fmax(pow(predicted_share(newton, length), 3), least), LEAST_CENTRING, 0.8);
        correction = length > 0.3 ? 1 : length;
    }
    newton_aim(newton, newton->barrier.pairs ? share * mean_product(newton) : 0, share, correction);
    double to_boundary = 1 - clamp(newton->gap, LEAST_KEPT_ROOM, MOST_KEPT_ROOM);
    // Without curvature the duals do not depend on the point, so each may go as far as it can.
    if (subproblem_is_linear(newton->barrier.sub) &&
        take_if_near(newton,
                     newton_longest(newton, newton->now.slack, newton->step.slack, to_boundary),
                     newton_longest(newton, newton->now.dual, newton->step.dual, to_boundary)))
        return true;
    double longest = longest_for_both(newton, to_boundary);
    for (int tries = 0; tries < MOST_HALVINGS / 2; tries++)
        if (take_if_near(newton, ldexp(longest, -tries), ldexp(longest, -tries)))
            return true;
    return false;
}

// The barrier function of the point last evaluated, with a penalty on each row's residual that is
// above the row's new multiplier. The Newton step of a convex problem leads down it.
static double merit(const Newton *newton, const Iterate *at)
{
    const Barrier *barrier = &newton->barrier;
    double sum = barrier->objective + newton->mu * newton_pull(newton, at->z);
    for (int i = 0; i < barrier->entries; i++) {
        if (!barrier_is_equality(barrier, i))
            sum -= newton->mu * log(at->slack[i]);
        if (i < barrier->rows)
            sum += 1.5 *
                   fmax(fabs(newton->now.dual[i] + newton->step.dual[i]), newton->now.dual[i]) *
                   fabs(barrier->row_values[i] + at->slack[i]);
    }
    return sum;
}

// Fiacco and McCormick (1968): mu falls only once the point is near the central path.
static bool step_cautiously(Newton *newton)
{
    Barrier *barrier = &newton->barrier;
    double off_path = newton_residual(newton, &newton->now, newton->mu);
    if (newton->last_length > 0.5 && off_path < fmax(10 * newton->mu, NEWTON_SOLVED) &&
        newton->gap <= 3 * newton->mu * barrier->pairs)
        newton->mu *= 0.15;
    if (!newton_factor(newton, newton->mu))
        return false;
    newton_aim(newton, newton->mu, 0.1, 0);
    double before = merit(newton, &newton->now);
    double rounding = MERIT_ROUNDING * (1 + fabs(before));
    double longest = newton_longest(newton, newton->now.slack, newton->step.slack, 0.99);
    double dual_length = newton_longest(newton, newton->now.dual, newton->step.dual, 0.99);
    for (int tries = 0; tries < MOST_HALVINGS; tries++) {
        double length = ldexp(longest, -tries);
        if (!newton_try(newton, length, dual_length))
            continue;
        // Close to the path a full step may raise the penalty for a moment, and is still right.
        bool converging = tries == 0 &&
                          newton_residual(newton, &newton->trial, 0) < 0.3 * newton->residual &&
                          merit(newton, &newton->trial) < before + newton->mu;
        if (converging || merit(newton, &newton->trial) < before + rounding)
            return accept(newton, length);
    }
    return false;
}

static bool has_run_off(const Newton *newton)
{
    for (int j = 0; j < newton->barrier.width - 1; j++)
        if (fabs(newton->now.z[j] - newton->anchor[j]) > 1e11 * newton->barrier.size[j])
            return true;
    return false;
}

// How far the point is from optimal; NEWTON_SOLVED is as good as it need be.
static double measure(Newton *newton)
{
    newton->gap = newton_gap(newton, &newton->now);
    newton->residual = newton_residual(newton, &newton->now, 0);
    double gap = newton->gap * (newton->barrier.sub->fine ? 1e3 : 1);
    return fmax(gap, newton->residual) / (1 + fabs(newton->barrier.objective));
}

static bool iterate(Newton *newton, Pace pace, Interrupt interrupt, Answer *answer, Error *error)
{
    Barrier *barrier = &newton->barrier;
    double first_objective = barrier->objective;
    double least_miss = INFINITY;
    int patience = pace == PACE_BOLD ? 12 : 80;
    for (int count = 0, idle = 0; count < MOST_ITERATIONS && idle < patience; count++, idle++) {
        double miss = measure(newton);
        if (count == 0)
            newton->leeway = 10 * fmax(1, newton->residual / fmax(newton->gap, newton->mu));
        if (miss < 0.7 * least_miss) {
            vector_copy(newton->best.z, newton->now.z, barrier->length);
            least_miss = miss;
            idle = 0;
        }
        answer->diverged |= has_run_off(newton) && barrier->objective < first_objective;
        bool at_rounding =
            idle >= 3 && least_miss < (barrier->sub->fine ? FINE_NEWTON_STALLED : NEWTON_STALLED);
        if (fmax(miss, newton->residual) < NEWTON_SOLVED || at_rounding || has_run_off(newton))
            break;
        if (interrupted(interrupt, error))
            return false;
        if (!(pace == PACE_BOLD ? step_boldly(newton) : step_cautiously(newton)))
            break;
    }
    if (barrier->kkt.stopped)
        return FAIL(error, STATUS_INTERRUPTED, "interrupted");
    barrier_offer(barrier, &newton->best, answer);
    answer->unrest = fmin(answer->unrest, least_miss);
    answer->is_sole_vertex = barrier->limited.count == 0 && subproblem_is_linear(barrier->sub) &&
                             answer_gap(answer) <= GAP_CLOSED && is_pinned(barrier, &newton->best);
    return true;
}

// Most of the way from the cold start to the last solution, after Skajaa, Andersen and Ye (2013).
static bool recall(Newton *newton, const Doubles *memory)
{
    Barrier *barrier = &newton->barrier;
    if (!memory || memory->count != barrier->length)
        return true;
    vector_scale(newton->now.z, 1 - WARMTH, barrier->length);
    vector_add(newton->now.z, WARMTH, memory->items, barrier->length);
    return barrier_evaluate(barrier, &newton->now);
}

bool newton_solve(const Subproblem *sub, Pace pace, Doubles *memory, Interrupt interrupt,
                  Answer *answer, Error *error)
{
    if (!barrier_is_sparse(sub) && !blas_load(error))
        return false;
    Newton newton;
    newton_init(&newton, sub, pace == PACE_BOLD && !sub->fine);
    newton.barrier.kkt.interrupt = interrupt;
    double share = pace == PACE_BOLD ? 0.3 / sqrt(1 + newton.barrier.pairs) : 0.1;
    bool finished = !newton_start(&newton, share) || !recall(&newton, memory) ||
                    iterate(&newton, pace, interrupt, answer, error);
    if (memory && finished && answer_gap(answer) <= GAP_CLOSED) {
        memory->count = 0;
        doubles_append(memory, newton.best.z, newton.barrier.length);
    }
    barrier_free(&newton.barrier);
    return finished;
}
