// The fields of a line of an MPS file, and the names in them.
#include "formats/mps/reader.h"

#include "base/memory.h"

#include <string.h>

static Word take_field(const char **at, const char *end, int width)
{
    const char *start = *at;
    for (; *at < end && ((**at & 0xC0) == 0x80 || width-- > 0); ++*at)
        continue;
    const char *stop = *at;
    while (start < stop && *start == ' ')
        start++;
    while (stop > start && stop[-1] == ' ')
        stop--;
    return (Word){start, (size_t)(stop - start)};
}

// Splits the line again, by its columns, where names may hold spaces or be left blank.
bool mps_split_fixed(MpsReader *reader)
{
    static const int GAPS[] = {1, 1, 2, 2, 3, 2};
    static const int WIDTHS[] = {2, 8, 8, 12, 8, 12};
    Line *line = &reader->line;
    const char *at = line->start;
    line->count = 0;
    for (int i = 0; i < COUNT_OF(WIDTHS); i++) {
        Word gap = take_field(&at, line->end, GAPS[i]);
        Word field = take_field(&at, line->end, WIDTHS[i]);
        if (gap.length > 0)
            return word_unexpected(reader->linear, gap, "a blank between fixed columns");
        if (field.length > 0 && *field.start == '$' && (i == 2 || i == 4))
            break;
        if (at < line->end && i == COUNT_OF(WIDTHS) - 1 && !strchr(BLANKS, *at))
            return word_unexpected(reader->linear, (Word){at, 1}, "a blank after the last column");
        if (field.length > 0 || i == 1)
            line->words[line->count++] = field;
    }
    for (int i = line->count; i < MOST_WORDS; i++)
        line->words[i] = (Word){line->end, 0};
    return true;
}

// A field that starts with `$` or `*` starts a comment, unless it is a name.
void mps_cut_comment(MpsReader *reader)
{
    Line *line = &reader->line;
    for (int i = 2; i < line->count; i++) {
        Word word = line->words[i];
        if (strchr("$*", *word.start) && word_find(&reader->row_index, word) < 0 &&
            word_find(&reader->linear->variable_index, word) < 0)
            line->count = i;
    }
    for (int i = line->count; i < MOST_WORDS; i++)
        line->words[i].length = 0;
}

bool mps_find(MpsReader *reader, const Names *names, Word name, const char *section, int *index)
{
    if (name.length == 0)
        return word_unexpected(reader->linear, name, "a name");
    *index = word_find(names, name);
    return *index >= 0 || LINEAR_FAIL(reader->linear, name.start, "'%.*s' is not declared in %s",
                                      QUOTE_WORD(name), section);
}

bool mps_add_column(MpsReader *reader, Word name, int *column)
{
    *column = reader->columns.count;
    ARRAY_PUSH(reader->columns, (ColumnFacts){0});
    return linear_add_variable(reader->linear, name, name.start);
}

// Other programs use the first set and drop the rest, which would hide a typing slip.
bool mps_check_set(MpsReader *reader, Word set)
{
    if (reader->set.length == 0)
        reader->set = set;
    if (set.length == 0 ||
        (set.length == reader->set.length && memcmp(set.start, reader->set.start, set.length) == 0))
        return true;
    return LINEAR_FAIL(reader->linear, set.start,
                       "'%.*s' starts a second set in this section, after '%.*s'; keep one",
                       QUOTE_WORD(set), QUOTE_WORD(reader->set));
}
