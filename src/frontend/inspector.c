#include "frontend/inspector.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/text.h"
#include "frontend/labels.h"

enum {
    SHEET_COLUMNS = 34,
    SHEET_LINES = 25,
    LABEL_COLUMNS = 12,
    PRG_BANKS = CARD_PRG_SIZE / CARD_BANK_SIZE
};

/* A column of facts, written from the top down. */
typedef struct {
    canvas_t *canvas;
    SDL_Rect rest;
    int pitch, column;
    int gap; /* above a heading */
} sheet_t;

static void write_text(sheet_t *sheet, SDL_Rect place, colour_t colour, align_t align,
                       const char *text)
{
    canvas_text(sheet->canvas, place,
                (style_t){.size = TEXT_SMALL, .colour = colour, .align = align}, text);
}

static void heading(sheet_t *sheet, const char *text)
{
    cut_top(&sheet->rest, sheet->gap);
    SDL_Rect line = cut_top(&sheet->rest, sheet->pitch);
    write_text(sheet, line, COLOUR_BLUE, ALIGN_LEFT, text);
    cut_left(&line, canvas_text_width(sheet->canvas, TEXT_SMALL, text) + sheet->column);
    canvas_fill(sheet->canvas, rect_centre(line, line.w, 1), COLOUR_RAISED);
}

/* Starts a line, and returns the room after its label. */
static SDL_Rect labelled(sheet_t *sheet, const char *label)
{
    SDL_Rect line = cut_top(&sheet->rest, sheet->pitch);
    write_text(sheet, cut_left(&line, LABEL_COLUMNS * sheet->column), COLOUR_DIM, ALIGN_LEFT,
               label);
    return line;
}

static void fact(sheet_t *sheet, const char *label, const char *format, ...) PRINTF_LIKE(3);
static void fact(sheet_t *sheet, const char *label, const char *format, ...)
{
    char text[SHEET_COLUMNS * 2];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    write_text(sheet, labelled(sheet, label), COLOUR_BRIGHT, ALIGN_LEFT, text);
}

/* A track with a mark at `value` of `range`. */
static void gauge(sheet_t *sheet, SDL_Rect place, unsigned value, unsigned range, colour_t colour)
{
    SDL_Rect track = rect_centre(place, place.w, sheet->column);
    canvas_fill(sheet->canvas, track, COLOUR_RAISED);
    int width = 2 * sheet->canvas->dot;
    track.x += (track.w - width) * (int)SDL_min(value, range - 1) / (int)(range - 1);
    track.w = width;
    canvas_fill(sheet->canvas, track, colour);
}

static void gauged_fact(sheet_t *sheet, const char *label, const char *text, unsigned value,
                        unsigned range, colour_t colour)
{
    SDL_Rect line = labelled(sheet, label);
    write_text(sheet, cut_left(&line, LABEL_COLUMNS * sheet->column), COLOUR_BRIGHT, ALIGN_LEFT,
               text);
    gauge(sheet, line, value, range, colour);
}

static void window_fact(sheet_t *sheet, unsigned index, card_window_t window)
{
    static const struct {
        const char *name;
        unsigned banks;
        colour_t colour;
    } MEMORIES[] = {
        [CARD_MEMORY_PRG] = {"PRG", PRG_BANKS, COLOUR_GREEN},
        [CARD_MEMORY_WRAM] = {"WRAM", CARD_WRAM_SIZE / CARD_BANK_SIZE, COLOUR_AMBER},
        [CARD_MEMORY_BIOS] = {"BIOS", CARD_BIOS_SIZE / CARD_BANK_SIZE, COLOUR_BLUE},
    };
    char address[SHEET_COLUMNS];
    char text[SHEET_COLUMNS];
    text_format(address, sizeof address, "$%04X", 0x6000 + index * CARD_BANK_SIZE);
    if (window.memory == CARD_MEMORY_TOP_SLOT) {
        fact(sheet, address, "top slot");
        return;
    }
    text_format(text, sizeof text, "%-4s %02X %s", MEMORIES[window.memory].name, window.bank,
                window.writable ? "rw" : "r");
    gauged_fact(sheet, address, text, window.bank, MEMORIES[window.memory].banks,
                MEMORIES[window.memory].colour);
}

