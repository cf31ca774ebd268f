// Take any feasible y. A decision x of the cell has M(w, x, y) <= 0 for its own weight, and so at
// some corner, as M is linear in w. So if at each corner w some t > 0 has
//     t * goal(x) + M(w, x, y) >= l for all feasible x,
// which is one LP over the feasible set, no decision of the cell has a goal below the least l/t.
// A small LP over the vertices met so far (mix.h) chooses y and each t, and the LPs that
// prove the bound bring it new vertices, as in Dantzig and Wolfe (1960).
#include "oracle/ratio/set.h"

#include "base/memory.h"
#include "base/text/number.h"
#include "numeric/tolerances.h"
#include "oracle/ratio/mix.h"

// A bound that is cut short still holds.
enum { MOST_ROUNDS = 600 };

typedef struct CellBounder {
    RatioSet *set;
    VertexFinder *finder;
    Mix *mix;
    Found least; // The vertex with the least goal, once it has a point
    double *least_point;

    // Of the question at hand
    const CellQuestion *question;
    Corners corners;
    double origin;   // The ceiling as the mix has it, or else the least goal
    double forgiven; // An excess that counts as none
    Mixed mixed;
    double bound;
    Mixed proof; // The multipliers that gave the bound, and what they prove at each corner
    double corner_bounds[MOST_RATIOS];
} CellBounder;

static CellBounder *bounder_create(RatioSet *set)
{
    CellBounder *bounder = NEW(CellBounder);
    *bounder = (CellBounder){.set = set,
                             .finder = finder_create(set),
                             .mix = mix_create(set),
                             .least_point = NEW_ARRAY(double, set->variable_count)};
    return bounder;
}

void bounder_free(CellBounder *bounder)
{
    if (!bounder)
        return;
    finder_free(bounder->finder);
    mix_free(bounder->mix);
    free(bounder->least_point);
    free(bounder);
}

// What the scaled goal may have lost by rounding.
static double goal_margin(const RatioSet *set)
{
    return fmin(RATIO_DATA_ROUNDING * vector_largest(set->goal, set->variable_count),
                LARGEST_BOUND_MARGIN);
}

static bool find_least_goal(CellBounder *bounder, Error *error)
{
    double factors[MOST_PARTS] = {0};
    factors[2 * bounder->set->outcome_count] = 1;
    Found least;
    if (!finder_solve(bounder->finder, 0, factors, &least, error))
        return false;
    vector_copy(bounder->least_point, least.point, bounder->set->variable_count);
    bounder->least = least;
    bounder->least.point = bounder->least_point;
    return true;
}

static void begin(CellBounder *bounder, const CellQuestion *question)
{
    const RatioSet *set = bounder->set;
    int p = set->outcome_count;
    double size = ratio_set_weight_size(set, question->corners, question->corner_count);
    bounder->corners.count = question->corner_count;
    for (int c = 0; c < question->corner_count * p; c++)
        bounder->corners.at[c / p][c % p] = question->corners[c] * set->ratios[c % p].gain / size;
    bool has_ceiling = isfinite(question->ceiling);
    bounder->question = question;
    // It is raised by what a bound gives way for rounding, so that the bound can reach it.
    double raised =
        question->ceiling + LAST_DIGITS * fabs(question->ceiling) + 2 * goal_margin(set);
    bounder->origin = fmax(bounder->least.value, has_ceiling ? raised : -INFINITY);
    bounder->bound = bounder->least.bound - goal_margin(set);
    bounder->forgiven = RIVAL_EXCESS;
    bounder->proof.rival_weight = 0;
    mix_begin(bounder->mix, &bounder->corners, &bounder->least, bounder->origin, has_ceiling);
}

// With these, a rival's parts give minus the mix's M.
static void find_rival_factors(const CellBounder *bounder, double *factors)
{
    vector_fill(factors, 0, MOST_PARTS);
    for (int j = 0; j < bounder->corners.count; j++)
        add_factors_against(bounder->corners.at[j], &bounder->mixed.corners[j],
                            bounder->set->outcome_count, factors);
}

static Found worst_known_rival(const KnownVertices *known, const double *factors, int width)
{
    double parts[MOST_PARTS] = {0};
    int worst = 0;
    vector_add(parts, -1, factors, width);
    Found rival = {.value = -known_vertices_excess(known, parts, &worst),
                   .image.doubt = known->doubt};
    if (known->count > 0)
        vector_copy(rival.image.parts, known->parts.items + worst * width, width);
    return rival;
}

