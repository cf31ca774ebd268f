// The primal simplex method on a tableau, for a program of which only the costs have changed.
#pragma once

#include "engines/milp/tableau.h"

// The tableau must be feasible, with x as its point. Takes in the costs and pivots to their least
// value. False if it does not get there, as when there is none.
bool tableau_reprice(Tableau *tableau, const Milp *milp, const double *x, Interrupt interrupt,
                     double *work);
