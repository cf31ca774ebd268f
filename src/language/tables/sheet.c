#include "language/tables/sheet.h"

#include "base/memory.h"
#include "base/names.h"
#include "base/text/decode.h"
#include "base/text/unicode.h"
#include "numeric/vector.h"

#include <string.h>
#include <utf8proc.h>

enum { MOST_TITLES = 8 }; // Lines above the header in which a number is not yet data

Source sheet_source(const Sheet *sheet)
{
    return (Source){sheet->path, text_view(&sheet->text)};
}

void sheet_free(Sheet *sheet)
{
    free(sheet->path);
    text_free(&sheet->text);
    csv_grid_free(&sheet->grid);
    *sheet = (Sheet){0};
}

CsvCell sheet_cell(const Sheet *sheet, int line, int column)
{
    if (line < 0 || line >= sheet->grid.lines.count)
        return (CsvCell){text_view(&sheet->text), 0, {{NAN, NAN}}};
    return csv_grid_cell(&sheet->grid, line,
                         column - (line == sheet->header && sheet->lacks_corner));
}

void sheet_cell_text(CsvCell cell, Text *out)
{
    text_clear(out);
    for (const char *at = cell.start; at < cell.start + cell.length;) {
        at += at[0] == '"' && at[1] == '"';
        uint32_t code = utf8_next(&at);
        text_add_code_point(out, code_point_is_control(code) ? ' ' : code);
    }
}

bool sheet_column_is_numeric(const Sheet *sheet, int column)
{
    int balance = 0;
    bool has_number = false;
    for (int line = sheet->top; line < sheet->bottom; line++) {
        CsvCell cell = sheet_cell(sheet, line, column);
        has_number |= cell_is_number(cell.number);
        balance += cell_is_number(cell.number) ? 1 : -(cell.length > 0 && !csv_cell_is_gap(cell));
    }
    return has_number && balance >= 0;
}

// Its letters and digits in lower case, perhaps only up to a bracket.
static void fold(const char *text, bool to_bracket, Text *out)
{
    for (uint32_t code; (code = utf8_next(&text)) != 0;) {
        if (to_bracket && (code == '(' || code == '['))
            break;
        utf8proc_category_t category = utf8proc_category((int32_t)code);
        if (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NO)
            text_add_code_point(out, (uint32_t)utf8proc_tolower((int32_t)code));
    }
}

int heading_fit(const char *heading, const char *name)
{
    Text wanted = {0};
    Text found = {0};
    decode_signs(name, &found);
    int fit = strcmp(heading, text_view(&found)) == 0 ? 3 : 0;
    fold(text_view(&found), false, &wanted);
    for (int loose = 0; loose < 2 && fit == 0 && wanted.length > 0; loose++) {
        text_clear(&found);
        fold(heading, loose, &found);
        fit = strcmp(text_view(&found), wanted.bytes) == 0 ? 2 - loose : 0;
    }
    text_free(&wanted);
    text_free(&found);
    return fit;
}

static int count_split_lines(const CsvGrid *grid)
{
    int count = 0;
    for (int line = 0; line < grid->lines.count; line++)
        count += grid->lines.items[line].count > 1;
    return count;
}

// Whether some line of several words comes before any number.
static bool has_text_header(const CsvGrid *grid)
{
    for (int line = 0; line < grid->lines.count && grid->lines.items[line].numbers == 0; line++)
        if (grid->lines.items[line].count > 1)
            return true;
    return false;
}

// Spaces also stand within labels, as in "Plant 1": they separate only if the first words differ.
static bool first_words_differ(const CsvGrid *grid)
{
    int last = grid->lines.count - 1;
    if (last < 1)
        return true;
    CsvCell a = csv_grid_cell(grid, last - 1, 0);
    CsvCell b = csv_grid_cell(grid, last, 0);
    return a.length != b.length || memcmp(a.start, b.start, a.length) != 0 ||
           grid->lines.items[last].numbers > 1;
}

// Whether `next` explains the text better than `best`, which was tried earlier.
static bool is_better(const CsvGrid *next, const CsvGrid *best)
{
    if (next->separator == ' ')
        return next->digits > best->digits && first_words_differ(next) &&
               (best->separator == NO_SEPARATOR || !has_text_header(best));
    if (best->separator == NO_SEPARATOR)
        return 2 * count_split_lines(next) > next->lines.count ||
               (next->digits > 0 && next->digits >= best->digits);
    return next->digits > best->digits ||
           (next->digits == best->digits && count_split_lines(next) > count_split_lines(best));
}

