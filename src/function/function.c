// Values and exact derivatives.
#include "function/atom.h"

#include "base/memory.h"
#include "numeric/interval.h"
#include "numeric/vector.h"

enum { FEW_FACTORS = 8 };

bool function_is_affine(const Function *function)
{
    return function->quadratic.count == 0 && function->atoms.count == 0;
}

// Zero times infinity is zero: where a norm has its kink, its slope multiplies a zero gradient.
static double times(double a, double b)
{
    return a == 0 || b == 0 ? 0 : a * b;
}

static double power(double base, double exponent)
{
    if (exponent == 2 || exponent == 1)
        return exponent == 2 ? base * base : base;
    if (exponent == 0.5 || exponent == -1)
        return exponent == 0.5 ? sqrt(base) : 1 / base;
    return pow(base, exponent);
}

double unary_value(const Atom *atom, double argument)
{
    static double (*const VALUES[])(double) = {
        [ATOM_EXP] = exp, [ATOM_LOG] = log, [ATOM_ABS] = fabs,  [ATOM_SIN] = sin,
        [ATOM_COS] = cos, [ATOM_TAN] = tan, [ATOM_ATAN] = atan, [ATOM_FLOOR] = forgiving_floor};
    return atom->kind == ATOM_POWER ? power(argument, atom->exponent)
                                    : VALUES[atom->kind](argument);
}

static Derivatives power_derivatives(double value, double u, double p)
{
    if (p == 2)
        return (Derivatives){value, 2 * u, 2};
    if (isnormal(value))
        return (Derivatives){value, p * value / u, p * (p - 1) * value / u / u};
    return (Derivatives){value, p * pow(u, p - 1), p * (p - 1) * pow(u, p - 2)};
}

Derivatives unary_derivatives(const Atom *atom, double u)
{
    double value = unary_value(atom, u);
    switch (isnan(value) ? ATOM_EXP : atom->kind) {
    case ATOM_EXP:
        return (Derivatives){value, value, value};
    case ATOM_LOG:
        return (Derivatives){value, 1 / u, -1 / (u * u)};
    case ATOM_ABS:
        return (Derivatives){value, (u > 0) - (u < 0), 0};
    case ATOM_SIN:
        return (Derivatives){value, cos(u), -value};
    case ATOM_COS:
        return (Derivatives){value, -sin(u), -value};
    case ATOM_TAN:
        return (Derivatives){value, 1 + value * value, 2 * value * (1 + value * value)};
    case ATOM_ATAN:
        return (Derivatives){value, 1 / (1 + u * u), -2 * u / (1 + u * u) / (1 + u * u)};
    case ATOM_FLOOR:
        return (Derivatives){value, 0, 0};
    default:
        return power_derivatives(value, u, atom->exponent);
    }
}

// The first that is undefined, if any is.
static const Function *largest_argument(const Atom *atom, const double *x, double *largest)
{
    int best = 0;
    *largest = function_value(&atom->arguments[0], x);
    for (int i = 1; i < atom->count && !isnan(*largest); i++) {
        double value = function_value(&atom->arguments[i], x);
        if (!(value <= *largest)) {
            *largest = value;
            best = i;
        }
    }
    return &atom->arguments[best];
}

// The argument that a max or an if equals at x.
static const Function *chosen_argument(const Atom *atom, const double *x)
{
    double value = 0;
    if (atom->kind == ATOM_MAX)
        return largest_argument(atom, x, &value);
    value = function_value(atom->arguments, x);
    return isnan(value) ? atom->arguments : &atom->arguments[value <= 0 ? 1 : 2];
}

double atom_value(const Atom *atom, const double *x)
{
    double value = 1;
    if (atom->kind == ATOM_MAX)
        largest_argument(atom, x, &value);
    else if (atom->kind == ATOM_IF)
        value = function_value(chosen_argument(atom, x), x);
    else if (atom->kind != ATOM_PRODUCT)
        value = unary_value(atom, function_value(atom->arguments, x));
    for (int i = 0; atom->kind == ATOM_PRODUCT && i < atom->count; i++)
        value *= function_value(&atom->arguments[i], x);
    return value;
}

double function_value(const Function *function, const double *x)
{
    double value = function->constant;
    const LinearTerm *linear = function->linear.items;
    for (int i = 0; i < function->linear.count; i++)
        value += linear[i].coefficient * x[linear[i].variable];
    const QuadraticTerm *quadratic = function->quadratic.items;
    for (int i = 0; i < function->quadratic.count; i++)
        value += quadratic[i].coefficient * x[quadratic[i].row] * x[quadratic[i].column];
    for (int i = 0; i < function->atoms.count; i++)
        value += function->atoms.items[i].coefficient * atom_value(&function->atoms.items[i], x);
    return value;
}

