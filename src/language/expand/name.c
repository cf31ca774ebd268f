// What a name stands for where it is used.
#include "language/expand/expander.h"

#include <math.h>
#include <string.h>

Entity *expander_find(const Expander *expander, const Syntax *name)
{
    return model_find(expander->model, name->name, (size_t)name->length);
}

char *expander_name(Expander *expander, const char *name, const Member *tuple, int dimension)
{
    Text text = {0};
    member_write_name(expander->labels, name, tuple, dimension, &text);
    expander->pool->terms += (long)(text.length / sizeof(Term)); // Long names take room too
    char *kept = arena_string(&expander->pool->arena, text.bytes, text.length);
    text_free(&text);
    return kept;
}

char *expander_member_name(Expander *expander, const Entity *entity, int member)
{
    return expander_name(expander, entity->statement->name, entity_tuple(entity, member),
                         entity_dimension(entity));
}

static bool is_named(const Syntax *syntax, const char *name, int length)
{
    return syntax->length == length && syntax->name[0] == name[0] &&
           memcmp(syntax->name, name, (size_t)length) == 0;
}

const Dummy *expander_dummy(const Expander *expander, const Syntax *syntax)
{
    if (syntax->kind != SYNTAX_NAME || syntax->child)
        return NULL;
    for (int i = expander->dummies.count - 1; i >= expander->scope.first_dummy; i--) {
        const Dummy *dummy = &expander->dummies.items[i];
        if (is_named(syntax, dummy->name, dummy->length))
            return dummy;
    }
    return NULL;
}

bool is_free_word(const Expander *expander, const Syntax *syntax)
{
    if (syntax->kind != SYNTAX_NAME || syntax->child || expander_dummy(expander, syntax))
        return false;
    const Entity *entity = expander_find(expander, syntax);
    return !entity || entity->statement->kind != STATEMENT_PARAMETER || entity->statement->indexing;
}

// A word among names is best reported as a name that the set lacks.
static bool is_misspelt_label(const Expander *expander, const Syntax *subscript,
                              const Tuples *indices, int place)
{
    return subscript->kind == SYNTAX_NAME && subscript->length > 2 && indices->count > 0 &&
           isnan(member_number(expander->labels, tuples_at(indices, 0)[place])) &&
           is_free_word(expander, subscript);
}

int expand_subscripts(Expander *expander, const Syntax *name, const Entity *entity)
{
    int dimension = entity_dimension(entity);
    int count = syntax_count(name->child);
    if (count != dimension) {
        expander_advise(expander, name->offset,
                        count == 0 ? "Name one member, as in x[1], or add them: sum{i in 1..n} x[i]"
                                   : NULL,
                        "'%s' takes %d %s, not %d", entity->statement->name, dimension,
                        dimension == 1 ? "subscript" : "subscripts", count);
        return -1;
    }
    Member tuple[MAX_INDICES] = {0};
    count = 0;
    for (const Syntax *subscript = name->child; subscript; subscript = subscript->next, count++) {
        if (is_misspelt_label(expander, subscript, entity->indices, count))
            tuple[count] = expand_listed_member(expander, subscript);
        else
            tuple[count] = expand_member(expander, subscript);
    }
    int member = expander->failed ? -1 : entity_find(entity, tuple);
    if (member < 0)
        fail_no_member(expander, name->offset, entity, tuple);
    return member;
}

static Term value_at_x(const Expander *expander, Term term)
{
    return term_constant(expander->x ? term_value(term, expander->x) : NAN);
}

// Every use is compiled again, so it counts again.
static Term used_again(Expander *expander, const Expr *expr)
{
    if (expander->scope.use == NAMES_VALUES)
        return value_at_x(expander, (Term){1, expr});
    expander->pool->terms += expr->size;
    expander->pool->nonlinear_terms += expr->nonlinear_size;
    return term_from_expr(expr);
}

static Term objective_term(Expander *expander, const Syntax *syntax, int index)
{
    const Objective *objective = &expander->model->objectives.items[index];
    if (!objective->expr)
        return expander_fail(expander, syntax->offset, "'%s' is defined in terms of itself",
                             objective->name);
    Term term = used_again(expander, objective->expr);
    return expander->scope.use == NAMES_GOAL
               ? term_objective(expander->pool, index, objective->expr)
               : term;
}

