/* What went wrong, and what was guessed, as sentences for the user.
 * A function that can fail returns bool and takes a failure_t last. Parsers state the cause;
 * whoever knows the file's name puts it in front with fail_in(). */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))

enum { MESSAGE_SIZE = 1024, WARNINGS_MAX = 16 };

typedef struct {
    char text[MESSAGE_SIZE]; /* one line, with no full stop */
} failure_t;

typedef struct {
    size_t count;
    char text[WARNINGS_MAX][MESSAGE_SIZE];
} warnings_t;

void failure_set(failure_t *failure, const char *format, ...) PRINTF_LIKE(2);

/* Puts "NAME: " in front of the text, with NAME made safe for a terminal. */
void failure_name(failure_t *failure, const char *name);

/* Puts "line NUMBER: " in front of the text. */
void failure_line(failure_t *failure, size_t number);

/* Sets the text to "NAME: " and errno's description. */
void failure_from_errno(failure_t *failure, const char *name);

static inline bool failed(void)
{
    return false;
}

/* The same four, giving false: `return fail(failure, "...")`. They are macros so that the
 * compiler and the analyser see the false. `failure` may be NULL. */
#define fail(...) (failure_set(__VA_ARGS__), failed())
#define fail_in(failure, name) (failure_name(failure, name), failed())
#define fail_at_line(failure, number) (failure_line(failure, number), failed())
#define fail_errno(failure, name) (failure_from_errno(failure, name), failed())

/* Warnings past the last place are dropped. `warnings` may be NULL. */
void warnings_add(warnings_t *warnings, const char *format, ...) PRINTF_LIKE(2);

/* Puts "NAME: " in front of each warning from number `first` on. */
void warnings_name(warnings_t *warnings, size_t first, const char *name);
