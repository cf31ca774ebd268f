#include "methods/cutting/inner_hull.h"

#include "base/memory.h"
#include "numeric/tolerances.h"
#include "run/stopping.h"

// Here the exact vectors are the frame's own doubles.
static const Survey *survey_from_payoff(InnerHull *inner, Error *error)
{
    const Payoff *payoff = oracle_payoff(inner->context->oracle, error);
    if (!payoff)
        return NULL;
    int p = inner->context->problem->outcome_count;
    Survey *survey = &inner->from_payoff;
    vector_fill(survey->inward.at, 1, p);
    survey->frame = frame_make(p, payoff->ideal, payoff->range);
    survey->exact_frame = frame_make(p, (Coordinates){0}.at, survey->inward.at);
    survey->tolerance = SOLVER_PLANE_ROUNDING;
    survey->is_orthant = true;
    for (int i = 0; i < p; i++) {
        Halfspace side = {0};
        side.normal[i] = 1;
        End end = {.sample.x = payoff->x[i],
                   .support = exact_from_doubles(side.normal, p, -side.offset)};
        vector_copy(end.sample.y.at, payoff->y[i], p);
        end.sample.exact = exact_from_doubles(frame_enter(&survey->frame, payoff->y[i]).at, p, 1);
        ARRAY_PUSH(survey->directions, exact_hold(end.support));
        ARRAY_PUSH(survey->ends, end);
    }
    return survey;
}

bool inner_hull_is_outlined(const InnerHull *inner)
{
    enum { MOST_DIMENSIONS = 3 };
    return inner->hull->dual->dimension <= MOST_DIMENSIONS && !inner->context->is_unwatched;
}

static void note_changes(InnerHull *inner, const Ints *generators)
{
    for (int i = 0; i < generators->count; i++) {
        int id = generators->items[i];
        if (!hull_is_point(inner->hull, id) || inner->points.items[id].changed)
            continue;
        inner->points.items[id].changed = true;
        ARRAY_PUSH(inner->changed, id);
    }
}

static void keep_point(InnerHull *inner, int id, const Sample *sample)
{
    while (inner->points.count <= id)
        ARRAY_PUSH(inner->points, (HullPoint){.shape = NO_SHAPE});
    inner->points.items[id] = (HullPoint){
        *sample, vector_clone(sample->x, inner->context->problem->variable_count), NO_SHAPE, true};
    ARRAY_PUSH(inner->changed, id);
}

static int add_point(InnerHull *inner, const Sample *sample, int facet)
{
    int id = hull_add_point(inner->hull, sample->exact, facet);
    if (id < 0)
        return id;
    keep_point(inner, id, sample);
    const Polytope *dual = inner->hull->dual;
    note_changes(inner, &dual->change.dropped);
    for (int i = 0; inner_hull_is_outlined(inner) && i < dual->change.removed.count; i++)
        note_changes(inner, &dual->vertices.items[dual->change.removed.items[i]].facets);
    return id;
}

// A gain within the solver's accuracy would only list the same point twice.
static bool is_worth_adding(const InnerHull *inner, const double *z, int *facet)
{
    return hull_distance(inner->hull, z, facet) > fmin(LEAST_HULL_GAIN, inner_hull_eps(inner) / 10);
}

static void span_ends(InnerHull *inner)
{
    const Survey *survey = inner->survey;
    int count = survey->directions.count;
    const Sample *first = &survey->ends.items[0].sample;
    ExactVector **generators = NEW_ARRAY(ExactVector *, count + 1);
    for (int k = 0; k <= count; k++)
        generators[k] = k < count ? survey->directions.items[k] : first->exact;
    inner->hull = hull_create(&survey->exact_frame, survey->inward.at, generators, count + 1);
    free(generators);
    for (int id = 0; id <= count; id++)
        if (hull_is_point(inner->hull, id))
            keep_point(inner, id, first);
    while (inner->points.count <= count)
        ARRAY_PUSH(inner->points, (HullPoint){.shape = NO_SHAPE});
    for (int k = 1; k < survey->ends.count; k++) {
        const Sample *end = &survey->ends.items[k].sample;
        int facet = -1;
        if (inner->is_exact || hull_distance(inner->hull, frame_enter(&survey->frame, end->y.at).at,
                                             &facet) > polytope_margin(survey->tolerance))
            add_point(inner, end, facet);
    }
}

