#include "engines/milp/node.h"

#include "base/memory.h"
#include "engines/milp/reprice.h"
#include "numeric/tolerances.h"

// In entries of tableaux. Past the first, a sparse factorisation is faster.
static const double MOST_ENTRIES = 3e6, MOST_STACKED_ENTRIES = 3e7;
static const double WORK_BETWEEN_POLLS = 1e6;
// A call of GLPK, measured in the same work as a tableau's.
static const double GLPK_WORK_PER_LINE = 2000;

void node_init(MilpNode *node, Milp *milp, Interrupt interrupt)
{
    *node = (MilpNode){.milp = milp,
                       .interrupt = interrupt,
                       .x = NEW_ARRAY(double, milp->columns),
                       .reduced = NEW_ARRAY(double, milp->columns)};
    ARRAY_PUSH(node->tableaux, (Tableau){0});
}

void node_free(MilpNode *node)
{
    for (int i = 0; i < node->tableaux.count; i++)
        tableau_free(&node->tableaux.items[i]);
    ARRAY_FREE(node->tableaux);
    ARRAY_FREE(node->trail);
    ARRAY_FREE(node->levels);
    ARRAY_FREE(node->multipliers);
    lp_free(node->lp);
    free(node->x);
    free(node->reduced);
}

void node_restart(MilpNode *node)
{
    const Milp *milp = node->milp;
    node->first_cut = milp->lines.count;
    node->is_dense = (double)(milp->lines.count - milp->columns) * milp->columns <= MOST_ENTRIES;
    node->is_stale = true;
    node->lp_lines = 0;
    node->work = node->next_poll = 0;
}

static double entry_count(const Tableau *tableau)
{
    return (double)tableau->basic.count * tableau->nonbasic.count;
}

static void copy_upwards(MilpNode *node)
{
    if (node->top + 1 == node->tableaux.count)
        ARRAY_PUSH(node->tableaux, (Tableau){0});
    Tableau *parent = &node->tableaux.items[node->top];
    tableau_copy(parent + 1, parent, node->milp, node->first_cut);
    node->work += entry_count(parent);
}

void node_push(MilpNode *node)
{
    Level level = {node->trail.count, node->milp->lines.count, false};
    level.has_copy =
        !node->is_stale && entry_count(&node->tableaux.items[0]) * node->top < MOST_STACKED_ENTRIES;
    ARRAY_PUSH(node->levels, level);
    if (level.has_copy) {
        copy_upwards(node);
        node->top++;
    }
}

void node_pop(MilpNode *node)
{
    Level level = node->levels.items[--node->levels.count];
    while (node->trail.count > level.changes) {
        BoundChange change = node->trail.items[--node->trail.count];
        node->milp->lines.items[change.line].bounds = change.bounds;
    }
    milp_truncate(node->milp, level.lines);
    node->lp_lines = min_int(node->lp_lines, level.lines);
    node->top -= level.has_copy;
    node->is_stale = !level.has_copy;
}

void node_narrow(MilpNode *node, int column, Interval bounds)
{
    Interval *present = &node->milp->lines.items[column].bounds;
    ARRAY_PUSH(node->trail, (BoundChange){column, *present});
    *present = bounds;
}

void node_refresh(MilpNode *node)
{
    node->is_stale = true;
}

void node_reprice(MilpNode *node)
{
    node->is_stale =
        node->is_stale || !tableau_reprice(&node->tableaux.items[node->top], node->milp, node->x,
                                           node->interrupt, &node->work);
}

void node_tidy(MilpNode *node)
{
    if (node->is_stale)
        return;
    copy_upwards(node);
    Tableau *present = &node->tableaux.items[node->top];
    Tableau tidy = present[1];
    present[1] = *present;
    *present = tidy;
}

static bool is_interrupted(MilpNode *node)
{
    if (node->work < node->next_poll)
        return false;
    node->next_poll = node->work + WORK_BETWEEN_POLLS;
    return interrupted(node->interrupt, NULL);
}

static double prove(MilpNode *node, double cost_weight)
{
    node->work += node->milp->terms.count + 8.0 * node->milp->columns;
    return milp_proven_bound(node->milp, cost_weight, &node->multipliers, node->x, node->reduced);
}

// What a tableau's verdict is worth once its multipliers have been tried on the data.
static NodeResult confirm(MilpNode *node, const Tableau *tableau, TableauResult verdict,
                          double cutoff)
{
    const Milp *milp = node->milp;
    tableau_point(tableau, milp, node->x);
    if (verdict == TABLEAU_INFEASIBLE) {
        tableau_refutation(tableau, milp, &node->multipliers);
        return prove(node, 0) > 0 ? NODE_CLOSED : NODE_FAILED;
    }
    tableau_duals(tableau, milp, &node->multipliers);
    node->bound = prove(node, 1);
    if (node->bound > cutoff)
        return NODE_CLOSED;
    if (verdict != TABLEAU_OPTIMAL)
        return NODE_FAILED;
    bool has_drifted = isfinite(node->bound) &&
                       tableau->cost - node->bound > TABLEAU_DRIFT * (1 + fabs(node->bound));
    return has_drifted ? NODE_FAILED : NODE_OPEN;
}