// Adds a vertex against which the mix fails. An LP looks for one only if the mix seems to pass.
static bool seek_rival(CellBounder *bounder, bool *added, Error *error)
{
    int p = bounder->set->outcome_count;
    const KnownVertices *known = bounder->question->known;
    double allowed = bounder->mixed.excess + RIVAL_EXCESS;
    double factors[MOST_PARTS];
    find_rival_factors(bounder, factors);
    Found rival =
        known ? worst_known_rival(known, factors, 2 * p) : finder_recall(bounder->finder, factors);
    *added = -rival.value > allowed && mix_add_rival(bounder->mix, &rival.image);
    if (*added || known || !bounder->mixed.passes)
        return true;
    if (!finder_solve(bounder->finder, p, factors, &rival, error))
        return false;
    *added = -rival.value > allowed && mix_add_rival(bounder->mix, &rival.image);
    return true;
}

// Of t * goal(x) + M(w, x, y).
static void find_corner_factors(const CellBounder *bounder, int corner, double *factors)
{
    int p = bounder->set->outcome_count;
    vector_fill(factors, 0, MOST_PARTS);
    add_factors_against(bounder->corners.at[corner], &bounder->mixed.rival, p, factors);
    factors[2 * p] = bounder->mixed.goal_weights[corner];
}

static bool offer_candidate(CellBounder *bounder, int corner, const Found *candidate)
{
    const Mixed *mixed = &bounder->mixed;
    double value = candidate->value - mixed->goal_weights[corner] * bounder->origin;
    return value < mixed->price - RIVAL_EXCESS * (mixed->passes + mixed->rival_weight) &&
           mix_add_candidate(bounder->mix, corner, candidate);
}

static bool recall_candidates(CellBounder *bounder)
{
    bool added = false;
    for (int j = 0; j < bounder->corners.count; j++) {
        double factors[MOST_PARTS];
        find_corner_factors(bounder, j, factors);
        Found candidate = finder_recall(bounder->finder, factors);
        added |= offer_candidate(bounder, j, &candidate);
    }
    return added;
}

// l/t. The rival is feasible, and M is formed, only to rounding, which is charged to l.
static double corner_bound(const CellBounder *bounder, int corner, const Found *best)
{
    const Mixed *mixed = &bounder->mixed;
    double least = best->bound - mixed->rival.doubt - LAST_DIGITS * mixed->rival_weight;
    if (!(mixed->goal_weights[corner] > 0))
        return -INFINITY;
    double bound = least / mixed->goal_weights[corner];
    return bound - 4 * DBL_EPSILON * fabs(bound) - goal_margin(bounder->set);
}

static bool prove(CellBounder *bounder, bool *added, Error *error)
{
    double bounds[MOST_RATIOS] = {0};
    double least = INFINITY;
    for (int j = 0; j < bounder->corners.count; j++) {
        double factors[MOST_PARTS];
        find_corner_factors(bounder, j, factors);
        Found best;
        if (!finder_solve(bounder->finder, j, factors, &best, error))
            return false;
        bounds[j] = corner_bound(bounder, j, &best);
        least = fmin(least, bounds[j]);
        *added |= offer_candidate(bounder, j, &best);
    }
    if (least > bounder->bound && isfinite(least)) {
        bounder->bound = least;
        bounder->proof = bounder->mixed;
        vector_copy(bounder->corner_bounds, bounds, bounder->corners.count);
    }
    return true;
}

// A mix that passes shows that no bound can reach the ceiling. The cell will be split, and its
// bound only ranks it.
static bool is_good_enough(const CellBounder *bounder)
{
    const Mixed *mixed = &bounder->mixed;
    return mixed->passes && bounder->question->may_be_rough &&
           isfinite(bounder->question->ceiling) &&
           mixed->goal - bounder->bound <= ROUGH_CELL_BOUND * (bounder->origin - mixed->goal);
}

// Vertices that are remembered come first, as they cost no LP.
static bool improve(CellBounder *bounder, bool *goes_on, Error *error)
{
    mix_solve(bounder->mix, bounder->forgiven, &bounder->mixed);
    if (!seek_rival(bounder, goes_on, error))
        return false;
    if (*goes_on || is_good_enough(bounder))
        return true;
    *goes_on = recall_candidates(bounder);
    if (!*goes_on && !prove(bounder, goes_on, error))
        return false;
    // An excess that nothing lessens, and that proves too little, comes from rounding.
    if (!*goes_on && !bounder->mixed.passes) {
        bounder->forgiven = 2 * bounder->mixed.excess;
        *goes_on = true;
    }
    return true;
}

