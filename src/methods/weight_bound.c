// The bounding operation of lb and rlb: equation (8) of the paper, and its Lemma 3.1.
#include "base/memory.h"
#include "methods/weight_search.h"

// An edge this much shorter than the longest is never bisected, so that cells shrink to points.
#define SHORTEST_EDGE 1e-4

// The edge whose ends the relaxation most needs to be far apart.
static SimplexEdge blamed_edge(const WeightCell *cell, int size, const Relaxed *relaxed)
{
    SimplexEdge edge = simplex_longest_edge(cell->corners, size);
    double shortest = SHORTEST_EDGE * simplex_edge_length(cell->corners, size, edge);
    double most = 1e-9 * fabs(relaxed->bound) + relaxed->blame[edge.from][edge.to];

    for (int from = 0; from < size; from++)
        for (int to = from + 1; to < size; to++)
            if (relaxed->blame[from][to] > most &&
                simplex_edge_length(cell->corners, size, (SimplexEdge){from, to}) >= shortest) {
                most = relaxed->blame[from][to];
                edge = (SimplexEdge){from, to};
            }
    return edge;
}

// If the LP cannot be solved, the parent's bound still holds, and so does its relaxed solution.
static bool bound_by_duality(WeightSearch *search, WeightCell *cell, Text *why, Error *error)
{
    Relaxed relaxed = {.x = cell->x};
    if (!relaxation_solve(search->bounds, cell->corners, -1, &relaxed, error)) {
        text_printf(why, "\nCell %s: its LP failed, so it keeps its parent's bound",
                    cell_text(search, cell).text);
        return error->status != STATUS_INTERRUPTED && isfinite(cell->proved);
    }
    cell->bound = cell->proved = fmax(cell->proved, relaxed.bound);
    cell->edge = blamed_edge(cell, search->size, &relaxed);
    simplex_mix(cell->corners, search->size, relaxed.shares, cell->weight);
    vector_copy(cell->parts, relaxed.parts, 2 * search->size);
    text_printf(why, "\nCell %s: the multipliers prove %s, attained by x = %s with shares %s",
                cell_text(search, cell).text, goal_bound_text(search, relaxed.bound).text,
                decision_text(search, relaxed.x).text,
                point_text(relaxed.shares, search->size, 3).text);
    text_clear(&search->report);
    text_printf(&search->report,
                "The bound on the cell %s, by LP (GLPK): %s the goal over a mix of one decision "
                "for each corner w, with M(w, x, v) <= 0 on average at each of the %d known "
                "vertices v\nvalue %s, bound %s\nActive:",
                cell_text(search, cell).text, by_sense(search, "minimise", "maximise"),
                search->known.count, goal_text(search, relaxed.value).text,
                goal_bound_text(search, relaxed.bound).text);
    relaxation_report(search->bounds, &search->report);
    return true;
}

static bool bound_by_lemma(WeightSearch *search, WeightCell *cell, Text *why, Error *error)
{
    int size = search->size;
    Relaxed relaxed = {.x = NEW_ARRAY(double, search->set->variable_count)};
    text_printf(why, "\nCell %s: %s(", cell_text(search, cell).text,
                by_sense(search, "min", "max"));
    cell->bound = INFINITY;
    bool solved = true;
    for (int corner = 0; corner < size && solved; corner++) {
        solved = relaxation_solve(search->lemma, cell->corners, corner, &relaxed, error);
        text_printf(why, "%s%s", corner ? ", " : "", goal_text(search, relaxed.value).text);
        if (!solved || relaxed.value >= cell->bound - 1e-9 * (fabs(relaxed.value) + 1))
            continue;
        cell->bound = relaxed.value;
        vector_copy(cell->weight, cell->corners + corner * size, size);
        vector_copy(cell->x, relaxed.x, search->set->variable_count);
        text_clear(&search->report);
        text_printf(
            &search->report, "Lemma 3.1 at the corner w = %s, by LP (GLPK)\nvalue %s\nActive:",
            weight_text(search, cell, cell->weight).text, goal_text(search, relaxed.value).text);
        relaxation_report(search->lemma, &search->report);
    }
    free(relaxed.x);
    cell->edge = simplex_longest_edge(cell->corners, size);
    text_printf(why, ") = %s; duality proves %s", goal_text(search, cell->bound).text,
                goal_bound_text(search, cell->proved).text);
    return solved;
}

// The valid bound is computed in the printed variants too, to tell when theirs is not proved. It is
// no part of the paper's work, so it is not counted.
static bool bound_cell(WeightSearch *search, WeightCell *cell, Text *why, Error *error)
{
    if (!search->rules.bounds_by_lemma)
        return bound_by_duality(search, cell, why, error);
    int solved = search->set->solved;
    Text unsaid = {0};
    bool bounded = bound_by_duality(search, cell, &unsaid, error);
    text_free(&unsaid);
    search->set->solved = solved;
    return bounded && bound_by_lemma(search, cell, why, error);
}

static void explain(WeightSearch *search, const WeightCell *cells, int count, const char *numbers)
{
    if (!search->rules.bounds_by_lemma) {
        trace_why(search->trace,
                  "Equation (8): one set of multipliers on M(w, x, v) <= 0 serves all corners w of "
                  "a cell, and so every weight in it. No %s decision of the cell beats the bound "
                  "that they prove.%s",
                  weight_search_domain(search), numbers);
        return;
    }
    trace_why(search->trace,
              "Lemma 3.1 solves an LP for each corner and takes the best value. It is wrong: that "
              "value can be better still inside the cell.%s",
              numbers);
    for (int i = 0; i < count; i++)
        if (cells[i].bound > cells[i].proved + 1e-7 * (fabs(cells[i].proved) + 1))
            trace_doubt(search->trace,
                        "Lemma 3.1 looks only at a cell's corners: it claims the bound %s on the "
                        "cell %s, where duality proves only %s",
                        goal_text(search, cells[i].bound).text, cell_text(search, &cells[i]).text,
                        goal_bound_text(search, cells[i].proved).text);
}

bool weight_bound_cells(WeightSearch *search, WeightCell *cells, int count, Error *error)
{
    Text numbers = {0};
    bool bounded = true;
    for (int i = 0; i < count && bounded; i++) {
        cells[i].edge = simplex_longest_edge(cells[i].corners, search->size);
        bounded = bound_cell(search, &cells[i], &numbers, error);
    }
    if (bounded)
        explain(search, cells, count, text_view(&numbers));
    else if (error->status != STATUS_INTERRUPTED)
        error_set(error, STATUS_NUMERICAL, "a cell's bound could not be computed: %s",
                  error->message);
    text_free(&numbers);
    return bounded;
}
