#include "support/pictures.h"

#include <stdbool.h>
#include <stdlib.h>

enum {
    RGB_MASK = 0xFFFFFF,
    /* One palette may tell apart two blacks or two whites that another shows alike. */
    SAME_SHADE = 12,
};

static int compare_pairs(const void *first, const void *second)
{
    uint64_t a = *(const uint64_t *)first;
    uint64_t b = *(const uint64_t *)second;
    return (a > b) - (a < b);
}

/* Each pixel's two colours, `from` in the upper half. The caller frees them. */
static uint64_t *sorted_pairs(const uint32_t *from, const uint32_t *to, size_t count)
{
    uint64_t *pairs = malloc(count * sizeof *pairs);
    if (!pairs) {
        abort();
    }
    for (size_t i = 0; i < count; i++) {
        pairs[i] = (uint64_t)(from[i] & RGB_MASK) << 32 | (to[i] & RGB_MASK);
    }
    qsort(pairs, count, sizeof *pairs, compare_pairs);
    return pairs;
}

/* How many pairs at the start have the first one's `from` colour. */
static size_t group_size(const uint64_t *pairs, size_t count)
{
    size_t size = 1;
    while (size < count && pairs[size] >> 32 == pairs[0] >> 32) {
        size++;
    }
    return size;
}

static uint32_t commonest_partner(const uint64_t *group, size_t size)
{
    size_t best = 0;
    size_t best_run = 0;
    size_t run = 0;
    for (size_t i = 0; i < size; i++) {
        run = i > 0 && group[i] == group[i - 1] ? run + 1 : 1;
        if (run > best_run) {
            best = i;
            best_run = run;
        }
    }
    return (uint32_t)group[best];
}

static bool look_alike(uint32_t first, uint32_t second)
{
    for (int shift = 0; shift < 24; shift += 8) {
        if (abs((int)(first >> shift & 0xFF) - (int)(second >> shift & 0xFF)) > SAME_SHADE) {
            return false;
        }
    }
    return true;
}

static size_t count_strays(const uint32_t *from, const uint32_t *to, size_t count)
{
    uint64_t *pairs = sorted_pairs(from, to, count);
    size_t strays = 0;
    for (size_t start = 0; start < count;) {
        size_t size = group_size(pairs + start, count - start);
        uint32_t partner = commonest_partner(pairs + start, size);
        for (size_t i = start; i < start + size; i++) {
            strays += !look_alike((uint32_t)pairs[i], partner);
        }
        start += size;
    }
    free(pairs);
    return strays;
}

size_t pictures_difference(const uint32_t *first, const uint32_t *second, size_t pixel_count)
{
    size_t one_way = count_strays(first, second, pixel_count);
    size_t other_way = count_strays(second, first, pixel_count);
    return one_way > other_way ? one_way : other_way;
}

size_t picture_colour_count(const uint32_t *pixels, size_t pixel_count)
{
    uint64_t *pairs = sorted_pairs(pixels, pixels, pixel_count);
    size_t colours = 0;
    for (size_t i = 0; i < pixel_count; i += group_size(pairs + i, pixel_count - i)) {
        colours++;
    }
    free(pairs);
    return colours;
}
