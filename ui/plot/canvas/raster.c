#include "plot/canvas/raster.h"

#include "base/memory.h"
#include "numeric/tolerances.h"

enum { BRAILLE = 0x2800, DOTS_ACROSS = 2, DOTS_DOWN = 4 };

// Puts the pen in a cell unless a higher one is there.
static void claim(Raster *raster, Pen pen, int x, int y, char glyph)
{
    if (x < 0 || y < 0 || x >= raster->area.width || y >= raster->area.height)
        return;
    RasterCell *cell = &raster->cells[y * raster->area.width + x];
    if (pen >= cell->pen) {
        cell->pen = pen;
        cell->glyph = glyph;
        cell->shape = raster->canvas.shape;
    }
}

static void put_dot(Raster *raster, Pen pen, int x, int y)
{
    static const uint8_t bits[DOTS_DOWN][DOTS_ACROSS] = {{1, 8}, {2, 16}, {4, 32}, {64, 128}};
    if (x < 0 || y < 0 || x >= DOTS_ACROSS * raster->area.width ||
        y >= DOTS_DOWN * raster->area.height)
        return;
    // A cell has one ink, so a quiet line gives way to another and does not thicken it.
    RasterCell *cell = &raster->cells[y / DOTS_DOWN * raster->area.width + x / DOTS_ACROSS];
    if (pen < cell->pen && pen < FIRST_LOUD_PEN)
        return;
    if (pen > cell->pen && cell->pen < FIRST_LOUD_PEN)
        cell->dots = 0;
    cell->dots |= bits[y % DOTS_DOWN][x % DOTS_ACROSS];
    claim(raster, pen, x / DOTS_ACROSS, y / DOTS_DOWN, 0);
}

static void raster_mark(Canvas *canvas, Pen pen, Vec3 at)
{
    Raster *raster = (Raster *)canvas;
    char glyph = pen_info(pen)->ascii;
    if (raster->labels.ascii || pen_is_marker(pen))
        claim(raster, pen, (int)at.x, (int)at.y, (char)(glyph >= ' ' ? glyph : '-'));
    else
        put_dot(raster, pen, (int)(at.x * DOTS_ACROSS), (int)(at.y * DOTS_DOWN));
}

// A line, walked one unit at a time along its longer extent.
typedef struct {
    bool steep;
    int first, last;
    double start, end; // Along that extent
    double cross, slope;
} Walk;

static Walk walk_line(Vec3 from, Vec3 to, double across, double down)
{
    Vec3 a = {from.x * across, from.y * down, 0};
    Vec3 b = {to.x * across, to.y * down, 0};
    bool steep = fabs(b.y - a.y) > fabs(b.x - a.x);
    if (steep) {
        a = (Vec3){a.y, a.x, 0};
        b = (Vec3){b.y, b.x, 0};
    }
    Vec3 low = a.x <= b.x ? a : b;
    double end = fmax(a.x, b.x);
    double slope = a.x == b.x ? 0 : (b.y - a.y) / (b.x - a.x);
    return (Walk){steep, (int)low.x, (int)end, low.x, end, low.y, slope};
}

static double walk_cross(const Walk *walk, int i)
{
    double along = i + 0.5;
    along = along < walk->start ? walk->start : (along > walk->end ? walk->end : along);
    return walk->cross + walk->slope * (along - walk->start);
}

// Dashes are counted from the canvas's edge, so that they run on through a curve's short pieces.
static bool dash_is_on(Form form, int position)
{
    switch (form) {
    case FORM_DASHED:
        return position % 5 < 3;
    case FORM_DOTTED:
        return position % 2 == 0;
    case FORM_FAINT:
        return position % 3 == 0;
    default:
        return true;
    }
}

static void braille_line(Raster *raster, Pen pen, Vec3 from, Vec3 to)
{
    Walk walk = walk_line(from, to, DOTS_ACROSS, DOTS_DOWN);
    Form form = pen_info(pen)->form;
    for (int i = walk.first; i <= walk.last; i++) {
        if (!dash_is_on(form, i))
            continue;
        int cross = (int)walk_cross(&walk, i);
        // A thick line's second dot stays in the same cell.
        for (int side = 0; side <= (form == FORM_THICK); side++)
            put_dot(raster, pen, walk.steep ? cross ^ side : i, walk.steep ? i : cross ^ side);
    }
}

static char slope_glyph(const Walk *walk, int i)
{
    char diagonal = walk->slope > 0 ? '\\' : '/';
    double size = fabs(walk->slope);
    if (walk->steep)
        return (char)(size < 0.4 ? '|' : diagonal);
    double depth = fmod(walk_cross(walk, i), 1);
    if (size < LEVEL_LINE)
        return '-';
    if (size < 0.3)
        return depth < 0.6 ? '-' : '_';
    return (char)(depth < size || size > 0.75 ? diagonal : '_');
}

static bool is_level(Pen pen)
{
    return pen == PEN_BOUND_LEVEL || pen == PEN_BEST_LEVEL;
}

