/* Hostile files under a memory and time cap, and hosts that cannot be written to. */
#include "support/media_files.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/media_images.h"
#include "support/process.h"

/* ASan reserves terabytes of addresses, so there the cap is on each allocation. */
#ifdef __SANITIZE_ADDRESS__
#define CAPPED                                                                                     \
    "env", "ASAN_OPTIONS=exitcode=99:max_allocation_size_mb=12", "prlimit", "--cpu=5", SMC801
#else
#define CAPPED "prlimit", "--cpu=5", "--data=25000000", SMC801
#endif

#define ON_A_FULL_DISK "prlimit", "--fsize=20000", SMC801

static const diskette_geometry_t double_density = {80, 2, 9};
static const span_t mine = {(const uint8_t *)"mine", 4};
static uint64_t seed = 9;

static void check_refused_when_capped(const char *path, const char *cause)
{
    assert_refused(path, cause, CAPPED, "info", path);
    assert_refused(path, cause, CAPPED, "--headless", "--frames", "1", path);
}

static void zip_bombs_are_refused(void **state)
{
    (void)state;
    buffer_t zeros = {0};
    buffer_fill(&zeros, 0, 40 * MIB);
    const span_t part = {zeros.data, 15 * MIB};
    check_refused_when_capped(
        scratch_take("large.zip", zip_from(&(zip_member_t){"a", buffer_span(&zeros), 0}, 1)),
        "limit of 16 MiB");
    check_refused_when_capped(
        scratch_take("liar.zip", zip_from(&(zip_member_t){"a", buffer_span(&zeros), 1000}, 1)),
        "damaged");
    check_refused_when_capped(
        scratch_take("parts.zip",
                     zip_from((const zip_member_t[]){{"a", part, 0}, {"b", part, 0}}, 2)),
        "limit of 16 MiB");
    buffer_free(&zeros);

    static zip_member_t many[1025];
    for (size_t i = 0; i < COUNT_OF(many); i++) {
        many[i] = (zip_member_t){test_string("%zu", i), mine, 0};
    }
    check_refused_when_capped(scratch_take("many.zip", zip_from(many, COUNT_OF(many))),
                              "limit of 1024 files");
}

static void absurd_sizes_are_refused(void **state)
{
    (void)state;
    const char *huge = scratch_text("huge", "NES\x1A");
    assert_int_equal(truncate(huge, (off_t)1 << 32), 0);
    check_refused_when_capped(huge, "limit of 16 MiB");
    check_refused_when_capped(
        scratch_take("exponent.nes", ines_file(&seed, HEADER(0xFF, 0xFF, 0, 8, 0, 0xFF), KIB)),
        "it has 1040");
    check_refused_when_capped(
        scratch_take("units.nes", ines_file(&seed, HEADER(0xFF, 0xFF, 0, 8, 0, 0xEE), KIB)),
        "it has 1040");
}

static void a_looping_chain_is_refused(void **state)
{
    (void)state;
    buffer_t image = floppy_with(double_density, mine);
    set_720k_fat(&image, 2, 2);
    put_le32(image.data + ROOT_720K + 0x1C, UINT32_MAX);
    const char *path = scratch_take("chain.img", image);
    assert_refused("GAME.FFE", "loops", CAPPED, "disk", "get", "--to", scratch_path("chain"), path,
                   "GAME.FFE");
    assert_contains(
        RUN_STATUS(1, CAPPED, "--headless", "--frames", "1", "--run", "GAME.FFE", path).err,
        "loops");
    assert_contains(RUN_OK(CAPPED, "info", path).out, "loops");
}

static void looping_folders_are_refused(void **state)
{
    (void)state;
    buffer_t image = floppy_with(double_density, mine);
    image.data[ROOT_720K + 0x0B] = 0x10;
    memcpy(image.data + DATA_720K, image.data + ROOT_720K, 32);
    const char *path = scratch_take("folder.img", image);
    assert_refused(path, "loops", CAPPED, "disk", "list", path);
    assert_refused(path, "loops", CAPPED, "disk", "get", "--to", scratch_path("folder"), path);

    scratch_file("loop/inner/file", mine);
    assert_int_equal(symlink("..", scratch_path("loop/inner/up")), 0);
    check_refused_when_capped(scratch_path("loop"), "loops");
    scratch_file("deep/1/2/3/4/5/6/7/8/9/10/11/12/13/14/15/16/17/file", mine);
    check_refused_when_capped(scratch_path("deep"), "limit of 16");
}

