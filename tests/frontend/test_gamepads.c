/* Pads coming and going during play, through SDL's virtual joystick. */
#include "support/testing.h"

#include "support/counter_game.h"
#include "support/unseen_window.h"

enum { TEST_VENDOR = 0x1209 }; /* SDL has no layout for its lowest product numbers */

static desktop_t *desktop;

static int open_game(void **state)
{
    (void)state;
    desktop = unseen_open(counter_game_file("game.nes", (counter_game_t){.mark = 1}));
    return 0;
}

static SDL_Joystick *plug_in_as(const char *name, SDL_JoystickType type)
{
    SDL_VirtualJoystickDesc description = {.version = SDL_VIRTUAL_JOYSTICK_DESC_VERSION,
                                           .type = type,
                                           .vendor_id = TEST_VENDOR,
                                           .product_id = (Uint16)name[0],
                                           .naxes = SDL_CONTROLLER_AXIS_MAX,
                                           .nbuttons = SDL_CONTROLLER_BUTTON_DPAD_RIGHT + 1,
                                           .name = name};
    SDL_Joystick *joystick = SDL_JoystickOpen(SDL_JoystickAttachVirtualEx(&description));
    assert_non_null(joystick);
    unseen_pump();
    return joystick;
}

static SDL_Joystick *plug_in(const char *name)
{
    return plug_in_as(name, SDL_JOYSTICK_TYPE_GAMECONTROLLER);
}

static void pull_out(SDL_Joystick *joystick)
{
    for (int i = 0; i < SDL_NumJoysticks(); i++) {
        if (SDL_JoystickGetDeviceInstanceID(i) == SDL_JoystickInstanceID(joystick)) {
            assert_int_equal(SDL_JoystickDetachVirtual(i), 0);
        }
    }
    unseen_pump();
    SDL_JoystickClose(joystick);
}

static void hold(SDL_Joystick *joystick, gamepad_button_t button, bool down)
{
    assert_int_equal(SDL_JoystickSetVirtualButton(joystick, button, down), 0);
    unseen_pump();
}

static void tap(SDL_Joystick *joystick, gamepad_button_t button)
{
    hold(joystick, button, true);
    hold(joystick, button, false);
}

static void tilt(SDL_Joystick *joystick, SDL_GameControllerAxis axis, int percent)
{
    assert_int_equal(
        SDL_JoystickSetVirtualAxis(joystick, axis, (Sint16)(SDL_JOYSTICK_AXIS_MAX * percent / 100)),
        0);
    unseen_pump();
}

/* What is still held once taps have passed, with player 2's buttons in the high byte. */
static unsigned held(void)
{
    uint8_t pads[SETTINGS_PLAYERS];
    unseen_run(1);
    controls_next_frame(&desktop->app.controls, &desktop->app.settings, 60, pads);
    return pads[0] | pads[1] << 8;
}

static void pads_keep_their_players_and_leave_nothing_held(void **state)
{
    (void)state;
    SDL_Joystick *first = plug_in("First");
    SDL_Joystick *second = plug_in("Second");
    assert_string_equal(unseen_toast(), "Player 2: Second connected");
    hold(first, GAMEPAD_EAST, true);
    tilt(first, SDL_CONTROLLER_AXIS_LEFTX, -100);
    hold(second, GAMEPAD_START, true);
    assert_int_equal(held(), PAD_A | PAD_LEFT | PAD_START << 8);
    unseen_run(5);
    assert_int_equal(unseen_peek(COUNTER_PAD), PAD_A | PAD_LEFT);

    pull_out(first);
    assert_int_equal(held(), PAD_START << 8);
    pull_out(second);
    assert_int_equal(held(), 0);

    hold(plug_in("Second"), GAMEPAD_SOUTH, true);
    hold(plug_in("First"), GAMEPAD_UP, true);
    assert_int_equal(held(), PAD_UP | PAD_B << 8);
}

static void a_spare_pad_takes_a_free_place_when_it_is_used(void **state)
{
    (void)state;
    SDL_Joystick *first = plug_in("Twin");
    plug_in("Twin");
    SDL_Joystick *spare = plug_in("Twin");
    hold(spare, GAMEPAD_EAST, true);
    assert_int_equal(held(), 0);
    pull_out(first);
    hold(spare, GAMEPAD_EAST, false);
    hold(spare, GAMEPAD_SOUTH, true);
    assert_int_equal(held(), PAD_B);
}

static void a_pad_that_sdl_does_not_know_still_works(void **state)
{
    (void)state;
    SDL_Joystick *unknown = plug_in_as("Cheap, nameless", SDL_JOYSTICK_TYPE_UNKNOWN);
    assert_null(desktop->app.gamepads.seats[0].pad);
    hold(unknown, GAMEPAD_EAST, true);
    tilt(unknown, SDL_CONTROLLER_AXIS_LEFTY, 100);
    assert_int_equal(held(), PAD_A | PAD_DOWN);
}

static void the_stick_has_a_dead_zone_with_a_steady_edge(void **state)
{
    (void)state;
    static const struct {
        int percent;
        unsigned buttons;
    } STEPS[] = {{38, 0}, {42, PAD_RIGHT}, {38, PAD_RIGHT}, {30, 0}, {-100, PAD_LEFT}};
    SDL_Joystick *pad = plug_in("Stick");
    for (size_t i = 0; i < COUNT_OF(STEPS); i++) {
        tilt(pad, SDL_CONTROLLER_AXIS_LEFTX, STEPS[i].percent);
        assert_int_equal(held(), STEPS[i].buttons);
    }
}

static void a_pad_alone_can_work_the_menu_and_remap_itself(void **state)
{
    (void)state;
    static const gamepad_button_t TO_PLAYER_1S_A[] = {GAMEPAD_GUIDE, GAMEPAD_UP,    GAMEPAD_UP,
                                                      GAMEPAD_UP,    GAMEPAD_SOUTH, GAMEPAD_SOUTH,
                                                      GAMEPAD_DOWN,  GAMEPAD_SOUTH};
    SDL_Joystick *pad = plug_in("Pad");
    hold(pad, GAMEPAD_BACK, true);
    for (size_t i = 0; i < COUNT_OF(TO_PLAYER_1S_A); i++) {
        tap(pad, TO_PLAYER_1S_A[i]);
    }
    assert_string_equal(desktop->menu.dialog.title, "Player 1: A");
    tap(pad, GAMEPAD_SOUTH);
    hold(pad, GAMEPAD_BACK, false);
    tap(pad, GAMEPAD_RIGHT_STICK); /* SDL holds Guide down for a quarter of a second */
    assert_false(menu_is_showing(&desktop->menu));
    assert_int_equal(held(), 0);

    hold(pad, GAMEPAD_SOUTH, true);
    hold(plug_in("Other"), GAMEPAD_SOUTH, true);
    assert_int_equal(held(), PAD_A | PAD_B << 8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(pads_keep_their_players_and_leave_nothing_held, open_game,
                                        unseen_close),
        cmocka_unit_test_setup_teardown(a_spare_pad_takes_a_free_place_when_it_is_used, open_game,
                                        unseen_close),
        cmocka_unit_test_setup_teardown(a_pad_that_sdl_does_not_know_still_works, open_game,
                                        unseen_close),
        cmocka_unit_test_setup_teardown(the_stick_has_a_dead_zone_with_a_steady_edge, open_game,
                                        unseen_close),
        cmocka_unit_test_setup_teardown(a_pad_alone_can_work_the_menu_and_remap_itself, open_game,
                                        unseen_close),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
