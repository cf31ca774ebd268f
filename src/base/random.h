// SplitMix64 (Steele, Lea and Flood, 2014): a seed gives the same numbers on every machine.
#pragma once

#include <stdint.h>

// Start with `Random random = {seed};`.
typedef struct {
    uint64_t state;
} Random;

// In [low, high).
double random_between(Random *random, double low, double high);
// In low..high, both included.
int random_int(Random *random, int low, int high);
