#include "support/card_rig.h"

#include <stdlib.h>
#include <string.h>

enum { CODE = 0x0700, MASKED = 0x24, UNMASKED = 0x20, STACK_TOP = 0xFD };
enum { LDA = 0xAD, LDA_ZERO_PAGE = 0xA5, STA = 0x8D, NOP = 0xEA, JMP = 0x4C };

static void load(card_rig_t *rig, const uint8_t *code, size_t size, uint8_t a, uint8_t flags)
{
    memcpy(console_ram(rig->console) + CODE, code, size);
    console_set_registers(rig->console,
                          (cpu_registers_t){.pc = CODE, .a = a, .s = STACK_TOP, .p = flags});
}

static uint8_t execute(card_rig_t *rig, uint8_t opcode, uint16_t operand, uint8_t a)
{
    const uint8_t code[] = {opcode, (uint8_t)operand, (uint8_t)(operand >> 8)};
    load(rig, code, sizeof code, a, MASKED);
    console_step(rig->console);
    return console_registers(rig->console).a;
}

int card_rig_setup(void **state)
{
    uint8_t bios[CARD_BIOS_SIZE];
    for (size_t i = 0; i < sizeof bios; i++) {
        bios[i] = (uint8_t)(RIG_BIOS_MARK + i / CARD_BANK_SIZE);
    }
    card_rig_t *rig = *state = malloc(sizeof *rig);
    assert_non_null(rig);
    *rig = (card_rig_t){console_create(REGION_NTSC), card_create(bios)};
    assert_non_null(rig->console);
    assert_non_null(rig->card);
    card_power_on(rig->card, console_connector(rig->console));
    for (size_t at = 0; at < CARD_PRG_SIZE; at += CARD_BANK_SIZE) {
        memset(rig->card->prg + at, (int)(at / CARD_BANK_SIZE), CARD_BANK_SIZE);
    }
    for (size_t at = 0; at < CARD_CHR_SIZE; at += PPU_PAGE_SIZE) {
        memset(rig->card->chr + at, (int)(at / PPU_PAGE_SIZE), PPU_PAGE_SIZE);
    }
    console_step(rig->console); /* the reset sequence */
    cpu_out(rig, 0x4017, 0x40); /* no frame IRQ */
    return 0;
}

int card_rig_teardown(void **state)
{
    card_rig_t *rig = *state;
    console_destroy(rig->console);
    card_destroy(rig->card);
    free(rig);
    return 0;
}

uint8_t cpu_in(card_rig_t *rig, uint16_t address)
{
    return execute(rig, LDA, address, 0);
}

void cpu_out(card_rig_t *rig, uint16_t address, uint8_t value)
{
    execute(rig, STA, address, value);
}

static void point_ppu(card_rig_t *rig, uint16_t address)
{
    cpu_out(rig, 0x2006, (uint8_t)(address >> 8));
    cpu_out(rig, 0x2006, (uint8_t)address);
}

uint8_t ppu_in(card_rig_t *rig, uint16_t address)
{
    point_ppu(rig, address);
    cpu_in(rig, 0x2007);
    point_ppu(rig, address);
    return cpu_in(rig, 0x2007);
}

void ppu_out(card_rig_t *rig, uint16_t address, uint8_t value)
{
    point_ppu(rig, address);
    cpu_out(rig, 0x2007, value);
    cpu_idle(rig, RIG_ACCESS_CYCLES); /* the PPU takes a few dots to do it */
}

void cpu_idle(card_rig_t *rig, unsigned cycles)
{
    uint64_t end = console_cycle(rig->console) + cycles;
    while (console_cycle(rig->console) < end) {
        execute(rig, (end - console_cycle(rig->console)) % 2 ? LDA_ZERO_PAGE : NOP, 0, 0);
    }
    assert_int_equal(console_cycle(rig->console), end);
}

bool cpu_takes_irq(card_rig_t *rig)
{
    load(rig, (const uint8_t[]){NOP, 0x78 /* SEI */}, 2, 0, UNMASKED);
    console_step(rig->console);
    if (console_registers(rig->console).s == STACK_TOP) {
        console_step(rig->console);
    }
    return console_registers(rig->console).s != STACK_TOP;
}

void cpu_start(card_rig_t *rig, const uint8_t *code, size_t size)
{
    load(rig, code, size, 0, MASKED);
    uint8_t *loop = console_ram(rig->console) + CODE + size;
    loop[0] = JMP;
    put_le16(loop + 1, (uint16_t)(CODE + size));
}
