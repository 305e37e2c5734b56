#include "hw/floppy/drive.h"

void drive_power_on(drive_t *drive)
{
    *drive = (drive_t){
        .disk = drive->disk, .write_protected = drive->write_protected, .disk_changed = true};
}

void drive_insert(drive_t *drive, floppy_time_t now, diskette_t *disk)
{
    drive->disk = disk;
    drive->disk_changed = true;
    if (drive->motor_on) {
        drive->at_speed = now + DRIVE_SPIN_UP;
    }
}

void drive_set_motor(drive_t *drive, floppy_time_t now, bool on)
{
    if (on && !drive->motor_on) {
        drive->at_speed = now + DRIVE_SPIN_UP;
    }
    drive->motor_on = on;
}

void drive_step(drive_t *drive, bool inward)
{
    if (inward && drive->cylinder < DISKETTE_CYLINDERS - 1) {
        drive->cylinder++;
    } else if (!inward && drive->cylinder > 0) {
        drive->cylinder--;
    }
    if (drive->disk) {
        drive->disk_changed = false;
    }
}

bool drive_is_turning(const drive_t *drive)
{
    return drive->disk && drive->motor_on;
}

bool drive_at_index(const drive_t *drive, floppy_time_t now)
{
    return drive_is_turning(drive) && now >= drive->at_speed &&
           now % DRIVE_TURN < DRIVE_INDEX_PULSE;
}

floppy_time_t drive_next_index_edge(const drive_t *drive, floppy_time_t now)
{
    if (now < drive->at_speed) {
        return drive->at_speed;
    }
    return drive_next_pass(now, now % DRIVE_TURN < DRIVE_INDEX_PULSE ? DRIVE_INDEX_PULSE : 0);
}

bool drive_is_protected(const drive_t *drive)
{
    return !drive->disk || drive->write_protected;
}

diskette_track_t *drive_track(const drive_t *drive, unsigned head)
{
    return drive->disk ? &drive->disk->tracks[drive->cylinder][head] : NULL;
}

floppy_time_t drive_next_pass(floppy_time_t now, floppy_time_t angle)
{
    return now + DRIVE_TURN - (now % DRIVE_TURN + DRIVE_TURN - angle % DRIVE_TURN) % DRIVE_TURN;
}

void drive_serialize(drive_t *drive, state_io_t *io)
{
    state_begin_chunk(io, "DRIV", 1);
    state_bool(io, &drive->disk_changed);
    state_bool(io, &drive->motor_on);
    state_u8_below(io, &drive->cylinder, DISKETTE_CYLINDERS);
    state_u64(io, &drive->at_speed);
    state_end_chunk(io);
}
