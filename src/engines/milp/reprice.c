#include "engines/milp/reprice.h"

#include "numeric/matrix.h"
#include "numeric/tolerances.h"

enum { PIVOTS_BETWEEN_POLLS = 16 };

void tableau_perturb(Tableau *tableau, const Milp *milp)
{
    for (int k = 0; k < tableau->nonbasic.count; k++) {
        Slot slot = tableau->nonbasic.items[k];
        const MilpLine *line = &milp->lines.items[slot.line];
        double inwards = (slot.value == line->bounds.low) - (slot.value == line->bounds.high);
        double own = 1 + fmod(k * M_SQRT2, 1);
        tableau_row(tableau, COST_ROW)[k] += inwards * own * TABLEAU_PERTURBATION / line->size;
    }
}

static void take_costs(Tableau *tableau, const Milp *milp, const double *x)
{
    const MilpLine *lines = milp->lines.items;
    double *slopes = tableau_row(tableau, COST_ROW);
    int width = tableau->nonbasic.count;
    for (int k = 0; k < width; k++)
        slopes[k] = lines[tableau->nonbasic.items[k].line].cost;
    for (int i = 0; i < tableau->basic.count; i++) {
        double cost = lines[tableau->basic.items[i].line].cost;
        if (cost != 0)
            row_add(slopes, cost, tableau_row(tableau, i), width);
    }
    tableau->cost = 0;
    for (int j = 0; j < milp->columns; j++)
        tableau->cost += lines[j].cost * x[j];
}

static double end_towards(const MilpLine *line, double direction)
{
    return direction > 0 ? line->bounds.high : line->bounds.low;
}

// The nonbasic line that lowers the cost fastest, or -1.
static int choose_entering(const Tableau *tableau, const Milp *milp)
{
    const double *slopes = tableau_row(tableau, COST_ROW);
    int best = -1;
    double steepest = TABLEAU_PIVOT;
    for (int k = 0; k < tableau->nonbasic.count; k++) {
        Slot slot = tableau->nonbasic.items[k];
        const MilpLine *line = &milp->lines.items[slot.line];
        double slope = fabs(slopes[k]) * line->size;
        if (slope > steepest && slot.value != end_towards(line, -slopes[k])) {
            best = k;
            steepest = slope;
        }
    }
    return best;
}

// The basic line that stops a step of at most `reach` times `stride`, or -1. Of those that stop it
// within the tolerance, the one with the largest pivot (Harris, 1973).
static int choose_leaving(const Tableau *tableau, const Milp *milp, int column, double stride,
                          double reach)
{
    int best = -1;
    double largest = TABLEAU_PIVOT;
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < tableau->basic.count; i++) {
            Slot slot = tableau->basic.items[i];
            const MilpLine *line = &milp->lines.items[slot.line];
            double rate = stride * tableau_row(tableau, i)[column];
            if (fabs(rate) <= largest * line->size)
                continue;
            double room = (end_towards(line, rate) - slot.value) / rate;
            if (pass == 0 && room < reach) {
                double eased = room + TABLEAU_FEASIBLE * line->size / fabs(rate);
                reach = eased < reach ? eased : reach;
            } else if (pass == 1 && room <= reach && isfinite(room)) {
                best = i;
                largest = fabs(rate) / line->size;
            }
        }
    }
    return best;
}

bool tableau_reprice(Tableau *tableau, const Milp *milp, const double *x, Interrupt interrupt,
                     double *work)
{
    take_costs(tableau, milp, x);
    for (int left = 2 * (tableau->basic.count + tableau->nonbasic.count) + 1; left > 0; left--) {
        int column = choose_entering(tableau, milp);
        if (column < 0)
            return true;
        Slot entering = tableau->nonbasic.items[column];
        const MilpLine *line = &milp->lines.items[entering.line];
        double stride = -copysign(line->size, tableau_row(tableau, COST_ROW)[column]);
        double end = end_towards(line, stride);
        int row = choose_leaving(tableau, milp, column, stride, (end - entering.value) / stride);
        if ((row < 0 && isinf(end)) ||
            (left % PIVOTS_BETWEEN_POLLS == 0 && interrupted(interrupt, NULL)))
            return false;
        if (row < 0)
            tableau_move(tableau, column, end);
        else
            *work += tableau_pivot(tableau, row, column,
                                   end_towards(&milp->lines.items[tableau->basic.items[row].line],
                                               stride * tableau_row(tableau, row)[column]));
    }
    return false;
}
