#include "commands/model/methods.h"

#include "run/match.h"
#include "session/replace.h"

const char *method_name(unsigned index)
{
    return method_at((int)index) ? method_at((int)index)->name : NULL;
}

const char *choose_method(const char *word, Error *error)
{
    int index = words_choose_from(word, method_name, "method", error);
    return index < 0 ? NULL : method_at(index)->name;
}

bool settings_from_call(const Call *call, Settings *settings, Error *error)
{
    const char *name = choose_method(call->word[0], error);
    int printed = call->count > 1 && name
                      ? words_choose_among(call->word[1], VARIANT_OPTION.words, "variant", error)
                      : 0;
    if (!name || printed < 0)
        return false;
    return settings_set(settings, "variant", printed ? "printed" : "default", error) &&
           settings_set(settings, "method", name, error);
}

static void list_methods(Session *session)
{
    const Problem *problem = session->loaded.problem;
    const Timeline *timeline = session_timeline(session);
    for (int i = 0; method_at(i); i++) {
        const Method *method = method_at(i);
        const char *mark = problem && match_is_possible(method, problem) ? "+" : " ";
        if (timeline && words_equal(timeline->header.method, method->name))
            mark = ">";
        session_say(session, "%s %-12s %s", mark, method->name, method->summary);
    }
    if (problem)
        session_say(session, "> is in use; + also fits this model.");
}

bool do_method(Session *session, const Call *call, Error *error)
{
    if (call->count == 0) {
        list_methods(session);
        return true;
    }
    Settings overrides = session->overrides;
    if (!settings_from_call(call, &overrides, error))
        return false;
    // A variant that was set stays in force for the methods that have it.
    if (call->count == 1 && method_named(settings_text(&overrides, &METHOD_OPTION), error)->printed)
        settings_copy(&overrides, &session->overrides, &VARIANT_OPTION);
    return session_replace_settings(session, &overrides, error);
}
