#include "explore/neighbours.h"

#include "base/text/number.h"
#include "explore/explorer.h"
#include "numeric/tolerances.h"

#include <string.h>

enum { MOST_NAMED = 4, AMOUNT_DIGITS = 10, ROUGH_DIGITS = 4 };

bool explore_has_gaps(const Explorer *explorer)
{
    return !oracle_meets(explorer->oracle, NEEDS_CONTINUITY);
}

bool explore_is_finite(const Explorer *explorer)
{
    return explorer->payoff && explorer->payoff->is_finite;
}

static double least_gain(const Explorer *explorer, int outcome)
{
    return explore_is_finite(explorer) ? explorer->payoff->resolution[outcome]
                                       : LEAST_STRIDE * explorer->payoff->range[outcome];
}

// The efficient point within the limits whose worst loss from y, in the outcomes that may pay, is
// least. Sets x to NULL if there is none.
static bool least_loss(Explorer *explorer, const double *y, const double *limits,
                       const bool *may_pay, Solution *solution, Error *error)
{
    int p = explorer->outcome_count;
    double origin[MAX_OUTCOMES];
    double direction[MAX_OUTCOMES];
    for (int i = 0; i < p; i++) {
        origin[i] = may_pay[i] ? y[i] : limits[i];
        direction[i] = may_pay[i] ? explorer->payoff->range[i] : 0;
    }
    // An outcome that passes its limit pays no more.
    for (bool is_within = false; !is_within;) {
        solution->x = NULL;
        if (vector_largest(direction, p) == 0)
            return true;
        if (!oracle_ray(explorer->oracle, origin, direction, solution, error)) {
            solution->x = NULL;
            return error->status == STATUS_INFEASIBLE;
        }
        is_within = true;
        for (int i = 0; i < p; i++) {
            if (direction[i] == 0 ||
                solution->y[i] <= limits[i] + explorer->payoff->resolution[i] / 2)
                continue;
            origin[i] = limits[i];
            direction[i] = 0;
            is_within = false;
        }
    }
    return oracle_make_efficient(explorer->oracle, solution, error);
}

// With `payer` -1 all the others may pay for the gain, and otherwise only that one.
static bool find_gain(Explorer *explorer, const double *y, const double *limits, int gainer,
                      int payer, FrontierPoint *found, Error *error)
{
    double within[MAX_OUTCOMES];
    bool may_pay[MAX_OUTCOMES];
    for (int i = 0; i < explorer->outcome_count; i++) {
        may_pay[i] = payer < 0 ? i != gainer : i == payer;
        within[i] = may_pay[i] ? limits[i] : fmin(limits[i], y[i]);
    }
    within[gainer] = fmin(within[gainer], y[gainer] - least_gain(explorer, gainer));
    Solution solution = {0};
    if (within[gainer] >= explorer->payoff->ideal[gainer] &&
        !least_loss(explorer, y, within, may_pay, &solution, error))
        return false;
    double shown[MAX_OUTCOMES];
    problem_flip(explorer->problem, found->y, shown);
    if (solution.x && (!found->x || solution.y[payer] < shown[payer]))
        explorer_take(explorer, &solution, found);
    return true;
}

bool explore_step(Explorer *explorer, int objective, bool is_better, const double *limits,
                  FrontierPoint *point, Error *error)
{
    if (!explorer_prepare(explorer, error))
        return false;
    double y[MAX_OUTCOMES];
    problem_flip(explorer->problem, point->y, y);
    Limits within = explorer_limits(explorer, limits);
    FrontierPoint found = {0};
    bool ok = true;
    for (int gainer = 0; ok && gainer < explorer->outcome_count; gainer++)
        if ((gainer == objective) == is_better)
            ok = find_gain(explorer, y, within.worst, gainer, is_better ? -1 : objective, &found,
                           error);
    const char *name = explorer_name(explorer, objective);
    const char *where = within.count > 0 ? " within the limits" : "";
    if (ok && found.x)
        frontier_point_copy(explorer, &found, point);
    else if (ok && is_better)
        ok = FAIL(error, STATUS_LIMIT, "%s is already at its best%s", name, where);
    else if (ok)
        ok = FAIL(error, STATUS_LIMIT, "giving way in %s%s buys nothing%s", name,
                  explorer->outcome_count > 2 ? " alone" : "", where);
    frontier_point_free(&found);
    return ok;
}

