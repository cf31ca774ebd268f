// Where the rules of composition fail, a function is cut into parts that share no variable, and
// each part is tried by its Hessian.
#include "problem/curvature.h"

#include "base/memory.h"
#include "function/composition.h"
#include "function/definite.h"
#include "function/enclosure.h"
#include "numeric/boxes.h"
#include "numeric/tolerances.h"
#include "problem/tighten.h"

#include <string.h>

enum { MOST_HESSIAN_VARIABLES = 40, MOST_WORK = 400000, MOST_PARTS = 2000 };

typedef struct {
    const Domain *domain;
    Interval *box, *u, *v; // A copy of the domain's box, and two directions, zero between uses
    long work;             // Terms evaluated so far
} Workspace;

static Interval second_derivative(Workspace *space, const Function *function, int i, int j)
{
    space->u[i] = space->v[j] = interval_point(1);
    Jet jet = function_jet(function, space->box, space->u, i == j ? space->u : space->v);
    space->u[i] = space->v[j] = interval_point(0);
    return jet.duv;
}

// Every matrix in the enclosure is at least its centre, less a diagonal that covers the radii.
static bool has_semidefinite_hessian(Workspace *space, const Function *function,
                                     const Ints *variables)
{
    int n = variables->count;
    double matrix[MOST_HESSIAN_VARIABLES * MOST_HESSIAN_VARIABLES];
    double roots[MOST_HESSIAN_VARIABLES];
    for (int i = 0; i < n; i++) {
        int variable = variables->items[i];
        double least = second_derivative(space, function, variable, variable).low;
        if (least < 0)
            return false;
        matrix[i * n + i] = least;
        roots[i] = sqrt(least);
        for (int j = 0; j < i; j++) {
            Interval entry = second_derivative(space, function, variable, variables->items[j]);
            double radius = (entry.high - entry.low) / 2;
            if (!isfinite(radius) || (radius > 0 && roots[i] * roots[j] == 0))
                return false;
            matrix[i * n + j] = interval_centre(entry);
            matrix[i * n + i] -= radius > 0 ? radius * roots[i] / roots[j] : 0;
            matrix[j * n + j] -= radius > 0 ? radius * roots[j] / roots[i] : 0;
        }
    }
    return matrix_definiteness(matrix, n, EIGENVALUE_ROUNDING, NO_INTERRUPT, NULL) == DEFINITE_YES;
}

// A pole between two parts, as in 1/x^2 around 0, would pass unseen.
static bool has_pole(const Function *function, const Interval *box)
{
    for (int i = 0; i < function->atoms.count; i++) {
        const Atom *atom = &function->atoms.items[i];
        for (int j = 0; j < atom->count; j++)
            if (has_pole(&atom->arguments[j], box))
                return true;
        bool singular =
            atom->kind == ATOM_LOG ||
            (atom->kind == ATOM_POWER && (atom->exponent < 0 || fmod(atom->exponent, 1) != 0));
        Interval inner = singular ? function_range(atom->arguments, box) : interval_point(1);
        if (inner.low <= 0 && inner.high >= 0 &&
            !(function_is_affine(atom->arguments) && inner.low == 0))
            return true;
    }
    return false;
}

// Halving is no use if even the centre fails.
static bool halve(Workspace *space, const Function *function, Boxes *boxes)
{
    const Ints *variables = boxes->variables;
    if (!boxes_split(boxes, space->box))
        return false;
    for (int i = 0; i < variables->count; i++) {
        Interval *side = &space->box[variables->items[i]];
        *side = interval_point(interval_centre(*side));
    }
    return has_semidefinite_hessian(space, function, variables) && !has_pole(function, space->box);
}

static bool is_convex_by_intervals(Workspace *space, const Function *function)
{
    const Interval *whole = space->domain->box;
    Ints variables = {0};
    function_list_variables(function, &variables);
    long size = function_size(function);
    Boxes boxes = boxes_start(&variables, whole);
    bool convex = variables.count <= MOST_HESSIAN_VARIABLES;
    while (convex && boxes_next(&boxes, space->box)) {
        space->work += size * variables.count * (variables.count + 1) / 2;
        convex = space->work < MOST_WORK && boxes.next < MOST_PARTS &&
                 !interrupted(space->domain->interrupt, NULL) &&
                 ((!has_pole(function, space->box) &&
                   has_semidefinite_hessian(space, function, &variables)) ||
                  halve(space, function, &boxes));
    }
    boxes_free(&boxes);
    for (int i = 0; i < variables.count; i++)
        space->box[variables.items[i]] = whole[variables.items[i]];
    ARRAY_FREE(variables);
    return convex;
}

static bool is_product_of_affine(const Atom *atom)
{
    bool of_two = atom->kind == ATOM_PRODUCT ? atom->count == 2
                                             : atom->kind == ATOM_POWER && atom->exponent == 2;
    return of_two && function_is_affine(atom->arguments) &&
           function_is_affine(&atom->arguments[atom->count - 1]);
}

// Multiplies out the products that compiling left alone, and leaves out the atoms that are convex.
static Function doubtful_part(const Function *part, const Domain *domain)
{
    enum { MOST_TERMS = 4000000 };
    Function polynomial = *part;
    polynomial.atoms.count = 0;
    Function doubtful = function_scaled(&polynomial, 1);
    for (int i = 0; i < part->atoms.count; i++) {
        const Atom *atom = &part->atoms.items[i];
        const Function *last = &atom->arguments[atom->count - 1];
        long terms = (long)atom->arguments->linear.count * last->linear.count;
        if (is_product_of_affine(atom) && doubtful.quadratic.count + terms <= MOST_TERMS)
            function_add_product(&doubtful, atom->coefficient, atom->arguments, last);
        else if (!atom_composes_convexly(atom, 1, domain))
            ARRAY_PUSH(doubtful.atoms, atom_copy(atom));
    }
    function_tidy(&doubtful);
    return doubtful;
}

