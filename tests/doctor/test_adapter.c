/* The RAM adapter and its drive, driven by the test BIOS in fds_bios.s. */
#include "support/testing.h"

#include <string.h>

#include "support/copier_play.h"
#include "support/process.h"
#include "support/quick_disks.h"

enum { BIOS_ERROR = 0x1B0, ERROR_BAD_CRC = 2, RAM = 0x6000, FRAMES_MAX = 600 };

static uint8_t patterns[2][KIB];

/* Two sides with the ticker, which saves as the second file of the side in the drive. */
static const char *ticker_disk(const char *name, bool with_more_files)
{
    uint64_t seed = 4;
    random_fill(&seed, &patterns[0][0], sizeof patterns);
    test_disk_t disk = {0};
    for (size_t side = 0; side < 2; side++) {
        test_disk_add_side(&disk);
        test_disk_add_file(&disk, (test_file_t){.address = 0xC000, .data = ticker_program()});
        if (with_more_files) {
            span_t data = {patterns[side], KIB};
            test_disk_add_file(&disk, (test_file_t){1, 1, 0x1000, .data = data});
            test_disk_add_file(&disk,
                               (test_file_t){TEST_LAST_BOOT_FILE + 1, 0, 0x9000, .data = data});
        }
    }
    const char *path = test_disk_save(&disk, QUICK_DISK_FWNES, name);
    test_disk_free(&disk);
    return path;
}

static play_t *open_disk(const char *path, bool keeps_saves)
{
    play_t *play = play_prepare();
    play->request.headless = !keeps_saves;
    play_use_fds_bios(play);
    play_open(play, path);
    return play;
}

static fds_t *adapter(play_t *play)
{
    return session_machine(play->session)->adapter;
}

static void the_boot_files_load_at_disk_speed(void **state)
{
    (void)state;
    play_t *play = open_disk(ticker_disk("boot", true), false);
    play_frames(play, 20, 0);
    assert_true(session_is_busy(play->session));
    play_until_ticking(play);
    assert_false(session_is_busy(play->session));

    /* The head's return, and 14,800 bytes of lead-in, gaps and blocks at 199 a frame. */
    assert_in_range(session_frame(play->session), 9 + 74, 9 + 74 + 5);
    assert_int_equal(machine_map(session_machine(play->session)), CARD_MAP_PASS_THROUGH);
    assert_memory_equal(adapter(play)->ram + 0xC000 - RAM, ticker_program().data, 8 * KIB);
    assert_memory_equal(adapter(play)->chr + 0x1000, patterns[0], KIB);
    assert_memory_not_equal(adapter(play)->ram + 0x9000 - RAM, patterns[0], KIB);
    play_close(play);
}

static void the_timer_interrupts_the_game(void **state)
{
    (void)state;
    play_t *play = open_disk(ticker_disk("timer", false), false);
    play_until_ticking(play);
    uint8_t before = play_ram(play)[TICKER_IRQS];
    play_frames(play, 40, 0);
    /* The handler takes some 30 cycles to restart a count of 7,000. */
    assert_in_range((uint8_t)(play_ram(play)[TICKER_IRQS] - before), 169, 170);
    play_close(play);
}

static void one_wrong_bit_is_a_crc_error(void **state)
{
    (void)state;
    play_t *play = open_disk(ticker_disk("damaged", false), false);
    adapter(play)->drive.tracks[0].data[8000] ^= 0x04;
    play_frames(play, 90, 0);
    assert_int_equal(play_ram(play)[BIOS_ERROR], ERROR_BAD_CRC);
    assert_int_equal(play_ram(play)[TICKER_FRAMES], 0);
    play_close(play);
}

static void a_side_change_empties_the_drive_for_a_second(void **state)
{
    (void)state;
    play_t *play = open_disk(ticker_disk("sides", true), false);
    assert_int_equal(session_side_count(play->session), 2);
    session_change_side(play->session, 1);
    assert_int_equal(session_side(play->session), 1);

    const console_t *console = session_machine(play->session)->console;
    play_frames(play, 58, 0);
    assert_int_equal(console_peek_cpu(console, 0x4032) & 7, 7);
    play_frames(play, 4, 0);
    assert_int_equal(console_peek_cpu(console, 0x4032) & 7, 2);
    play_until_ticking(play);
    assert_memory_equal(adapter(play)->chr + 0x1000, patterns[1], KIB);
    play_close(play);
}

