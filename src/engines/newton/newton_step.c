#include "engines/newton/newton_step.h"

#include "numeric/tolerances.h"

// The distance, in sizes, beyond which the pull towards the start stops growing.
static const double TETHER = 10;

void newton_init(Newton *newton, const Subproblem *sub, bool thrifty)
{
    *newton = (Newton){.last_length = 1};
    Barrier *barrier = &newton->barrier;
    barrier_init(barrier, sub, thrifty);
    newton->now = barrier_iterate(barrier);
    newton->step = barrier_iterate(barrier);
    newton->trial = barrier_iterate(barrier);
    newton->best = barrier_iterate(barrier);
    newton->anchor = kkt_vector(&barrier->kkt, barrier->width);
    newton->top = kkt_vector(&barrier->kkt, barrier->width);
    newton->bottom = kkt_vector(&barrier->kkt, barrier->rows);
    newton->wanted = kkt_vector(&barrier->kkt, barrier->entries);
}

// sqrt(1 + u^2), for a variable that is u tethers from its start.
static double stretch(const Newton *newton, const double *z, int j)
{
    double away = (z[j] - newton->anchor[j]) / (TETHER * newton->barrier.size[j]);
    return sqrt(1 + away * away);
}

double newton_pull(const Newton *newton, const double *z)
{
    double energy = 0;
    for (int j = 0; j < newton->barrier.width - 1; j++)
        energy += stretch(newton, z, j);
    return energy;
}

static double stiffness(const Newton *newton, int j)
{
    double reach = TETHER * newton->barrier.size[j];
    return j < newton->barrier.width - 1 ? 1 / (reach * reach * stretch(newton, newton->now.z, j))
                                         : 0;
}

double newton_gap(const Newton *newton, const Iterate *at)
{
    return vector_dot(at->slack, at->dual, newton->barrier.entries);
}

double newton_residual(const Newton *newton, const Iterate *at, double pull)
{
    const Barrier *barrier = &newton->barrier;
    int t = barrier->width - 1;
    double worst = fabs(barrier->gradient[t]);
    for (int i = 0; i < barrier->rows; i++)
        worst = fmax(worst, fabs(barrier->row_values[i] + at->slack[i]) / (1 + at->slack[i]));
    for (int j = 0; j < t; j++) {
        double force = barrier->gradient[j];
        if (pull > 0)
            force += pull * stiffness(newton, j) * (at->z[j] - newton->anchor[j]);
        if (fabs(force) * (barrier->size[j] + fabs(newton->now.z[j])) <= worst)
            continue;
        double magnitude = region_magnitude(barrier->sub->region, j, newton->now.z[j]);
        worst = fmax(worst, fabs(force) * fmax(barrier->size[j], 0.1 * magnitude));
    }
    return worst;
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
        if (wall->variable < t && wall->sign * (wall->at - z[wall->variable]) < ON_THE_WALL * room)
            z[wall->variable] = wall->at - wall->sign * room;
    }
    double least_t = subproblem_t(sub, z);
    z[t] = barrier->fixed[t] ? 0 : least_t + fmax(0.3, 0.3 * fabs(least_t));
    return barrier_evaluate(barrier, &newton->now);
}

bool newton_start(Newton *newton, double share)
{
    Barrier *barrier = &newton->barrier;
    Iterate *now = &newton->now;
    if (!place_start(newton, 0.1) && !place_start(newton, CLEAR_ROOM) &&
        !place_start(newton, NEARLY_ACTIVE))
        return false;
    vector_copy(newton->anchor, now->z, barrier->width);
    newton->mu = share * fmax(fmax(1, fabs(barrier->objective)), newton_residual(newton, now, 0));
    for (int i = 0; i < barrier->inequalities; i++) {
        double room = -barrier->row_values[i];
        now->slack[i] = room > LEAST_FIRST_SLACK ? room : fmax(0.1, -room);
    }
    for (int w = 0; w < barrier->walls.count; w++) {
        const Wall *wall = &barrier->walls.items[w];
        now->slack[barrier->rows + w] = wall->sign * (wall->at - now->z[wall->variable]);
    }
    for (int i = 0; i < barrier->entries; i++)
        now->dual[i] = barrier_is_equality(barrier, i) ? 0 : newton->mu / now->slack[i];
    return barrier_evaluate(barrier, now);
}

