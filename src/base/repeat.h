/* A short image in a large memory, as a ROM chip with its upper address lines unconnected would
 * appear: again at each multiple of its size, rounded up to a power of two. */
#pragma once

#include <string.h>

#include "base/bytes.h"

/* `size` is a power of two. Bytes between the copies are left as they are. */
static inline void repeat_image(uint8_t *memory, size_t size, span_t image)
{
    size_t period = size_power_of_two(image.size);
    for (size_t at = 0; at < size && image.size > 0; at += period) {
        memcpy(memory + at, image.data, size_min(image.size, size));
    }
}
