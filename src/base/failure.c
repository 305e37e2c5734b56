#include "base/failure.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"

enum { NAME_SIZE = MESSAGE_SIZE / 2 };

static void put_name_first(char text[MESSAGE_SIZE], const char *name)
{
    char safe[NAME_SIZE];
    char cause[MESSAGE_SIZE];
    text_escape(safe, sizeof safe, name);
    text_copy(cause, sizeof cause, text);
    text_format(text, MESSAGE_SIZE, "%s: %s", safe, cause);
}

void failure_set(failure_t *failure, const char *format, ...)
{
    if (failure) {
        /* An argument may be the old text. */
        failure_t fresh;
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(fresh.text, sizeof fresh.text, format, arguments);
        va_end(arguments);
        text_copy(failure->text, sizeof failure->text, fresh.text);
    }
}

void failure_name(failure_t *failure, const char *name)
{
    if (failure) {
        put_name_first(failure->text, name);
    }
}

void failure_line(failure_t *failure, size_t number)
{
    if (failure) {
        failure_set(failure, "line %zu: %s", number, failure->text);
    }
}

void failure_from_errno(failure_t *failure, const char *name)
{
    failure_set(failure, "%s", strerror(errno));
    failure_name(failure, name);
}

void warnings_add(warnings_t *warnings, const char *format, ...)
{
    if (warnings && warnings->count < WARNINGS_MAX) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(warnings->text[warnings->count++], MESSAGE_SIZE, format, arguments);
        va_end(arguments);
    }
}

void warnings_name(warnings_t *warnings, size_t first, const char *name)
{
    for (size_t i = first; warnings && i < warnings->count; i++) {
        put_name_first(warnings->text[i], name);
    }
}
