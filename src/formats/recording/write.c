#include "formats/recording/recording.h"

#include "formats/json_values.h"
#include "formats/recording/backdrop.h"
#include "numeric/heap.h"

const char RECORDING_FORMAT[] = "outspace-recording";
const char *const RECORDING_AIMS[] = {
    [AIM_FRONTIER] = "frontier", [AIM_MINIMIZE] = "minimize", [AIM_MAXIMIZE] = "maximize"};

static void put_text(json_t *object, const char *key, const char *text)
{
    if (text && text[0])
        json_object_set_new(object, key, json_from_text(text));
}

static void put_strings(json_t *object, const char *key, const Strings *strings)
{
    json_object_set_new(object, key, json_from_texts(strings->items, strings->count));
}

static void put_changed_int(json_t *object, const char *key, int value, int before)
{
    if (value != before)
        json_object_set_new(object, key, value < 0 ? json_null() : json_integer(value));
}

static void put_changed_number(json_t *object, const char *key, double value, double before)
{
    if (value != before && !(isnan(value) && isnan(before)))
        json_object_set_new(object, key, field_from_number(value));
}

static json_t *options_to_json(const Settings *options)
{
    json_t *object = json_object();
    for (int i = 0; option_at(i); i++)
        put_text(object, option_at(i)->name, settings_text(options, option_at(i)));
    return object;
}

static json_t *header_to_json(const Timeline *timeline, const Model *model, const Settings *options)
{
    const RunHeader *header = &timeline->header;
    json_t *line = json_pack("{sssiss}", "format", RECORDING_FORMAT, "version", RECORDING_VERSION,
                             "aim", RECORDING_AIMS[header->aim]);
    put_text(line, "title", header->title);
    put_text(line, "method", header->method);
    put_text(line, "variant", header->variant);
    json_object_set_new(line, "relaxed", json_boolean(header->relaxed));
    put_text(line, "goal", header->goal);
    put_text(line, "cell_label", header->cell_label);
    json_object_set_new(line, "eps", json_from_number(header->eps));
    put_strings(line, "outcomes", &header->outcomes);
    json_t *maximized = json_array();
    for (int i = 0; i < header->outcomes.count; i++)
        json_array_append_new(maximized, json_boolean(header->maximized[i]));
    json_object_set_new(line, "maximized", maximized);
    if (header->has_ranges) {
        json_object_set_new(line, "ranges",
                            json_from_vector(header->ranges, header->outcomes.count));
        json_object_set_new(line, "hull", json_boolean(header->to_hull));
    }
    put_strings(line, "variables", &header->variables);
    put_strings(line, "pseudocode", &header->pseudocode);
    put_text(line, "assumptions", header->assumptions);
    put_text(line, "caveat", timeline->caveat);
    json_object_set_new(line, "options", options_to_json(options));
    Text source = {0};
    if (model)
        model_write(model, DATA_INLINE, &source);
    put_text(line, "model", text_view(&source));
    text_free(&source);
    return line;
}

static json_t *shape_to_json(const Timeline *timeline, ShapeId id)
{
    const Shape *shape = &timeline->shapes.items[id];
    const RunHeader *header = &timeline->header;
    json_t *object = json_pack("{sissso}", "id", id, "role", role_info(shape->role)->name, "points",
                               field_from_vectors(shape_points(timeline, shape), shape->point_count,
                                                  header->outcomes.count));
    put_changed_number(object, "value", shape->value, NAN);
    double *x = shape_copy_decision(timeline, shape);
    if (x)
        json_object_set_new(object, "x", json_from_vector(x, header->variables.count));
    free(x);
    return object;
}

static json_t *row_to_json(const Timeline *timeline, const Iteration *row, const Step *step)
{
    int p = timeline->header.outcomes.count;
    json_t *object = json_object();
    put_changed_number(object, "lower", row->lower, step->lower);
    put_changed_number(object, "upper", row->upper, step->upper);
    put_changed_number(object, "error", row->error, step->error);
    if (row->y >= 0)
        json_object_set_new(object, "y", json_from_vector(timeline_numbers(timeline, row->y), p));
    if (row->normal >= 0)
        json_object_set_new(object, "normal",
                            json_from_vector(timeline_numbers(timeline, row->normal), p));
    return object;
}

static json_t *step_to_json(const Timeline *timeline, const Step *before, const Step *now)
{
    json_t *line = json_pack("{sssi}", "step", phase_name(now->phase), "k", now->iteration);
    put_changed_int(line, "round", now->round, before->round);
    put_changed_int(line, "line", now->line, -1);
    put_changed_int(line, "subproblems", now->subproblems, before->subproblems);
    put_changed_number(line, "lower", now->lower, before->lower);
    put_changed_number(line, "upper", now->upper, before->upper);
    put_changed_number(line, "error", now->error, before->error);
    put_changed_int(line, "selected", now->selected, before->selected);
    if (now->certified != before->certified)
        json_object_set_new(line, "certified", json_boolean(now->certified));
    put_text(line, "say", timeline_text(timeline, now->sentence));
    put_text(line, "why", timeline_text(timeline, now->why));
    for (Telling kind = 0; kind < TELL_COUNT; kind++)
        put_text(line, telling_name(kind), timeline_text(timeline, now->told[kind]));
    if (now->report != before->report)
        put_text(line, "report", timeline_text(timeline, now->report));
    return line;
}

static void append_to(json_t *object, const char *key, json_t *item)
{
    if (!json_object_get(object, key))
        json_object_set_new(object, key, json_array());
    json_array_append_new(json_object_get(object, key), item);
}

static void write_steps(const Timeline *timeline, Text *out)
{
    const Step *before = &STEP_BEFORE_ANY;
    Heap retirements = {0};
    int row = 0;
    for (int index = 0; index < timeline->steps.count; index++) {
        const Step *now = &timeline->steps.items[index];
        json_t *line = step_to_json(timeline, before, now);
        for (ShapeId id = before->shape_count; id < now->shape_count; id++) {
            append_to(line, "add", shape_to_json(timeline, id));
            if (timeline->shapes.items[id].retired != NEVER)
                heap_push(&retirements, timeline->shapes.items[id].retired, id);
        }
        while (retirements.count > 0 && retirements.items[0].key <= index) {
            ShapeId id = heap_pop(&retirements).id;
            append_to(
                line, "retire",
                json_pack("{siss}", "id", id, "fate", fate_name(timeline->shapes.items[id].fate)));
        }
        for (; row < timeline->iterations.count && timeline->iterations.items[row].step <= index;
             row++)
            append_to(line, "rows", row_to_json(timeline, &timeline->iterations.items[row], now));
        json_append_line(line, out);
        before = now;
    }
    ARRAY_FREE(retirements);
}

void recording_write(const Timeline *timeline, const Model *model, const Settings *options,
                     const Backdrop *backdrop, Text *out)
{
    json_append_line(header_to_json(timeline, model, options), out);
    json_t *scenery = backdrop ? recording_backdrop_to_json(backdrop) : NULL;
    if (scenery)
        json_append_line(json_pack("{so}", "backdrop", scenery), out);
    write_steps(timeline, out);
    json_t *end = json_pack("{ssso}", "end",
                            status_name(timeline->ended ? timeline->result.status : STATUS_LIMIT),
                            "seconds", json_from_number(timeline->seconds));
    put_text(end, "message",
             timeline->ended ? timeline->result.message : "the run was saved before its end");
    json_append_line(end, out);
}
