/* The keyboard, pads and mouse while the menu shows. */
#pragma once

#include "frontend/menu/menu_mouse.h"

/* Starts as all zeros. */
typedef struct {
    nav_t repeating; /* a direction held on a pad, which does not repeat by itself */
    double repeats;
    char sought[SOURCE_NAME_SIZE]; /* letters typed to find a row */
    Uint32 last_typed;
    bool key_was_captured; /* so the letter that it types seeks nothing */
    menu_mouse_t mouse;
} menu_input_t;

source_t source_of_key(const SDL_Keysym *key);

void menu_input_event(menu_input_t *input, menu_t *menu, const SDL_Event *event);
void menu_input_pad(menu_input_t *input, menu_t *menu, const gamepad_report_t *report, double now);

/* Repeats a held direction, and ends a capture or a peek whose time is up. Returns whether it did.
 */
bool menu_input_tick(menu_input_t *input, menu_t *menu, double now);
