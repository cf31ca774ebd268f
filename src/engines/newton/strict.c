#include "engines/newton/strict.h"

#include "base/memory.h"
#include "engines/newton/kkt.h"
#include "numeric/tolerances.h"

enum { MOST_FACTORED = 1500 };

static bool has_positive_pivots(const Region *region, const Function *function)
{
    Kkt kkt;
    kkt_init(&kkt, region->n, 0, &KKT_BY_COLUMNS);
    function_add_hessian(function, region->size, 1, kkt_dense_hessian(&kkt), region->n);
    for (int j = 0; j < region->n; j++)
        kkt.diagonal[j] = region_is_fixed(region, j) ? 1 : 0;
    bool positive = kkt_factor(&kkt, -STRICT_CURVATURE);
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

static bool clearly_holds(const Barrier *barrier, const Iterate *at, int entry, double size)
{
    return barrier_is_equality(barrier, entry) ||
           (at->dual[entry] * size > TRACE_MULTIPLIER && at->slack[entry] < PINNING_ROOM * size);
}

static Ints list_loose_variables(const Barrier *barrier, const Iterate *at)
{
    bool *held = NEW_ARRAY(bool, barrier->width);
    for (int w = 0; w < barrier->walls.count; w++) {
        int j = barrier->walls.items[w].variable;
        held[j] = held[j] || clearly_holds(barrier, at, barrier->rows + w, barrier->size[j]);
    }
    Ints loose = {0};
    for (int j = 0; j < barrier->width; j++)
        if (!held[j] && !barrier->fixed[j])
            ARRAY_PUSH(loose, j);
    free(held);
    return loose;
}

bool is_pinned(const Barrier *barrier, const Iterate *at)
{
    Ints loose = list_loose_variables(barrier, at);
    bool pinned =
        barrier->kkt.backend != &KKT_SPARSE && loose.count <= min_int(barrier->rows, MOST_FACTORED);
    if (pinned && loose.count > 0) {
        Kkt kkt;
        kkt_init(&kkt, loose.count, barrier->rows, &KKT_BY_COLUMNS);
        vector_fill(kkt.softness, 1, barrier->rows);
        for (int i = 0; i < barrier->rows; i++) {
            const double *row = kkt_dense_jacobian(&barrier->kkt) + i * barrier->width;
            for (int k = 0; k < loose.count && clearly_holds(barrier, at, i, 1); k++)
                kkt_dense_jacobian(&kkt)[i * loose.count + k] = row[loose.items[k]];
        }
        pinned = kkt_factor(&kkt, -PINNING_PIVOT);
        kkt_free(&kkt);
    }
    ARRAY_FREE(loose);
    return pinned;
}
