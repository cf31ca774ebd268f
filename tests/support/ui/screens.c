#include "support/ui/screens.h"

#include "base/memory.h"
#include "support/check.h"
#include "support/runs.h"

#include <locale.h>
#include <string.h>

static void settle(Screen *screen)
{
    screen_collect(screen);
    // Showing a picture can ask for a finer backdrop.
    while (screen_layout(screen) && session_delay(screen->session) <= 0) {
        session_work(screen->session);
        screen_collect(screen);
    }
}

TestScreen *test_screen_open(const char *model, const char *options, int columns, int rows)
{
    setenv("XDG_STATE_HOME", "/dev/null", 1);
    setenv("INPUTRC", "/dev/null", 1);
    setlocale(LC_CTYPE, "C.UTF-8");
    TestScreen *test = NEW(TestScreen);
    test->launch = (Launch){.model = model, .overrides = test_settings(options), .ascii = true};
    Screen *screen = &test->screen;
    screen->session = session_create(&test->launch, (Host){.is_screen = true});
    screen_resize(screen, columns, rows);
    Error error;
    if (!session_start(screen->session, &error))
        fail_msg("%s", error.message);

    settle(screen);
    return test;
}

void test_screen_close(TestScreen *test)
{
    screen_free(&test->screen);
    session_free(test->screen.session);
    text_free(&test->text);
    free(test);
}

const char *test_screen_type(TestScreen *test, const char *bytes)
{
    Input input = {0};
    input_feed(&input, bytes, strlen(bytes));
    input_flush(&input);
    for (int i = 0; i < input.events.count; i++) {
        screen_handle(&test->screen, &input.events.items[i]);
        settle(&test->screen);
    }
    input_free(&input);
    text_clear(&test->text);
    grid_write(&screen_layout(&test->screen)->grid, &test->text);
    return text_view(&test->text);
}

const char *test_screen_click(TestScreen *test, const char *label)
{
    const char *text = test_screen_type(test, "");
    assert_contains(text, label);
    int column = 1;
    int row = 1;
    for (const char *place = strstr(text, label); text < place; text++) {
        row += *text == '\n';
        column = *text == '\n' ? 1 : column + 1;
    }
    char *report = string_printf("\033[<0;%d;%dM\033[<0;%d;%dm", column, row, column, row);
    text = test_screen_type(test, report);
    free(report);
    return text;
}
