// Turns syntax into terms, members and sets. After the first error it only unwinds, so callers
// check `failed` when they need a true result, not after every call.
#pragma once

#include "language/limits.h"
#include "language/source.h"
#include "language/tables/sheet.h"

typedef struct {
    const char *name;
    int length;
    Member value;
    const Syntax *set; // That it runs over, unless it is part of a tuple
} Dummy;

typedef enum {
    NAMES_CONSTANT, // Variables and objectives are not allowed
    NAMES_INLINE,   // An objective stands for its expression
    NAMES_GOAL,     // An objective stays a name
    NAMES_VALUES,   // Everything is a number, and NaN is no error
} NameUse;

typedef enum { INFINITY_REFUSED, INFINITY_ALLOWED, INFINITY_MET } InfinityUse;

// How the statement that is being expanded sees its names.
typedef struct {
    const Script *script;
    Entity *entity; // NULL for an expression typed at the prompt
    NameUse use;
    InfinityUse infinity;
    int first_dummy; // Those before it belong to another statement
} Scope;

typedef struct {
    const Model *model; // May be NULL with NAMES_VALUES
    Model *building;    // The same model, unless it is complete
    const Model *old;   // That it is being edited from, or NULL
    ExprPool *pool;
    Labels *labels;
    Scope scope;
    ARRAY(Dummy) dummies;
    const double *x;
    const Binding *bindings;
    int binding_count;
    int depth;
    long operations;
    Interrupt interrupt;
    Error *error;
    bool failed;
    int tolerant; // While positive, a missing value fails without an error, and sets `missing`
    bool missing;
    bool commanding; // While `let` and `fix` run
    bool has_data;   // Some data statement gives a value
    Sheet sheet;     // The table that was read last
} Expander;

// Only the first error is kept. `advice` is a likely fix, or NULL. Returns a constant NaN, for use
// in `return`.
Term expander_advise(Expander *expander, int offset, const char *advice, const char *format, ...)
    PRINTF_LIKE(4, 5);
#define expander_fail(expander, offset, ...) expander_advise(expander, offset, NULL, __VA_ARGS__)
// Counts one operation against the limits, and polls the interrupt. False after any failure.
bool expander_proceed(Expander *expander, int offset);
// The same, one level deeper. If it succeeds, the caller lowers `depth` again.
bool expander_descend(Expander *expander, int offset);

// Numbers

Term expand(Expander *expander, const Syntax *syntax);
// Fails if it has a variable.
double expand_constant(Expander *expander, const Syntax *syntax);
// Like expand(), but `Infinity` and what follows from it are allowed.
Term expand_bound(Expander *expander, const Syntax *syntax);
Term expand_call(Expander *expander, const Syntax *call);
// Functions that are built from the others. False if the call is none of them.
bool expand_derived_call(Expander *expander, const Syntax *call, Term *result);
Term expand_piecewise(Expander *expander, const Syntax *piecewise);

// Conditions

bool relation_holds(TokenKind relation, double left, double right);
// Fails if it has a variable.
bool expand_truth(Expander *expander, const Syntax *condition);

// Numbers or names

typedef struct {
    Term term; // NaN for a name
    bool is_name;
    Member name;
} Operand;

Operand operand_of_member(const Expander *expander, Member member);
// Fails if it is a name.
Term operand_term(Expander *expander, const Syntax *syntax, Operand operand);
// Names compare by their spelling, and come after all numbers.
bool operands_relate(const Expander *expander, TokenKind relation, Operand left, Operand right);
Operand expand_operand(Expander *expander, const Syntax *syntax);
Operand expand_if(Expander *expander, const Syntax *condition, bool may_be_name);
Operand expand_name(Expander *expander, const Syntax *name);
// card, ord, first, next and the like. False if the call is none of them.
bool expand_set_call(Expander *expander, const Syntax *call, Operand *result);
Member expand_member(Expander *expander, const Syntax *syntax);
// Where members are listed, a word that has no value of its own is a name.
Member expand_listed_member(Expander *expander, const Syntax *syntax);
// A tuple, or one member. Returns its dimension.
int expand_tuple(Expander *expander, const Syntax *syntax, bool listed, Member tuple[MAX_INDICES]);