static bool check_use(Expander *expander, const Syntax *syntax, const Statement *statement)
{
    StatementKind kind = statement->kind;
    if (kind == STATEMENT_SET ||
        (kind == STATEMENT_CONSTRAINT && expander->scope.use != NAMES_VALUES))
        expander_fail(expander, syntax->offset, "'%s' is a %s, which has no value here",
                      statement->name, kind == STATEMENT_SET ? "set" : "constraint");
    else if (kind != STATEMENT_PARAMETER && expander->scope.use == NAMES_CONSTANT)
        expander_advise(expander, syntax->offset,
                        "Bounds, indices, parameters and conditions cannot depend on variables. "
                        "Relate variables with 'subject to'.",
                        "a constant is needed here, but '%s' is %s", statement->name,
                        kind == STATEMENT_OBJECTIVE ? "an objective" : "a variable");
    return !expander->failed;
}

static Term meet_infinity(Expander *expander, const Syntax *syntax, double value)
{
    if (expander->scope.infinity == INFINITY_REFUSED && expander->scope.use != NAMES_VALUES)
        return expander_advise(expander, syntax->offset,
                               "Numbers must be finite; only a bound may be Infinity.",
                               "this is infinite");
    expander->scope.infinity = INFINITY_MET;
    return term_constant(value);
}

static Operand valued(Expander *expander, const Syntax *syntax, Entity *entity, int member)
{
    const Value *value = expander_value(expander, entity, member, syntax->offset);
    if (!value)
        return (Operand){.term = term_constant(NAN)};
    if (entity->statement->symbolic)
        return operand_of_member(expander, value->member);
    if (entity->statement->kind == STATEMENT_DEFINITION)
        return (Operand){.term = used_again(expander, value->expr)};
    return (Operand){.term = isinf(value->number) ? meet_infinity(expander, syntax, value->number)
                                                  : term_constant(value->number)};
}

// A member of -1 is found from the subscripts.
static Operand expand_declared(Expander *expander, const Syntax *syntax, Entity *entity, int member)
{
    const Model *model = expander->model;
    if (check_use(expander, syntax, entity->statement) &&
        expander_require(expander, entity, syntax->offset) && member < 0)
        member = expand_subscripts(expander, syntax, entity);
    if (expander->failed)
        return (Operand){.term = term_constant(NAN)};
    int index = entity->first + member;
    switch (entity->statement->kind) {
    case STATEMENT_VARIABLE: {
        Term variable = model->source->variables.items[index];
        return (Operand){.term = expander->scope.use == NAMES_VALUES
                                     ? value_at_x(expander, variable)
                                     : variable};
    }
    case STATEMENT_OBJECTIVE:
        return (Operand){.term = objective_term(expander, syntax, index)};
    case STATEMENT_CONSTRAINT:
        return (Operand){.term = used_again(expander, model->constraints.items[index].expr)};
    default:
        return valued(expander, syntax, entity, member);
    }
}

// A model converted from another format has names such as `make[a]`, and they are shown bare. The
// other way round, a member may be written between backquotes as it is shown.
static Entity *find_as_spelt(const Expander *expander, const Syntax *syntax, int *member)
{
    if (!syntax->child)
        return model_find_shown(expander->model, syntax->name, (size_t)syntax->length, member);
    const char *start = expander->scope.script->document.text + syntax->offset;
    const char *close = strchr(start, ']');
    return close ? model_find_shown(expander->model, start, (size_t)(close + 1 - start), member)
                 : NULL;
}

// The names that hold unless the model declares them.
static Term expand_built_in(Expander *expander, const Syntax *name)
{
    const Model *model = expander->model;
    if (name->child)
        return fail_unknown_name(expander, name);
    for (int i = 0; i < expander->binding_count; i++) {
        const Binding *binding = &expander->bindings[i];
        if (is_named(name, binding->name, (int)strlen(binding->name)))
            return term_constant(binding->value);
    }
    if (expander->scope.use == NAMES_VALUES && model && model->goal.expr && syntax_is(name, "goal"))
        return value_at_x(expander, (Term){1, model->goal.expr});
    if (syntax_is(name, "pi") || syntax_is(name, "π"))
        return term_constant(M_PI);
    if (syntax_is(name, "infinity") || syntax_is(name, "inf"))
        return meet_infinity(expander, name, INFINITY);
    return fail_unknown_name(expander, name);
}

Operand expand_name(Expander *expander, const Syntax *name)
{
    const Dummy *dummy = expander_dummy(expander, name);
    if (dummy)
        return operand_of_member(expander, dummy->value);
    int member = -1;
    Entity *entity = expander_find(expander, name);
    if (!entity)
        entity = find_as_spelt(expander, name, &member);
    return entity ? expand_declared(expander, name, entity, member)
                  : (Operand){.term = expand_built_in(expander, name)};
}
