#include "oracle/integer/question.h"

#include "base/memory.h"
#include "numeric/tolerances.h"

// About a fifth of a second. A search that is cut short has still given a point and a bound.
static const double FIRST_WORK = 4e8, WORK_GROWTH = 1.3;
static const double NEARLY_A_STEP = 0.9;

// Past the first, reading the archive would cost more than a search.
enum { MOST_POINTS = 20000, MOST_NUMBERS = 10000000 };

struct MilpClient {
    Inquiry *inquiry;
    const Question *question;
    Approach approach;
    int p;
    MilpRequest request;
    double limits[MAX_OUTCOMES]; // As the Milp has them
    double scale, offset;        // The question's objective is offset + scale * cost
    double margin;               // By how much a point must beat the best to be looked for
    bool is_exact;               // No point lies within that margin
    Solution best;
};

void inquiry_init(Inquiry *inquiry, OracleContext *context)
{
    const Problem *problem = context->problem;
    int n = problem->smooth.variable_count;
    int most = min_int(MOST_POINTS, MOST_NUMBERS / max_int(problem->variable_count, 1) + 1);
    *inquiry = (Inquiry){.context = context,
                         .known = {problem->outcome_count, problem->variable_count, .most = most},
                         .most_work = FIRST_WORK,
                         .x = NEW_ARRAY(double, n),
                         .trial = NEW_ARRAY(double, n)};
    formulation_init(&inquiry->form, problem);
    inquiry->search = milp_search_create(&inquiry->form.milp, context->interrupt);
    for (int i = 0; i < problem->outcome_count; i++)
        inquiry->scale[i] = inquiry->form.outcomes[i].size;
}

void inquiry_free(Inquiry *inquiry)
{
    milp_search_free(inquiry->search);
    formulation_free(&inquiry->form);
    archive_free(&inquiry->known);
    free(inquiry->x);
    free(inquiry->trial);
}

static bool is_curved(const Inquiry *inquiry)
{
    return inquiry->form.curves.curves.count > 0;
}

double inquiry_resolution(const Inquiry *inquiry, int outcome)
{
    const OutcomeForm *form = &inquiry->form.outcomes[outcome];
    if (lattice_step(form->lattice) > 0)
        return NEARLY_A_STEP * lattice_step(form->lattice);
    double share = form->is_discrete    ? DISCRETE_RESOLUTION
                   : is_curved(inquiry) ? CURVED_RESOLUTION
                                        : MIXED_RESOLUTION;
    return fmax(share * inquiry->scale[outcome], DISCRETE_RESOLUTION * form->size) +
           PIVOTING_DUST * fabs(form->constant);
}

static bool keeps_limit(const MilpClient *client, int i, double y)
{
    const Inquiry *inquiry = client->inquiry;
    if (y <= client->question->limits[i])
        return true;
    Lattice lattice = inquiry->form.outcomes[i].lattice;
    if (lattice_step(lattice) > 0)
        return y <= lattice_at_most(lattice, client->question->limits[i]);
    return y <= client->question->limits[i] + LIMIT_MISS_SHARE * inquiry_resolution(inquiry, i);
}

// Infinite if the point breaks a limit.
static double value_of(const MilpClient *client, const double *y, const double *x)
{
    const Question *question = client->question;
    double length = -INFINITY;
    for (int i = 0; i < client->p; i++) {
        if (question->asked == ASK_RAY && question->weights[i] > 0) {
            double own = (y[i] - question->limits[i]) / question->weights[i];
            length = own > length ? own : length;
        } else if (!keeps_limit(client, i, y[i])) {
            return INFINITY;
        }
    }
    if (question->asked == ASK_LINEAR)
        return vector_dot(question->cost, x, client->inquiry->known.variable_count);
    return question->asked == ASK_RAY ? length : vector_dot(question->weights, y, client->p);
}

// A better point is strictly below the best one's place on the ray, so a whole step below it in an
// outcome that has steps. The ray is moved to start there, and only lengths up to 0 are of use.
static void move_ray(MilpClient *client)
{
    const Question *question = client->question;
    for (int i = 0; i < client->p; i++) {
        if (question->weights[i] == 0)
            continue;
        Lattice lattice = client->inquiry->form.outcomes[i].lattice;
        double place = question->limits[i] + client->best.value * question->weights[i];
        double step = lattice_step(lattice);
        double below = step > 0 ? lattice_at_least(lattice, place) - step
                                : place - inquiry_resolution(client->inquiry, i) / 4;
        double enough = lattice_at_most(lattice, place - client->margin * question->weights[i]);
        client->limits[i] = fmin(below, enough);
    }
    client->request.cutoff = 0;
    formulation_limit(&client->inquiry->form, client->limits);
}

