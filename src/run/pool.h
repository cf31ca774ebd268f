// The open cells of a method (vertices, triangles, simplices, boxes), ranked by a value and kept in
// step with their shapes in the trace. The method numbers its cells from 0 and keeps their data.
#pragma once

#include "numeric/heap.h"
#include "run/method.h"
#include "run/rule.h"

typedef enum {
    CELL_ABSENT,
    CELL_OPEN,
    CELL_SET_ASIDE, // It no longer ranks, until it is added again
} CellState;

typedef struct {
    CellState state;
    ShapeId shape;
    double value;
    int born, depth; // The iteration that made it, and how many selections led to it
    bool was_selected;
} PoolCell;

typedef enum { BY_RANK, BY_HAND, BY_RULE } Chooser;

typedef struct Pool {
    const MethodContext *context;
    Role role;
    double sign; // The least sign * value ranks first; among equals, the least number
    ARRAY(PoolCell) cells;
    Heap ranks;
    // Of each cell, if the user has a rule
    ARRAY(CellFacts) facts;
    Doubles rule_values;
    int open_count;
    int selected;    // The cell of this iteration, or -1
    Chooser chooser; // BY_RANK whenever that cell is the first
    ShapeId choice;  // The user's, for the next selection; or NO_SHAPE
} Pool;

// For the run.
Pool pool_create(const MethodContext *context, Cells cells);
void pool_release(Pool *pool);
const char *rank_label(Rank rank, const Problem *problem);

// Draws the cell, as trace_shape() does, and ranks it. A cell that was there before is replaced.
void pool_add(Pool *pool, int cell, const double *points, int point_count, double value);
// Retires the cell's shape. Does nothing to a cell that was never added.
void pool_remove(Pool *pool, int cell, Fate fate);
// With FATE_NONE its shape stays, and the user may still choose it.
void pool_set_aside(Pool *pool, int cell, Fate fate);

bool pool_is_open(const Pool *pool, int cell);
double pool_value(const Pool *pool, int cell);
// The open cell that ranks first, or -1.
int pool_first(Pool *pool);
// Its value; without one, the infinity that ranks last.
double pool_bound(Pool *pool);

// Begins an iteration at the cell that the user chose by hand or by a rule, or else at the first,
// of which there must be one. Bounds must still come from the first.
int pool_select(Pool *pool);
// The same for a method whose own choice is another open cell than the first.
int pool_select_preferring(Pool *pool, int preferred);
// "You chose" or "Your rule chose", to begin a sentence on a cell that is not the first.
const char *pool_chooser(const Pool *pool);
