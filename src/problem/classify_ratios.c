// Outcomes that are ratios of affine functions.
#include "problem/classify.h"

#include "base/memory.h"

// For weight/affine, gives the affine function and multiplies `*weight`; otherwise NULL.
static const Function *divisor_of(const Atom *atom, double *weight)
{
    if (!atom || atom->kind != ATOM_POWER || atom->exponent != -1 ||
        !function_is_affine(atom->arguments))
        return NULL;
    *weight *= atom->coefficient;
    return atom->arguments;
}

// Adds the atom's numerator and gives its denominator, or NULL if it is no ratio.
static const Function *add_numerator(const Atom *atom, Function *numerator)
{
    double weight = 1;
    const Function *divisor = divisor_of(atom, &weight);
    if (divisor) {
        numerator->constant += weight;
        return divisor;
    }
    for (int i = 0; atom->kind == ATOM_PRODUCT && atom->count == 2 && i < 2; i++) {
        const Function *factor = &atom->arguments[i];
        const Function *other = &atom->arguments[1 - i];
        if (factor->constant == 0 && function_is_affine(other))
            divisor = divisor_of(function_sole_atom(factor), &weight);
        if (divisor) {
            function_add(numerator, atom->coefficient * weight, other);
            return divisor;
        }
    }
    return NULL;
}

// A constant denominator stays as it was written, since the weights of `lb` depend on it.
static bool find_ratio(const Function *outcome, double constant, Ratio *ratio)
{
    if (function_is_affine(outcome)) {
        *ratio = (Ratio){function_scaled(outcome, constant), {.constant = constant}};
        return true;
    }
    if (outcome->linear.count > 0 || outcome->quadratic.count > 0)
        return false;
    for (int i = 0; i < outcome->atoms.count; i++) {
        const Function *divisor = add_numerator(&outcome->atoms.items[i], &ratio->numerator);
        if (!divisor || (i > 0 && !function_equal(divisor, &ratio->denominator)))
            return false;
        if (i == 0)
            ratio->denominator = function_scaled(divisor, 1);
    }
    function_add(&ratio->numerator, outcome->constant, &ratio->denominator);
    function_tidy(&ratio->numerator);
    return true;
}

void problem_find_ratios(Problem *problem)
{
    const Model *model = problem->model;
    problem->ratios = NEW_ARRAY(Ratio, problem->outcome_count);
    for (int i = 0; problem->ratios && i < problem->outcome_count; i++) {
        double divisor = model->objectives.count > 1 ? model->objectives.items[i].divisor : 1;
        if (!find_ratio(&problem->exact.outcomes.items[i], divisor, &problem->ratios[i]))
            problem_clear_ratios(problem);
    }
}

void problem_clear_ratios(Problem *problem)
{
    for (int i = 0; problem->ratios && i < problem->outcome_count; i++) {
        function_free(&problem->ratios[i].numerator);
        function_free(&problem->ratios[i].denominator);
    }
    free(problem->ratios);
    problem->ratios = NULL;
}
