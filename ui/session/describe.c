#include "session/describe.h"

#include "formats/result.h"
#include "numeric/heap.h"
#include "numeric/tolerances.h"
#include "plot/snapshot.h"
#include "session/words.h"
#include "timeline/alternative.h"

enum { BOUND_DIGITS = 8, GAP_DIGITS = 3, WITNESS_DIGITS = 7 };
enum { SHAPE_DIGITS = 6, MOST_POINTS_SHOWN = 6, MOST_VARIABLES_SHOWN = 8 };

int phase_named(const char *word)
{
    for (int phase = 0; phase < PHASE_COUNT; phase++)
        if (words_equal(word, phase_name((Phase)phase)))
            return phase;
    return -1;
}

Phrase iteration_text(int iteration)
{
    return iteration == SETUP_ITERATION ? phrase("setup") : phrase("k %d", iteration);
}

static Phrase step_text(const Timeline *timeline, int step)
{
    int iteration = timeline->steps.items[step].iteration;
    return phrase("%s, step %d", iteration_text(iteration).text,
                  step - timeline_iteration_end(timeline, iteration - 1));
}

Phrase position_text(const Timeline *timeline, int step)
{
    const Step *at = &timeline->steps.items[step];
    Phrase place = phrase("%s (%s)", step_text(timeline, step).text, phase_name(at->phase));
    return at->round > 0 ? phrase("round %d, %s", at->round, place.text) : place;
}

Phrase bounds_text(const Timeline *timeline, int step)
{
    const Step *at = &timeline->steps.items[step];
    NumberText gap = upper_bound_text(timeline_gap(timeline, step), GAP_DIGITS);
    if (timeline->header.aim == AIM_FRONTIER)
        return phrase("error %s", gap.text);
    return phrase("lower %s  upper %s  gap %s", lower_bound_text(at->lower, BOUND_DIGITS).text,
                  upper_bound_text(at->upper, BOUND_DIGITS).text, gap.text);
}

void describe_method(const Timeline *timeline, Text *out)
{
    text_add(out, timeline->header.method);
    if (!words_equal(timeline->header.variant, "default"))
        text_printf(out, " %s", timeline->header.variant);
    if (timeline->header.relaxed)
        text_add(out, " relaxed");
}

void describe_end(const Timeline *timeline, int step, Text *out)
{
    if (!timeline->ended || step != timeline->steps.count - 1)
        return;
    char *message = result_message(timeline, step);
    text_printf(out, "The run has ended: %s%s%s%s.\n", status_name(timeline->result.status),
                timeline->steps.items[step].certified ? "" : ", not certified",
                message[0] ? "; " : "", message);
    free(message);
}

void describe_values(const Strings *names, const double *values, int most, int digits, Text *out)
{
    double negligible = SHOWN_ROUNDING * vector_largest(values, names->count);
    int shown = 0;
    int zeros = 0;
    for (int i = 0; i < names->count; i++) {
        if (names->count > most && fabs(values[i]) <= negligible)
            zeros++;
        else if (shown++ < most)
            text_printf(out, "%s = %s\n", names->items[i], number_text(values[i], digits).text);
    }
    if (shown > most)
        text_printf(out, "and %d more\n", shown - most);
    if (zeros > 0)
        text_printf(out, "the other %d are 0\n", zeros);
}

void describe_decision(const Scene *scene, const double *x, int most, int digits, Text *out)
{
    double *tidy = scene_tidy_decision(scene, x);
    // Of a choice among alternatives, only the chosen one is worth a line.
    most = alternative_picked(&scene->timeline->header, tidy) >= 0 ? 1 : most;
    describe_values(&scene->timeline->header.variables, tidy, most, digits, out);
    free(tidy);
}

// Less is better. For a frontier, the cell farthest from it comes first.
static double rank_of(const Timeline *timeline, const Shape *shape)
{
    if (isnan(shape->value))
        return INFINITY;
    return timeline->header.aim == AIM_MINIMIZE ? shape->value : -shape->value;
}

// Keeps the best `most` of the live shapes among `ids`, and returns how many were alive.
static int keep_best(const Scene *scene, const Ints *ids, int most, Heap *worst_first)
{
    int alive = 0;
    for (int i = 0; i < ids->count; i++) {
        const Shape *shape = &scene->timeline->shapes.items[ids->items[i]];
        if (!shape_is_alive(shape, scene->step))
            continue;
        alive++;
        double key = -rank_of(scene->timeline, shape);
        if (worst_first->count >= most) {
            if (worst_first->count == 0 || key <= worst_first->items[0].key)
                continue;
            heap_pop(worst_first);
        }
        heap_push(worst_first, key, -ids->items[i]);
    }
    return alive;
}

int scene_best_cells(const Scene *scene, ShapeId *cells, int most)
{
    Snapshot snapshot = snapshot_create(NULL, scene);
    Heap worst_first = {0};
    int alive = 0;
    for (int role = 0; role < ROLE_COUNT; role++)
        if (role_info((Role)role)->is_cell)
            alive += keep_best(scene, &snapshot.shown[role], most, &worst_first);
    for (int i = worst_first.count - 1; i >= 0; i--)
        cells[i] = -heap_pop(&worst_first).id;
    ARRAY_FREE(worst_first);
    snapshot_free(&snapshot);
    return alive;
}

