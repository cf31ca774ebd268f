#include "session/replace.h"

#include "formats/recording/recording.h"
#include "session/words.h"

static void replace_run(Session *session, Run *run, Timeline *recorded)
{
    run_free(session->run);
    timeline_free(session->recorded);
    session->run = run;
    session->recorded = recorded;
    session->cursor = recorded ? 0 : -1;
    session->is_refused = false;
    session->selected = NO_SHAPE;
    session_halt(session);
}

static bool share_variables(const Model *a, const Model *b)
{
    if (!a || !b || a->variables.count != b->variables.count)
        return false;
    for (int i = 0; i < a->variables.count; i++)
        if (!words_equal(a->variables.items[i].name, b->variables.items[i].name))
            return false;
    return true;
}

// A model that cannot be run says nothing of its outcomes, so the next is compared with the last
// that could.
static Change change_by_edit(const Session *session, const LoadedModel *edited)
{
    const LoadedModel *old = session->loaded.problem ? &session->loaded : &session->ghost;
    if (!edited->problem)
        return CHANGE_DATA;
    if (!loaded_share_outcomes(old, edited))
        return CHANGE_OUTCOMES;
    return share_variables(old->model, edited->model) ? CHANGE_DATA : CHANGE_VARIABLES;
}

static void replace_loaded(Session *session, LoadedModel loaded, bool is_edit)
{
    LoadedModel old = session->loaded;
    Change change = is_edit ? change_by_edit(session, &loaded) : CHANGE_MODEL;
    bool becomes_ghost = is_edit && old.problem && old.was_shown && !loaded.is_window_found;
    if (!is_edit || becomes_ghost)
        loaded_free(&session->ghost);
    if (becomes_ghost)
        session->ghost = old;
    else
        loaded_free(&old);
    session->loaded = loaded;
    session_announce(session, change);
}

static bool differ(const Settings *a, const Settings *b, const Option *option)
{
    const char *first = settings_text(a, option);
    const char *second = settings_text(b, option);
    return first != second && !words_equal(first, second);
}

bool session_replace_model(Session *session, LoadedModel loaded, const Settings *overrides,
                           bool is_edit, Error *error)
{
    Settings kept = *overrides;
    if (session->loaded.is_window_found && !loaded.is_window_found &&
        !differ(&kept, &session->overrides, &WINDOW_OPTION))
        settings_unset(&kept, &WINDOW_OPTION);
    Run *run = NULL;
    Error lacking = {0};
    if (loaded_prepare(&loaded, &kept, session->interrupt, &lacking))
        run = run_create(loaded.model, &kept, session->interrupt, &lacking);
    if (!run && lacking.status == STATUS_INTERRUPTED) {
        loaded_free(&loaded);
        *error = lacking;
        return false;
    }
    session->overrides = kept;
    session->lacking = lacking;
    replace_run(session, run, NULL);
    replace_loaded(session, loaded, is_edit);
    return true;
}

// The timeline can be shown without its model, so a model that does not fit is only dropped.
static bool read_recorded_model(Session *session, const Recording *recording, LoadedModel *loaded,
                                Error *error)
{
    RunHeader *header = &recording->timeline->header;
    loaded->model =
        model_parse(recording->model, "the recording's model", NULL, session->interrupt, error);
    bool ok =
        loaded->model && loaded_prepare(loaded, &recording->options, session->interrupt, error);
    if (ok && (loaded->problem->outcome_count != header->outcomes.count ||
               loaded->problem->variable_count != header->variables.count))
        ok = FAIL(error, STATUS_INVALID, "it has other outcomes or variables than the steps");
    header->relaxed |= ok && loaded->problem->is_relaxed; // Older recordings do not say
    if (ok)
        return true;
    Backdrop *stored = loaded->stored;
    loaded->stored = NULL;
    loaded_free(loaded);
    loaded->stored = stored;
    if (error->status != STATUS_INTERRUPTED)
        session_warn(session, "warning: the recording opens without its model: %s", error->message);
    return error->status != STATUS_INTERRUPTED;
}

bool session_replace_recording(Session *session, const char *path, Error *error)
{
    Recording recording;
    if (!recording_load(path, session->interrupt, &recording, error))
        return false;
    LoadedModel loaded = {.stored = recording.backdrop, .was_shown = true};
    recording.backdrop = NULL;
    bool ok = !recording.model || read_recorded_model(session, &recording, &loaded, error);
    if (ok) {
        if (recording.warning)
            session_warn(session, "warning: %s", recording.warning);
        session->overrides = recording.options;
        replace_run(session, NULL, recording.timeline);
        replace_loaded(session, loaded, false);
        recording.timeline = NULL;
    } else {
        loaded_free(&loaded);
    }
    recording_free(&recording);
    return ok;
}

void session_replace_run(Session *session, Run *run)
{
    const Timeline *old = session_timeline(session);
    bool same_method = old && words_equal(old->header.method, run_timeline(run)->header.method);
    replace_run(session, run, NULL);
    session_announce(session, same_method ? CHANGE_RUN : CHANGE_METHOD);
}

// One objective is split into outcomes in the way that suits the method.
static bool reads_alike(const Problem *a, const Problem *b)
{
    bool alike = a->outcome_count == b->outcome_count;
    for (int i = 0; alike && i < a->outcome_count; i++)
        alike = words_equal(a->outcomes[i].text, b->outcomes[i].text);
    return alike;
}

static bool read_again(Session *session, const Settings *overrides, Error *error)
{
    if (!session_replace_model(session, loaded_share(&session->loaded), overrides, true, error))
        return false;
    loaded_free(&session->ghost);
    return true;
}

bool session_replace_settings(Session *session, const Settings *overrides, Error *error)
{
    const Model *model = session->loaded.model;
    if (!model && session->recorded)
        return FAIL(error, STATUS_INVALID, "this recording holds no model to solve");
    // Without a problem, or with another window or treatment of integers, more than the run has to
    // change.
    Settings now = session_settings(session);
    Settings next = settings_merge(model ? &model->settings : NULL, overrides);
    if (model && (!session->loaded.problem ||
                  settings_is_on(&now, &RELAX_OPTION) != settings_is_on(&next, &RELAX_OPTION) ||
                  differ(&now, &next, &WINDOW_OPTION)))
        return session_replace_model(session, loaded_share(&session->loaded), overrides, true,
                                     error);
    if (model) {
        Run *run = run_create(model, overrides, session->interrupt, error);
        if (!run)
            return false;
        if (!reads_alike(run_problem(run), session->loaded.problem)) {
            run_free(run);
            return read_again(session, overrides, error);
        }
        session_replace_run(session, run);
    }
    session->overrides = *overrides;
    return true;
}