static void files_that_share_clusters_cannot_fill_the_host(void **state)
{
    (void)state;
    buffer_t contents = random_bytes(&seed, 700 * KIB);
    buffer_t image = floppy_with(double_density, buffer_span(&contents));
    for (unsigned i = 1; i < 112; i++) {
        uint8_t *record = image.data + ROOT_720K + 32 * i;
        memcpy(record, image.data + ROOT_720K, 32);
        record[0] = (uint8_t)('A' + i / 26);
        record[1] = (uint8_t)('a' + i % 26);
    }
    const char *path = scratch_take("shared.img", image);
    assert_refused(path, "limit of 16 MiB", SMC801, "disk", "get", "--to", scratch_path("shared"),
                   path);
    buffer_free(&contents);
}

typedef struct {
    const char *game, *image, *output, *got;
    buffer_t image_bytes;
} host_t;

static host_t make_host(const char *folder)
{
    buffer_t game = small_ffe_file(&seed);
    host_t host = {.image_bytes = floppy_with(double_density, buffer_span(&game))};
    host.game = scratch_take("new.ffe", game);
    host.image = scratch_file(test_string("%s/a.img", folder), buffer_span(&host.image_bytes));
    host.output = scratch_file(test_string("%s/b.nes", folder), mine);
    host.got = scratch_file(test_string("%s/GAME.FFE", folder), mine);
    return host;
}

static void check_host_is_whole(host_t *host, const char *folder)
{
    assert_file_holds(host->image, buffer_span(&host->image_bytes));
    assert_file_holds(host->output, mine);
    assert_file_holds(host->got, mine);
    assert_string_equal(RUN_OK("env", "LC_ALL=C", "ls", "-A", folder).out,
                        "GAME.FFE\na.img\nb.nes\n");
    buffer_free(&host->image_bytes);
}

static void a_full_disk_leaves_every_file_whole(void **state)
{
    (void)state;
    const char *folder = scratch_path("full");
    host_t host = make_host("full");
    assert_refused(host.image, "too large", ON_A_FULL_DISK, "disk", "put", host.image, host.game);
    assert_refused(host.image, "too large", ON_A_FULL_DISK, "disk", "remove", host.image,
                   "GAME.FFE");
    assert_refused(host.image, "too large", ON_A_FULL_DISK, "disk", "create", "--force",
                   host.image);
    assert_refused(host.got, "too large", ON_A_FULL_DISK, "disk", "get", "--force", "--to", folder,
                   host.image);
    assert_refused(host.output, "too large", ON_A_FULL_DISK, "convert", "--force", host.game,
                   host.output);
    check_host_is_whole(&host, folder);
}

static void a_read_only_folder_leaves_every_file_whole(void **state)
{
    (void)state;
    const char *folder = scratch_path("locked");
    host_t host = make_host("locked");
    /* Root gives up the power to ignore permissions; anyone else has nothing to give up. */
    const char *drop = geteuid() == 0 ? "--bounding-set=-dac_override" : "--no-new-privs";
#define AS_A_USER "setpriv", "--inh-caps=-all", drop, SMC801
    assert_int_equal(chmod(folder, 0555), 0);
    assert_refused(host.image, "denied", AS_A_USER, "disk", "put", host.image, host.game);
    assert_refused("new.img", "denied", AS_A_USER, "disk", "create",
                   scratch_path("locked/new.img"));
    assert_refused(host.got, "denied", AS_A_USER, "disk", "get", "--force", "--to", folder,
                   host.image);
    assert_refused(host.output, "denied", AS_A_USER, "convert", "--force", host.game, host.output);
    assert_int_equal(chmod(folder, 0755), 0);
    check_host_is_whole(&host, folder);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(zip_bombs_are_refused),
        cmocka_unit_test(absurd_sizes_are_refused),
        cmocka_unit_test(a_looping_chain_is_refused),
        cmocka_unit_test(looping_folders_are_refused),
        cmocka_unit_test(files_that_share_clusters_cannot_fill_the_host),
        cmocka_unit_test(a_full_disk_leaves_every_file_whole),
        cmocka_unit_test(a_read_only_folder_leaves_every_file_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
