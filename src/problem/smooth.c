// Where a smaller max(a, b) can only help, it is replaced by a variable t with a <= t and b <= t.
#include "problem/smooth.h"

#include "base/memory.h"
#include "function/enclosure.h"
#include "problem/tighten.h"

// An implied bound is moved out by this share, so that it is never what holds a solution in place.
static const double SLACK = 0.125;

// What becomes of the whole outcome or row as a part of it grows.
typedef enum { EFFECT_FALLS = -1, EFFECT_UNKNOWN, EFFECT_RISES } Effect;

typedef struct {
    Problem *problem;
    const Interval *box; // Of the model's own variables
    const char *name;    // Of the outcome or row being lifted
    ARRAY(Row) rows;
    ARRAY(Interval) bounds;
} Lifter;

static Function lift(Lifter *lifter, const Function *function, Effect effect, bool nested);

static bool is_kink(const Atom *atom)
{
    return atom->kind == ATOM_ABS || atom->kind == ATOM_MAX;
}

// Whether it is defined or convex on one side of zero only.
static bool is_one_sided(const Atom *atom)
{
    return atom->kind == ATOM_LOG || atom->kind == ATOM_PRODUCT ||
           (atom->kind == ATOM_POWER && (atom->exponent < 0 || fmod(atom->exponent, 2) != 0));
}

static bool program_has(const Program *program, bool (*test)(const Atom *))
{
    for (int i = 0; program_function(program, i); i++)
        if (function_has_atom(program_function(program, i), test))
            return true;
    return false;
}

static int count_kinks(const Function *function)
{
    int kinks = 0;
    for (int i = 0; i < function->atoms.count; i++) {
        const Atom *atom = &function->atoms.items[i];
        kinks += is_kink(atom);
        // The square of a kink, as in a downside risk, is smoother still.
        if (atom->kind == ATOM_POWER && atom->exponent > 1)
            kinks += count_kinks(atom->arguments);
    }
    return kinks;
}

// Kinks that far outnumber the variables make a function that is all but smooth, and a row for each
// would make a program too large to solve.
static bool is_crowded(const Problem *problem, const Function *function)
{
    enum { MOST_KINKS = 500, KINKS_PER_VARIABLE = 20 };
    int kinks = count_kinks(function);
    return kinks > MOST_KINKS && kinks / KINKS_PER_VARIABLE > problem->variable_count;
}

static Effect sign_of(Interval range)
{
    if (range.low >= 0)
        return EFFECT_RISES;
    return range.high <= 0 ? EFFECT_FALLS : EFFECT_UNKNOWN;
}

static Effect effect_on_atom(const Lifter *lifter, const Atom *atom, int argument)
{
    enum { MOST_FACTORS = 64 };
    if (atom->kind == ATOM_PRODUCT) {
        int sign = atom->count <= MOST_FACTORS;
        for (int i = 0; i < atom->count && sign != 0; i++)
            sign *= i == argument ? 1 : sign_of(function_range(&atom->arguments[i], lifter->box));
        return (Effect)sign;
    }
    if (atom->kind == ATOM_EXP || atom->kind == ATOM_LOG || atom->kind == ATOM_MAX)
        return EFFECT_RISES;
    if (atom->kind != ATOM_POWER && atom->kind != ATOM_ABS)
        return EFFECT_UNKNOWN;
    Effect side = sign_of(function_range(atom->arguments, lifter->box));
    double exponent = atom->kind == ATOM_ABS ? 2 : atom->exponent;
    if (exponent == floor(exponent) && side == EFFECT_UNKNOWN)
        return EFFECT_UNKNOWN;
    int sign = fmod(exponent, 2) == 0 ? side : 1;
    return (Effect)(exponent > 0 ? sign : -sign);
}

static void add_ceiling_row(Lifter *lifter, const Function *argument, double sign, int variable)
{
    Function signed_argument = function_scaled(argument, sign);
    Function function = lift(lifter, &signed_argument, EFFECT_RISES, false);
    function_free(&signed_argument);
    ARRAY_PUSH(function.linear, (LinearTerm){variable, -1});
    function_tidy(&function);
    double upper = -function.constant;
    function.constant = 0;
    ARRAY_PUSH(lifter->rows, (Row){lifter->name, function, -INFINITY, upper});
}

// Inside another atom the variable keeps to the kink's range, over which that atom is monotone.
static int replace_kink(Lifter *lifter, const Atom *atom, bool nested)
{
    Problem *problem = lifter->problem;
    int variable = problem->variable_count + problem->extras.count;
    Function extra = {0};
    Atom copy = atom_copy(atom);
    copy.coefficient = 1;
    ARRAY_PUSH(extra.atoms, copy);
    ARRAY_PUSH(problem->extras, extra);
    ARRAY_PUSH(lifter->bounds, nested ? atom_range(atom, lifter->box) : WHOLE_LINE);
    for (int i = 0; i < atom->count; i++)
        add_ceiling_row(lifter, &atom->arguments[i], 1, variable);
    if (atom->kind == ATOM_ABS)
        add_ceiling_row(lifter, atom->arguments, -1, variable);
    return variable;
}