static NodeResult solve_by_tableau(MilpNode *node, double cutoff)
{
    const Milp *milp = node->milp;
    Tableau *tableau = &node->tableaux.items[node->top];
    if (node->is_stale)
        tableau_reset(tableau, milp, node->x);
    node->is_stale = false;
    int new_rows = milp->lines.count - tableau->next_line;
    node->work += (double)min_int(new_rows, tableau->basic.count) * entry_count(tableau);
    tableau_update(tableau, milp, node->x);
    int batch = (int)clamp(WORK_BETWEEN_POLLS / (entry_count(tableau) + 1), 1, 50);
    double stop_at = cutoff;
    bool is_perturbed = false;
    for (int left = 100 + 10 * (tableau->basic.count + tableau->nonbasic.count); left > 0;
         left -= batch) {
        if (is_interrupted(node))
            return NODE_INTERRUPTED;
        double before = tableau->cost;
        TableauResult verdict = tableau_solve(tableau, milp, stop_at, batch, &node->work);
        if (verdict == TABLEAU_UNFINISHED) {
            if (!is_perturbed && tableau->cost - before < TABLEAU_DRIFT) {
                tableau_perturb(tableau, milp);
                is_perturbed = true;
                stop_at = INFINITY;
            }
            continue;
        }
        if (is_perturbed && verdict == TABLEAU_OPTIMAL) {
            tableau_point(tableau, milp, node->x);
            node_reprice(node);
        }
        node->is_stale |= is_perturbed && verdict != TABLEAU_OPTIMAL;
        NodeResult result = confirm(node, tableau, verdict, cutoff);
        if (result != NODE_FAILED || verdict != TABLEAU_CUT_OFF)
            return result;
        stop_at = INFINITY;
    }
    return NODE_FAILED;
}

static void send_to_glpk(MilpNode *node)
{
    const Milp *milp = node->milp;
    if (!node->lp) {
        node->lp = lp_create(node->interrupt);
        double *units = NEW_ARRAY(double, milp->columns);
        for (int j = 0; j < milp->columns; j++) {
            lp_add_column(node->lp, 0, 0, 0);
            units[j] = milp->lines.items[j].size;
        }
        lp_set_units(node->lp, units, milp->columns);
        free(units);
    }
    Lp *lp = node->lp;
    for (int j = 0; j < milp->columns; j++) {
        const MilpLine *column = &milp->lines.items[j];
        lp_set_column_bounds(lp, j, column->bounds.low, column->bounds.high);
        lp_set_cost(lp, j, column->cost);
    }
    lp_truncate_rows(lp, max_int(node->lp_lines, node->first_cut) - milp->columns);
    for (int line = milp->columns; line < milp->lines.count; line++) {
        const MilpLine *row = &milp->lines.items[line];
        if (line - milp->columns == lp_row_count(lp))
            lp_add_row(lp, NULL, 0, -INFINITY, INFINITY);
        if (line >= node->lp_lines)
            lp_set_row(lp, line - milp->columns, milp_terms(milp, line), row->count);
        lp_set_row_bounds(lp, line - milp->columns, row->bounds.low, row->bounds.high);
    }
    node->lp_lines = milp->lines.count;
}

NodeResult node_solve_by_glpk(MilpNode *node, double cutoff)
{
    const Milp *milp = node->milp;
    node->is_stale = true;
    node->work += GLPK_WORK_PER_LINE * milp->lines.count;
    send_to_glpk(node);
    Error error;
    LpResult result = lp_solve(node->lp, &error);
    if (result == LP_FAILED)
        return error.status == STATUS_INTERRUPTED ? NODE_INTERRUPTED : NODE_FAILED;
    // GLPK gives no proof of it, so a small, delicate program is rather searched to its points.
    if (result == LP_INFEASIBLE && milp->is_delicate && node->is_dense)
        return NODE_FAILED;
    if (result != LP_OPTIMAL)
        return result == LP_INFEASIBLE ? NODE_CLOSED : NODE_UNBOUNDED;
    lp_primals(node->lp, node->x, milp->columns);
    for (int j = 0; j < milp->columns; j++)
        milp->lines.items[j].extent = fmax(milp->lines.items[j].extent, fabs(node->x[j]));
    node->multipliers.count = 0;
    for (int line = milp->columns; line < milp->lines.count; line++)
        ARRAY_PUSH(node->multipliers, (Multiplier){line, lp_dual(node->lp, line - milp->columns)});
    node->bound = prove(node, 1);
    return node->bound > cutoff ? NODE_CLOSED : NODE_OPEN;
}

NodeResult node_solve(MilpNode *node, double cutoff)
{
    bool was_fresh = node->is_stale;
    NodeResult result = node->is_dense ? solve_by_tableau(node, cutoff) : NODE_FAILED;
    if (result == NODE_FAILED && !was_fresh) {
        node->is_stale = true;
        result = solve_by_tableau(node, cutoff);
    }
    return result == NODE_FAILED ? node_solve_by_glpk(node, cutoff) : result;
}
