#include "commands/explore/exploring.h"

#include "explore/neighbours.h"
#include "session/describe.h"
#include "session/frontier_window.h"
#include "session/words.h"

#include <string.h>

enum { MOST_VARIABLES_SAID = 12, SAID_DIGITS = 7 };

typedef struct {
    bool has_choice;
    bool is_unseated; // By a change to the model, so that the point is no longer to be shown
    bool was_active;  // In explore mode, when that happened
    Choice choice;
    bool is_makeshift;
    FrontierPoint point;
    bool maximized[MAX_OUTCOMES]; // The senses in which the limits were given
    bool has_landmarks;
    Landmarks landmarks;
    Text trade_off;
    FrontierPoint shown; // The point whose trade-off that is
} Exploration;

static Follower follow;

static Exploration *exploration_of(const Session *session)
{
    return session_feature(session, follow, sizeof(Exploration));
}

const FrontierPoint *exploration_point(const Session *session)
{
    const Exploration *explore = exploration_of(session);
    return explore->has_choice && !explore->is_unseated ? &explore->point : NULL;
}

NamedPoint point_in_hand(const Session *session)
{
    NamedPoint selected = session_selected_point(session);
    const FrontierPoint *chosen = exploration_point(session);
    if (selected.y)
        return selected;
    return chosen ? (NamedPoint){.y = chosen->y, .x = chosen->x}
                  : session_point_at(session, session->cursor);
}

static void put_point_aside(Session *session)
{
    exploration_of(session)->is_unseated = true;
    if (session->activity == ACTIVITY_EXPLORING)
        session->activity = ACTIVITY_NONE;
}

static void follow(Session *session, Change change)
{
    Exploration *explore = exploration_of(session);
    if (change < CHANGE_DATA)
        return;
    if (exploration_point(session))
        explore->was_active = session->activity == ACTIVITY_EXPLORING;
    put_point_aside(session);
    explore->has_landmarks = false;
    frontier_point_free(&explore->landmarks.knee);
    text_free(&explore->trade_off);
    frontier_point_free(&explore->shown);
    if (change >= CHANGE_VARIABLES) {
        free(explore->point.x);
        explore->point.x = NULL;
    }
    if (change >= CHANGE_OUTCOMES) {
        frontier_point_free(&explore->point);
        *explore = (Exploration){0};
    }
}

void exploration_leave(Session *session)
{
    exploration_of(session)->has_choice = false;
    put_point_aside(session);
}

const Strings *outcome_names(const Session *session)
{
    return &session_timeline(session)->header.outcomes;
}

Choice exploration_choice(const Session *session)
{
    const Exploration *explore = exploration_of(session);
    const bool *maximized = session_timeline(session)->header.maximized;
    Choice choice = explore->choice;
    for (int i = 0; i < MAX_OUTCOMES; i++)
        if (!explore->has_choice || explore->maximized[i] != maximized[i])
            choice.limits[i] = NAN;
    return choice;
}

const Landmarks *exploration_landmarks(Session *session, Error *error)
{
    Exploration *explore = exploration_of(session);
    Explorer *explorer = session_explorer(session);
    Landmarks *found = &explore->landmarks;
    explore->has_landmarks =
        explore->has_landmarks || (explore_ends(explorer, found->ideal, found->nadir, error) &&
                                   explore_knee(explorer, &found->knee, error));
    return explore->has_landmarks ? found : NULL;
}

// Makes the point that was just solved the chosen one.
static void take_point(Session *session, const Choice *choice)
{
    Exploration *explore = exploration_of(session);
    explore->has_choice = true;
    explore->is_unseated = explore->is_makeshift = false;
    explore->choice = *choice;
    if (choice->reason == BY_HAND)
        vector_copy(explore->choice.values, explore->point.y, MAX_OUTCOMES);
    memcpy(explore->maximized, session_timeline(session)->header.maximized,
           sizeof explore->maximized);
}

void exploration_amend(Session *session, const Choice *choice)
{
    Choice amended = *choice;
    Choice old = exploration_choice(session);
    if (choice->reason == BY_LIMITS && choice_limit_count(choice) < choice_limit_count(&old))
        amended.reason = BY_HAND;
    if (exploration_point(session))
        take_point(session, &amended);
    else
        exploration_of(session)->choice = amended;
}

