/* The CRC that ends each block of a 2.8" disk: CRC-16/KERMIT from 0, over the gap's end mark and
 * the block, stored low byte first. Over a block and its CRC it comes to 0. */
#pragma once

#include <stdint.h>

static inline uint16_t quick_disk_crc(uint16_t crc, uint8_t byte)
{
    enum { REFLECTED_POLYNOMIAL = 0x8408 };

    crc ^= byte;
    for (unsigned bit = 0; bit < 8; bit++) {
        crc = (uint16_t)(crc >> 1 ^ (crc & 1 ? REFLECTED_POLYNOMIAL : 0));
    }
    return crc;
}
