#include "system/history.h"

#include <stdlib.h>
#include <string.h>

/* Most of a state is memory that did not change, which memcmp() passes fastest in large strides. */
enum { STRIDE = 1024, GRAIN = 16, FIELD_SIZE = 4 };

static buffer_t *step_at(history_t *history, size_t index)
{
    return &history->steps[(history->first + index) % history->capacity];
}

static void free_step(history_t *history, buffer_t *step)
{
    history->bytes -= step->capacity;
    history->count--;
    buffer_free(step);
}

static void drop_oldest(history_t *history)
{
    free_step(history, step_at(history, 0));
    history->first = (history->first + 1) % history->capacity;
}

void history_clear(history_t *history)
{
    while (history->count > 0) {
        drop_oldest(history);
    }
    history->newest.size = 0;
}

void history_resize(history_t *history, size_t steps)
{
    history_clear(history);
    buffer_free(&history->newest);
    buffer_free(&history->work);
    free(history->steps);
    *history = (history_t){.steps = steps > 0 ? calloc(steps, sizeof(buffer_t)) : NULL};
    history->capacity = history->steps ? steps : 0;
}

static void append_field(buffer_t *step, size_t value)
{
    uint8_t bytes[FIELD_SIZE];
    put_le32(bytes, (uint32_t)value);
    buffer_append(step, bytes, sizeof bytes);
}

static bool same_at(const uint8_t *old, span_t state, size_t at, size_t size)
{
    return memcmp(old + at, state.data + at, size_min(size, state.size - at)) == 0;
}

/* Brings `old` up to `state`, noting each run that it overwrites as offset, length and bytes. */
static void take_differences(uint8_t *old, span_t state, buffer_t *step)
{
    for (size_t at = 0; at < state.size;) {
        if (at % STRIDE == 0 && same_at(old, state, at, STRIDE)) {
            at += STRIDE;
            continue;
        }
        const size_t start = at;
        while (at < state.size && !same_at(old, state, at, GRAIN)) {
            at += GRAIN;
        }
        if (at == start) {
            at += GRAIN;
            continue;
        }
        const size_t length = size_min(at, state.size) - start;
        append_field(step, start);
        append_field(step, length);
        buffer_append(step, old + start, length);
        memcpy(old + start, state.data + start, length);
    }
}

/* A step starts with the older state's size, and holds its tail if the newer one is shorter. */
static void make_step(buffer_t *newest, span_t state, buffer_t *step)
{
    step->size = 0;
    append_field(step, newest->size);
    if (newest->size > state.size) {
        append_field(step, state.size);
        append_field(step, newest->size - state.size);
        buffer_append(step, newest->data + state.size, newest->size - state.size);
        newest->size = state.size;
    }
    const size_t shared = newest->size;
    take_differences(newest->data, (span_t){state.data, shared}, step);
    buffer_append(newest, state.data + shared, state.size - shared);
}

void history_push(history_t *history, span_t state)
{
    if (history->capacity == 0) {
        return;
    }
    if (history->newest.size == 0) {
        buffer_append(&history->newest, state.data, state.size);
        return;
    }
    buffer_t step = {0};
    make_step(&history->newest, state, &history->work);
    buffer_append(&step, history->work.data, history->work.size);
    if (step.out_of_memory || history->work.out_of_memory || history->newest.out_of_memory) {
        buffer_free(&step);
        history_resize(history, history->capacity);
        return;
    }
    while (history->count == history->capacity ||
           (history->count > 0 && history->bytes + step.capacity > HISTORY_BYTES_MAX)) {
        drop_oldest(history);
    }
    *step_at(history, history->count++) = step;
    history->bytes += step.capacity;
}

bool history_pop(history_t *history, span_t *state)
{
    if (history->count == 0) {
        return false;
    }
    buffer_t *step = step_at(history, history->count - 1);
    /* The buffer held this size before and never shrinks. */
    history->newest.size = get_le32(step->data);
    for (size_t at = FIELD_SIZE; at < step->size;) {
        const size_t offset = get_le32(step->data + at);
        const size_t length = get_le32(step->data + at + FIELD_SIZE);
        at += 2 * (size_t)FIELD_SIZE;
        memcpy(history->newest.data + offset, step->data + at, length);
        at += length;
    }
    free_step(history, step);
    *state = buffer_span(&history->newest);
    return true;
}
