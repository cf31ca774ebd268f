#include "assumptions/assumptions.h"

#include "assumptions/assumptions_private.h"
#include "base/memory.h"
#include "function/atom.h"
#include "numeric/heap.h"
#include "oracle/ratios.h"
#include "problem/tighten.h"

#include <ctype.h>
#include <string.h>

enum { FEW_VARIABLES = 5 };

bool audit_record(const Audit *audit, Verdict verdict, const char *format, ...)
{
    static const char *const WORDS[] = {"proved", "unknown", "disproved"};
    Text line = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&line, format, arguments);
    va_end(arguments);
    text_printf(&audit->findings->verdicts, "%s: %s\n", WORDS[verdict], text_view(&line));
    if (verdict == UNKNOWN && audit->findings->doubt.length == 0)
        text_printf(&audit->findings->doubt, "it is not known %s", text_view(&line));
    if (verdict == DISPROVED)
        error_set(audit->error, STATUS_INVALID, "%s", text_view(&line));
    text_free(&line);
    return verdict != DISPROVED;
}

static bool has_derived_outcomes(const Problem *problem)
{
    return problem->model->objectives.count == 1;
}

Phrase outcome_label(const Problem *problem, int outcome)
{
    const Outcome *shown = &problem->outcomes[outcome];
    if (!has_derived_outcomes(problem))
        return phrase("%s", shown->name);
    return phrase("%s = %s (in %s)", shown->name, shown->text,
                  problem->model->objectives.items[0].name);
}

Phrase factor_label(const Problem *problem, const Factor *factor)
{
    return phrase("the factor (%s) of %s", factor->text, problem->model->objectives.items[0].name);
}

// Keeps the few variables whose importance is largest, in their order.
static void keep_important(Ints *variables, const double *importance)
{
    Heap heap = {0};
    for (int i = 0; i < variables->count; i++)
        heap_push(&heap, -fabs(importance[variables->items[i]]), variables->items[i]);
    Heap chosen = {0};
    while (heap.count > 0 && chosen.count < FEW_VARIABLES)
        heap_push(&chosen, 0, heap_pop(&heap).id);
    for (variables->count = 0; chosen.count > 0;)
        variables->items[variables->count++] = heap_pop(&chosen).id;
    ARRAY_FREE(heap);
    ARRAY_FREE(chosen);
}

Phrase decision_label(const Problem *problem, const Function *function, const double *x,
                      const double *importance)
{
    Ints variables = {0};
    if (problem->variable_count > FEW_VARIABLES)
        function_list_variables(function, &variables);
    for (int j = variables.count ? problem->variable_count : 0; j < problem->variable_count; j++)
        ARRAY_PUSH(variables, j);
    keep_important(&variables, importance);
    Text text = {0};
    for (int i = 0; i < variables.count; i++)
        text_printf(&text, "%s%s = %s", i ? ", " : "",
                    problem->model->variables.items[variables.items[i]].name,
                    number_text(x[variables.items[i]], 6).text);
    Phrase label =
        phrase("%s%s", text_view(&text), variables.count < problem->variable_count ? ", ..." : "");
    ARRAY_FREE(variables);
    text_free(&text);
    return label;
}

double audit_least(const Audit *audit, const Function *affine, double sign, const double **x,
                   Error *cause)
{
    double *cost = NEW_ARRAY(double, audit->problem->smooth.variable_count);
    for (int i = 0; i < affine->linear.count; i++)
        cost[affine->linear.items[i].variable] = sign * affine->linear.items[i].coefficient;
    Solution solution;
    bool solved = oracle_linear(audit->context->oracle, cost, &solution, cause);
    free(cost);
    if (x)
        *x = solved ? solution.x : NULL;
    return solved ? solution.bound + sign * affine->constant : -INFINITY;
}

static bool audit_cone(const Audit *audit)
{
    const Problem *problem = audit->problem;
    if (problem->model->cone.kind == CONE_ORTHANT)
        return true;
    if (!program_is_linear(&problem->exact))
        return FAIL(audit->error, STATUS_INVALID,
                    "an ordering cone needs a linear model; drop the cone, and write each of its "
                    "trade-offs as an objective");
    return audit->context->task == PROBLEM_FRONTIER ||
           FAIL(audit->error, STATUS_INVALID,
                "an ordering cone applies to a frontier only; drop the goal or the cone");
}

static void audit_boundedness(const Audit *audit)
{
    const Program *program = &audit->problem->exact;
    bool bounded = false;
    for (Tightening by = BY_NO_ROWS; !bounded && by <= BY_ALL_ROWS; by += BY_ALL_ROWS) {
        Interval *box = program_box(program, by);
        bounded = true;
        for (int j = 0; j < program->variable_count; j++)
            bounded = bounded && isfinite(box[j].low) && isfinite(box[j].high);
        free(box);
    }
    if (bounded)
        audit_record(audit, PROVED, "the feasible set is bounded, by intervals");
    else
        audit_record(audit, PROVED,
                     "every outcome has a best value, by subproblems, so the feasible set "
                     "need not be bounded");
}

