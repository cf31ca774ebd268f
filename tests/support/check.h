// cmocka, with the assertions that numerical tests need.
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define assert_near(got, want, tolerance) check_near(got, want, tolerance, __FILE__, __LINE__)
#define assert_at_most(got, limit) check_at_most(got, limit, __FILE__, __LINE__)
#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)

// All of them fail on NaN or NULL.
void check_near(double got, double want, double tolerance, const char *file, int line);
void check_at_most(double got, double limit, const char *file, int line);
void check_contains(const char *text, const char *part, const char *file, int line);
