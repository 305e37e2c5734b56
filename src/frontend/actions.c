#include "frontend/actions.h"

#include <stdlib.h>
#include <strings.h>
#include <time.h>

#include "base/text.h"
#include "frontend/key_labels.h"

enum { LONGEST_TITLE_IN_NAME = 120, MOST_NAMESAKES = 9999 };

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

void side_label(char *label, size_t size, unsigned side)
{
    if (side < 2) {
        text_format(label, size, "Side %c", 'A' + side);
    } else {
        text_format(label, size, "Side %c (disk %u, %c)", 'A' + side, side / 2 + 1, 'A' + side % 2);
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

void path_for_display(char shown[PATH_SIZE], const char *path)
{
    const char *home = getenv("HOME");
    size_t length = home ? strlen(home) : 0;
    bool is_in_home = length > 1 && strncmp(path, home, length) == 0 && path[length] == '/';
    text_format(shown, PATH_SIZE, "%s%s", is_in_home ? "~" : "", is_in_home ? path + length : path);
}

bool unused_path(char path[PATH_SIZE], const char *folder, const char *stem, const char *extension,
                 failure_t *failure)
{
    bool fits = text_format(path, PATH_SIZE, "%s/%s.%s", folder, stem, extension);
    for (unsigned number = 2; fits && file_exists(path); number++) {
        fits = number <= MOST_NAMESAKES &&
               text_format(path, PATH_SIZE, "%s/%s-%u.%s", folder, stem, number, extension);
    }
    return fits ||
           (failure_set(failure, "no new file can be named here"), fail_in(failure, folder));
}

static bool capture_path(const app_t *app, const char *extension, char path[PATH_SIZE],
                         failure_t *failure)
{
    char folder[PATH_SIZE];
    text_copy(folder, sizeof folder, app->settings.play.captures);
    if (!*folder) {
        if (!user_data_folder(path, failure)) {
            return false;
        }
        text_format(folder, sizeof folder, "%s/captures", path);
    }
    char moment[sizeof "-20000101-000000"] = "";
    struct tm local;
    if (localtime_r(&(time_t){time(NULL)}, &local)) {
        strftime(moment, sizeof moment, "-%Y%m%d-%H%M%S", &local);
    }
    char title[LONGEST_TITLE_IN_NAME];
    char stem[sizeof title + sizeof moment];
    text_escape(title, sizeof title, session_title(app->session));
    text_format(stem, sizeof stem, "%s%s", title, moment);
    for (char *unsafe; (unsafe = strpbrk(stem, "/\\"));) {
        *unsafe = '_';
    }
    return unused_path(path, folder, stem, extension, failure) && folder_make_for(path, failure);
}

static void announce_file(app_t *app, const char *news, const char *path)
{
    char shown[PATH_SIZE];
    path_for_display(shown, path);
    app_say(app, "%s %s", news, shown);
}

void action_screenshot(app_t *app)
{
    char path[PATH_SIZE];
    failure_t failure;
    if (app_check(app,
                  capture_path(app, "png", path, &failure) &&
                      session_screenshot(app->session, path, &failure),
                  &failure)) {
        announce_file(app, "Saved", path);
    }
}

typedef struct {
    const char *what;
    const char *extension;
    bool (*is_recording)(const session_t *session);
    bool (*start)(session_t *session, const char *path, failure_t *failure);
    bool (*stop)(session_t *session, failure_t *failure);
} recorder_t;

static void toggle_recording(app_t *app, recorder_t recorder)
{
    char path[PATH_SIZE];
    failure_t failure;
    if (recorder.is_recording(app->session)) {
        if (app_check(app, recorder.stop(app->session, &failure), &failure)) {
            app_say(app, "Recording of %s saved", recorder.what);
        }
    } else if (app_check(app,
                         capture_path(app, recorder.extension, path, &failure) &&
                             recorder.start(app->session, path, &failure),
                         &failure)) {
        announce_file(app, "Recording to", path);
    }
}

void action_toggle_sound_recording(app_t *app)
{
    toggle_recording(app, (recorder_t){"sound", "wav", session_is_recording_wav, session_start_wav,
                                       session_stop_wav});
}

void action_toggle_input_recording(app_t *app)
{
    toggle_recording(app, (recorder_t){"input", "txt", session_is_recording_script,
                                       session_start_script, session_stop_script});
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
