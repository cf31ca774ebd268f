// Adding, copying, comparing and releasing functions.
#include "function/atom.h"

#include "base/memory.h"
#include "numeric/vector.h"

#include <float.h>
#include <math.h>

void atom_free(Atom *atom)
{
    for (int i = 0; i < atom->count; i++)
        function_free(&atom->arguments[i]);
    free(atom->arguments);
}

void function_free(Function *function)
{
    ARRAY_FREE(function->linear);
    ARRAY_FREE(function->quadratic);
    for (int i = 0; i < function->atoms.count; i++)
        atom_free(&function->atoms.items[i]);
    ARRAY_FREE(function->atoms);
    *function = (Function){0};
}

const Atom *function_sole_atom(const Function *function)
{
    bool sole =
        function->atoms.count == 1 && function->linear.count == 0 && function->quadratic.count == 0;
    return sole ? &function->atoms.items[0] : NULL;
}

bool function_has_atom(const Function *function, bool (*test)(const Atom *atom))
{
    for (int i = 0; i < function->atoms.count; i++) {
        const Atom *atom = &function->atoms.items[i];
        if (test(atom))
            return true;
        for (int j = 0; j < atom->count; j++)
            if (function_has_atom(&atom->arguments[j], test))
                return true;
    }
    return false;
}

Atom atom_copy(const Atom *atom)
{
    Atom copy = *atom;
    copy.arguments = NEW_ARRAY(Function, atom->count);
    for (int i = 0; i < atom->count; i++)
        copy.arguments[i] = function_scaled(&atom->arguments[i], 1);
    return copy;
}

void function_add(Function *to, double factor, const Function *from)
{
    if (factor == 0)
        return;
    to->constant += factor * from->constant;
    for (int i = 0; i < from->linear.count; i++) {
        ARRAY_PUSH(to->linear, from->linear.items[i]);
        ARRAY_LAST(to->linear).coefficient *= factor;
    }
    for (int i = 0; i < from->quadratic.count; i++) {
        ARRAY_PUSH(to->quadratic, from->quadratic.items[i]);
        ARRAY_LAST(to->quadratic).coefficient *= factor;
    }
    for (int i = 0; i < from->atoms.count; i++) {
        Atom atom = atom_copy(&from->atoms.items[i]);
        atom.coefficient *= factor;
        ARRAY_PUSH(to->atoms, atom);
    }
}

void function_add_monomial(Function *to, int a, int b, double coefficient)
{
    ARRAY_PUSH(to->quadratic, (QuadraticTerm){max_int(a, b), min_int(a, b), coefficient});
}

void function_add_product(Function *to, double weight, const Function *a, const Function *b)
{
    function_add(to, weight * a->constant, b);
    for (int i = 0; i < a->linear.count; i++) {
        LinearTerm left = a->linear.items[i];
        if (b->constant != 0)
            ARRAY_PUSH(to->linear,
                       (LinearTerm){left.variable, weight * left.coefficient * b->constant});
        for (int j = 0; j < b->linear.count; j++)
            function_add_monomial(to, left.variable, b->linear.items[j].variable,
                                  weight * left.coefficient * b->linear.items[j].coefficient);
    }
}

Function function_scaled(const Function *function, double factor)
{
    Function scaled = {0};
    function_add(&scaled, factor, function);
    return scaled;
}

static int compare_ints(const void *a, const void *b)
{
    return *(const int *)a - *(const int *)b;
}

int linear_term_order(const void *a, const void *b)
{
    return ((const LinearTerm *)a)->variable - ((const LinearTerm *)b)->variable;
}

static int compare_quadratic(const void *first, const void *second)
{
    const QuadraticTerm *a = first;
    const QuadraticTerm *b = second;
    return a->row != b->row ? a->row - b->row : a->column - b->column;
}

static void sort(void *items, int count, size_t size, int (*compare)(const void *, const void *))
{
    const char *item = items;
    for (int i = 1; i < count; i++, item += size) {
        if (compare(item, item + size) > 0) {
            qsort(items, (size_t)count, size, compare);
            return;
        }
    }
}

// 0.1*x + 0.2*x - 0.3*x has no term in x.
static bool cancels(double sum, double largest)
{
    return isfinite(sum) && fabs(sum) <= 2 * DBL_EPSILON * largest;
}

static void merge_linear(Function *function)
{
    LinearTerm *terms = function->linear.items;
    int count = function->linear.count;
    sort(terms, count, sizeof *terms, linear_term_order);
    function->linear.count = 0;
    for (int i = 0; i < count;) {
        LinearTerm sum = {terms[i].variable, 0};
        double largest = 0;
        for (; i < count && terms[i].variable == sum.variable; i++) {
            sum.coefficient += terms[i].coefficient;
            largest = fmax(largest, fabs(terms[i].coefficient));
        }
        if (!cancels(sum.coefficient, largest))
            terms[function->linear.count++] = sum;
    }
}

