// Feasible points, spread by linear programs with random costs.
#include "assumptions/assumptions_private.h"

#include "base/memory.h"
#include "numeric/tolerances.h"
#include "problem/tighten.h"

enum { EXTREMES = 16 };

// A row that is left out stays in place, empty and free. So do the curved rows that were lifted
// from kinks, as they may be the cause.
static void leave_out(Program *copy, const Program *exact, const bool *left_out)
{
    const Row *rows = copy->rows.items;
    copy->rows.items = NEW_ARRAY(Row, copy->rows.count);
    for (int i = 0; i < copy->rows.count; i++) {
        bool absent = left_out && (i < exact->rows.count ? left_out[i]
                                                         : !function_is_affine(&rows[i].function));
        copy->rows.items[i] =
            absent ? (Row){.name = rows[i].name, .lower = -INFINITY, .upper = INFINITY} : rows[i];
    }
}

bool sampler_holds(const Sampler *sampler, const double *x)
{
    return program_violation(&sampler->relaxed.exact, x) <= FEASIBILITY;
}

// Moves x towards the inner point until it is feasible.
static void draw_inside(const Sampler *sampler, double *x)
{
    const double *inner = sampler->anchors.items;
    double *outer = vector_clone(x, sampler->n);
    double good = sampler_holds(sampler, x) ? 1 : 0;
    double bad = 1;
    for (int halving = 0; halving <= 40 && good < 1; halving++) {
        double share = halving < 40 ? (good + bad) / 2 : good;
        for (int j = 0; j < sampler->n; j++)
            x[j] = inner[j] + share * (outer[j] - inner[j]);
        *(sampler_holds(sampler, x) ? &good : &bad) = share;
    }
    free(outer);
}

bool sampler_extreme(Sampler *sampler, const double *cost, double reach, double *x)
{
    const Program *program = &sampler->relaxed.exact;
    const double *inner = sampler->anchors.items;
    for (int j = 0; j < sampler->n; j++) {
        double room = reach * (1 + fabs(inner[j]));
        Interval side = sampler->box[j];
        lp_set_column_bounds(sampler->lp, j, isfinite(side.low) ? side.low : inner[j] - room,
                             isfinite(side.high) ? side.high : inner[j] + room);
        lp_set_cost(sampler->lp, j, cost[j]);
    }
    if (lp_solve(sampler->lp, NULL) != LP_OPTIMAL)
        return false;
    lp_primals(sampler->lp, x, program->variable_count);
    draw_inside(sampler, x);
    return true;
}

static void add_extremes(Sampler *sampler)
{
    double *cost = NEW_ARRAY(double, sampler->n);
    double *x = NEW_ARRAY(double, sampler->n);
    for (int k = 0; k < EXTREMES; k++) {
        for (int j = 0; j < sampler->n; j++) {
            double width = sampler->box[j].high - sampler->box[j].low;
            double unit = isfinite(width) && width > 0 ? 1 / width : 1;
            cost[j] = k % 2 ? -cost[j] : unit * random_between(&sampler->random, -1, 1);
        }
        if (sampler_extreme(sampler, cost, k < EXTREMES - 4 ? 2 : 100, x))
            doubles_append(&sampler->anchors, x, sampler->n);
    }
    free(cost);
    free(x);
}

bool sampler_start(Sampler *sampler, const Audit *audit, const bool *left_out)
{
    const Problem *problem = audit->problem;
    Interrupt interrupt = audit->interrupt;
    *sampler = (Sampler){.relaxed = *problem, .n = problem->variable_count, .random = {1}};
    leave_out(&sampler->relaxed.exact, &problem->exact, left_out);
    leave_out(&sampler->relaxed.smooth, &problem->exact, left_out);
    Oracle *oracle = oracle_create(&CONVEX_ORACLE, &sampler->relaxed, ENGINE_AUTO, interrupt);
    const double *inner = oracle_feasible_point(oracle, audit->error);
    if (inner)
        doubles_append(&sampler->anchors, inner, sampler->n);
    oracle_free(oracle);
    if (!inner)
        return false;
    sampler->box = program_box(&sampler->relaxed.exact, BY_ALL_ROWS);
    sampler->lp = lp_from_program(&sampler->relaxed.exact, interrupt);
    add_extremes(sampler);
    return !interrupted(interrupt, audit->error);
}

void sampler_free(Sampler *sampler)
{
    free(sampler->relaxed.exact.rows.items);
    free(sampler->relaxed.smooth.rows.items);
    free(sampler->box);
    lp_free(sampler->lp);
    ARRAY_FREE(sampler->anchors);
}

void sampler_draw(Sampler *sampler, int draw, double *x)
{
    int n = sampler->n;
    int count = sampler->anchors.count / n;
    int first = draw < count ? draw : random_int(&sampler->random, 0, count - 1);
    vector_copy(x, sampler->anchors.items + first * n, n);
    for (int mixed = draw < count ? 0 : random_int(&sampler->random, 1, 3); mixed > 0; mixed--) {
        double share = random_between(&sampler->random, 0, 1);
        vector_scale(x, 1 - share, n);
        vector_add(x, share,
                   sampler->anchors.items + random_int(&sampler->random, 0, count - 1) * n, n);
    }
}
