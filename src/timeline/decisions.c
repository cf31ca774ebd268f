#include "timeline/decisions.h"

#include "base/array.h"
#include "base/memory.h"
#include "numeric/vector.h"

#include <string.h>

enum { ZEROS = -1, WHOLE = -2 };
// Reading follows each link to an earlier decision, which costs about as much as so many changes.
enum { LINK_COST = 16 };

typedef struct {
    int base; // The decision that it changes, or ZEROS, or WHOLE
    int first_value, first_variable, count;
    int cost;         // Of reading it: the changes and links since a whole one or zeros
    double *unpacked; // Or NULL
} Record;

struct Decisions {
    int n, p;
    ARRAY(Record) records;
    Doubles outcomes, values;
    Ints variables;
    Ints unpacked; // The records that are
    double *base;  // Scratch
};

Decisions *decisions_create(int variable_count, int outcome_count)
{
    Decisions *decisions = NEW(Decisions);
    decisions->n = variable_count;
    decisions->p = outcome_count;
    decisions->base = NEW_ARRAY(double, variable_count);
    return decisions;
}

static void forget_unpacked(Decisions *decisions)
{
    for (int k = 0; k < decisions->unpacked.count; k++) {
        Record *record = &decisions->records.items[decisions->unpacked.items[k]];
        free(record->unpacked);
        record->unpacked = NULL;
    }
    decisions->unpacked.count = 0;
}

void decisions_free(Decisions *decisions)
{
    if (!decisions)
        return;
    forget_unpacked(decisions);
    ARRAY_FREE(decisions->records);
    ARRAY_FREE(decisions->outcomes);
    ARRAY_FREE(decisions->values);
    ARRAY_FREE(decisions->variables);
    ARRAY_FREE(decisions->unpacked);
    free(decisions->base);
    free(decisions);
}

// Among the latest n, so that the search costs no more than the outcomes did. ZEROS if there is
// none.
static int find_nearest(const Decisions *decisions, const double *y)
{
    int nearest = ZEROS;
    double least = INFINITY;
    for (int k = max_int(decisions->records.count - decisions->n, 0); k < decisions->records.count;
         k++) {
        double distance = 0;
        for (int i = 0; i < decisions->p; i++)
            distance += fabs(decisions->outcomes.items[k * decisions->p + i] - y[i]);
        nearest = distance <= least ? k : nearest;
        least = distance <= least ? distance : least;
    }
    return nearest;
}

static bool differs(double a, double b)
{
    return a != b || !signbit(a) != !signbit(b);
}

static Record plan_changes(Decisions *decisions, int base, const double *x)
{
    Record record = {.base = base};
    decisions_read(decisions, base, decisions->base);
    for (int j = 0; j < decisions->n; j++)
        record.count += differs(x[j], decisions->base[j]);
    record.cost = LINK_COST + record.count + (base >= 0 ? decisions->records.items[base].cost : 0);
    return record;
}

// A change takes half as much room again as a value alone.
static bool is_worthwhile(const Decisions *decisions, Record record)
{
    return record.cost <= decisions->n && 3L * record.count < 2L * decisions->n;
}

static void store_changes(Decisions *decisions, int base, const double *x)
{
    decisions_read(decisions, base, decisions->base);
    for (int j = 0; j < decisions->n; j++) {
        if (!differs(x[j], decisions->base[j]))
            continue;
        ARRAY_PUSH(decisions->variables, j);
        ARRAY_PUSH(decisions->values, x[j]);
    }
}

int decisions_add(Decisions *decisions, const double *x, const double *y)
{
    Record record = plan_changes(decisions, find_nearest(decisions, y), x);
    Record sparse = plan_changes(decisions, ZEROS, x);
    if (!is_worthwhile(decisions, record) || sparse.count <= record.count)
        record = sparse;
    if (!is_worthwhile(decisions, record))
        record = (Record){.base = WHOLE, .count = decisions->n};
    record.first_value = decisions->values.count;
    record.first_variable = decisions->variables.count;
    if (record.base == WHOLE)
        doubles_append(&decisions->values, x, decisions->n);
    else
        store_changes(decisions, record.base, x);
    doubles_append(&decisions->outcomes, y, decisions->p);
    ARRAY_PUSH(decisions->records, record);
    forget_unpacked(decisions);
    return decisions->records.count - 1;
}

void decisions_read(const Decisions *decisions, int number, double *x)
{
    const Record *records = decisions->records.items;
    Ints chain = {0};
    for (; number != ZEROS && records[number].base != WHOLE; number = records[number].base)
        ARRAY_PUSH(chain, number);
    if (number == ZEROS)
        memset(x, 0, (size_t)decisions->n * sizeof *x);
    else
        vector_copy(x, decisions->values.items + records[number].first_value, decisions->n);
    while (chain.count > 0) {
        const Record *record = &records[chain.items[--chain.count]];
        for (int k = 0; k < record->count; k++)
            x[decisions->variables.items[record->first_variable + k]] =
                decisions->values.items[record->first_value + k];
    }
    ARRAY_FREE(chain);
}

const double *decisions_at(Decisions *decisions, int number)
{
    Record *record = &decisions->records.items[number];
    if (record->base == WHOLE)
        return decisions->values.items + record->first_value;
    if (!record->unpacked) {
        record->unpacked = NEW_ARRAY(double, decisions->n);
        decisions_read(decisions, number, record->unpacked);
        ARRAY_PUSH(decisions->unpacked, number);
    }
    return record->unpacked;
}

int decisions_stored(const Decisions *decisions)
{
    return decisions->values.count;
}
