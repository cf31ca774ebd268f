// A primal-dual interior-point method after Mehrotra (1992), with a line search that keeps the
// residuals of curved rows in proportion to the duality gap.
//
// Equalities are given a little softness, which the following steps take back, so that repeated
// ones need no care. A pull towards the start, which fades with the gap, keeps variables that
// nothing holds from drifting off.
#include "solver/engines.h"

#include "base/memory.h"
#include "solver/barrier.h"

typedef struct {
    Barrier barrier;
    Pace pace;
    Iterate now, step, trial, best;
    double *anchor;       // The start
    double *top, *bottom; // Right-hand sides
    double *wanted;       // The change asked of each slack * dual
    double leeway;        // How many times the gap the residual may be
    double last_length;
} Newton;

// The distance, in sizes, beyond which the pull towards the start stops growing.
static const double TETHER = 10;

static double gap_after(const Barrier *barrier, const Iterate *at, const Iterate *step,
                        double length)
{
    double gap = 0;
    for (int i = 0; i < barrier->entries; i++)
        gap += (at->slack[i] + length * step->slack[i]) * (at->dual[i] + length * step->dual[i]);
    return gap;
}

static double gap_at(const Barrier *barrier, const Iterate *at)
{
    return vector_dot(at->slack, at->dual, barrier->entries);
}

// Of the point last evaluated, with each variable weighed by its magnitude in `z`.
static double residual_at(const Barrier *barrier, const Iterate *at, const double *z)
{
    double worst = 0;
    for (int i = 0; i < barrier->rows; i++)
        worst = fmax(worst, fabs(barrier->row_values[i] + at->slack[i]) / (1 + at->slack[i]));
    for (int j = 0; j < barrier->width; j++) {
        double size = j < barrier->width - 1 ? fmax(barrier->size[j], 0.1 * fabs(z[j])) : 1;
        worst = fmax(worst, fabs(barrier->gradient[j]) * size);
    }
    return worst;
}

static void move(const Barrier *barrier, const Iterate *from, const Iterate *step, double length,
                 Iterate *to)
{
    for (int j = 0; j < barrier->width; j++)
        to->z[j] = from->z[j] + length * step->z[j];
    for (int i = 0; i < barrier->entries; i++) {
        to->slack[i] = from->slack[i] + length * step->slack[i];
        to->dual[i] = from->dual[i] + length * step->dual[i];
    }
    region_clamp(barrier->sub->region, to->z);
}

static void copy_iterate(const Barrier *barrier, const Iterate *from, Iterate *to)
{
    vector_copy(to->z, from->z, barrier->width);
    vector_copy(to->slack, from->slack, barrier->entries);
    vector_copy(to->dual, from->dual, barrier->entries);
}

static bool place_start(Newton *newton, double margin)
{
    Barrier *barrier = &newton->barrier;
    const Subproblem *sub = barrier->sub;
    double *z = newton->now.z;
    int t = barrier->width - 1;
    vector_copy(z, sub->start, t);
    region_clamp(sub->region, z);
    for (int w = 0; w < barrier->walls.count; w++) {
        const Wall *wall = &barrier->walls.items[w];
        double room = margin * barrier->size[wall->variable];
        if (wall->variable < t && wall->sign * (wall->at - z[wall->variable]) < 1e-3 * room)
            z[wall->variable] = wall->at - wall->sign * room;
    }
    double least_t = subproblem_t(sub, z);
    z[t] = barrier->fixed[t] ? 0 : least_t + fmax(0.3, 0.3 * fabs(least_t));
    return barrier_evaluate(barrier, &newton->now);
}

// Every slack * dual starts the same, so the start is on the central path of a nearby problem.
static bool start(Newton *newton)
{
    Barrier *barrier = &newton->barrier;
    Iterate *now = &newton->now;
    if (!place_start(newton, 0.1) && !place_start(newton, 1e-3) && !place_start(newton, 1e-6))
        return false;
    vector_copy(newton->anchor, now->z, barrier->width);
    double scale = fmax(fmax(1, fabs(barrier->objective)), residual_at(barrier, now, now->z));
    double product = scale * (newton->pace == PACE_BOLD ? 1 / sqrt(1 + barrier->pairs) : 10);
    for (int i = 0; i < barrier->inequalities; i++) {
        double room = -barrier->row_values[i];
        now->slack[i] = room > 1e-4 ? room : fmax(0.1, -room);
    }
    for (int w = 0; w < barrier->walls.count; w++) {
        const Wall *wall = &barrier->walls.items[w];
        now->slack[barrier->rows + w] = wall->sign * (wall->at - now->z[wall->variable]);
    }
    for (int i = 0; i < barrier->entries; i++)
        now->dual[i] = barrier_is_equality(barrier, i) ? 0 : product / now->slack[i];
    if (!barrier_evaluate(barrier, now))
        return false;
    double gap = fmax(gap_at(barrier, now), product);
    newton->leeway =
        (newton->pace == PACE_BOLD ? 10 : 1) * fmax(1, residual_at(barrier, now, now->z) / gap);
    newton->last_length = 1;
    return true;
}

