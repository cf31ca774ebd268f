#include "formats/recording/backdrop.h"

#include "base/memory.h"
#include "formats/json_values.h"
#include "formats/recording/recording.h"

static void put_vectors(json_t *object, const char *key, const Doubles *numbers, int size)
{
    if (numbers->count > 0)
        json_object_set_new(object, key,
                            field_from_vectors(numbers->items, numbers->count / size, size));
}

static json_t *box_to_json(const Backdrop *backdrop)
{
    json_t *box = json_array();
    for (int i = 0; i < backdrop->lowest.count; i++)
        json_array_append_new(box, json_pack("{soso}", "low",
                                             field_from_number(backdrop->lowest.items[i]), "high",
                                             field_from_number(backdrop->highest.items[i])));
    return box;
}

static json_t *phi_to_json(const Doubles *phi)
{
    json_t *list = json_array();
    for (int i = 0; i + 1 < phi->count; i += 2)
        json_array_append_new(list, json_pack("{soso}", "weight", json_from_number(phi->items[i]),
                                              "value", field_from_number(phi->items[i + 1])));
    return list;
}

json_t *recording_backdrop_to_json(const Backdrop *backdrop)
{
    if (backdrop->decisions.count > MAX_RECORDING_LINE_VALUES / 2)
        return NULL;
    int p = backdrop->outcome_count;
    json_t *object = json_object();
    if (backdrop->has_ends) {
        json_object_set_new(object, "ideal", json_from_vector(backdrop->ideal, p));
        json_object_set_new(object, "nadir", json_from_vector(backdrop->nadir, p));
    }
    put_vectors(object, "points", &backdrop->outcomes, p);
    put_vectors(object, "decisions", &backdrop->decisions, backdrop->variable_count);
    json_object_set_new(object, "box", box_to_json(backdrop));
    json_object_set_new(object, "ratios", json_boolean(backdrop->is_ratio));
    if (backdrop->is_broken)
        json_object_set_new(object, "broken", json_true());
    put_vectors(object, "relaxation", &backdrop->relaxed, p);
    put_vectors(object, "triangles", &backdrop->triangles, 3 * p);
    put_vectors(object, "edges", &backdrop->edges, 2 * p);
    put_vectors(object, "samples", &backdrop->samples, p);
    json_object_set_new(object, "phi", phi_to_json(&backdrop->phi));
    return object;
}

static void read_ends(Fields *fields, const json_t *object, Backdrop *backdrop)
{
    if (!json_object_get(object, "ideal"))
        return;
    int p = backdrop->outcome_count;
    Doubles ends = {0};
    field_vector(fields, json_object_get(object, "ideal"), "ideal", p, &ends);
    field_vector(fields, json_object_get(object, "nadir"), "nadir", p, &ends);
    if (!fields->failed) {
        backdrop->has_ends = true;
        vector_copy(backdrop->ideal, ends.items, p);
        vector_copy(backdrop->nadir, ends.items + p, p);
    }
    ARRAY_FREE(ends);
}

static void read_points(Fields *fields, const json_t *object, Backdrop *backdrop)
{
    int count =
        field_vectors(fields, object, "points", backdrop->outcome_count, &backdrop->outcomes);
    backdrop->point_count = count;
    if (field_vectors(fields, object, "decisions", backdrop->variable_count,
                      &backdrop->decisions) != count &&
        backdrop->variable_count > 0)
        fields_fail(fields, "\"decisions\" needs an entry for each of the %d points", count);
}

static void read_box(Fields *fields, const json_t *object, Backdrop *backdrop)
{
    const json_t *box = field_list(fields, object, "box");
    if (json_array_size(box) > 0 && json_array_size(box) != (size_t)backdrop->variable_count)
        fields_fail(fields, "\"box\" needs an entry for each variable");
    for (size_t i = 0; i < json_array_size(box); i++) {
        const json_t *side = json_array_get(box, i);
        ARRAY_PUSH(backdrop->lowest, field_number(fields, side, "low", -INFINITY));
        ARRAY_PUSH(backdrop->highest, field_number(fields, side, "high", INFINITY));
    }
}

Backdrop *recording_backdrop_from_json(Fields *fields, const json_t *object, int outcome_count,
                                       int variable_count)
{
    Backdrop *backdrop = NEW(Backdrop);
    backdrop->outcome_count = outcome_count;
    backdrop->variable_count = variable_count;
    read_ends(fields, object, backdrop);
    read_points(fields, object, backdrop);
    read_box(fields, object, backdrop);
    backdrop->is_ratio = field_bool(fields, object, "ratios", false);
    field_vectors(fields, object, "triangles", 3 * outcome_count, &backdrop->triangles);
    field_vectors(fields, object, "edges", 2 * outcome_count, &backdrop->edges);
    backdrop->is_broken = field_bool(fields, object, "broken", false);
    field_vectors(fields, object, "relaxation", outcome_count, &backdrop->relaxed);
    field_vectors(fields, object, "samples", outcome_count, &backdrop->samples);
    const json_t *phi = field_list(fields, object, "phi");
    for (size_t i = 0; i < json_array_size(phi); i++) {
        const json_t *entry = json_array_get(phi, i);
        ARRAY_PUSH(backdrop->phi, clamp(field_number(fields, entry, "weight", 0), 0, 1));
        ARRAY_PUSH(backdrop->phi, field_number(fields, entry, "value", NAN));
    }
    return backdrop;
}

void recording_backdrop_free(Backdrop *backdrop)
{
    if (!backdrop)
        return;
    backdrop_release(backdrop);
    free(backdrop);
}
