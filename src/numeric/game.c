// Dantzig's (1951) reduction: with positive losses A, maximise sum x subject to A x <= 1, x >= 0.
#include "numeric/game.h"

#include "base/memory.h"
#include "numeric/tolerances.h"
#include "numeric/vector.h"

#include <stdlib.h>

// A row for each of the game's and one for the objective; a column for each of the game's, for each
// slack, and for the right side.
typedef struct {
    int rows, columns, width;
    double *cells;
    int *basis;
} Tableau;

static double *row_of(const Tableau *tableau, int row)
{
    return tableau->cells + row * tableau->width;
}

static Tableau tableau_create(const double *losses, int rows, int columns)
{
    Tableau tableau = {rows, columns, columns + rows + 1,
                       NEW_ARRAY(double, (rows + 1) * (columns + rows + 1)), NEW_ARRAY(int, rows)};
    double scale = vector_largest(losses, rows * columns);
    for (int i = 0; i < rows; i++) {
        double *row = row_of(&tableau, i);
        for (int j = 0; j < columns; j++)
            row[j] = 2 + (scale > 0 ? losses[i * columns + j] / scale : 0);
        row[columns + i] = row[tableau.width - 1] = 1;
        tableau.basis[i] = columns + i;
    }
    vector_fill(row_of(&tableau, rows), -1, columns);
    return tableau;
}

// False at the optimum.
static bool pivot(Tableau *tableau)
{
    const double *costs = row_of(tableau, tableau->rows);
    int last = tableau->width - 1;
    int entering = 0;
    for (int j = 1; j < last; j++)
        entering = costs[j] < costs[entering] ? j : entering;
    int leaving = -1;
    double step = INFINITY;
    for (int i = 0; i < tableau->rows && costs[entering] < -GAME_ZERO; i++) {
        const double *row = row_of(tableau, i);
        if (row[entering] > GAME_ZERO && row[last] / row[entering] < step) {
            step = row[last] / row[entering];
            leaving = i;
        }
    }
    if (leaving < 0)
        return false;
    double *row = row_of(tableau, leaving);
    vector_scale(row, 1 / row[entering], tableau->width);
    for (int i = 0; i <= tableau->rows; i++)
        if (i != leaving)
            vector_add(row_of(tableau, i), -row_of(tableau, i)[entering], row, tableau->width);
    tableau->basis[leaving] = entering;
    return true;
}

double game_value(const double *losses, int rows, int columns)
{
    enum { PIVOTS_PER_ROW = 12 };
    Tableau tableau = tableau_create(losses, rows, columns);
    int pivots = 0;
    while (pivots < PIVOTS_PER_ROW * rows && pivot(&tableau))
        pivots++;
    double *mixture = NEW_ARRAY(double, columns);
    for (int i = 0; i < rows; i++)
        if (tableau.basis[i] < columns)
            mixture[tableau.basis[i]] = fmax(row_of(&tableau, i)[tableau.width - 1], 0);
    double total = vector_sum(mixture, columns);
    double value = total > 0 ? -INFINITY : INFINITY;
    for (int i = 0; i < rows && total > 0; i++)
        value = fmax(value, vector_dot(losses + i * columns, mixture, columns) / total);
    free(mixture);
    free(tableau.basis);
    free(tableau.cells);
    return value;
}
