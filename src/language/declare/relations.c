// Variables with their bounds, and constraints.
#include "language/declare/declare.h"

#include <math.h>

// lower <= body <= upper
typedef struct {
    Term body;
    double lower, upper;
} Range;

static bool is_whole(double number)
{
    return number == floor(number);
}

// Whether it takes only whole values, but for the constant of an outermost sum.
static bool has_whole_steps(const Model *model, Term term, bool outermost)
{
    const Expr *expr = term.expr;
    if (!is_whole(term.weight) || !expr)
        return is_whole(term.weight);
    if (expr->kind == EXPR_VARIABLE)
        return model->variables.items[expr->index].integer;
    if (expr->kind == EXPR_FLOOR)
        return true;
    bool keeps = expr->kind == EXPR_PRODUCT || expr->kind == EXPR_ABS || expr->kind == EXPR_MIN ||
                 expr->kind == EXPR_MAX ||
                 (expr->kind == EXPR_SUM && (outermost || is_whole(expr->number))) ||
                 (expr->kind == EXPR_POWER && expr->number > 0 && is_whole(expr->number));
    for (int i = 0; keeps && i < expr->count; i++)
        keeps = has_whole_steps(model, expr->operands[i], false);
    return keeps;
}

// The limit that `body < limit` leaves when it is written with <=, or with a `side` of -1 that of
// >.
static double loosen(Expander *expander, Term body, double limit, double side)
{
    if (isinf(limit))
        return limit;
    if (!has_whole_steps(expander->model, body, true)) {
        model_add_note(expander->building,
                       "< and > are read as <= and >=, except between whole numbers.");
        return limit;
    }
    double shift = body.expr && body.expr->kind == EXPR_SUM ? body.weight * body.expr->number : 0;
    return shift + side * (ceil(side * (limit - shift)) - 1);
}

// Narrows the range by "body RELATION value".
static void apply_relation(Expander *expander, const Syntax *place, TokenKind relation,
                           double value, Range *range)
{
    if (relation == TOKEN_LESS || relation == TOKEN_GREATER)
        value = loosen(expander, range->body, value, relation == TOKEN_LESS ? 1 : -1);
    if (relation == TOKEN_AT_LEAST || relation == TOKEN_GREATER || relation == TOKEN_EQUAL)
        range->lower = fmax(range->lower, value);
    if (relation == TOKEN_AT_MOST || relation == TOKEN_LESS || relation == TOKEN_EQUAL)
        range->upper = fmin(range->upper, value);
    if (relation == TOKEN_UNEQUAL)
        expander_advise(expander, place->offset, "Choose a side, or let a binary variable choose.",
                        "'not equal' cannot be a bound or a constraint");
    else if (range->lower == INFINITY || range->upper == -INFINITY)
        expander_fail(expander, place->offset, "no number meets this infinite bound");
}

// `in {0, 1}` and `in 1..5` make a variable integer.
static void apply_set(Expander *expander, const Syntax *syntax, Range *range)
{
    Set set = expand_set(expander, syntax);
    double least = INFINITY;
    double most = -INFINITY;
    bool whole = set_dimension(&set) == 1;
    for (int i = 0; whole && i < set.count && expander_proceed(expander, syntax->offset); i++) {
        Member member = 0;
        set_at(expander, &set, i, &member);
        double number = member_number(expander->labels, member);
        whole = is_whole(number);
        least = fmin(least, number);
        most = fmax(most, number);
    }
    if (!whole || most - least + 1 != set.count)
        expander_advise(expander, syntax->offset,
                        "Choose among other values with binary variables.",
                        "a variable may lie in an interval, or in a run of whole numbers");
    range->lower = fmax(range->lower, least);
    range->upper = fmin(range->upper, most);
    set_release(expander, &set);
}

static void apply_bounds(Expander *expander, const Statement *statement, Range *range)
{
    for (const Syntax *bound = statement->bounds; bound; bound = bound->next)
        if (bound != statement->body)
            apply_relation(expander, bound, bound->joint, expand_bound(expander, bound).weight,
                           range);
    for (const Syntax *set = statement->within; set; set = set->next)
        apply_set(expander, set, range);
}

// As in AMPL, a variable starts at 0 unless told otherwise.
static double starting_value(Expander *expander, Entity *entity, int member)
{
    const Statement *statement = entity->statement;
    if (entity->values[member].state == VALUE_KNOWN || !statement->fallback)
        return entity->values[member].number;
    bind_member(expander, entity, member);
    return expand_constant(expander, statement->fallback);
}

// Starting values matter to no method here, but `fix` holds a variable at its own.
static void apply_fixes(Expander *expander, Entity *entity)
{
    entity->values = arena_allocate(&expander->pool->arena, (size_t)entity->count * sizeof(Value));
    bool *fixed = arena_allocate(&expander->pool->arena, (size_t)entity->count * sizeof *fixed);
    if (entity->needs_start)
        fill_from_data(expander, entity);
    for (int i = 0; i < entity->assignments.count && !expander->failed; i++) {
        const Assignment *assignment = &entity->assignments.items[i];
        int member = assigned_member(expander, entity, assignment);
        if (member >= 0 && assignment->value.state == VALUE_KNOWN)
            entity->values[member] = assignment->value;
        if (member >= 0 && assignment->kind != ASSIGN_VALUE)
            fixed[member] = assignment->kind == ASSIGN_FIX;
    }
    for (int i = 0; i < entity->count && !expander->failed; i++) {
        Variable *variable = &expander->building->variables.items[entity->first + i];
        if (fixed[i])
            variable->lower = variable->upper = starting_value(expander, entity, i);
    }
}

