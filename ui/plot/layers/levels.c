// The goal's level curves at the two bounds.
//
// The goal is monotone, so a level curve meets each diagonal that runs from better to worse once.
#include "plot/views/views.h"

enum { DIAGONALS = 129, SCANS = 6, HALVINGS = 16 };

typedef struct {
    Vec3 at;
    bool on_curve; // If not, the curve passes beyond this end of the diagonal
} Crossing;

static double goal_at(const Snapshot *snapshot, const Viewport *viewport, Vec3 at)
{
    double y[2];
    viewport_locate(viewport, at, y);
    problem_flip(snapshot->problem, y, y);
    return problem_goal(snapshot->problem, y);
}

// Scans from the worse end, since the goal may be undefined or turn back beyond the ideal point.
static Crossing find_crossing(const Snapshot *snapshot, const Viewport *viewport, double level,
                              Vec3 worst, Vec3 best)
{
    const Problem *problem = snapshot->problem;
    bool rises =
        (problem->goal_sense == SENSE_MINIMIZE) != (problem->kind == PROBLEM_EFFICIENT_OUTCOME);
    double sign = rises ? 1 : -1;
    Vec3 beyond = worst;
    for (int scan = 0; scan <= SCANS; scan++) {
        Vec3 within = vec3_between(worst, best, (double)scan / SCANS);
        if (sign * (goal_at(snapshot, viewport, within) - level) > 0) {
            beyond = within;
            continue;
        }
        for (int i = 0; i < HALVINGS && scan > 0; i++) {
            Vec3 middle = vec3_between(beyond, within, 0.5);
            *(sign * (goal_at(snapshot, viewport, middle) - level) > 0 ? &beyond : &within) =
                middle;
        }
        return (Crossing){within, scan > 0 && !isnan(goal_at(snapshot, viewport, within))};
    }
    return (Crossing){best, false};
}

// `offset` runs from -1 to 1 across the diagonals.
static Crossing cross_diagonal(const Snapshot *snapshot, const Viewport *viewport, double level,
                               double offset)
{
    Vec3 worse = layer_worse(snapshot, viewport);
    Vec3 ends[2] = {{fmin(1, 1 + offset), fmin(1, 1 - offset), 0},
                    {fmax(0, offset), fmax(0, -offset), 0}};
    for (int i = 0; i < 2; i++)
        ends[i] = (Vec3){0.5 + worse.x * (ends[i].x - 0.5), 0.5 + worse.y * (ends[i].y - 0.5), 0};
    return find_crossing(snapshot, viewport, level, ends[0], ends[1]);
}

// Where the curve leaves the view, between a diagonal that meets it and one that does not.
static Vec3 find_exit(const Snapshot *snapshot, const Viewport *viewport, double level,
                      double meets, double misses)
{
    for (int i = 0; i < HALVINGS / 2; i++) {
        double middle = (meets + misses) / 2;
        *(cross_diagonal(snapshot, viewport, level, middle).on_curve ? &meets : &misses) = middle;
    }
    return cross_diagonal(snapshot, viewport, level, meets).at;
}

static void trace_level(const Snapshot *snapshot, const Viewport *viewport, Pen pen, double level)
{
    static const double SPACING = 2.0 / (DIAGONALS - 1);
    Crossing last = {0};
    for (int i = 0; i < DIAGONALS && isfinite(level); i++) {
        double offset = i * SPACING - 1;
        Crossing here = cross_diagonal(snapshot, viewport, level, offset);
        Vec3 to = here.at;
        if (i > 0 && here.on_curve && !last.on_curve)
            last.at = find_exit(snapshot, viewport, level, offset, offset - SPACING);
        else if (last.on_curve && !here.on_curve)
            to = find_exit(snapshot, viewport, level, offset - SPACING, offset);
        if (i > 0 && (here.on_curve || last.on_curve))
            viewport_line(viewport, pen, last.at, to);
        last = here;
    }
}

void layer_levels(const Snapshot *snapshot, const Viewport *viewport)
{
    const Problem *problem = snapshot->problem;
    Aim aim = snapshot->timeline->header.aim;
    if (!problem || snapshot->outcome_count != 2 || aim == AIM_FRONTIER ||
        problem->kind == PROBLEM_FRONTIER || problem->kind == PROBLEM_EFFICIENT_DECISION ||
        !canvas_shows(viewport->canvas, PEN_BEST_LEVEL))
        return;
    viewport->canvas->shape = NO_SHAPE;
    trace_level(snapshot, viewport, PEN_BOUND_LEVEL,
                aim == AIM_MINIMIZE ? snapshot->now.lower : snapshot->now.upper);
    trace_level(snapshot, viewport, PEN_BEST_LEVEL, snapshot_best(snapshot));
}
