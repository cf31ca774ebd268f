// Exported files, as text. tests/documents opens them in a browser and compiles them.
#include "base/memory.h"
#include "support/check.h"
#include "support/scratch.h"
#include "support/ui/sessions.h"

#include <string.h>

static int count_in_file(const char *path, const char *part)
{
    char *text = read_file(path);
    int count = 0;
    for (const char *at = strstr(text, part); at; at = strstr(at + 1, part))
        count++;
    free(text);
    return count;
}

static void csv_has_a_row_for_each_point(void **state)
{
    (void)state;
    TestSession *test = test_session_open("disc");
    says(test, "method points\nset count 7\ncontinue\nexport arc.csv");
    char *text = read_file("arc.csv");
    assert_string_equal(strtok(text, "\n"), "f1,f2,x1,x2");
    int rows = 0;
    for (char *row = strtok(NULL, "\n"); row; row = strtok(NULL, "\n"), rows++) {
        double f1 = strtod(row, &row);
        assert_near(hypot(f1 - 2, strtod(row + 1, NULL) - 2), 1, 1e-6);
    }
    assert_int_equal(rows, 7);
    free(text);
    assert_contains(refuses(test, "export arc.png"), ".svg");
    assert_contains(refuses(test, "export nowhere/arc.svg"), "nowhere/arc.svg");
    assert_int_equal(count_files(), 1);
    test_session_close(test);
}

static void names_stay_text_in_every_export(void **state)
{
    (void)state;
    write_file("m.osp", "# <script>\\input{x}\nvar `@v` >= 0, <= 1;\n"
                        "minimize `=cmd|x`: `@v`;\nminimize `a,\"<b>`: (1 - `@v`)^2;\n");
    TestSession *test = test_session_open("m.osp");
    assert_null(strchr(says(test, "next 2\nweights 1 1\npin +1\033[2J\nplot"), '\033'));
    says(
        test,
        "export a.csv\nexport pins b.csv\nexport a.svg\nexport a.tex\nexport a.txt\nexport a.json");
    assert_file_has("a.csv", "'=cmd|x,\"a,\"\"<b>\",'@v\n", "\n=");
    assert_file_has("b.csv", "\n'+1", "\033");
    assert_file_has("a.svg", "&lt;script", "<script");
    assert_file_has("a.tex", "tikzpicture", "\\input");
    assert_file_has("a.txt", "=cmd|x", "\033");
    says(test, "export 0..1 run.html\nexport slides 0..1 talk.tex\nexport report report.html");
    assert_file_has("run.html", "<h1>&lt;script&gt;", "<b>");
    assert_file_has("report.html", "a,&quot;&lt;b&gt;", "<script");
    assert_file_has("report.html", "+1?[2J", "\033");
    assert_file_has("talk.tex", "\\textbackslash{}input\\{x\\}", "\\input");
    assert_file_has("a.json", "\"iterations\": 2", "\033");
    test_session_close(test);
}

static void each_iteration_gets_a_numbered_picture(void **state)
{
    (void)state;
    TestSession *test = test_session_open("benson-1999");
    says(test, "set eps 0.05\nexport step%02d.svg");
    assert_near(printed(test, "$step"), 0, 0);
    says(test, "continue");
    assert_int_equal(count_files(), (int)printed(test, "$k") + 1);
    assert_file_has("step02.svg", "iteration 2", "iteration 3");
    says(test, "export 3..4 100%-%d.txt");
    assert_file_has("100%-4.txt", "\nChose v", "k 3");
    assert_contains(refuses(test, "export 900..901 a%d.svg"), "ends before iteration 900");
    assert_contains(refuses(test, "export 4..3 a%d.svg"), "0..9");
    assert_contains(refuses(test, "export 3..4 a.svg"), "0..9");
    assert_contains(refuses(test, "export slides a.html"), ".tex");
    assert_contains(refuses(test, "export report"), ".html");
    assert_contains(refuses(test, "export nowhere/a%d.svg"), "nowhere/a0.svg");
    test_session_close(test);
}

static void a_long_run_is_thinned_and_says_so(void **state)
{
    (void)state;
    TestSession *test = test_session_open("benson-1999");
    assert_contains(says(test, "export slides talk.tex"), "Thinned to 40 of");
    assert_int_equal(count_in_file("talk.tex", "\\begin{frame}{Iteration"), 40);
    assert_int_equal(count_in_file("talk.tex", "\\structure{Chose}"), 40);
    assert_file_has("talk.tex", "Thinned to 40 of", "->");
    says(test, "export run.html\ncontinue");
    assert_int_equal(count_in_file("run.html", "<svg "), 101);
    char *last = string_printf("<h2>Iteration %d</h2>", (int)printed(test, "$k"));
    assert_int_equal(count_in_file("run.html", last), 1);
    free(last);
    assert_file_has("run.html", "The run has ended: optimal", "src=");
    assert_null(strstr(says(test, "export 5..44 short.html"), "Thinned"));
    assert_int_equal(count_in_file("short.html", "<svg "), 40);
    test_session_close(test);
}

