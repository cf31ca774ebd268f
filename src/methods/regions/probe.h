// The search of one zone, and the steps that the methods on zones share.
#pragma once

#include "methods/regions/zones.h"

typedef struct {
    int zone;
    double depth;                                        // The zone's, beforehand
    double start[MAX_OUTCOMES], direction[MAX_OUTCOMES]; // Limits, where the direction is 0
    double floor[MAX_OUTCOMES];                          // What the search proved
    Solution point;                                      // The best that it found
    bool is_new; // The point is in the zone, and has been made efficient
} Probe;

// Shoots a ray up through the zone's top, whose length may be off by `gap`. It meets the point that
// is deepest in the zone. Writes nothing.
bool probe_shoot(const Zones *zones, int zone, double gap, Probe *probe, Error *error);
// Makes the point efficient if it is in the zone, for a probe whose floor and point are set.
bool probe_examine(const Zones *zones, Probe *probe, Error *error);
// Draws and words the ray and its point, whose goal is `value`.
void probe_show(Zones *zones, const Probe *probe, double value);
// Adds the floor, splits the zones at a new point, and words what became of the zone.
void probe_apply(Zones *zones, const Probe *probe);

// "cost < 12, profit > 30": what is in a zone.
void probe_describe_zone(const Zones *zones, int zone, Text *out);
