#include "solver/upper_image_private.h"

#include "base/memory.h"
#include "base/number.h"

enum { MOST_REPORTED = 10 };

// A cost this small beside the terms that it sums is a rounded zero.
static const double CANCELLED = 1e-12;

UpperImage *upper_image_create(const Problem *problem, Interrupt interrupt)
{
    UpperImage *image = NEW(UpperImage);
    int n = problem->smooth.variable_count;
    *image = (UpperImage){.problem = problem,
                          .program = &problem->smooth,
                          .interrupt = interrupt,
                          .frame.dimension = problem->outcome_count,
                          .sums = lp_from_program(&problem->smooth, interrupt),
                          .cost = NEW_ARRAY(double, n),
                          .cost_size = NEW_ARRAY(double, n),
                          .x = NEW_ARRAY(double, n),
                          .tied_x = NEW_ARRAY(double, n)};
    for (int i = 0; i < problem->outcome_count; i++) {
        const Function *outcome = &image->program->outcomes.items[i];
        double largest = 0;
        for (int k = 0; k < outcome->linear.count; k++)
            largest = fmax(largest, fabs(outcome->linear.items[k].coefficient));
        image->frame.scale[i] = largest > 0 ? largest : 1;
    }
    return image;
}

void upper_image_free(UpperImage *image)
{
    if (!image)
        return;
    lp_free(image->sums);
    lp_free(image->ties);
    lp_free(image->rays);
    free(image->cost);
    free(image->cost_size);
    free(image->x);
    free(image->tied_x);
    hull_free(image->cone);
    ARRAY_FREE(image->decisions);
    ARRAY_FREE(image->survey.directions);
    ARRAY_FREE(image->survey.ends);
    free(image);
}

double linear_part(const Function *function, const double *x, double *size)
{
    double sum = 0;
    double sizes = 0;
    for (int k = 0; k < function->linear.count; k++) {
        const LinearTerm *term = &function->linear.items[k];
        sum += term->coefficient * x[term->variable];
        sizes += fabs(term->coefficient * x[term->variable]);
    }
    if (size)
        *size = sizes;
    return sum;
}

void upper_image_locate(const UpperImage *image, const double *x, Sample *sample)
{
    const Function *outcomes = image->program->outcomes.items;
    sample->x = x;
    for (int i = 0; i < image->frame.dimension; i++)
        sample->y.at[i] = linear_part(&outcomes[i], x, NULL);
    sample->z = frame_enter(&image->frame, sample->y.at);
    for (int i = 0; i < image->frame.dimension; i++)
        sample->y.at[i] += outcomes[i].constant;
}

// Sets the costs so that cost . x = weights . z plus a constant, which it returns.
static double weigh(UpperImage *image, const double *weights)
{
    int n = image->program->variable_count;
    double constant = 0;
    vector_fill(image->cost, 0, n);
    vector_fill(image->cost_size, 0, n);
    for (int i = 0; i < image->frame.dimension; i++) {
        const Function *outcome = &image->program->outcomes.items[i];
        double weight = weights[i] / image->frame.scale[i];
        constant += weight * image->frame.origin[i];
        for (int k = 0; weight != 0 && k < outcome->linear.count; k++) {
            const LinearTerm *term = &outcome->linear.items[k];
            image->cost[term->variable] += weight * term->coefficient;
            image->cost_size[term->variable] += fabs(weight * term->coefficient);
        }
    }
    for (int j = 0; j < n; j++)
        if (fabs(image->cost[j]) <= CANCELLED * image->cost_size[j])
            image->cost[j] = 0;
    return constant;
}

static LpResult minimise(UpperImage *image, Lp *lp, double *x, Error *error)
{
    int n = image->program->variable_count;
    for (int j = 0; j < n; j++)
        lp_set_cost(lp, j, image->cost[j]);
    LpResult result = lp_solve(lp, error);
    image->count += result != LP_FAILED;
    if (result == LP_OPTIMAL)
        lp_primals(lp, x, n);
    return result;
}

LpResult upper_image_solve(UpperImage *image, const double *weights, Sample *sample, Error *error)
{
    double constant = weigh(image, weights);
    LpResult result = minimise(image, image->sums, image->x, error);
    if (result == LP_INFEASIBLE)
        error_set(error, STATUS_INFEASIBLE, "no decision meets all the constraints");
    if (result != LP_OPTIMAL)
        return result;
    upper_image_locate(image, image->x, sample);
    vector_copy(sample->support.normal, weights, image->frame.dimension);
    sample->support.offset = lp_proven_bound(image->sums) - constant;
    image->last_sum = sample->support;
    if (isfinite(sample->support.offset))
        return LP_OPTIMAL;
    error_set(error, STATUS_NUMERICAL, "the multipliers of a weighted sum prove no bound on it");
    return LP_FAILED;
}

// Rounding can leave weights just outside their cone, where the sum is unbounded or has no proof.
// They are then moved as little as it takes towards the centre.
bool upper_image_support(UpperImage *image, const double *weights, Sample *sample, Error *error)
{
    static const double nudges[] = {0, 1e-11, 1e-9, 1e-7};
    for (int i = 0; i < COUNT_OF(nudges); i++) {
        Coordinates nudged = {0};
        vector_copy(nudged.at, weights, image->frame.dimension);
        vector_add(nudged.at, nudges[i], image->centre.at, image->frame.dimension);
        LpResult result = upper_image_solve(image, nudged.at, sample, error);
        if (result == LP_OPTIMAL || (result == LP_FAILED && error->status == STATUS_INTERRUPTED))
            return result == LP_OPTIMAL;
    }
    return FAIL(error, STATUS_NUMERICAL,
                "a weighted sum that must have a least value gave no proven one; the model may be "
                "badly scaled");
}

