/* Where a page's rows lie in an area of the window, and how they look. */
#pragma once

#include "frontend/menu/page.h"

size_t page_rows_in_view(const page_t *page, const canvas_t *canvas, SDL_Rect area);

void page_draw(const page_t *page, canvas_t *canvas, SDL_Rect area, bool has_focus);

/* Only the selected row, in its usual place. */
void page_draw_selected(const page_t *page, canvas_t *canvas, SDL_Rect area);

/* Finds the row under the mouse, and returns what a click there asks of it, or NAV_NONE. */
nav_t page_hit(const page_t *page, canvas_t *canvas, SDL_Rect area, SDL_Point point, size_t *index);

/* Empty if all the rows are in view. */
SDL_Rect page_scroll_bar(const page_t *page, const canvas_t *canvas, SDL_Rect area);
/* Scrolls so that the bar's thumb is centred on `y`. */
void page_drag(page_t *page, const canvas_t *canvas, SDL_Rect area, int y);
