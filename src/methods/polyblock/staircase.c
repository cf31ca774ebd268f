#include "methods/polyblock/staircase.h"

#include "numeric/tolerances.h"

bool staircase_start(Staircase *stairs, const MethodContext *context, Error *error)
{
    *stairs = (Staircase){context, .p = context->problem->outcome_count, .pool = context->pool};
    stairs->payoff = oracle_payoff(context->oracle, error);
    if (!stairs->payoff)
        return false;
    polyblock_init(&stairs->block, stairs->p, stairs->payoff->ideal);
    trace_shape(context->trace, ROLE_IDEAL, stairs->payoff->ideal, 1, NAN);
    trace_say(context->trace,
              "Each objective on its own gives the ideal point %s. Nothing is better, so it is the "
              "first vertex.",
              trace_text(context->trace, stairs->payoff->ideal).text);
    trace_why(context->trace,
              "A vertex stands for everything that is no better than it in any objective. The "
              "vertices together, a reverse polyblock, hold every outcome.");
    return true;
}

void staircase_free(Staircase *stairs)
{
    polyblock_free(&stairs->block);
    ARRAY_FREE(stairs->decision);
}

const double *staircase_point(const Staircase *stairs, int vertex)
{
    return polyblock_point(&stairs->block, vertex);
}

const double *staircase_selected(const Staircase *stairs)
{
    return staircase_point(stairs, stairs->pool->selected);
}

void staircase_show(Staircase *stairs, int vertex, double value)
{
    pool_add(stairs->pool, vertex, staircase_point(stairs, vertex), 1, value);
}

void staircase_drop(Staircase *stairs, int vertex, Fate fate)
{
    polyblock_drop(&stairs->block, vertex);
    pool_remove(stairs->pool, vertex, fate);
}

// A hit that is as good as v in some outcomes lies on a face that runs along them, and without a
// plane the search would creep along it. A further ray, just below the face, finds where it ends.
// `along` marks the outcomes that the last ray moved in, and is narrowed to those of the face.
static bool leap_face(Staircase *stairs, const Solution *hit, double *along, double *origin,
                      Error *error)
{
    const double *v = staircase_selected(stairs);
    const double *resolution = stairs->payoff->resolution;
    bool has_narrowed = false;
    for (int i = 0; i < stairs->p; i++) {
        bool stops = along[i] > 0 && (hit->y[i] > v[i] || resolution[i] == 0);
        has_narrowed |= stops;
        origin[i] = along[i] > 0 ? stairs->reach[i] : origin[i];
        along[i] = stops ? 0 : along[i];
        // Values that are one resolution apart differ, so this shuts out no other below the face.
        if (stops && hit->y[i] >= origin[i] - ON_LATTICE * resolution[i])
            origin[i] = fmin(origin[i], hit->y[i] - resolution[i]);
    }
    if (!has_narrowed || vector_largest(along, stairs->p) == 0 || hit->is_cut_short)
        return true;
    Solution end = {.bound = INFINITY};
    if (!oracle_ray(stairs->context->oracle, origin, along, &end, error) &&
        error->status != STATUS_INFEASIBLE)
        return false;
    for (int i = 0; i < stairs->p; i++)
        if (along[i] > 0 && end.bound > 0)
            stairs->reach[i] += end.bound * along[i];
    return isinf(end.bound) || leap_face(stairs, &end, along, origin, error);
}

bool staircase_shoot(Staircase *stairs, const double *direction, Error *error)
{
    const double *v = staircase_selected(stairs);
    vector_copy(stairs->direction, direction, stairs->p);
    if (!oracle_ray(stairs->context->oracle, v, stairs->direction, &stairs->hit, error))
        return false;
    vector_copy(stairs->w, v, stairs->p);
    vector_add(stairs->w, fmax(stairs->hit.bound, 0), stairs->direction, stairs->p);
    vector_copy(stairs->reach, stairs->w, stairs->p);
    if (stairs->hit.has_plane)
        return true;
    stairs->decision.count = 0;
    doubles_append(&stairs->decision, stairs->hit.x, stairs->context->problem->variable_count);
    stairs->hit.x = stairs->decision.items;
    double along[MAX_OUTCOMES];
    double origin[MAX_OUTCOMES];
    vector_copy(along, direction, stairs->p);
    vector_copy(origin, stairs->w, stairs->p);
    return leap_face(stairs, &stairs->hit, along, origin, error);
}

void staircase_show_ray(Staircase *stairs)
{
    Trace *trace = stairs->context->trace;
    const double *v = staircase_selected(stairs);
    trace_segment(trace, ROLE_RAY, v, stairs->w, stairs->hit.bound);
    trace_say(trace, "The ray from %s first meets what is attainable at w = %s.",
              trace_text(trace, v).text, trace_text(trace, stairs->w).text);
    trace_why(trace,
              "Find the least t for which some feasible x does as well as v + t*d.\n"
              "v = %s, d = %s\nA feasible x attains t = %s, and %s proves t >= %s.",
              trace_text(trace, v).text, trace_text(trace, stairs->direction).text,
              number_text(stairs->hit.value, 9).text,
              stairs->hit.has_plane ? "duality" : "the search",
              lower_bound_text(stairs->hit.bound, 9).text);
}

static double length_of(const Staircase *stairs, double t)
{
    double length = 0;
    for (int i = 0; i < stairs->p; i++)
        length = fmax(length, t * stairs->direction[i] / stairs->payoff->range[i]);
    return length;
}

double staircase_ray_length(const Staircase *stairs)
{
    return length_of(stairs, stairs->hit.bound);
}

