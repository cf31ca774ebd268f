#include "screen/gallery.h"
#include "screen/screen.h"

enum { WHEEL_ROWS = 3 };

static void turn_wheel(Screen *screen, const Target *target, int direction)
{
    if (target && target->kind == TARGET_OUTPUT)
        screen_scroll(screen, WHEEL_ROWS * direction);
    else if (screen->state.gallery.open)
        gallery_move(&screen->state.gallery, direction < 0 ? PRESS_UP : PRESS_DOWN);
    else if (target && target->kind == TARGET_PICTURE)
        key_press(screen->session, direction < 0 ? '+' : '-');
}

// The picture moves with the pointer.
static void drag(Screen *screen, const Event *event)
{
    Rect area = screen->pressed.area;
    if (screen->pressed.kind != TARGET_PICTURE)
        return;
    session_drag(screen->session, (double)(screen->mouse_x - event->x) / area.width,
                 (double)(event->y - screen->mouse_y) / area.height);
    screen->dragged = true;
}

static void click(Screen *screen, Target target, const Event *event)
{
    Gallery *gallery = &screen->state.gallery;
    switch (target.kind) {
    case TARGET_KEY:
        if (target.value)
            screen_handle(screen, &(Event){.kind = EVENT_KEY, .code = target.value});
        break;
    case TARGET_PICTURE:
        // The shapes of a compared run are not those of the session's own.
        if (target.value != 1 || !session_display(screen->session).comparing)
            session_click(screen->session, &screen->layout.pictures[target.value], event->x,
                          event->y);
        break;
    case TARGET_SHAPE:
        session_select(screen->session, target.value);
        break;
    case TARGET_VIEW:
        session_execute(screen->session, phrase("view %s", view_name((View)target.value)).text);
        break;
    case TARGET_ENTRY:
        if (gallery->chosen == target.value && !screen->state.prompt.open)
            screen_press(screen, PRESS_ENTER);
        else
            gallery->chosen = target.value;
        break;
    case TARGET_OUTPUT:
        break;
    }
}

void screen_handle_mouse(Screen *screen, const Event *event)
{
    const Target *target = layout_target_at(screen_layout(screen), event->x, event->y);
    bool moved = event->x != screen->mouse_x || event->y != screen->mouse_y;
    if (event->kind == EVENT_WHEEL) {
        turn_wheel(screen, target, event->code);
    } else if (event->kind == EVENT_PRESS) {
        screen->button_down = target != NULL;
        screen->pressed = target ? *target : (Target){0};
        screen->dragged = false;
    } else if (event->kind == EVENT_DRAG && screen->button_down && moved) {
        drag(screen, event);
    } else if (event->kind == EVENT_RELEASE) {
        if (screen->button_down && !screen->dragged && target)
            click(screen, *target, event);
        screen->button_down = false;
    }
    screen->mouse_x = event->x;
    screen->mouse_y = event->y;
}
