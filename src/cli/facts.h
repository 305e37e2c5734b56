/* Named facts, printed as aligned text or as JSON. Every string is escaped on the way. */
#pragma once

#include "base/bytes.h"

/* Starts as {.json = ...}. */
typedef struct {
    bool json;
    unsigned depth;
    bool any; /* the open object or list has a member already */
} facts_t;

/* In text these show nothing. `key` is NULL for a member of a list. */
void facts_open_object(facts_t *facts);
void facts_close_object(facts_t *facts);
void facts_open_list(facts_t *facts, const char *key);
void facts_close_list(facts_t *facts);

void facts_text(facts_t *facts, const char *key, const char *format, ...) PRINTF_LIKE(3);
void facts_number(facts_t *facts, const char *key, size_t number);
void facts_flag(facts_t *facts, const char *key, bool flag);

/* Numbers in JSON; in text, "32 KiB" and "$7000". */
void facts_size(facts_t *facts, const char *key, size_t bytes);
void facts_address(facts_t *facts, const char *key, uint16_t address);

/* A line of its own in text; nothing in JSON. */
void facts_line(const facts_t *facts, const char *format, ...) PRINTF_LIKE(2);
