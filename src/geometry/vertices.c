// A breadth-first search over simplex dictionaries. The right-hand sides are perturbed by an
// infinitesimal random amount, which makes the polytope simple: every pivot is then unambiguous,
// and a degenerate vertex becomes a cluster of bases that are merged by what is tight at them.
#include "geometry/vertices.h"

#include "base/memory.h"
#include "base/names.h"
#include "base/random.h"
#include "numeric/matrix.h"
#include "numeric/tolerances.h"
#include "numeric/vector.h"

#include <string.h>

enum { BASES_PER_VERTEX = 10 };
// Each basic variable is its value, plus its perturbation, plus the row times the nonbasic
// variables. Variables are numbered with the coordinates first and the rows' slacks after them.
typedef struct {
    int rows, columns;
    double *entries; // Each row has `columns` coefficients, its value and its perturbation
    int *basic, *nonbasic;
} Dictionary;

// A basis, as the pivot that leads to it from an earlier one.
typedef struct {
    int parent, row, column;
} Basis;

typedef struct {
    const Inequalities *polytope;
    Dictionary start, now;
    ARRAY(Basis) bases;
    uint64_t *codes; // A set of variables is known by the exclusive or of their random codes
    Names seen_bases, seen_vertices;
    Ints path;
} Walk;

static double *row_of(const Dictionary *dictionary, int row)
{
    return dictionary->entries + (size_t)row * (size_t)(dictionary->columns + 2);
}

static Dictionary dictionary_create(int rows, int columns)
{
    return (Dictionary){rows, columns, NEW_ARRAY(double, (size_t)rows *(size_t)(columns + 2)),
                        NEW_ARRAY(int, rows), NEW_ARRAY(int, columns)};
}

static void dictionary_free(Dictionary *dictionary)
{
    free(dictionary->entries);
    free(dictionary->basic);
    free(dictionary->nonbasic);
}

static void pivot(Dictionary *dictionary, int row, int column)
{
    matrix_exchange(dictionary->entries, dictionary->rows, dictionary->columns + 2, row, column);
    int leaving = dictionary->basic[row];
    dictionary->basic[row] = dictionary->nonbasic[column];
    dictionary->nonbasic[column] = leaving;
}

static bool is_fixed(const Inequalities *polytope, int variable)
{
    return variable >= polytope->dimension && polytope->is_equality[variable - polytope->dimension];
}

// Makes the slack of each equality nonbasic for good. One that cannot be is implied by the others.
static void eliminate_equalities(Dictionary *dictionary, const Inequalities *polytope,
                                 double *levels)
{
    for (int r = 0; r < dictionary->rows; r++) {
        if (!polytope->is_equality[r])
            continue;
        double *row = row_of(dictionary, r);
        int best = 0;
        for (int c = 0; c < dictionary->columns; c++)
            if (fabs(row[c]) > fabs(row[best]))
                best = c;
        if (fabs(row[best]) <= ENUMERATION_ZERO) {
            vector_fill(row, 0, dictionary->columns + 2);
            continue;
        }
        pivot(dictionary, r, best);
        levels[best] = 0;
        for (int other = 0; other < dictionary->rows; other++)
            row_of(dictionary, other)[best] = 0;
    }
}

// Lowers a nonbasic variable from its level to zero, or until a basic one reaches zero and takes
// its place.
static void lower_to_zero(Dictionary *dictionary, int column, double *levels)
{
    int blocking = -1;
    double room = levels[column];
    for (int r = 0; r < dictionary->rows; r++) {
        const double *row = row_of(dictionary, r);
        double value = row[dictionary->columns] + vector_dot(row, levels, dictionary->columns);
        if (row[column] > ENUMERATION_ZERO && fmax(value, 0) < room * row[column]) {
            room = fmax(value, 0) / row[column];
            blocking = r;
        }
    }
    if (blocking >= 0)
        pivot(dictionary, blocking, column);
    levels[column] = 0;
}

static void find_start(Walk *walk)
{
    const Inequalities *polytope = walk->polytope;
    Dictionary *start = &walk->start;
    int n = polytope->dimension;
    for (int k = 0; k < n; k++)
        start->nonbasic[k] = k;
    for (int r = 0; r < start->rows; r++) {
        start->basic[r] = n + r;
        vector_add(row_of(start, r), -1, polytope->rows + r * (n + 1), n);
        row_of(start, r)[n] = polytope->rows[r * (n + 1) + n];
    }
    double *levels = vector_clone(polytope->inside, n);
    eliminate_equalities(start, polytope, levels);
    for (int column = 0; column < n; column++)
        lower_to_zero(start, column, levels);
    free(levels);
    Random random = {1};
    for (int r = 0; r < start->rows; r++)
        row_of(start, r)[n + 1] = random_between(&random, 1, 2);
    for (int v = 0; v < n + start->rows; v++)
        walk->codes[v] = (uint64_t)random_int(&random, 0, INT32_MAX - 1) << 32 |
                         (uint64_t)random_int(&random, 0, INT32_MAX - 1);
}

// Replays the pivots from the start, so that rounding grows only with the depth of the search.
static void go_to(Walk *walk, int basis)
{
    const Dictionary *start = &walk->start;
    vector_copy(walk->now.entries, start->entries, start->rows * (start->columns + 2));
    memcpy(walk->now.basic, start->basic, (size_t)start->rows * sizeof(int));
    memcpy(walk->now.nonbasic, start->nonbasic, (size_t)start->columns * sizeof(int));
    for (; basis > 0; basis = walk->bases.items[basis].parent)
        ARRAY_PUSH(walk->path, basis);
    while (walk->path.count > 0) {
        Basis step = walk->bases.items[walk->path.items[--walk->path.count]];
        pivot(&walk->now, step.row, step.column);
    }
}

