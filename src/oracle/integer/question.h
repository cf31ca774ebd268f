// One subproblem of an integer model: how it is put to the search, and what is kept of the answer.
#pragma once

#include "engines/milp/search.h"
#include "oracle/archive.h"
#include "oracle/integer/formulation.h"
#include "oracle/oracle_type.h"

// How to go about a question.
typedef struct {
    double gap;          // Value and bound may end this far apart; 0 for as close as can be
    const double *start; // A feasible decision to start from, or NULL
    bool is_content;     // Any feasible point will do
} Approach;

// What the questions about one model share.
typedef struct {
    OracleContext *context;
    Formulation form;
    MilpSearch *search;
    Archive known;
    double scale[MAX_OUTCOMES]; // Each outcome's range, once that is known
    double most_work;           // For one search. It grows whenever it was not enough.
    double *x, *trial;          // The last answer's decision, and room for another

    Question last;
    Solution answer;
    long nodes;
} Inquiry;

// The Inquiry may not move afterwards.
void inquiry_init(Inquiry *inquiry, OracleContext *context);
void inquiry_free(Inquiry *inquiry);

// Two values of an outcome that are closer than this count as one.
double inquiry_resolution(const Inquiry *inquiry, int outcome);
// A ray needs a known point to start from. STATUS_INFEASIBLE is left for the caller to word.
bool inquiry_ask(Inquiry *inquiry, const Question *question, Approach approach, Solution *solution,
                 Error *error);
