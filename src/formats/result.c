#include "formats/result.h"

#include "base/memory.h"
#include "formats/json_values.h"

enum { RESULT_FORMAT = 1 };

static const Step NO_STEP = {.lower = NAN, .upper = NAN, .error = NAN, .incumbent = NO_SHAPE};

static bool is_the_end(const Timeline *timeline, int step)
{
    return timeline->ended && step == timeline->steps.count - 1;
}

Status result_status(const Timeline *timeline, int step)
{
    return is_the_end(timeline, step) ? timeline->result.status : STATUS_LIMIT;
}

char *result_message(const Timeline *timeline, int step)
{
    Text text = {0};
    if (!is_the_end(timeline, step))
        text_add(&text, "the run has not reached its end");
    else if (timeline->result.status != STATUS_OK)
        text_add(&text, timeline->result.message);
    if (timeline->caveat && step >= 0)
        text_printf(&text, "%s%s", text.length ? "; " : "", timeline->caveat);
    return text_take(&text);
}

static json_t *outcomes_of(const Timeline *timeline, const Shape *shape)
{
    return json_from_vector(shape_points(timeline, shape), timeline->header.outcomes.count);
}

static json_t *decision_of(const Timeline *timeline, const Shape *shape)
{
    const double *x = shape_decision(timeline, shape);
    if (!x)
        return json_null();
    json_t *object = json_object();
    const Strings *names = &timeline->header.variables;
    for (int i = 0; i < names->count; i++)
        json_object_set_new(object, names->items[i], json_from_number(x[i]));
    return object;
}

static void add_incumbent(json_t *result, const Timeline *timeline, const Step *at)
{
    if (at->incumbent == NO_SHAPE)
        return;
    const Shape *best = &timeline->shapes.items[at->incumbent];
    json_object_set_new(result, "value", json_from_number(best->value));
    json_object_set_new(result, "x", decision_of(timeline, best));
    json_object_set_new(result, "y", outcomes_of(timeline, best));
}

static void add_frontier(json_t *result, const Timeline *timeline, int step)
{
    for (int i = 0; i < timeline->shapes.count; i++) {
        const Shape *shape = &timeline->shapes.items[i];
        if (!shape_is_alive(shape, step))
            continue;
        if (shape->role == ROLE_POINT)
            json_array_append_new(json_object_get(result, "points"),
                                  json_pack("{soso}", "y", outcomes_of(timeline, shape), "x",
                                            decision_of(timeline, shape)));
        else if (shape->role == ROLE_DIRECTION)
            json_array_append_new(json_object_get(result, "directions"),
                                  outcomes_of(timeline, shape));
    }
}

static void add_history(json_t *result, const Timeline *timeline, int step)
{
    int p = timeline->header.outcomes.count;
    int k = 0;
    for (; k < timeline->iterations.count && timeline->iterations.items[k].step <= step; k++) {
        const Iteration *row = &timeline->iterations.items[k];
        json_array_append_new(
            json_object_get(result, "history"),
            json_pack("{sisososososo}", "k", k, "lower", json_from_number(row->lower), "upper",
                      json_from_number(row->upper), "error", json_from_number(row->error), "y",
                      json_from_vector(timeline_numbers(timeline, row->y), p), "normal",
                      json_from_vector(timeline_numbers(timeline, row->normal), p)));
    }
    json_object_set_new(result, "iterations", json_integer(k));
}

// Every field is present in every result, in this order.
static json_t *blank_result(Status status, const char *message)
{
    return json_pack("{si ss so sn sn sb si si sf sn sn sn sn sn sn s[] s[] s[] s[]}", "format",
                     RESULT_FORMAT, "status", status_name(status), "message",
                     json_from_text(message), "method", "variant", "certified", 0, "iterations", 0,
                     "subproblems", 0, "seconds", 0.0, "lower", "upper", "value", "error", "x", "y",
                     "outcomes", "points", "directions", "history");
}

void result_write(const Timeline *timeline, int step, Text *out)
{
    const RunHeader *header = &timeline->header;
    const Step *at = step >= 0 ? &timeline->steps.items[step] : &NO_STEP;
    char *message = result_message(timeline, step);
    json_t *result = blank_result(result_status(timeline, step), message);
    free(message);
    json_object_set_new(result, "method", json_from_text(header->method));
    json_object_set_new(result, "variant", json_from_text(header->variant));
    json_object_set_new(result, "certified", json_boolean(at->certified));
    json_object_set_new(result, "subproblems", json_integer(at->subproblems));
    json_object_set_new(result, "seconds", json_from_number(timeline->seconds));
    json_object_set_new(result, "lower", json_from_number(at->lower));
    json_object_set_new(result, "upper", json_from_number(at->upper));
    json_object_set_new(result, "error", json_from_number(at->error));
    for (int i = 0; i < header->outcomes.count; i++)
        json_array_append_new(json_object_get(result, "outcomes"),
                              json_from_text(header->outcomes.items[i]));
    add_incumbent(result, timeline, at);
    if (header->aim == AIM_FRONTIER)
        add_frontier(result, timeline, step);
    add_history(result, timeline, step);
    json_append_line(result, out);
}

void result_write_failure(const Error *error, Text *out)
{
    json_append_line(blank_result(error->status, error->message), out);
}
