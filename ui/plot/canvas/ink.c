#include "plot/canvas/ink.h"

enum { NONE = COLOUR_DEFAULT, BLACK, RED, GREEN, YELLOW, BLUE, MAGENTA, CYAN, WHITE };
enum { BOLD = STYLE_BOLD, DIM = STYLE_DIM, REVERSE = STYLE_REVERSE, CHIP = BOLD | REVERSE };
enum { RICH_BLACK = 16, RICH_WHITE = 231 };

// Each pair is for a dark terminal, then a light one.
typedef struct {
    short rich[2], basic[2];
    unsigned style;
    unsigned plain_style; // Added where there are not 256 colours
    uint32_t rgb;
} Hue;

// After Okabe and Ito (2008).
static const Hue INKS[INK_COUNT] = {
    [INK_PLAIN] = {{NONE, NONE}, {NONE, NONE}, 0, 0, 0x000000},
    [INK_DIM] = {{245, 242}, {NONE, NONE}, 0, DIM, 0x606060},
    [INK_STRONG] = {{NONE, NONE}, {NONE, NONE}, BOLD, 0, 0x000000},
    [INK_HEADING] = {{39, 25}, {CYAN, BLUE}, BOLD, 0, 0x0072B2},
    [INK_TITLE_BAR] = {{NONE, NONE}, {NONE, NONE}, REVERSE, 0, 0x000000},
    [INK_TITLE_STRONG] = {{NONE, NONE}, {NONE, NONE}, CHIP, 0, 0x000000},
    [INK_KEY] = {{39, 25}, {CYAN, BLUE}, BOLD, 0, 0x0072B2},
    [INK_BORDER] = {{241, 247}, {NONE, NONE}, 0, DIM, 0x909090},
    [INK_SELECTED_ROW] = {{32, 25}, {CYAN, BLUE}, REVERSE, 0, 0x0072B2},
    [INK_ERROR] = {{196, 160}, {RED, RED}, BOLD, 0, 0xD55E00},
    [INK_WARNING] = {{214, 130}, {YELLOW, RED}, BOLD, 0, 0xE69F00},
    [INK_GOOD] = {{42, 29}, {GREEN, GREEN}, BOLD, 0, 0x009E73},

    [INK_AXIS] = {{245, 242}, {NONE, NONE}, 0, 0, 0x404040},
    [INK_REGION] = {{242, 247}, {NONE, NONE}, 0, DIM, 0x8C8C8C},
    [INK_PLAY] = {{74, 32}, {CYAN, BLUE}, 0, 0, 0x56B4E9},
    [INK_FRONTIER] = {{250, 240}, {NONE, NONE}, 0, 0, 0x555555},
    [INK_GHOST] = {{103, 103}, {MAGENTA, MAGENTA}, 0, DIM, 0x8E86B8},
    [INK_CELL] = {{81, 26}, {CYAN, BLUE}, 0, 0, 0x0072B2},
    [INK_ACTIVE] = {{214, 166}, {YELLOW, YELLOW}, BOLD, 0, 0xE69F00},
    [INK_NEW] = {{NONE, NONE}, {NONE, NONE}, BOLD, 0, 0x000000},
    [INK_GONE] = {{203, 160}, {RED, RED}, BOLD, 0, 0xD55E00},
    [INK_POINT] = {{42, 29}, {GREEN, GREEN}, 0, 0, 0x009E73},
    [INK_FAINT_POINT] = {{29, 115}, {GREEN, GREEN}, 0, DIM, 0x80CFB9},
    [INK_INCUMBENT] = {{213, 126}, {MAGENTA, MAGENTA}, BOLD, 0, 0xB8508F},
    [INK_RAY] = {{214, 166}, {YELLOW, YELLOW}, 0, 0, 0xE69F00},
    [INK_LOWER] = {{81, 26}, {CYAN, BLUE}, 0, 0, 0x0072B2},
    [INK_RIVAL] = {{178, 136}, {YELLOW, YELLOW}, 0, 0, 0xE69F00},
    [INK_MARK] = {{208, 166}, {YELLOW, RED}, 0, 0, 0xD55E00},
    [INK_CURSOR] = {{208, 166}, {YELLOW, RED}, CHIP, 0, 0xD55E00},
    [INK_NAME_CHOSEN] = {{214, 166}, {YELLOW, YELLOW}, CHIP, 0, 0xD55E00},
    [INK_NAME_FOUND] = {{42, 29}, {GREEN, GREEN}, CHIP, 0, 0x009E73},
    [INK_NAME_MADE] = {{NONE, NONE}, {NONE, NONE}, CHIP, 0, 0x000000},
};

static const Hue TINTS[TINT_COUNT] = {
    [TINT_NONE] = {{NONE, NONE}, {NONE, NONE}, .rgb = 0xFFFFFF},
    [TINT_REGION] = {{236, 254}, {NONE, NONE}, .rgb = 0xE6E6E6},
    [TINT_BODY_SIDE] = {{236, 250}, {NONE, NONE}, .rgb = 0xC8C8C8},
    [TINT_BODY_FRONT] = {{238, 252}, {NONE, NONE}, .rgb = 0xDEDEDE},
    [TINT_BODY_TOP] = {{240, 254}, {NONE, NONE}, .rgb = 0xF0F0F0},
    [TINT_PLAY_SIDE] = {{18, 111}, {BLUE, CYAN}, .rgb = 0x7FBCE4},
    [TINT_PLAY] = {{24, 153}, {BLUE, CYAN}, .rgb = 0xAAD8F4},
    [TINT_PLAY_TOP] = {{31, 195}, {BLUE, CYAN}, .rgb = 0xD0EAFA},
    [TINT_FACE] = {{94, 223}, {NONE, NONE}, .rgb = 0xF7DCA0},
};

static short colour_of(const Hue *hue, Palette palette)
{
    if (palette.colours >= 256)
        return hue->rich[palette.is_light];
    return palette.colours >= 8 ? hue->basic[palette.is_light] : (short)COLOUR_DEFAULT;
}

InkLook ink_look(Ink ink, Tint tint, Palette palette)
{
    const Hue *hue = &INKS[ink];
    InkLook look = {colour_of(hue, palette), colour_of(&TINTS[tint], palette),
                    hue->style | (palette.colours >= 256 ? 0 : hue->plain_style)};
    if (look.style & STYLE_REVERSE)
        look.background = COLOUR_DEFAULT;
    // The guess of dark or light may be wrong, and then the terminal's own ink would not show.
    if (look.background != COLOUR_DEFAULT && look.colour == COLOUR_DEFAULT)
        look.colour = colour_of(&(Hue){.rich = {RICH_WHITE, RICH_BLACK}, {WHITE, BLACK}}, palette);
    return look;
}

uint32_t ink_rgb(Ink ink)
{
    return INKS[ink].rgb;
}

uint32_t tint_rgb(Tint tint)
{
    return TINTS[tint].rgb;
}
