#include "oracle/integer/formulation.h"

#include "base/memory.h"
#include "engines/sizes.h"
#include "function/atom.h"
#include "numeric/heap.h"
#include "numeric/tolerances.h"
#include "problem/tighten.h"

enum { TIGHTENING_ROUNDS = 3 };

static Interval *whole_box(Formulation *form)
{
    const Program *program = &form->problem->smooth;
    Interval *box = program_box(program, BY_NO_ROWS);
    for (int round = 0; round <= TIGHTENING_ROUNDS && !form->is_empty; round++) {
        if (round > 0)
            program_tighten(program, BY_ALL_ROWS, box);
        for (int j = 0; j < program->variable_count; j++) {
            if (problem_is_integer(form->problem, j))
                box[j] =
                    (Interval){ceil(box[j].low - ON_LATTICE) + 0, floor(box[j].high + ON_LATTICE)};
            form->is_empty |= box[j].low > box[j].high;
        }
    }
    return box;
}

// What the rows suggest of each variable's size: the values at which it alone would fill them.
static Heap *size_hints(const Program *program)
{
    Heap *hints = NEW_ARRAY(Heap, program->variable_count);
    for (int i = 0; i < program->rows.count; i++) {
        const Row *row = &program->rows.items[i];
        double side = isfinite(row->upper) ? row->upper : row->lower;
        for (int k = 0; side != 0 && k < row->function.linear.count; k++) {
            LinearTerm term = row->function.linear.items[k];
            heap_push(&hints[term.variable], fabs(side / term.coefficient), 0);
        }
    }
    return hints;
}

// The lower median of the hints, so that a big coefficient or a generous bound does not inflate it.
static double column_size(Heap *hints, Interval bounds, double natural)
{
    double width = bounds.high - bounds.low;
    if (width > WHOLE_POINT_FEASIBLE * (fabs(bounds.low) + natural) && isfinite(width))
        heap_push(hints, width, 0);
    if (hints->count < 2)
        heap_push(hints, natural, 0);
    for (int lower = (hints->count - 1) / 2; lower > 0; lower--)
        heap_pop(hints);
    return hints->items[0].key;
}

static void add_columns(Formulation *form, const Interval *box)
{
    const Program *program = &form->problem->smooth;
    double *natural = natural_sizes(program);
    Heap *hints = size_hints(program);
    form->centre = NEW_ARRAY(double, program->variable_count);
    for (int j = 0; j < program->variable_count; j++) {
        bool is_integer = problem_is_integer(form->problem, j);
        double size = is_integer ? 1 : column_size(&hints[j], box[j], natural[j]);
        milp_add_column(&form->milp, box[j], size, is_integer);
        double near = clamp(0, box[j].low, box[j].high);
        form->centre[j] = isfinite(box[j].high - box[j].low)
                              ? interval_centre(box[j])
                              : near + (near < box[j].high ? size : -size);
        ARRAY_FREE(hints[j]);
    }
    free(hints);
    free(natural);
}

static double greatest_term(const Milp *milp, LinearTerm term, double sign)
{
    Interval bounds = milp->lines.items[term.variable].bounds;
    return sign * term.coefficient * (sign * term.coefficient > 0 ? bounds.high : bounds.low);
}

// In x <= M*y, M need be no more than x can reach. The row is sign * terms <= *limit.
static void shrink_big_coefficients(const Milp *milp, LinearTerms *terms, double sign,
                                    double *limit)
{
    for (int k = 0; k < terms->count; k++) {
        LinearTerm *term = &terms->items[k];
        const MilpLine *column = &milp->lines.items[term->variable];
        bool is_switch = column->is_integer && column->bounds.low == 0 && column->bounds.high == 1;
        if (!is_switch || fabs(term->coefficient) * 2 * terms->count < fabs(*limit))
            continue;
        double others = 0;
        for (int i = 0; i < terms->count; i++)
            others += i == k ? 0 : greatest_term(milp, terms->items[i], sign);
        double coefficient = sign * term->coefficient;
        double strict = *limit - fmax(coefficient, 0); // What the others may reach when it binds
        double needed = others - strict;
        if (!(needed > 0 && 2 * needed < fabs(coefficient)))
            continue;
        term->coefficient = copysign(needed, term->coefficient);
        *limit = coefficient > 0 ? others : strict;
    }
}

