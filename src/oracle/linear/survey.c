// The outline of a linear upper image. Its cone of directions starts as the ordering cone, and
// grows by a direction of the feasible set wherever a facet's weighted sum is unbounded.
#include "oracle/linear/linear.h"

#include "base/text/number.h"
#include "numeric/exact/fraction.h"
#include "numeric/tolerances.h"

typedef ARRAY(ExactVector *) Vectors;

static void release_all(Vectors *vectors)
{
    for (int k = 0; k < vectors->count; k++)
        exact_release(vectors->items[k]);
    ARRAY_FREE(*vectors);
}

void survey_release(Survey *survey)
{
    for (int k = 0; k < survey->directions.count; k++)
        exact_release(survey->directions.items[k]);
    for (int k = 0; k < survey->ends.count; k++) {
        exact_release(survey->ends.items[k].sample.exact);
        exact_release(survey->ends.items[k].support);
        exact_release(survey->ends.items[k].weights);
        free(survey->ends.items[k].decision);
    }
    ARRAY_FREE(survey->directions);
    ARRAY_FREE(survey->ends);
}

// The origin, and then the vectors that the model states. A cone applies to outcomes in minimised
// form as it stands.
static Vectors list_stated(const Linear *linear)
{
    const Cone *cone = &linear->problem->model->cone;
    int p = linear->p;
    Vectors stated = {0};
    for (int i = -1; i < (cone->kind == CONE_ORTHANT ? p : 0); i++) {
        Coordinates axis = {0};
        axis.at[max_int(i, 0)] = i >= 0;
        ExactVector *vector = exact_from_doubles(axis.at, p, i < 0);
        ARRAY_PUSH(stated, vector);
    }
    for (int k = 0; cone->kind != CONE_ORTHANT && k + p <= cone->generators.count; k += p) {
        ExactVector *vector = exact_from_stated(cone->generators.items + k, p, 0);
        ARRAY_PUSH(stated, vector);
    }
    return stated;
}

// The dual of the dual generators' dual. False if the cone contains a line.
static bool dualise(Vectors *vectors)
{
    Polytope *cone = polytope_create_exact(vectors->items, vectors->count, NULL);
    release_all(vectors);
    for (int k = 0; cone && k < cone->vertices.count; k++)
        if (cone->vertices.items[k].alive)
            ARRAY_PUSH(*vectors, exact_hold(cone->vertices.items[k].exact));
    bool is_pointed = cone != NULL;
    polytope_free(cone);
    return is_pointed;
}

static bool create_cone(Linear *linear, Error *error)
{
    Vectors generators = list_stated(linear);
    bool has_line =
        linear->problem->model->cone.kind == CONE_DUAL_GENERATORS && !dualise(&generators);
    Polytope *cone = polytope_create_exact(generators.items, generators.count, NULL);
    release_all(&generators);
    if (has_line || (cone && polytope_is_flat(cone))) {
        polytope_free(cone);
        return FAIL(error, STATUS_UNBOUNDED,
                    "the ordering cone contains a line, so the upper image has no vertex");
    }
    linear->cone = cone;
    return cone || FAIL(error, STATUS_INVALID,
                        "the ordering cone has no interior: it must extend in all %d dimensions",
                        linear->p);
}

static bool refuse_line(const Linear *linear, Error *error)
{
    const ExactVector *direction = ARRAY_LAST(linear->cone->facets).exact;
    Text names = {0};
    Coordinates shown = {0};
    for (int i = 0; i < linear->p; i++) {
        shown.at[i] = direction->at[i].value;
        if (shown.at[i] != 0)
            text_printf(&names, "%s%s", names.length ? ", " : "",
                        linear->problem->outcomes[i].name);
    }
    problem_flip(linear->problem, shown.at, shown.at);
    error_set(error, STATUS_UNBOUNDED,
              "the frontier has no vertex: %s can move without limit along %s, and the upper "
              "image holds that whole line; bound the variables",
              text_view(&names), point_text(shown.at, linear->p, 4).text);
    text_free(&names);
    return false;
}

