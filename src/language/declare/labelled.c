// Matches the labels of a table's rows and columns with the members of a parameter.
#include "language/declare/match.h"
#include "language/tables/csv_values.h"

#include "base/integers.h"

#include <string.h>

static bool member_at(Match *match, int row, int column, Member *member)
{
    const char *text = match_text(match, row, column);
    return *text && member_find(match->expander->labels, text, match->text.length, member);
}

// Among the members at a place, or -1.
static int position_at(Match *match, int row, int column, int place)
{
    Member member = 0;
    return member_at(match, row, column, &member) ? tuples_find(match->wanted[place], &member) : -1;
}

static bool is_key(const Match *match, int column)
{
    for (int i = 0; i < match->key_count; i++)
        if (match->keys[i] == column)
            return true;
    return false;
}

static bool holds_numbers(const Match *match, int column)
{
    for (int row = 0; match->transposed && row < match->rows; row++)
        if (cell_is_number(match_cell(match, row, column).number))
            return column > 0;
    return !match->transposed && sheet_column_is_numeric(&match->sheet, match->sheet.left + column);
}

static int count_matches(Match *match, int column, int place)
{
    int count = 0;
    for (int row = 0;
         row < match->rows && expander_proceed(match->expander, match->statement->body_start);
         row++)
        count += position_at(match, row, column, place) >= 0;
    return count;
}

// The column that holds the labels of a place: the expected one if it has any, or else the best.
static int find_key_column(Match *match, int place, int expected)
{
    if (!is_key(match, expected) && count_matches(match, expected, place) > 0)
        return expected;
    int best = -1;
    for (int column = 0, most = 0; column < match->columns; column++) {
        bool candidate = !is_key(match, column) && (column == 0 || !holds_numbers(match, column));
        int count = candidate ? count_matches(match, column, place) : 0;
        best = count > most ? column : best;
        most = max_int(most, count);
    }
    return best;
}

static bool fail_missing_members(Match *match, const Member *members, int count, int column)
{
    Text label = {0};
    members_write(match->expander->labels, members, count, &label);
    match_fail_missing(match, text_view(&label), column);
    text_free(&label);
    return false;
}

static Ints value_columns(const Match *match)
{
    Ints columns = {0};
    for (int column = 0; column < match->columns; column++)
        if (!is_key(match, column) && (match->statement->symbolic || holds_numbers(match, column)))
            ARRAY_PUSH(columns, column);
    return columns;
}

static bool choose_value_column(Match *match)
{
    const Statement *statement = match->statement;
    const char *name = statement->column ? statement->column : statement->name;
    match->value_column = match_column(match, name);
    if (match->value_column >= 0 && (statement->column || !is_key(match, match->value_column)))
        return !match->expander->failed;
    Ints columns = value_columns(match);
    match->value_column = columns.count == 1 && !statement->column ? columns.items[0] : -1;
    ARRAY_FREE(columns);
    if (match->value_column < 0) {
        match_fail_missing(match, name, -1);
        if (!statement->column)
            error_add_detail(match->expander->error, "Choose one with: from \"%s\" column \"...\"",
                             statement->string);
        return false;
    }
    if (*match_text(match, -1, match->value_column))
        model_add_note(match->expander->building,
                       "'%s' is read from the only values of %s, those of '%s'.", name,
                       statement->string, text_view(&match->text));
    return true;
}

// Finds the column of each member of the last place. False if the headings are not such members.
static bool match_headings(Match *match, int place)
{
    int count = match->wanted[place]->count;
    int found = 0;
    for (int i = 0; i < count; i++)
        ARRAY_PUSH(match->column_of, -1);
    for (int column = 0; column < match->columns; column++) {
        int position = is_key(match, column) ? -1 : position_at(match, -1, column, place);
        if (position >= 0 && match->column_of.items[position] >= 0)
            match_fail(match, -1, column, "the label '%s' is repeated",
                       match_text(match, -1, column));
        if (position >= 0)
            match->column_of.items[position] = column;
        found += position >= 0;
    }
    if (match->is_labelled[place] ? found > 0 : found == count)
        return true;
    Ints columns = value_columns(match);
    bool by_position =
        columns.count == count && (!match->is_labelled[place] || match->sheet.header < 0);
    for (int i = 0; i < count; i++)
        match->column_of.items[i] = by_position ? columns.items[i] : -1;
    ARRAY_FREE(columns);
    return by_position;
}

