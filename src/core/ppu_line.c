/* The line renderer. It takes whole groups of eight dots, up to a line, in which no register is
 * touched, and leaves exactly the state that the dot renderer would. */
#include <string.h>

#include "core/ppu_internal.h"

enum { SHIFTED_TILES = 2, PREFETCH_DOTS = SHIFTED_TILES * DOTS_PER_FETCH_GROUP };

static void advance(ppu_t *ppu, unsigned dots)
{
    ppu->clock += dots;
    ppu->dot = (uint16_t)(ppu->dot + dots);
}

/* A12 over `groups` fetch groups that start after `clock` and all use one pattern table. */
ALWAYS_INLINE void pulse_a12(ppu_t *ppu, uint64_t clock, unsigned groups, bool high)
{
    ppu_set_a12(ppu, false, clock + 1);
    if (high) {
        ppu_set_a12(ppu, true, clock + 1 + PATTERN_DOTS);
        if (groups > 1) {
            /* The later gaps are too short for the filter. */
            ppu->a12.rises[A12_EVERY_RISE] += groups - 1;
            ppu->a12.fell_at = clock + 1 + (groups - 1) * DOTS_PER_FETCH_GROUP;
        }
    }
}

/* ---- Background ---- */

ALWAYS_INLINE void fetch_tile(ppu_t *ppu, tile_row_t *tiles, unsigned at)
{
    background_t *background = &ppu->background;
    background->id = ppu_memory(ppu, name_address(ppu->v));
    background->palette = attribute_palette(ppu_memory(ppu, attribute_address(ppu->v)), ppu->v);
    uint16_t address = tile_address(ppu, background->id);
    tiles->low[at] = background->low = ppu_memory(ppu, address);
    tiles->high[at] = ppu_fetch(ppu, address | HIGH_PLANE);
    tiles->palette[at] = background->palette;
    ppu->v = scroll_right(ppu->v);
}

/* Tiles of which nothing is left on the bus or seen by a watcher: only their pixels matter. */
static void fetch_unseen_tiles(ppu_t *ppu, tile_row_t *restrict tiles, unsigned at, unsigned end)
{
    enum { TILES_PER_PAGE = PPU_PAGE_SIZE / TILE_BYTES };
    const uint8_t *const *patterns = &ppu->read_pages[tile_address(ppu, 0) / PPU_PAGE_SIZE];
    uint16_t v = ppu->v;
    unsigned fine_y = v >> 12;
    while (at < end) {
        const uint8_t *table = ppu->read_pages[name_address(v) / PPU_PAGE_SIZE];
        const uint8_t *ids = table + (v & SCROLL_COARSE_Y);
        const uint8_t *attributes = table + attribute_address(v & SCROLL_Y) % PPU_PAGE_SIZE;
        unsigned column = v & SCROLL_COARSE_X;
        for (; column < TILES_PER_LINE && at < end; column++, at++) {
            unsigned id = ids[column];
            const uint8_t *row =
                patterns[id / TILES_PER_PAGE] + id % TILES_PER_PAGE * TILE_BYTES + fine_y;
            tiles->low[at] = row[0];
            tiles->high[at] = row[HIGH_PLANE];
            tiles->palette[at] = attributes[column / 4] >> ((v >> 4 & 4) | (column & 2)) & 3;
        }
        v = scroll_right(scroll_with(v, SCROLL_COARSE_X, column - 1));
    }
    ppu->v = v;
}

static bool is_uniform(uint16_t shifter)
{
    return (shifter & 0x0101) * 0xFF == shifter;
}

static void unload_shifters(const background_t *background, tile_row_t *tiles)
{
    for (unsigned tile = 0; tile < SHIFTED_TILES; tile++) {
        unsigned shift = tile ? 0 : TILE_WIDTH;
        tiles->low[tile] = (uint8_t)(background->low_shifter >> shift);
        tiles->high[tile] = (uint8_t)(background->high_shifter >> shift);
        tiles->palette[tile] = (uint8_t)((background->palette_shifters[0] >> shift & 1) |
                                         (background->palette_shifters[1] >> shift & 2));
    }
}

