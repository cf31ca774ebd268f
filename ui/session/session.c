#include "session/session.h"

#include "base/memory.h"
#include "base/text/unicode.h"

typedef struct {
    Follower *follow;
    void *state;
} Feature;

struct Features {
    ARRAY(Feature) all;
};

void *session_feature(const Session *session, Follower *follow, size_t size)
{
    struct Features *features = session->features;
    for (int i = 0; i < features->all.count; i++)
        if (features->all.items[i].follow == follow)
            return features->all.items[i].state;
    ARRAY_PUSH(features->all, (Feature){follow, allocate(1, size)});
    return ARRAY_LAST(features->all).state;
}

void session_announce(Session *session, Change change)
{
    for (int i = 0; i < session->features->all.count; i++)
        session->features->all.items[i].follow(session, change);
}

static bool poll_host(void *context)
{
    Session *session = context;
    session->polling = true;
    bool stop = interrupted(session->host.interrupt, NULL);
    session->polling = false;
    session->was_interrupted |= stop;
    return stop;
}

Session *session_new(const Launch *launch, Host host)
{
    Session *session = NEW(Session);
    *session = (Session){.launch = launch,
                         .host = host,
                         .interrupt = {poll_host, session},
                         .overrides = launch->overrides,
                         .cursor = -1,
                         .selected = NO_SHAPE,
                         .features = NEW(struct Features)};
    error_set(&session->lacking, STATUS_INVALID,
              "there is no model yet; load one, or type its statements");
    return session;
}

void session_destroy(Session *session)
{
    session_announce(session, CHANGE_CLOSE);
    for (int i = 0; i < session->features->all.count; i++)
        free(session->features->all.items[i].state);
    ARRAY_FREE(session->features->all);
    free(session->features);
    run_free(session->run);
    timeline_free(session->recorded);
    loaded_free(&session->loaded);
    loaded_free(&session->ghost);
    text_free(&session->reply.output);
    text_free(&session->reply.complaint);
    free(session);
}

// The screen spells out other characters itself.
static void add_safely(const Session *session, Text *to, const char *format, va_list arguments)
    PRINTF_LIKE(3, 0);
static void add_safely(const Session *session, Text *to, const char *format, va_list arguments)
{
    Text raw = {0};
    text_vprintf(&raw, format, arguments);
    if (raw.length > 0 && raw.bytes[raw.length - 1] != '\n')
        text_add(&raw, "\n");
    text_add_safe(to, text_view(&raw), session->launch->ascii && !session->host.is_screen);
    text_free(&raw);
}

void session_say(Session *session, const char *format, ...)
{
    if (session->quiet)
        return;
    va_list arguments;
    va_start(arguments, format);
    add_safely(session, &session->reply.output, format, arguments);
    va_end(arguments);
}

void session_say_text(Session *session, Text *text)
{
    session_say(session, "%s", text_view(text));
    text_free(text);
}

void session_warn(Session *session, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_safely(session, &session->reply.complaint, format, arguments);
    va_end(arguments);
}

const Timeline *session_timeline(const Session *session)
{
    return session->run ? run_timeline(session->run) : session->recorded;
}

const Step *session_step(const Session *session)
{
    return &session_timeline(session)->steps.items[session->cursor];
}

bool session_is_at_end(const Session *session)
{
    const Timeline *timeline = session_timeline(session);
    return timeline->ended && session->cursor == timeline->steps.count - 1;
}

static NamedPoint point_of(const Timeline *timeline, ShapeId id)
{
    const Shape *shape = &timeline->shapes.items[id];
    return (NamedPoint){.y = shape_points(timeline, shape), .x = shape_decision(timeline, shape)};
}

NamedPoint session_point_at(const Session *session, int step)
{
    const Timeline *timeline = session_timeline(session);
    if (!timeline || step < 0)
        return (NamedPoint){0};
    const Step *at = &timeline->steps.items[step];
    if (at->incumbent != NO_SHAPE)
        return point_of(timeline, at->incumbent);
    for (ShapeId id = at->shape_count - 1; id >= 0; id--)
        if (timeline->shapes.items[id].role == ROLE_POINT)
            return point_of(timeline, id);
    return (NamedPoint){0};
}

NamedPoint session_selected_point(const Session *session)
{
    if (session->selected == NO_SHAPE)
        return (NamedPoint){0};
    const Timeline *timeline = session_timeline(session);
    const Shape *shape = &timeline->shapes.items[session->selected];
    bool is_one_outcome = shape->point_count == 1 && !role_info(shape->role)->in_weights &&
                          shape->role != ROLE_DIRECTION;
    return is_one_outcome ? point_of(timeline, session->selected) : (NamedPoint){0};
}

Scene session_plain_scene(const Session *session)
{
    Scene scene = scene_of(session_timeline(session), session->cursor);
    scene.problem = session->loaded.problem;
    scene.backdrop = loaded_backdrop(&session->loaded);
    return scene;
}

Settings session_settings(const Session *session)
{
    const Model *model = session->loaded.model;
    return model ? settings_merge(&model->settings, &session->overrides) : session->overrides;
}

Explorer *session_explorer(Session *session)
{
    LoadedModel *loaded = &session->loaded;
    if (!loaded->explorer)
        loaded->explorer = explorer_create(loaded->problem, session->interrupt);
    return loaded->explorer;
}

void session_halt(Session *session)
{
    if (session->activity == ACTIVITY_MOVING)
        session->activity = ACTIVITY_NONE;
}

// The ghost is only worth solving for if it will be drawn.
LoadedModel *session_unfinished_backdrop(Session *session)
{
    if (loaded_has_work(&session->loaded))
        return &session->loaded;
    return loaded_share_outcomes(&session->ghost, &session->loaded) &&
                   !loaded_is_settled(&session->ghost)
               ? &session->ghost
               : NULL;
}

bool session_finish_backdrop(Session *session, Error *error)
{
    session->was_interrupted = false;
    for (LoadedModel *loaded = session_unfinished_backdrop(session);
         loaded && !session->was_interrupted; loaded = session_unfinished_backdrop(session))
        loaded_advance(loaded);
    return !session->was_interrupted || FAIL(error, STATUS_INTERRUPTED, "interrupted");
}
