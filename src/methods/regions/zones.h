// Where a frontier of any shape may still lie, between two staircases.
//
// The upper one comes from the points found. What none of them beats is a union of zones, each all
// that is strictly below a corner, its top (the local upper bounds of Klamroth, Lacour and
// Vanderpooten, 2015). The lower one is made of floors: corners with no outcome strictly below
// them. A zone's depth is how far one can go down from its top, by the same share of every range,
// before meeting a floor. Every outcome is within the greatest depth of a point found.
#pragma once

#include "geometry/polyblock.h"
#include "run/pool.h"

typedef struct {
    double depth;
    double bound;    // On the goal within it, for a search that has one
    int misses;      // Searches of it that ran out of work and found no point
    int floors_seen; // Later ones may yet lower its depth
} Zone;

// The value by which a zone ranks: a bound on the goal. NaN drops the zone.
typedef double ZoneRank(const MethodState *method, int zone);

typedef struct {
    const MethodContext *context;
    int p;
    const Payoff *payoff;
    double range[MAX_OUTCOMES];      // Of the frontier, as far as it is known. It only grows.
    double resolution[MAX_OUTCOMES]; // Values closer than this are one
    ZoneRank *rank;                  // NULL ranks by depth, and drops zones that have none
    const MethodState *method;       // For the rank

    Polyblock tops; // Negated, so that a point takes away what it beats
    ARRAY(Zone) zones;
    Doubles lows; // Each zone's best corner
    Pool *pool;
    Doubles floors;
    Doubles points;
    Ints shapes; // Of the points
} Zones;

// Draws the ends of the frontier and their zones, after oracle_payoff(). The zones are zeroed, but
// for a rank and its method; with those, `bound` holds for the goal everywhere.
void zones_start(Zones *zones, const MethodContext *context, double bound);
void zones_free(Zones *zones);
// The eps that was set; otherwise 0 for a frontier of finitely many points, or else 1%.
double zones_eps(const MethodContext *context, const Payoff *payoff);

// Entries may be infinite.
void zones_top(const Zones *zones, int zone, double *top);
const double *zones_low(const Zones *zones, int zone);
// The distance from its top to the nearest point, as a share of the ranges: how much a new point in
// it could add to the picture, whatever has been proved.
double zones_room(const Zones *zones, int zone);
bool zones_holds(const Zones *zones, int zone, const double *y);

// Entries may be infinite.
void zones_add_floor(Zones *zones, const double *floor);
// Draws a point that no known one beats, in place of those that it beats.
void zones_show_point(Zones *zones, const Solution *point, double value);
// Splits the zones that hold the point.
void zones_split(Zones *zones, const Solution *point);
// Lets a zone see the latest floors, and ranks it again or drops it.
void zones_review(Zones *zones, int zone);
// Reviews zones until the first is up to date, and returns its value as pool_bound() does.
double zones_settle(Zones *zones);
