// Errors for names and members that do not exist, with what was probably meant.
#include "language/expand/expander.h"

#include <limits.h>
#include <math.h>
#include <string.h>

enum { MOST_COMPARED = 20000 };

static const char *nearest_name(const Expander *expander, const char *name)
{
    const char *nearest = NULL;
    int least = strlen(name) > 4 ? 3 : 1 + (strlen(name) > 1);
    for (int i = -expander->binding_count; i < MOST_COMPARED; i++) {
        const char *candidate =
            i < 0 ? expander->bindings[-1 - i].name : model_declared_name(expander->model, i);
        if (!candidate)
            break;
        int distance = spelling_distance(name, candidate);
        if (distance < least) {
            least = distance;
            nearest = candidate;
        }
    }
    return nearest;
}

static bool is_bound_elsewhere(const Expander *expander, const Syntax *syntax)
{
    const char *text = expander->scope.script->document.text;
    char *binding = string_printf("%.*s in ", syntax->length, syntax->name);
    const char *found = strstr(text, binding);
    free(binding);
    return found && found > text && strchr("{, ", found[-1]);
}

// The length of the indexed name that `x1` or `x_1` was meant to be a member of, or 0.
static int stem_length(const Expander *expander, const Syntax *syntax)
{
    int length = syntax->length;
    while (length > 0 && strchr("0123456789_", syntax->name[length - 1]))
        length--;
    const Entity *entity = model_find(expander->model, syntax->name, (size_t)length);
    return entity && entity_dimension(entity) == 1 ? length : 0;
}

// A name as far as a message quotes it.
static Phrase quoted_name(const Syntax *syntax)
{
    return phrase("%.*s", quoted_length(syntax->name, (size_t)syntax->length), syntax->name);
}

Term fail_unknown_name(Expander *expander, const Syntax *syntax)
{
    if (expander->failed)
        return term_constant(NAN);
    Phrase name = quoted_name(syntax);
    const char *nearest = nearest_name(expander, name.text);
    int stem = stem_length(expander, syntax);
    Error *error = expander->error;
    expander_fail(expander, syntax->offset, "unknown name '%s'", name.text);
    if (syntax_is(syntax, "nan"))
        error_add_detail(error, "Numbers must be finite; only a bound may be Infinity.");
    else if (is_bound_elsewhere(expander, syntax))
        error_add_detail(error, "An index lasts for one term: write sum{i in 1..n} (a[i] + b[i]).");
    else if (stem > 0 && stem < (int)strlen(name.text))
        error_add_detail(error, "Did you mean '%.*s[%s]'?", stem, name.text,
                         name.text + stem + (name.text[stem] == '_'));
    else if (nearest)
        error_add_detail(error, "Did you mean '%s'?", nearest);
    else if (expander->scope.use != NAMES_VALUES)
        error_add_detail(error, "Declare it with 'var %s;' or 'param %s := ...;'.", name.text,
                         name.text);
    return term_constant(NAN);
}

void fail_unknown_set(Expander *expander, const Syntax *name)
{
    Phrase shown = quoted_name(name);
    const char *nearest = nearest_name(expander, shown.text);
    char *advice = nearest ? string_printf("Did you mean '%s'?", nearest)
                           : string_printf("Declare it, as in: set %s := {coal, gas};", shown.text);
    expander_advise(expander, name->offset, advice, "unknown set '%s'", shown.text);
    free(advice);
}

const char *nearest_label(const Labels *labels, const Tuples *tuples, int place, const char *text)
{
    const char *nearest = NULL;
    int least = INT_MAX;
    int compared = 0;
    for (int i = 0; i < tuples->count && compared < MOST_COMPARED; i++) {
        const char *candidate = member_name(labels, tuples_at(tuples, i)[place]);
        if (!candidate || (i > 0 && tuples_at(tuples, i - 1)[place] == tuples_at(tuples, i)[place]))
            continue;
        compared++;
        int distance = spelling_distance(text, candidate);
        if (distance < least) {
            least = distance;
            nearest = candidate;
        }
    }
    return nearest;
}

// The first place at which no member has the tuple's index, or -1.
static int first_stranger(const Tuples *indices, const Member *tuple)
{
    for (int place = 0; place < indices->dimension; place++) {
        int i = 0;
        while (i < indices->count && tuples_at(indices, i)[place] != tuple[place])
            i++;
        if (i == indices->count)
            return place;
    }
    return -1;
}

void fail_no_member(Expander *expander, int offset, const Entity *entity, const Member *tuple)
{
    if (expander->failed)
        return;
    const Labels *labels = expander->labels;
    const char *name = entity->statement->name;
    const Tuples *indices = entity->indices;
    int place = first_stranger(indices, tuple);
    const char *label = place < 0 ? NULL : member_name(labels, tuple[place]);
    const char *nearest = label ? nearest_label(labels, indices, place, label) : NULL;
    double number = place < 0 || label ? 0 : member_number(labels, tuple[place]);
    const char *member = expander_name(expander, name, tuple, indices->dimension);
    if (nearest)
        expander_fail(expander, offset, "there is no %s: the nearest to '%s' is '%s'", member,
                      label, nearest);
    else if (number != floor(number))
        expander_fail(expander, offset, "an index of '%s' must be a whole number, not %.15g", name,
                      number);
    else
        expander_fail(expander, offset, "%s is out of range", member);
    if (indices->count > 0)
        error_add_detail(expander->error, "The members run from %s to %s.",
                         expander_member_name(expander, entity, 0),
                         expander_member_name(expander, entity, indices->count - 1));
}
