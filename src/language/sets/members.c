#include "language/sets/members.h"

#include "base/text/decode.h"
#include "base/text/number.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <utf8proc.h>

static const Member FIRST_LABEL = INT64_C(1) << 53; // Past the whole numbers that a double holds

void labels_free(Labels *labels)
{
    names_free(&labels->places);
    ARRAY_FREE(labels->list);
    arena_free(&labels->texts);
}

static int inherited(const Labels *labels)
{
    return labels->base ? labels->base->list.count : 0;
}

static const Label *label_of(const Labels *labels, Member member)
{
    int place = (int)(member - FIRST_LABEL);
    return place < inherited(labels) ? &labels->base->list.items[place]
                                     : &labels->list.items[place - inherited(labels)];
}

static int find_label(const Labels *labels, const char *text, size_t length)
{
    int place = labels->base ? names_find(&labels->base->places, text, length) : -1;
    return place >= 0 ? place : names_find(&labels->places, text, length);
}

static Member keep_label(Labels *labels, const char *text, size_t length, double number)
{
    int place = find_label(labels, text, length);
    if (place < 0) {
        place = inherited(labels) + labels->list.count;
        names_put(&labels->places, text, length, place);
        ARRAY_PUSH(labels->list, (Label){arena_string(&labels->texts, text, length), number});
        labels->bytes += 2 * length + 8 * sizeof(Label); // With its share of the hash table
    }
    return FIRST_LABEL + place;
}

static bool is_whole(double number)
{
    return number == floor(number) && fabs(number) < (double)FIRST_LABEL;
}

Member member_of_number(Labels *labels, double number)
{
    if (is_whole(number))
        return (Member)number;
    NumberText text = number_exact(number);
    return keep_label(labels, text.text, strlen(text.text), number);
}

// Gives the plain spelling, and the number that it spells or NaN.
static double spell(const char *text, size_t length, Text *plain)
{
    Text raw = {0};
    text_add_bytes(&raw, text, length);
    char *composed = (char *)utf8proc_NFC((const utf8proc_uint8_t *)text_view(&raw));
    decode_signs(composed ? composed : text_view(&raw), plain);
    free(composed);
    double number = NAN;
    text_clear(&raw);
    if (strchr("-0123456789", text_view(plain)[0]) && number_parse(text_view(plain), &number)) {
        if (is_whole(number))
            text_printf(&raw, "%" PRId64, (Member)number);
        else
            text_add(&raw, number_exact(number).text);
    }
    bool spelt = raw.length > 0 && strcmp(raw.bytes, text_view(plain)) == 0;
    text_free(&raw);
    return spelt ? number : NAN;
}

Member member_of_text(Labels *labels, const char *text, size_t length)
{
    int place = find_label(labels, text, length);
    if (place >= 0)
        return FIRST_LABEL + place;
    Text plain = {0};
    double number = spell(text, length, &plain);
    Member member = is_whole(number) ? (Member)number
                                     : keep_label(labels, text_view(&plain), plain.length, number);
    text_free(&plain);
    return member;
}

bool member_find(const Labels *labels, const char *text, size_t length, Member *member)
{
    int place = find_label(labels, text, length);
    double number = NAN;
    if (place < 0) {
        Text plain = {0};
        number = spell(text, length, &plain);
        place = find_label(labels, text_view(&plain), plain.length);
        text_free(&plain);
    }
    *member = is_whole(number) ? (Member)number : FIRST_LABEL + place;
    return place >= 0 || is_whole(number);
}

double member_number(const Labels *labels, Member member)
{
    return member < FIRST_LABEL ? (double)member : label_of(labels, member)->number;
}

const char *member_name(const Labels *labels, Member member)
{
    return isnan(member_number(labels, member)) ? label_of(labels, member)->text : NULL;
}

void member_write(const Labels *labels, Member member, Text *out)
{
    if (member < FIRST_LABEL)
        text_printf(out, "%" PRId64, member);
    else
        text_add(out, label_of(labels, member)->text);
}

void member_write_quoted(const Labels *labels, Member member, Text *out)
{
    if (member_name(labels, member))
        text_add_quoted(out, member_name(labels, member));
    else
        member_write(labels, member, out);
}

void members_write(const Labels *labels, const Member *tuple, int dimension, Text *out)
{
    for (int i = 0; i < dimension; i++) {
        text_add(out, i ? "," : "");
        member_write(labels, tuple[i], out);
    }
}

void member_write_name(const Labels *labels, const char *name, const Member *tuple, int dimension,
                       Text *out)
{
    text_add(out, name);
    text_add(out, dimension ? "[" : "");
    members_write(labels, tuple, dimension, out);
    text_add(out, dimension ? "]" : "");
}
