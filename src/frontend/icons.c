#include "frontend/icons.h"

#include <stdio.h>

#include "base/text.h"

extern const uint8_t logo_start[], logo_end[];

enum { ICON_SIZE = 8, LOGO_MAX_SHAPES = 64 };

/* A byte a row, with bit 7 at the left. */
static const uint8_t ICONS[ICON_COUNT][ICON_SIZE] = {
    [ICON_PLAY] = {0x40, 0x70, 0x7C, 0x7E, 0x7E, 0x7C, 0x70, 0x40},
    [ICON_PAUSE] = {0x00, 0x66, 0x66, 0x66, 0x66, 0x66, 0x66, 0x00},
    [ICON_FORWARD] = {0x00, 0x88, 0xCC, 0xEE, 0xFF, 0xEE, 0xCC, 0x88},
    [ICON_REWIND] = {0x00, 0x11, 0x33, 0x77, 0xFF, 0x77, 0x33, 0x11},
    [ICON_DOT] = {0x00, 0x3C, 0x7E, 0x7E, 0x7E, 0x7E, 0x3C, 0x00},
    [ICON_LEFT] = {0x00, 0x0C, 0x18, 0x30, 0x30, 0x18, 0x0C, 0x00},
    [ICON_RIGHT] = {0x00, 0x30, 0x18, 0x0C, 0x0C, 0x18, 0x30, 0x00},
    [ICON_UP] = {0x18, 0x3C, 0x7E, 0xDB, 0x18, 0x18, 0x18, 0x00},
    [ICON_FOLDER] = {0xE0, 0xFE, 0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0x00},
    [ICON_FILE] = {0x78, 0x4C, 0x4E, 0x42, 0x42, 0x42, 0x42, 0x7E},
    [ICON_CLOCK] = {0x3C, 0x42, 0x91, 0x91, 0x9D, 0x81, 0x42, 0x3C},
    [ICON_DISK] = {0xC6, 0xD7, 0xC7, 0xFF, 0x81, 0x81, 0x81, 0xFF},
    [ICON_CAMERA] = {0x38, 0xFF, 0xE7, 0xDB, 0xDB, 0xE7, 0xFF, 0x00},
    [ICON_STAR] = {0x18, 0x18, 0xFF, 0x7E, 0x3C, 0x7E, 0x66, 0x42},
    [ICON_SCREEN] = {0xFF, 0x81, 0x81, 0x81, 0x81, 0xFF, 0x18, 0x7E},
    [ICON_SPEAKER] = {0x12, 0x31, 0xF5, 0xF5, 0xF5, 0xF5, 0x31, 0x12},
    [ICON_PAD] = {0x3C, 0x3C, 0xFF, 0xE7, 0xE7, 0xFF, 0x3C, 0x3C},
    [ICON_CHIP] = {0x24, 0x7E, 0xC3, 0x5A, 0x5A, 0xC3, 0x7E, 0x24},
    [ICON_QUESTION] = {0x3C, 0x66, 0x06, 0x0C, 0x18, 0x18, 0x00, 0x18},
    [ICON_PLUS] = {0x00, 0x18, 0x18, 0x7E, 0x7E, 0x18, 0x18, 0x00},
};

typedef struct {
    SDL_Rect rect;
    colour_t colour;
} shape_t;

void icon_draw(canvas_t *canvas, SDL_Rect rect, icon_t icon, colour_t colour)
{
    int scale = (canvas->line + 4) / 10;
    SDL_Rect place = rect_centre(rect, ICON_SIZE * scale, ICON_SIZE * scale);
    for (int y = 0; y < ICON_SIZE; y++) {
        for (int x = 0; x < ICON_SIZE; x++) {
            if (ICONS[icon][y] << x & 0x80) {
                canvas_fill(canvas,
                            (SDL_Rect){place.x + x * scale, place.y + y * scale, scale, scale},
                            colour);
            }
        }
    }
}

static long attribute(const char *element, const char *opening, int base)
{
    const char *found = strstr(element, opening);
    return found ? SDL_strtol(found + strlen(opening), NULL, base) : 0;
}

/* The logo's SVG is a list of rectangles, so it serves as their one source. */
static size_t read_logo(shape_t shapes[LOGO_MAX_SHAPES], int scale)
{
    char svg[4 * KIB];
    text_format(svg, sizeof svg, "%.*s", (int)((uintptr_t)logo_end - (uintptr_t)logo_start),
                (const char *)logo_start);
    size_t count = 0;
    for (const char *at = svg; count < LOGO_MAX_SHAPES && (at = strstr(at + 1, "<rect"));) {
        SDL_Rect rect = {(int)attribute(at, " x=\"", 10) * scale,
                         (int)attribute(at, " y=\"", 10) * scale,
                         (int)attribute(at, " width=\"", 10) * scale,
                         (int)attribute(at, " height=\"", 10) * scale};
        shapes[count++] = (shape_t){rect, COLOUR_BLACK | (colour_t)attribute(at, " fill=\"#", 16)};
    }
    return count;
}

void logo_draw(canvas_t *canvas, SDL_Rect rect)
{
    int scale = SDL_max(SDL_min(rect.w, rect.h) / LOGO_SIZE, 1);
    SDL_Rect place = rect_centre(rect, LOGO_SIZE * scale, LOGO_SIZE * scale);
    shape_t shapes[LOGO_MAX_SHAPES];
    size_t count = read_logo(shapes, scale);
    for (size_t i = 0; i < count; i++) {
        shapes[i].rect.x += place.x;
        shapes[i].rect.y += place.y;
        canvas_fill(canvas, shapes[i].rect, shapes[i].colour);
    }
}

SDL_Surface *logo_surface(int scale)
{
    SDL_Surface *surface = SDL_CreateRGBSurfaceWithFormat(0, LOGO_SIZE * scale, LOGO_SIZE * scale,
                                                          32, SDL_PIXELFORMAT_ARGB8888);
    shape_t shapes[LOGO_MAX_SHAPES];
    size_t count = surface ? read_logo(shapes, scale) : 0;
    for (size_t i = 0; i < count; i++) {
        SDL_FillRect(surface, &shapes[i].rect, shapes[i].colour);
    }
    return surface;
}
