#include "run/stepper.h"

#include "base/memory.h"
#include "run/stopping.h"

static bool is_step(const AlgorithmLine *line)
{
    return line->does || line->tries || line->stops;
}

static int find_phase(const Algorithm *box, int after, Phase phase)
{
    for (int i = 1; i <= MOST_LINES; i++) {
        int line = (after + i) % MOST_LINES;
        if (is_step(&box->lines[line]) && box->lines[line].phase == phase)
            return line;
    }
    return -1;
}

void method_go_to(const MethodContext *context, Phase phase)
{
    Stepper *stepper = context->stepper;
    stepper->next = find_phase(stepper->box, stepper->line, phase);
}

// A box that selects nothing repeats its last step.
static int line_after(const Algorithm *box, int line)
{
    for (int next = line + 1; next < MOST_LINES; next++)
        if (is_step(&box->lines[next]))
            return next;
    int first = find_phase(box, -1, PHASE_SELECT);
    return first < 0 ? line : first;
}

static int place_in_pseudocode(const Algorithm *box, int line)
{
    int place = -1;
    for (int i = 0; i <= line; i++)
        place += box->lines[i].text != NULL;
    return place;
}

bool stepper_step(Stepper *stepper, const MethodContext *context, Error *error)
{
    const Algorithm *box = stepper->box;
    const AlgorithmLine *line = &box->lines[stepper->line];
    if (!stepper->state)
        stepper->state = box->create(context);
    stepper->next = -1;
    if (line->stops)
        stopping_step(context, line->stops);
    else if (line->does)
        line->does(stepper->state);
    else if (!line->tries(stepper->state, error))
        return false;
    trace_commit(context->trace, line->phase, place_in_pseudocode(box, stepper->line));
    stepper->line = stepper->next < 0 ? line_after(box, stepper->line) : stepper->next;
    return true;
}

void box_write(const Algorithm *box, Strings *pseudocode)
{
    for (int i = 0; i < MOST_LINES; i++)
        if (box->lines[i].text)
            ARRAY_PUSH(*pseudocode, string_copy(box->lines[i].text));
}