double function_measure(const Function *function, const double *x, double *size, double *unit)
{
    double value = function->constant;
    double total = fabs(value);
    double largest = 0;
    for (int i = 0; i < function->linear.count; i++) {
        LinearTerm term = function->linear.items[i];
        double part = term.coefficient * x[term.variable];
        value += part;
        total += fabs(part);
        largest = fabs(term.coefficient) > largest ? fabs(term.coefficient) : largest;
    }
    for (int i = 0; i < function->quadratic.count; i++) {
        QuadraticTerm term = function->quadratic.items[i];
        double part = term.coefficient * x[term.row] * x[term.column];
        value += part;
        total += fabs(part);
        largest = fabs(term.coefficient) > largest ? fabs(term.coefficient) : largest;
    }
    for (int i = 0; i < function->atoms.count; i++) {
        const Atom *atom = &function->atoms.items[i];
        double part = atom->coefficient * atom_value(atom, x);
        value += part;
        total += fabs(part);
        largest = fmax(largest, fabs(atom->coefficient));
    }
    *size = total;
    if (unit)
        *unit = largest;
    return value;
}

// The values of a product's factors, and for each the product of those after it.
typedef struct {
    double *values, *after;
    double storage[2 * FEW_FACTORS];
} Factors;

static void factors_evaluate(Factors *factors, const Atom *atom, const double *x)
{
    factors->values =
        atom->count > FEW_FACTORS ? NEW_ARRAY(double, 2 * atom->count) : factors->storage;
    factors->after = factors->values + atom->count;
    double after = 1;
    for (int i = atom->count - 1; i >= 0; i--) {
        factors->values[i] = function_value(&atom->arguments[i], x);
        factors->after[i] = after;
        after *= factors->values[i];
    }
}

static void factors_free(Factors *factors)
{
    if (factors->values != factors->storage)
        free(factors->values);
}

static double add_atom_gradient(const Atom *atom, const double *x, double weight, double *gradient)
{
    double value = 1;
    if (atom->kind == ATOM_MAX || atom->kind == ATOM_IF)
        return function_add_gradient(chosen_argument(atom, x), x, weight, gradient);
    if (atom->kind != ATOM_PRODUCT) {
        Derivatives outer = unary_derivatives(atom, function_value(atom->arguments, x));
        function_add_gradient(atom->arguments, x, times(weight, outer.slope), gradient);
        return outer.value;
    }
    Factors factors;
    factors_evaluate(&factors, atom, x);
    for (int i = 0; i < atom->count; i++)
        value *= function_add_gradient(&atom->arguments[i], x,
                                       times(weight, value * factors.after[i]), gradient);
    factors_free(&factors);
    return value;
}

// A row at a time, so that its sum stays in a register.
static double add_quadratic_gradient(const Function *function, const double *x, double weight,
                                     double *gradient)
{
    const QuadraticTerm *terms = function->quadratic.items;
    double value = 0;
    for (int i = 0; i < function->quadratic.count;) {
        int row = terms[i].row;
        double row_weight = times(weight, x[row]);
        double sum = 0;
        for (; i < function->quadratic.count && terms[i].row == row; i++) {
            sum += terms[i].coefficient * x[terms[i].column];
            gradient[terms[i].column] += row_weight * terms[i].coefficient;
        }
        gradient[row] += times(weight, sum);
        value += sum * x[row];
    }
    return value;
}

double function_add_gradient(const Function *function, const double *x, double weight,
                             double *gradient)
{
    double value = function->constant;
    const LinearTerm *linear = function->linear.items;
    for (int i = 0; i < function->linear.count; i++) {
        value += linear[i].coefficient * x[linear[i].variable];
        gradient[linear[i].variable] += weight * linear[i].coefficient;
    }
    value += add_quadratic_gradient(function, x, weight, gradient);
    for (int i = 0; i < function->atoms.count; i++) {
        const Atom *atom = &function->atoms.items[i];
        value +=
            atom->coefficient * add_atom_gradient(atom, x, weight * atom->coefficient, gradient);
    }
    return value;
}

typedef struct {
    const double *x;
    double *entries;
    int stride;
    HessianTerms *list; // Instead of `entries`
    double *dense;      // All zero between uses
    LinearTerms first, second;
} Hessian;

static void move_entry(double *dense, int variable, LinearTerms *sparse)
{
    if (dense[variable] != 0)
        ARRAY_PUSH(*sparse, (LinearTerm){variable, dense[variable]});
    dense[variable] = 0;
}

static void move_entries(const Function *function, double *dense, LinearTerms *sparse)
{
    for (int i = 0; i < function->linear.count; i++)
        move_entry(dense, function->linear.items[i].variable, sparse);
    for (int i = 0; i < function->quadratic.count; i++) {
        move_entry(dense, function->quadratic.items[i].row, sparse);
        move_entry(dense, function->quadratic.items[i].column, sparse);
    }
    for (int i = 0; i < function->atoms.count; i++)
        for (int j = 0; j < function->atoms.items[i].count; j++)
            move_entries(&function->atoms.items[i].arguments[j], dense, sparse);
}

static void sparse_gradient(Hessian *hessian, const Function *function, LinearTerms *sparse)
{
    sparse->count = 0;
    function_add_gradient(function, hessian->x, 1, hessian->dense);
    move_entries(function, hessian->dense, sparse);
}

