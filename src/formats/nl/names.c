// The names of an .nl file's variables and rows, which the file itself does not hold.
#include "formats/nl/reader.h"

#include "base/file.h"

#include <string.h>
#include <unistd.h>

static void rename_to(Linear *linear, char **name, const char *start)
{
    start += strspn(start, BLANKS);
    size_t length = strcspn(start, "\n");
    while (length > 0 && strchr(BLANKS, start[length - 1]))
        length--;
    if (length > 0 && length <= MAX_LINEAR_NAME)
        *name = arena_string(&linear->names, start, length);
}

void nl_name_from_comment(const NlReader *reader, char **name)
{
    const char *comment = reader->at + strspn(reader->at, BLANKS);
    if (*comment == '#' && reader->header.has_names)
        rename_to(reader->linear, name, comment + 1);
}

// A name a line. Those of defined variables may follow the variables.
static bool take_names(NlReader *reader, const char *path, const char *text, bool of_rows)
{
    Linear *linear = reader->linear;
    const NlHeader *header = &reader->header;
    int wanted = of_rows ? header->constraints + header->objectives : header->variables;
    int count = 0;
    for (Line line; line_next(&text, &line); count++)
        if (count < wanted)
            rename_to(linear,
                      of_rows ? &linear->rows.items[count].name
                              : &linear->variables.items[count].name,
                      line.start);
    return (count >= wanted && count <= wanted + (of_rows ? 0 : header->definitions)) ||
           FAIL(linear->error, STATUS_INVALID,
                "%s: this lists %d names, but %s has %d %s; write both again, or remove the list",
                path, count, linear->source.origin, wanted,
                of_rows ? "constraints and objectives" : "variables");
}

static bool read_name_file(NlReader *reader, bool of_rows)
{
    Linear *linear = reader->linear;
    const char *origin = linear->source.origin;
    int stem = (int)strlen(origin) - 2;
    const char *const extensions[2][2] = {{"col", "row"}, {"COL", "ROW"}};
    char *path = string_printf("%.*s%s", stem, origin, extensions[origin[stem] == 'N'][of_rows]);
    Text text = {0};
    bool ok =
        access(path, F_OK) != 0 || (file_read_text(path, linear->interrupt, &text, linear->error) &&
                                    take_names(reader, path, text_view(&text), of_rows));
    text_free(&text);
    free(path);
    return ok;
}

bool nl_read_name_files(NlReader *reader)
{
    const Linear *linear = reader->linear;
    if (!linear->may_read_files || !file_has_extension(linear->source.origin, ".nl"))
        return true;
    return read_name_file(reader, false) && read_name_file(reader, true);
}
