#include "engines/simplex/kernel.h"

#include "numeric/matrix.h"
#include "numeric/tolerances.h"
#include "numeric/vector.h"

#include <limits.h>
#include <string.h>

// Elimination goes on while the sparsest column has less than this part of the rows that are left.
enum { SPARSE_PART = 4, LEAST_SPARSE_SIZE = 8, DONE = INT_MAX };

static int word_count(const Kernel *kernel)
{
    return kernel->size / 64 + 1;
}

static uint64_t *pattern_of(const Kernel *kernel, Side side, int line)
{
    return kernel->patterns[side].items + line * word_count(kernel);
}

void kernel_resize(Kernel *kernel, int size)
{
    kernel->size = size;
    kernel->pivots.count = 0;
    ARRAY_RESERVE(kernel->entries, size * size);
    ARRAY_RESERVE(kernel->gathered, 2 * size);
    for (Side side = ROWS; side <= COLUMNS; side++) {
        Triangle *triangle = &kernel->triangles[side];
        ARRAY_RESERVE(kernel->patterns[side], size * word_count(kernel));
        ARRAY_RESERVE(kernel->counts[side], size);
        ARRAY_RESERVE(triangle->order, size);
        ARRAY_RESERVE(triangle->starts, size + 1);
        memset(kernel->patterns[side].items, 0,
               (size_t)(size * word_count(kernel)) * sizeof(uint64_t));
        triangle->starts.items[0] = triangle->others.count = 0;
        for (int i = 0; i < size; i++) {
            kernel->counts[side].items[i] = 0;
            triangle->order.items[i] = i;
        }
    }
}

static void release_triangle(Triangle *triangle)
{
    ARRAY_FREE(triangle->order);
    ARRAY_FREE(triangle->starts);
    ARRAY_FREE(triangle->others);
    ARRAY_FREE(triangle->values);
    ARRAY_FREE(triangle->opposed);
    ARRAY_FREE(triangle->residues);
}

void kernel_release(Kernel *kernel)
{
    for (Side side = ROWS; side <= COLUMNS; side++) {
        release_triangle(&kernel->triangles[side]);
        release_triangle(&kernel->residue_triangles[side]);
        ARRAY_FREE(kernel->patterns[side]);
        ARRAY_FREE(kernel->counts[side]);
    }
    ARRAY_FREE(kernel->entries);
    ARRAY_FREE(kernel->residues);
    ARRAY_FREE(kernel->pivots);
    ARRAY_FREE(kernel->inverse);
    ARRAY_FREE(kernel->inverse_sizes);
    ARRAY_FREE(kernel->gathered);
    ARRAY_FREE(kernel->inverse_pivots);
}

static bool has_entry(const Kernel *kernel, int row, int column)
{
    return pattern_of(kernel, ROWS, row)[(unsigned)column / 64] >> (unsigned)column % 64 & 1;
}

static void toggle(Kernel *kernel, Side side, int line, int other, int change)
{
    pattern_of(kernel, side, line)[(unsigned)other / 64] ^= UINT64_C(1) << (unsigned)other % 64;
    kernel->counts[side].items[line] += change;
}

void kernel_set(Kernel *kernel, int row, int column, double value)
{
    kernel->entries.items[row * kernel->size + column] = value;
    toggle(kernel, ROWS, row, column, 1);
    toggle(kernel, COLUMNS, column, row, 1);
}

// Lists, after the triangle's others, the lines of its side that meet a line of the other side.
static int *list_meeting(Kernel *kernel, Side side, int line, int *count)
{
    Ints *others = &kernel->triangles[side].others;
    ARRAY_RESERVE(*others, others->count + kernel->size);
    const uint64_t *pattern = pattern_of(kernel, side == ROWS ? COLUMNS : ROWS, line);
    int *list = others->items + others->count;
    *count = 0;
    for (int word = 0; word < word_count(kernel); word++)
        for (uint64_t bits = pattern[word]; bits; bits &= bits - 1)
            list[(*count)++] = 64 * word + __builtin_ctzll(bits);
    return list;
}

