/* The picture, and the bulk pixel work of the line renderer: in portable C, and with AVX2. */
#pragma once

#include "core/console.h"

enum {
    TILE_WIDTH = 8,
    TILES_PER_LINE = CONSOLE_WIDTH / TILE_WIDTH,
    PALETTE_RAM_SIZE = 32,
    /* A line's pixels are palette RAM addresses until they are coloured. */
    PIXEL_PATTERN = 0x03,
    PIXEL_SPRITE = 0x10,
    PIXEL_CLAIMED = 0x40, /* a sprite is here, shown or not; colouring ignores it */
    /* Room for the two tiles already in the shifters, and for whole vectors. */
    TILE_ROW_SIZE = 64,
};

/* One row of pixels of consecutive background tiles. */
typedef struct {
    uint8_t low[TILE_ROW_SIZE];
    uint8_t high[TILE_ROW_SIZE];
    uint8_t palette[TILE_ROW_SIZE]; /* 0-3 */
} tile_row_t;

typedef struct {
    _Alignas(64) uint32_t pixels[CONSOLE_WIDTH * CONSOLE_HEIGHT];
    uint32_t colours[PALETTE_RAM_SIZE];        /* what each palette RAM address shows now */
    uint8_t colour_bytes[4][PALETTE_RAM_SIZE]; /* the same, byte by byte, for vector look-ups */
    palette_t palette;
    bool has_avx2;
} screen_t;

void screen_init(screen_t *screen);
void screen_set_colour(screen_t *screen, unsigned address, uint32_t colour);

/* Turns `count` tiles into pixels; it may go on to the next multiple of 4 tiles. */
void screen_unpack_tiles(const screen_t *screen, uint8_t *line, const tile_row_t *tiles,
                         unsigned count);

/* Colours `count` pixels, a multiple of TILE_WIDTH. */
void screen_colour(const screen_t *screen, uint32_t *out, const uint8_t *line, unsigned count,
                   bool has_sprites);

/* Eight pixels in the bytes of a word, the leftmost at the lowest address. */
#define EACH_PIXEL UINT64_C(0x0101010101010101)

/* Bit 7 of `plane` goes to bit 0 of the leftmost pixel, and so on. */
static inline uint64_t screen_spread_plane(uint8_t plane)
{
    uint64_t pixels = plane * UINT64_C(0x8040201008040201) >> 7 & EACH_PIXEL;
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(pixels) : pixels;
}
