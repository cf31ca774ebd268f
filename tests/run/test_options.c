// An option is declared once, and everything that lists options follows.
#include "run/method.h"
#include "support/check.h"
#include "support/ui/sessions.h"

static void every_option_has_room_help_and_a_value_in_force(void **state)
{
    (void)state;
    TestSession *test = test_session_open("disc");
    for (int i = 0; option_at(i); i++) {
        assert_in_range(i, 0, MOST_SETTINGS - 1);
        assert_int_equal(settings_key_index(option_at(i)->name), i);
        assert_contains(says(test, "help options"), option_at(i)->summary);
        assert_contains(says(test, "set"), option_at(i)->name);
        if (option_at(i)->keeps_run)
            assert_contains(says(test, "help set"), option_at(i)->name);
    }
    test_session_close(test);
}

static void set_says_where_each_value_comes_from(void **state)
{
    (void)state;
    TestSession *test = test_session_open("disc");
    const char *output = says(test, "option max-iter 7\nset eps 0.01\nset");
    assert_contains(output, "benson, chosen from the model");
    assert_contains(output, "7 (from the model)");
    assert_contains(output, "0.01 (set by you)");
    assert_contains(output, "0.001; not used by benson");
    test_session_close(test);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_option_has_room_help_and_a_value_in_force),
        cmocka_unit_test(set_says_where_each_value_comes_from),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