ALWAYS_INLINE void load_shifters(background_t *background, const tile_row_t *tiles, unsigned at)
{
    unsigned palettes = (unsigned)tiles->palette[at] << 8 | tiles->palette[at + 1];
    background->low_shifter = (uint16_t)(tiles->low[at] << 8 | tiles->low[at + 1]);
    background->high_shifter = (uint16_t)(tiles->high[at] << 8 | tiles->high[at + 1]);
    background->palette_shifters[0] = (uint16_t)((palettes & 0x0101) * 0xFF);
    background->palette_shifters[1] = (uint16_t)((palettes >> 1 & 0x0101) * 0xFF);
}

/* Fetches `count` tiles into `tiles`, after the two that were in the shifters. */
ALWAYS_INLINE void fetch_tiles(ppu_t *ppu, tile_row_t *tiles, unsigned count)
{
    unsigned at = SHIFTED_TILES;
    unsigned end = at + count;
    if (count > SHIFTED_TILES && !ppu->watcher) {
        fetch_unseen_tiles(ppu, tiles, at, end - 1);
        at = end - 1;
    }
    for (; at < end; at++) {
        fetch_tile(ppu, tiles, at);
    }
    load_shifters(&ppu->background, tiles, count);
    pulse_a12(ppu, ppu->clock, count, ppu->control & CONTROL_BACKGROUND_TABLE);
}

/* ---- Pixels ---- */

/* Which of a sprite's eight pixels from screen column `x` may show, if `width` are left. */
static unsigned visible_pixels(const ppu_t *ppu, unsigned x, unsigned width)
{
    unsigned visible = width < TILE_WIDTH ? 0xFF00U >> width & 0xFF : 0xFF;
    if (x < TILE_WIDTH && !(ppu->shown & MASK_LEFT_SPRITES)) {
        visible &= 0xFFU >> (TILE_WIDTH - x);
    }
    return ppu->shown & MASK_SPRITES ? visible : 0;
}

/* Draws eight pixels at once; each mask has bit 0 of a byte for a pixel. */
static void draw_sprite(ppu_t *ppu, unsigned unit, uint8_t *at, unsigned x, unsigned width)
{
    const sprite_units_t *units = &ppu->units;
    unsigned visible = visible_pixels(ppu, x, width);
    uint64_t low = screen_spread_plane((uint8_t)(units->low[unit] & visible));
    uint64_t high = screen_spread_plane((uint8_t)(units->high[unit] & visible));
    uint64_t pixels;
    memcpy(&pixels, at, sizeof pixels);
    uint64_t opaque_behind = (pixels | pixels >> 1) & EACH_PIXEL;

    if (unit == 0 && units->has_zero) {
        uint8_t before_last_column = (uint8_t)visible_pixels(ppu, x, CONSOLE_WIDTH - 1 - x);
        if ((low | high) & opaque_behind & screen_spread_plane(before_last_column)) {
            ppu->status |= STATUS_HIT;
        }
    }
    uint64_t claimed = (low | high) & ~(pixels / PIXEL_CLAIMED);
    uint64_t drawn = units->attributes[unit] & SPRITE_BEHIND ? claimed & ~opaque_behind : claimed;
    uint64_t sprite = low | high << 1 | sprite_palette(units->attributes[unit]) * EACH_PIXEL;
    pixels ^= (pixels ^ sprite) & drawn * 0xFF;
    pixels |= claimed * PIXEL_CLAIMED;
    memcpy(at, &pixels, sizeof pixels);
}

static void draw_sprites(ppu_t *ppu, unsigned busy, uint8_t *line, unsigned width)
{
    sprite_units_t *units = &ppu->units;
    for (; busy; busy &= busy - 1) {
        unsigned unit = (unsigned)__builtin_ctz(busy);
        unsigned start = units->wait[unit];
        if (start < width) {
            draw_sprite(ppu, unit, line + start, ppu->dot - 1U + start, width - start);
            size_t shifts = size_min(width - start, TILE_WIDTH);
            units->low[unit] = (uint8_t)(units->low[unit] << shifts);
            units->high[unit] = (uint8_t)(units->high[unit] << shifts);
        }
    }
}

static void refresh_colours(ppu_t *ppu)
{
    for (unsigned address = 0; address < PALETTE_RAM_SIZE; address++) {
        screen_set_colour(ppu->screen, address,
                          ppu_colour(ppu, address & PIXEL_PATTERN ? address : 0));
    }
    ppu->colours_stale = false;
}

