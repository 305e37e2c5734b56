#include "frontend/desktop.h"

#include <stdlib.h>

#include "base/text.h"
#include "frontend/actions.h"
#include "frontend/hotkeys.h"
#include "frontend/inspector.h"
#include "frontend/menu/menu_view.h"
#include "frontend/overlay.h"

static const double POINTER_SECONDS = 2;

static void release_textures(desktop_t *desktop)
{
    page_clear(&desktop->menu.page);
    picture_release(&desktop->picture);
    ppu_viewer_release(&desktop->ppu_viewer);
    canvas_release(&desktop->app.window.canvas);
}

/* Playing goes on without pads if they cannot be read. */
static void start_gamepads(app_t *app)
{
    char folder[PATH_SIZE];
    char path[PATH_SIZE];
    if (SDL_InitSubSystem(SDL_INIT_GAMECONTROLLER) != 0) {
        warnings_add(session_notices(app->session), "pads cannot be used: %s", SDL_GetError());
    } else if (user_config_folder(folder, NULL) &&
               text_format(path, sizeof path, "%s/gamecontrollerdb.txt", folder) &&
               file_exists(path) && SDL_GameControllerAddMappingsFromFile(path) < 0) {
        warnings_add(session_notices(app->session), "gamecontrollerdb.txt: %s", SDL_GetError());
    }
}

desktop_t *desktop_open(const request_t *request, const settings_t *settings,
                        const char *settings_path, failure_t *failure)
{
    desktop_t *desktop = calloc(1, sizeof *desktop);
    if (!desktop) {
        failure_set(failure, "out of memory");
        return NULL;
    }
    app_t *app = &desktop->app;
    app->settings = app->applied = *settings;
    app->settings_path = settings_path;
    app->slot = 1;
    app->is_timed_run = request->has_frames;
    desktop->menu.app = app;
    desktop->shows_pointer = desktop->needs_drawing = true;

    /* In this order, a missing display writes no outputs, and a bad file flashes no window. */
    app->session =
        window_find_display(failure) ? session_open(request, &app->settings, failure) : NULL;
    if (!app->session || !window_open(&app->window, settings, failure)) {
        desktop_close(desktop, NULL);
        return NULL;
    }
    app->quitting = session_is_finished(app->session);
    if (*settings_path && !file_exists(settings_path)) {
        /* So that there is one to edit. If it cannot be made, the first change will say why. */
        (void)settings_store(settings_path, settings, settings, NULL);
    }
    start_gamepads(app);
    app_open_sound(app);
    app_remember(app, request->media.file);
    return desktop;
}

bool desktop_close(desktop_t *desktop, failure_t *failure)
{
    app_t *app = &desktop->app;
    audio_close(&app->audio);
    warnings_t notices = {0};
    const bool ok = !app->session || session_close(app->session, &notices, failure);
    app_show_warnings(app, &notices);
    gamepads_close(&app->gamepads);
    release_textures(desktop);
    window_close(&app->window);
    free(desktop);
    return ok;
}

/* While the menu shows, only hotkeys that could not be meant as typing or moving about work. */
static bool works_in_menu(const menu_t *menu, hotkey_t hotkey, source_t source)
{
    bool is_command = (source.modifiers & (MODIFIER_CTRL | MODIFIER_ALT)) ||
                      (source.code >= SDL_SCANCODE_F1 && source.code <= SDL_SCANCODE_F12);
    return is_command && menu->dialog.kind == DIALOG_NONE &&
           (hotkey == HOTKEY_MENU || hotkey == HOTKEY_OPEN || hotkey == HOTKEY_FULLSCREEN ||
            hotkey == HOTKEY_QUIT);
}

static void press_key(desktop_t *desktop, const SDL_Event *event)
{
    app_t *app = &desktop->app;
    menu_t *menu = &desktop->menu;
    source_t source = source_of_key(&event->key.keysym);
    hotkey_t hotkey = controls_find_hotkey(&app->settings, source);

    if (!menu_is_showing(menu)) {
        menu->uses_pad = false;
        if (!event->key.repeat || hotkey == HOTKEY_FRAME_STEP) {
            hotkey_perform(menu, controls_press(&app->controls, &app->settings, source, 0));
        }
    } else if (event->key.repeat || !works_in_menu(menu, hotkey, source)) {
        menu_input_event(&desktop->menu_input, menu, event);
    } else if (hotkey == HOTKEY_MENU) {
        menu_close(menu);
    } else {
        hotkey_perform(menu, hotkey);
        menu_refresh(menu);
    }
}

