#include "methods/simplices/segment_bound.h"

#include "numeric/best_first.h"

enum { MOST_PIECES = 2000 };

typedef struct {
    const Problem *problem;
    double sign;
    const double *a, *b;
    BestFirst pieces; // As shares of the way from a to b
} Search;

static void point_at(const Search *search, double share, double *y)
{
    for (int i = 0; i < search->problem->outcome_count; i++)
        y[i] = (1 - share) * search->a[i] + share * search->b[i];
}

static double value_at(const Search *search, double share)
{
    double y[MAX_OUTCOMES];
    point_at(search, share, y);
    return search->sign * problem_goal(search->problem, y);
}

// Along an edge where the goal has no value, such as log(0), there is nothing to bound.
static bool has_value(const Search *search, Interval piece)
{
    return value_at(search, piece.low) < INFINITY || value_at(search, piece.high) < INFINITY ||
           value_at(search, (piece.low + piece.high) / 2) < INFINITY;
}

static void add_piece(Search *search, Interval piece)
{
    double from[MAX_OUTCOMES];
    double to[MAX_OUTCOMES];
    point_at(search, piece.low, from);
    point_at(search, piece.high, to);
    Interval range = problem_goal_on_segment(search->problem, from, to);
    double bound = search->sign > 0 ? range.low : -range.high;
    if (!(bound > -INFINITY))
        bound = has_value(search, piece) ? -INFINITY : INFINITY;
    best_first_add(&search->pieces, &piece, bound);
}

double segment_bound(const Problem *problem, const double *a, const double *b, double ceiling,
                     double tolerance)
{
    Search search = {problem, sense_sign(problem->goal_sense), a, b, {.size = 1}};
    double best = fmin(ceiling, fmin(value_at(&search, 0), value_at(&search, 1)));
    add_piece(&search, (Interval){0, 1});
    while (best_first_bound(&search.pieces) < best - tolerance &&
           search.pieces.added < MOST_PIECES) {
        Interval piece;
        best_first_take(&search.pieces, &piece);
        double middle = (piece.low + piece.high) / 2;
        best = fmin(best, value_at(&search, middle));
        add_piece(&search, (Interval){piece.low, middle});
        add_piece(&search, (Interval){middle, piece.high});
    }
    double bound = best_first_bound(&search.pieces);
    best_first_free(&search.pieces);
    return bound;
}
