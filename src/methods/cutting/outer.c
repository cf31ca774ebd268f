#include "methods/cutting/outer.h"

#include "base/memory.h"
#include "geometry/polygon.h"
#include "numeric/tolerances.h"

enum {
    MOST_EDGE_DIMENSIONS = 3, // Beyond it, edges are too many to record or to read
    MOST_FACE_VERTICES = 64,
    MOST_NAMED_TERMS = 3,
};

static Polytope *orthant(int dimension)
{
    Polytope *polytope = polytope_create(dimension, SOLVER_PLANE_ROUNDING);
    for (int i = 0; i < dimension; i++) {
        Halfspace side = {0};
        side.normal[i] = 1;
        polytope_cut(polytope, side.normal, 0, -1);
    }
    return polytope;
}

Outer *outer_create(const MethodContext *context, const Frame *frame, Polytope *polytope,
                    Ranking ranking)
{
    Outer *outer = NEW(Outer);
    *outer = (Outer){.problem = context->problem,
                     .trace = context->trace,
                     .frame = *frame,
                     .ranking = ranking,
                     .pool = context->pool,
                     .shown_cut = NO_SHAPE,
                     .polytope = polytope ? polytope : orthant(frame->dimension)};
    return outer;
}

void outer_free(Outer *outer)
{
    if (!outer)
        return;
    polytope_free(outer->polytope);
    ARRAY_FREE(outer->cuts);
    drawn_edges_free(&outer->edges);
    free(outer);
}

static const PolytopeVertex *vertex_at(const Outer *outer, int vertex)
{
    return &outer->polytope->vertices.items[vertex];
}

static double compute_value(const Outer *outer, int vertex)
{
    return outer->ranking.value(outer->ranking.method, vertex_at(outer, vertex));
}

static void draw_vertex(Outer *outer, int vertex, double value)
{
    Coordinates y = frame_leave(&outer->frame, vertex_at(outer, vertex)->at);
    pool_add(outer->pool, vertex, y.at, 1, value);
}

static void draw_edges(Outer *outer, int vertex)
{
    const PolytopeVertex *from = vertex_at(outer, vertex);
    if (outer->frame.dimension > MOST_EDGE_DIMENSIONS || !from->alive)
        return;
    for (int i = 0; i < from->neighbours.count; i++) {
        int other = from->neighbours.items[i];
        const PolytopeVertex *start = from->is_direction ? vertex_at(outer, other) : from;
        const PolytopeVertex *end = from->is_direction ? from : vertex_at(outer, other);
        if (start->is_direction || drawn_edges_has(&outer->edges, vertex, other))
            continue;
        Coordinates a = frame_leave(&outer->frame, start->at);
        Coordinates b = end->is_direction ? frame_leave_direction(&outer->frame, end->at)
                                          : frame_leave(&outer->frame, end->at);
        Role role = end->is_direction ? ROLE_OPEN_EDGE : ROLE_EDGE;
        drawn_edges_add(&outer->edges, vertex, other,
                        trace_segment(outer->trace, role, a.at, b.at, NAN));
    }
}

static void draw_new_vertices(Outer *outer)
{
    while (outer->seen < outer->polytope->vertices.count) {
        int vertex = outer->seen++;
        if (!vertex_at(outer, vertex)->alive || vertex_at(outer, vertex)->is_direction)
            continue;
        draw_vertex(outer, vertex, compute_value(outer, vertex));
        outer->vertex_count++;
    }
}

void outer_begin(Outer *outer)
{
    while (outer->cuts.count < outer->polytope->facets.count)
        ARRAY_PUSH(outer->cuts, NO_SHAPE);
    draw_new_vertices(outer);
    for (int vertex = 0; vertex < outer->seen; vertex++)
        draw_edges(outer, vertex);
}

bool outer_select(Outer *outer, const Polytope *other, Error *error)
{
    if (!polytopes_have_room(outer->polytope, other, error))
        return false;
    if (outer->pool->open_count == 0)
        return FAIL(error, STATUS_NUMERICAL,
                    "the cuts left no outcome at all, so the model is not convex as assumed");
    pool_select(outer->pool);
    return true;
}

Coordinates outer_selected(const Outer *outer)
{
    Coordinates z = {0};
    vector_copy(z.at, vertex_at(outer, outer->pool->selected)->at, outer->frame.dimension);
    return z;
}

bool outer_revalue(Outer *outer, int vertex)
{
    double old = pool_value(outer->pool, vertex);
    double value = compute_value(outer, vertex);
    if (outer->pool->sign * value <= outer->pool->sign * old + WORTH_REDRAWING * fabs(old))
        return false;
    draw_vertex(outer, vertex, value);
    return true;
}

// The face's vertices, and a point some way out along each of its edges without end.
static void face_corners(const Outer *outer, Doubles *corners)
{
    const PolytopeChange *change = &outer->polytope->change;
    int p = outer->frame.dimension;
    for (int i = 0; i < change->face.count; i++) {
        const PolytopeVertex *vertex = vertex_at(outer, change->face.items[i]);
        if (vertex->is_direction)
            continue;
        doubles_append(corners, vertex->at, p);
        for (int j = 0; p <= MOST_EDGE_DIMENSIONS && j < vertex->neighbours.count; j++) {
            int other = vertex->neighbours.items[j];
            if (!vertex_at(outer, other)->is_direction ||
                !polytope_touches(outer->polytope, other, change->facet))
                continue;
            int first = doubles_append(corners, vertex->at, p);
            vector_add(corners->items + first, 0.5, vertex_at(outer, other)->at, p);
        }
    }
}

