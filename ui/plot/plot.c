// The table of views, and the user's choices among them.
#include "plot/views/views.h"

#include "numeric/tolerances.h"

static const ViewType *const VIEWS[VIEW_COUNT] = {[VIEW_OUTCOME] = &OUTCOME_VIEW,
                                                  [VIEW_SIDE] = &SIDE_VIEW,
                                                  [VIEW_SPACE] = &SPACE_VIEW,
                                                  [VIEW_PAIRS] = &PAIRS_VIEW,
                                                  [VIEW_PARALLEL] = &PARALLEL_VIEW,
                                                  [VIEW_WEIGHTS] = &WEIGHTS_VIEW,
                                                  [VIEW_DECISION] = &DECISION_VIEW,
                                                  [VIEW_BOUNDS] = &BOUNDS_VIEW,
                                                  [VIEW_GAP] = &GAP_VIEW};

static const struct {
    const char *name, *summary;
    bool is_detail; // In outcome space, all of it is shown only on request
} LAYERS[LAYER_COUNT] = {
    [LAYER_PLAY] = {.name = "play", "The region that is still in play"},
    [LAYER_REGION] = {.name = "region", "The attainable or feasible set", true},
    [LAYER_FRONTIER] = {.name = "frontier", "The true frontier, the efficient set and phi"},
    [LAYER_RELAXATION] = {.name = "relaxation",
                          "The frontier if integer variables could be fractions",
                          true},
    [LAYER_GHOST] = {.name = "ghost", "The frontier before the model changed"},
    [LAYER_LEVELS] = {.name = "levels",
                      "Level curves of the goal, at its bound and its best value",
                      true},
    [LAYER_CELLS] = {.name = "cells", "Vertices, edges, triangles and simplices"},
    [LAYER_CUTS] = {.name = "cuts", "The latest cut and its face", true},
    [LAYER_HULL] = {.name = "hull", "The inner hull"},
    [LAYER_POINTS] = {.name = "points", "The points found, and the best one"},
    [LAYER_RAY] = {.name = "ray", "The latest ray"},
    [LAYER_REMOVED] = {.name = "removed", "What was cut away or pruned"},
    [LAYER_MARKS] = {.name = "marks", "Ideal, nadir, knee, weights, limits, aim and pins"},
    [LAYER_OVERVIEW] = {.name = "overview", "The small map that is shown when zoomed in"},
};

const char *view_name(unsigned view)
{
    return view < VIEW_COUNT ? VIEWS[view]->name : NULL;
}

const char *view_summary(View view)
{
    return VIEWS[view]->summary;
}

const char *layer_name(unsigned layer)
{
    return layer < LAYER_COUNT ? LAYERS[layer].name : NULL;
}

const char *layer_summary(Layer layer)
{
    return LAYERS[layer].summary;
}

bool plot_shows_layer(const Plot *plot, Layer layer)
{
    return !plot->hidden[layer] && (plot->detailed[layer] || !LAYERS[layer].is_detail);
}

void plot_reset_layers(Plot *plot, bool hidden)
{
    for (int layer = 0; layer < LAYER_COUNT; layer++) {
        plot->hidden[layer] = hidden;
        plot->detailed[layer] = false;
    }
}

void plot_add_layer(Plot *plot, Layer layer)
{
    plot->hidden[layer] = false;
    plot->detailed[layer] = LAYERS[layer].is_detail;
}

bool view_fits(View view, const Scene *scene)
{
    const ViewType *type = VIEWS[view];
    return scene->timeline->header.outcomes.count >= type->least_outcomes &&
           (!type->fits || type->fits(scene));
}

View view_default(const Scene *scene)
{
    int count = scene->timeline->header.outcomes.count;
    if (view_fits(VIEW_WEIGHTS, scene))
        return VIEW_WEIGHTS;
    if (count < 2)
        return view_fits(VIEW_BOUNDS, scene) ? VIEW_BOUNDS : VIEW_GAP;
    return count == 2 ? VIEW_OUTCOME : (count == 3 ? VIEW_SPACE : VIEW_PARALLEL);
}

View view_shown(View view, const Scene *scene)
{
    bool lacks_iteration =
        view == VIEW_SIDE && (!scene_has_iteration(scene) || scene_ends_frontier(scene));
    return view_fits(view, scene) && !lacks_iteration ? view : view_default(scene);
}

View view_next(View view, const Scene *scene, int direction)
{
    do
        view = (View)(((int)view + (direction < 0 ? VIEW_COUNT - 1 : 1)) % VIEW_COUNT);
    while (!view_fits(view, scene));
    return view;
}

View view_companion(View view, const Scene *scene)
{
    if (view != view_default(scene))
        return view_default(scene);
    if (view_shown(VIEW_SIDE, scene) == VIEW_SIDE)
        return VIEW_SIDE;
    return view_fits(VIEW_DECISION, scene) ? VIEW_DECISION : view_next(view, scene, 1);
}

static Ranges find_ranges(const Snapshot *snapshot, View view)
{
    Ranges ranges = VIEWS[view]->find_ranges(snapshot);
    ranges_choose_window(&ranges, &snapshot->plot->camera.lenses[view]);
    return ranges;
}

