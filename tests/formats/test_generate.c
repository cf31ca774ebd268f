#include "formats/generate.h"
#include "support/check.h"
#include "support/runs.h"

#include <string.h>

static char *generated(const char *family, GenerateSize size, uint64_t seed)
{
    Text text = {0};
    Error error = {0};
    if (!generate_model(family, size, seed, &text, &error))
        fail_msg("%s, seed %d: %s", family, (int)seed, error.message);
    return text_take(&text);
}

static void a_seed_fixes_the_model(void **state)
{
    (void)state;
    for (int i = 0; generate_family_name(i); i++) {
        char *first = generated(generate_family_name(i), (GenerateSize){0}, 7);
        char *again = generated(generate_family_name(i), (GenerateSize){0}, 7);
        char *other = generated(generate_family_name(i), (GenerateSize){0}, 8);
        assert_string_equal(first, again);
        assert_string_not_equal(strstr(first, "var"), strstr(other, "var"));
        free(first);
        free(again);
        free(other);
    }
}

static void check_family(const char *family, GenerateSize size, uint64_t seed)
{
    char *text = generated(family, size, seed);
    TestRun test = test_solve(text, "eps=0.01");
    assert_true(last_step(test.timeline)->certified);
    if (strcmp(family, "assignment") == 0)
        size = (GenerateSize){size.p, 2 * size.n, size.n * size.n};
    assert_int_equal(test.model->variables.count, size.n);
    bool has_slab = strcmp(family, "efficient-quadratic") == 0;
    assert_int_equal(test.model->constraints.count, size.m + has_slab);
    bool has_affine_term = strcmp(family, "sum-of-products") == 0;
    assert_int_equal(test.timeline->header.outcomes.count, size.p + has_affine_term);
    test_run_free(&test);
    free(text);
}

static void every_family_is_solved_by_its_own_method(void **state)
{
    (void)state;
    for (int i = 0; generate_family_name(i); i++)
        for (uint64_t seed = 1; seed <= 3; seed++) {
            check_family(generate_family_name(i), (GenerateSize){2, 1, 1}, seed);
            check_family(generate_family_name(i), (GenerateSize){2, 2, 6}, seed);
            check_family(generate_family_name(i), (GenerateSize){2, 7, 4}, seed);
        }
}

// Its profits add up to more than an int holds, in the generator's units.
static void a_long_knapsack_does_not_overflow(void **state)
{
    (void)state;
    char *text = generated("knapsack", (GenerateSize){2, 1, 10000}, 1);
    assert_contains(text, "*x10000 <= 25");
    free(text);
}

static void assert_refused(const char *family, GenerateSize size, const char *message)
{
    Text text = {0};
    Error error = {0};
    assert_false(generate_model(family, size, 1, &text, &error));
    assert_contains(error.message, message);
    assert_int_equal(text.length, 0);
}

static void impossible_requests_are_refused(void **state)
{
    (void)state;
    assert_refused("product", (GenerateSize){0}, "the families are product-linear, ");
    assert_refused("efficient-quadratic", (GenerateSize){.p = 3}, "has p = 2");
    assert_refused("linear-frontier", (GenerateSize){.p = 1}, "takes p from 2");
    assert_refused("fractional", (GenerateSize){.m = -1}, "m and n must be from 1");
    assert_refused("product-linear", (GenerateSize){3, 40000, 40000}, "limit of");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_seed_fixes_the_model),
        cmocka_unit_test(every_family_is_solved_by_its_own_method),
        cmocka_unit_test(a_long_knapsack_does_not_overflow),
        cmocka_unit_test(impossible_requests_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