static void use_gamepad(desktop_t *desktop, const gamepad_report_t *report)
{
    app_t *app = &desktop->app;
    menu_t *menu = &desktop->menu;
    if (report->joined || report->left) {
        app_say(app, "Player %u: %s %s", report->player + 1,
                app->gamepads.seats[report->player].name,
                report->joined ? "connected" : "disconnected");
        menu_refresh(menu);
    }
    if (menu_is_showing(menu)) {
        menu_input_pad(&desktop->menu_input, menu, report, clock_now());
        return;
    }
    for (gamepad_button_t button = 0; button < GAMEPAD_BUTTON_COUNT; button++) {
        source_t source = {SOURCE_GAMEPAD, (uint16_t)button, 0};
        if (report->released & 1U << button) {
            controls_release(&app->controls, source, report->player);
        } else if (report->pressed & 1U << button) {
            menu->uses_pad = true;
            hotkey_perform(menu,
                           controls_press(&app->controls, &app->settings, source, report->player));
        }
    }
}

static void click_in_game(desktop_t *desktop, const SDL_MouseButtonEvent *event)
{
    window_t *window = &desktop->app.window;
    SDL_Point point = window_to_canvas(window, event->x, event->y);
    SDL_Rect button = overlay_menu_button(&window->canvas);
    if (event->button == SDL_BUTTON_RIGHT ||
        (event->button == SDL_BUTTON_LEFT && SDL_PointInRect(&point, &button))) {
        hotkey_perform(&desktop->menu, HOTKEY_MENU);
    }
}

static void follow_window(desktop_t *desktop, Uint8 change)
{
    switch (change) {
    case SDL_WINDOWEVENT_FOCUS_LOST:
        desktop->in_background = true;
        desktop->app.controls = (controls_t){0};
        desktop->menu_input.repeating = NAV_NONE;
        break;
    case SDL_WINDOWEVENT_FOCUS_GAINED:
        desktop->in_background = false;
        break;
    case SDL_WINDOWEVENT_SIZE_CHANGED:
        if (canvas_fit(&desktop->app.window.canvas, NULL)) {
            page_move(&desktop->menu.page, NAV_NONE, menu_rows_in_view(&desktop->menu));
        }
        break;
    default:
        break;
    }
}

/* Of several files dropped together, such as the sides of one game, the first is opened. */
static void drop_file(desktop_t *desktop, char *path)
{
    if (!desktop->has_taken_drop && action_open(&desktop->app, path)) {
        menu_close(&desktop->menu);
        desktop->has_taken_drop = true;
    }
    SDL_free(path);
}

/* Nothing that is held on one side of the menu may stay held on the other. */
static void follow_menu(desktop_t *desktop)
{
    bool is_showing = menu_is_showing(&desktop->menu);
    if (is_showing != desktop->menu_was_showing) {
        desktop->menu_was_showing = is_showing;
        desktop->app.controls = (controls_t){0};
        (is_showing ? SDL_StartTextInput : SDL_StopTextInput)();
    }
}

/* Returns whether the event may have changed what is on screen. */
static bool dispatch(desktop_t *desktop, const SDL_Event *event)
{
    app_t *app = &desktop->app;
    gamepad_report_t report;
    switch (event->type) {
    case SDL_QUIT:
        app->quitting = true;
        return false;
    case SDL_WINDOWEVENT:
        follow_window(desktop, event->window.event);
        return true;
    case SDL_RENDER_TARGETS_RESET:
        return true;
    case SDL_RENDER_DEVICE_RESET:
        release_textures(desktop);
        if (canvas_fit(&app->window.canvas, NULL)) {
            menu_refresh(&desktop->menu);
        }
        return true;
    case SDL_DROPBEGIN:
        desktop->has_taken_drop = false;
        return false;
    case SDL_DROPFILE:
        drop_file(desktop, event->drop.file);
        return true;
    case SDL_DROPTEXT:
        SDL_free(event->drop.file);
        return false;
    case SDL_AUDIODEVICEREMOVED:
        if (!event->adevice.iscapture && event->adevice.which == app->audio.device) {
            app_open_sound(app);
        }
        return true;
    case SDL_KEYDOWN:
        press_key(desktop, event);
        return true;
    case SDL_KEYUP:
        controls_release(&app->controls, source_of_key(&event->key.keysym), 0);
        break;
    case SDL_MOUSEMOTION:
        desktop->pointer_hides = clock_now() + POINTER_SECONDS;
        break;
    case SDL_MOUSEBUTTONDOWN:
        if (!menu_is_showing(&desktop->menu)) {
            click_in_game(desktop, &event->button);
            return true;
        }
        break;
    case SDL_MOUSEWHEEL:
    case SDL_TEXTINPUT:
        break;
    default:
        if (!gamepads_handle(&app->gamepads, event, app->settings.input.dead_zone, &report)) {
            return false;
        }
        use_gamepad(desktop, &report);
        return true;
    }
    if (menu_is_showing(&desktop->menu)) {
        menu_input_event(&desktop->menu_input, &desktop->menu, event);
    }
    return menu_is_showing(&desktop->menu);
}

