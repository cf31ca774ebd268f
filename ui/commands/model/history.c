#include "commands/model/history.h"

#include "base/memory.h"
#include "commands/model/files.h"
#include "session/replace.h"

#include <string.h>

enum { MOST_VERSIONS = 100 };

typedef struct {
    LoadedModel loaded;
    char *label; // May be NULL
} Version;

typedef struct {
    Version versions[MOST_VERSIONS];
    int count, present;
} History;

static Follower follow;

static History *history_of(const Session *session)
{
    return session_feature(session, follow, sizeof(History));
}

static void version_free(Version *version)
{
    loaded_free(&version->loaded);
    free(version->label);
}

static void follow(Session *session, Change change)
{
    History *history = history_of(session);
    if (change < CHANGE_DATA)
        return;
    for (int i = 0; i < history->count && change < CHANGE_MODEL; i++) {
        if (history->versions[i].loaded.model == session->loaded.model) {
            history->present = i;
            return;
        }
    }
    while (history->count > (change >= CHANGE_MODEL ? 0 : history->present + 1))
        version_free(&history->versions[--history->count]);
    if (change == CHANGE_CLOSE)
        return;
    if (history->count == MOST_VERSIONS) {
        version_free(history->versions);
        memmove(history->versions, history->versions + 1,
                sizeof(Version) * (size_t)--history->count);
    }
    history->present = history->count++;
    history->versions[history->present] = (Version){.loaded = loaded_share(&session->loaded)};
}

void history_start(Session *session)
{
    history_of(session)->present = 0;
}

static const char *label_of(const Version *version)
{
    return version->label ? version->label : "an edit";
}

void history_label(Session *session, const char *statements)
{
    Version *version = &history_of(session)->versions[history_of(session)->present];
    free(version->label);
    version->label = string_copy_part(statements, strcspn(statements, ";\n"));
}

Strings history_changes(const Session *session)
{
    const History *history = history_of(session);
    Strings labels = {0};
    for (int i = 1; i <= history->present && files_name(session)[0]; i++)
        ARRAY_PUSH(labels, string_copy(label_of(&history->versions[i])));
    return labels;
}

bool do_undo(Session *session, const Call *call, Error *error)
{
    History *history = history_of(session);
    bool is_back = words_equal(call->name, "undo");
    int wanted = history->present + (is_back ? -1 : 1);
    if (wanted < 0 || wanted >= history->count)
        return FAIL(error, STATUS_INVALID, "there is no change to the model to %s", call->name);
    const char *label = label_of(&history->versions[max_int(wanted, history->present)]);
    Settings overrides = session->overrides;
    if (!session_replace_model(session, loaded_share(&history->versions[wanted].loaded), &overrides,
                               true, error))
        return false;
    session_say(session, "%s: %s", is_back ? "Undone" : "Redone", label);
    return true;
}
