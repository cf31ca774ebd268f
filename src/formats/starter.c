#include "formats/starter.h"

#include "base/file.h"
#include "base/memory.h"
#include "base/names.h"
#include "base/text/unicode.h"
#include "language/imported.h"
#include "language/tables/sheet.h"
#include "numeric/vector.h"

#include <string.h>
#include <utf8proc.h>

enum { MOST_COLUMNS = 200, LONGEST_NAME = 40 };

typedef struct {
    Phrase name;   // As the language reads it
    Phrase source; // The same for its parameter
    int place;
} Column;

typedef struct {
    Sheet sheet;
    const char *file;
    int key_count; // The columns, from the label column on, that name a row; 0 if none do
    Phrase set;
    ARRAY(Column) columns;
    Names taken;
    Text left_out;
    Text scratch; // The last cell or name
} Starter;

static const char *cell_text(Starter *starter, int line, int column)
{
    sheet_cell_text(sheet_cell(&starter->sheet, line, column), &starter->scratch);
    return text_view(&starter->scratch);
}

// "Max Speed (km/h)" gives max_speed.
static Phrase spell_name(const char *heading, const char *otherwise)
{
    Text name = {0};
    bool gap = false;
    for (uint32_t code; (code = utf8_next(&heading)) != 0 && name.length < LONGEST_NAME;) {
        utf8proc_category_t category = utf8proc_category((int32_t)code);
        if ((code == '(' || code == '[') && name.length > 0)
            break;
        if (category < UTF8PROC_CATEGORY_LU || category > UTF8PROC_CATEGORY_ND) {
            gap = name.length > 0;
            continue;
        }
        text_add(&name, name.length == 0 && category == UTF8PROC_CATEGORY_ND ? "in_" : "");
        text_add(&name, gap ? "_" : "");
        text_add_code_point(&name, (uint32_t)utf8proc_tolower((int32_t)code));
        gap = false;
    }
    Phrase spelt = phrase("%s", name.length > 0 ? name.bytes : otherwise);
    text_free(&name);
    return spelt;
}

// The name as the language reads it, numbered if it is taken.
static Phrase claim_name(Starter *starter, const char *stem, const char *ending)
{
    Phrase name = phrase("%s%s", stem, ending);
    for (int number = 2; names_find(&starter->taken, name.text, strlen(name.text)) >= 0; number++)
        name = phrase("%s%s_%d", stem, ending, number);
    names_put(&starter->taken, name.text, strlen(name.text), 0);
    text_clear(&starter->scratch);
    model_write_name(name.text, &starter->scratch);
    return phrase("%s", starter->scratch.bytes);
}

// A row is named by its first text, or by as many as it takes, as with make and model.
static int count_keys(const Starter *starter)
{
    enum { MOST_KEYS = 3 };
    const Sheet *sheet = &starter->sheet;
    if (sheet_column_is_numeric(sheet, sheet->label_column))
        return sheet->header >= 0 &&
               csv_cell_numbers_rows(sheet_cell(sheet, sheet->header, sheet->label_column)) &&
               sheet_tells_rows_apart(sheet, sheet->label_column, 1);
    for (int count = 1;
         count <= MOST_KEYS && !sheet_column_is_numeric(sheet, sheet->label_column + count - 1);
         count++)
        if (sheet_tells_rows_apart(sheet, sheet->label_column, count))
            return count;
    return 0;
}

// Why the column cannot be read, or NULL.
static const char *fault_of(Starter *starter, int column, Names *headings)
{
    const Sheet *sheet = &starter->sheet;
    const char *heading = cell_text(starter, sheet->header, column);
    if (!*heading || names_find(headings, heading, strlen(heading)) > 1)
        return "it needs a heading of its own";
    for (int line = sheet->top; line < sheet->bottom; line++)
        if (!cell_is_number(sheet_cell(sheet, line, column).number))
            return "a number is missing in it";
    return starter->columns.count < MOST_COLUMNS ? NULL : "there are too many";
}

static void choose_columns(Starter *starter)
{
    const Sheet *sheet = &starter->sheet;
    Names headings = {0}; // How often each appears
    for (int column = sheet->left; column < sheet->right; column++) {
        const char *heading = cell_text(starter, sheet->header, column);
        names_put(&headings, heading, strlen(heading),
                  max_int(names_find(&headings, heading, strlen(heading)), 0) + 1);
    }
    bool is_numbered = starter->key_count > 0 &&
                       csv_cell_numbers_rows(sheet_cell(sheet, sheet->header, sheet->left));
    for (int column = sheet->left + is_numbered; column < sheet->right; column++) {
        if (!sheet_column_is_numeric(sheet, column))
            continue;
        const char *fault = fault_of(starter, column, &headings);
        const char *heading = cell_text(starter, sheet->header, column);
        if (fault) {
            text_printf(&starter->left_out, "# The column \"%s\" is left out: %s.\n", heading,
                        fault);
            continue;
        }
        Phrase name = spell_name(heading, "column");
        Column chosen = {claim_name(starter, name.text, ""), .place = column};
        chosen.source = claim_name(starter, name.text, "_of");
        ARRAY_PUSH(starter->columns, chosen);
    }
    names_free(&headings);
}

