#include "commands/debug/values.h"

#include "base/memory.h"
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

// The incumbent at a step, or else the latest point found; NULL if there is neither.
static const Shape *timeline_focus(const Timeline *timeline, int step)
{
    if (!timeline || step < 0)
        return NULL;
    const Step *at = &timeline->steps.items[step];
    if (at->incumbent != NO_SHAPE)
        return &timeline->shapes.items[at->incumbent];
    for (ShapeId id = at->shape_count - 1; id >= 0; id--)
        if (timeline->shapes.items[id].role == ROLE_POINT)
            return &timeline->shapes.items[id];
    return NULL;
}

static void point_of(const Timeline *timeline, const Shape *shape, const double **y,
                     const double **x)
{
    *y = shape ? shape_points(timeline, shape) : NULL;
    *x = shape ? shape_decision(timeline, shape) : NULL;
}

static bool is_one_outcome(const Shape *shape)
{
    return shape->point_count == 1 && !role_info(shape->role)->in_weights &&
           shape->role != ROLE_DIRECTION;
}

void session_point(const Session *session, const double **y, const double **x)
{
    const Timeline *timeline = session_timeline(session);
    if (session->selected != NO_SHAPE &&
        is_one_outcome(&timeline->shapes.items[session->selected])) {
        point_of(timeline, &timeline->shapes.items[session->selected], y, x);
    } else if (session->point) {
        *y = session->point->y;
        *x = session->point->x;
    } else {
        point_of(timeline, timeline_focus(timeline, session->cursor), y, x);
    }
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

static bool evaluate(const Session *session, const char *expression, int step, const double *y,
                     const double *x, double *value, Error *error)
{
    const Timeline *timeline = session_timeline(session);
    const Model *model = session->loaded.model;
    Bindings bindings = {0};
    bind_step(&bindings, expression, timeline, step);
    bind_names(&bindings, &kept_of(session)->names, kept_of(session)->values.items);
    if (timeline)
        bind_names(&bindings, &timeline->header.outcomes, y);
    if (timeline && !model)
        bind_names(&bindings, &timeline->header.variables, x);
    // Without a decision, the model's own objectives would hide the outcomes that are known.
    bool ok =
        (!x && model &&
         model_evaluate(NULL, expression, NULL, bindings.items, bindings.count, value, error)) ||
        model_evaluate(model, expression, model ? x : NULL, bindings.items, bindings.count, value,
                       error);
    ARRAY_FREE(bindings);
    return ok;
}

bool session_evaluate(const Session *session, const char *expression, double *value, Error *error)
{
    const double *y = NULL;
    const double *x = NULL;
    session_point(session, &y, &x);
    return evaluate(session, expression, session->cursor, y, x, value, error);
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
    const Timeline *timeline = session_timeline(session);
    const double *y = NULL;
    const double *x = NULL;
    point_of(timeline, timeline_focus(timeline, step), &y, &x);
    return evaluate(session, expression, step, y, x, value, error);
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
