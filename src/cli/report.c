#include "cli/report.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "system/terminal.h"

int report_failure(const failure_t *failure)
{
    terminal_print_failure(failure);
    return EXIT_FAILED;
}

int report_usage(const char *command, const char *format, ...)
{
    char mistake[MESSAGE_SIZE / 2];
    failure_t line;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(mistake, sizeof mistake, format, arguments);
    va_end(arguments);
    failure_set(&line, "%s (see smc801 %s%s--help)", mistake, command ? command : "",
                command ? " " : "");
    terminal_print_failure(&line);
    return EXIT_USAGE;
}

void report_warnings(warnings_t *warnings)
{
    terminal_print_warnings(warnings);
    warnings->count = 0;
}

int next_option(const char *command, int argc, char **argv, const struct option *options)
{
    const int option = getopt_long(argc, argv, ":h", options, NULL);
    if (option == ':') {
        report_usage(command, "%s needs a value", argv[optind - 1]);
        return OPTION_WRONG;
    }
    if (option == '?' && strncmp(argv[optind - 1], "--", 2) == 0) {
        report_usage(command, "unknown option %s", argv[optind - 1]);
    } else if (option == '?') {
        report_usage(command, "unknown option -%c", optopt);
    }
    return option;
}
