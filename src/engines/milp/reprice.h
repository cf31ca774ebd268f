// The primal simplex method on a tableau, for a program of which only the costs have changed.
#pragma once

#include "engines/milp/tableau.h"

// Where most slopes are 0 the dual method wanders. This gives each a small one of its own, until
// the tableau is repriced.
void tableau_perturb(Tableau *tableau, const Milp *milp);
// The tableau must be feasible, with x as its point. Takes in the costs and pivots to their least
// value. False if it does not get there, as when there is none.
bool tableau_reprice(Tableau *tableau, const Milp *milp, const double *x, Interrupt interrupt,
                     double *work);
