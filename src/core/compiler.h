/* Hints for the hot loops, in the dialect that GCC and Clang share. */
#pragma once

#include <stdbool.h>

/* For functions that only fold to a few instructions once their constant arguments are known.
 * Unoptimised or instrumented, nothing folds, and 256 copies would take minutes to compile. */
#if defined(__OPTIMIZE__) && !defined(__SANITIZE_ADDRESS__)
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#else
#define ALWAYS_INLINE static inline
#endif

#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

/* For functions that are called only if host_has_avx2(). */
#ifdef __x86_64__
#define WITH_AVX2 __attribute__((target("avx2")))
#else
#define WITH_AVX2
#endif

static inline bool host_has_avx2(void)
{
#ifdef __x86_64__
    return __builtin_cpu_supports("avx2");
#else
    return false;
#endif
}
