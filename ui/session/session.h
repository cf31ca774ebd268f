// The model, the run, and where the user stands in it. Breakpoints, pins, lessons and the like keep
// their own state, and are told when the model or the run is replaced.
#pragma once

#include "plot/scene.h"
#include "run/run.h"
#include "session/launch.h"
#include "session/loaded_model.h"
#include "session/reply.h"

typedef enum { ACTIVITY_NONE, ACTIVITY_MOVING, ACTIVITY_EXPLORING } Activity;

typedef struct Session {
    const Launch *launch;
    Host host;
    Interrupt interrupt; // The host's, noting in `polling` and `was_interrupted` what it does
    bool polling, was_interrupted;

    LoadedModel loaded;
    LoadedModel ghost; // The model before the last change
    Settings overrides;
    Run *run; // At most one of `run` and `recorded` is set
    Timeline *recorded;
    Error lacking;   // Why neither is
    bool is_refused; // The run has ended without a step, and nothing more can be tried

    int cursor; // The step; -1 until the first is done
    ShapeId selected;
    Activity activity; // Each of them ends the other

    Reply reply;
    Request request;
    bool quiet; // The commands are a lesson's and not the user's, so they say nothing
    struct Features *features;
} Session;

// What was replaced. From CHANGE_RUN on, each implies those before it, but for CHANGE_METHOD.
typedef enum {
    CHANGE_FILE,      // Nothing more: the last change came of opening a file, or of `new`
    CHANGE_RUN,       // By one of the same method
    CHANGE_METHOD,    // The run, by one of another method
    CHANGE_DATA,      // The model, by one with the same variables and outcomes
    CHANGE_VARIABLES, // By one with the same outcomes
    CHANGE_OUTCOMES,  // By another version of itself
    CHANGE_MODEL,     // By another model altogether
    CHANGE_CLOSE,     // The session ends
} Change;

// Brings a feature's state up to date after a change. At CHANGE_CLOSE it frees all that it holds.
typedef void Follower(Session *session, Change change);
// The private state of the feature that `follow` belongs to: `size` bytes, zeroed at first.
void *session_feature(const Session *session, Follower *follow, size_t size)
    __attribute__((returns_nonnull));
void session_announce(Session *session, Change change);

// Without a model.
Session *session_new(const Launch *launch, Host host);
void session_destroy(Session *session);

void session_say(Session *session, const char *format, ...) PRINTF_LIKE(2, 3);
// Says the text, and frees it.
void session_say_text(Session *session, Text *text);
void session_warn(Session *session, const char *format, ...) PRINTF_LIKE(2, 3);

// NULL without a run or a recording.
const Timeline *session_timeline(const Session *session);
const Step *session_step(const Session *session);
bool session_is_at_end(const Session *session);
// The incumbent at a step, or else the latest point found. Its `y` is NULL if there is neither.
NamedPoint session_point_at(const Session *session, int step);
// Its `y` is NULL unless the selected shape is one point among the outcomes.
NamedPoint session_selected_point(const Session *session);
// The scene at the cursor, without what any feature adds.
Scene session_plain_scene(const Session *session);
// The model's options with the overrides.
Settings session_settings(const Session *session);
Explorer *session_explorer(Session *session);
// Ends a motion without a word.
void session_halt(Session *session);

// The model or the ghost, if its backdrop is still to be worked on; or NULL.
LoadedModel *session_unfinished_backdrop(Session *session);
// Works until the backdrop is complete, or fails if interrupted.
bool session_finish_backdrop(Session *session, Error *error);
