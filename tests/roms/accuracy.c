/* Prints the accuracy table, in Markdown: our results from a fresh run, beside the peers' results
 * that come with the test ROMs. */
#include "support/testing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/manifest.h"

static const struct {
    const char *column, *name;
} PEERS[] = {{"mesen", "Mesen 0.9.9"}, {"nestopia", "Nestopia 1.52"}, {"fceumm", "FCEUmm"}};

typedef struct {
    unsigned tests, ours, peers[COUNT_OF(PEERS)];
} tally_t;

static void print_heading(void)
{
    printf("| Suite | Tests | smc801 |");
    for (size_t i = 0; i < COUNT_OF(PEERS); i++) {
        printf(" %s |", PEERS[i].name);
    }
    printf("\n|---|--:|--:|");
    for (size_t i = 0; i < COUNT_OF(PEERS); i++) {
        printf("--:|");
    }
    printf("\n");
}

static void print_tally(const char *name, const tally_t *tally)
{
    printf("| %s | %u | %u |", name, tally->tests, tally->ours);
    for (size_t i = 0; i < COUNT_OF(PEERS); i++) {
        printf(" %u |", tally->peers[i]);
    }
    printf("\n");
}

static void count_row(tally_t *tally, const table_t *manifest, size_t row, bool passed)
{
    tally->tests++;
    tally->ours += passed;
    for (size_t i = 0; i < COUNT_OF(PEERS); i++) {
        tally->peers[i] += strcmp(table_cell(manifest, row, PEERS[i].column), "pass") == 0;
    }
}

/* The peers cannot be traced, so the trace is left out of the comparison. */
static bool is_compared(const table_t *manifest, size_t row)
{
    return manifest_row_is(manifest, row, "core") &&
           strcmp(table_cell(manifest, row, "judge"), "trace") != 0;
}

static void print_suites(const table_t *manifest, buffer_t *failures)
{
    tally_t total = {0};
    tally_t suite = {0};
    const char *suite_name = "";
    for (size_t row = 0; row < manifest->rows; row++) {
        if (!is_compared(manifest, row)) {
            continue;
        }
        const char *path = table_cell(manifest, row, "path");
        const char *name = test_string("%.*s", (int)strcspn(path, "/"), path);
        if (suite.tests > 0 && strcmp(name, suite_name) != 0) {
            print_tally(suite_name, &suite);
            suite = (tally_t){0};
        }
        suite_name = name;
        const bool passed = manifest_run_row(manifest, row, NULL);
        count_row(&suite, manifest, row, passed);
        count_row(&total, manifest, row, passed);
        if (!passed) {
            buffer_printf(failures, "- %s\n", path);
        }
    }
    print_tally(suite_name, &suite);
    print_tally("**All of the above**", &total);
}

static void print_coin(const table_t *manifest, buffer_t *failures)
{
    table_t tests = table_read(rom_path("AccuracyCoin/tests.tsv"));
    const coin_run_t run = manifest_run_coin(manifest, &tests);
    tally_t tally = {.tests = (unsigned)tests.rows};
    for (size_t row = 0; row < tests.rows; row++) {
        if (coin_passed(run.results[row])) {
            tally.ours++;
        } else {
            buffer_printf(failures, "- AccuracyCoin: %s, code %c\n",
                          table_cell(&tests, row, "test"), coin_error_code(run.results[row]));
        }
        for (size_t i = 0; i < COUNT_OF(PEERS); i++) {
            const char *result = table_cell(&tests, row, PEERS[i].column);
            tally.peers[i] += coin_passed((unsigned)strtoul(result, NULL, 16));
        }
    }
    print_tally("**AccuracyCoin**", &tally);
    table_free(&tests);
}

int main(void)
{
    setenv("CI", "1", 1); /* makes a missing ROM an error, as there is no test to skip */
    table_t manifest = table_read(rom_path("manifest.tsv"));
    buffer_t failures = {0};
    print_heading();
    print_suites(&manifest, &failures);
    print_coin(&manifest, &failures);
    if (failures.size > 0) {
        printf("\nFailing:\n\n%s", (const char *)failures.data);
    }
    buffer_free(&failures);
    table_free(&manifest);
    return 0;
}
