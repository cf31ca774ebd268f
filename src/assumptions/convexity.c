// Convex outcomes and constraints, and concave factors.
#include "assumptions/assumptions_private.h"

#include "base/memory.h"
#include "function/atom.h"
#include "numeric/tolerances.h"
#include "problem/curvature.h"

#include <string.h>

enum { MOST_ROWS_LISTED = 6, MOST_RANGES = 400, MOST_SEARCHES = 40 };

// One function that has to be convex, once multiplied by `sign`.
typedef struct {
    const Function *function;
    double sign;
    int outcome, row;     // One of them is -1
    const Factor *factor; // Or NULL
    Convexity convexity;
} Demand;

typedef ARRAY(Demand) Demands;

// Signs that hold by the linear rows together, such as x + y >= 1 for 1/(x + y).
typedef struct {
    const Audit *audit;
    Lp *lp;
    int calls;
} Ranger;

static double least_over_rows(Ranger *ranger, const Function *affine, double sign)
{
    double size = fabs(affine->constant);
    for (int i = 0; i < affine->linear.count; i++)
        lp_set_cost(ranger->lp, affine->linear.items[i].variable,
                    sign * affine->linear.items[i].coefficient);
    bool solved = lp_solve(ranger->lp, NULL) == LP_OPTIMAL;
    double least = solved ? lp_proven_bound(ranger->lp) + sign * affine->constant : -INFINITY;
    for (int i = 0; solved && i < affine->linear.count; i++)
        size += fabs(affine->linear.items[i].coefficient *
                     lp_primal(ranger->lp, affine->linear.items[i].variable));
    for (int i = 0; i < affine->linear.count; i++)
        lp_set_cost(ranger->lp, affine->linear.items[i].variable, 0);
    return fabs(least) <= LEAST_VALUE_ROUNDING * size ? 0 : least;
}

static Interval range_over_rows(void *context, const Function *affine)
{
    Ranger *ranger = context;
    if (++ranger->calls > MOST_RANGES)
        return WHOLE_LINE;
    if (!ranger->lp)
        ranger->lp = lp_from_program(&ranger->audit->problem->smooth, ranger->audit->interrupt);
    double least = least_over_rows(ranger, affine, 1);
    return (Interval){least, least >= 0 ? INFINITY : -least_over_rows(ranger, affine, -1)};
}

static bool is_geometric_mean(const Problem *problem, int outcome)
{
    return problem->factors.count > 0 && outcome >= problem->factors.items[0].outcome;
}

static Demands list_demands(const Problem *problem)
{
    Demands demands = {0};
    const Program *program = &problem->exact;
    for (int i = 0; i < problem->outcome_count; i++)
        if (!is_geometric_mean(problem, i))
            ARRAY_PUSH(demands, (Demand){&program->outcomes.items[i], 1, i, -1, NULL, 0});
    for (int i = 0; i < problem->factors.count; i++) {
        const Factor *factor = &problem->factors.items[i];
        ARRAY_PUSH(demands, (Demand){&factor->function, -1, factor->outcome, -1, factor, 0});
    }
    for (int i = 0; i < program->rows.count; i++)
        if (!function_is_affine(&program->rows.items[i].function))
            ARRAY_PUSH(demands, (Demand){&program->rows.items[i].function, 1, -1, i, NULL, 0});
    return demands;
}

static bool prove_each(const Audit *audit, Demands *demands)
{
    Ranger ranger = {.audit = audit};
    Interval *box = problem_working_box(audit->problem);
    Domain domain = {box, audit->problem->variable_count, range_over_rows, &ranger,
                     audit->interrupt};
    bool stopped = false;
    for (int i = 0; i < demands->count && !stopped; i++) {
        Demand *demand = &demands->items[i];
        demand->convexity = function_convexity(demand->function, demand->sign, &domain);
        stopped = interrupted(domain.interrupt, audit->error);
    }
    lp_free(ranger.lp);
    free(box);
    return !stopped;
}

