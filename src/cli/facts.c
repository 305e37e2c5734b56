#include "cli/facts.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"

enum { VALUE_SIZE = 8192, KEY_WIDTH = 16, ESCAPE_GROWTH = 4, CHARACTER_SIZE = 5 };

static void print_escaped(const char *text)
{
    char safe[VALUE_SIZE * ESCAPE_GROWTH];
    text_escape(safe, sizeof safe, text);
    fputs(safe, stdout);
}

/* Whatever would be escaped for a terminal is escaped here too, since JSON is often shown on one.
 */
static void print_json_string(const char *text)
{
    putchar('"');
    while (*text) {
        const char *start = text;
        const uint32_t character = text_next_character(&text);
        char plain[CHARACTER_SIZE];
        char safe[CHARACTER_SIZE * ESCAPE_GROWTH];
        text_format(plain, sizeof plain, "%.*s", (int)(text - start), start);
        text_escape(safe, sizeof safe, plain);
        if (character == '"' || character == '\\') {
            printf("\\%s", plain);
        } else if (strcmp(plain, safe) == 0) {
            fputs(plain, stdout);
        } else if (character <= UINT16_MAX) {
            printf("\\u%04x", character);
        } else {
            printf("\\\\x%02X", (uint8_t)*start);
        }
    }
    putchar('"');
}

static void print_key(facts_t *facts, const char *key)
{
    if (facts->json) {
        printf("%s%s%*s", facts->any ? "," : "", facts->depth > 0 ? "\n" : "",
               (int)facts->depth * 2, "");
        if (key) {
            printf("\"%s\": ", key);
        }
    } else if (key) {
        fputs("  ", stdout);
        for (const char *at = key; *at; at++) {
            putchar(*at == '_' ? ' ' : *at);
        }
        printf(":%*s", (int)(KEY_WIDTH - size_min(strlen(key), KEY_WIDTH - 1)), "");
    }
    facts->any = true;
}

static void open_group(facts_t *facts, const char *key, char bracket)
{
    if (facts->json) {
        print_key(facts, key);
        putchar(bracket);
        facts->depth++;
        facts->any = false;
    }
}

static void close_group(facts_t *facts, char bracket)
{
    if (facts->json) {
        facts->depth--;
        if (facts->any) {
            printf("\n%*s", (int)facts->depth * 2, "");
        }
        printf("%c%s", bracket, facts->depth == 0 ? "\n" : "");
        facts->any = true;
    }
}

void facts_open_object(facts_t *facts)
{
    open_group(facts, NULL, '{');
}

void facts_close_object(facts_t *facts)
{
    close_group(facts, '}');
}

void facts_open_list(facts_t *facts, const char *key)
{
    open_group(facts, key, '[');
}

void facts_close_list(facts_t *facts)
{
    close_group(facts, ']');
}

void facts_text(facts_t *facts, const char *key, const char *format, ...)
{
    char value[VALUE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(value, sizeof value, format, arguments);
    va_end(arguments);
    print_key(facts, key);
    if (facts->json) {
        print_json_string(value);
    } else {
        print_escaped(value);
        putchar('\n');
    }
}

void facts_number(facts_t *facts, const char *key, size_t number)
{
    print_key(facts, key);
    printf("%zu%s", number, facts->json ? "" : "\n");
}

void facts_flag(facts_t *facts, const char *key, bool flag)
{
    print_key(facts, key);
    fputs(facts->json ? (flag ? "true" : "false") : (flag ? "yes\n" : "no\n"), stdout);
}

void facts_size(facts_t *facts, const char *key, size_t bytes)
{
    if (facts->json) {
        facts_number(facts, key, bytes);
    } else if (bytes == 0) {
        facts_text(facts, key, "none");
    } else if (bytes % KIB == 0) {
        facts_text(facts, key, "%zu KiB", bytes / KIB);
    } else {
        facts_text(facts, key, "%zu bytes", bytes);
    }
}

void facts_address(facts_t *facts, const char *key, uint16_t address)
{
    if (facts->json) {
        facts_number(facts, key, address);
    } else {
        facts_text(facts, key, "$%04X", address);
    }
}

void facts_line(const facts_t *facts, const char *format, ...)
{
    if (!facts->json) {
        char line[VALUE_SIZE];
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(line, sizeof line, format, arguments);
        va_end(arguments);
        print_escaped(line);
        putchar('\n');
    }
}
