// The search for a chord that lies below a function, which disproves its convexity.
#include "assumptions/assumptions_private.h"

#include "base/memory.h"
#include "function/atom.h"
#include "function/definite.h"
#include "function/enclosure.h"
#include "numeric/tolerances.h"

#include <float.h>

enum {
    MOST_CHORDS = 3000,
    FURTHER_CHORDS = 400,
    CHORD_WORK = 20000000,
    MOST_HESSIANS = 200,
    HESSIAN_WORK = 500000000
};

typedef struct {
    Sampler *sampler;
    const Function *function;
    double sign;
    Interrupt interrupt;
    Dent *dent;
    Doubles normals; // Orthonormal, and spanning the directions that equalities forbid
} Search;

// Encloses sign * function around a point, by enough to cover the rounding of a middle.
static Interval value_around(const Search *search, const double *x, Interval *box)
{
    for (int j = 0; j < search->sampler->n; j++)
        box[j] =
            interval_multiply(interval_point(x[j]), (Interval){1 - DBL_EPSILON, 1 + DBL_EPSILON});
    return interval_scale(function_range(search->function, box), search->sign);
}

static bool survives_rounding(const Search *search)
{
    const Dent *dent = search->dent;
    Interval *box = NEW_ARRAY(Interval, search->sampler->n);
    Interval ends = value_around(search, dent->ends[0], box);
    ends = interval_add(ends, value_around(search, dent->ends[1], box));
    bool survives = 2 * value_around(search, dent->middle, box).low > ends.high;
    free(box);
    return survives;
}

// Tests the chord between the dent's ends.
static bool is_dent(const Search *search)
{
    Dent *dent = search->dent;
    for (int j = 0; j < search->sampler->n; j++) {
        Interval side = search->sampler->box[j];
        for (int end = 0; end < 2; end++)
            dent->ends[end][j] = clamp(dent->ends[end][j], side.low, side.high);
        dent->middle[j] = (dent->ends[0][j] + dent->ends[1][j]) / 2;
        dent->span[j] = dent->ends[1][j] - dent->ends[0][j];
    }
    double size = 0;
    double first = function_measure(search->function, dent->ends[0], &size, NULL);
    double other_size = 0;
    double second = function_measure(search->function, dent->ends[1], &other_size, NULL);
    dent->value = function_value(search->function, dent->middle);
    dent->chord = (first + second) / 2;
    return isfinite(dent->value) && isfinite(dent->chord) &&
           search->sign * (dent->value - dent->chord) > LEAST_DENT_DEPTH * (size + other_size) &&
           survives_rounding(search);
}

// Chords between anchors come first, as they make the plainest witnesses.
static void draw_chord(Sampler *sampler, int k, Dent *dent)
{
    int n = sampler->n;
    int anchors = sampler->anchors.count / n;
    bool plain = k < anchors * anchors;
    sampler->random = (Random){(uint64_t)k};
    sampler_draw(sampler, plain ? (k / anchors + 1) % anchors : k, dent->ends[0]);
    sampler_draw(sampler, plain ? (k + 2) % anchors : k, dent->ends[1]);
    double length = plain ? 1 : pow(4, -(k % 4));
    vector_scale(dent->ends[1], length, n);
    vector_add(dent->ends[1], 1 - length, dent->ends[0], n);
}

// Once there is a dent, it looks a little longer for a much deeper one.
static bool try_chords(Search *search)
{
    Dent *dent = search->dent;
    long most = CHORD_WORK / (function_size(search->function) + search->sampler->n);
    long further = most / 50 < FURTHER_CHORDS ? most / 50 : FURTHER_CHORDS;
    int best = -1;
    double deepest = 0;
    for (int k = 0; k < MOST_CHORDS && k < most && (best < 0 || k < best + further) &&
                    !interrupted(search->interrupt, NULL);
         k++) {
        draw_chord(search->sampler, k, dent);
        if (is_dent(search) && fabs(dent->value - dent->chord) > 4 * deepest) {
            deepest = fabs(dent->value - dent->chord);
            best = k;
        }
    }
    if (best >= 0)
        draw_chord(search->sampler, best, dent);
    return best >= 0 && is_dent(search);
}

static void project(const Search *search, double *direction)
{
    int n = search->sampler->n;
    for (int at = 0; at < search->normals.count; at += n) {
        const double *normal = search->normals.items + at;
        vector_add(direction, -vector_dot(normal, direction, n), normal, n);
    }
}

