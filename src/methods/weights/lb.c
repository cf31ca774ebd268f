// Algorithms LB and RLB of Muu and Tuyen (2002): branch and bound over the simplex of weights, for
// the best affine goal over the efficient decisions of affine ratios.
#include "methods/weights/printed.h"
#include "methods/weights/search.h"

static WeightSearch *create(const MethodContext *context)
{
    return weight_search_create(context, &BY_DUALITY, false);
}

static const Algorithm LB = {
    create,
    weight_search_free,
    {ROLE_SIMPLEX, RANK_BOUND},
    {
        {"list the vertices v of X", PHASE_START, .tries = weight_list_vertices},
        {"bound all weights; try the corners", PHASE_BOUND, .tries = weight_bound_all},
        {NULL, PHASE_UPDATE, .tries = weight_try_corners},
        {NULL, PHASE_PRUNE, .tries = weight_prune_and_test},
        {.text = "repeat"},
        {"  select the cell with the best bound", PHASE_SELECT, .does = weight_select_and_show},
        {"  bisect it", PHASE_SPLIT, .tries = weight_bisect},
        {"  bound both halves by duality, (8)", PHASE_BOUND, .tries = weight_bound_halves},
        {"  phi at the midpoint and at x's weight", PHASE_UPDATE, .tries = weight_try_midpoint},
        {"  prune cells that cannot beat the best", PHASE_PRUNE, .tries = weight_prune_and_test},
        {"until upper - lower <= eps*|value|", PHASE_TEST, .tries = weight_test},
    }};

static const Algorithm RLB = {
    create,
    weight_search_free,
    {ROLE_SIMPLEX, RANK_BOUND},
    {
        {"V = one vertex of X", PHASE_START, .tries = weight_find_vertex},
        {"bound all weights; try the corners", PHASE_BOUND, .tries = weight_bound_all},
        {NULL, PHASE_UPDATE, .tries = weight_try_corners},
        {NULL, PHASE_PRUNE, .tries = weight_prune_and_test},
        {.text = "repeat"},
        {"  select the cell with the best bound", PHASE_SELECT, .does = weight_select_and_show},
        {"  if its x fails at a vertex, add that to V", PHASE_VERIFY, .tries = weight_verify_cell},
        {"  bisect it", PHASE_SPLIT, .tries = weight_bisect},
        {"  bound both halves by duality, (8)", PHASE_BOUND, .tries = weight_bound_halves},
        {"  phi at the midpoint and at x's weight", PHASE_UPDATE, .tries = weight_try_midpoint},
        {"  prune cells that cannot beat the best", PHASE_PRUNE, .tries = weight_prune_and_test},
        {"until upper - lower <= eps*|value|", PHASE_TEST, .tries = weight_test},
    }};

#define OVER_WEIGHTS                                                                               \
    .source = "Muu and Tuyen (2002)", .tasks = TASK(PROBLEM_EFFICIENT_DECISION),                   \
    .needs = NEEDS_RATIOS, .least_outcomes = 2, .most_outcomes = MOST_RATIOS,                      \
    .options = {&DELTA_OPTION}, .drawn_in = SPACE_WEIGHTS

const Method LB_METHOD = {
    .name = "lb",
    .summary = "Branch and bound over weights, for the best efficient decision of affine ratios",
    OVER_WEIGHTS,
    .box = &LB,
    .printed = &PRINTED_LB,
};

const Method RLB_METHOD = {
    .name = "rlb",
    .summary = "The same as lb, but it adds the feasible set's vertices as they are needed",
    OVER_WEIGHTS,
    .box = &RLB,
    .printed = &PRINTED_RLB,
};
