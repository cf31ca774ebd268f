#include "cli/verify.h"

#include "cli/output.h"
#include "cli/solve.h"
#include "formats/json_values.h"
#include "formats/recording/recording.h"
#include "run/match.h"
#include "session/describe.h"

static json_t *vector_or_null(const Doubles *values)
{
    return json_from_vector(values->count ? values->items : NULL, values->count);
}

static json_t *fault_to_json(const Timeline *timeline, const Verification *found)
{
    if (found->wrong_step < 0)
        return json_null();
    const Step *step = &timeline->steps.items[found->wrong_step];
    return json_pack("{si si ss so so so}", "step", found->wrong_step, "k", step->iteration,
                     "phase", phase_name(step->phase), "message",
                     json_from_text(text_view(&found->fault)), "y", vector_or_null(&found->y), "x",
                     vector_or_null(&found->x));
}

static void write_json(const Timeline *timeline, const Verification *found, Text *out)
{
    json_t *proved = json_object();
    json_t *undecided = json_array();
    for (Claim claim = 0; claim < CLAIM_COUNT; claim++) {
        const Tally *tally = &found->tallies[claim];
        json_object_set_new(proved, claim_name(claim), json_integer(tally->proved));
        if (tally->undecided > 0)
            json_array_append_new(undecided,
                                  json_pack("{ss si si so}", "claims", claim_name(claim), "count",
                                            tally->undecided, "step", tally->first_undecided,
                                            "reason", json_from_text(text_view(&tally->reason))));
    }
    json_append_line(json_pack("{si sb si si so so so}", "version", 1, "sound",
                               found->wrong_step < 0, "steps", found->steps, "subproblems",
                               found->subproblems, "wrong", fault_to_json(timeline, found),
                               "proved", proved, "undecided", undecided),
                     out);
}

static void write_words(const char *path, const Timeline *timeline, const Verification *found,
                        Text *out)
{
    if (found->wrong_step >= 0)
        describe_fault(timeline, found, out);
    else
        text_add(out, "No step is wrong.\n");
    describe_tallies(timeline, found, out);
    if (found->wrong_step >= 0)
        text_printf(out, "To see it: outspace %s -e 'goto step %d'\n", path, found->wrong_step);
}

static bool verify_recording(const Launch *launch, const Recording *recording, Verification *found,
                             Error *error)
{
    if (!recording->model)
        return FAIL(error, STATUS_INVALID,
                    "%s holds no model to check it against; give its header a \"model\"",
                    launch->model);
    Model *model =
        model_parse(recording->model, "the recording's model", NULL, NO_INTERRUPT, error);
    Problem *problem =
        model ? match_problem(model, &recording->options, NO_INTERRUPT, error) : NULL;
    VerifyRequest request = {.timeline = recording->timeline,
                             .problem = problem,
                             .settings = &recording->options,
                             .steps = recording->timeline->steps.count,
                             .seconds = settings_number(&launch->overrides, &TIME_LIMIT_OPTION)};
    bool verified = problem && verify_run(&request, found, error);
    problem_free(problem);
    model_free(model);
    return verified;
}

int verify_command(const Options *options)
{
    const Launch *launch = &options->launch;
    Recording recording;
    Verification found = {0};
    Error error = {0};
    Text out = {0};
    bool verified = recording_load(launch->model, NO_INTERRUPT, &recording, &error) &&
                    verify_recording(launch, &recording, &found, &error);
    if (verified && recording.warning && !options->json)
        text_printf(&out, "warning: %s\n", recording.warning);
    if (verified && options->json)
        write_json(recording.timeline, &found, &out);
    else if (verified)
        write_words(launch->model, recording.timeline, &found, &out);
    verified = verified && (options->json ? output_write : output_write_safe)(&out, &error);
    int code = verified ? found.wrong_step >= 0 : solve_fail(options, &error);
    text_free(&out);
    verification_free(&found);
    recording_free(&recording);
    return code;
}
