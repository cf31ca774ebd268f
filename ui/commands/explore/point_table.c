#include "commands/explore/point_table.h"

#include "base/memory.h"
#include "base/text/unicode.h"
#include "numeric/heap.h"
#include "session/words.h"

enum { DIGITS = 6, CHANGE_DIGITS = 4, MOST_AS_COLUMNS = 6, MOST_AS_ROWS = 40 };

const char *point_table_name(const PointTable *table, int quantity)
{
    const RunHeader *header = table->header;
    int p = header->outcomes.count;
    return quantity < p ? header->outcomes.items[quantity] : header->variables.items[quantity - p];
}

static int quantity_count(const PointTable *table)
{
    return table->header->outcomes.count + table->header->variables.count;
}

double point_table_value(const PointTable *table, int point, int quantity)
{
    return table->values.items[point * quantity_count(table) + quantity];
}

static NumberText value_text(const PointTable *table, int point, int quantity)
{
    double value = point_table_value(table, point, quantity);
    return isnan(value) ? (NumberText){""} : number_text(value, DIGITS);
}

// 0 if the points look alike in it.
static double spread(const PointTable *table, int quantity)
{
    double low = NAN;
    double high = NAN;
    for (int i = 0; i < table->count; i++) {
        low = fmin(low, point_table_value(table, i, quantity));
        high = fmax(high, point_table_value(table, i, quantity));
    }
    return words_equal(number_text(low, DIGITS).text, number_text(high, DIGITS).text) ? 0
                                                                                      : high - low;
}

PointTable point_table_create(const Scene *scene, const NamedPoint *points, int count)
{
    PointTable table = {.header = &scene->timeline->header, .points = points, .count = count};
    int p = table.header->outcomes.count;
    for (int i = 0; i < count; i++) {
        double y[MAX_OUTCOMES];
        scene_tidy_outcomes(scene, points[i].y, y);
        doubles_append(&table.values, y, p);
        double *x = points[i].x ? scene_tidy_decision(scene, points[i].x) : NULL;
        for (int k = 0; k < table.header->variables.count; k++)
            ARRAY_PUSH(table.values, x ? x[k] : NAN);
        free(x);
    }
    Heap widest_first = {0};
    for (int quantity = p; quantity < quantity_count(&table); quantity++)
        if (spread(&table, quantity) > 0)
            heap_push(&widest_first, -spread(&table, quantity), quantity);
    while (widest_first.count > 0) {
        int quantity = heap_pop(&widest_first).id;
        ARRAY_PUSH(table.differing, quantity);
    }
    ARRAY_FREE(widest_first);
    return table;
}

void point_table_free(PointTable *table)
{
    ARRAY_FREE(table->values);
    ARRAY_FREE(table->differing);
}

static void add_cell(Strings *cells, const char *text)
{
    ARRAY_PUSH(*cells, string_copy(text));
}

static int widest(const Strings *cells)
{
    int width = 0;
    for (int i = 0; i < cells->count; i++)
        width = max_int(width, utf8_width(cells->items[i]));
    return width;
}

// Appends a cell to each line, and frees the cells. The first column is flush left.
static void add_column(Strings *cells, bool is_first, Text *lines)
{
    int width = widest(cells);
    for (int i = 0; i < cells->count; i++) {
        if (is_first)
            words_pad(cells->items[i], width, &lines[i]);
        else
            text_printf(&lines[i], "  %*s%s", width - utf8_width(cells->items[i]), "",
                        cells->items[i]);
    }
    strings_free(cells);
}

// Frees the lines.
static void write_lines(Text *lines, int count, Text *out)
{
    for (int i = 0; i < count; i++) {
        while (lines[i].length > 0 && lines[i].bytes[lines[i].length - 1] == ' ')
            lines[i].length--;
        text_printf(out, "%.*s\n", (int)lines[i].length, text_view(&lines[i]));
        text_free(&lines[i]);
    }
    free(lines);
}

// The heading and the points' names, or with a quantity its name and values.
static Strings column_of(const PointTable *table, int quantity)
{
    Strings cells = {0};
    add_cell(&cells, quantity < 0 ? "" : point_table_name(table, quantity));
    for (int i = 0; i < table->count; i++)
        add_cell(&cells,
                 quantity < 0 ? table->points[i].name : value_text(table, i, quantity).text);
    return cells;
}

static void write_differences(const PointTable *table, Text *out)
{
    int rows = min_int(table->differing.count, MOST_AS_ROWS);
    Text *lines = NEW_ARRAY(Text, rows + 1);
    for (int point = -1; point < table->count; point++) {
        Strings cells = {0};
        add_cell(&cells, point < 0 ? "" : table->points[point].name);
        for (int i = 0; i < rows; i++) {
            int quantity = table->differing.items[i];
            add_cell(&cells, point < 0 ? point_table_name(table, quantity)
                                       : value_text(table, point, quantity).text);
        }
        add_column(&cells, point < 0, lines);
    }
    text_printf(out, "The decisions differ in %d of %d variables%s:\n", table->differing.count,
                table->header->variables.count,
                rows < table->differing.count ? ", most in these" : "");
    write_lines(lines, rows + 1, out);
}

void point_table_write(const PointTable *table, Text *out)
{
    bool are_few = table->header->variables.count <= MOST_AS_COLUMNS;
    int end = are_few ? quantity_count(table) : table->header->outcomes.count;
    Text *lines = NEW_ARRAY(Text, table->count + 1);
    for (int quantity = -1; quantity < end; quantity++) {
        Strings cells = column_of(table, quantity);
        add_column(&cells, quantity < 0, lines);
    }
    for (int i = 0; i < table->count; i++)
        if (table->points[i].remark)
            text_printf(&lines[i + 1], "  %s", table->points[i].remark);
    write_lines(lines, table->count + 1, out);
    if (!are_few && table->differing.count > 0)
        write_differences(table, out);
}

static Strings change_column(const PointTable *table, int quantity)
{
    Strings cells = column_of(table, quantity);
    if (quantity < 0) {
        add_cell(&cells, "change");
        return cells;
    }
    double change = point_table_value(table, 1, quantity) - point_table_value(table, 0, quantity);
    change = spread(table, quantity) > 0 ? change : 0;
    ARRAY_PUSH(cells, string_printf("%s%s", change > 0 ? "+" : "",
                                    number_rounded(change, CHANGE_DIGITS).text));
    return cells;
}

void point_table_write_change(const PointTable *table, int columns, Text *out)
{
    enum { LINES = 4, ROOM_FOR_REST = 12 };
    Text *lines = NEW_ARRAY(Text, LINES);
    for (int quantity = -1; quantity < table->header->outcomes.count; quantity++) {
        Strings cells = change_column(table, quantity);
        add_column(&cells, quantity < 0, lines);
    }
    for (int i = 0; i < table->differing.count; i++) {
        Strings cells = change_column(table, table->differing.items[i]);
        int left = table->differing.count - i;
        if (utf8_width(text_view(lines)) + 2 + widest(&cells) + (left > 1 ? ROOM_FOR_REST : 0) >
            columns) {
            text_printf(lines, "  (%d more)", left);
            strings_free(&cells);
            break;
        }
        add_column(&cells, false, lines);
    }
    write_lines(lines, LINES, out);
}