// From the last pivot's column onwards. One with two entries will do: it adds none on balance.
static int sparsest_column(const Kernel *kernel, int from)
{
    const int *counts = kernel->counts[COLUMNS].items;
    int best = from;
    for (int k = 1, j = from; k < kernel->size && counts[best] > 2; k++) {
        j = j + 1 < kernel->size ? j + 1 : 0;
        best = counts[j] < counts[best] ? j : best;
    }
    return best;
}

// The sparsest row with an entry that is not too small (Markowitz, 1957), or -1.
static int choose_row(Kernel *kernel, int column, const double *sizes)
{
    int count = 0;
    const int *rows = list_meeting(kernel, ROWS, column, &count);
    double *shares = kernel->gathered.items;
    for (int k = 0; k < count; k++)
        shares[k] = fabs(kernel->entries.items[rows[k] * kernel->size + column]) / sizes[rows[k]];
    double least = SPARSE_PIVOT_SHARE * vector_largest(shares, count);
    const int *counts = kernel->counts[ROWS].items;
    int best = -1;
    for (int k = 0; k < count; k++)
        if (shares[k] > least && (best < 0 || counts[rows[k]] < counts[best]))
            best = rows[k];
    return best;
}

// Moves the pivot's row or column from the entries into a triangle. Returns where it starts.
static int take_multipliers(Kernel *kernel, Side side, int row, int column)
{
    Triangle *triangle = &kernel->triangles[side];
    int own = side == ROWS ? row : column;
    int across = side == ROWS ? column : row;
    int first = triangle->others.count;
    int count = 0;
    const int *lines = list_meeting(kernel, side, across, &count);
    double inverse = 1 / ARRAY_LAST(kernel->pivots);
    ARRAY_RESERVE(triangle->values, first + count);
    ARRAY_RESERVE(triangle->opposed, first + count);
    for (int k = 0; k < count; k++) {
        int line = lines[k];
        if (line == own)
            continue;
        int entry = side == ROWS ? line * kernel->size + column : row * kernel->size + line;
        double value = kernel->entries.items[entry] * inverse;
        triangle->values.items[triangle->others.count] = value;
        triangle->opposed.items[triangle->others.count] = -fabs(value);
        triangle->others.items[triangle->others.count++] = line;
        toggle(kernel, side, line, across, -1);
    }
    triangle->order.items[kernel->pivots.count - 1] = own;
    triangle->starts.items[kernel->pivots.count] = triangle->others.count;
    kernel->counts[side].items[own] = DONE;
    return first;
}

static void eliminate(Kernel *kernel, int row, int column)
{
    const Triangle *lower = &kernel->triangles[ROWS];
    const Triangle *upper = &kernel->triangles[COLUMNS];
    double pivot = kernel->entries.items[row * kernel->size + column];
    ARRAY_PUSH(kernel->pivots, pivot);
    int first_row = take_multipliers(kernel, ROWS, row, column);
    int first_column = take_multipliers(kernel, COLUMNS, row, column);
    for (int a = first_row; a < lower->others.count; a++) {
        int i = lower->others.items[a];
        double multiple = pivot * lower->values.items[a];
        for (int b = first_column; b < upper->others.count; b++) {
            int j = upper->others.items[b];
            if (!has_entry(kernel, i, j))
                kernel_set(kernel, i, j, 0);
            kernel->entries.items[i * kernel->size + j] -= multiple * upper->values.items[b];
        }
    }
}

static double *gather_rest(Kernel *kernel)
{
    int done = kernel->pivots.count;
    int rest = kernel->size - done;
    for (Side side = ROWS; side <= COLUMNS; side++)
        for (int line = 0, at = done; line < kernel->size; line++)
            if (kernel->counts[side].items[line] != DONE)
                kernel->triangles[side].order.items[at++] = line;
    const int *rows = kernel->triangles[ROWS].order.items + done;
    const int *columns = kernel->triangles[COLUMNS].order.items + done;
    double *matrix = ARRAY_RESERVE(kernel->inverse, rest * rest);
    for (int i = 0; i < rest; i++)
        for (int j = 0; j < rest; j++)
            matrix[i * rest + j] = has_entry(kernel, rows[i], columns[j])
                                       ? kernel->entries.items[rows[i] * kernel->size + columns[j]]
                                       : 0;
    return matrix;
}

