#include "problem/window.h"

#include "base/memory.h"
#include "base/text/number.h"
#include "function/atom.h"
#include "problem/classify.h"

#include <string.h>

static bool read_values(Problem *problem, const char *text)
{
    bool ok = true;
    for (int i = 0; ok && i < problem->outcome_count; i++) {
        text += strspn(text, " ,");
        char *word = string_copy_part(text, strcspn(text, " ,"));
        ok = strcmp(word, "-") == 0 || number_parse(word, &problem->window[i]);
        text += strlen(word);
        free(word);
    }
    return ok && text[strspn(text, " ,")] == '\0';
}

bool window_apply(Problem *problem, const Settings *settings, Error *error)
{
    const char *text = settings_text(settings, &WINDOW_OPTION);
    vector_fill(problem->window, NAN, MAX_OUTCOMES);
    if (!text)
        return true;
    if (problem->kind != PROBLEM_FRONTIER || problem->model->cone.kind != CONE_ORTHANT)
        return FAIL(error, STATUS_INVALID,
                    "a window is for a frontier without a goal or a cone; unset it");
    if (!read_values(problem, text))
        return FAIL(
            error, STATUS_INVALID,
            "the window '%s' must give the worst value of each of the %d objectives, or - for none",
            text, problem->outcome_count);
    double worst[MAX_OUTCOMES];
    problem_flip(problem, problem->window, worst);
    for (int i = 0; i < problem->outcome_count; i++) {
        if (isnan(worst[i]))
            continue;
        Row row = {"the window", function_scaled(&problem->exact.outcomes.items[i], 1), -INFINITY,
                   worst[i]};
        row.upper -= row.function.constant;
        row.function.constant = 0;
        ARRAY_PUSH(problem->exact.rows, row);
        problem->has_window = true;
    }
    return true;
}

void window_set(const Problem *problem, const double *worst, Settings *settings)
{
    Text text = {0};
    for (int i = 0; i < problem->outcome_count; i++)
        text_printf(&text, "%s%s", i > 0 ? " " : "",
                    isnan(worst[i]) ? "-" : number_exact(worst[i]).text);
    settings_set(settings, WINDOW_OPTION.name, text_view(&text), NULL);
    text_free(&text);
}

void window_describe_limits(const Problem *problem, const double *worst, Text *out)
{
    for (int i = 0, listed = 0; i < problem->outcome_count; i++)
        if (!isnan(worst[i]))
            text_printf(out, "%s%s %s %s", listed++ ? " and " : "", problem->outcomes[i].name,
                        problem->outcomes[i].sense == SENSE_MAXIMIZE ? ">=" : "<=",
                        number_rounded(worst[i], 15).text);
}

void window_describe(const Problem *problem, Text *out)
{
    window_describe_limits(problem, problem->window, out);
}

double window_beyond(const Problem *problem, int outcome, double value, double distance)
{
    double sign = sense_sign(problem->outcomes[outcome].sense);
    double unit = pow(10, floor(log10(distance)));
    double beyond = sign * unit * ceil((sign * value + distance) / unit);
    number_parse(number_text(beyond, 15).text, &beyond);
    return beyond;
}
