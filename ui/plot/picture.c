// A plot in character cells, with its legend and what lies under the mouse.
#include "plot/canvas/raster.h"
#include "plot/views/views.h"

#include "base/text/unicode.h"

#include <stdio.h>
#include <string.h>

bool picture_lists(const Picture *picture, const char *label)
{
    for (int i = 0; i < picture->legend_count; i++)
        if (strcmp(picture->legend[i].label, label) == 0)
            return true;
    return false;
}

static void add_entry(Picture *picture, const Raster *raster, Pen pen, char ascii)
{
    const PenInfo *info = pen_info(pen);
    const char *label = canvas_label(&raster->canvas, pen);
    if (picture_lists(picture, label) || picture->legend_count == MAX_LEGEND - 1)
        return;
    LegendEntry *entry = &picture->legend[picture->legend_count++];
    *entry = (LegendEntry){.ink = info->ink,
                           .tint = info->tint,
                           .is_name = pen_is_name(pen),
                           .label = label,
                           .explanation = info->explanation};
    Text glyph = {0};
    text_add_code_point(&glyph,
                        info->fancy && !raster->labels.ascii ? info->fancy : (uint32_t)ascii);
    snprintf(entry->glyph, sizeof entry->glyph, "%s", text_view(&glyph));
    text_free(&glyph);
}

static void list_legend(Picture *picture, const Raster *raster)
{
    char glyphs[PEN_COUNT] = {0};
    bool seen[PEN_COUNT] = {false};
    for (int y = 0; y < raster->area.height; y++) {
        for (int x = 0; x < raster->area.width; x++) {
            const RasterCell *cell = &raster->cells[y * raster->area.width + x];
            seen[raster_pen(raster, x, y)] = true;
            seen[cell->fill] |= !raster->labels.ascii;
            glyphs[cell->pen] = cell->glyph;
        }
    }
    for (int place = 0; pen_in_legend(place) != PEN_NONE; place++) {
        Pen pen = pen_in_legend(place);
        char ascii = pen_info(pen)->ascii;
        // In ASCII these are plain lines, which look alike.
        bool is_plain = raster->labels.ascii && (pen == PEN_EDGE || pen == PEN_NEW_EDGE);
        if (seen[pen] && !is_plain)
            add_entry(picture, raster, pen, (char)(ascii >= ' ' ? ascii : glyphs[pen]));
    }
    if (raster->has_outside)
        picture->legend[picture->legend_count++] =
            (LegendEntry){.glyph = "()",
                          .ink = INK_PLAIN,
                          .label = "out of view",
                          .explanation = "A name in brackets lies beyond the picture, that way."};
}

void plot_draw(const Plot *plot, const Scene *scene, Grid *grid, Rect area, Picture *picture)
{
    Raster *raster = raster_create(area, grid->ascii, plot);
    view_draw(plot, scene, &raster->canvas, grid_rect(&raster->labels));
    raster_place_names(raster);
    raster_uncover_slivers(raster);
    raster_copy(raster, grid);
    if (!picture) {
        raster_free(raster);
        return;
    }
    picture_free(picture);
    list_legend(picture, raster);
    picture->raster = raster;
}

void picture_free(Picture *picture)
{
    if (picture->raster)
        raster_free(picture->raster);
    *picture = (Picture){0};
}

int picture_draw_legend(const Picture *picture, Grid *grid, Rect area)
{
    int x = 0;
    int row = 0;
    for (int i = 0; i < picture->legend_count; i++) {
        const LegendEntry *entry = &picture->legend[i];
        int glyph = utf8_width(entry->glyph);
        int width = glyph + 1 + (int)strlen(entry->label);
        if (x > 0 && x + width > area.width) {
            x = 0;
            row++;
        }
        if (row < area.height) {
            grid_text(grid, area.x + x, area.y + row, area.width - x, entry->glyph, entry->ink);
            grid_set_tint(grid, area.x + x, area.y + row, entry->tint);
            grid_text(grid, area.x + x + glyph + 1, area.y + row, area.width - x - glyph - 1,
                      entry->label, INK_DIM);
        }
        x += width + 2;
    }
    return picture->legend_count > 0 ? row + 1 : 0;
}

ShapeId picture_pick(const Picture *picture, int x, int y)
{
    enum { REACH = 4 }; // In columns; a row counts as two
    const Raster *raster = picture->raster;
    if (!raster || !rect_contains(raster->area, x, y))
        return NO_SHAPE;
    x -= raster->area.x;
    y -= raster->area.y;
    ShapeId nearest = NO_SHAPE;
    double least = INFINITY;
    for (int row = y - REACH / 2; row <= y + REACH / 2; row++) {
        for (int column = x - REACH; column <= x + REACH; column++) {
            if (!rect_contains(grid_rect(&raster->labels), column, row))
                continue;
            Pen pen = raster_pen(raster, column, row);
            ShapeId shape = raster->cells[row * raster->area.width + column].shape;
            // A marker is a small target, so it wins over a line that is a little nearer.
            double distance = hypot(column - x, 2 * (row - y)) + (pen_is_marker(pen) ? 0 : 2.1);
            if (pen != PEN_NONE && shape != NO_SHAPE && distance < least) {
                least = distance;
                nearest = shape;
            }
        }
    }
    return nearest;
}

bool picture_locate(const Picture *picture, int x, int y, double *outcomes)
{
    const Raster *raster = picture->raster;
    for (int i = 0; raster && i < raster->canvas.panels.count; i++) {
        const Panel *panel = &raster->canvas.panels.items[i];
        Rect area = panel->area;
        area.x += raster->area.x;
        area.y += raster->area.y;
        if (!rect_contains(area, x, y))
            continue;
        double shares[] = {(x - area.x + 0.5) / area.width, 1 - (y - area.y + 0.5) / area.height};
        vector_fill(outcomes, NAN, panel->outcome_count);
        for (int j = 0; j < 2; j++)
            outcomes[panel->outcomes[j]] =
                panel->axes[j].low + shares[j] * (panel->axes[j].high - panel->axes[j].low);
        return true;
    }
    return false;
}

void plot_draw_with_legend(const Plot *plot, const Scene *scene, Grid *grid, Rect area)
{
    Picture picture = {0};
    // The legend's length is known only from a drawing, and a smaller drawing can change it.
    int rows = 1;
    for (;; rows++) {
        plot_draw(plot, scene, grid, (Rect){area.x, area.y, area.width, area.height - rows},
                  &picture);
        if (picture_draw_legend(&picture, grid, (Rect){.width = area.width}) <= rows ||
            rows >= area.height / 3)
            break;
    }
    Rect legend = {area.x, area.y + area.height - rows, area.width, rows};
    grid_fill(grid, legend, ' ', INK_PLAIN);
    picture_draw_legend(&picture, grid, legend);
    picture_free(&picture);
}
