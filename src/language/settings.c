#include "language/settings.h"

#include "base/memory.h"
#include "base/names.h"
#include "base/text/number.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const Option METHOD_OPTION = {
    .name = "method",
    .value = "NAME",
    .summary = "the method; otherwise it is chosen from the model",
    .kind = OPTION_NAME,
    .wanted = "the name of a method",
    .unset = "chosen from the model",
    .has_flag = true,
    .of_one_model = true,
};

const Option VARIANT_OPTION = {
    .name = "variant",
    .value = "NAME",
    .summary = "default, or printed to follow the paper step for step",
    .kind = OPTION_CHOICE,
    .wanted = "default or printed",
    .words = "default printed",
    .unset = "default",
    .has_flag = true,
    .of_one_model = true,
};

const Option EPS_OPTION = {
    .name = "eps",
    .value = "E",
    .summary = "the tolerance at which to stop (1e-4)",
    .wanted = "a positive number, such as 1e-4",
    .below = INFINITY,
    .unset = "1e-4, or exact where that can be had",
    .has_flag = true,
    .keeps_run = true,
};

const Option SELECT_OPTION = {
    .name = "select",
    .value = "EXPR",
    .summary = "take next the cell for which this is least",
    .kind = OPTION_TEXT,
    .wanted = "an expression of under 200 bytes, such as $bound or -$age",
    .unset = "the method's own rule",
    .of_one_model = true,
};

const Option SOLVER_OPTION = {
    .name = "solver",
    .value = "NAME",
    .summary = "what solves curved subproblems: auto, nlopt or newton",
    .kind = OPTION_CHOICE,
    .wanted = "auto, nlopt or newton",
    .words = "auto nlopt newton",
    .unset = "auto",
};

const Option MAX_ITER_OPTION = {
    .name = "max-iter",
    .value = "N",
    .summary = "stop after N iterations",
    .kind = OPTION_WHOLE,
    .wanted = "a whole number from 0 up",
    .above = -1,
    .below = INFINITY,
    .fallback = INFINITY,
    .unset = "none",
    .has_flag = true,
    .keeps_run = true,
};

const Option TIME_LIMIT_OPTION = {
    .name = "time-limit",
    .value = "SECONDS",
    .summary = "stop after this much loading and solving",
    .wanted = "a positive number of seconds",
    .below = INFINITY,
    .fallback = INFINITY,
    .unset = "none",
    .has_flag = true,
    .keeps_run = true,
};

const Option RELAX_OPTION = {
    .name = "relax",
    .summary = "treat integer variables as continuous",
    .kind = OPTION_SWITCH,
    .wanted = "1 or 0",
    .words = "0 1 off on no yes false true",
    .has_flag = true,
};

const Option WINDOW_OPTION = {
    .name = "window",
    .value = "WORST...",
    .summary = "solve only this part of a frontier; - for no limit",
    .kind = OPTION_TEXT,
    .wanted = "a worst value, or -, for each objective",
    .unset = "the whole frontier",
    .of_one_model = true,
};

const Option *option_at(int index)
{
    static const Option *const common[] = {
        &METHOD_OPTION,   &VARIANT_OPTION,    &EPS_OPTION,   &SELECT_OPTION, &SOLVER_OPTION,
        &MAX_ITER_OPTION, &TIME_LIMIT_OPTION, &RELAX_OPTION, &WINDOW_OPTION,
    };
    return index < COUNT_OF(common) ? common[index] : method_option_at(index - COUNT_OF(common));
}

// The locale plays no part: in Turkish, the lower case of I is not i.
static void copy_in_lower_case(char *to, const char *from)
{
    do
        *to++ = (char)(*from >= 'A' && *from <= 'Z' ? *from - 'A' + 'a' : *from);
    while (*from++);
}

