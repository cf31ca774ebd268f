#include "oracle/global/points/front.h"

#include "base/memory.h"
#include "function/atom.h"
#include "numeric/tolerances.h"
#include "oracle/global/relaxation/operation.h"

// Of comparing one point's outcomes, and of one term of a function, in steps of interval
// arithmetic.
static const double COMPARISON_WORK = 0.1, TERM_WORK = 0.5;

void front_init(Front *front, const Program *program, const bool *is_integer, const Graph *graph)
{
    *front = (Front){.program = program,
                     .is_integer = is_integer,
                     .graph = graph,
                     .known = {program->outcomes.count, program->variable_count, .most = 0},
                     .query.count = program->outcomes.count,
                     .best_x = NEW_ARRAY(double, program->variable_count),
                     .best_value = INFINITY,
                     .best_excess = INFINITY,
                     .cost = program->variable_count};
    double outcomes = 0;
    for (int i = 0; i < program->outcomes.count; i++)
        outcomes += (double)function_size(&program->outcomes.items[i]);
    for (int i = 0; i < program->rows.count; i++)
        front->cost += (double)function_size(&program->rows.items[i].function);
    if (front->cost + outcomes > 4 * graph_size(graph))
        front->values = NEW_ARRAY(double, graph->nodes.count);
    front->quick_cost = TERM_WORK * (front->cost + (front->values ? graph_size(graph) : outcomes));
    front->cost = TERM_WORK * (front->cost + outcomes);
}

void front_free(Front *front)
{
    archive_free(&front->known);
    free(front->best_x);
    free(front->values);
}

static bool take_if_best(Front *front, const double *x, const double *y)
{
    int p = front->query.count;
    double value = query_value(&front->query, y);
    double excess = value == INFINITY ? query_excess(&front->query, y) : 0;
    if (excess > front->best_excess || value > front->best_value)
        return false;
    if (excess == front->best_excess && value == front->best_value &&
        !(vector_is_at_most(y, front->best_y, p) && !vector_is_at_most(front->best_y, y, p)))
        return false;
    front->best_value = value;
    front->best_excess = excess;
    vector_copy(front->best_y, y, p);
    vector_copy(front->best_x, x, front->program->variable_count);
    front->gains++;
    return true;
}

void front_pose(Front *front, const Query *query)
{
    const Archive *known = &front->known;
    front->query = *query;
    front->best_value = front->best_excess = INFINITY;
    // There may be many thousands, so most are passed over by comparisons alone.
    double ceilings[MAX_OUTCOMES];
    query_ceilings(query, INFINITY, ceilings);
    for (int k = front->known.count - 1; k >= 0; k--)
        if (vector_is_at_most(archive_outcome(known, k), ceilings, query->count) &&
            take_if_best(front, archive_decision(known, k), archive_outcome(known, k)))
            query_ceilings(query, front->best_value, ceilings);
    bool lacks_point = isinf(front->best_value);
    for (int k = 0; lacks_point && k < front->known.count; k++)
        take_if_best(front, archive_decision(known, k), archive_outcome(known, k));
    front->work += front->known.count;
}

static bool is_covered(const Front *front, const double *y, bool is_best)
{
    int p = front->query.count;
    double eased[MAX_OUTCOMES] = {0};
    for (int i = 0; i < p; i++)
        eased[i] = y[i] + (is_best ? 0 : front->spacing[i]);
    return archive_covers(&front->known, eased);
}

// A defined variable is written out at every use in the program, but only once in the graph.
static bool is_surely_useless(Front *front, const double *x)
{
    const Graph *graph = front->graph;
    if (!front->values || isinf(front->best_value))
        return false;
    front->work += graph_size(graph);
    graph_values(graph, x, front->values);
    double y[MAX_OUTCOMES] = {0};
    for (int i = 0; i < graph->outcome_count; i++)
        y[i] = front->values[graph->outcomes[i]];
    return query_value(&front->query, y) >= front->best_value && is_covered(front, y, false);
}

bool front_offer(Front *front, double *x)
{
    const Program *program = front->program;
    front->work += COMPARISON_WORK * front->known.count;
    for (int j = 0; j < program->variable_count; j++) {
        x[j] = clamp(x[j], program->lower[j], program->upper[j]);
        x[j] = (front->is_integer[j] ? round(x[j]) : x[j]) + 0.0; // Never -0
    }
    if (is_surely_useless(front, x))
        return true;
    front->work += front->cost;
    if (!(program_violation(program, x) <= GLOBAL_FEASIBLE))
        return false;
    double y[MAX_OUTCOMES] = {0};
    for (int i = 0; i < program->outcomes.count; i++)
        y[i] = function_value(&program->outcomes.items[i], x);
    if (!vector_is_finite(y, program->outcomes.count))
        return false;
    if (!is_covered(front, y, take_if_best(front, x, y)))
        archive_add(&front->known, y, x);
    return true;
}

bool front_ceilings(Front *front, const double *least, double *ceilings)
{
    int p = front->query.count;
    front->work += 2 * COMPARISON_WORK * front->known.count;
    vector_fill(ceilings, INFINITY, p);
    for (int k = 0; k < front->known.count; k++) {
        const double *y = archive_outcome(&front->known, k);
        int worse = 0; // In how many outcomes
        int last = 0;
        for (int i = 0; i < p; i++) {
            worse += y[i] > least[i];
            last = y[i] > least[i] ? i : last;
        }
        if (worse == 0)
            return false;
        if (worse == 1 && y[last] < ceilings[last])
            ceilings[last] = y[last];
    }
    return true;
}