// The stiffness of the pull towards the start, per unit of mu.
static double tether(const Newton *newton, int j)
{
    double reach = TETHER * newton->barrier.size[j];
    double away = (newton->now.z[j] - newton->anchor[j]) / reach;
    return j == newton->barrier.width - 1 ? 0 : 1 / (reach * reach * sqrt(1 + away * away));
}

static bool factor(Newton *newton, double mu)
{
    Barrier *barrier = &newton->barrier;
    const Iterate *now = &newton->now;
    Kkt *kkt = &barrier->kkt;
    for (int i = 0; i < barrier->rows; i++)
        kkt->softness[i] = i < barrier->inequalities
                               ? now->slack[i] / now->dual[i]
                               : clamp(mu, 1e-12, 1e-6) / (1 + fabs(now->dual[i]));
    for (int digits = 16; digits >= -2; digits -= 2) {
        barrier_set_curvature(barrier, now);
        for (int j = 0; j < barrier->width; j++)
            kkt->diagonal[j] += mu * tether(newton, j);
        for (int i = barrier->rows; i < barrier->entries; i++)
            kkt->diagonal[barrier->walls.items[i - barrier->rows].variable] +=
                now->dual[i] / now->slack[i];
        if (kkt_factor(kkt, 3 * pow(10, -digits)))
            return true;
    }
    return false;
}

// The Newton step that changes each slack * dual by `wanted`.
static void find_step(Newton *newton, double target)
{
    const Barrier *barrier = &newton->barrier;
    const Iterate *now = &newton->now;
    Iterate *step = &newton->step;
    for (int j = 0; j < barrier->width; j++)
        newton->top[j] =
            -barrier->gradient[j] - target * tether(newton, j) * (now->z[j] - newton->anchor[j]);
    for (int i = 0; i < barrier->rows; i++)
        newton->bottom[i] = -barrier->row_values[i] - now->slack[i] -
                            (i < barrier->inequalities ? newton->wanted[i] / now->dual[i] : 0);
    for (int i = barrier->rows; i < barrier->entries; i++) {
        const Wall *wall = &barrier->walls.items[i - barrier->rows];
        newton->top[wall->variable] -= wall->sign * newton->wanted[i] / now->slack[i];
    }
    kkt_solve(&barrier->kkt, newton->top, newton->bottom, step->z, step->dual);
    for (int i = 0; i < barrier->inequalities; i++)
        step->slack[i] = (newton->wanted[i] - now->slack[i] * step->dual[i]) / now->dual[i];
    for (int i = barrier->rows; i < barrier->entries; i++) {
        const Wall *wall = &barrier->walls.items[i - barrier->rows];
        step->slack[i] = -wall->sign * step->z[wall->variable];
        step->dual[i] = (newton->wanted[i] - now->dual[i] * step->slack[i]) / now->slack[i];
    }
}

// Up to 1, going at most `share` of the way to where a slack or dual would be zero.
static double longest_step(const Newton *newton, double share)
{
    const Iterate *now = &newton->now;
    double fastest = share;
    for (int i = 0; i < newton->barrier.entries; i++) {
        if (barrier_is_equality(&newton->barrier, i))
            continue;
        fastest = fmax(fastest, -newton->step.slack[i] / now->slack[i]);
        fastest = fmax(fastest, -newton->step.dual[i] / now->dual[i]);
    }
    return share / fastest;
}

static void aim_at(Newton *newton, double target, double correction)
{
    const Iterate *now = &newton->now;
    for (int i = 0; i < newton->barrier.entries; i++)
        newton->wanted[i] = target - now->slack[i] * now->dual[i] -
                            correction * newton->step.slack[i] * newton->step.dual[i];
    find_step(newton, target);
}

