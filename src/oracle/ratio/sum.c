// A box bounds each ratio r and each denominator D. Within it the envelopes of McCormick (1976)
// relax N <= r * D to two linear rows, whose error falls with the square of the box's size.
#include "oracle/ratio/set.h"

#include "base/memory.h"
#include "numeric/best_first.h"
#include "numeric/tolerances.h"

enum { MOST_BOXES = 4000 };
enum { DENOMINATOR_ROW, LEVEL_ROW, LOW_ENVELOPE_ROW, HIGH_ENVELOPE_ROW, ROWS_PER_RATIO };

typedef struct {
    RatioSet *set;
    Lp *lp; // The point's columns, then a column for each ratio
    double costs[MAX_OUTCOMES];
    BestFirst boxes; // The ratios' intervals, then the denominators'; by the parent's bound
    Interval root[2 * MAX_OUTCOMES];
    double *row, *point;
    double best;
} SumSearch;

// N - level * D - slope * r <= -slope * level
static void set_envelope(SumSearch *search, int row, int i, double level, double slope)
{
    const RatioSet *set = search->set;
    int n = set->variable_count;
    vector_copy(search->row, set->ratios[i].numerator, n + 1);
    vector_add(search->row, -level, set->ratios[i].denominator, n + 1);
    lp_set_row_bounds(search->lp, row, -INFINITY, -search->row[n] - slope * level);
    vector_fill(search->row + n, 0, set->outcome_count);
    search->row[n + i] = -slope;
    lp_set_dense_row(search->lp, row, search->row, n + set->outcome_count);
}

static void load_box(SumSearch *search, const Interval *box)
{
    const RatioSet *set = search->set;
    int n = set->variable_count;
    for (int i = 0; i < set->outcome_count; i++) {
        int first = set->region.rows.count + ROWS_PER_RATIO * i;
        const double *denominator = set->ratios[i].denominator;
        Interval ratio = box[i];
        Interval range = box[set->outcome_count + i];
        lp_set_column_bounds(search->lp, n + i, ratio.low, ratio.high);
        lp_set_dense_row(search->lp, first + DENOMINATOR_ROW, denominator, n);
        lp_set_row_bounds(search->lp, first + DENOMINATOR_ROW, range.low - denominator[n],
                          range.high - denominator[n]);
        set_envelope(search, first + LEVEL_ROW, i, ratio.high, 0);
        set_envelope(search, first + LOW_ENVELOPE_ROW, i, ratio.low, range.high);
        set_envelope(search, first + HIGH_ENVELOPE_ROW, i, ratio.high, range.low);
    }
}

// Offers the relaxation's point, and returns the ratio that the relaxation flatters most.
static int take_solution(SumSearch *search)
{
    const RatioSet *set = search->set;
    int n = set->variable_count;
    lp_primals(search->lp, search->point, n);
    double sum = 0;
    double worst = -INFINITY;
    int flattered = 0;
    for (int i = 0; i < set->outcome_count; i++) {
        double ratio = ratio_set_affine(set, set->ratios[i].numerator, search->point) /
                       ratio_set_affine(set, set->ratios[i].denominator, search->point);
        double excess = search->costs[i] * (ratio - lp_primal(search->lp, n + i));
        sum += search->costs[i] * ratio;
        if (excess > worst) {
            worst = excess;
            flattered = i;
        }
    }
    if (sum < search->best) {
        search->best = sum;
        vector_copy(search->set->point, search->point, n);
    }
    return flattered;
}

static bool search_box(SumSearch *search, Error *error)
{
    int p = search->set->outcome_count;
    Interval box[2 * MAX_OUTCOMES] = {0};
    best_first_take(&search->boxes, box);
    load_box(search, box);
    if (!ratio_set_solve(search->set, search->lp, error))
        return error->status == STATUS_INFEASIBLE;
    int i = take_solution(search);
    const Interval *root = search->root;
    bool ratio_is_wider = (box[i].high - box[i].low) * (root[p + i].high - root[p + i].low) >=
                          (box[p + i].high - box[p + i].low) * (root[i].high - root[i].low);
    best_first_halve(&search->boxes, box, ratio_is_wider ? i : p + i, lp_value(search->lp));
    return true;
}

static bool has_open_box(const SumSearch *search)
{
    return best_first_bound(&search->boxes) < search->best - RATIO_SUM_ACCURACY;
}

static bool search_boxes(SumSearch *search, const double *limits, Error *error)
{
    const RatioSet *set = search->set;
    int p = set->outcome_count;
    Interval *root = search->root;
    for (int i = 0; i < p; i++) {
        const ScaledRatio *ratio = &set->ratios[i];
        root[i].high =
            fmin(1 / ratio->least_denominator, (limits[i] - ratio->shift) / ratio->spread);
        root[i].low = fmin(root[i].high, (set->payoff.ideal[i] - ratio->shift) / ratio->spread);
        root[p + i] = (Interval){fmin(ratio->least_denominator, 1), 1};
    }
    best_first_add(&search->boxes, root, -INFINITY);
    for (int count = 0; count < MOST_BOXES && has_open_box(search); count++)
        if (!search_box(search, error))
            return false;
    return isfinite(search->best) || FAIL(error, STATUS_INFEASIBLE, "no decision meets the limits");
}

bool ratio_least_sum(RatioSet *set, const Question *question, bool *is_cut_short, Error *error)
{
    int n = set->variable_count;
    int p = set->outcome_count;
    SumSearch search = {.set = set,
                        .lp = lp_from_program(&set->region, set->context->interrupt),
                        .row = NEW_ARRAY(double, n + p),
                        .point = NEW_ARRAY(double, n),
                        .boxes.size = 2 * p,
                        .best = INFINITY};
    for (int i = 0; i < p; i++)
        search.costs[i] = question->weights[i] * set->ratios[i].spread;
    vector_scale(search.costs, 1 / vector_sum(search.costs, p), p);
    for (int i = 0; i < p; i++)
        lp_add_column(search.lp, 0, 0, search.costs[i]);
    for (int row = 0; row < ROWS_PER_RATIO * p; row++)
        lp_add_row(search.lp, NULL, 0, -INFINITY, INFINITY);
    bool found = search_boxes(&search, question->limits, error);
    *is_cut_short = has_open_box(&search);
    lp_free(search.lp);
    free(search.row);
    free(search.point);
    best_first_free(&search.boxes);
    return found;
}
