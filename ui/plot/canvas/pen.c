#include "plot/canvas/pen.h"

#define ALWAYS LAYER_COUNT
#define DETAIL .is_detail = true

static const char PLAY[] = "still in play";
static const char PLAY_MEANS[] =
    "What the method has not ruled out. It shrinks as the run goes on.";

// A glyph has one meaning: pens share one only if they show the same thing in different views.
static const PenInfo PENS[PEN_COUNT] = {
    [PEN_REGION] = {'\'', .fancy = U'░', FORM_SPARSE, INK_REGION, LAYER_REGION,
                    .label = "attainable",
                    "Outcomes that a feasible decision attains or, in a convex model, improves on.",
                    DETAIL, .tint = TINT_REGION},
    [PEN_FEASIBLE] = {'\'', .fancy = U'░', FORM_SPARSE, INK_REGION, LAYER_REGION,
                      .label = "feasible", "Decisions that meet every constraint.",
                      .tint = TINT_REGION},
    [PEN_BODY_SIDE] = {' ', .fancy = 0, FORM_FULL, INK_REGION, LAYER_CELLS, .label = "",
                       .tint = TINT_BODY_SIDE},
    [PEN_BODY_FRONT] = {' ', .fancy = 0, FORM_FULL, INK_REGION, LAYER_CELLS, .label = "",
                        .tint = TINT_BODY_FRONT},
    [PEN_BODY_TOP] = {' ', .fancy = 0, FORM_FULL, INK_REGION, LAYER_CELLS, .label = "",
                      .tint = TINT_BODY_TOP},
    [PEN_PLAY_SIDE] = {':', .fancy = U'▒', FORM_FULL, INK_PLAY, LAYER_PLAY, .label = PLAY,
                       PLAY_MEANS, .tint = TINT_PLAY_SIDE},
    [PEN_PLAY_FRONT] = {':', .fancy = U'░', FORM_FULL, INK_PLAY, LAYER_PLAY, .label = PLAY,
                        PLAY_MEANS, .tint = TINT_PLAY},
    [PEN_PLAY_TOP] = {':', .fancy = U'░', FORM_FULL, INK_PLAY, LAYER_PLAY, .label = PLAY,
                      PLAY_MEANS, .tint = TINT_PLAY_TOP},
    [PEN_PLAY] = {':', .fancy = U'░', FORM_COVERING, INK_PLAY, LAYER_PLAY, .label = PLAY,
                  PLAY_MEANS, .tint = TINT_PLAY},
    [PEN_FACE] = {'$', .fancy = U'▓', FORM_FULL, INK_ACTIVE, LAYER_CUTS, .label = "cutting plane",
                  "The face that this iteration's cut made.", DETAIL, .tint = TINT_FACE},
    [PEN_BAR] = {'%', .fancy = U'█', FORM_FULL, INK_CELL, ALWAYS, .label = "value",
                 "The value of a variable, measured from zero."},

    [PEN_RIM] = {GLYPH_SLOPE, .fancy = U'⠂', FORM_DOTTED, INK_AXIS, LAYER_CELLS, .label = ""},
    [PEN_AXIS] = {GLYPH_SLOPE, .fancy = U'⠒', FORM_SOLID, INK_AXIS, ALWAYS, .label = ""},
    [PEN_SAMPLE] = {'.', .fancy = U'⠈', FORM_FAINT, INK_FRONTIER, LAYER_FRONTIER,
                    .label = "true frontier",
                    "Sample points of the true frontier, computed apart from the method."},
    [PEN_BOUNDARY] = {'\'', .fancy = U'⠂', FORM_DOTTED, INK_REGION, LAYER_REGION,
                      .label = "feasible",
                      "The edge of the feasible set, or its image among the outcomes."},
    [PEN_RELAXATION] =
        {'r', .fancy = U'⠂', FORM_DOTTED, INK_GHOST, LAYER_RELAXATION, .label = "with fractions",
         "The frontier if integer variables could be fractions. It is not attainable.", DETAIL},
    [PEN_GHOST] = {';', .fancy = U'⠌', FORM_FAINT, INK_GHOST, LAYER_GHOST,
                   .label = "before the change",
                   "The frontier as it was before the model changed."},
    [PEN_BOUND_LEVEL] = {'~', .fancy = U'⠄', FORM_FAINT, INK_LOWER, LAYER_LEVELS,
                         .label = "goal at its bound",
                         "The outcomes at which the goal equals its proved bound.", DETAIL},
    [PEN_BEST_LEVEL] = {'=', .fancy = U'⠂', FORM_DOTTED, INK_INCUMBENT, LAYER_LEVELS,
                        .label = "as good as *",
                        "The outcomes at which the goal has the best value found.", DETAIL},
    [PEN_GOAL_LEVEL] = {'=', .fancy = U'⠉', FORM_DASHED, INK_INCUMBENT, LAYER_LEVELS,
                        .label = "as good as *",
                        "The decisions at which the goal has the best value found."},
    [PEN_TOLERANCE] = {'!', .fancy = U'⠂', FORM_DOTTED, INK_GOOD, LAYER_LEVELS,
                       .label = "limit eps",
                       "The tolerance: the run ends when the error falls to this line."},
    [PEN_FRONTIER] = {'.', .fancy = U'⠢', FORM_SOLID, INK_FRONTIER, LAYER_FRONTIER,
                      .label = "true frontier",
                      "The true frontier, computed apart from the method."},
    [PEN_EFFICIENT_SET] = {'.', .fancy = U'⠶', FORM_THICK, INK_POINT, LAYER_FRONTIER,
                           .label = "true efficient set",
                           "The efficient decisions, computed apart from the method."},
    [PEN_PHI] = {'.', .fancy = U'⠔', FORM_SOLID, INK_FRONTIER, LAYER_FRONTIER,
                 .label = "true goal by weight",
                 "Phi: the best goal among the decisions of each weight. It can jump."},
    [PEN_PROFILE] = {'`', .fancy = U'⠒', FORM_SOLID, INK_FAINT_POINT, LAYER_POINTS,
                     .label = "joins a point",
                     "A point that was found, joined across its outcomes."},
    [PEN_UPRIGHT] = {'|', .fancy = U'⡇', FORM_SOLID, INK_AXIS, ALWAYS, .label = ""},
    [PEN_GONE_EDGE] = {',', .fancy = U'⠡', FORM_DOTTED, INK_GONE, LAYER_REMOVED,
                       .label = "old outline", "The outline of what this iteration removed."},
    [PEN_CHORD] =
        {'"', .fancy = U'⠤', FORM_DASHED, INK_POINT, LAYER_HULL, .label = "chord",
         "A chord between points found. The frontier lies between it and the outer edges."},
    [PEN_BEST_LINE] =
        {'=', .fancy = U'⠉', FORM_DASHED, INK_INCUMBENT, LAYER_LEVELS, .label = "as good as *",
         "The goal at the best point. A cell whose bound does not beat it is dropped."},
    [PEN_CUT] =
        {'$', .fancy = U'⠓', FORM_DASHED, INK_ACTIVE, LAYER_CUTS, .label = "cutting plane",
         "This iteration's cutting plane. It touches the frontier, and no outcome lies beyond it.",
         DETAIL},
    [PEN_PLANE] = {'$', .fancy = U'⠓', FORM_DASHED, INK_ACTIVE, LAYER_CUTS,
                   .label = "cutting plane",
                   "The plane that is about to cut. No outcome lies beyond it."},
    [PEN_EDGE] = {GLYPH_SLOPE, .fancy = U'⠒', FORM_SOLID, INK_CELL, LAYER_CELLS, .label = "outline",
                  "The outline of the cells, which hold all that is still in play."},
    [PEN_CELL_BOUND] = {'~', .fancy = U'⠒', FORM_SOLID, INK_CELL, LAYER_CELLS,
                        .label = "a cell's bound", "No weight in the cell gives a better goal."},
    [PEN_NEW_EDGE] = {GLYPH_SLOPE, .fancy = U'⠶', FORM_SOLID, INK_NEW, LAYER_CELLS,
                      .label = "new outline", "The outline of what this iteration made."},
    [PEN_ACTIVE_EDGE] = {'#', .fancy = U'⠶', FORM_THICK, INK_ACTIVE, LAYER_CELLS,
                         .label = "outline of v",
                         "The outline of the cell that this iteration chose."},
    [PEN_RIVAL] = {';', .fancy = U'⠉', FORM_DASHED, INK_RIVAL, ALWAYS, .label = "other run",
                   "The same for the run that is compared."},
    [PEN_BOUND] = {'~', .fancy = U'⠒', FORM_SOLID, INK_LOWER, ALWAYS, .label = "proved bound",
                   "The bound that no solution can beat, by iteration."},
    [PEN_BEST] = {'=', .fancy = U'⠶', FORM_THICK, INK_INCUMBENT, ALWAYS, .label = "best value",
                  "The goal at the best point, by iteration."},
    [PEN_GAP] = {GLYPH_SLOPE, .fancy = U'⠒', FORM_SOLID, INK_CELL, ALWAYS, .label = ""},
    [PEN_ACTIVE_PROFILE] = {'#', .fancy = U'⠊', FORM_SOLID, INK_ACTIVE, LAYER_CELLS,
                            .label = "line of v",
                            "The vertex that this iteration chose, joined across its outcomes."},
    [PEN_FOUND_PROFILE] = {GLYPH_SLOPE, .fancy = U'⠤', FORM_SOLID, INK_GOOD, LAYER_POINTS,
                           .label = "line of w",
                           "The point that this iteration found, joined across its outcomes."},
    [PEN_BEST_PROFILE] = {'=', .fancy = U'⠶', FORM_THICK, INK_INCUMBENT, LAYER_POINTS,
                          .label = "line of *",
                          "The best point so far, joined across its outcomes."},
    [PEN_LIMIT] = {'!', .fancy = U'⠇', FORM_DASHED, INK_MARK, LAYER_MARKS, .label = "limit",
                   "A limit that you set on an outcome."},
    [PEN_WISH] = {'^', .fancy = U'⠑', FORM_DOTTED, INK_MARK, LAYER_MARKS, .label = "to aim",
                  "Joins your aim to the efficient point nearest to it."},
    [PEN_TANGENT] = {'t', .fancy = U'⠔', FORM_SOLID, INK_MARK, LAYER_MARKS, .label = "trade-off",
                     "The tangent at your point. Its slope is the local rate of exchange."},
    [PEN_WEIGHTS] = {'&', .fancy = U'⠳', FORM_THICK, INK_MARK, LAYER_MARKS, .label = "weights",
                     "The outcomes with the same weighted sum as your point."},
    [PEN_RAY] = {GLYPH_ARROW, .fancy = U'⠊', FORM_SOLID, INK_RAY, LAYER_RAY, .label = "ray",
                 "The ray that this iteration shot towards the attainable set."},
    [PEN_CHOSEN_LINE] = {'X', .fancy = U'⣶', FORM_THICK, INK_MARK, ALWAYS, .label = "your choice",
                         "The shape that you selected, or your point joined across its outcomes."},

    [PEN_TICK] = {'+', .fancy = 0, FORM_SOLID, INK_AXIS, ALWAYS, .label = ""},
    [PEN_DIRECTION] = {'D', .fancy = 0, FORM_WEDGE, INK_CELL, LAYER_CELLS,
                       .label = "goes on for ever",
                       "An extreme direction: the frontier goes on this way without end."},
    [PEN_IDEAL] =
        {'I', .fancy = 0, FORM_DIAMOND, INK_DIM, LAYER_MARKS, .label = "ideal",
         "The best value of each outcome on its own. Usually no decision attains them all.",
         DETAIL},
    [PEN_NADIR] =
        {'Z', .fancy = 0, FORM_TRIANGLE, INK_DIM, LAYER_MARKS, .label = "nadir",
         "The worst value of each outcome on the frontier; an estimate beyond two outcomes.",
         DETAIL},
    [PEN_KNOWN_VERTEX] = {'V', .fancy = 0, FORM_SQUARE, INK_CELL, LAYER_CELLS,
                          .label = "known vertex",
                          "A vertex of the feasible set that the bounds make use of."},
    [PEN_VERTEX] = {'O', .fancy = U'○', FORM_RING, INK_CELL, LAYER_CELLS, .label = "vertex",
                    "A corner of the edges that enclose every outcome still in play."},
    [PEN_TRUE_POINT] = {'.', .fancy = U'·', FORM_RING, INK_FRONTIER, LAYER_FRONTIER,
                        .label = "true frontier",
                        "A point of the true frontier, computed apart from the method."},
    [PEN_DENT] = {'u', .fancy = U'◆', FORM_DIAMOND, INK_POINT, LAYER_POINTS,
                  .label = "found; no weighted sum gives it",
                  "An efficient point in a dent of the frontier. No weighted sum is best there."},
    [PEN_POINT] = {'o', .fancy = U'●', FORM_DISC, INK_POINT, LAYER_POINTS, .label = "found earlier",
                   "A point, or a weight, from an earlier iteration."},
    [PEN_RELAXED] =
        {'?', .fancy = 0, FORM_TRIANGLE, INK_WARNING, LAYER_POINTS, .label = "unproved",
         "The solution of a relaxation. It is not proved efficient, so it gives no bound."},
    [PEN_ALSO_FOUND] = {'W', .fancy = 0, FORM_DIAMOND, INK_GOOD, LAYER_POINTS,
                        .label = "also found now",
                        "Another point, or weight, from this iteration."},
    [PEN_ALSO_MADE] = {'N', .fancy = 0, FORM_PLUS, INK_NEW, LAYER_CELLS, .label = "also new",
                       "Another cell that this iteration made."},
    [PEN_REMOVED] = {'x', .fancy = 0, FORM_CROSS, INK_GONE, LAYER_REMOVED, .label = "also removed",
                     "Another cell that this iteration cut away or dropped."},
    [PEN_HIT] = {'h', .fancy = 0, FORM_DIAMOND, INK_ACTIVE, LAYER_RAY, .label = "ray's end",
                 "Where the ray ends. Nothing attainable beats it in every outcome."},
    [PEN_INCUMBENT] = {'*', .fancy = 0, FORM_STAR, INK_INCUMBENT, LAYER_POINTS,
                       .label = "best so far",
                       "The incumbent: the feasible point with the best goal so far."},
    [PEN_MADE] = {'a', .fancy = 0, FORM_BLOCK, INK_NAME_MADE, LAYER_CELLS, .label = "new",
                  "a, b, c and so on are the cells that this iteration made."},
    [PEN_ACTIVE] = {'v', .fancy = 0, FORM_BLOCK, INK_NAME_CHOSEN, LAYER_CELLS, .label = "chosen",
                    "The cell that this iteration chose."},
    [PEN_FOUND] = {'w', .fancy = 0, FORM_GEM, INK_NAME_FOUND, LAYER_POINTS, .label = "found",
                   "The point, or the weight, that this iteration found."},
    [PEN_KNEE] = {'K', .fancy = 0, FORM_WEDGE, INK_MARK, LAYER_MARKS, .label = "knee",
                  "The knee, where the frontier bulges most towards the ideal point."},
    [PEN_AIM] = {'A', .fancy = 0, FORM_PLUS, INK_MARK, LAYER_MARKS, .label = "aim",
                 "The outcome that you wished for."},
    [PEN_PIN] = {'P', .fancy = 0, FORM_GEM, INK_MARK, LAYER_MARKS, .label = "pin",
                 "A point that you pinned."},
    [PEN_WINDOW] = {'@', .fancy = U'■', FORM_SQUARE, INK_ACTIVE, LAYER_OVERVIEW,
                    .label = "this close-up",
                    "In the small map of the whole: the part that the picture shows."},
    [PEN_CHOSEN] = {'X', .fancy = 0, FORM_BLOCK, INK_CURSOR, ALWAYS, .label = "your choice",
                    "The shape or point that you selected."},
};

const PenInfo *pen_info(Pen pen)
{
    return &PENS[pen];
}

static int legend_group(Pen pen)
{
    if (PENS[pen].layer == LAYER_PLAY)
        return 0;
    return pen_is_name(pen) ? 2 : 1;
}

Pen pen_in_legend(int place)
{
    for (int group = 0; group < 3; group++)
        for (Pen pen = PEN_COUNT - 1; pen > PEN_NONE; pen--)
            if (*PENS[pen].label && legend_group(pen) == group && place-- == 0)
                return pen;
    return PEN_NONE;
}