int settings_key_index(const char *name)
{
    char *plain = string_copy(name);
    copy_in_lower_case(plain, name);
    for (char *at = strchr(plain, '_'); at; at = strchr(at, '_'))
        *at = '-';
    int index = 0;
    while (option_at(index) && strcmp(option_at(index)->name, plain) != 0)
        index++;
    free(plain);
    return option_at(index) ? index : -1;
}

static bool take_number(Setting *setting, double number)
{
    setting->number = number;
    snprintf(setting->text, sizeof setting->text, "%s", number_exact(number).text);
    return true;
}

static bool read_value(Setting *setting, const char *value)
{
    const Option *option = setting->option;
    if (!value[0] || strlen(value) >= sizeof setting->text)
        return false;
    copy_in_lower_case(setting->text, value);
    int place = option->words ? place_among(setting->text, strlen(value), option->words) : -1;
    int whole = 0;
    double number = 0;
    switch (option->kind) {
    case OPTION_NUMBER:
    case OPTION_WHOLE:
        return (option->kind == OPTION_NUMBER || number_parse_int(value, &whole)) &&
               number_parse(value, &number) && number > option->above && number < option->below &&
               take_number(setting, number);
    case OPTION_CHOICE:
        setting->number = place;
        return place >= 0;
    case OPTION_SWITCH:
        return place >= 0 && take_number(setting, place % 2);
    case OPTION_TEXT:
        snprintf(setting->text, sizeof setting->text, "%s", value);
        return true;
    default:
        return true;
    }
}

static bool fail_unknown_key(const char *name, Error *error)
{
    error_set(error, STATUS_INVALID, "unknown option '%.60s'; the options are ", name);
    for (int i = 0; option_at(i); i++)
        error_append(error, "%s%s", i ? ", " : "", option_at(i)->name);
    for (int i = 0; option_at(i); i++) {
        if (spelling_distance(name, option_at(i)->name) <= 2) {
            error_add_detail(error, "Did you mean '%s'?", option_at(i)->name);
            break;
        }
    }
    return false;
}

// settings->count if it is not set.
static int find(const Settings *settings, const Option *option)
{
    int index = 0;
    while (index < settings->count && settings->items[index].option != option)
        index++;
    return index;
}

static void put(Settings *settings, const Setting *setting)
{
    int index = find(settings, setting->option);
    settings->items[index] = *setting;
    settings->count += index == settings->count;
}

bool settings_set(Settings *settings, const char *key, const char *value, Error *error)
{
    int index = settings_key_index(key);
    if (index < 0)
        return fail_unknown_key(key, error);
    Setting setting = {.option = option_at(index)};
    if (!read_value(&setting, value)) {
        const char *comma = strchr(value, ',');
        bool decimal_comma = comma && isdigit((unsigned char)comma[1]);
        return FAIL(error, STATUS_INVALID, "%s must be %s, not '%.60s'%s", setting.option->name,
                    setting.option->wanted, value,
                    decimal_comma ? " (a decimal comma: use a point)" : "");
    }
    put(settings, &setting);
    return true;
}

void settings_unset(Settings *settings, const Option *option)
{
    int index = find(settings, option);
    if (index < settings->count)
        settings->items[index] = settings->items[--settings->count];
}

void settings_copy(Settings *to, const Settings *from, const Option *option)
{
    int index = find(from, option);
    if (index < from->count)
        put(to, &from->items[index]);
    else
        settings_unset(to, option);
}

Settings settings_merge(const Settings *base, const Settings *overrides)
{
    Settings merged = base ? *base : (Settings){0};
    for (int i = 0; overrides && i < overrides->count; i++)
        put(&merged, &overrides->items[i]);
    return merged;
}

const char *settings_text(const Settings *settings, const Option *option)
{
    int index = find(settings, option);
    return index < settings->count ? settings->items[index].text : NULL;
}

double settings_number(const Settings *settings, const Option *option)
{
    int index = find(settings, option);
    return index < settings->count ? settings->items[index].number : option->fallback;
}

bool settings_is_on(const Settings *settings, const Option *option)
{
    return settings_number(settings, option) != 0;
}