static void draw_face(Outer *outer)
{
    int p = outer->frame.dimension;
    if (p > MOST_EDGE_DIMENSIONS && outer->polytope->change.face.count > MOST_FACE_VERTICES)
        return;
    Doubles corners = {0};
    face_corners(outer, &corners);
    int count = corners.count / p;
    if (p == 3 && count > 0)
        polygon_order(corners.items, count);
    for (int i = 0; i < count; i++)
        vector_copy(corners.items + i * p, frame_leave(&outer->frame, corners.items + i * p).at, p);
    if (count > 0)
        trace_shape(outer->trace, ROLE_FACE, corners.items, count, NAN);
    ARRAY_FREE(corners);
}

static void retire_removed(Outer *outer)
{
    const PolytopeChange *change = &outer->polytope->change;
    for (int i = 0; i < change->removed.count; i++) {
        int vertex = change->removed.items[i];
        pool_remove(outer->pool, vertex, FATE_CUT);
        drawn_edges_retire(&outer->edges, outer->trace, vertex, NULL, FATE_CUT);
        outer->vertex_count -= !vertex_at(outer, vertex)->is_direction;
    }
    for (int i = 0; i < change->dropped.count; i++)
        trace_retire(outer->trace, outer->cuts.items[change->dropped.items[i]], FATE_REPLACED);
}

static void add_term(Text *out, double coefficient, const char *name, bool first)
{
    if (first)
        text_add(out, coefficient < 0 ? "-" : "");
    else
        text_add(out, coefficient < 0 ? " - " : " + ");
    if (fabs(coefficient) != 1)
        text_printf(out, "%s*", number_text(fabs(coefficient), 4).text);
    text_add(out, name);
}

void outer_describe(const Outer *outer, const Halfspace *halfspace, Text *out)
{
    int p = outer->frame.dimension;
    Halfspace shown = frame_leave_halfspace(&outer->frame, halfspace);
    problem_flip(outer->problem, shown.normal, shown.normal);
    bool turned = false;
    int terms = 0;
    for (int i = 0; i < p; i++) {
        turned = turned || (terms == 0 && shown.normal[i] < 0);
        terms += shown.normal[i] != 0;
    }
    if (turned)
        vector_scale(shown.normal, -1, p);
    if (terms > MOST_NAMED_TERMS)
        text_printf(out, "%s . y", point_text(shown.normal, p, 3).text);
    for (int i = 0, written = 0; terms <= MOST_NAMED_TERMS && i < p; i++)
        if (shown.normal[i] != 0)
            add_term(out, shown.normal[i], outer->problem->outcomes[i].name, written++ == 0);
    text_printf(out, " %s %s",
                turned ? "<=" : ">=", number_text(turned ? -shown.offset : shown.offset, 5).text);
}

static void word_cut(const Outer *outer, const Halfspace *cut, int removed, int made)
{
    Text plane = {0};
    outer_describe(outer, cut, &plane);
    trace_say(outer->trace, "Every outcome has %s. The cut removes %d %s and makes %d, leaving %d.",
              text_view(&plane), removed, removed == 1 ? "vertex" : "vertices", made,
              outer->vertex_count);
    trace_why(outer->trace,
              "The subproblem's multipliers prove that no outcome is beyond this plane, however "
              "accurate its solution was:\n%s\nEach edge from a removed vertex to a kept one gets "
              "a new vertex where it crosses the plane.\nvertices = %d - %d + %d = %d",
              text_view(&plane), outer->vertex_count + removed - made, removed, made,
              outer->vertex_count);
    text_free(&plane);
}

void outer_show_cut(Outer *outer, const Halfspace *cut, const double *touching)
{
    Halfspace shown = frame_leave_halfspace(&outer->frame, cut);
    outer->shown_cut = trace_cut(outer->trace, shown.normal, shown.offset,
                                 frame_leave(&outer->frame, touching).at);
}

bool outer_cut(Outer *outer, const Halfspace *cut, ExactVector *exact, const double *touching)
{
    int vertex = outer->pool->selected;
    bool removes = exact ? polytope_cut_exactly(outer->polytope, exact, vertex)
                         : polytope_cut(outer->polytope, cut->normal, cut->offset, vertex);
    if (removes && outer->shown_cut == NO_SHAPE)
        outer_show_cut(outer, cut, touching);
    ShapeId shape = outer->shown_cut;
    outer->shown_cut = NO_SHAPE;
    if (!removes)
        return false;
    ARRAY_PUSH(outer->cuts, shape);
    int before = outer->vertex_count;
    retire_removed(outer);
    int kept = outer->vertex_count;
    draw_new_vertices(outer);
    const Ints *face = &outer->polytope->change.face;
    for (int i = 0; i < face->count; i++)
        draw_edges(outer, face->items[i]);
    draw_face(outer);
    word_cut(outer, cut, before - kept, outer->vertex_count - kept);
    return true;
}
