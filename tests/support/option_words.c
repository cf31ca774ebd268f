#include "support/option_words.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

bool option_words_read(Settings *settings, const char *options, Error *error)
{
    char *words = string_copy(options);
    char *rest = NULL;
    bool read = true;
    for (char *key = strtok_r(words, " =", &rest); key && read; key = strtok_r(NULL, " =", &rest))
        read = settings_set(settings, key, strtok_r(NULL, " ", &rest), error);
    free(words);
    return read;
}