/* Returns the byte that was saved. */
static uint8_t save_after(play_t *play, unsigned frames)
{
    play_until_ticking(play);
    play_frames(play, frames, 0);
    for (unsigned frame = 0; play_ram(play)[TICKER_SAVES] == 0; frame++) {
        assert_true(frame < FRAMES_MAX);
        play_frames(play, 1, PAD_A);
    }
    return play_ram(play)[TICKER_FRAMES];
}

static void a_written_file_comes_back_and_the_image_is_untouched(void **state)
{
    (void)state;
    const char *path = ticker_disk("saving", false);
    buffer_t original = must_read(path);

    /* The first round adds the file, and the second writes over it. */
    uint8_t saved = 0;
    for (unsigned round = 0; round < 3; round++) {
        play_t *play = open_disk(path, true);
        play_until_ticking(play);
        assert_int_equal(adapter(play)->ram[TICKER_SAVED - RAM], saved);
        if (round < 2) {
            uint8_t earlier = saved;
            saved = save_after(play, 5 + 10 * round);
            assert_true(saved > earlier);
        }
        play_close(play);
    }
    buffer_t after = must_read(path);
    assert_true(span_equal(buffer_span(&after), buffer_span(&original)));
    buffer_free(&after);
    buffer_free(&original);
}

static void what_is_written_passes_the_crc_check(void **state)
{
    (void)state;
    play_t *play = open_disk(ticker_disk("rereading", false), false);
    uint8_t saved = save_after(play, 7);
    adapter(play)->ram[TICKER_SAVED - RAM] = 0;
    play_ram(play)[TICKER_FRAMES] = 0;
    console_reset(session_machine(play->session)->console);
    play_until_ticking(play);
    assert_int_equal(adapter(play)->ram[TICKER_SAVED - RAM], saved);
    play_close(play);
}

static void data_irqs_come_with_the_motor_off_but_not_in_a_gap(void **state)
{
    (void)state;
    buffer_t track = {0};
    buffer_fill(&track, 0, 100);
    fds_drive_t drive;
    fds_drive_power_on(&drive, &track, 1);
    fds_drive_control(&drive, 0, FDS_DATA_IRQ | FDS_IN_BLOCK);
    assert_int_equal(fds_drive_next(&drive), 150);
    fds_drive_run(&drive, 150);
    assert_true(fds_drive_irq(&drive));

    /* A gap gives no bytes, and so no IRQ. */
    fds_drive_control(&drive, 150, FDS_DATA_IRQ | FDS_IN_BLOCK | FDS_READ | FDS_SCAN);
    while (drive.state != FDS_HEAD_AT_END) {
        assert_false(fds_drive_irq(&drive));
        fds_drive_run(&drive, fds_drive_next(&drive));
    }
    assert_int_equal(drive.head, 100);
    buffer_free(&track);
}

static void without_a_bios_the_user_is_told_what_is_needed(void **state)
{
    (void)state;
    outcome_t outcome =
        RUN_STATUS(1, SMC801, "--headless", "--frames", "1", ticker_disk("plain", false));
    assert_contains(outcome.err, "plain.fds");
    assert_contains(outcome.err, "--fds-bios");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_boot_files_load_at_disk_speed),
        cmocka_unit_test(the_timer_interrupts_the_game),
        cmocka_unit_test(one_wrong_bit_is_a_crc_error),
        cmocka_unit_test(a_side_change_empties_the_drive_for_a_second),
        cmocka_unit_test(a_written_file_comes_back_and_the_image_is_untouched),
        cmocka_unit_test(what_is_written_passes_the_crc_check),
        cmocka_unit_test(data_irqs_come_with_the_motor_off_but_not_in_a_gap),
        cmocka_unit_test(without_a_bios_the_user_is_told_what_is_needed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
