// Points side by side: their outcomes, and how their decisions differ.
#pragma once

#include "base/text/number.h"
#include "plot/scene.h"

// The values of some points without the solver's noise. Its quantities are the outcomes, and after
// them the variables.
typedef struct {
    const RunHeader *header;
    const NamedPoint *points;
    int count;
    Doubles values;
    Ints differing; // The variables that differ, as quantities; those that differ most come first
} PointTable;

PointTable point_table_create(const Scene *scene, const NamedPoint *points, int count);
void point_table_free(PointTable *table);
const char *point_table_name(const PointTable *table, int quantity);
// NaN for a variable of a point without a decision.
double point_table_value(const PointTable *table, int point, int quantity);

// A row for each point. The variables are columns if they are few, and otherwise those that differ
// follow in a table of their own.
void point_table_write(const PointTable *table, Text *out);
// For two points: a row for each, and one for the change, with as many of the variables that differ
// as `columns` has room for.
void point_table_write_change(const PointTable *table, int columns, Text *out);