static bool ascii_skips(Pen pen, const Walk *walk, int i)
{
    // A piece of a curve leaves a cell whose middle it misses to the next piece.
    bool misses = i + 0.5 < walk->start || i + 0.5 > walk->end;
    if (is_level(pen))
        return misses || i % (walk->steep ? 2 : 3) != 0;
    bool broken = pen == PEN_GONE_EDGE || pen == PEN_RIM;
    return (misses && walk->slope != 0 && walk->first < walk->last) ||
           (broken && fabs(walk->slope) < 0.3 && !walk->steep && i % 2);
}

static void ascii_line(Raster *raster, Pen pen, Vec3 from, Vec3 to)
{
    Walk walk = walk_line(from, to, 1, 1);
    const PenInfo *info = pen_info(pen);
    for (int i = walk.first; i <= walk.last; i++) {
        if (ascii_skips(pen, &walk, i))
            continue;
        char glyph = info->ascii;
        if (glyph == GLYPH_SLOPE)
            glyph = slope_glyph(&walk, i);
        else if (glyph == GLYPH_ARROW)
            glyph = to.x < from.x ? '<' : '>';
        int cross = (int)walk_cross(&walk, i);
        claim(raster, pen, walk.steep ? cross : i, walk.steep ? i : cross, glyph);
    }
}

static void raster_line(Canvas *canvas, Pen pen, Vec3 from, Vec3 to)
{
    Raster *raster = (Raster *)canvas;
    if (raster->labels.ascii)
        ascii_line(raster, pen, from, to);
    else
        braille_line(raster, pen, from, to);
}

static void shade(Raster *raster, Pen pen, int x, int y)
{
    if (x < 0 || y < 0 || x >= raster->area.width || y >= raster->area.height)
        return;
    const PenInfo *info = pen_info(pen);
    RasterCell *cell = &raster->cells[y * raster->area.width + x];
    if (pen > cell->fill)
        cell->fill = pen;
    if (info->form != FORM_SPARSE || (x + 2 * y) % 4 == 0)
        claim(raster, pen, x, y, info->ascii);
}

// Fills the cells of a row whose middles lie inside the polygon.
static void fill_row(Raster *raster, Pen pen, const Vec3s *polygon, int y)
{
    enum { MOST = 64 };
    int crossings[MOST];
    int count = 0;
    for (int i = 0; i < polygon->count && count < MOST; i++) {
        Vec3 a = polygon->items[i];
        Vec3 b = polygon->items[i + 1 < polygon->count ? i + 1 : 0];
        if ((a.y <= y + 0.5) == (b.y <= y + 0.5))
            continue;
        int x = (int)ceil(vec3_between(a, b, (y + 0.5 - a.y) / (b.y - a.y)).x - 0.5);
        int place = count++;
        for (; place > 0 && crossings[place - 1] > x; place--)
            crossings[place] = crossings[place - 1];
        crossings[place] = x;
    }
    for (int i = 0; i + 1 < count; i += 2)
        for (int x = crossings[i]; x < crossings[i + 1]; x++)
            shade(raster, pen, x, y);
}

static void shade_along(Raster *raster, Pen pen, Vec3 from, Vec3 to)
{
    Walk walk = walk_line(from, to, 1, 1);
    for (int i = walk.first; i <= walk.last; i++) {
        int cross = (int)walk_cross(&walk, i);
        shade(raster, pen, walk.steep ? cross : i, walk.steep ? i : cross);
    }
}

static void raster_fill(Canvas *canvas, Pen pen, const Vec3s *polygon)
{
    double top = INFINITY;
    double bottom = 0;
    for (int i = 0; i < polygon->count; i++) {
        top = fmin(top, polygon->items[i].y);
        bottom = fmax(bottom, polygon->items[i].y);
    }
    for (int y = (int)fmin(top, bottom); y + 0.5 <= bottom; y++)
        fill_row((Raster *)canvas, pen, polygon, y);
    for (int i = 0; i < polygon->count && pen_info(pen)->form == FORM_COVERING; i++)
        shade_along((Raster *)canvas, pen, polygon->items[i],
                    polygon->items[(i + 1) % polygon->count]);
}

// How much of the picture a box would cover. The story's names and the shading count most.
static int covered_by(const Raster *raster, Rect box)
{
    int count = 0;
    for (int i = 0; i < raster->canvas.names.count; i++) {
        Vec3 at = raster->canvas.names.items[i].at;
        Rect around = {box.x - 2, box.y, box.width + 4, box.height};
        count += rect_contains(around, (int)at.x, (int)at.y) * box.width * box.height;
    }
    for (int y = box.y; y < box.y + box.height; y++) {
        for (int x = box.x; x < box.x + box.width; x++) {
            const RasterCell *cell = &raster->cells[y * raster->area.width + x];
            count += pen_info(cell->fill)->layer == LAYER_PLAY && cell->fill != PEN_NONE
                         ? 3
                         : !pen_is_fill(cell->pen);
        }
    }
    return count;
}

