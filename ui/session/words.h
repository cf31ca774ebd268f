// The words of a command line.
#pragma once

#include "timeline/timeline.h"

enum { TEXT_COLUMNS = 78 }; // Of help and lessons

// Parted by spaces or commas. Quotes and backquotes keep a word together, and are dropped.
Strings words_split(const char *text);
// A copy without spaces at either end.
char *words_trim(const char *text);
// The text after its first word and the spaces that follow it.
const char *words_rest(const char *text);
// A copy of the first line, without its end. Moves `*text` on to the next.
char *words_take_line(const char **text);
// A whole argument as a path: without quotes around it, and with a leading ~ expanded.
char *words_path(const char *text);
bool words_equal(const char *a, const char *b);
// The index of the name that `word` is, or -1.
int words_find(const Strings *names, const char *word);

// The index of the name that `word` is, or is the only one to begin. Otherwise -1, with an error
// that lists the names; `noun` is what one of them is.
int words_choose(const char *word, const Strings *names, const char *noun, Error *error);
// The same among the names that a function gives, from index 0 until it returns NULL.
typedef const char *NameAt(unsigned index);
int words_choose_from(const char *word, NameAt *name_at, const char *noun, Error *error);
// The same among names parted by spaces.
int words_choose_among(const char *word, const char *names, const char *noun, Error *error);
// Reads "on" or "off". NULL gives the opposite of `*value`.
bool words_switch(const char *word, bool *value, Error *error);
// Reads a whole number of at least `least`.
bool words_count(const char *word, int least, int *value, Error *error);

// Appends `text` broken at spaces into lines of at most `columns`, each after `indent` spaces.
void words_wrap(const char *text, int indent, int columns, Text *out);
// Appends `text` and enough spaces to fill `columns`.
void words_pad(const char *text, int columns, Text *out);
