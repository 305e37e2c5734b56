/* What each hotkey does when it is pressed. The ones that are held are the runner's. */
#pragma once

#include "frontend/menu/menu.h"

void hotkey_perform(menu_t *menu, hotkey_t hotkey);