// Names

const Dummy *expander_dummy(const Expander *expander, const Syntax *syntax);
// What the model declares under the node's name, or NULL.
Entity *expander_find(const Expander *expander, const Syntax *name);
// "w[2,coal]", which lasts as long as the pool.
char *expander_name(Expander *expander, const char *name, const Member *tuple, int dimension);
char *expander_member_name(Expander *expander, const Entity *entity, int member);
// Whether it is a plain name that stands for no constant: neither a dummy nor a lone parameter.
bool is_free_word(const Expander *expander, const Syntax *syntax);
// The member that the name's subscripts choose, or -1.
int expand_subscripts(Expander *expander, const Syntax *name, const Entity *entity);
Term fail_unknown_name(Expander *expander, const Syntax *syntax);
void fail_unknown_set(Expander *expander, const Syntax *name);
// For indices that no member has.
void fail_no_member(Expander *expander, int offset, const Entity *entity, const Member *tuple);
// Of the names at this place of the tuples, the one spelt most like `text`; or NULL.
const char *nearest_label(const Labels *labels, const Tuples *tuples, int place, const char *text);

// Expands a set, a parameter, a defined variable or an objective when first needed at `offset`.
// False on failure.
bool expander_require(Expander *expander, Entity *entity, int offset);
// The value of one member of the first three. NULL on failure.
const Value *expander_value(Expander *expander, Entity *entity, int member, int offset);

// Sets

// Tuples, or if there are none then first, first + step, ...
typedef struct {
    Tuples *tuples;
    bool owned; // Rather than an entity's
    bool circular;
    int count;
    double first, step;
} Set;

// Whether the syntax stands for a set, rather than a number or a name.
bool is_set(const Expander *expander, const Syntax *syntax);
// The dimension of its tuples, found without its members. 0 for `{}`, which fits any.
int set_width(Expander *expander, const Syntax *syntax);
// The caller releases it.
Set expand_set(Expander *expander, const Syntax *syntax);
void set_release(Expander *expander, Set *set);
int set_dimension(const Set *set);
// An empty set that can be added to.
Set set_create(int dimension);
// False if the tuple is there already.
bool set_add(Expander *expander, Set *set, const Member *tuple);
// Returns the dimension.
int set_at(Expander *expander, const Set *set, int position, Member *tuple);
int set_position(const Expander *expander, const Set *set, const Member *tuple);
// Without listing the members, where that can be avoided.
bool set_contains(Expander *expander, const Syntax *syntax, const Member *tuple, int dimension);

// Indexings

typedef struct {
    const Syntax *item;
    Set set;
    int position;
    unsigned fixed; // The components that a tuple of dummies fixes
    Slice slice;
    int first_dummy, first_component;
} Level;

// Goes through the tuples of an indexing, with its dummies bound.
typedef struct {
    const Syntax *indexing, *condition;
    Level levels[MAX_INDICES];
    int level_count, level;
    int first_dummy;
    Member tuple[MAX_INDICES];
    bool started;
} Cursor;

// Fails if a tuple cannot have so many indices.
bool indices_fit(Expander *expander, int offset, int count);
// Whether the braces list members, rather than indices.
bool lists_members(const Expander *expander, const Syntax *braces);
// Leaves its dummies bound, to nothing in particular.
int indexing_dimension(Expander *expander, const Syntax *indexing);
// Binds the new dummies of `i in S` or `(i, j) in S` to the values, and returns how many there are.
int bind_index(Expander *expander, const Syntax *index, const Member *values);
// The tuple of S that such values stand for. Returns its dimension.
int complete_index(Expander *expander, const Syntax *index, const Member *dummies, Member *whole);
// Without an indexing, it goes round once.
void cursor_start(Expander *expander, Cursor *cursor, const Syntax *indexing);
// False at the end or on failure; the cursor is then stopped.
bool cursor_next(Expander *expander, Cursor *cursor);
// Unbinds the dummies. Needed only to leave early.
void cursor_stop(Expander *expander, Cursor *cursor);
// Binds the dummies of a declaration to the tuple of one member.
void bind_member(Expander *expander, const Entity *entity, int member);
