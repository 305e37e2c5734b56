/* Compares pictures from emulators whose palettes differ. Pixels are 0xRRGGBB; the top byte is
 * ignored. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Pairs each colour of either picture with the one most often found in its place in the other, and
 * counts the pixels that break the pairing. 0 means the same picture in another palette. */
size_t pictures_difference(const uint32_t *first, const uint32_t *second, size_t pixel_count);

/* 1 for a blank screen. */
size_t picture_colour_count(const uint32_t *pixels, size_t pixel_count);