static bool is_first_sight(Names *seen, uint64_t code)
{
    int count = seen->count;
    names_put(seen, (const char *)&code, sizeof code, 0);
    return seen->count > count;
}

// The row whose variable first reaches zero as this column's rises, or -1.
static int leaving_row(const Dictionary *dictionary, int column)
{
    int n = dictionary->columns;
    double farthest = INFINITY;
    for (int r = 0; r < dictionary->rows; r++) {
        const double *row = row_of(dictionary, r);
        if (row[column] < -ENUMERATION_ZERO)
            farthest = fmin(farthest, (fmax(row[n], 0) + ENUMERATION_ZERO / 100) / -row[column]);
    }
    int leaving = -1;
    double least = INFINITY;
    for (int r = 0; r < dictionary->rows; r++) {
        const double *row = row_of(dictionary, r);
        if (row[column] < -ENUMERATION_ZERO && row[n] / -row[column] <= farthest &&
            row[n + 1] / -row[column] < least) {
            least = row[n + 1] / -row[column];
            leaving = r;
        }
    }
    return leaving;
}

static void visit(Walk *walk, int basis, Doubles *vertices)
{
    go_to(walk, basis);
    const Dictionary *now = &walk->now;
    int n = now->columns;
    uint64_t basic = 0;
    uint64_t positive = 0;
    for (int r = 0; r < now->rows; r++) {
        basic ^= walk->codes[now->basic[r]];
        positive ^= row_of(now, r)[n] > ENUMERATION_ZERO ? walk->codes[now->basic[r]] : 0;
    }
    is_first_sight(&walk->seen_bases, basic);
    if (is_first_sight(&walk->seen_vertices, positive)) {
        ARRAY_RESERVE(*vertices, vertices->count + n);
        double *vertex = vertices->items + vertices->count;
        vertices->count += n;
        vector_fill(vertex, 0, n);
        for (int r = 0; r < now->rows; r++)
            if (now->basic[r] < n)
                vertex[now->basic[r]] = fmax(0, row_of(now, r)[n]);
    }
    for (int column = 0; column < n; column++) {
        int row = is_fixed(walk->polytope, now->nonbasic[column]) ? -1 : leaving_row(now, column);
        if (row >= 0 && is_first_sight(&walk->seen_bases, basic ^ walk->codes[now->basic[row]] ^
                                                              walk->codes[now->nonbasic[column]]))
            ARRAY_PUSH(walk->bases, (Basis){basis, row, column});
    }
}

static bool walk_all(Walk *walk, int limit, Interrupt interrupt, Doubles *vertices, Error *error)
{
    find_start(walk);
    ARRAY_PUSH(walk->bases, (Basis){0});
    for (int basis = 0; basis < walk->bases.count; basis++) {
        if (interrupted(interrupt, error))
            return false;
        visit(walk, basis, vertices);
        if (walk->seen_vertices.count > limit || walk->bases.count > BASES_PER_VERTEX * limit)
            return FAIL(error, STATUS_LIMIT, "there are too many vertices");
    }
    return true;
}

bool vertices_enumerate(const Inequalities *polytope, int limit, Interrupt interrupt,
                        Doubles *vertices, Error *error)
{
    Walk walk = {.polytope = polytope,
                 .start = dictionary_create(polytope->row_count, polytope->dimension),
                 .now = dictionary_create(polytope->row_count, polytope->dimension),
                 .codes = NEW_ARRAY(uint64_t, polytope->dimension + polytope->row_count)};
    bool complete = walk_all(&walk, limit, interrupt, vertices, error);
    dictionary_free(&walk.start);
    dictionary_free(&walk.now);
    ARRAY_FREE(walk.bases);
    ARRAY_FREE(walk.path);
    free(walk.codes);
    names_free(&walk.seen_bases);
    names_free(&walk.seen_vertices);
    return complete;
}

// Two vertices share an edge if no third one lies on every face that holds both.
static bool are_adjacent(const bool *tight, int count, int faces, int a, int b)
{
    for (int c = 0; c < count; c++) {
        bool on_all = c != a && c != b;
        for (int f = 0; f < faces && on_all; f++)
            on_all = tight[c * faces + f] || !tight[a * faces + f] || !tight[b * faces + f];
        if (on_all)
            return false;
    }
    return true;
}

void vertices_edges(const Inequalities *polytope, const Doubles *vertices, Ints *edges)
{
    int n = polytope->dimension;
    int count = vertices->count / n;
    int faces = n + polytope->row_count;
    bool *tight = NEW_ARRAY(bool, faces *count);
    for (int v = 0; v < count; v++) {
        const double *vertex = vertices->items + v * n;
        for (int k = 0; k < n; k++)
            tight[v * faces + k] = vertex[k] <= ENUMERATION_ZERO;
        for (int r = 0; r < polytope->row_count; r++) {
            const double *row = polytope->rows + r * (n + 1);
            tight[v * faces + n + r] = row[n] - vector_dot(row, vertex, n) <= ENUMERATION_ZERO;
        }
    }
    for (int a = 0; a < count; a++)
        for (int b = a + 1; b < count; b++)
            if (are_adjacent(tight, count, faces, a, b)) {
                ARRAY_PUSH(*edges, a);
                ARRAY_PUSH(*edges, b);
            }
    free(tight);
}
