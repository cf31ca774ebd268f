// The one rounding of each of a story's numbers.
#include "timeline/story.h"

#include "numeric/tolerances.h"

#include <stdio.h>
#include <string.h>

enum { GAP_DIGITS = 3, LONGEST_VALUE_NAME = 10 };

// More than `digits` where that spares a whole number its exponent.
static int digits_for(double value, int digits)
{
    enum { LONGEST_PLAIN = 8 };
    double whole = floor(log10(fabs(value))) + 1;
    return whole > digits && whole <= LONGEST_PLAIN ? (int)whole : digits;
}

static NumberText nearest(double value, int digits)
{
    return number_text(value, digits_for(value, digits));
}

NumberText story_at_most(double value, int digits)
{
    return upper_bound_text(value, digits_for(value, digits));
}

static NumberText rounded_down(double value, int digits)
{
    return lower_bound_text(value, digits_for(value, digits));
}

NumberText story_figure(const Story *story, const Step *step, StoryFigure figure)
{
    if (figure == FIGURE_UPPER)
        return story_at_most(step->upper, story->value_digits);
    if (figure == FIGURE_LOWER)
        return rounded_down(step->lower, story->value_digits);
    bool is_frontier = story->timeline->header.aim == AIM_FRONTIER;
    return story_at_most(is_frontier ? step->error : step->upper - step->lower, GAP_DIGITS);
}

NumberText story_number(const Story *story, double value)
{
    const Step *steps[] = {&story->now, &story->before};
    for (int i = 0; i < 2; i++) {
        if (value == steps[i]->upper || value == steps[i]->lower) {
            bool is_upper =
                value == steps[i]->upper &&
                (value != steps[i]->lower || story->timeline->header.aim == AIM_MINIMIZE);
            return story_figure(story, steps[i], is_upper ? FIGURE_UPPER : FIGURE_LOWER);
        }
        if (value == steps[i]->error || value == steps[i]->upper - steps[i]->lower)
            return story_figure(story, steps[i], FIGURE_GAP);
    }
    return nearest(value, story->value_digits);
}

NumberText story_value(const Story *story, const Shape *shape)
{
    Aim aim = story->timeline->header.aim;
    if (isnan(shape->value))
        return (NumberText){""};
    if (!role_info(shape->role)->is_cell)
        return story_number(story, shape->value);
    if (aim == AIM_FRONTIER)
        return story_at_most(shape->value, shape->value >= 1 ? story->value_digits : GAP_DIGITS);
    return aim == AIM_MINIMIZE ? rounded_down(shape->value, story->value_digits)
                               : story_at_most(shape->value, story->value_digits);
}

NumberText story_quote(const Story *story, double value, bool is_coordinate)
{
    if (is_coordinate)
        return nearest(value, story->point_digits);
    for (ShapeId id = story->now.shape_count - 1; id >= 0 && value != floor(value); id--) {
        const Shape *cell = &story->timeline->shapes.items[id];
        if (role_info(cell->role)->is_cell && cell->retired >= story->first &&
            fabs(cell->value - value) <= RECOMPUTED_VALUE * fabs(value) &&
            value != story->now.upper && value != story->now.lower)
            return story_value(story, cell);
    }
    return story_number(story, value);
}

Centre shape_centre(const Timeline *timeline, const Shape *shape)
{
    int count = timeline->header.outcomes.count;
    Centre centre = {0};
    for (int i = 0; i < shape->point_count; i++)
        vector_add(centre.at, 1.0 / shape->point_count, shape_points(timeline, shape) + i * count,
                   count);
    return centre;
}

static NumberText coordinate(const Story *story, const double *y, int i)
{
    return nearest(fabs(y[i]) < story->noise[i] ? 0 : y[i], story->point_digits);
}

// A range in each coordinate where the two corners differ.
static PointText span_text(const Story *story, const double *a, const double *b)
{
    Text list = {0};
    for (int i = 0; i < story->timeline->header.outcomes.count; i++) {
        text_printf(&list, "%s%s", i ? ", " : "", coordinate(story, a[i] > b[i] ? b : a, i).text);
        if (a != b && a[i] != b[i])
            text_printf(&list, "..%s", coordinate(story, a[i] > b[i] ? a : b, i).text);
    }
    PointText text;
    enum { ROOM = sizeof text.text - sizeof "(...)" };
    snprintf(text.text, sizeof text.text, "(%.*s%s)", ROOM, text_view(&list),
             list.length > ROOM ? "..." : "");
    text_free(&list);
    return text;
}

PointText story_point(const Story *story, const double *y)
{
    return span_text(story, y, y);
}

static PointText weights_place(const Story *story, const Shape *shape)
{
    int count = story->timeline->header.outcomes.count;
    const double *points = shape_points(story->timeline, shape);
    int digits = story->point_digits - 1;
    PointText text;
    if (count == 2 && shape->point_count == 2) {
        snprintf(text.text, sizeof text.text, "[%s, %s]",
                 number_text(fmin(points[0], points[2]), digits).text,
                 number_text(fmax(points[0], points[2]), digits).text);
        return text;
    }
    return point_text(shape_centre(story->timeline, shape).at, count, digits);
}

PointText story_place(const Story *story, const Shape *shape)
{
    int count = story->timeline->header.outcomes.count;
    const double *points = shape_points(story->timeline, shape);
    if (role_info(shape->role)->in_weights)
        return weights_place(story, shape);
    if (shape->role == ROLE_BOX || (shape->role == ROLE_FACET && count == 2))
        return span_text(story, points, points + (shape->point_count - 1) * count);
    if (shape->role == ROLE_FACET)
        return story_point(story, shape_centre(story->timeline, shape).at);
    return story_point(story, points + (shape->role == ROLE_TRIANGLE ? count : 0));
}

const char *story_cell_noun(const Story *story, bool plural)
{
    switch (story->cell_role) {
    case ROLE_CORNER:
    case ROLE_VERTEX:
        return plural ? "vertices" : "vertex";
    case ROLE_TRIANGLE:
        return plural ? "triangles" : "triangle";
    case ROLE_BOX:
        return plural ? "boxes" : "box";
    case ROLE_FACET:
        if (story->timeline->header.outcomes.count == 2)
            return plural ? "unproved chords" : "unproved chord";
        return plural ? "unproved facets" : "unproved facet";
    default:
        return plural ? "cells" : "cell";
    }
}

const char *story_value_name(const Story *story)
{
    const char *label = story->timeline->header.cell_label;
    return label && *label && strlen(label) <= LONGEST_VALUE_NAME ? label : "bound";
}

void story_write_change(const Story *story, StoryFigure figure, Text *out)
{
    NumberText before = story_figure(story, &story->before, figure);
    if (story->now.iteration != SETUP_ITERATION)
        text_printf(out, "%s -> ", strcmp(before.text, "?") == 0 ? "none" : before.text);
    NumberText now = story_figure(story, &story->now, figure);
    text_add(out, strcmp(now.text, "?") == 0 ? "none" : now.text);
}

void story_write_bounds(const Story *story, Text *out)
{
    static const char *const names[] = {"upper ", ", lower ", ", gap "};
    if (story->timeline->header.aim == AIM_FRONTIER) {
        text_add(out, "error ");
        story_write_change(story, FIGURE_GAP, out);
        return;
    }
    for (StoryFigure figure = FIGURE_UPPER; figure <= FIGURE_GAP; figure++) {
        text_add(out, names[figure]);
        story_write_change(story, figure, out);
    }
}
