#include "commands/explore/choice.h"

#include "problem/window.h"
#include "session/frontier_window.h"
#include "session/needs.h"

enum { GROWTH = 2, MOST_GROWTHS = 12 };

int choice_limit_count(const Choice *choice)
{
    int count = 0;
    for (int i = 0; i < MAX_OUTCOMES; i++)
        count += !isnan(choice->limits[i]);
    return count;
}

bool choice_solve(const Choice *choice, Explorer *explorer, FrontierPoint *point, Error *error)
{
    if (choice->reason == BY_KNEE)
        return explore_knee(explorer, point, error);
    if (choice->reason == BY_WEIGHTS)
        return explore_weights(explorer, choice->values, choice->limits, point, error);
    if (choice->reason == BY_LIMITS)
        return explore_limits(explorer, choice->limits, point, error);
    return explore_aim(explorer, choice->values, choice->limits, point, error);
}

// From the worst to the best.
typedef enum { FOUND_INTERRUPT, FOUND_TROUBLE, FOUND_NOTHING, FOUND_EDGE, FOUND_INSIDE } Finding;

// Also sets `wider` to the next window to try.
static Finding look(const Choice *choice, const Problem *problem, Explorer *explorer, double *wider)
{
    double best[MAX_OUTCOMES];
    double nadir[MAX_OUTCOMES];
    Error error;
    if (!explore_ends(explorer, best, nadir, &error))
        return error.status == STATUS_INTERRUPTED ? FOUND_INTERRUPT : FOUND_TROUBLE;
    bool is_beyond_best = false;
    for (int i = 0; i < problem->outcome_count; i++) {
        wider[i] = window_beyond(problem, i, problem->window[i],
                                 GROWTH * fabs(problem->window[i] - best[i]));
        is_beyond_best |= problem->outcomes[i].sense == SENSE_MAXIMIZE
                              ? choice->limits[i] > best[i]
                              : choice->limits[i] < best[i];
    }
    // Over a very wide window, such a limit would pass for met within the solver's tolerance.
    if (is_beyond_best)
        return FOUND_NOTHING;

    FrontierPoint point = {0};
    Finding finding = FOUND_TROUBLE;
    if (choice_solve(choice, explorer, &point, &error))
        finding = explore_is_at_window(explorer, &point) ? FOUND_EDGE : FOUND_INSIDE;
    else if (error.status == STATUS_INFEASIBLE || error.status == STATUS_INTERRUPTED)
        finding = error.status == STATUS_INFEASIBLE ? FOUND_NOTHING : FOUND_INTERRUPT;
    frontier_point_free(&point);
    return finding;
}

// Wider windows are tried apart from the session, so that a choice that none can meet loses
// nothing.
bool choice_move_window(Session *session, const Choice *choice, Error *error)
{
    if (!session->loaded.problem->has_window || choice->reason == BY_KNEE ||
        (choice->reason == BY_HAND && choice_limit_count(choice) == 0))
        return true;
    double wider[MAX_OUTCOMES] = {0};
    double kept[MAX_OUTCOMES] = {0};
    Finding first = look(choice, session->loaded.problem, session_explorer(session), wider);
    Finding best = first;
    Finding last = first;
    for (int i = 0; i < MOST_GROWTHS && (last == FOUND_NOTHING || last == FOUND_EDGE); i++) {
        Problem *problem = session_try_window(session, wider, error);
        if (!problem)
            return false;
        Explorer *explorer = explorer_create(problem, session->interrupt);
        last = look(choice, problem, explorer, wider);
        if (last > best) {
            best = last;
            vector_copy(kept, problem->window, MAX_OUTCOMES);
        }
        explorer_free(explorer);
        problem_free(problem);
    }
    if (last == FOUND_INTERRUPT)
        return FAIL(error, STATUS_INTERRUPTED, "interrupted");
    return best == first || (session_move_window(session, kept, error) &&
                             session_provide(session, NEEDS_FRONTIER, error));
}
