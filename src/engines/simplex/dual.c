// The dual simplex method in floating point, with long steps (Kostina, 2002). It follows new
// limits, and new costs that would take very many variables from one bound to the other.
#include "engines/simplex/pivots.h"

#include "numeric/tolerances.h"

#include <string.h>

static double width_of(const System *system, int variable)
{
    return upper_bound(system, variable) - lower_bound(system, variable);
}

bool flip_gaining(Simplex *simplex)
{
    const System *system = &simplex->system;
    for (int j = 0; j < system->width; j++)
        if (would_gain(simplex, j, simplex->reduced[j]) && isinf(width_of(system, j)))
            return false;
    for (int j = 0; j < system->width; j++)
        if (would_gain(simplex, j, simplex->reduced[j]))
            simplex->stands[j] = simplex->reduced[j] < 0 ? AT_UPPER : AT_LOWER;
    return true;
}

// How far a variable must rise to be within its bounds.
static double shortfall(const Basic *basic)
{
    double excess = clamp(basic->value, basic->lower, basic->upper) - basic->value;
    return fabs(excess) > TIED_RATIO * fabs(basic->value) ? excess : 0;
}

static int choose_leaving(const Pivots *pivots, int height, double *worst)
{
    int best = NONE;
    for (int at = 0; at < height; at++) {
        double excess = shortfall(&pivots->basics[at]);
        if (excess * excess * pivots->basics[at].weight > *worst) {
            *worst = excess * excess * pivots->basics[at].weight;
            best = at;
        }
    }
    return best;
}

// The variables that would bring the leaving one back, by the step at which their costs turn.
static void list_breaks(Simplex *simplex, double excess)
{
    const System *system = &simplex->system;
    Pivots *pivots = simplex->pivots;
    double largest = 0;
    for (int j = 0; j < system->width; j++) {
        double size = fabs(pivots->row[j]) * system->units[j];
        largest = size > largest ? size : largest;
    }
    pivots->breaks.count = 0;
    for (int j = 0; j < system->width; j++)
        if ((pivots->row[j] * excess * pivots->ways[j] < 0 || pivots->freedoms[j] > 0) &&
            fabs(pivots->row[j]) * system->units[j] > LEAST_PIVOT * largest)
            heap_push(&pivots->breaks, fabs(simplex->reduced[j] / pivots->row[j]), j);
}

// A variable that cannot make up for all of the excess goes to its other bound, and the next has
// its turn. Their columns gather in `by_row`.
static int choose_entering(Simplex *simplex, double excess, bool *has_flipped)
{
    const System *system = &simplex->system;
    Pivots *pivots = simplex->pivots;
    vector_fill(simplex->by_row, 0, system->height);
    for (double left = fabs(excess); pivots->breaks.count > 0;) {
        int j = heap_pop(&pivots->breaks).id;
        left -= fabs(pivots->row[j]) * width_of(system, j);
        if (left <= 0 || pivots->breaks.count == 0)
            return j;
        system_add_column(system, j, -pivots->ways[j] * width_of(system, j), simplex->by_row);
        set_stand(simplex, j, simplex->stands[j] == AT_LOWER ? AT_UPPER : AT_LOWER);
        *has_flipped = true;
    }
    return NONE;
}

static void move_basics(Pivots *pivots, int height, double length)
{
    for (int at = 0; at < height; at++)
        pivots->basics[at].value -= length * pivots->column[at];
}

// The weights are those of Harris (1973), inverted.
static double pass_weights(Pivots *pivots, int height, int place)
{
    double weight = pivots->basics[place].weight * pivots->column[place] * pivots->column[place];
    for (int at = 0; at < height; at++) {
        double square = pivots->column[at] * pivots->column[at];
        if (square * pivots->basics[at].weight > weight)
            pivots->basics[at].weight = weight / square;
    }
    return weight;
}

static bool leave(Simplex *simplex, int place)
{
    Pivots *pivots = simplex->pivots;
    Basic *basic = &pivots->basics[place];
    int height = simplex->system.height;
    double excess = shortfall(basic);
    bool has_flipped = false;
    pivots_solve_row(simplex, place);
    list_breaks(simplex, excess);
    int entering = choose_entering(simplex, excess, &has_flipped);
    if (entering == NONE)
        return false;
    if (has_flipped) {
        pivots_solve(simplex);
        move_basics(pivots, height, 1);
    }
    pivots_solve_column(simplex, entering);
    if (pivots->column[place] == 0)
        return has_flipped;
    double length =
        (basic->value - (excess > 0 ? basic->lower : basic->upper)) / pivots->column[place];
    double weight = pass_weights(pivots, height, place);
    move_basics(pivots, height, length);
    pivots_exchange(simplex, &(Move){entering, 1, place, length, 0},
                    excess > 0 ? AT_LOWER : AT_UPPER);
    basic->weight = fmin(basic->weight, weight);
    return true;
}

bool pivot_dual(Simplex *simplex)
{
    Pivots *pivots = simplex->pivots;
    bool moved = false;
    double greatest = 0;
    memset(simplex->sides, 0, (size_t)simplex->system.width);
    pivots_begin_round(simplex);
    for (int count = 0; count < MOST_UPDATES; count++) {
        double worst = LEAST_SLOPE * LEAST_SLOPE * greatest;
        int place = choose_leaving(pivots, simplex->system.height, &worst);
        if (place == NONE || !leave(simplex, place))
            break;
        greatest = fmax(greatest, worst);
        moved = true;
    }
    return moved;
}