const char *role_noun(Role role)
{
    return role_info(role == ROLE_CORNER ? ROLE_VERTEX : role)->name;
}

NumberText shape_value_text(const Timeline *timeline, const Shape *shape, int digits)
{
    if (!role_info(shape->role)->is_cell)
        return number_text(shape->value, digits);
    return timeline->header.aim == AIM_MINIMIZE ? lower_bound_text(shape->value, digits)
                                                : upper_bound_text(shape->value, digits);
}

void describe_cut(const Timeline *timeline, const Shape *cut, Text *out)
{
    const double *normal = shape_points(timeline, cut);
    const Strings *names = &timeline->header.outcomes;
    bool flips = true;
    for (int i = 0; i < names->count; i++)
        flips &= normal[i] <= 0;
    const char *plus = "";
    const char *minus = "-";
    for (int i = 0; i < names->count; i++) {
        if (normal[i] == 0)
            continue;
        text_printf(out, "%s%s %s", normal[i] > 0 || flips ? plus : minus,
                    number_text(fabs(normal[i]), SHAPE_DIGITS).text, names->items[i]);
        plus = " + ";
        minus = " - ";
    }
    if (flips)
        text_printf(out, " <= %s", upper_bound_text(-cut->value, SHAPE_DIGITS).text);
    else
        text_printf(out, " >= %s", lower_bound_text(cut->value, SHAPE_DIGITS).text);
}

bool shape_has_gone(const Timeline *timeline, const Shape *shape)
{
    return shape->retired < timeline->steps.count;
}

void describe_shape(const Scene *scene, ShapeId id, Text *out)
{
    const Timeline *timeline = scene->timeline;
    const Shape *shape = &timeline->shapes.items[id];
    const RoleInfo *role = role_info(shape->role);
    int p = timeline->header.outcomes.count;
    text_printf(out, "%s #%d\n", role_noun(shape->role), id);
    int first = 0;
    if (shape->role == ROLE_CUT) {
        describe_cut(timeline, shape, out);
        text_add(out, "\ntouches ");
        first = 1;
    }
    for (int i = first; i < min_int(shape->point_count, MOST_POINTS_SHOWN); i++) {
        double point[MAX_OUTCOMES];
        vector_copy(point, shape_points(timeline, shape) + i * p, p);
        if (!role->in_weights && shape->role != ROLE_DIRECTION)
            scene_tidy_outcomes(scene, point, point);
        text_printf(out, "%s\n", point_text(point, p, p > 2 ? 4 : 6).text);
    }
    if (shape->point_count > MOST_POINTS_SHOWN)
        text_printf(out, "and %d more\n", shape->point_count - MOST_POINTS_SHOWN);
    const char *label = shape->role == ROLE_RAY ? "t" : "value";
    if (!isnan(shape->value) && shape->role != ROLE_CUT)
        text_printf(out, "%s = %s\n", role->is_cell ? timeline->header.cell_label : label,
                    shape_value_text(timeline, shape, SHAPE_DIGITS + 1).text);
    text_printf(out, "made: %s\n", step_text(timeline, shape->born).text);
    if (shape_has_gone(timeline, shape))
        text_printf(out, "%s: %s\n", shape->fate == FATE_CUT ? "cut away" : fate_name(shape->fate),
                    step_text(timeline, shape->retired).text);
    else
        text_add(out, timeline->ended ? "never removed\n" : "not removed so far\n");
    const double *x = shape_decision(timeline, shape);
    if (x)
        describe_decision(scene, x, MOST_VARIABLES_SHOWN, SHAPE_DIGITS, out);
}

static void add_wrapped(Text *line, Text *out)
{
    words_wrap(text_view(line), 0, TEXT_COLUMNS, out);
    text_free(line);
}

void describe_fault(const Timeline *timeline, const Verification *found, Text *out)
{
    Text line = {0};
    text_printf(&line, "Wrong at %s: %s.", position_text(timeline, found->wrong_step).text,
                text_view(&found->fault));
    add_wrapped(&line, out);
    if (found->x.count == 0)
        return;
    text_add(out, "The witness is the decision\n");
    if (timeline->header.variables.count > 0)
        describe_values(&timeline->header.variables, found->x.items, MOST_VARIABLES_SHOWN,
                        WITNESS_DIGITS, out);
    else
        text_printf(out, "x = %s\n",
                    point_text(found->x.items, found->x.count, WITNESS_DIGITS).text);
}

void describe_tallies(const Timeline *timeline, const Verification *found, Text *out)
{
    Text line = {0};
    text_printf(&line, "Proved in %d step%s", found->steps, found->steps == 1 ? "" : "s");
    for (Claim claim = 0; claim < CLAIM_COUNT; claim++)
        text_printf(&line, "%s %s %d", claim ? "," : ":", claim_name(claim),
                    found->tallies[claim].proved);
    text_add(&line, ".");
    add_wrapped(&line, out);
    for (Claim claim = 0; claim < CLAIM_COUNT; claim++) {
        const Tally *tally = &found->tallies[claim];
        if (tally->undecided == 0)
            continue;
        text_printf(&line, "Undecided: %s %d, the first at %s: %s.", claim_name(claim),
                    tally->undecided, position_text(timeline, tally->first_undecided).text,
                    text_view(&tally->reason));
        add_wrapped(&line, out);
    }
}
