// A set from the labels of a table.
#include "language/declare/match.h"

#include <string.h>

// A single column of names may have the set's own name on top.
static int find_set_column(Match *match)
{
    const Statement *statement = match->statement;
    const char *name = statement->column ? statement->column : statement->name;
    if (match->sheet.header < 0 && match->columns == 1 &&
        heading_fit(match_text(match, 0, 0), name) > 0) {
        match->sheet.header = match->sheet.top++;
        match_orient(match, false);
    } else if (match->sheet.header < 0 && match->columns == 1) {
        model_add_note(match->expander->building,
                       "The first line of %s, '%s', is taken as a member. If it is a heading, name "
                       "it with: column \"%s\"",
                       statement->string, text_view(&match->text), text_view(&match->text));
    }
    if (!statement->column && match->entity->width > 1 &&
        !csv_cell_numbers_rows(match_cell(match, -1, 0)))
        return 0;
    if (!statement->column)
        return match->sheet.label_column - match->sheet.left;
    int column = match_column(match, name);
    if (column < 0)
        match_fail_missing(match, name, -1);
    return column;
}

static void add_labels(Match *match, int column, Set *set)
{
    Expander *expander = match->expander;
    const Statement *statement = match->statement;
    int first = statement->of_headings ? match->sheet.label_column - match->sheet.left : 0;
    for (int row = first; row < match->rows && expander_proceed(expander, statement->body_start);
         row++) {
        Member tuple[MAX_INDICES] = {0};
        if (statement->of_headings &&
            !sheet_column_is_numeric(&match->sheet, match->sheet.left + row + 1))
            continue;
        for (int i = 0; i < match->entity->width; i++) {
            const char *text = match_text(match, row, column + i);
            if (!*text)
                match_fail(match, row, column + i, "a label is missing here");
            tuple[i] = member_of_text(expander->labels, text, strlen(text));
        }
        // A column that is chosen by name may be one of categories.
        if (!set_add(expander, set, tuple) && !statement->column)
            match_fail(match, row, column, "the label '%s' is repeated",
                       match_text(match, row, column));
    }
}

Value read_set_of_labels(Expander *expander, const Entity *entity)
{
    Match match = match_start(expander, entity);
    Set set = set_create(match.entity->width);
    Error cause = {0};
    if (!sheet_check(&match.sheet, &cause))
        expander_pass_error(expander, &cause);
    if (match.statement->of_headings && match.sheet.header < 0)
        match.sheet.header = match.sheet.top++;
    int column = match.statement->of_headings || expander->failed ? 0 : find_set_column(&match);
    match_orient(&match, match.statement->of_headings);
    if (!expander->failed)
        add_labels(&match, column, &set);
    sheet_cell_text(sheet_cell(&match.sheet, match.sheet.bottom, match.sheet.left), &match.text);
    if (match.text.length > 0 && !match.statement->of_headings)
        model_add_note(expander->building, "The rows of %s end above '%.*s'.",
                       match.statement->string, quoted_length(match.text.bytes, match.text.length),
                       match.text.bytes);
    text_free(&match.text);
    return keep_set(expander, &set);
}
