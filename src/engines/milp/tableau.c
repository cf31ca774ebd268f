#include "engines/milp/tableau.h"

#include "numeric/matrix.h"
#include "numeric/tolerances.h"
#include "numeric/vector.h"

#include <string.h>

// A column that its cost pushes towards a missing bound waits this many sizes or extents away.
// Farther would cost digits.
static const double FAR_SIZES = 1e3, FAR_EXTENTS = 30;
enum { MOST_FLIPS = 64 };
// For each entry of a row, against one multiplication of a pivot.
static const double LENGTH_WORK = 3;

static void reserve_rows(Tableau *tableau, int rows)
{
    ARRAY_RESERVE(tableau->basic, rows + 1);
    ARRAY_RESERVE(tableau->entries, (rows + 1) * tableau->nonbasic.count + 1);
}

static bool is_fixed(const MilpLine *line)
{
    return line->bounds.low == line->bounds.high;
}

void tableau_free(Tableau *tableau)
{
    ARRAY_FREE(tableau->basic);
    ARRAY_FREE(tableau->nonbasic);
    ARRAY_FREE(tableau->entries);
    ARRAY_FREE(tableau->breakpoints);
    ARRAY_FREE(tableau->kept);
}

void tableau_reset(Tableau *tableau, const Milp *milp, double *x)
{
    tableau->basic.count = tableau->nonbasic.count = 0;
    tableau->next_line = milp->columns;
    tableau->cost = 0;
    for (int j = 0; j < milp->columns; j++) {
        const MilpLine *column = &milp->lines.items[j];
        x[j] = clamp(0, column->bounds.low, column->bounds.high);
        tableau->cost += column->cost * x[j];
        if (!is_fixed(column))
            ARRAY_PUSH(tableau->nonbasic, (Slot){j, x[j]});
    }
    reserve_rows(tableau, 0);
    for (int k = 0; k < tableau->nonbasic.count; k++)
        tableau_row(tableau, COST_ROW)[k] = milp->lines.items[tableau->nonbasic.items[k].line].cost;
}

static void copy_row(const Tableau *to, int to_row, const Tableau *from, int from_row)
{
    double *restrict target = tableau_row(to, to_row);
    const double *restrict source = tableau_row(from, from_row);
    const int *kept = to->kept.items;
    for (int k = 0; k < to->nonbasic.count; k++)
        target[k] = source[kept[k]];
}

void tableau_copy(Tableau *to, const Tableau *from, const Milp *milp, int first_cut)
{
    const MilpLine *lines = milp->lines.items;
    ARRAY_RESERVE(to->nonbasic, from->nonbasic.count + 1);
    ARRAY_RESERVE(to->kept, from->nonbasic.count + 1);
    int count = 0;
    for (int k = 0; k < from->nonbasic.count; k++) {
        Slot slot = from->nonbasic.items[k];
        Interval bounds = lines[slot.line].bounds;
        to->kept.items[count] = k;
        to->nonbasic.items[count] = slot;
        // An equation stays, for its multiplier.
        count +=
            slot.line >= milp->columns || slot.value != bounds.low || slot.value != bounds.high;
    }
    to->nonbasic.count = count;
    to->basic.count = 0;
    to->cost = from->cost;
    to->next_line = from->next_line;
    reserve_rows(to, from->basic.count);
    copy_row(to, COST_ROW, from, COST_ROW);
    for (int i = 0; i < from->basic.count; i++) {
        Slot slot = from->basic.items[i];
        if (slot.line >= first_cut && slot.value < lines[slot.line].bounds.high)
            continue;
        copy_row(to, to->basic.count, from, i);
        to->basic.items[to->basic.count++] = slot;
    }
}

void tableau_point(const Tableau *tableau, const Milp *milp, double *x)
{
    for (int k = 0; k < tableau->nonbasic.count; k++)
        if (tableau->nonbasic.items[k].line < milp->columns)
            x[tableau->nonbasic.items[k].line] = tableau->nonbasic.items[k].value;
    for (int i = 0; i < tableau->basic.count; i++)
        if (tableau->basic.items[i].line < milp->columns)
            x[tableau->basic.items[i].line] = tableau->basic.items[i].value;
}

// `places` has, for each column, 1 + its nonbasic slot, or -1 - its basic one, or 0 if it is gone.
static void take_row(Tableau *tableau, const Milp *milp, int line, const int *places,
                     const double *x)
{
    int width = tableau->nonbasic.count;
    double *row = tableau_row(tableau, tableau->basic.count);
    memset(row, 0, (size_t)width * sizeof *row);
    const LinearTerm *terms = milp_terms(milp, line);
    for (int k = 0; k < milp->lines.items[line].count; k++) {
        int place = places[terms[k].variable];
        if (place > 0)
            row[place - 1] += terms[k].coefficient;
        else if (place < 0)
            row_add(row, terms[k].coefficient, tableau_row(tableau, -1 - place), width);
    }
    tableau->basic.items[tableau->basic.count++] = (Slot){line, milp_activity(milp, line, x)};
}