static bool has_big_coefficient(const Milp *milp, const LinearTerms *terms)
{
    double largest[2] = {0};
    for (int k = 0; k < terms->count; k++) {
        const MilpLine *column = &milp->lines.items[terms->items[k].variable];
        largest[column->is_integer] =
            fmax(largest[column->is_integer], fabs(terms->items[k].coefficient) * column->size);
    }
    return largest[false] > 0 && largest[false] < DELICATE_STEP * largest[true];
}

static void add_row(Formulation *form, const Row *row, LinearTerms *terms, const Interval *box)
{
    enum { MOST_SHRUNK_TERMS = 300 };
    Lattice lattice = lattice_of_function(form->problem, &row->function, box);
    Interval bounds = {lattice_at_least(lattice, row->lower) - row->function.constant,
                       lattice_at_most(lattice, row->upper) - row->function.constant};
    form->is_empty |= bounds.low > bounds.high;
    if (isinf(bounds.low) != isinf(bounds.high) && terms->count <= MOST_SHRUNK_TERMS) {
        double sign = isinf(bounds.low) ? 1 : -1;
        double limit = isinf(bounds.low) ? bounds.high : -bounds.low;
        shrink_big_coefficients(&form->milp, terms, sign, &limit);
        bounds = sign > 0 ? (Interval){-INFINITY, limit} : (Interval){-limit, INFINITY};
    }
    int line = milp_add_row(&form->milp, terms->items, terms->count, bounds);
    double step = lattice_step(lattice);
    form->milp.is_delicate |= step > 0 ? step < DELICATE_STEP * form->milp.lines.items[line].size
                                       : has_big_coefficient(&form->milp, terms);
}

static bool is_discrete(const Problem *problem, const Function *function)
{
    Ints variables = {0};
    function_list_variables(function, &variables);
    bool discrete = true;
    for (int k = 0; k < variables.count; k++)
        discrete = discrete && problem_is_integer(problem, variables.items[k]);
    ARRAY_FREE(variables);
    return discrete;
}

static void describe_outcome(Formulation *form, int i, const Domain *domain)
{
    const Problem *problem = form->problem;
    OutcomeForm *outcome = &form->outcomes[i];
    const Function *smooth = &problem->smooth.outcomes.items[i];
    curves_linearise(&form->curves, smooth, domain, &form->milp, &outcome->terms);
    outcome->constant = smooth->constant;
    outcome->lattice = lattice_of_function(problem, &problem->exact.outcomes.items[i], domain->box);
    outcome->is_discrete = is_discrete(problem, &problem->exact.outcomes.items[i]);
    for (int k = 0; k < outcome->terms.count; k++) {
        LinearTerm term = outcome->terms.items[k];
        outcome->size = fmax(outcome->size,
                             fabs(term.coefficient) * form->milp.lines.items[term.variable].size);
    }
    outcome->size = outcome->size > 0 ? outcome->size : 1;
    form->milp.is_delicate |=
        outcome->is_discrete && lattice_step(outcome->lattice) < DELICATE_STEP * outcome->size;
}

void formulation_init(Formulation *form, const Problem *problem)
{
    const Program *program = &problem->smooth;
    *form = (Formulation){.problem = problem,
                          .is_pure = problem->integer_count == problem->variable_count};
    Interval *box = whole_box(form);
    Domain domain = {.box = box, .variable_count = program->variable_count};
    add_columns(form, box);
    LinearTerms *rows = NEW_ARRAY(LinearTerms, program->rows.count);
    for (int i = 0; i < program->rows.count && !form->is_empty; i++)
        curves_linearise(&form->curves, &program->rows.items[i].function, &domain, &form->milp,
                         &rows[i]);
    for (int i = 0; i < problem->outcome_count && !form->is_empty; i++)
        describe_outcome(form, i, &domain);
    form->length_column = milp_add_column(&form->milp, interval_point(0), 1, false);
    for (int i = 0; i < program->rows.count; i++) {
        add_row(form, &program->rows.items[i], &rows[i], box);
        ARRAY_FREE(rows[i]);
    }
    form->first_outcome_row = form->milp.lines.count;
    free(rows);
    free(box);
}