static void add_entry(Hessian *hessian, int row, int column, double value)
{
    if (hessian->list)
        ARRAY_PUSH(hessian->list->entries, (QuadraticTerm){row, column, value});
    else
        hessian->entries[(size_t)row * (size_t)hessian->stride + (size_t)column] += value;
}

// Adds the lower triangle of weight * a * b'.
static void add_outer(Hessian *hessian, double weight, const LinearTerms *a, const LinearTerms *b)
{
    for (int i = 0; i < a->count; i++) {
        int row = a->items[i].variable;
        double row_weight = weight * a->items[i].coefficient;
        for (int j = 0; j < b->count; j++)
            if (b->items[j].variable <= row)
                add_entry(hessian, row, b->items[j].variable, row_weight * b->items[j].coefficient);
    }
}

static void add_hessian(Hessian *hessian, const Function *function, double weight);

static void add_product_hessian(Hessian *hessian, const Atom *atom, double weight)
{
    Factors factors;
    factors_evaluate(&factors, atom, hessian->x);
    for (int i = 0; i < atom->count; i++) {
        add_hessian(hessian, &atom->arguments[i], weight * factors.after[i]);
        sparse_gradient(hessian, &atom->arguments[i], &hessian->first);
        double before = weight;
        for (int j = i + 1; j < atom->count; j++) {
            sparse_gradient(hessian, &atom->arguments[j], &hessian->second);
            add_outer(hessian, before * factors.after[j], &hessian->first, &hessian->second);
            add_outer(hessian, before * factors.after[j], &hessian->second, &hessian->first);
            before *= factors.values[j];
        }
        weight *= factors.values[i];
    }
    factors_free(&factors);
}

static void add_atom_hessian(Hessian *hessian, const Atom *atom, double weight)
{
    if (atom->kind == ATOM_PRODUCT) {
        add_product_hessian(hessian, atom, weight);
    } else if (atom->kind == ATOM_MAX || atom->kind == ATOM_IF) {
        add_hessian(hessian, chosen_argument(atom, hessian->x), weight);
    } else {
        Derivatives outer = unary_derivatives(atom, function_value(atom->arguments, hessian->x));
        // An infinite slope is the kink of a norm, or the edge of the domain.
        if (!isinf(outer.slope))
            add_hessian(hessian, atom->arguments, weight * outer.slope);
        if (outer.bend != 0) {
            sparse_gradient(hessian, atom->arguments, &hessian->first);
            add_outer(hessian, weight * outer.bend, &hessian->first, &hessian->first);
        }
    }
}

static void add_hessian(Hessian *hessian, const Function *function, double weight)
{
    for (int i = 0; i < function->quadratic.count; i++) {
        QuadraticTerm term = function->quadratic.items[i];
        add_entry(hessian, term.row, term.column,
                  (term.row == term.column ? 2 : 1) * weight * term.coefficient);
    }
    for (int i = 0; i < function->atoms.count; i++)
        add_atom_hessian(hessian, &function->atoms.items[i],
                         weight * function->atoms.items[i].coefficient);
}

// With a stride of 0 the rows fall on one another.
static void add_hessian_entries(const Function *function, double weight, Hessian work, int count)
{
    work.dense = function->atoms.count > 0 ? NEW_ARRAY(double, count) : NULL;
    add_hessian(&work, function, weight);
    free(work.dense);
    ARRAY_FREE(work.first);
    ARRAY_FREE(work.second);
}

void function_add_hessian(const Function *function, const double *x, double weight, double *hessian,
                          int stride)
{
    Hessian work = {.x = x, .stride = stride};
    work.entries = hessian;
    add_hessian_entries(function, weight, work, stride);
}

void function_append_hessian(const Function *function, const double *x, double weight, int count,
                             HessianTerms *terms)
{
    if (!terms->zeros)
        terms->zeros = NEW_ARRAY(double, count);
    Hessian work = {.x = x, .list = terms, .dense = terms->zeros};
    add_hessian(&work, function, weight);
    ARRAY_FREE(work.first);
    ARRAY_FREE(work.second);
}

void hessian_terms_free(HessianTerms *terms)
{
    ARRAY_FREE(terms->entries);
    free(terms->zeros);
}

double function_hessian_size(const Function *function)
{
    double size = function->quadratic.count;
    for (int i = 0; i < function->atoms.count; i++) {
        const Atom *atom = &function->atoms.items[i];
        double terms = 0;
        for (int k = 0; k < atom->count; k++) {
            terms += (double)function_size(&atom->arguments[k]);
            size += function_hessian_size(&atom->arguments[k]);
        }
        size += terms * terms / 2;
    }
    return size;
}

void function_add_diagonal(const Function *function, const double *x, double weight,
                           double *diagonal, int count)
{
    Hessian work = {.x = x, .stride = 0};
    work.entries = diagonal;
    add_hessian_entries(function, weight, work, count);
}
