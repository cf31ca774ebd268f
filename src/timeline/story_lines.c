// A story in words.
#include "timeline/story.h"

#include "base/memory.h"
#include "numeric/tolerances.h"

#include <ctype.h>
#include <string.h>

static bool is_frontier(const Story *story)
{
    return story->timeline->header.aim == AIM_FRONTIER;
}

static const Shape *made_cell(const Story *story, int index)
{
    return &story->timeline->shapes.items[story->made.items[index]];
}

// The method's latest clause of this kind in the iteration, or NULL. `step` is lowered to its step.
static const char *clause_of(const Story *story, Telling kind, int *step)
{
    for (int at = story->step; at >= story->first; at--) {
        size_t told = story->timeline->steps.items[at].told[kind];
        if (told) {
            *step = min_int(*step, at);
            return timeline_text(story->timeline, told);
        }
    }
    return NULL;
}

// The iteration's first step of a phase, or NEVER.
static int step_of(const Story *story, Phase phase)
{
    for (int at = story->first; at <= story->step; at++)
        if (story->timeline->steps.items[at].phase == phase)
            return at;
    return NEVER;
}

static void word_rank(const Story *story, Text *out)
{
    Shape then = *story->chosen;
    then.value = story->chosen_value;
    const char *name = story_value_name(story);
    bool wants_least = story->timeline->header.aim == AIM_MINIMIZE;
    bool is_least = story->is_least && (wants_least || !story->is_greatest);
    if (story->rival_count <= 1)
        text_printf(out, "it was the only %s", story_cell_noun(story, false));
    else if (isnan(then.value))
        text_printf(out, "one of %d %s", story->rival_count, story_cell_noun(story, true));
    else if (story->is_greatest && strcmp(name, "distance") == 0)
        text_printf(out, "farthest of %d %s from the points found", story->rival_count,
                    story_cell_noun(story, true));
    else if (story->is_least || story->is_greatest)
        text_printf(out, "%s %s of the %d %s, %s", is_least ? "least" : "greatest", name,
                    story->rival_count, story_cell_noun(story, true),
                    story_value(story, &then).text);
    else
        text_printf(out, "your choice among the %d %s", story->rival_count,
                    story_cell_noun(story, true));
    // It is why the bound may not move.
    if (story->is_tied && (story->is_least || story->is_greatest))
        text_add(out, " (tied)");
}

static const char *how_placed(const Story *story)
{
    Role role = story->chosen->role;
    if (story->timeline->header.outcomes.count == 2)
        return role == ROLE_SIMPLEX ? "with first weight in " : "";
    return role == ROLE_SIMPLEX || role == ROLE_FACET ? "around " : "";
}

// Each of these words a line, and returns the step at which it began, or NEVER.
static int word_choice(const Story *story, const char **verb, Text *out)
{
    int step = story->chosen ? story->first : NEVER;
    const char *clause = clause_of(story, TELL_CHOICE, &step);
    *verb = "Chose";
    if (story->chosen)
        text_printf(out, "%c %s%s: ", NAME_CHOSEN, how_placed(story),
                    story_place(story, story->chosen).text);
    if (clause)
        text_add(out, clause);
    else if (story->chosen)
        word_rank(story, out);
    text_add(out, ".");
    return step;
}

static void word_worth(const Story *story, const Shape *shape, Text *out)
{
    const RunHeader *header = &story->timeline->header;
    bool has_name = header->goal && strcmp(story_value_name(story), header->goal) == 0;
    double sign = timeline_goal_sign(story->timeline);
    double best = sign > 0 ? story->now.upper : story->now.lower;
    double before = sign > 0 ? story->before.upper : story->before.lower;
    text_printf(out, ": %s %s, ", has_name ? header->goal : "goal", story_value(story, shape).text);
    if (story->now.incumbent != story->before.incumbent)
        text_add(out, strcmp(story_number(story, before).text, story_number(story, best).text) == 0
                          ? "a hair better, so the new *"
                          : "the new best *");
    else if (story->now.incumbent == NO_SHAPE)
        text_add(out, "not a bound yet");
    else
        text_add(out,
                 sign * shape->value < sign * best &&
                         strcmp(story_value(story, shape).text, story_number(story, best).text) != 0
                     ? "which may beat *"
                     : "no better than *");
}

