// A session for tests, with a host that does all its work at once.
#pragma once

#include "commands/host.h"

typedef struct {
    Launch launch;
    Session *session;
    Reply reply;    // Of the last call
    int polls_left; // While positive, the interrupt fires when it has been polled this often
} TestSession;

// `model` is a file or an example, or NULL for none.
TestSession *test_session_open(const char *model);
// The same as the screen's session.
TestSession *test_session_open_screen(const char *model);
void test_session_close(TestSession *test);

// Works until idle or interrupted, and takes the reply.
void test_session_settle(TestSession *test);
// Runs lines, and says whether all succeeded.
bool tries(TestSession *test, const char *lines);
// Runs lines that must succeed, and returns their output.
const char *says(TestSession *test, const char *lines);
// Runs lines that must fail, and returns the complaint.
const char *refuses(TestSession *test, const char *lines);
// What `print` gives; NaN for unknown.
double printed(TestSession *test, const char *expression);
