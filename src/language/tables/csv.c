// Chooses the separator. A comma may be one, or a decimal mark; where both readings give a table of
// the expected shape, the file is refused.
#include "language/tables/csv.h"

#include "base/file.h"
#include "base/text/decode.h"
#include "language/tables/csv_table.h"
#include "numeric/vector.h"

#include <string.h>

// Room for labels, titles and notes, beyond the numbers expected.
enum { SPARE_LINES = 4, SPARE_CELLS = 1000000 };

typedef struct {
    Source source;
    int rows, columns;
    Interrupt interrupt;
} Request;

typedef struct {
    size_t digits; // See CsvGrid; 0 if the separator was not tried
    bool found;
    CsvTable table;
    Error error;
} Attempt;

static Attempt attempt_with(const Request *request, char separator)
{
    Attempt attempt = {0};
    CsvGrid grid = {0};
    int most_cells = (int)fmin(
        ((double)request->rows + SPARE_LINES) * (request->columns + SPARE_LINES) + SPARE_CELLS,
        MOST_CSV_CELLS);
    attempt.found = csv_grid_split(request->source.text, separator, most_cells, request->interrupt,
                                   &grid, &attempt.error) &&
                    csv_table_find(&grid, request->source, request->rows, request->columns,
                                   &attempt.table, &attempt.error);
    attempt.digits = grid.digits;
    csv_grid_free(&grid);
    return attempt;
}

// The attempt that explains the most digits; of equals, the first that finds the table.
static Attempt best_attempt(const Request *request, const char *separators)
{
    Attempt best = {0};
    for (const char *separator = separators; *separator; separator++) {
        if (*separator != NO_SEPARATOR && !strchr(request->source.text, *separator))
            continue;
        Attempt attempt = attempt_with(request, *separator);
        if (attempt.error.status == STATUS_INTERRUPTED) {
            ARRAY_FREE(best.table.values);
            return attempt;
        }
        bool better =
            attempt.digits > best.digits || (attempt.digits == best.digits && !best.found &&
                                             (attempt.found || best.error.status == STATUS_OK));
        free(better ? best.table.values.items : attempt.table.values.items);
        if (better)
            best = attempt;
    }
    return best;
}

// `marked` used a semicolon, tab or bar, and `spaced` used spaces or no separator at all.
static const Attempt *choose(const Request *request, const Attempt *marked, const Attempt *comma,
                             Attempt *spaced)
{
    if (marked->digits > 0 && marked->digits >= comma->digits &&
        (marked->found || marked->digits >= spaced->digits))
        return marked;
    if (comma->digits == 0)
        return spaced;
    if (comma->digits > spaced->digits || comma->table.has_header)
        return comma;
    if (!spaced->found)
        return comma->found || comma->digits == spaced->digits ? comma : spaced;
    const Doubles *values = &comma->table.values;
    if (comma->found &&
        vector_distance(values->items, spaced->table.values.items, values->count) != 0) {
        spaced->found = false;
        error_at(&spaced->error, request->source, spaced->table.start,
                 "ambiguous commas: they could separate cells, or be decimal commas");
        error_add_detail(&spaced->error, "Use decimal points or semicolons, or add a header row.");
    }
    return spaced;
}

bool csv_read(const char *text, const char *origin, int rows, int columns, Interrupt interrupt,
              Doubles *values, Error *error)
{
    enum { MARKED, COMMA, SPACED, ATTEMPTS };
    Text plain = {0};
    decode_signs(text, &plain);
    Request request = {{origin, text_view(&plain)}, rows, columns, interrupt};
    Attempt attempts[ATTEMPTS] = {best_attempt(&request, ";\t|"), best_attempt(&request, ","),
                                  best_attempt(&request, "\n ")};
    const Attempt *chosen =
        choose(&request, &attempts[MARKED], &attempts[COMMA], &attempts[SPACED]);
    for (int i = 0; i < ATTEMPTS; i++)
        if (attempts[i].error.status == STATUS_INTERRUPTED)
            chosen = &attempts[i];
    if (chosen->found)
        doubles_append(values, chosen->table.values.items, chosen->table.values.count);
    else if (error)
        *error = chosen->error;
    for (int i = 0; i < ATTEMPTS; i++)
        ARRAY_FREE(attempts[i].table.values);
    text_free(&plain);
    return chosen->found;
}

bool file_is_workbook(const char *path, Error *error)
{
    return file_has_extension(path, ".xlsx .xlsm .xlsb .xls .ods .numbers") &&
           !FAIL(error, STATUS_INVALID,
                 "%s: a workbook cannot be read; save its sheet as CSV, and name that file", path);
}
