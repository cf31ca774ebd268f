// Decisions: the plane of two variables, or one decision as a bar chart.
#include "plot/views/views.h"

#include "base/memory.h"
#include "base/text/unicode.h"
#include "numeric/tolerances.h"

static const Role DECIDED[] = {ROLE_KNOWN_VERTEX, ROLE_POINT, ROLE_RELAXED, ROLE_INCUMBENT};

static const Strings *variables_of(const Snapshot *snapshot)
{
    return &snapshot->timeline->header.variables;
}

// False if the view is a bar chart.
static bool chosen_pair(const Snapshot *snapshot, int *pair)
{
    int count = variables_of(snapshot)->count;
    const int *chosen = snapshot->plot->camera.variables;
    bool valid = chosen[0] != chosen[1] && min_int(chosen[0], chosen[1]) >= 0 &&
                 max_int(chosen[0], chosen[1]) < count;
    pair[0] = valid ? chosen[0] : 0;
    pair[1] = valid ? chosen[1] : 1;
    return valid || count == 2;
}

typedef struct {
    const double *x; // NULL if there is none yet
    const char *title;
} Featured;

// The one decision that matters most now.
static Featured featured_decision(const Snapshot *snapshot)
{
    const Shape *shapes[] = {snapshot_shape(snapshot, snapshot->scene->selected),
                             snapshot_shape(snapshot, snapshot->now.incumbent),
                             snapshot_latest(snapshot, ROLE_POINT),
                             snapshot_latest(snapshot, ROLE_RELAXED)};
    static const char *const titles[] = {"Your choice", "Best decision so far",
                                         "Latest efficient decision",
                                         "Relaxed solution, not proved efficient"};
    if (snapshot->scene->marks.x)
        return (Featured){snapshot->scene->marks.x, titles[0]};
    for (int i = 0; i < COUNT_OF(shapes); i++)
        if (shapes[i] && shape_decision(snapshot->timeline, shapes[i]))
            return (Featured){shape_decision(snapshot->timeline, shapes[i]), titles[i]};
    return (Featured){NULL, "No decision has been found yet"};
}

static void add_decision(Box *box, const double *x, const int *pair)
{
    if (x)
        box_add(box, (double[]){x[pair[0]], x[pair[1]]}, 2);
}

static Ranges decision_ranges(const Snapshot *snapshot)
{
    const Backdrop *backdrop = snapshot->backdrop;
    Ranges ranges = ranges_create(2);
    int pair[2];
    if (chosen_pair(snapshot, pair)) {
        const double *featured = featured_decision(snapshot).x;
        add_decision(&ranges.whole, featured, pair);
        add_decision(&ranges.whole, backdrop->lowest.count ? backdrop->lowest.items : NULL, pair);
        add_decision(&ranges.whole, backdrop->highest.count ? backdrop->highest.items : NULL, pair);
        for (int i = 0; i < backdrop->point_count; i++)
            add_decision(&ranges.whole, backdrop->decisions.items + i * backdrop->variable_count,
                         pair);
        for (int role = 0; role < COUNT_OF(DECIDED); role++) {
            const Ints *shown = &snapshot->shown[DECIDED[role]];
            for (int i = 0; i < shown->count; i++) {
                double *x = shape_copy_decision(snapshot->timeline,
                                                snapshot_member(snapshot, DECIDED[role], i));
                add_decision(&ranges.whole, x, pair);
                free(x);
            }
        }
        for (int i = 0; featured && i < 2; i++)
            ranges.focus[i] = featured[pair[i]];
    }
    ranges_settle(&ranges, 0.07);
    return ranges;
}

static void name_decision(const Snapshot *snapshot, const Viewport *viewport, char name,
                          const Shape *shape)
{
    const double *x = shape ? shape_decision(snapshot->timeline, shape) : NULL;
    if (!x)
        return;
    viewport->canvas->shape = (ShapeId)(shape - snapshot->timeline->shapes.items);
    viewport_name(viewport,
                  (NamedMark){layer_name_pen(name), {name}, .at = viewport_point(viewport, x)});
}

static void draw_plane(const Snapshot *snapshot, const Viewport *viewport)
{
    const Timeline *timeline = snapshot->timeline;
    const Marks *marks = &snapshot->scene->marks;
    const Shape *incumbent = snapshot_shape(snapshot, snapshot->now.incumbent);
    if (snapshot->problem && variables_of(snapshot)->count == 2) {
        layer_feasible(snapshot, viewport);
        layer_goal_level(snapshot, viewport, incumbent ? incumbent->value : NAN);
    }
    layer_curve(snapshot, viewport, PEN_EFFICIENT_SET, snapshot->backdrop->decisions.items,
                snapshot->backdrop->variable_count);
    viewport_mark_point(viewport, PEN_CHOSEN, marks->x);
    for (int i = 0; i < marks->pin_count && canvas_shows(viewport->canvas, PEN_PIN); i++) {
        const NamedPoint *pin = &marks->pins[i];
        viewport_mark_point(viewport, PEN_PIN, pin->x);
        if (pin->x)
            viewport_label_pin(viewport, viewport_point(viewport, pin->x), false, marks, i);
    }
    for (int role = 0; role < COUNT_OF(DECIDED); role++) {
        for (int i = 0; i < snapshot->shown[DECIDED[role]].count; i++) {
            const Shape *shape = snapshot_enter(snapshot, viewport->canvas, DECIDED[role], i);
            bool chosen = viewport->canvas->shape == snapshot->scene->selected;
            double *x = shape_copy_decision(timeline, shape);
            viewport_mark_point(viewport, chosen ? PEN_CHOSEN : snapshot_marker(snapshot, shape),
                                x);
            free(x);
        }
    }
    name_decision(snapshot, viewport, NAME_BEST, incumbent);
    name_decision(snapshot, viewport, NAME_FOUND,
                  snapshot->has_news ? snapshot->story.found : NULL);
}

