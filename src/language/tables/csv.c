// Chooses the separator. A comma may be one, or a decimal mark; where both readings give a table of
// the expected shape, the file is refused.
#include "language/tables/csv.h"

#include "base/file.h"
#include "base/text/decode.h"
#include "language/tables/csv_table.h"
#include "numeric/vector.h"

#include <string.h>

typedef struct {
    Source source;
    int rows, columns;
    Interrupt interrupt;
} Request;

// The attempt that explains the most digits; of equals, the first that finds the table.
static CsvTable best_attempt(const Request *request, const char *separators)
{
    CsvTable best = {0};
    for (const char *separator = separators; *separator; separator++) {
        if (*separator != NO_SEPARATOR && !strchr(request->source.text, *separator))
            continue;
        CsvTable attempt = csv_table_find(request->source, *separator, request->rows,
                                          request->columns, request->interrupt);
        if (attempt.error.status == STATUS_INTERRUPTED) {
            ARRAY_FREE(best.values);
            return attempt;
        }
        bool better =
            attempt.digits > best.digits || (attempt.digits == best.digits && !best.found &&
                                             (attempt.found || best.error.status == STATUS_OK));
        free(better ? best.values.items : attempt.values.items);
        if (better)
            best = attempt;
    }
    return best;
}

// `marked` used a semicolon, tab or bar, and `spaced` used spaces or no separator at all.
static const CsvTable *choose(const Request *request, const CsvTable *marked, const CsvTable *comma,
                              CsvTable *spaced)
{
    if (marked->digits > 0 && marked->digits >= comma->digits &&
        (marked->found || marked->digits >= spaced->digits))
        return marked;
    if (comma->digits == 0)
        return spaced;
    if (comma->digits > spaced->digits || comma->has_header)
        return comma;
    if (!spaced->found)
        return comma->found || comma->digits == spaced->digits ? comma : spaced;
    if (comma->found &&
        vector_distance(comma->values.items, spaced->values.items, comma->values.count) != 0) {
        spaced->found = false;
        error_at(&spaced->error, request->source, spaced->start,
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
    CsvTable attempts[ATTEMPTS] = {best_attempt(&request, ";\t|"), best_attempt(&request, ","),
                                   best_attempt(&request, "\n ")};
    const CsvTable *chosen =
        choose(&request, &attempts[MARKED], &attempts[COMMA], &attempts[SPACED]);
    for (int i = 0; i < ATTEMPTS; i++)
        if (attempts[i].error.status == STATUS_INTERRUPTED)
            chosen = &attempts[i];
    if (chosen->found)
        doubles_append(values, chosen->values.items, chosen->values.count);
    else if (error)
        *error = chosen->error;
    for (int i = 0; i < ATTEMPTS; i++)
        ARRAY_FREE(attempts[i].values);
    text_free(&plain);
    return chosen->found;
}

bool file_is_workbook(const char *path, Error *error)
{
    return file_has_extension(path, ".xlsx .xlsm .xlsb .xls .ods .numbers") &&
           !FAIL(error, STATUS_INVALID,
                 "%s: a workbook cannot be read; save its sheet as CSV, and name that file", path);
}