static void take_rows(Tableau *tableau, const Milp *milp, double *x)
{
    tableau_point(tableau, milp, x);
    reserve_rows(tableau, tableau->basic.count + milp->lines.count - tableau->next_line);
    ARRAY_RESERVE(tableau->kept, milp->lines.count);
    int *places = tableau->kept.items;
    memset(places, 0, (size_t)milp->columns * sizeof *places);
    for (int k = 0; k < tableau->nonbasic.count; k++)
        places[tableau->nonbasic.items[k].line] = 1 + k;
    for (int i = 0; i < tableau->basic.count; i++)
        places[tableau->basic.items[i].line] = -1 - i;
    for (; tableau->next_line < milp->lines.count; tableau->next_line++) {
        Interval bounds = milp->lines.items[tableau->next_line].bounds;
        if (isfinite(bounds.low) || isfinite(bounds.high))
            take_row(tableau, milp, tableau->next_line, places, x);
    }
}

void tableau_move(Tableau *tableau, int column, double value)
{
    double step = value - tableau->nonbasic.items[column].value;
    tableau->nonbasic.items[column].value = value;
    const double *entry = tableau_row(tableau, COST_ROW) + column;
    tableau->cost += step * *entry;
    for (int i = 0; i < tableau->basic.count; i++) {
        entry += tableau->nonbasic.count;
        tableau->basic.items[i].value += step * *entry;
    }
}

// Where a nonbasic line must be for its slope. One that is at a bound keeps to that side.
static double resting_place(const MilpLine *line, double slope, double value, bool is_new)
{
    Interval bounds = line->bounds;
    if (!is_new || slope == 0) {
        bool inside = value > bounds.low && value < bounds.high;
        if (inside && is_new && isfinite(bounds.low) && isfinite(bounds.high))
            return -bounds.low < bounds.high ? bounds.low : bounds.high;
        return value < bounds.low ? bounds.low : value > bounds.high ? bounds.high : value;
    }
    double end = slope > 0 ? bounds.low : bounds.high;
    double far = FAR_SIZES * line->size + FAR_EXTENTS * line->extent;
    return isfinite(end) ? end : value - copysign(far, slope);
}

void tableau_update(Tableau *tableau, const Milp *milp, double *x)
{
    bool is_new = tableau->next_line == milp->columns;
    const double *slopes = tableau_row(tableau, COST_ROW);
    for (int k = 0; k < tableau->nonbasic.count; k++) {
        Slot slot = tableau->nonbasic.items[k];
        double place = resting_place(&milp->lines.items[slot.line], slopes[k], slot.value, is_new);
        if (place != slot.value)
            tableau_move(tableau, k, place);
    }
    if (tableau->next_line < milp->lines.count)
        take_rows(tableau, milp, x);
}

// How far a value must rise to be within the bounds; negative if it must fall.
static double shortfall(const MilpLine *line, double value)
{
    if (value < line->bounds.low)
        return line->bounds.low - value;
    return value > line->bounds.high ? line->bounds.high - value : 0;
}

static double squared_length(const Tableau *tableau, const Milp *milp, int row)
{
    const double *entries = tableau_row(tableau, row);
    double size = milp->lines.items[tableau->basic.items[row].line].size;
    double sum = size * size;
    for (int k = 0; k < tableau->nonbasic.count; k++) {
        int line = tableau->nonbasic.items[k].line;
        if (line >= milp->columns) {
            double entry = entries[k] * milp->lines.items[line].size;
            sum += entry * entry;
        }
    }
    return sum;
}

// The basic line outside its bounds whose edge is steepest, or -1.
static int choose_leaving(const Tableau *tableau, const Milp *milp, double *work)
{
    int best = -1;
    double best_miss = 0;
    double best_score = -1; // Not computed while there is no rival
    for (int i = 0; i < tableau->basic.count; i++) {
        const MilpLine *line = &milp->lines.items[tableau->basic.items[i].line];
        double miss = fabs(shortfall(line, tableau->basic.items[i].value));
        if (miss <= TABLEAU_FEASIBLE * line->size)
            continue;
        if (best < 0) {
            best = i;
            best_miss = miss;
            continue;
        }
        if (best_score < 0)
            best_score = best_miss * best_miss / squared_length(tableau, milp, best);
        *work += LENGTH_WORK * tableau->nonbasic.count;
        double score = miss * miss / squared_length(tableau, milp, i);
        if (score > best_score) {
            best = i;
            best_score = score;
        }
    }
    return best;
}

static void list_breakpoints(Tableau *tableau, const Milp *milp, int row, double sign)
{
    const double *entries = tableau_row(tableau, row);
    const double *slopes = tableau_row(tableau, COST_ROW);
    double least = TABLEAU_PIVOT * milp->lines.items[tableau->basic.items[row].line].size;
    ARRAY_RESERVE(tableau->breakpoints, tableau->nonbasic.count + 1);
    int count = 0;
    for (int k = 0; k < tableau->nonbasic.count; k++) {
        Slot slot = tableau->nonbasic.items[k];
        const MilpLine *line = &milp->lines.items[slot.line];
        double entry = sign * entries[k];
        double end = entry > 0 ? line->bounds.high : line->bounds.low;
        if (slot.value == end || fabs(entry) * line->size <= least)
            continue;
        double ratio = slopes[k] / entry;
        if (ratio < 0 && fabs(slopes[k]) * line->size > TABLEAU_DRIFT)
            continue; // It waits far out
        tableau->breakpoints.items[count++] =
            (Breakpoint){k, ratio > 0 ? ratio : 0, fabs(entry) * line->size};
    }
    tableau->breakpoints.count = count;
}

