#include "hw/doctor.h"

#include <string.h>

#include "base/repeat.h"
#include "hw/chr_lock.h"

enum {
    MODE_REGISTER = 0x42FC,    /* to $42FF */
    BANKING_REGISTER = 0x43FC, /* to $43FF */
    REGISTER_GROUP = 0xFFFC,
    BANKING_OFF = 0x01, /* on A0 */
    BANKING_A17 = 0x40,

    TURBO_CHR_BANKS = 0x4400,
    TURBO_PRG_BANKS = 0x4408,
    TURBO_COUNT_HIGH = 0x440C,
    TURBO_COUNT_LOW = 0x440D,
    TURBO_MODE = 0x4411,
    TURBO_MODE_READBACK = 0x4415,
    TURBO_CURRENT_CHR = 0x4420,
    TURBO_BIOS = 0x4800,

    TURBO_4M = 0x80,
    TURBO_CHR_1K = 0x40,
    TURBO_MODE_AT_START = 0x03,

    /* The family's modes 6 and 7 are FFE's. Here each half of the latch picks an 8 KiB bank. */
    SCHEME_SPLIT = LATCH_CNROM_128,
    SCHEME_SPLIT_PAIRS = LATCH_NROM,

    CHR_8K_MASK = 0x03,
    BANKS_IN_128K = 16,
    FIRST_PRG_REGISTER = 28,

    START_CODE = 0x4700, /* where nothing answers once the game runs */
    WRAM = 0x6000,
    PRG = 0x8000,
    VECTOR_PAGE = 0x10000 - CPU_PAGE_SIZE,
    RESET_VECTOR = 0xFFFC,
};

/* ---- Memory map ---- */

static bool in_4m_mode(const doctor_t *doctor)
{
    const doctor_registers_t *registers = &doctor->registers;
    return doctor->model == DOCTOR_TURBO ? registers->turbo_mode & TURBO_4M
                                         : registers->prg_windows;
}

static unsigned prg_bank(const doctor_t *doctor, unsigned window)
{
    const doctor_registers_t *registers = &doctor->registers;
    bool lower_half = window < DOCTOR_PRG_WINDOWS / 2;
    if (in_4m_mode(doctor)) {
        return registers->prg[window];
    }
    if (registers->prg_windows) {
        return registers->prg[window] % BANKS_IN_128K +
               (registers->prg_a17 && lower_half ? BANKS_IN_128K : 0U);
    }
    unsigned scheme = registers->mode.scheme;
    if (scheme >= SCHEME_SPLIT && lower_half) {
        unsigned bank = window == 0 ? registers->latch & 0x0FU : (unsigned)registers->latch >> 4;
        return scheme == SCHEME_SPLIT_PAIRS ? (bank & ~1U) + window : bank;
    }
    return latch_mode_prg_bank(registers->mode, registers->latch, window);
}

static unsigned pattern_bank(const doctor_registers_t *registers, unsigned slot)
{
    if (registers->turbo_mode & TURBO_CHR_1K) {
        return registers->chr_1k[slot];
    }
    return registers->chr_8k * (unsigned)DOCTOR_PATTERN_SLOTS + slot;
}

static bool chr_is_writable(const doctor_registers_t *registers)
{
    return registers->mode.scheme < LATCH_GNROM && !registers->chr_locked;
}

static void map_cpu(doctor_t *doctor)
{
    for (unsigned window = 0; window < DOCTOR_PRG_WINDOWS; window++) {
        uint8_t *bank = doctor->prg + prg_bank(doctor, window) * DOCTOR_BANK_SIZE;
        connector_map_cpu(doctor->connector, (uint16_t)(PRG + window * DOCTOR_BANK_SIZE),
                          DOCTOR_BANK_SIZE, bank,
                          doctor->registers.mode.prg_protected ? NULL : bank);
    }
    if (doctor->phase == DOCTOR_AWAITING_RESET) {
        connector_map_cpu(doctor->connector, VECTOR_PAGE, CPU_PAGE_SIZE, NULL, NULL);
    }
}