bool exploration_choose(Session *session, const Choice *choice, Error *error)
{
    // The landmarks are a help, and no condition for selecting a point.
    if (!choice_move_window(session, choice, error) ||
        (!exploration_landmarks(session, error) && error->status == STATUS_INTERRUPTED) ||
        !choice_solve(choice, session_explorer(session), &exploration_of(session)->point, error))
        return false;
    take_point(session, choice);
    return true;
}

static bool start_near_cursor(Session *session, Error *error)
{
    bool is_looking =
        session->selected != NO_SHAPE || session_timeline(session)->header.aim != AIM_FRONTIER;
    const double *x = is_looking ? point_in_hand(session).x : NULL;
    exploration_leave(session);
    Choice choice = exploration_choice(session);
    choice.reason = x ? BY_HAND : BY_KNEE;
    if (!x)
        return exploration_choose(session, &choice, error);
    if (!exploration_landmarks(session, error) ||
        !explore_from(session_explorer(session), x, &exploration_of(session)->point, error))
        return false;
    take_point(session, &choice);
    return true;
}

bool exploration_start(Session *session, Error *error)
{
    if (exploration_point(session))
        return true;
    bool has_started = start_near_cursor(session, error);
    const Model *model = session->loaded.model;
    if (model->objectives.count > 1 || !session->run ||
        !(run_method(session->run)->needs & NEEDS_ENVELOPES))
        return has_started;
    const char *name = model->objectives.items[0].name;
    if (has_started)
        session_warn(session,
                     "These are the factors of %s, each minimised. Its best value need not lie on "
                     "their frontier; `continue` finds it.",
                     name);
    else if (error->status != STATUS_INTERRUPTED)
        error_set(error, error->status,
                  "%s is the only objective, and its factors have no frontier to explore; "
                  "`continue` finds its best value",
                  name);
    return has_started;
}

// Where a slide stops short of a gap in the frontier, a step crosses it.
static bool move_point(Session *session, Slide slide, const double *limits, Error *error)
{
    Explorer *explorer = session_explorer(session);
    FrontierPoint *point = &exploration_of(session)->point;
    if (!(slide.is_by_arrow && explore_is_finite(explorer))) {
        if (explore_slide(explorer, slide.outcome, slide.share, limits, point, error))
            return true;
        if (error->status != STATUS_LIMIT || !explore_has_gaps(explorer))
            return false;
    }
    return explore_step(explorer, slide.outcome, slide.share > 0, limits, point, error);
}

bool exploration_slide(Session *session, Slide slide, Error *error)
{
    Choice choice = exploration_choice(session);
    if (move_point(session, slide, choice.limits, error))
        choice.reason = BY_HAND;
    else if (error->status == STATUS_LIMIT)
        session_say(session, "%s",
                    explore_is_at_window(session_explorer(session), exploration_point(session))
                        ? ""
                        : error->message);
    else
        return false;
    if (outcome_names(session)->count > 2)
        choice.objective = slide.outcome;
    take_point(session, &choice);
    return true;
}

static bool switches_choices(const Problem *problem, const double *from, const double *to)
{
    for (int j = 0; from && j < problem->variable_count; j++)
        if (problem_is_integer(problem, j) && from[j] != to[j])
            return true;
    return false;
}

// The point stands even if its trade-off cannot be measured.
static void measure_trade_off(Session *session)
{
    Exploration *explore = exploration_of(session);
    Text words = {0};
    Error error;
    Explorer *explorer = session_explorer(session);
    bool has_switched =
        switches_choices(session->loaded.problem, explore->shown.x, explore->point.x);
    if (has_switched)
        explore_describe_change(explorer, &explore->shown, &explore->point, &words);
    else if (explore_is_at_window(explorer, &explore->point))
        text_add(&words, "the window ends, but the frontier goes on; `limit` takes you beyond");
    else if (!(explore_is_finite(explorer) ? explore_describe_steps : explore_trade_off)(
                 explorer, &explore->point, explore->choice.objective, &words, &error))
        text_printf(&words, "the trade-off is not known: %s", error.message);
    frontier_point_copy(explorer, &explore->point, &explore->shown);
    text_clear(&explore->trade_off);
    text_add(&explore->trade_off, has_switched ? "This " : "Here ");
    for (const char *rest = text_view(&words); *rest;) {
        char *clause = words_take_line(&rest);
        text_printf(&explore->trade_off, "%s%s", clause, *rest ? "; " : ".");
        free(clause);
    }
    text_free(&words);
}