void declare_variables(Expander *expander, Entity *entity)
{
    Model *model = expander->building;
    const Statement *statement = entity->statement;
    enumerate_members(expander, entity, model->variables.count, MAX_VARIABLES, "variables");
    entity->state = ENTITY_READY;
    for (int i = 0; i < entity->count && expander_proceed(expander, statement->name_offset); i++) {
        Range range = {term_variable(expander->pool, model->variables.count),
                       statement->binary ? 0 : -INFINITY, statement->binary ? 1 : INFINITY};
        ARRAY_PUSH(model->source->variables, range.body);
        ARRAY_PUSH(model->variables,
                   (Variable){expander_member_name(expander, entity, i),
                              .integer = statement->integer || statement->within});
        bind_member(expander, entity, i);
        apply_bounds(expander, statement, &range);
        ARRAY_LAST(model->variables).lower = range.lower;
        ARRAY_LAST(model->variables).upper = range.upper;
    }
    if (entity->assignments.count > 0 && !expander->failed)
        apply_fixes(expander, entity);
}

static void add_constraint(Expander *expander, Entity *entity, int member, Range range)
{
    Model *model = expander->building;
    int offset = entity->statement->body->offset;
    Constraint constraint = {expander_member_name(expander, entity, member),
                             finish_expression(expander, offset, range.body), range.lower,
                             range.upper};
    if (model->constraints.count == MAX_CONSTRAINTS)
        expander_fail(expander, offset, "too many constraints: the limit is %d", MAX_CONSTRAINTS);
    ARRAY_PUSH(model->constraints, constraint);
}

void bound_definition(Expander *expander, Entity *entity)
{
    const Statement *statement = entity->statement;
    if (statement->integer || statement->within)
        expander_advise(expander, statement->name_offset,
                        "Declare it without '=', and add the equation as a constraint.",
                        "a defined variable cannot be integer");
    for (int i = 0; statement->bounds->next && i < entity->count && !expander->failed; i++) {
        const Value *value = expander_value(expander, entity, i, statement->name_offset);
        if (!value)
            return;
        Range range = {term_from_expr(value->expr), -INFINITY, INFINITY};
        expander->pool->terms += value->expr->size;
        bind_member(expander, entity, i);
        apply_bounds(expander, statement, &range);
        add_constraint(expander, entity, i, range);
    }
}

static TokenKind mirrored(TokenKind relation)
{
    if (relation == TOKEN_AT_MOST || relation == TOKEN_AT_LEAST)
        return relation == TOKEN_AT_MOST ? TOKEN_AT_LEAST : TOKEN_AT_MOST;
    if (relation == TOKEN_LESS || relation == TOKEN_GREATER)
        return relation == TOKEN_LESS ? TOKEN_GREATER : TOKEN_LESS;
    return relation;
}

static Range expand_one_sided(Expander *expander, const Syntax *first)
{
    const Syntax *second = first->next;
    Term left = expand_bound(expander, first);
    Term right = expand_bound(expander, second);
    bool mirror = !left.expr && (right.expr || isinf(left.weight));
    Range range = {mirror ? right : left, -INFINITY, INFINITY};
    Term limit = mirror ? left : right;
    if (limit.expr) {
        range.body = term_sum(expander->pool, left, term_scaled(right, -1));
        limit = term_constant(0);
    }
    apply_relation(expander, second, mirror ? mirrored(second->joint) : second->joint, limit.weight,
                   &range);
    return range;
}

static bool rises(TokenKind relation)
{
    return relation == TOKEN_LESS || relation == TOKEN_AT_MOST;
}

static Range expand_two_sided(Expander *expander, const Syntax *first)
{
    const Syntax *middle = first->next;
    const Syntax *last = middle->next;
    Term left = expand_bound(expander, first);
    Range range = {expand(expander, middle), -INFINITY, INFINITY};
    Term right = expand_bound(expander, last);
    bool one_way = (rises(middle->joint) && rises(last->joint)) ||
                   (rises(mirrored(middle->joint)) && rises(mirrored(last->joint)));
    if (left.expr || right.expr || last->next || !one_way)
        expander_advise(expander, left.expr ? first->offset : last->offset,
                        "Write two constraints, each starting with 'subject to'.",
                        "a two-sided constraint has the form CONSTANT <= ... <= CONSTANT");
    apply_relation(expander, middle, mirrored(middle->joint), left.weight, &range);
    apply_relation(expander, last, last->joint, right.weight, &range);
    return range;
}

void declare_constraints(Expander *expander, Entity *entity)
{
    const Statement *statement = entity->statement;
    enumerate_members(expander, entity, expander->model->constraints.count, MAX_CONSTRAINTS,
                      "constraints");
    entity->state = ENTITY_READY;
    expander->scope.use = NAMES_INLINE;
    const Syntax *first = statement->body->child;
    for (int i = 0; i < entity->count && !expander->failed; i++) {
        bind_member(expander, entity, i);
        add_constraint(expander, entity, i,
                       first->next->next ? expand_two_sided(expander, first)
                                         : expand_one_sided(expander, first));
    }
}
