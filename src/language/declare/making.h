// What the parts that declare a model share while it is being made. A statement is given by
// its index.
#pragma once

#include "language/expand/expander.h"
#include "language/tables/sheet.h"

typedef enum { ASSIGN_VALUE, ASSIGN_FIX, ASSIGN_UNFIX } AssignmentKind;

// What one `let`, `fix` or `unfix` did to one member.
typedef struct {
    AssignmentKind kind;
    Value value; // Unset for a `fix` at the starting value
    int dimension;
    Member tuple[MAX_INDICES];
    const Script *script;
    int offset;
} Assignment;

// Of one statement.
typedef struct {
    ARRAY(Assignment) assignments;
    Ints dependents; // The statements that have read it while the commands ran
    int first_data;  // In `links`, counted from 1; 0 if it has no data
    bool used;
    bool needs_start; // Some `fix` holds it at its starting value
} Workings;

// That a data statement gives a name: the one in this column of its table, or with -1 the set.
typedef struct {
    int statement, column, next;
} DataLink;

struct Making {
    const Model *old;
    Workings *workings; // One for each statement
    ARRAY(DataLink) links;
    Sheet sheet; // The table that was read last
    bool commanding;
};

// Enters the statement's own scope, and returns the one to go back to.
Scope scope_enter(Expander *expander, int statement);
void scope_leave(Expander *expander, Scope outer);
Entity *expander_entity(const Expander *expander, int statement);
// The name of a member, valid as long as the model.
char *expander_member_name(Expander *expander, int statement, int member);

// Fails with an error that was made elsewhere.
void expander_pass_error(Expander *expander, const Error *cause);

// Finds the members. There are `taken` of their sort already, and may be `limit`.
void enumerate_members(Expander *expander, int index, long taken, int limit, const char *sort);
// For sets, parameters, defined variables and the expressions of objectives.
void declare_now(Expander *expander, int statement);
// Declares them unless they lack data, which is an error only where they are used.
void declare_if_possible(Expander *expander, int statement);
// Against their bounds, `integer` and `within`.
void check_values(Expander *expander, int index);
// The value of a formula, as the statement would hold it.
Value expand_value(Expander *expander, int index, const Syntax *formula);
// Hands a set over to the model.
Value keep_set(Expander *expander, Set *set);

void fill_from_list(Expander *expander, int index, const Syntax *list);
void fill_from_file(Expander *expander, int index);
// With the table open in `making->sheet`. False, with no error, if it has no labels to go by.
bool fill_by_labels(Expander *expander, int statement, const bool *is_labelled, Value *values);
// Whether a column of that table has the parameter's name.
bool has_own_column(Expander *expander, int statement);
Value read_set_of_labels(Expander *expander, int statement);

// Finds out which names the data statements give.
void link_data(Expander *expander);
void fill_from_data(Expander *expander, int statement);
// The member of the statement that was assigned to, or -1 after an error.
int assigned_member(Expander *expander, int statement, const Assignment *assignment);
void run_commands(Expander *expander);
void run_check(Expander *expander, int index);

void declare_variables(Expander *expander, int index);
// The bounds of a defined variable are constraints.
void bound_definition(Expander *expander, int index);
void declare_constraints(Expander *expander, int index);
void define_objectives(Expander *expander, int index);
const Expr *finish_expression(Expander *expander, int offset, Term term);
