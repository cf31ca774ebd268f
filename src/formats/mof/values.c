// The fields of a MathOptFormat file, each checked for its kind.
#include "formats/mof/reader.h"

#include <math.h>
#include <string.h>

bool mof_fail(MofReader *reader, const char *format, ...)
{
    Text cause = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&cause, format, arguments);
    va_end(arguments);
    error_set(reader->linear->error, STATUS_INVALID, "%s: %s: %s", reader->linear->source.origin,
              text_view(&reader->part), text_view(&cause));
    text_free(&cause);
    return false;
}

// Before version 0.5 it was called "head".
const char *mof_type(const json_t *object)
{
    const json_t *type = json_object_get(object, "type");
    const char *name = json_string_value(type ? type : json_object_get(object, "head"));
    return name ? name : "";
}

bool mof_is(const json_t *object, const char *type)
{
    return strcmp(mof_type(object), type) == 0;
}

bool mof_number(MofReader *reader, const json_t *object, const char *key, double *value)
{
    const json_t *number = json_object_get(object, key);
    *value = json_number_value(number);
    return json_is_number(number) || mof_fail(reader, "\"%s\" must be a number", key);
}

bool mof_position(MofReader *reader, const json_t *object, const char *key, int count, int *index)
{
    double value = json_number_value(json_object_get(object, key));
    if (value < 1 || value > count || value != floor(value))
        return mof_fail(reader, "\"%s\" must be a whole number from 1 to %d", key, count);
    *index = (int)value - 1;
    return true;
}

const json_t *mof_list(MofReader *reader, const json_t *object, const char *key)
{
    const json_t *list = json_object_get(object, key);
    return json_is_array(list) || mof_fail(reader, "\"%s\" must be a list", key) ? list : NULL;
}

bool mof_variable(MofReader *reader, const json_t *name, int *index)
{
    if (!json_is_string(name))
        return mof_fail(reader, "a variable must be given by its name");
    Word word = word_of(json_string_value(name));
    *index = word_find(&reader->linear->variable_index, word);
    return *index >= 0 || mof_fail(reader, "'%.*s' is not among the variables", QUOTE_WORD(word));
}
