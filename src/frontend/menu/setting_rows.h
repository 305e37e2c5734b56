/* Rows that change one field of the app's settings. Each is added to the menu's page. */
#pragma once

#include "frontend/menu/menu.h"

typedef struct {
    unsigned step;
    const char *unit;
    const char *zero; /* shown in place of 0, unless NULL */
} number_style_t;

/* A switch, a choice or a path. */
void add_setting(menu_t *menu, void *field, const char *label, const char *help);
void add_number(menu_t *menu, unsigned *field, number_style_t style, const char *label,
                const char *help);
