// The claims that a region holds no outcome.
#include "base/memory.h"
#include "geometry/polyblock.h"
#include "verify/checker.h"

// A linear model takes weights of any sign, and needs no ends.
static bool least_linear_sum(Checker *checker, const double *weights, Solution *least, Error *error)
{
    const Problem *problem = checker->problem;
    double *cost = NEW_ARRAY(double, problem->smooth.variable_count);
    double constant = 0;
    for (int i = 0; i < checker->p; i++) {
        const Function *outcome = &problem->exact.outcomes.items[i];
        constant += weights[i] * outcome->constant;
        for (int k = 0; k < outcome->linear.count; k++)
            cost[outcome->linear.items[k].variable] +=
                weights[i] * outcome->linear.items[k].coefficient;
    }
    bool solved = oracle_linear(checker->oracle, cost, least, error);
    free(cost);
    if (solved) {
        problem_outcomes(problem, least->x, least->y);
        least->value += constant;
        least->bound += constant;
    }
    return solved;
}

static bool least_sum(Checker *checker, const double *weights, Solution *least)
{
    bool has_negative = false;
    for (int i = 0; i < checker->p; i++)
        has_negative |= weights[i] < 0;
    Error failure = {.message = "its normal has a weight of the wrong sign, or none"};
    bool solved = false;
    if (program_is_linear(&checker->problem->exact))
        solved = !interrupted(checker->interrupt, &failure) &&
                 least_linear_sum(checker, weights, least, &failure);
    else if (!checker_payoff(checker, CLAIM_CUT))
        return false;
    else if (!has_negative)
        solved = oracle_weighted(checker->oracle, weights, NULL, least, &failure);
    if (!solved)
        checker_doubt(checker, CLAIM_CUT, failure.message);
    return solved;
}

// Whether an outcome was found to have weights . y clearly below the offset. If not, the claim is
// settled.
static bool finds_beyond(Checker *checker, const double *weights, double offset, Solution *least)
{
    if (!least_sum(checker, weights, least))
        return false;
    for (int i = 0; i < checker->p; i++)
        offset -= fabs(weights[i]) * outcome_slack(checker, i, least->y[i]);
    if (least->value < offset)
        return true;
    checker_weigh(checker, CLAIM_CUT, least->bound >= offset);
    return false;
}

void check_ideal(Checker *checker, const Shape *shape)
{
    Vector ideal = checker_point(checker, shape, 0);
    for (int i = 0; i < checker->p; i++) {
        Vector axis = {0};
        axis.at[i] = 1;
        Solution least;
        if (finds_beyond(checker, axis.at, ideal.at[i], &least))
            checker_refute(
                checker, least.y, least.x, "the feasible outcome %s beats the ideal point %s in %s",
                checker_text(checker, least.y).text, checker_text(checker, ideal.at).text,
                checker->problem->outcomes[i].name);
    }
}

void check_cut(Checker *checker, const Shape *shape)
{
    Solution least;
    if (finds_beyond(checker, checker_point(checker, shape, 0).at, shape->value, &least))
        checker_refute(checker, least.y, least.x,
                       "the cut %s . y >= %s is too deep: the feasible outcome %s has %s",
                       point_text(shape_points(checker->timeline, shape), checker->p, 4).text,
                       number_text(shape->value, 7).text, checker_text(checker, least.y).text,
                       number_text(least.value, 7).text);
}

// Whether an outcome was found clearly below `corner` in every coordinate. If not, the claim is
// settled.
static bool finds_below(Checker *checker, const double *corner, Solution *hit)
{
    if (!checker_ray(checker, CLAIM_BOX, corner, hit))
        return false;
    if (hit->value < -1)
        return true;
    checker_weigh(checker, CLAIM_BOX, hit->bound >= -1);
    return false;
}

void check_excluded(Checker *checker, const Shape *shape)
{
    Vector far = checker_point(checker, shape, 1);
    Solution hit;
    if (finds_below(checker, far.at, &hit))
        checker_refute(checker, hit.y, hit.x,
                       "the box up to %s is not empty: it holds the feasible outcome %s",
                       checker_text(checker, far.at).text, checker_text(checker, hit.y).text);
}

