// The story's names in character cells. Each gets a cell of its own, as near its place as is free.
#include "plot/canvas/raster.h"

#include <string.h>

enum { MOST_SHIFT = 6, NOTE_ROWS = 4, NOTE_COLUMNS = 16, TEXT_COST = 40 };

static RasterCell *cell_at(const Raster *raster, int x, int y)
{
    return &raster->cells[y * raster->area.width + x];
}

// How much text at this place would hide; infinite if it may not stand there.
static double cost_of(const Raster *raster, Rect text, Rect within)
{
    double cost = 0;
    for (int x = text.x; x < text.x + text.width; x++) {
        if (!rect_contains(within, x, text.y) ||
            !rect_contains(grid_rect(&raster->labels), x, text.y) ||
            cell_at(raster, x, text.y)->is_name)
            return INFINITY;
        Pen pen = cell_at(raster, x, text.y)->pen;
        const Cell *label = grid_at(&raster->labels, x, text.y);
        if (label->code != ' ' || label->ink != INK_PLAIN)
            cost += TEXT_COST;
        else if (pen_is_marker(pen))
            cost += 6;
        else if (!pen_is_fill(pen) || pen_info(pen)->layer == LAYER_PLAY)
            cost += 1;
        else if (pen != PEN_NONE)
            cost += 0.3;
    }
    return cost;
}

static Rect place_name(const Raster *raster, const NamedMark *mark)
{
    int width = (int)strlen(mark->name);
    Rect best = {.width = 0};
    double least = INFINITY;
    for (int y = (int)mark->at.y - 2; y <= (int)mark->at.y + 2; y++) {
        for (int x = (int)mark->at.x - MOST_SHIFT; x <= (int)mark->at.x + MOST_SHIFT; x++) {
            Rect place = {x, y, width, 1};
            // Its own row first: a row is a long way in a small picture.
            double away = fabs(x + width / 2.0 - mark->at.x) + 3 * abs(y - (int)mark->at.y) +
                          0.1 * fabs(y + 0.5 - mark->at.y);
            if (away < least && cost_of(raster, place, mark->within) < TEXT_COST) {
                least = away;
                best = place;
            }
        }
    }
    return best;
}

// Clears the shading on either side, in which a letter would be lost.
static void write_name(Raster *raster, const NamedMark *mark, Rect place)
{
    for (int i = -1; i <= place.width && place.width > 0; i++) {
        if (!rect_contains(grid_rect(&raster->labels), place.x + i, place.y))
            continue;
        RasterCell *cell = cell_at(raster, place.x + i, place.y);
        if (i >= 0 && i < place.width)
            *cell = (RasterCell){.pen = cell->pen > PEN_FOUND ? cell->pen : mark->pen,
                                 .fill = cell->fill,
                                 .glyph = cell->pen > PEN_FOUND ? cell->glyph : mark->name[i],
                                 .is_name = true,
                                 .shape = mark->shape};
        else if (pen_is_fill(cell->pen))
            cell->pen = PEN_NONE;
    }
    raster->has_outside |= place.width > 1;
}

// A note repeats its mark's name unless it stands right beside it.
static void write_note(Raster *raster, const NamedMark *mark, Rect name)
{
    Phrase named = phrase("%s %s", mark->name, mark->note.text);
    int width = (int)strlen(named.text);
    Rect best = {.width = 0};
    double least = TEXT_COST;
    for (int y = name.y - NOTE_ROWS; y <= name.y + NOTE_ROWS; y++) {
        for (int x = name.x - width - NOTE_COLUMNS; x <= name.x + NOTE_COLUMNS; x++) {
            bool is_beside = y == name.y && x == name.x + 2;
            Rect place = {x - 1, y, width + (is_beside ? 0 : 2), 1};
            int across = max_int(0, max_int(x - name.x, name.x - x - width));
            double cost = cost_of(raster, place, grid_rect(&raster->labels)) +
                          (is_beside ? -4 : 0.3 * across + abs(y - name.y));
            if (cost < least) {
                least = cost;
                best = place;
            }
        }
    }
    for (int x = best.x; x < best.x + best.width; x++)
        cell_at(raster, x, best.y)->pen = PEN_NONE;
    if (best.width > 0)
        grid_text(&raster->labels, best.x + 1, best.y, width,
                  best.width == width ? mark->note.text : named.text, name_text_ink(mark->pen));
}

void raster_place_names(Raster *raster)
{
    const NamedMarks *names = &raster->canvas.names;
    ARRAY(Rect) places = {0};
    ARRAY_RESERVE(places, names->count + 1);
    for (Pen pen = PEN_FOUND; pen >= PEN_ALSO_MADE; pen--) {
        for (int i = 0; i < names->count; i++) {
            if (names->items[i].pen != pen)
                continue;
            places.items[i] = place_name(raster, &names->items[i]);
            write_name(raster, &names->items[i], places.items[i]);
        }
    }
    for (int i = 0; i < names->count; i++)
        if (*names->items[i].note.text && places.items[i].width == 1)
            write_note(raster, &names->items[i], places.items[i]);
    ARRAY_FREE(places);
}
