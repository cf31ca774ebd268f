// Steps the polyblock method on a small product, and prints its bounds as they close.
//
//   cc step.c $(pkg-config --cflags --libs outspace) -o step
#include <outspace.h>

#include <stdio.h>

static const char MODEL[] = "var x >= 0, <= 3;\n"
                            "minimize f1: (x - 2)^2 + 1;\n"
                            "minimize f2: x + 1;\n"
                            "goal minimize f1*f2;\n";

int main(void)
{
    const char *const options[] = {"method", "polyblock", "eps", "0.01", NULL};
    OutspaceError error;
    OutspaceModel *model = outspace_model_parse(MODEL, &error);
    OutspaceRun *run = model ? outspace_run_create(model, options, &error) : NULL;

    OutspaceStep step = {.incumbent = -1};
    while (run && outspace_run_step(run) == OUTSPACE_STEPPED) {
        outspace_step(run, outspace_step_count(run) - 1, &step);
        printf("%3d %-6s [%8.5f, %8.5f] %s\n", step.iteration, step.phase, step.lower, step.upper,
               step.sentence);
    }

    OutspaceShape best;
    bool solved = run && outspace_run_status(run, &error) == OUTSPACE_OPTIMAL;
    if (solved && outspace_shape(run, step.incumbent, &best))
        printf("least product %.4f at x = %.4f\n", best.value, best.decision[0]);
    else
        fprintf(stderr, "%s\n", error.message);
    outspace_run_free(run);
    outspace_model_free(model);
    return solved ? 0 : 1;
}
