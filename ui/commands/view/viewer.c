#include "commands/view/viewer.h"

#include "commands/explore/exploring.h"
#include "commands/host.h"

enum { DEFAULT_COLUMNS = 100, DEFAULT_ROWS = 30, CODE_COLUMNS = 120, CODE_ROWS = 30 };
enum { ROOMY_COLUMNS = 110, ROOMY_ROWS = 32 };

// A cut is lost in the solid of a small picture, so there an iteration is shown
// from the side. A lesson's words are about the usual view.
static void open_view(Session *session)
{
    Viewer *viewer = viewer_of(session);
    Scene scene = scene_of(session_timeline(session), -1);
    scene.problem = session->loaded.problem;
    if (viewer->chose_view || !scene.timeline)
        return;
    View usual = view_default(&scene);
    bool is_cramped = session->host.is_screen && !viewer->is_guided &&
                      (viewer->columns < ROOMY_COLUMNS || viewer->rows < ROOMY_ROWS);
    viewer->plot.view = is_cramped && usual == VIEW_SPACE ? VIEW_SIDE : usual;
}

// The view and the camera outlast a change that leaves the axes as they are.
static void follow(Session *session, Change change)
{
    Viewer *viewer = viewer_of(session);
    Scene scene = scene_of(session_timeline(session), -1);
    scene.problem = session->loaded.problem;
    bool is_kept = viewer->has_run && (change <= CHANGE_RUN || change == CHANGE_DATA);
    viewer->has_run = scene.timeline != NULL;
    if (viewer->has_run && !is_kept && change != CHANGE_CLOSE) {
        viewer->plot = plot_default(&scene);
        viewer->beside = NO_VIEW;
        viewer->chose_view = false;
        open_view(session);
    }
}

Viewer *viewer_of(const Session *session)
{
    return session_feature(session, follow, sizeof(Viewer));
}

void viewer_start(Session *session)
{
    const Launch *launch = session->launch;
    *viewer_of(session) =
        (Viewer){.beside = NO_VIEW,
                 .may_split = true,
                 .ascii = launch->ascii,
                 .mouse = !launch->no_mouse,
                 .columns = launch->columns > 0 ? launch->columns : DEFAULT_COLUMNS,
                 .rows = launch->rows > 0 ? launch->rows : DEFAULT_ROWS};
}

void session_resize(Session *session, int columns, int rows)
{
    Viewer *viewer = viewer_of(session);
    viewer->columns = columns;
    viewer->rows = rows;
    if (!viewer->chose_code)
        viewer->show_code = columns >= CODE_COLUMNS && rows >= CODE_ROWS;
    open_view(session);
}

void session_require_ascii(Session *session)
{
    viewer_of(session)->ascii = viewer_of(session)->needs_ascii = true;
}

View session_view(const Session *session)
{
    Scene scene = session_plain_scene(session);
    scene.marks = exploration_marks(session);
    View view = viewer_of(session)->plot.view;
    return scene.timeline ? view_shown(view, &scene) : view;
}

void session_choose_view(Session *session, View view)
{
    viewer_of(session)->plot.view = view;
    viewer_of(session)->chose_view = true;
}

Plot *session_steer(Session *session)
{
    session_choose_view(session, session_view(session));
    return &viewer_of(session)->plot;
}
