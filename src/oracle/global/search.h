// Branch and bound in decision space, for any program. A part is dropped for good when it has no
// feasible point, no efficient one, or none that the points found so far do not match.
#pragma once

#include "oracle/global/branching.h"
#include "oracle/global/monotone.h"
#include "oracle/global/points/local.h"
#include "oracle/global/relaxation/planes.h"
#include "oracle/oracle_type.h"

// Work is counted in steps of interval arithmetic, not in time, so that runs repeat exactly.
typedef struct {
    Graph graph;
    Ranges whole, part;
    Tree tree;
    Front front;
    Monotony monotony;
    Planes planes;
    Brancher brancher;
    Local local;
    Interrupt interrupt;
    bool *is_integer;
    double *x;

    bool is_started;
    double proof_work, point_work; // Spent on bounds, and on points
    double planes_merit;           // How much of the gap the last few relaxations closed
    long visits;                   // Of leaves
} GlobalSearch;

// The program starts with the problem's variables, and must outlive the search, which may not move.
void global_init(GlobalSearch *search, const Program *program, const OracleContext *context);
void global_free(GlobalSearch *search);

typedef struct {
    double gap;  // Enough between the best value and the bound. If infinite, any point will do.
    double work; // About the most to spend
} Effort;

typedef enum {
    GLOBAL_CLOSED,
    GLOBAL_TIRED, // The work is used up; asked again, it goes on from here
    GLOBAL_STUCK, // A part that cannot be split any more holds the bound down
    GLOBAL_FULL,  // So does the limit on memory
    GLOBAL_INTERRUPTED,
} GlobalEnd;

typedef struct {
    GlobalEnd end;
    double bound; // Infinite if no point meets the query's limits
    int leaf;     // The part with that bound, or -1
} Finding;

// The best point is the front's.
Finding global_ask(GlobalSearch *search, const Query *query, Effort effort);
// Whether it can be shown at once that no point with a variable in this range matters, when known
// points may be worse by `slack` in each outcome.
bool global_excludes(GlobalSearch *search, int variable, Interval range, const double *slack);
// Sets the ranges in `part`.
void global_load_part(GlobalSearch *search, const Interval *ranges);
// Leaves a leaf's ranges in `part`.
void global_look_at(GlobalSearch *search, int leaf);
