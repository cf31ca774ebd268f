// Marks and numbers as a person should read them: a solver's noise around zero is shown as zero.
#include "plot/scene.h"

#include "numeric/tolerances.h"

char *pin_label(const Marks *marks, int index)
{
    const NamedPoint *pin = &marks->pins[index];
    if (pin->remark && !marks->has_brief_pins)
        return string_printf("%s (%s)", pin->name, pin->remark);
    return string_printf("%s%s", pin->name, pin->remark ? "!" : "");
}

const Backdrop *scene_backdrop(const Scene *scene)
{
    const RunHeader *header = &scene->timeline->header;
    const Backdrop *backdrop = scene->backdrop;
    return backdrop && backdrop->outcome_count == header->outcomes.count &&
                   backdrop->variable_count == header->variables.count
               ? backdrop
               : NULL;
}

void scene_tidy_outcomes(const Scene *scene, const double *y, double *tidy)
{
    const Backdrop *backdrop = scene_backdrop(scene);
    int count = scene->timeline->header.outcomes.count;
    double floor = vector_is_finite(y, count) ? SHOWN_LAST_DIGIT * vector_largest(y, count) : 0;
    for (int i = 0; i < count; i++) {
        double noise = floor;
        if (backdrop && backdrop->has_ends)
            noise = SHOWN_AS_ZERO * fabs(backdrop->nadir[i] - backdrop->ideal[i]);
        tidy[i] = fabs(y[i]) < noise ? 0 : y[i];
    }
}

// How large a variable gets; 0 if that is unknown, or if it cannot be zero.
static double variable_scale(const Backdrop *backdrop, int k)
{
    double scale = 0;
    for (int i = 0; i < backdrop->point_count; i++)
        scale = fmax(scale, fabs(backdrop->decisions.items[i * backdrop->variable_count + k]));
    if (backdrop->lowest.count == 0)
        return scale;
    double low = backdrop->lowest.items[k];
    double high = backdrop->highest.items[k];
    if (isfinite(high - low))
        scale = high - low;
    return low > CLEAR_OF_ZERO * scale || high < -CLEAR_OF_ZERO * scale ? 0 : scale;
}

double *scene_tidy_decision(const Scene *scene, const double *x)
{
    const Backdrop *backdrop = scene_backdrop(scene);
    int count = scene->timeline->header.variables.count;
    bool is_curved = scene->problem && !scene->problem->ratios;
    double floor = SHOWN_LAST_DIGIT * vector_largest(x, count);
    double *tidy = vector_clone(x, count);
    for (int k = 0; k < count; k++) {
        double scale = backdrop ? variable_scale(backdrop, k) : 0;
        double noise =
            fmax(SHOWN_ROUNDING * scale, is_curved ? STRAY_DECISION * fmin(scale, 1) : 0);
        if (fabs(x[k]) < fmax(noise, floor))
            tidy[k] = 0;
    }
    return tidy;
}