static void map_ppu(doctor_t *doctor)
{
    const doctor_registers_t *registers = &doctor->registers;
    for (unsigned slot = 0; slot < DOCTOR_PATTERN_SLOTS; slot++) {
        uint8_t *bank = doctor->chr + pattern_bank(registers, slot) * PPU_PAGE_SIZE;
        connector_map_ppu(doctor->connector, (uint16_t)(slot * PPU_PAGE_SIZE), PPU_PAGE_SIZE, bank,
                          chr_is_writable(registers) ? bank : NULL);
    }
    connector_set_mirroring(doctor->connector, latch_mode_mirroring(registers->mode));
}

static void remap(doctor_t *doctor)
{
    map_cpu(doctor);
    map_ppu(doctor);
}

/* ---- Interrupts ---- */

static void run_irqs(doctor_t *doctor)
{
    uint64_t now = connector_cycle(doctor->connector);
    doctor->counter = doctor_counter_at(doctor->counter, now);
    data_irq_run(&doctor->data_irq, now);
}

static void drive_irq_line(doctor_t *doctor)
{
    uint64_t counter = doctor_counter_next(&doctor->counter);
    uint64_t data = data_irq_next(&doctor->data_irq);
    connector_set_irq(doctor->connector, doctor->counter.pending || doctor->data_irq.pending);
    connector_schedule(doctor->connector, counter < data ? counter : data);
}

static void on_deadline(void *device)
{
    run_irqs(device);
    drive_irq_line(device);
}

/* A game's reset code does not expect an interrupt from its last life. */
static void on_reset(void *device)
{
    doctor_t *doctor = device;
    run_irqs(doctor);
    doctor->counter = doctor_counter_at_power_on(doctor->model);
    data_irq_write(&doctor->data_irq, connector_cycle(doctor->connector), DATA_IRQ_CONTROL, 0);
    drive_irq_line(doctor);
}

/* ---- Registers ---- */

static bool is_within(uint16_t address, unsigned first, unsigned count)
{
    return address >= first && address < first + count;
}

static uint8_t peek_turbo(const doctor_t *doctor, uint16_t address, uint8_t open_bus)
{
    const doctor_registers_t *registers = &doctor->registers;
    if (is_within(address, TURBO_CHR_BANKS, DOCTOR_PATTERN_SLOTS)) {
        return registers->chr_1k[address - TURBO_CHR_BANKS];
    }
    if (is_within(address, TURBO_PRG_BANKS, DOCTOR_PRG_WINDOWS)) {
        return (uint8_t)(registers->prg[address - TURBO_PRG_BANKS] << 2 |
                         (registers->latch & CHR_8K_MASK));
    }
    uint16_t count = doctor_counter_at(doctor->counter, connector_cycle(doctor->connector)).count;
    latch_mode_t mode = registers->mode;
    switch (address) {
    case TURBO_COUNT_HIGH:
        return (uint8_t)(count >> 8);
    case TURBO_COUNT_LOW:
        return (uint8_t)count;
    case TURBO_MODE:
        return registers->turbo_mode;
    case TURBO_MODE_READBACK:
        return (uint8_t)((int)mode.scheme << 5 | mode.mirror_select << 4 | mode.prg_protected << 1 |
                         mode.two_screen);
    default:
        return open_bus;
    }
}

static uint8_t on_peek(const void *device, uint16_t address, uint8_t open_bus)
{
    const doctor_t *doctor = device;
    if (address == RESET_VECTOR || address == RESET_VECTOR + 1) {
        return (uint8_t)(address == RESET_VECTOR ? START_CODE : START_CODE >> 8);
    }
    if (address >= VECTOR_PAGE) {
        size_t bank = prg_bank(doctor, DOCTOR_PRG_WINDOWS - 1);
        return doctor->prg[bank * DOCTOR_BANK_SIZE + address % DOCTOR_BANK_SIZE];
    }
    if (doctor->phase == DOCTOR_STARTING &&
        is_within(address, START_CODE, doctor->start_code_size)) {
        return doctor->start_code[address - START_CODE];
    }
    return doctor->model == DOCTOR_TURBO ? peek_turbo(doctor, address, open_bus) : open_bus;
}

