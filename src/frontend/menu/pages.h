/* The menu's pages, and what they share. */
#pragma once

#include "frontend/menu/menu.h"

page_builder_t build_game_page, build_help_page;
page_builder_t build_open_page, build_recent_page;
page_builder_t build_drives_page;
page_builder_t build_snapshots_page;
page_builder_t build_cheats_page;
page_builder_t build_picture_page, build_sound_page, build_time_page, build_hardware_page;
page_builder_t build_controls_page;

/* Presses it, but first offers the save disk if the disk in the drive is read-only. */
void menu_press_red_button(menu_t *menu);

/* A row that does what a hotkey does. */
row_t hotkey_row(menu_t *menu, hotkey_t hotkey, const char *help);

typedef struct {
    unsigned step;
    const char *unit;
    const char *zero; /* shown in place of 0, unless NULL */
} number_style_t;

/* Each adds a row that changes one field of the app's settings. */
void add_setting(menu_t *menu, void *field, const char *label, const char *help);
void add_number(menu_t *menu, unsigned *field, number_style_t style, const char *label,
                const char *help);

/* Shows the file browser as a subpage. */
void browser_begin(menu_t *menu, file_purpose_t purpose);
bool browser_is_showing(const menu_t *menu);
void browser_go_up(menu_t *menu);
/* Where the browser is, or would start. */
const char *browser_folder(menu_t *menu);
