#include "commands/export/points_csv.h"

#include "base/text/number.h"
#include "base/text/unicode.h"

#include <string.h>

typedef struct {
    const double *y, *x;
    int outcome_count;
} CsvRow;

typedef ARRAY(CsvRow) CsvRows;

// A spreadsheet takes a cell that starts with one of these signs for a formula, even in quotes. It
// may also part cells at a semicolon, so that is quoted too.
static void add_text(const char *text, Text *out)
{
    Text safe = {0};
    char first = text[strspn(text, " \t\r\n")];
    if (first && strchr("=+-@", first))
        text_add(&safe, "'");
    text_add_safe(&safe, text, false);
    (strpbrk(text_view(&safe), ",;\"\n") ? text_add_quoted : text_add)(out, text_view(&safe));
    text_add(out, ",");
    text_free(&safe);
}

static void add_names(const Strings *names, Text *out)
{
    for (int i = 0; i < names->count; i++)
        add_text(names->items[i], out);
}

static void add_numbers(const double *values, int count, Text *out)
{
    for (int i = 0; i < count; i++)
        text_printf(out, "%s,", values ? number_exact(values[i]).text : "");
}

static void end_row(Text *out)
{
    out->bytes[out->length - 1] = '\n';
}

static int by_outcomes(const void *a, const void *b)
{
    const CsvRow *first = a;
    const CsvRow *second = b;
    for (int i = 0; i < first->outcome_count; i++)
        if (first->y[i] != second->y[i])
            return first->y[i] < second->y[i] ? -1 : 1;
    return 0;
}

static CsvRows gather(const Scene *scene, bool only_pins)
{
    const Timeline *timeline = scene->timeline;
    const Marks *marks = &scene->marks;
    int p = timeline->header.outcomes.count;
    CsvRows rows = {0};
    for (int i = 0; i < marks->pin_count; i++)
        if (only_pins || !marks->pins[i].remark)
            ARRAY_PUSH(rows, (CsvRow){marks->pins[i].y, marks->pins[i].x, p});
    if (only_pins)
        return rows;
    if (marks->y)
        ARRAY_PUSH(rows, (CsvRow){marks->y, marks->x, p});
    for (ShapeId id = 0; id < timeline->steps.items[scene->step].shape_count; id++) {
        const Shape *shape = &timeline->shapes.items[id];
        if (shape_is_alive(shape, scene->step) &&
            (shape->role == ROLE_POINT || shape->role == ROLE_INCUMBENT))
            ARRAY_PUSH(rows,
                       (CsvRow){shape_points(timeline, shape), shape_decision(timeline, shape), p});
    }
    if (rows.count > 1)
        qsort(rows.items, (size_t)rows.count, sizeof *rows.items, by_outcomes);
    return rows;
}

bool points_write_csv(const Scene *scene, bool only_pins, Text *out, Error *error)
{
    const RunHeader *header = &scene->timeline->header;
    CsvRows rows = gather(scene, only_pins);
    if (rows.count == 0)
        return FAIL(error, STATUS_INVALID, "there are no points to export yet; `%s` first",
                    only_pins ? "pin" : "continue");
    if (only_pins)
        add_text("pin", out);
    add_names(&header->outcomes, out);
    add_names(&header->variables, out);
    text_add(out, header->relaxed ? "relaxed," : "");
    end_row(out);
    for (int i = 0; i < rows.count; i++) {
        const CsvRow *row = &rows.items[i];
        if (only_pins) {
            char *label = pin_label(&scene->marks, i);
            add_text(label, out);
            free(label);
        } else if (i > 0 && by_outcomes(row - 1, row) == 0) {
            continue;
        }
        add_numbers(row->y, header->outcomes.count, out);
        add_numbers(row->x, header->variables.count, out);
        text_add(out, header->relaxed ? "1," : "");
        end_row(out);
    }
    ARRAY_FREE(rows);
    return true;
}
