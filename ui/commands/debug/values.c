#include "commands/debug/values.h"

#include "base/memory.h"
#include "commands/explore/exploring.h"
#include "session/words.h"

#include <ctype.h>
#include <string.h>

const char RUN_VALUE_NAMES[] = "$k $step $round $lower $upper $gap $value $error $eps $subproblems "
                               "$cells $points $bound $certified";

typedef ARRAY(Binding) Bindings;

// What `set $name = EXPR` has kept.
typedef struct {
    Strings names; // With their $
    Doubles values;
} Kept;

static Follower follow;

static Kept *kept_of(const Session *session)
{
    return session_feature(session, follow, sizeof(Kept));
}

static void follow(Session *session, Change change)
{
    if (change == CHANGE_CLOSE) {
        strings_free(&kept_of(session)->names);
        ARRAY_FREE(kept_of(session)->values);
    }
}

const Strings *session_kept_names(const Session *session)
{
    return &kept_of(session)->names;
}

static double value_of(const Timeline *timeline, ShapeId id)
{
    return !timeline || id == NO_SHAPE ? NAN : timeline->shapes.items[id].value;
}

static void bind_step(Bindings *bindings, const char *expression, const Timeline *timeline,
                      int step)
{
    const Step *at = step >= 0 ? &timeline->steps.items[step] : &STEP_BEFORE_ANY;
    int cells = 0;
    int points = 0;
    // Counting looks at every shape, so it is done only for an expression that asks.
    bool asks = strstr(expression, "$cells") || strstr(expression, "$points");
    for (ShapeId id = 0; asks && step >= 0 && id < at->shape_count; id++) {
        const Shape *shape = &timeline->shapes.items[id];
        cells += shape_is_alive(shape, step) && role_info(shape->role)->is_cell;
        points += shape_is_alive(shape, step) && shape->role == ROLE_POINT;
    }
    Binding values[] = {{"$k", at->iteration},
                        {"$step", step},
                        {"$round", at->round},
                        {"$lower", at->lower},
                        {"$upper", at->upper},
                        {"$gap", step >= 0 ? timeline_gap(timeline, step) : NAN},
                        {"$value", value_of(timeline, at->incumbent)},
                        {"$error", at->error},
                        {"$eps", timeline ? timeline->header.eps : NAN},
                        {"$subproblems", at->subproblems},
                        {"$bound", value_of(timeline, at->selected)},
                        {"$certified", at->certified},
                        {"$cells", cells},
                        {"$points", points}};
    for (int i = 0; i < COUNT_OF(values); i++)
        ARRAY_PUSH(*bindings, values[i]);
}

// A derived outcome is no name of the model, and a recording may have no model.
static void bind_names(Bindings *bindings, const Strings *names, const double *values)
{
    for (int i = 0; i < names->count; i++)
        ARRAY_PUSH(*bindings, (Binding){names->items[i], values ? values[i] : NAN});
}

static bool evaluate(const Session *session, const char *expression, int step, NamedPoint point,
                     double *value, Error *error)
{
    const Timeline *timeline = session_timeline(session);
    const Model *model = session->loaded.model;
    Bindings bindings = {0};
    bind_step(&bindings, expression, timeline, step);
    bind_names(&bindings, &kept_of(session)->names, kept_of(session)->values.items);
    if (timeline)
        bind_names(&bindings, &timeline->header.outcomes, point.y);
    if (timeline && !model)
        bind_names(&bindings, &timeline->header.variables, point.x);
    // Without a decision, the model's own objectives would hide the outcomes that are known.
    bool ok =
        (!point.x && model &&
         model_evaluate(NULL, expression, NULL, bindings.items, bindings.count, value, error)) ||
        model_evaluate(model, expression, model ? point.x : NULL, bindings.items, bindings.count,
                       value, error);
    ARRAY_FREE(bindings);
    return ok;
}

bool session_evaluate(const Session *session, const char *expression, double *value, Error *error)
{
    return evaluate(session, expression, session->cursor, point_in_hand(session), value, error);
}

bool session_number(const Session *session, const char *expression, double *value, Error *error)
{
    if (!number_parse(expression, value) && !session_evaluate(session, expression, value, error))
        return false;
    return isfinite(*value) ||
           FAIL(error, STATUS_INVALID, "'%s' has no finite value here", expression);
}

bool session_evaluate_at(const Session *session, const char *expression, int step, double *value,
                         Error *error)
{
    return evaluate(session, expression, step, session_point_at(session, step), value, error);
}

NumberText value_text(const char *expression, double value, int digits)
{
    if (words_equal(expression, "$lower"))
        return lower_bound_text(value, digits);
    if (words_equal(expression, "$upper") || words_equal(expression, "$gap") ||
        words_equal(expression, "$error"))
        return upper_bound_text(value, digits);
    return number_text(value, digits);
}

bool session_assign(Session *session, const char *assignment, Error *error)
{
    size_t length = 1;
    while (isalnum((unsigned char)assignment[length]) || assignment[length] == '_')
        length++;
    const char *sign = assignment + length + strspn(assignment + length, " \t");
    if (length == 1 || *sign != '=')
        return FAIL(error, STATUS_INVALID, "to keep a value, write: set $name = EXPR");
    char *name = string_copy_part(assignment, length);
    double value = 0;
    Strings own = words_split(RUN_VALUE_NAMES);
    bool ok = words_find(&own, name) >= 0
                  ? FAIL(error, STATUS_INVALID, "%s belongs to the run, and cannot be set", name)
                  : session_evaluate(session, sign + 1, &value, error);
    Kept *kept = kept_of(session);
    if (ok && words_find(&kept->names, name) < 0) {
        ARRAY_PUSH(kept->names, string_copy(name));
        ARRAY_PUSH(kept->values, NAN);
    }
    if (ok)
        kept->values.items[words_find(&kept->names, name)] = value;
    strings_free(&own);
    free(name);
    return ok;
}
