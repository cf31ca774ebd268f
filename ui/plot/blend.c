#include "plot/blend.h"

// The value of `up` at which the ray agrees with y in one outcome.
static double level_of(const Blend *blend, const double *y, int outcome)
{
    return blend->through[blend->up] +
           (y[outcome] - blend->through[outcome]) / blend->slope[outcome];
}

double blend_height(const Blend *blend, const double *y)
{
    double mean = 0;
    double worst = y[blend->up];
    for (int i = 0; i < blend->count; i++) {
        double level = i == blend->across ? worst : level_of(blend, y, i);
        mean += blend->share[i] * level;
        worst = blend->unit * (level - worst) > 0 ? level : worst;
    }
    return vector_sum(blend->share, blend->count) > 0 ? mean : worst;
}

void blend_complete(const Blend *blend, double *y)
{
    double rise = y[blend->up] - blend->through[blend->up];
    for (int i = 0; i < blend->count; i++)
        if (i != blend->across)
            y[i] = blend->through[i] + rise * blend->slope[i];
}