// The solver knows a derived outcome by its made-up name only.
static bool explain_outcomes(const Audit *audit)
{
    const Problem *problem = audit->problem;
    Error *error = audit->error;
    for (int i = 0; error && has_derived_outcomes(problem) && i < problem->outcome_count; i++) {
        const char *name = problem->outcomes[i].name;
        const char *found = strstr(error->message, name);
        if (found && !isalnum((unsigned char)found[strlen(name)]))
            error_append(error, "; here %s", outcome_label(problem, i).text);
    }
    return false;
}

// Whether a method that needs no monotone goal could start, and prove a bound.
static bool has_first_box(const Audit *audit)
{
    if (audit->problem->goal_domain != OVER_FEASIBLE)
        return false;
    Oracle *oracle = oracle_create(&GLOBAL_ORACLE, audit->problem, ENGINE_AUTO, audit->interrupt);
    GoalBox box;
    Solution best;
    bool has = oracle_first_box(oracle, &box, &best, NULL) && box.bound > -INFINITY;
    free(box.ranges);
    oracle_free(oracle);
    return has;
}

// One objective may have a best value though one of its factors has none.
static bool fail_payoff(const Audit *audit)
{
    Status status = audit->error->status;
    if (audit->context->assumes_convexity && status == STATUS_NUMERICAL && !audit_domains(audit))
        return false;
    audit->findings->is_not_monotone =
        has_derived_outcomes(audit->problem) && audit->context->needs & NEEDS_MONOTONE_GOAL &&
        (status == STATUS_UNBOUNDED || status == STATUS_INVALID) && has_first_box(audit);
    return !interrupted(audit->interrupt, audit->error) && explain_outcomes(audit);
}

// A goal that is only in doubt keeps its method if no other could prove more.
static bool audit_monotony(const Audit *audit, const Payoff *payoff)
{
    Findings *findings = audit->findings;
    bool was_certain = findings->doubt.length == 0;
    bool holds = (audit->context->task == PROBLEM_PRODUCT ? audit_convex_factors
                                                          : audit_goal)(audit, payoff);
    findings->is_not_monotone =
        holds ? was_certain && findings->doubt.length > 0 && has_first_box(audit)
              : audit->error->status == STATUS_INVALID &&
                    audit->problem->goal_domain == OVER_FEASIBLE;
    return !interrupted(audit->interrupt, audit->error) && holds;
}

// A proof that is cut short just fails, so the interrupt must still be seen afterwards.
typedef struct {
    Interrupt interrupt;
    bool requested;
} Latch;

static bool latched(void *context)
{
    Latch *latch = context;
    latch->requested = latch->requested || interrupted(latch->interrupt, NULL);
    return latch->requested;
}

bool assumptions_check(const AuditContext *context, Findings *findings, Error *error)
{
    const Problem *problem = context->problem;
    Latch latch = {context->interrupt, false};
    Text *verdicts = &findings->verdicts;
    Audit audit = {context, problem, findings, {latched, &latch}, error};
    if (problem->unfit_goal)
        text_printf(verdicts, "the goal is ignored, as it fits no method: %s\n",
                    problem->unfit_goal);
    if (!audit_cone(&audit))
        return false;
    if (context->needs & NEEDS_ENVELOPES)
        return audit_record(&audit, PROVED,
                            "nothing need be convex, positive or monotone: the bounds come from "
                            "envelopes, and a point where a function is undefined is infeasible");
    if (context->needs & NEEDS_RATIOS)
        return ratio_check(problem, context->oracle, verdicts, error);
    if (context->assumes_convexity && !audit_convexity(&audit)) {
        findings->is_not_convex = error->status == STATUS_INVALID;
        return false;
    }
    if (problem->kind == PROBLEM_CONCAVE_PRODUCTS && !audit_concave_factors(&audit))
        return false;
    if (context->task == PROBLEM_FRONTIER && context->takes_directions &&
        program_is_linear(&problem->smooth)) {
        audit_record(&audit, PROVED,
                     "the frontier is polyhedral, so the feasible set need not be bounded");
        return true;
    }
    const Payoff *payoff = oracle_payoff(context->oracle, error);
    if (!payoff)
        return fail_payoff(&audit);
    bool needs_ends =
        context->task == PROBLEM_FRONTIER || context->task == PROBLEM_EFFICIENT_OUTCOME;
    if (needs_ends && !audit_ends(&audit, payoff))
        return false;
    audit_boundedness(&audit);
    if (!context->assumes_convexity)
        audit_record(&audit, PROVED,
                     "nothing need be convex: the bounds come from a global search, which takes a "
                     "point where a function is undefined for infeasible");
    return !(context->needs & NEEDS_MONOTONE_GOAL) || context->task == PROBLEM_FRONTIER ||
           audit_monotony(&audit, payoff);
}

bool assumptions_check_shape(const AuditContext *context, Error *error)
{
    Findings findings = {0};
    Latch latch = {context->interrupt, false};
    Audit audit = {context, context->problem, &findings, {latched, &latch}, error};
    bool holds = audit_convexity(&audit) && audit_concave_factors(&audit);
    text_free(&findings.verdicts);
    text_free(&findings.doubt);
    return holds;
}