static void choose_step(Newton *newton, double gap, double residual)
{
    const Barrier *barrier = &newton->barrier;
    int pairs = max_int(barrier->pairs, 1);
    // The gap may not run ahead of the residual, or the iterates stick to the boundary.
    double least_gap = fmin(0.8 * gap, 0.3 * residual / newton->leeway);
    if (newton->pace == PACE_CAUTIOUS || newton->last_length < 0.05) {
        double share = newton->last_length < 0.3 ? 0.7 : 0.15;
        aim_at(newton, fmax(share * gap, least_gap) / pairs, 0);
        return;
    }
    aim_at(newton, 0, 0);
    double length = longest_step(newton, 1);
    double ratio = gap > 0 ? gap_after(barrier, &newton->now, &newton->step, length) / gap : 0;
    double share = clamp(ratio * ratio * ratio, 1e-4, 0.8);
    aim_at(newton, fmax(share * gap, 0.1 * least_gap) / pairs, length > 0.3 ? 1 : length);
}

// A curved row with room to spare can take up its own error.
static void absorb_errors(const Barrier *barrier, Iterate *at)
{
    for (int i = 0; i < barrier->limited.count; i++)
        if (-barrier->row_values[i] > fmax(0.5 * at->slack[i], 1e-9))
            at->slack[i] = -barrier->row_values[i];
}

static bool take_step(Newton *newton, double gap, double residual)
{
    Barrier *barrier = &newton->barrier;
    double margin = newton->pace == PACE_BOLD ? clamp(gap, 1e-4, 1e-2) : 0.05;
    double length = longest_step(newton, 1 - margin);
    for (int tries = 0; tries < 40; tries++, length *= 0.5) {
        move(barrier, &newton->now, &newton->step, length, &newton->trial);
        if (!barrier_evaluate(barrier, &newton->trial))
            continue;
        absorb_errors(barrier, &newton->trial);
        double allowed =
            fmax(residual * (1 + 1e-6), newton->leeway * gap_at(barrier, &newton->trial));
        if (residual_at(barrier, &newton->trial, newton->now.z) <= fmax(allowed, 1e-10)) {
            copy_iterate(barrier, &newton->trial, &newton->now);
            newton->last_length = length;
            return true;
        }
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

static bool iterate(Newton *newton, Interrupt interrupt, Answer *answer, Error *error)
{
    Barrier *barrier = &newton->barrier;
    bool fine = barrier->sub->fine;
    double first_objective = barrier->objective;
    double least_error = INFINITY;
    int patience = newton->pace == PACE_BOLD ? 20 : 60;
    for (int count = 0, idle = 0; count < 300 && idle < patience; count++, idle++) {
        double gap = gap_at(barrier, &newton->now);
        double residual = residual_at(barrier, &newton->now, newton->now.z);
        double miss = fmax(gap * (fine ? 3e3 : 1), residual) / (1 + fabs(barrier->objective));
        if (miss < 0.9 * least_error) {
            copy_iterate(barrier, &newton->now, &newton->best);
            least_error = miss;
            idle = 0;
        }
        answer->diverged |= has_run_off(newton) && barrier->objective < first_objective;
        bool at_rounding = idle >= 3 && least_error < (fine ? 1e-7 : 1e-9);
        if (fmax(miss, residual) < 1e-10 || at_rounding || has_run_off(newton))
            break;
        if (interrupted(interrupt, error))
            return false;
        double mu = barrier->pairs ? gap / barrier->pairs : fmin(residual, 1);
        if (!factor(newton, mu))
            break;
        choose_step(newton, gap, residual);
        if (!take_step(newton, gap, residual))
            break;
    }
    barrier_offer(barrier, &newton->best, answer);
    return true;
}

bool newton_solve(const Subproblem *sub, Pace pace, Interrupt interrupt, Answer *answer,
                  Error *error)
{
    Newton newton = {.pace = pace};
    Barrier *barrier = &newton.barrier;
    barrier_init(barrier, sub, pace == PACE_BOLD && !sub->fine);
    Iterate *iterates[] = {&newton.now, &newton.step, &newton.trial, &newton.best};
    for (int i = 0; i < COUNT_OF(iterates); i++)
        iterate_init(iterates[i], barrier);
    newton.anchor = NEW_ARRAY(double, barrier->width);
    newton.top = NEW_ARRAY(double, barrier->width);
    newton.bottom = NEW_ARRAY(double, barrier->rows);
    newton.wanted = NEW_ARRAY(double, barrier->entries);

    bool finished = !start(&newton) || iterate(&newton, interrupt, answer, error);

    free(newton.anchor);
    free(newton.top);
    free(newton.bottom);
    free(newton.wanted);
    for (int i = 0; i < COUNT_OF(iterates); i++)
        iterate_free(iterates[i]);
    barrier_free(barrier);
    return finished;
}
