/* The disk in memory: its bounds, and where sectors lie on a track. */
#include "support/testing.h"

#include "base/diskette.h"

static int setup(void **state)
{
    *state = diskette_create();
    return *state == NULL;
}

static int teardown(void **state)
{
    diskette_destroy(*state);
    return 0;
}

static void a_geometry_that_does_not_fit_leaves_the_disk_alone(void **state)
{
    diskette_t *disk = *state;
    assert_true(diskette_format(disk, (diskette_geometry_t){80, 2, 18}));
    assert_true(diskette_format(disk, (diskette_geometry_t){40, 1, 9}));
    const diskette_geometry_t bad[] = {{0, 2, 9},  {87, 2, 9}, {80, 0, 9},
                                       {80, 3, 9}, {80, 2, 0}, {80, 2, 49}};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_false(diskette_format(disk, bad[i]));
    }
    assert_int_equal(disk->tracks[39][0].sector_count, 9);
    assert_int_equal(disk->tracks[39][0].rate, DISKETTE_250K);
    assert_int_equal(disk->tracks[39][1].sector_count, 0);
    assert_int_equal(disk->tracks[40][0].sector_count, 0);
}

static void a_track_refuses_too_many_sectors_or_bytes(void **state)
{
    diskette_track_t *track = &((diskette_t *)*state)->tracks[0][0];
    const size_t sizes[] = {0, 128, 1024, 16384, 16385}, fitting[] = {64, 64, 24, 1, 0};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        diskette_track_erase(track, DISKETTE_250K, false);
        while (diskette_track_add(track, (diskette_id_t){0}, sizes[i])) {
            assert_true(diskette_track_slot(track, track->sector_count - 1U) < 6250);
        }
        assert_int_equal(track->sector_count, fitting[i]);
    }
}

static void pc_disks_have_the_pcs_gaps(void **state)
{
    diskette_t *disk = *state;
    diskette_format(disk, (diskette_geometry_t){80, 2, 9});
    assert_int_equal(diskette_track_slot(&disk->tracks[0][0], 8), 146 + 8 * (574 + 0x50));
    diskette_format(disk, (diskette_geometry_t){80, 2, 18});
    assert_int_equal(diskette_track_slot(&disk->tracks[0][0], 17), 146 + 17 * (574 + 0x6C));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_geometry_that_does_not_fit_leaves_the_disk_alone),
        cmocka_unit_test(a_track_refuses_too_many_sectors_or_bytes),
        cmocka_unit_test(pc_disks_have_the_pcs_gaps),
    };
    return cmocka_run_group_tests(tests, setup, teardown);
}
