// Charts by iteration: both bounds, and the gap on a log scale.
#include "plot/views/views.h"

typedef enum { SERIES_LOWER, SERIES_UPPER, SERIES_LOG_GAP } Series;

// A run up to a step: a value for each iteration so far, the last being as it now stands.
typedef struct {
    const Timeline *timeline;
    int step, count;
} History;

static History history_of(const Timeline *timeline, int step)
{
    if (!timeline || timeline->steps.count == 0 || step < 0)
        return (History){0};
    step = min_int(step, timeline->steps.count - 1);
    int iteration = timeline->steps.items[step].iteration;
    return (History){timeline, step, clamp_int(iteration, 0, timeline->iterations.count) + 1};
}

static double history_value(History history, Series series, int index)
{
    const Timeline *timeline = history.timeline;
    const Step *now = &timeline->steps.items[history.step];
    Iteration row = {now->lower, now->upper, now->error, 0, 0, 0};
    if (index < history.count - 1)
        row = timeline->iterations.items[index];
    if (series != SERIES_LOG_GAP)
        return series == SERIES_LOWER ? row.lower : row.upper;
    return log10(timeline->header.aim == AIM_FRONTIER ? row.error : row.upper - row.lower);
}

// A chart cannot show more samples than this, so a long run costs no more than a short one.
enum { MOST_SAMPLES = 800 };

static void add_series(Box *box, History history, Series series)
{
    int stride = 1 + history.count / MOST_SAMPLES;
    for (int i = 0; i < history.count + stride - 1 && history.count > 0; i += stride) {
        int index = min_int(i, history.count - 1);
        box_add(box, (double[]){index, history_value(history, series, index)}, 2);
    }
}

// A closed gap has no logarithm: its line drops to the floor.
static Vec3 series_position(const Viewport *viewport, History history, Series series, int index)
{
    double value = history_value(history, series, index);
    Vec3 at = viewport_xy(viewport, index, value);
    if (series == SERIES_LOG_GAP && value == -INFINITY)
        at.y = 0;
    return at;
}

static Vec3s series_positions(const Viewport *viewport, History history, Series series)
{
    Vec3s points = {0};
    if (history.count == 0)
        return points;
    int first = (int)clamp(viewport->start[0], 0, history.count - 1);
    int last = (int)clamp(viewport->start[0] + viewport->span[0] + 1, 0, history.count - 1);
    int stride = 1 + (last - first) / MOST_SAMPLES;
    for (int i = first; i < last + stride; i += stride) {
        Vec3 at = series_position(viewport, history, series, min_int(i, last));
        if (vec3_is_sane(at))
            ARRAY_PUSH(points, at);
    }
    return points;
}

static void draw_series(const Viewport *viewport, Pen pen, History history, Series series)
{
    Vec3s points = series_positions(viewport, history, series);
    for (int i = 0; i + 1 < points.count; i++)
        viewport_line(viewport, pen, points.items[i], points.items[i + 1]);
    if (points.count > 0)
        viewport_mark(viewport, pen, ARRAY_LAST(points));
    ARRAY_FREE(points);
}

static void fill_band(const Viewport *viewport, History history)
{
    Vec3s band = series_positions(viewport, history, SERIES_LOWER);
    Vec3s upper = series_positions(viewport, history, SERIES_UPPER);
    // Only where both bounds are known.
    double from = band.count && upper.count ? fmax(band.items[0].x, upper.items[0].x) : 2;
    for (int i = upper.count - 1; i >= 0; i--)
        ARRAY_PUSH(band, upper.items[i]);
    polygon_cut(&band, (Vec3){-1, 0, 0}, -from);
    viewport_fill(viewport, PEN_PLAY_FRONT, band.items, band.count);
    ARRAY_FREE(band);
    ARRAY_FREE(upper);
}

static History own_history(const Scene *scene)
{
    return history_of(scene->timeline, scene->step);
}

static History rival_history(const Scene *scene)
{
    return history_of(scene->rival, scene->rival_step);
}

static Ranges series_ranges(const Scene *scene, Series first, Series last)
{
    Ranges ranges = ranges_create(2);
    History own = own_history(scene);
    for (Series series = first; series <= last; series++) {
        add_series(&ranges.whole, own, series);
        add_series(&ranges.whole, rival_history(scene), series);
    }
    if (own.count > 0) {
        ranges.focus[0] = own.count - 1;
        ranges.focus[1] = history_value(own, last, own.count - 1);
    }
    box_add(&ranges.whole, (double[]){0, NAN}, 2);
    box_add(&ranges.whole, (double[]){4, NAN}, 2);
    return ranges;
}

