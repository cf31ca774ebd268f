// NLopt's unknowns are the free variables, each in its own size, and then a ray's t in its unit.
#include "oracle/global/points/local.h"

#include "base/memory.h"
#include "function/atom.h"
#include "numeric/tolerances.h"
#include "oracle/global/relaxation/operation.h"

#include <nlopt.h>

// An iteration is cubic in the unknowns, so of more variables only these many move at a time.
enum { MOST_FREE = 80, LEAST_EVALUATIONS = 6, MOST_EVALUATIONS = 80 };
// A descent on large functions stops early. A later one goes on from its point.
static const double MOST_WORK = 3e5;
// An unbounded variable stays within this many of its sizes.
static const double REACH = 1e3;
// SLSQP runs on to its limit once it meets NaN, but backs away from a large value.
static const double UNDEFINED = 1e20, STEEPEST = 1e8;

// (function - limit) / unit - slope * t, to be at most 0 or equal to it
typedef struct {
    const Function *function;
    double limit, unit, slope;
} Condition;

typedef struct Descent Descent;

typedef struct {
    Descent *descent;
    ARRAY(Condition) list;
} Conditions;

struct Descent {
    Local *local;
    Ints free;
    double *x, *size, *gradient;
    double *values;  // Of the graph's nodes
    bool has_values; // They are those at x
    double shift[MAX_OUTCOMES], weights[MAX_OUTCOMES], first_t;
    Conditions inequalities, equalities;
    nlopt_opt optimiser;
    int evaluations;
};

static double size_of(Interval side, double x)
{
    double width = side.high - side.low;
    return width <= REACH * REACH * fmax(1, fabs(x)) ? width : fmax(1, fabs(x));
}

static void set_x(Descent *descent, const double *z)
{
    for (int i = 0; i < descent->free.count; i++) {
        int j = descent->free.items[i];
        Interval side = descent->local->box[j];
        descent->x[j] = clamp(z[i] * descent->size[j], side.low, side.high);
    }
    descent->has_values = false;
}

// The function's node, if it is an outcome and the graph is the quicker way to it; otherwise -1.
static int quick_node(Descent *descent, const Function *function)
{
    const Front *front = descent->local->front;
    for (int i = 0; front->values && i < front->program->outcomes.count; i++) {
        if (function != &front->program->outcomes.items[i])
            continue;
        if (!descent->has_values)
            graph_values(front->graph, descent->x, descent->values);
        descent->has_values = true;
        return front->graph->outcomes[i];
    }
    return -1;
}

// Adds weight times the gradient by the unknowns, if there is a row for it.
static double evaluate(Descent *descent, const Function *function, double weight, double *row)
{
    int node = quick_node(descent, function);
    if (!row)
        return node < 0 ? function_value(function, descent->x) : descent->values[node];
    for (int i = 0; i < descent->free.count; i++)
        descent->gradient[descent->free.items[i]] = 0;
    if (node >= 0)
        graph_slopes(descent->local->front->graph, descent->values, node, weight,
                     descent->gradient);
    double value = node < 0 ? function_add_gradient(function, descent->x, weight, descent->gradient)
                            : descent->values[node];
    for (int i = 0; i < descent->free.count; i++) {
        int j = descent->free.items[i];
        double slope = descent->gradient[j] * descent->size[j];
        row[i] += isnan(slope) ? 0 : clamp(slope, -STEEPEST, STEEPEST);
    }
    return value;
}

static double objective(unsigned width, const double *z, double *gradient, void *context)
{
    Descent *descent = context;
    const Program *program = descent->local->front->program;
    if (interrupted(descent->local->interrupt, NULL))
        nlopt_force_stop(descent->optimiser);
    descent->evaluations++;
    set_x(descent, z);
    if (gradient) {
        vector_fill(gradient, 0, (int)width);
        gradient[width - 1] = 1;
    }
    double value = z[width - 1];
    for (int i = 0; i < program->outcomes.count; i++)
        value += descent->weights[i] *
                 (evaluate(descent, &program->outcomes.items[i], descent->weights[i], gradient) -
                  descent->shift[i]);
    return isfinite(value) ? value : UNDEFINED;
}

static void conditions(unsigned count, double *values, unsigned width, const double *z,
                       double *jacobian, void *context)
{
    const Conditions *all = context;
    set_x(all->descent, z);
    if (jacobian)
        vector_fill(jacobian, 0, (int)(count * width));
    for (unsigned i = 0; i < count; i++) {
        Condition condition = all->list.items[i];
        double *row = jacobian ? jacobian + i * width : NULL;
        double value = evaluate(all->descent, condition.function, 1 / condition.unit, row);
        value = (value - condition.limit) / condition.unit - condition.slope * z[width - 1];
        values[i] = isfinite(value) ? value : UNDEFINED;
        if (row)
            row[width - 1] = -condition.slope;
    }
}