bool newton_factor(Newton *newton, double mu)
{
    Barrier *barrier = &newton->barrier;
    const Iterate *now = &newton->now;
    Kkt *kkt = &barrier->kkt;
    barrier_set_curvature(barrier, now);
    for (int j = 0; j < barrier->width; j++)
        kkt->diagonal[j] += mu * stiffness(newton, j);
    for (int i = barrier->rows; i < barrier->entries; i++)
        kkt->diagonal[barrier->walls.items[i - barrier->rows].variable] +=
            now->dual[i] / now->slack[i];
    for (int i = 0; i < barrier->rows; i++) {
        double own = i < barrier->inequalities ? now->slack[i] / now->dual[i] : 0;
        kkt->softness[i] = own + LEAST_SOFTNESS;
    }
    return kkt_factor_shifted(kkt);
}

void newton_aim(Newton *newton, double target, double kept, double correction)
{
    const Barrier *barrier = &newton->barrier;
    const Iterate *now = &newton->now;
    Iterate *step = &newton->step;
    double *wanted = newton->wanted;
    for (int i = 0; i < barrier->entries; i++)
        wanted[i] =
            target - now->slack[i] * now->dual[i] - correction * step->slack[i] * step->dual[i];
    for (int j = 0; j < barrier->width; j++)
        newton->top[j] = -barrier->gradient[j];
    for (int j = 0; target != 0 && j < barrier->width; j++)
        newton->top[j] -= target * stiffness(newton, j) * (now->z[j] - newton->anchor[j]);
    for (int i = 0; i < barrier->rows; i++) {
        double residual = barrier->row_values[i] + now->slack[i];
        newton->bottom[i] = i < barrier->inequalities
                                ? -(1 - kept) * residual - wanted[i] / now->dual[i]
                                : -residual;
    }
    for (int i = barrier->rows; i < barrier->entries; i++) {
        const Wall *wall = &barrier->walls.items[i - barrier->rows];
        newton->top[wall->variable] -= wall->sign * wanted[i] / now->slack[i];
    }
    kkt_solve(&barrier->kkt, newton->top, newton->bottom, step->z, step->dual);
    if (target > 0 && newton->gap < GAP_WORTH_REFINING)
        kkt_refine(&barrier->kkt, newton->top, newton->bottom, step->z, step->dual);
    for (int i = 0; i < barrier->inequalities; i++)
        step->slack[i] = (wanted[i] - now->slack[i] * step->dual[i]) / now->dual[i];
    for (int i = barrier->rows; i < barrier->entries; i++) {
        const Wall *wall = &barrier->walls.items[i - barrier->rows];
        step->slack[i] = -wall->sign * step->z[wall->variable];
        step->dual[i] = (wanted[i] - now->dual[i] * step->slack[i]) / now->slack[i];
    }
}

double newton_longest(const Newton *newton, const double *values, const double *steps, double share)
{
    double fastest = share;
    for (int i = 0; i < newton->barrier.entries; i++)
        if (-steps[i] > fastest * values[i] && !barrier_is_equality(&newton->barrier, i))
            fastest = -steps[i] / values[i];
    return share / fastest;
}

bool newton_try(Newton *newton, double length, double dual_length)
{
    Barrier *barrier = &newton->barrier;
    Iterate *trial = &newton->trial;
    const Iterate *now = &newton->now;
    for (int j = 0; j < barrier->width; j++)
        trial->z[j] = now->z[j] + length * newton->step.z[j];
    for (int i = 0; i < barrier->entries; i++) {
        trial->slack[i] = now->slack[i] + length * newton->step.slack[i];
        trial->dual[i] = now->dual[i] + dual_length * newton->step.dual[i];
    }
    region_clamp(barrier->sub->region, trial->z);
    if (!barrier_evaluate(barrier, trial))
        return false;
    // A curved row with room to spare can take up its own error.
    for (int i = 0; i < barrier->limited.count; i++)
        if (-barrier->row_values[i] > fmax(0.5 * trial->slack[i], FEASIBILITY))
            trial->slack[i] = -barrier->row_values[i];
    return true;
}
