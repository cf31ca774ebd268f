#include "plot/canvas/ticks.h"

#include "base/memory.h"
#include "numeric/tolerances.h"
#include "numeric/vector.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// The least of 1, 2 or 5 times a power of ten that gives at most `most` ticks.
static double round_step(double low, double high, int most)
{
    static const double factors[] = {1, 2, 5, 10, 20, 50};
    double power = pow(10, floor(log10((high - low) / (most + 1))));
    for (int i = 0; i < COUNT_OF(factors); i++) {
        double step = factors[i] * power;
        if (floor(high / step) - ceil(low / step) < most)
            return step;
    }
    return 100 * power;
}

// Turns "1.5e+09" into "1.5e9".
static void shorten_exponent(NumberText *label)
{
    char *mark = strchr(label->text, 'e');
    if (mark)
        snprintf(mark + 1, 5, "%hd", (short)strtol(mark + 1, NULL, 10));
}

static NumberText tick_label(double value, double step, double largest)
{
    NumberText label = {"0"};
    int last = (int)floor(log10(step) + RECOMPUTED_VALUE);
    int first = (int)floor(log10(largest));
    if (value == 0)
        return label;
    if (first >= -3 && (first < 5 || (first < 15 && first - last > 3))) {
        snprintf(label.text, sizeof label.text, "%.*f", clamp_int(-last, 0, 17), value);
    } else {
        int digits = clamp_int((int)floor(log10(fabs(value)) + RECOMPUTED_VALUE) - last, 0, 16);
        snprintf(label.text, sizeof label.text, "%.*e", digits, value);
        shorten_exponent(&label);
    }
    return label;
}

static NumberText power_label(double exponent)
{
    double value = pow(10, exponent);
    if (exponent == floor(exponent) && isnormal(value))
        return tick_label(value, value, value);
    NumberText label = number_text(value, 3);
    shorten_exponent(&label);
    return label;
}

Ticks ticks_choose(Axis axis, int most)
{
    Ticks ticks = {0};
    double range = axis.high - axis.low;
    if (axis.scale == SCALE_NONE || !(range > LEAST_DIVISOR) || !isfinite(range) || most < 1)
        return ticks;
    most = min_int(most, MAX_TICKS);
    double step = round_step(axis.low, axis.high, most);
    if (axis.scale == SCALE_WHOLE || (axis.scale == SCALE_LOG && range >= 2))
        step = fmax(step, 1);
    double first = ceil(axis.low / step);
    double largest = fmax(fabs(axis.low), fabs(axis.high));
    for (int i = 0; i < most && (first + i) * step <= axis.high; i++) {
        double value = (first + i) * step;
        ticks.shares[i] = clamp((value - axis.low) / range, 0, 1);
        ticks.labels[i] =
            axis.scale == SCALE_LOG ? power_label(value) : tick_label(value, step, largest);
        ticks.widest = max_int(ticks.widest, (int)strlen(ticks.labels[i].text));
        ticks.count++;
    }
    return ticks;
}

Ticks ticks_across(Axis axis, int columns)
{
    for (int most = clamp_int(columns / 6, 2, 12);; most--) {
        Ticks ticks = ticks_choose(axis, most);
        if (ticks.count < 2 || (ticks.shares[1] - ticks.shares[0]) * columns >= ticks.widest + 2)
            return ticks;
    }
}