static void bank_facts(sheet_t *sheet, const char *label, const uint8_t banks[4])
{
    fact(sheet, label, "%02X  %02X  %02X  %02X", banks[0], banks[1], banks[2], banks[3]);
}

static const char *mirroring_name(mirroring_t mirroring)
{
    switch (mirroring) {
    case MIRRORING_VERTICAL:
        return "vertical mirroring";
    case MIRRORING_HORIZONTAL:
        return "horizontal mirroring";
    case MIRRORING_PAGE_0:
        return "page 0 only";
    default:
        return "page 1 only";
    }
}

static void pattern_facts(sheet_t *sheet, const uint8_t banks[CARD_PATTERN_SLOTS])
{
    bank_facts(sheet, "$0000", banks);
    bank_facts(sheet, "$1000", banks + CARD_PATTERN_SLOTS / 2);
}

static void counter_fact(sheet_t *sheet, uint16_t count, bool counting, bool pending)
{
    char text[SHEET_COLUMNS];
    text_format(text, sizeof text, "$%04X", count);
    gauged_fact(sheet, "Count", text, count, UINT16_MAX + 1,
                counting ? COLOUR_GREEN : COLOUR_FAINT);
    fact(sheet, "State", "%s%s", counting ? "counting" : "stopped", pending ? ", IRQ pending" : "");
}

static void describe_drive(sheet_t *sheet, const card_view_t *view)
{
    char track[SHEET_COLUMNS];
    heading(sheet, view->floppy_selected ? "82077AA and drive" : "82077AA (the port has the bus)");
    fact(sheet, "Phase", "%s", view->controller_phase);
    fact(sheet, "Command", "%s", *view->controller_command ? view->controller_command : "none");
    text_format(track, sizeof track, "%02u side %u", view->drive.cylinder, view->drive.head);
    gauged_fact(sheet, "Track", track, view->drive.cylinder, DISKETTE_CYLINDERS,
                view->drive.motor_on ? COLOUR_GREEN : COLOUR_FAINT);
    fact(sheet, "Motor", "%s, %u kbit/s", view->drive.motor_on ? "on" : "off", view->kilobits);
}

static void describe_adapter(sheet_t *sheet, fds_t *adapter)
{
    const fds_status_t status = fds_status(adapter);
    char side[SHEET_COLUMNS] = "none";
    if (status.side < status.side_count) {
        side_label(side, sizeof side, status.side);
    }
    heading(sheet, "FDS adapter");
    fact(sheet, "Disk", "%s", side);
    fact(sheet, "Head", "byte %u%s", (unsigned)status.head, status.working ? ", moving" : "");
    fact(sheet, "$4025", "$%02X", status.control);
    fact(sheet, "Timer", "$%04X, %s", status.timer_count,
         status.timer_counting ? "counting" : "stopped");
}

static void describe_card(sheet_t *sheet, card_t *card, fds_t *adapter)
{
    static const char *const MAPS[] = {"GUI", "Play", "Pass-through"};
    static const char *const BANKINGS[] = {"latch", "2M", "4M"};
    const card_view_t view = card_inspect(card);

    heading(sheet, "Super Magic Card");
    fact(sheet, "Map", "%s, %s banking", MAPS[view.map], BANKINGS[view.banking]);
    fact(sheet, "Latch mode", "%d, %s", (int)view.mode.scheme, latch_mode_name(view.mode));
    fact(sheet, "Latch", "$%02X", view.latch);
    heading(sheet, "CPU windows");
    for (unsigned i = 0; i < COUNT_OF(view.windows); i++) {
        window_fact(sheet, i, view.windows[i]);
    }
    heading(sheet, "PPU windows");
    const char *access = view.chr_writable ? "writable" : "protected";
    fact(sheet, "CHR", "%s, %s", view.mmc4 ? "MMC4" : (view.chr_1k ? "1 KiB" : "8 KiB"),
         view.chr_locked ? "locked" : access);
    pattern_facts(sheet, view.pattern_banks);
    if (view.chr_nametables) {
        bank_facts(sheet, "$2000", view.nametable_banks);
    } else {
        fact(sheet, "$2000", "%s", mirroring_name(latch_mode_mirroring(view.mode)));
    }
    heading(sheet, view.irq_counts_a12 ? "IRQ counter, on PA12" : "IRQ counter, on M2");
    counter_fact(sheet, view.irq_count, view.irq_counting, view.irq_pending);
    fact(sheet, "Data IRQ", "%s", view.data_irq_enabled ? "on" : "off");
    if (adapter && view.map == CARD_MAP_PASS_THROUGH) {
        describe_adapter(sheet, adapter);
    } else {
        describe_drive(sheet, &view);
    }
}

