// Products, quotients and powers of positive values are linear in their logarithms. A linear
// program in those finds bounds that intervals cannot, as from x*y*z >= 1 with x*y, x*z and y*z at
// most 4.
#pragma once

#include "base/interrupt.h"
#include "oracle/global/relaxation/ranges.h"

// Narrows the nodes from `first` to before `end`. False if that leaves nothing.
bool monomials_narrow(Ranges *ranges, int first, int end, Interrupt interrupt);
