#include "commands/view/scene.h"

#include "commands/debug/compare.h"
#include "commands/explore/exploring.h"
#include "commands/explore/pins.h"
#include "commands/host.h"
#include "commands/view/viewer.h"

Scene session_scene(Session *session)
{
    Scene scene = session_plain_scene(session);
    scene.selected = session->selected;
    scene.marks = exploration_marks(session);
    scene.marks.pin_count = pins_list(session, &scene.marks.pins);
    const Backdrop *ghost = loaded_backdrop(&session->ghost);
    if (ghost && loaded_share_outcomes(&session->ghost, &session->loaded)) {
        scene.ghost = ghost->outcomes.items;
        scene.ghost_count = ghost->point_count;
    }
    scene.rival = compare_rival(session);
    scene.rival_step = scene.rival ? compare_step(session) : 0;
    return scene;
}

Scene session_rival_scene(Session *session)
{
    Scene own = session_scene(session);
    Scene scene = own;
    scene.timeline = own.rival;
    scene.step = own.rival_step;
    scene.rival = own.timeline;
    scene.rival_step = own.step;
    scene.selected = NO_SHAPE;
    return scene;
}

bool session_shows_rival(const Session *session)
{
    View view = session_view(session);
    return compare_rival(session) && view != VIEW_BOUNDS && view != VIEW_GAP;
}

void session_focus_backdrop(Session *session, const Scene *scene)
{
    Box box;
    if (!session->loaded.builder || session->polling || !scene->timeline ||
        scene->timeline->header.outcomes.count != 2 || !loaded_is_settled(&session->loaded) ||
        !plot_window(&viewer_of(session)->plot, scene, &box))
        return;
    OutcomeWindow window;
    vector_copy(window.low, box.low, 2);
    vector_copy(window.high, box.high, 2);
    backdrop_focus(session->loaded.builder, &window);
}

bool session_complete_scene(Session *session, const Scene *scene, Error *error)
{
    if (!session_finish_backdrop(session, error))
        return false;
    session_focus_backdrop(session, scene);
    return session_finish_backdrop(session, error);
}
