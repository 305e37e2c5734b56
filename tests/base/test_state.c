#include "support/testing.h"

#include "base/state.h"

typedef struct {
    uint16_t index;
    int32_t level;
    uint8_t added_later;
} device_t;

static void serialize(device_t *device, uint16_t newest, state_io_t *io)
{
    const uint16_t version = state_begin_chunk(io, "TEST", newest);
    state_u16_below(io, &device->index, 0x200);
    state_i32(io, &device->level);
    if (version >= 2) {
        state_u8(io, &device->added_later);
    }
    state_end_chunk(io);
}

static const uint8_t version_1[] = {'T', 'E', 'S',  'T',  1,    0,    6,    0,
                                    0,   0,   0x23, 0x01, 0xFE, 0xFF, 0xFF, 0xFF};

static bool load(span_t bytes, device_t *device, failure_t *failure)
{
    state_io_t io;
    state_start_load(&io, bytes);
    serialize(device, 2, &io);
    return state_finish(&io, failure);
}

static void the_stream_is_little_endian_chunks(void **state)
{
    (void)state;
    buffer_t saved = {0};
    state_io_t io;
    state_start_save(&io, &saved);
    serialize(&(device_t){0x123, -2, 9}, 1, &io);
    assert_true(state_finish(&io, NULL));
    assert_true(span_equal(buffer_span(&saved), (span_t){version_1, sizeof version_1}));
    buffer_free(&saved);
}

static void an_older_chunk_leaves_newer_fields_alone(void **state)
{
    (void)state;
    device_t device = {.added_later = 7};
    assert_true(load((span_t){version_1, sizeof version_1}, &device, NULL));
    assert_int_equal(device.index, 0x123);
    assert_int_equal(device.level, -2);
    assert_int_equal(device.added_later, 7);
}

static void damage_is_refused_and_never_stored(void **state)
{
    (void)state;
    const struct {
        size_t at;
        uint8_t value;
        const char *message;
    } cases[] = {
        {0, 'X', "is missing"}, {4, 3, "newer smc801"},      {4, 2, "cut short"},
        {6, 7, "cut short"},    {11, 2, "impossible value"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        buffer_t bytes = {0};
        buffer_append(&bytes, version_1, sizeof version_1);
        bytes.data[cases[i].at] = cases[i].value;
        device_t device = {0};
        failure_t failure;
        assert_false(load(buffer_span(&bytes), &device, &failure));
        assert_contains(failure.text, cases[i].message);
        assert_in_range(device.index, 0, 0x1FF);
        buffer_free(&bytes);
    }
    for (size_t size = 0; size < sizeof version_1; size++) {
        assert_false(load((span_t){version_1, size}, &(device_t){0}, NULL));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_stream_is_little_endian_chunks),
        cmocka_unit_test(an_older_chunk_leaves_newer_fields_alone),
        cmocka_unit_test(damage_is_refused_and_never_stored),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
