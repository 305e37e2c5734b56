/* The stream behind snapshots. One list of fields both saves and loads a device.
 * It is little-endian and made of chunks, which may nest: a 4-letter tag, a 16-bit version and a
 * 32-bit length. It remembers its first error, after which loads leave their fields alone. A value
 * out of range is never stored, so a device is safe to remap even after a failed load. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/bytes.h"

enum { STATE_DEPTH_MAX = 6 };

typedef struct {
    bool loading;
    bool failed;
    failure_t failure;
    buffer_t *out;
    span_t in;
    size_t at;
    size_t depth;
    struct {
        const char *tag;
        size_t mark; /* saving: where its length goes; loading: where it ends */
    } open[STATE_DEPTH_MAX];
} state_io_t;

/* Saving appends to `out`. */
void state_start_save(state_io_t *io, buffer_t *out);
void state_start_load(state_io_t *io, span_t in);
bool state_finish(state_io_t *io, failure_t *failure);

/* Returns the version of the chunk in the stream; one newer than `version` is an error. */
uint16_t state_begin_chunk(state_io_t *io, const char *tag, uint16_t version);
void state_end_chunk(state_io_t *io);

/* Fails a load in which a rule between fields does not hold. Returns `holds`. */
bool state_require(state_io_t *io, bool holds);
/* Fails a load with a sentence of the caller's, unless it has failed already. */
void state_refuse(state_io_t *io, const char *reason);

void state_bytes(state_io_t *io, void *bytes, size_t size);
void state_bool(state_io_t *io, bool *value);
void state_u8(state_io_t *io, uint8_t *value);
void state_u16(state_io_t *io, uint16_t *value);
void state_u32(state_io_t *io, uint32_t *value);
void state_u64(state_io_t *io, uint64_t *value);
void state_i32(state_io_t *io, int32_t *value);

/* Indices and counts: a loaded value must be below `limit`. */
void state_u8_below(state_io_t *io, uint8_t *value, uint32_t limit);
void state_u16_below(state_io_t *io, uint16_t *value, uint32_t limit);
void state_u32_below(state_io_t *io, uint32_t *value, uint32_t limit);

/* An enum of up to 256 values, as one byte: `x->phase = state_enum(io, x->phase, PHASE_COUNT)`. */
unsigned state_enum(state_io_t *io, unsigned value, unsigned count);