// Until it is settled, an end has only its basis and its weights.
static LpResult add_end(Linear *linear, ExactVector *weights, Error *error)
{
    linear_pose_plainly(linear);
    LpResult result = linear_minimise(linear, weights, error);
    if (result == LP_OPTIMAL)
        ARRAY_PUSH(linear->survey.ends, (End){.sample.basis = simplex_keep(linear->simplex),
                                              .weights = exact_hold(weights)});
    return result;
}

// A facet whose weighted sum is bounded is never cut off later, so one pass is enough.
static bool find_directions(Linear *linear, Error *error)
{
    Polytope *cone = linear->cone;
    for (; !polytope_is_flat(cone) && linear->next_facet < cone->vertices.count;
         linear->next_facet++) {
        const PolytopeVertex *facet = &cone->vertices.items[linear->next_facet];
        if (!facet->alive || !exact_is_direction(facet->exact))
            continue;
        LpResult result = add_end(linear, facet->exact, error);
        if (result == LP_UNBOUNDED) {
            ExactVector *direction = simplex_direction(linear->simplex);
            polytope_cut_exactly(cone, direction, linear->next_facet);
            exact_release(direction);
        } else if (result != LP_OPTIMAL) {
            return false;
        }
    }
    return !polytope_is_flat(cone) || refuse_line(linear, error);
}

static void list_directions(Linear *linear)
{
    Survey *survey = &linear->survey;
    int axes = 0;
    for (int k = 0; k < linear->cone->facets.count; k++) {
        ExactVector *direction = linear->cone->facets.items[k].exact;
        if (!linear->cone->facets.items[k].alive || !exact_is_direction(direction))
            continue;
        ARRAY_PUSH(survey->directions, exact_hold(direction));
        for (int i = 0; i < linear->p; i++)
            axes += (direction->at[i].value > 0) + 2 * (direction->at[i].value < 0);
    }
    survey->is_orthant = axes == linear->p;
}

// Each outcome's largest coefficient, for a unit of a variable.
static void guess_spreads(Linear *linear)
{
    for (int i = 0; i < linear->p; i++)
        linear->spreads[i] = simplex_outcome_unit(linear->simplex, i);
}

// A sum of the cone's facets, all but one of them if `left_out` is its number. Uneven shares leave
// few ties.
static ExactVector *mix_weights(const Linear *linear, int left_out)
{
    int p = linear->p;
    mpq_t *sum = rationals_create(p + 1);
    mpq_t *weights = rationals_create(p + 2);
    for (int k = 0; k < linear->side_count; k++) {
        ExactVector *side = linear->survey.ends.items[k].weights;
        exact_rationals(side, weights);
        double size = 0;
        for (int i = 0; i < p; i++)
            size += fabs(side->at[i].value) * linear->spreads[i];
        mpq_set_d(weights[p + 1], k == left_out ? 0 : (1 + 0.01 * sqrt(k + 1.5)) / size);
        for (int i = 0; i < p; i++) {
            mpq_mul(weights[i], weights[i], weights[p + 1]);
            mpq_add(sum[i], sum[i], weights[i]);
        }
    }
    ExactVector *mixed = exact_from_rationals(sum, p + 1);
    rationals_free(sum, p + 1);
    rationals_free(weights, p + 2);
    return mixed;
}

static bool settle_ends(Linear *linear, Error *error)
{
    for (; linear->settled_count < linear->survey.ends.count; linear->settled_count++) {
        End *end = &linear->survey.ends.items[linear->settled_count];
        ExactVector *weights = end->weights;
        simplex_recall(linear->simplex, end->sample.basis);
        if (simplex_minimise(linear->simplex, weights, error) != LP_OPTIMAL ||
            !linear_settle(linear, &end->sample, error))
            return false;
        linear_note_sum(linear, weights, end->sample.y.at);
        end->sample.x = end->decision = vector_clone(linear->x, linear->n);
        end->support = exact_through(weights, end->sample.exact);
    }
    return true;
}

static bool is_flat(const Survey *survey, int outcome)
{
    Residue first = survey->ends.items[0].sample.exact->residues[outcome];
    for (int k = 1; k < survey->ends.count; k++)
        if (survey->ends.items[k].sample.exact->residues[outcome] != first)
            return false;
    return true;
}