// The `room` variables of largest size, in their declared order. Zeros are left out if need be.
static Ints largest_variables(const double *x, int count, int room)
{
    Ints kept = {0};
    double zero = UNDRAWN_VARIABLE * vector_largest(x, count);
    for (int i = 0; i < count; i++) {
        if (count > room && !(fabs(x[i]) > zero))
            continue;
        ARRAY_PUSH(kept, i);
        if (kept.count <= room)
            continue;
        int least = 0;
        for (int j = 1; j < kept.count; j++)
            if (fabs(x[kept.items[j]]) <= fabs(x[kept.items[least]]))
                least = j;
        for (kept.count--; least < kept.count; least++)
            kept.items[least] = kept.items[least + 1];
    }
    return kept;
}

static void draw_bar_title(Canvas *canvas, Rect area, const char *title, int shown, int count)
{
    Phrase longer = shown < area.height - 3
                        ? phrase("%s; %d of %d are 0", title, count - shown, count)
                        : phrase("%s; the largest %d of %d", title, shown, count);
    canvas_text(canvas, (Vec3){area.x, area.y + 0.5, 0}, ANCHOR_LEFT,
                shown < count ? longer.text : title, INK_STRONG);
}

static void draw_bars(const Snapshot *snapshot, Canvas *canvas, Rect area)
{
    enum { VALUE_WIDTH = 11 };
    const Strings *names = variables_of(snapshot);
    Featured featured = featured_decision(snapshot);
    if (!featured.x) {
        draw_bar_title(canvas, area, featured.title, 0, 0);
        return;
    }
    int count = names->count;
    Ints shown = largest_variables(featured.x, count, max_int(area.height - 3, 1));
    draw_bar_title(canvas, area, featured.title, shown.count, count);
    Box window = box_empty();
    box_add(&window, (double[]){0, 0}, 2);
    int gutter = 0;
    for (int i = 0; i < shown.count; i++) {
        box_add(&window, (double[]){featured.x[shown.items[i]], 1}, 2);
        gutter = max_int(gutter, min_int(utf8_width(names->items[shown.items[i]]), area.width / 3));
    }
    box_pad(&window, 0, 2);
    int pitch = 2 * shown.count <= area.height - 3 ? 2 : 1;
    Rect chart = {area.x, area.y + 1, area.width - VALUE_WIDTH, pitch * shown.count + 2};
    ViewportAxes look = {{"", ""}, {SCALE_LINEAR, SCALE_NONE}, gutter};
    Viewport viewport =
        shown.count ? viewport_with_axes(canvas, chart, &window, 0, 1, look) : (Viewport){0};
    for (int i = 0; i < shown.count && viewport.area.width > 0; i++) {
        double value = featured.x[shown.items[i]];
        double middle = 1 - (pitch * (i + 1) - 0.5) / viewport.area.height;
        double half = 0.4 / viewport.area.height;
        viewport_fill_box(&viewport, PEN_BAR,
                          (Vec3){viewport_xy(&viewport, 0, 0).x, middle - half, 0},
                          (Vec3){viewport_xy(&viewport, value, 0).x, middle + half, 0});
        double y = viewport_place(&viewport, (Vec3){0, middle, 0}).y;
        canvas_text(canvas, (Vec3){viewport.area.x - 2, y, 0}, ANCHOR_RIGHT,
                    names->items[shown.items[i]], INK_PLAIN);
        canvas_text(canvas, (Vec3){area.x + area.width, y, 0}, ANCHOR_RIGHT,
                    number_text(value, 4).text, INK_PLAIN);
    }
    ARRAY_FREE(shown);
}

static void draw_decision(const Snapshot *snapshot, Canvas *canvas, Rect area, const Ranges *ranges)
{
    int pair[2];
    if (!chosen_pair(snapshot, pair)) {
        draw_bars(snapshot, canvas, area);
        return;
    }
    char *const *names = variables_of(snapshot)->items;
    ViewportAxes look = {.names = {names[pair[0]], names[pair[1]]}, .gutter = 3};
    Viewport viewport = viewport_with_axes(canvas, area, &ranges->window, 0, 1, look);
    viewport.axes[0] = pair[0];
    viewport.axes[1] = pair[1];
    draw_plane(snapshot, &viewport);
}

static bool has_variables(const Scene *scene)
{
    return scene->timeline->header.variables.count > 0;
}

const ViewType DECISION_VIEW = {"decision",
                                "The feasible region, or one decision as bars",
                                0,
                                has_variables,
                                decision_ranges,
                                draw_decision,
                                view_flat_directions};
