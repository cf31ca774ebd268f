// Variables are the columns, and then a slack for each row. Each nonbasic one has a slot, and is 0
// unless it still has its value from the start.
#include "engines/walk.h"

#include "base/memory.h"
#include "engines/duality.h"
#include "numeric/matrix.h"
#include "numeric/tolerances.h"

enum { NONE = -1 };

struct Walk {
    const DenseRegion *region;
    double *values; // By variable
    bool *is_tight; // By row: its slack has a slot
    int *slots, *basics;
    int basic_count;
    // How the cost moves with each slot. The tableau follows, with such a row for each basic
    // column, and room for one more.
    double *slopes;
    double *by_slot, *by_row;
};

// The variable of a slot moves up or down until a basic column, or else a row, or else its own
// bound stops it.
typedef struct {
    int slot;
    double way, length;
    int basic, row;
} Move;

DenseRegion dense_region_create(int width, int height)
{
    return (DenseRegion){.width = width,
                         .height = height,
                         .stride = height,
                         .columns = NEW_ARRAY(double, (long)width *height),
                         .limits = NEW_ARRAY(double, height),
                         .is_equality = NEW_ARRAY(bool, height)};
}

void dense_region_release(DenseRegion *region)
{
    free(region->columns);
    free(region->limits);
    free(region->is_equality);
}

Walk *walk_create(const DenseRegion *region)
{
    int width = region->width;
    int most_basics = min_int(width, region->height);
    Walk *walk = NEW(Walk);
    *walk = (Walk){.region = region,
                   .values = NEW_ARRAY(double, width + region->height),
                   .is_tight = NEW_ARRAY(bool, region->height),
                   .slots = NEW_ARRAY(int, width),
                   .basics = NEW_ARRAY(int, most_basics),
                   .slopes = NEW_ARRAY(double, (most_basics + 2L) * width),
                   .by_slot = NEW_ARRAY(double, width),
                   .by_row = NEW_ARRAY(double, region->height)};
    return walk;
}

void walk_free(Walk *walk)
{
    if (!walk)
        return;
    free(walk->values);
    free(walk->is_tight);
    free(walk->slots);
    free(walk->basics);
    free(walk->slopes);
    free(walk->by_slot);
    free(walk->by_row);
    free(walk);
}

// Most columns are 0, and so are most rates on sparse data.
static void add_multiple(double *to, double factor, const double *from, int count)
{
    if (factor != 0)
        row_add(to, factor, from, count);
}

static double *tableau_row(const Walk *walk, int basic)
{
    return walk->slopes + (basic + 1L) * walk->region->width;
}

static void find_slacks(Walk *walk)
{
    const DenseRegion *region = walk->region;
    double *slacks = walk->values + region->width;
    vector_copy(slacks, region->limits, region->height);
    for (int j = 0; j < region->width; j++)
        add_multiple(slacks, -walk->values[j], dense_column(region, j), region->height);
}

void walk_start(Walk *walk, const double *point)
{
    walk->basic_count = 0;
    for (int j = 0; j < walk->region->width; j++) {
        walk->slots[j] = j;
        walk->values[j] = fmax(point[j], 0);
    }
    for (int r = 0; r < walk->region->height; r++)
        walk->is_tight[r] = false;
    find_slacks(walk);
}

// How a function of the columns, whose coefficients are `stride` apart, moves with each slot.
static void express(const Walk *walk, const double *function, long stride, double *by_slot)
{
    int width = walk->region->width;
    for (int s = 0; s < width; s++)
        by_slot[s] = walk->slots[s] < width ? function[walk->slots[s] * stride] : 0;
    for (int b = 0; b < walk->basic_count; b++)
        add_multiple(by_slot, function[walk->basics[b] * stride], tableau_row(walk, b), width);
}

// A column that is left over from the start, or else the steepest edge. False if there is neither.
static bool choose_entering(Walk *walk, double level, Move *move)
{
    const DenseRegion *region = walk->region;
    int width = region->width;
    double *restrict lengths = walk->by_slot;
    for (int s = 0; s < width; s++) {
        lengths[s] = walk->slots[s] < width;
        if (walk->slots[s] < width && walk->values[walk->slots[s]] > 0) {
            *move = (Move){.slot = s, .way = walk->slopes[s] < -level ? 1 : -1};
            return true;
        }
    }
    for (int b = 0; b < walk->basic_count; b++) {
        const double *restrict row = tableau_row(walk, b);
        for (int s = 0; s < width; s++)
            lengths[s] += row[s] * row[s];
    }
    double steepest = 0;
    for (int s = 0; s < width; s++) {
        double slope = walk->slopes[s];
        if (slope < -level && slope * slope > steepest * lengths[s] &&
            (walk->slots[s] < width || !region->is_equality[walk->slots[s] - width])) {
            steepest = slope * slope / lengths[s];
            *move = (Move){.slot = s, .way = 1};
        }
    }
    return steepest > 0;
}

// With a little give, the larger pivot wins among ties. `soonest` is the least length with it.
static bool stops_sooner(double room, double fall, double *soonest, Move *move)
{
    room = room > 0 ? room : 0;
    if (fall < WALK_LEAST_PIVOT || room + WALK_GIVE >= *soonest * fall)
        return false;
    *soonest = (room + WALK_GIVE) / fall;
    move->length = room / fall;
    move->basic = move->row = NONE;
    return true;
}

