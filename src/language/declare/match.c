#include "language/declare/match.h"

#include "base/integers.h"

#include <limits.h>

void match_locate(const Match *match, int row, int column, int *line, int *place)
{
    const Sheet *sheet = &match->sheet;
    int down = match->transposed ? column - 1 : row;
    *line = down < 0 ? sheet->header : sheet->top + down;
    *place = sheet->left + (match->transposed ? row + 1 : column);
}

CsvCell match_cell(const Match *match, int row, int column)
{
    int line = 0;
    int place = 0;
    match_locate(match, row, column, &line, &place);
    return sheet_cell(&match->sheet, line, place);
}

const char *match_text(Match *match, int row, int column)
{
    sheet_cell_text(match_cell(match, row, column), &match->text);
    return text_view(&match->text);
}

bool match_fail(Match *match, int row, int column, const char *format, ...)
{
    Error cause = {0};
    va_list arguments;
    va_start(arguments, format);
    error_at_list(&cause, sheet_source(&match->sheet), match_cell(match, row, column).start, format,
                  arguments);
    va_end(arguments);
    expander_pass_error(match->expander, &cause);
    return false;
}

void match_orient(Match *match, bool transposed)
{
    int lines = match->sheet.bottom - match->sheet.top;
    int width = match->sheet.right - match->sheet.left;
    match->transposed = transposed;
    match->rows = transposed ? width - 1 : lines;
    match->columns = transposed ? lines + 1 : width;
}

bool match_fail_missing(Match *match, const char *label, int column)
{
    enum { MOST_COMPARED = 20000 };
    int nearest = -1;
    int count = min_int(column < 0 ? match->columns : match->rows, MOST_COMPARED);
    for (int i = 0, least = INT_MAX; i < count; i++) {
        const char *text = column < 0 ? match_text(match, -1, i) : match_text(match, i, column);
        int distance = *text ? spelling_distance(label, text) : INT_MAX;
        nearest = distance < least ? i : nearest;
        least = min_int(least, distance);
    }
    const char *sort = (column < 0) != match->transposed ? "column" : "row";
    if (nearest < 0)
        return match_fail(match, 0, 0, "'%s' needs the %s '%s', but the %ss have no labels",
                          match->statement->name, sort, label, sort);
    int row = column < 0 ? -1 : nearest;
    column = column < 0 ? nearest : column;
    return match_fail(match, row, column,
                      "'%s' needs the %s '%s', which is missing; the nearest is '%s'",
                      match->statement->name, sort, label, match_text(match, row, column));
}

int match_column(Match *match, const char *name)
{
    int best = -1;
    int tied = -1;
    for (int column = 0, most = 0; column < match->columns; column++) {
        int fit = heading_fit(match_text(match, -1, column), name);
        tied = fit > most ? -1 : fit > 0 && fit == most ? column : tied;
        best = fit > most ? column : best;
        most = max_int(most, fit);
    }
    if (tied >= 0)
        match_fail(match, -1, tied, "the column '%s' is repeated", match_text(match, -1, tied));
    return best;
}

Match match_start(Expander *expander, const Entity *entity)
{
    Match match = {expander, entity->statement, entity, .sheet = expander->sheet};
    match_orient(&match, false);
    return match;
}
