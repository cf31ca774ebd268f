// The section has a variable x/t for each variable x of the atom, but for one that t = 1 fixes. Its
// place goes to 1/t, which is what the constants of affine parts become.
#include "function/perspective.h"

#include "base/memory.h"
#include "function/enclosure.h"
#include "numeric/tolerances.h"
#include "numeric/vector.h"

enum { CONSTANT = -1 }; // In place of a variable

typedef struct {
    const Function *scale;
    LinearTerm pivot; // The term of the scale whose variable is eliminated
    Ints variables;
} Cutter;

static bool is_same_degree(double a, double b)
{
    return fabs(a - b) <= EXPONENT_SLACK;
}

static double degree_of(const Function *function);

// NaN if it is not homogeneous.
static double atom_degree(const Atom *atom)
{
    double degree = degree_of(atom->arguments);
    for (int i = 1; i < atom->count; i++) {
        double next = degree_of(&atom->arguments[i]);
        if (atom->kind != ATOM_PRODUCT && !is_same_degree(degree, next))
            return NAN;
        degree += atom->kind == ATOM_PRODUCT ? next : 0;
    }
    if (atom->kind == ATOM_POWER)
        return degree * atom->exponent;
    bool keeps = atom->kind == ATOM_PRODUCT || atom->kind == ATOM_ABS || atom->kind == ATOM_MAX;
    return keeps || is_same_degree(degree, 0) ? degree : NAN;
}

// Terms of the polynomial part are raised to the degree of the rest by powers of the constant 1.
static double degree_of(const Function *function)
{
    int least = function->quadratic.count > 0 ? 2 : function->linear.count > 0;
    if (function->atoms.count == 0)
        return least;
    double degree = atom_degree(&function->atoms.items[0]);
    for (int i = 1; i < function->atoms.count; i++)
        if (!is_same_degree(degree, atom_degree(&function->atoms.items[i])))
            return NAN;
    if (least == 0 && function->constant == 0)
        return degree;
    double whole = round(degree);
    return is_same_degree(degree, whole) && whole >= least && whole <= 2 ? whole : NAN;
}

// A variable, or the constant 1, divided by the scale.
static Function divided(const Cutter *cutter, int variable)
{
    Function result = {0};
    LinearTerm pivot = cutter->pivot;
    if (variable != pivot.variable) {
        int own =
            place_in_list(&cutter->variables, variable == CONSTANT ? pivot.variable : variable);
        ARRAY_PUSH(result.linear, (LinearTerm){own, 1});
        return result;
    }
    result.constant = 1 / pivot.coefficient;
    for (int i = 0; i < cutter->scale->linear.count; i++) {
        LinearTerm term = cutter->scale->linear.items[i];
        double weight = term.variable == variable ? cutter->scale->constant : term.coefficient;
        ARRAY_PUSH(result.linear, (LinearTerm){place_in_list(&cutter->variables, term.variable),
                                               -weight / pivot.coefficient});
    }
    return result;
}

// Adds weight times the product of the first `degree` of a and b.
static void add_monomial(const Cutter *cutter, Function *to, double weight, int degree, int a,
                         int b)
{
    Function first = degree > 0 ? divided(cutter, a) : (Function){.constant = 1};
    Function second = degree > 1 ? divided(cutter, b) : (Function){.constant = 1};
    function_add_product(to, weight, &first, &second);
    function_free(&first);
    function_free(&second);
}

static bool is_constant(const Function *function)
{
    return function_is_affine(function) && function->linear.count == 0;
}

// The scale has become a constant, which the rules of composition should not have to see through.
static void add_folded(Function *to, Atom atom)
{
    int kept = 0;
    bool constant = true;
    for (int i = 0; i < atom.count; i++) {
        constant = constant && is_constant(&atom.arguments[i]);
        if (atom.kind == ATOM_PRODUCT && is_constant(&atom.arguments[i])) {
            atom.coefficient *= atom.arguments[i].constant;
            function_free(&atom.arguments[i]);
        } else {
            atom.arguments[kept++] = atom.arguments[i];
        }
    }
    atom.count = kept;
    const Function *factors = atom.kind == ATOM_PRODUCT ? atom.arguments : NULL;
    if (constant) {
        to->constant += atom.coefficient * atom_value(&atom, NULL);
    } else if (factors && kept == 1) {
        function_add(to, atom.coefficient, factors);
    } else if (factors && kept == 2 && function_is_affine(factors) &&
               function_is_affine(factors + 1)) {
        function_add_product(to, atom.coefficient, factors, factors + 1);
    } else {
        ARRAY_PUSH(to->atoms, atom);
        return;
    }
    atom_free(&atom);
}

static Function cut_function(const Cutter *cutter, const Function *function);

static void add_cut_atom(const Cutter *cutter, Function *to, const Atom *atom)
{
    Atom cut = *atom;
    cut.arguments = NEW_ARRAY(Function, atom->count);
    for (int i = 0; i < atom->count; i++)
        cut.arguments[i] = cut_function(cutter, &atom->arguments[i]);
    add_folded(to, cut);
}

static Function cut_function(const Cutter *cutter, const Function *function)
{
    Function cut = {0};
    int degree = (int)clamp(round(degree_of(function)), 0, 2);
    add_monomial(cutter, &cut, function->constant, degree, CONSTANT, CONSTANT);
    for (int i = 0; i < function->linear.count; i++) {
        LinearTerm term = function->linear.items[i];
        add_monomial(cutter, &cut, term.coefficient, degree, term.variable, CONSTANT);
    }
    for (int i = 0; i < function->quadratic.count; i++) {
        QuadraticTerm term = function->quadratic.items[i];
        add_monomial(cutter, &cut, term.coefficient, degree, term.row, term.column);
    }
    for (int i = 0; i < function->atoms.count; i++)
        add_cut_atom(cutter, &cut, &function->atoms.items[i]);
    function_tidy(&cut);
    return cut;
}

bool section_of(const Atom *atom, const Function *scale, const Interval *box, Section *section)
{
    Interval range = interval_meet(function_range(scale, box), (Interval){0, INFINITY});
    if (scale->linear.count == 0 || !(range.high > 0) || !is_same_degree(atom_degree(atom), 1))
        return false;
    Cutter cutter = {.scale = scale, .pivot = scale->linear.items[0]};
    for (int i = 0; i < atom->count; i++)
        function_append_variables(&atom->arguments[i], &cutter.variables);
    function_list_variables(scale, &cutter.variables);
    *section = (Section){.box = NEW_ARRAY(Interval, cutter.variables.count)};
    for (int i = 0; i < cutter.variables.count; i++) {
        int variable = cutter.variables.items[i];
        Interval top = variable == cutter.pivot.variable ? interval_point(1) : box[variable];
        section->box[i] = interval_divide(top, range);
    }
    add_cut_atom(&cutter, &section->function, atom);
    function_tidy(&section->function);
    ARRAY_FREE(cutter.variables);
    if (function_is_finite(&section->function))
        return true;
    section_free(section);
    return false;
}

void section_free(Section *section)
{
    function_free(&section->function);
    free(section->box);
}
