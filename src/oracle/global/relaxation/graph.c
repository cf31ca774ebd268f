#include "oracle/global/relaxation/graph.h"

#include "base/memory.h"
#include "base/names.h"
#include "function/composition.h"
#include "oracle/global/relaxation/sums.h"

// In terms looked at. A proof is tried at every level of a function, so depth must not make it
// dear.
enum { MOST_CONVEXITY_WORK = 100000 };
// x^2 + b*x is enclosed as a square about its vertex, unless that lies this many sizes of x away.
static const double FARTHEST_VERTEX = 1e3;

typedef struct {
    Graph *graph;
    Interval *box;
    Names known; // From a node's description to the node
    Doubles key;
    SumLinks links;
    long convexity_work;
} Builder;

static bool is_whole_number(double value)
{
    return value == floor(value);
}

static bool takes_whole_values(const Graph *graph, const Node *node)
{
    if (node_is(node, ATOM_FLOOR))
        return true;
    double exponent = node->atom.exponent;
    bool whole = node->op != OP_QUOTIENT && !node_is_unary(node);
    whole |= node_is(node, ATOM_ABS) ||
             (node_is(node, ATOM_POWER) && exponent > 0 && is_whole_number(exponent));
    whole &= node->offset.low == node->offset.high && is_whole_number(node->offset.low);
    for (int i = node->op == OP_IF; whole && i < node->count; i++) {
        LinearTerm term = node_operands(graph, node)[i];
        whole = graph->nodes.items[term.variable].is_whole && is_whole_number(term.coefficient);
    }
    return whole;
}

static int add_node(Builder *builder, Node node, const LinearTerm *operands)
{
    Graph *graph = builder->graph;
    double head[] = {node.op, node.atom.kind, node.atom.exponent, node.offset.low + 0.0,
                     node.offset.high + 0.0};
    builder->key.count = 0;
    doubles_append(&builder->key, head, COUNT_OF(head));
    for (int i = 0; i < node.count; i++)
        doubles_append(&builder->key, (double[]){operands[i].variable, operands[i].coefficient}, 2);
    const char *key = (const char *)builder->key.items;
    size_t length = (size_t)builder->key.count * sizeof(double);
    int found = names_find(&builder->known, key, length);
    if (found >= 0)
        return found;
    names_put(&builder->known, key, length, graph->nodes.count);
    node.first = graph->operands.count;
    node.allowed = WHOLE_LINE;
    for (int i = 0; i < node.count; i++) {
        ARRAY_PUSH(graph->operands, operands[i]);
        graph->nodes.items[operands[i].variable].uses++;
    }
    node.is_whole = takes_whole_values(graph, &node);
    graph->has_branches |= node.op == OP_IF;
    ARRAY_PUSH(graph->nodes, node);
    return graph->nodes.count - 1;
}

static int add_unary(Builder *builder, AtomKind kind, double exponent, int operand)
{
    if (kind == ATOM_POWER && exponent == 1)
        return operand;
    Node node = {.op = OP_UNARY, .atom = {.kind = kind, .exponent = exponent}, .count = 1};
    return add_node(builder, node, &(LinearTerm){operand, 1});
}

static int add_binary(Builder *builder, Op op, int a, int b)
{
    if (op == OP_PRODUCT && a == b)
        return add_unary(builder, ATOM_POWER, 2, a);
    if (op == OP_MAX && a == b)
        return a;
    bool swapped = op != OP_QUOTIENT && a > b;
    LinearTerm operands[] = {{swapped ? b : a, 1}, {swapped ? a : b, 1}};
    const Node *last = &builder->graph->nodes.items[operands[1].variable];
    if (op == OP_PRODUCT && node_is(last, ATOM_LOG) &&
        node_operands(builder->graph, last)->variable == operands[0].variable)
        return add_node(builder, (Node){.op = OP_ENTROPY, .count = 1}, operands);
    return add_node(builder, (Node){.op = op, .count = 2}, operands);
}

static int add_sum(Builder *builder, Interval offset, LinearTerms *terms)
{
    sum_simplify(builder->graph, &builder->links, &offset, terms);
    int count = terms->count;
    if (count == 1 && terms->items[0].coefficient == 1 && offset.low == 0 && offset.high == 0)
        return terms->items[0].variable;
    int k = add_node(builder, (Node){.op = OP_SUM, .offset = offset, .count = count}, terms->items);
    sum_remember(builder->graph, &builder->links, k);
    return k;
}

static int add_function(Builder *builder, const Function *function);

