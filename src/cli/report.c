#include "cli/report.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"

static void print_line(const char *kind, const char *text)
{
    char safe[MESSAGE_SIZE * 2];
    text_escape(safe, sizeof safe, text);
    fprintf(stderr, "smc801: %s%s\n", kind, safe);
}

int report_failure(const failure_t *failure)
{
    print_line("", failure->text);
    return EXIT_FAILED;
}

int report_usage(const char *command, const char *format, ...)
{
    char mistake[MESSAGE_SIZE / 2];
    char line[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(mistake, sizeof mistake, format, arguments);
    va_end(arguments);
    text_format(line, sizeof line, "%s (see smc801 %s%s--help)", mistake, command ? command : "",
                command ? " " : "");
    print_line("", line);
    return EXIT_USAGE;
}

void report_warnings(warnings_t *warnings)
{
    for (size_t i = 0; i < warnings->count; i++) {
        print_line("warning: ", warnings->text[i]);
    }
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
