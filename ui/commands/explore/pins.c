#include "commands/explore/pins.h"

#include "base/memory.h"
#include "commands/explore/exploring.h"
#include "session/frontier_window.h"

#include <string.h>

static const char UNCHECKED[] = "not checked";

typedef struct {
    char *label;
    double y[MAX_OUTCOMES];
    double *x;        // NULL once the model's variables have changed
    const char *flaw; // What a change to the model has done to it, or NULL
} Pin;

typedef struct {
    Pin items[MOST_PINS];
    NamedPoint listed[MOST_PINS];
    int count, made;
} Pins;

static Follower follow;

static Pins *pins_of(const Session *session)
{
    return session_feature(session, follow, sizeof(Pins));
}

static void pin_free(Pin *pin)
{
    free(pin->label);
    free(pin->x);
}

static void follow(Session *session, Change change)
{
    Pins *pins = pins_of(session);
    for (int i = 0; i < pins->count && change == CHANGE_VARIABLES; i++) {
        free(pins->items[i].x);
        pins->items[i].x = NULL;
    }
    for (int i = 0; i < pins->count && change >= CHANGE_DATA; i++)
        pins->items[i].flaw = UNCHECKED;
    while (pins->count > 0 && change >= CHANGE_OUTCOMES)
        pin_free(&pins->items[--pins->count]);
    if (change >= CHANGE_OUTCOMES)
        pins->made = 0;
}

bool pins_reassess(Session *session, Error *error)
{
    static const char *const flaws[] = {[STANDING_INFEASIBLE] = "out of reach",
                                        [STANDING_DOMINATED] = "beaten",
                                        [STANDING_WEAKLY_EFFICIENT] = "beaten",
                                        [STANDING_EFFICIENT] = NULL};
    Pins *pins = pins_of(session);
    for (Pin *pin = pins->items; pin < pins->items + pins->count; pin++) {
        Standing standing = STANDING_EFFICIENT;
        bool still_gives = false;
        if (pin->flaw != UNCHECKED)
            continue;
        if (!explore_reassess(session_explorer(session), pin->y, pin->x, &standing, &still_gives,
                              error))
            return false;
        pin->flaw = standing == STANDING_EFFICIENT && pin->x && !still_gives ? "old decision"
                                                                             : flaws[standing];
    }
    return true;
}

int pins_list(const Session *session, const NamedPoint **points)
{
    Pins *pins = pins_of(session);
    for (int i = 0; i < pins->count; i++) {
        const Pin *pin = &pins->items[i];
        pins->listed[i] = (NamedPoint){pin->label, pin->y, pin->x, pin->flaw};
    }
    *points = pins->listed;
    return pins->count;
}

static void say_table(Session *session, const NamedPoint *points, int count)
{
    Scene scene = session_plain_scene(session);
    PointTable table = point_table_create(&scene, points, count);
    Text text = {0};
    point_table_write(&table, &text);
    session_say_text(session, &text);
    point_table_free(&table);
}

bool info_pins(Session *session, Error *error)
{
    (void)error;
    const NamedPoint *points = NULL;
    int count = pins_list(session, &points);
    if (count == 0)
        session_say(session, "No points are pinned; `pin` keeps the selected one.");
    else
        say_table(session, points, count);
    return true;
}

bool info_frontier(Session *session, Error *error)
{
    const Landmarks *found = exploration_landmarks(session, error);
    if (!found)
        return false;
    NamedPoint rows[] = {{.name = "ideal", .y = found->ideal},
                         {.name = "nadir", .y = found->nadir},
                         {.name = "knee", .y = found->knee.y, .x = found->knee.x}};
    say_table(session, rows, COUNT_OF(rows));
    Text window = {0};
    session_describe_window(session, &window);
    session_say_text(session, &window);
    if (session->loaded.model->cone.kind != CONE_ORTHANT)
        session_say(session, "With a cone, these are the best and worst values at the frontier's "
                             "ends,\nif it has ends. The knee lies midway between them.");
    else if (session->loaded.problem->outcome_count > 2)
        session_say(session, "The nadir is an estimate: the worst values at the frontier's ends.");
    return true;
}

static int find_pin(const Session *session, const char *label)
{
    for (int i = 0; i < pins_of(session)->count; i++)
        if (words_equal(pins_of(session)->items[i].label, label))
            return i;
    return -1;
}

// A to Z, then A2 to Z2, and so on.
static char *fresh_label(Session *session)
{
    for (;;) {
        int number = pins_of(session)->made++;
        char letter = (char)('A' + number % 26);
        char *label = number < 26 ? string_printf("%c", letter)
                                  : string_printf("%c%d", letter, number / 26 + 1);
        if (find_pin(session, label) < 0)
            return label;
        free(label);
    }
}

bool do_pin(Session *session, const Call *call, Error *error)
{
    const RunHeader *header = &session_timeline(session)->header;
    NamedPoint point = point_in_hand(session);
    if (!point.y || (!point.x && session->selected != NO_SHAPE))
        return FAIL(error, STATUS_INVALID,
                    "there is no attained point to pin; select one with `explore` or `weights`");
    if (pins_of(session)->count >= MOST_PINS)
        return FAIL(error, STATUS_INVALID, "at most %d points can be pinned", MOST_PINS);
    if (find_pin(session, call->text) >= 0)
        return FAIL(error, STATUS_INVALID, "there is a pin called %s already", call->text);
    Pin pin = {.label = call->count > 0 ? string_copy(call->text) : fresh_label(session),
               .x = point.x ? vector_clone(point.x, header->variables.count) : NULL};
    vector_copy(pin.y, point.y, header->outcomes.count);
    pins_of(session)->items[pins_of(session)->count++] = pin;
    // While exploring, the screen has a table of its own.
    return (session->host.is_screen && session->activity == ACTIVITY_EXPLORING) ||
           info_pins(session, error);
}

bool do_unpin(Session *session, const Call *call, Error *error)
{
    if (call->count == 0) {
        follow(session, CHANGE_OUTCOMES);
        return true;
    }
    int index = find_pin(session, call->text);
    if (index < 0)
        return FAIL(error, STATUS_INVALID, "there is no pin called %s; `info pins` lists them",
                    call->text);
    Pin *gone = &pins_of(session)->items[index];
    pin_free(gone);
    memmove(gone, gone + 1, sizeof *gone * (size_t)(--pins_of(session)->count - index));
    return true;
}
