/* A short image in a large memory, whose `size` is a power of two. */
#pragma once

#include <string.h>

#include "base/bytes.h"

/* As a copier lays it out: again at each multiple of its size, rounded up to a power of two. Bytes
 * between the copies are left as they are. */
static inline void repeat_image(uint8_t *memory, size_t size, span_t image)
{
    size_t period = size_power_of_two(image.size);
    for (size_t at = 0; at < size && image.size > 0; at += period) {
        memcpy(memory + at, image.data, size_min(image.size, size));
    }
}

/* As a board shows the `filled` bytes that are there: a ROM of an odd size is several chips, of
 * which the last and smallest repeats. */
static inline void repeat_last_chip(uint8_t *memory, size_t size, size_t filled)
{
    while (filled > 0 && filled < size) {
        const size_t last_chip = filled & -filled;
        memcpy(memory + filled, memory + filled - last_chip, last_chip);
        filled += last_chip;
    }
}
