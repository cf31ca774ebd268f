#include "run/match.h"

#include "assumptions/assumptions.h"
#include "oracle/oracle_type.h"
#include "oracle/upper_image.h"
#include "problem/classify.h"

#include <string.h>

static const char *const ASKS[] = {
    [PROBLEM_FRONTIER] = "a frontier",
    [PROBLEM_PRODUCT] = "the least product",
    [PROBLEM_MONOTONE] = "the best value of a monotone goal",
    [PROBLEM_CONCAVE_PRODUCTS] = "the greatest sum of products",
    [PROBLEM_EFFICIENT_OUTCOME] = "the best efficient outcome",
    [PROBLEM_EFFICIENT_DECISION] = "the best efficient decision",
    [PROBLEM_ANY_GOAL] = "the best value of a goal that is not monotone",
    [PROBLEM_SINGLE] = "the best value of one objective",
};

const Method *method_named(const char *name, Error *error)
{
    for (int i = 0; method_at(i); i++)
        if (strcmp(method_at(i)->name, name) == 0)
            return method_at(i);
    error_set(error, STATUS_INVALID, "there is no method '%s'; the methods are ", name);
    for (int i = 0; method_at(i); i++)
        error_append(error, "%s%s", i ? ", " : "", method_at(i)->name);
    return NULL;
}

bool method_takes(const Method *method, const Option *option)
{
    for (int i = 0; i < MOST_OWN_OPTIONS; i++)
        if (method->options[i] == option)
            return true;
    for (int i = 0; method_option_at(i); i++)
        if (method_option_at(i) == option)
            return false;
    return true;
}

// Products are maximised as geometric means, which exist only if the factors are concave and
// positive. And (x - 1)*(x - 3) is convex, though its factors are not positive. Either then needs
// other outcomes, so this cannot wait for the run.
static bool factors_serve(const Problem *problem, Interrupt interrupt, Error *cause)
{
    bool is_concave = problem->kind == PROBLEM_CONCAVE_PRODUCTS;
    if (!is_concave && !problem_may_be_better_whole(problem))
        return true;
    Match match;
    if (!match_find(problem, &(Settings){0}, PRESUMED_CONVEX, &match, cause))
        return false;
    AuditContext audit = {.problem = problem,
                          .task = problem->kind,
                          .needs = match.method->needs,
                          .assumes_convexity = is_concave || match.assumes_convexity,
                          .oracle = oracle_create(match.oracle, problem, ENGINE_AUTO, interrupt),
                          .interrupt = interrupt};
    Findings findings = {0};
    bool holds = is_concave
                     ? assumptions_check_shape(&audit, cause)
                     : assumptions_check(&audit, &findings, cause) && !findings.is_not_monotone;
    text_free(&findings.verdicts);
    text_free(&findings.doubt);
    oracle_free(audit.oracle);
    // The run itself reports that the model is infeasible, or that its products have no bound.
    return holds ||
           (is_concave && cause->status != STATUS_INVALID && cause->status != STATUS_INTERRUPTED);
}

Problem *match_problem(const Model *model, const Settings *overrides, Interrupt interrupt,
                       Error *error)
{
    Settings settings = settings_merge(&model->settings, overrides);
    const char *name = settings_text(&settings, &METHOD_OPTION);
    const Method *method = name ? method_named(name, NULL) : NULL;
    Problem *problem =
        problem_create_for(model, &settings, method ? method->tasks : 0, interrupt, error);
    Error cause = {0};
    if (!problem || name || factors_serve(problem, interrupt, &cause))
        return problem;
    problem_free(problem);
    if (cause.status == STATUS_INTERRUPTED) {
        error_set(error, STATUS_INTERRUPTED, "interrupted");
        return NULL;
    }
    return problem_create_for(model, &settings, TASK(PROBLEM_ANY_GOAL) | TASK(PROBLEM_SINGLE),
                              interrupt, error);
}

typedef struct {
    const Problem *problem;
    bool has_integers, suits_integer_oracle;
    Curving curving;
} Facts;

static Facts facts_of(const Problem *problem, Curving curving)
{
    return (Facts){problem, problem->integer_count > 0, INTEGER_ORACLE.fits(problem), curving};
}

// The ratio oracle goes only to a method that asks for ratios, and the linear one as match_find()
// decides.
static bool oracle_suits(const OracleType *type, unsigned needs, const Facts *facts)
{
    return (type->meets & needs) == needs &&
           !(type->meets & ~needs & (NEEDS_RATIOS | NEEDS_EXACTNESS)) &&
           (type != &INTEGER_ORACLE || facts->suits_integer_oracle) &&
           !(type->meets & NEEDS_CONTINUITY && facts->has_integers) &&
           !(type->needs_convexity && facts->curving == NOT_CONVEX);
}

static bool find_oracle(const Facts *facts, unsigned needs, Match *match, Error *error)
{
    for (int i = 0; oracle_type_at(i); i++) {
        if (oracle_suits(oracle_type_at(i), needs, facts)) {
            match->oracle = oracle_type_at(i);
            match->assumes_convexity = match->oracle->needs_convexity;
            return true;
        }
    }
    if (needs && match->method->fallback) {
        match->box = match->method->fallback;
        return find_oracle(facts, 0, match, error);
    }
    return FAIL(error, STATUS_INVALID, "%s needs %s", match->method->name,
                facts->has_integers && needs ? "continuous variables, which --relax would give it"
                                             : "a convex model");
}

