// The local trade-off in words. A normal alone would mislead at a kink or an end, where it is one
// of many, so each rate is measured by a small step with the other objectives held.
#include "base/text/number.h"
#include "explore/cone.h"
#include "explore/explorer.h"
#include "explore/neighbours.h"

// Rates on the two sides that differ by less than this factor are one rate.
static const double SMOOTH = 1.03;
enum { RATE_DIGITS = 3 };

typedef struct {
    double step;                // In the traded objective; 0 if it cannot move that way
    double rates[MAX_OUTCOMES]; // Of each other objective, per unit; NaN if that cannot pay
} Rates;

typedef struct {
    Explorer *explorer;
    int traded;
    double y[MAX_OUTCOMES], scales[MAX_OUTCOMES];
    Text *words;
} Trade;

// A positive step gives way in the traded objective.
static bool measure(const Trade *trade, double step, Rates *rates, Error *error)
{
    Explorer *explorer = trade->explorer;
    *rates = (Rates){.step = fabs(step)};
    for (int other = 0; other < explorer->outcome_count; other++) {
        rates->rates[other] = NAN;
        if (other == trade->traded || step == 0)
            continue;
        double limits[MAX_OUTCOMES];
        vector_copy(limits, trade->y, explorer->outcome_count);
        limits[trade->traded] += step;
        limits[other] = INFINITY;
        Solution moved;
        if (explorer_least(explorer, other, limits, &moved, error)) {
            double change = (trade->y[other] - moved.y[other]) * (step > 0 ? 1 : -1);
            bool is_noise = change <= NOTICEABLE / 4 * trade->scales[other];
            rates->rates[other] = is_noise ? 0 : change / fabs(step);
        } else if (error->status == STATUS_INTERRUPTED ||
                   (step > 0 && explorer->outcome_count == 2)) {
            return false;
        }
    }
    return true;
}

static bool has_rate(const Trade *trade, const Rates *rates)
{
    for (int i = 0; i < trade->explorer->outcome_count; i++)
        if (rates->rates[i] > 0)
            return true;
    return false;
}

static bool others_are_best(const Trade *trade)
{
    for (int i = 0; i < trade->explorer->outcome_count; i++)
        if (i != trade->traded &&
            trade->y[i] > explorer_best(trade->explorer, i) + NOTICEABLE * trade->scales[i])
            return false;
    return true;
}

// Beside a penalty, a small step buys too little to be seen, so longer ones are tried. But a rate
// across a gap of the frontier would be no rate at all.
static bool measure_giving(const Trade *trade, double step, Rates *rates, Error *error)
{
    double longest = trade->explorer->payoff->range[trade->traded];
    while (measure(trade, step, rates, error)) {
        if (has_rate(trade, rates) || others_are_best(trade) || step >= longest ||
            explore_has_gaps(trade->explorer))
            return true;
        step = fmin(100 * step, longest);
    }
    return false;
}

// Whether no rate of `high` is more than `factor` times that of `low`.
static bool are_close(const Trade *trade, const Rates *low, const Rates *high, double factor)
{
    for (int i = 0; i < trade->explorer->outcome_count; i++) {
        double a = low->rates[i];
        double b = high->rates[i];
        if ((a > 0 || b > 0) && !(b <= factor * a && a <= factor * b))
            return false;
    }
    return true;
}

// Rates that differ may only have a corner somewhere within the step. So it is shortened for as
// long as the changes can still be seen.
static bool close_in(const Trade *trade, Rates *giving, Rates *gaining, Error *error)
{
    while (has_rate(trade, giving) && has_rate(trade, gaining) &&
           !are_close(trade, giving, gaining, SMOOTH) &&
           gaining->step > 10 * NOTICEABLE * TRADE_STEP * trade->scales[trade->traded]) {
        Rates given;
        Rates gained;
        if (!measure(trade, giving->step / 30, &given, error) ||
            !measure(trade, -gaining->step / 30, &gained, error))
            return error->status != STATUS_INTERRUPTED;
        if (!has_rate(trade, &given) || !has_rate(trade, &gained))
            break;
        *giving = given;
        *gaining = gained;
    }
    return true;
}