static Ranges bounds_ranges(const Snapshot *snapshot)
{
    Ranges ranges = series_ranges(snapshot->scene, SERIES_LOWER, SERIES_UPPER);
    ranges_settle(&ranges, 0.03);
    return ranges;
}

// The error at which a frontier's run ends, as a power of ten. Goals have relative tolerances.
static double log_tolerance(const Timeline *timeline)
{
    return timeline->header.aim == AIM_FRONTIER ? log10(timeline->header.eps) : NAN;
}

static Ranges gap_ranges(const Snapshot *snapshot)
{
    Ranges ranges = series_ranges(snapshot->scene, SERIES_LOG_GAP, SERIES_LOG_GAP);
    box_add(&ranges.whole, (double[]){NAN, log_tolerance(snapshot->timeline)}, 2);
    if (ranges.whole.low[1] <= ranges.whole.high[1]) {
        ranges.whole.high[1] = ceil(ranges.whole.high[1]);
        ranges.whole.low[1] = fmin(floor(ranges.whole.low[1]), ranges.whole.high[1] - 2);
    }
    ranges_settle(&ranges, 0.03);
    return ranges;
}

static void draw_bounds(const Snapshot *snapshot, Canvas *canvas, Rect area, const Ranges *ranges)
{
    const char *goal = snapshot->timeline->header.goal;
    ViewportAxes look = {
        {"iteration", goal && *goal ? goal : "goal"}, {SCALE_WHOLE, SCALE_LINEAR}, 3};
    Viewport viewport = viewport_with_axes(canvas, area, &ranges->window, 0, 1, look);
    bool minimises = snapshot->timeline->header.aim == AIM_MINIMIZE;
    canvas->play_label = "the optimum lies in between";
    if (!snapshot->scene->rival)
        fill_band(&viewport, own_history(snapshot->scene));
    draw_series(&viewport, minimises ? PEN_BOUND : PEN_BEST, own_history(snapshot->scene),
                SERIES_LOWER);
    draw_series(&viewport, minimises ? PEN_BEST : PEN_BOUND, own_history(snapshot->scene),
                SERIES_UPPER);
    draw_series(&viewport, PEN_RIVAL, rival_history(snapshot->scene), SERIES_LOWER);
    draw_series(&viewport, PEN_RIVAL, rival_history(snapshot->scene), SERIES_UPPER);
}

static void draw_gap(const Snapshot *snapshot, Canvas *canvas, Rect area, const Ranges *ranges)
{
    const char *name = snapshot->timeline->header.aim == AIM_FRONTIER ? "error" : "gap";
    ViewportAxes look = {{"iteration", name}, {SCALE_WHOLE, SCALE_LOG}, 3};
    Viewport viewport = viewport_with_axes(canvas, area, &ranges->window, 0, 1, look);
    double height = viewport_xy(&viewport, 0, log_tolerance(snapshot->timeline)).y;
    viewport_line(&viewport, PEN_TOLERANCE, (Vec3){0, height, 0}, (Vec3){1, height, 0});
    draw_series(&viewport, PEN_GAP, own_history(snapshot->scene), SERIES_LOG_GAP);
    draw_series(&viewport, PEN_RIVAL, rival_history(snapshot->scene), SERIES_LOG_GAP);
}

void plot_draw_history(const Scene *scene, Grid *grid, Rect area)
{
    Scene alone = *scene;
    alone.rival = NULL;
    Plot plot = plot_default(&alone);
    plot.view = VIEW_GAP;
    plot.hidden[LAYER_LEVELS] = true;
    plot_draw(&plot, &alone, grid, area, NULL);
}

static bool has_goal(const Scene *scene)
{
    return scene->timeline->header.aim != AIM_FRONTIER;
}

const ViewType BOUNDS_VIEW = {"bounds",    "Both bounds, by iteration", 0, has_goal, bounds_ranges,
                              draw_bounds, view_flat_directions};
const ViewType GAP_VIEW = {"gap",
                           "The gap or the frontier's error, on a log scale",
                           0,
                           NULL,
                           gap_ranges,
                           draw_gap,
                           view_flat_directions};
