#include "language/tables/csv_table.h"

#include "base/memory.h"
#include "language/tables/csv_values.h"
#include "numeric/vector.h"

#include <string.h>

// Room for labels, titles and notes, beyond the numbers expected.
enum { SPARE_LINES = 4, SPARE_CELLS = 1000000 };

// The part of the grid that may still be data: lines top .. bottom - 1, and the listed columns.
typedef struct {
    const CsvGrid *grid;
    int rows, columns; // As expected
    int top, bottom;
    Ints kept;
    int label_column; // The last column of labels left of the data, or -1
    bool has_years;   // In a first line that was taken for the header
    Error *error;
} Search;

static CsvCell cell_at(const Search *search, int line, int kept)
{
    return csv_grid_cell(search->grid, line, search->kept.items[kept]);
}

static bool has_shape(const Search *search, int rows, int columns)
{
    bool is_list = search->rows == 1 || search->columns == 1;
    return (rows == search->rows && columns == search->columns) ||
           (is_list && rows == search->columns && columns == search->rows);
}

// A title and a header come before the first line with a number, and notes after the last.
static void trim_text_lines(Search *search)
{
    const CsvLine *lines = search->grid->lines.items;
    search->bottom = search->grid->lines.count;
    while (search->top < search->bottom && lines[search->top].numbers == 0)
        search->top++;
    while (search->bottom > search->top && lines[search->bottom - 1].numbers == 0)
        search->bottom--;
}

// Keeps the columns from the first to the last that hold mostly numbers, but for empty ones.
static void trim_text_columns(Search *search)
{
    const CsvGrid *grid = search->grid;
    int width = 0;
    for (int line = search->top; line < search->bottom; line++)
        width = max_int(width, grid->lines.items[line].count);
    int *numbers = NEW_ARRAY(int, width);
    int *words = NEW_ARRAY(int, width);
    for (int line = search->top; line < search->bottom; line++)
        for (int column = 0; column < grid->lines.items[line].count; column++) {
            CsvCell cell = csv_grid_cell(grid, line, column);
            numbers[column] += cell_is_number(cell.number);
            words[column] += cell.length > 0 && !cell_is_number(cell.number);
        }
    while (width > 0 && numbers[width - 1] == 0)
        width--;
    for (int column = 0; column < width; column++)
        if (search->kept.count == 0 && words[column] > numbers[column])
            search->label_column = column;
        else if (numbers[column] + words[column] > 0)
            ARRAY_PUSH(search->kept, column);
    free(numbers);
    free(words);
}

// Whether the cells from (line, kept) on, in steps of (down, across), count up in ones.
static bool counts_up(const Search *search, int line, int kept, int down, int across)
{
    double expected = floor(cell_at(search, line, kept).number.value[MARK_POINT]);
    for (; line < search->bottom && kept < search->kept.count; line += down, kept += across) {
        if (cell_at(search, line, kept).number.value[MARK_POINT] != expected)
            return false;
        expected++;
    }
    return true;
}

// Whether the line has a cell over each column, except perhaps the first.
static bool spans_columns(const Search *search, int line)
{
    if (line < 0 || search->grid->lines.items[line].count <= ARRAY_LAST(search->kept))
        return false;
    for (int kept = 1; kept < search->kept.count; kept++)
        if (cell_at(search, line, kept).length == 0)
            return false;
    return true;
}

// Numbers are taken for labels only on evidence, since a table that is merely too large must not be
// cut down in silence. If `needed`, the table has the expected shape only without them.
static bool is_label_column(const Search *search, int header, bool needed)
{
    if (search->kept.count < 2 || !spans_columns(search, header) || header + 1 == search->bottom)
        return false;
    CsvCell corner = cell_at(search, header, 0);
    if (csv_cell_is_one_of(corner, "|#|id|index"))
        return search->label_column < 0 || needed;
    return needed && !cell_is_number(corner.number) &&
           (csv_cell_is_one_of(corner, "i|j|k|no|nr|row|year") ||
            (search->bottom - header > 3 && counts_up(search, header + 1, 0, 1, 0)));
}

static bool is_header_line(const Search *search, bool needed)
{
    if (search->label_column < 0 || search->top + 1 == search->bottom)
        return false;
    return csv_grid_cell(search->grid, search->top, search->label_column).length == 0 ||
           (needed && search->kept.count > 2 && counts_up(search, search->top, 0, 0, 1));
}

// Values are taken in the order of the file, which whoever numbered the rows may not expect.
static bool drop_label_column(Search *search)
{
    for (int line = search->top + 1; line < search->bottom; line++) {
        CsvCell label = cell_at(search, line, 0);
        if (label.number.value[MARK_POINT] <= cell_at(search, line - 1, 0).number.value[MARK_POINT])
            return FAIL_AT(search->error, search->grid->source, label.start,
                           "the row numbered %.*s is out of order; sort the rows", QUOTED(label));
    }
    search->kept.count--;
    memmove(search->kept.items, search->kept.items + 1, (size_t)search->kept.count * sizeof(int));
    return true;
}

// Years above the numbers are headings, even if the table would have the expected shape with them.
static bool starts_with_years(const Search *search)
{
    return !spans_columns(search, search->top - 1) &&
           csv_line_has_years(search->grid, search->top, search->bottom);
}

