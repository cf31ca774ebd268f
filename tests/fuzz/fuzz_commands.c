// Each line is completed as Tab would, and typed at the prompt.
#include "base/memory.h"
#include "commands/complete.h"
#include "harness.h"
#include "sandbox.h"

#include <string.h>

enum { MOST_LINES = 24 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = string_copy_part((const char *)data, size);
    Session *session = sandbox_session("", 0);
    char *rest = text;
    for (int i = 0; rest && i < MOST_LINES; i++) {
        const char *line = strsep(&rest, "\n");
        Completions completions = complete_line(session, line);
        completions_free(&completions);
        sandbox_execute(session, line);
    }
    session_free(session);
    free(text);
    return 0;
}
