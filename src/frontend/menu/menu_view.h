/* Where the parts of the menu lie in the window, and how they look. */
#pragma once

#include "frontend/menu/menu.h"

typedef struct {
    SDL_Rect panel, sheet, brand, title, subtitle, page, help, hints;
    SDL_Rect back; /* the last of the hints, which the mouse can press */
    SDL_Rect sections[SECTION_COUNT];
} menu_layout_t;

menu_layout_t menu_lay_out(const canvas_t *canvas);
size_t menu_rows_in_view(const menu_t *menu);

void menu_draw(const menu_t *menu);
