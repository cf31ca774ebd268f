// Expressions about the run and the model's names at a point.
#pragma once

#include "base/text/number.h"
#include "session/session.h"

extern const char RUN_VALUE_NAMES[];

// At the cursor, and at the point in hand (exploring.h).
bool session_evaluate(const Session *session, const char *expression, double *value, Error *error);
// The same, but it must be a finite number.
bool session_number(const Session *session, const char *expression, double *value, Error *error);
// At any step and its own point.
bool session_evaluate_at(const Session *session, const char *expression, int step, double *value,
                         Error *error);
// Rounded outwards if the expression is a bound.
NumberText value_text(const char *expression, double value, int digits);
// `$name = EXPR`
bool session_assign(Session *session, const char *assignment, Error *error);
const Strings *session_kept_names(const Session *session);