bool inner_hull_start(InnerHull *inner, const MethodContext *context, Error *error)
{
    inner->context = context;
    inner->is_exact = oracle_meets(context->oracle, NEEDS_EXACTNESS);
    inner->survey =
        inner->is_exact ? linear_survey(context->oracle, error) : survey_from_payoff(inner, error);
    if (inner->survey)
        span_ends(inner);
    return inner->survey != NULL;
}

void inner_hull_release(InnerHull *inner)
{
    hull_free(inner->hull);
    exact_release(inner->found.exact);
    survey_release(&inner->from_payoff);
    for (int i = 0; i < inner->points.count; i++)
        free(inner->points.items[i].x);
    ARRAY_FREE(inner->points);
    ARRAY_FREE(inner->changed);
    drawn_edges_free(&inner->chords);
}

double inner_hull_eps(const InnerHull *inner)
{
    return inner->is_exact ? settings_number(inner->context->settings, &EPS_OPTION)
                           : stopping_eps(inner->context);
}

Polytope *inner_hull_surroundings(const InnerHull *inner)
{
    const Survey *survey = inner->survey;
    ExactVector **sides = NEW_ARRAY(ExactVector *, survey->ends.count + 1);
    sides[0] = exact_from_doubles((Coordinates){0}.at, survey->frame.dimension, 1);
    for (int k = 0; k < survey->ends.count; k++)
        sides[k + 1] = survey->ends.items[k].support;
    Chart chart = polytope_chart(&survey->exact_frame);
    Polytope *polytope = polytope_create_exact(sides, survey->ends.count + 1, &chart);
    exact_release(sides[0]);
    free(sides);
    return polytope;
}

bool inner_hull_accept(InnerHull *inner, Solution *solution, Error *error)
{
    const Frame *frame = &inner->survey->frame;
    if (!oracle_make_efficient(inner->context->oracle, solution, error))
        return false;
    Finding *found = &inner->found;
    *found = (Finding){.z = frame_enter(frame, solution->y), .point = -1};
    found->support = frame_enter_halfspace(frame, solution->normal, solution->offset);
    vector_copy(found->y.at, solution->y, frame->dimension);
    int facet = -1;
    if (is_worth_adding(inner, found->z.at, &facet)) {
        Sample sample = {.x = solution->x, .y = found->y};
        sample.exact = exact_from_doubles(found->z.at, frame->dimension, 1);
        found->point = add_point(inner, &sample, facet);
        exact_release(sample.exact);
    }
    return true;
}

static bool weigh_roughly(InnerHull *inner, int facet, Error *error)
{
    Halfspace side = hull_facet(inner->hull, facet);
    Halfspace sum = frame_leave_halfspace(&inner->survey->frame, &side);
    Solution solution;
    if (!oracle_weighted(inner->context->oracle, sum.normal, NULL, &solution, error) ||
        !inner_hull_accept(inner, &solution, error))
        return false;
    double proved = frame_enter_halfspace(&inner->survey->frame, sum.normal, solution.bound).offset;
    inner->found.gain = fmax(side.offset - proved, inner->survey->tolerance);
    return true;
}

// The newest point on a facet is the likeliest to have the solver's present basis.
static const Sample *point_on(const InnerHull *inner, int facet)
{
    const Ints *generators = &inner->hull->dual->vertices.items[facet].facets;
    int k = generators->count - 1;
    while (!hull_is_point(inner->hull, generators->items[k]))
        k--;
    return &inner->points.items[generators->items[k]].sample;
}

static bool weigh_exactly(InnerHull *inner, int facet, Error *error)
{
    ExactVector *side = inner->hull->dual->vertices.items[facet].exact;
    Sample sample;
    if (!linear_probe(inner->context->oracle, side, point_on(inner, facet), &sample, error))
        return false;
    Finding *found = &inner->found;
    exact_release(found->exact);
    *found = (Finding){.y = sample.y,
                       .z = frame_enter(&inner->survey->frame, sample.y.at),
                       .support = hull_facet(inner->hull, facet),
                       .exact = sample.exact ? exact_through(side, sample.exact) : exact_hold(side),
                       .point = -1};
    if (!sample.exact)
        return true;
    found->gain =
        fmax(-hull_slack(inner->hull, facet, sample.exact).value, inner->survey->tolerance);
    found->support.offset -= found->gain;
    found->point = add_point(inner, &sample, facet);
    exact_release(sample.exact);
    return true;
}

