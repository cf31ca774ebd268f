// The analyst's marks in outcome space.
#include "plot/views/views.h"

#include "timeline/alternative.h"

// The outcomes whose weighted sum is that of the selected point.
static void draw_weighted(const Snapshot *snapshot, const Viewport *viewport, Pen pen,
                          const double *weights)
{
    double normal[MAX_OUTCOMES];
    for (int i = 0; i < snapshot->outcome_count; i++)
        normal[i] = weights[i] * snapshot_worse(snapshot, i);
    viewport_plane(viewport, pen, viewport_point(viewport, snapshot->scene->marks.y),
                   viewport_normal(viewport, normal));
}

static void draw_limits(const Viewport *viewport, const double *limits)
{
    for (int i = 0; i < viewport->count; i++) {
        double share = (limits[viewport->axes[i]] - viewport->start[i]) / viewport->span[i];
        if (isfinite(share))
            viewport_plane(viewport, PEN_LIMIT, vec3_scale(share, vec3_unit(i)), vec3_unit(i));
    }
}

typedef struct {
    Vec3 at;
    int variable;
} Alternative;

typedef ARRAY(Alternative) Alternatives;

enum { MOST_NAMED = 30 };

static void add_alternative(const Snapshot *snapshot, const Viewport *viewport, const double *y,
                            const double *x, Alternatives *named)
{
    Vec3 at = viewport_point(viewport, y);
    if (named->count > MOST_NAMED || !vec3_in_cube(at))
        return;
    int variable = alternative_picked(&snapshot->timeline->header, x);
    for (int i = 0; i < named->count; i++)
        variable = named->items[i].variable == variable ? -1 : variable;
    if (variable >= 0)
        ARRAY_PUSH(*named, (Alternative){at, variable});
}

// Where the points in sight are a few alternatives, they carry their names, on the side that cannot
// be attained.
static void name_alternatives(const Snapshot *snapshot, const Viewport *viewport)
{
    const Timeline *timeline = snapshot->timeline;
    const Backdrop *backdrop = snapshot->backdrop;
    const Ints *points = &snapshot->shown[ROLE_POINT];
    Alternatives named = {0};
    for (int i = 0; i < points->count && canvas_shows(viewport->canvas, PEN_POINT); i++) {
        const Shape *point = snapshot_member(snapshot, ROLE_POINT, i);
        if (snapshot_is_gone(snapshot, point))
            continue;
        double *x = shape_copy_decision(timeline, point);
        add_alternative(snapshot, viewport, shape_points(timeline, point), x, &named);
        free(x);
    }
    int found = named.count;
    int count = timeline->header.variables.count;
    bool is_exploring =
        snapshot->scene->marks.y && backdrop->decisions.count == backdrop->point_count * count;
    for (int i = 0; is_exploring && i < backdrop->point_count; i++)
        add_alternative(snapshot, viewport, backdrop->outcomes.items + i * snapshot->outcome_count,
                        backdrop->decisions.items + i * count, &named);
    Text name = {0};
    for (int i = 0; i < named.count && named.count <= MOST_NAMED; i++) {
        if (i >= found)
            viewport_mark(viewport, PEN_POINT, named.items[i].at);
        text_clear(&name);
        alternative_name(&timeline->header, named.items[i].variable, &name);
        viewport_caption(viewport, named.items[i].at,
                         viewport->count == 2 && layer_worse(snapshot, viewport).x > 0, name.bytes);
    }
    text_free(&name);
    ARRAY_FREE(named);
}

void layer_marks(const Snapshot *snapshot, const Viewport *viewport)
{
    const Marks *marks = &snapshot->scene->marks;
    viewport->canvas->shape = NO_SHAPE;
    name_alternatives(snapshot, viewport);
    viewport_mark_point(viewport, PEN_IDEAL, marks->ideal);
    viewport_mark_point(viewport, PEN_NADIR, marks->nadir);
    viewport_mark_point(viewport, PEN_KNEE, marks->knee);
    viewport_mark_point(viewport, PEN_AIM, marks->aim);
    viewport_mark_point(viewport, PEN_CHOSEN, marks->y);
    if (marks->limits)
        draw_limits(viewport, marks->limits);
    if (marks->y && marks->weights)
        draw_weighted(snapshot, viewport, PEN_WEIGHTS, marks->weights);
    else if (marks->y && marks->tangent)
        draw_weighted(snapshot, viewport, PEN_TANGENT, marks->tangent);
    if (marks->y && marks->aim)
        viewport_line(viewport, PEN_WISH, viewport_point(viewport, marks->aim),
                      viewport_point(viewport, marks->y));
    for (int i = 0; i < marks->pin_count && canvas_shows(viewport->canvas, PEN_PIN); i++) {
        viewport_mark_point(viewport, PEN_PIN, marks->pins[i].y);
        viewport_label_pin(viewport, viewport_point(viewport, marks->pins[i].y),
                           viewport->count == 2 && layer_worse(snapshot, viewport).x > 0, marks, i);
    }
}
