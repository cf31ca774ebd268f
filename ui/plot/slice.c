#include "plot/slice.h"

static double farthest_level(const Slice *slice, const double *y, double way)
{
    double farthest = y[slice->up];
    for (int i = 0; i < slice->count; i++)
        if (i != slice->across && way * (slice_level(slice, y, i) - farthest) > 0)
            farthest = slice_level(slice, y, i);
    return farthest;
}

double slice_worst_level(const Slice *slice, const double *y)
{
    return farthest_level(slice, y, slice->unit);
}

double slice_best_level(const Slice *slice, const double *y)
{
    return farthest_level(slice, y, -slice->unit);
}

double slice_height(const Slice *slice, const double *y)
{
    if (vector_sum(slice->share, slice->count) == 0)
        return slice_worst_level(slice, y);
    double height = 0;
    for (int i = 0; i < slice->count; i++)
        height += slice->share[i] == 0 ? 0 : slice->share[i] * slice_level(slice, y, i);
    return height;
}

void slice_complete(const Slice *slice, double *y)
{
    double rise = y[slice->up] - slice->through[slice->up];
    for (int i = 0; i < slice->count; i++)
        if (i != slice->across)
            y[i] = slice->through[i] + rise * slice->slope[i];
}