static uint8_t on_read(void *device, uint16_t address, uint8_t open_bus)
{
    doctor_t *doctor = device;
    uint8_t value = on_peek(doctor, address, open_bus);
    if (address == RESET_VECTOR + 1) {
        doctor->phase = DOCTOR_STARTING;
        map_cpu(doctor);
    } else if (address == START_CODE + doctor->start_code_size - 1) {
        doctor->phase = DOCTOR_PLAYING;
    } else if (doctor->model == DOCTOR_TURBO && address == TURBO_CURRENT_CHR) {
        value = doctor->registers.chr_1k[connector_last_pattern_slot(doctor->connector)];
    } else if (doctor->model == DOCTOR_TURBO &&
               is_within(address, TURBO_BIOS, DOCTOR_BIOS_WINDOW)) {
        doctor->missed_bios = true;
    }
    return value;
}

static void write_latch(doctor_registers_t *registers, uint16_t address, uint8_t value)
{
    latch_scheme_t scheme = registers->mode.scheme;
    registers->latch = value;
    registers->prg[(address - PRG) / DOCTOR_BANK_SIZE] = value >> 2;
    if (scheme != LATCH_UNROM && scheme != LATCH_UOROM && (unsigned)scheme < SCHEME_SPLIT) {
        registers->chr_8k = (uint8_t)latch_mode_chr_bank(registers->mode, value);
    }
}

/* Returns whether the address is that of a banking register. */
static bool write_banking(doctor_t *doctor, uint16_t address, uint8_t value)
{
    doctor_registers_t *registers = &doctor->registers;
    bool turbo = doctor->model == DOCTOR_TURBO;
    if (address >= PRG) {
        write_latch(registers, address, value);
    } else if ((address & REGISTER_GROUP) == MODE_REGISTER) {
        registers->mode = latch_mode_decode(address, value);
        registers->chr_locked = chr_lock_after_mode_write(registers->chr_locked, registers->mode);
    } else if ((address & REGISTER_GROUP) == BANKING_REGISTER) {
        registers->latch = value;
        registers->prg_windows = !(address & BANKING_OFF);
        registers->prg_a17 = value & BANKING_A17;
        registers->chr_8k = value & CHR_8K_MASK;
    } else if (turbo && is_within(address, TURBO_CHR_BANKS, DOCTOR_PATTERN_SLOTS)) {
        registers->chr_1k[address - TURBO_CHR_BANKS] = value;
    } else if (turbo && address == TURBO_MODE) {
        registers->turbo_mode = value;
    } else {
        return false;
    }
    return true;
}

static void on_write(void *device, uint16_t address, uint8_t value)
{
    doctor_t *doctor = device;
    if (write_banking(doctor, address, value)) {
        remap(doctor);
        return;
    }
    run_irqs(doctor);
    if (address == DATA_IRQ_ACKNOWLEDGE || address == DATA_IRQ_CONTROL) {
        data_irq_write(&doctor->data_irq, connector_cycle(doctor->connector), address, value);
    } else {
        doctor_counter_write(&doctor->counter, address, value);
    }
    drive_irq_line(doctor);
}

static void on_pattern_write(void *device, uint16_t address)
{
    (void)address;
    doctor_t *doctor = device;
    doctor_registers_t *registers = &doctor->registers;
    if (doctor->model == DOCTOR_TURBO) {
        /* The lock changes only in modes that protect CHR anyway, so the map stays as it is. */
        registers->chr_locked =
            chr_lock_after_pattern_write(registers->chr_locked, registers->mode);
    }
}

