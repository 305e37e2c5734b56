/* The quick interpreter runs an instruction in one go when all its accesses, dummy ones included,
 * are to plain memory and end before the deadline. Then no order or timing within it can be seen.
 * It gives any other instruction up before changing anything. It does not track the data bus,
 * which the next opcode fetch overwrites: so it never leaves the PC outside plain memory. */
#include "core/bus.h"
#include "core/cpu.h"
#include "core/cpu_alu.h"

enum {
    LONGEST_INSTRUCTION = 8, /* cycles */
    /* From below this offset, an instruction and the next opcode lie in one page. */
    CODE_END = CPU_PAGE_SIZE - 3,
    NO_LOOP = 0x10000,
};

/* The CPU as it was on last jumping backwards. */
typedef struct {
    uint32_t target; /* NO_LOOP once anything has been written since */
    uint64_t registers;
    int64_t budget;
} loop_t;

/* Lives in the host's registers, since every function that takes it is inlined. */
typedef struct {
    console_t *console;
    cpu_t cpu;
    const uint8_t *page; /* that holds the PC */
    int64_t budget;      /* an instruction may start while this is not negative */
    uint64_t end;        /* the cycle count at a budget of 0 */
    loop_t loop;
} run_t;

ALWAYS_INLINE const uint8_t *readable(const run_t *run, uint16_t address)
{
    return run->console->read_pages[address / CPU_PAGE_SIZE];
}

ALWAYS_INLINE bool is_zero_page(cpu_mode_t mode)
{
    return mode == MODE_ZP || mode == MODE_ZPX || mode == MODE_ZPY;
}

ALWAYS_INLINE void finish(run_t *run, int bytes, int cycles)
{
    run->cpu.pc = (uint16_t)(run->cpu.pc + bytes);
    run->budget -= cycles;
}

ALWAYS_INLINE uint16_t zero_page_pointer(const run_t *run, uint8_t address)
{
    const uint8_t *ram = run->console->ram;
    return (uint16_t)(ram[address] | ram[(uint8_t)(address + 1)] << 8);
}

typedef struct {
    uint16_t address;
    int bytes;
    int cycles; /* of an instruction that makes one access to it */
    bool plain; /* no dummy read on the way could be noticed */
} operand_t;

ALWAYS_INLINE operand_t index_operand(const run_t *run, operand_t base, uint8_t index,
                                      cpu_kind_t kind)
{
    operand_t operand = base;
    operand.address = (uint16_t)(base.address + index);
    if (kind != KIND_READ || UNLIKELY((operand.address ^ base.address) > 0xFF)) {
        operand.cycles++;
        operand.plain = readable(run, base.address);
    }
    return operand;
}

ALWAYS_INLINE operand_t find_operand(const run_t *run, const uint8_t *code, cpu_mode_t mode,
                                     cpu_kind_t kind)
{
    const cpu_t *cpu = &run->cpu;
    operand_t absolute = {get_le16(code + 1), 3, 4, true};
    switch (mode) {
    case MODE_ZP:
        return (operand_t){code[1], 2, 3, true};
    case MODE_ZPX:
        return (operand_t){(uint8_t)(code[1] + cpu->x), 2, 4, true};
    case MODE_ZPY:
        return (operand_t){(uint8_t)(code[1] + cpu->y), 2, 4, true};
    case MODE_ABX:
        return index_operand(run, absolute, cpu->x, kind);
    case MODE_ABY:
        return index_operand(run, absolute, cpu->y, kind);
    case MODE_IZX:
        return (operand_t){zero_page_pointer(run, (uint8_t)(code[1] + cpu->x)), 2, 6, true};
    case MODE_IZY:
        return index_operand(run, (operand_t){zero_page_pointer(run, code[1]), 2, 5, true}, cpu->y,
                             kind);
    default:
        return absolute;
    }
}

/* A register that promised to read the same for a while is as good as memory until then. */
ALWAYS_INLINE bool use_held_read(run_t *run, uint16_t address)
{
    const held_read_t *held = &run->console->held_read;
    if (held->address != address || held->until <= LONGEST_INSTRUCTION) {
        return false;
    }
    uint64_t end = held->until - LONGEST_INSTRUCTION - 1;
    if (end < run->end) {
        run->budget -= (int64_t)(run->end - end);
        run->end = end;
        run->loop.target = NO_LOOP;
    }
    return run->budget >= 0;
}

