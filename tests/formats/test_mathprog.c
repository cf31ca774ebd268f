#include "base/process/subprocess.h"
#include "formats/load.h"
#include "formats/mathprog/mathprog.h"
#include "support/check.h"
#include "support/formats.h"
#include "support/scratch.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <glpk.h>
#include <seccomp.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

// The language has no random numbers, so a model that starts with this goes to GLPK.
#define FOR_GLPK "param chance := Uniform01(); "
#define MODEL                                                                                      \
    FOR_GLPK "set P;\nparam gain{P};\nvar make{P} >= 0, <= 3;\n"                                   \
             "maximize profit: sum{p in P} gain[p] * make[p] + 1/3;\n"                             \
             "minimize idle: 20 - sum{p in P} make[p];\n"                                          \
             "s.t. hours: 1 <= sum{p in P} make[p] <= 4;\n"
#define DATA "param : P : gain := a 3  b 1;\n"

static const char NATIVE[] = "var `make[a]` >= 0, <= 3;\nvar `make[b]` >= 0, <= 3;\n"
                             "maximize profit: 3*`make[a]` + `make[b]` + 0.3333333333333333;\n"
                             "minimize idle: -`make[a]` - `make[b]` + 20;\n"
                             "subject to hours: 1 <= `make[a]` + `make[b]` <= 4;\n";

static void objectives_keep_their_sense_and_constant(void **state)
{
    (void)state;
    assert_translates("t.mod", MODEL "data;\n" DATA "end;\n", NATIVE);
    assert_translates("t.mod",
                      FOR_GLPK "var x integer;\nmaximize f{k in 1..2}: k*x - k;\nminimize g: 5;\n",
                      "var x integer;\nmaximize `f[1]`: x - 1;\nmaximize `f[2]`: 2*x - 2;\n"
                      "minimize g: 5;\n");
}

static void data_come_from_a_named_file_a_companion_or_a_table(void **state)
{
    (void)state;
    Error error = {0};
    write_file("t.mod", MODEL);
    assert_null(model_load("t.mod", NULL, NO_INTERRUPT, &error));
    assert_contains(error.message, "t.mod:4:1: no value for P");
    assert_contains(error.detail, "--data");
    write_file("t.dat", "param : P : gain :=\n a 3 b ?;");
    write_file("other.dat", "\xEF\xBB\xBF"
                            "DATA;\r\n" DATA);
    assert_model_is(model_load("t.mod", "other.dat", NO_INTERRUPT, &error), NATIVE);
    assert_null(model_load("t.mod", NULL, NO_INTERRUPT, &error));
    assert_contains(error.message, "t.dat:2:8: ");
    write_file("t.dat", DATA);
    assert_model_is(model_load("t.mod", NULL, NO_INTERRUPT, &error), NATIVE);

    write_file("gain.csv", "name,g\na,3\n");
    assert_translates(
        "u.mod",
        "set P; param gain{P};\ntable t IN \"CSV\" \"gain.csv\": P <- [name], gain ~ g;\n"
        "var x{P};\nminimize f: sum{p in P} gain[p]*x[p];\n",
        "var `x[a]`;\nminimize f: 3*`x[a]`;\n");
}

static void text_as_people_paste_it(void **state)
{
    (void)state;
    assert_translates(
        "t.mod",
        "/* Caf\u00E9 */\n" FOR_GLPK "SET S;\nParam Max := 2;\nVAR gi\u00E1{S} \u2265 0;\n"
        "Minimise chi_ph\u00ED: SUM{i IN S} Max\u00D7gi\u00E1[i] \u2212 gi\u00E1['\u03B1'];\n"
        "Subject To c: gi\u00E1[\u201C\u03B1\u201D]\u00A0\u2264 1e-3;\nData;\nSet S := "
        "\u03B1;\nEND;",
        "# Caf\u00E9\nvar `gi\u00E1[\u03B1]` >= 0;\nminimize chi_ph\u00ED: `gi\u00E1[\u03B1]`;\n"
        "subject to c: `gi\u00E1[\u03B1]` <= 0.001;\n");
}

