// The system is quasi-definite, so it has factors L D L' in any order (Vanderbei, 1995). The order
// is found once for each pattern of entries.
#include "engines/newton/kkt.h"

#include "base/memory.h"
#include "numeric/vector.h"

#include <suitesparse/amd.h>
#include <suitesparse/ldl.h>

// Of a factor: its entries, and the multiplications that it takes. One factorisation cannot be
// interrupted, and these make it a few seconds at worst.
static const double MOST_ENTRIES = 5e7;
static const double MOST_WORK = 4e9;

// A matrix by columns.
typedef struct {
    int *starts;
    Ints rows;
    Doubles values;
} Columns;

struct KktMatrices {
    LinearTerms jacobian;
    Ints row_starts;
    HessianTerms hessian;

    ARRAY(QuadraticTerm) analysed; // The Hessian's pattern when the order was found
    bool is_analysed, is_too_dense;
    int *order, *position; // The unknown at each position, and the reverse
    Ints places;           // In `upper`, of the diagonal, then the Jacobian, then the Hessian
    Columns upper, factor;
    int *parents, *counts, *pattern, *flags; // LDL's own
    double *pivots, *work;
};

static void init(Kkt *kkt)
{
    KktMatrices *m = kkt->matrices = arena_allocate(&kkt->arena, sizeof(KktMatrices));
    int order = kkt->width + kkt->rows;
    int **lists[] = {&m->order,   &m->position, &m->parents,      &m->counts,
                     &m->pattern, &m->flags,    &m->upper.starts, &m->factor.starts};
    for (int i = 0; i < COUNT_OF(lists); i++)
        *lists[i] = arena_allocate(&kkt->arena, (size_t)(order + 1) * sizeof(int));
    m->pivots = kkt_vector(kkt, order);
    m->work = kkt_vector(kkt, order);
    ARRAY_PUSH(m->row_starts, 0);
}

static void free_matrices(Kkt *kkt)
{
    KktMatrices *m = kkt->matrices;
    ARRAY_FREE(m->jacobian);
    ARRAY_FREE(m->row_starts);
    hessian_terms_free(&m->hessian);
    ARRAY_FREE(m->analysed);
    ARRAY_FREE(m->places);
    ARRAY_FREE(m->upper.rows);
    ARRAY_FREE(m->upper.values);
    ARRAY_FREE(m->factor.rows);
    ARRAY_FREE(m->factor.values);
}

static void set_row(Kkt *kkt, int row, const LinearTerm *terms, int count)
{
    KktMatrices *m = kkt->matrices;
    bool is_new = row == m->row_starts.count - 1;
    for (int k = 0; k < count; k++) {
        if (is_new)
            ARRAY_PUSH(m->jacobian, terms[k]);
        else
            m->jacobian.items[m->row_starts.items[row] + k] = terms[k];
    }
    if (is_new)
        ARRAY_PUSH(m->row_starts, m->jacobian.count);
}

static void clear_curvature(Kkt *kkt)
{
    kkt->matrices->hessian.entries.count = 0;
}

static void add_curvature(Kkt *kkt, const Function *function, const double *z, double weight)
{
    function_append_hessian(function, z, weight, kkt->width, &kkt->matrices->hessian);
}

static void isolate(Kkt *kkt, const bool *fixed)
{
    HessianTerms *hessian = &kkt->matrices->hessian;
    for (int k = 0; k < hessian->entries.count; k++) {
        QuadraticTerm *entry = &hessian->entries.items[k];
        if (fixed[entry->row] || fixed[entry->column])
            entry->coefficient = 0;
    }
}

