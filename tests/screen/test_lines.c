#include "screen/lines.h"
#include "support/check.h"

#include <string.h>

static Text drawn(const char *text, int width, bool ascii)
{
    Grid grid = grid_create(width, 8, ascii);
    Lines lines = lines_wrap_text(text, INK_PLAIN, &grid, width);
    grid.height = lines_draw(&lines, 0, &grid, grid_rect(&grid));
    Text out = {0};
    grid_write(&grid, &out);
    lines_free(&lines);
    grid_free(&grid);
    return out;
}

static void expect(const char *text, int width, bool ascii, const char *wanted)
{
    Text out = drawn(text, width, ascii);
    assert_string_equal(text_view(&out), wanted);
    text_free(&out);
}

static void breaks_between_words(void **state)
{
    (void)state;
    expect("one two three\n\nfour", 7, false, "one two\nthree\n\nfour\n");
    expect("abcdefghij", 4, false, "abcd\nefgh\nij\n");
    expect("成本成本成", 5, false, "成本\n成本\n成\n");
}

static void continues_a_table_under_its_last_column(void **state)
{
    (void)state;
    expect("  s  one step of the method at a time", 24, false,
           "  s  one step of the\n     method at a time\n");
}

static void keeps_the_caret_under_its_character(void **state)
{
    (void)state;
    static const char *const ERRORS[] = {
        "x + @ y\n    ^",
        "β + α + @\n        ^",
        "aaaa + bbbb + cccc + dddd + @ + eeee + ffff\n                            ^",
    };
    for (size_t i = 0; i < sizeof ERRORS / sizeof *ERRORS; i++) {
        Text out = drawn(ERRORS[i], 30, true);
        const char *second = strchr(out.bytes, '\n') + 1;
        assert_int_equal(strchr(second, '^') - second, strchr(out.bytes, '@') - out.bytes);
        text_free(&out);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(breaks_between_words),
        cmocka_unit_test(continues_a_table_under_its_last_column),
        cmocka_unit_test(keeps_the_caret_under_its_character),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