// An outcome that is at its best at every end may still pay for a mixture of the others.
static bool probe_flat_outcomes(Linear *linear, Error *error)
{
    const Survey *survey = &linear->survey;
    int flat = 0;
    for (int i = 0; i < linear->p; i++)
        flat += is_flat(survey, i);
    for (; survey->is_orthant && linear->p - flat >= 2 && linear->probed_count < linear->p;
         linear->probed_count++) {
        if (!is_flat(survey, linear->probed_count))
            continue;
        ExactVector *weights = mix_weights(linear, linear->probed_count);
        LpResult result = add_end(linear, weights, error);
        exact_release(weights);
        if (result != LP_OPTIMAL || !settle_ends(linear, error))
            return false;
    }
    return true;
}

// The frame that the ends span. An outcome that they do not vary borrows the others' spread, in
// proportion to its coefficients. Its range may be smaller, so distances count a small part of
// that.
static void span_frame(Linear *linear)
{
    Survey *survey = &linear->survey;
    Frame *frame = &survey->exact_frame;
    double stretch = 0;
    survey->frame.dimension = frame->dimension = linear->p;
    survey->tolerance = CHART_ROUNDING;
    for (int i = 0; i < linear->p; i++) {
        double highest = -INFINITY;
        frame->origin[i] = survey->frame.origin[i] = INFINITY;
        for (const End *end = survey->ends.items; end < survey->ends.items + survey->ends.count;
             end++) {
            frame->origin[i] = fmin(frame->origin[i], end->sample.exact->at[i].value);
            survey->frame.origin[i] = fmin(survey->frame.origin[i], end->sample.y.at[i]);
            highest = fmax(highest, end->sample.exact->at[i].value);
        }
        double rounding = 4 * DBL_EPSILON * fmax(fabs(highest), fabs(frame->origin[i]));
        frame->scale[i] = is_flat(survey, i) ? 0 : fmax(highest - frame->origin[i], rounding);
        stretch = fmax(stretch, frame->scale[i] / linear->spreads[i]);
        if (frame->scale[i] > 0)
            survey->tolerance = fmax(survey->tolerance, rounding / frame->scale[i]);
    }
    for (int i = 0; i < linear->p; i++) {
        bool is_borrowed = frame->scale[i] == 0;
        linear->spreads[i] =
            is_borrowed ? linear->spreads[i] * (stretch > 0 ? stretch : 1) : frame->scale[i];
        double share = is_borrowed && survey->is_orthant && stretch > 0 ? FLAT_OUTCOME_SHARE : 1;
        survey->frame.scale[i] = frame->scale[i] = share * linear->spreads[i];
    }
}

static void find_inward(Linear *linear)
{
    Survey *survey = &linear->survey;
    int p = linear->p;
    for (int k = 0; k < survey->directions.count; k++) {
        Coordinates direction = {0};
        for (int i = 0; i < p; i++)
            direction.at[i] = survey->directions.items[k]->at[i].value / survey->frame.scale[i];
        vector_add(survey->inward.at, 1 / vector_largest(direction.at, p), direction.at, p);
    }
    vector_scale(survey->inward.at, 1 / vector_largest(survey->inward.at, p), p);
    if (linear->problem->model->cone.kind == CONE_ORTHANT)
        vector_fill(survey->inward.at, 1, p);
}

const Survey *linear_outline(Linear *linear, Error *error)
{
    if (linear->is_surveyed)
        return &linear->survey;
    if ((!linear->cone && !create_cone(linear, error)) || !find_directions(linear, error))
        return NULL;
    if (!linear->centre) {
        linear->side_count = linear->survey.ends.count;
        list_directions(linear);
        guess_spreads(linear);
        linear->centre = mix_weights(linear, -1);
    }
    if (!settle_ends(linear, error) || !probe_flat_outcomes(linear, error))
        return NULL;
    span_frame(linear);
    find_inward(linear);
    exact_release(linear->centre);
    linear->centre = mix_weights(linear, -1);
    linear->is_surveyed = true;
    return &linear->survey;
}
