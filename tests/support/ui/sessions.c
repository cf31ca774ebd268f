#include "support/ui/sessions.h"

#include "base/memory.h"
#include "support/check.h"

#include <string.h>

static bool count_poll(void *context)
{
    TestSession *test = context;
    if (test->polls_left > 1)
        test->polls_left--;
    return test->polls_left == 1;
}

static TestSession *open_session(const char *model, bool is_screen)
{
    TestSession *test = NEW(TestSession);
    test->launch = (Launch){.model = model, .ascii = true, .columns = 80, .rows = 24};
    test->session = session_create(&test->launch, (Host){{count_poll, test}, is_screen});
    Error error;
    if (!session_start(test->session, &error))
        fail_msg("%s", error.message);
    return test;
}

TestSession *test_session_open(const char *model)
{
    return open_session(model, false);
}

TestSession *test_session_open_screen(const char *model)
{
    TestSession *test = open_session(model, true);
    test_session_settle(test);
    return test;
}

static void forget_reply(TestSession *test)
{
    text_free(&test->reply.output);
    text_free(&test->reply.complaint);
}

void test_session_close(TestSession *test)
{
    forget_reply(test);
    session_free(test->session);
    free(test);
}

void test_session_settle(TestSession *test)
{
    while (test->polls_left != 1 && session_delay(test->session) == 0)
        session_work(test->session);
    if (test->polls_left == 1)
        session_pause(test->session);
    test->polls_left = 0;
    forget_reply(test);
    test->reply = session_take_reply(test->session);
}

bool tries(TestSession *test, const char *lines)
{
    session_execute(test->session, lines);
    test_session_settle(test);
    return !test->reply.failed;
}

const char *says(TestSession *test, const char *lines)
{
    if (!tries(test, lines))
        fail_msg("%s: %s", lines, text_view(&test->reply.complaint));
    return text_view(&test->reply.output);
}

const char *refuses(TestSession *test, const char *lines)
{
    if (tries(test, lines))
        fail_msg("%s: no failure", lines);
    return text_view(&test->reply.complaint);
}

double printed(TestSession *test, const char *expression)
{
    char *line = string_printf("print %s", expression);
    const char *output = says(test, line);
    free(line);
    size_t length = strlen(expression);
    assert_true(strncmp(output, expression, length) == 0 &&
                strncmp(output + length, " = ", 3) == 0);
    return output[length + 3] == '?' ? NAN : strtod(output + length + 3, NULL);
}
