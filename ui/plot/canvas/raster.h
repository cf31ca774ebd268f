// The canvas of character cells, with lines in ASCII or Braille.
#pragma once

#include "plot/canvas/canvas.h"

typedef struct {
    Pen pen;  // The topmost
    Pen fill; // The topmost fill, whose tint shows behind the rest
    bool is_name;
    char glyph;    // Its ASCII form here
    uint8_t dots;  // Of all the lines through the cell
    ShapeId shape; // What the topmost pen was drawing
} RasterCell;

typedef struct Raster {
    Canvas canvas;
    Rect area;   // In the grid that it is made for
    Grid labels; // Axes and text, the size of `area`
    RasterCell *cells;
    bool has_outside; // Some name stands for a mark that is out of view
} Raster;

// Canvas positions count from the corner of `area`.
Raster *raster_create(Rect area, bool ascii, const Plot *plot);
void raster_free(Raster *raster);
// In ASCII, lets the shading show through the edges that hide all of a sliver. Call it once all is
// drawn.
void raster_uncover_slivers(Raster *raster);
// The pen that shows in a cell, or PEN_NONE where it is empty or holds text.
Pen raster_pen(const Raster *raster, int x, int y);
void raster_copy(const Raster *raster, Grid *grid);

// From raster_axes.c.
bool raster_text(Canvas *canvas, Vec3 at, Anchor anchor, const char *text, Ink ink);
Rect raster_axes(Canvas *canvas, Rect area, Axis across, Axis up, int gutter);
void raster_border(Raster *raster, Rect box);
// From raster_names.c. Call it once all is drawn.
void raster_place_names(Raster *raster);