static bool split(Sheet *sheet, Interrupt interrupt, Error *error)
{
    Source source = sheet_source(sheet);
    if (!csv_grid_split(source, NO_SEPARATOR, MOST_CSV_CELLS, interrupt, &sheet->grid, error))
        return false;
    for (const char *separator = ";\t|, "; *separator; separator++) {
        CsvGrid next = {0};
        bool ok = !strchr(source.text, *separator) ||
                  csv_grid_split(source, *separator, MOST_CSV_CELLS, interrupt, &next, error);
        // A comma that only breaks up numbers, as in a list of 1,5 and 2,25, is their decimal mark.
        bool breaks_numbers = *separator == ',' && sheet->grid.separator == NO_SEPARATOR &&
                              next.digits <= sheet->grid.digits && next.digits > 0 &&
                              !has_text_header(&next);
        if (ok && next.lines.count > 0 && !breaks_numbers && is_better(&next, &sheet->grid)) {
            sheet->is_ambiguous = *separator == ' ' && sheet->grid.separator == ',' &&
                                  sheet->grid.digits > 0 && !has_text_header(&next) &&
                                  count_split_lines(&sheet->grid) == next.lines.count;
            CsvGrid worse = sheet->grid;
            sheet->grid = next;
            next = worse;
        }
        csv_grid_free(&next);
        if (!ok)
            return false;
    }
    return !sheet->grid.overflow ||
           FAIL_AT(error, source, sheet->grid.overflow,
                   "the table has too many cells: the limit is %d", MOST_CSV_CELLS);
}

// The lines from the first to the last that has a number, less a title such as "Plan,2024".
static void find_numbers(Sheet *sheet)
{
    const CsvLine *lines = sheet->grid.lines.items;
    int top = 0;
    int bottom = sheet->grid.lines.count;
    while (bottom > 0 && lines[bottom - 1].numbers == 0)
        bottom--;
    for (int line = 0, widest = 0; line < min_int(bottom, MOST_TITLES); line++) {
        top = lines[line].numbers == 0 && lines[line].count > widest && widest <= 2 ? line : top;
        widest = max_int(widest, lines[line].count);
    }
    while (top < bottom && lines[top].numbers == 0)
        top++;
    sheet->top = top;
    sheet->bottom = bottom;
}

static void find_columns(Sheet *sheet)
{
    sheet->left = sheet->right = 0;
    for (int line = sheet->top; line < sheet->bottom; line++) {
        int first = 0;
        while (sheet_cell(sheet, line, first).length == 0)
            first++;
        sheet->left = line == sheet->top ? first : min_int(sheet->left, first);
        sheet->right = max_int(sheet->right, sheet->grid.lines.items[line].count);
    }
}

// The last column in which the line has a number.
static int last_number(const Sheet *sheet, int line)
{
    int column = sheet->grid.lines.items[line].count - 1;
    while (column > 0 && !cell_is_number(sheet_cell(sheet, line, column).number))
        column--;
    return column;
}

// Whether a line with numbers holds headings all the same, such as years.
static bool looks_like_header(const Sheet *sheet, int line)
{
    if (line + 1 >= sheet->bottom)
        return false;
    for (int column = sheet->left; column < sheet->right; column++) {
        CsvCell cell = sheet_cell(sheet, line, column);
        if (cell.length > 0 && !cell_is_number(cell.number) && !csv_cell_is_gap(cell) &&
            cell_is_number(sheet_cell(sheet, line + 1, column).number))
            return true;
    }
    CsvCell corner = sheet_cell(sheet, line, sheet->left);
    return (corner.length == 0 && sheet_cell(sheet, line + 1, sheet->left).length > 0) ||
           csv_cell_is_heading(corner) || csv_line_has_years(&sheet->grid, line, sheet->bottom);
}

// Prose that a comma has split, as in "Costs, in euros", has a space that the rows lack.
static bool is_prose(const Sheet *sheet, int line, int row)
{
    CsvCell label = sheet_cell(sheet, line, sheet->left);
    CsvCell second = sheet_cell(sheet, line, sheet->left + 1);
    CsvCell usual = sheet_cell(sheet, row, sheet->left + 1);
    return (label.length > 0 && label.start[label.length - 1] == ':') ||
           csv_cell_is_one_of(label, "source|sources|note|notes") ||
           (sheet->grid.separator == ',' && second.length > 0 && second.start[-1] == ' ' &&
            usual.start[-1] != ' ');
}

// Whether a line without numbers is part of the table, given a row and its last number.
static bool spans(const Sheet *sheet, int line, int row, int column)
{
    int count = sheet->grid.lines.items[line].count;
    return count + (sheet->grid.separator == ' ') > column && count > sheet->left + 1 &&
           !is_prose(sheet, line, row);
}

static bool holds_units(const Sheet *sheet, int line, int column)
{
    CsvCell cell = sheet_cell(sheet, line, column);
    return csv_cell_is_one_of(sheet_cell(sheet, line, sheet->left), "|unit|units") ||
           (cell.length > 0 && strchr("([", cell.start[0]));
}