static KernelResult invert_rest(Kernel *kernel, const double *sizes, Effort *effort)
{
    double *matrix = gather_rest(kernel);
    int rest = kernel->size - kernel->pivots.count;
    int *rows = kernel->triangles[ROWS].order.items + kernel->pivots.count;
    for (int k = 0; k < rest; k++) {
        if (!effort_spend(effort, rest * rest))
            return KERNEL_INTERRUPTED;
        int best = k;
        for (int i = k + 1; i < rest; i++)
            if (fabs(matrix[i * rest + k]) * sizes[rows[best]] >
                fabs(matrix[best * rest + k]) * sizes[rows[i]])
                best = i;
        int row = rows[best];
        rows[best] = rows[k];
        rows[k] = row;
        matrix_swap_rows(matrix, rest, k, best);
        if (matrix[k * rest + k] == 0)
            return KERNEL_SINGULAR;
        matrix_exchange(matrix, rest, rest, k, k);
    }
    ARRAY_RESERVE(kernel->inverse_sizes, rest * rest);
    for (int i = 0; i < rest * rest; i++)
        kernel->inverse_sizes.items[i] = fabs(matrix[i]);
    return KERNEL_FACTORED;
}

KernelResult kernel_factor(Kernel *kernel, const double *sizes, bool may_be_sparse, Effort *effort)
{
    for (int left = kernel->size, column = 0; may_be_sparse && left > LEAST_SPARSE_SIZE; left--) {
        column = sparsest_column(kernel, column);
        if (SPARSE_PART * kernel->counts[COLUMNS].items[column] > left)
            break;
        if (!effort_spend(effort, left * kernel->counts[COLUMNS].items[column]))
            return KERNEL_INTERRUPTED;
        int row = choose_row(kernel, column, sizes);
        if (row < 0)
            break;
        eliminate(kernel, row, column);
    }
    return invert_rest(kernel, sizes, effort);
}

static void solve_rest(Kernel *kernel, Side given, SolveWith with, const double *vector,
                       double *solution)
{
    int done = kernel->pivots.count;
    int rest = kernel->size - done;
    double *gathered = kernel->gathered.items;
    for (int i = 0; i < rest; i++)
        gathered[i] = vector[kernel->triangles[given].order.items[done + i]];
    (given == ROWS ? matrix_multiply : matrix_multiply_left)(
        (with == WITH_SIZES ? kernel->inverse_sizes : kernel->inverse).items, rest, gathered,
        gathered + rest);
    for (int i = 0; i < rest; i++)
        solution[kernel->triangles[!given].order.items[done + i]] = gathered[rest + i];
}

void kernel_solve(Kernel *kernel, Side given, SolveWith with, double *vector, double *solution)
{
    const Triangle *first = &kernel->triangles[given];
    const Triangle *second = &kernel->triangles[!given];
    const double *values = (with == WITH_SIZES ? first->opposed : first->values).items;
    for (int k = 0; k < kernel->pivots.count; k++) {
        double value = vector[first->order.items[k]];
        for (int e = first->starts.items[k]; value != 0 && e < first->starts.items[k + 1]; e++)
            vector[first->others.items[e]] -= values[e] * value;
    }
    solve_rest(kernel, given, with, vector, solution);
    values = (with == WITH_SIZES ? second->opposed : second->values).items;
    for (int k = kernel->pivots.count - 1; k >= 0; k--) {
        double pivot = kernel->pivots.items[k];
        double value = vector[first->order.items[k]] / (with == WITH_SIZES ? fabs(pivot) : pivot);
        for (int e = second->starts.items[k]; e < second->starts.items[k + 1]; e++)
            value -= values[e] * solution[second->others.items[e]];
        solution[second->order.items[k]] = value;
    }
}
