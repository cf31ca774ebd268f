#include "commands/explore/choosing.h"

#include "base/memory.h"
#include "commands/debug/values.h"
#include "commands/explore/exploring.h"
#include "commands/view/viewer.h"

#include <string.h>

// Of an objective's range.
static const double STRIDE = 0.04;
static const double FINE_STRIDE = 0.005;

static int choose_outcome(const Session *session, const char *word, Error *error)
{
    return words_choose(word, outcome_names(session), "objective", error);
}

static bool is_maximised(const Session *session, int outcome)
{
    return session_timeline(session)->header.maximized[outcome];
}

static bool choose(Session *session, const Choice *choice, Error *error)
{
    if (!exploration_choose(session, choice, error))
        return false;
    exploration_show(session);
    return true;
}

bool do_knee(Session *session, const Call *call, Error *error)
{
    (void)call;
    Choice choice = exploration_choice(session);
    choice.reason = BY_KNEE;
    vector_fill(choice.limits, NAN, MAX_OUTCOMES);
    return choose(session, &choice, error);
}

bool do_explore(Session *session, const Call *call, Error *error)
{
    int count = outcome_names(session)->count;
    int objective = exploration_choice(session).objective;
    if (words_equal(call->word[0], "off")) {
        exploration_leave(session);
        return true;
    }
    if (words_equal(call->word[0], "next") || words_equal(call->word[0], "previous"))
        objective = (objective + (call->word[0][0] == 'n' ? 1 : count - 1)) % count;
    else if (call->count > 0)
        objective = choose_outcome(session, call->word[0], error);
    if (objective < 0 || !exploration_start(session, error))
        return false;
    Choice choice = exploration_choice(session);
    choice.objective = objective;
    exploration_amend(session, &choice);
    exploration_show(session);
    return true;
}

static Slide slide_by(const Session *session, int outcome, double rise)
{
    return (Slide){.outcome = outcome, .share = is_maximised(session, outcome) ? rise : -rise};
}

// On a curve, the objective that changes faster sets the pace, so that the strides look even.
static Slide slide_by_arrow(Session *session, bool is_vertical, double rise)
{
    if (outcome_names(session)->count != 2)
        return slide_by(session, exploration_choice(session).objective, rise);
    Slide slide = slide_by(session, viewer_of(session)->plot.camera.axes[is_vertical], rise);
    const Landmarks *ends = exploration_landmarks(session, NULL);
    if (!ends)
        return slide;
    double price[2];
    for (int i = 0; i < 2; i++)
        price[i] = exploration_point(session)->normal[i] * fabs(ends->nadir[i] - ends->ideal[i]);
    int other = 1 - slide.outcome;
    return price[other] < price[slide.outcome] ? (Slide){.outcome = other, .share = -slide.share}
                                               : slide;
}

static bool read_slide(Session *session, const Call *call, Slide *slide, Error *error)
{
    static const char *const directions[] = {"left", "right", "down", "up"};
    double stride = words_equal(call->word[1], "fine") ? FINE_STRIDE : STRIDE;
    for (int i = 0; i < COUNT_OF(directions); i++) {
        if (words_equal(call->word[0], directions[i])) {
            *slide = slide_by_arrow(session, i >= 2, i % 2 ? stride : -stride);
            slide->is_by_arrow = true;
            return true;
        }
    }
    int outcome = choose_outcome(session, call->word[0], error);
    if (outcome < 0)
        return false;
    const char *amount = call->count > 1 ? call->word[1] : "";
    Phrase number = phrase("%.*s", (int)strcspn(amount, "%"), amount);
    double percent = 0;
    bool ok = number_parse(number.text, &percent) && fabs(percent) <= 100 && percent != 0;
    *slide = slide_by(session, outcome, percent / 100);
    return ok || FAIL(error, STATUS_INVALID,
                      "give the change as a percentage of the range, such as: slide %s -5%%",
                      call->word[0]);
}

bool do_slide(Session *session, const Call *call, Error *error)
{
    Slide slide = {0};
    if (!exploration_start(session, error) || !read_slide(session, call, &slide, error) ||
        !exploration_slide(session, slide, error))
        return false;
    exploration_show(session);
    return true;
}

static bool read_vector(const Session *session, const Call *call, const char *noun, double *values,
                        Error *error)
{
    const Strings *names = outcome_names(session);
    if (call->count != names->count) {
        error_set(error, STATUS_INVALID, "give %d %s, one for each of ", names->count, noun);
        for (int i = 0; i < names->count; i++)
            error_append(error, "%s%s", i > 0 ? ", " : "", names->items[i]);
        return false;
    }
    for (int i = 0; i < call->count; i++)
        if (!session_number(session, call->word[i], &values[i], error))
            return false;
    return true;
}

bool do_weights(Session *session, const Call *call, Error *error)
{
    Choice choice = exploration_choice(session);
    choice.reason = BY_WEIGHTS;
    if (!read_vector(session, call, "weights", choice.values, error))
        return false;
    for (int i = 0; i < call->count && session->loaded.model->cone.kind == CONE_ORTHANT; i++)
        if (choice.values[i] < 0)
            return FAIL(error, STATUS_INVALID,
                        "weights must not be negative, whatever the objective's sense");
    if (vector_largest(choice.values, call->count) == 0)
        return FAIL(error, STATUS_INVALID, "at least one weight must be positive");
    return choose(session, &choice, error);
}

bool choose_wish(Session *session, const double *wish, Error *error)
{
    Choice choice = exploration_choice(session);
    choice.reason = BY_WISH;
    vector_copy(choice.values, wish, outcome_names(session)->count);
    return choose(session, &choice, error);
}

bool do_aim(Session *session, const Call *call, Error *error)
{
    double wish[MAX_OUTCOMES] = {0};
    return read_vector(session, call, "values", wish, error) && choose_wish(session, wish, error);
}

// Reads "NAME <= V" or "NAME off" into `limits`.
static bool read_limit(const Session *session, const Call *call, double *limits, Error *error)
{
    bool lifts = call->count == 2 && words_equal(call->word[1], "off");
    const char *sign = strpbrk(call->text, "<>");
    if (!sign && !lifts)
        return FAIL(
            error, STATUS_INVALID,
            "write limit NAME <= VALUE, or >= for a maximised objective; `limit off` lifts all");
    char *before =
        string_copy_part(call->text, sign ? (size_t)(sign - call->text) : strlen(call->text));
    Strings words = words_split(before);
    int outcome = choose_outcome(session, words.count > 0 ? words.items[0] : "", error);
    strings_free(&words);
    free(before);
    if (outcome < 0)
        return false;
    if (lifts) {
        limits[outcome] = NAN;
        return true;
    }
    const char *name = outcome_names(session)->items[outcome];
    bool maximised = is_maximised(session, outcome);
    if (maximised != (*sign == '>'))
        return FAIL(error, STATUS_INVALID, "%s is %s, so a limit on it reads %s %s VALUE", name,
                    maximised ? "maximised" : "minimised", name, maximised ? ">=" : "<=");
    return session_number(session, sign + 1 + (sign[1] == '='), &limits[outcome], error);
}

bool do_limit(Session *session, const Call *call, Error *error)
{
    Choice choice = exploration_choice(session);
    if (words_equal(call->text, "off"))
        vector_fill(choice.limits, NAN, MAX_OUTCOMES);
    else if (!read_limit(session, call, choice.limits, error))
        return false;
    if (!strpbrk(call->text, "<>")) {
        exploration_amend(session, &choice);
        return true;
    }
    choice.reason = BY_LIMITS;
    return choose(session, &choice, error);
}
