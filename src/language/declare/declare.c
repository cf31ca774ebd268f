// From statements to the variables, objectives, constraints, goal and options of a model.
#include "language/declare/declare.h"

#include "base/memory.h"
#include "numeric/vector.h"

#include <string.h>

static void name_objectives(Expander *expander, Entity *entity)
{
    Model *model = expander->building;
    enumerate_members(expander, entity, model->objectives.count, MAX_OUTCOMES, "objectives");
    for (int i = 0; i < entity->count && !expander->failed; i++) {
        Objective objective = {expander_member_name(expander, entity, i), entity->statement->sense,
                               NULL, 1};
        ARRAY_PUSH(model->objectives, objective);
    }
}

const Expr *finish_expression(Expander *expander, int offset, Term term)
{
    const Expr *expr = term_to_expr(expander->pool, term);
    if (expander->pool->overflowed)
        expander_fail(expander, offset, "a coefficient here overflows");
    expander_proceed(expander, offset);
    return expr;
}

static const Expr *expand_body(Expander *expander, const Statement *statement)
{
    return finish_expression(expander, statement->body->offset, expand(expander, statement->body));
}

static double constant_divisor(Expander *expander, const Syntax *body)
{
    const Syntax *last = body->kind == SYNTAX_PRODUCT ? body->child : NULL;
    while (last && last->next)
        last = last->next;
    Term divisor = last && last->joint == TOKEN_DIVIDE ? expand(expander, last) : term_constant(1);
    return !divisor.expr && divisor.weight > 0 ? divisor.weight : 1;
}

void define_objectives(Expander *expander, Entity *entity)
{
    const Statement *statement = entity->statement;
    expander->scope.use = NAMES_INLINE;
    entity->state = ENTITY_READY; // A use of itself is found member by member
    for (int i = 0; i < entity->count && !expander->failed; i++) {
        bind_member(expander, entity, i);
        Objective *objective = &expander->building->objectives.items[entity->first + i];
        objective->expr = expand_body(expander, statement);
        objective->divisor = constant_divisor(expander, statement->body);
    }
}

static void declare_goal(Expander *expander, Entity *entity)
{
    const Statement *statement = entity->statement;
    expander->scope.use = NAMES_GOAL;
    const Expr *expr = expand_body(expander, statement);
    char *text = arena_string(&expander->pool->arena,
                              statement->script->document.text + statement->body_start,
                              (size_t)(statement->body_end - statement->body_start));
    expander->building->goal = (Goal){expr, text, statement->sense, statement->domain};
}

static void declare_cone(Expander *expander, Entity *entity)
{
    const Statement *statement = entity->statement;
    Model *model = expander->building;
    model->cone.kind = statement->cone;
    if (!statement->body->child)
        expander_fail(expander, statement->body->offset, "a cone needs at least one generator");
    for (const Syntax *row = statement->body->child; row; row = row->next) {
        if (row->kind != SYNTAX_LIST || syntax_count(row->child) != model->objectives.count) {
            expander_fail(expander, row->offset,
                          "a generator is a list with one number for each of the %d objectives",
                          model->objectives.count);
            return;
        }
        for (const Syntax *item = row->child; item; item = item->next) {
            double component = expand_constant(expander, item);
            ARRAY_PUSH(model->cone.generators, component);
        }
    }
}

static void declare_option(Expander *expander, Entity *entity)
{
    const Statement *statement = entity->statement;
    Error cause;
    if (settings_set(&expander->building->settings, statement->name, statement->string, &cause))
        return;
    bool known = settings_key_index(statement->name) >= 0;
    expander_advise(expander, known ? statement->body_start : statement->name_offset,
                    cause.detail[0] ? cause.detail : NULL, "%s", cause.message);
}

static const struct {
    StatementKind kind;
    void (*declare)(Expander *expander, Entity *entity);
} PASSES[] = {
    {STATEMENT_COMMAND, find_fixes},
    {STATEMENT_COMMAND, run_command},
    {STATEMENT_SET, declare_if_possible},
    {STATEMENT_PARAMETER, declare_if_possible},
    {STATEMENT_SET, check_values},
    {STATEMENT_PARAMETER, check_values},
    {STATEMENT_CHECK, run_check},
    {STATEMENT_VARIABLE, declare_variables},
    {STATEMENT_OBJECTIVE, name_objectives},
    {STATEMENT_DEFINITION, declare_now},
    {STATEMENT_OBJECTIVE, declare_now},
    {STATEMENT_CONSTRAINT, declare_constraints},
    {STATEMENT_DEFINITION, bound_definition},
    {STATEMENT_GOAL, declare_goal},
    {STATEMENT_CONE, declare_cone},
    {STATEMENT_OPTION, declare_option},
};

// A what-if that changes nothing must not pass in silence.
static void note_if_idle(const Expander *expander, const Entity *entity)
{
    const Statement *statement = entity->statement;
    const Model *old = expander->old;
    if (statement->kind != STATEMENT_PARAMETER || statement->inherited || !old ||
        old->objectives.count == 0 || entity->used)
        return;
    const char *nearest = NULL;
    for (int i = 0; !nearest && model_declared_name(old, i); i++) {
        const char *name = model_declared_name(old, i);
        if (strcmp(name, statement->name) != 0 && model_is_parameter(old, name) &&
            spelling_distance(name, statement->name) <= (int)strlen(name) / 3)
            nearest = name;
    }
    Text note = {0};
    text_printf(&note, "Nothing in the model uses '%s', so it has no effect.", statement->name);
    if (nearest)
        text_printf(&note, " Did you mean '%s'?", nearest);
    else if (old->source->origins.count > 0)
        text_add(&note, " The model was translated, and holds only numbers; change the file.");
    ModelSource *source = expander->building->source;
    ARRAY_PUSH(source->notes, arena_string(&source->pool.arena, note.bytes, note.length));
    text_free(&note);
}

bool model_expand(Model *model, const Model *old, Interrupt interrupt, Error *error)
{
    enum { MOST_IDLE = 5 };
    ModelSource *source = model->source;
    int count = source->statements.count;
    source->entities = NEW_ARRAY(Entity, count);
    for (int i = 0; i < count; i++)
        source->entities[i] = (Entity){&source->statements.items[i], .count = 1};
    Expander expander = {
        model, model, old, &source->pool, &source->labels, .interrupt = interrupt, .error = error};
    link_data(&expander);
    for (int pass = 0; pass < COUNT_OF(PASSES); pass++) {
        for (int i = 0; i < count && !expander.failed; i++) {
            if (source->statements.items[i].kind != PASSES[pass].kind)
                continue;
            Scope outer = scope_enter(&expander, &source->entities[i]);
            PASSES[pass].declare(&expander, &source->entities[i]);
            scope_leave(&expander, outer);
        }
    }
    for (int i = 0; i < count; i++) {
        if (source->notes.count < source->first_note + MOST_IDLE)
            note_if_idle(&expander, &source->entities[i]);
        ARRAY_FREE(source->entities[i].assignments);
        ARRAY_FREE(source->entities[i].dependents);
    }
    sheet_free(&expander.sheet);
    ARRAY_FREE(expander.dummies);
    return !expander.failed;
}