// "buys 3 of fun or saves 2 of cost", or what gaining takes instead.
static void add_amounts(const Trade *trade, const Rates *rates, double units, bool gives_way)
{
    const Explorer *explorer = trade->explorer;
    for (int i = 0, listed = 0; i < explorer->outcome_count; i++) {
        if (!(rates->rates[i] > 0))
            continue;
        bool wanted = explorer_maximises(explorer, i);
        const char *verb = gives_way ? (wanted ? "buys" : "saves") : (wanted ? "loses" : "adds");
        text_printf(trade->words, "%s %s %s %s %s", listed++ ? ", or" : "", verb,
                    number_rounded(units * rates->rates[i], RATE_DIGITS).text,
                    gives_way || wanted ? "of" : "to", explorer_name(explorer, i));
    }
}

static bool means_more(const Trade *trade, bool gives_way)
{
    return gives_way != explorer_maximises(trade->explorer, trade->traded);
}

static void add_rates(const Trade *trade, const Rates *rates, bool gives_way)
{
    const char *name = explorer_name(trade->explorer, trade->traded);
    bool more = means_more(trade, gives_way);
    if (has_rate(trade, rates)) {
        text_printf(trade->words, "%s of %s", more ? "one more unit" : "one unit less", name);
        add_amounts(trade, rates, 1, gives_way);
        return;
    }
    bool is_free = false;
    for (int i = 0; i < trade->explorer->outcome_count; i++)
        is_free |= rates->rates[i] == 0;
    if (gives_way && explore_has_gaps(trade->explorer) && !others_are_best(trade))
        text_printf(trade->words, "a little %s %s buys almost nothing", more ? "more" : "less",
                    name);
    else if (gives_way)
        text_printf(trade->words, "%s %s %s", more ? "more" : "less", name,
                    trade->explorer->outcome_count > 2 ? "alone buys nothing"
                    : others_are_best(trade)           ? "buys nothing: the frontier ends here"
                                                       : "buys almost nothing");
    else if (rates->step == 0)
        text_printf(trade->words, "%s is at its best", name);
    else if (is_free)
        text_printf(trade->words, "a little %s %s costs almost nothing", more ? "more" : "less",
                    name);
    else
        text_printf(trade->words, "no one other objective can pay for %s %s",
                    more ? "more" : "less", name);
}

// At a smooth end of the frontier the first rate is infinite, and no figure per unit is honest.
static void add_steep_start(const Trade *trade, const Rates *rates)
{
    text_printf(
        trade->words, "the first %s %s of %s", number_rounded(rates->step, RATE_DIGITS).text,
        means_more(trade, true) ? "more" : "less", explorer_name(trade->explorer, trade->traded));
    add_amounts(trade, rates, rates->step, true);
    text_add(trade->words, ", at a rate that falls fast");
}

bool explore_trade_off(Explorer *explorer, const FrontierPoint *point, int objective, Text *words,
                       Error *error)
{
    if (!explorer_prepare(explorer, error))
        return false;
    if (explorer->ordered)
        return cone_trade_off(explorer, point, objective, words, error);
    Trade trade = {.explorer = explorer, .traded = objective, .words = words};
    problem_flip(explorer->problem, point->y, trade.y);
    own_scales(explorer->problem, explorer->payoff, point->x, trade.scales);
    double room = trade.y[objective] - explorer_best(explorer, objective);
    double step = TRADE_STEP * trade.scales[objective];
    Rates giving;
    Rates gaining;
    if (!measure_giving(&trade, step, &giving, error) ||
        !measure(&trade, room > NOTICEABLE * trade.scales[objective] ? -fmin(step, room / 2) : 0,
                 &gaining, error) ||
        !close_in(&trade, &giving, &gaining, error))
        return false;
    if (has_rate(&trade, &giving) && are_close(&trade, &giving, &gaining, SMOOTH)) {
        for (int i = 0; i < explorer->outcome_count; i++)
            giving.rates[i] = (giving.rates[i] + gaining.rates[i]) / 2;
        add_rates(&trade, &giving, true);
        return true;
    }
    Rates nearer = giving;
    if (has_rate(&trade, &giving) && giving.step == step &&
        !measure(&trade, step / 8, &nearer, error))
        return false;
    if (are_close(&trade, &giving, &nearer, 1.5))
        add_rates(&trade, &giving, true);
    else
        add_steep_start(&trade, &giving);
    text_add(words, "\n");
    add_rates(&trade, &gaining, false);
    if (has_rate(&trade, &giving) && has_rate(&trade, &gaining))
        text_add(words, ": this is a corner of the frontier");
    return true;
}
