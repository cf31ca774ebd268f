// Walking through a lesson: running its pages' commands, and marking answers by the real run.
#pragma once

#include "commands/command.h"

typedef enum { LESSON_READING, LESSON_CHOOSING, LESSON_ESTIMATING } LessonState;

bool lesson_is_open(const Session *session);
LessonState lesson_state(const Session *session);
// Of the present page.
int lesson_choice_count(const Session *session);
void lesson_show(const Session *session, Text *heading, Text *page);

Handler do_lesson, do_answer;