static void write_data(Starter *starter, Text *out)
{
    const Sheet *sheet = &starter->sheet;
    text_printf(out, "set %s", starter->set.text);
    if (starter->key_count > 1)
        text_printf(out, " dimen %d", starter->key_count);
    if (starter->key_count > 0) {
        text_add(out, " from ");
        text_add_quoted(out, starter->file);
    } else {
        text_printf(out, " := 1..%d", sheet->bottom - sheet->top);
    }
    text_add(out, ";\n");
    for (int i = 0; i < starter->columns.count; i++) {
        text_printf(out, "param %s{%s} from ", starter->columns.items[i].source.text,
                    starter->set.text);
        text_add_quoted(out, starter->file);
        text_add(out, " column ");
        text_add_quoted(out, cell_text(starter, sheet->header, starter->columns.items[i].place));
        text_add(out, ";\n");
    }
    text_add(out, text_view(&starter->left_out));
}

// Such as "min price max range".
static void write_example(const Starter *starter, Text *out)
{
    text_printf(out, "min %s", starter->columns.items[0].name.text);
    if (starter->columns.count > 1)
        text_printf(out, " max %s", starter->columns.items[1].name.text);
}

static void write_model(Starter *starter, Text *out)
{
    static const char *const DUMMIES[] = {"r", "r", "(r, s)", "(r, s, t)"};
    static const char *const SUBSCRIPTS[] = {"r", "r", "r,s", "r,s,t"};
    const char *dummy = DUMMIES[starter->key_count];
    const char *at = SUBSCRIPTS[starter->key_count];
    text_printf(
        out,
        "# A choice among the %d rows of %s\n# Pick two or more columns at the prompt, as in: ",
        starter->sheet.bottom - starter->sheet.top, starter->file);
    write_example(starter, out);
    text_add(out, "\n# For a mix of rows, let pick be >= 0 instead of binary, and change the "
                  "constraint.\n\n");
    write_data(starter, out);
    text_printf(out, "\nvar pick{%s} binary;\nsubject to one: sum{%s in %s} pick[%s] = 1;\n\n",
                starter->set.text, dummy, starter->set.text, at);
    for (int i = 0; i < starter->columns.count; i++)
        text_printf(out, "var %s = sum{%s in %s} %s[%s]*pick[%s];\n",
                    starter->columns.items[i].name.text, dummy, starter->set.text,
                    starter->columns.items[i].source.text, at, at);
}

static void note_columns(const Starter *starter, Model *model)
{
    enum { MOST_LISTED = 20 };
    Text note = {0};
    for (int i = 0; i < min_int(starter->columns.count, MOST_LISTED); i++)
        text_printf(&note, "%s%s", i ? ", " : "", starter->columns.items[i].name.text);
    text_printf(&note, "%s. Pick two or more, as in: ",
                starter->columns.count > MOST_LISTED ? ", ..." : "");
    write_example(starter, &note);
    model_add_note(model, "The columns are %s", note.bytes);
    if (starter->left_out.length > 0)
        model_add_note(model, "%.*s", (int)strcspn(starter->left_out.bytes + 2, "\n"),
                       starter->left_out.bytes + 2);
    text_free(&note);
}

static bool plan(Starter *starter, Error *error)
{
    static const char *const OWN_NAMES[] = {"pick", "one", "r", "s", "t", "min", "max"};
    const Sheet *sheet = &starter->sheet;
    if (!sheet_check(sheet, error))
        return false;
    if (sheet->header < 0)
        return FAIL_AT(error, sheet_source(sheet), sheet_cell(sheet, sheet->top, 0).start,
                       "a model is made from a table's headings, but this one has none; add a "
                       "first line that names the columns");
    for (int i = 0; i < COUNT_OF(OWN_NAMES); i++)
        claim_name(starter, OWN_NAMES[i], "");
    starter->key_count = count_keys(starter);
    Phrase set = spell_name(
        starter->key_count == 1 ? cell_text(starter, sheet->header, sheet->label_column) : "",
        "row");
    if (set.text[0] >= 'a' && set.text[0] <= 'z')
        set.text[0] = (char)(set.text[0] - 'a' + 'A');
    starter->set = claim_name(starter, set.text, "");
    choose_columns(starter);
    if (starter->columns.count > 0)
        return true;
    error_at(error, sheet_source(sheet), sheet_cell(sheet, sheet->header, 0).start,
             "the table has no column that is all numbers");
    if (starter->left_out.length > 0)
        error_add_detail(error, "%.*s", (int)strcspn(starter->left_out.bytes + 2, "\n"),
                         starter->left_out.bytes + 2);
    return false;
}

Model *starter_model(const char *text, const char *path, const char *folder, Interrupt interrupt,
                     Error *error)
{
    Starter starter = {.file = file_name(path)};
    Model *model = NULL;
    if (sheet_open(text, path, interrupt, &starter.sheet, error) && plan(&starter, error)) {
        Text source = {0};
        write_model(&starter, &source);
        model = model_parse(source.bytes, "starter", folder, interrupt, error);
        text_free(&source);
    }
    if (model)
        note_columns(&starter, model);
    ARRAY_FREE(starter.columns);
    sheet_free(&starter.sheet);
    names_free(&starter.taken);
    text_free(&starter.scratch);
    text_free(&starter.left_out);
    return model;
}