// "Desk" for make[Desk], if no other yes/no variable could be meant and the member is a name.
static void add_name(const Problem *problem, int variable, Text *words)
{
    const char *name = problem->model->variables.items[variable].name;
    size_t stem = strcspn(name, "[");
    bool is_clear = name[stem] && !strchr("-0123456789", name[stem + 1]) && !strchr(name, ',');
    for (int j = 0; is_clear && j < problem->variable_count; j++)
        is_clear = !problem_is_integer(problem, j) ||
                   strncmp(problem->model->variables.items[j].name, name, stem + 1) == 0;
    if (is_clear)
        text_printf(words, "%.*s", (int)(strlen(name) - stem - 2), name + stem + 1);
    else
        text_add(words, name);
}

typedef enum { ADDED, DROPPED, RECOUNTED, UNCHANGED } Switch;

static Switch switch_of(const Problem *problem, const double *from, const double *to, int j)
{
    if (!problem_is_integer(problem, j) || from[j] == to[j])
        return UNCHANGED;
    if (problem->exact.lower[j] != 0 || problem->exact.upper[j] != 1)
        return RECOUNTED;
    return to[j] > from[j] ? ADDED : DROPPED;
}

// Says whether it wrote anything.
static bool add_switches(const Problem *problem, const double *from, const double *to, Switch kind,
                         const char *before, Text *words)
{
    static const char *const VERBS[] = {"adds", "drops", "takes"};
    int count = 0;
    for (int j = 0; j < problem->variable_count; j++)
        count += switch_of(problem, from, to, j) == kind;
    int named = count > MOST_NAMED ? MOST_NAMED - 1 : count;
    for (int j = 0, listed = 0; listed < named; j++) {
        if (switch_of(problem, from, to, j) != kind)
            continue;
        if (listed == 0)
            text_printf(words, "%s%s ", before, VERBS[kind]);
        text_add(words, list_gap(listed++, count, " and "));
        add_name(problem, j, words);
        if (kind == RECOUNTED)
            text_printf(words, " from %.0f to %.0f", from[j], to[j]);
    }
    if (named < count)
        text_printf(words, " and %d more", count - named);
    return count > 0;
}

static int add_amounts(const Explorer *explorer, const FrontierPoint *from, const FrontierPoint *to,
                       bool of_gains, const char *before, Text *words)
{
    int listed = 0;
    for (int i = 0; i < explorer->outcome_count; i++) {
        double rise = to->y[i] - from->y[i];
        if (fabs(rise) <= explorer->payoff->resolution[i] / 2 ||
            ((rise > 0) == explorer_maximises(explorer, i)) != of_gains)
            continue;
        // Whole units and cents are shown in full, since a difference of 1 may be the point.
        bool is_round = fabs(remainder(100 * rise, 1)) < ON_LATTICE * fmax(1, fabs(rise) / 1e6);
        text_printf(words, "%s%s %s %s", listed++ ? " and " : before,
                    number_text(fabs(rise), is_round ? AMOUNT_DIGITS : ROUGH_DIGITS).text,
                    rise > 0 ? "more" : "less", explorer_name(explorer, i));
    }
    return listed;
}

void explore_describe_change(const Explorer *explorer, const FrontierPoint *from,
                             const FrontierPoint *to, Text *words)
{
    bool has_switched = false;
    for (Switch kind = ADDED; kind < UNCHANGED; kind++)
        has_switched |=
            add_switches(explorer->problem, from->x, to->x, kind, has_switched ? ", " : "", words);
    if (!has_switched)
        text_add(words,
                 explorer->problem->integer_count > 0 ? "keeps the same choices" : "moves on");
    int gains = add_amounts(explorer, from, to, true, ": ", words);
    add_amounts(explorer, from, to, false, gains > 0 ? " for " : ": ", words);
}

bool explore_describe_steps(Explorer *explorer, const FrontierPoint *point, int objective,
                            Text *words, Error *error)
{
    int described = 0;
    for (int is_better = 1; is_better >= 0; is_better--) {
        FrontierPoint next = {0};
        frontier_point_copy(explorer, point, &next);
        bool has_next = explore_step(explorer, objective, is_better, NULL, &next, error);
        if (has_next) {
            text_add(words, described++ ? "\nthe other way " : "the next step ");
            explore_describe_change(explorer, point, &next, words);
        }
        frontier_point_free(&next);
        if (!has_next && error->status != STATUS_LIMIT)
            return false;
    }
    if (described == 0)
        text_printf(words, "no step trades %s for another objective",
                    explorer_name(explorer, objective));
    return true;
}
