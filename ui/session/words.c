#include "session/words.h"

#include "base/memory.h"
#include "base/text/number.h"
#include "base/text/unicode.h"

#include <string.h>
#include <strings.h>

static const char SPACES[] = " \t\r\n";
static const char GAPS[] = " \t\r\n,";

Strings words_split(const char *text)
{
    Strings words = {0};
    for (text += strspn(text, GAPS); *text; text += strspn(text, GAPS)) {
        const char *close = strchr("\"'`", *text) ? strchr(text + 1, *text) : NULL;
        const char *start = close ? text + 1 : text;
        size_t length = close ? (size_t)(close - start) : strcspn(text, GAPS);
        ARRAY_PUSH(words, string_copy_part(start, length));
        text = close ? close + 1 : text + length;
    }
    return words;
}

char *words_trim(const char *text)
{
    text += strspn(text, SPACES);
    size_t length = strlen(text);
    while (length > 0 && strchr(SPACES, text[length - 1]))
        length--;
    return string_copy_part(text, length);
}

const char *words_rest(const char *text)
{
    text += strspn(text, SPACES);
    text += strcspn(text, SPACES);
    return text + strspn(text, SPACES);
}

char *words_take_line(const char **text)
{
    size_t length = strcspn(*text, "\n");
    char *line = string_copy_part(*text, length);
    *text += length + ((*text)[length] == '\n');
    return line;
}

char *words_path(const char *text)
{
    size_t length = strlen(text);
    if (length >= 2 && strchr("\"'", text[0]) && text[length - 1] == text[0])
        return string_copy_part(text + 1, length - 2);
    const char *home = getenv("HOME");
    if (home && strncmp(text, "~/", 2) == 0)
        return string_printf("%s%s", home, text + 1);
    return string_copy(text);
}

bool words_equal(const char *a, const char *b)
{
    return a && b && strcmp(a, b) == 0;
}

int words_find(const Strings *names, const char *word)
{
    for (int i = 0; i < names->count; i++)
        if (words_equal(word, names->items[i]))
            return i;
    return -1;
}

int words_choose(const char *word, const Strings *names, const char *noun, Error *error)
{
    int found = words_find(names, word);
    if (found >= 0)
        return found;
    int matches = 0;
    for (int i = 0; i < names->count; i++) {
        if (word[0] && strncasecmp(word, names->items[i], strlen(word)) == 0) {
            found = i;
            matches++;
        }
    }
    if (matches == 1)
        return found;
    error_set(error, STATUS_INVALID, "%s %s '%s'; choose from ", matches ? "ambiguous" : "unknown",
              noun, word);
    for (int i = 0, listed = 0; i < names->count; i++)
        if (matches == 0 || strncasecmp(word, names->items[i], strlen(word)) == 0)
            error_append(error, "%s%s", listed++ ? ", " : "", names->items[i]);
    return -1;
}

int words_choose_from(const char *word, NameAt *name_at, const char *noun, Error *error)
{
    Strings list = {0};
    for (unsigned i = 0; name_at(i); i++)
        ARRAY_PUSH(list, string_copy(name_at(i)));
    int index = words_choose(word, &list, noun, error);
    strings_free(&list);
    return index;
}

int words_choose_among(const char *word, const char *names, const char *noun, Error *error)
{
    Strings list = words_split(names);
    int index = words_choose(word, &list, noun, error);
    strings_free(&list);
    return index;
}

bool words_switch(const char *word, bool *value, Error *error)
{
    int choice = word ? words_choose_among(word, "off on", "setting", error) : !*value;
    if (choice >= 0)
        *value = choice == 1;
    return choice >= 0;
}

bool words_count(const char *word, int least, int *value, Error *error)
{
    if (!number_parse_int(word, value) || *value < least)
        return FAIL(error, STATUS_INVALID, "expected a whole number of at least %d, not '%s'",
                    least, word);
    return true;
}

void words_wrap(const char *text, int indent, int columns, Text *out)
{
    int used = 0;
    for (text += strspn(text, " "); *text; text += strspn(text, " ")) {
        size_t length = strcspn(text, " \n");
        char *word = string_copy_part(text, length);
        int width = utf8_width(word);
        if (length == 0 || (used > 0 && used + 1 + width > columns)) {
            text_add(out, "\n");
            used = 0;
        }
        if (length > 0) {
            int gap = used > 0 ? 1 : indent;
            text_printf(out, "%*s%s", gap, "", word);
            used += gap + width;
        }
        free(word);
        text += length > 0 ? length : 1;
    }
    if (used > 0)
        text_add(out, "\n");
}

void words_pad(const char *text, int columns, Text *out)
{
    text_printf(out, "%s%*s", text, max_int(0, columns - utf8_width(text)), "");
}