static bool read_key(Match *match, int row, int place, Member *member)
{
    int column = match->keys[place];
    const Labels *labels = match->expander->labels;
    if (column < 0) {
        *member = tuples_at(match->wanted[place], row)[0];
        return true;
    }
    // A name that some other set has is no slip: the parameter covers part of the table.
    if (member_at(match, row, column, member) &&
        (member_name(labels, *member) || tuples_find(match->wanted[place], member) >= 0))
        return true;
    const char *label = text_view(&match->text);
    const char *nearest = nearest_label(labels, match->wanted[place], 0, label);
    if (!*label)
        return match_fail(match, row, column, "a label is missing here");
    if (!nearest)
        return match_fail(match, row, column, "'%s' has no member '%s'", match->statement->name,
                          label);
    return match_fail(match, row, column, "'%s' has no member '%s'; the nearest is '%s'",
                      match->statement->name, label, nearest);
}

static bool match_rows(Match *match)
{
    match->row_keys = tuples_create(match->key_count);
    if (match->keys[0] < 0 && match->rows != match->wanted[0]->count)
        return match_fail(match, 0, 0, "'%s' needs %d rows, but the table has %d",
                          match->statement->name, match->wanted[0]->count, match->rows);
    for (int row = 0;
         row < match->rows && expander_proceed(match->expander, match->statement->body_start);
         row++) {
        Member key[MAX_INDICES] = {0};
        for (int place = 0; place < match->key_count; place++)
            if (!read_key(match, row, place, &key[place]))
                return false;
        if (!tuples_add(match->row_keys, key))
            return match_fail(match, row, match->keys[0], "the label '%s' is repeated",
                              match_text(match, row, max_int(match->keys[0], 0)));
    }
    return !match->expander->failed;
}

// Rows that go by position must not be numbered in another order.
static bool check_order(Match *match)
{
    if (match->keys[0] >= 0 || match->transposed ||
        !csv_cell_numbers_rows(match_cell(match, -1, 0)))
        return true;
    for (int row = 1; row < match->rows; row++)
        if (match_cell(match, row, 0).number.value[MARK_POINT] <=
            match_cell(match, row - 1, 0).number.value[MARK_POINT])
            return match_fail(match, row, 0, "the row numbered %s is out of order; sort the rows",
                              match_text(match, row, 0));
    return true;
}

// Gives the member its name, or notes which cell holds its number.
static void take_cell(Match *match, int row, int column, Value *value, Ints *cells)
{
    CsvCell cell = match_cell(match, row, column);
    int line = 0;
    int place = 0;
    match_locate(match, row, column, &line, &place);
    if (cell.length == 0 && !match->statement->fallback) {
        match_fail(match, row, column, "a value of '%s' is missing here", match->statement->name);
        error_add_detail(match->expander->error, "Fill it in, or give the parameter a default.");
    } else if (cell.length > 0 && match->statement->symbolic) {
        const char *text = match_text(match, row, column);
        *value = (Value){VALUE_KNOWN,
                         .member = member_of_text(match->expander->labels, text, strlen(text))};
    } else if (cell_is_number(cell.number)) {
        value->state = VALUE_KNOWN;
        ARRAY_PUSH(*cells, match->sheet.grid.lines.items[line].first + place);
    } else if (cell.length > 0) {
        match_fail(match, row, column, "'%s' is not a number", match_text(match, row, column));
    }
}

static void take_values(Match *match, Value *values)
{
    Expander *expander = match->expander;
    int last = entity_dimension(match->entity) - 1;
    Ints cells = {0};
    for (int i = 0;
         i < match->entity->count && expander_proceed(expander, match->statement->body_start);
         i++) {
        const Member *tuple = entity_tuple(match->entity, i);
        int row = tuples_find(match->row_keys, tuple);
        int column = match->value_column >= 0
                         ? match->value_column
                         : match->column_of.items[tuples_find(match->wanted[last], tuple + last)];
        if (column < 0)
            fail_missing_members(match, tuple + last, 1, -1);
        else if (row >= 0)
            take_cell(match, row, column, &values[i], &cells);
        else if (!match->statement->fallback)
            fail_missing_members(match, tuple, match->key_count, max_int(match->keys[0], 0));
    }
    Doubles numbers = {0};
    Error cause = {0};
    if (!expander->failed && !csv_take_values(&match->sheet.grid, &cells, &numbers, &cause))
        expander_pass_error(expander, &cause);
    for (int i = 0, taken = 0; taken < numbers.count; i++)
        if (values[i].state == VALUE_KNOWN)
            values[i].number = numbers.items[taken++];
    ARRAY_FREE(numbers);
    ARRAY_FREE(cells);
}

