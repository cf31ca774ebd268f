#include "engines/newton/barrier.h"

#include "base/memory.h"
#include "function/atom.h"
#include "numeric/tolerances.h"

enum {
    MOST_ORDER = 4000,
    MOST_JACOBIAN_ENTRIES = 30000000,
    MOST_SPARSE_ENTRIES = 20000000,
    LEAST_SPARSE_ORDER = 200,
    MOST_SPARSE_ENTRIES_A_LINE = 8,
};

static int count_rows(const Subproblem *sub)
{
    int rows = sub->region->sides.count;
    for (int k = 0; k < sub->parts.count; k++)
        rows += sub->parts.items[k].limited;
    return rows;
}

static bool is_separable(const Subproblem *sub)
{
    for (int k = 0; k < sub->parts.count; k++)
        if (part_is_used(&sub->parts.items[k]) &&
            !function_is_separable(&sub->parts.items[k].function))
            return false;
    return true;
}

static bool suits_rows(const Subproblem *sub, bool thrifty)
{
    int n = sub->region->n;
    return (n >= MOST_ORDER || (thrifty && n >= 50)) && count_rows(sub) < n && is_separable(sub);
}

static bool fits_dense(const Subproblem *sub)
{
    int rows = count_rows(sub);
    int order = suits_rows(sub, false) ? rows : sub->region->n;
    return order < MOST_ORDER && (double)rows * sub->region->n <= MOST_JACOBIAN_ENTRIES;
}

bool barrier_is_sparse(const Subproblem *sub)
{
    const Region *region = sub->region;
    double entries = region->entry_count + region->curvature_count;
    bool is_thin = entries <= MOST_SPARSE_ENTRIES_A_LINE * (double)(region->n + count_rows(sub));
    return region->n >= LEAST_SPARSE_ORDER && (is_thin || !fits_dense(sub)) &&
           entries <= MOST_SPARSE_ENTRIES;
}

bool barrier_fits(const Subproblem *sub)
{
    return fits_dense(sub) || barrier_is_sparse(sub);
}

static void find_walls(Barrier *barrier)
{
    const Region *region = barrier->sub->region;
    int t = region->n;
    for (int j = 0; j < region->n; j++) {
        barrier->fixed[j] = region_is_fixed(region, j);
        if (!barrier->fixed[j] && isfinite(region->lower[j]))
            ARRAY_PUSH(barrier->walls, (Wall){j, -1, region->lower[j]});
        if (!barrier->fixed[j] && isfinite(region->upper[j]))
            ARRAY_PUSH(barrier->walls, (Wall){j, 1, region->upper[j]});
    }
    barrier->fixed[t] = !subproblem_has_t(barrier->sub);
    if (!barrier->fixed[t] && isfinite(barrier->sub->least_t))
        ARRAY_PUSH(barrier->walls, (Wall){t, -1, barrier->sub->least_t});
}

// A limited part's row has a column for each variable that it uses, and one for t.
static void lay_out_limited(Barrier *barrier)
{
    Ints variables = {0};
    for (int i = 0; i < barrier->limited.count; i++) {
        variables.count = 0;
        function_list_variables(&barrier->sub->parts.items[barrier->limited.items[i]].function,
                                &variables);
        ARRAY_PUSH(variables, barrier->width - 1);
        int first = barrier->terms.count;
        for (int k = 0; k < variables.count; k++)
            ARRAY_PUSH(barrier->terms, (LinearTerm){variables.items[k], 0});
        ARRAY_PUSH(barrier->term_counts, variables.count);
        kkt_set_row(&barrier->kkt, i, barrier->terms.items + first, variables.count);
    }
    ARRAY_FREE(variables);
}

static void lay_out_sides(Barrier *barrier)
{
    const Region *region = barrier->sub->region;
    LinearTerm *terms = NEW_ARRAY(LinearTerm, region->n);
    for (int i = barrier->limited.count; i < barrier->rows; i++) {
        int count = 0;
        barrier->limits[i] = region_side_terms(region, i - barrier->limited.count, terms, &count);
        kkt_set_row(&barrier->kkt, i, terms, count);
    }
    free(terms);
}