static void merge_quadratic(Function *function)
{
    QuadraticTerm *terms = function->quadratic.items;
    int count = function->quadratic.count;
    sort(terms, count, sizeof *terms, compare_quadratic);
    function->quadratic.count = 0;
    for (int i = 0; i < count;) {
        QuadraticTerm sum = {terms[i].row, terms[i].column, 0};
        double largest = 0;
        for (; i < count && compare_quadratic(&terms[i], &sum) == 0; i++) {
            sum.coefficient += terms[i].coefficient;
            largest = fmax(largest, fabs(terms[i].coefficient));
        }
        if (!cancels(sum.coefficient, largest))
            terms[function->quadratic.count++] = sum;
    }
}

void function_tidy(Function *function)
{
    merge_linear(function);
    merge_quadratic(function);
}

static bool atoms_equal(const Atom *a, const Atom *b)
{
    bool equal = a->kind == b->kind && a->count == b->count && a->coefficient == b->coefficient &&
                 a->exponent == b->exponent;
    for (int i = 0; equal && i < a->count; i++)
        equal = function_equal(&a->arguments[i], &b->arguments[i]);
    return equal;
}

bool function_equal(const Function *a, const Function *b)
{
    bool equal = a->constant == b->constant && a->linear.count == b->linear.count &&
                 a->quadratic.count == b->quadratic.count && a->atoms.count == b->atoms.count;
    for (int i = 0; equal && i < a->linear.count; i++)
        equal = a->linear.items[i].variable == b->linear.items[i].variable &&
                a->linear.items[i].coefficient == b->linear.items[i].coefficient;
    for (int i = 0; equal && i < a->quadratic.count; i++)
        equal = compare_quadratic(&a->quadratic.items[i], &b->quadratic.items[i]) == 0 &&
                a->quadratic.items[i].coefficient == b->quadratic.items[i].coefficient;
    for (int i = 0; equal && i < a->atoms.count; i++)
        equal = atoms_equal(&a->atoms.items[i], &b->atoms.items[i]);
    return equal;
}

bool function_is_finite(const Function *function)
{
    bool finite = isfinite(function->constant);
    for (int i = 0; finite && i < function->linear.count; i++)
        finite = isfinite(function->linear.items[i].coefficient);
    for (int i = 0; finite && i < function->quadratic.count; i++)
        finite = isfinite(function->quadratic.items[i].coefficient);
    for (int i = 0; finite && i < function->atoms.count; i++) {
        const Atom *atom = &function->atoms.items[i];
        finite = isfinite(atom->coefficient);
        for (int j = 0; finite && j < atom->count; j++)
            finite = function_is_finite(&atom->arguments[j]);
    }
    return finite;
}

void function_append_variables(const Function *function, Ints *variables)
{
    for (int i = 0; i < function->linear.count; i++)
        ARRAY_PUSH(*variables, function->linear.items[i].variable);
    for (int i = 0; i < function->quadratic.count; i++) {
        ARRAY_PUSH(*variables, function->quadratic.items[i].column);
        ARRAY_PUSH(*variables, function->quadratic.items[i].row);
    }
    for (int i = 0; i < function->atoms.count; i++)
        for (int j = 0; j < function->atoms.items[i].count; j++)
            function_append_variables(&function->atoms.items[i].arguments[j], variables);
}

void function_list_variables(const Function *function, Ints *variables)
{
    function_append_variables(function, variables);
    sort(variables->items, variables->count, sizeof(int), compare_ints);
    int kept = 0;
    for (int i = 0; i < variables->count; i++)
        if (kept == 0 || variables->items[i] != variables->items[kept - 1])
            variables->items[kept++] = variables->items[i];
    variables->count = kept;
}

int place_in_list(const Ints *variables, int variable)
{
    const int *found = bsearch(&variable, variables->items, (size_t)variables->count,
                               sizeof variable, compare_ints);
    return (int)(found - variables->items);
}

long function_size(const Function *function)
{
    long size = 1 + function->linear.count + function->quadratic.count;
    for (int i = 0; i < function->atoms.count; i++)
        for (int j = 0; j < function->atoms.items[i].count; j++)
            size += function_size(&function->atoms.items[i].arguments[j]);
    return size;
}

bool function_is_quadratic(const Function *function)
{
    for (int i = 0; i < function->atoms.count; i++) {
        const Atom *atom = &function->atoms.items[i];
        if (atom->kind != ATOM_POWER || atom->exponent != 2 || !function_is_affine(atom->arguments))
            return false;
    }
    return true;
}

bool function_is_separable(const Function *function)
{
    bool separable = true;
    for (int i = 0; separable && i < function->quadratic.count; i++)
        separable = function->quadratic.items[i].row == function->quadratic.items[i].column;
    Ints variables = {0};
    for (int i = 0; separable && i < function->atoms.count; i++) {
        const Atom *atom = &function->atoms.items[i];
        variables.count = 0;
        for (int k = 0; k < atom->count; k++)
            function_append_variables(&atom->arguments[k], &variables);
        for (int k = 1; separable && k < variables.count; k++)
            separable = variables.items[k] == variables.items[0];
    }
    ARRAY_FREE(variables);
    return separable;
}