// A first row whose label is no member, above rows whose labels are, holds headings such as 1,
// 2, 3.
static void find_numbered_header(Match *match)
{
    Member member = 0;
    if (match->sheet.header >= 0 || match->rows < 2 || member_at(match, 0, 0, &member) ||
        (entity_dimension(match->entity) == 1 && !match->statement->column))
        return;
    match->sheet.header = match->sheet.top++;
    match_orient(match, false);
}

// Finds the labels of the first place, down a column or across the top. False if there are none.
static bool find_first_key(Match *match)
{
    int labels = match->sheet.label_column - match->sheet.left;
    match->keys[0] = match->columns > 1 ? find_key_column(match, 0, labels) : -1;
    if (match->keys[0] >= 0) {
        find_numbered_header(match);
        return true;
    }
    // With no label in the corner, the first column holds values too.
    bool has_corner =
        match->sheet.header < 0 || !holds_numbers(match, 0) || position_at(match, -1, 0, 0) < 0;
    match->sheet.left -= !has_corner;
    match_orient(match, true);
    if (match->sheet.header >= 0 && count_matches(match, 0, 0) > 0) {
        match->keys[0] = 0;
        return true;
    }
    match->sheet.left += !has_corner;
    match_orient(match, false);
    match->keys[0] = holds_numbers(match, labels) ? -1 : labels;
    return match->keys[0] >= 0;
}

// Sorts the places into those that choose the row and one that may choose the column.
static bool arrange(Match *match)
{
    int dimension = entity_dimension(match->entity);
    match->value_column = -1;
    for (match->key_count = 1; match->key_count < dimension; match->key_count++) {
        int place = match->key_count;
        if (place == dimension - 1 && !match->statement->column && match_headings(match, place))
            return !match->expander->failed;
        if (match->keys[0] < 0)
            match->keys[0] = find_key_column(match, 0, 0);
        match->keys[place] = find_key_column(match, place, match->keys[place - 1] + 1);
        if (match->keys[0] < 0 || match->keys[place] < 0)
            return fail_missing_members(match, tuples_at(match->wanted[place], 0), 1, -1);
    }
    return choose_value_column(match);
}

static bool match_table(Match *match, Value *values)
{
    int dimension = entity_dimension(match->entity);
    for (int place = 0; place < dimension; place++) {
        match->wanted[place] = tuples_create(1);
        for (int i = 0; i < match->entity->count; i++)
            tuples_add(match->wanted[place], entity_tuple(match->entity, i) + place);
    }
    match->keys[0] = -1;
    bool has_labels = match->is_labelled[0] && find_first_key(match);
    bool is_plain = !has_labels && !match->statement->column && !match->statement->symbolic;
    if (is_plain && (match->sheet.header < 0 ||
                     (dimension == 1 && match_column(match, match->statement->name) < 0)))
        return false;
    Error cause = {0};
    if (!sheet_check(&match->sheet, &cause))
        expander_pass_error(match->expander, &cause);
    else if (arrange(match) && check_order(match) && match_rows(match))
        take_values(match, values);
    return true;
}

bool fill_by_labels(Expander *expander, const Entity *entity, const bool *is_labelled,
                    Value *values)
{
    Match match = match_start(expander, entity);
    match.is_labelled = is_labelled;
    if (entity_dimension(match.entity) == 0) {
        expander_fail(expander, match.statement->body_start,
                      "a parameter from a column needs an index");
        return true;
    }
    bool matched = match_table(&match, values);
    for (int place = 0; place < MAX_INDICES; place++)
        tuples_free(match.wanted[place]);
    tuples_free(match.row_keys);
    ARRAY_FREE(match.column_of);
    text_free(&match.text);
    return matched;
}
