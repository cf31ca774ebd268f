// What the methods that find a frontier by its zones share. Each supplies the steps that select a
// zone and search it.
#pragma once

#include "methods/regions/probe.h"

typedef struct MethodState {
    const MethodContext *context;
    Zones zones;
    Probe probe;
} ZoneFrontier;

ZoneFrontier *zone_frontier_create(const MethodContext *context);
void zone_frontier_free(ZoneFrontier *state);

// Whole steps.
bool zone_frontier_start(ZoneFrontier *state, Error *error);
void zone_frontier_split(ZoneFrontier *state);
void zone_frontier_test(ZoneFrontier *state);
