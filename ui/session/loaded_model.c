#include "session/loaded_model.h"

#include "base/memory.h"
#include "formats/recording/backdrop.h"
#include "run/match.h"

#include <string.h>

bool loaded_prepare(LoadedModel *loaded, const Settings *settings, Interrupt interrupt,
                    Error *error)
{
    loaded->problem = match_problem(loaded->model, settings, interrupt, error);
    if (!loaded->problem)
        return false;
    if (!loaded->stored)
        loaded->builder = backdrop_create(loaded->problem, interrupt);
    return true;
}

LoadedModel loaded_share(LoadedModel *loaded)
{
    if (!loaded->sharers)
        loaded->sharers = NEW(int);
    ++*loaded->sharers;
    return (LoadedModel){.model = loaded->model, .sharers = loaded->sharers};
}

void loaded_free(LoadedModel *loaded)
{
    explorer_free(loaded->explorer);
    backdrop_free(loaded->builder);
    recording_backdrop_free(loaded->stored);
    problem_free(loaded->problem);
    if (loaded->sharers && *loaded->sharers > 0) {
        --*loaded->sharers;
    } else {
        model_free(loaded->model);
        free(loaded->sharers);
    }
    *loaded = (LoadedModel){0};
}

const Backdrop *loaded_backdrop(const LoadedModel *loaded)
{
    return loaded->builder ? backdrop_data(loaded->builder) : loaded->stored;
}

bool loaded_has_work(const LoadedModel *loaded)
{
    return loaded->builder && !backdrop_is_done(loaded->builder);
}

bool loaded_is_settled(const LoadedModel *loaded)
{
    return loaded->was_done || !loaded_has_work(loaded);
}

void loaded_advance(LoadedModel *loaded)
{
    backdrop_advance(loaded->builder);
    loaded->was_done |= backdrop_is_done(loaded->builder);
}

static double goal_at(const Problem *problem, const Backdrop *backdrop, int index)
{
    if (problem->kind != PROBLEM_EFFICIENT_DECISION) {
        double y[MAX_OUTCOMES];
        problem_flip(problem, backdrop->outcomes.items + index * backdrop->outcome_count, y);
        return problem_goal(problem, y);
    }
    // Over the efficient set, the bounds hold only for weights of at least delta.
    if (problem->goal_domain == OVER_EFFICIENT)
        return NAN;
    return function_value(&problem->decision_goal,
                          backdrop->decisions.items + index * backdrop->variable_count);
}

void loaded_add_witnesses(const LoadedModel *loaded, const Timeline *timeline, Witnesses *witnesses)
{
    const Backdrop *backdrop = loaded_backdrop(loaded);
    if (!backdrop || !loaded_is_settled(loaded))
        return;
    int p = backdrop->outcome_count;
    bool has_goal = loaded->problem && loaded->problem->kind != PROBLEM_FRONTIER &&
                    timeline->header.aim != AIM_FRONTIER;
    for (int i = 0; i < backdrop->point_count; i++)
        witnesses_add(witnesses, SOURCE_BACKDROP, backdrop->outcomes.items + i * p, p,
                      has_goal ? goal_at(loaded->problem, backdrop, i) : NAN);
}

bool loaded_share_outcomes(const LoadedModel *a, const LoadedModel *b)
{
    if (!a->problem || !b->problem || a->problem->outcome_count != b->problem->outcome_count)
        return false;
    for (int i = 0; i < a->problem->outcome_count; i++)
        if (strcmp(a->problem->outcomes[i].name, b->problem->outcomes[i].name) != 0)
            return false;
    return true;
}
