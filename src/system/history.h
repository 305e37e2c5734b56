/* The machine's recent states, for rewinding. Only the newest is kept whole; each older one is
 * the runs of bytes in which it differs from the next. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "base/bytes.h"

/* With the newest state and the caller's copy of it, this stays under 32 MiB. */
#define HISTORY_BYTES_MAX (28 * MIB)

/* Starts as {0}, which keeps nothing. */
typedef struct {
    buffer_t newest;
    buffer_t work;
    buffer_t *steps; /* a ring, oldest first */
    size_t capacity;
    size_t first;
    size_t count;
    size_t bytes;
} history_t;

/* Forgets everything, and from now on keeps up to `steps` states beside the newest. */
void history_resize(history_t *history, size_t steps);
void history_clear(history_t *history);

/* The oldest states give way when there are too many or they grow too large. */
void history_push(history_t *history, span_t state);

/* Drops the newest state and gives the one before it, which is valid until the next call. */
bool history_pop(history_t *history, span_t *state);
