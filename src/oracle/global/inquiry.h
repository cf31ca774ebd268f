// Questions to a global search, with its endings put into words.
#pragma once

#include "oracle/global/search.h"
#include "oracle/oracle.h"

typedef struct {
    const Problem *problem;
    GlobalSearch search;
    double scale[MAX_OUTCOMES]; // Each outcome's range, as far as it is known
    double *x;                  // Of the last answer

    int count, stalls;
    Query last;
    Solution answer;
    long visits; // For the last answer
} GlobalInquiry;

// The program has the problem's variables. The inquiry may not move afterwards.
void global_inquiry_init(GlobalInquiry *inquiry, const Problem *problem, const Program *program,
                         const bool *is_integer, Interrupt interrupt);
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
