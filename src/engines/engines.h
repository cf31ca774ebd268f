// The engines. Each offers what it finds to an Answer, which checks it, and returns false only
// when it is interrupted or its library is missing.
#pragma once

#include "engines/lp/lp.h"
#include "engines/subproblem.h"
#include "numeric/tolerances.h"

// Before any solve: keeps OpenBLAS to one thread in the whole process. The matrices are too small
// to gain from more, and results then repeat exactly.
void engines_use_one_thread(void);

typedef enum {
    PACE_BOLD,     // Mehrotra's predictor and corrector: the fewest iterations
    PACE_CAUTIOUS, // Along the central path with a line search, for when that fails
} Pace;

// A primal-dual interior-point method on exact Hessians. Its multipliers give the proof. `memory`,
// which may be NULL, carries the last solution to the start of the next subproblem of its shape.
bool newton_solve(const Subproblem *sub, Pace pace, Doubles *memory, Interrupt interrupt,
                  Answer *answer, Error *error);

// NLopt's SLSQP. It has no multipliers, so it offers only a point.
bool slsqp_solve(const Subproblem *sub, Interrupt interrupt, Answer *answer, Error *error);

// The LP in which tangents stand for the curved parts: exact for a linear subproblem, and a proof
// for any other. It is kept between subproblems for its warm starts; a zeroed one is ready.
typedef struct {
    Lp *lp;
    double *sizes;                 // Of the variables, when it was built
    int first_link, first_tangent; // Rows
    LpResult result;               // Of the last solve
} Tangents;

// Adds tangents until the answer is closed, at most `rounds` times.
bool tangents_solve(Tangents *tangents, const Subproblem *sub, int rounds, Interrupt interrupt,
                    Answer *answer, Error *error);
void tangents_free(Tangents *tangents);

typedef struct {
    Engine choice;
    bool wants_vertices; // Linear subproblems must go to the simplex method
    Interrupt interrupt;
    Tangents tangents;
    Doubles last_ray;
} Engines;

// Picks engines by size and structure, and falls back from one to the next until the answer is
// certified. Otherwise fails with the status and a message that the caller may improve on.
bool engines_solve(Engines *engines, const Subproblem *sub, Answer *answer, Error *error);
// Whether a subproblem would go straight to the simplex method.
bool engines_use_simplex(const Engines *engines, const Subproblem *sub);
