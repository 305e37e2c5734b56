#include "support/fdc_rig.h"

#include <stdlib.h>

enum { CYLINDERS = 80 };

uint8_t rig_pattern(unsigned cylinder, unsigned head, unsigned record, size_t offset)
{
    return (uint8_t)((cylinder * 41 + head * 97 + record * 7 + offset + offset / 256) % 251 + 1);
}

uint8_t *rig_sector_data(fdc_rig_t *rig, unsigned cylinder, unsigned head, uint8_t record)
{
    diskette_track_t *track = &rig->disk->tracks[cylinder][head];
    const diskette_sector_t *sector = diskette_track_find(track, record);
    assert_non_null(sector);
    return track->data + sector->offset;
}

static fdc_rig_t *create(bool lenient)
{
    fdc_rig_t *rig = calloc(1, sizeof *rig);
    assert_non_null(rig);
    rig->disk = diskette_create();
    assert_non_null(rig->disk);
    assert_true(diskette_format(rig->disk, (diskette_geometry_t){CYLINDERS, 2, RIG_SECTORS}));
    for (unsigned track = 0; track < CYLINDERS * 2; track++) {
        for (unsigned record = 1; record <= RIG_SECTORS; record++) {
            uint8_t *data = rig_sector_data(rig, track / 2, track % 2, (uint8_t)record);
            for (size_t i = 0; i < RIG_SECTOR; i++) {
                data[i] = rig_pattern(track / 2, track % 2, record, i);
            }
        }
    }
    rig->fdc.lenient = lenient;
    fdc_power_on(&rig->fdc);
    fdc_insert(&rig->fdc, 0, rig->disk);
    fdc_set_reset_pin(&rig->fdc, 0, false);
    rig_out(rig, FDC_DIGITAL_OUTPUT, RIG_DRIVE_0);
    return rig;
}

int rig_setup(void **state)
{
    fdc_rig_t *rig = *state = create(false);
    for (unsigned unit = 0; unit < FDC_UNITS; unit++) {
        rig->now += FLOPPY_MILLISECOND;
        rig_command(rig, 0x08);
        assert_result(rig, (uint8_t)(0xC0 | unit), 0);
    }
    rig_out(rig, FDC_DIGITAL_INPUT, DISKETTE_500K);
    rig_command(rig, 0x03, 0xDF, 0x03);
    rig->now = FLOPPY_SECOND + DRIVE_TURN / 2;
    return 0;
}

int rig_setup_lenient(void **state)
{
    *state = create(true);
    return 0;
}

int rig_teardown(void **state)
{
    fdc_rig_t *rig = *state;
    diskette_destroy(rig->disk);
    free(rig);
    return 0;
}

uint8_t rig_in(fdc_rig_t *rig, fdc_register_t reg)
{
    return fdc_read(&rig->fdc, rig->now, reg, 0);
}

void rig_out(fdc_rig_t *rig, fdc_register_t reg, uint8_t value)
{
    fdc_write(&rig->fdc, rig->now, reg, value);
}

bool rig_interrupt(fdc_rig_t *rig)
{
    return rig_in(rig, FDC_STATUS_A) & SRA_INT;
}

uint8_t rig_wait(fdc_rig_t *rig, fdc_register_t reg, uint8_t bits)
{
    floppy_time_t limit = rig->now + 10 * FLOPPY_SECOND;
    while (rig->now < limit) {
        uint8_t value = rig_in(rig, reg);
        if (value & bits) {
            return value;
        }
        rig->now = fdc_steady_until(&rig->fdc, rig->now, reg);
    }
    fail_msg("register %d never showed $%02X", reg, bits);
}

void rig_send_command(fdc_rig_t *rig, span_t command)
{
    for (size_t i = 0; i < command.size; i++) {
        assert_int_equal(rig_in(rig, FDC_MAIN_STATUS) & 0xF0, i == 0 ? 0x80 : 0x90);
        rig_out(rig, FDC_DATA, command.data[i]);
    }
}

size_t rig_transfer(fdc_rig_t *rig, uint8_t *bytes, size_t size)
{
    for (size_t count = 0; count < size; count++) {
        uint8_t status = rig_wait(rig, FDC_MAIN_STATUS, MSR_RQM);
        if (!(status & MSR_NDMA)) {
            return count;
        }
        if (status & MSR_DIO) {
            bytes[count] = rig_in(rig, FDC_DATA);
        } else {
            rig_out(rig, FDC_DATA, bytes[count]);
        }
    }
    return size;
}

void rig_check_result(fdc_rig_t *rig, span_t expected, int line)
{
    size_t count = 0;
    while ((rig_wait(rig, FDC_MAIN_STATUS, MSR_RQM) & 0xF0) == 0xD0) {
        uint8_t byte = rig_in(rig, FDC_DATA);
        if (count < expected.size && byte != expected.data[count]) {
            fail_msg("line %d: result byte %zu is $%02X, not $%02X", line, count, byte,
                     expected.data[count]);
        }
        count++;
    }
    bool status_only = expected.size == 3 && count == 7;
    if (count != expected.size && !status_only) {
        fail_msg("line %d: the result has %zu bytes, not %zu", line, count, expected.size);
    }
}

void assert_pattern(const uint8_t *bytes, size_t size, unsigned cylinder, unsigned head,
                    unsigned record)
{
    for (size_t i = 0; i < size; i++) {
        assert_int_equal(bytes[i], rig_pattern(cylinder, head, record + (unsigned)(i / RIG_SECTOR),
                                               i % RIG_SECTOR));
    }
}
