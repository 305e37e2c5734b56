#include "frontend/menu/menu_input.h"

#include "base/text.h"
#include "frontend/menu/menu_view.h"

enum { SEEK_PAUSE_MS = 1000 };

static const double FIRST_REPEAT = 0.35;
static const double LATER_REPEATS = 0.07;

source_t source_of_key(const SDL_Keysym *key)
{
    unsigned modifiers = (key->mod & KMOD_CTRL ? MODIFIER_CTRL : 0) |
                         (key->mod & KMOD_ALT ? MODIFIER_ALT : 0) |
                         (key->mod & KMOD_SHIFT ? MODIFIER_SHIFT : 0);
    bool is_modifier = key->scancode >= SDL_SCANCODE_LCTRL && key->scancode <= SDL_SCANCODE_RGUI;
    return (source_t){SOURCE_KEY, (uint16_t)key->scancode, is_modifier ? 0 : (uint8_t)modifiers};
}

static nav_t nav_of_key(SDL_Keycode key)
{
    static const struct {
        SDL_Keycode key;
        nav_t nav;
    } KEYS[] = {
        {SDLK_UP, NAV_UP},           {SDLK_DOWN, NAV_DOWN},      {SDLK_LEFT, NAV_LEFT},
        {SDLK_RIGHT, NAV_RIGHT},     {SDLK_PAGEUP, NAV_PAGE_UP}, {SDLK_PAGEDOWN, NAV_PAGE_DOWN},
        {SDLK_HOME, NAV_FIRST},      {SDLK_END, NAV_LAST},       {SDLK_RETURN, NAV_ACCEPT},
        {SDLK_KP_ENTER, NAV_ACCEPT}, {SDLK_ESCAPE, NAV_BACK},    {SDLK_DELETE, NAV_REMOVE},
        {SDLK_BACKSPACE, NAV_ERASE},
    };
    for (size_t i = 0; i < COUNT_OF(KEYS); i++) {
        if (KEYS[i].key == key) {
            return KEYS[i].nav;
        }
    }
    return NAV_NONE;
}

static void capture(menu_t *menu, source_t source)
{
    menu->dialog.captured = source;
    menu_navigate(menu, NAV_ACCEPT);
}

/* For a hotkey, Ctrl, Alt or Shift is the answer only if it comes up again with nothing after. */
static void capture_key(menu_t *menu, const SDL_KeyboardEvent *event)
{
    dialog_t *dialog = &menu->dialog;
    source_t source = source_of_key(&event->keysym);
    bool waits = dialog->captures_modifiers && source.code >= SDL_SCANCODE_LCTRL &&
                 source.code <= SDL_SCANCODE_RGUI;
    if (event->repeat || source.code == SDL_SCANCODE_UNKNOWN ||
        waits != (event->type == SDL_KEYUP)) {
        return;
    }
    source.modifiers = dialog->captures_modifiers ? source.modifiers : 0;
    capture(menu, source);
}

static void paste(dialog_t *dialog)
{
    char *text = SDL_GetClipboardText();
    if (text) {
        dialog_type(dialog, text);
    }
    SDL_free(text);
}

static void press_key(menu_t *menu, const SDL_KeyboardEvent *event)
{
    nav_t nav = nav_of_key(event->keysym.sym);
    bool may_repeat = nav != NAV_ACCEPT && nav != NAV_BACK && nav != NAV_REMOVE;
    bool is_typing = menu->dialog.kind == DIALOG_TEXT;
    /* The directions are how a pad spells, and would only spoil what has been typed. */
    bool is_ignored = nav == NAV_NONE || (is_typing && nav <= NAV_RIGHT);
    if (is_typing && event->keysym.sym == SDLK_v && event->keysym.mod & KMOD_CTRL) {
        paste(&menu->dialog);
    } else if (!is_ignored && (may_repeat || !event->repeat)) {
        menu_navigate(menu, nav);
    }
}

static void seek_section(menu_t *menu, const char *start)
{
    for (section_t section = 0; section < SECTION_COUNT; section++) {
        if (SDL_strncasecmp(section_info(section)->name, start, strlen(start)) == 0) {
            menu_open(menu, section, false);
            return;
        }
    }
}

