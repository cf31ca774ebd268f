#include "commands/model/files.h"

#include "base/file.h"
#include "base/memory.h"
#include "formats/load.h"
#include "formats/recording/recording.h"
#include "session/library.h"
#include "session/replace.h"

#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

typedef struct {
    char *name;
    char *path;        // Where a plain `save` writes, or NULL
    char *folder;      // Of the file that was loaded, or NULL
    char *draft;       // Text from the editor that had a mistake, or NULL
    LoadedModel saved; // The version that need not be saved
    bool warned_unsaved;
} Document;

static void document_free(Document *document)
{
    free(document->name);
    free(document->path);
    free(document->folder);
    free(document->draft);
    loaded_free(&document->saved);
}

static Follower follow;

static Document *document_of(const Session *session)
{
    return session_feature(session, follow, sizeof(Document));
}

static void follow(Session *session, Change change)
{
    if (change == CHANGE_CLOSE)
        document_free(document_of(session));
}

const char *files_name(const Session *session)
{
    return document_of(session)->name ? document_of(session)->name : "";
}

const char *files_title(const Session *session)
{
    const char *title = session_timeline(session)->header.title;
    if (title && title[0])
        return title;
    return files_name(session)[0] ? files_name(session) : "Untitled model";
}

bool files_are_unsaved(const Session *session)
{
    return document_of(session)->saved.model != session->loaded.model;
}

static char *file_stem(const char *path)
{
    const char *name = file_name(path);
    const char *dot = strrchr(name, '.');
    return dot && dot > name ? string_copy_part(name, (size_t)(dot - name)) : string_copy(name);
}

// `path` may be NULL. A plain `save` overwrites only the user's own file in the model language.
static void remember_file(Session *session, const char *path, bool is_own)
{
    Document fresh = {.saved = loaded_share(&session->loaded),
                      .name = path ? file_stem(path) : NULL,
                      .folder = path ? file_folder(path) : NULL,
                      .path =
                          is_own && file_has_extension(path, ".osp") ? string_copy(path) : NULL};
    document_free(document_of(session));
    *document_of(session) = fresh;
}

static bool option_changed(const Model *before, const Model *after, const Option *option)
{
    const char *old = before ? settings_text(&before->settings, option) : NULL;
    const char *fresh = settings_text(&after->settings, option);
    return fresh && !(old && words_equal(old, fresh));
}

static void say_notes(Session *session)
{
    for (int i = 0; model_note(session->loaded.model, i); i++)
        session_warn(session, "note: %s", model_note(session->loaded.model, i));
}

bool files_take_edit(Session *session, Model *model, Error *error)
{
    Document *document = document_of(session);
    Settings overrides = session->overrides;
    for (int i = 0; option_at(i); i++)
        if (option_changed(session->loaded.model, model, option_at(i)))
            settings_unset(&overrides, option_at(i));
    if (!session_replace_model(session, (LoadedModel){.model = model}, &overrides, true, error))
        return false;
    say_notes(session);
    if (session->quiet) {
        loaded_free(&document->saved);
        document->saved = loaded_share(&session->loaded);
    }
    document->warned_unsaved = false;
    free(document->draft);
    document->draft = NULL;
    return true;
}

bool files_may_discard(Session *session, Error *error)
{
    Document *document = document_of(session);
    if (!files_are_unsaved(session) || !session->host.is_screen || document->warned_unsaved)
        return true;
    document->warned_unsaved = true;
    return FAIL(
        error, STATUS_INVALID,
        "the model has unsaved changes; `save FILE.osp` first, or do this again to lose them");
}

static Settings overrides_for_next_model(const Session *session)
{
    Settings overrides = session->overrides;
    for (int i = 0; option_at(i) && (session->loaded.model || session->recorded); i++)
        if (option_at(i)->of_one_model)
            settings_unset(&overrides, option_at(i));
    return overrides;
}

static bool open_model(Session *session, const char *path, const char *data_path, Error *error)
{
    Document *document = document_of(session);
    bool is_again = words_equal(path, document->path);
    Settings overrides = is_again ? session->overrides : overrides_for_next_model(session);
    Model *model = model_load(path, data_path, session->interrupt, error);
    if (!model ||
        !session_replace_model(session, (LoadedModel){.model = model}, &overrides, is_again, error))
        return false;
    session->loaded.was_shown = true;
    say_notes(session);
    return true;
}

bool files_open(Session *session, const char *name, const char *data_path, Error *error)
{
    char *path = library_resolve(SHELF_EXAMPLES, name, error);
    bool ok = path && files_may_discard(session, error) &&
              (file_has_extension(path, ".jsonl") ? session_replace_recording(session, path, error)
                                                  : open_model(session, path, data_path, error));
    if (ok) {
        remember_file(session, path, words_equal(path, name));
        session_announce(session, CHANGE_FILE);
    }
    free(path);
    return ok;
}

bool do_new(Session *session, const Call *call, Error *error)
{
    (void)call;
    if (!files_may_discard(session, error))
        return false;
    Settings overrides = overrides_for_next_model(session);
    Model *model = model_edit(NULL, "", session->interrupt, error);
    if (!model ||
        !session_replace_model(session, (LoadedModel){.model = model}, &overrides, false, error))
        return false;
    remember_file(session, NULL, false);
    session_announce(session, CHANGE_FILE);
    return true;
}