// An explored picture is about what can be had, and not about the search for it.
static Plot explored(const Plot *plot, const Scene *scene)
{
    Plot own = *plot;
    bool is_flat = scene->timeline->header.outcomes.count == 2;
    own.hidden[LAYER_PLAY] |= !own.detailed[LAYER_PLAY];
    own.hidden[LAYER_HULL] |= !own.detailed[LAYER_HULL];
    own.hidden[LAYER_CELLS] |= is_flat && !own.detailed[LAYER_CELLS];
    own.detailed[LAYER_REGION] = own.detailed[LAYER_MARKS] = true;
    return own;
}

void view_draw(const Plot *plot, const Scene *scene, Canvas *canvas, Rect area)
{
    View view = view_shown(plot->view, scene);
    Plot own = scene->marks.y ? explored(plot, scene) : *plot;
    canvas->plot = &own;
    Snapshot snapshot = snapshot_create(&own, scene);
    Ranges ranges = find_ranges(&snapshot, view);
    bool is_close_up = view <= VIEW_PAIRS && view != VIEW_SIDE && ranges_zoom(&ranges) >= 1.5;
    Arena arena = {0};
    Snapshot visible = is_close_up ? snapshot_cull(&snapshot, &ranges.window, &arena) : snapshot;
    VIEWS[view]->draw(&visible, canvas, area, &ranges);
    canvas->plot = plot;
    arena_free(&arena);
    snapshot_free(&snapshot);
}

void view_flat_directions(const Snapshot *snapshot, double *right, double *up)
{
    (void)snapshot;
    right[0] = up[1] = 1;
}

void view_chosen_directions(const Snapshot *snapshot, double *right, double *up)
{
    int axes[2];
    snapshot_axes(snapshot, 2, axes);
    right[axes[0]] = up[axes[1]] = 1;
}

Plot plot_default(const Scene *scene)
{
    Plot plot = {.view = view_default(scene),
                 .camera = {.pitch = 30, .axes = {0, 1, 2}, .variables = {-1, -1}}};
    for (int view = 0; view < VIEW_COUNT; view++)
        plot.camera.lenses[view].zoom = 1;
    return plot;
}

void plot_zoom(Plot *plot, double factor)
{
    Lens *lens = &plot->camera.lenses[plot->view];
    if (factor > 0)
        lens->zoom = clamp(lens->zoom * factor, LEAST_ZOOM, 1 / FINEST_VIEW);
}

void plot_pan(Plot *plot, const Scene *scene, double right, double up)
{
    View view = view_shown(plot->view, scene);
    Snapshot snapshot = snapshot_create(plot, scene);
    Ranges ranges = find_ranges(&snapshot, view);
    double rightwards[MAX_OUTCOMES] = {0};
    double upwards[MAX_OUTCOMES] = {0};
    VIEWS[view]->directions(&snapshot, rightwards, upwards);
    snapshot_free(&snapshot);
    for (int i = 0; i < ranges.count; i++) {
        double move = (right * rightwards[i] + up * upwards[i]) *
                      (ranges.window.high[i] - ranges.window.low[i]);
        ranges.window.low[i] += move;
        ranges.window.high[i] += move;
    }
    plot->camera.lenses[view] = (Lens){FRAMING_FIXED, 1, ranges.window};
}

void plot_fit(Plot *plot)
{
    plot->camera.lenses[plot->view] = (Lens){.framing = FRAMING_WHOLE, .zoom = 1};
}

void plot_follow(Plot *plot, const Scene *scene, bool follow)
{
    if (follow)
        plot->camera.lenses[plot->view] = (Lens){.framing = FRAMING_FOLLOW, .zoom = 1};
    else
        plot_pan(plot, scene, 0, 0);
}

bool plot_is_following(const Plot *plot)
{
    return plot->camera.lenses[plot->view].framing == FRAMING_FOLLOW;
}

void plot_rotate(Plot *plot, double yaw, double pitch)
{
    if (!isfinite(yaw) || !isfinite(pitch))
        return;
    plot->camera.yaw = fmod(plot->camera.yaw + yaw, 360);
    plot->camera.pitch = clamp(plot->camera.pitch + pitch, -90, 90);
}

void plot_choose_axes(Plot *plot, const int *outcomes, int count)
{
    for (int i = 0; i < 3; i++)
        plot->camera.axes[i] = i < count ? outcomes[i] : -1;
}

void plot_choose_variables(Plot *plot, int first, int second)
{
    plot->camera.variables[0] = first;
    plot->camera.variables[1] = second;
    plot->camera.lenses[VIEW_DECISION] = (Lens){.zoom = 1};
}

bool plot_window(const Plot *plot, const Scene *scene, Box *window)
{
    View view = view_shown(plot->view, scene);
    if (view > VIEW_PARALLEL || view == VIEW_SIDE)
        return false;
    Snapshot snapshot = snapshot_create(plot, scene);
    *window = find_ranges(&snapshot, view).window;
    snapshot_free(&snapshot);
    return true;
}