static bool consider(MilpClient *client, const double *y, const double *x)
{
    double value = value_of(client, y, x);
    if (!(value < client->best.value))
        return false;
    client->best.value = value;
    vector_copy(client->best.y, y, client->p);
    vector_copy(client->inquiry->x, x, client->inquiry->known.variable_count);
    if (client->question->asked == ASK_RAY)
        move_ray(client);
    else
        client->request.cutoff = (value - client->margin - client->offset) / client->scale;
    return true;
}

// Whether the integer variables alone decide the question's value and limits.
static bool is_decided(const MilpClient *client)
{
    const Question *question = client->question;
    bool decided = question->asked != ASK_LINEAR;
    for (int i = 0; i < client->p; i++)
        if (question->weights[i] > 0 || isfinite(question->limits[i]))
            decided = decided && client->inquiry->form.outcomes[i].is_discrete;
    return decided;
}

static Offer offer(MilpClient *client, const double *point)
{
    Inquiry *inquiry = client->inquiry;
    double y[MAX_OUTCOMES];
    if (!formulation_check(&inquiry->form, point, inquiry->trial, y))
        return inquiry->form.is_pure ? OFFER_SETTLED : OFFER_REFUSED;
    if (!archive_covers(&inquiry->known, y))
        archive_add(&inquiry->known, y, inquiry->trial);
    if (consider(client, y, inquiry->trial))
        return OFFER_TAKEN;
    return inquiry->form.is_pure || is_decided(client) ? OFFER_SETTLED : OFFER_REFUSED;
}

static bool separate(MilpClient *client, const double *point)
{
    Formulation *form = &client->inquiry->form;
    return curves_separate(&form->curves, point, form->centre, &form->milp);
}

static void pose_ray(MilpClient *client)
{
    Formulation *form = &client->inquiry->form;
    const Question *question = client->question;
    double steepest = 0;
    for (int i = 0; i < client->p; i++)
        steepest = fmax(steepest, question->weights[i] / client->inquiry->scale[i]);
    double slopes[MAX_OUTCOMES];
    for (int i = 0; i < client->p; i++)
        slopes[i] = question->weights[i] / steepest;
    formulation_pose(form, client->limits, slopes);
    form->milp.lines.items[form->length_column].bounds = WHOLE_LINE;
    form->milp.lines.items[form->length_column].cost = 1;
    client->scale = 1 / steepest;
    client->margin = client->approach.gap;
    client->is_exact = client->approach.gap == 0;
}

// The step between the values of the question's objective, or 0.
static double objective_step(const MilpClient *client)
{
    const Formulation *form = &client->inquiry->form;
    Doubles steps = {0};
    bool is_even = true;
    for (int i = 0; client->question->asked == ASK_WEIGHTED && i < client->p; i++) {
        double weight = client->question->weights[i];
        ARRAY_PUSH(steps, weight * lattice_step(form->outcomes[i].lattice));
        is_even = is_even && (weight == 0 || ARRAY_LAST(steps) > 0);
    }
    for (int j = 0; client->question->asked == ASK_LINEAR && j < form->problem->variable_count;
         j++) {
        ARRAY_PUSH(steps, client->question->cost[j]);
        is_even = is_even && (ARRAY_LAST(steps) == 0 || problem_is_integer(form->problem, j));
    }
    double step =
        is_even ? lattice_step(lattice_of_sum(steps.items, steps.count, client->scale)) : 0;
    ARRAY_FREE(steps);
    return step;
}

static void choose_margin(MilpClient *client)
{
    const Question *question = client->question;
    double step = objective_step(client);
    double finest = INFINITY; // The least gain that an outcome can make
    for (int i = 0; i < client->p; i++)
        if (question->weights[i] > 0)
            finest = fmin(finest, question->weights[i] * inquiry_resolution(client->inquiry, i));
    double share = is_curved(client->inquiry) ? CURVED_RESOLUTION : DISCRETE_RESOLUTION;
    double closest = fmin(finest, share * client->scale) / 4;
    // Half a step would do. The rest of it is what lets a bound be rounded up.
    double whole = step - fmin(step / 2, DISCRETE_RESOLUTION * client->scale);
    client->margin = fmax(client->approach.gap, fmax(whole, closest));
    client->is_exact = client->margin == whole;
    client->best.is_unique = client->is_exact || client->margin <= finest;
    for (int i = 0; i < client->p; i++)
        client->best.is_unique &= question->weights[i] > 0;
}

