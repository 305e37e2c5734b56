/* The file browser, which every page that needs a file shares. */
#pragma once

#include "frontend/menu/menu.h"

/* The first shows it as a subpage; the second fills a section's own page with it. */
void browser_begin(menu_t *menu, file_purpose_t purpose);
void browser_build(menu_t *menu, file_purpose_t purpose);

bool browser_is_showing(const menu_t *menu);
void browser_go_up(menu_t *menu);
/* Where the browser is, or would start. */
const char *browser_folder(menu_t *menu);

/* Only a hint from the name: a file's contents decide what it is when it is opened. */
icon_t browser_icon(const char *name);