static Phrase label_of(const Problem *problem, const Demand *demand)
{
    if (demand->row >= 0) {
        const char *name = problem->exact.rows.items[demand->row].name;
        return phrase("%s%s", strstr(name, "constraint") ? "" : "the constraint ", name);
    }
    return demand->factor ? factor_label(problem, demand->factor)
                          : outcome_label(problem, demand->outcome);
}

static bool must_be_concave(const Problem *problem, const Demand *demand)
{
    return demand->row < 0 && problem->outcomes[demand->outcome].sense == SENSE_MAXIMIZE;
}

static const char *shape_word(const Problem *problem, const Demand *demand)
{
    return must_be_concave(problem, demand) ? "concave" : "convex";
}

static bool is_two_sided(const Program *program, int row)
{
    return program_row_has_twin(program, row) ||
           (row > 0 && program_row_has_twin(program, row - 1));
}

static const char *advice_for(const Problem *problem, const Demand *demand)
{
    if (demand->row >= 0 && is_two_sided(&problem->exact, demand->row))
        return "A nonlinear constraint can have one side only, so it cannot be an equality. Keep "
               "the side that matters.";
    if (demand->row >= 0)
        return "A constraint has the form convex <= constant, or concave >= constant. For "
               "x*y >= 1, write sqrt(x*y) >= 1.";
    if (demand->factor)
        return "To maximise a product, each factor must be concave and positive.";
    if (problem->ratios && problem->model->objectives.count > 1)
        return "For ratios of affine functions, give an affine goal, as in 'goal minimize x1 over "
               "weakly efficient;'.";
    return "What is minimised must be convex, and what is maximised concave. Bounds can keep the "
           "variables to where it is.";
}

static const char *fault_of(const Problem *problem, const Demand *demand)
{
    if (demand->row >= 0 && is_two_sided(&problem->exact, demand->row))
        return "is nonlinear and has two sides, so it is not convex";
    if (!must_be_concave(problem, demand))
        return "is not convex";
    return demand->factor ? "is not concave"
                          : "is maximised but is not concave, so the problem is not convex";
}

static bool refuse(const Audit *audit, const Demand *demand, const Dent *dent)
{
    const Problem *problem = audit->problem;
    bool concave = must_be_concave(problem, demand);
    // The user's own sign, for an outcome. A row may have been rearranged, so it has no such value.
    double sign = concave && !demand->factor ? -1 : 1;
    NumberText depth = number_text(fabs(dent->value - dent->chord), 4);
    Phrase values = demand->row >= 0
                        ? phrase("%s on the wrong side of", depth.text)
                        : phrase("%s, which is %s %s", number_text(sign * dent->value, 6).text,
                                 depth.text, concave ? "below" : "above");
    audit_record(audit, DISPROVED, "%s %s: at %s it is %s its chord from (%s) to (%s)",
                 label_of(problem, demand).text, fault_of(problem, demand),
                 decision_label(problem, demand->function, dent->middle, dent->span).text,
                 values.text,
                 decision_label(problem, demand->function, dent->ends[0], dent->span).text,
                 decision_label(problem, demand->function, dent->ends[1], dent->span).text);
    error_add_detail(audit->error, "%s", advice_for(problem, demand));
    return false;
}

static bool *unproved_rows(const Program *program, const Demands *demands)
{
    bool *unproved = NEW_ARRAY(bool, program->rows.count);
    for (int i = 0; i < demands->count; i++) {
        int row = demands->items[i].row;
        if (row >= 0)
            unproved[row] =
                demands->items[i].convexity == CONVEX_UNPROVED || is_two_sided(program, row);
    }
    return unproved;
}

