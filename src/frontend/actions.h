/* What both a hotkey and the menu can do. Each tells the user how it went. */
#pragma once

#include "frontend/app.h"

/* Where the card cannot see the button, this takes a snapshot instead. */
void action_red_button(app_t *app);

/* These use app->slot. */
bool action_save_snapshot(app_t *app);
bool action_load_snapshot(app_t *app);
void action_step_slot(app_t *app, int step);
void action_undo_load(app_t *app);

/* Plays a file, or loads it if it is a snapshot. */
bool action_open(app_t *app, const char *path);

void action_change_side(app_t *app, int step);
/* As "Side C (disk 2, A)": copiers letter sides straight through, and FDS games by disk. */
void side_label(char *label, size_t size, unsigned side);

void action_screenshot(app_t *app);
void action_toggle_sound_recording(app_t *app);
void action_toggle_input_recording(app_t *app);

void action_reset(app_t *app);
void action_power(app_t *app);

/* Writes the home folder as ~. */
void path_for_display(char shown[PATH_SIZE], const char *path);

/* A path in `folder` that no file has yet: the stem, a number if need be, and the extension. */
bool unused_path(char path[PATH_SIZE], const char *folder, const char *stem, const char *extension,
                 failure_t *failure);
