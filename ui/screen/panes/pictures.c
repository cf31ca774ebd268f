// One view, two side by side, or two runs above their bounds; and the legend for them all.
#include "screen/panes/panes.h"

#include "plot/snapshot.h"

#include <string.h>

enum { WIDTH_FOR_TWO = 112, WIDTH_FOR_CAPTION = 68, HEIGHT_FOR_TABS = 28 };

static void put_picture(const PaneContext *pane, const Plot *plot, const Scene *scene, Rect area)
{
    Layout *layout = pane->layout;
    int index = layout->picture_count++;
    plot_draw(plot, scene, pane->grid, area, &layout->pictures[index]);
    pane_add_target(pane, area, TARGET_PICTURE, index);
}

static void put_tabs(const PaneContext *pane, Rect row)
{
    const Scene *scene = &pane->display.scene;
    const Plot *plot = pane->display.plot;
    for (int view = 0; view < VIEW_COUNT; view++) {
        if (!view_fits((View)view, scene))
            continue;
        Phrase name = phrase(" %s ", view_name((View)view));
        Ink ink = (View)view == view_shown(plot->view, scene) ? INK_SELECTED_ROW : INK_DIM;
        pane_add_target(pane, put_left(pane->grid, &row, ink, name.text), TARGET_VIEW, view);
    }
}

// Two runs of one method are told apart by their sides.
static const char *side_of(const Display *display, const Scene *scene)
{
    const RunHeader *own = &display->scene.timeline->header;
    const RunHeader *other = &display->rival.timeline->header;
    if (strcmp(own->method, other->method) != 0 || strcmp(own->variant, other->variant) != 0)
        return "";
    return scene == &display->scene ? " (this run)" : " (second run)";
}

static void put_compared(const PaneContext *pane, const Scene *scene, Rect area)
{
    const RunHeader *header = &scene->timeline->header;
    char *name =
        string_printf("%s %s%s", header->method, header->variant, side_of(&pane->display, scene));
    Text bounds = {0};
    bounds_summary(&scene->shared->story, false, &bounds);
    bool roomy = area.width >= WIDTH_FOR_CAPTION;
    put_rule(pane->grid, &area, name, roomy ? text_view(&bounds) : "");
    if (!roomy)
        put_line(pane->grid, &area, INK_PLAIN, " %s", text_view(&bounds));
    put_picture(pane, pane->display.plot, scene, area);
    text_free(&bounds);
    free(name);
}

static void put_comparison(const PaneContext *pane, Rect area)
{
    const Display *display = &pane->display;
    Plot chart = *display->plot;
    if (chart.view == VIEW_BOUNDS || chart.view == VIEW_GAP) {
        put_picture(pane, &chart, &display->scene, area);
        return;
    }
    chart.view = view_fits(VIEW_BOUNDS, &display->scene) ? VIEW_BOUNDS : VIEW_GAP;
    Rect below = cut_bottom(&area, area.height >= 14 ? area.height * 3 / 8 : 0);
    put_compared(pane, &display->scene, cut_left(&area, area.width / 2));
    put_divider(pane->grid, &area);
    Scene rival = display->rival;
    Snapshot shared = snapshot_create(NULL, &display->rival);
    rival.shared = &shared;
    put_compared(pane, &rival, area);
    snapshot_free(&shared);
    if (below.height > 8)
        put_rule(pane->grid, &below, "both runs", "");
    if (below.height > 0)
        put_picture(pane, &chart, &display->scene, below);
}

void pictures_draw(const PaneContext *pane, Rect area)
{
    const Display *display = &pane->display;
    if (pane->grid->height >= HEIGHT_FOR_TABS)
        put_tabs(pane, cut_top(&area, 1));
    if (display->comparing) {
        put_comparison(pane, area);
        return;
    }
    View view = view_shown(display->plot->view, &display->scene);
    bool is_asked = display->beside != NO_VIEW;
    Plot second = *display->plot;
    second.view = is_asked ? display->beside : view_companion(view, &display->scene);
    bool splits =
        is_asked || (display->may_split && area.width >= WIDTH_FOR_TWO && second.view != view);
    Rect right = cut_right(&area, splits ? area.width / 2 : 0);
    put_picture(pane, display->plot, &display->scene, area);
    if (splits) {
        put_divider(pane->grid, &right);
        put_picture(pane, &second, &display->scene, right);
    }
}

// The pictures take turns, so that the first entries of each are shown.
void layout_legend(const Layout *layout, Picture *legend)
{
    *legend = (Picture){0};
    for (int rank = 0; rank < MAX_LEGEND; rank++) {
        for (int i = 0; i < layout->picture_count && legend->legend_count < MAX_LEGEND; i++) {
            const Picture *picture = &layout->pictures[i];
            if (rank < picture->legend_count && !picture_lists(legend, picture->legend[rank].label))
                legend->legend[legend->legend_count++] = picture->legend[rank];
        }
    }
}

int legend_draw(const PaneContext *pane, Rect area)
{
    static const char MORE[] = "d more";
    if (area.height == 0)
        return 0;
    if (pane->grid->height < HEIGHT_FOR_TABS) {
        View view = view_shown(pane->display.plot->view, &pane->display.scene);
        Rect column = cut_right(&area, max_int((int)strlen(view_name(view)), (int)strlen(MORE)));
        Rect tab = put_right(pane->grid, &(Rect){column.x, column.y, column.width, 1}, INK_HEADING,
                             view_name(view));
        pane_add_target(pane, tab, TARGET_KEY, PRESS_TAB);
        cut_right(&area, 2);
        // The footer of a small screen has no room for this key.
        if (area.height > 1 && !pane->display.in_lesson && !pane->display.exploring)
            hints_draw(pane,
                       (Rect){column.x + column.width - (int)strlen(MORE), column.y + 1,
                              (int)strlen(MORE), 1},
                       MORE);
    }
    Picture legend;
    layout_legend(pane->layout, &legend);
    // The story and the list say what the names are.
    int kept = 0;
    for (int i = 0; i < legend.legend_count; i++)
        if (!legend.legend[i].is_name)
            legend.legend[kept++] = legend.legend[i];
    legend.legend_count = kept;
    return picture_draw_legend(&legend, pane->grid, area);
}
