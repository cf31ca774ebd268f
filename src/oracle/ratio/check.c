#include "oracle/ratio/set.h"

#include "base/text/number.h"

static bool check_rows(const Problem *problem, Error *error)
{
    for (int r = 0; r < problem->exact.rows.count; r++) {
        const Row *row = &problem->exact.rows.items[r];
        if (!function_is_affine(&row->function))
            return FAIL(error, STATUS_INVALID,
                        "the constraint %s is not linear, and a goal of the decisions over the "
                        "efficient set needs linear constraints",
                        row->name);
    }
    return true;
}

static void add_verdicts(const RatioSet *set, Text *verdicts)
{
    const Problem *problem = set->problem;
    text_printf(verdicts, "proved: the feasible set is a bounded polytope, by %d LPs\n",
                2 * set->variable_count);
    for (int i = 0; i < set->outcome_count; i++) {
        const char *name = problem->outcomes[i].name;
        Interval range = set->ratios[i].denominator_range;
        if (problem->ratios[i].denominator.linear.count == 0)
            text_printf(verdicts, "proved: %s is affine\n", name);
        else
            text_printf(verdicts, "proved: the denominator of %s is %s, from %s to %s, by LP%s\n",
                        name, range.low > 0 ? "positive" : "negative",
                        number_text(range.low, 6).text, number_text(range.high, 6).text,
                        range.low > 0 ? "" : "; both parts of the ratio change sign");
    }
}

bool ratio_check(const Problem *problem, Oracle *oracle, Text *verdicts, Error *error)
{
    RatioSet *set = oracle_ratios(oracle);
    if (!check_rows(problem, error) || !oracle_feasible_point(oracle, error) ||
        !ratio_set_prepare(set, error))
        return false;
    set->context->count = 0; // These LPs are no part of a method's work
    add_verdicts(set, verdicts);
    return true;
}
