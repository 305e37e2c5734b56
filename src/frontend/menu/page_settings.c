/* The pages of settings, and the rows that change one. */
#include <ctype.h>

#include "base/text.h"
#include "frontend/menu/pages.h"
#include "system/settings_schema.h"

static const double PEEK_SECONDS = 1.5;

static void capitalise(char *text, bool all_letters)
{
    for (size_t i = 0; text[i] && (i == 0 || all_letters); i++) {
        text[i] = (char)toupper((unsigned char)text[i]);
    }
}

static void flip_switch(menu_t *menu, const row_t *row, nav_t nav)
{
    (void)nav;
    *(bool *)row->field = !row->on;
    app_commit_settings(menu->app);
}

/* Left and Right stop at the ends of a number's range. Choices, and Enter, go round. */
static void step_value(menu_t *menu, const row_t *row, nav_t nav)
{
    const setting_t *setting = setting_of_field(&menu->app->settings, row->field);
    unsigned *value = row->field;
    unsigned step = (unsigned)row->index;
    bool wraps = setting->kind == SETTING_CHOICE || nav == NAV_ACCEPT;
    if (nav == NAV_LEFT && *value == setting->least) {
        *value = wraps ? setting->most : *value;
    } else if (nav == NAV_LEFT) {
        *value = SDL_max((*value - 1) / step * step, setting->least);
    } else if (*value == setting->most) {
        *value = wraps ? setting->least : *value;
    } else {
        *value = SDL_min((*value / step + 1) * step, setting->most);
    }
    app_commit_settings(menu->app);
    if (menu->section == SECTION_PICTURE) {
        menu->peek_ends = clock_now() + PEEK_SECONDS;
    }
}

static bool set_path(menu_t *menu, const char *path)
{
    app_t *app = menu->app;
    char *field = menu->purpose.setting;
    failure_t failure;
    if (!app_check(
            app,
            setting_parse(setting_of_field(&app->settings, field), &app->settings, path, &failure),
            &failure)) {
        return false;
    }
    app_commit_settings(app);
    return strcmp(field, path) == 0;
}

static void change_path(menu_t *menu, const row_t *row, nav_t nav)
{
    if (nav == NAV_REMOVE) {
        *(char *)row->field = '\0';
        app_commit_settings(menu->app);
        return;
    }
    bool is_folder = row->field == menu->app->settings.play.captures;
    browser_begin(menu, (file_purpose_t){.title = is_folder ? "Choose a folder" : "Choose a file",
                                         .folder_label = is_folder ? "Use this folder" : NULL,
                                         .choose = set_path,
                                         .setting = row->field});
}

void add_setting(menu_t *menu, void *field, const char *label, const char *help)
{
    settings_t *settings = &menu->app->settings;
    const setting_t *setting = setting_of_field(settings, field);
    row_t row = {.label = label, .help = help, .field = field, .index = 1};
    char value[SETTING_TEXT_SIZE];

    if (setting->kind == SETTING_SWITCH) {
        row.kind = ROW_SWITCH;
        row.on = *(const bool *)field;
        row.act = flip_switch;
    } else if (setting->kind == SETTING_CHOICE) {
        setting_format(setting, settings, value);
        capitalise(value, strcmp(value, "ntsc") == 0 || strcmp(value, "pal") == 0);
        row.kind = ROW_CHOICE;
        row.value = value;
        row.act = step_value;
    } else {
        const char *path = field;
        row.value = *path ? path_name(path) : "not set";
        row.remove_hint = *path ? "Clear" : NULL;
        row.act = change_path;
    }
    page_add(&menu->page, row);
}

void add_number(menu_t *menu, unsigned *field, number_style_t style, const char *label,
                const char *help)
{
    char value[SOURCE_NAME_SIZE];
    text_format(value, sizeof value, "%u%s", *field, style.unit);
    page_add(&menu->page, (row_t){.kind = ROW_CHOICE,
                                  .label = label,
                                  .value = *field == 0 && style.zero ? style.zero : value,
                                  .help = help,
                                  .act = step_value,
                                  .index = style.step,
                                  .field = field});
}