ALWAYS_INLINE bool run_read(run_t *run, const uint8_t *code, cpu_operation_t operation,
                            cpu_mode_t mode)
{
    if (mode == MODE_IMM) {
        alu_read(&run->cpu, operation, code[1]);
        finish(run, 2, 2);
        return true;
    }
    operand_t operand = find_operand(run, code, mode, KIND_READ);
    const uint8_t *page = readable(run, operand.address);
    uint8_t value;
    if (is_zero_page(mode)) {
        value = run->console->ram[operand.address];
    } else if (!UNLIKELY(!page || !operand.plain)) {
        value = page[operand.address % CPU_PAGE_SIZE];
    } else if (mode == MODE_ABS && use_held_read(run, operand.address)) {
        value = run->console->held_read.value;
    } else {
        return false;
    }
    alu_read(&run->cpu, operation, value);
    finish(run, operand.bytes, operand.cycles);
    return true;
}

ALWAYS_INLINE bool run_write(run_t *run, const uint8_t *code, cpu_operation_t operation,
                             cpu_mode_t mode)
{
    cpu_kind_t kind = cpu_kind(operation);
    operand_t operand = find_operand(run, code, mode, kind);
    uint8_t *target;
    if (is_zero_page(mode)) {
        target = &run->console->ram[operand.address];
    } else {
        uint8_t *page = run->console->write_pages[operand.address / CPU_PAGE_SIZE];
        if (UNLIKELY(!page || !operand.plain ||
                     (kind == KIND_MODIFY && page != readable(run, operand.address)))) {
            return false;
        }
        target = &page[operand.address % CPU_PAGE_SIZE];
    }
    *target = kind == KIND_MODIFY ? alu_modify(&run->cpu, operation, *target)
                                  : alu_stored(&run->cpu, operation);
    run->loop.target = NO_LOOP;
    finish(run, operand.bytes, operand.cycles + (kind == KIND_MODIFY ? 2 : 0));
    return true;
}

/* A loop that comes round with nothing written and the same registers will do so until the
 * deadline, so all the whole turns that fit are skipped. */
ALWAYS_INLINE void skip_if_idle(run_t *run)
{
    const cpu_t *cpu = &run->cpu;
    uint64_t registers = cpu->a | (uint64_t)cpu->x << 8 | (uint64_t)cpu->y << 16 |
                         (uint64_t)cpu->s << 24 | (uint64_t)alu_flags(cpu) << 32;
    if (run->loop.target == cpu->pc && run->loop.registers == registers && run->budget > 0) {
        run->budget %= run->loop.budget - run->budget;
    }
    run->loop = (loop_t){cpu->pc, registers, run->budget};
}

ALWAYS_INLINE bool jump(run_t *run, uint16_t target, int cycles)
{
    const uint8_t *page = readable(run, target);
    if (UNLIKELY(!page)) {
        return false;
    }
    run->page = page;
    run->cpu.pc = target;
    run->budget -= cycles;
    return true;
}

ALWAYS_INLINE bool jump_or_loop(run_t *run, uint16_t target, int cycles)
{
    bool backwards = target <= run->cpu.pc;
    if (!jump(run, target, cycles)) {
        return false;
    }
    if (backwards) {
        skip_if_idle(run);
    }
    return true;
}

ALWAYS_INLINE bool run_branch(run_t *run, const uint8_t *code, cpu_operation_t operation)
{
    if (!alu_branches(&run->cpu, operation)) {
        finish(run, 2, 2);
        return true;
    }
    uint16_t next = run->cpu.pc + 2;
    uint16_t target = (uint16_t)(next + (int8_t)code[1]);
    return jump_or_loop(run, target, (next ^ target) > 0xFF ? 4 : 3);
}

ALWAYS_INLINE void push(run_t *run, uint8_t value)
{
    run->console->ram[CPU_STACK | run->cpu.s--] = value;
    run->loop.target = NO_LOOP;
}

