#include "base/diskette.h"

#include <stdlib.h>
#include <string.h>

enum {
    TURNS_PER_SECOND = 5,
    SLOT_OVERHEAD = DISKETTE_SLOT_DATA + DISKETTE_CRC_BYTES,
    DOUBLE_DENSITY_GAP = 0x50,
    HIGH_DENSITY_GAP = 0x6C,
    MOST_DOUBLE_DENSITY_SECTORS = 11,
    MOST_HIGH_DENSITY_SECTORS = 21,
};

diskette_t *diskette_create(void)
{
    return calloc(1, sizeof(diskette_t));
}

void diskette_destroy(diskette_t *disk)
{
    free(disk);
}

static diskette_rate_t rate_for(unsigned sectors)
{
    if (sectors <= MOST_DOUBLE_DENSITY_SECTORS) {
        return DISKETTE_250K;
    }
    return sectors <= MOST_HIGH_DENSITY_SECTORS ? DISKETTE_500K : DISKETTE_1000K;
}

bool diskette_format(diskette_t *disk, diskette_geometry_t geometry)
{
    if (geometry.cylinders == 0 || geometry.cylinders > DISKETTE_CYLINDERS || geometry.heads == 0 ||
        geometry.heads > DISKETTE_HEADS || geometry.sectors == 0 ||
        geometry.sectors > DISKETTE_TRACK_BYTES / DISKETTE_PC_SECTOR_BYTES) {
        return false;
    }
    for (unsigned cylinder = 0; cylinder < DISKETTE_CYLINDERS; cylinder++) {
        for (unsigned head = 0; head < DISKETTE_HEADS; head++) {
            diskette_track_t *track = &disk->tracks[cylinder][head];
            diskette_track_erase(track, rate_for(geometry.sectors), false);
            bool used = cylinder < geometry.cylinders && head < geometry.heads;
            for (unsigned record = 1; used && record <= geometry.sectors; record++) {
                diskette_id_t id = {(uint8_t)cylinder, (uint8_t)head, (uint8_t)record,
                                    DISKETTE_PC_SIZE_CODE};
                diskette_track_add(track, id, DISKETTE_PC_SECTOR_BYTES);
            }
        }
    }
    return true;
}

void diskette_track_erase(diskette_track_t *track, diskette_rate_t rate, bool fm)
{
    track->rate = rate;
    track->fm = fm;
    track->gap = 0;
    track->sector_count = 0;
}

static unsigned bytes_used(const diskette_track_t *track)
{
    if (track->sector_count == 0) {
        return 0;
    }
    const diskette_sector_t *last = &track->sectors[track->sector_count - 1];
    return (unsigned)last->offset + last->size;
}

diskette_sector_t *diskette_track_add(diskette_track_t *track, diskette_id_t id, size_t size)
{
    unsigned offset = bytes_used(track);
    if (track->sector_count == DISKETTE_TRACK_SECTORS || size > DISKETTE_MAX_SECTOR_BYTES ||
        size > DISKETTE_TRACK_BYTES - offset) {
        return NULL;
    }
    diskette_sector_t *sector = &track->sectors[track->sector_count++];
    *sector = (diskette_sector_t){.id = id, .offset = (uint16_t)offset, .size = (uint16_t)size};
    memset(track->data + offset, 0, size);
    return sector;
}

const diskette_sector_t *diskette_track_find(const diskette_track_t *track, uint8_t record)
{
    for (unsigned i = 0; i < track->sector_count; i++) {
        if (track->sectors[i].id.record == record) {
            return &track->sectors[i];
        }
    }
    return NULL;
}

unsigned diskette_track_slot(const diskette_track_t *track, unsigned index)
{
    unsigned gap = track->gap;
    if (gap == 0) {
        gap = track->rate == DISKETTE_500K ? HIGH_DENSITY_GAP : DOUBLE_DENSITY_GAP;
    }
    unsigned room = diskette_turn_bytes(track->rate, track->fm) - DISKETTE_FIRST_SLOT;
    unsigned needed = bytes_used(track) + track->sector_count * (SLOT_OVERHEAD + gap);
    unsigned slot = track->sectors[index].offset + index * (SLOT_OVERHEAD + gap);

    /* Images do not record gaps, so a crowded track is drawn together until it fits. */
    return DISKETTE_FIRST_SLOT + (needed > room ? slot * room / needed : slot);
}

unsigned diskette_turn_bytes(diskette_rate_t rate, bool fm)
{
    return diskette_kilobits(rate) * 1000 / (fm ? 16 : 8) / TURNS_PER_SECOND;
}

unsigned diskette_kilobits(diskette_rate_t rate)
{
    static const uint16_t kilobits[] = {[DISKETTE_500K] = 500,
                                        [DISKETTE_300K] = 300,
                                        [DISKETTE_250K] = 250,
                                        [DISKETTE_1000K] = 1000};
    return kilobits[rate];
}

size_t diskette_sector_bytes(uint8_t size_code)
{
    return (size_t)128 << (size_code < DISKETTE_MAX_SIZE_CODE ? size_code : DISKETTE_MAX_SIZE_CODE);
}
