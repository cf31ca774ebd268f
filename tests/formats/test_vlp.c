#include "formats/load.h"
#include "support/check.h"
#include "support/formats.h"
#include "support/scratch.h"

#include <sys/stat.h>

#define START "p vlp min 1 2 0 2 0\n"

static void bounds_and_their_defaults(void **state)
{
    (void)state;
    const char *native = "# Plan\nvar x1;\nvar x2 >= 1;\nvar x3 >= 0, <= 0;\nvar x4 >= -1, <= 2;\n"
                         "maximize f1: x1 + 2*x4;\nmaximize f2: -x2;\n"
                         "subject to c1: x1 + x3 <= 4;\nsubject to c3: x2 = 1.5;\n";
    assert_translates(
        "t.vlp",
        "c Plan\np vlp max 3 4 4 2 3\na 1 3 1\na 1 1 1\na 2 1 1\na 3 2 1\no 1 1 1\no 1 4 2\n"
        "o 2 2 -1\ni 1 u 4\ni 3 s 1.5\nj 1 f\nj 2 l 1\nj 4 d -1 2\ne\n",
        native);
    assert_translates(
        "piped",
        "C Plan\n\nP VLP MAXIMISE 0 0 99 0 0\nJ 1 D -INF inf\nj 2 l 1\nj 4 d \u22121 2\nO 1 1 1\n"
        "o 1 4 2\no 1 4 2\n o\t2 2 -1\nA 1 3 1\na 1 1 1\na 3 2 1\nI 1 U 4\ni 3 d 1.5 1.5",
        native);
}

static void cones_are_kept(void **state)
{
    (void)state;
    assert_translates(
        "t.vlp",
        "p vlp min 0 1 0 2 1 dualcone 2 3\no 1 1 1\nj 1 f\nk 1 1 2\nk 2 1 -1\nk 2 2 1\nk 1 0 7\n",
        "var x1;\nminimize f1: x1;\nminimize f2: 0;\ndualcone [[2, -1], [0, 1]];\n");
    assert_translates("t.vlp", "p vlp max 0 1 0 2 1 cone 2 2\no 1 1 1\nj 1 f\nk 2 1 -3\nk 1 2 1\n",
                      "var x1;\nmaximize f1: x1;\nminimize f2: 0;\n");
}

static void faults_are_placed(void **state)
{
    (void)state;
    assert_refuses("t.vlp", "c nothing\n", "no line 'p vlp");
    assert_refuses("t.vlp", "a 1 1 1\n", "t.vlp:1:1: expected 'p vlp");
    assert_refuses("t.vlp", "p vlp min 1 2000000000 0 2 0\n", "t.vlp:1:13: too many columns");
    assert_refuses("t.vlp", "p vlp min 1 2 0 33 0\n", "t.vlp:1:17: too many objectives");
    assert_refuses("t.vlp", START "a 2 1 1\n", "t.vlp:2:3: row 2 is out of range");
    assert_refuses("t.vlp", START "o 1 0 1\n",
                   "t.vlp:2:5: columns are counted in whole numbers from 1");
    assert_refuses("t.vlp", START "o 1 1 0,5\n", "t.vlp:2:7: '0,5' has a decimal comma");
    assert_refuses("t.vlp", START "o 1 1 1 000\n", "t.vlp:2:9: expected the end of the line");
    assert_refuses("t.vlp", START "o 1 1 inf\n", "t.vlp:2:7: 'inf' is not a finite number");
    assert_refuses("t.vlp", START "a 1 1 1\na 1 1 2\n", "t.vlp:3:1: the coefficient of x1 in c1");
    assert_refuses("t.vlp", START "j 1 l 0\nj 1 u 1\n", "t.vlp:3:1: x1 already has other bounds");
    assert_refuses("t.vlp", START "k 1 1 1\n", "t.vlp:2:1: a generator needs 'cone'");
}

static bool save(const char *text, const char *path, Error *error)
{
    Model *model = load_text("m.osp", text);
    bool saved = model_save(model, path, error);
    model_free(model);
    return saved;
}

static void saving_keeps_constants_and_mixed_senses(void **state)
{
    (void)state;
    assert_true(save(
        "# Plan\nvar a >= 0; var b;\nmaximize profit: 2*(a + 4) + b/3;\nminimize idle: 20 - b;\n"
        "s.t. hours: a + 1 <= 5 - b; s.t. mix: -1 <= b <= 1;",
        "m.vlp", NULL));
    assert_model_is(model_load("m.vlp", NULL, NO_INTERRUPT, NULL),
                    "# Plan\nvar x1 >= 0;\nvar x2;\nvar x3 >= 1, <= 1;\n"
                    "maximize f1: 2*x1 + 0.3333333333333333*x2 + 8*x3;\nminimize f2: -x2 + 20*x3;\n"
                    "subject to c1: x1 + x2 <= 4;\nsubject to c2: -1 <= x2 <= 1;\n");
    const char *cone =
        "# Cone\nvar x1 <= 1;\nmaximize f1: x1;\nmaximize f2: -x1;\ncone [[1, 0], [-1, 2]];\n";
    assert_true(save(cone, "m.vlp", NULL));
    assert_model_is(model_load("m.vlp", NULL, NO_INTERRUPT, NULL), cone);
}

static void what_vlp_cannot_hold_is_refused(void **state)
{
    (void)state;
    Error error;
    assert_false(save("var x; minimize f: x; s.t. disc: x^2 <= 1;", "m.vlp", &error));
    assert_contains(error.message, "'disc' is not linear");
    assert_false(save("var n integer; minimize f: n;", "m.vlp", &error));
    assert_contains(error.message, "'n' is an integer variable");
    assert_false(save("var x; minimize f: x; minimize g: -x; goal minimize f*g;", "m.vlp", &error));
    assert_contains(error.message, "cannot hold the goal f*g");
    assert_false(save("var x; minimize f: x;", "m.mps", &error));
    assert_int_equal(count_files(), 0);
    assert_true(save("var n integer; minimize f: n; option relax 1;", "m.vlp", &error));
}

static void a_saved_model_takes_its_data_along_when_it_moves(void **state)
{
    (void)state;
    const char *text = "param c{1..2} from \"c.csv\";\n";
    write_file("c.csv", "1,5;2\n");
    assert_int_equal(mkdir("away", 0700), 0);
    assert_true(save(text, "here.osp", NULL) && save(text, "away/there.osp", NULL));
    char *here = read_file("here.osp");
    char *there = read_file("away/there.osp");
    assert_string_equal(here, text);
    assert_string_equal(there, "param c{1..2} := [1.5, 2];\n");
    free(here);
    free(there);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bounds_and_their_defaults),
        cmocka_unit_test(cones_are_kept),
        cmocka_unit_test(faults_are_placed),
        IN_SCRATCH(saving_keeps_constants_and_mixed_senses),
        IN_SCRATCH(what_vlp_cannot_hold_is_refused),
        IN_SCRATCH(a_saved_model_takes_its_data_along_when_it_moves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