void exploration_describe(Session *session, int most_variables, int digits, Text *out)
{
    const Exploration *explore = exploration_of(session);
    const Strings *names = outcome_names(session);
    Scene scene = session_plain_scene(session);
    double y[MAX_OUTCOMES];
    scene_tidy_outcomes(&scene, explore->point.y, y);
    for (int i = 0; i < names->count; i++) {
        if (session->host.is_screen && names->count > 2)
            text_add(out, i == explore->choice.objective ? "> " : "  ");
        text_printf(out, "%s = %s\n", names->items[i], number_text(y[i], digits).text);
    }
    for (int i = 0; i < names->count; i++)
        if (!isnan(explore->choice.limits[i]))
            text_printf(out, "limit: %s %s %s\n", names->items[i],
                        explore->maximized[i] ? ">=" : "<=",
                        number_text(explore->choice.limits[i], digits).text);
    describe_decision(&scene, explore->point.x, most_variables, digits, out);
    const char *active = explore->point.active;
    text_printf(out, "active: %s\n", active && active[0] ? active : "none");
}

void exploration_show(Session *session)
{
    session->activity = ACTIVITY_EXPLORING;
    session->selected = NO_SHAPE;
    measure_trade_off(session);
    if (exploration_point(session)->is_cut_short)
        session_warn(session, "This is the best point found, but it is not proved best: the search "
                              "stopped at its limit.");
    if (session->host.is_screen)
        return;
    Text text = {0};
    exploration_describe(session, MOST_VARIABLES_SAID, SAID_DIGITS, &text);
    text_printf(&text, "%s\n", exploration_trade_off(session));
    session_describe_window(session, &text);
    session_say_text(session, &text);
}

const FrontierPoint *exploration_unseated(const Session *session)
{
    const Exploration *explore = exploration_of(session);
    return explore->has_choice && explore->is_unseated ? &explore->point : NULL;
}

bool exploration_resume(Session *session, Error *obstacle, Error *error)
{
    Exploration *explore = exploration_of(session);
    Choice choice = exploration_choice(session);
    Choice nearest = {.reason = BY_HAND};
    vector_copy(nearest.values, explore->point.y, MAX_OUTCOMES);
    vector_fill(nearest.limits, NAN, MAX_OUTCOMES);
    if (exploration_choose(session, &choice, obstacle))
        obstacle->status = STATUS_OK;
    else if (obstacle->status == STATUS_INTERRUPTED)
        return FAIL(error, STATUS_INTERRUPTED, "interrupted");
    else if (!exploration_choose(session, &nearest, error))
        return false;
    // Even a choice that failed stays in force, so that undoing the change brings its point back.
    explore->choice = choice;
    explore->is_makeshift = obstacle->status != STATUS_OK;
    measure_trade_off(session);
    if (explore->was_active)
        session->activity = ACTIVITY_EXPLORING;
    return true;
}

bool exploration_is_makeshift(const Session *session)
{
    return exploration_of(session)->is_makeshift;
}

Marks exploration_marks(const Session *session)
{
    const Exploration *explore = exploration_of(session);
    const Choice *choice = &explore->choice;
    if (!exploration_point(session))
        return (Marks){0};
    bool has_tangent = choice->reason != BY_WEIGHTS &&
                       vector_largest(explore->point.normal, outcome_names(session)->count) > 0;
    Marks marks = {.y = explore->point.y,
                   .x = explore->point.x,
                   .tangent = has_tangent ? explore->point.normal : NULL,
                   .weights = choice->reason == BY_WEIGHTS ? choice->values : NULL,
                   .limits = choice_limit_count(choice) > 0 ? choice->limits : NULL,
                   .aim = choice->reason == BY_WISH ? choice->values : NULL};
    if (explore->has_landmarks) {
        const Landmarks *found = &explore->landmarks;
        int count = outcome_names(session)->count;
        marks.ideal = vector_is_finite(found->ideal, count) ? found->ideal : NULL;
        marks.nadir = vector_is_finite(found->nadir, count) ? found->nadir : NULL;
        marks.knee = found->knee.y;
    }
    return marks;
}

const char *exploration_trade_off(const Session *session)
{
    return text_view(&exploration_of(session)->trade_off);
}