static void draw_tiles(ppu_t *ppu, const tile_row_t *tiles, unsigned count)
{
    _Alignas(32) uint8_t buffer[TILE_ROW_SIZE * TILE_WIDTH];
    uint8_t *line = buffer + ppu->fine_x;
    unsigned width = count * TILE_WIDTH;
    screen_unpack_tiles(ppu->screen, buffer, tiles, count + SHIFTED_TILES);
    if (!(ppu->shown & MASK_BACKGROUND)) {
        memset(line, 0, width);
    } else if (ppu->dot == 1 && !(ppu->shown & MASK_LEFT_BACKGROUND)) {
        memset(line, 0, TILE_WIDTH);
    }
    unsigned busy = ppu_busy_units(&ppu->units);
    draw_sprites(ppu, busy, line, width);
    ppu_count_down_units(&ppu->units, width);
    if (ppu->colours_stale) {
        refresh_colours(ppu);
    }
    screen_colour(ppu->screen, ppu_next_pixel(ppu), line, width, busy);
}

/* ---- The parts of a rendered line. Each returns false, having done nothing, if it cannot. ---- */

static unsigned groups_before(const ppu_t *ppu, unsigned end, uint64_t budget)
{
    return (unsigned)(budget < end - ppu->dot ? budget : end - ppu->dot) / DOTS_PER_FETCH_GROUP;
}

static void search_sprites(ppu_t *ppu, unsigned dots, uint64_t budget)
{
    bool reaches_fetch = ppu->dot + budget > DOT_SPRITES;
    if (reaches_fetch && ppu->dot < DOT_SEARCH && ppu_on_prerender_line(ppu)) {
        ppu_search_sprites(ppu, DOT_SEARCH - 1);
        ppu_search_sprites(ppu, DOT_SEARCH + 1);
    } else if (reaches_fetch && ppu->dot < DOT_SEARCH && ppu->oam_address == 0) {
        ppu_search_whole_line(ppu);
    } else {
        for (unsigned dot = ppu->dot; dot < ppu->dot + dots; dot++) {
            ppu_search_sprites(ppu, dot);
        }
    }
}

static bool run_tiles(ppu_t *ppu, uint64_t budget)
{
    const background_t *background = &ppu->background;
    unsigned count = groups_before(ppu, DOT_SPRITES, budget);
    bool visible = ppu->line < CONSOLE_HEIGHT;
    if ((!visible && ppu->dot == 1) || !is_uniform(background->palette_shifters[0]) ||
        !is_uniform(background->palette_shifters[1]) || (visible && ppu->units.starts_late)) {
        return false;
    }
    tile_row_t tiles = {0};
    unload_shifters(background, &tiles);
    fetch_tiles(ppu, &tiles, count);
    if (visible) {
        draw_tiles(ppu, &tiles, count);
    }
    search_sprites(ppu, count * DOTS_PER_FETCH_GROUP, budget);
    advance(ppu, count * DOTS_PER_FETCH_GROUP);
    if (ppu->dot == DOT_SPRITES) {
        ppu->v = scroll_down(ppu->v);
    }
    return true;
}

static void run_sprite_fetches(ppu_t *ppu, uint64_t budget)
{
    sprite_units_t *units = &ppu->units;
    unsigned count = groups_before(ppu, DOT_PREFETCH, budget);
    unsigned first = (unsigned)(ppu->dot - DOT_SPRITES) / DOTS_PER_FETCH_GROUP;
    unsigned end = first + count;
    bool tall = ppu->control & CONTROL_TALL_SPRITES;
    for (unsigned unit = first; unit < end; unit++) {
        const uint8_t *sprite = &ppu->search.found[unit * SPRITE_SIZE];
        units->attributes[unit] = sprite[SPRITE_ATTRIBUTES];
        units->x[unit] = sprite[SPRITE_X];
        units->low[unit] = units->high[unit] = 0;
        if (sprite_in_range(ppu, sprite[SPRITE_Y]) || ppu->watcher || unit + 1 == end) {
            uint16_t address = sprite_address(ppu, sprite);
            units->low[unit] = sprite_plane(ppu, sprite, ppu_memory(ppu, address));
            units->high[unit] = sprite_plane(ppu, sprite, ppu_fetch(ppu, address | HIGH_PLANE));
        }
        if (tall) {
            pulse_a12(ppu, ppu->clock + (unit - first) * DOTS_PER_FETCH_GROUP, 1,
                      sprite[SPRITE_TILE] & 1);
        }
    }
    if (!tall) {
        pulse_a12(ppu, ppu->clock, count, ppu->control & CONTROL_SPRITE_TABLE);
    }
    units->has_zero = ppu->search.found_zero;
    ppu->search.buffer = units->x[end - 1];
    ppu->search.found_address = (uint8_t)(end * SPRITE_SIZE % SECONDARY_OAM_SIZE);
    ppu->oam_address = 0;

    unsigned start = ppu->dot;
    advance(ppu, count * DOTS_PER_FETCH_GROUP);
    if (start == DOT_SPRITES) {
        ppu->v = scroll_with(ppu->v, SCROLL_X, ppu->t);
    }
    if (ppu_on_prerender_line(ppu) && start <= DOT_COPY_Y_LAST && ppu->dot > DOT_COPY_Y_FIRST) {
        ppu->v = scroll_with(ppu->v, SCROLL_Y, ppu->t);
    }
}