static void type_text(menu_input_t *input, menu_t *menu, const SDL_TextInputEvent *event)
{
    if (menu->dialog.kind == DIALOG_TEXT) {
        dialog_type(&menu->dialog, event->text);
    }
    if (menu->dialog.kind != DIALOG_NONE) {
        return;
    }
    size_t length =
        event->timestamp - input->last_typed < SEEK_PAUSE_MS ? strlen(input->sought) : 0;
    text_copy(input->sought + length, sizeof input->sought - length, event->text);
    input->last_typed = event->timestamp;
    if (menu->page_has_focus) {
        page_seek(&menu->page, input->sought);
        page_move(&menu->page, NAV_NONE, menu_rows_in_view(menu));
    } else {
        seek_section(menu, input->sought);
    }
}

static void use_key(menu_input_t *input, menu_t *menu, const SDL_KeyboardEvent *event)
{
    menu->uses_pad = false;
    if (nav_of_key(event->keysym.sym) != NAV_NONE) {
        input->sought[0] = '\0';
    }
    if (menu->dialog.kind == DIALOG_CAPTURE) {
        capture_key(menu, event);
    } else if (event->type == SDL_KEYDOWN) {
        press_key(menu, event);
    }
}

void menu_input_event(menu_input_t *input, menu_t *menu, const SDL_Event *event)
{
    switch (event->type) {
    case SDL_KEYDOWN:
        input->key_was_captured = menu->dialog.kind == DIALOG_CAPTURE;
        use_key(input, menu, &event->key);
        break;
    case SDL_KEYUP:
        use_key(input, menu, &event->key);
        break;
    case SDL_TEXTINPUT:
        if (!input->key_was_captured) {
            type_text(input, menu, &event->text);
        }
        break;
    default:
        menu_mouse_event(&input->mouse, menu, event);
        break;
    }
}

static void press_button(menu_input_t *input, menu_t *menu, gamepad_button_t button, double now)
{
    static const nav_t BUTTONS[GAMEPAD_BUTTON_COUNT] = {
        [GAMEPAD_UP] = NAV_UP,
        [GAMEPAD_DOWN] = NAV_DOWN,
        [GAMEPAD_LEFT] = NAV_LEFT,
        [GAMEPAD_RIGHT] = NAV_RIGHT,
        [GAMEPAD_LEFT_SHOULDER] = NAV_PAGE_UP,
        [GAMEPAD_RIGHT_SHOULDER] = NAV_PAGE_DOWN,
        [GAMEPAD_SOUTH] = NAV_ACCEPT,
        [GAMEPAD_START] = NAV_ACCEPT,
        [GAMEPAD_EAST] = NAV_BACK,
        [GAMEPAD_NORTH] = NAV_REMOVE,
    };
    source_t source = {SOURCE_GAMEPAD, (uint16_t)button, 0};
    nav_t nav = BUTTONS[button];
    menu->uses_pad = true;
    if (menu->dialog.kind == DIALOG_CAPTURE) {
        capture(menu, source);
    } else if (binding_has(&menu->app->settings.hotkeys[HOTKEY_MENU], source)) {
        menu_close(menu);
    } else if (nav != NAV_NONE) {
        input->repeating = nav <= NAV_PAGE_DOWN ? nav : NAV_NONE;
        input->repeats = now + FIRST_REPEAT;
        menu_navigate(menu, nav);
    }
}

void menu_input_pad(menu_input_t *input, menu_t *menu, const gamepad_report_t *report, double now)
{
    if (report->released) {
        input->repeating = NAV_NONE;
    }
    for (gamepad_button_t button = 0; button < GAMEPAD_BUTTON_COUNT; button++) {
        if (report->pressed & 1U << button) {
            press_button(input, menu, button, now);
        }
    }
}

bool menu_input_tick(menu_input_t *input, menu_t *menu, double now)
{
    if (!menu_is_showing(menu)) {
        input->repeating = NAV_NONE;
    }
    if (menu->dialog.kind == DIALOG_CAPTURE && now >= menu->dialog.gives_up) {
        menu_navigate(menu, NAV_BACK);
        return true;
    }
    if (menu->peek_ends > 0 && now >= menu->peek_ends) {
        menu->peek_ends = 0;
        return true;
    }
    if (input->repeating == NAV_NONE || now < input->repeats) {
        return false;
    }
    input->repeats = now + LATER_REPEATS;
    menu_navigate(menu, input->repeating);
    return true;
}
