// Questions to a global search, with its endings put into words.
#pragma once

#include "oracle/global/search.h"

typedef struct {
    OracleContext *context;
    const Problem *problem;
    GlobalSearch search;
    double scale[MAX_OUTCOMES]; // Each outcome's range, as far as it is known
    double *x;                  // Of the last answer

    int stalls;
    Query last;
    Solution answer;
    long visits; // For the last answer
} GlobalInquiry;

// The program has the problem's variables. The inquiry may not move afterwards.
void global_inquiry_init(GlobalInquiry *inquiry, const Program *program, OracleContext *context);
void global_inquiry_free(GlobalInquiry *inquiry);

// A weighted sum with no weights yet. `limits` may be NULL.
Query global_query(const GlobalInquiry *inquiry, const double *limits);
// Goes on beyond the effort until it has a point and a finite bound, or can say why not.
bool global_answer(GlobalInquiry *inquiry, const Query *query, Effort effort, Solution *solution,
                   Error *error);
// Fails, saying that variable j needs a bound.
bool global_fail_unbounded(const Problem *problem, int j, bool is_upper, Error *error);
// Fails, naming it, if a variable has no bound and its far values cannot be ruled out.
bool global_check_tails(GlobalInquiry *inquiry, Error *error);

// ends.c: fills the payoff table, and sets the inquiry's scales to its ranges.
bool global_find_ends(GlobalInquiry *inquiry, Payoff *payoff, Error *error);
// conflict.c: names rows that cannot hold together, as few as short searches can show.
void global_explain_infeasible(const OracleContext *context, Error *error);