static void run_prefetch(ppu_t *ppu)
{
    tile_row_t tiles;
    fetch_tiles(ppu, &tiles, SHIFTED_TILES);
    ppu->search.buffer = ppu->search.found[0];
    advance(ppu, PREFETCH_DOTS);
}

/* The end of a visible line, and the first dot of the next. */
static void run_tail(ppu_t *ppu)
{
    ppu_set_a12(ppu, false, ppu->clock + 1);
    ppu->background.id = ppu_fetch(ppu, name_address(ppu->v));
    ppu->search.buffer = ppu->search.found[0];
    memcpy(ppu->units.wait, ppu->units.x, sizeof ppu->units.wait);
    ppu->clock += DOTS_PER_LINE - DOT_TAIL + 1;
    ppu->line++;
    ppu->dot = 1;
    ppu_put_address(ppu, tile_address(ppu, ppu->background.id));
}

static bool run_rendering(ppu_t *ppu, uint64_t budget)
{
    if (ppu->dot % DOTS_PER_FETCH_GROUP != 1 || budget < DOTS_PER_FETCH_GROUP ||
        ppu->search.corrupt_row) {
        return false;
    }
    if (ppu->dot < DOT_SPRITES) {
        return run_tiles(ppu, budget);
    }
    if (ppu->dot < DOT_PREFETCH) {
        run_sprite_fetches(ppu, budget);
    } else if (ppu->dot == DOT_PREFETCH && budget >= PREFETCH_DOTS) {
        run_prefetch(ppu);
    } else if (ppu->dot == DOT_TAIL && ppu->line + 1 < CONSOLE_HEIGHT) {
        run_tail(ppu);
    } else {
        return false;
    }
    return true;
}

/* ---- Lines without rendering ---- */

static void draw_blank(ppu_t *ppu, unsigned width)
{
    uint32_t colours[TILE_WIDTH];
    for (unsigned x = 0; x < TILE_WIDTH; x++) {
        colours[x] = ppu_blank_colour(ppu);
    }
    uint32_t *pixels = ppu_next_pixel(ppu);
    unsigned x = 0;
    for (; x + TILE_WIDTH <= width; x += TILE_WIDTH) {
        memcpy(pixels + x, colours, sizeof colours);
    }
    for (; x < width; x++) {
        pixels[x] = colours[0];
    }
    ppu_count_down_units(&ppu->units, width);
}

static bool run_blank(ppu_t *ppu, uint64_t budget)
{
    bool prerender = ppu_on_prerender_line(ppu);
    bool draws = ppu->line < CONSOLE_HEIGHT && ppu->dot <= DOT_LAST_PIXEL;
    bool starts_with_care =
        draws ? ppu->dot == 0 : prerender || ppu->line == ppu->timing.vblank_line;
    if ((starts_with_care && ppu->dot <= 1) || ppu->skips_dot ||
        (draws && ppu->units.starts_late)) {
        return false;
    }
    unsigned left = (unsigned)(draws ? DOT_SPRITES : DOTS_PER_LINE) - ppu->dot;
    unsigned dots = budget < left ? (unsigned)budget : left;
    if (draws) {
        draw_blank(ppu, dots);
    }
    advance(ppu, dots);
    if (ppu->dot == DOTS_PER_LINE) {
        ppu_start_next_line(ppu);
    }
    return true;
}

bool ppu_run_stretch(ppu_t *ppu, uint64_t budget)
{
    return ppu_is_rendering(ppu) ? run_rendering(ppu, budget) : run_blank(ppu, budget);
}
