// A subproblem in words, for an oracle's report.
#pragma once

#include "oracle/oracle_type.h"

#include <limits.h>

enum { MOST_ACCOUNTED = 24 };

typedef struct {
    Question question;
    const double *normal; // May be NULL
    const char *engine;
    double value, bound;
    bool is_whole; // The integer variables were kept so
    bool is_cut_short, had_second_stage;
    const ActiveConstraint *active; // Only the first MOST_ACCOUNTED are read
    int active_count;
} Account;

void account_write(const Problem *problem, const Account *account, Text *out);
