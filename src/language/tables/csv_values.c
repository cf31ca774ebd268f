#include "language/tables/csv_values.h"

#include <math.h>

// The first cell that is a number with only that decimal mark, or with both but two values.
typedef struct {
    CsvCell needs[MARK_COUNT], either;
} MarkEvidence;

// From these cells, or with NULL from all.
static MarkEvidence gather_evidence(const CsvGrid *grid, const Ints *cells)
{
    MarkEvidence evidence = {0};
    for (int i = (cells ? cells->count : grid->cells.count) - 1; i >= 0; i--) {
        CsvCell cell = grid->cells.items[cells ? cells->items[i] : i];
        if (!cell_is_number(cell.number))
            continue;
        if (isnan(cell.number.value[MARK_COMMA]))
            evidence.needs[MARK_POINT] = cell;
        else if (isnan(cell.number.value[MARK_POINT]))
            evidence.needs[MARK_COMMA] = cell;
        else if (cell.number.value[MARK_POINT] != cell.number.value[MARK_COMMA])
            evidence.either = cell;
    }
    return evidence;
}

static bool choose_mark(const CsvGrid *grid, const Ints *cells, DecimalMark *mark, Error *error)
{
    MarkEvidence evidence = gather_evidence(grid, cells);
    CsvCell point = evidence.needs[MARK_POINT];
    CsvCell comma = evidence.needs[MARK_COMMA];
    if (point.length > 0 && comma.length > 0)
        return FAIL_AT(error, grid->source, point.start > comma.start ? point.start : comma.start,
                       "'%.*s' has a decimal point but '%.*s' a decimal comma; use one of them",
                       QUOTED(point), QUOTED(comma));
    *mark = comma.length > 0 ? MARK_COMMA : MARK_POINT;
    if (point.length > 0 || comma.length > 0 || evidence.either.length == 0)
        return true;
    evidence = gather_evidence(grid, NULL);
    *mark = evidence.needs[MARK_COMMA].length > 0 ? MARK_COMMA : MARK_POINT;
    if ((evidence.needs[MARK_COMMA].length > 0) != (evidence.needs[MARK_POINT].length > 0))
        return true;
    // Spreadsheets separate with semicolons where the decimal mark is a comma.
    *mark = grid->separator == ';' ? MARK_COMMA : MARK_POINT;
    for (int i = 0; i < cells->count; i++) {
        CsvCell cell = grid->cells.items[cells->items[i]];
        const double *value = cell.number.value;
        if (fabs(value[*mark]) <= fabs(value[*mark == MARK_POINT ? MARK_COMMA : MARK_POINT]))
            continue;
        error_at(
            error, grid->source, cell.start,
            "'%.*s' is ambiguous: it is %.15g with a decimal point, but %.15g with a decimal comma",
            QUOTED(cell), value[MARK_POINT], value[MARK_COMMA]);
        error_add_detail(
            error, "Leave out the thousands separator, or write one number with a fourth decimal.");
        return false;
    }
    return true;
}

bool csv_take_values(const CsvGrid *grid, const Ints *cells, Doubles *values, Error *error)
{
    DecimalMark mark = MARK_POINT;
    if (!choose_mark(grid, cells, &mark, error))
        return false;
    for (int i = 0; i < cells->count; i++) {
        CsvCell cell = grid->cells.items[cells->items[i]];
        if (!isfinite(cell.number.value[mark]))
            return FAIL_AT(error, grid->source, cell.start, "'%.*s' is too large a number",
                           QUOTED(cell));
        ARRAY_PUSH(*values, cell.number.value[mark]);
    }
    return true;
}
