// Each line is typed at the prompt.
#include "base/memory.h"
#include "harness.h"
#include "sandbox.h"

#include <string.h>

enum { MOST_LINES = 24 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = string_copy_part((const char *)data, size);
    Session *session = sandbox_session("", 0);
    char *rest = text;
    for (int i = 0; rest && i < MOST_LINES; i++)
        sandbox_execute(session, strsep(&rest, "\n"));
    session_free(session);
    free(text);
    return 0;
}
