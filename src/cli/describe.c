#include "cli/describe.h"

#include "hw/boards/cartridge.h"
#include "media/card_game.h"
#include "media/ffe.h"
#include "media/floppy_image.h"

static const char *const mode_names[] = {
    [DOCTOR_MODE_UNROM] = "UNROM",
    [DOCTOR_MODE_UN1ROM] = "UN1ROM with CHR switching",
    [DOCTOR_MODE_UOROM] = "UOROM",
    [DOCTOR_MODE_REVERSE_UOROM] = "reverse UOROM with CHR switching",
    [DOCTOR_MODE_GNROM] = "GNROM",
    [DOCTOR_MODE_CNROM_32K] = "CNROM with 32 KiB of CHR",
    [DOCTOR_MODE_CNROM_16K] = "CNROM with 16 KiB of CHR",
    [DOCTOR_MODE_NROM] = "NROM",
};

static void describe_crc(facts_t *facts, const char *key, const buffer_t *bytes)
{
    if (bytes->size > 0) {
        facts_text(facts, key, "%08X", span_crc32(buffer_span(bytes)));
    }
}

static void describe_trainer(facts_t *facts, const game_t *game)
{
    const trainer_t *trainer = &game->trainer;
    static const char *const size_keys[] = {"trainer_size", "trainer_2_size"};
    static const char *const address_keys[] = {"trainer_at", "trainer_2_at"};
    static const char *const call_keys[] = {"trainer_call", "trainer_2_call"};
    facts_flag(facts, "trainer", game_has_trainer(game));
    for (size_t i = 0, shown = 0; i < TRAINER_PIECES; i++) {
        if (trainer->pieces[i].bytes.size > 0) {
            facts_size(facts, size_keys[shown], trainer->pieces[i].bytes.size);
            facts_address(facts, address_keys[shown++], trainer->pieces[i].address);
        }
    }
    for (size_t i = 0, shown = 0; i < TRAINER_CALLS; i++) {
        if (trainer->calls[i] != 0) {
            facts_address(facts, call_keys[shown++], trainer->calls[i]);
        }
    }
    if (trainer->entry != 0) {
        facts_address(facts, "trainer_entry", trainer->entry);
    }
}

static void describe_copier_game(facts_t *facts, const game_t *game)
{
    const uint8_t *bytes = (const uint8_t *)&game->header;
    const doctor_info_t info = doctor_header_decode_ffe(&game->header);
    const bool card = game->device == GAME_SUPER_MAGIC_CARD;
    if (card) {
        facts_text(facts, "made_for", "%s", doctor_kind_name(info.kind));
    }
    facts_number(facts, "mode", info.mode);
    if (card && info.kind != DOCTOR_KIND_MAGIC_CARD) {
        facts_text(facts, "banking", "8 KiB banks");
        facts_number(facts, "start_bank", card_game_start_bank(game));
    } else {
        facts_text(facts, "banking", "%s",
                   card || info.mode < DOCTOR_MODE_CNROM_16K ? mode_names[info.mode]
                                                             : "two 8 KiB banks from one latch");
    }
    facts_text(facts, "doctor_header", "%02X %02X %02X %02X %02X %02X %02X %02X", bytes[0],
               bytes[1], bytes[2], bytes[3], bytes[4], bytes[5], bytes[6], bytes[7]);
}

static void describe_cartridge(facts_t *facts, const game_t *game, warnings_t *warnings)
{
    const char *board = cartridge_board_name(game->mapper);
    if (board) {
        facts_text(facts, "board", "%s", board);
    } else {
        warnings_add(warnings, "mapper %u cannot be played", game->mapper);
    }
    facts_flag(facts, "battery", game->battery);
    facts_size(facts, "prg_ram_size", game->prg_ram_size);
    facts_size(facts, "chr_ram_size", game->chr_ram_size);
}

static void describe_game(facts_t *facts, const game_t *game, warnings_t *warnings)
{
    static const char *const mirrorings[] = {[GAME_HORIZONTAL] = "horizontal",
                                             [GAME_VERTICAL] = "vertical",
                                             [GAME_FOUR_SCREEN] = "four-screen"};
    static const char *const regions[] = {[GAME_NTSC] = "ntsc",
                                          [GAME_PAL] = "pal",
                                          [GAME_ANY_REGION] = "any",
                                          [GAME_DENDY] = "dendy"};
    facts_text(facts, "device", "%s", game_device_name(game->device));
    facts_number(facts, "mapper", game->mapper);
    facts_number(facts, "submapper", game->submapper);
    if (game->device == GAME_CARTRIDGE) {
        describe_cartridge(facts, game, warnings);
    } else {
        describe_copier_game(facts, game);
    }
    facts_text(facts, "mirroring", "%s", mirrorings[game->mirroring]);
    facts_text(facts, "region", "%s", regions[game->region]);
    facts_size(facts, "prg_size", game->prg.size);
    facts_size(facts, "chr_size", game->chr.size);
    describe_trainer(facts, game);
    describe_crc(facts, "prg_crc32", &game->prg);
    describe_crc(facts, "chr_crc32", &game->chr);
    facts_text(facts, "rom_crc32", "%08X", game_crc32(game));
}

