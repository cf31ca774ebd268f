// The library inside a program that has threads, forks and GLPK problems of its own.
#include "api/outspace.h"
#include "support/check.h"
#include "support/scratch.h"

#include <cblas.h>
#include <glpk.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/wait.h>
#include <unistd.h>

static const char SEGMENT[] = "var x >= 1, <= 3; minimize a: x; minimize b: 4 - x; c: 2*x <= 7;";
// Its first linear program takes far longer than GLPK waits between lines of progress.
static const char SLOW_LP[] =
    "var x{1..500} >= 0;\n"
    "maximize a: sum{j in 1..500} (1 + j/500)*x[j]; maximize b: sum{j in 1..500} x[j]/j;\n"
    "subject to c{i in 1..400}: sum{j in 1..500} x[j]/(1 + abs(i*1.25 - j)^0.7) <= 1 + i/400;";
// Large enough for OpenBLAS to use its threads.
static const char DENSE_CONVEX[] =
    "var x{1..150} >= 0, <= 1;\n"
    "minimize a: sum{j in 1..150} (x[j] - 1)^2; minimize b: sum{j in 1..150} j*x[j]^2;\n"
    "subject to c{i in 1..120}: sum{j in 1..150} x[j]/(1 + abs(i - j)) <= 4;";

typedef struct {
    pthread_t host;
    int calls_left;
} Countdown;

static bool count_down(void *context)
{
    Countdown *countdown = context;
    assert_true(pthread_equal(pthread_self(), countdown->host));
    return --countdown->calls_left < 0;
}

static int count_lines(void *context, const char *line)
{
    (void)line;
    ++*(int *)context;
    return 1;
}

static void interrupts_leave_the_hosts_glpk_alone(void **state)
{
    (void)state;
    int lines = 0;
    glp_prob *hosts = glp_create_prob();
    glp_add_rows(hosts, 3);
    glp_term_hook(count_lines, &lines);
    glp_term_out(GLP_OFF);
    OutspaceModel *model = outspace_model_parse(SLOW_LP, NULL);
    OutspaceRun *run = outspace_run_create(model, NULL, NULL);
    Countdown countdown = {.host = pthread_self()};
    outspace_run_set_interrupt(run, count_down, &countdown);
    for (int calls = 0; calls < 8; calls++) {
        countdown.calls_left = calls;
        while (outspace_run_step(run) == OUTSPACE_STEPPED)
            continue;
        assert_true(countdown.calls_left < 0);
    }
    outspace_run_free(run);
    outspace_model_free(model);

    assert_int_equal(glp_get_num_rows(hosts), 3);
    assert_int_equal(glp_term_out(GLP_ON), GLP_OFF);
    glp_printf("the host's own line\n");
    assert_int_equal(lines, 1);
    glp_free_env();
}

typedef struct {
    OutspaceRun *run;
    atomic_int steps;
    pthread_barrier_t meeting;
} Solving;

// Only the steps overlap the forks. Unlike the C library's allocator, that of GCC 12's sanitizer
// stays locked in a child if another thread was in it, as when it starts, parses or ends.
static void *take_steps(void *context)
{
    Solving *solving = context;
    pthread_barrier_wait(&solving->meeting);
    int steps = 0;
    while (steps < 6 && outspace_run_step(solving->run) == OUTSPACE_STEPPED)
        steps++;
    solving->steps = steps;
    pthread_barrier_wait(&solving->meeting);
    return NULL;
}

static void one_thread_solves_while_another_forks(void **state)
{
    (void)state;
    openblas_set_num_threads(2);
    // GLPK's translator alone has random numbers.
    write_file("t.mod", "param p := Uniform(1, 2); var x >= p; minimize f: x;\n");
    OutspaceModel *dense = outspace_model_parse(DENSE_CONVEX, NULL);
    Solving solving = {
        .run = outspace_run_create(dense, (const char *[]){"solver", "newton", NULL}, NULL),
        .steps = -1};
    pthread_barrier_init(&solving.meeting, NULL, 2);
    pthread_t solver;
    assert_int_equal(pthread_create(&solver, NULL, take_steps, &solving), 0);
    pthread_barrier_wait(&solving.meeting);
    while (solving.steps < 0) {
        OutspaceModel *model = outspace_model_load("t.mod", NULL, NULL);
        assert_non_null(model);
        outspace_model_free(model);
    }
    pthread_barrier_wait(&solving.meeting);
    pthread_join(solver, NULL);
    assert_int_equal(solving.steps, 6);
    pthread_barrier_destroy(&solving.meeting);
    outspace_run_free(solving.run);
    outspace_model_free(dense);
}

static bool finishes(OutspaceRun *run)
{
    while (outspace_run_step(run) == OUTSPACE_STEPPED)
        continue;
    return outspace_run_status(run, NULL) == OUTSPACE_OPTIMAL;
}

static void a_run_goes_on_in_both_halves_of_a_fork(void **state)
{
    (void)state;
    OutspaceModel *model = outspace_model_parse(SEGMENT, NULL);
    OutspaceRun *run = outspace_run_create(model, NULL, NULL);
    assert_int_equal(outspace_run_step(run), OUTSPACE_STEPPED);
    pid_t child = fork();
    if (child == 0)
        _exit(!finishes(run));
    int status = -1;
    waitpid(child, &status, 0);
    assert_int_equal(status, 0);
    assert_true(finishes(run));
    outspace_run_free(run);
    outspace_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(interrupts_leave_the_hosts_glpk_alone),
        IN_SCRATCH(one_thread_solves_while_another_forks),
        cmocka_unit_test(a_run_goes_on_in_both_halves_of_a_fork),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
