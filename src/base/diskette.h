/* A 3.5" disk in memory: tracks of sectors, each with the ID and marks that a controller would
 * find. Its size is fixed, so formatting a track never allocates and no guest can make it grow. Not
 * here: image files, file systems, and the drive that spins it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    DISKETTE_CYLINDERS = 86, /* as far as the head travels */
    DISKETTE_HEADS = 2,
    DISKETTE_TRACK_SECTORS = 64,
    DISKETTE_TRACK_BYTES = 25000, /* one turn at the highest rate */
    DISKETTE_MAX_SIZE_CODE = 7,
    DISKETTE_MAX_SECTOR_BYTES = 128 << DISKETTE_MAX_SIZE_CODE,
    DISKETTE_PC_SIZE_CODE = 2,
    DISKETTE_PC_SECTOR_BYTES = 128 << DISKETTE_PC_SIZE_CODE,
};

/* Where the parts of a sector lie, in bytes from the start of its slot on the track. */
enum {
    DISKETTE_FIRST_SLOT = 146, /* from the index hole */
    DISKETTE_SLOT_ID = 16,
    DISKETTE_SLOT_ID_END = 22,
    DISKETTE_SLOT_DATA = 60,
    DISKETTE_CRC_BYTES = 2,
};

/* Numbered as in the controller's rate register. */
typedef enum {
    DISKETTE_500K,
    DISKETTE_300K,
    DISKETTE_250K,
    DISKETTE_1000K,
} diskette_rate_t;

typedef struct {
    uint8_t cylinder, head, record, size_code; /* C, H, R, N */
} diskette_id_t;

typedef struct {
    diskette_id_t id;
    bool deleted; /* has a deleted-data mark */
    bool bad_id_crc;
    bool bad_data_crc;
    bool no_data;    /* an ID with no data field after it */
    uint16_t offset; /* of its bytes in the track's `data` */
    uint16_t size;
} diskette_sector_t;

/* A track with no sectors is unformatted. */
typedef struct {
    diskette_rate_t rate;
    bool fm;     /* single density; otherwise MFM */
    uint8_t gap; /* bytes between sectors; 0 stands for the usual gap */
    uint8_t sector_count;
    diskette_sector_t sectors[DISKETTE_TRACK_SECTORS]; /* in the order they pass the head */
    uint8_t data[DISKETTE_TRACK_BYTES];
} diskette_track_t;

typedef struct {
    uint64_t writes; /* sectors written and tracks formatted by a drive: it grows when the disk
                        changes */
    diskette_track_t tracks[DISKETTE_CYLINDERS][DISKETTE_HEADS];
} diskette_t;

/* The shape of a PC disk: every track has 512-byte sectors numbered from 1. */
typedef struct {
    unsigned cylinders, heads, sectors;
} diskette_geometry_t;

/* An unformatted disk, or NULL if memory is short. */
diskette_t *diskette_create(void);
void diskette_destroy(diskette_t *disk);

/* Erases the whole disk and formats it as a PC would, at the rate that suits the sector count, with
 * every byte 0. False, with the disk untouched, if the geometry is empty or does not fit. */
bool diskette_format(diskette_t *disk, diskette_geometry_t geometry);

void diskette_track_erase(diskette_track_t *track, diskette_rate_t rate, bool fm);

/* Appends a good sector of `size` zero bytes. NULL if the track cannot hold it. */
diskette_sector_t *diskette_track_add(diskette_track_t *track, diskette_id_t id, size_t size);

/* The first sector whose ID has this record number, or NULL. Its bytes are at track->data + offset.
 */
const diskette_sector_t *diskette_track_find(const diskette_track_t *track, uint8_t record);

/* Bytes from the index hole to the slot of sectors[index]; always less than one turn. */
unsigned diskette_track_slot(const diskette_track_t *track, unsigned index);

/* Bytes that pass the head in one turn at 300 rpm. */
unsigned diskette_turn_bytes(diskette_rate_t rate, bool fm);

unsigned diskette_kilobits(diskette_rate_t rate);

/* The data length that an ID's N stands for. Codes past the largest count as the largest. */
size_t diskette_sector_bytes(uint8_t size_code);
