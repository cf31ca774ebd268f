// What a model keeps besides its expanded form: the statements, and what their names stand for.
#pragma once

#include "base/names.h"
#include "language/expr.h"
#include "language/imported.h"
#include "language/parse/syntax.h"
#include "language/sets/tuples.h"

typedef enum { VALUE_UNSET, VALUE_COMPUTING, VALUE_KNOWN } ValueState;

// Of one member of a parameter, a set or a defined variable.
typedef struct {
    ValueState state;
    union {
        double number;
        Member member; // Of a symbolic parameter
        Tuples *set;
        const Expr *expr;
    };
} Value;

typedef enum { ENTITY_WAITING, ENTITY_EXPANDING, ENTITY_READY } EntityState;

typedef struct Assignment Assignment;
typedef struct DataLink DataLink;
typedef ARRAY(Assignment) Assignments;

// What one statement declares: a member for each tuple of indices, or one if it has none.
typedef struct Entity Entity;
struct Entity {
    const Statement *statement;
    EntityState state;
    int count;
    int first;       // Its place among the model's variables, objectives or constraints
    int width;       // Of a set's tuples
    Tuples *indices; // NULL if it has none
    Value *values;
    const Value *read; // As its file gave them, so that an edit need not read it again
    // The rest serves only while the model is being made.
    const DataLink *data;
    Assignments assignments;
    ARRAY(Entity *) dependents; // Those that have read it while the commands ran
    bool used;
    bool needs_start; // Some `fix` holds it at its starting value
};

struct ModelSource {
    ExprPool pool; // Its arena also holds the scripts, the names and the entities' values
    int script_count;
    Statements statements; // Their trees exist only while the model is being made
    Entity *entities;      // One for each statement
    Names names;           // From a declared name to its statement
    Labels labels;
    ARRAY(Tuples *) sets; // All that the entities point to
    ARRAY(const char *) declared;
    ARRAY(Term) variables;
    ARRAY(Position) origins; // See model_set_origins()
    ARRAY(const char *) notes;
    int first_note;  // Those before it were said of the model that this one was edited from
    bool lacks_data; // Why it could not be made
    bool needs_glpk; // It has something that only GLPK's translator reads as MathProg means it
};

static inline int entity_dimension(const Entity *entity)
{
    return entity->indices ? entity->indices->dimension : 0;
}

static inline const Member *entity_tuple(const Entity *entity, int member)
{
    return entity->indices ? tuples_at(entity->indices, member) : NULL;
}

// The member with these indices, or -1.
static inline int entity_find(const Entity *entity, const Member *tuple)
{
    return entity->indices ? tuples_find(entity->indices, tuple) : 0;
}

// How many members lie along the last index. 1 if they do not make a rectangle.
int entity_columns(const Entity *entity);

// Fills the model from its statements, in whatever order they use one another. `old` is the model
// that it was edited from, or NULL.
bool model_expand(Model *model, const Model *old, Interrupt interrupt, Error *error);

// What the model, which may be NULL, declares under this name; or NULL.
Entity *model_find(const Model *model, const char *name, size_t length);
// The same for the member that is shown as this text, such as make[Book Shelf].
Entity *model_find_shown(const Model *model, const char *text, size_t length, int *member);

// An error at that statement, or at the start of the model if there is none. Returns false.
bool model_fail(const Model *model, StatementKind kind, int index, Error *error, const char *format,
                ...) PRINTF_LIKE(5, 6);