// On a flat face, w may be a corner that is worse than the ray's end in some outcome.
static bool improves_on_hit(const Story *story)
{
    const RunHeader *header = &story->timeline->header;
    for (int i = 0; i < header->outcomes.count; i++) {
        double loss =
            timeline_outcome_sign(story->timeline, i) * (story->found_at[i] - story->hit_at[i]);
        if (loss > story->range[i] * pow(10, -story->point_digits))
            return false;
    }
    return true;
}

static void word_source(const Story *story, const char *clause, Text *out)
{
    const char *start = story->chosen ? " from v" : "";
    if (clause)
        text_printf(out, " %s", clause);
    else if (story->hit_at)
        text_printf(out, " by %s %c, the end of the ray%s",
                    improves_on_hit(story) ? "improving on" : "way of", NAME_HIT, start);
    else if (story->ray)
        text_printf(out, " on the ray%s", start);
    if (story->found_count > 1 && !story->weight)
        text_printf(out, ", one of %d new points", story->found_count);
}

// A point that was known already is not drawn again, but the iteration's row has its outcome.
static void word_trial(const Story *story, Text *out)
{
    const Timeline *timeline = story->timeline;
    const double *y = story->found_at;
    int k = story->now.iteration;
    if (!y && k < timeline->iterations.count &&
        timeline->iterations.items[k].step == story->weight->born)
        y = timeline_numbers(timeline, timeline->iterations.items[k].y);
    text_printf(out, "%c, the weights %s", NAME_FOUND, story_place(story, story->weight).text);
    if (story->found_count > 1)
        text_printf(out, ", best of %d tried", story->found_count);
    if (y)
        text_printf(out, ". They give the efficient point %s", story_point(story, y).text);
}

static int word_finding(const Story *story, const char **verb, Text *out)
{
    const Shape *found = story->weight ? story->weight : story->found;
    int step = story->ray ? story->ray->born : (found ? found->born : NEVER);
    const char *clause = clause_of(story, TELL_FINDING, &step);
    *verb = "Found";
    if (!found && !story->ray) {
        text_printf(out, "%s.", clause ? clause : "no new point");
        return clause ? step : step_of(story, PHASE_UPDATE);
    }
    if (story->weight)
        word_trial(story, out);
    else
        text_printf(out, "%c %s", NAME_FOUND, story_point(story, story->found_at).text);
    word_source(story, clause, out);
    if (!is_frontier(story) && story->is_judged && found && !isnan(found->value))
        word_worth(story, found, out);
    else if (step_of(story, PHASE_UPDATE) != NEVER && story->now.incumbent != NO_SHAPE)
        text_add(out, ": no better than *");
    text_add(out, ".");
    return step;
}

// "a, b and 3 more", from the names in `names`.
static void list_names(const char *names, int more, const char *mark, Text *out)
{
    int count = (int)strlen(names);
    for (int i = 0; i < count; i++)
        text_printf(out, "%s%c", list_gap(i, count + more, " and "), names[i]);
    if (more > 0)
        text_printf(out, "%s%d %s (%s)", count ? " and " : "", more,
                    count ? "more" : (more > 1 ? "others" : "other"), mark);
}

static bool has_new_cut(const Story *story)
{
    for (ShapeId id = story->before.shape_count; id < story->now.shape_count; id++)
        if (story->timeline->shapes.items[id].role == ROLE_CUT)
            return true;
    return false;
}

