// A method declares what it solves and needs, and gives its algorithm box: a list of lines, each
// with the function that carries it out. The run (run.h) takes the lines in turn.
#pragma once

#include "oracle/oracle.h"
#include "run/trace.h"

// What a run lends to its method. The method's needs have been checked before Algorithm.create().
typedef struct {
    const Problem *problem;
    ProblemKind task;         // The problem's kind, or PROBLEM_FRONTIER if its goal is ignored
    double sign;              // The goal times this is a loss: less is better
    const Settings *settings; // Those that keep the run, such as eps, may change between steps
    Oracle *oracle;
    Trace *trace;
    struct Pool *pool; // The open cells
    Interrupt interrupt;
    struct Stepper *stepper;
    bool is_unwatched; // Only the result is wanted, so what is only drawn may be left out
} MethodContext;

// Defined by a method's file, or by the header of the steps that several methods share.
typedef struct MethodState MethodState;

typedef enum {
    GAP_NONE,
    GAP_ABSOLUTE, // upper - lower <= eps
    GAP_RELATIVE, // upper - lower <= eps * |value|
    GAP_MIXED,    // The same, with a floor for a value near 0 that is free of units
    GAP_PLUS_ONE, // upper - lower <= eps * (|value| + 1), as in the papers
} GapRule;

// One step. The function draws and words it, and the run commits it. A line without a function is
// only text, such as "repeat"; one without text is a further step of the line above.
typedef struct {
    const char *text; // At most 44 characters
    Phase phase;
    void (*does)(MethodState *state);
    // For a step that can fail. After STATUS_INTERRUPTED it is called again, so it must solve
    // first, and change its state and the trace afterwards.
    bool (*tries)(MethodState *state, Error *error);
    GapRule stops; // In place of a function: the usual test of the gap
} AlgorithmLine;

// What a cell's value is. The first two rank the best for the goal first, the next two the
// greatest, and the last the least.
typedef enum { RANK_BOUND, RANK_GOAL, RANK_ERROR, RANK_DISTANCE, RANK_TURN } Rank;

typedef struct {
    Role role;
    Rank rank;
} Cells;

enum { MOST_LINES = 16 };

// After the last line comes the first that selects. That also holds after trace_finish(), if the
// user then asks for more.
typedef struct {
    MethodState *(*create)(const MethodContext *context); // Solves nothing
    void (*free)(MethodState *state);
    Cells cells;
    AlgorithmLine lines[MOST_LINES];
} Algorithm;

// Called within a step: the next step is the next line of that phase, counting on from the top.
void method_go_to(const MethodContext *context, Phase phase);

enum { MOST_OWN_OPTIONS = 4 };

typedef struct {
    const char *name;
    const char *summary; // One line
    const char *source;  // Authors and year
    unsigned tasks;      // TASK() of each kind of problem that it solves
    unsigned needs;      // Of Need. Without any it also works on integer and non-convex sets.
    int least_outcomes, most_outcomes;
    // Takes linear frontiers that are unbounded or ordered by a cone. For a linear frontier the run
    // then does not ask for a payoff table first.
    bool takes_directions;
    const Option *options[MOST_OWN_OPTIONS];
    // May be NULL. Whether a run that nobody watches should take it in place of the first that
    // fits.
    bool (*is_fastest)(const Problem *problem, const Settings *settings);
    Space drawn_in; // Which views show its work

    const Algorithm *box;
    const Algorithm *goal_box; // For a model with a goal, if that differs
    const Algorithm *printed;  // The paper step for step, if that differs
    const Algorithm *fallback; // Without needs, for a model on which no oracle meets them
} Method;

// The registry (methods/registry.c) supplies this: the methods in order of preference, then NULL.
const Method *method_at(int index);
// Fails with the list of names.
const Method *method_named(const char *name, Error *error);
// Whether the option is one of every run or one of the method's own.
bool method_takes(const Method *method, const Option *option);