static void pose_sum(MilpClient *client)
{
    Formulation *form = &client->inquiry->form;
    const Question *question = client->question;
    formulation_pose(form, client->limits, NULL);
    MilpLine *columns = form->milp.lines.items;
    for (int j = 0; question->asked == ASK_LINEAR && j < form->problem->variable_count; j++) {
        columns[j].cost = question->cost[j];
        client->scale = fmax(client->scale, fabs(columns[j].cost) * columns[j].size);
    }
    for (int i = 0; i < client->p; i++) {
        const OutcomeForm *outcome = &form->outcomes[i];
        for (int k = 0; k < outcome->terms.count; k++)
            columns[outcome->terms.items[k].variable].cost +=
                question->weights[i] * outcome->terms.items[k].coefficient;
        client->offset += question->weights[i] * outcome->constant;
        client->scale += question->weights[i] * client->inquiry->scale[i];
    }
    client->scale = client->scale > 0 ? client->scale : 1;
    for (int j = 0; j < form->milp.columns; j++)
        columns[j].cost /= client->scale;
    choose_margin(client);
}

static void start_from_known(MilpClient *client)
{
    Inquiry *inquiry = client->inquiry;
    double y[MAX_OUTCOMES];
    if (client->approach.start &&
        formulation_check(&inquiry->form, client->approach.start, inquiry->trial, y))
        consider(client, y, inquiry->trial);
    for (int k = inquiry->known.count - 1; k >= 0; k--)
        consider(client, archive_outcome(&inquiry->known, k), archive_decision(&inquiry->known, k));
}

static double proved_bound(const MilpClient *client, const MilpResult *result)
{
    const Question *question = client->question;
    double bound = client->best.value - (client->is_exact ? 0 : client->margin);
    if (result->open_bound > client->request.cutoff)
        return bound;
    double start = question->asked == ASK_RAY ? INFINITY : client->offset;
    for (int i = 0; question->asked == ASK_RAY && i < client->p; i++)
        if (question->weights[i] > 0)
            start = fmin(start, (client->limits[i] - question->limits[i]) / question->weights[i]);
    return fmin(bound, start + client->scale * result->open_bound);
}

static bool conclude(MilpClient *client, const MilpResult *result, Solution *solution, Error *error)
{
    Inquiry *inquiry = client->inquiry;
    bool is_open = result->open_bound <= client->request.cutoff && result->open_bound < INFINITY;
    inquiry->context->count++;
    if (isinf(client->best.value) && is_open)
        return FAIL(error, STATUS_NUMERICAL,
                    "the integer search could neither find a point nor rule one out; bounds on the "
                    "variables may help");
    if (isinf(client->best.value))
        return FAIL(error, STATUS_INFEASIBLE, "no decision keeps the outcomes within their limits");
    *solution = client->best;
    solution->x = inquiry->x;
    solution->bound = proved_bound(client, result);
    solution->is_cut_short = result->is_cut_short;
    solution->is_unique &= !is_open;
    if (result->is_cut_short && !client->approach.is_content)
        inquiry->most_work *= WORK_GROWTH;
    inquiry->last = *client->question;
    inquiry->answer = *solution;
    inquiry->nodes = result->nodes;
    return true;
}

bool inquiry_ask(Inquiry *inquiry, const Question *question, Approach approach, Solution *solution,
                 Error *error)
{
    MilpClient client = {.inquiry = inquiry,
                         .question = question,
                         .approach = approach,
                         .p = inquiry->known.outcome_count,
                         .best.value = INFINITY};
    client.request = (MilpRequest){&client, offer, is_curved(inquiry) ? separate : NULL, INFINITY,
                                   approach.is_content ? 0 : inquiry->most_work};
    for (int i = 0; i < client.p; i++)
        client.limits[i] = lattice_at_most(inquiry->form.outcomes[i].lattice, question->limits[i]);
    if (question->asked == ASK_RAY)
        pose_ray(&client);
    else
        pose_sum(&client);
    start_from_known(&client);
    MilpResult result = {.open_bound = INFINITY};
    return (inquiry->form.is_empty ||
            milp_search(inquiry->search, &client.request, &result, error)) &&
           conclude(&client, &result, solution, error);
}