void desktop_handle_event(desktop_t *desktop, const SDL_Event *event)
{
    /* A running game is drawn with its next frame; drawing sooner would wait for the screen twice.
     */
    if (dispatch(desktop, event) && desktop->runner.speed == SPEED_STOPPED) {
        desktop->needs_drawing = true;
    }
    follow_menu(desktop);
}

static bool follow_pointer(desktop_t *desktop, double now)
{
    bool shows = menu_is_showing(&desktop->menu) || now < desktop->pointer_hides;
    if (shows == desktop->shows_pointer) {
        return false;
    }
    desktop->shows_pointer = shows;
    SDL_ShowCursor(shows ? SDL_ENABLE : SDL_DISABLE);
    return true;
}

void desktop_advance(desktop_t *desktop)
{
    app_t *app = &desktop->app;
    double now = clock_now();
    bool changed = menu_input_tick(&desktop->menu_input, &desktop->menu, now);
    follow_menu(desktop);
    changed |= follow_pointer(desktop, now);
    changed |= toasts_expire(&app->toasts, now);

    bool held = menu_is_showing(&desktop->menu) ||
                (desktop->in_background && app->settings.play.pause_in_background);
    desktop->needs_drawing |= runner_advance(&desktop->runner, app, held);
    changed |= session_notices(app->session)->count > 0;
    app_show_warnings(app, session_notices(app->session));

    bool is_stopped = desktop->runner.speed == SPEED_STOPPED;
    desktop->needs_drawing |= changed && is_stopped;
    (is_stopped ? SDL_EnableScreenSaver : SDL_DisableScreenSaver)();
}

static void update_title(desktop_t *desktop)
{
    char title[MESSAGE_SIZE];
    bool is_stopped = desktop->runner.speed == SPEED_STOPPED;
    text_format(title, sizeof title, "%s%s - smc801", session_title(desktop->app.session),
                is_stopped ? " (paused)" : "");
    window_set_title(&desktop->app.window, title);
}

bool desktop_draw(desktop_t *desktop, failure_t *failure)
{
    app_t *app = &desktop->app;
    canvas_t *canvas = &app->window.canvas;
    if (!desktop->needs_drawing) {
        return true;
    }
    desktop->needs_drawing = false;
    update_title(desktop);
    /* Some drivers hold a hidden window to one refresh a second, and would hold the game to it. */
    if (SDL_GetWindowFlags(app->window.handle) & SDL_WINDOW_MINIMIZED) {
        return true;
    }
    if (!canvas_fit(canvas, failure)) {
        return false;
    }
    SDL_SetRenderDrawColor(canvas->renderer, 0, 0, 0, SDL_ALPHA_OPAQUE);
    SDL_RenderClear(canvas->renderer);
    SDL_Rect area = app->inspecting ? inspector_draw(&desktop->ppu_viewer, canvas,
                                                     session_machine(app->session))
                                    : canvas->area;
    picture_draw(&desktop->picture, canvas, &app->settings, session_picture(app->session),
                 picture_place(&app->settings, area));
    if (menu_is_showing(&desktop->menu)) {
        menu_draw(&desktop->menu);
    } else {
        overlay_draw(app, desktop->runner.speed, area);
        if (desktop->shows_pointer) {
            overlay_draw_menu_button(canvas);
        }
    }
    toasts_draw(&app->toasts, canvas, desktop->menu.is_open ? menu_lay_out(canvas).sheet : area);
    SDL_RenderPresent(canvas->renderer);
    return true;
}
