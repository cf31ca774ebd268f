// Solving with a basis modulo the prime.
#include "engines/simplex/basis.h"

#include <string.h>

bool basis_prepare_residues(Basis *basis)
{
    const System *system = basis->system;
    if (basis->has_residues)
        return true;
    int size = basis->kernel.size;
    Residue *kernel = ARRAY_RESERVE(basis->kernel.residues, size * size);
    memset(kernel, 0, (size_t)(size * size) * sizeof *kernel);
    for (int k = 0; k < size; k++) {
        int variable = basis->places[basis->kernel_start + k].variable;
        for (int e = system->starts[variable]; e < system->starts[variable + 1]; e++)
            if (basis->row_places[system->rows[e]] >= 0)
                kernel[basis->row_places[system->rows[e]] * size + k] = system->residues[e];
    }
    return basis->has_residues = kernel_factor_residues(&basis->kernel, &basis->effort);
}

static Residue divide_by_pivot(const System *system, Residue value, int entry)
{
    if (value != 0 && system->inverses[entry] == 0)
        system->inverses[entry] = residue_invert(system->residues[entry]);
    return residue_multiply(value, system->inverses[entry]);
}

static void solve_kernel(const Basis *basis, const Residue *by_row, Residue *x)
{
    for (int i = 0; i < basis->kernel.size; i++)
        basis->gathered_residues[i] = by_row[basis->places[basis->kernel_start + i].row];
    kernel_solve_residues(&basis->kernel, ROWS, basis->gathered_residues, x);
}

static void solve_kernel_duals(const Basis *basis, Residue *y)
{
    Residue *solution = basis->gathered_residues + basis->kernel.size;
    kernel_solve_residues(&basis->kernel, COLUMNS, basis->gathered_residues, solution);
    for (int i = 0; i < basis->kernel.size; i++)
        y[basis->places[basis->kernel_start + i].row] = solution[i];
}

void basis_solve_residues(Basis *basis, Residue *by_row, Residue *x)
{
    const System *system = basis->system;
    for (int at = 0; at < system->height; at++) {
        const Place *place = &basis->places[at];
        if (at == basis->kernel_start)
            solve_kernel(basis, by_row, x + at);
        if (place->entry >= 0)
            x[at] = divide_by_pivot(system, by_row[place->row], place->entry);
        system_subtract_residues(system, place->variable, x[at], by_row);
    }
}

void basis_solve_dual_residues(Basis *basis, const Residue *by_place, Residue *y)
{
    const System *system = basis->system;
    memset(y, 0, (size_t)system->height * sizeof *y);
    for (int at = system->height - 1; at >= 0; at--) {
        const Place *place = &basis->places[at];
        Residue rest =
            residue_subtract(by_place[at], system_residue_product(system, place->variable, y));
        if (place->entry < 0)
            basis->gathered_residues[at - basis->kernel_start] = rest;
        else
            y[place->row] = divide_by_pivot(system, rest, place->entry);
        if (at == basis->kernel_start)
            solve_kernel_duals(basis, y);
    }
}