// Units may lie between the headings and the first number, and so may rows that lack their numbers.
static void find_header(Sheet *sheet)
{
    int row = sheet->top;
    int column = last_number(sheet, row);
    for (int line = row - 1; line >= 0; line--) {
        bool has_label = sheet_cell(sheet, line, sheet->left).length > 0;
        bool outranks = sheet->header < 0 || (has_label && sheet->grid.separator != ' ' &&
                                              sheet->grid.lines.items[line].count >=
                                                  sheet->grid.lines.items[sheet->header].count);
        if (outranks && spans(sheet, line, row, column))
            sheet->header = line;
        else if (sheet->header >= 0)
            break;
    }
    if (sheet->header >= 0)
        sheet->top = sheet->header + 1;
    while (sheet->top < row && holds_units(sheet, sheet->top, column))
        sheet->top++;
    if (sheet->header < 0 && looks_like_header(sheet, row))
        sheet->header = sheet->top++;
    // R writes no heading above the labels.
    sheet->lacks_corner = sheet->grid.separator == ' ' && sheet->header >= 0 &&
                          sheet->grid.lines.items[sheet->header].count == sheet->right - 1;
}

static void find_last_row(Sheet *sheet)
{
    int row = sheet->bottom - 1;
    while (sheet->bottom < sheet->grid.lines.count && sheet->grid.separator != ' ' &&
           sheet_cell(sheet, sheet->bottom, sheet->left).length > 0 &&
           spans(sheet, sheet->bottom, row, 0))
        sheet->bottom++;
    sheet->bottom -= sheet->bottom - sheet->top > 1 &&
                     csv_cell_is_one_of(sheet_cell(sheet, sheet->bottom - 1, sheet->left),
                                        "total|totals|sum|grand total");
}

bool sheet_tells_rows_apart(const Sheet *sheet, int first, int count)
{
    Names seen = {0};
    Text key = {0};
    bool differ = true;
    for (int line = sheet->top; differ && line < sheet->bottom; line++) {
        text_clear(&key);
        for (int column = first; column < first + count; column++) {
            CsvCell cell = sheet_cell(sheet, line, column);
            text_printf(&key, "%.*s\n", (int)cell.length, cell.start);
            differ = differ && cell.length > 0;
        }
        differ = differ && names_find(&seen, key.bytes, key.length) < 0;
        names_put(&seen, key.bytes, key.length, 0);
    }
    names_free(&seen);
    text_free(&key);
    return differ;
}

static int find_label_column(const Sheet *sheet)
{
    CsvCell corner = sheet_cell(sheet, sheet->header, sheet->left);
    if (!sheet_column_is_numeric(sheet, sheet->left) ||
        csv_cell_is_one_of(corner, "i|t|year|hour|period"))
        return sheet->left;
    for (int column = sheet->left + 1; column < sheet->right; column++)
        if (!sheet_column_is_numeric(sheet, column) &&
            ((column == sheet->left + 1 && csv_cell_numbers_rows(corner)) ||
             sheet_tells_rows_apart(sheet, column, 1)))
            return column;
    return sheet->left;
}

static void find_table(Sheet *sheet)
{
    sheet->header = -1;
    find_numbers(sheet);
    bool has_numbers = sheet->top < sheet->bottom;
    if (!has_numbers)
        sheet->top = 0;
    // In a single column, only the first line can be anything but a label.
    if (!has_numbers || sheet->grid.separator == NO_SEPARATOR)
        sheet->bottom = sheet->grid.lines.count;
    find_columns(sheet);
    if (sheet->grid.separator == NO_SEPARATOR) {
        sheet->top = 0;
        bool heads = csv_cell_is_heading(sheet_cell(sheet, 0, 0)) ||
                     (sheet->bottom > 1 && sheet->grid.lines.items[0].numbers == 0 &&
                      sheet_column_is_numeric(sheet, 0));
        sheet->header = heads ? sheet->top++ : -1;
    } else if (has_numbers) {
        find_header(sheet);
        find_last_row(sheet);
    } else {
        while (sheet->top + 1 < sheet->bottom &&
               sheet->grid.lines.items[sheet->top].count <= sheet->left + 1)
            sheet->top++;
        sheet->header = sheet->top++;
    }
    if (sheet->header >= 0)
        sheet->right = max_int(sheet->right, sheet->grid.lines.items[sheet->header].count);
    sheet->label_column = find_label_column(sheet);
}

bool sheet_open(const char *text, const char *path, Interrupt interrupt, Sheet *sheet, Error *error)
{
    sheet_free(sheet);
    sheet->path = string_copy(path);
    decode_signs(text, &sheet->text);
    if (!split(sheet, interrupt, error)) {
        sheet_free(sheet);
        return false;
    }
    find_table(sheet);
    return true;
}

bool sheet_check(const Sheet *sheet, Error *error)
{
    const char *start = sheet_cell(sheet, sheet->top, 0).start;
    if (sheet->top >= sheet->bottom)
        return FAIL_AT(error, sheet_source(sheet), start, "the table has no rows");
    if (!sheet->is_ambiguous)
        return true;
    error_at(error, sheet_source(sheet), start,
             "ambiguous commas: they could separate cells, or be decimal commas");
    error_add_detail(error, "Use decimal points or semicolons, or add a header row.");
    return false;
}
