// How the library reports failure: a function returns false or NULL and fills an Error.
#pragma once

#include "base/text/text.h"

#include <stdbool.h>

typedef enum {
    STATUS_OK,
    STATUS_LIMIT,
    STATUS_NUMERICAL,
    STATUS_INVALID,
    STATUS_INFEASIBLE,
    STATUS_UNBOUNDED,
    STATUS_INTERRUPTED, // The call may be repeated. Reported to users as a limit.
} Status;

typedef struct {
    Status status;
    char message[1024]; // One line. Input errors start FILE:LINE:COLUMN:
    char detail[1024];  // More lines for people: the source with a caret, a likely fix. May be "".
} Error;

// Fills `error` and clears its detail. The arguments may point into `error`. NULL is ignored.
void error_set(Error *error, Status status, const char *format, ...) PRINTF_LIKE(3, 4);
// As an expression that is false, for `return FAIL(error, STATUS_INVALID, "...", ...)`.
#define FAIL(...) (error_set(__VA_ARGS__), false)
// Lengthens the message, as with the items of a list.
void error_append(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);
// Adds a line to the detail.
void error_add_detail(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);

// The word in the JSON result, such as "optimal".
const char *status_name(Status status);
int status_exit_code(Status status);