void build_picture_page(menu_t *menu, page_t *page)
{
    settings_t *settings = &menu->app->settings;
    const number_style_t overscan = {2, " px", "None"};
    page_set_titles(page, "Picture", "Changes show at once, and are kept");
    add_setting(menu, &settings->video.fullscreen, "Fullscreen", NULL);
    add_number(menu, &settings->video.window_scale, (number_style_t){1, "×", NULL}, "Window size",
               "You can also drag the window to any size.");
    add_setting(menu, &settings->video.scaling, "Scaling",
                "Sharp fills the window, Integer keeps to whole multiples, Smooth blurs.");
    add_setting(menu, &settings->video.pixel_aspect, "Pixel shape",
                "8:7 is how an NTSC television shows them.");
    add_number(menu, &settings->video.overscan_rows, overscan, "Crop top and bottom",
               "Televisions hid about 8 rows, and many games leave litter there.");
    add_number(menu, &settings->video.overscan_columns, overscan, "Crop the sides", NULL);
    add_number(menu, &settings->video.scanlines, (number_style_t){10, "%", "Off"}, "Scanlines",
               "Darkens the gaps between lines.");
    add_setting(menu, settings->video.palette, "Palette...", "A .pal file of 64 or 512 colours.");
    add_setting(menu, &settings->video.vsync, "Vertical sync",
                "Waits for the screen's refresh, so that the picture does not tear.");
    add_setting(menu, &settings->video.drive_light, "Drive light",
                "Shows the light and the track while a drive works.");
    add_setting(menu, settings->play.captures, "Capture folder...",
                "Where screenshots and recordings go. The default is in your data folder.");
}

void build_sound_page(menu_t *menu, page_t *page)
{
    settings_t *settings = &menu->app->settings;
    page_set_titles(page, "Sound",
                    menu->app->audio.device ? "48 kHz, trimmed to the sound card's clock"
                                            : "No sound device was found");
    add_number(menu, &settings->audio.volume, (number_style_t){5, "%", NULL}, "Volume", NULL);
    page_add(page, hotkey_row(menu, HOTKEY_MUTE, "Recordings keep their sound."));
    add_number(menu, &settings->audio.latency_ms, (number_style_t){4, " ms", NULL}, "Latency",
               "Raise it if the sound crackles.");
}

void build_time_page(menu_t *menu, page_t *page)
{
    settings_t *settings = &menu->app->settings;
    page_set_titles(page, "Time", "Going back, going faster, and stopping");
    add_number(menu, &settings->play.rewind_seconds, (number_style_t){30, " s", "Off"}, "Rewind",
               "How far back rewind reaches. It stops at the last use of a disk or the link.");
    add_number(menu, &settings->play.fast_forward, (number_style_t){1, "×", "Flat out"},
               "Fast-forward", NULL);
    add_setting(menu, &settings->play.fast_loading, "Fast loading",
                "Fast-forwards while a drive or the link is working.");
    add_number(menu, &settings->play.run_ahead,
               (number_style_t){1, settings->play.run_ahead == 1 ? " frame" : " frames", "Off"},
               "Run-ahead", "Hides a game's own input lag. Too much makes it jitter.");
    add_setting(menu, &settings->play.resume, "Continue where I quit",
                "A game opens at the moment you left it.");
    add_setting(menu, &settings->play.pause_in_background, "Pause in the background",
                "Stops while another window has the keyboard.");
}

void build_hardware_page(menu_t *menu, page_t *page)
{
    settings_t *settings = &menu->app->settings;
    page_set_titles(page, "Hardware", "Changes apply at the next power-on");
    page_add_heading(page, "Console");
    add_setting(menu, &settings->core.region, "Region", "Auto follows the game's header.");
    add_setting(menu, &settings->core.fast_paths, "Fast paths",
                "Off is slower, and gives exactly the same result.");
    page_add_heading(page, "Card");
    add_setting(menu, &settings->card.run_cartridges, "Run cartridges on the card",
                "Simple cartridge images run from its DRAM, where the red button works.");
    add_setting(menu, &settings->card.keep_wram, "Always keep WRAM",
                "Keeps a game's own saves even if its header has no battery flag.");
    add_setting(menu, &settings->card.controller, "Floppy controller",
                "Try Lenient if a real BIOS cannot read disks.");
    page_add_heading(page, "BIOS dumps");
    add_setting(menu, settings->card.bios, "Super Magic Card...",
                "A 16 KiB dump of a real card's BIOS, in place of the open one.");
    add_setting(menu, settings->card.fds_bios, "Disk System...",
                "Nintendo's 8 KiB BIOS, which ordinary FDS games need.");
    add_setting(menu, settings->card.venus_bios, "Venus...", "For the few games that look for it.");
}
