#include "media/sibling.h"

#include <string.h>

#include "media/ffe.h"
#include "media/padding.h"

enum {
    PAGE_SIZE = 8 * 1024,   /* the Wild Card's and the Griffin's unit */
    BLOCK_SIZE = 16 * 1024, /* the Magic Drive's */
    BLOCK_COUNT_WRAP = 256,
    SAVER_SIZE = 256 * 1024,
    GRIFFIN_ODD_SIZE = 384 * 1024, /* has a memory map of its own */
    GAME_SIZE_MAX = 16 * 1024 * 1024,
    DRIVE_Z80 = 1, /* byte 1 of a Magic Drive header */
    DRIVE_68000 = 3,
    FLAGS_AT = 2,
};

/* The header inside a Super Famicom game, from its title. */
enum {
    LOROM_HEADER = 0x7FC0,
    HIROM_HEADER = 0xFFC0,
    SFC_MAP = 0x15,
    SFC_SRAM = 0x18,
    SFC_COMPLEMENT = 0x1C,
    SFC_CHECKSUM = 0x1E,
    SFC_RESET_HIGH = 0x3D,
    SFC_HEADER_SIZE = 0x40,
    SFC_CERTAIN = 5, /* as sfc_header_score() counts */
};

enum { MEGA_DRIVE_HEADER = 0x100, MASTER_SYSTEM_HEADER = 0x7FF0 };

const sibling_names_t *sibling_names(sibling_console_t console)
{
    static const sibling_names_t names[] = {
        [SIBLING_MEGA_DRIVE] = {"Mega Drive", "Super Magic Drive", "md", "smd"},
        [SIBLING_MASTER_SYSTEM] = {"Master System", "Super Magic Drive", "sms", "smd"},
        [SIBLING_SUPER_FAMICOM] = {"Super Famicom (SNES)", "Super Wild Card", "sfc", "swc"},
        [SIBLING_PC_ENGINE] = {"PC Engine", "Magic Griffin", "pce", "msg"},
    };
    return &names[console];
}

static bool on_magic_drive(sibling_console_t console)
{
    return console == SIBLING_MEGA_DRIVE || console == SIBLING_MASTER_SYSTEM;
}

static bool guess_type(span_t file, ffe_type_t *type)
{
    const size_t size = file.size - FFE_HEADER_SIZE;
    const uint8_t *header = file.data;
    if (size == 0 || size % PAGE_SIZE != 0) {
        return false;
    }
    if (size % BLOCK_SIZE == 0 && header[0] == size / BLOCK_SIZE % BLOCK_COUNT_WRAP &&
        (header[1] == DRIVE_68000 || header[1] == DRIVE_Z80)) {
        *type = FFE_TYPE_MAGIC_DRIVE_GAME;
        return true;
    }
    *type = size == GRIFFIN_ODD_SIZE && header[1] == 1 ? FFE_TYPE_GRIFFIN_GAME
                                                       : FFE_TYPE_WILD_CARD_GAME;
    return size / PAGE_SIZE == (*type == FFE_TYPE_GRIFFIN_GAME ? header[0] : get_le16(header));
}

static bool has_own_type(span_t file)
{
    return ffe_type(file) > FFE_TYPE_STATE && ffe_type(file) != FFE_TYPE_UNKNOWN;
}

static bool find_type(span_t file, ffe_type_t *type)
{
    *type = ffe_type(file);
    return has_own_type(file) || (file.size > FFE_HEADER_SIZE && guess_type(file, type));
}

bool sibling_detect(span_t file)
{
    ffe_type_t type;
    return find_type(file, &type);
}

static sibling_t identify(span_t file, ffe_type_t type)
{
    sibling_t part = {
        .console = SIBLING_SUPER_FAMICOM, .kind = SIBLING_SRAM, .flags = file.data[FLAGS_AT]};
    if (type == FFE_TYPE_GRIFFIN_GAME || type == FFE_TYPE_GRIFFIN_SRAM) {
        part.console = SIBLING_PC_ENGINE;
    } else if (type == FFE_TYPE_MAGIC_DRIVE_GAME || type == FFE_TYPE_MAGIC_DRIVE_SRAM) {
        part.console = file.data[1] == DRIVE_Z80 ? SIBLING_MASTER_SYSTEM : SIBLING_MEGA_DRIVE;
    }
    if (type == FFE_TYPE_GRIFFIN_GAME || type == FFE_TYPE_WILD_CARD_GAME ||
        type == FFE_TYPE_MAGIC_DRIVE_GAME) {
        part.kind = SIBLING_GAME;
        part.more = part.flags & SIBLING_MORE;
    } else if (type == FFE_TYPE_WILD_CARD_STATE ||
               (type == FFE_TYPE_WILD_CARD_SRAM && file.size >= FFE_HEADER_SIZE + SAVER_SIZE)) {
        part.kind = SIBLING_SAVER;
    }
    return part;
}

