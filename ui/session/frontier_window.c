#include "session/frontier_window.h"

#include "oracle/oracle.h"
#include "problem/window.h"
#include "run/match.h"
#include "session/replace.h"

// A first window reaches to about ten times a typical value. If nothing lies in it, it is made a
// hundred times as wide, a few times.
enum { REACH = 9, WIDENING = 100, MOST_WIDENINGS = 4 };
// A best value that is smaller than the window by this factor says nothing of the outcome's scale.
enum { NO_SCALE = 10000 };

static Settings with_window(const Session *session, const double *worst)
{
    Settings overrides = session->overrides;
    window_set(session->loaded.problem, worst, &overrides);
    return overrides;
}

Problem *session_try_window(const Session *session, const double *worst, Error *error)
{
    Settings overrides = with_window(session, worst);
    return match_problem(session->loaded.model, &overrides, session->interrupt, error);
}

bool session_move_window(Session *session, const double *worst, Error *error)
{
    Settings overrides = with_window(session, worst);
    LoadedModel same = loaded_share(&session->loaded);
    same.is_window_found = true;
    Activity activity = session->activity;
    if (!session_replace_model(session, same, &overrides, true, error))
        return false;
    if (activity == ACTIVITY_MOVING)
        session->activity = activity;
    return true;
}

// How a run over the window would begin.
static Status try_to_start(const Session *session, const double *worst)
{
    Settings overrides = with_window(session, worst);
    Error error;
    Run *run = run_create(session->loaded.model, &overrides, session->interrupt, &error);
    if (!run)
        return error.status;
    RunProgress progress = run_step(run);
    Status status = progress == RUN_ENDED ? run_timeline(run)->result.status : STATUS_OK;
    run_free(run);
    return progress == RUN_INTERRUPTED ? STATUS_INTERRUPTED : status;
}

// Limits every outcome, some way beyond a feasible point.
static Status enclose(const Session *session, double *worst)
{
    const Problem *problem = session->loaded.problem;
    Oracle *oracle = oracle_create_fitting(problem, session->interrupt);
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
        status = try_to_start(session, worst);
    }
    return status;
}

static Status find_ends(const Session *session, const double *worst, double *best, double *nadir)
{
    Error error;
    Problem *problem = session_try_window(session, worst, &error);
    if (!problem)
        return error.status;
    Explorer *explorer = explorer_create(problem, session->interrupt);
    bool ok = explore_ends(explorer, best, nadir, &error);
    explorer_free(explorer);
    problem_free(problem);
    return ok ? STATUS_OK : error.status;
}

// Lifts the limits that the frontier does not need. Where a best value is only approached, as by
// 1/x, a solver still finds an end, but it lies very far out.
static Status open_sides(const Session *session, double *worst)
{
    const Problem *problem = session->loaded.problem;
    double best[MAX_OUTCOMES] = {0};
    double nadir[MAX_OUTCOMES] = {0};
    int kept = 0;
    int last = 0;
    for (int i = 0; i < problem->outcome_count; i++) {
        double limit = worst[i];
        worst[i] = NAN;
        Status status = try_to_start(session, worst);
        if (status == STATUS_OK)
            status = find_ends(session, worst, best, nadir);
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
    Status status = find_ends(session, worst, best, nadir);
    if (status == STATUS_OK && NO_SCALE * fabs(best[last]) > fabs(worst[last] - best[last]))
        worst[last] = window_beyond(problem, last, best[last], REACH * fabs(best[last]));
    return status;
}

// After a change to the model, the pins and the choice are still to be in sight.
static void cover_last_window(const Session *session, double *worst)
{
    const Problem *problem = session->loaded.problem;
    if (!loaded_share_outcomes(&session->ghost, &session->loaded))
        return;
    for (int i = 0; i < problem->outcome_count; i++)
        if (!isnan(worst[i]))
            worst[i] = (problem->outcomes[i].sense == SENSE_MAXIMIZE ? fmin : fmax)(
                worst[i], session->ghost.problem->window[i]);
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

bool session_find_window(Session *session, Error *error)
{
    if (!may_be_endless(session->loaded.problem, session_timeline(session)->result.status))
        return true;
    double worst[MAX_OUTCOMES] = {0};
    Status status = enclose(session, worst);
    if (status == STATUS_OK)
        status = open_sides(session, worst);
    if (status == STATUS_OK) {
        cover_last_window(session, worst);
        status = session_move_window(session, worst, error) ? STATUS_OK : error->status;
    }
    return status != STATUS_INTERRUPTED || FAIL(error, STATUS_INTERRUPTED, "interrupted");
}

void session_describe_window(const Session *session, Text *out)
{
    const Problem *problem = session->loaded.problem;
    if (!problem || !problem->has_window)
        return;
    text_add(out, session->loaded.is_window_found ? "No end of the frontier was found; it"
                                                  : "The frontier");
    text_add(out, " is shown where ");
    window_describe(problem, out);
    text_add(out, ".");
}
