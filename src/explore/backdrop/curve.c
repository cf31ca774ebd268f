// The frontier of two outcomes, refined where the line through its points is coarsest.
#include "explore/backdrop/builder.h"

#include "base/memory.h"
#include "numeric/tolerances.h"

enum { MOST_POINTS = 6000, MOST_DRAWN_VARIABLES = 3 };
// At full detail, as a share of the view: the distance between points.
static const double SPACING = 1.0 / 64;

// The tangent of the angle between a chord's normal and the frontier's at one of its ends.
static double slant(const double *chord, const KnownPoint *end, const double *view)
{
    double normal[2] = {end->normal[0] * view[0], end->normal[1] * view[1]};
    double along = chord[1] * normal[0] + chord[0] * normal[1];
    return fabs(chord[1] * normal[1] - chord[0] * normal[0]) / fmax(along, LEAST_DIVISOR) +
           LEAST_SLANT;
}

// Above 1 if the chord from a to b is too long, or the tangents at its ends leave too much room, in
// a view of this size.
static double coarseness(const BackdropBuilder *builder, const KnownPoint *a, const double *view)
{
    const KnownPoint *b = a + 1;
    double chord[2] = {fabs(b->y[0] - a->y[0]) / view[0], fabs(a->y[1] - b->y[1]) / view[1]};
    double length = hypot(chord[0], chord[1]);
    double height = length / (1 / slant(chord, a, view) + 1 / slant(chord, b, view));
    return fmax(length / SPACING, sqrt(fmin(height, length) / CURVE_DEVIATION)) * builder->detail;
}

static double window_coarseness(const BackdropBuilder *builder, const KnownPoint *a)
{
    const Interval *window = builder->window;
    const KnownPoint *b = a + 1;
    if (!builder->has_window || b->y[0] < window[0].low || a->y[0] > window[0].high ||
        a->y[1] < window[1].low || b->y[1] > window[1].high)
        return 0;
    double view[2] = {window[0].high - window[0].low, window[1].high - window[1].low};
    // Halved, so that a window of about the whole frontier asks for nothing more.
    return coarseness(builder, a, view) / 2;
}

static double decision_coarseness(const BackdropBuilder *builder, int gap)
{
    const Backdrop *data = &builder->data;
    int n = data->variable_count;
    if (n > MOST_DRAWN_VARIABLES || data->lowest.count == 0)
        return 0;
    const double *a = data->decisions.items + gap * n;
    double distance = 0;
    for (int k = 0; k < n; k++) {
        double width = data->highest.items[k] - data->lowest.items[k];
        if (width > FLAT_EXTENT * fabs(data->highest.items[k]))
            distance = fmax(distance, fabs(a[n + k] - a[k]) / width);
    }
    return distance / SPACING;
}

static bool is_resolved(const BackdropBuilder *builder, int gap)
{
    const KnownPoint *a = &builder->points.items[gap];
    return builder_distance(builder, a[0].y, a[1].y) <= CURVE_RESOLUTION;
}

// The first of the two neighbours most in need of a point between them, or -1.
static int coarsest_gap(const BackdropBuilder *builder)
{
    int coarsest = -1;
    double worst = 1;
    for (int gap = 0; gap + 1 < builder->points.count && builder->points.count < MOST_POINTS;
         gap++) {
        const KnownPoint *a = &builder->points.items[gap];
        if (a->is_settled)
            continue;
        double need = decision_coarseness(builder, gap);
        if (!is_resolved(builder, gap))
            need = fmax(need, fmax(coarseness(builder, a, builder->payoff->range),
                                   window_coarseness(builder, a)));
        if (need > worst) {
            worst = need;
            coarsest = gap;
        }
    }
    return coarsest;
}

bool builder_curve_is_fine(const BackdropBuilder *builder)
{
    return coarsest_gap(builder) < 0;
}

// Many decisions can share one outcome. Those between two of them are no worse, since every outcome
// is quasiconvex, so they are efficient too.
static void insert_midway(BackdropBuilder *builder, int gap)
{
    int n = builder->data.variable_count;
    double *x = NEW_ARRAY(double, n);
    vector_add(x, 0.5, builder->data.decisions.items + gap * n, n);
    vector_add(x, 0.5, builder->data.decisions.items + (gap + 1) * n, n);
    Solution midway = {.x = x};
    problem_outcomes(builder->problem, x, midway.y);
    vector_copy(midway.normal, builder->points.items[gap].normal, 2);
    builder_insert(builder, gap + 1, &midway);
    free(x);
}

// A ray along the rising diagonal of the neighbours' box meets the frontier strictly between them,
// where weakly efficient points are efficient.
static bool insert_hit(BackdropBuilder *builder, int gap, Error *error)
{
    const double *a = builder->points.items[gap].y;
    const double *b = builder->points.items[gap + 1].y;
    double origin[MAX_OUTCOMES] = {(a[0] + b[0]) / 2, (a[1] + b[1]) / 2};
    double direction[MAX_OUTCOMES] = {b[0] - a[0], a[1] - b[1]};
    if (!(direction[0] > 0 && direction[1] > 0)) {
        builder->points.items[gap].is_settled = true;
        return true;
    }
    vector_scale(direction, 1 / builder_distance(builder, a, b), 2);
    Solution hit;
    bool solved = oracle_ray(builder->oracle, origin, direction, &hit, error);
    if (!solved && error->status == STATUS_INTERRUPTED)
        return false;
    double span = builder_distance(builder, a, b);
    if (solved && a[0] <= hit.y[0] && hit.y[0] <= b[0] && b[1] <= hit.y[1] && hit.y[1] <= a[1] &&
        fmin(builder_distance(builder, a, hit.y), builder_distance(builder, b, hit.y)) >
            LEAST_CHORD_SPLIT * span)
        builder_insert(builder, gap + 1, &hit);
    else
        builder->points.items[gap].is_settled = true;
    return solved;
}

StageResult build_curve(BackdropBuilder *builder, Error *error)
{
    int gap = coarsest_gap(builder);
    if (gap < 0)
        return STAGE_DONE;
    if (is_resolved(builder, gap))
        insert_midway(builder, gap);
    else if (!insert_hit(builder, gap, error))
        return STAGE_FAILED;
    return STAGE_GOES_ON;
}
