#include "engines/simplex/kernel.h"

#include <string.h>

// The lines that may meet pivot k. While the pivots are those of the doubles, so is the pattern.
static const int *lines_after(const Kernel *kernel, Side side, int k, int *count)
{
    const Triangle *doubles = &kernel->triangles[side];
    if (k >= kernel->shared_pivots) {
        *count = kernel->size - k - 1;
        return kernel->residue_triangles[side].order.items + k + 1;
    }
    int first = doubles->starts.items[k];
    *count = doubles->starts.items[k + 1] - first;
    return doubles->others.items + first;
}

// Lists the multipliers of the lines after the pivot's, whose entries are `stride` apart.
static int take_residues(Kernel *kernel, Side side, int k, const Residue *entries, int stride)
{
    Triangle *triangle = &kernel->residue_triangles[side];
    int first = triangle->others.count;
    ARRAY_RESERVE(triangle->others, first + kernel->size);
    ARRAY_RESERVE(triangle->residues, first + kernel->size);
    int count = first;
    int line_count = 0;
    const int *lines = lines_after(kernel, side, k, &line_count);
    for (int at = 0; at < line_count; at++) {
        triangle->others.items[count] = lines[at];
        count += entries[lines[at] * stride] != 0;
    }
    for (int e = first; e < count; e++)
        triangle->residues.items[e] = residue_multiply(entries[triangle->others.items[e] * stride],
                                                       kernel->inverse_pivots.items[k]);
    triangle->starts.items[k + 1] = triangle->others.count = count;
    return first;
}

static bool eliminate_residues(Kernel *kernel, int k, Effort *effort)
{
    const Triangle *lower = &kernel->residue_triangles[ROWS];
    const Triangle *upper = &kernel->residue_triangles[COLUMNS];
    int size = kernel->size;
    int *rows = lower->order.items;
    const Residue *column = kernel->residues.items + upper->order.items[k];
    int chosen = k;
    while (chosen < size && column[rows[chosen] * size] == 0)
        chosen++;
    if (chosen == size)
        return false;
    if (chosen != k)
        kernel->shared_pivots = 0;
    int row = rows[chosen];
    rows[chosen] = rows[k];
    rows[k] = row;
    kernel->inverse_pivots.items[k] = residue_invert(column[row * size]);
    int first_row = take_residues(kernel, ROWS, k, column, size);
    int first_column = take_residues(kernel, COLUMNS, k, kernel->residues.items + row * size, 1);
    for (int a = first_row; a < lower->others.count; a++) {
        Residue *entries = kernel->residues.items + lower->others.items[a] * size;
        Residue multiple = entries[upper->order.items[k]];
        for (int b = first_column; b < upper->others.count; b++)
            entries[upper->others.items[b]] = residue_less_product(
                entries[upper->others.items[b]], multiple, upper->residues.items[b]);
    }
    return effort_spend(effort, size + (lower->others.count - first_row) *
                                           (upper->others.count - first_column));
}

bool kernel_factor_residues(Kernel *kernel, Effort *effort)
{
    kernel->shared_pivots = kernel->pivots.count;
    ARRAY_RESERVE(kernel->inverse_pivots, kernel->size);
    for (Side side = ROWS; side <= COLUMNS; side++) {
        Triangle *triangle = &kernel->residue_triangles[side];
        ARRAY_RESERVE(triangle->order, kernel->size);
        ARRAY_RESERVE(triangle->starts, kernel->size + 1);
        memcpy(triangle->order.items, kernel->triangles[side].order.items,
               (size_t)kernel->size * sizeof(int));
        triangle->starts.items[0] = triangle->others.count = 0;
    }
    for (int k = 0; k < kernel->size; k++)
        if (!eliminate_residues(kernel, k, effort))
            return false;
    return true;
}

void kernel_solve_residues(const Kernel *kernel, Side given, Residue *vector, Residue *solution)
{
    const Triangle *first = &kernel->residue_triangles[given];
    const Triangle *second = &kernel->residue_triangles[!given];
    for (int k = 0; k < kernel->size; k++) {
        Residue value = vector[first->order.items[k]];
        for (int e = first->starts.items[k]; value != 0 && e < first->starts.items[k + 1]; e++)
            vector[first->others.items[e]] = residue_less_product(vector[first->others.items[e]],
                                                                  first->residues.items[e], value);
    }
    for (int k = kernel->size - 1; k >= 0; k--) {
        Residue value =
            residue_multiply(vector[first->order.items[k]], kernel->inverse_pivots.items[k]);
        for (int e = second->starts.items[k]; e < second->starts.items[k + 1]; e++)
            value = residue_less_product(value, second->residues.items[e],
                                         solution[second->others.items[e]]);
        solution[second->order.items[k]] = value;
    }
}