/* How much data the header calls for. A one-byte count wraps, so the file's size settles it. */
static size_t stated_size(const sibling_t *part, span_t file)
{
    const size_t present = file.size - FFE_HEADER_SIZE;
    if (part->kind != SIBLING_GAME) {
        return part->kind == SIBLING_SAVER ? size_min(present, SAVER_SIZE) : present;
    }
    if (part->console == SIBLING_SUPER_FAMICOM) {
        return (size_t)get_le16(file.data) * PAGE_SIZE;
    }
    const size_t unit = sibling_unit(part->console);
    const size_t count = file.data[0];
    const size_t wraps = (present / unit - size_min(present / unit, count)) / BLOCK_COUNT_WRAP;
    return (count + wraps * BLOCK_COUNT_WRAP) * unit;
}

/* In each 16 KiB block the Magic Drive stores the odd bytes first, then the even ones. */
static void reorder_blocks(buffer_t *bytes, size_t from, bool to_copier)
{
    enum { HALF = BLOCK_SIZE / 2 };
    for (size_t at = from; at + BLOCK_SIZE <= bytes->size; at += BLOCK_SIZE) {
        uint8_t *block = bytes->data + at;
        uint8_t old[BLOCK_SIZE];
        memcpy(old, block, sizeof old);
        for (size_t plain = 0; plain < BLOCK_SIZE; plain++) {
            const size_t stored = plain / 2 + (plain % 2 ? 0 : HALF);
            block[to_copier ? stored : plain] = old[to_copier ? plain : stored];
        }
    }
}

static void append_data(sibling_t *sibling, span_t data)
{
    const size_t start = sibling->data.size;
    buffer_append(&sibling->data, data.data, data.size);
    if (sibling->console == SIBLING_MEGA_DRIVE && sibling->kind == SIBLING_GAME) {
        reorder_blocks(&sibling->data, start, false);
    }
}

bool sibling_add(sibling_t *sibling, span_t file, warnings_t *warnings, failure_t *failure)
{
    ffe_type_t type;
    if (!find_type(file, &type)) {
        return fail(failure, "not a file of one of FFE's copiers");
    }
    if (!file_size_check(file, FFE_HEADER_SIZE + 1, failure)) {
        return false;
    }
    const sibling_t part = identify(file, type);
    size_t size = stated_size(&part, file);
    if (!file_size_check(file, FFE_HEADER_SIZE + size, failure)) {
        return false;
    }
    /* Some tools leave the count at 0, or wrong. Whole blocks of real data are kept. */
    const size_t unit = sibling_unit(part.console);
    const size_t uncounted = (file.size - FFE_HEADER_SIZE - size) / unit * unit;
    if (part.kind == SIBLING_GAME && uncounted > 0 &&
        !is_padding((span_t){file.data + FFE_HEADER_SIZE + size, uncounted})) {
        size += uncounted;
        warnings_add(warnings, "its header counts too few blocks; going by its size");
    }
    if (size == 0) {
        return fail(failure, "its header counts no blocks, and none follows it");
    }
    if (sibling->parts == 0) {
        *sibling = part;
    } else if (part.console != sibling->console || part.kind != sibling->kind) {
        return fail(failure, "not a part of the same game");
    }
    if (sibling->data.size + size > GAME_SIZE_MAX) {
        return fail(failure, "the set is larger than the limit of %zu MiB", GAME_SIZE_MAX / MIB);
    }
    if (!has_own_type(file)) {
        warnings_add(warnings, "its header has no type; taken for a %s file by its size",
                     sibling_names(part.console)->copier);
    }
    padding_warn(span_from(file, FFE_HEADER_SIZE + size), warnings);
    sibling->parts++;
    sibling->more = part.more;
    append_data(sibling, (span_t){file.data + FFE_HEADER_SIZE, size});
    return buffer_ok(&sibling->data, failure);
}