// Removes and returns the column with the least ratio, and of near ties the largest pivot.
static int next_breakpoint(Tableau *tableau, double tie)
{
    Breakpoint *points = tableau->breakpoints.items;
    int count = tableau->breakpoints.count;
    int best = 0;
    for (int k = 1; k < count; k++)
        if (points[k].ratio < points[best].ratio)
            best = k;
    double reach = points[best].ratio;
    double room = tie / points[best].slope;
    for (int k = 0; k < count; k++)
        if (points[k].ratio <= reach + room && points[k].slope > points[best].slope &&
            (points[k].ratio - reach) * points[k].slope <= tie)
            best = k;
    int column = points[best].column;
    points[best] = points[--tableau->breakpoints.count];
    return column;
}

// The long-step rule: a line whose whole range does not mend the row only changes sides. Returns
// the entering column, or -1 if the row cannot be mended.
static int choose_entering(Tableau *tableau, const Milp *milp, int row)
{
    const Slot *leaving = &tableau->basic.items[row];
    const MilpLine *line = &milp->lines.items[leaving->line];
    double sign = shortfall(line, leaving->value) > 0 ? 1 : -1;
    list_breakpoints(tableau, milp, row, sign);
    for (int flips = 0; tableau->breakpoints.count > 0; flips++) {
        int column = next_breakpoint(tableau, TABLEAU_TIE);
        Slot slot = tableau->nonbasic.items[column];
        Interval bounds = milp->lines.items[slot.line].bounds;
        double entry = tableau_row(tableau, row)[column];
        double end = sign * entry > 0 ? bounds.high : bounds.low;
        double left = sign * (shortfall(line, leaving->value) - entry * (end - slot.value));
        if (left <= TABLEAU_FEASIBLE * line->size || flips == MOST_FLIPS)
            return column;
        tableau_move(tableau, column, end);
    }
    return -1;
}

double tableau_pivot(Tableau *tableau, int row, int column, double end)
{
    int width = tableau->nonbasic.count;
    Slot leaving = tableau->basic.items[row];
    double step = (end - leaving.value) * (1 / tableau_row(tableau, row)[column]);
    tableau_move(tableau, column, tableau->nonbasic.items[column].value + step);
    tableau->basic.items[row] = tableau->nonbasic.items[column];
    tableau->nonbasic.items[column] = (Slot){leaving.line, end};
    int changed =
        matrix_exchange(tableau->entries.items, 1 + tableau->basic.count, width, 1 + row, column);
    return (double)(changed + 8) * width;
}

TableauResult tableau_solve(Tableau *tableau, const Milp *milp, double cutoff, int most_pivots,
                            double *work)
{
    for (int pivots = 0; pivots < most_pivots; pivots++) {
        if (tableau->cost > cutoff)
            return TABLEAU_CUT_OFF;
        int row = choose_leaving(tableau, milp, work);
        if (row < 0)
            return TABLEAU_OPTIMAL;
        int column = choose_entering(tableau, milp, row);
        if (column < 0) {
            tableau->blocked = row;
            return TABLEAU_INFEASIBLE;
        }
        Slot leaving = tableau->basic.items[row];
        Interval bounds = milp->lines.items[leaving.line].bounds;
        *work += tableau_pivot(tableau, row, column, clamp(leaving.value, bounds.low, bounds.high));
    }
    return TABLEAU_UNFINISHED;
}

static void collect(const Tableau *tableau, const Milp *milp, int row, double sign,
                    Multipliers *multipliers)
{
    const double *entries = tableau_row(tableau, row);
    ARRAY_RESERVE(*multipliers, tableau->nonbasic.count + 1);
    multipliers->count = 0;
    for (int k = 0; k < tableau->nonbasic.count; k++)
        if (tableau->nonbasic.items[k].line >= milp->columns)
            multipliers->items[multipliers->count++] =
                (Multiplier){tableau->nonbasic.items[k].line, sign * entries[k]};
}

void tableau_duals(const Tableau *tableau, const Milp *milp, Multipliers *multipliers)
{
    collect(tableau, milp, COST_ROW, 1, multipliers);
}

void tableau_refutation(const Tableau *tableau, const Milp *milp, Multipliers *multipliers)
{
    Slot blocked = tableau->basic.items[tableau->blocked];
    double sign = shortfall(&milp->lines.items[blocked.line], blocked.value) > 0 ? -1 : 1;
    collect(tableau, milp, tableau->blocked, sign, multipliers);
    if (blocked.line >= milp->columns)
        ARRAY_PUSH(*multipliers, (Multiplier){blocked.line, -sign});
}
