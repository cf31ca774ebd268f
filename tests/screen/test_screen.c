// What keys and clicks do, seen on the composed screen.
#include "base/memory.h"
#include "base/random.h"
#include "support/check.h"
#include "support/ui/screens.h"

#include <string.h>

#define ESC "\033"
#define UP ESC "[A"
#define LEFT ESC "[D"
#define HOME ESC "[H"
#define END ESC "[F"
#define DELETE ESC "[3~"
#define PASTE(text) ESC "[200~" text ESC "[201~"

static int open_example(void **state)
{
    *state = test_screen_open("benson-1999", "method=polyblock", 80, 24);
    return 0;
}

static int open_gallery(void **state)
{
    *state = test_screen_open(NULL, "", 80, 24);
    return 0;
}

static int close_screen(void **state)
{
    test_screen_close(*state);
    return 0;
}

static double figure_after(const char *screen, const char *label)
{
    assert_contains(screen, label);
    return strtod(strstr(strstr(screen, label), "-> ") + strlen("-> "), NULL);
}

static void shows_bounds_that_are_true(void **state)
{
    TestScreen *test = *state;
    for (int i = 0; i < 60; i++) {
        const char *screen = test_screen_type(test, "n");
        Scene scene = session_display(test->screen.session).scene;
        const Step *step = &scene.timeline->steps.items[scene.step];
        assert_at_most(step->upper, figure_after(screen, "| upper "));
        assert_at_most(figure_after(screen, "| lower "), step->lower);
        assert_near(figure_after(screen, "| lower "), step->lower, 1e-4);
        assert_at_most(step->upper - step->lower, figure_after(screen, "| gap "));
    }
}

static void marks_bounds_that_are_not_certified(void **state)
{
    test_screen_type(*state, "wvar x >= 0.1, <= 2\rvar y >= 0.1, <= 2\r"
                             "minimize a: (x^4 + y^4 + x^2*y^2)^(1/4)\rminimize b: 5 - x - y\r");
    const char *screen = test_screen_type(*state, "next\r");
    assert_contains(screen, "UNCERTIFIED");
    assert_contains(screen, "Not certified: ");
}

static void explains_every_glyph(void **state)
{
    TestScreen *test = *state;
    test_screen_type(test, "nn");
    Picture legend;
    layout_legend(&test->screen.layout, &legend);
    assert_true(legend.legend_count > 5);
    Text pages = {0};
    text_add(&pages, test_screen_type(test, "?"));
    text_add(&pages, test_screen_type(test, " "));
    const char *help = text_view(&pages);
    for (int i = 0; i < legend.legend_count; i++) {
        char *entry = string_printf("%s %s ", legend.legend[i].glyph, legend.legend[i].label);
        assert_contains(help, entry);
        free(entry);
    }
    text_free(&pages);
    assert_contains(test_screen_type(test, END), "wheel");
    assert_contains(test_screen_type(test, "q"), "| upper ");
    assert_false(test->screen.wants_to_quit);
}

static void edits_the_line(void **state)
{
    TestScreen *test = *state;
    test_screen_type(test, ":" DELETE "xprint 1" HOME DELETE END "3" LEFT "2");
    assert_string_equal(prompt_line().text, "print 123");
    assert_contains(test_screen_type(test, "\r"), "123 = 123");
    assert_contains(test_screen_type(test, ":print 7\r:\022t 12"), "search)`t 12': print 123");
    assert_contains(test_screen_type(test, "\r"), "123 = 123");
    // Esc ends a search and forgets a change to the history.
    test_screen_type(test, ":\022pr" ESC);
    test_screen_type(test, ":" UP "456" ESC);
    test_screen_type(test, ":" UP);
    assert_string_equal(prompt_line().text, "print 123");
}

static void keeps_the_cursor_on_wide_and_long_lines(void **state)
{
    TestScreen *test = *state;
    test_screen_type(test, "a:成本x" LEFT LEFT);
    assert_int_equal(test->screen.layout.cursor_x, 4);
    test_screen_type(test, END);
    for (int i = 0; i < 100; i++)
        test_screen_type(test, "0123456789");
    const Layout *layout = &test->screen.layout;
    assert_int_equal(grid_at(&layout->grid, layout->cursor_x - 1, layout->cursor_y)->code, '9');
    assert_contains(test_screen_type(test, HOME), ": 成本x012");
}

static void completes_and_lists_the_choices(void **state)
{
    test_screen_type(*state, ":meth\tpolyb\t");
    assert_string_equal(prompt_line().text, "method polyblock ");
    const char *screen = test_screen_type(*state, "\025rev\t");
    assert_string_equal(prompt_line().text, "reverse-");
    assert_contains(screen, "reverse-next");
    test_screen_type(*state, "\t\t");
    assert_string_equal(prompt_line().text, "reverse-next");
}

static void takes_a_model_line_by_line(void **state)
{
    TestScreen *test = *state;
    assert_contains(test_screen_type(test, ":var x >= 1, <= 2\r\r"), "no objective");
    assert_contains(test_screen_type(test, "minimize a: x +\r"),
                    "Esc to drop it.\n minimize a: x +\n  ...");
    assert_contains(test_screen_type(test, "1\rminimize b: 5 - y\r"), "unknown name 'y'");
    test_screen_type(test, UP "\177x\rgoal minimize a*b\r");
    assert_near(figure_after(test_screen_type(test, "continue\r"), "| upper "), 8, 1e-3);
    assert_false(test->screen.state.prompt.open);
    const char *screen = test_screen_type(test, ":minimize a: x + 2\rcontinue\r");
    assert_near(figure_after(screen, "| upper "), 12, 1e-3);
}

