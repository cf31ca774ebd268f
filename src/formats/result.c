#include "formats/result.h"

#include "base/text/number.h"
#include "formats/json_values.h"

enum { RESULT_FORMAT = 1, DRAINED_BYTES = 1 << 16 };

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

// The text is written directly: a frontier can have millions of numbers, too many for a tree.
typedef struct {
    const Timeline *timeline;
    int step;
    Strings keys; // Each variable's name, quoted
    Text *out;
    Drain drain; // May be NULL
    Error *failure;
} Writer;

static void add_number(Text *out, double value)
{
    if (!isfinite(value))
        text_add(out, "null");
    else
        text_add(out,
                 number_text(value, value == floor(value) && fabs(value) < 1e9 ? 10 : 17).text);
}

static void add_field(Text *out, const char *name, double value)
{
    text_printf(out, ", \"%s\": ", name);
    add_number(out, value);
}

// Releases the value.
static void add_json(Text *out, const char *name, json_t *value)
{
    text_printf(out, ", \"%s\": ", name);
    json_append(value, out);
}

// An array, or with `keys` an object.
static void add_values(Text *out, const double *values, int count, char *const *keys)
{
    if (!values) {
        text_add(out, "null");
        return;
    }
    text_add(out, keys ? "{" : "[");
    for (int i = 0; i < count; i++) {
        text_add(out, i ? ", " : "");
        text_add(out, keys ? keys[i] : "");
        add_number(out, values[i]);
    }
    text_add(out, keys ? "}" : "]");
}

static void add_outcomes(const Writer *writer, const char *before, const double *y)
{
    text_add(writer->out, before);
    add_values(writer->out, y, writer->timeline->header.outcomes.count, NULL);
}

// `shape` may be NULL.
static void add_point(const Writer *writer, const Shape *shape)
{
    add_outcomes(writer, "\"y\": ", shape ? shape_points(writer->timeline, shape) : NULL);
    text_add(writer->out, ", \"x\": ");
    double *x = shape ? shape_copy_decision(writer->timeline, shape) : NULL;
    add_values(writer->out, x, writer->keys.count, writer->keys.items);
    free(x);
}

static void add_shapes(const Writer *writer, const char *name, Role role)
{
    const Timeline *timeline = writer->timeline;
    const char *separator = "";
    text_printf(writer->out, ", \"%s\": [", name);
    for (int i = 0; timeline->header.aim == AIM_FRONTIER && i < timeline->shapes.count; i++) {
        const Shape *shape = &timeline->shapes.items[i];
        if (shape->role != role || !shape_is_alive(shape, writer->step))
            continue;
        text_add(writer->out, separator);
        separator = ", ";
        if (role == ROLE_DIRECTION) {
            add_outcomes(writer, "", shape_points(timeline, shape));
            continue;
        }
        text_add(writer->out, "{");
        add_point(writer, shape);
        text_add(writer->out, "}");
        if (writer->drain && writer->out->length > DRAINED_BYTES &&
            !writer->drain(writer->out, writer->failure))
            return;
    }
    text_add(writer->out, "]");
}

static void add_history(const Writer *writer)
{
    const Timeline *timeline = writer->timeline;
    Text *out = writer->out;
    text_add(out, ", \"history\": [");
    int k = 0;
    for (; k < timeline->iterations.count && timeline->iterations.items[k].step <= writer->step;
         k++) {
        const Iteration *row = &timeline->iterations.items[k];
        text_printf(out, "%s{\"k\": %d", k ? ", " : "", k);
        add_field(out, "lower", row->lower);
        add_field(out, "upper", row->upper);
        add_field(out, "error", row->error);
        add_outcomes(writer, ", \"y\": ", timeline_numbers(timeline, row->y));
        add_outcomes(writer, ", \"normal\": ", timeline_numbers(timeline, row->normal));
        text_add(out, "}");
    }
    text_add(out, "]");
    add_field(out, "iterations", k);
}

static void add_heading(const Timeline *timeline, int step, Text *out)
{
    const RunHeader *header = &timeline->header;
    char *message = result_message(timeline, step);
    text_printf(out, "{\"format\": %d", RESULT_FORMAT);
    add_json(out, "status", json_string(status_name(result_status(timeline, step))));
    add_json(out, "message", json_from_text(message));
    add_json(out, "method", json_from_text(header->method));
    add_json(out, "variant", json_from_text(header->variant));
    add_json(out, "relaxed", json_boolean(header->relaxed));
    add_json(out, "outcomes", json_from_texts(header->outcomes.items, header->outcomes.count));
    free(message);
}

static void write_result(const Timeline *timeline, int step, Text *out, Drain drain, Error *failure)
{
    const RunHeader *header = &timeline->header;
    const Step *at = step >= 0 ? &timeline->steps.items[step] : &NO_STEP;
    const Shape *best = at->incumbent == NO_SHAPE ? NULL : &timeline->shapes.items[at->incumbent];
    Writer writer = {
        .timeline = timeline, .step = step, .out = out, .drain = drain, .failure = failure};
    for (int j = 0; j < header->variables.count; j++) {
        Text key = {0};
        json_append(json_from_text(header->variables.items[j]), &key);
        text_add(&key, ": ");
        ARRAY_PUSH(writer.keys, text_take(&key));
    }
    add_heading(timeline, step, out);
    add_json(out, "certified", json_boolean(at->certified));
    add_field(out, "subproblems", at->subproblems);
    add_field(out, "seconds", timeline->seconds);
    add_field(out, "lower", at->lower);
    add_field(out, "upper", at->upper);
    add_field(out, "value", best ? best->value : NAN);
    add_field(out, "error", at->error);
    add_outcomes(&writer, ", \"ranges\": ", header->has_ranges ? header->ranges : NULL);
    add_json(out, "hull", header->has_ranges ? json_boolean(header->to_hull) : json_null());
    text_add(out, ", ");
    add_point(&writer, best);
    add_shapes(&writer, "points", ROLE_POINT);
    add_shapes(&writer, "directions", ROLE_DIRECTION);
    add_history(&writer);
    text_add(out, "}\n");
    strings_free(&writer.keys);
}

void result_write(const Timeline *timeline, int step, Text *out)
{
    write_result(timeline, step, out, NULL, NULL);
}

bool result_stream(const Timeline *timeline, int step, Drain drain, Error *error)
{
    Text out = {0};
    error->status = STATUS_OK;
    write_result(timeline, step, &out, drain, error);
    bool is_written = error->status == STATUS_OK && drain(&out, error);
    text_free(&out);
    return is_written;
}

void result_write_failure(const Error *error, Text *out)
{
    result_write(&(Timeline){.ended = true, .result = *error}, -1, out);
}
