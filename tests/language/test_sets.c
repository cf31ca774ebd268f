// Sets of names and of tuples, defined variables, and strict inequalities.
#include "base/memory.h"
#include "support/check.h"
#include "support/models.h"

static const char NETWORK[] =
    "set Town := {york, \"St Ives\", bath};\n"
    "set Road within Town cross Town := {(york, bath), (bath, york), (york, \"St Ives\")};\n"
    "set Next{t in Town} := setof{(t, u) in Road} u;\n"
    "set Day circular := {mon, tue, wed};\n"
    "param miles{Road} := [200, 210, 400];\n"
    "param home symbolic := york;\n"
    "var flow{Road} >= 0;\n"
    "var out{t in Town} = sum{(t, u) in Road} flow[t,u];\n"
    "minimize driven: sum{(t, u) in Road} miles[t,u]*flow[t,u];\n"
    "subject to leave{t in Town: t != bath}: out[t] <= 9;\n";

static void members_have_names(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        double value;
    } CASES[] = {
        {"driven", 200 + 2100 + 40000},
        {"out[york] + out[\"St Ives\"]", 101},
        {"flow[york,St Ives] + `flow[bath,york]`", 110},
        {"leave[home]", 101},
        {"card(Road) + 10*card(Next[york])", 23},
        {"card(Town cross Town diff Road)", 6},
        {"card({t in Town, u in Next[t]: (u, t) not in Road})", 1},
        {"card(union{t in Town} Next[t]) + 10*card(inter{t in {york}} Next[t])", 23},
        {"(bath in Town) + 2*(mon in Town) + 4*(Next[bath] within Town)", 5},
        {"forall{t in Town} exists{u in Town} ((t, u) in Road or (u, t) in Road)", 1},
        {"sum{t in Town: t < 'c'} ord(t)", 5},
        {"ord(next(wed, Day), Day) + 10*ord(prev(mon, Day, 2), Day)", 21},
        {"first(Town) = 'yo' & 'rk' and last(Town) = member(3, Town)", 1},
        {"ord0(mon, Town) + sum{i in {7, 2, 5}} i*ord(i)", 26},
        {"sum{i in 5..1 by -2} i + sum{h in 0..1 by 0.25} h", 11.5},
        {"7 mod 4 * 2 + (3 less 5) + round(1.26, 1) + trunc(-1.5)", 6.3},
        {"<<1, 3; 2, 1, -1>> 5 + cos(pi)", 1},
        {"4*atan2(1,1)/pi", 1},
    };
    Model *model = parse_model(NETWORK);
    assert_string_equal(model->variables.items[2].name, "flow[york,St Ives]");
    assert_string_equal(model->constraints.items[1].name, "leave[St Ives]");
    assert_int_equal(model->variables.count, 3);
    for (int i = 0; i < COUNT_OF(CASES); i++)
        if (fabs(model_value(model, CASES[i].text, (double[]){1, 10, 100}) - CASES[i].value) >
            1e-12)
            fail_msg("%s is %g", CASES[i].text,
                     model_value(model, CASES[i].text, (double[]){1, 10, 100}));
    assert_reads_back(model);
    model_free(model);
}

// Appends a set of numbers from 0 to 7, and returns them as bits.
static unsigned random_set(Random *random, int depth, Text *text)
{
    static const char *const WORDS[] = {"union", "inter", "diff", "symdiff"};
    int form = random_int(random, depth > 0 ? 0 : 5, 6);
    int low = random_int(random, 0, 7);
    int high = random_int(random, 0, 7);
    if (form >= 5) {
        text_printf(text, form == 5 || low == high ? "%d..%d" : "{%d, %d}", low, high);
        return form == 6 ? 1U << low | 1U << high : low > high ? 0 : (2U << high) - (1U << low);
    }
    text_add(text, form == 4 ? "{k in (" : "((");
    unsigned a = random_set(random, depth - 1, text);
    if (form == 4) {
        text_printf(text, "): k >= %d}", low);
        return a >> low << low;
    }
    text_printf(text, ") %s (", WORDS[form]);
    unsigned b = random_set(random, depth - 1, text);
    text_add(text, "))");
    return (unsigned[]){a | b, a & b, a & ~b, a ^ b}[form];
}

static void set_operations_agree_with_bits(void **state)
{
    (void)state;
    Random random = {3};
    for (int i = 0; i < 500; i++) {
        Text set = {0};
        unsigned bits = random_set(&random, 4, &set);
        char *listed = string_printf("sum{i in %s} 2^i", set.bytes);
        char *tested = string_printf("sum{i in 0..7: i in %s} 2^i", set.bytes);
        if (model_value(NULL, listed, NULL) != bits || model_value(NULL, tested, NULL) != bits)
            fail_msg("%s is not %u", set.bytes, bits);
        free(listed);
        free(tested);
        text_free(&set);
    }
}

