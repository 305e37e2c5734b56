/* A tab-separated file whose first line names its columns. A mistake in it fails the test. */
#pragma once

#include <stddef.h>

#include "base/bytes.h"

typedef struct {
    size_t rows, columns; /* rows after the first */
    buffer_t text;
    const char **cells;
} table_t;

table_t table_read(const char *path);
void table_free(table_t *table);
const char *table_cell(const table_t *table, size_t row, const char *column);
