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

bool is_strictly_convex(const Region *region, const Function *function)
{
    int unsquared = 0;
    bool diagonal = true;
    for (int j = 0; j < region->n; j++)
        unsquared += !region_is_fixed(region, j);
    for (int k = 0; k < function->quadratic.count; k++) {
        QuadraticTerm term = function->quadratic.items[k];
        diagonal = diagonal && term.row == term.column;
        if (term.row == term.column && term.coefficient > 0 && !region_is_fixed(region, term.row))
            unsquared--;
    }
    if (function->rest || unsquared > 0)
        return false;
    return diagonal || (region->n <= MOST_FACTORED && has_positive_pivots(region, function));
}
