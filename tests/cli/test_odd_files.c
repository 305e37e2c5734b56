/* A converted cartridge, and each odd form of its file and its floppy, must play as it does. */
#include "support/media_files.h"

#include <string.h>

#include "support/media_images.h"
#include "support/process.h"

static const diskette_geometry_t geometry = {80, 2, 18};

/* The caller frees it. `name` picks a file on a floppy, or is NULL. */
static buffer_t picture_of(const char *path, const char *name)
{
    const char *picture = scratch_path("picture.png");
    RUN_OK(SMC801, "--headless", "--frames", "90", "--screenshot", picture, path,
           name ? "--run" : NULL, name);
    return must_read(picture);
}

static void check_plays(const char *path, const char *name, const buffer_t *expected)
{
    buffer_t picture = picture_of(path, name);
    if (!span_equal(buffer_span(&picture), buffer_span(expected))) {
        fail_msg("%s shows another picture", path);
    }
    buffer_free(&picture);
}

static const char *converted(const char *cartridge)
{
    const char *path = scratch_path("converted.ffe");
    RUN_OK(SMC801, "convert", "--force", cartridge, path);
    return path;
}

static void each_board_plays_the_same_on_the_card(void **state)
{
    (void)state;
    static const char *const roms[] = {"games/lawn_mower.nes", "games/rhde.nes",
                                       "games/cheril_the_writer.nes", "240p/240pee.nes"};
    for (size_t i = 0; i < COUNT_OF(roms); i++) {
        buffer_t picture = picture_of(rom_path(roms[i]), NULL);
        check_plays(converted(rom_path(roms[i])), NULL, &picture);
        buffer_free(&picture);
    }

    /* With one PRG bank, a CNROM game is also a GNROM one. */
    buffer_t gnrom = must_read(rom_path("games/cheril_the_writer.nes"));
    gnrom.data[6] = (gnrom.data[6] & 0x0F) | 0x20;
    gnrom.data[7] = 0x40;
    const char *path = scratch_take("gnrom.nes", gnrom);
    buffer_t picture = picture_of(path, NULL);
    check_plays(converted(path), NULL, &picture);
    buffer_free(&picture);
}

static void odd_games_play_loose_and_from_a_floppy(void **state)
{
    (void)state;
    const char *path = converted(rom_path("games/croom.nes"));
    buffer_t picture = picture_of(path, NULL);
    for (unsigned oddity = 0; oddity < 4; oddity++) {
        buffer_t game = must_read(path);
        if (oddity == 0) {
            memset(game.data + 8, 0, 2);
        } else if (oddity == 1) {
            memset(game.data + 11, 'j', 501);
        } else if (oddity == 2) {
            buffer_fill(&game, 0x1A, 700);
        } else {
            memset(game.data + 512 + 16 * KIB, 0, 16 * KIB);
        }
        check_plays(scratch_take(test_string("odd%u.img", oddity),
                                 floppy_with(geometry, buffer_span(&game))),
                    "game", &picture);
        check_plays(scratch_take(test_string("odd%u.ffe", oddity), game), NULL, &picture);
    }
    buffer_free(&picture);
}

static void odd_floppies_play(void **state)
{
    (void)state;
    const char *path = converted(rom_path("games/croom.nes"));
    buffer_t picture = picture_of(path, NULL);
    buffer_t game = must_read(path);
    buffer_t raw = floppy_with(geometry, buffer_span(&game));
    scratch_take("folder/sub/A long name.ffe", game);
    check_plays(scratch_path("folder"), "a long name", &picture);
    check_plays(scratch_take("a.hfe", hfe_from_raw(buffer_span(&raw), geometry, SIZE_MAX)), "game",
                &picture);
    check_plays(scratch_take("a.imd", imd_from_raw(buffer_span(&raw), geometry, SIZE_MAX)), "game",
                &picture);

    memset(raw.data + 510, 0, 2 + 512); /* the end mark, and the start of the first FAT */
    check_plays(scratch_file("trimmed.img", (span_t){raw.data, 64 * KIB}), "game", &picture);
    buffer_fill(&raw, 0xF6, 36 * KIB);
    check_plays(scratch_take("82 cylinders.img", raw), "game", &picture);
    buffer_free(&picture);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_board_plays_the_same_on_the_card),
        cmocka_unit_test(odd_games_play_loose_and_from_a_floppy),
        cmocka_unit_test(odd_floppies_play),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