static void describe_doctor(sheet_t *sheet, const doctor_t *doctor)
{
    const doctor_view_t view = doctor_inspect(doctor);
    heading(sheet, view.model);
    fact(sheet, "Banking", "%s", view.banking);
    fact(sheet, "Latch mode", "%s", view.latch_mode);
    fact(sheet, "Latch", "$%02X", view.latch);
    heading(sheet, "CPU windows");
    for (unsigned i = 0; i < COUNT_OF(view.prg_banks); i++) {
        window_fact(sheet, i + 1,
                    (card_window_t){CARD_MEMORY_PRG, view.prg_banks[i], view.prg_writable});
    }
    heading(sheet, "PPU windows");
    fact(sheet, "CHR", "%s, %s", view.chr_1k ? "1 KiB" : "8 KiB",
         view.chr_writable ? "writable" : "protected");
    pattern_facts(sheet, view.pattern_banks);
    fact(sheet, "$2000", "%s", mirroring_name(view.mirroring));
    heading(sheet, "IRQ counter");
    counter_fact(sheet, view.irq_count, view.irq_counting, view.irq_pending);
    fact(sheet, "Target", "$%04X", view.irq_target);
    fact(sheet, "Data IRQ", "%s", view.data_irq_enabled ? "on" : "off");
}

static void describe_console(sheet_t *sheet, const console_t *console)
{
    cpu_registers_t cpu = console_registers(console);
    heading(sheet, "Cartridge");
    write_text(sheet, cut_top(&sheet->rest, sheet->pitch), COLOUR_DIM, ALIGN_LEFT,
               "This game runs without the card.");
    heading(sheet, "CPU");
    fact(sheet, "PC", "$%04X", cpu.pc);
    fact(sheet, "A X Y", "$%02X $%02X $%02X", cpu.a, cpu.x, cpu.y);
    fact(sheet, "S P", "$%02X $%02X", cpu.s, cpu.p);
    fact(sheet, "NMI", "%s", console_nmi_enabled(console) ? "on" : "off");
}

SDL_Rect inspector_draw(ppu_viewer_t *viewer, canvas_t *canvas, machine_t *machine)
{
    const font_t *font = &canvas->fonts[TEXT_SMALL];
    canvas_fill(canvas, canvas->area, COLOUR_WELL);
    SDL_Rect rest = canvas->area;
    SDL_Rect side = cut_right(&rest, SHEET_COLUMNS * font->width + 2 * canvas->column);
    canvas_fill(canvas, side, COLOUR_PANEL);

    sheet_t sheet = {
        .canvas = canvas, .rest = rect_inset(side, canvas->column, 0), .column = font->width};
    sheet.pitch = SDL_clamp(side.h / (SHEET_LINES + 3), font->height, font->height * 3 / 2);
    sheet.gap = SDL_min((side.h - SHEET_LINES * sheet.pitch) / 6, sheet.pitch / 2);
    if (machine->card) {
        describe_card(&sheet, machine->card, machine->adapter);
    } else if (machine->doctor) {
        describe_doctor(&sheet, machine->doctor);
    } else {
        describe_console(&sheet, machine->console);
    }

    rest = rect_inset(rest, canvas->column, canvas->column);
    int height = SDL_min(rest.h * 41 / 100, rest.w / 2 + canvas->line);
    ppu_viewer_draw(viewer, canvas, machine->console, cut_bottom(&rest, height));
    cut_bottom(&rest, canvas->column / 2);
    return rest;
}