bool staircase_is_undecided(const Staircase *stairs)
{
    const Solution *hit = &stairs->hit;
    if (oracle_meets(stairs->context->oracle, NEEDS_EFFICIENCY) || hit->bound > 0 ||
        !(hit->is_cut_short || length_of(stairs, hit->value) > GLOBAL_ACCURACY))
        return false;
    trace_say(stairs->context->trace, "The search has proved nothing beyond v yet, so v stays.");
    trace_why(stairs->context->trace,
              "A global search stops at a gap, or when its work runs out. The next one goes on "
              "from where it stopped.");
    trace_tell(stairs->context->trace, TELL_CHANGE, "nothing is proved beyond v yet");
    return true;
}

static int show_cut(Staircase *stairs, int first)
{
    Trace *trace = stairs->context->trace;
    Polyblock *block = &stairs->block;
    for (int k = 0; k < block->removed.count; k++)
        staircase_drop(stairs, block->removed.items[k], FATE_CUT);
    for (int vertex = first; vertex < min_int(block->nodes.count, first + 4); vertex++)
        trace_why(trace, "\nnew vertex %s",
                  trace_text(trace, staircase_point(stairs, vertex)).text);
    const double *v = staircase_selected(stairs);
    trace_segment(trace, ROLE_EXCLUDED, v, stairs->w, NAN);
    trace_say(trace, "No outcome beats w = %s in every objective, so ",
              trace_text(trace, stairs->w).text);
    int made = block->nodes.count - first;
    if (block->removed.count == 1)
        trace_say(trace, "v is cut away");
    else
        trace_say(trace, "%d vertices are cut away", block->removed.count);
    trace_say(trace, " and replaced by %d new %s.", made, made == 1 ? "vertex" : "vertices");
    return first;
}

// An objective with no share in the normal plays no part in the proof, so the cut holds however
// bad that objective is. Without this the search would creep along faces that are weakly efficient.
int staircase_cut(Staircase *stairs)
{
    Trace *trace = stairs->context->trace;
    double w[MAX_OUTCOMES];
    trace_why(trace, "Every vertex v strictly better than w gives way to copies of v with one "
                     "coordinate taken from w. A copy that another vertex covers is left out.");
    for (int i = 0; i < stairs->p; i++) {
        w[i] = !stairs->hit.has_plane || stairs->hit.normal[i] > 0 ? stairs->reach[i] : INFINITY;
        if (stairs->reach[i] > stairs->w[i])
            trace_why(trace, "\nA second ray shows that the cut holds farther along %s.",
                      stairs->context->problem->outcomes[i].name);
        else if (isinf(w[i]))
            trace_why(trace, "\nThe ray's multiplier on %s is 0, so no copy is made along it.",
                      stairs->context->problem->outcomes[i].name);
    }
    return show_cut(stairs, polyblock_cut(&stairs->block, w));
}

const Option CORNER_OPTION = {
    .name = "corner",
    .value = "C",
    .summary = "where the printed variant aims, in each objective",
    .wanted = "a number",
    .above = -INFINITY,
    .below = INFINITY,
    .unset = "a tenth beyond the payoff table",
    .of_one_model = true,
};

static bool place_corner(Staircase *stairs, Error *error)
{
    const MethodContext *context = stairs->context;
    double worst = -INFINITY;
    double worst_ideal = -INFINITY;
    for (int i = 0; i < stairs->p; i++) {
        worst = fmax(worst, stairs->payoff->nadir[i]);
        worst_ideal = fmax(worst_ideal, stairs->payoff->ideal[i]);
    }
    stairs->corner = worst + 0.1 * (worst != 0 ? fabs(worst) : stairs->payoff->range[0]);
    if (settings_text(context->settings, &CORNER_OPTION))
        stairs->corner = settings_number(context->settings, &CORNER_OPTION);
    if (stairs->corner <= worst_ideal)
        return FAIL(error, STATUS_INVALID,
                    "corner is %g, but must be above every entry of the payoff table, up to %g",
                    stairs->corner, worst);
    if (stairs->p > 2)
        trace_doubt(context->trace, "with three or more objectives the printed formula (2.18) cuts "
                                    "off feasible outcomes, and a ray's hit may be only weakly "
                                    "efficient");
    else if (stairs->corner < worst)
        trace_doubt(context->trace, "corner is %g, which leaves out the frontier up to %g",
                    stairs->corner, worst);
    return true;
}

bool staircase_start_as_printed(Staircase *stairs, const MethodContext *context, Error *error)
{
    if (!staircase_start(stairs, context, error) || !place_corner(stairs, error))
        return false;
    trace_why(stairs->context->trace, "\nEvery ray will aim at the corner, %g in each objective.",
              stairs->corner);
    return true;
}

bool staircase_shoot_at_corner(Staircase *stairs, Error *error)
{
    const double *v = staircase_selected(stairs);
    double direction[MAX_OUTCOMES];
    for (int i = 0; i < stairs->p; i++)
        direction[i] =
            fmax(stairs->corner - v[i], LEAST_CORNER_DISTANCE * stairs->payoff->range[i]);
    return staircase_shoot(stairs, direction, error);
}

int staircase_cut_as_printed(Staircase *stairs)
{
    trace_why(stairs->context->trace,
              "Formula (2.18): child i is w with coordinate i taken from v.%s",
              stairs->p > 2 ? " With three or more objectives this also cuts off outcomes "
                              "that are better than w in two of them."
                            : "");
    return show_cut(stairs,
                    polyblock_cut_as_printed(&stairs->block, stairs->pool->selected, stairs->w));
}