static bool fits(const Method *method, const Facts *facts, Match *match, Error *error)
{
    const Problem *problem = facts->problem;
    ProblemKind task = method->tasks & TASK(problem->kind) ? problem->kind : PROBLEM_FRONTIER;
    *match = (Match){.method = method, .task = task};
    match->box = task != PROBLEM_FRONTIER && method->goal_box ? method->goal_box : method->box;
    int p = problem->outcome_count;
    if (!(method->tasks & TASK(task)) && problem->unfit_goal)
        return FAIL(error, STATUS_INVALID, "%s", problem->unfit_goal);
    if (!(method->tasks & TASK(task)))
        return FAIL(error, STATUS_INVALID, "%s does not find %s, which this model asks for",
                    method->name, ASKS[problem->kind]);
    if (method->needs & NEEDS_MONOTONE_GOAL && task != PROBLEM_FRONTIER &&
        facts->curving == NOT_MONOTONE)
        return FAIL(error, STATUS_INVALID, "%s needs a monotone goal", method->name);
    if (method->needs & NEEDS_ENVELOPES && problem->goal_domain != OVER_FEASIBLE)
        return FAIL(error, STATUS_INVALID,
                    "%s searches all feasible points, not only efficient ones", method->name);
    match->task = method->needs & NEEDS_ENVELOPES ? PROBLEM_ANY_GOAL : task;
    if (p < method->least_outcomes)
        return FAIL(error, STATUS_INVALID, "%s needs at least %d outcomes, and the model has %d",
                    method->name, method->least_outcomes, p);
    if (p > method->most_outcomes)
        return FAIL(error, STATUS_INVALID, "%s takes at most %d outcomes, and the model has %d",
                    method->name, method->most_outcomes, p);
    if (task == PROBLEM_FRONTIER && problem->model->cone.kind != CONE_ORTHANT &&
        !method->takes_directions)
        return FAIL(error, STATUS_INVALID, "%s cannot use an ordering cone", method->name);
    return find_oracle(facts, method->needs & ~(unsigned)NEEDS_MONOTONE_GOAL, match, error);
}

static bool does_what_is_asked(const Method *method, const Facts *facts, Match *match)
{
    return method->tasks & TASK(facts->problem->kind) && fits(method, facts, match, NULL);
}

bool match_is_possible(const Method *method, const Problem *problem)
{
    Facts facts = facts_of(problem, PRESUMED_CONVEX);
    Match match;
    return fits(method, &facts, &match, NULL);
}

void match_suggest(const Problem *problem, Curving curving, Error *error)
{
    Facts facts = facts_of(problem, curving);
    Text others = {0};
    Match match;
    for (int i = 0; method_at(i); i++)
        if (does_what_is_asked(method_at(i), &facts, &match))
            text_printf(&others, "%s%s", others.length ? " or " : "", method_at(i)->name);
    if (error && others.length)
        error_set(error, STATUS_INVALID, "%s; use the method %s", error->message,
                  text_view(&others));
    text_free(&others);
}

// A staircase in many dimensions needs thousands of rays, and here each would be a global search.
static bool would_stall(const Method *method, const Facts *facts)
{
    const Problem *problem = facts->problem;
    return method->needs & NEEDS_MONOTONE_GOAL && facts->curving == NOT_CONVEX &&
           problem->kind == PROBLEM_MONOTONE && problem->model->objectives.count == 1 &&
           problem->outcome_count > FEW_OUTCOMES;
}

// If none fits, the first that is meant for the task, so that it can say why not.
static const Method *preferred_method(const Facts *facts)
{
    const Method *meant = NULL;
    Match match;
    for (int i = 0; method_at(i); i++) {
        if (does_what_is_asked(method_at(i), facts, &match) && !would_stall(method_at(i), facts))
            return method_at(i);
        if (!meant && method_at(i)->tasks & TASK(facts->problem->kind))
            meant = method_at(i);
    }
    return meant ? meant : method_at(0);
}

bool match_find(const Problem *problem, const Settings *settings, Curving curving, Match *match,
                Error *error)
{
    Facts facts = facts_of(problem, curving);
    const char *name = settings_text(settings, &METHOD_OPTION);
    const Method *method = name ? method_named(name, error) : preferred_method(&facts);
    if (!method)
        return false;
    if (!fits(method, &facts, match, error)) {
        match_suggest(problem, curving, error);
        return false;
    }
    bool keeps_directions = match->task == PROBLEM_FRONTIER && method->takes_directions;
    if (match->oracle == &CONVEX_ORACLE && linear_suits(problem, settings, keeps_directions))
        match->oracle = &LINEAR_ORACLE;
    if (settings_is_on(settings, &VARIANT_OPTION))
        match->box = method->printed;
    return match->box ||
           FAIL(error, STATUS_INVALID,
                "%s has no printed variant; use the default one, or name another method",
                method->name);
}

void match_fastest(const Problem *problem, const Settings *settings, Match *match)
{
    for (int i = 0; !settings_text(settings, &METHOD_OPTION) && method_at(i); i++) {
        const Method *method = method_at(i);
        Settings named = *settings;
        Match other;
        if (method->is_fastest && method->tasks & TASK(problem->kind) &&
            method->is_fastest(problem, settings) &&
            settings_set(&named, METHOD_OPTION.name, method->name, NULL) &&
            match_find(problem, &named, PRESUMED_CONVEX, &other, NULL))
            *match = other;
    }
}
