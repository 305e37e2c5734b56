/* Other tests trust this comparison to tell pictures apart. */
#include "support/testing.h"

#include "support/pictures.h"

enum { RED = 0xC00000, PINK = 0xFF8080, BLUE = 0x0000C0, SKY = 0x8080FF, PIXELS = 6 };

static const uint32_t PICTURE[PIXELS] = {RED, RED, RED, BLUE, BLUE, BLUE};

static void another_palette_makes_no_difference(void **state)
{
    (void)state;
    const uint32_t paler[PIXELS] = {PINK, PINK, PINK + 1, SKY, SKY, 0xFF000000 | SKY};
    assert_int_equal(pictures_difference(PICTURE, paler, PIXELS), 0);
    assert_int_equal(picture_colour_count(paler, PIXELS), 3);
}

static void a_moved_edge_and_a_blank_screen_do(void **state)
{
    (void)state;
    const uint32_t moved[PIXELS] = {PINK, PINK, SKY, SKY, SKY, SKY};
    const uint32_t blank[PIXELS] = {0};
    assert_int_equal(pictures_difference(PICTURE, moved, PIXELS), 1);
    assert_int_equal(pictures_difference(PICTURE, blank, PIXELS), 3);
    assert_int_equal(pictures_difference(blank, PICTURE, PIXELS), 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(another_palette_makes_no_difference),
        cmocka_unit_test(a_moved_edge_and_a_blank_screen_do),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