static Convexity part_convexity(Workspace *space, const Function *part)
{
    const Domain *domain = space->domain;
    Function doubtful = doubtful_part(part, domain);
    Convexity convexity = CONVEX_UNPROVED;
    if (doubtful.atoms.count == 0 &&
        quadratic_is_convex(&doubtful, 1, domain->box, domain->interrupt))
        convexity = CONVEX_BY_FACTORISATION;
    else if (part->atoms.count > 0 &&
             (is_convex_by_intervals(space, part) ||
              (doubtful.atoms.count > 0 && is_convex_by_intervals(space, &doubtful))))
        convexity = CONVEX_BY_INTERVALS;
    function_free(&doubtful);
    return convexity;
}

static int root_of(int *parents, int at)
{
    while (parents[at] != at)
        at = parents[at] = parents[parents[at]];
    return at;
}

// Joins the atom's variables, and returns the place of one of them.
static int join_atom(const Atom *atom, const Ints *variables, int *parents)
{
    Ints own = {0};
    for (int j = 0; j < atom->count; j++)
        function_append_variables(&atom->arguments[j], &own);
    int root = own.count ? root_of(parents, place_in_list(variables, own.items[0])) : 0;
    for (int j = 1; j < own.count; j++)
        parents[root_of(parents, place_in_list(variables, own.items[j]))] = root;
    ARRAY_FREE(own);
    return root;
}

// The nonlinear terms of sign * function, as one function for each variable, most of them empty.
static Function *split_parts(const Function *function, double sign, const Ints *variables)
{
    int *parents = NEW_ARRAY(int, variables->count);
    int *homes = NEW_ARRAY(int, function->atoms.count);
    for (int i = 0; i < variables->count; i++)
        parents[i] = i;
    for (int i = 0; i < function->quadratic.count; i++) {
        QuadraticTerm term = function->quadratic.items[i];
        int root = root_of(parents, place_in_list(variables, term.column));
        parents[root_of(parents, place_in_list(variables, term.row))] = root;
    }
    for (int i = 0; i < function->atoms.count; i++)
        homes[i] = join_atom(&function->atoms.items[i], variables, parents);
    Function *parts = NEW_ARRAY(Function, variables->count);
    for (int i = 0; i < function->quadratic.count; i++) {
        QuadraticTerm term = function->quadratic.items[i];
        term.coefficient *= sign;
        Function *part = &parts[root_of(parents, place_in_list(variables, term.row))];
        ARRAY_PUSH(part->quadratic, term);
    }
    for (int i = 0; i < function->atoms.count; i++) {
        Atom atom = atom_copy(&function->atoms.items[i]);
        atom.coefficient *= sign;
        int home = root_of(parents, homes[i]);
        ARRAY_PUSH(parts[home].atoms, atom);
    }
    free(homes);
    free(parents);
    return parts;
}

static Convexity convexity_by_parts(const Function *function, double sign, const Domain *domain)
{
    int n = domain->variable_count;
    Workspace space = {domain, NEW_ARRAY(Interval, n), NEW_ARRAY(Interval, n),
                       NEW_ARRAY(Interval, n), 0};
    memcpy(space.box, domain->box, (size_t)n * sizeof(Interval));
    Ints variables = {0};
    function_list_variables(function, &variables);
    Function *parts = split_parts(function, sign, &variables);
    Convexity hardest = CONVEX_BY_FACTORISATION;
    for (int i = 0; i < variables.count; i++) {
        if (hardest != CONVEX_UNPROVED && !function_is_affine(&parts[i])) {
            Convexity convexity = part_convexity(&space, &parts[i]);
            hardest = convexity > hardest ? convexity : hardest;
            space.work = 0;
        }
        function_free(&parts[i]);
    }
    free(parts);
    ARRAY_FREE(variables);
    free(space.box);
    free(space.u);
    free(space.v);
    return hardest;
}

Convexity function_convexity(const Function *function, double sign, const Domain *domain)
{
    if (function_is_affine(function))
        return CONVEX_AFFINE;
    if (composes_convexly(function, sign, domain))
        return function->atoms.count > 0 ? CONVEX_BY_COMPOSITION : CONVEX_BY_FACTORISATION;
    return convexity_by_parts(function, sign, domain);
}

// A solver keeps to the bounds and the linear rows, but takes tangents outside the curved ones.
Interval *problem_working_box(const Problem *problem)
{
    Program program = problem->exact;
    program.lower = problem->smooth.lower;
    program.upper = problem->smooth.upper;
    return program_box(&program, program_is_linear(&program) ? BY_NO_ROWS : BY_LINEAR_ROWS);
}

bool problem_is_convex(const Problem *problem, Interrupt interrupt)
{
    const Program *program = &problem->exact;
    Interval *box = problem_working_box(problem);
    Domain domain = {.box = box, .variable_count = problem->variable_count, .interrupt = interrupt};
    bool convex = true;
    for (int i = 0; convex && program_function(program, i); i++)
        convex = function_convexity(program_function(program, i), 1, &domain) != CONVEX_UNPROVED;
    free(box);
    return convex;
}
