#include "plot/blend.h"

// The value of `up` at which the ray agrees with y in one outcome.
static double level_of(const Blend *blend, const double *y, int outcome)
{
    return blend->through[blend->up] +
           (y[outcome] - blend->through[outcome]) / blend->slope[outcome];
}

static double farthest_level(const Blend *blend, const double *y, double way)
{
    double farthest = y[blend->up];
    for (int i = 0; i < blend->count; i++)
        if (i != blend->across && way * (level_of(blend, y, i) - farthest) > 0)
            farthest = level_of(blend, y, i);
    return farthest;
}

double blend_height(const Blend *blend, const double *y)
{
    if (vector_sum(blend->share, blend->count) == 0)
        return farthest_level(blend, y, blend->unit);
    double height = 0;
    for (int i = 0; i < blend->count; i++)
        height += blend->share[i] == 0 ? 0 : blend->share[i] * level_of(blend, y, i);
    return height;
}

double blend_best_level(const Blend *blend, const double *y)
{
    return farthest_level(blend, y, -blend->unit);
}

void blend_complete(const Blend *blend, double *y)
{
    double rise = y[blend->up] - blend->through[blend->up];
    for (int i = 0; i < blend->count; i++)
        if (i != blend->across)
            y[i] = blend->through[i] + rise * blend->slope[i];
}
