// What is drawn for ratios alone: their outcome set, and the curve of phi.
#include "explore/backdrop/builder.h"

#include "base/memory.h"
#include "numeric/tolerances.h"

enum {
    MOST_DRAWN_VERTICES = 100,
    SAMPLED_VERTICES = 120,
    SAMPLES = 4000,
    EDGE_PIECES = 1200, // In all
    TRIANGLES = 1600,   // In all
    PHI_SAMPLES = 240,
};

// Appends the outcomes of the decision a + s * (b - a) + t * (c - a).
static void add_image(const BackdropBuilder *builder, const double *const corners[3], double s,
                      double t, Doubles *to)
{
    const Problem *problem = builder->problem;
    int n = problem->variable_count;
    double *x = NEW_ARRAY(double, n);
    vector_add(x, 1 - s - t, corners[0], n);
    vector_add(x, s, corners[1], n);
    vector_add(x, t, corners[2], n);
    double y[MAX_OUTCOMES];
    problem_outcomes(problem, x, y);
    problem_flip(problem, y, y);
    doubles_append(to, y, problem->outcome_count);
    free(x);
}

static const double *vertex_at(const BackdropBuilder *builder, int index)
{
    return builder->vertices.items + index * builder->data.variable_count;
}

static void add_triangle(BackdropBuilder *builder, const double *const corners[3], int cuts)
{
    double step = 1.0 / cuts;
    Doubles *to = &builder->data.triangles;
    for (int i = 0; i < cuts; i++)
        for (int j = 0; i + j < cuts; j++)
            for (int far = 0; far <= (i + j + 1 < cuts); far++) {
                add_image(builder, corners, (i + 1) * step, j * step, to);
                add_image(builder, corners, i * step, (j + 1) * step, to);
                add_image(builder, corners, (i + far) * step, (j + far) * step, to);
            }
}

// With two variables, the triangles from the first vertex to the edges cover the polygon.
static void add_edges(BackdropBuilder *builder, const Ints *edges)
{
    int count = edges->count / 2;
    for (int e = 0; e < count; e++) {
        const int *ends = edges->items + 2 * e;
        const double *corners[3] = {vertex_at(builder, ends[0]), vertex_at(builder, ends[1]),
                                    vertex_at(builder, 0)};
        int pieces = clamp_int(EDGE_PIECES / count, 4, 48);
        for (int piece = 0; piece < pieces; piece++)
            for (int end = 0; end < 2; end++)
                add_image(builder, corners, (double)(piece + end) / pieces, 0,
                          &builder->data.edges);
        if (builder->data.variable_count == 2 && ends[0] != 0 && ends[1] != 0)
            add_triangle(builder, corners, (int)sqrt((double)TRIANGLES / count));
    }
}

// Mixes of only three vertices, since mixes of many crowd in the middle.
static void add_samples(BackdropBuilder *builder)
{
    int count = builder->vertices.count / builder->data.variable_count;
    for (int sample = 0; sample < SAMPLES * builder->detail; sample++) {
        const double *corners[3];
        for (int c = 0; c < 3; c++)
            corners[c] = vertex_at(builder, random_int(&builder->random, 0, count - 1));
        double s = random_between(&builder->random, 0, 1);
        double t = random_between(&builder->random, 0, 1);
        add_image(builder, corners, fmin(s, t), fabs(s - t), &builder->data.samples);
    }
}

// A vertex that is extreme for a random mix of the ratios' parts, and so lies near the image's rim.
static bool sample_vertex(BackdropBuilder *builder, Error *error)
{
    RatioSet *set = oracle_ratios(builder->oracle);
    double parts[2 * MAX_OUTCOMES];
    for (int part = 0; part < 2 * builder->data.outcome_count; part++)
        parts[part] = random_between(&builder->random, -1, 1);
    double *vertex = NEW_ARRAY(double, builder->data.variable_count);
    double excess = 0;
    bool found = ratio_worst_vertex(set, parts, vertex, &excess, error);
    if (found)
        doubles_append(&builder->vertices, vertex, builder->data.variable_count);
    free(vertex);
    return found;
}

StageResult build_image(BackdropBuilder *builder, Error *error)
{
    if (builder->turn == 0) {
        Ints edges = {0};
        bool listed = ratio_vertices(oracle_ratios(builder->oracle), MOST_DRAWN_VERTICES,
                                     &builder->vertices, &edges, error);
        add_edges(builder, &edges);
        ARRAY_FREE(edges);
        if (!listed)
            return STAGE_FAILED;
    } else if (builder->turn <= SAMPLED_VERTICES * builder->detail ||
               builder->vertices.count == 0) {
        return sample_vertex(builder, error) ? STAGE_GOES_ON : STAGE_FAILED;
    }
    add_samples(builder);
    return STAGE_DONE;
}

static void want_weight(BackdropBuilder *builder, double first)
{
    for (int i = 0; i < builder->weights.count; i++)
        if (fabs(builder->weights.items[i] - first) < SAME_BACKDROP_WEIGHT)
            return;
    ARRAY_PUSH(builder->weights, first);
}

// Phi can dip at one exact weight, so the weights of the efficient points are tried as well as a
// grid, and each such weight is also approached from both sides.
static bool want_weight_of(BackdropBuilder *builder, int index, Error *error)
{
    const double *x = builder->data.decisions.items + index * builder->data.variable_count;
    WeightTest test;
    if (!ratio_test(oracle_ratios(builder->oracle), x, 0, &test, error))
        return false;
    for (int side = -1; side <= 1; side++)
        want_weight(builder, clamp(test.weight[0] + side * TIE_BREAKING_TILT, 0, 1));
    return true;
}

static bool add_phi(BackdropBuilder *builder, double first, Error *error)
{
    Doubles *phi = &builder->data.phi;
    CellBound best = {.x = NEW_ARRAY(double, builder->data.variable_count)};
    bool solved = relaxation_solve(builder->phi, (double[]){first, 1 - first}, -1, &best, error);
    if (solved) {
        double pair[2] = {first, function_value(&builder->problem->decision_goal, best.x)};
        int at = doubles_append(phi, pair, 2);
        for (; at > 0 && phi->items[at - 2] > first; at -= 2)
            vector_copy(phi->items + at, phi->items + at - 2, 2);
        vector_copy(phi->items + at, pair, 2);
    }
    free(best.x);
    return solved;
}

StageResult build_phi(BackdropBuilder *builder, Error *error)
{
    if (!builder->phi) {
        builder->phi = relaxation_create(oracle_ratios(builder->oracle), RELAX_ONE_WEIGHT, NULL);
        int samples = (int)(PHI_SAMPLES * builder->detail);
        for (int i = samples; i >= 0; i--)
            ARRAY_PUSH(builder->weights, (double)i / samples);
    }
    if (builder->points_weighed < builder->data.point_count) {
        bool tested = want_weight_of(builder, builder->points_weighed, error);
        builder->points_weighed += tested || error->status != STATUS_INTERRUPTED;
        return tested ? STAGE_GOES_ON : STAGE_FAILED;
    }
    if (builder->weights.count == 0)
        return STAGE_DONE;
    bool solved = add_phi(builder, ARRAY_LAST(builder->weights), error);
    builder->weights.count -= solved || error->status != STATUS_INTERRUPTED;
    return solved ? STAGE_GOES_ON : STAGE_FAILED;
}
