/* smc801 info: what a file is. */
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "cli/commands.h"
#include "cli/describe.h"
#include "cli/options.h"
#include "cli/report.h"

static const char help[] =
    "Usage: smc801 info [OPTION]... FILE...\n"
    "Say what each file is: its format, device, mode, sizes, trainer and checksums,\n"
    "and anything wrong with it. For a floppy, list its files too.\n"
    "\n"
    "  --json           print a JSON array with one object a file\n"
    "  --mapper N[.S]   the mapper and submapper, in place of the header's\n"
    "  -h, --help       show this help\n"
    "\n"
    "Example:\n"
    "  smc801 info game.ffe disk.img\n";

/* Under the file's own heading, its name in front of each warning would say nothing. */
static const char *without_name(const char *warning, const char *path)
{
    char name[MESSAGE_SIZE];
    text_escape(name, sizeof name, path);
    const size_t length = strlen(name);
    return strncmp(warning, name, length) == 0 && warning[length] == ':' ? warning + length + 2
                                                                         : warning;
}

static void print_warnings(facts_t *facts, const warnings_t *warnings, const char *path)
{
    facts_open_list(facts, "warnings");
    for (size_t i = 0; i < warnings->count; i++) {
        facts_text(facts, facts->json ? NULL : "warning", "%s",
                   without_name(warnings->text[i], path));
    }
    facts_close_list(facts);
}

static bool show_file(facts_t *facts, const char *path, const mapper_choice_t *mapper)
{
    content_t content;
    warnings_t warnings = {0};
    failure_t failure;
    const bool ok = load_any(path, mapper, &content, &warnings, &failure);
    facts_open_object(facts);
    if (facts->json) {
        facts_number(facts, "version", DESCRIBE_VERSION);
        facts_text(facts, "file", "%s", path);
    }
    if (ok) {
        facts_line(facts, "%s", path);
        describe_content(facts, &content, &warnings);
        print_warnings(facts, &warnings, path);
    } else {
        if (facts->json) {
            facts_text(facts, "error", "%s", without_name(failure.text, path));
        }
        fflush(stdout);
        report_failure(&failure);
    }
    facts_close_object(facts);
    content_free(&content);
    return ok;
}

int info_command(int argc, char **argv)
{
    static const struct option options[] = {
        {"json", no_argument, NULL, 'j'},
        {"mapper", required_argument, NULL, 'm'},
        {"help", no_argument, NULL, 'h'},
        {0},
    };
    facts_t facts = {0};
    mapper_choice_t mapper = {0};
    failure_t failure;
    for (int option; (option = next_option("info", argc, argv, options)) != OPTIONS_END;) {
        if (option == OPTION_WRONG) {
            return EXIT_USAGE;
        }
        if (option == 'h') {
            fputs(help, stdout);
            return EXIT_DONE;
        }
        if (option == 'm' && !mapper_choice_parse(optarg, &mapper, &failure)) {
            return report_usage("info", "%s", failure.text);
        }
        facts.json = facts.json || option == 'j';
    }
    if (optind == argc) {
        return report_usage("info", "name at least one file");
    }
    bool ok = true;
    facts_open_list(&facts, NULL);
    for (int i = optind; i < argc; i++) {
        ok = show_file(&facts, argv[i], &mapper) && ok;
    }
    facts_close_list(&facts);
    return ok ? EXIT_DONE : EXIT_FAILED;
}
