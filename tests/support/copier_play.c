#include "support/testing.h"

#include "support/copier_play.h"

#include <stdlib.h>
#include <string.h>

play_t *play_prepare(void)
{
    play_t *play = calloc(1, sizeof *play);
    assert_non_null(play);
    play->request.headless = true;
    settings_defaults(&play->settings);
    return play;
}

void play_use_fds_bios(play_t *play)
{
    failure_t failure;
    assert_ok(settings_assign(&play->settings, "card.fds_bios=" TEST_FDS_BIOS, &failure), failure);
}

void play_open(play_t *play, const char *path)
{
    failure_t failure;
    play->request.media.file = path;
    play->session = session_open(&play->request, &play->settings, &failure);
    assert_ok(play->session, failure);
    while (session_frame(play->session) == 0) {
        play_frames(play, 1, 0);
    }
}

void play_frames(play_t *play, unsigned count, uint8_t pad)
{
    for (unsigned frame = 0; frame < count; frame++) {
        failure_t failure;
        assert_ok(session_run_frame(play->session, (input_t){.pads = {pad}}, &failure), failure);
    }
}

uint8_t *play_ram(play_t *play)
{
    return console_ram(session_machine(play->session)->console);
}

uint32_t play_picture_crc(const play_t *play)
{
    const uint32_t *pixels = session_picture(play->session);
    return span_crc32(
        (span_t){(const uint8_t *)pixels, sizeof *pixels * CONSOLE_WIDTH * CONSOLE_HEIGHT});
}

void play_close(play_t *play)
{
    failure_t failure;
    assert_ok(session_close(play->session, &failure), failure);
    free(play);
}

const char *scratch_nes2(const char *name, const nes2_parts_t *parts)
{
    enum { RAM_8K = 7, RAM_32K = 9 };
    uint8_t header[16] = "NES\x1A";
    header[4] = (uint8_t)(parts->prg.size / (16 * KIB));
    header[5] = (uint8_t)(parts->chr.size / (8 * KIB));
    header[6] = (uint8_t)(parts->mapper << 4 | (parts->trainer.size > 0) << 2 | parts->vertical);
    header[7] = (uint8_t)((parts->mapper & 0xF0) | 0x08);
    header[8] = (uint8_t)(parts->submapper << 4 | parts->mapper >> 8);
    header[10] = RAM_8K;
    header[11] = parts->chr.size == 0 || parts->mapper == 12 ? RAM_32K : 0;
    header[14] = parts->misc_rom.size > 0;

    buffer_t file = {0};
    const span_t pieces[] = {
        {header, sizeof header}, parts->trainer, parts->prg, parts->chr, parts->misc_rom};
    for (size_t i = 0; i < COUNT_OF(pieces); i++) {
        buffer_append(&file, pieces[i].data, pieces[i].size);
    }
    const char *path = scratch_file(name, buffer_span(&file));
    buffer_free(&file);
    return path;
}

span_t ticker_program(void)
{
    static buffer_t program;
    if (program.size == 0) {
        program = must_read(BUILD_DIR "/tests/doctor/ticker.bin");
    }
    return buffer_span(&program);
}

void play_until_ticking(play_t *play)
{
    for (unsigned frame = 0; play_ram(play)[TICKER_FRAMES] < 3; frame++) {
        assert_true(frame < 600);
        play_frames(play, 1, 0);
    }
}