static unsigned sfc_header_score(span_t game, size_t offset)
{
    if (game.size < offset + SFC_HEADER_SIZE) {
        return 0;
    }
    const uint8_t *header = game.data + offset;
    const bool sums_agree =
        (get_le16(header + SFC_COMPLEMENT) ^ get_le16(header + SFC_CHECKSUM)) == 0xFFFF;
    const bool map_agrees = (header[SFC_MAP] & 0xE1) == (offset == HIROM_HEADER ? 0x21 : 0x20);
    const bool starts_in_rom = header[SFC_RESET_HIGH] >= 0x80;
    return (sums_agree ? 3U : 0) + (map_agrees ? 2U : 0) + starts_in_rom;
}

static size_t sfc_header_offset(span_t game)
{
    return sfc_header_score(game, HIROM_HEADER) > sfc_header_score(game, LOROM_HEADER)
               ? HIROM_HEADER
               : LOROM_HEADER;
}

static uint8_t wild_card_flags(span_t game)
{
    const size_t offset = sfc_header_offset(game);
    const unsigned sram_code = game.size > offset + SFC_SRAM ? game.data[offset + SFC_SRAM] : 0;
    /* The game's code is a power of two in KiB; the copier's counts down from 32 KiB to none. */
    const unsigned sram = sram_code == 0 ? 3 : sram_code == 1 ? 2 : sram_code <= 3 ? 1 : 0;
    return (uint8_t)(sram << SIBLING_SRAM_SHIFT |
                     (offset == HIROM_HEADER ? SIBLING_HIROM | SIBLING_HIROM_SRAM : 0));
}

size_t sibling_sram_size(uint8_t flags)
{
    static const uint8_t kib[] = {32, 8, 2, 0};
    return kib[flags >> SIBLING_SRAM_SHIFT & 3] * KIB;
}

static bool has_text(span_t file, size_t offset, const char *text)
{
    return file.size > offset && span_starts_with(span_from(file, offset), text, strlen(text));
}

bool sibling_detect_plain(span_t file, sibling_console_t *console)
{
    if (has_text(file, MEGA_DRIVE_HEADER, "SEGA") || has_text(file, MEGA_DRIVE_HEADER, " SEGA")) {
        *console = SIBLING_MEGA_DRIVE;
    } else if (has_text(file, MASTER_SYSTEM_HEADER, "TMR SEGA")) {
        *console = SIBLING_MASTER_SYSTEM;
    } else if (sfc_header_score(file, sfc_header_offset(file)) >= SFC_CERTAIN) {
        *console = SIBLING_SUPER_FAMICOM;
    } else {
        return false;
    }
    return true;
}

bool sibling_read_plain(sibling_t *sibling, span_t file, sibling_console_t console,
                        failure_t *failure)
{
    *sibling = (sibling_t){.console = console, .kind = SIBLING_GAME};
    sibling->flags = console == SIBLING_SUPER_FAMICOM ? wild_card_flags(file) : 0;
    buffer_append(&sibling->data, file.data, file.size);
    return (file.size > 0 || fail(failure, "the file is empty")) &&
           buffer_ok(&sibling->data, failure);
}

size_t sibling_unit(sibling_console_t console)
{
    return on_magic_drive(console) ? BLOCK_SIZE : PAGE_SIZE;
}

bool sibling_write(const sibling_t *sibling, size_t offset, size_t size, buffer_t *file,
                   failure_t *failure)
{
    const size_t unit = sibling_unit(sibling->console);
    const size_t count = (size + unit - 1) / unit;
    const bool more = offset + size < sibling->data.size;
    uint8_t header[DOCTOR_HEADER_SIZE] = {0};
    ffe_type_t type = FFE_TYPE_WILD_CARD_GAME;
    put_le16(header, (uint16_t)count);
    header[FLAGS_AT] = (uint8_t)((sibling->flags & ~SIBLING_MORE) | (more ? SIBLING_MORE : 0));
    if (on_magic_drive(sibling->console)) {
        type = FFE_TYPE_MAGIC_DRIVE_GAME;
        header[1] = sibling->console == SIBLING_MEGA_DRIVE ? DRIVE_68000 : DRIVE_Z80;
    } else if (sibling->console == SIBLING_PC_ENGINE) {
        type = FFE_TYPE_GRIFFIN_GAME;
        header[1] = sibling->data.size == GRIFFIN_ODD_SIZE;
    }
    ffe_append_header(file, header, type);

    const size_t start = file->size;
    buffer_append(file, sibling->data.data + offset, size);
    buffer_fill(file, 0, count * unit - size);
    if (sibling->console == SIBLING_MEGA_DRIVE) {
        reorder_blocks(file, start, true);
    }
    return buffer_ok(file, failure);
}

void sibling_free(sibling_t *sibling)
{
    buffer_free(&sibling->data);
    *sibling = (sibling_t){0};
}
