#include "base/state.h"

#include <string.h>

enum { TAG_SIZE = 4, LENGTH_SIZE = 4 };

static void damaged(state_io_t *io, const char *how)
{
    if (!io->failed) {
        const char *tag = io->depth > 0 ? io->open[io->depth - 1].tag : "outermost";
        failure_set(&io->failure, "the snapshot is damaged: its \"%s\" part %s", tag, how);
        io->failed = true;
    }
}

static size_t bytes_left(const state_io_t *io)
{
    return (io->depth > 0 ? io->open[io->depth - 1].mark : io->in.size) - io->at;
}

/* The next `size` bytes of a load, or NULL. */
static const uint8_t *take(state_io_t *io, size_t size)
{
    if (io->failed || size > bytes_left(io)) {
        damaged(io, "is cut short");
        return NULL;
    }
    io->at += size;
    return io->in.data + io->at - size;
}

/* Every number goes through here. Returns what the field should hold afterwards. */
static inline uint64_t number(state_io_t *io, uint64_t value, size_t size, uint64_t max)
{
    if (!io->loading) {
        uint8_t *room = buffer_grow(io->out, size);
        for (size_t i = 0; room && i < size; i++) {
            room[i] = (uint8_t)(value >> 8 * i);
        }
        return value;
    }
    const uint8_t *bytes = take(io, size);
    uint64_t loaded = 0;
    for (size_t i = 0; bytes && i < size; i++) {
        loaded |= (uint64_t)bytes[i] << 8 * i;
    }
    return bytes && state_require(io, loaded <= max) ? loaded : value;
}

void state_start_save(state_io_t *io, buffer_t *out)
{
    *io = (state_io_t){.out = out};
}

void state_start_load(state_io_t *io, span_t in)
{
    *io = (state_io_t){.loading = true, .in = in};
}

bool state_finish(state_io_t *io, failure_t *failure)
{
    if (io->loading && !io->failed && bytes_left(io) > 0) {
        damaged(io, "is too long");
    }
    if (io->failed) {
        return fail(failure, "%s", io->failure.text);
    }
    return io->loading || buffer_ok(io->out, failure);
}

uint16_t state_begin_chunk(state_io_t *io, const char *tag, uint16_t version)
{
    char found_tag[TAG_SIZE];
    uint16_t found_version = version;
    uint32_t length = 0;
    memcpy(found_tag, tag, TAG_SIZE);
    state_bytes(io, found_tag, TAG_SIZE);
    state_u16(io, &found_version);
    state_u32(io, &length);
    if (io->depth == STATE_DEPTH_MAX) {
        damaged(io, "nests too deeply");
    } else if (io->loading && !io->failed && length > bytes_left(io)) {
        damaged(io, "is cut short");
    }
    if (io->failed) {
        return version;
    }

    io->open[io->depth].tag = tag;
    io->open[io->depth++].mark = io->loading ? io->at + length : io->out->size;
    if (memcmp(found_tag, tag, TAG_SIZE) != 0 || found_version == 0) {
        damaged(io, "is missing");
    } else if (found_version > version) {
        failure_set(&io->failure, "the snapshot was made by a newer smc801 (\"%s\" version %u)",
                    tag, found_version);
        io->failed = true;
    }
    return io->failed ? version : found_version;
}

void state_end_chunk(state_io_t *io)
{
    if (io->failed) {
        return;
    }
    const size_t mark = io->open[io->depth - 1].mark;
    if (io->loading && io->at != mark) {
        damaged(io, "is too long");
    } else if (!io->loading && !io->out->out_of_memory) {
        put_le32(io->out->data + mark - LENGTH_SIZE, (uint32_t)(io->out->size - mark));
    }
    io->depth--;
}

bool state_require(state_io_t *io, bool holds)
{
    if (io->loading && !holds) {
        damaged(io, "holds an impossible value");
    }
    return holds;
}

void state_refuse(state_io_t *io, const char *reason)
{
    if (!io->failed) {
        failure_set(&io->failure, "%s", reason);
        io->failed = true;
    }
}

void state_bytes(state_io_t *io, void *bytes, size_t size)
{
    if (!io->loading) {
        buffer_append(io->out, bytes, size);
    } else if (size > 0) {
        const uint8_t *loaded = take(io, size);
        if (loaded) {
            memcpy(bytes, loaded, size);
        }
    }
}

void state_bool(state_io_t *io, bool *value)
{
    *value = number(io, *value, 1, 1) != 0;
}

void state_u8(state_io_t *io, uint8_t *value)
{
    state_u8_below(io, value, UINT8_MAX + 1);
}

void state_u16(state_io_t *io, uint16_t *value)
{
    state_u16_below(io, value, UINT16_MAX + 1);
}

void state_u32(state_io_t *io, uint32_t *value)
{
    *value = (uint32_t)number(io, *value, sizeof *value, UINT32_MAX);
}

void state_u64(state_io_t *io, uint64_t *value)
{
    *value = number(io, *value, sizeof *value, UINT64_MAX);
}

void state_i32(state_io_t *io, int32_t *value)
{
    state_u32(io, (uint32_t *)value);
}

void state_u8_below(state_io_t *io, uint8_t *value, uint32_t limit)
{
    *value = (uint8_t)number(io, *value, sizeof *value, limit - 1);
}

void state_u16_below(state_io_t *io, uint16_t *value, uint32_t limit)
{
    *value = (uint16_t)number(io, *value, sizeof *value, limit - 1);
}

void state_u32_below(state_io_t *io, uint32_t *value, uint32_t limit)
{
    *value = (uint32_t)number(io, *value, sizeof *value, limit - 1);
}

unsigned state_enum(state_io_t *io, unsigned value, unsigned count)
{
    return (unsigned)number(io, value, 1, count - 1);
}
