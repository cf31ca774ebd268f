#include "timeline/alternative.h"

#include <string.h>

int alternative_picked(const RunHeader *header, const double *x)
{
    const Strings *names = &header->variables;
    const char *open = x && names->count > 2 ? strchr(names->items[0], '[') : NULL;
    if (!open ||
        strncmp(names->items[0], ARRAY_LAST(*names), (size_t)(open + 1 - names->items[0])) != 0)
        return -1;
    int chosen = -1;
    for (int j = 0; j < names->count; j++) {
        if (x[j] != 0 && (x[j] != 1 || chosen >= 0))
            return -1;
        chosen = x[j] == 1 ? j : chosen;
    }
    return chosen;
}

void alternative_name(const RunHeader *header, int variable, Text *out)
{
    const char *name = header->variables.items[variable];
    const char *open = strchr(name, '[');
    size_t length = open ? strlen(open) : 0;
    if (length > 2 && open[length - 1] == ']' && strspn(open, "[-0123456789.,]") < length)
        text_add_bytes(out, open + 1, length - 2);
    else
        text_add(out, name);
}
