#include "solver/strict.h"

#include "base/memory.h"
#include "solver/kkt.h"

enum { MOST_FACTORED = 1500 };

static bool has_positive_pivots(const Region *region, const Function *function)
{
    Kkt kkt;
    kkt_init(&kkt, region->n, 0, false);
    function_add_hessian(function, region->size, 1, kkt.hessian, region->n);
    for (int j = 0; j < region->n; j++)
        kkt.diagonal[j] = region_is_fixed(region, j) ? 1 : 0;
    bool positive = kkt_factor(&kkt, -1e-8);
    kkt_free(&kkt);
    return positive;
}

static bool has_positive_diagonal(const Region *region, const Function *function)
{
    double *diagonal = NEW_ARRAY(double, region->n);
    function_add_diagonal(function, region->size, 1, diagonal, region->n);
    bool positive = true;
    for (int j = 0; j < region->n; j++)
        positive = positive && (diagonal[j] > 0 || region_is_fixed(region, j));
    free(diagonal);
    return positive;
}

bool is_strictly_convex(const Region *region, const Function *function)
{
    if (!function_is_quadratic(function))
        return false;
    if (function_is_separable(function))
        return has_positive_diagonal(region, function);
    return region->n <= MOST_FACTORED && has_positive_pivots(region, function);
}