// Both ends of each entry, in the order of `places`. LDL adds up those that repeat.
static Ints list_entries(const Kkt *kkt)
{
    const KktMatrices *m = kkt->matrices;
    Ints ends = {0};
    for (int k = 0; k < kkt->width + kkt->rows; k++) {
        ARRAY_PUSH(ends, k);
        ARRAY_PUSH(ends, k);
    }
    for (int i = 0; i < kkt->rows; i++) {
        for (int k = m->row_starts.items[i]; k < m->row_starts.items[i + 1]; k++) {
            ARRAY_PUSH(ends, kkt->width + i);
            ARRAY_PUSH(ends, m->jacobian.items[k].variable);
        }
    }
    for (int k = 0; k < m->hessian.entries.count; k++) {
        ARRAY_PUSH(ends, m->hessian.entries.items[k].row);
        ARRAY_PUSH(ends, m->hessian.entries.items[k].column);
    }
    return ends;
}

// Lays the entries out as an upper triangle, with the unknowns at their positions.
static void lay_out(KktMatrices *m, const Ints *ends, int order)
{
    int count = ends->count / 2;
    const int *position = m->position;
    int *starts = m->upper.starts;
    ARRAY_RESERVE(m->places, count);
    ARRAY_RESERVE(m->upper.rows, count);
    ARRAY_RESERVE(m->upper.values, count);
    for (int j = 0; j <= order; j++)
        starts[j] = 0;
    for (int k = 0; k < count; k++)
        starts[max_int(position[ends->items[2 * k]], position[ends->items[2 * k + 1]])]++;
    for (int j = 1; j <= order; j++)
        starts[j] += starts[j - 1];
    for (int k = count - 1; k >= 0; k--) {
        int a = position[ends->items[2 * k]];
        int b = position[ends->items[2 * k + 1]];
        m->places.items[k] = --starts[max_int(a, b)];
        m->upper.rows.items[m->places.items[k]] = min_int(a, b);
    }
}

static void analyse(Kkt *kkt)
{
    KktMatrices *m = kkt->matrices;
    int order = kkt->width + kkt->rows;
    Ints ends = list_entries(kkt);
    for (int k = 0; k < order; k++)
        m->position[k] = k;
    lay_out(m, &ends, order);
    double facts[AMD_INFO];
    int status = amd_order(order, m->upper.starts, m->upper.rows.items, m->order, NULL, facts);
    double dense = facts[AMD_NDENSE];
    m->is_too_dense = status < 0 || facts[AMD_LNZ] > MOST_ENTRIES ||
                      facts[AMD_NMULTSUBS_LDL] > MOST_WORK || dense * order > MOST_ENTRIES;
    if (!m->is_too_dense) {
        for (int k = 0; k < order; k++)
            m->position[m->order[k]] = k;
        lay_out(m, &ends, order);
        ldl_symbolic(order, m->upper.starts, m->upper.rows.items, m->factor.starts, m->parents,
                     m->counts, m->flags, NULL, NULL);
        ARRAY_RESERVE(m->factor.rows, m->factor.starts[order] + 1);
        ARRAY_RESERVE(m->factor.values, m->factor.starts[order] + 1);
    }
    ARRAY_FREE(ends);
    m->analysed.count = 0;
    for (int k = 0; k < m->hessian.entries.count; k++)
        ARRAY_PUSH(m->analysed, m->hessian.entries.items[k]);
    m->is_analysed = true;
}

static bool has_same_pattern(const KktMatrices *m)
{
    if (!m->is_analysed || m->analysed.count != m->hessian.entries.count)
        return false;
    for (int k = 0; k < m->analysed.count; k++)
        if (m->analysed.items[k].row != m->hessian.entries.items[k].row ||
            m->analysed.items[k].column != m->hessian.entries.items[k].column)
            return false;
    return true;
}

// An unknown's pivot is sized as if the rows were eliminated first.
static void fill_values(Kkt *kkt, double shift)
{
    KktMatrices *m = kkt->matrices;
    double *values = m->upper.values.items;
    const int *diagonal = m->places.items;
    const int *place = diagonal + kkt->width + kkt->rows;
    for (int j = 0; j < kkt->width; j++)
        values[diagonal[j]] = (1 + shift) * kkt->diagonal[j];
    for (int i = 0; i < kkt->rows; i++) {
        double stiffness = shift / kkt->softness[i];
        values[diagonal[kkt->width + i]] = -kkt->softness[i];
        for (int k = m->row_starts.items[i]; k < m->row_starts.items[i + 1]; k++) {
            LinearTerm term = m->jacobian.items[k];
            values[*place++] = term.coefficient;
            values[diagonal[term.variable]] += stiffness * term.coefficient * term.coefficient;
        }
    }
    for (int k = 0; k < m->hessian.entries.count; k++) {
        QuadraticTerm entry = m->hessian.entries.items[k];
        values[*place++] = entry.coefficient * (entry.row == entry.column ? 1 + shift : 1);
    }
}

