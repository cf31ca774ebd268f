#include "base/error.h"
#include "base/memory.h"
#include "base/names.h"
#include "base/random.h"
#include "base/text/number.h"
#include "numeric/heap.h"
#include "support/check.h"

#include <math.h>
#include <string.h>

static void bounds_are_rounded_outwards(void **state)
{
    (void)state;
    assert_string_equal(lower_bound_text(9.7701999, 4).text, "9.77");
    assert_string_equal(upper_bound_text(9.7701999, 4).text, "9.771");
    assert_string_equal(lower_bound_text(-0.12341, 3).text, "-0.124");
    assert_string_equal(lower_bound_text(9.99999, 3).text, "9.99");
    assert_string_equal(upper_bound_text(2.5, 3).text, "2.5");
    assert_string_equal(upper_bound_text(NAN, 3).text, "?");
    Random random = {1};
    for (int i = 0; i < 5000; i++) {
        double value = random_between(&random, -1, 1) * pow(10, random_int(&random, -12, 12));
        int digits = random_int(&random, 1, 17);
        double low = strtod(lower_bound_text(value, digits).text, NULL);
        double high = strtod(upper_bound_text(value, digits).text, NULL);
        char *printed = string_printf("%.*g", digits, value);
        assert_string_equal(number_text(value, digits).text, printed);
        free(printed);
        assert_at_most(low, value);
        assert_at_most(value, high);
        assert_at_most(high - low, fabs(value) * (2 * pow(10, 1 - digits) + 1e-15));
        assert_true(strtod(number_exact(value).text, NULL) == value);
    }
}

static void short_decimals_are_read_and_written_as_the_c_library_does(void **state)
{
    (void)state;
    Random random = {3};
    for (int i = 0; i < 5000; i++) {
        double size = random_between(&random, -1, 1) * pow(10, random_int(&random, -6, 17));
        char *typed = string_printf("%.*f", random_int(&random, 0, 17), size);
        double value = strtod(typed, NULL);
        char *end = NULL;
        assert_true(number_read(typed, &end) == value && end == typed + strlen(typed));
        char *shortest = string_printf("%.15g", value);
        if (value != 0 && strtod(shortest, NULL) == value)
            assert_string_equal(number_exact(value).text, shortest);
        free(shortest);
        free(typed);
    }
    const char *odd[] = {"", "-", ".", "-.", "5.", ".5", "1.2.3", "1e3", "+2", " 1", "--1"};
    for (int i = 0; i < COUNT_OF(odd); i++) {
        char *ends[2];
        assert_true(number_read(odd[i], &ends[0]) == strtod(odd[i], &ends[1]));
        assert_ptr_equal(ends[0], ends[1]);
    }
}

static void only_whole_finite_numbers_are_read(void **state)
{
    (void)state;
    double value = 0;
    int whole = 0;
    assert_true(number_parse("-1.5e3", &value) && value == -1500);
    assert_true(number_parse_int("2e4", &whole) && whole == 20000);
    const char *bad[] = {"", "1,5", "1.5x", "nan", "inf", "1e999", "0x10"};
    for (int i = 0; i < COUNT_OF(bad); i++)
        assert_false(number_parse(bad[i], &value));
    assert_false(number_parse_int("1.5", &whole));
    assert_false(number_parse_int("3e9", &whole));
}

static void a_long_point_is_shortened(void **state)
{
    (void)state;
    double point[40] = {1, -0.0, 2.5};
    assert_string_equal(point_text(point, 3, 4).text, "(1, 0, 2.5)");
    for (int i = 0; i < COUNT_OF(point); i++)
        point[i] = -1.23456789e-100;
    assert_contains(point_text(point, COUNT_OF(point), 17).text, ", ...)");
}

static void the_heap_sorts_by_key_then_id(void **state)
{
    (void)state;
    Heap heap = {0};
    Random random = {2};
    for (int id = 0; id < 500; id++)
        heap_push(&heap, random_int(&random, 0, 30), id);
    HeapEntry last = heap_pop(&heap);
    int count = 1;
    for (; heap.count > 0; count++) {
        HeapEntry next = heap_pop(&heap);
        assert_true(last.key < next.key || (last.key == next.key && last.id < next.id));
        last = next;
    }
    assert_int_equal(count, 500);
    ARRAY_FREE(heap);
}

static void names_are_found_again(void **state)
{
    (void)state;
    Names names = {0};
    for (int i = 0; i < 1000; i++)
        names_put(&names, number_text(i, 6).text, strlen(number_text(i, 6).text), 2 * i);
    assert_int_equal(names_find(&names, "777x", 3), 1554);
    assert_int_equal(names_find(&names, "1000", 4), -1);
    names_free(&names);
    assert_int_equal(spelling_distance("kitten", "sitting"), 3);
    assert_int_equal(spelling_distance("Mehtod", "method"), 1);
}

static void a_long_message_is_cut_between_characters(void **state)
{
    (void)state;
    Text text = {0};
    for (int i = 0; i < 600; i++)
        text_add(&text, "é");
    Error error;
    error_set(&error, STATUS_INVALID, "%s", text_view(&text));
    assert_int_equal(strlen(error.message), 1020);
    error_set(&error, STATUS_INVALID, "%.3s!", text_view(&text));
    assert_string_equal(error.message, "é\uFFFD!");
    text_free(&text);
}

// The first output for seed 0 is the published one of SplitMix64.
static void the_generator_is_splitmix64(void **state)
{
    (void)state;
    Random random = {0};
    assert_near(random_between(&random, 0, 1), (double)0xE220A8397B1DCDAFU * 0x1p-64, 1e-15);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bounds_are_rounded_outwards),
        cmocka_unit_test(short_decimals_are_read_and_written_as_the_c_library_does),
        cmocka_unit_test(only_whole_finite_numbers_are_read),
        cmocka_unit_test(a_long_point_is_shortened),
        cmocka_unit_test(the_heap_sorts_by_key_then_id),
        cmocka_unit_test(names_are_found_again),
        cmocka_unit_test(a_long_message_is_cut_between_characters),
        cmocka_unit_test(the_generator_is_splitmix64),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
