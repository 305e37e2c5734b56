/* Every key, as it is bound now. */
#include "frontend/labels.h"
#include "frontend/menu/pages.h"

void build_help_page(menu_t *menu, page_t *page)
{
    static const char *const TIPS[][2] = {
        {"Choose a file", "Up, Down"},
        {"Turn the page", "Left, Right"},
        {"Run it", "A or Start"},
        {"Go back", "B"},
    };
    const settings_t *settings = &menu->app->settings;
    page_set_titles(page, "Help", "Drop a file on the window to play it");
    page_add_heading(page, "Player 1");
    for (control_t control = 0; control < CONTROL_COUNT; control++) {
        page_add(page,
                 (row_t){.label = control_label(control), .keys = &settings->controls[0][control]});
    }
    page_add_heading(page, "Hotkeys");
    for (hotkey_t hotkey = 0; hotkey < HOTKEY_COUNT; hotkey++) {
        page_add(page, (row_t){.label = hotkey_label(hotkey), .keys = &settings->hotkeys[hotkey]});
    }
    page_add_heading(page, "In the card's own menu");
    for (size_t i = 0; i < COUNT_OF(TIPS); i++) {
        page_add(page, (row_t){.label = TIPS[i][0], .value = TIPS[i][1]});
    }
}
