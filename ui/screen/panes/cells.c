// What the story names, and then the other live cells, best first; for a method without cells, its
// latest points.
#include "screen/panes/panes.h"

#include "plot/snapshot.h"
#include "plot/views/views.h"
#include "timeline/alternative.h"

#include <string.h>

enum { MOST_ROWS = 100, WIDTH_FOR_IDS = 40, MOST_NAMED_ROWS = MOST_NAMED_CELLS + 4 };

typedef struct {
    const Shape *shape;
    PointText place;
    char name; // Or '\0'
    bool has_value;
} ListRow;

Ink name_ink(char name)
{
    return pen_info(layer_name_pen(name))->ink;
}

// A place that is too long goes on in further rows, broken after a comma. Returns what is left of
// the last row.
static Rect put_place(Grid *grid, Rect row, Rect *below, Ink ink, const char *place)
{
    while ((int)strlen(place) > row.width && below->height > 0) {
        int end = row.width;
        while (end > 0 && place[end - 1] != ',')
            end--;
        if (end <= 0)
            break;
        char *first = string_printf("%.*s", end, place);
        grid_text(grid, row.x, row.y, row.width, first, ink);
        free(first);
        place += end;
        row.y = cut_top(below, 1).y;
    }
    put_left(grid, &row, ink, place);
    return row;
}

// The place comes first: the value is left out where it would cut it short.
static void put_row(const PaneContext *pane, Rect *list, const ListRow *row)
{
    if (!row->shape)
        return;
    Rect area = cut_top(list, 1);
    Grid *grid = pane->grid;
    ShapeId id = (ShapeId)(row->shape - pane->timeline->shapes.items);
    Rect whole = area;
    bool is_open = !role_info(row->shape->role)->is_cell || story_is_open(pane->story, row->shape);
    Ink ink = row->name || is_open ? INK_PLAIN : INK_DIM;
    pane_add_target(pane, whole, TARGET_SHAPE, id);
    cut_left(&area, 1);
    put_left(grid, &area, row->name ? name_ink(row->name) : INK_PLAIN,
             (char[]){(char)(row->name ? row->name : ' '), '\0'});
    cut_left(&area, 1);
    if (whole.width >= WIDTH_FOR_IDS) {
        Rect margin =
            cut_left(&area, (int)strlen(number_text(pane->step->shape_count, 9).text) + 2);
        put_line(grid, &margin, INK_DIM, "#%d", id);
    }
    int chosen =
        alternative_picked(&pane->timeline->header, shape_decision(pane->timeline, row->shape));
    Text place = {0};
    if (chosen >= 0)
        alternative_name(&pane->timeline->header, chosen, &place);
    text_printf(&place, "%s%s", chosen >= 0 ? " " : "", row->place.text);
    area = put_place(grid, area, list, ink, place.bytes);
    text_free(&place);
    NumberText value = row->has_value ? story_value(pane->story, row->shape) : (NumberText){""};
    if (area.width > (int)strlen(value.text))
        put_right(grid, &area, ink, value.text);
    if (id == pane->display.scene.selected)
        grid_recolour(grid, whole, INK_SELECTED_ROW);
}

static ListRow row_of(const Story *story, char name, const Shape *shape)
{
    return (ListRow){shape, story_place(story, shape), name, true};
}

static int named_rows(const Story *story, ListRow *rows)
{
    int count = 0;
    if (story->chosen)
        rows[count++] = row_of(story, NAME_CHOSEN, story->chosen);
    if (story->weight || story->found) {
        rows[count] = row_of(story, NAME_FOUND, story->weight ? story->weight : story->found);
        rows[count++].has_value = story->is_judged;
    } else if (story->found_at) {
        rows[count++] =
            (ListRow){story->ray, story_point(story, story->found_at), NAME_FOUND, false};
    }
    if (story->hit_at)
        rows[count++] = (ListRow){story->ray, story_point(story, story->hit_at), NAME_HIT, false};
    for (int i = 0; i < min_int(story->made.count, MOST_NAMED_CELLS); i++)
        rows[count++] = row_of(story, (char)(NAME_FIRST_MADE + i),
                               &story->timeline->shapes.items[story->made.items[i]]);
    if (story->cut_count + story->dropped_count == 1)
        rows[count++] = row_of(story, NAME_REMOVED, story->also_gone);
    return count;
}