static void describe_sides(facts_t *facts, const quick_disk_t *disk)
{
    facts_text(facts, "container", "%s", quick_disk_format_name(disk->format));
    facts_open_list(facts, "sides");
    for (size_t i = 0; i < disk->side_count; i++) {
        span_t rest = buffer_span(&disk->sides[i].files);
        size_t count = 0;
        size_t bytes = 0;
        for (quick_disk_file_t file; quick_disk_next_file(&rest, &file); count++) {
            bytes += file.data.size;
        }
        facts_line(facts, "  side %c:          %zu file%s, %zu bytes", quick_disk_side_letter(i),
                   count, count == 1 ? "" : "s", bytes);
        if (facts->json) {
            facts_open_object(facts);
            facts_text(facts, "side", "%c", quick_disk_side_letter(i));
            facts_number(facts, "files", count);
            facts_number(facts, "size", bytes);
            facts_close_object(facts);
        }
    }
    facts_close_list(facts);
}

static void describe_floppy(facts_t *facts, const content_t *content)
{
    const diskette_geometry_t geometry = floppy_image_geometry(content->floppy);
    fat12_t volume;
    facts_text(facts, "device", "3.5\" drive");
    facts_number(facts, "cylinders", geometry.cylinders);
    facts_number(facts, "heads", geometry.heads);
    facts_number(facts, "track_sectors", geometry.sectors);
    facts_flag(facts, "writable", content->writable);
    /* Loading has warned of whatever would make these fail. */
    if (content_volume(content, &volume, NULL)) {
        describe_volume(facts, &volume, NULL);
    }
    fat12_free(&volume);
}

static void describe_state(facts_t *facts, span_t file)
{
    ffe_state_t state;
    if (ffe_read_state(file, &state, NULL, NULL)) {
        facts_text(facts, "device", "%s", game_device_name(GAME_SUPER_MAGIC_CARD));
        facts_number(facts, "mode", state.mode);
        facts_address(facts, "pc", state.pc);
        facts_text(facts, "registers", "A=%02X X=%02X Y=%02X S=%02X P=%02X", state.a, state.x,
                   state.y, state.s, state.p);
        facts_text(facts, "prg_banks", "%u %u %u %u", state.prg_banks[0], state.prg_banks[1],
                   state.prg_banks[2], state.prg_banks[3]);
    }
}

static void describe_saver(facts_t *facts, const buffer_t *data)
{
    enum {
        P = 0x3E000,
        BANK,
        A,
        X = A + 2,
        Y = X + 2,
        S = Y + 2,
        DIRECT = S + 2,
        END = DIRECT + 2
    };
    const uint8_t *at = data->data;
    if (data->size >= END) {
        facts_text(facts, "registers", "A=%04X X=%04X Y=%04X S=%04X D=%04X DB=%02X P=%02X",
                   get_le16(at + A), get_le16(at + X), get_le16(at + Y), get_le16(at + S),
                   get_le16(at + DIRECT), at[BANK], at[P]);
    }
}

static void describe_sibling(facts_t *facts, const sibling_t *sibling)
{
    static const char *const kinds[] = {
        [SIBLING_GAME] = "game", [SIBLING_SRAM] = "SRAM", [SIBLING_SAVER] = "saver"};
    const sibling_names_t *names = sibling_names(sibling->console);
    facts_text(facts, "device", "%s", sibling->parts > 0 ? names->copier : "cartridge");
    facts_text(facts, "console", "%s", names->console);
    facts_text(facts, "holds", "%s", kinds[sibling->kind]);
    if (sibling->parts > 0) {
        facts_number(facts, "parts", sibling->parts);
    }
    if (sibling->kind == SIBLING_GAME && sibling->console == SIBLING_SUPER_FAMICOM) {
        facts_text(facts, "banking", "%s", sibling->flags & SIBLING_HIROM ? "HiROM" : "LoROM");
        facts_size(facts, "sram_size", sibling_sram_size(sibling->flags));
    } else if (sibling->kind == SIBLING_SAVER) {
        describe_saver(facts, &sibling->data);
    }
    facts_size(facts, "data_size", sibling->data.size);
    describe_crc(facts, "data_crc32", &sibling->data);
}

void describe_content(facts_t *facts, const content_t *content, warnings_t *warnings)
{
    static const char *const formats[] = {
        [FORMAT_FFE] = "FFE game",
        [FORMAT_INES] = "iNES",
        [FORMAT_NES2] = "NES 2.0",
        [FORMAT_QUICK_DISK] = "2.8\" disk image",
        [FORMAT_RAW_FLOPPY] = "raw floppy image",
        [FORMAT_HFE] = "HFE floppy image",
        [FORMAT_IMD] = "IMD floppy image",
        [FORMAT_FOLDER] = "folder",
        [FORMAT_STATE] = "FFE real-time state",
        [FORMAT_SIBLING] = "FFE copier file",
        [FORMAT_PLAIN_ROM] = "plain ROM",
    };
    facts_text(facts, "format", "%s", formats[content->format]);
    if (content->zipped) {
        facts_text(facts, "from_zip", "%s",
                   content->format == FORMAT_FOLDER ? "all files" : content->name);
    }
    if (content->file.size > 0) {
        facts_size(facts, "file_size", content->file.size);
        describe_crc(facts, "file_crc32", &content->file);
    }
    switch (content->kind) {
    case CONTENT_GAME:
        describe_game(facts, &content->game, warnings);
        break;
    case CONTENT_FLOPPY:
        describe_floppy(facts, content);
        break;
    case CONTENT_FDS:
        facts_text(facts, "device", "Famicom Disk System");
        break;
    case CONTENT_STATE:
        describe_state(facts, buffer_span(&content->file));
        break;
    case CONTENT_SIBLING:
        describe_sibling(facts, &content->sibling);
        break;
    }
    if (content->quick_disk) {
        describe_sides(facts, content->quick_disk);
    }
}
