#include "support/testing.h"

#include "support/bare_console.h"

#include <stdlib.h>
#include <string.h>

enum { LDA_IMM = 0xA9, LDA_ABS = 0xAD, STA_ABS = 0x8D, JMP = 0x4C, VECTORS = BARE_ROM_SIZE - 6 };

bare_console_t *bare_create(region_t region, const connector_ops_t *ops)
{
    bare_console_t *bare = calloc(1, sizeof *bare);
    assert_non_null(bare);
    assert_non_null(bare->console = console_create(region));
    bare->connector = console_connector(bare->console);
    connector_plug(bare->connector, ops, bare);
    connector_map_cpu(bare->connector, BARE_ORIGIN, BARE_ROM_SIZE, bare->rom, NULL);
    connector_map_ppu(bare->connector, 0, BARE_CHR_SIZE, bare->chr, bare->chr);
    connector_set_mirroring(bare->connector, MIRRORING_VERTICAL);
    put_le16(bare->rom + VECTORS, BARE_HANDLER);
    put_le16(bare->rom + VECTORS + 2, BARE_ORIGIN);
    put_le16(bare->rom + VECTORS + 4, BARE_HANDLER);
    bare->pc = BARE_ORIGIN;
    bare_store(bare, 0x4017, 0x40); /* no frame IRQ */
    return bare;
}

void bare_destroy(bare_console_t *bare)
{
    console_destroy(bare->console);
    free(bare);
}

void bare_emit(bare_console_t *bare, span_t code)
{
    uint8_t *at = bare->rom + (bare->pc - BARE_ORIGIN);
    memcpy(at, code.data, code.size);
    bare->pc = (uint16_t)(bare->pc + code.size);
    at[code.size] = JMP;
    put_le16(at + code.size + 1, bare->pc);
}

void bare_store(bare_console_t *bare, uint16_t address, uint8_t value)
{
    BARE_CODE(bare, LDA_IMM, value, STA_ABS, address & 0xFF, address >> 8);
}

void bare_copy(bare_console_t *bare, uint16_t from, uint16_t to)
{
    BARE_CODE(bare, LDA_ABS, from & 0xFF, from >> 8, STA_ABS, to & 0xFF, to >> 8);
}

void bare_run(bare_console_t *bare, unsigned frames)
{
    while (frames--) {
        assert_true(console_run_frame(bare->console));
    }
}

buffer_t bare_save(bare_console_t *bare)
{
    failure_t failure;
    buffer_t state = {0};
    state_io_t io;
    state_start_save(&io, &state);
    console_serialize(bare->console, &io);
    assert_ok(state_finish(&io, &failure), failure);
    return state;
}

bool bare_load(bare_console_t *bare, span_t state)
{
    failure_t failure;
    state_io_t io;
    state_start_load(&io, state);
    console_serialize(bare->console, &io);
    return state_finish(&io, &failure);
}
