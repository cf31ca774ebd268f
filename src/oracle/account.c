// Written without printf, which would cost as much as a small linear program.
#include "oracle/account.h"

#include "base/text/number.h"

static void add_number(Text *out, const char *before, double value, int digits)
{
    text_add(out, before);
    text_add(out, number_text(value, digits).text);
}

static bool is_maximised(const Problem *problem, int i)
{
    return problem->outcomes[i].sense == SENSE_MAXIMIZE;
}

static void state_limits(const Problem *problem, const Account *account, Text *out)
{
    // A limit between two whole values may need all its digits.
    int digits = account->is_whole ? 10 : 7;
    const Question *question = &account->question;
    for (int i = 0; i < problem->outcome_count; i++) {
        bool flipped = is_maximised(problem, i);
        double limit = question->limits[i];
        if (isinf(limit))
            continue;
        text_add(out, "\n  ");
        text_add(out, problem->outcomes[i].name);
        add_number(out, flipped ? " >= " : " <= ", flipped ? -limit : limit, digits);
        if (question->asked == ASK_RAY && question->weights[i] > 0) {
            add_number(out, flipped ? " - " : " + ", question->weights[i], 7);
            text_add(out, " t");
        }
        if (account->normal)
            add_number(out, "   multiplier ", account->normal[i], 5);
    }
}

static void state_sum(const Problem *problem, const double *weights, Text *out)
{
    const char *plus = " ";
    for (int i = 0; i < problem->outcome_count; i++) {
        if (weights[i] == 0)
            continue;
        add_number(out, is_maximised(problem, i) != (weights[i] < 0) ? " - " : plus,
                   fabs(weights[i]), 5);
        text_add(out, " ");
        text_add(out, problem->outcomes[i].name);
        plus = " + ";
    }
}

static void list_active(const Account *account, Text *out)
{
    text_add(out, account->active_count ? "active constraints:" : "no constraint is active");
    for (int i = 0; i < min_int(account->active_count, MOST_ACCOUNTED); i++) {
        const ActiveConstraint *active = &account->active[i];
        text_add(out, "\n  ");
        text_add(out, active->name);
        if (active->relation[0]) {
            text_add(out, " ");
            text_add(out, active->relation);
            add_number(out, " ", active->limit, 7);
        }
        add_number(out, "   multiplier ", active->multiplier, 5);
    }
    if (account->active_count > MOST_ACCOUNTED) {
        add_number(out, "\n  and ", account->active_count - MOST_ACCOUNTED, 10);
        text_add(out, " more");
    }
}

void account_write(const Problem *problem, const Account *account, Text *out)
{
    bool is_ray = account->question.asked == ASK_RAY;
    text_add(out, "minimise");
    if (account->question.asked == ASK_WEIGHTED)
        state_sum(problem, account->question.weights, out);
    else
        text_add(out, is_ray ? " t" : " a linear function");
    text_add(out, " over the feasible set");
    if (account->is_whole || is_ray)
        text_add(out, account->is_whole ? ", with its integer variables whole" : ", subject to");
    state_limits(problem, account, out);
    text_add(out, account->is_cut_short ? "\nleft unfinished by " : "\nsolved by ");
    text_add(out, account->engine);
    add_number(out, "\nattained ", account->value, 10);
    text_add(out, ", proved at least ");
    text_add(out, lower_bound_text(account->bound, 10).text);
    text_add(out, account->had_second_stage
                      ? "\na second stage then made sure that the point is efficient\n"
                      : "\n");
    if (account->normal) // Branch and bound has no multipliers
        list_active(account, out);
}