void names_pane_draw(const PaneContext *pane, Rect *area)
{
    ListRow rows[MOST_NAMED_ROWS];
    int count = scene_tells_story(&pane->display.scene) ? named_rows(pane->story, rows) : 0;
    if (count > 0)
        put_rule(pane->grid, area, "this iteration",
                 pane->story->cell_role == ROLE_COUNT ? "" : story_value_name(pane->story));
    for (int i = 0; i < count && area->height > 0; i++)
        put_row(pane, area, &rows[i]);
}

static int latest_points(const PaneContext *pane, ShapeId *ids, int most)
{
    const Ints *points = &pane->display.scene.shared->shown[ROLE_POINT];
    int count = 0;
    for (int i = points->count - 1; i >= 0 && count < most; i--)
        if (shape_is_alive(&pane->timeline->shapes.items[points->items[i]], pane->story->step))
            ids[count++] = points->items[i];
    return count;
}

// Leaves out those that have a row above, and returns how many remain.
static int without_named(const PaneContext *pane, ShapeId *ids, int count)
{
    int kept = 0;
    for (int i = 0; i < count; i++)
        if (!scene_tells_story(&pane->display.scene) ||
            !story_name(pane->story, &pane->timeline->shapes.items[ids[i]]))
            ids[kept++] = ids[i];
    return kept;
}

// A selected cell too far down the list to be shown takes its last row.
static void keep_in_sight(const PaneContext *pane, ShapeId *ids, int count)
{
    ShapeId id = pane->display.scene.selected;
    for (int i = 0; i < count; i++)
        if (ids[i] == id)
            return;
    const Shape *shape = id == NO_SHAPE ? NULL : &pane->timeline->shapes.items[id];
    if (shape && count > 0 && role_info(shape->role)->is_cell &&
        shape_is_alive(shape, pane->story->step) && !story_name(pane->story, shape))
        ids[count - 1] = id;
}

void cells_pane_draw(const PaneContext *pane, Rect area)
{
    if (area.height < 2)
        return;
    ShapeId ids[MOST_ROWS + MOST_NAMED_ROWS];
    int rows = min_int(area.height - 1, MOST_ROWS);
    int alive = scene_best_cells(&pane->display.scene, ids, rows + MOST_NAMED_ROWS);
    int count = alive > 0 ? min_int(alive, rows + MOST_NAMED_ROWS) : latest_points(pane, ids, rows);
    int listed = without_named(pane, ids, count);
    if (listed == 0)
        return;
    int others = alive;
    ListRow named[MOST_NAMED_ROWS];
    for (int i = scene_tells_story(&pane->display.scene) ? named_rows(pane->story, named) : 0; i--;)
        others -= role_info(named[i].shape->role)->is_cell &&
                  shape_is_alive(named[i].shape, pane->story->step);
    char *title = alive == 0 ? string_printf("latest points")
                             : string_printf("%d %s%s", others, others < alive ? "other " : "",
                                             story_cell_noun(pane->story, others > 1));
    put_rule(pane->grid, &area, title, alive > 0 ? story_value_name(pane->story) : "");
    free(title);
    listed = min_int(listed, rows);
    keep_in_sight(pane, ids, listed);
    for (int i = 0; i < listed && area.height > 0; i++) {
        ListRow row = row_of(pane->story, '\0', &pane->timeline->shapes.items[ids[i]]);
        put_row(pane, &area, &row);
    }
}