static const connector_ops_t DOCTOR_OPS = {
    .read = on_read,
    .write = on_write,
    .peek = on_peek,
    .pattern_write = on_pattern_write,
    .deadline = on_deadline,
    .reset = on_reset,
};

/* ---- Start-up ---- */

bool doctor_check_bios(span_t dump, failure_t *failure)
{
    if (dump.size < 4 * KIB || dump.size > 32 * KIB || (dump.size & (dump.size - 1)) != 0) {
        return fail(failure, "a Turbo Game Doctor BIOS dump is 4, 8, 16 or 32 KiB, not %zu bytes",
                    dump.size);
    }
    return true;
}

static void load_trainer(doctor_t *doctor, uint8_t *ram, const doctor_trainer_t *trainer)
{
    for (size_t i = 0; i < trainer->bytes.size; i++) {
        size_t address = trainer->address + i;
        if (address < CONSOLE_RAM_SIZE) {
            ram[address] = trainer->bytes.data[i];
        } else if (address >= WRAM && address < PRG) {
            doctor->wram[address - WRAM] = trainer->bytes.data[i];
        }
    }
}

static void emit(doctor_t *doctor, uint8_t opcode, uint16_t address)
{
    uint8_t *code = doctor->start_code + doctor->start_code_size;
    code[0] = opcode;
    put_le16(code + 1, address);
    doctor->start_code_size += 3;
}

/* The last steps of the Doctor's BIOS. They lie outside RAM, all of which a trainer may fill. */
static void write_start_code(doctor_t *doctor, const doctor_game_t *game)
{
    enum { LDA_IMMEDIATE = 0xA9, STA = 0x8D, JSR = 0x20, JMP_INDIRECT = 0x6C };
    enum { APU_FRAME_COUNTER = 0x4017, NO_FRAME_IRQ = 0x40 };

    doctor->start_code[doctor->start_code_size++] = LDA_IMMEDIATE;
    doctor->start_code[doctor->start_code_size++] = NO_FRAME_IRQ;
    emit(doctor, STA, APU_FRAME_COUNTER);
    for (size_t i = 0; i < DOCTOR_TRAINER_PARTS; i++) {
        if (game->trainers[i].init != 0) {
            emit(doctor, JSR, game->trainers[i].init);
        }
    }
    emit(doctor, JMP_INDIRECT, RESET_VECTOR);
}

static doctor_registers_t registers_at_start(const doctor_game_t *game)
{
    doctor_registers_t registers = {
        .mode = {game->scheme, game->horizontal, .prg_protected = true, .two_screen = true},
        .turbo_mode = game->model == DOCTOR_TURBO ? TURBO_MODE_AT_START : 0,
    };
    for (unsigned window = 0; window < DOCTOR_PRG_WINDOWS; window++) {
        registers.prg[window] = (uint8_t)(FIRST_PRG_REGISTER + window);
    }
    for (unsigned slot = 0; slot < DOCTOR_PATTERN_SLOTS; slot++) {
        registers.chr_1k[slot] = (uint8_t)slot;
    }
    return registers;
}

void doctor_power_on(doctor_t *doctor, console_t *console, const doctor_game_t *game)
{
    memset(doctor, 0, sizeof *doctor);
    doctor->model = game->model;
    doctor->connector = console_connector(console);
    doctor->registers = registers_at_start(game);
    doctor->counter = doctor_counter_at_power_on(game->model);

    /* One game takes a sprite 0 hit on a tile that it never loads. */
    memset(doctor->chr, 0xFF, sizeof doctor->chr);
    repeat_image(doctor->prg, sizeof doctor->prg, game->prg);
    repeat_image(doctor->chr, sizeof doctor->chr, game->chr);
    for (size_t i = 0; i < DOCTOR_TRAINER_PARTS; i++) {
        load_trainer(doctor, console_ram(console), &game->trainers[i]);
    }
    write_start_code(doctor, game);

    connector_plug(doctor->connector, &DOCTOR_OPS, doctor);
    connector_map_cpu(doctor->connector, WRAM, DOCTOR_WRAM_SIZE, doctor->wram, doctor->wram);
    if (game->model == DOCTOR_TURBO && doctor_check_bios(game->venus_bios, NULL)) {
        memcpy(doctor->bios_window, game->venus_bios.data + DOCTOR_BIOS_WINDOW, DOCTOR_BIOS_WINDOW);
        connector_map_cpu(doctor->connector, TURBO_BIOS, DOCTOR_BIOS_WINDOW, doctor->bios_window,
                          NULL);
    }
    remap(doctor);
}

