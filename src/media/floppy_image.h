/* Image files of 3.5" disks, to and from the tracks that a drive spins: raw, HFE and IMD.
 * Not here: the files on the disk (fat12.h). */
#pragma once

#include "base/bytes.h"
#include "base/diskette.h"

typedef enum { FLOPPY_RAW, FLOPPY_HFE, FLOPPY_IMD } floppy_format_t;

/* Recognises HFE and IMD by their signatures, and a raw image by its boot sector, its FAT or its
 * size. */
bool floppy_image_detect(span_t file, floppy_format_t *format);

/* Replaces all of `disk`. A raw image is mended on the way as fat12_open() describes. */
bool floppy_image_read(span_t file, diskette_t *disk, warnings_t *warnings, failure_t *failure);

/* Appends the disk as a raw image. Fails if that would lose something: a track formatted unlike
 * the first, or a sector with a mark or an error. */
bool floppy_image_write_raw(const diskette_t *disk, buffer_t *file, failure_t *failure);

/* Appends whatever PC sectors can be read, in raw order, with zeros for the others, and warns of
 * those. Fails only if the first track has none. */
bool floppy_image_flatten(const diskette_t *disk, buffer_t *file, warnings_t *warnings,
                          failure_t *failure);

/* The shape that the first track sets, and as many cylinders as are formatted. */
diskette_geometry_t floppy_image_geometry(const diskette_t *disk);
