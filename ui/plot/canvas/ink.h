// Colours, named by role. They are chosen to differ for colour-blind readers.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    INK_PLAIN,
    INK_DIM,
    INK_STRONG,
    INK_HEADING,
    INK_TITLE_BAR,
    INK_TITLE_STRONG, // A word that stands out in the title bar
    INK_KEY,          // A key in the footer or in help
    INK_BORDER,
    INK_SELECTED_ROW,
    INK_ERROR,
    INK_WARNING,
    INK_GOOD,

    INK_AXIS,
    INK_REGION, // The attainable or feasible set
    INK_PLAY,
    INK_FRONTIER, // The true frontier
    INK_GHOST,
    INK_CELL,   // Live cells and the outer approximation
    INK_ACTIVE, // The cell being worked on
    INK_NEW,    // What this step made
    INK_GONE,   // What this step removed
    INK_POINT,  // Efficient points and the inner hull
    INK_FAINT_POINT,
    INK_INCUMBENT,
    INK_RAY,
    INK_LOWER,
    INK_RIVAL,
    INK_MARK,        // The analyst's marks
    INK_CURSOR,      // What the user selected
    INK_NAME_CHOSEN, // The story's names, in words, lists and pictures alike
    INK_NAME_FOUND,
    INK_NAME_MADE,
    INK_COUNT
} Ink;

// Backgrounds.
typedef enum {
    TINT_NONE,
    TINT_REGION,
    TINT_BODY_SIDE,
    TINT_BODY_FRONT,
    TINT_BODY_TOP,
    TINT_PLAY_SIDE,
    TINT_PLAY,
    TINT_PLAY_TOP,
    TINT_FACE,
    TINT_COUNT
} Tint;

enum { COLOUR_DEFAULT = -1 };
enum { STYLE_BOLD = 1, STYLE_DIM = 2, STYLE_REVERSE = 4 };

// What a terminal can show.
typedef struct {
    int colours; // 256 or more, 8 or more, or none
    bool is_light;
} Palette;

// Bars are made with STYLE_REVERSE.
typedef struct {
    short colour, background; // A terminal's colour numbers, or COLOUR_DEFAULT
    unsigned style;
} InkLook;

InkLook ink_look(Ink ink, Tint tint, Palette palette);
// As 0xRRGGBB, for white paper.
uint32_t ink_rgb(Ink ink);
uint32_t tint_rgb(Tint tint);
