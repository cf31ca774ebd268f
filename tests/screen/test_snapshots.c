// Whole screens, compared with the files in snapshots/. After a change that is meant, run this
// program with OUTSPACE_UPDATE_SNAPSHOTS=1 and read the difference.
#include "base/memory.h"
#include "base/text/unicode.h"
#include "support/check.h"
#include "support/scratch.h"
#include "support/ui/screens.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

// A point on the border of two cells may fall either way on another processor.
enum { STRAY_CELLS = 4 };

typedef struct {
    const char *name, *model, *options;
    int columns, rows;
    const char *keys;
} Snapshot;

static Snapshot snapshots[] = {
    {"gallery", NULL, "", 80, 24, ""},
    {"polyblock", "benson-1999", "method=polyblock", 80, 24, "nn"},
    {"polyblock-braille", "benson-1999", "method=polyblock", 80, 24, "ann"},
    {"polyblock-wide", "benson-1999", "method=polyblock", 140, 45, "nnss]"},
    {"simplices-code", "kim-thang-2013", "method=simplices", 80, 24, "nnP"},
    {"normal-cone", "thang-2018-2", "", 80, 24, "n"},
    {"lb-two-views", "muu-tuyen-2002", "method=lb", 170, 40, "nn"},
    {"compare", "benson-1999", "method=polyblock", 100, 30, ":compare benson\r:goto 3\r"},
    {"explore", "disc", "", 80, 24, "xp\033[C\033[Cp"},
    {"lesson", NULL, "", 80, 24, ":lesson polyblock\r"},
    {"help", "benson-1999", "method=polyblock", 80, 24, "nn?"},
    {"typing", NULL, "", 80, 24, "wvar x >= 0\rminimize cost: 2*xx\rmin"},
    {"too-small", "benson-1999", "", 50, 10, ""},
};

static bool starts_number(const char *text)
{
    return isdigit((unsigned char)text[text[0] == '-']);
}

static bool numbers_agree(const char **got, const char **wanted)
{
    char *ends[2];
    double a = strtod(*got, &ends[0]);
    double b = strtod(*wanted, &ends[1]);
    *got = ends[0];
    *wanted = ends[1];
    return fabs(a - b) <= 1e-3 * fabs(b) + 1e-6;
}

// A number's last digits may differ, and with them the padding in the rest of its line.
static bool screens_agree(const char *got, const char *wanted)
{
    int strays = 0;
    bool shifted = false;
    while (*got && *wanted) {
        size_t gaps[] = {strspn(got, " "), strspn(wanted, " ")};
        if (starts_number(got + gaps[0]) && starts_number(wanted + gaps[1])) {
            const char *starts[] = {got, wanted};
            if (!numbers_agree(&got, &wanted))
                return false;
            shifted |= got - starts[0] != wanted - starts[1];
        } else if (shifted && gaps[0] && gaps[1]) {
            got += gaps[0];
            wanted += gaps[1];
        } else {
            shifted &= *wanted != '\n';
            strays += utf8_next(&got) != utf8_next(&wanted);
        }
    }
    return !*got && !*wanted && strays <= STRAY_CELLS;
}

static void comparison_forgives_only_last_digits(void **state)
{
    (void)state;
    assert_true(screens_agree("gap 2.5001  ok\nx 1e-15 |\n", "gap 2.5     ok\nx 0     |\n"));
    assert_false(screens_agree("gap 2.51\n", "gap 2.5\n"));
    assert_false(screens_agree("  O--o--o--*\n", "O--o--o--*  \n"));
    assert_false(screens_agree("paused\n", "paused\nmore\n"));
}

static void matches_its_file(void **state)
{
    const Snapshot *snapshot = *state;
    TestScreen *test =
        test_screen_open(snapshot->model, snapshot->options, snapshot->columns, snapshot->rows);
    const char *screen = test_screen_type(test, snapshot->keys);
    char *path = string_printf(SOURCE_DIR "/tests/screen/snapshots/%s.txt", snapshot->name);
    if (getenv("OUTSPACE_UPDATE_SNAPSHOTS"))
        write_file(path, screen);
    char *wanted = read_file(path);
    bool agree = screens_agree(screen, wanted);
    if (!agree)
        fprintf(stderr, "%s holds\n%s\nbut the screen is\n%s", path, wanted, screen);
    free(wanted);
    free(path);
    test_screen_close(test);
    assert_true(agree);
}

int main(void)
{
    struct CMUnitTest tests[COUNT_OF(snapshots) + 1] = {
        cmocka_unit_test(comparison_forgives_only_last_digits)};
    for (int i = 0; i < COUNT_OF(snapshots); i++)
        tests[i + 1] = (struct CMUnitTest){.name = snapshots[i].name,
                                           .test_func = matches_its_file,
                                           .initial_state = &snapshots[i]};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