static void runs_a_paste_only_after_enter(void **state)
{
    TestScreen *test = *state;
    assert_contains(test_screen_type(test, PASTE("# Quick\rvar q >= 0, <= 1\r\rminimize a: q\r")),
                    "\nvar q >= 0, <= 1\n");
    assert_false(session_display(test->screen.session).has_model);
    assert_contains(test_screen_type(test, "\r"), "one objective");
    assert_contains(test_screen_type(test, ESC "q"), "not saved");
    test_screen_type(test, "n");
    assert_false(test->screen.wants_to_quit);
    test_screen_type(test, "qy");
    assert_true(test->screen.wants_to_quit);
}

static void lists_a_refused_model_with_the_reason(void **state)
{
    const char *screen = test_screen_type(
        *state, "wvar x >= 0, <= 1\rminimize a: x\rminimize b: -x\rs.t. tall: x >= 2\r" ESC);
    assert_contains(screen, "minimize b: -x");
    assert_contains(screen, "not ready to run");
    assert_contains(strstr(screen, "not ready to run"), "tall");
}

static void keeps_the_gallery_open_after_a_refusal(void **state)
{
    test_screen_type(*state, ":s.t. extra: x1 <= 1.8\r" ESC);
    const char *screen = test_screen_type(*state, "gj\r");
    assert_contains(screen, "unsaved");
    assert_contains(screen, "> depots");
    assert_contains(test_screen_type(*state, "\r"), " depots  min cost, driving");
    assert_contains(test_screen_type(*state, ":new\r"), "\nmodel:");
}

static void keeps_the_picture_beside_long_output_if_it_can(void **state)
{
    TestScreen *test = *state;
    assert_contains(test_screen_type(test, ":help\r"), "lines 1-");
    assert_contains(test_screen_type(test, ESC "[B"), "lines 2-");
    assert_int_equal(test->screen.layout.picture_count, 0);
    screen_resize(&test->screen, 140, 30);
    assert_contains(test_screen_type(test, ""), "lines 2-");
    assert_int_equal(test->screen.layout.picture_count, 1);
}

static void selects_zooms_and_pans_by_mouse(void **state)
{
    TestScreen *test = *state;
    Session *session = test->screen.session;
    test_screen_click(test, "n next");
    test_screen_click(test, "(1, ");
    Display display = session_display(session);
    assert_true(display.scene.selected != NO_SHAPE);
    const Timeline *timeline = display.scene.timeline;
    assert_near(*shape_points(timeline, &timeline->shapes.items[display.scene.selected]), 1, 1e-4);

    Box boxes[3];
    plot_window(display.plot, &display.scene, &boxes[0]);
    test_screen_type(test, ESC "[<64;20;9M");
    plot_window(display.plot, &display.scene, &boxes[1]);
    assert_true(boxes[1].high[0] - boxes[1].low[0] < boxes[0].high[0] - boxes[0].low[0]);
    test_screen_type(test, ESC "[<0;20;9M" ESC "[<32;25;11M" ESC "[<0;25;11m");
    plot_window(display.plot, &display.scene, &boxes[2]);
    assert_true(boxes[2].low[0] < boxes[1].low[0] && boxes[2].low[1] > boxes[1].low[1]);
}

// Without `e`, `:` and Enter, which could reach the editor and the file system.
static void survives_random_keys_at_any_size(void **state)
{
    (void)state;
    static const char *const MODELS[] = {"disc", "thang-2018-2", "muu-tuyen-2002", "power-mix"};
    static const char *const KEYS[] = {"s", "n", "n",      "S",      "N", "\t", "\t", "x",
                                       "p", "]", "<",      "|",      "P", "a",  "+",  "?",
                                       "g", "v", "\033[A", "\033[D", ESC, ESC};
    Random random = {11};
    for (int i = 0; i < COUNT_OF(MODELS); i++) {
        TestScreen *test = test_screen_open(MODELS[i], "", 80, 24);
        for (int round = 0; round < 100; round++) {
            int least = round % 8 ? 1 : 0;
            int rows = random_int(&random, 1 + least * 23, 45);
            screen_resize(&test->screen, random_int(&random, 1 + least * 79, 180), rows);
            const char *key = KEYS[random_int(&random, 0, COUNT_OF(KEYS) - 1)];
            const char *screen = test_screen_type(test, key);
            if (layout_fits(&test->screen.state))
                assert_true(strstr(screen, "? help") || strstr(screen, "Esc "));
        }
        test_screen_close(test);
    }
}

#define ON_EXAMPLE(test) cmocka_unit_test_setup_teardown(test, open_example, close_screen)
#define IN_GALLERY(test) cmocka_unit_test_setup_teardown(test, open_gallery, close_screen)

int main(void)
{
    const struct CMUnitTest tests[] = {
        ON_EXAMPLE(shows_bounds_that_are_true),
        IN_GALLERY(marks_bounds_that_are_not_certified),
        ON_EXAMPLE(explains_every_glyph),
        ON_EXAMPLE(edits_the_line),
        ON_EXAMPLE(keeps_the_cursor_on_wide_and_long_lines),
        ON_EXAMPLE(completes_and_lists_the_choices),
        IN_GALLERY(takes_a_model_line_by_line),
        IN_GALLERY(runs_a_paste_only_after_enter),
        IN_GALLERY(lists_a_refused_model_with_the_reason),
        ON_EXAMPLE(keeps_the_gallery_open_after_a_refusal),
        ON_EXAMPLE(keeps_the_picture_beside_long_output_if_it_can),
        ON_EXAMPLE(selects_zooms_and_pans_by_mouse),
        cmocka_unit_test(survives_random_keys_at_any_size),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