// Those strictly between their bounds come first, in a random order.
static void choose_free(Descent *descent)
{
    Local *local = descent->local;
    int n = local->front->program->variable_count;
    int first = random_int(&local->random, 0, n - 1);
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < n && descent->free.count < MOST_FREE; i++) {
            int j = (first + i) % n;
            Interval side = local->box[j];
            bool is_inside = descent->x[j] > side.low && descent->x[j] < side.high;
            if (!local->front->is_integer[j] && side.low < side.high && is_inside == (pass == 0))
                ARRAY_PUSH(descent->free, j);
        }
    }
}

static void add_query(Descent *descent)
{
    const Front *front = descent->local->front;
    const Query *query = &front->query;
    double unit = query_unit(query);
    double *y = descent->shift;
    descent->first_t = -INFINITY;
    for (int i = 0; i < query->count; i++) {
        y[i] = evaluate(descent, &front->program->outcomes.items[i], 1, NULL);
        y[i] = isfinite(y[i]) ? y[i] : 0;
        if (query->is_ray && query->weights[i] > 0)
            descent->first_t =
                fmax(descent->first_t, (y[i] - query->limits[i]) / query->weights[i]);
    }
    for (int i = 0; i < query->count; i++) {
        double slope = query->is_ray ? query->weights[i] : 0;
        descent->weights[i] =
            query->is_ray ? GLOBAL_TIE_WEIGHT / query->scale[i] : query->weights[i] / unit;
        double limit = query->limits[i] + (slope > 0 ? slope * descent->first_t : 0);
        if (isfinite(limit))
            ARRAY_PUSH(descent->inequalities.list,
                       (Condition){&front->program->outcomes.items[i], limit, query->scale[i],
                                   slope * unit / query->scale[i]});
    }
}

// A row's unit is the smaller of its steepest slope and the size of its terms. It is 0 if no free
// variable can change the row.
static double row_unit(Descent *descent, const Function *function)
{
    double row[MOST_FREE] = {0};
    evaluate(descent, function, 1, row);
    double slope = vector_largest(row, descent->free.count);
    if (function_is_affine(function))
        return slope;
    double size = 0;
    double coefficient = 0;
    function_measure(function, descent->x, &size, &coefficient);
    return slope > 0 && slope < STEEPEST ? slope : fmax(size, coefficient);
}

// SLSQP stops at once on equalities that depend on one another, but not on pairs of inequalities.
static void add_rows(Descent *descent, bool keeps_equalities)
{
    const Program *program = descent->local->front->program;
    for (int i = 0; i < program->rows.count; i++) {
        const Row *row = &program->rows.items[i];
        Interval allowed = {row->lower, row->upper};
        if (program_row_has_twin(program, i))
            allowed.low = -program->rows.items[++i].upper;
        bool is_bound = function_is_affine(&row->function) && row->function.linear.count < 2;
        double unit = is_bound ? 0 : row_unit(descent, &row->function);
        if (!(unit > 0))
            continue;
        Condition above = {&row->function, allowed.high, unit, 0};
        if (allowed.low == allowed.high && keeps_equalities) {
            ARRAY_PUSH(descent->equalities.list, above);
            continue;
        }
        if (isfinite(allowed.high))
            ARRAY_PUSH(descent->inequalities.list, above);
        if (isfinite(allowed.low))
            ARRAY_PUSH(descent->inequalities.list,
                       (Condition){&row->function, allowed.low, -unit, 0});
    }
}

static bool configure(Descent *descent, double *z)
{
    int count = descent->free.count;
    double low[MOST_FREE + 1];
    double high[MOST_FREE + 1];
    for (int i = 0; i < count; i++) {
        int j = descent->free.items[i];
        z[i] = descent->x[j] / descent->size[j];
        low[i] = fmax(descent->local->box[j].low / descent->size[j], z[i] - REACH);
        high[i] = fmin(descent->local->box[j].high / descent->size[j], z[i] + REACH);
    }
    z[count] = 0;
    high[count] = descent->local->front->query.is_ray ? HUGE_VAL : 0;
    low[count] = -high[count];
    nlopt_opt optimiser = descent->optimiser;
    double affordable = MOST_WORK / (4 * descent->local->front->quick_cost);
    int inequalities = descent->inequalities.list.count;
    int equalities = descent->equalities.list.count;
    double *tolerances = NEW_ARRAY(double, inequalities + equalities);
    vector_fill(tolerances, GLOBAL_LOCAL_STEP, inequalities + equalities);
    bool ready = nlopt_set_min_objective(optimiser, objective, descent) > 0 &&
                 nlopt_set_lower_bounds(optimiser, low) > 0 &&
                 nlopt_set_upper_bounds(optimiser, high) > 0 &&
                 nlopt_add_inequality_mconstraint(optimiser, (unsigned)inequalities, conditions,
                                                  &descent->inequalities, tolerances) > 0 &&
                 nlopt_add_equality_mconstraint(optimiser, (unsigned)equalities, conditions,
                                                &descent->equalities, tolerances) > 0 &&
                 nlopt_set_xtol_abs1(optimiser, GLOBAL_LOCAL_STEP) > 0 &&
                 nlopt_set_ftol_abs(optimiser, GLOBAL_LOCAL_STEP) > 0 &&
                 nlopt_set_maxeval(optimiser, (int)clamp(affordable, LEAST_EVALUATIONS,
                                                         MOST_EVALUATIONS + 2 * count)) > 0;
    free(tolerances);
    return ready;
}

