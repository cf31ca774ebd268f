// Ordering a basis, and solving with it in floating point.
#include "engines/simplex/basis.h"

#include "numeric/tolerances.h"

#include <string.h>

enum { TAKEN = -1 };
// A kernel is stored in full, in doubles and in residues: a gigabyte at this size.
enum { MOST_KERNEL_SIZE = 8000 };

void basis_init(Basis *basis, const System *system, Interrupt interrupt, Arena *arena)
{
    size_t height = (size_t)system->height;
    *basis = (Basis){.system = system,
                     .effort = {.interrupt = interrupt},
                     .places = arena_allocate(arena, height * sizeof(Place)),
                     .gathered = arena_allocate(arena, 2 * height * sizeof(double)),
                     .gathered_residues = arena_allocate(arena, 2 * height * sizeof(Residue)),
                     .row_counts = arena_allocate(arena, height * sizeof(int)),
                     .member_starts = arena_allocate(arena, (height + 2) * sizeof(int)),
                     .row_places = arena_allocate(arena, height * sizeof(int)),
                     .column_counts = arena_allocate(arena, height * sizeof(int)),
                     .basics = arena_allocate(arena, (height + 1) * sizeof(int)),
                     .queue = arena_allocate(arena, (height + 1) * sizeof(int))};
}

void basis_free(Basis *basis)
{
    kernel_release(&basis->kernel);
    ARRAY_FREE(basis->members);
}

// The part of the basis that is not yet ordered. Its columns are numbered by `basics`, and the
// count of a row or column is TAKEN once it has a place.
typedef struct {
    Basis *basis;
    int column_count;
    int front, back; // The places from `front` to before `back` are free
} Ordering;

static bool is_open(const Basis *basis, int entry)
{
    return basis->row_counts[basis->system->rows[entry]] != TAKEN &&
           basis->system->values[entry] != 0;
}

// The rows' own variables go last. The others are listed by row, from member_starts[row] on.
static void begin_ordering(Ordering *ordering, const Stands *stands)
{
    Basis *basis = ordering->basis;
    const System *system = basis->system;
    for (int i = 0; i < system->height; i++) {
        int own = row_variable(system, i);
        basis->row_counts[i] = stands[own] == BASIC ? TAKEN : 0;
        if (stands[own] == BASIC)
            basis->places[--ordering->back] = (Place){own, i, system->starts[own], -1};
    }
    for (const Stands *at = stands;
         (at = memchr(at, BASIC, (size_t)(stands + system->t + 1 - at)));)
        basis->basics[ordering->column_count++] = (int)(at++ - stands);
    for (int k = 0; k < ordering->column_count; k++) {
        int count = 0;
        for (int e = system->starts[basis->basics[k]]; e < system->starts[basis->basics[k] + 1];
             e++) {
            int open = is_open(basis, e);
            basis->row_counts[system->rows[e]] += open;
            count += open;
        }
        basis->column_counts[k] = count;
    }
}

static void list_members(Ordering *ordering)
{
    Basis *basis = ordering->basis;
    const System *system = basis->system;
    int *starts = basis->member_starts;
    int total = starts[0] = 0;
    for (int i = 0; i < system->height; i++) {
        starts[i + 1] = total;
        total += max_int(basis->row_counts[i], 0);
    }
    ARRAY_RESERVE(basis->members, total);
    for (int k = 0; k < ordering->column_count; k++)
        for (int e = system->starts[basis->basics[k]]; e < system->starts[basis->basics[k] + 1];
             e++)
            if (is_open(basis, e))
                basis->members.items[starts[system->rows[e] + 1]++] = k;
}

// A column with one entry left is solved for after the rest.
static bool take_single_columns(Ordering *ordering)
{
    Basis *basis = ordering->basis;
    const System *system = basis->system;
    int queued = 0;
    for (int k = 0; k < ordering->column_count; k++)
        if (basis->column_counts[k] == 1)
            basis->queue[queued++] = k;
    while (queued > 0) {
        int k = basis->queue[--queued];
        if (basis->column_counts[k] == 0)
            return false;
        int entry = system->starts[basis->basics[k]];
        while (!is_open(basis, entry))
            entry++;
        int row = system->rows[entry];
        basis->places[--ordering->back] =
            (Place){basis->basics[k], row, entry, 1 / system->values[entry]};
        basis->column_counts[k] = basis->row_counts[row] = TAKEN;
        for (int i = basis->member_starts[row]; i < basis->member_starts[row + 1]; i++) {
            int *count = &basis->column_counts[basis->members.items[i]];
            if (*count != TAKEN && --*count == 1)
                basis->queue[queued++] = basis->members.items[i];
        }
    }
    return true;
}

// A row with one entry left settles its variable before the rest.
static bool take_single_rows(Ordering *ordering)
{
    Basis *basis = ordering->basis;
    const System *system = basis->system;
    int queued = 0;
    for (int row = 0; row < system->height; row++)
        if (basis->row_counts[row] == 1)
            basis->queue[queued++] = row;
    while (queued > 0) {
        int row = basis->queue[--queued];
        if (basis->row_counts[row] == 0)
            return false;
        const int *member = basis->members.items + basis->member_starts[row];
        while (basis->column_counts[*member] == TAKEN)
            member++;
        int variable = basis->basics[*member];
        basis->column_counts[*member] = basis->row_counts[row] = TAKEN;
        for (int e = system->starts[variable]; e < system->starts[variable + 1]; e++) {
            if (system->rows[e] == row)
                basis->places[ordering->front++] = (Place){variable, row, e, 1 / system->values[e]};
            else if (is_open(basis, e) && --basis->row_counts[system->rows[e]] == 1)
                basis->queue[queued++] = system->rows[e];
        }
    }
    return true;
}

