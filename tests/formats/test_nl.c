#include "base/file.h"
#include "base/memory.h"
#include "formats/linear/formula.h"
#include "formats/load.h"
#include "formats/readers.h"
#include "support/check.h"
#include "support/formats.h"
#include "support/scratch.h"

#include <math.h>
#include <string.h>

#define CORPUS SOURCE_DIR "/tests/fuzz/corpus/nl/"
// Two variables and one objective, whose formula follows.
#define START                                                                                      \
    "g3 1 1 0\n 2 0 1 0 0\n 0 1\n 0 0\n 0 2 0\n 0 0 0 1\n 0 0 0 0 0\n 0 0\n 0 0\n 0 0 0 0 0\n"     \
    "b\n3\n3\nO0 0\n"

static const char PLAN[] =
    "var x1 >= 0.5, <= 4;\nvar x2 integer, >= 1;\nvar x3 integer, >= 0, <= 1;\n"
    "var d1 = x1^2 + 2*x2;\n"
    "minimize f1: exp(d1) - x1*x2 + 3*x3;\nmaximize f2: x1 - 7;\n"
    "subject to c1: 1 <= d1 + x3 <= 9;\nsubject to c2: x1 + x2 = 5;\n";

static Text read_bytes(const char *path)
{
    Text bytes = {0};
    assert_true(file_read(path, MAX_TEXT_FILE_BYTES, NO_INTERRUPT, &bytes, NULL));
    return bytes;
}

static Model *load_bytes(const Text *bytes, Error *error)
{
    assert_true(file_write("t.nl", bytes->bytes, bytes->length, NULL));
    return model_load("t.nl", NULL, NO_INTERRUPT, error);
}

// The binary file is the text one, as the AMPL Solver Library writes it.
static void both_forms_give_the_same_model_and_notice_a_cut(void **state)
{
    (void)state;
    const char *const paths[] = {CORPUS "text", CORPUS "binary"};
    for (int i = 0; i < COUNT_OF(paths); i++) {
        Text bytes = read_bytes(paths[i]);
        Error error = {0};
        assert_model_is(load_bytes(&bytes, &error), PLAN);
        for (size_t length = 0; length + 1 < bytes.length; length++) {
            Text cut = {0};
            if (nl_decode((Word){bytes.bytes, length}, "t.nl", NO_INTERRUPT, &cut, &error))
                assert_null(model_load_text(text_view(&cut), "t.nl", NULL, NO_INTERRUPT, &error));
            text_free(&cut);
        }
        text_free(&bytes);
    }
}

static void names_come_from_the_files_beside_it(void **state)
{
    (void)state;
    Text bytes = read_bytes(CORPUS "text");
    Error error = {0};
    write_file("t.col", "size\r\nmake[Book Shelf]\r\nopen\r\n");
    write_file("t.row", "room\nhours\ncost\ngain\n");
    Model *model = load_bytes(&bytes, &error);
    assert_string_equal(model->variables.items[1].name, "make[Book Shelf]");
    assert_string_equal(model->constraints.items[1].name, "hours");
    assert_string_equal(model->objectives.items[0].name, "cost");
    model_free(model);
    assert_model_is(model_load_text(bytes.bytes, "t.nl", NULL, NO_INTERRUPT, &error), PLAN);
    write_file("t.row", "room\ncost\ngain\n");
    assert_null(load_bytes(&bytes, &error));
    assert_contains(error.message, "t.row: this lists 3 names, but t.nl has 4");
    text_free(&bytes);
    assert_translates("stdin",
                      "g3 1 1 0\n 1 0 1 # vars\n 0 0\n 0 0\n 0 0\n 0 0\n 0 0\n 0 1\n 4 4\n 0 0\n"
                      "O0 1\t#gain\nn0\nb\n1 2\t#size\nG0 1\t#gain\n0 3\n",
                      "var size <= 2;\nmaximize gain: 3*size;\n");
}

static void assert_integers(const char *nonlinear, const char *discrete, int last_used,
                            const char *expected)
{
    char *text = string_printf("g3 1 1 0\n 8 0 1\n 0 1\n 0 0\n %s\n 0 0\n %s\n 0 0\n 0 0\n 0 0\n"
                               "O0 0\no15\nv%d\nb\n3\n3\n3\n3\n3\n3\n3\n3\n",
                               nonlinear, discrete, last_used);
    Model *model = load_text("t.nl", text);
    for (int j = 0; j < 8; j++)
        assert_int_equal(model->variables.items[j].integer, expected[j] == 'i');
    model_free(model);
    free(text);
}

static void integers_end_their_groups(void **state)
{
    (void)state;
    assert_integers("4 6 2", "0 1 1 1 1", 5, ".i.i.i.i");
    assert_integers("4 2 2", "1 1 0 2 0", 1, "..ii..ii");
    assert_integers("3 4 1", "0 0 0 1 1", 5, "..i..i.."); // As older JuMP counts
}

