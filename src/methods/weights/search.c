#include "methods/weights/search.h"

#include "base/memory.h"

#include <stdio.h>
#include <string.h>

enum { GOAL_DIGITS = 6, WEIGHT_DIGITS = 4 };

const Option DELTA_OPTION = {
    .name = "delta",
    .value = "D",
    .summary = "the least weight, over the efficient set",
    .wanted = "a number above 0 and below 1",
    .below = 1,
    .fallback = 1e-3,
};

WeightSearch *weight_search_create(const MethodContext *context, const Bounding *bounding,
                                   bool relaxes_phi)
{
    const Problem *problem = context->problem;
    double delta = settings_number(context->settings, &DELTA_OPTION);
    RatioSet *set = oracle_ratios(context->oracle);
    WeightSearch *search = NEW(WeightSearch);
    *search = (WeightSearch){.context = context,
                             .trace = context->trace,
                             .bounding = bounding,
                             .size = problem->outcome_count,
                             .n = problem->variable_count,
                             .sign = context->sign,
                             .delta = problem->goal_domain == OVER_EFFICIENT ? delta : 0,
                             .set = set,
                             .sizes = ratio_sizes(set),
                             .pool = context->pool,
                             .aside_bound = INFINITY,
                             .to_beat = INFINITY,
                             .relaxed_shape = NO_SHAPE,
                             .round_bound = -INFINITY,
                             .round_best.x = NEW_ARRAY(double, problem->variable_count)};
    search->phi = relaxation_create(set, RELAX_ONE_WEIGHT, relaxes_phi ? &search->known : NULL);
    search->rim = search->delta > 0 ? rim_create(problem, set, delta) : NULL;
    trace_goal_scale(search->trace, search->sizes.goal);
    return search;
}

void weight_search_free(WeightSearch *search)
{
    for (int i = 0; i < search->cells.count; i++)
        free(search->cells.items[i].x);
    ARRAY_FREE(search->cells);
    relaxation_free(search->phi);
    relaxation_free(search->lemma);
    rim_free(search->rim);
    ARRAY_FREE(search->known.parts);
    ARRAY_FREE(search->shown);
    free(search->round_best.x);
    free(search);
}

double weight_search_goal(const WeightSearch *search, const double *x)
{
    return search->sign * function_value(&search->context->problem->decision_goal, x);
}

const char *weight_search_domain(const WeightSearch *search)
{
    return search->delta > 0 ? "efficient" : "weakly efficient";
}

ShapeId weight_search_draw(WeightSearch *search, Role role, const double *x)
{
    double y[MAX_OUTCOMES];
    ratio_set_outcomes(search->set, x, y);
    return trace_decision(search->trace, role, y, x, search->sign * weight_search_goal(search, x));
}

void weight_search_draw_relaxed(WeightSearch *search, const double *x)
{
    trace_retire(search->trace, search->relaxed_shape, FATE_EXPIRED);
    search->relaxed_shape = x ? weight_search_draw(search, ROLE_RELAXED, x) : NO_SHAPE;
}

NumberText goal_text(const WeightSearch *search, double value)
{
    return number_text(search->sign * value, GOAL_DIGITS);
}

NumberText goal_bound_text(const WeightSearch *search, double bound)
{
    return trace_bound_text(search->trace, search->sign * bound, GOAL_DIGITS);
}

PointText decision_text(const WeightSearch *search, const double *x)
{
    enum { MOST_SHOWN = 4 };
    int n = search->n;
    PointText text = point_text(x, min_int(n, MOST_SHOWN), 4);
    if (n > MOST_SHOWN) {
        char *end = strrchr(text.text, ',');
        snprintf(end, sizeof text.text - (size_t)(end - text.text), ", ...)");
    }
    return text;
}

static double width_of(const WeightSearch *search, const WeightCell *cell)
{
    return simplex_edge_length(cell->corners, search->size,
                               simplex_longest_edge(cell->corners, search->size));
}

static int digits_for(const WeightSearch *search, const WeightCell *cell)
{
    return (int)clamp(2 - log10(width_of(search, cell)), WEIGHT_DIGITS, 15);
}

PointText weight_text(const WeightSearch *search, const WeightCell *cell, const double *weight)
{
    return point_text(weight, search->size, cell ? digits_for(search, cell) : WEIGHT_DIGITS);
}

PointText cell_text(const WeightSearch *search, const WeightCell *cell)
{
    PointText text;
    if (search->size == 2) {
        int digits = digits_for(search, cell);
        snprintf(text.text, sizeof text.text, "w1 in [%s, %s]",
                 number_text(fmin(cell->corners[0], cell->corners[2]), digits).text,
                 number_text(fmax(cell->corners[0], cell->corners[2]), digits).text);
        return text;
    }
    double centre[MOST_RATIOS];
    simplex_centre(cell->corners, search->size, centre);
    snprintf(text.text, sizeof text.text, "around w = %.130s",
             point_text(centre, search->size, digits_for(search, cell) - 1).text);
    return text;
}

const char *by_sense(const WeightSearch *search, const char *minimised, const char *maximised)
{
    return search->sign > 0 ? minimised : maximised;
}
