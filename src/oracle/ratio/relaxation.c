// A weight in a simplex is a mix of its corners w[j] with shares s[j]. The relaxation gives each
// corner a "block" z[j] = s[j] * x of its own, and asks only that the mix of M(w[j], x, y) be at
// most 0. That mix is
//     sum over i of a[i] * D[i](y) - b[i] * N[i](y),
// where a[i] and b[i] are the sums over j of w[j][i] * N[i](z[j]) and w[j][i] * D[i](z[j]). With
// these "parts" as columns, only their defining rows change from one simplex to the next, and a
// vertex's row has 2p entries whatever the number of variables.
#include "oracle/ratio/set.h"

#include "base/memory.h"
#include "base/text/number.h"
#include "numeric/tolerances.h"

// Vertices get a row when they are violated, and lose it when there are more rows than this.
enum { MOST_VERTEX_ROWS = 24 };

struct Relaxation {
    RatioSet *set;
    const KnownVertices *known;
    int block_count;
    Lp *lp; // Columns: each block with its share, the parts, and any multipliers
    int first_part, first_link, first_vertex_row;
    Ints loaded; // The vertex of each row
    LinearTerms terms;
};

// Coordinate k of a block; after the last comes its share.
static int column_of(const Relaxation *relaxation, int block, int k)
{
    return block * (relaxation->set->variable_count + 1) + k;
}

static int share_column(const Relaxation *relaxation, int block)
{
    return column_of(relaxation, block, relaxation->set->variable_count);
}

static int part_count(const Relaxation *relaxation)
{
    return 2 * relaxation->set->outcome_count;
}

static void add_term(Relaxation *relaxation, int column, double coefficient)
{
    if (coefficient != 0)
        ARRAY_PUSH(relaxation->terms, (LinearTerm){column, coefficient});
}

static void end_row(Relaxation *relaxation, double lower, double upper)
{
    lp_add_row(relaxation->lp, relaxation->terms.items, relaxation->terms.count, lower, upper);
    relaxation->terms.count = 0;
}

// G z <= s b, for the sums of z and s over the blocks.
static void add_region(Relaxation *relaxation)
{
    const RatioSet *set = relaxation->set;
    for (int r = 0; r < set->region.rows.count; r++) {
        const Row *row = &set->region.rows.items[r];
        for (int block = 0; block < relaxation->block_count; block++) {
            for (int t = 0; t < row->function.linear.count; t++) {
                LinearTerm term = row->function.linear.items[t];
                add_term(relaxation, column_of(relaxation, block, term.variable), term.coefficient);
            }
            add_term(relaxation, share_column(relaxation, block), -row->upper);
        }
        end_row(relaxation, isfinite(row->lower) ? 0 : -INFINITY, 0);
    }
}

// c . y + c0 <= 0 on the whole region exactly if some u >= 0 has c <= G'u and c0 + b . u <= 0.
static void add_all_decisions(Relaxation *relaxation)
{
    const RatioSet *set = relaxation->set;
    int n = set->variable_count;
    int p = set->outcome_count;
    int first_row = lp_row_count(relaxation->lp);
    for (int k = 0; k <= n; k++) {
        for (int i = 0; i < p; i++) {
            add_term(relaxation, relaxation->first_part + i, set->ratios[i].numerator[k]);
            add_term(relaxation, relaxation->first_part + p + i, set->ratios[i].denominator[k]);
        }
        end_row(relaxation, -INFINITY, 0);
    }
    for (int r = 0; r < set->region.rows.count; r++) {
        const Row *row = &set->region.rows.items[r];
        for (int t = 0; t < row->function.linear.count; t++) {
            LinearTerm term = row->function.linear.items[t];
            add_term(relaxation, first_row + term.variable, -term.coefficient);
        }
        add_term(relaxation, first_row + n, row->upper);
        int column =
            lp_add_column(relaxation->lp, isfinite(row->lower) ? -INFINITY : 0, INFINITY, 0);
        lp_set_column(relaxation->lp, column, relaxation->terms.items, relaxation->terms.count);
        relaxation->terms.count = 0;
    }
}

static void add_columns(Relaxation *relaxation)
{
    const RatioSet *set = relaxation->set;
    int n = set->variable_count;
    for (int block = 0; block < relaxation->block_count; block++) {
        for (int k = 0; k < n; k++)
            lp_add_column(relaxation->lp, 0, POINT_LIMIT, set->goal[k]);
        lp_add_column(relaxation->lp, 0, 1, 0);
    }
    relaxation->first_part = lp_column_count(relaxation->lp);
    // Several blocks need not be feasible one by one.
    double reach = 2;
    for (int i = 0; i < set->outcome_count && relaxation->block_count > 1; i++)
        reach += POINT_LIMIT * (n + 1) *
                 (vector_largest(set->ratios[i].numerator, n + 1) +
                  vector_largest(set->ratios[i].denominator, n + 1));
    for (int part = 0; part < part_count(relaxation); part++)
        lp_add_column(relaxation->lp, -reach, reach, 0);
}

static void add_rows(Relaxation *relaxation)
{
    add_region(relaxation);
    for (int block = 0; block < relaxation->block_count; block++)
        add_term(relaxation, share_column(relaxation, block), 1);
    end_row(relaxation, 1, 1);
    relaxation->first_link = lp_row_count(relaxation->lp);
    for (int part = 0; part < part_count(relaxation); part++)
        end_row(relaxation, 0, 0);
    if (!relaxation->known)
        add_all_decisions(relaxation);
    relaxation->first_vertex_row = lp_row_count(relaxation->lp);
}

