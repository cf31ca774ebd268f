// Small zero-sum games.
#pragma once

// The least, over mixtures of the columns, of the greatest loss in any row. `losses` is by rows.
// The result is the loss of an actual mixture, so rounding can only make it too large.
double game_value(const double *losses, int rows, int columns);