static void lift_atom(Lifter *lifter, Function *to, const Atom *atom, Effect effect, bool nested)
{
    effect = atom->coefficient > 0 ? effect : (Effect)-effect;
    Effect side = atom->kind == ATOM_ABS ? effect_on_atom(lifter, atom, 0) : EFFECT_UNKNOWN;
    if (side != EFFECT_UNKNOWN) { // abs(u) is u, or -u, throughout
        Function inner = lift(lifter, atom->arguments, (Effect)(effect * side), true);
        function_add(to, atom->coefficient * (int)side, &inner);
        function_free(&inner);
        return;
    }
    if (effect == EFFECT_RISES &&
        (atom->kind == ATOM_MAX ||
         (atom->kind == ATOM_ABS && function_is_affine(atom->arguments)))) {
        int variable = replace_kink(lifter, atom, nested);
        ARRAY_PUSH(to->linear, (LinearTerm){variable, atom->coefficient});
        return;
    }
    Atom lifted = *atom;
    lifted.arguments = NEW_ARRAY(Function, atom->count);
    for (int i = 0; i < atom->count; i++) {
        const Function *argument = &atom->arguments[i];
        int inner = effect && function_has_atom(argument, is_kink)
                        ? effect * effect_on_atom(lifter, atom, i)
                        : 0;
        lifted.arguments[i] =
            inner ? lift(lifter, argument, (Effect)inner, true) : function_scaled(argument, 1);
    }
    ARRAY_PUSH(to->atoms, lifted);
}

static Function lift(Lifter *lifter, const Function *function, Effect effect, bool nested)
{
    if (is_crowded(lifter->problem, function)) {
        lifter->problem->many_kinks = true;
        return function_scaled(function, 1);
    }
    Function polynomial = *function;
    polynomial.atoms.count = 0;
    Function lifted = function_scaled(&polynomial, 1);
    for (int i = 0; i < function->atoms.count; i++)
        lift_atom(lifter, &lifted, &function->atoms.items[i], effect, nested);
    function_tidy(&lifted);
    return lifted;
}

static void lift_program(Lifter *lifter)
{
    const Program *exact = &lifter->problem->exact;
    Program *smooth = &lifter->problem->smooth;
    for (int i = 0; i < exact->outcomes.count; i++) {
        lifter->name = lifter->problem->outcomes[i].name;
        Function outcome = lift(lifter, &exact->outcomes.items[i], EFFECT_RISES, false);
        ARRAY_PUSH(smooth->outcomes, outcome);
    }
    for (int i = 0; i < exact->rows.count; i++) {
        Row row = exact->rows.items[i];
        lifter->name = row.name;
        row.function = lift(lifter, &row.function, EFFECT_RISES, false);
        ARRAY_PUSH(smooth->rows, row);
    }
    for (int i = 0; i < lifter->rows.count; i++)
        ARRAY_PUSH(smooth->rows, lifter->rows.items[i]);
}

static void append_one_sided(const Function *function, Ints *variables)
{
    for (int i = 0; i < function->atoms.count; i++) {
        const Atom *atom = &function->atoms.items[i];
        for (int j = 0; j < atom->count; j++)
            if (is_one_sided(atom) || function_has_atom(&atom->arguments[j], is_one_sided))
                function_append_variables(&atom->arguments[j], variables);
    }
}

// A solver may leave the feasible set, but not its bounds. So where rows keep a variable on one
// side of zero, and that matters, a bound says so too.
static void add_implied_bounds(const Program *exact, Program *smooth)
{
    Ints variables = {0};
    for (int i = 0; program_function(exact, i); i++)
        append_one_sided(program_function(exact, i), &variables);
    Interval *box = program_box(exact, BY_NO_ROWS);
    // If it is not, the user's rows should say why.
    bool feasible = program_tighten(exact, BY_ALL_ROWS, box);
    for (int k = 0; feasible && k < variables.count; k++) {
        int j = variables.items[k];
        if (box[j].low >= 0 && exact->lower[j] <= 0)
            smooth->lower[j] = box[j].low * (1 - SLACK);
        if (box[j].high <= 0 && exact->upper[j] >= 0)
            smooth->upper[j] = box[j].high * (1 - SLACK);
    }
    free(box);
    ARRAY_FREE(variables);
}

void problem_make_smooth(Problem *problem)
{
    const Program *exact = &problem->exact;
    Program *smooth = &problem->smooth;
    int count = exact->variable_count;
    bool kinked = program_has(exact, is_kink);
    *smooth = kinked ? (Program){.variable_count = count} : *exact;
    smooth->lower = vector_clone(exact->lower, count);
    smooth->upper = vector_clone(exact->upper, count);
    if (!problem->ratios && program_has(exact, is_one_sided))
        add_implied_bounds(exact, smooth);
    if (!kinked)
        return;
    Interval *box = program_box(smooth, BY_NO_ROWS);
    Lifter lifter = {.problem = problem, .box = box};
    lift_program(&lifter);
    smooth->variable_count += lifter.bounds.count;
    smooth->lower = reallocate(smooth->lower, (size_t)smooth->variable_count, sizeof(double));
    smooth->upper = reallocate(smooth->upper, (size_t)smooth->variable_count, sizeof(double));
    for (int i = 0; i < lifter.bounds.count; i++) {
        smooth->lower[count + i] = lifter.bounds.items[i].low;
        smooth->upper[count + i] = lifter.bounds.items[i].high;
    }
    ARRAY_FREE(lifter.rows);
    ARRAY_FREE(lifter.bounds);
    free(box);
}