void formulation_free(Formulation *form)
{
    milp_free(&form->milp);
    curves_free(&form->curves);
    for (int i = 0; i < MAX_OUTCOMES; i++)
        ARRAY_FREE(form->outcomes[i].terms);
    free(form->centre);
}

void formulation_pose(Formulation *form, const double *limits, const double *slopes)
{
    Milp *milp = &form->milp;
    milp_truncate(milp, form->first_outcome_row);
    for (int j = 0; j < milp->columns; j++)
        milp->lines.items[j].cost = 0;
    milp->lines.items[form->length_column].bounds = interval_point(0);
    for (int i = 0; i < form->problem->outcome_count; i++) {
        LinearTerms *terms = &form->outcomes[i].terms;
        ARRAY_PUSH(*terms, (LinearTerm){form->length_column, slopes ? -slopes[i] : 0});
        int line = milp_add_row(milp, terms->items, terms->count--, WHOLE_LINE);
        milp->lines.items[line].size = form->outcomes[i].size;
    }
    formulation_limit(form, limits);
}

void formulation_limit(Formulation *form, const double *limits)
{
    for (int i = 0; i < form->problem->outcome_count; i++) {
        double constant = form->outcomes[i].constant;
        double blur = FRACTION_ROUNDING * (fabs(limits[i]) + fabs(constant));
        form->milp.lines.items[form->first_outcome_row + i].bounds.high =
            limits[i] - constant + blur;
    }
}

// The terms of whole values get only the slack of rounding, and none if they are whole themselves.
// That is why a big coefficient lets nothing through.
static bool meets_linear_row(const Formulation *form, int i, const double *x)
{
    const Row *row = &form->problem->smooth.rows.items[i];
    double whole = 0;
    double rest = row->function.constant;
    double slack = 0;
    for (int k = 0; k < row->function.linear.count; k++) {
        LinearTerm term = row->function.linear.items[k];
        const MilpLine *column = &form->milp.lines.items[term.variable];
        double value = term.coefficient * x[term.variable];
        *(column->is_integer ? &whole : &rest) += value;
        if (!column->is_integer)
            slack += WHOLE_POINT_FEASIBLE * fabs(value) +
                     PIVOTING_DUST * fabs(term.coefficient) * column->size;
        else if (value != round(value))
            slack += FRACTION_ROUNDING * fabs(value);
    }
    double side = isfinite(row->upper) ? row->upper : row->lower;
    slack += side != round(side) || slack == 0 ? FRACTION_ROUNDING * fabs(side) : 0;
    return rest >= row->lower - whole - slack && rest <= row->upper - whole + slack;
}

static bool meets_curved_row(const Formulation *form, int i, const double *x)
{
    const Row *row = &form->problem->smooth.rows.items[i];
    double size = 0;
    double excess = function_measure(&row->function, x, &size, NULL) - row->upper;
    if (form->is_pure)
        return excess <= PIVOTING_DUST * size;
    const MilpLine *line = &form->milp.lines.items[form->milp.columns + i];
    return excess <= TANGENTS_FEASIBLE * (fabs(row->upper) + fmin(line->size, size + 1));
}

bool formulation_check(const Formulation *form, const double *point, double *x, double *y)
{
    const Problem *problem = form->problem;
    for (int j = 0; j < problem->variable_count; j++) {
        double dust = PIVOTING_DUST * form->milp.lines.items[j].size;
        double value = fabs(point[j]) <= dust ? 0 : point[j];
        x[j] = clamp(value, problem->smooth.lower[j], problem->smooth.upper[j]);
        if (problem_is_integer(problem, j))
            x[j] = value;
    }
    problem_extend(problem, x);
    for (int i = 0; i < problem->exact.rows.count; i++) {
        bool is_linear = function_is_affine(&problem->smooth.rows.items[i].function);
        if (!(is_linear ? meets_linear_row(form, i, x) : meets_curved_row(form, i, x)))
            return false;
    }
    problem_outcomes(problem, x, y);
    for (int i = 0; i < problem->outcome_count; i++)
        y[i] = lattice_nearest(form->outcomes[i].lattice, y[i]);
    return vector_is_finite(y, problem->outcome_count);
}
