/* What the fuzz targets share. Each fuzz_NAME.c defines the first two functions. */
#pragma once

#include "base/bytes.h"

void fuzz_one(span_t input);

/* Called once at the start, to give the corpus some valid inputs through fuzz_seed(). */
void fuzz_prepare(void);

void fuzz_seed(span_t input);
void fuzz_seed_text(const char *text);

/* Inputs stay short by leaving out the zeros at a file's end: three bytes give the whole size.
 * fuzz_seed_file() makes such an input, with at most `kept` bytes of the file. */
void fuzz_seed_file(span_t file, size_t kept);

/* The file has a block of its own exact size, so ASan sees any read past it. Free it after use. */
buffer_t fuzz_take_file(span_t input, size_t largest);

/* Cuts a little-endian number off the front; missing bytes count as 0. */
uint32_t fuzz_take(span_t *input, unsigned bytes);

/* Aborts, which libFuzzer reports with its input. */
#define fuzz_require(condition) ((condition) ? (void)0 : fuzz_abort(__FILE__, __LINE__, #condition))
_Noreturn void fuzz_abort(const char *file, int line, const char *what);

/* For a call that takes `&failure` last and must not fail. */
#define fuzz_require_ok(call, failure)                                                             \
    ((call) ? (void)0 : fuzz_abort(__FILE__, __LINE__, (failure).text))
