// The frontier of a model that is ordered by a cone.
#include "explore/backdrop/builder.h"

#include "numeric/tolerances.h"

enum { TURNS = 400 };

static bool is_apart(const BackdropBuilder *builder, const double *y)
{
    return builder_distance_to_known(builder, y) > CONE_SAME_POINT;
}

// With two outcomes the points are kept in order: the first extreme weight rises along the
// frontier.
static void insert_in_order(BackdropBuilder *builder, const Solution *solution)
{
    const double *weights = NULL;
    ordered_set_weights(builder->ordered, &weights);
    double along[2] = {weights[0] - weights[2], weights[1] - weights[3]};
    vector_scale(along, along[0] - along[1] < 0 ? -1 : 1, 2);
    int place = builder->points.count;
    while (builder->data.outcome_count == 2 && place > 0 &&
           vector_dot(along, builder->points.items[place - 1].y, 2) >
               vector_dot(along, solution->y, 2))
        place--;
    if (is_apart(builder, solution->y))
        builder_insert(builder, place, solution);
}

// The best point for the normal of a chord is a corner between its ends, unless it is an edge.
static StageResult split_chord(BackdropBuilder *builder, Error *error)
{
    int gap = 0;
    while (gap + 1 < builder->points.count && builder->points.items[gap].is_settled)
        gap++;
    if (gap + 1 >= builder->points.count)
        return STAGE_DONE;
    const double *a = builder->points.items[gap].y;
    const double *b = builder->points.items[gap + 1].y;
    const double *weights = NULL;
    ordered_set_weights(builder->ordered, &weights);
    double chord[2] = {b[0] - a[0], b[1] - a[1]};
    double normal[2] = {0};
    vector_add(normal, fabs(vector_dot(weights + 2, chord, 2)), weights, 2);
    vector_add(normal, fabs(vector_dot(weights, chord, 2)), weights + 2, 2);
    Solution corner;
    bool solved = ordered_set_least(builder->ordered, normal, NULL, &corner, error);
    if (!solved && error->status == STATUS_INTERRUPTED)
        return STAGE_FAILED;
    if (solved && is_apart(builder, corner.y))
        insert_in_order(builder, &corner);
    else
        builder->points.items[gap].is_settled = true;
    return STAGE_GOES_ON;
}

// Corners, by random weights, and in turn points between two that are known.
static bool find_any(BackdropBuilder *builder, Solution *solution, Error *error)
{
    int p = builder->data.outcome_count;
    const double *weights = NULL;
    int count = ordered_set_weights(builder->ordered, &weights);
    double mixture[MAX_OUTCOMES] = {0};
    if (builder->turn % 4 == 0) {
        for (int k = 0; k < count; k++)
            vector_add(mixture, pow(random_between(&builder->random, 0, 1), 3), weights + k * p, p);
        return ordered_set_least(builder->ordered, mixture, NULL, solution, error);
    }
    double share = random_between(&builder->random, 0, 1);
    for (int end = 0; end < 2; end++) {
        int k = random_int(&builder->random, 0, builder->points.count - 1);
        vector_add(mixture, end ? share : 1 - share, builder->points.items[k].y, p);
    }
    return ordered_set_ray(builder->ordered, mixture, NULL, solution, error);
}

StageResult build_cone(BackdropBuilder *builder, Error *error)
{
    enum { TURNS_ON_A_CURVE = 40 };
    int p = builder->data.outcome_count;
    builder->payoff = ordered_set_ends(builder->ordered, error);
    if (!builder->payoff)
        return error->status == STATUS_INTERRUPTED ? STAGE_FAILED : STAGE_DONE;
    if (p == 2 && builder->turn > TURNS_ON_A_CURVE)
        return split_chord(builder, error);
    Solution solution = {0};
    if (builder->turn < p) {
        solution.x = builder->payoff->x[builder->turn];
        vector_copy(solution.y, builder->payoff->y[builder->turn], p);
    } else if (!find_any(builder, &solution, error)) {
        return error->status == STATUS_UNBOUNDED ? STAGE_GOES_ON : STAGE_FAILED;
    }
    insert_in_order(builder, &solution);
    return builder->turn < TURNS * builder->detail || p == 2 ? STAGE_GOES_ON : STAGE_DONE;
}