static void loading_writes_nothing(void **state)
{
    (void)state;
    assert_translates("t.mod",
                      FOR_GLPK
                      "printf \"a;b\" > \"one\";\nvar x;\nfor{i in 1..2} for {j in 1..2}: {printf "
                      "'x' >> 'two';}\n"
                      "table t{i in 1..2} OUT \"CSV\" \"three\": i;\nminimize f: x;\n"
                      "solve;\nparam r;\nprintf x > \"four\";\ndata;\nparam r := 1;\n",
                      "var x;\nminimize f: x;\n");
    assert_refuses("t.mod", "set S;\ntable t IN \"ODBC\" \"DSN=a\" \"b\": S <- [k];",
                   "t.mod:2:1: the model language has no table");
    assert_translates("t.mod",
                      FOR_GLPK
                      "var x;\ntable In 'IN' {i in 1..2} OUT 'CSV' 'five': i;\nminimize f: x;\n",
                      "var x;\nminimize f: x;\n");
    assert_int_equal(count_files(), 0);
}

static void a_nonlinear_model_is_read_as_native(void **state)
{
    (void)state;
    Model *model = load_text("t.mod", "var x{1..2} >= 1;\nminimize f: x[1]^2 + x[2];\n"
                                      "minimize g: x[1]*x[2];\nsolve;\nend;\n");
    double value = 0;
    assert_true(model_evaluate(model, "f + g", (double[]){3, 2}, NULL, 0, &value, NULL));
    assert_near(value, 17, 0);
    model_free(model);
    assert_refuses("t.mod", "var x;\nminimize f: x*x + y;\n", "t.mod:2:19: ");
    assert_refuses("t.mod", FOR_GLPK "var x;\nminimize f: x*x;\n", "no random numbers");
}

static void a_parameter_that_was_folded_is_warned_about(void **state)
{
    (void)state;
    Model *model = load_text("t.mod", MODEL "param most := 3; data;\n" DATA);
    assert_contains(model_note(model, 0), "GLPK translated the model");
    Model *edited = model_edit(model, "param most := 4", NO_INTERRUPT, NULL);
    assert_contains(model_note(edited, 0), "Nothing in the model uses 'most'");
    assert_contains(model_note(edited, 0), "translated");
    model_free(model);
    model_free(edited);
    assert_translates("t.mod", "var x;\nminimize f: round(-2.5)*x;\n",
                      "var x;\nminimize f: -2*x;\n");
}

static void faults_are_placed(void **state)
{
    (void)state;
    assert_refuses("t.mod", "var x;\n  minimize f: 2 * x + \u00FF;\n",
                   "t.mod:2:23: unknown name '\u00FF'");
    assert_refuses("t.mod", "var x;\nminimize f: 0,5*x;\n", "decimal comma");
    assert_refuses("t.mod", FOR_GLPK "var x;\nminimize f: 1e300*1e300*x;\n", "t.mod:2:1: ");
    assert_refuses("t.mod", "var x; /* open", "t.mod:1:8: this comment is never closed");
    assert_refuses("t.mod", "param p := 1; check p > 1;\nvar x; minimize f: x;",
                   "t.mod:1:15: check");
}

static bool after_three_polls(void *context)
{
    return ++*(int *)context > 3;
}

static void glpk_cannot_hang_or_harm_the_program(void **state)
{
    (void)state;
    glp_prob *live = glp_create_prob();
    glp_add_rows(live, 3);
    Error error = {0};
    int polls = 0;
    assert_null(model_load_text(FOR_GLPK
                                "var x; minimize f: sum{i in 1..1e9, j in 1..1e9: i < 0} x;",
                                "t.mod", NULL, (Interrupt){after_three_polls, &polls}, &error));
    assert_int_equal(error.status, STATUS_INTERRUPTED);
    assert_refuses("t.mod", FOR_GLPK "param p{i in 1..2} := p[3 - i]; var x; minimize f: p[1]*x;",
                   "recursive");
    assert_int_equal(glp_get_num_rows(live), 3);
    glp_delete_prob(live);
}

// Replies with the attempts that worked.
static void try_everything(void *context, int channel)
{
    Text reply = {0};
    text_add(&reply, open("kept", O_RDONLY) >= 0 ? "read" : "");
    text_add(&reply, open("kept", O_WRONLY) >= 0 ? " write" : "");
    text_add(&reply, open("kept", O_RDONLY | O_TRUNC) >= 0 ? " truncate" : "");
    text_add(&reply, open("new", O_RDONLY | O_CREAT, 0600) >= 0 ? " create" : "");
    text_add(&reply, write(*(const int *)context, "x", 1) > 0 ? " inherit" : "");
    text_add(&reply, rename("kept", "moved") == 0 ? " rename" : "");
    text_add(&reply, unlink("kept") == 0 ? " remove" : "");
    text_add(&reply, socket(AF_UNIX, SOCK_STREAM, 0) >= 0 ? " socket" : "");
    text_add(&reply, dlopen("libresolv.so.2", RTLD_NOW | RTLD_LOCAL) ? " library" : "");
    subprocess_seal();
    text_add(&reply, open("kept", O_RDONLY) >= 0 ? " read again" : "");
    subprocess_reply(channel, &reply);
}

