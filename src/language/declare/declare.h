// What the parts that declare a model share while it is being made.
#pragma once

#include "language/expand/expander.h"

typedef enum { ASSIGN_VALUE, ASSIGN_FIX, ASSIGN_UNFIX } AssignmentKind;

// What one `let`, `fix` or `unfix` did to one member.
struct Assignment {
    AssignmentKind kind;
    Value value; // Unset for a `fix` at the starting value
    int dimension;
    Member tuple[MAX_INDICES];
    const Script *script;
    int offset;
};

// That a data statement gives a name: the one in this column of its table, or with -1 the set.
struct DataLink {
    const Statement *statement;
    int column;
    const DataLink *next;
};

// Enters the statement's own scope, and returns the one to go back to.
Scope scope_enter(Expander *expander, Entity *entity);
void scope_leave(Expander *expander, Scope outer);

// Fails with an error that was made elsewhere.
void expander_pass_error(Expander *expander, const Error *cause);

// Finds the members. There are `taken` of their sort already, and may be `limit`.
void enumerate_members(Expander *expander, Entity *entity, long taken, int limit, const char *sort);
// For sets, parameters, defined variables and the expressions of objectives.
void declare_now(Expander *expander, Entity *entity);
// Declares them unless they lack data, which is an error only where they are used.
void declare_if_possible(Expander *expander, Entity *entity);
// Against their bounds, `integer` and `within`.
void check_values(Expander *expander, Entity *entity);
// The value of a formula, as the statement would hold it.
Value expand_value(Expander *expander, Entity *entity, const Syntax *formula);
// Hands a set over to the model.
Value keep_set(Expander *expander, Set *set);

void fill_from_list(Expander *expander, Entity *entity, const Syntax *list);
void fill_from_file(Expander *expander, Entity *entity);
// With the table open in `sheet`. False, with no error, if it has no labels to go by.
bool fill_by_labels(Expander *expander, const Entity *entity, const bool *is_labelled,
                    Value *values);
Value read_set_of_labels(Expander *expander, const Entity *entity);

// Finds out which names the data statements give.
void link_data(Expander *expander);
void fill_from_data(Expander *expander, Entity *entity);
// The member that was assigned to, or -1 after an error.
int assigned_member(Expander *expander, Entity *entity, const Assignment *assignment);
// A `let` on a variable matters only if some `fix` holds it there.
void find_fixes(Expander *expander, Entity *command);
void run_command(Expander *expander, Entity *command);
void run_check(Expander *expander, Entity *entity);

void declare_variables(Expander *expander, Entity *entity);
// The bounds of a defined variable are constraints.
void bound_definition(Expander *expander, Entity *entity);
void declare_constraints(Expander *expander, Entity *entity);
void define_objectives(Expander *expander, Entity *entity);
const Expr *finish_expression(Expander *expander, int offset, Term term);