static void every_operation_has_the_value_of_its_namesake(void **state)
{
    (void)state;
    const double a = 0.7;
    const double b = -2.6;
    const struct {
        const char *formula;
        double value;
    } CASES[] = {
        {"o1\nv0\no1\nv1\nv0", a - (b - a)},
        {"o3\nv0\no2\nv1\nn-2", a / (b * -2)},
        {"o5\no16\nv1\no16\nn2", pow(-b, -2)},
        {"o16\no5\nv1\nn2", -(b * b)},
        {"o5\no5\nv0\nn2\nn3", pow(a, 6)},
        {"o0\nv0\no16\no1\nv0\nv1", b},
        {"o1\nv0\no2\nn-2\nv1", a + 2 * b},
        {"o5\nv0\nv1", pow(a, b)},
        {"o78\nn2\nv1", pow(2, b)},
        {"o77\no0\nv0\nv1", (a + b) * (a + b)},
        {"o4\nv1\nv0", fmod(b, a)},
        {"o55\nv1\nv0", trunc(b / a)},
        {"o6\nv0\nv1", a - b},
        {"o11\n3\nv0\nv1\ns1", b},
        {"o12\n1\nv1", b},
        {"o54\n0", 0},
        {"o0\no13\nv1\no14\nv0", -2},
        {"o57\no2\nv0\nv0\nn1", 0.5},
        {"o58\no2\nv0\nv1\nn1", -1.8},
        {"o2\nn2\no35\no21\no22\nv1\nv0\no34\no24\nv0\nn1\nv0\nv1", 2 * a},
        {"o35\no20\no28\nv1\nn0\no29\nv1\nv0\nv0\no35\no30\nv0\nv1\nn4\nn5", 4},
        {"o37\nv1", tanh(b)},
        {"o38\nv1", tan(b)},
        {"o40\no0\nv0\nv1", sinh(a + b)},
        {"o42\nv0", log10(a)},
        {"o45\nv1", cosh(b)},
        {"o47\nv0", atanh(a)},
        {"o49\nv1", atan(b)},
        {"o50\nv1", asinh(b)},
        {"o51\no16\nv0", asin(-a)},
        {"o52\no15\nv1", acosh(-b)},
        {"o53\no16\nv0", acos(-a)},
    };
    for (int i = 0; i < COUNT_OF(CASES); i++) {
        char *text = string_printf(START "%s\n", CASES[i].formula);
        Model *model = load_text("t.nl", text);
        double value = NAN;
        assert_true(model_evaluate(model, "f1", (double[]){a, b}, NULL, 0, &value, NULL));
        assert_near(value, CASES[i].value, 1e-13);
        model_free(model);
        free(text);
    }
}

static char *chain(int length)
{
    Text text = {0};
    text_add(&text, START);
    for (int i = 0; i < 2 * length + 1; i++)
        text_add(&text, i < length ? "o0\n" : "v0\n");
    return text_take(&text);
}

static void a_long_chain_of_sums_loads_up_to_the_limit(void **state)
{
    (void)state;
    char *longest = chain(MAX_FORMULA_DEPTH);
    Model *model = load_text("t.nl", longest);
    double value = 0;
    assert_true(model_evaluate(model, "f1", (double[]){1, 0}, NULL, 0, &value, NULL));
    assert_near(value, MAX_FORMULA_DEPTH + 1, 0);
    model_free(model);
    char *longer = chain(MAX_FORMULA_DEPTH + 1);
    assert_refuses("t.nl", longer, "nested deeper than the limit");
    free(longest);
    free(longer);
}

static void faults_are_placed(void **state)
{
    (void)state;
    assert_refuses("t.nl", "var x;", "t.nl:1:1: expected 'g' or 'b'");
    assert_refuses("t.nl", START "v2\n", "t.nl:15:2: 2 is too large: a variable's number");
    assert_refuses("t.nl", START "n1,5\n", "t.nl:15:2: '1,5' has a decimal comma");
    assert_refuses("t.nl", START "o48\nv0\nv1\n", "t.nl:15:1: this atan2 (o48) is not supported");
    assert_refuses("t.nl", START "f0 1\nv0\n", "t.nl:15:1: imported functions");
    assert_refuses("t.nl", START "n0\nO0 0\nn1\n", "t.nl:16:1: this segment was already given");
    assert_refuses("t.nl", START "n0\nS0 1 sosno\n0 1\n", "t.nl:16:1: special ordered sets");
    assert_refuses("t.nl", START "n0\nb\n5 1 1\n", "t.nl:17:1: complementarity");
    assert_refuses("t.nl", START "o43\nn-1\n", "t.nl:14:1: ");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_SCRATCH(both_forms_give_the_same_model_and_notice_a_cut),
        IN_SCRATCH(names_come_from_the_files_beside_it),
        IN_SCRATCH(integers_end_their_groups),
        IN_SCRATCH(every_operation_has_the_value_of_its_namesake),
        IN_SCRATCH(a_long_chain_of_sums_loads_up_to_the_limit),
        IN_SCRATCH(faults_are_placed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