// Scanning all arcs for each node would pass the limit on operations.
static void the_arcs_of_a_node_are_found_at_once(void **state)
{
    (void)state;
    Model *model = parse_model("param n := 15000; set Arc := setof{i in 1..n} (i, 7*i mod n + 1);"
                               "var f{Arc}; s.t. kept{k in 1..n}:"
                               "sum{(k, j) in Arc} f[k,j] = sum{(i, k) in Arc} f[i,k];");
    assert_int_equal(model->constraints.count, 15000);
    model_free(model);
}

static void strict_inequalities_are_strict_between_whole_numbers(void **state)
{
    (void)state;
    Model *model =
        parse_model("var k integer > 0; var m in 1..5; var x in [0, 4];"
                    "s.t. a: k + 2*m < 9; s.t. b: 0.5 < k + 0.25 < 3.25; s.t. c: k > m;");
    const Constraint *rows = model->constraints.items;
    assert_true(model->variables.items[0].lower == 1 && model->variables.items[1].integer);
    assert_true(rows[0].upper == 8 && rows[1].lower == 1.25 && rows[1].upper == 2.25 &&
                rows[2].lower == 1);
    assert_null(model_note(model, 0));
    Model *loose = model_edit(model, "s.t. a: k + x < 9; s.t. b: k/2 < 2", NO_INTERRUPT, NULL);
    assert_true(loose->constraints.items[0].upper == 9 && loose->constraints.items[1].upper == 2);
    assert_contains(model_note(loose, 0), "read as <= and >=");
    model_free(model);
    model_free(loose);
}

static void new_words_keep_their_old_meanings(void **state)
{
    (void)state;
    Model *model =
        parse_model("var i; var pi = 3; var y{i in 1..2} = i; var d = i + pi, <= 7\n"
                    "check: i <= 1\nfix{k in 1..2}: y[k] <= 5\ndiff: i >= 0\nlet: i >= -1\n"
                    "param less := 2\ndefault: less*i <= 4\ncheck less > 1");
    assert_int_equal(model->variables.count, 4);
    assert_true(model->variables.items[1].lower == 3 && model->variables.items[3].upper == 2);
    static const char *const NAMES[] = {"check", "fix[1]", "fix[2]", "diff", "let", "default", "d"};
    assert_int_equal(model->constraints.count, COUNT_OF(NAMES));
    for (int i = 0; i < COUNT_OF(NAMES); i++)
        assert_string_equal(model->constraints.items[i].name, NAMES[i]);
    assert_reads_back(model);
    model_free(model);
}

static void slips_with_sets_are_named(void **state)
{
    (void)state;
    static const char *const CASES[][3] = {
        {"set S := {coal, gas}; var x{S}; minimize f: x[caol];", "nearest to 'caol' is 'coal'",
         "x[gas]"},
        {"set S := {a, b, a};", ":1:17: this member is listed twice", ""},
        {"set Plant := {a}; var x{Plnat};", "unknown set 'Plnat'", "'Plant'"},
        {"var x{3};", "expected a range", "1..n"},
        {"param gas := 3; set S := {coal, gas};", "'gas' is a parameter", "quotes"},
        {"set S := {a, b}; var x{S}; s.t. c{s in S}: x[s+1] <= 1;", "the name 'a'", "next()"},
        {"set S := {a}; set T within S := {b};", "'T' has the member b", ""},
        {"set A := {(1, 2)}; param p := sum{i in A} 1;", "have 2 indices, not 1", "(i, j)"},
        {"set S := {a, b}; param p := ord(next(b, S), S);", "member 3 of a set that has 2", ""},
        {"set S := T; set T := S;", "in terms of itself", ""},
        {"var a = b + 1; var b = 2*a;", "in terms of itself", ""},
        {"set S; var x{S};", "no value for S", "data section"},
        {"set S := {1..2, 1..2, 1..2} cross {1..2, 1..2, 1..2} cross {1..2, 1..2, 1..2};",
         "the limit is 8", ""},
        {"set S := {1..2000, 1..1000, 1..2};", "too many terms", ""},
        {"param s{i in 0..20} symbolic := if i = 0 then 'ab' else s[i-1] & s[i-1];", "too long",
         ""},
        {"var x; var d{i in 0..40} = if i = 0 then x else abs(d[i-1]) + abs(d[i-1]);", "too many",
         ""},
    };
    for (int i = 0; i < COUNT_OF(CASES); i++)
        assert_model_refused(CASES[i][0], CASES[i][1], CASES[i][2]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(members_have_names),
        cmocka_unit_test(set_operations_agree_with_bits),
        cmocka_unit_test(the_arcs_of_a_node_are_found_at_once),
        cmocka_unit_test(strict_inequalities_are_strict_between_whole_numbers),
        cmocka_unit_test(new_words_keep_their_old_meanings),
        cmocka_unit_test(slips_with_sets_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
