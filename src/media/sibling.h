/* Files of FFE's copiers for other consoles: the Super Magic Drive, the Super Wild Card (and its
 * forerunner, the Super Magicom) and the Magic Griffin. They share the card's 512-byte header.
 * Nothing here plays them; they are described, and converted to and from plain ROM images. */
#pragma once

#include "base/bytes.h"

typedef enum {
    SIBLING_MEGA_DRIVE,
    SIBLING_MASTER_SYSTEM, /* also on the Super Magic Drive */
    SIBLING_SUPER_FAMICOM,
    SIBLING_PC_ENGINE,
} sibling_console_t;

typedef enum { SIBLING_GAME, SIBLING_SRAM, SIBLING_SAVER } sibling_kind_t;

/* Bits of `flags`. All but the first are the Wild Card's alone. */
enum {
    SIBLING_MORE = 0x40,
    SIBLING_HIROM_SRAM = 0x20,
    SIBLING_HIROM = 0x10,
    SIBLING_SRAM_SHIFT = 2,
};

/* Starts as {0}, and owns its data. */
typedef struct {
    sibling_console_t console;
    sibling_kind_t kind;
    uint8_t flags;     /* byte 2 of the first header */
    unsigned parts;    /* copier files read so far; 0 for a plain image */
    bool more;         /* the last of them says that another follows */
    failure_t missing; /* for the owner to set: says which part could not be found */
    buffer_t data;     /* in the console's own order */
} sibling_t;

typedef struct {
    const char *console, *copier;
    const char *plain_extension, *copier_extension;
} sibling_names_t;

const sibling_names_t *sibling_names(sibling_console_t console);

/* A copier file holds a whole number of these. */
size_t sibling_unit(sibling_console_t console);

/* The SRAM that a Wild Card game asks for. */
size_t sibling_sram_size(uint8_t flags);

/* By the header's type or, where that is missing, by its block count against the file's size. */
bool sibling_detect(span_t file);

/* Adds one copier file: the only one, or the next of a split set. */
bool sibling_add(sibling_t *sibling, span_t file, warnings_t *warnings, failure_t *failure);

/* Recognises a plain image by the header inside it. PC Engine games have none. */
bool sibling_detect_plain(span_t file, sibling_console_t *console);
bool sibling_read_plain(sibling_t *sibling, span_t file, sibling_console_t console,
                        failure_t *failure);

/* Appends a copier file with `size` bytes of the game from `offset`, which is a multiple of 16 KiB.
 * Its header says whether more follows. */
bool sibling_write(const sibling_t *sibling, size_t offset, size_t size, buffer_t *file,
                   failure_t *failure);

void sibling_free(sibling_t *sibling);