ALWAYS_INLINE uint8_t stacked(const run_t *run, int depth)
{
    return run->console->ram[CPU_STACK | (uint8_t)(run->cpu.s + depth)];
}

ALWAYS_INLINE bool run_call(run_t *run, const uint8_t *code)
{
    uint16_t last_byte = run->cpu.pc + 2;
    /* Code in RAM could have its operand overwritten by the pushes. */
    if (run->page == run->console->ram || !jump(run, get_le16(code + 1), 6)) {
        return false;
    }
    push(run, (uint8_t)(last_byte >> 8));
    push(run, (uint8_t)last_byte);
    return true;
}

ALWAYS_INLINE bool run_return(run_t *run)
{
    uint16_t last_byte = (uint16_t)(stacked(run, 1) | stacked(run, 2) << 8);
    if (!readable(run, last_byte) || !jump(run, last_byte + 1, 6)) {
        return false;
    }
    run->cpu.s += 2;
    return true;
}

/* Whatever could unmask an IRQ is left to the exact interpreter. */
ALWAYS_INLINE bool run_control(run_t *run, const uint8_t *code, cpu_operation_t operation,
                               cpu_mode_t mode)
{
    cpu_t *cpu = &run->cpu;
    switch (operation) {
    case OP_JMP:
        return mode == MODE_ABS && jump_or_loop(run, get_le16(code + 1), 3);
    case OP_JSR:
        return run_call(run, code);
    case OP_RTS:
        return run_return(run);
    case OP_PHA:
    case OP_PHP:
        push(run, operation == OP_PHA ? cpu->a : alu_flags(cpu) | FLAG_BREAK);
        finish(run, 1, 3);
        return true;
    case OP_PLA:
        cpu->a = alu_result(cpu, stacked(run, 1));
        cpu->s++;
        finish(run, 1, 4);
        return true;
    default:
        return false;
    }
}

ALWAYS_INLINE bool run_instruction(run_t *run, const uint8_t *code, cpu_operation_t operation,
                                   cpu_mode_t mode)
{
    if (mode == MODE_ACC) {
        run->cpu.a = alu_modify(&run->cpu, operation, run->cpu.a);
        finish(run, 1, 2);
        return true;
    }
    switch (cpu_kind(operation)) {
    case KIND_READ:
        return run_read(run, code, operation, mode);
    case KIND_STORE:
    case KIND_MODIFY:
        return run_write(run, code, operation, mode);
    case KIND_REGISTER:
        alu_register(&run->cpu, operation);
        finish(run, 1, 2);
        return true;
    case KIND_BRANCH:
        return run_branch(run, code, operation);
    case KIND_CONTROL:
        return run_control(run, code, operation, mode);
    default:
        return false;
    }
}

ALWAYS_INLINE bool dispatch(run_t *run, const uint8_t *code)
{
    switch (code[0]) {
#define CASE(opcode, operation, mode)                                                              \
    case opcode:                                                                                   \
        return run_instruction(run, code, OP_##operation, MODE_##mode);
        CPU_OPCODES(CASE) // NOLINT(bugprone-branch-clone): unofficial opcodes repeat
#undef CASE
    }
    return false;
}

void cpu_run_quickly(console_t *console)
{
    if (console->cycle + LONGEST_INSTRUCTION >= console->deadline ||
        console->cpu.next != CPU_NEXT_INSTRUCTION || bus_interrupt_waiting(console)) {
        return;
    }
    run_t run = {.console = console, .cpu = console->cpu, .loop.target = NO_LOOP};
    run.end = console->deadline - LONGEST_INSTRUCTION - 1;
    run.budget = (int64_t)(run.end - console->cycle);
    run.page = readable(&run, run.cpu.pc);
    if (!run.page) {
        return;
    }
    while (run.budget >= 0 && run.cpu.pc % CPU_PAGE_SIZE < CODE_END &&
           dispatch(&run, run.page + run.cpu.pc % CPU_PAGE_SIZE)) {
    }
    console->cpu = run.cpu;
    console->cycle = run.end - (uint64_t)run.budget;
}
