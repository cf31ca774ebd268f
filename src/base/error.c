#include "base/error.h"

#include "base/text/unicode.h"

#include <string.h>

static const struct {
    const char *name;
    int exit_code;
} STATUSES[] = {
    [STATUS_OK] = {"optimal", 0},
    [STATUS_LIMIT] = {"limit", 1},
    [STATUS_NUMERICAL] = {"numerical", 1},
    [STATUS_INVALID] = {"invalid", 2},
    [STATUS_INFEASIBLE] = {"infeasible", 3},
    [STATUS_UNBOUNDED] = {"unbounded", 4},
    [STATUS_INTERRUPTED] = {"limit", 1},
};

// Keeps the field valid UTF-8, though a format may have cut a word short or the text be too long.
static void move_into(char *field, size_t size, Text *text)
{
    Text valid = {0};
    const char *rest = text_view(text);
    for (uint32_t code = 0; valid.length + 4 < size && (code = utf8_next(&rest));)
        text_add_code_point(&valid, code);
    memcpy(field, text_view(&valid), valid.length + 1);
    text_free(&valid);
    text_free(text);
}

void error_set(Error *error, Status status, const char *format, ...)
{
    if (!error)
        return;
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    error->status = status;
    move_into(error->message, sizeof error->message, &text);
    error->detail[0] = '\0';
}

void error_append(Error *error, const char *format, ...)
{
    if (!error)
        return;
    Text text = {0};
    text_add(&text, error->message);
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    move_into(error->message, sizeof error->message, &text);
}

void error_add_detail(Error *error, const char *format, ...)
{
    if (!error)
        return;
    Text text = {0};
    if (error->detail[0])
        text_printf(&text, "%s\n", error->detail);
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    move_into(error->detail, sizeof error->detail, &text);
}

const char *status_name(Status status)
{
    return STATUSES[status].name;
}

int status_exit_code(Status status)
{
    return STATUSES[status].exit_code;
}