static void an_interrupted_export_writes_nothing(void **state)
{
    (void)state;
    TestSession *test = test_session_open("benson-1999");
    says(test, "step");
    test->polls_left = 20;
    assert_contains(refuses(test, "export run.html"), "interrupted");
    assert_int_equal(count_files(), 0);
    says(test, "export 0..3 run.html");
    test_session_close(test);
}

// The frontier is cost = 1000 x^2 against fun = 3000 x.
static void the_report_is_for_people(void **state)
{
    (void)state;
    static const char *const jargon[] = {"benson", "iteration",  "vertex", "nadir",
                                         "error",  "subproblem", "e+0"};
    write_file("m.osp", "# Our party\nparam most := 4;\nvar x >= 0;\nminimize cost: 1000*x^2;\n"
                        "maximize fun: 3000*x;\nsubject to room: x <= most;\n");
    TestSession *test = test_session_open("m.osp");
    says(test, "export report first.html");
    assert_file_has("first.html", "Nothing was chosen", "Changed");
    assert_null(session_display(test->session).scene.marks.y);
    says(test, "continue\nweights 0 1\npin lavish\nweights 7 1\npin thrifty\nweights 1 9\nparam "
               "most := 3.5\nexport report r.html");
    static const char *const parts[] = {"<h1>Our party</h1>",
                                        "param most := 3.5",
                                        ">true frontier<",
                                        "counts 1 for cost and 9 for fun",
                                        ">12,250<",
                                        ">16,000<",
                                        ">45.92<",
                                        "no room to spare: room",
                                        "one unit less of fun saves 2.33 of cost",
                                        "lavish<br><span class=\"stale\">out of reach",
                                        "thrifty</th>"};
    for (int i = 0; i < COUNT_OF(parts); i++)
        assert_file_has("r.html", parts[i], jargon[i % COUNT_OF(jargon)]);
    test_session_close(test);
}

static void a_relaxed_run_says_so_everywhere(void **state)
{
    (void)state;
    const char *const orders[] = {"export a.svg",         "export a.tex",     "export a.txt",
                                  "export a.csv",         "export a.html",    "export slides b.tex",
                                  "export report b.html", "export pins b.csv"};
    write_file("m.osp", "var x integer, >= 0, <= 2.5; minimize f: x; minimize g: (3 - x)^2;");
    TestSession *test = test_session_open("m.osp");
    for (int is_relaxed = 0; is_relaxed < 2; is_relaxed++) {
        says(test, is_relaxed ? "set relax on\ncontinue" : "continue\nweights 1 1\npin");
        for (int i = 0; i < COUNT_OF(orders); i++) {
            says(test, orders[i]);
            assert_int_equal(count_in_file(strrchr(orders[i], ' ') + 1, "relaxed") > 0, is_relaxed);
        }
        says(test, "export a.json\nsave a.jsonl");
        assert_int_equal(
            count_in_file("a.json", is_relaxed ? "\"relaxed\": true" : "\"relaxed\": false"), 1);
    }
    assert_contains(says(test, "load a.jsonl\ninfo run"), "relaxed");
    test_session_close(test);
}

// The frontier runs from (1, -30) to (3, -10), with or without the points between whole numbers.
static void the_result_says_what_its_error_is_measured_by(void **state)
{
    (void)state;
    write_file("m.osp", "var x integer, >= 1, <= 3; minimize f: x; maximize g: 10*x - 40;");
    TestSession *test = test_session_open("m.osp");
    says(test, "continue\nexport whole.json\nset relax on\ncontinue\nsave a.jsonl");
    says(test, "load a.jsonl\ncontinue\nexport replayed.json");
    assert_int_equal(count_in_file("whole.json", "\"ranges\": [2, 20], \"hull\": false"), 1);
    assert_int_equal(count_in_file("replayed.json", "\"ranges\": [2, 20], \"hull\": true"), 1);
    test_session_close(test);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_SCRATCH(csv_has_a_row_for_each_point),
        IN_SCRATCH(names_stay_text_in_every_export),
        IN_SCRATCH(each_iteration_gets_a_numbered_picture),
        IN_SCRATCH(a_long_run_is_thinned_and_says_so),
        IN_SCRATCH(an_interrupted_export_writes_nothing),
        IN_SCRATCH(a_relaxed_run_says_so_everywhere),
        IN_SCRATCH(the_result_says_what_its_error_is_measured_by),
        IN_SCRATCH(the_report_is_for_people),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