// Leaves in `by_row` how fast each row's slack falls as the slot's variable rises.
static void choose_leaving(Walk *walk, Move *move)
{
    const DenseRegion *region = walk->region;
    int entering = walk->slots[move->slot];
    double soonest = move->length = move->way < 0 ? walk->values[entering] : INFINITY;
    move->basic = move->row = NONE;
    vector_fill(walk->by_row, 0, region->height);
    if (entering < region->width)
        vector_copy(walk->by_row, dense_column(region, entering), region->height);
    for (int b = 0; b < walk->basic_count; b++) {
        double rate = tableau_row(walk, b)[move->slot];
        add_multiple(walk->by_row, rate, dense_column(region, walk->basics[b]), region->height);
        if (stops_sooner(walk->values[walk->basics[b]], -move->way * rate, &soonest, move))
            move->basic = b;
    }
    for (int r = 0; r < region->height; r++) {
        double fall = move->way * walk->by_row[r];
        double room = walk->values[region->width + r];
        if (walk->is_tight[r])
            continue;
        if (region->is_equality[r] ? stops_sooner(0, fabs(fall), &soonest, move)
                                   : stops_sooner(room, fall, &soonest, move))
            move->row = r;
    }
}

static void advance(Walk *walk, const Move *move)
{
    int width = walk->region->width;
    int entering = walk->slots[move->slot];
    double step = move->way * move->length;
    if (entering < width)
        walk->values[entering] += step;
    for (int b = 0; b < walk->basic_count; b++)
        walk->values[walk->basics[b]] += step * tableau_row(walk, b)[move->slot];
    add_multiple(walk->values + width, -step, walk->by_row, walk->region->height);
}

// Gives the slot to the variable that stopped the move, and puts its row after the basic ones.
static void take_out_leaving(Walk *walk, const Move *move)
{
    const DenseRegion *region = walk->region;
    int width = region->width;
    if (move->row != NONE) {
        double *row = tableau_row(walk, walk->basic_count);
        express(walk, region->columns + move->row, region->stride, row);
        vector_scale(row, -1, width);
        walk->is_tight[move->row] = true;
        walk->slots[move->slot] = width + move->row;
    } else {
        int last = --walk->basic_count;
        matrix_swap_rows(tableau_row(walk, 0), width, move->basic, last);
        walk->slots[move->slot] = walk->basics[move->basic];
        walk->basics[move->basic] = walk->basics[last];
    }
    walk->values[walk->slots[move->slot]] = 0;
}

static void pivot(Walk *walk, const Move *move)
{
    int width = walk->region->width;
    int entering = walk->slots[move->slot];
    take_out_leaving(walk, move);
    matrix_exchange(walk->slopes, walk->basic_count + 2, width, walk->basic_count + 1, move->slot);
    if (entering < width)
        walk->basics[walk->basic_count++] = entering;
    else
        walk->is_tight[entering - width] = false;
}

WalkResult walk_minimise(Walk *walk, const double *cost, double level, int most_moves)
{
    express(walk, cost, 1, walk->slopes);
    for (int moves = 0; moves < most_moves; moves++) {
        Move move = {0};
        if (!choose_entering(walk, level, &move))
            return WALK_OPTIMAL;
        choose_leaving(walk, &move);
        if (!isfinite(move.length))
            return WALK_UNBOUNDED;
        advance(walk, &move);
        if (move.basic != NONE || move.row != NONE)
            pivot(walk, &move);
    }
    return WALK_UNFINISHED;
}

double walk_refine(Walk *walk)
{
    const DenseRegion *region = walk->region;
    int width = region->width;
    find_slacks(walk);
    for (int s = 0; s < width; s++)
        walk->by_slot[s] = walk->slots[s] < width ? 0 : walk->values[walk->slots[s]];
    for (int b = 0; b < walk->basic_count; b++) {
        double *value = &walk->values[walk->basics[b]];
        *value = fmax(0, *value - vector_dot(tableau_row(walk, b), walk->by_slot, width));
    }
    find_slacks(walk);
    double worst = 0;
    for (int r = 0; r < region->height; r++) {
        double slack = walk->values[width + r];
        double miss = region->is_equality[r] ? fabs(slack) : -slack;
        worst = miss > worst ? miss : worst;
    }
    return vector_is_finite(walk->values, width) ? worst : INFINITY;
}

const double *walk_point(const Walk *walk)
{
    return walk->values;
}

static double multiplier_in(const Walk *walk, int slot)
{
    double slope = walk->slopes[slot];
    return slope > 0 || walk->region->is_equality[walk->slots[slot] - walk->region->width] ? slope
                                                                                           : 0;
}

void walk_multipliers(const Walk *walk, double *multipliers)
{
    int width = walk->region->width;
    vector_fill(multipliers, 0, walk->region->height);
    for (int s = 0; s < width; s++)
        if (walk->slots[s] >= width)
            multipliers[walk->slots[s] - width] = multiplier_in(walk, s);
}

// With multipliers u, the cost is at least (c + G'u) . z - u . b.
double walk_bound(Walk *walk, const double *cost, double reach)
{
    const DenseRegion *region = walk->region;
    int width = region->width;
    double *reduced = walk->by_slot;
    double *sizes = NEW_ARRAY(double, width);
    ProvenSum bound = {0};
    vector_copy(reduced, cost, width);
    for (int s = 0; s < width; s++) {
        int row = walk->slots[s] - width;
        if (row < 0)
            continue;
        double multiplier = multiplier_in(walk, s);
        proven_add(&bound, -multiplier * region->limits[row]);
        for (int j = 0; j < width; j++) {
            double term = multiplier * dense_column(region, j)[row];
            reduced[j] += term;
            sizes[j] += fabs(term) + fabs(reduced[j]);
        }
    }
    for (int j = 0; j < width; j++) {
        double least = reduced[j] - DBL_EPSILON * sizes[j];
        if (!(least >= 0))
            proven_add(&bound, least * reach);
    }
    free(sizes);
    return proven_low(&bound);
}
