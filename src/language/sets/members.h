// The members of sets: numbers and names.
#pragma once

#include "base/arena.h"
#include "base/array.h"
#include "base/names.h"
#include "base/text/text.h"

#include <stdbool.h>
#include <stdint.h>

// A whole number stands for itself. Anything else is a label, numbered as it first appears, so that
// equal members are equal integers.
typedef int64_t Member;
typedef ARRAY(Member) Members;

typedef struct {
    const char *text;
    double number; // NaN for a name
} Label;

// A zeroed table is empty.
typedef struct Labels Labels;
struct Labels {
    const Labels *base; // A finished table that this one extends, or NULL
    Names places;
    ARRAY(Label) list;
    Arena texts;
    size_t bytes;
};

void labels_free(Labels *labels);

Member member_of_number(Labels *labels, double number);
// Accents are composed, and typographic signs take their plain spelling. Text that spells a number
// as member_write() would, such as "2024", is that number.
Member member_of_text(Labels *labels, const char *text, size_t length);
// The same, but false for a name that has not appeared.
bool member_find(const Labels *labels, const char *text, size_t length, Member *member);

// NaN for a name.
double member_number(const Labels *labels, Member member);
// NULL for a number.
const char *member_name(const Labels *labels, Member member);
// As it is shown, without quotes.
void member_write(const Labels *labels, Member member, Text *out);
// As the language reads it.
void member_write_quoted(const Labels *labels, Member member, Text *out);
// Appends "2,coal".
void members_write(const Labels *labels, const Member *tuple, int dimension, Text *out);
// Appends "w[2,coal]", or the name alone if there are no indices.
void member_write_name(const Labels *labels, const char *name, const Member *tuple, int dimension,
                       Text *out);
