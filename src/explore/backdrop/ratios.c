// What is drawn for ratios alone: their outcome set, and the curve of phi.
#include "explore/backdrop/builder.h"

#include "base/memory.h"
#include "numeric/tolerances.h"
#include "oracle/ratio/ratio_vertices.h"

enum {
    MOST_DRAWN_VERTICES = 100,
    SAMPLED_VERTICES = 120,
    SAMPLES = 4000,
    EDGE_PIECES = 1200, // In all
    TRIANGLES = 1600,   // In all
    PHI_SAMPLES = 240,
};

// Appends the outcomes of the decision a + s * (b - a) + t * (c - a).
static void add_image(const Sketch *sketch, const double *const corners[3], double s, double t,
                      Doubles *to)
{
    const Problem *problem = sketch->problem;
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

static const double *vertex_at(const Sketch *sketch, int index)
{
    return sketch->vertices.items + index * sketch->data.variable_count;
}

static void add_triangle(Sketch *sketch, const double *const corners[3], int cuts)
{
    double step = 1.0 / cuts;
    Doubles *to = &sketch->data.triangles;
    for (int i = 0; i < cuts; i++)
        for (int j = 0; i + j < cuts; j++)
            for (int far = 0; far <= (i + j + 1 < cuts); far++) {
                add_image(sketch, corners, (i + 1) * step, j * step, to);
                add_image(sketch, corners, i * step, (j + 1) * step, to);
                add_image(sketch, corners, (i + far) * step, (j + far) * step, to);
            }
}

// With two variables, the triangles from the first vertex to the edges cover the polygon.
static void add_edges(Sketch *sketch, const Ints *edges)
{
    int count = edges->count / 2;
    for (int e = 0; e < count; e++) {
        const int *ends = edges->items + 2 * e;
        const double *corners[3] = {vertex_at(sketch, ends[0]), vertex_at(sketch, ends[1]),
                                    vertex_at(sketch, 0)};
        int pieces = clamp_int(EDGE_PIECES / count, 4, 48);
        for (int piece = 0; piece < pieces; piece++)
            for (int end = 0; end < 2; end++)
                add_image(sketch, corners, (double)(piece + end) / pieces, 0, &sketch->data.edges);
        if (sketch->data.variable_count == 2 && ends[0] != 0 && ends[1] != 0)
            add_triangle(sketch, corners, (int)sqrt((double)TRIANGLES / count));
    }
}

// Mixes of only three vertices, since mixes of many crowd in the middle.
static void add_samples(Sketch *sketch)
{
    int count = sketch->vertices.count / sketch->data.variable_count;
    for (int sample = 0; sample < SAMPLES * sketch->detail; sample++) {
        const double *corners[3];
        for (int c = 0; c < 3; c++)
            corners[c] = vertex_at(sketch, random_int(&sketch->random, 0, count - 1));
        double s = random_between(&sketch->random, 0, 1);
        double t = random_between(&sketch->random, 0, 1);
        add_image(sketch, corners, fmin(s, t), fabs(s - t), &sketch->data.samples);
    }
    sketch->data.revision++;
}

// A vertex that is extreme for a random mix of the ratios' parts, and so lies near the image's rim.
static bool sample_vertex(Sketch *sketch, Error *error)
{
    RatioSet *set = ratio_oracle_set(sketch->oracle);
    double parts[2 * MAX_OUTCOMES];
    for (int part = 0; part < 2 * set->outcome_count; part++)
        parts[part] = random_between(&sketch->random, -1, 1);
    double *vertex = NEW_ARRAY(double, set->variable_count);
    double excess = 0;
    bool found = ratio_worst_vertex(set, parts, vertex, &excess, error);
    if (found)
        doubles_append(&sketch->vertices, vertex, set->variable_count);
    free(vertex);
    return found;
}

StageResult sketch_image(Sketch *sketch, Error *error)
{
    if (sketch->turn == 0) {
        Ints edges = {0};
        bool listed = ratio_vertices(ratio_oracle_set(sketch->oracle), MOST_DRAWN_VERTICES,
                                     &sketch->vertices, &edges, error);
        add_edges(sketch, &edges);
        ARRAY_FREE(edges);
        if (!listed)
            return STAGE_FAILED;
    } else if (sketch->turn <= SAMPLED_VERTICES * sketch->detail || sketch->vertices.count == 0) {
        return sample_vertex(sketch, error) ? STAGE_GOES_ON : STAGE_FAILED;
    }
    add_samples(sketch);
    return STAGE_DONE;
}

static void want_weight(Sketch *sketch, double first)
{
    for (int i = 0; i < sketch->weights.count; i++)
        if (fabs(sketch->weights.items[i] - first) < SAME_BACKDROP_WEIGHT)
            return;
    ARRAY_PUSH(sketch->weights, first);
}

// Phi can dip at one exact weight, so the weights of the efficient points are tried as well as a
// grid, and each such weight is also approached from both sides.
static bool want_weight_of(Sketch *sketch, int index, Error *error)
{
    const double *x = sketch->data.decisions.items + index * sketch->data.variable_count;
    WeightTest test;
    if (!ratio_test(ratio_oracle_solver(sketch->oracle), x, 0, &test, error))
        return false;
    for (int side = -1; side <= 1; side++)
        want_weight(sketch, clamp(test.weight[0] + side * TIE_BREAKING_TILT, 0, 1));
    return true;
}

static bool add_phi(Sketch *sketch, double first, Error *error)
{
    Doubles *phi = &sketch->data.phi;
    Relaxed best = {.x = NEW_ARRAY(double, sketch->data.variable_count)};
    bool solved = relaxation_solve(sketch->phi, (double[]){first, 1 - first}, -1, &best, error);
    if (solved) {
        double pair[2] = {first, function_value(&sketch->problem->decision_goal, best.x)};
        int at = doubles_append(phi, pair, 2);
        for (; at > 0 && phi->items[at - 2] > first; at -= 2)
            vector_copy(phi->items + at, phi->items + at - 2, 2);
        vector_copy(phi->items + at, pair, 2);
        sketch->data.revision++;
    }
    free(best.x);
    return solved;
}

StageResult sketch_phi(Sketch *sketch, Error *error)
{
    if (!sketch->phi) {
        sketch->phi = relaxation_create(ratio_oracle_set(sketch->oracle), RELAX_ONE_WEIGHT, NULL);
        int samples = (int)(PHI_SAMPLES * sketch->detail);
        for (int i = samples; i >= 0; i--)
            ARRAY_PUSH(sketch->weights, (double)i / samples);
    }
    if (sketch->points_weighed < sketch->data.point_count) {
        bool tested = want_weight_of(sketch, sketch->points_weighed, error);
        sketch->points_weighed += tested || error->status != STATUS_INTERRUPTED;
        return tested ? STAGE_GOES_ON : STAGE_FAILED;
    }
    if (sketch->weights.count == 0)
        return STAGE_DONE;
    bool solved = add_phi(sketch, ARRAY_LAST(sketch->weights), error);
    sketch->weights.count -= solved || error->status != STATUS_INTERRUPTED;
    return solved ? STAGE_GOES_ON : STAGE_FAILED;
}