static void add_normal(Search *search, const LinearTerm *terms, int count)
{
    int n = search->sampler->n;
    double *normal = NEW_ARRAY(double, n);
    for (int i = 0; i < count; i++)
        normal[terms[i].variable] = terms[i].coefficient;
    double before = sqrt(vector_dot(normal, normal, n));
    project(search, normal);
    double length = sqrt(vector_dot(normal, normal, n));
    if (length > DEPENDENT_NORMAL * before) {
        vector_scale(normal, 1 / length, n);
        doubles_append(&search->normals, normal, n);
    }
    free(normal);
}

static void find_normals(Search *search)
{
    const Program *program = &search->sampler->relaxed.exact;
    for (int j = 0; j < program->variable_count; j++)
        if (program->lower[j] == program->upper[j])
            add_normal(search, &(LinearTerm){j, 1}, 1);
    for (int i = 0; i < program->rows.count && !interrupted(search->interrupt, NULL); i++) {
        const Row *row = &program->rows.items[i];
        if (row->lower == row->upper)
            add_normal(search, row->function.linear.items, row->function.linear.count);
    }
}

// From the lower triangle of H, makes P H P plus a multiple of I - P, where P projects.
static void project_matrix(const Search *search, double *matrix)
{
    int n = search->sampler->n;
    double scale = vector_largest(matrix, n * n);
    for (int pass = 0; pass < 2 && search->normals.count > 0; pass++) {
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < i; j++) {
                double lower = matrix[i * n + j];
                matrix[i * n + j] = pass ? matrix[j * n + i] : lower;
                matrix[j * n + i] = lower;
            }
        }
        for (int i = 0; i < n; i++)
            project(search, matrix + i * n);
    }
    for (int at = 0; at < search->normals.count; at += n)
        for (int i = 0; i < n; i++)
            vector_add(matrix + i * n, scale * search->normals.items[at + i],
                       search->normals.items + at, n);
}

// Chords about x along the direction, from long to short.
static bool try_direction(const Search *search, const double *x, const double *direction)
{
    Dent *dent = search->dent;
    int n = search->sampler->n;
    double length = 4 * (1 + vector_largest(x, n)) / vector_largest(direction, n);
    for (int halving = 0; halving < 40; halving++) {
        for (int end = 0; end < 2; end++) {
            vector_copy(dent->ends[end], x, n);
            vector_add(dent->ends[end], ldexp(end ? length : -length, -halving), direction, n);
        }
        if (is_dent(search) && sampler_holds(search->sampler, dent->ends[0]) &&
            sampler_holds(search->sampler, dent->ends[1]))
            return true;
    }
    return false;
}

// Among many variables a random chord misses the few directions that curve the wrong way.
static bool try_hessians(Search *search)
{
    Sampler *sampler = search->sampler;
    int n = sampler->n;
    double *matrix = NEW_ARRAY(double, n *n);
    double *x = NEW_ARRAY(double, n);
    double *direction = NEW_ARRAY(double, n);
    find_normals(search);
    long most = 2 + HESSIAN_WORK / ((long)n * n * n + 100 * function_size(search->function));
    bool found = false;
    for (int k = 0;
         !found && k < MOST_HESSIANS && k < most && !interrupted(search->interrupt, NULL); k++) {
        sampler_draw(sampler, k, x);
        vector_scale(x, 0.9, n);
        vector_add(x, 0.1, sampler->anchors.items, n);
        vector_fill(matrix, 0, n * n);
        function_add_hessian(search->function, x, search->sign, matrix, n);
        project_matrix(search, matrix);
        // The larger the slack, the more steeply the direction that fails it curves.
        double slack = k % 3 == 0 ? LEAST_BEND : pow(100, -(k % 3));
        if (matrix_definiteness(matrix, n, slack, search->interrupt, direction) == DEFINITE_NO) {
            project(search, direction);
            found = try_direction(search, x, direction);
        }
    }
    free(matrix);
    free(x);
    free(direction);
    return found;
}

bool find_dent(Sampler *sampler, const Function *function, double sign, Interrupt interrupt,
               Dent *dent)
{
    Search search = {sampler, function, sign, interrupt, dent, {0}};
    bool found = try_chords(&search) || (sampler->n <= MAX_DEFINITE_SIZE && try_hessians(&search));
    ARRAY_FREE(search.normals);
    return found;
}
