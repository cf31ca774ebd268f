#include "language/tables/csv_grid.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static bool is_blank(char byte)
{
    return byte == ' ' || byte == '\t' || byte == '\f' || byte == '\v';
}

static bool ends_cell(char byte, char separator)
{
    return byte == '\0' || byte == '\n' || byte == separator ||
           (separator == ' ' && is_blank(byte));
}

static const char *skip_padding(const char *at, char separator)
{
    while (is_blank(*at) && (*at != separator || separator == ' '))
        at++;
    return at;
}

static CsvCell make_cell(const char *start, const char *end)
{
    while (start < end && is_blank(*start))
        start++;
    while (end > start && is_blank(end[-1]))
        end--;
    return (CsvCell){start, (size_t)(end - start), cell_number(start, (size_t)(end - start))};
}

// The closing quote of a cell that is quoted from end to end, as RFC 4180 has it; otherwise NULL.
static const char *closing_quote(const char *at, char separator)
{
    if (*at != '"')
        return NULL;
    const char *quote = strchr(at + 1, '"');
    while (quote && quote[1] == '"')
        quote = strchr(quote + 2, '"');
    bool closes = quote && (ends_cell(quote[1], separator) ||
                            ends_cell(*skip_padding(quote + 1, separator), separator));
    return closes ? quote : NULL;
}

// Leaves `at` on the separator or the end of the line.
static CsvCell read_cell(const char **at, char separator)
{
    const char *start = skip_padding(*at, separator);
    const char *quote = closing_quote(start, separator);
    const char *end = quote ? quote + 1 : start;
    while (!ends_cell(*end, separator))
        end++;
    *at = end;
    return quote ? make_cell(start + 1, quote) : make_cell(start, end);
}

static size_t count_digits(CsvCell cell)
{
    size_t count = 0;
    for (size_t i = 0; i < cell.length; i++)
        count += cell.start[i] >= '0' && cell.start[i] <= '9';
    return count;
}

// Returns the end of the line, unless the grid gets full before it. NULL if interrupted.
static const char *read_line(CsvGrid *grid, const char *at, int most_cells, Interrupt interrupt,
                             Error *error)
{
    CsvLine line = {.first = grid->cells.count};
    size_t digits = 0;
    for (;; at++) {
        if (grid->cells.count % 4096 == 0 && interrupted(interrupt, error))
            return NULL;
        CsvCell cell = read_cell(&at, grid->separator);
        ARRAY_PUSH(grid->cells, cell);
        if (cell.length > 0)
            line.count = grid->cells.count - line.first;
        if (cell_is_number(cell.number)) {
            line.numbers++;
            digits += count_digits(cell);
        }
        if (*at == '\0' || *at == '\n' || grid->cells.count > most_cells)
            break;
    }
    if (grid->cells.count > most_cells)
        grid->overflow = at;
    bool separated = grid->cells.count - line.first > 1;
    if (separated || grid->separator == ' ' || grid->separator == NO_SEPARATOR)
        grid->digits += digits;
    grid->cells.count = line.first + line.count;
    if (line.count > 0)
        ARRAY_PUSH(grid->lines, line);
    return at;
}

bool csv_grid_split(Source source, char separator, int most_cells, Interrupt interrupt,
                    CsvGrid *grid, Error *error)
{
    *grid = (CsvGrid){source, .separator = separator};
    for (const char *at = source.text; *at && !grid->overflow; at += strspn(at, "\n")) {
        bool comment = at[0] == '#' && at[1] == ' ' && !strchr("\n,;\t|", at[2]);
        at = comment ? at + strcspn(at, "\n") : read_line(grid, at, most_cells, interrupt, error);
        if (!at)
            return false;
    }
    return true;
}

CsvCell csv_grid_cell(const CsvGrid *grid, int line, int column)
{
    CsvLine cells = grid->lines.items[line];
    if (column >= 0 && column < cells.count)
        return grid->cells.items[cells.first + column];
    CsvCell last = grid->cells.items[cells.first + cells.count - 1];
    return (CsvCell){last.start + last.length, 0, {{NAN, NAN}}};
}

void csv_grid_free(CsvGrid *grid)
{
    ARRAY_FREE(grid->cells);
    ARRAY_FREE(grid->lines);
}

bool csv_cell_is_one_of(CsvCell cell, const char *words)
{
    for (;; words++) {
        size_t length = strcspn(words, "|");
        if (length == cell.length && strncasecmp(cell.start, words, length) == 0)
            return true;
        words += length;
        if (!*words)
            return false;
    }
}

bool csv_cell_is_gap(CsvCell cell)
{
    return csv_cell_is_one_of(
        cell, "na|n/a|#n/a|nan|null|none|-|inf|-inf|infinity|#div/0!|#value!|#ref!|#num!");
}

bool csv_cell_is_heading(CsvCell cell)
{
    return csv_cell_is_one_of(cell, "name|names|label|item|items|product|products|id|index|key");
}

bool csv_cell_numbers_rows(CsvCell cell)
{
    return csv_cell_is_one_of(cell, "|#|id|index|i|t|no|nr|row|year|hour|period");
}

// How many numbers the line has, if all are years; otherwise 0.
static int count_years(const CsvGrid *grid, int line, bool in_even_steps)
{
    enum { FIRST_YEAR = 1900, LAST_YEAR = 2100, LONGEST_STEP = 10 };
    int count = 0;
    double last = NAN;
    double step = NAN;
    for (int column = 0; column < grid->lines.items[line].count; column++) {
        CsvCell cell = csv_grid_cell(grid, line, column);
        double year = cell.number.value[MARK_POINT];
        if (!cell_is_number(cell.number))
            continue;
        step = count == 1 ? year - last : step;
        bool even = count == 0 || (year - last == step && step != 0 && fabs(step) <= LONGEST_STEP);
        if (cell.length != 4 || !(year >= FIRST_YEAR && year <= LAST_YEAR) ||
            (in_even_steps && !even))
            return 0;
        last = year;
        count++;
    }
    return count;
}

bool csv_line_has_years(const CsvGrid *grid, int line, int bottom)
{
    int least = csv_cell_is_heading(csv_grid_cell(grid, line, 0)) ? 1 : 2;
    if (line + 1 >= bottom || count_years(grid, line, true) < least)
        return false;
    for (int below = line + 1; below < bottom; below++)
        if (count_years(grid, below, false) == 0)
            return true;
    return false;
}
