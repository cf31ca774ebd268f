// With a share s[j] of each corner w[j] and z[j] = s[j] * x[j], the mix of M(w[j], x[j], y) is
//     sum over i of a[i] * D[i](y) - b[i] * N[i](y),
// where a[i] and b[i] are the sums over j of w[j][i] * N[i](z[j]) and w[j][i] * D[i](z[j]). With a
// and b as columns, only their 2p defining rows change from one simplex to the next, and a vertex's
// row has 2p entries whatever the number of variables.
#include "solver/ratio_relaxation.h"

#include "base/memory.h"
#include "base/number.h"

// Vertices get a row when they are violated, and lose it when there are more rows than this.
enum { MOST_VERTEX_ROWS = 40 };
#define VIOLATED 1e-11

struct Relaxation {
    RatioSet *set;
    RelaxationKind kind;
    const KnownVertices *known;
    Lp *lp; // Columns: z[j] and s[j] for each corner, then the parts, then any multipliers
    int corner_count, first_part, first_link, first_vertex_row;
    Ints loaded; // The vertex of each row from first_vertex_row on
    ARRAY(LinearTerm) terms;
    double *point;
};

bool known_vertices_add(KnownVertices *known, const RatioSet *set, const double *x)
{
    int p = set->outcome_count;
    double *point = NEW_ARRAY(double, set->variable_count);
    ratio_set_to_point(set, x, point);
    double parts[2 * MOST_RATIOS] = {0};
    for (int i = 0; i < p; i++) {
        parts[i] = ratio_set_affine(set, set->ratios[i].numerator, point);
        parts[p + i] = ratio_set_affine(set, set->ratios[i].denominator, point);
    }
    bool feasible = ratio_set_violation(set, point) <= 1e-10;
    free(point);
    if (feasible) {
        doubles_append(&known->parts, parts, 2 * p);
        known->count++;
    }
    return feasible;
}

double known_vertices_excess(const KnownVertices *known, const double *parts, int *worst)
{
    double most = -INFINITY;
    for (int v = 0; v < known->count; v++) {
        int width = known->parts.count / known->count;
        double excess = vector_dot(parts, known->parts.items + v * width, width);
        if (excess > most) {
            most = excess;
            *worst = v;
        }
    }
    return most;
}

