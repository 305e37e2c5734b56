/* How every command ends, and what it says on standard error. */
#pragma once

#include "base/failure.h"

enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_USAGE = 2 };

/* Prints the line and returns EXIT_FAILED. */
int report_failure(const failure_t *failure);

/* Prints the line, pointing to `smc801 COMMAND --help`, and returns EXIT_USAGE.
 * `command` is NULL for playing. */
int report_usage(const char *command, const char *format, ...) PRINTF_LIKE(2);

/* Prints the warnings and forgets them. */
void report_warnings(warnings_t *warnings);
