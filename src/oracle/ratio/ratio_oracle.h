// What only the ratio oracle can be asked.
#pragma once

#include "oracle/ratio/ratio_bound.h"
#include "oracle/ratio/ratio_solver.h"

// NULL for an oracle of another kind. The set is prepared by oracle_payoff() or ratio_check().
RatioSet *ratio_oracle_set(const Oracle *oracle);
// Of a ratio oracle whose set has been prepared. It owns them, and counts what they solve.
RatioSolver *ratio_oracle_solver(const Oracle *oracle);
CellBounder *ratio_oracle_bounder(const Oracle *oracle);