// Equal factors become one power, and those with the exponent -1 a divisor.
static int add_product(Builder *builder, const Atom *product)
{
    LinearTerms powers = {0}; // Of a base, with an exponent
    for (int i = 0; i < product->count; i++) {
        const Function *factor = &product->arguments[i];
        const Atom *atom = factor->constant == 0 ? function_sole_atom(factor) : NULL;
        bool divides =
            atom && atom->kind == ATOM_POWER && atom->exponent == -1 && atom->coefficient == 1;
        LinearTerm power = {add_function(builder, divides ? atom->arguments : factor),
                            divides ? -1 : 1};
        int k = 0;
        while (k < powers.count && (powers.items[k].variable != power.variable ||
                                    powers.items[k].coefficient * power.coefficient < 0))
            k++;
        if (k == powers.count)
            ARRAY_PUSH(powers, power);
        else
            powers.items[k].coefficient += power.coefficient;
    }
    int parts[2] = {-1, -1}; // The numerator and the denominator
    for (int k = 0; k < powers.count; k++) {
        LinearTerm power = powers.items[k];
        int factor = add_unary(builder, ATOM_POWER, fabs(power.coefficient), power.variable);
        int *part = &parts[power.coefficient < 0];
        *part = *part < 0 ? factor : add_binary(builder, OP_PRODUCT, *part, factor);
    }
    ARRAY_FREE(powers);
    if (parts[0] < 0)
        return add_unary(builder, ATOM_POWER, -1, parts[1]);
    return parts[1] < 0 ? parts[0] : add_binary(builder, OP_QUOTIENT, parts[0], parts[1]);
}

static int add_atom(Builder *builder, const Atom *atom)
{
    if (atom->kind == ATOM_PRODUCT)
        return add_product(builder, atom);
    int node = add_function(builder, atom->arguments);
    if (atom_is_unary(atom))
        return add_unary(builder, atom->kind, atom->exponent, node);
    if (atom->kind == ATOM_IF) {
        LinearTerm operands[] = {{node, 1}, {0, 1}, {0, 1}};
        for (int i = 1; i < COUNT_OF(operands); i++)
            operands[i].variable = add_function(builder, &atom->arguments[i]);
        return add_node(builder, (Node){.op = OP_IF, .count = COUNT_OF(operands)}, operands);
    }
    for (int i = 1; i < atom->count; i++)
        node = add_binary(builder, OP_MAX, node, add_function(builder, &atom->arguments[i]));
    return node;
}

// Moves the term in x among `linear` into a square a*(x + shift)^2, and what is left over into the
// offset. Returns the base of the square.
static int complete_square(Builder *builder, QuadraticTerm square, LinearTerms *linear, int count,
                           Interval *offset)
{
    LinearTerm wanted = {square.row, 1};
    LinearTerm *term = terms_find(linear->items, count, square.row);
    if (!term)
        return square.row;
    Interval x = builder->box[square.row];
    double shift = term->coefficient / (2 * square.coefficient);
    Interval slope = interval_scale(interval_point(shift), square.coefficient);
    Interval rest = interval_subtract(interval_point(term->coefficient), interval_scale(slope, 2));
    rest = interval_subtract(interval_multiply(rest, x), interval_scale(slope, shift));
    if (!(fabs(shift) <= FARTHEST_VERTEX * fmax(-x.low, x.high)) || !isfinite(rest.high - rest.low))
        return square.row;
    term->coefficient = 0;
    *offset = interval_add(*offset, rest);
    return add_sum(builder, interval_point(shift), &(LinearTerms){&wanted, 1, 1});
}

// 1 if it is convex, -1 if it is concave, and 0 if that is unknown or would not help.
static double convex_sign(Builder *builder, const Function *function)
{
    if (function_is_affine(function) ||
        (function->atoms.count > 0 && builder->convexity_work > MOST_CONVEXITY_WORK))
        return 0;
    builder->convexity_work += function->atoms.count > 0 ? function_size(function) : 0;
    if (function_is_separable(function))
        return 0;
    Domain domain = {.box = builder->box, .variable_count = builder->graph->variable_count};
    if (composes_convexly(function, 1, &domain))
        return 1;
    return composes_convexly(function, -1, &domain) ? -1 : 0;
}

static void add_quadratic(Builder *builder, const Function *function, LinearTerms *terms,
                          Interval *offset)
{
    Function form = {.quadratic = {function->quadratic.items, function->quadratic.count, 0}};
    if (function->atoms.count > 0 && convex_sign(builder, &form) != 0) {
        int node = add_function(builder, &form);
        ARRAY_PUSH(*terms, (LinearTerm){node, 1});
        return;
    }
    for (int i = 0; i < function->quadratic.count; i++) {
        QuadraticTerm term = function->quadratic.items[i];
        if (term.row == term.column)
            term.row = term.column =
                complete_square(builder, term, terms, function->linear.count, offset);
        int node = add_binary(builder, OP_PRODUCT, term.row, term.column);
        ARRAY_PUSH(*terms, (LinearTerm){node, term.coefficient});
    }
}