Relaxation *relaxation_create(RatioSet *set, RelaxationKind kind, const KnownVertices *known)
{
    Relaxation *relaxation = NEW(Relaxation);
    *relaxation = (Relaxation){.set = set,
                               .known = known,
                               .lp = lp_create(set->context->interrupt),
                               .block_count = kind == RELAX_ONE_WEIGHT ? 1 : set->outcome_count};
    add_columns(relaxation);
    add_rows(relaxation);
    return relaxation;
}

void relaxation_free(Relaxation *relaxation)
{
    if (!relaxation)
        return;
    lp_free(relaxation->lp);
    ARRAY_FREE(relaxation->loaded);
    ARRAY_FREE(relaxation->terms);
    free(relaxation);
}

// Part i is -b[i], which multiplies N[i](y), and part p + i is a[i].
static void link_parts(Relaxation *relaxation, const double *corners)
{
    const RatioSet *set = relaxation->set;
    int p = set->outcome_count;
    double size = ratio_set_weight_size(set, corners, relaxation->block_count);
    for (int part = 0; part < 2 * p; part++) {
        const ScaledRatio *ratio = &set->ratios[part % p];
        const double *function = part < p ? ratio->denominator : ratio->numerator;
        for (int block = 0; block < relaxation->block_count; block++) {
            double weight = corners[block * p + part % p] * ratio->gain / size;
            for (int k = 0; k <= set->variable_count; k++)
                add_term(relaxation, column_of(relaxation, block, k),
                         (part < p ? -weight : weight) * function[k]);
        }
        add_term(relaxation, relaxation->first_part + part, -1);
        lp_set_row(relaxation->lp, relaxation->first_link + part, relaxation->terms.items,
                   relaxation->terms.count);
        relaxation->terms.count = 0;
    }
}

// Reads the solution's parts, and adds a row for the known vertex that they violate most, unless it
// has one.
static bool load_vertex(Relaxation *relaxation, double *parts)
{
    int width = part_count(relaxation);
    int vertex = 0;
    for (int part = 0; part < width; part++)
        parts[part] = lp_primal(relaxation->lp, relaxation->first_part + part);
    if (!relaxation->known ||
        known_vertices_excess(relaxation->known, parts, &vertex) <= KNOWN_VERTEX_EXCESS)
        return false;
    for (int row = 0; row < relaxation->loaded.count; row++)
        if (relaxation->loaded.items[row] == vertex)
            return false;
    for (int part = 0; part < width; part++)
        add_term(relaxation, relaxation->first_part + part,
                 relaxation->known->parts.items[vertex * width + part]);
    end_row(relaxation, -INFINITY, 0);
    ARRAY_PUSH(relaxation->loaded, vertex);
    return true;
}

static void take_solution(const Relaxation *relaxation, CellBound *relaxed)
{
    const RatioSet *set = relaxation->set;
    int n = set->variable_count;
    vector_fill(relaxed->x, 0, n);
    for (int block = 0; block < relaxation->block_count; block++)
        for (int k = 0; k < n; k++)
            relaxed->x[k] += lp_primal(relaxation->lp, column_of(relaxation, block, k));
    ratio_set_to_decision(set, relaxed->x, relaxed->x);
    relaxed->value = lp_value(relaxation->lp) + set->goal[n];
}

bool relaxation_solve(Relaxation *relaxation, const double *corners, int pinned, CellBound *relaxed,
                      Error *error)
{
    link_parts(relaxation, corners);
    for (int j = 0; j < relaxation->block_count; j++)
        lp_set_column_bounds(relaxation->lp, share_column(relaxation, j), j == pinned, 1);
    if (relaxation->loaded.count > MOST_VERTEX_ROWS) {
        lp_truncate_rows(relaxation->lp, relaxation->first_vertex_row);
        relaxation->loaded.count = 0;
    }
    *relaxed = (CellBound){.x = relaxed->x};
    int solved = relaxation->set->context->count;
    do {
        relaxation->set->context->count =
            solved; // It is one subproblem, however many rows are brought in
        if (!ratio_set_solve(relaxation->set, relaxation->lp, error))
            return false;
    } while (load_vertex(relaxation, relaxed->parts));
    take_solution(relaxation, relaxed);
    return true;
}

void relaxation_report(const Relaxation *relaxation, Text *out)
{
    const Lp *lp = relaxation->lp;
    text_add(out, "Active:");
    size_t length = out->length;
    int largest = 0; // The block with the largest share
    for (int block = 0; block < relaxation->block_count; block++)
        if (lp_primal(lp, share_column(relaxation, block)) >
            lp_primal(lp, share_column(relaxation, largest)))
            largest = block;
    ratio_set_report(relaxation->set, lp, column_of(relaxation, largest, 0), out);
    double on_all = relaxation->known ? 0 : -lp_dual(lp, relaxation->first_vertex_row - 1);
    if (on_all > LEAST_REPORTED_MULTIPLIER)
        text_printf(out, "\n  M(w, x, y) <= 0 for all y, scaled multiplier %s",
                    number_text(on_all, 6).text);
    for (int row = 0; row < relaxation->loaded.count; row++) {
        double multiplier = -lp_dual(relaxation->lp, relaxation->first_vertex_row + row);
        if (multiplier > LEAST_REPORTED_MULTIPLIER)
            text_printf(out, "\n  M(w, x, vertex %d) <= 0, scaled multiplier %s",
                        relaxation->loaded.items[row] + 1, number_text(multiplier, 6).text);
    }
    if (out->length == length)
        text_add(out, " none");
}
