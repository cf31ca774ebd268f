// The bounding operation of lb and rlb: equation (8) of the paper.
#include "methods/weights/search.h"

// Cells whose LPs keep failing would double in number without end.
enum { MOST_FAILURES = 8 };
// A set that needs this many vertices needs thousands, and one a round would never do.
enum { MANY_VERTICES = 12 };

bool weight_asks_every_vertex(const WeightSearch *search)
{
    return search->known.count >= MANY_VERTICES;
}

// An interval of weights is searched quickly with no ceiling, which shows more of each cell.
static CellQuestion question_for(const WeightSearch *search, const WeightCell *cell)
{
    return (CellQuestion){.corners = cell->corners,
                          .corner_count = search->size,
                          .known = weight_asks_every_vertex(search) ? NULL : &search->known,
                          .ceiling = search->size > 2 ? weight_cutoff(search) : INFINITY,
                          .may_be_rough = weight_asks_every_vertex(search)};
}

static void report(WeightSearch *search, const WeightCell *cell, const CellBound *answer)
{
    Text *out = trace_report(search->trace);
    text_printf(out,
                "The bound on the cell %s, by LPs: %s the goal over a mix of one decision for each "
                "corner, with M(w, x, v) <= 0 on average at ",
                cell_text(search, cell).text, by_sense(search, "minimise", "maximise"));
    if (weight_asks_every_vertex(search))
        text_add(out, "every vertex v");
    else
        text_printf(out, "each known vertex v (%d)", search->known.count);
    text_printf(out, "\nvalue %s, bound %s\n", goal_text(search, answer->value).text,
                goal_bound_text(search, answer->bound).text);
    ratio_report_bound(search->set, out);
}

// If the LP cannot be solved, the parent's bound still holds, and so does its relaxed solution.
static bool prove_bound(WeightSearch *search, WeightCell *cell, Text *why, Error *error)
{
    CellQuestion question = question_for(search, cell);
    CellBound answer = {.x = cell->x};
    if (!ratio_bound(search->set, &question, &answer, error)) {
        text_printf(why, "\nCell %s: its LP failed, so it keeps its parent's bound",
                    cell_text(search, cell).text);
        return error->status != STATUS_INTERRUPTED && isfinite(cell->proved) &&
               ++cell->failures < MOST_FAILURES;
    }
    cell->failures = 0;
    cell->bound = cell->proved = fmax(cell->proved, answer.bound);
    cell->edge = answer.edge;
    vector_copy(cell->parts, answer.parts, 2 * search->size);
    text_printf(why, "\nCell %s: the multipliers prove %s", cell_text(search, cell).text,
                goal_bound_text(search, answer.bound).text);
    if (answer.bound >= question.ceiling)
        text_add(why, ", which is enough to prune it");
    else
        text_printf(why, ", with the relaxed x = %s", decision_text(search, answer.x).text);
    report(search, cell, &answer);
    return true;
}

static void explain(WeightSearch *search)
{
    trace_why(search->trace,
              "Equation (8): one set of multipliers on M(w, x, v) <= 0 holds for all corners w of "
              "a cell, and so for every weight in it. No %s decision of the cell beats the bound "
              "that they prove.",
              weight_search_domain(search));
    if (weight_asks_every_vertex(search))
        trace_why(search->trace,
                  " With so many vertices, a bound finds those that it needs by LPs.");
}

const Bounding BY_DUALITY = {"By duality", GAP_MIXED, true, prove_bound, explain};