static bool factor(Kkt *kkt, double shift)
{
    KktMatrices *m = kkt->matrices;
    int order = kkt->width + kkt->rows;
    if (!has_same_pattern(m))
        analyse(kkt);
    kkt->stopped = interrupted(kkt->interrupt, NULL);
    if (m->is_too_dense || kkt->stopped)
        return false;
    fill_values(kkt, shift);
    if (ldl_numeric(order, m->upper.starts, m->upper.rows.items, m->upper.values.items,
                    m->factor.starts, m->parents, m->counts, m->factor.rows.items,
                    m->factor.values.items, m->pivots, m->work, m->pattern, m->flags, NULL,
                    NULL) != order)
        return false;
    for (int k = 0; k < order; k++)
        if (!(m->order[k] < kkt->width ? m->pivots[k] > 0 : m->pivots[k] < 0))
            return false;
    return true;
}

static void solve(const Kkt *kkt, const double *top, const double *bottom, double *dz, double *dy)
{
    const KktMatrices *m = kkt->matrices;
    int order = kkt->width + kkt->rows;
    const int *position = m->position;
    double *work = m->work;
    for (int j = 0; j < kkt->width; j++)
        work[position[j]] = top[j];
    for (int i = 0; i < kkt->rows; i++)
        work[position[kkt->width + i]] = bottom[i];
    ldl_lsolve(order, work, m->factor.starts, m->factor.rows.items, m->factor.values.items);
    ldl_dsolve(order, work, m->pivots);
    ldl_ltsolve(order, work, m->factor.starts, m->factor.rows.items, m->factor.values.items);
    for (int j = 0; j < kkt->width; j++)
        dz[j] = work[position[j]];
    for (int i = 0; i < kkt->rows; i++)
        dy[i] = work[position[kkt->width + i]];
}

static void multiply(const Kkt *kkt, double scale, const double *z, double *out)
{
    const KktMatrices *m = kkt->matrices;
    for (int i = 0; i < kkt->rows; i++) {
        double sum = 0;
        for (int k = m->row_starts.items[i]; k < m->row_starts.items[i + 1]; k++)
            sum += m->jacobian.items[k].coefficient * z[m->jacobian.items[k].variable];
        out[i] += scale * sum;
    }
}

static void multiply_transposed(const Kkt *kkt, double scale, const double *y, double *out)
{
    const KktMatrices *m = kkt->matrices;
    for (int i = 0; i < kkt->rows; i++) {
        double weight = scale * y[i];
        for (int k = m->row_starts.items[i]; k < m->row_starts.items[i + 1]; k++)
            out[m->jacobian.items[k].variable] += weight * m->jacobian.items[k].coefficient;
    }
}

static void subtract_curvature(const Kkt *kkt, const double *z, double *out)
{
    const HessianTerms *hessian = &kkt->matrices->hessian;
    for (int k = 0; k < hessian->entries.count; k++) {
        QuadraticTerm entry = hessian->entries.items[k];
        out[entry.row] -= entry.coefficient * z[entry.column];
        if (entry.row != entry.column)
            out[entry.column] -= entry.coefficient * z[entry.row];
    }
}

const KktBackend KKT_SPARSE = {
    .init = init,
    .free = free_matrices,
    .set_row = set_row,
    .clear_curvature = clear_curvature,
    .add_curvature = add_curvature,
    .isolate = isolate,
    .factor = factor,
    .solve = solve,
    .multiply = multiply,
    .multiply_transposed = multiply_transposed,
    .subtract_curvature = subtract_curvature,
};