static void word_reason(const Story *story, Fate fate, Text *out)
{
    char end = story->hit_at ? NAME_HIT : NAME_FOUND;
    bool is_flat = story->timeline->header.outcomes.count == 2;
    if (fate == FATE_PRUNED)
        text_add(out, is_frontier(story) ? ", which holds nothing new" : ", which cannot beat *");
    else if (story->cell_role == ROLE_SIMPLEX)
        text_add(out, " in half");
    else if (story->cell_role == ROLE_FACET)
        text_add(out, ", since w lies on its better side");
    else if (story->found_at && has_new_cut(story))
        text_printf(out, " by the tangent %s at %c", is_flat ? "line" : "plane", end);
    else if (story->found_at && story->cell_role == ROLE_CORNER)
        text_printf(out,
                    story->hit_at ? ", since no outcome is inside the box from v to %c"
                                  : ", since nothing attainable beats %c",
                    end);
    else if (story->found_at && story->cell_role == ROLE_TRIANGLE)
        text_printf(out, " at %c", NAME_FOUND);
}

static void word_replacement(const Story *story, int removed, Text *out)
{
    char names[MOST_NAMED_CELLS + 1] = "";
    int named = min_int(story->made.count, MOST_NAMED_CELLS);
    for (int i = 0; i < named; i++)
        names[i] = (char)(NAME_FIRST_MADE + i);
    if (story->cell_role == ROLE_BOX && !is_frontier(story) && named < 2 && removed == 1) {
        text_add(out, named ? "; a replaces it, as the rest cannot beat *."
                            : "; no part of it can beat *.");
        return;
    }
    text_add(out, named > 0 ? "; " : "; nothing");
    if (story->made.count > named)
        text_printf(out, "a to %c and %d marked N", names[named - 1], story->made.count - named);
    else
        list_names(names, 0, "", out);
    if (removed == 0)
        text_add(out, named > 1 ? " are new." : " is new.");
    else
        text_printf(out, " replace%s %s.", named > 1 ? "" : "s", removed > 1 ? "them" : "it");
}

static void word_dropped(const Story *story, Text *out)
{
    char names[MOST_NAMED_CELLS + 1] = "";
    int named = 0;
    int more = story->dropped_count;
    for (int i = 0; i < story->made.count; i++) {
        if (made_cell(story, i)->retired > story->step)
            continue;
        if (i < MOST_NAMED_CELLS)
            names[named++] = (char)(NAME_FIRST_MADE + i);
        else
            more++;
    }
    if (named + more == 0)
        return;
    text_add(out, " Dropped ");
    if (named == 0 && more == 1)
        text_add(out, story->cut_count > 0 ? "another x" : "x");
    else
        list_names(names, more, "x", out);
    text_add(out, is_frontier(story) ? ": nothing new there." : ": no better than *.");
}

// New cells that stay in the list, though they are out of play.
static void word_idle(const Story *story, Text *out)
{
    char names[MOST_NAMED_CELLS + 1] = "";
    int named = 0;
    for (int i = 0; i < min_int(story->made.count, MOST_NAMED_CELLS); i++)
        if (made_cell(story, i)->retired > story->step &&
            !story_is_open(story, made_cell(story, i)))
            names[named++] = (char)(NAME_FIRST_MADE + i);
    if (named == 0)
        return;
    text_add(out, " But ");
    list_names(names, 0, "", out);
    text_add(out, " cannot beat *.");
}

static const char *change_verb(const Story *story, Fate fate)
{
    bool is_facet = story->cell_role == ROLE_FACET;
    if (fate == FATE_PRUNED)
        return is_facet ? "Close" : "Drop";
    return fate == FATE_REPLACED && (is_facet || story->chosen->point_count > 1) ? "Split" : "Cut";
}