// A witness has to meet the constraints that are known to be convex: one outside shows nothing.
static bool seek_witnesses(const Audit *audit, const Demands *demands)
{
    int n = audit->problem->variable_count;
    Interrupt interrupt = audit->interrupt;
    bool *left_out = unproved_rows(&audit->problem->exact, demands);
    Sampler sampler;
    bool ok = sampler_start(&sampler, audit, left_out);
    double *points = NEW_ARRAY(double, 4 * n);
    Dent dent = {.ends = {points, points + n}, .middle = points + 2 * n, .span = points + 3 * n};
    for (int i = 0, searches = 0; ok && i < demands->count && searches < MOST_SEARCHES; i++) {
        const Demand *demand = &demands->items[i];
        if (demand->convexity != CONVEX_UNPROVED)
            continue;
        searches++;
        if (!find_dent(&sampler, demand->function, demand->sign, interrupt, &dent))
            ok = !interrupted(interrupt, audit->error);
        else if (demand->row < 0 && !audit_poles(audit, &sampler, demand->outcome))
            ok = false;
        else
            ok = refuse(audit, demand, &dent);
    }
    free(points);
    free(left_out);
    sampler_free(&sampler);
    return ok;
}

static void report_one(const Audit *audit, const Demand *demand)
{
    static const char *const HOW[] = {
        [CONVEX_BY_FACTORISATION] = "factorising its quadratic form",
        [CONVEX_BY_COMPOSITION] = "the rules of composition",
        [CONVEX_BY_INTERVALS] = "intervals on its Hessian",
    };
    Phrase label = label_of(audit->problem, demand);
    const char *shape = shape_word(audit->problem, demand);
    if (demand->convexity == CONVEX_AFFINE)
        audit_record(audit, PROVED, "%s is affine", label.text);
    else if (demand->convexity == CONVEX_UNPROVED)
        audit_record(audit, UNKNOWN,
                     "whether %s is %s: no rule proves it, and no feasible point was found "
                     "against it",
                     label.text, shape);
    else
        audit_record(audit, PROVED, "%s is %s, by %s", label.text, shape, HOW[demand->convexity]);
}

static void report(const Audit *audit, const Demands *demands)
{
    int linear = audit->problem->exact.rows.count;
    int listed[2] = {0}; // Rows that are proved, and rows that are not
    for (int i = 0; i < demands->count; i++) {
        const Demand *demand = &demands->items[i];
        linear -= demand->row >= 0;
        if (demand->row < 0 || ++listed[demand->convexity == CONVEX_UNPROVED] <= MOST_ROWS_LISTED)
            report_one(audit, demand);
    }
    if (listed[0] > MOST_ROWS_LISTED)
        audit_record(audit, PROVED, "%d more constraints are convex", listed[0] - MOST_ROWS_LISTED);
    if (listed[1] > MOST_ROWS_LISTED)
        audit_record(audit, UNKNOWN, "whether %d more constraints are convex",
                     listed[1] - MOST_ROWS_LISTED);
    if (linear > 0)
        audit_record(audit, PROVED, "%d %s linear", linear,
                     linear == 1 ? "constraint is" : "constraints are");
}

static bool is_wave_or_jump(const Atom *atom)
{
    return atom->kind >= ATOM_SIN && atom->kind != ATOM_MAX;
}

// Samples can miss a narrow jump or a ripple, so with these convexity is never presumed.
static bool refuse_presumption(const Audit *audit, const Demands *demands)
{
    for (int i = 0; i < demands->count; i++) {
        const Demand *demand = &demands->items[i];
        if (demand->convexity == CONVEX_UNPROVED &&
            function_has_atom(demand->function, is_wave_or_jump))
            return FAIL(audit->error, STATUS_INVALID,
                        "%s has a wave, a jump or a condition, and is not proved %s",
                        label_of(audit->problem, demand).text, shape_word(audit->problem, demand));
    }
    return true;
}

bool audit_convexity(const Audit *audit)
{
    Demands demands = list_demands(audit->problem);
    bool ok = prove_each(audit, &demands);
    bool all_proved = true;
    for (int i = 0; i < demands.count; i++)
        all_proved = all_proved && demands.items[i].convexity != CONVEX_UNPROVED;
    ok = ok &&
         (all_proved || (seek_witnesses(audit, &demands) && refuse_presumption(audit, &demands)));
    if (ok)
        report(audit, &demands);
    ARRAY_FREE(demands);
    return ok;
}
