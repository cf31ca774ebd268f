#include "oracle/global/relaxation/sums.h"

enum { MOST_INNER_SUMS = 16 }; // Tried at one term
// In coefficients. Taking a larger constant off a sum again would cost digits.
static const double LARGEST_OFFSET = 1e3;

LinearTerm *terms_find(LinearTerm *terms, int count, int node)
{
    LinearTerm wanted = {node, 1};
    return count > 0 ? bsearch(&wanted, terms, (size_t)count, sizeof wanted, linear_term_order)
                     : NULL;
}

static void tidy_terms(LinearTerms *terms)
{
    if (terms->count > 1)
        qsort(terms->items, (size_t)terms->count, sizeof(LinearTerm), linear_term_order);
    int kept = 0;
    for (int i = 0; i < terms->count; i++) {
        if (kept > 0 && terms->items[kept - 1].variable == terms->items[i].variable)
            terms->items[kept - 1].coefficient += terms->items[i].coefficient;
        else if (terms->items[i].coefficient != 0)
            terms->items[kept++] = terms->items[i];
    }
    terms->count = kept;
}

// Whether exactly `factor` times each term of the sum is among the terms. May also take them out.
static bool holds_multiple(const Graph *graph, const Node *sum, double factor, LinearTerms *terms,
                           bool takes)
{
    for (int i = 0; i < sum->count; i++) {
        LinearTerm part = node_operands(graph, sum)[i];
        LinearTerm *term = terms_find(terms->items, terms->count, part.variable);
        if (!term || fma(factor, part.coefficient, -term->coefficient) != 0)
            return false;
        term->coefficient = takes ? 0 : term->coefficient;
    }
    return true;
}

// The longest earlier sum that starts at this term and is among the terms, or -1.
static int find_inner_sum(const Graph *graph, const SumLinks *links, LinearTerm first,
                          LinearTerms *terms, double *factor)
{
    int best = -1;
    int k = links->items[first.variable].latest_sum;
    for (int tries = 0; k > 0 && tries < MOST_INNER_SUMS; tries++) {
        const Node *sum = &graph->nodes.items[k];
        double own = node_operands(graph, sum)->coefficient;
        double multiple = first.coefficient / own;
        if ((best < 0 || sum->count > graph->nodes.items[best].count) && multiple != 0 &&
            interval_abs(sum->offset).high <= LARGEST_OFFSET * fabs(own) &&
            holds_multiple(graph, sum, multiple, terms, false)) {
            best = k;
            *factor = multiple;
        }
        k = links->items[k].earlier_sum;
    }
    return best;
}

// Returns whether it found any.
static bool share_inner_sums(const Graph *graph, const SumLinks *links, Interval *offset,
                             LinearTerms *terms)
{
    LinearTerms inner = {0};
    for (int i = 0; i + 1 < terms->count; i++) {
        double factor = 0;
        int k = find_inner_sum(graph, links, terms->items[i], terms, &factor);
        if (k < 0)
            continue;
        const Node *sum = &graph->nodes.items[k];
        holds_multiple(graph, sum, factor, terms, true);
        bool is_same = factor == 1 && sum->count == terms->count &&
                       offset->low == sum->offset.low && offset->high == sum->offset.high;
        *offset = is_same ? interval_point(0)
                          : interval_subtract(*offset, interval_scale(sum->offset, factor));
        ARRAY_PUSH(inner, (LinearTerm){k, factor});
    }
    for (int i = 0; i < inner.count; i++)
        ARRAY_PUSH(*terms, inner.items[i]);
    bool has_found = inner.count > 0;
    ARRAY_FREE(inner);
    return has_found;
}

void sum_simplify(const Graph *graph, SumLinks *links, Interval *offset, LinearTerms *terms)
{
    while (links->count < graph->nodes.count)
        ARRAY_PUSH(*links, (SumLink){0});
    do
        tidy_terms(terms);
    while (share_inner_sums(graph, links, offset, terms));
}

void sum_remember(const Graph *graph, SumLinks *links, int sum)
{
    const Node *node = &graph->nodes.items[sum];
    if (sum < links->count || node->count < 2)
        return;
    int first = node_operands(graph, node)->variable;
    SumLink link = {.earlier_sum = links->items[first].latest_sum};
    ARRAY_PUSH(*links, link);
    links->items[first].latest_sum = sum;
}