// A true solution has the same decision at every corner. Two corners are to blame for what the
// relaxation gains by keeping theirs apart, against the rival. Other rivals may be as good, so what
// it could gain against any counts too, for less.
static double blame(const CellBounder *bounder, SimplexEdge edge)
{
    const Mixed *mixed = &bounder->mixed;
    int p = bounder->set->outcome_count;
    double shares = mixed->shares[edge.from] * mixed->shares[edge.to];
    double apart[MOST_PARTS] = {0};
    vector_add(apart, mixed->shares[edge.to], mixed->corners[edge.from].parts, 2 * p);
    vector_add(apart, -mixed->shares[edge.from], mixed->corners[edge.to].parts, 2 * p);
    double gain = 0;
    double most = 0;
    for (int i = 0; i < p; i++) {
        const double *rival = mixed->rival.parts;
        double weight = bounder->corners.at[edge.to][i] - bounder->corners.at[edge.from][i];
        gain += weight * (apart[i] * rival[p + i] - apart[p + i] * rival[i]);
        most += fabs(weight) * (fabs(apart[i]) + fabs(apart[p + i])) * rival[p + i];
    }
    return shares > 0 ? (fabs(gain) + most / 4) / sqrt(shares) : 0;
}

static SimplexEdge choose_edge(const CellBounder *bounder)
{
    const double *corners = bounder->question->corners;
    int size = bounder->corners.count;
    SimplexEdge best = simplex_longest_edge(corners, size);
    double shortest = SHORTEST_BISECTED_EDGE * simplex_edge_length(corners, size, best);
    for (SimplexEdge edge = {0}; edge.from < size; edge.from++)
        for (edge.to = edge.from + 1; edge.to < size; edge.to++)
            if (blame(bounder, edge) > blame(bounder, best) &&
                simplex_edge_length(corners, size, edge) >= shortest)
                best = edge;
    return best;
}

static void take_answer(const CellBounder *bounder, CellBound *answer)
{
    double factors[MOST_PARTS];
    find_rival_factors(bounder, factors);
    *answer = (CellBound){.bound = bounder->bound, .value = bounder->mixed.goal, .x = answer->x};
    vector_add(answer->parts, -1, factors, 2 * bounder->set->outcome_count);
    mix_point(bounder->mix, answer->x);
    ratio_set_to_decision(bounder->set, answer->x, answer->x);
    if (bounder->corners.count > 1)
        answer->edge = choose_edge(bounder);
}

bool ratio_bound(RatioSet *set, const CellQuestion *question, CellBound *answer, Error *error)
{
    if (!set->bounder)
        set->bounder = bounder_create(set);
    CellBounder *bounder = set->bounder;
    if (!bounder->least.point && !find_least_goal(bounder, error))
        return false;
    begin(bounder, question);
    bool goes_on = true;
    for (int round = 0; goes_on && round < MOST_ROUNDS; round++) {
        if (!improve(bounder, &goes_on, error))
            return false;
        goes_on = goes_on && bounder->bound < question->ceiling;
    }
    take_answer(bounder, answer);
    set->context->count += !question->is_a_check;
    return true;
}

void ratio_report_bound(const RatioSet *set, Text *out)
{
    const CellBounder *bounder = set->bounder;
    const Mixed *proof = &bounder->proof;
    int p = set->outcome_count;
    if (proof->rival_weight == 0) {
        text_add(out, "No multiplier does better than the best goal over all feasible decisions.");
        return;
    }
    double y[MAX_OUTCOMES] = {0};
    for (int i = 0; i < p; i++)
        y[i] = set->ratios[i].shift +
               set->ratios[i].spread * proof->rival.parts[i] / proof->rival.parts[p + i];
    problem_flip(set->problem, y, y);
    text_printf(out, "The multipliers mix the vertices into a decision y with the objectives %s.",
                point_text(y, p, 5).text);
    bool is_minimised = set->problem->goal_sense == SENSE_MINIMIZE;
    for (int j = 0; j < bounder->corners.count; j++) {
        double bound = bounder->corner_bounds[j];
        text_printf(out, "\n  corner %d: M(w, x, y) <= 0, scaled multiplier %s, proves %s", j + 1,
                    number_text(proof->rival_weight / proof->goal_weights[j], 6).text,
                    (is_minimised ? lower_bound_text(bound, 6) : upper_bound_text(-bound, 6)).text);
    }
}
