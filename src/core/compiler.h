/* Hints for the hot loops, in the dialect that GCC and Clang share. */
#pragma once

/* For functions that only fold to a few instructions once their constant arguments are known. */
#define ALWAYS_INLINE static inline __attribute__((always_inline))

#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