static bool save_recording(Session *session, const char *path, Error *error)
{
    if (!session_provide(session, NEEDS_STEP, error))
        return false;
    // If this is interrupted, the backdrop is saved as far as it has come.
    session_finish_backdrop(session, NULL);
    const Timeline *timeline = session_timeline(session);
    Settings options = session_settings(session);
    Text text = {0};
    recording_write(timeline, session->loaded.model, &options, loaded_backdrop(&session->loaded),
                    &text);
    bool ok = text.length <= MAX_RECORDING_BYTES ||
              FAIL(error, STATUS_INVALID, "%s: the recording would pass the limit of %d MB", path,
                   MAX_RECORDING_BYTES / 1000000);
    ok = ok && file_write(path, text_view(&text), text.length, error);
    text_free(&text);
    if (ok)
        session_say(session, "Saved %d steps to %s.", timeline->steps.count, path);
    return ok;
}

bool do_save(Session *session, const Call *call, Error *error)
{
    Document *document = document_of(session);
    const char *path = call->count > 0 ? call->path : document->path;
    if (!path)
        return FAIL(error, STATUS_INVALID,
                    "name a file: FILE.osp or FILE.vlp for the model, FILE.jsonl for the run");
    if (file_has_extension(path, ".jsonl"))
        return save_recording(session, path, error);
    if (!session_provide(session, NEEDS_MODEL, error) ||
        !model_save(session->loaded.model, path, error))
        return false;
    session_say(session, "Saved the model to %s.", path);
    if (file_has_extension(path, ".osp")) {
        char *folder = document->folder;
        document->folder = NULL;
        remember_file(session, path, true);
        free(document->folder);
        document->folder = folder;
    }
    return true;
}

// $EDITOR may hold arguments, so the shell reads it. Like system(), this leaves Ctrl-C to the
// child.
static bool run_editor(const char *path, Error *error)
{
    char shell[] = "/bin/sh";
    char option[] = "-c";
    char command[] = "eval \"${VISUAL:-${EDITOR:-$(command -v editor || echo vi)}}\" '\"$0\"'";
    char *file = string_copy(path);
    char *const arguments[] = {shell, option, command, file, NULL};
    pid_t child = 0;
    int failure = posix_spawn(&child, shell, NULL, NULL, arguments, environ);
    free(file);
    if (failure)
        return FAIL(error, STATUS_INVALID, "cannot start the editor: %s", strerror(failure));
    struct sigaction before;
    sigaction(SIGINT, &(struct sigaction){.sa_handler = SIG_IGN}, &before);
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    sigaction(SIGINT, &before, NULL);
    return status == 0 ||
           FAIL(error, STATUS_INVALID,
                "the editor failed, so the model is unchanged; set EDITOR to choose another");
}

static bool edit_text(const char *before, Text *after, Error *error)
{
    const char *folder = getenv("TMPDIR");
    char *path = string_printf("%s/outspace-XXXXXX.osp", folder && folder[0] ? folder : "/tmp");
    int descriptor = mkstemps(path, (int)strlen(".osp"));
    bool ok = descriptor >= 0 || FAIL(error, STATUS_INVALID, "%s: %s", path, strerror(errno));
    if (ok) {
        close(descriptor);
        ok = file_write(path, before, strlen(before), error) && run_editor(path, error) &&
             file_read_text(path, NO_INTERRUPT, after, error);
        unlink(path);
    }
    free(path);
    return ok;
}

static bool take_edited(Session *session, const char *text, Error *error)
{
    Document *document = document_of(session);
    Model *model =
        model_parse(text, document->name ? document->name : "model",
                    document->folder ? document->folder : ".", session->interrupt, error);
    if (model && files_take_edit(session, model, error))
        return true;
    document->draft = string_copy(text);
    error_add_detail(error, "The model is unchanged. Edit again to mend your text.");
    return false;
}

bool files_edit(Session *session, Error *error)
{
    Document *document = document_of(session);
    Text current = {0};
    if (session->loaded.model)
        model_write(session->loaded.model, DATA_BY_REFERENCE, &current);
    Text edited = {0};
    bool ok = edit_text(document->draft ? document->draft : text_view(&current), &edited, error);
    if (ok) {
        free(document->draft);
        document->draft = NULL;
        if (words_equal(text_view(&edited), text_view(&current)))
            session_say(session, "The model is unchanged.");
        else
            ok = take_edited(session, text_view(&edited), error);
    }
    text_free(&current);
    text_free(&edited);
    return ok;
}

bool do_edit(Session *session, const Call *call, Error *error)
{
    (void)call;
    if (session->host.is_screen) {
        session->request.kind = REQUEST_EDIT;
        return true;
    }
    if (!isatty(STDIN_FILENO) && !getenv("VISUAL") && !getenv("EDITOR"))
        return FAIL(error, STATUS_INVALID, "without a terminal, `edit` needs EDITOR to be set");
    return files_edit(session, error);
}
