#include "commands/view/views.h"

#include "commands/debug/info.h"
#include "commands/host.h"
#include "commands/view/scene.h"
#include "commands/view/viewer.h"

enum { LEFT, RIGHT, DOWN, UP };

static const double ZOOM_STEP = 1.5;
static const double PAN_STEP = 0.15;
static const double TURN_DEGREES = 10;

static bool read_view(const Session *session, const char *word, View *view, Error *error)
{
    Scene scene = session_plain_scene(session);
    if (words_equal(word, "next") || words_equal(word, "previous")) {
        *view = view_next(session_view(session), &scene, word[0] == 'n' ? 1 : -1);
        return true;
    }
    int index = words_choose_from(word, view_name, "view", error);
    if (index < 0)
        return false;
    *view = (View)index;
    return view_fits(*view, &scene) ||
           FAIL(error, STATUS_INVALID,
                "the %s view does not fit this run; `view` lists those that do", view_name(*view));
}

bool do_view(Session *session, const Call *call, Error *error)
{
    Viewer *viewer = viewer_of(session);
    Scene scene = session_plain_scene(session);
    for (int i = 0; i < VIEW_COUNT && call->count == 0; i++)
        if (view_fits((View)i, &scene))
            session_say(session, "%c %-9s %s", (View)i == session_view(session) ? '>' : ' ',
                        view_name((View)i), view_summary((View)i));
    View views[2] = {viewer->plot.view, viewer->beside};
    for (int i = 0; i < call->count; i++)
        if (!read_view(session, call->word[i], &views[i], error))
            return false;
    if (call->count > 0)
        session_choose_view(session, views[0]);
    viewer->beside = views[1];
    return true;
}

bool do_split(Session *session, const Call *call, Error *error)
{
    Viewer *viewer = viewer_of(session);
    const char *word = call->word[0];
    if (words_equal(word, "off") || words_equal(word, "auto") ||
        (!word && viewer->beside != NO_VIEW)) {
        viewer->beside = NO_VIEW;
        viewer->may_split = words_equal(word, "auto");
        return true;
    }
    Scene scene = session_plain_scene(session);
    View view = view_companion(session_view(session), &scene);
    if (word && !read_view(session, word, &view, error))
        return false;
    viewer->beside = view;
    return true;
}

// Walks through all pairs i < j.
static void next_pair(int *pair, int count)
{
    int first = max_int(0, min_int(pair[0], pair[1]));
    int second = max_int(0, max_int(pair[0], pair[1])) + 1;
    if (second >= count) {
        first = first + 2 < count ? first + 1 : 0;
        second = first + 1;
    }
    pair[0] = first;
    pair[1] = second;
}

static void next_axes(Session *session)
{
    const RunHeader *header = &session_timeline(session)->header;
    Plot *plot = &viewer_of(session)->plot;
    int p = header->outcomes.count;
    int axes[3] = {plot->camera.axes[0], plot->camera.axes[1], plot->camera.axes[2]};
    if (session_view(session) == VIEW_DECISION && header->variables.count > 2) {
        int pair[2] = {plot->camera.variables[0], plot->camera.variables[1]};
        next_pair(pair, header->variables.count);
        plot_choose_variables(plot, pair[0], pair[1]);
    } else if (session_view(session) == VIEW_SPACE) {
        for (int i = 0; i < 3; i++)
            axes[i] = (axes[i] + 1) % p;
        plot_choose_axes(plot, axes, 3);
    } else if (p > 2) {
        next_pair(axes, p);
        plot_choose_axes(plot, axes, 2);
    }
}

static bool read_axes(const Call *call, const Strings *names, const char *noun, int *axes,
                      Error *error)
{
    for (int i = 0; i < call->count; i++) {
        axes[i] = words_choose(call->word[i], names, noun, error);
        if (axes[i] < 0)
            return false;
        if (i > 0 && (axes[i] == axes[0] || (i == 2 && axes[2] == axes[1])))
            return FAIL(error, STATUS_INVALID, "the axes must differ");
    }
    return true;
}

bool do_axes(Session *session, const Call *call, Error *error)
{
    const RunHeader *header = &session_timeline(session)->header;
    Plot *plot = &viewer_of(session)->plot;
    int axes[3] = {0};
    if (words_equal(call->text, "next")) {
        next_axes(session);
    } else if (words_equal(call->text, "bars")) {
        plot_choose_variables(plot, -1, -1);
        session_choose_view(session, VIEW_DECISION);
    } else if (call->count < 2) {
        return FAIL(error, STATUS_INVALID, "name two or three outcomes, or two variables");
    } else if (read_axes(call, &header->outcomes, "outcome", axes, error)) {
        plot_choose_axes(plot, axes, call->count);
        View view = session_view(session);
        if (view != VIEW_WEIGHTS && (view != VIEW_SIDE || call->count == 3))
            session_choose_view(session, call->count == 2 ? VIEW_OUTCOME : VIEW_SPACE);
    } else if (call->count == 2 && read_axes(call, &header->variables, "variable", axes, NULL)) {
        plot_choose_variables(plot, axes[0], axes[1]);
        session_choose_view(session, VIEW_DECISION);
    } else {
        return false;
    }
    return true;
}