/* ---- Looking inside ---- */

static const char *scheme_name(latch_mode_t mode)
{
    if ((unsigned)mode.scheme < SCHEME_SPLIT) {
        return latch_mode_name(mode);
    }
    return (unsigned)mode.scheme == SCHEME_SPLIT ? "8K+8K" : "8K even+odd";
}

doctor_view_t doctor_inspect(const doctor_t *doctor)
{
    const doctor_registers_t *registers = &doctor->registers;
    doctor_counter_t counter =
        doctor_counter_at(doctor->counter, connector_cycle(doctor->connector));
    doctor_view_t view = {
        .model = doctor->model == DOCTOR_TURBO ? "Turbo Game Doctor" : "Super Game Doctor",
        .banking = registers->prg_windows ? "2M" : "latch",
        .latch_mode = scheme_name(registers->mode),
        .mirroring = latch_mode_mirroring(registers->mode),
        .latch = registers->latch,
        .prg_writable = !registers->mode.prg_protected,
        .chr_writable = chr_is_writable(registers),
        .chr_1k = registers->turbo_mode & TURBO_CHR_1K,
        .irq_count = counter.count,
        .irq_target = counter.target,
        .irq_counting = doctor_counter_is_counting(&counter),
        .irq_pending = counter.pending || doctor->data_irq.pending,
        .data_irq_enabled = doctor->data_irq.enabled,
    };
    if (in_4m_mode(doctor)) {
        view.banking = "4M";
    }
    for (unsigned window = 0; window < DOCTOR_PRG_WINDOWS; window++) {
        view.prg_banks[window] = (uint8_t)prg_bank(doctor, window);
    }
    for (unsigned slot = 0; slot < DOCTOR_PATTERN_SLOTS; slot++) {
        view.pattern_banks[slot] = (uint8_t)pattern_bank(registers, slot);
    }
    return view;
}

static void serialize_registers(doctor_registers_t *registers, state_io_t *io)
{
    latch_mode_serialize(&registers->mode, io);
    state_u8(io, &registers->latch);
    for (unsigned window = 0; window < DOCTOR_PRG_WINDOWS; window++) {
        state_u8_below(io, &registers->prg[window], DOCTOR_PRG_SIZE / DOCTOR_BANK_SIZE);
    }
    state_u8_below(io, &registers->chr_8k, CHR_8K_MASK + 1);
    state_bool(io, &registers->prg_windows);
    state_bool(io, &registers->prg_a17);
    state_u8(io, &registers->turbo_mode);
    state_bytes(io, registers->chr_1k, sizeof registers->chr_1k);
    state_bool(io, &registers->chr_locked);
}

void doctor_serialize(doctor_t *doctor, state_io_t *io)
{
    state_begin_chunk(io, "DOCT", 1);
    serialize_registers(&doctor->registers, io);
    doctor_counter_serialize(&doctor->counter, io);
    data_irq_serialize(&doctor->data_irq, io);
    doctor->phase = state_enum(io, doctor->phase, DOCTOR_PHASE_COUNT);
    state_bytes(io, doctor->prg, sizeof doctor->prg);
    state_bytes(io, doctor->chr, sizeof doctor->chr);
    state_bytes(io, doctor->wram, sizeof doctor->wram);
    state_end_chunk(io);
    if (io->loading) {
        remap(doctor);
    }
}