void barrier_init(Barrier *barrier, const Subproblem *sub, bool thrifty)
{
    const Region *region = sub->region;
    int width = region->n + 1;
    int rows = count_rows(sub);
    *barrier = (Barrier){.sub = sub, .width = width, .rows = rows};
    Kkt *kkt = &barrier->kkt;
    const KktBackend *dense = suits_rows(sub, thrifty) ? &KKT_BY_ROWS : &KKT_BY_COLUMNS;
    kkt_init(kkt, width, rows, barrier_is_sparse(sub) ? &KKT_SPARSE : dense);
    barrier->fixed = arena_allocate(&kkt->arena, (size_t)width * sizeof(bool));
    barrier->limits = kkt_vector(kkt, rows);
    barrier->size = kkt_vector(kkt, width);
    barrier->row_values = kkt_vector(kkt, rows);
    barrier->gradient = kkt_vector(kkt, width);
    barrier->dense_row = kkt_vector(kkt, width);
    for (int k = 0; k < sub->parts.count; k++)
        if (sub->parts.items[k].limited)
            ARRAY_PUSH(barrier->limited, k);
    find_walls(barrier);
    barrier->inequalities = barrier->limited.count + region->inequality_count;
    barrier->entries = rows + barrier->walls.count;
    barrier->length = width + 2 * barrier->entries;
    barrier->pairs = barrier->inequalities + barrier->walls.count;
    vector_copy(barrier->size, region->size, region->n);
    barrier->size[region->n] = 1;
    lay_out_limited(barrier);
    lay_out_sides(barrier);
}

void barrier_free(Barrier *barrier)
{
    ARRAY_FREE(barrier->limited);
    ARRAY_FREE(barrier->walls);
    ARRAY_FREE(barrier->terms);
    ARRAY_FREE(barrier->term_counts);
    kkt_free(&barrier->kkt);
}

bool barrier_is_equality(const Barrier *barrier, int entry)
{
    return entry >= barrier->inequalities && entry < barrier->rows;
}

Iterate barrier_iterate(Barrier *barrier)
{
    double *z = kkt_vector(&barrier->kkt, barrier->length);
    return (Iterate){z, z + barrier->width, z + barrier->width + barrier->entries};
}

static void zero_fixed(const Barrier *barrier, double *vector)
{
    for (int j = 0; j < barrier->width; j++)
        if (barrier->fixed[j])
            vector[j] = 0;
}

static void evaluate_objective(Barrier *barrier, const double *z)
{
    const Subproblem *sub = barrier->sub;
    int n = barrier->width - 1;
    vector_fill(barrier->gradient, 0, n);
    barrier->gradient[n] = 1;
    barrier->objective = z[n];
    if (sub->cost) {
        vector_copy(barrier->gradient, sub->cost, n);
        barrier->objective += vector_dot(sub->cost, z, n);
    }
    for (int k = 0; k < sub->parts.count; k++) {
        const Part *part = &sub->parts.items[k];
        if (part->weight > 0)
            barrier->objective +=
                part->weight *
                function_add_gradient(&part->function, z, part->weight, barrier->gradient);
    }
    zero_fixed(barrier, barrier->gradient);
}

static void evaluate_rows(Barrier *barrier, const double *z)
{
    int n = barrier->width - 1;
    for (int i = 0; i < barrier->rows; i++)
        barrier->row_values[i] = -barrier->limits[i];
    kkt_multiply(&barrier->kkt, 1, z, barrier->row_values);
    LinearTerm *terms = barrier->terms.items;
    double *row = barrier->dense_row;
    for (int i = 0; i < barrier->limited.count; i++) {
        const Part *part = &barrier->sub->parts.items[barrier->limited.items[i]];
        int count = barrier->term_counts.items[i];
        double value = function_add_gradient(&part->function, z, 1 / part->unit, row);
        row[n] = -part->slope / part->unit;
        barrier->row_values[i] = (value - part->slope * z[n]) / part->unit;
        for (int k = 0; k < count; k++) {
            int j = terms[k].variable;
            terms[k].coefficient = barrier->fixed[j] ? 0 : row[j];
            row[j] = 0;
        }
        kkt_set_row(&barrier->kkt, i, terms, count);
        terms += count;
    }
}

