#include "frontend/menu/menu_mouse.h"

#include "frontend/menu/menu_view.h"
#include "frontend/menu/page_view.h"

enum { ROWS_PER_NOTCH = 3 };

/* Selects what is under the mouse, and returns what a click would ask of it. */
static nav_t point_at(menu_t *menu, SDL_Point point)
{
    canvas_t *canvas = &menu->app->window.canvas;
    if (menu->dialog.kind != DIALOG_NONE) {
        return dialog_point(&menu->dialog, canvas, point);
    }
    menu_layout_t layout = menu_lay_out(canvas);
    size_t index = 0;
    nav_t nav = page_hit(&menu->page, canvas, layout.page, point, &index);
    if (nav == NAV_NONE || index != menu->page.cursor) {
        menu->peek_ends = 0;
    }
    if (nav == NAV_NONE) {
        return SDL_PointInRect(&point, &layout.back) ? NAV_BACK : NAV_NONE;
    }
    menu->page_has_focus = true;
    menu->page.cursor = index;
    return nav;
}

static void click_beside_the_rows(menu_mouse_t *mouse, menu_t *menu, SDL_Point point)
{
    const canvas_t *canvas = &menu->app->window.canvas;
    menu_layout_t layout = menu_lay_out(canvas);
    SDL_Rect bar = page_scroll_bar(&menu->page, canvas, layout.page);
    if (SDL_PointInRect(&point, &bar)) {
        mouse->drags_scroll_bar = true;
        page_drag(&menu->page, canvas, layout.page, point.y);
    } else if (!SDL_PointInRect(&point, &layout.panel)) {
        menu_close(menu);
    }
    for (section_t section = 0; section < SECTION_COUNT; section++) {
        if (SDL_PointInRect(&point, &layout.sections[section])) {
            menu->app->toasts.count = 0;
            menu_open(menu, section, false);
        }
    }
}

/* One click opens a folder or a dialog, so the second of a double click would land on something
 * that the user has not seen yet. Only values can be clicked in quick succession. */
static bool is_stray(const menu_t *menu, const SDL_MouseButtonEvent *event)
{
    const row_t *row = menu->dialog.kind == DIALOG_NONE ? page_selected(&menu->page) : NULL;
    return event->clicks == 2 && !(row && row->kind == ROW_CHOICE);
}

static void click(menu_mouse_t *mouse, menu_t *menu, const SDL_MouseButtonEvent *event)
{
    mouse->drags_scroll_bar = false;
    if (event->button == SDL_BUTTON_LEFT && is_stray(menu, event)) {
        return;
    }
    if (event->button == SDL_BUTTON_RIGHT || menu->dialog.kind == DIALOG_CAPTURE) {
        menu_navigate(menu, NAV_BACK);
        return;
    }
    SDL_Point point = window_to_canvas(&menu->app->window, event->x, event->y);
    nav_t nav = point_at(menu, point);
    if (event->button == SDL_BUTTON_MIDDLE && nav == NAV_ACCEPT) {
        menu_navigate(menu, NAV_REMOVE);
    } else if (event->button == SDL_BUTTON_LEFT && nav != NAV_NONE) {
        menu_navigate(menu, nav);
    } else if (event->button == SDL_BUTTON_LEFT && menu->dialog.kind == DIALOG_NONE) {
        click_beside_the_rows(mouse, menu, point);
    }
}

static void move(const menu_mouse_t *mouse, menu_t *menu, const SDL_MouseMotionEvent *event)
{
    const canvas_t *canvas = &menu->app->window.canvas;
    SDL_Point point = window_to_canvas(&menu->app->window, event->x, event->y);
    if (mouse->drags_scroll_bar && event->state & SDL_BUTTON_LMASK) {
        page_drag(&menu->page, canvas, menu_lay_out(canvas).page, point.y);
    } else {
        point_at(menu, point);
    }
}

void menu_mouse_event(menu_mouse_t *mouse, menu_t *menu, const SDL_Event *event)
{
    if (event->type == SDL_MOUSEMOTION) {
        move(mouse, menu, &event->motion);
    } else if (event->type == SDL_MOUSEBUTTONDOWN) {
        click(mouse, menu, &event->button);
    } else if (event->type == SDL_MOUSEWHEEL && menu->dialog.kind == DIALOG_NONE) {
        page_scroll(&menu->page, -event->wheel.y * ROWS_PER_NOTCH, menu_rows_in_view(menu));
    }
}