static int share_column(const Relaxation *relaxation, int corner)
{
    return (corner + 1) * (relaxation->set->variable_count + 1) - 1;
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

// G z <= s b, for the sums of z and s over these corners.
static void add_region(Relaxation *relaxation, int first, int count)
{
    const RatioSet *set = relaxation->set;
    for (int r = 0; r < set->region.rows.count; r++) {
        const Row *row = &set->region.rows.items[r];
        for (int j = first; j < first + count; j++) {
            for (int t = 0; t < row->function.linear.count; t++) {
                LinearTerm term = row->function.linear.items[t];
                add_term(relaxation, j * (set->variable_count + 1) + term.variable,
                         term.coefficient);
            }
            add_term(relaxation, share_column(relaxation, j), -row->upper);
        }
        end_row(relaxation, isfinite(row->lower) ? 0 : -INFINITY, 0);
    }
}

// The parts' coefficients on coordinate k of y, or on the constant.
static void add_parts(Relaxation *relaxation, int k)
{
    int p = relaxation->set->outcome_count;
    for (int i = 0; i < p; i++) {
        const ScaledRatio *ratio = &relaxation->set->ratios[i];
        add_term(relaxation, relaxation->first_part + i, ratio->numerator[k]);
        add_term(relaxation, relaxation->first_part + p + i, ratio->denominator[k]);
    }
}

// c . y + c0 <= 0 on the whole region exactly if some u >= 0 has c <= G'u and c0 + b . u <= 0.
static void add_all_decisions(Relaxation *relaxation)
{
    const RatioSet *set = relaxation->set;
    int n = set->variable_count;
    int first_row = lp_row_count(relaxation->lp);
    for (int k = 0; k <= n; k++) {
        add_parts(relaxation, k);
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
    for (int j = 0; j < relaxation->corner_count; j++) {
        for (int k = 0; k < n; k++)
            lp_add_column(relaxation->lp, 0, POINT_LIMIT, set->goal[k]);
        lp_add_column(relaxation->lp, 0, 1, 0);
    }
    relaxation->first_part = lp_column_count(relaxation->lp);
    // The decisions of the printed form need not be feasible one by one.
    double reach = 2;
    for (int i = 0; i < set->outcome_count && relaxation->kind == RELAX_PRINTED; i++)
        reach += POINT_LIMIT * (n + 1) *
                 (vector_largest(set->ratios[i].numerator, n + 1) +
                  vector_largest(set->ratios[i].denominator, n + 1));
    for (int part = 0; part < 2 * set->outcome_count; part++)
        lp_add_column(relaxation->lp, -reach, reach, 0);
}

Relaxation *relaxation_create(RatioSet *set, RelaxationKind kind, const KnownVertices *known)
{
    Relaxation *relaxation = NEW(Relaxation);
    *relaxation = (Relaxation){.set = set,
                               .kind = kind,
                               .known = known,
                               .lp = lp_create(set->interrupt),
                               .corner_count = kind == RELAX_ONE_WEIGHT ? 1 : set->outcome_count,
                               .point = NEW_ARRAY(double, set->variable_count + 1)};
    add_columns(relaxation);
    if (kind == RELAX_PRINTED)
        add_region(relaxation, 0, relaxation->corner_count);
    for (int j = 0; j < relaxation->corner_count && kind != RELAX_PRINTED; j++)
        add_region(relaxation, j, 1);
    for (int j = 0; j < relaxation->corner_count; j++)
        add_term(relaxation, share_column(relaxation, j), 1);
    end_row(relaxation, 1, 1);
    relaxation->first_link = lp_row_count(relaxation->lp);
    for (int part = 0; part < 2 * set->outcome_count; part++)
        end_row(relaxation, 0, 0);
    if (!known)
        add_all_decisions(relaxation);
    relaxation->first_vertex_row = lp_row_count(relaxation->lp);
    return relaxation;
}

void relaxation_free(Relaxation *relaxation)
{
    if (!relaxation)
        return;
    lp_free(relaxation->lp);
    ARRAY_FREE(relaxation->loaded);
    ARRAY_FREE(relaxation->terms);
    free(relaxation->point);
    free(relaxation);
}

// Part i is -b[i], which multiplies N[i](y), and part p + i is a[i].
static void link_parts(Relaxation *relaxation, const double *corners)
{
    const RatioSet *set = relaxation->set;
    int n = set->variable_count;
    int p = set->outcome_count;
    double size = 0;
    for (int c = 0; c < relaxation->corner_count * p; c++)
        size = fmax(size, corners[c] * set->ratios[c % p].gain);
    for (int part = 0; part < 2 * p; part++) {
        const ScaledRatio *ratio = &set->ratios[part % p];
        const double *function = part < p ? ratio->denominator : ratio->numerator;
        for (int j = 0; j < relaxation->corner_count; j++) {
            double weight = (part < p ? -1 : 1) * corners[j * p + part % p] * ratio->gain / size;
            for (int k = 0; k <= n; k++)
                add_term(relaxation, j * (n + 1) + k, weight * function[k]);
        }
        add_term(relaxation, relaxation->first_part + part, -1);
        lp_set_row(relaxation->lp, relaxation->first_link + part, relaxation->terms.items,
                   relaxation->terms.count);
        relaxation->terms.count = 0;
    }
}

static void load_vertex(Relaxation *relaxation, int vertex)
{
    int width = 2 * relaxation->set->outcome_count;
    for (int part = 0; part < width; part++)
        add_term(relaxation, relaxation->first_part + part,
                 relaxation->known->parts.items[vertex * width + part]);
    end_row(relaxation, -INFINITY, 0);
    ARRAY_PUSH(relaxation->loaded, vertex);
}

// The known vertex that is violated most, or -1 if there is none or it has a row already.
static int violated_vertex(const Relaxation *relaxation, const double *parts)
{
    int worst = -1;
    if (!relaxation->known || known_vertices_excess(relaxation->known, parts, &worst) <= VIOLATED)
        return -1;
    for (int row = 0; row < relaxation->loaded.count; row++)
        if (relaxation->loaded.items[row] == worst)
            return -1;
    return worst;
}

// The game's other player: the vertices mixed by their multipliers, as parts.
static void mix_vertices(const Relaxation *relaxation, double *mix)
{
    int width = 2 * relaxation->set->outcome_count;
    for (int row = 0; row < relaxation->loaded.count; row++)
        vector_add(mix, -lp_dual(relaxation->lp, relaxation->first_vertex_row + row),
                   relaxation->known->parts.items + relaxation->loaded.items[row] * width, width);
}

// The relaxation gains by giving each corner a decision of its own. Two corners are to blame for
// what it would lose, at the present multipliers, if they had to swap a share of their decisions.
static void assign_blame(const Relaxation *relaxation, const double *corners, Relaxed *relaxed)
{
    const RatioSet *set = relaxation->set;
    int n = set->variable_count;
    int p = set->outcome_count;
    double mix[2 * MOST_RATIOS] = {0};
    mix_vertices(relaxation, mix);
    double games[MOST_RATIOS][MOST_RATIOS] = {0}; // M[i](z[j], mix)
    for (int j = 0; j < relaxation->corner_count; j++) {
        for (int k = 0; k <= n; k++)
            relaxation->point[k] = lp_primal(relaxation->lp, j * (n + 1) + k);
        for (int i = 0; i < p; i++)
            games[j][i] =
                set->ratios[i].gain *
                (vector_dot(set->ratios[i].numerator, relaxation->point, n + 1) * mix[p + i] -
                 vector_dot(set->ratios[i].denominator, relaxation->point, n + 1) * mix[i]);
    }
    for (int j = 0; j < relaxation->corner_count; j++)
        for (int k = 0; k < relaxation->corner_count; k++)
            for (int i = 0; i < p; i++)
                relaxed->blame[j][k] +=
                    (corners[k * p + i] - corners[j * p + i]) *
                    (relaxed->shares[k] * games[j][i] - relaxed->shares[j] * games[k][i]);
}

static void take_solution(Relaxation *relaxation, const double *corners, Relaxed *relaxed)
{
    const RatioSet *set = relaxation->set;
    int n = set->variable_count;
    vector_fill(relaxed->x, 0, n);
    for (int j = 0; j < relaxation->corner_count; j++) {
        for (int k = 0; k < n; k++)
            relaxed->x[k] += lp_primal(relaxation->lp, j * (n + 1) + k);
        relaxed->shares[j] = lp_primal(relaxation->lp, share_column(relaxation, j));
    }
    relaxed->value = ratio_set_affine(set, set->goal, relaxed->x);
    relaxed->bound = fmin(relaxed->value, lp_proven_bound(relaxation->lp) + set->goal[n]);
    ratio_set_to_decision(set, relaxed->x, relaxed->x);
    assign_blame(relaxation, corners, relaxed);
}

bool relaxation_solve(Relaxation *relaxation, const double *corners, int pinned, Relaxed *relaxed,
                      Error *error)
{
    link_parts(relaxation, corners);
    for (int j = 0; j < relaxation->corner_count; j++)
        lp_set_column_bounds(relaxation->lp, share_column(relaxation, j), j == pinned, 1);
    if (relaxation->loaded.count > MOST_VERTEX_ROWS) {
        lp_truncate_rows(relaxation->lp, relaxation->first_vertex_row);
        relaxation->loaded.count = 0;
    }
    *relaxed = (Relaxed){.x = relaxed->x};
    for (;;) {
        if (!ratio_set_solve(relaxation->set, relaxation->lp, error))
            return false;
        for (int part = 0; part < 2 * relaxation->set->outcome_count; part++)
            relaxed->parts[part] = lp_primal(relaxation->lp, relaxation->first_part + part);
        int vertex = violated_vertex(relaxation, relaxed->parts);
        if (vertex < 0)
            break;
        // It is one subproblem, however many rows are brought in.
        relaxation->set->solved--;
        load_vertex(relaxation, vertex);
    }
    take_solution(relaxation, corners, relaxed);
    return true;
}

void relaxation_report(const Relaxation *relaxation, Text *out)
{
    if (relaxation->kind != RELAX_EACH_CORNER)
        ratio_set_report(relaxation->set, relaxation->lp, out);
    for (int row = 0; row < relaxation->loaded.count; row++) {
        double multiplier = -lp_dual(relaxation->lp, relaxation->first_vertex_row + row);
        if (multiplier > 1e-9)
            text_printf(out, "\n  M(w, x, vertex %d) <= 0, scaled multiplier %s",
                        relaxation->loaded.items[row] + 1, number_text(multiplier, 6).text);
    }
}

bool relaxed_worst_vertex(RatioSet *set, const double *parts, double *vertex, double *excess,
                          Error *error)
{
    int n = set->variable_count;
    int p = set->outcome_count;
    double *negated = NEW_ARRAY(double, n + 1);
    for (int i = 0; i < p; i++) {
        vector_add(negated, -parts[i], set->ratios[i].numerator, n + 1);
        vector_add(negated, -parts[p + i], set->ratios[i].denominator, n + 1);
    }
    bool solved = ratio_set_minimise(set, negated, vertex, error);
    if (solved) {
        *excess = -ratio_set_affine(set, negated, vertex);
        ratio_set_to_decision(set, vertex, vertex);
    }
    free(negated);
    return solved;
}