static int word_change(const Story *story, const char **verb, Text *out)
{
    const Shape *chosen = story->chosen;
    bool has_gone = chosen && chosen->retired <= story->step;
    int step = min_int(step_of(story, PHASE_CUT), has_gone ? chosen->retired : NEVER);
    if (story->made.count > 0)
        step = min_int(step, made_cell(story, 0)->born);
    const char *clause = clause_of(story, TELL_CHANGE, &step);
    Fate fate = has_gone ? chosen->fate : FATE_CUT;
    *verb = change_verb(story, fate);
    int removed = has_gone + story->cut_count;
    if (has_gone && story->cut_count == 1)
        text_add(out, "v and x");
    else
        list_names(has_gone ? "v" : "", story->cut_count, "x", out);
    if (clause)
        text_printf(out, "%s%s", removed ? ": " : "", clause);
    else if (removed)
        word_reason(story, fate, out);
    else
        text_add(out, chosen ? "nothing, so v stays" : "nothing");
    if (story->made.count > 0 || (removed && fate != FATE_PRUNED))
        word_replacement(story, removed, out);
    else
        text_add(out, ".");
    word_idle(story, out);
    word_dropped(story, out);
    return step;
}

// A step's own sentence, with the bounds in it rounded as they are elsewhere.
static char *retell(const Story *story, const char *sentence)
{
    const double figures[] = {story->now.upper, story->now.lower};
    Text text = {0};
    for (const char *at = sentence; *at;) {
        size_t sign = *at == '-';
        size_t length = sign + strspn(at + sign, "0123456789.");
        length -= length > 1 && at[length - 1] == '.';
        bool is_number = isdigit((unsigned char)at[sign]) && (at == sentence || at[-1] == ' ') &&
                         at[length] != 'e' && (int)(length - sign) > story->value_digits + 1;
        NumberText same = {""};
        for (int i = 0; i < 2 && is_number; i++)
            if (fabs(strtod(at, NULL) - figures[i]) <= SAME_QUOTED_FIGURE * fabs(figures[i]))
                same = story_number(story, figures[i]);
        length = is_number ? length : 1;
        text_add_bytes(&text, *same.text ? same.text : at, *same.text ? strlen(same.text) : length);
        at += length;
    }
    return text_take(&text);
}

// Steps that change no shape have only their own sentence to tell them by.
static bool needs_sentence(const Story *story, int line_count)
{
    Phase phase = story->now.phase;
    return story->now.sentence && (line_count == 0 || phase == PHASE_START ||
                                   phase == PHASE_NORMAL || phase == PHASE_VERIFY);
}

StoryLines story_lines(const Story *story)
{
    static int (*const WORDS[])(const Story *, const char **, Text *) = {word_choice, word_finding,
                                                                         word_change};
    StoryLines lines = {0};
    int steps[MOST_STORY_LINES];
    for (int i = 0; i < COUNT_OF(WORDS) && story->now.iteration != SETUP_ITERATION; i++) {
        Text text = {0};
        const char *verb = "";
        int step = WORDS[i](story, &verb, &text);
        if (step == NEVER) {
            text_free(&text);
            continue;
        }
        int place = lines.count++;
        for (; place > 0 && steps[place - 1] > step; place--) {
            steps[place] = steps[place - 1];
            lines.items[place] = lines.items[place - 1];
        }
        steps[place] = step;
        lines.items[place] = (StoryLine){verb, text_take(&text)};
    }
    if (needs_sentence(story, lines.count))
        lines.items[lines.count++] =
            (StoryLine){"", retell(story, timeline_text(story->timeline, story->now.sentence))};
    if (story->step >= 0)
        lines.items[lines.count++] = story_what_is_left(story);
    return lines;
}

StoryLines story_lines_with_bounds(const Story *story)
{
    StoryLines lines = story_lines(story);
    Text bounds = {0};
    story_write_bounds(story, &bounds);
    lines.items[lines.count++] = (StoryLine){"Now", text_take(&bounds)};
    return lines;
}

void story_lines_free(StoryLines *lines)
{
    for (int i = 0; i < lines->count; i++)
        free(lines->items[i].text);
    lines->count = 0;
}
