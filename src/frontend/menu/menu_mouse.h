/* The mouse while the menu shows. */
#pragma once

#include "frontend/menu/menu.h"

/* Starts as all zeros. */
typedef struct {
    bool drags_scroll_bar;
} menu_mouse_t;

/* Ignores events that are not the mouse's. */
void menu_mouse_event(menu_mouse_t *mouse, menu_t *menu, const SDL_Event *event);