bool barrier_evaluate(Barrier *barrier, const Iterate *at)
{
    evaluate_objective(barrier, at->z);
    evaluate_rows(barrier, at->z);
    kkt_multiply_transposed(&barrier->kkt, 1, at->dual, barrier->gradient);
    for (int w = 0; w < barrier->walls.count; w++) {
        const Wall *wall = &barrier->walls.items[w];
        barrier->gradient[wall->variable] += wall->sign * at->dual[barrier->rows + w];
    }
    return isfinite(barrier->objective) && vector_is_finite(barrier->row_values, barrier->rows) &&
           vector_is_finite(barrier->gradient, barrier->width);
}

// Each part's factor in the Lagrangian. A dual under `negligible` counts as 0.
static void part_multipliers(const Barrier *barrier, const Iterate *at, double negligible,
                             double *multipliers)
{
    const Part *parts = barrier->sub->parts.items;
    for (int k = 0; k < barrier->sub->parts.count; k++)
        multipliers[k] = parts[k].weight;
    for (int i = 0; i < barrier->limited.count; i++)
        if (at->dual[i] > negligible)
            multipliers[barrier->limited.items[i]] +=
                at->dual[i] / parts[barrier->limited.items[i]].unit;
}

void barrier_set_curvature(Barrier *barrier, const Iterate *at)
{
    const Subproblem *sub = barrier->sub;
    double *multipliers = NEW_ARRAY(double, sub->parts.count);
    part_multipliers(barrier, at, 0, multipliers);
    kkt_clear_curvature(&barrier->kkt);
    for (int k = 0; k < sub->parts.count; k++)
        if (multipliers[k] > 0)
            kkt_add_curvature(&barrier->kkt, &sub->parts.items[k].function, at->z, multipliers[k]);
    kkt_isolate(&barrier->kkt, barrier->fixed);
    free(multipliers);
}

static void offer_proof(const Barrier *barrier, const Iterate *at, double negligible,
                        Answer *answer)
{
    const Subproblem *sub = barrier->sub;
    Proof proof;
    proof_init(&proof, sub);
    part_multipliers(barrier, at, negligible, proof.parts);
    for (int i = barrier->limited.count; i < barrier->rows; i++) {
        const RowSide *side = &sub->region->sides.items[i - barrier->limited.count];
        proof.rows[side->row] += at->dual[i] * side->factor;
    }
    proof_complete(&proof, sub, at->z);
    answer_offer_proof(answer, &proof);
    proof_free(&proof);
}

void barrier_offer(const Barrier *barrier, const Iterate *at, Answer *answer)
{
    // People expect 0, not 3e-13, and a normal with exact zeros makes a cleaner polytope. Both are
    // offered first, and the raw results only if these fall short.
    double *snapped = vector_clone(at->z, barrier->width);
    for (int w = 0; w < barrier->walls.count; w++) {
        const Wall *wall = &barrier->walls.items[w];
        if (at->slack[barrier->rows + w] < SNAPPED_ROOM * barrier->size[wall->variable])
            snapped[wall->variable] = wall->at;
    }
    answer_offer_point(answer, barrier->sub, snapped);
    free(snapped);
    offer_proof(barrier, at, SNAPPED_MULTIPLIER, answer);
    if (answer_gap(answer) > GAP_AFTER_SNAPPING) {
        answer_offer_point(answer, barrier->sub, at->z);
        offer_proof(barrier, at, 0, answer);
    }
}
