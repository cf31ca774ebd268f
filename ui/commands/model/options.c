#include "commands/model/options.h"

#include "base/memory.h"
#include "commands/debug/values.h"
#include "commands/model/methods.h"
#include "commands/script.h"
#include "session/replace.h"

#include <string.h>

const char *option_name(unsigned index)
{
    return option_at((int)index) ? option_at((int)index)->name : NULL;
}

// What holds for an option that is not set. A run knows what it chose.
static void write_default(const Session *session, const Option *option, Text *out)
{
    const RunHeader *header = session->run ? &run_timeline(session->run)->header : NULL;
    if (header && option == &METHOD_OPTION)
        text_printf(out, "%s, %s", header->method, option->unset);
    else if (header && option == &EPS_OPTION && session->cursor >= 0)
        text_add(out, header->eps > 0 ? number_text(header->eps, 3).text : "exact");
    else
        text_add(out, option->unset ? option->unset : number_exact(option->fallback).text);
}

static void list_settings(Session *session)
{
    Settings settings = session_settings(session);
    Text value = {0};
    for (int i = 0; option_at(i); i++) {
        const Option *option = option_at(i);
        const char *set = settings_text(&settings, option);
        text_clear(&value);
        if (option == &WINDOW_OPTION && session->loaded.is_window_found)
            text_printf(&value, "%s (found for this model)", set);
        else if (set)
            text_printf(&value, "%s (%s)", set,
                        settings_text(&session->overrides, option) ? "set by you"
                                                                   : "from the model");
        else
            write_default(session, option, &value);
        if (session->run && !method_takes(run_method(session->run), option))
            text_printf(&value, "; not used by %s", run_method(session->run)->name);
        session_say(session, "%-11s %s", option->name, text_view(&value));
    }
    text_free(&value);
}

static bool apply_settings(Session *session, const Option *option, const Settings *overrides,
                           Error *error)
{
    const Timeline *timeline = session_timeline(session);
    if (!option->keeps_run || !session->run || session->cursor < 0)
        return session_replace_settings(session, overrides, error);
    bool had_ended = timeline->ended;
    session->overrides = *overrides;
    run_extend(session->run, overrides);
    if (had_ended && !timeline->ended)
        session_say(session, "The run can go on from its end; `continue` takes it further.");
    else if (had_ended)
        session_say(session, "The run had ended, and stays as it is; `run` solves it afresh.");
    return true;
}

static const Option *choose_option(const char *word, Error *error)
{
    int index = words_choose_from(word, option_name, "setting", error);
    return index < 0 ? NULL : option_at(index);
}

static bool set_option(Session *session, const char *word, const char *value, Error *error)
{
    const Option *option = choose_option(word, error);
    if (!option)
        return false;
    if (!value[0])
        return FAIL(error, STATUS_INVALID, "give a value: set %s VALUE", option->name);
    if (option == &METHOD_OPTION)
        value = choose_method(value, error);
    Settings overrides = session->overrides;
    return value && settings_set(&overrides, option->name, value, error) &&
           apply_settings(session, option, &overrides, error);
}

// `target` is a parameter's name, perhaps with an index.
static bool set_parameter(Session *session, const char *target, const char *value, Error *error)
{
    if (!value[0])
        return FAIL(error, STATUS_INVALID, "give a value: set %s VALUE", target);
    double before = NAN;
    double after = NAN;
    Error unknown;
    bool is_number =
        model_evaluate(session->loaded.model, target, NULL, NULL, 0, &before, &unknown);
    char *statement = string_printf("param %s := %s", target, value);
    bool ok = script_edit(session, statement, error);
    free(statement);
    if (ok && is_number &&
        model_evaluate(session->loaded.model, target, NULL, NULL, 0, &after, &unknown))
        session_say(session, "%s: %s -> %s", target, number_text(before, 10).text,
                    number_text(after, 10).text);
    return ok;
}

// A setting's full name comes before a parameter's, and that before a setting's prefix.
static bool names_parameter(const Session *session, const char *key)
{
    char *name = string_copy_part(key, strcspn(key, "["));
    bool found = session->loaded.model && model_is_parameter(session->loaded.model, name) &&
                 settings_key_index(key) < 0;
    free(name);
    return found;
}

bool do_set(Session *session, const Call *call, Error *error)
{
    if (call->count == 0) {
        list_settings(session);
        return true;
    }
    if (call->text[0] == '$')
        return session_assign(session, call->text, error);
    const Command *command = command_find(call->word[0], NULL);
    if (command && (command->traits & COMMAND_VIEW_ONLY) &&
        words_equal(command->name, call->word[0]))
        return command_run(session, call->text, error);
    size_t length = strcspn(call->text, " \t=[");
    if (call->text[length] == '[' && strchr(call->text, ']'))
        length = (size_t)(strchr(call->text, ']') + 1 - call->text);
    char *key = string_copy_part(call->text, length);
    const char *value = call->text + length;
    value += strspn(value, " \t=");
    bool ok =
        (names_parameter(session, key) ? set_parameter : set_option)(session, key, value, error);
    free(key);
    return ok;
}

bool do_unset(Session *session, const Call *call, Error *error)
{
    const Option *option = choose_option(call->word[0], error);
    if (!option)
        return false;
    Settings overrides = session->overrides;
    settings_unset(&overrides, option);
    return apply_settings(session, option, &overrides, error);
}
