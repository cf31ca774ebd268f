// A program's outcomes and rows as one graph of basic operations, in which equal parts are shared.
#pragma once

#include "function/enclosure.h"
#include "problem/problem.h"

typedef enum {
    OP_VARIABLE,
    OP_SUM, // The only one whose operands have coefficients
    OP_PRODUCT,
    OP_QUOTIENT,
    OP_MAX,
    OP_IF,      // As ATOM_IF
    OP_UNARY,   // What `atom` says
    OP_ENTROPY, // u*log(u), which as a product would have no bound near 0
} Op;

typedef struct {
    Op op;
    Atom atom;        // Its kind and exponent only
    Interval offset;  // The constant of a sum
    Interval allowed; // By bounds and rows
    int first, count; // Its operands, which come before it
    int uses;
    bool is_root;  // It is an outcome or a row
    bool is_whole; // It takes whole values only
    bool is_bent;  // A nonlinear operation depends on it
    bool is_bare;  // A sum that only a constraint uses, so a linear program needs no column for it
} Node;

// A node that equals sign * function, for a convex function of several variables. Its tangents
// bound it far better than the envelopes of its parts do.
typedef struct {
    int node;
    double sign;
    Function function;
    Ints variables;
} ConvexPart;

// Node j is variable j.
typedef struct {
    int variable_count, outcome_count;
    int outcomes[MAX_OUTCOMES];
    ARRAY(Node) nodes;
    LinearTerms operands; // A term's `variable` is a node
    ARRAY(ConvexPart) convex_parts;
    bool has_branches; // Some node is an OP_IF
} Graph;

void graph_build(Graph *graph, const Program *program, const bool *is_integer);
void graph_free(Graph *graph);

static inline const LinearTerm *node_operands(const Graph *graph, const Node *node)
{
    return graph->operands.items + node->first;
}

static inline bool node_is_unary(const Node *node)
{
    return node->op == OP_UNARY || node->op == OP_ENTROPY;
}

static inline bool node_is(const Node *node, AtomKind kind)
{
    return node->op == OP_UNARY && node->atom.kind == kind;
}

// The work of one pass over it.
static inline int graph_size(const Graph *graph)
{
    return graph->nodes.count + graph->operands.count;
}
