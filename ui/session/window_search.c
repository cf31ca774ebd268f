#include "session/window_search.h"

#include "explore/explore.h"
#include "oracle/oracle.h"
#include "problem/window.h"
#include "run/match.h"
#include "run/run.h"

// A first window reaches to about ten times a typical value. If nothing lies in it, it is made a
// hundred times as wide, a few times.
enum { REACH = 9, WIDENING = 100, MOST_WIDENINGS = 4 };
// A best value that is smaller than the window by this factor says nothing of the outcome's scale.
enum { NO_SCALE = 10000 };

typedef struct {
    const Problem *problem;
    const Settings *overrides;
    Interrupt interrupt;
} Search;

Settings with_window(const Problem *problem, const Settings *overrides, const double *worst)
{
    Settings settings = *overrides;
    window_set(problem, worst, &settings);
    return settings;
}

// How a run over the window would begin.
static Status try_to_start(const Search *search, const double *worst)
{
    Settings overrides = with_window(search->problem, search->overrides, worst);
    Error error;
    Run *run = run_create(search->problem->model, &overrides, search->interrupt, &error);
    if (!run)
        return error.status;
    RunProgress progress = run_step(run);
    Status status = progress == RUN_ENDED ? run_timeline(run)->result.status : STATUS_OK;
    run_free(run);
    return progress == RUN_INTERRUPTED ? STATUS_INTERRUPTED : status;
}

// Limits every outcome, some way beyond a feasible point.
static Status enclose(const Search *search, double *worst)
{
    const Problem *problem = search->problem;
    Oracle *oracle = oracle_create_fitting(problem, search->interrupt);
    Error error;
    const double *x = oracle_feasible_point(oracle, &error);
    Status status = x ? STATUS_INFEASIBLE : error.status;
    double y[MAX_OUTCOMES] = {0};
    if (x)
        problem_outcomes(problem, x, y);
    problem_flip(problem, y, y);
    oracle_free(oracle);
    for (int tries = 0; status == STATUS_INFEASIBLE && tries < MOST_WIDENINGS; tries++) {
        for (int i = 0; i < problem->outcome_count; i++) {
            double value = isfinite(y[i]) ? y[i] : 0;
            worst[i] = window_beyond(problem, i, value,
                                     REACH * pow(WIDENING, tries) * (value != 0 ? fabs(value) : 1));
        }
        status = try_to_start(search, worst);
    }
    return status;
}

static Status find_ends(const Search *search, const double *worst, double *best, double *nadir)
{
    Error error;
    Settings overrides = with_window(search->problem, search->overrides, worst);
    Problem *problem = match_problem(search->problem->model, &overrides, search->interrupt, &error);
    if (!problem)
        return error.status;
    Explorer *explorer = explorer_create(problem, search->interrupt);
    bool ok = explore_ends(explorer, best, nadir, &error);
    explorer_free(explorer);
    problem_free(problem);
    return ok ? STATUS_OK : error.status;
}

// Lifts the limits that the frontier does not need. Where a best value is only approached, as by
// 1/x, a solver still finds an end, but it lies very far out.
static Status open_sides(const Search *search, double *worst)
{
    const Problem *problem = search->problem;
    double best[MAX_OUTCOMES] = {0};
    double nadir[MAX_OUTCOMES] = {0};
    int kept = 0;
    int last = 0;
    for (int i = 0; i < problem->outcome_count; i++) {
        double limit = worst[i];
        worst[i] = NAN;
        Status status = try_to_start(search, worst);
        if (status == STATUS_OK)
            status = find_ends(search, worst, best, nadir);
        if (status == STATUS_INTERRUPTED)
            return status;
        if (status != STATUS_OK || fabs(nadir[i] - best[i]) > WIDENING * fabs(limit - best[i])) {
            worst[i] = limit;
            kept++;
            last = i;
        }
    }
    if (kept != 1)
        return kept > 0 ? STATUS_OK : STATUS_UNBOUNDED;
    // A sole limit does not affect its outcome's best value, which is then a better guide to scale.
    Status status = find_ends(search, worst, best, nadir);
    if (status == STATUS_OK && NO_SCALE * fabs(best[last]) > fabs(worst[last] - best[last]))
        worst[last] = window_beyond(problem, last, best[last], REACH * fabs(best[last]));
    return status;
}

// An outcome that rises ever more slowly, as a root does, is never proved unbounded. The search for
// its best value just fails.
static bool may_be_endless(const Problem *problem, Status refusal)
{
    const Program *program = &problem->exact;
    bool is_boxed = vector_is_finite(program->lower, program->variable_count) &&
                    vector_is_finite(program->upper, program->variable_count);
    return (refusal == STATUS_UNBOUNDED || (refusal == STATUS_NUMERICAL && !is_boxed)) &&
           problem->kind == PROBLEM_FRONTIER && problem->outcome_count > 1 &&
           !problem->has_window && !program_is_linear(&problem->smooth);
}

Status window_search(const Problem *problem, const Settings *overrides, Status refusal,
                     Interrupt interrupt, double *worst)
{
    if (!may_be_endless(problem, refusal))
        return STATUS_INVALID;
    Search search = {problem, overrides, interrupt};
    Status status = enclose(&search, worst);
    return status == STATUS_OK ? open_sides(&search, worst) : status;
}
