#include "methods/cutting/benson_product.h"

#include "methods/cutting/cutting.h"

static bool start_product(Cutting *cutting, Error *error)
{
    if (!cutting_prepare(cutting, error))
        return false;
    Trace *trace = cutting->context->trace;
    cutting_offer_payoff(cutting);
    cutting_begin(cutting);
    const Step *now = trace_now(trace);
    trace_say(trace,
              "No outcome beats the ideal point %s, so the product is at least %s. The best "
              "end of the frontier gives %s.",
              trace_text(trace, cutting->payoff->ideal).text, lower_bound_text(now->lower, 6).text,
              upper_bound_text(now->upper, 6).text);
    trace_why(trace,
              "Minimise each factor alone. The proven least values make the first polytope's one "
              "vertex, and the points that attain them are feasible.\n"
              "lower = goal at the ideal point = %s\nupper = least goal of those %d points = %s",
              lower_bound_text(now->lower, 10).text, cutting->frame.dimension,
              upper_bound_text(now->upper, 10).text);
    return true;
}

// Along v itself, t is the same relative gap in every factor, whatever its units.
static bool shoot_from_origin(Cutting *cutting, Error *error)
{
    double direction[MAX_OUTCOMES];
    for (int i = 0; i < cutting->frame.dimension; i++)
        direction[i] = cutting->from.at[i] > 0 ? cutting->from.at[i] : cutting->frame.scale[i];
    return cutting_shoot(cutting, direction, "v itself, so that t is a relative gap", error);
}

static bool select_vertex(Cutting *cutting, Error *error)
{
    return cutting_select(cutting, "quasiconcave", error);
}

const Algorithm BENSON_PRODUCT = {
    cutting_create,
    cutting_free,
    {ROLE_VERTEX, RANK_GOAL},
    {
        {"P = all that is worse than the ideal point", PHASE_START, .tries = start_product},
        {"v = best vertex of P; lower = product(v)", PHASE_SELECT, .tries = select_vertex},
        {"least t with f(x) <= v + t*v; y = f(x)", PHASE_SOLVE, .tries = shoot_from_origin},
        {"upper = min(upper, product(y))", PHASE_UPDATE, .does = cutting_update},
        {"stop if upper - lower <= eps*upper", PHASE_TEST, .stops = GAP_RELATIVE},
        {"cut P with the plane at the hit; repeat", PHASE_CUT, .tries = cutting_cut},
    }};
