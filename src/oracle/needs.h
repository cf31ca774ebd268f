// What a method may need of a model and its oracle.
#pragma once

typedef enum {
    NEEDS_CONTINUITY = 1 << 0,    // No variable is integer
    NEEDS_CONVEXITY = 1 << 1,     // Every mixture of attained outcomes is attained or beaten
    NEEDS_PLANES = 1 << 2,        // Each answer of the oracle comes with a supporting plane
    NEEDS_RATIOS = 1 << 3,        // The outcomes are ratios of affine functions, on a polytope
    NEEDS_MONOTONE_GOAL = 1 << 4, // The goal moves one way as outcomes get worse
    NEEDS_ENVELOPES = 1 << 5,     // It bounds the goal itself, and so assumes nothing of the model
    NEEDS_EFFICIENCY = 1 << 6,    // A point is proved efficient, and not just the best within a gap
    NEEDS_EXACTNESS = 1 << 7,     // The upper image in exact terms, as in upper_image.h
} Need;