// What the corners leave uncovered is all that is strictly below certain points. Negated, those are
// the vertices of a polyblock that is cut at each corner. Only the part beyond v is of interest.
static void cover_by(Polyblock *gaps, const double *corner, const double *v, int p)
{
    Vector negated = {0};
    for (int i = 0; i < p; i++)
        negated.at[i] = -fmax(corner[i], v[i]);
    polyblock_cut(gaps, negated.at);
}

static bool is_hopeless(const Checker *checker, const double *y)
{
    double goal = checker_goal(checker, y, NULL);
    return checker->timeline->header.aim != AIM_FRONTIER &&
           goal >= checker->best - goal_slack(checker, goal);
}

// A method with a goal need not draw the children of v that cannot beat its incumbent.
static void cover_by_hopeless(const Checker *checker, Polyblock *gaps, const double *v,
                              const double *w)
{
    for (int i = 0; i < checker->p; i++) {
        Vector child = {0};
        vector_copy(child.at, v, checker->p);
        child.at[i] = fmax(w[i], v[i]);
        if (is_hopeless(checker, child.at))
            cover_by(gaps, child.at, v, checker->p);
    }
}

static void find_gaps(const Checker *checker, const double *v, Polyblock *gaps)
{
    const Timeline *timeline = checker->timeline;
    Vector everything = {0};
    vector_fill(everything.at, -INFINITY, checker->p);
    polyblock_init(gaps, checker->p, everything.at);
    for (ShapeId id = timeline->steps.items[checker->step].shape_count - 1; id >= 0; id--) {
        const Shape *shape = &timeline->shapes.items[id];
        if (shape->role == ROLE_CORNER && corner_still_covers(shape, checker->step))
            cover_by(gaps, checker_point(checker, shape, 0).at, v, checker->p);
        if (shape->role == ROLE_EXCLUDED && shape_is_alive(shape, checker->step))
            cover_by_hopeless(checker, gaps, v, checker_point(checker, shape, 1).at);
    }
}

static void check_gap(Checker *checker, const double *v, const double *negated)
{
    Vector top = {0};
    bool is_limited = false;
    for (int i = 0; i < checker->p; i++) {
        top.at[i] = -negated[i];
        is_limited |= isfinite(top.at[i]);
        if (top.at[i] <= v[i])
            return;
    }
    Solution hit;
    if (!is_limited) {
        checker_doubt(checker, CLAIM_BOX, "no vertex is left");
    } else if (!finds_below(checker, top.at, &hit)) {
        return;
    } else if (is_hopeless(checker, hit.y)) {
        checker_doubt(checker, CLAIM_BOX,
                      "it loses outcomes, but the one found is not a better one");
    } else {
        checker_refute(checker, hit.y, hit.x,
                       "the vertex %s is removed, and no other covers the feasible outcome %s",
                       checker_text(checker, v).text, checker_text(checker, hit.y).text);
    }
}

void check_cover(Checker *checker, const Shape *removed)
{
    Vector v = checker_point(checker, removed, 0);
    if (is_hopeless(checker, v.at))
        return;
    if (removed->fate == FATE_PRUNED) {
        double allowed = checker->timeline->header.eps * (fabs(checker->best) + 1);
        if (checker->timeline->header.aim != AIM_FRONTIER &&
            checker_goal(checker, v.at, NULL) < checker->best - allowed)
            checker_refute(checker, v.at, NULL,
                           "the vertex %s is pruned, though its goal beats the incumbent's",
                           checker_text(checker, v.at).text);
        return;
    }
    if (!checker_payoff(checker, CLAIM_BOX))
        return;
    Polyblock gaps = {0};
    find_gaps(checker, v.at, &gaps);
    for (int gap = 0; gap < gaps.nodes.count && checker->result->wrong_step < 0; gap++)
        if (polyblock_is_alive(&gaps, gap))
            check_gap(checker, v.at, polyblock_point(&gaps, gap));
    polyblock_free(&gaps);
}