static int add_function(Builder *builder, const Function *function)
{
    Graph *graph = builder->graph;
    int first_new = graph->nodes.count;
    LinearTerms terms = {0};
    Interval offset = interval_point(function->constant);
    for (int i = 0; i < function->linear.count; i++)
        ARRAY_PUSH(terms, function->linear.items[i]);
    add_quadratic(builder, function, &terms, &offset);
    for (int i = 0; i < function->atoms.count; i++) {
        int node = add_atom(builder, &function->atoms.items[i]);
        ARRAY_PUSH(terms, (LinearTerm){node, function->atoms.items[i].coefficient});
    }
    int node = add_sum(builder, offset, &terms);
    ARRAY_FREE(terms);
    double sign = node >= first_new ? convex_sign(builder, function) : 0;
    if (sign != 0) {
        ConvexPart part = {node, sign, function_scaled(function, sign), {0}};
        function_list_variables(function, &part.variables);
        ARRAY_PUSH(graph->convex_parts, part);
    }
    return node;
}

static void add_variables(Builder *builder, const Program *program, const bool *is_integer)
{
    for (int j = 0; j < program->variable_count; j++)
        builder->box[j] = (Interval){program->lower[j], program->upper[j]};
    for (int i = 0; i < program->rows.count; i++) {
        const Row *row = &program->rows.items[i];
        if (!function_is_affine(&row->function) || row->function.linear.count != 1)
            continue;
        LinearTerm term = row->function.linear.items[0];
        Interval left = interval_subtract((Interval){row->lower, row->upper},
                                          interval_point(row->function.constant));
        Interval side = interval_meet(builder->box[term.variable],
                                      interval_divide(left, interval_point(term.coefficient)));
        if (side.low <= side.high)
            builder->box[term.variable] = side;
    }
    for (int j = 0; j < program->variable_count; j++)
        ARRAY_PUSH(builder->graph->nodes,
                   (Node){.allowed = builder->box[j], .is_whole = is_integer[j]});
}

static Node *add_root(Builder *builder, const Function *function, int *index)
{
    *index = add_function(builder, function);
    Node *node = &builder->graph->nodes.items[*index];
    node->is_root = true;
    node->uses++;
    return node;
}

static bool is_implied_bound(const Builder *builder, const Row *row)
{
    if (!function_is_affine(&row->function) || row->function.linear.count != 1)
        return false;
    Interval met = interval_meet(function_range(&row->function, builder->box),
                                 (Interval){row->lower, row->upper});
    return met.low <= met.high;
}

static void add_rows(Builder *builder, const Program *program)
{
    for (int i = 0; i < program->rows.count; i++) {
        const Row *row = &program->rows.items[i];
        if (is_implied_bound(builder, row))
            continue;
        Interval allowed = {row->lower, row->upper};
        if (program_row_has_twin(program, i))
            allowed.low = -program->rows.items[++i].upper;
        int index = 0;
        Node *node = add_root(builder, &row->function, &index);
        node->allowed = interval_meet(node->allowed, allowed);
    }
}

static void mark_bare_sums(Graph *graph)
{
    Node *nodes = graph->nodes.items;
    for (int k = 0; k < graph->nodes.count; k++)
        nodes[k].is_bare = nodes[k].op == OP_SUM && nodes[k].is_root && nodes[k].uses == 1;
    for (int i = 0; i < graph->outcome_count; i++)
        nodes[graph->outcomes[i]].is_bare = false;
    for (int i = 0; i < graph->convex_parts.count; i++)
        nodes[graph->convex_parts.items[i].node].is_bare = false;
}

void graph_build(Graph *graph, const Program *program, const bool *is_integer)
{
    *graph = (Graph){.variable_count = program->variable_count,
                     .outcome_count = program->outcomes.count};
    Builder builder = {.graph = graph, .box = NEW_ARRAY(Interval, program->variable_count)};
    add_variables(&builder, program, is_integer);
    for (int i = 0; i < program->outcomes.count; i++)
        add_root(&builder, &program->outcomes.items[i], &graph->outcomes[i]);
    add_rows(&builder, program);
    for (int k = graph->nodes.count - 1; k >= 0; k--) {
        const Node *node = &graph->nodes.items[k];
        for (int i = 0; i < node->count && (node->is_bent || node->op != OP_SUM); i++)
            graph->nodes.items[node_operands(graph, node)[i].variable].is_bent = true;
    }
    mark_bare_sums(graph);
    free(builder.box);
    names_free(&builder.known);
    ARRAY_FREE(builder.key);
    ARRAY_FREE(builder.links);
}

void graph_free(Graph *graph)
{
    for (int i = 0; i < graph->convex_parts.count; i++) {
        function_free(&graph->convex_parts.items[i].function);
        ARRAY_FREE(graph->convex_parts.items[i].variables);
    }
    ARRAY_FREE(graph->convex_parts);
    ARRAY_FREE(graph->nodes);
    ARRAY_FREE(graph->operands);
}