static bool trim_numeric_labels(Search *search)
{
    int rows = search->bottom - search->top;
    int columns = search->kept.count;
    if (is_label_column(search, search->top - 1, has_shape(search, rows, columns - 1)))
        return drop_label_column(search);
    search->has_years = starts_with_years(search);
    if (search->has_years || is_header_line(search, has_shape(search, rows - 1, columns))) {
        search->top++;
    } else if (is_label_column(search, search->top, has_shape(search, rows - 1, columns - 1))) {
        search->top++;
        return drop_label_column(search);
    }
    return true;
}

static bool fail_not_number(const Search *search, CsvCell cell)
{
    return FAIL_AT(search->error, search->grid->source, cell.start, "'%.*s' is not a number",
                   QUOTED(cell));
}

static bool check_cells(const Search *search)
{
    for (int line = search->top; line < search->bottom; line++)
        for (int kept = 0; kept < search->kept.count; kept++) {
            CsvCell cell = cell_at(search, line, kept);
            if (cell.length == 0)
                return FAIL_AT(search->error, search->grid->source, cell.start,
                               "a number is missing here; other rows have %d", search->kept.count);
            if (!cell_is_number(cell.number))
                return fail_not_number(search, cell);
        }
    return true;
}

// A line such as "n/a" at either end of a list was taken for a title or a note.
static bool check_not_missing(const Search *search, int line)
{
    if (line < 0 || line >= search->grid->lines.count)
        return true;
    CsvCell cell = cell_at(search, line, search->kept.count - 1);
    return !csv_cell_is_gap(cell) || fail_not_number(search, cell);
}

static bool check_shape(const Search *search)
{
    int rows = search->bottom - search->top;
    int columns = search->kept.count;
    if (has_shape(search, rows, columns))
        return true;
    if (!check_not_missing(search, search->top - 1) || !check_not_missing(search, search->bottom))
        return false;
    const char *at = cell_at(search, search->top, 0).start;
    if (search->columns == 1 && (rows == 1 || columns == 1))
        error_at(search->error, search->grid->source, at, "expected %d number%s, but found %d",
                 search->rows, search->rows == 1 ? "" : "s", rows * columns);
    else
        error_at(search->error, search->grid->source, at,
                 "expected a table of %d x %d numbers (rows x columns), but found %d x %d",
                 search->rows, search->columns, rows, columns);
    if (search->has_years)
        error_add_detail(search->error,
                         "The first line holds years, which are taken as headings. If "
                         "they are data, put a line of headings above them.");
    else if (rows == search->columns && columns == search->rows)
        error_add_detail(search->error, "Transpose the table, or swap the parameter's indices.");
    else if (has_shape(search, rows, columns - 1) || has_shape(search, rows - 1, columns))
        error_add_detail(search->error, "If the first row or column holds labels, write them as "
                                        "words, or leave the corner above the row labels empty.");
    return false;
}

static bool take_values(const Search *search, Doubles *values)
{
    Ints cells = {0};
    for (int line = search->top; line < search->bottom; line++)
        for (int kept = 0; kept < search->kept.count; kept++)
            ARRAY_PUSH(cells, search->grid->lines.items[line].first + search->kept.items[kept]);
    bool ok = csv_take_values(search->grid, &cells, values, search->error);
    ARRAY_FREE(cells);
    return ok;
}

// "Costs, in euros" is a title, though a comma splits it in two.
static bool has_header(const Search *search)
{
    if (!spans_columns(search, search->top - 1))
        return false;
    CsvCell last = cell_at(search, search->top - 1, search->kept.count - 1);
    return last.start > search->grid->source.text && last.start[-1] != ' ';
}

static bool find_in_grid(const CsvGrid *grid, int rows, int columns, CsvTable *table)
{
    if (grid->overflow)
        return FAIL_AT(&table->error, grid->source, grid->overflow,
                       "the file holds far more than the %d x %d numbers expected", rows, columns);
    Search search = {grid, rows, columns, .label_column = -1, .error = &table->error};
    trim_text_lines(&search);
    trim_text_columns(&search);
    if (search.kept.count == 0)
        return FAIL_AT(&table->error, grid->source, grid->source.text,
                       "expected %d x %d numbers, but found no column of numbers", rows, columns);
    bool ok = trim_numeric_labels(&search) && check_cells(&search) && check_shape(&search) &&
              take_values(&search, &table->values);
    table->has_header = has_header(&search);
    table->start = cell_at(&search, search.top, 0).start;
    ARRAY_FREE(search.kept);
    return ok;
}

CsvTable csv_table_find(Source source, char separator, int rows, int columns, Interrupt interrupt)
{
    double room = ((double)rows + SPARE_LINES) * (columns + SPARE_LINES) + SPARE_CELLS;
    CsvTable table = {0};
    CsvGrid grid = {0};
    table.found = csv_grid_split(source, separator, (int)fmin(room, MOST_CSV_CELLS), interrupt,
                                 &grid, &table.error) &&
                  find_in_grid(&grid, rows, columns, &table);
    table.digits = grid.digits;
    csv_grid_free(&grid);
    return table;
}
