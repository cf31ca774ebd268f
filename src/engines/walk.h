// The primal simplex method on dense data, for very many costs over one small region.
//
// It keeps only the tableau's rows of the basic columns, which are few where most rows are slack,
// so a pivot costs microseconds. Nothing here is trusted: the caller checks the point, and takes
// its bound from walk_bound().
#pragma once

#include <stdbool.h>

// {z >= 0, Gz <= b}. It may shrink, and grow back, between starts.
typedef struct {
    int width, height;
    int stride;      // The most rows
    double *columns; // Of G
    double *limits;
    bool *is_equality;
} DenseRegion;

// All zeros.
DenseRegion dense_region_create(int width, int height);
void dense_region_release(DenseRegion *region);

static inline double *dense_column(const DenseRegion *region, int column)
{
    return region->columns + (long)column * region->stride;
}

typedef struct Walk Walk;

typedef enum { WALK_OPTIMAL, WALK_UNFINISHED, WALK_UNBOUNDED } WalkResult;

// The region has its greatest size, and outlives the walk.
Walk *walk_create(const DenseRegion *region);
void walk_free(Walk *walk);

// From any feasible point, which need not be a vertex. Call it again if the region changes.
void walk_start(Walk *walk, const double *point);
// Goes on from where it stands. Slopes flatter than `level` count as none.
WalkResult walk_minimise(Walk *walk, const double *cost, double level, int most_moves);
// Mends what rounding has done to the point, and returns the most by which it is still infeasible.
double walk_refine(Walk *walk);

const double *walk_point(const Walk *walk);
// One for each row, at least 0 unless it is an equality.
void walk_multipliers(const Walk *walk, double *multipliers);
// No feasible point with coordinates up to `reach` costs less. It is recomputed from the
// multipliers and the data alone, so it holds wherever the walk stands.
double walk_bound(Walk *walk, const double *cost, double reach);
