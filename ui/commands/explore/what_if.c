#include "commands/explore/what_if.h"

#include "base/memory.h"
#include "commands/explore/exploring.h"
#include "commands/explore/pins.h"

typedef struct {
    bool is_done; // For the present model
} Review;

static Follower follow;

static Review *review_of(const Session *session)
{
    return session_feature(session, follow, sizeof(Review));
}

static void follow(Session *session, Change change)
{
    review_of(session)->is_done &= change < CHANGE_DATA;
}

static void say_rule(Session *session, const Error *obstacle)
{
    static const char *const rules[] = {
        [BY_KNEE] = "The knee",
        [BY_WEIGHTS] = "The best point for the same weights",
        [BY_LIMITS] = "The best point",
        [BY_WISH] = "The point nearest the same wish",
        [BY_HAND] = "The point nearest the one that you chose",
    };
    Choice choice = exploration_choice(session);
    if (obstacle->status == STATUS_OK)
        session_say(session, "%s%s:", rules[choice.reason],
                    choice_limit_count(&choice) > 0 ? " within the same limits" : "");
    else
        session_say(session,
                    "Now %s. The point nearest the old one, without limits:", obstacle->message);
}

static bool choose_again(Session *session, Error *error)
{
    const FrontierPoint *unseated = exploration_unseated(session);
    if (!unseated)
        return true;
    FrontierPoint before = {0};
    frontier_point_copy(session_explorer(session), unseated, &before);
    Error obstacle;
    bool ok = exploration_resume(session, &obstacle, error);
    if (ok) {
        say_rule(session, &obstacle);
        const FrontierPoint *after = exploration_point(session);
        NamedPoint points[] = {{"before", before.y, before.x, NULL},
                               {"after", after->y, after->x, NULL}};
        Scene scene = session_plain_scene(session);
        PointTable table = point_table_create(&scene, points, COUNT_OF(points));
        Text text = {0};
        point_table_write_change(&table, TEXT_COLUMNS, &text);
        session_say_text(session, &text);
        point_table_free(&table);
    }
    frontier_point_free(&before);
    return ok;
}

static void say_stale_pins(Session *session)
{
    const NamedPoint *pins = NULL;
    int count = pins_list(session, &pins);
    Text text = {0};
    for (int i = 0; i < count; i++)
        if (pins[i].remark)
            text_printf(&text, "%s%s (%s)", text.length > 0 ? ", " : "Stale pins: ", pins[i].name,
                        pins[i].remark);
    session_say_text(session, &text);
}

void what_if_review(Session *session)
{
    const NamedPoint *pins = NULL;
    bool is_due = !review_of(session)->is_done &&
                  (exploration_unseated(session) || pins_list(session, &pins) > 0);
    review_of(session)->is_done = true;
    if (!is_due)
        return;
    Error error;
    if (session_provide(session, NEEDS_FRONTIER, &error) && choose_again(session, &error) &&
        pins_reassess(session, &error))
        say_stale_pins(session);
    else
        session_say(session,
                    "The changed model was not explored: %s. `undo` takes the change back.",
                    error.message);
}