bool do_zoom(Session *session, const Call *call, Error *error)
{
    enum { IN, OUT, FIT };
    double factor = ZOOM_STEP;
    if (call->count > 0 && !number_parse(call->word[0], &factor)) {
        int choice = words_choose_among(call->word[0], "in out fit", "zoom", error);
        if (choice < 0)
            return false;
        factor = choice == IN ? ZOOM_STEP : 1 / ZOOM_STEP;
        if (choice == FIT) {
            plot_fit(session_steer(session));
            return true;
        }
    }
    if (factor <= 0)
        return FAIL(error, STATUS_INVALID, "the factor must be positive: 2 zooms in, 0.5 out");
    plot_zoom(session_steer(session), factor);
    return true;
}

// A direction, which gives one `unit`, or two numbers.
static bool read_shift(const Call *call, double unit, double *right, double *up, Error *error)
{
    if (call->count == 2)
        return (number_parse(call->word[0], right) && number_parse(call->word[1], up) &&
                fmax(fabs(*right), fabs(*up)) <= 100 * unit) ||
               FAIL(error, STATUS_INVALID, "give a direction, or two numbers of at most %g",
                    100 * unit);
    int direction = words_choose_among(call->word[0], "left right down up", "direction", error);
    *right = unit * ((direction == RIGHT) - (direction == LEFT));
    *up = unit * ((direction == UP) - (direction == DOWN));
    return direction >= 0;
}

bool do_pan(Session *session, const Call *call, Error *error)
{
    double right = 0;
    double up = 0;
    if (!read_shift(call, PAN_STEP, &right, &up, error))
        return false;
    Scene scene = session_scene(session);
    plot_pan(session_steer(session), &scene, right, up);
    return true;
}

bool do_rotate(Session *session, const Call *call, Error *error)
{
    double yaw = 0;
    double pitch = 0;
    if (!read_shift(call, TURN_DEGREES, &yaw, &pitch, error))
        return false;
    if (session_view(session) == VIEW_SIDE)
        session_choose_view(session, VIEW_SPACE);
    plot_rotate(session_steer(session), yaw, pitch);
    return true;
}

void session_drag(Session *session, double right, double up)
{
    Scene scene = session_scene(session);
    if (!scene.timeline)
        return;
    if (session_view(session) == VIEW_SPACE)
        plot_rotate(session_steer(session), 180 * right, 90 * up);
    else
        plot_pan(session_steer(session), &scene, right, up);
}

bool do_follow(Session *session, const Call *call, Error *error)
{
    bool follow = plot_is_following(session_steer(session));
    if (!words_switch(call->word[0], &follow, error))
        return false;
    Scene scene = session_scene(session);
    plot_follow(&viewer_of(session)->plot, &scene, follow);
    return true;
}

static bool show_only(Plot *plot, const Call *call, Error *error)
{
    Plot only = *plot;
    plot_reset_layers(&only, true);
    for (int i = 1; i < call->count; i++) {
        int layer = words_choose_from(call->word[i], layer_name, "layer", error);
        if (layer < 0)
            return false;
        plot_add_layer(&only, (Layer)layer);
    }
    *plot = only;
    return true;
}

bool do_layer(Session *session, const Call *call, Error *error)
{
    Plot *plot = &viewer_of(session)->plot;
    if (call->count == 0) {
        for (Layer i = 0; i < LAYER_COUNT; i++)
            session_say(session, "%-9s %-4s %s", layer_name(i),
                        plot_shows_layer(plot, i) ? "on" : "off", layer_summary(i));
        return true;
    }
    if (words_equal(call->word[0], "only"))
        return show_only(plot, call, error);
    if (call->count > 2)
        return FAIL(error, STATUS_INVALID, "name one layer, or several after `layer only`");
    if (words_equal(call->word[0], "usual")) {
        plot_reset_layers(plot, false);
        return true;
    }
    int layer = words_choose_from(call->word[0], layer_name, "layer", error);
    bool shown = layer >= 0 && plot_shows_layer(plot, (Layer)layer);
    if (layer < 0 || !words_switch(call->word[1], &shown, error))
        return false;
    plot->hidden[layer] = !shown;
    plot->detailed[layer] = shown;
    return true;
}

bool do_detail(Session *session, const Call *call, Error *error)
{
    Plot *plot = &viewer_of(session)->plot;
    bool detailed = true;
    for (int layer = 0; layer < LAYER_COUNT; layer++)
        detailed &= plot->detailed[layer];
    if (!words_switch(call->word[0], &detailed, error))
        return false;
    plot_reset_layers(plot, false);
    for (int layer = 0; layer < LAYER_COUNT; layer++)
        plot->detailed[layer] = detailed;
    return true;
}

bool do_ascii(Session *session, const Call *call, Error *error)
{
    Viewer *viewer = viewer_of(session);
    bool ascii = viewer->ascii;
    if (!words_switch(call->word[0], &ascii, error))
        return false;
    if (!ascii && viewer->needs_ascii)
        return FAIL(error, STATUS_INVALID, "Braille needs a UTF-8 locale, such as LANG=C.UTF-8");
    viewer->ascii = ascii;
    return true;
}

bool do_mouse(Session *session, const Call *call, Error *error)
{
    if (!words_switch(call->word[0], &viewer_of(session)->mouse, error))
        return false;
    session_say(session, "The mouse is %s.", viewer_of(session)->mouse ? "on" : "off");
    return true;
}

bool do_code(Session *session, const Call *call, Error *error)
{
    Viewer *viewer = viewer_of(session);
    if (!words_switch(call->word[0], &viewer->show_code, error))
        return false;
    viewer->chose_code = true;
    return session->host.is_screen || !viewer->show_code ||
           (session_provide(session, NEEDS_STEP, error) && do_list(session, call, error));
}