static Rect raster_inset(Canvas *canvas, Rect area, const char *title)
{
    Raster *raster = (Raster *)canvas;
    int width = clamp_int(area.width / 4, 13, 30);
    int height = clamp_int(area.height / 4, 5, 10);
    int least = width * height / 3;
    Rect box = {0};
    for (int corner = 0; corner < 4 && area.width >= 36 && area.height >= 10; corner++) {
        Rect place = {corner % 2 ? area.x : area.x + area.width - width,
                      corner / 2 ? area.y + area.height - height : area.y, width, height};
        if (covered_by(raster, place) < least) {
            least = covered_by(raster, place);
            box = place;
        }
    }
    if (box.width == 0)
        return box;
    for (int y = box.y; y < box.y + box.height; y++)
        for (int x = box.x; x < box.x + box.width; x++)
            if (rect_contains(grid_rect(&raster->labels), x, y))
                raster->cells[y * raster->area.width + x] = (RasterCell){0};
    raster_border(raster, box);
    grid_text(&raster->labels, box.x + 1, box.y + box.height - 1, box.width - 2, title, INK_DIM);
    return (Rect){box.x + 1, box.y + 1, box.width - 2, box.height - 2};
}

Raster *raster_create(Rect area, bool ascii, const Plot *plot)
{
    static const CanvasType type = {raster_mark, raster_line, raster_fill,
                                    raster_text, raster_axes, raster_inset};
    Raster *raster = NEW(Raster);
    raster->canvas =
        (Canvas){.type = &type, .plot = plot, .fineness = ascii ? 1 : 3, .shape = NO_SHAPE};
    raster->labels = grid_create(area.width, area.height, ascii);
    raster->area = (Rect){area.x, area.y, raster->labels.width, raster->labels.height};
    raster->cells = NEW_ARRAY(RasterCell, raster->area.width * raster->area.height + 1);
    return raster;
}

void raster_free(Raster *raster)
{
    ARRAY_FREE(raster->canvas.panels);
    ARRAY_FREE(raster->canvas.names);
    grid_free(&raster->labels);
    free(raster->cells);
    free(raster);
}

static bool shading_shows_near(const Raster *raster, int x, int y)
{
    for (int row = y - 1; row <= y + 1; row++)
        for (int column = x - 2; column <= x + 2; column++)
            if (rect_contains(grid_rect(&raster->labels), column, row) &&
                raster->cells[row * raster->area.width + column].pen == PEN_PLAY)
                return true;
    return false;
}

void raster_uncover_slivers(Raster *raster)
{
    for (int i = 0; i < raster->area.width * raster->area.height && raster->labels.ascii; i++) {
        RasterCell *cell = &raster->cells[i];
        if (cell->fill == PEN_PLAY && (cell->pen == PEN_EDGE || cell->pen == PEN_NEW_EDGE) &&
            !shading_shows_near(raster, i % raster->area.width, i / raster->area.width)) {
            cell->pen = PEN_PLAY;
            cell->glyph = pen_info(PEN_PLAY)->ascii;
        }
    }
}

Pen raster_pen(const Raster *raster, int x, int y)
{
    const RasterCell *cell = &raster->cells[y * raster->area.width + x];
    Pen pen = cell->pen;
    bool beside_marker = (x > 0 && pen_is_marker(cell[-1].pen)) ||
                         (x + 1 < raster->area.width && pen_is_marker(cell[1].pen));
    if (beside_marker && (is_level(pen) || pen == PEN_SAMPLE))
        return PEN_NONE;
    const Cell *label = grid_at(&raster->labels, x, y);
    // Text hides lines and fills, also between its words, but not markers.
    bool has_text = label->code != ' ' || label->ink != INK_PLAIN;
    return has_text && !pen_is_marker(pen) ? PEN_NONE : pen;
}

static uint32_t cell_code(const Raster *raster, const RasterCell *cell)
{
    if (raster->labels.ascii)
        return (uint32_t)cell->glyph;
    if (!pen_is_fill(cell->pen) && !pen_is_marker(cell->pen))
        return BRAILLE + (uint32_t)cell->dots;
    uint32_t fancy = pen_info(cell->pen)->fancy;
    return fancy && !cell->is_name ? fancy : (uint32_t)cell->glyph;
}

void raster_copy(const Raster *raster, Grid *grid)
{
    Rect area = raster->area;
    for (int y = 0; y < area.height; y++) {
        for (int x = 0; x < area.width; x++) {
            const Cell *label = grid_at(&raster->labels, x, y);
            Pen pen = raster_pen(raster, x, y);
            if (pen != PEN_NONE)
                grid_put(grid, area.x + x, area.y + y,
                         cell_code(raster, &raster->cells[y * area.width + x]), pen_info(pen)->ink);
            else if (label->code)
                grid_put(grid, area.x + x, area.y + y, label->code, label->ink);
            grid_set_tint(grid, area.x + x, area.y + y,
                          pen_info(raster->cells[y * area.width + x].fill)->tint);
            if (pen == PEN_NONE && label->accent &&
                rect_contains(grid_rect(grid), area.x + x, area.y + y))
                grid->cells[(area.y + y) * grid->width + area.x + x].accent = label->accent;
        }
    }
}
