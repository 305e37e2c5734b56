/* Every figure is for a game that fills the card. Times are the quickest of several rounds, by the
 * clock on the wall, and those of whole commands include starting the program. */
#include "support/testing.h"

#include "figures.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include "measure.h"
#include "support/link_rig.h"
#include "system/machine.h"

enum { SHORT_RUN_FRAMES = 1000, LONG_RUN_FRAMES = 10 * SHORT_RUN_FRAMES, SNAPSHOTS = 200 };

static void print_figure(const char *what, double value, const char *unit)
{
    printf("%-52s %8.1f %s\n", what, value, unit);
}

static double command_ms(unsigned rounds, const char *const *argv)
{
    double quickest = INFINITY;
    for (unsigned round = 0; round < rounds; round++) {
        const double start = seconds_on(CLOCK_MONOTONIC);
        process_expect(0, argv);
        quickest = fmin(quickest, seconds_on(CLOCK_MONOTONIC) - start);
    }
    return quickest * 1e3;
}

static void print_peak_memory(const char *game, unsigned frames)
{
    const process_t process =
        START(SMC801, "--headless", "--frames", test_string("%u", frames), game);
    int status = 0;
    struct rusage usage = {0};
    if (wait4(process.id, &status, 0, &usage) < 0 || status != 0) {
        fail_msg("a headless run of %s failed", game);
    }
    print_figure(test_string("Peak memory of a headless run of %u frames", frames),
                 (double)usage.ru_maxrss / KIB, "MiB");
}

static double floppy_load_ms(const char *game, unsigned rounds)
{
    const char *image = scratch_path("full.img");
    RUN_OK(SMC801, "disk", "create", image);
    RUN_OK(SMC801, "disk", "put", image, game);
    return command_ms(rounds,
                      ARGV(SMC801, "--headless", "--frames", "1", "--run", path_name(game), image));
}

static double upload_ms(const char *game, unsigned rounds)
{
    const char *socket = scratch_path("link");
    double quickest = INFINITY;
    for (unsigned round = 0; round < rounds; round++) {
        const process_t card =
            start_listening(socket, ARGV(SMC801, "--headless", "--link", socket));
        quickest =
            fmin(quickest, command_ms(1, ARGV(SMC801, "link", "send", game, "--socket", socket)));
        process_stop(card, SIGTERM);
    }
    return quickest;
}

/* A frame is run between snapshots, as rewind and run-ahead do, so the caches are as they find
 * them. */
static double snapshot_us(const char *game)
{
    failure_t failure;
    buffer_t state = {0};
    session_t *session = start_game(game);
    double quickest = INFINITY;
    for (unsigned i = 0; i < SNAPSHOTS; i++) {
        run_frame(session, (input_t){0});
        machine_t *machine = session_machine(session);
        const double start = seconds_on(CLOCK_MONOTONIC);
        assert_ok(machine_save(machine, &state, &failure), failure);
        assert_ok(machine_restore(machine, buffer_span(&state), &failure), failure);
        quickest = fmin(quickest, seconds_on(CLOCK_MONOTONIC) - start);
    }
    buffer_free(&state);
    stop_game(session);
    return quickest * 1e6;
}

void print_figures(unsigned rounds)
{
    const char *game = full_size_game();
    puts("With a 768 KiB game");
    print_peak_memory(game, SHORT_RUN_FRAMES);
    print_peak_memory(game, LONG_RUN_FRAMES);
    print_figure("From a loose file to its first frame",
                 command_ms(rounds, ARGV(SMC801, "--headless", "--frames", "1", game)), "ms");
    print_figure("From a floppy to its first frame", floppy_load_ms(game, rounds), "ms");
    print_figure("Upload over the link", upload_ms(game, rounds), "ms");
    print_figure("Snapshot and restore in memory", snapshot_us(game), "us");
    putchar('\n');
}
