#include "frontend/actions.h"

#include <strings.h>

#include "base/text.h"
#include "frontend/labels.h"

static bool find_snapshot(const app_t *app, char path[PATH_SIZE])
{
    return session_slot_path(app->session, app->slot, path, NULL) && file_exists(path);
}

bool action_save_snapshot(app_t *app)
{
    char path[PATH_SIZE];
    failure_t failure;
    bool ok = session_slot_path(app->session, app->slot, path, &failure) &&
              folder_make_for(path, &failure) &&
              session_save_snapshot(app->session, path, &failure);
    if (app_check(app, ok, &failure)) {
        app_say(app, "Snapshot saved in slot %u", app->slot);
    }
    return ok;
}

static bool load_snapshot(app_t *app, const char *path, const char *name)
{
    failure_t failure;
    if (!app_check(app, session_load_snapshot(app->session, path, &failure), &failure)) {
        return false;
    }
    char undo[SOURCE_NAME_SIZE];
    binding_label(&app->settings.hotkeys[HOTKEY_UNDO_LOAD], undo);
    app_say(app, "%s loaded. %s undoes that", name, *undo ? undo : "The menu");
    return true;
}

bool action_load_snapshot(app_t *app)
{
    char path[PATH_SIZE];
    char name[SOURCE_NAME_SIZE];
    text_format(name, sizeof name, "Slot %u", app->slot);
    if (!find_snapshot(app, path)) {
        app_say(app, "%s is empty", name);
        return false;
    }
    return load_snapshot(app, path, name);
}

bool action_open(app_t *app, const char *path)
{
    bool is_snapshot = path && strcasecmp(path_extension(path), "png") == 0;
    return is_snapshot ? load_snapshot(app, path, "Snapshot") : app_open(app, path);
}

void action_step_slot(app_t *app, int step)
{
    char path[PATH_SIZE];
    app->slot = (unsigned)((int)app->slot - 1 + SESSION_SLOTS + step) % SESSION_SLOTS + 1;
    app_say(app, "Slot %u (%s)", app->slot, find_snapshot(app, path) ? "used" : "empty");
}

void action_undo_load(app_t *app)
{
    failure_t failure;
    if (app_check(app, session_undo_load(app->session, &failure), &failure)) {
        app_say(app, "Load undone");
    }
}

void action_red_button(app_t *app)
{
    const char *reason = "The card is not running this game";
    switch (session_press_red_button(app->session)) {
    case RED_BUTTON_PRESSED:
        app->paused = false;
        return;
    case RED_BUTTON_IN_MENU:
        app_say(app, "The red button saves a game while it runs");
        return;
    case RED_BUTTON_NO_NMI:
        reason = "The game has its NMI off";
        break;
    case RED_BUTTON_NO_CARD:
        break;
    }
    if (action_save_snapshot(app)) {
        char load[SOURCE_NAME_SIZE];
        binding_label(&app->settings.hotkeys[HOTKEY_LOAD_SNAPSHOT], load);
        app_say(app,
                "%s, so the red button cannot be seen. Saved a snapshot in slot %u instead; %s "
                "loads it",
                reason, app->slot, *load ? load : "the menu");
    }
}

void action_change_side(app_t *app, int step)
{
    unsigned count = session_side_count(app->session);
    if (count == 0) {
        app_say(app, "No 2.8\" disk is in use");
        return;
    }
    unsigned side = (unsigned)((int)(session_side(app->session) + count) + step) % count;
    char label[SOURCE_NAME_SIZE];
    side_label(label, sizeof label, side);
    session_change_side(app->session, side);
    app_say(app, "%s", label);
}

void action_reset(app_t *app)
{
    app->reset_pending = true;
    app->paused = false;
    app_say(app, "Reset");
}

void action_power(app_t *app)
{
    failure_t failure;
    if (app_check(app, session_power(app->session, &failure), &failure)) {
        app->paused = false;
        app_say(app, "Powered off and on");
    }
}