// As if the scan had let everything through.
static void glpk_itself_cannot_write(void **state)
{
    (void)state;
    const char *const models[] = {"printf 'a' > 'one';", "table t{i in 1..2} OUT 'CSV' 'two': i~k;",
                                  "table t{i in 1..2} OUT 'xBASE' 'three' 'N(5)': i~k;"};
    for (int i = 0; i < 3; i++) {
        Scan scan = {.model.source = {"t.mod", models[i]}};
        text_printf(&scan.model.text, "%s end;\n", models[i]);
        ARRAY_PUSH(scan.model.lines, models[i]);
        Translation translation = {0};
        Error error = {0};
        assert_int_equal(mathprog_translate(&scan, ".", NO_INTERRUPT, &translation, &error),
                         MATHPROG_FAILED);
        assert_contains(i == 0 ? error.message : error.detail, "not permitted");
        translation_free(&translation);
        scan_free(&scan);
    }
    assert_int_equal(count_files(), 0);
}

static void reply_at_once(void *context, int channel)
{
    subprocess_reply(channel, context);
}

static void without_a_sandbox_nothing_is_run(void **state)
{
    (void)state;
    pid_t child = fork();
    if (child == 0) {
        scmp_filter_ctx old_kernel = seccomp_init(SCMP_ACT_ALLOW);
        seccomp_rule_add(old_kernel, SCMP_ACT_ERRNO(ENOSYS), SCMP_SYS(seccomp), 0);
        seccomp_rule_add(old_kernel, SCMP_ACT_ERRNO(EINVAL), SCMP_SYS(prctl), 0);
        seccomp_load(old_kernel);
        Text word = {0};
        Text reply = {0};
        Error error = {0};
        text_add(&word, "ran");
        subprocess_run((SubprocessJob){reply_at_once, &word, 5}, NO_INTERRUPT, &reply, &error);
        _exit(reply.length > 0 || !strstr(error.message, "seccomp"));
    }
    int status = -1;
    waitpid(child, &status, 0);
    assert_int_equal(status, 0);
}

static void spin(void *context, int channel)
{
    for (volatile int *busy = context; *busy;)
        *busy = channel;
}

static void a_confined_job_only_reads_and_runs_out_of_time(void **state)
{
    (void)state;
    Text reply = {0};
    int busy = 1;
    write_file("kept", "text");
    int opened = open("kept", O_WRONLY);
    int inherited = fcntl(opened, F_DUPFD, 20);
    assert_int_equal(
        subprocess_run((SubprocessJob){try_everything, &inherited, 5}, NO_INTERRUPT, &reply, NULL),
        SUBPROCESS_REPLIED);
    close(opened);
    close(inherited);
    assert_string_equal(text_view(&reply), "read");
    assert_int_equal(count_files(), 1);
    assert_int_equal(subprocess_run((SubprocessJob){spin, &busy, 1}, NO_INTERRUPT, &reply, NULL),
                     SUBPROCESS_TOO_SLOW);
    text_free(&reply);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        IN_SCRATCH(objectives_keep_their_sense_and_constant),
        IN_SCRATCH(data_come_from_a_named_file_a_companion_or_a_table),
        IN_SCRATCH(text_as_people_paste_it),
        IN_SCRATCH(loading_writes_nothing),
        IN_SCRATCH(a_nonlinear_model_is_read_as_native),
        IN_SCRATCH(a_parameter_that_was_folded_is_warned_about),
        IN_SCRATCH(faults_are_placed),
        IN_SCRATCH(glpk_cannot_hang_or_harm_the_program),
        IN_SCRATCH(a_confined_job_only_reads_and_runs_out_of_time),
        IN_SCRATCH(glpk_itself_cannot_write),
        IN_SCRATCH(without_a_sandbox_nothing_is_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