// Returns whether it reached a feasible point.
static bool optimise(Descent *descent, bool keeps_equalities)
{
    Front *front = descent->local->front;
    descent->inequalities.list.count = descent->equalities.list.count = descent->evaluations = 0;
    add_query(descent);
    add_rows(descent, keeps_equalities);
    descent->optimiser = nlopt_create(NLOPT_LD_SLSQP, (unsigned)descent->free.count + 1);
    double z[MOST_FREE + 1];
    double value = 0;
    bool is_feasible = false;
    if (descent->optimiser && configure(descent, z)) {
        nlopt_optimize(descent->optimiser, z, &value); // Its code proves nothing either way
        is_feasible = front_offer(front, descent->x);  // The last point, and then NLopt's best
        set_x(descent, z);
        is_feasible = front_offer(front, descent->x) || is_feasible;
    }
    nlopt_destroy(descent->optimiser);
    double n = descent->free.count + 1;
    double m = descent->inequalities.list.count + descent->equalities.list.count;
    descent->local->work +=
        descent->evaluations * (4 * front->quick_cost + 50 + 0.1 * n * n * (n + m));
    return is_feasible;
}

void local_descend(Local *local, const double *start)
{
    int n = local->front->program->variable_count;
    int nodes = local->front->graph->nodes.count;
    Descent descent = {.local = local,
                       .x = NEW_ARRAY(double, n),
                       .size = NEW_ARRAY(double, n),
                       .gradient = NEW_ARRAY(double, nodes),
                       .values = NEW_ARRAY(double, nodes)};
    descent.inequalities.descent = descent.equalities.descent = &descent;
    for (int j = 0; j < n; j++) {
        double x = local->front->is_integer[j] ? round(start[j]) : start[j];
        descent.x[j] = clamp(x, local->box[j].low, local->box[j].high);
        descent.size[j] = size_of(local->box[j], x);
    }
    choose_free(&descent);
    if (descent.free.count == 0)
        front_offer(local->front, descent.x);
    else if (!optimise(&descent, true) && descent.equalities.list.count > 1)
        optimise(&descent, false);
    ARRAY_FREE(descent.free);
    ARRAY_FREE(descent.inequalities.list);
    ARRAY_FREE(descent.equalities.list);
    free(descent.x);
    free(descent.size);
    free(descent.gradient);
    free(descent.values);
}

static double draw_near(Local *local, Interval side, double x, double reach)
{
    double room = reach * size_of(side, x);
    return random_between(&local->random, fmax(side.low, x - room), fmin(side.high, x + room));
}

void local_draw(Local *local, const Interval *box, double *x)
{
    for (int j = 0; j < local->front->program->variable_count; j++)
        x[j] = draw_near(local, box[j], clamp(0, box[j].low, box[j].high), 1);
}

static void mutate_one(Local *local, double *x)
{
    int j = random_int(&local->random, 0, local->front->program->variable_count - 1);
    Interval side = local->box[j];
    int kind = random_int(&local->random, 0, 7);
    if (local->front->is_integer[j] && kind < 6)
        x[j] += (x[j] > side.low && kind % 2) || x[j] >= side.high ? -1 : 1;
    else if (kind == 0 && isfinite(side.high - side.low))
        x[j] = random_int(&local->random, 0, 1) ? side.low : side.high;
    else
        x[j] = draw_near(local, side, x[j], kind < 4 ? pow(10, -kind) : 1);
}

void local_mutate(Local *local, int trials)
{
    Front *front = local->front;
    int n = front->program->variable_count;
    double *x = NEW_ARRAY(double, n);
    for (int trial = 0; trial < trials && front->known.count > 0; trial++) {
        vector_copy(x, front->best_x, n);
        for (int changes = 1 + (trial % 4 == 3); changes > 0; changes--)
            mutate_one(local, x);
        front_offer(front, x);
    }
    free(x);
}
