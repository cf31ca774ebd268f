// From an expression to a Function, finding its linear and quadratic parts.
#include "function/atom.h"

#include "base/memory.h"
#include "numeric/vector.h"

// A product is multiplied out if that makes at most this many times as many terms.
enum { MOST_GROWTH = 4 };
// Multiplying out (x - c)^2 cancels about 2*log10(c) digits near x = c.
static const double LARGEST_SHIFT = 100;

// So may (x - y)^2, or (1e4*x - 1e5)^2. Up to this many such squares are kept whole; a longer
// sum is far quicker multiplied out.
enum { MOST_KEPT_SQUARES = 200 };

static void add_term(Function *to, Term term, CompileOptions options);

static bool is_well_centred(const Function *affine)
{
    double largest = 0;
    for (int i = 0; i < affine->linear.count; i++)
        largest = fmax(largest, fabs(affine->linear.items[i].coefficient));
    return fabs(affine->constant) <= LARGEST_SHIFT * largest || affine->linear.count == 0;
}

static bool should_multiply_out(const Function *a, const Function *b, CompileOptions options)
{
    if (!function_is_affine(a) || !function_is_affine(b))
        return false;
    long m = a->linear.count;
    long n = b->linear.count;
    if (m == 0 || n == 0 || (m == 1 && n == 1 && a->constant == 0 && b->constant == 0))
        return true;
    return options.multiply_out && m * n <= MOST_GROWTH * (m + n) && is_well_centred(a) &&
           is_well_centred(b);
}

// The commonest nonlinear terms need no Functions made for their factors.
static bool add_plain_quadratic(Function *to, double weight, const Expr *expr)
{
    Term a = expr->operands[0];
    Term b = expr->operands[expr->count - 1];
    if (a.expr->kind != EXPR_VARIABLE || b.expr->kind != EXPR_VARIABLE)
        return false;
    function_add_monomial(to, a.expr->index, b.expr->index, weight * a.weight * b.weight);
    return true;
}

static bool has_constant_arguments(const Atom *atom)
{
    for (int i = 0; i < atom->count; i++)
        if (!function_is_affine(&atom->arguments[i]) || atom->arguments[i].linear.count > 0)
            return false;
    return true;
}

static void add_atom(Function *to, double weight, const Expr *expr, CompileOptions options)
{
    bool of_two = expr->kind == EXPR_PRODUCT ? expr->count == 2
                                             : expr->kind == EXPR_POWER && expr->number == 2;
    if (of_two && add_plain_quadratic(to, weight, expr))
        return;
    double sign = expr->kind == EXPR_MIN ? -1 : 1;
    AtomKind kind = expr->kind == EXPR_MIN ? ATOM_MAX : (AtomKind)expr->kind;
    Atom atom = {kind, expr->count, sign * weight, expr->number, NEW_ARRAY(Function, expr->count)};
    // Inside an atom, cancellation could push a sum of squares below zero.
    CompileOptions inner = {false, options.objective_signs};
    for (int i = 0; i < atom.count; i++)
        atom.arguments[i] = function_compile(term_scaled(expr->operands[i], sign), inner);
    const Function *last = &atom.arguments[atom.count - 1];
    bool is_square = of_two && (atom.count == 1 || function_equal(atom.arguments, last));
    bool may_cancel = last->linear.count > 1 || fabs(last->constant) > LARGEST_SHIFT;
    bool is_kept = is_square && may_cancel && to->atoms.count < MOST_KEPT_SQUARES;
    if (of_two && !is_kept && should_multiply_out(atom.arguments, last, options)) {
        function_add_product(to, weight, atom.arguments, last);
        atom_free(&atom);
    } else if (has_constant_arguments(&atom)) {
        to->constant += atom.coefficient * atom_value(&atom, NULL);
        atom_free(&atom);
    } else if (is_square && atom.count == 2) {
        function_free(&atom.arguments[1]);
        ARRAY_PUSH(to->atoms, (Atom){ATOM_POWER, 1, weight, 2, atom.arguments});
    } else {
        ARRAY_PUSH(to->atoms, atom);
    }
}

static void add_term(Function *to, Term term, CompileOptions options)
{
    const Expr *expr = term.expr;
    if (!expr) {
        to->constant += term.weight;
    } else if (expr->kind == EXPR_VARIABLE) {
        ARRAY_PUSH(to->linear, (LinearTerm){expr->index, term.weight});
    } else if (expr->kind == EXPR_OBJECTIVE && options.objective_signs) {
        ARRAY_PUSH(to->linear,
                   (LinearTerm){expr->index, term.weight * options.objective_signs[expr->index]});
    } else if (expr->kind == EXPR_SUM || expr->kind == EXPR_OBJECTIVE) {
        to->constant += term.weight * expr->number;
        for (int i = 0; i < expr->count; i++)
            add_term(to, term_scaled(expr->operands[i], term.weight), options);
    } else if (term.weight != 0) {
        add_atom(to, term.weight, expr, options);
    }
}

static bool is_kept_square(const Atom *atom, CompileOptions options)
{
    return atom->kind == ATOM_POWER && atom->exponent == 2 &&
           should_multiply_out(atom->arguments, atom->arguments, options);
}

// Whether the quadratic terms are all squares of one sign, so that their curvature is plain.
static bool squares_agree(const Function *function, CompileOptions options)
{
    bool seen[2] = {false};
    for (int i = 0; i < function->quadratic.count; i++) {
        QuadraticTerm term = function->quadratic.items[i];
        if (term.row != term.column)
            return false;
        seen[term.coefficient > 0] = true;
    }
    for (int i = 0; i < function->atoms.count; i++)
        if (is_kept_square(&function->atoms.items[i], options))
            seen[function->atoms.items[i].coefficient > 0] = true;
    return !seen[0] || !seen[1];
}

// The curvature of (x + y)^2 - x*y shows only in its matrix.
static void multiply_out_kept_squares(Function *function, CompileOptions options)
{
    int kept = 0;
    for (int i = 0; i < function->atoms.count; i++) {
        Atom *atom = &function->atoms.items[i];
        if (is_kept_square(atom, options)) {
            function_add_product(function, atom->coefficient, atom->arguments, atom->arguments);
            atom_free(atom);
        } else {
            function->atoms.items[kept++] = *atom;
        }
    }
    function->atoms.count = kept;
    function_tidy(function);
}

Function function_compile(Term term, CompileOptions options)
{
    Function function = {0};
    add_term(&function, term, options);
    function_tidy(&function);
    if (options.multiply_out && !squares_agree(&function, options))
        multiply_out_kept_squares(&function, options);
    return function;
}