static bool leaves_ties(const UpperImage *image, const double *weights)
{
    const Survey *survey = &image->survey;
    for (int k = 0; k < survey->directions.count; k++)
        if (vector_dot(weights, survey->directions.items[k].at, image->frame.dimension) <= 1e-7)
            return true;
    return false;
}

bool upper_image_break_ties(UpperImage *image, Sample *sample, Error *error)
{
    int n = image->program->variable_count;
    int p = image->frame.dimension;
    const double *weights = sample->support.normal;
    if (!leaves_ties(image, weights))
        return true;
    int row = image->program->rows.count;
    if (!image->ties) {
        image->ties = lp_from_program(image->program, image->interrupt);
        lp_add_row(image->ties, NULL, 0, -INFINITY, INFINITY);
    }
    weigh(image, weights);
    lp_set_dense_row(image->ties, row, image->cost, n);
    lp_set_row_bounds(image->ties, row, -INFINITY, vector_dot(image->cost, sample->x, n));
    weigh(image, image->centre.at);
    Error failure = {0};
    LpResult result = minimise(image, image->ties, image->tied_x, &failure);
    if (result == LP_FAILED && failure.status == STATUS_INTERRUPTED)
        return FAIL(error, STATUS_INTERRUPTED, "%s", failure.message);
    // The row leaves no slack, so rounding can make it infeasible. The first point then stays.
    Sample tied = *sample;
    upper_image_locate(image, image->tied_x, &tied);
    double slack = fmax(image->survey.tolerance, 1e-12 * vector_largest(sample->z.at, p));
    if (result == LP_OPTIMAL &&
        vector_dot(weights, tied.z.at, p) <= vector_dot(weights, sample->z.at, p) + slack)
        *sample = tied;
    return true;
}

static double homogeneous(double bound)
{
    return isfinite(bound) ? 0 : bound;
}

// The directions of the feasible set, with every outcome's change kept within its scale.
static Lp *create_ray_lp(const UpperImage *image)
{
    const Program *program = image->program;
    Lp *lp = lp_create(image->interrupt);
    for (int j = 0; j < program->variable_count; j++)
        lp_add_column(lp, homogeneous(program->lower[j]), homogeneous(program->upper[j]), 0);
    for (int i = 0; i < program->rows.count; i++) {
        const Row *row = &program->rows.items[i];
        lp_add_row(lp, row->function.linear.items, row->function.linear.count,
                   homogeneous(row->lower), homogeneous(row->upper));
    }
    for (int i = 0; i < image->frame.dimension; i++) {
        const Function *outcome = &program->outcomes.items[i];
        lp_add_row(lp, outcome->linear.items, outcome->linear.count, -image->frame.scale[i],
                   image->frame.scale[i]);
    }
    return lp;
}

bool upper_image_direction(UpperImage *image, const double *weights, Coordinates *direction,
                           Error *error)
{
    if (!image->rays)
        image->rays = create_ray_lp(image);
    weigh(image, weights);
    LpResult result = minimise(image, image->rays, image->tied_x, error);
    if (result == LP_FAILED)
        return false;
    for (int i = 0; i < image->frame.dimension; i++) {
        double change = linear_part(&image->program->outcomes.items[i], image->tied_x, NULL) /
                        image->frame.scale[i];
        direction->at[i] = result == LP_OPTIMAL && fabs(change) > CANCELLED ? change : 0;
    }
    return true;
}

int upper_image_take_count(UpperImage *image)
{
    int count = image->count;
    image->count = 0;
    return count;
}

static void report_active(const UpperImage *image, double unit, Text *out)
{
    int count = 0;
    for (int i = 0; i < image->program->rows.count; i++) {
        double dual = lp_dual(image->sums, i);
        if (dual != 0 && count++ < MOST_REPORTED)
            text_printf(out, "\n  %s: %s", image->program->rows.items[i].name,
                        number_text(fabs(dual) * unit, 5).text);
    }
    for (int j = 0; j < image->problem->variable_count; j++) {
        double reduced = lp_reduced_cost(image->sums, j);
        if (reduced != 0 && count++ < MOST_REPORTED)
            text_printf(out, "\n  %s %s %s: %s", image->problem->model->variables.items[j].name,
                        reduced > 0 ? ">=" : "<=", number_text(lp_primal(image->sums, j), 6).text,
                        number_text(fabs(reduced) * unit, 5).text);
    }
    if (count > MOST_REPORTED)
        text_printf(out, "\n  and %d more", count - MOST_REPORTED);
    if (count == 0)
        text_add(out, " none");
}

void upper_image_report(const UpperImage *image, Text *out)
{
    int p = image->frame.dimension;
    Halfspace sum = frame_leave_halfspace(&image->survey.frame, &image->last_sum);
    Sample sample;
    upper_image_locate(image, image->x, &sample);
    double value = vector_dot(sum.normal, sample.y.at, p);
    double size = 0;
    for (int i = 0; i < p; i++)
        size += fabs(image->last_sum.normal[i]) / image->frame.scale[i];
    problem_flip(image->problem, sum.normal, sum.normal);
    text_printf(out,
                "Minimise %s . y over the feasible set, by the simplex method.\n"
                "Value %s, proven bound %s.\nActive constraints, with their multipliers:",
                point_text(sum.normal, p, 5).text, number_text(value, 10).text,
                lower_bound_text(sum.offset, 10).text);
    report_active(image, 1 / size, out);
}