bool inner_hull_weigh(InnerHull *inner, int facet, Error *error)
{
    return (inner->is_exact ? weigh_exactly : weigh_roughly)(inner, facet, error);
}

static void draw_point(InnerHull *inner, int id, HullGrowth *growth)
{
    Trace *trace = inner->context->trace;
    HullPoint *point = &inner->points.items[id];
    bool extreme = inner->hull->dual->facets.items[id].alive;
    if (extreme && point->x) {
        point->shape = trace_decision(trace, ROLE_POINT, point->sample.y.at, point->x, NAN);
        growth->added++;
        growth->newest = point->sample.y;
    } else if (!extreme && point->shape != NO_SHAPE) {
        trace_retire(trace, point->shape, FATE_REPLACED);
        point->shape = NO_SHAPE;
        growth->retired++;
    }
    free(point->x);
    point->x = NULL;
    point->changed = false;
}

static void draw_chords(InnerHull *inner, int id)
{
    Trace *trace = inner->context->trace;
    Ints neighbours = {0};
    hull_neighbours(inner->hull, id, &neighbours);
    drawn_edges_retire(&inner->chords, trace, id, &neighbours, FATE_REPLACED);
    for (int i = 0; i < neighbours.count; i++) {
        int other = neighbours.items[i];
        if (!drawn_edges_has(&inner->chords, id, other))
            drawn_edges_add(&inner->chords, id, other,
                            trace_segment(trace, ROLE_CHORD, inner->points.items[id].sample.y.at,
                                          inner->points.items[other].sample.y.at, NAN));
    }
    ARRAY_FREE(neighbours);
}

HullGrowth inner_hull_draw(InnerHull *inner)
{
    HullGrowth growth = {0};
    for (int i = 0; i < inner->changed.count; i++) {
        draw_point(inner, inner->changed.items[i], &growth);
        if (inner_hull_is_outlined(inner))
            draw_chords(inner, inner->changed.items[i]);
    }
    inner->changed.count = 0;
    inner->drawn_count += growth.added - growth.retired;
    growth.total = inner->drawn_count;
    return growth;
}

static void draw_directions(const InnerHull *inner)
{
    const Survey *survey = inner->survey;
    int p = survey->frame.dimension;
    bool is_linear = program_is_linear(&inner->context->problem->smooth);
    for (int k = 0; is_linear && k < survey->directions.count; k++) {
        Coordinates direction = {0};
        for (int i = 0; i < p; i++)
            direction.at[i] = survey->directions.items[k]->at[i].value;
        double size = vector_largest(direction.at, p);
        for (int i = 0; i < p; i++)
            direction.at[i] /= size;
        trace_shape(inner->context->trace, ROLE_DIRECTION, direction.at, 1, NAN);
    }
    if (survey->is_orthant)
        trace_shape(inner->context->trace, ROLE_IDEAL, survey->frame.origin, 1, NAN);
}

void inner_hull_introduce(InnerHull *inner)
{
    Trace *trace = inner->context->trace;
    const Survey *survey = inner->survey;
    trace_tolerance(trace, inner_hull_eps(inner));
    draw_directions(inner);
    if (survey->is_orthant) {
        trace_say(trace, "No outcome beats the ideal point %s.",
                  trace_text(trace, survey->frame.origin).text);
        trace_why(trace,
                  "Optimise each objective alone. The proven best values are the sides of "
                  "the outer polytope, and the points that attain them span the inner hull.");
    } else {
        trace_say(trace,
                  "The upper image runs without end in %d extreme directions, and %d "
                  "weighted sums bound it.",
                  survey->directions.count, survey->ends.count);
        trace_why(trace,
                  "Start from the ordering cone. While the weighted sum normal to one of its "
                  "facets is unbounded, add a direction along which it falls. The bounded "
                  "sums are the sides of the outer polytope.");
    }
    int count = inner_hull_draw(inner).total;
    trace_say(trace, " The inner hull starts with %d efficient point%s.", count,
              count == 1 ? "" : "s");
    trace_why(trace, "\nDistances are shares of the ranges %s.",
              point_text(survey->frame.scale, survey->frame.dimension, 5).text);
}