static bool order_kernel(const Ordering *ordering)
{
    Basis *basis = ordering->basis;
    int count = 0;
    for (int k = 0; k < ordering->column_count; k++)
        if (basis->column_counts[k] != TAKEN)
            basis->queue[count++] = k;
    basis->is_too_large = count > MOST_KERNEL_SIZE;
    if (basis->is_too_large)
        return false;
    basis->kernel_start = ordering->front;
    kernel_resize(&basis->kernel, count);
    for (int row = 0, i = 0; row < basis->system->height; row++) {
        basis->row_places[row] = basis->row_counts[row] == TAKEN ? TAKEN : i;
        if (basis->row_counts[row] == TAKEN)
            continue;
        basis->places[ordering->front + i] = (Place){basis->basics[basis->queue[i]], row, -1, 0};
        i++;
    }
    return true;
}

bool basis_order(Basis *basis, const Stands *stands)
{
    Ordering ordering = {.basis = basis, .back = basis->system->height};
    basis->has_residues = basis->is_too_large = false;
    basis->inaccuracy = INFINITY;
    begin_ordering(&ordering, stands);
    list_members(&ordering);
    return take_single_columns(&ordering) && take_single_rows(&ordering) && order_kernel(&ordering);
}

// `sizes` gets the sizes of each row's terms, with the variables at their units.
static void fill_kernel(Basis *basis, double *sizes)
{
    const System *system = basis->system;
    vector_fill(sizes, 0, basis->kernel.size);
    for (int k = 0; k < basis->kernel.size; k++) {
        int variable = basis->places[basis->kernel_start + k].variable;
        for (int e = system->starts[variable]; e < system->starts[variable + 1]; e++) {
            int i = basis->row_places[system->rows[e]];
            if (i == TAKEN)
                continue;
            kernel_set(&basis->kernel, i, k, system->values[e]);
            sizes[i] -= system->opposed[e] * system->units[variable];
        }
    }
}

// From the condition number of Skeel (1979), in the variables' units.
static double measure_inaccuracy(Basis *basis, double *sizes)
{
    const System *system = basis->system;
    int size = basis->kernel.size;
    double *spreads = basis->gathered + size;
    double condition = 1;
    if (size > 0)
        kernel_solve(&basis->kernel, ROWS, WITH_SIZES, sizes, spreads);
    for (int k = 0; k < size; k++) {
        double share = spreads[k] / system->units[basis->places[basis->kernel_start + k].variable];
        condition = share <= condition ? condition : share;
    }
    return (size * condition + system->height) * DBL_EPSILON;
}

// Bounds through sparse triangles can be far wider than those through an inverse.
bool basis_invert(Basis *basis)
{
    for (bool may_be_sparse = true;; may_be_sparse = false) {
        fill_kernel(basis, basis->gathered);
        KernelResult result =
            kernel_factor(&basis->kernel, basis->gathered, may_be_sparse, &basis->effort);
        if (result != KERNEL_FACTORED)
            return result == KERNEL_SINGULAR;
        double inaccuracy = measure_inaccuracy(basis, basis->gathered);
        basis->inaccuracy = inaccuracy <= MOST_SOLVE_INACCURACY ? inaccuracy : INFINITY;
        if (inaccuracy <= MOST_SOLVE_INACCURACY || basis->kernel.pivots.count == 0)
            return true;
        kernel_resize(&basis->kernel, basis->kernel.size);
    }
}

void basis_solve(Basis *basis, SolveWith with, double *by_row, double *x)
{
    const System *system = basis->system;
    bool bounds = with == WITH_SIZES;
    const double *values = bounds ? system->opposed : system->values;
    for (int at = 0; at < system->height; at++) {
        const Place *place = &basis->places[at];
        if (at == basis->kernel_start && basis->kernel.size > 0) {
            for (int i = 0; i < basis->kernel.size; i++)
                basis->gathered[i] = by_row[place[i].row];
            kernel_solve(&basis->kernel, ROWS, with, basis->gathered, x + at);
        }
        if (place->entry >= 0)
            x[at] = by_row[place->row] * (bounds ? fabs(place->inverse) : place->inverse);
        if (x[at] != 0 && place->variable <= system->t)
            line_add(system_column(system, values, place->variable), -x[at], by_row);
    }
}

void basis_solve_duals(Basis *basis, SolveWith with, const double *by_place, double *y)
{
    const System *system = basis->system;
    bool bounds = with == WITH_SIZES;
    const double *values = bounds ? system->opposed : system->values;
    int size = basis->kernel.size;
    vector_fill(y, 0, system->height);
    for (int at = system->height - 1; at >= 0; at--) {
        const Place *place = &basis->places[at];
        double rest = by_place[at];
        if (place->variable <= system->t)
            rest -= line_product(system_column(system, values, place->variable), y);
        if (place->entry < 0)
            basis->gathered[at - basis->kernel_start] = rest;
        else
            y[place->row] = rest * (bounds ? fabs(place->inverse) : place->inverse);
        if (at != basis->kernel_start || size == 0)
            continue;
        kernel_solve(&basis->kernel, COLUMNS, with, basis->gathered, basis->gathered + size);
        for (int i = 0; i < size; i++)
            y[place[i].row] = basis->gathered[size + i];
    }
}
