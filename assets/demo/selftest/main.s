; A self-test for the Super Magic Card, or for an emulator of it: one line for each feature.
;
; A failed line shows the number of the check that failed, which is the first argument of each
; `check` and `expect` in the sources. For a program that watches, RAM holds the same:
;       $0300   0 while the tests run, then their count
;       $0301   how many failed
;       $0302   a byte for each test: 0 passed, $FF skipped, or else the check that failed
;
; The tests switch every PRG window, so they run from WRAM. They need all of the card's memory.

.include "common/hardware.inc"

        ffe_header

.segment "CHR"
.include "selftest_tiles.inc"   ; made from the .art files

SKIPPED = $FF
HOME_BANK = 3
HOME_CONTROL = PLAY | NO_MMC4 | CIRAM

.zeropage
pointer:        .res 2
temp:           .res 4
current:        .res 1          ; the test under way
caller_stack:   .res 1
irq_count:      .res 1
buttons:        .res 1

.bss
tests_done:     .res 1
failures:       .res 1
results:        .res 30

; Ends the test unless Z is set.
.macro check number
        .local passed
        beq passed
        lda #number
        jmp end_test
passed:
.endmacro

.macro expect number, address, value
        lda address
        cmp #value
        check number
.endmacro

.macro poke address, value
        lda #value
        sta address
.endmacro

.include "memory.inc"
.include "picture.inc"
.include "interrupts.inc"
.include "ports.inc"
.include "report.inc"

.rodata

NAME_LENGTH = 20
.macro test routine, name
        .word routine
        .byte name
        .res NAME_LENGTH - .strlen(name), ' '
.endmacro

tests:  test test_scratch,        "SCRATCH RAM"
        test test_shadows,        "WRITE SHADOWS"
        test test_wram,           "WRAM BANKS"
        test test_4m,             "512K PRG, 4M MODE"
        test test_2m,             "2M MODE"
        test test_latch_prg,      "LATCH MODES: PRG"
        test test_prg_protection, "PRG PROTECTION"
        test test_state,          "STATE REGISTERS"
        test test_chr_1k,         "256K CHR, 1K MODE"
        test test_latch_chr,      "LATCH MODES: CHR"
        test test_chr_protection, "CHR PROTECTION"
        test test_chr_lock,       "CHR LOCK"
        test test_mmc4,           "MMC4 MODE"
        test test_mirroring,      "MIRRORING"
        test test_chr_nametables, "CHR NAMETABLES"
        test test_irq_m2,         "IRQ ON M2"
        test test_irq_a12,        "IRQ ON PA12"
        test test_data_irq,       "FDS DATA IRQ"
        test test_gui_map,        "GUI MAP"
        test test_pass_through,   "PASS-THROUGH"
        test test_parallel_port,  "PARALLEL PORT FLAG"
        test test_controller,     "FLOPPY CONTROLLER"
        test test_disk,           "FLOPPY READ ID"
TEST_SIZE = 2 + NAME_LENGTH
TESTS = (* - tests) / TEST_SIZE

.import __IN_WRAM_LOAD__, __IN_WRAM_RUN__, __IN_WRAM_SIZE__
.import __IN_RAM_LOAD__, __IN_RAM_RUN__, __IN_RAM_SIZE__

.code

.macro copy_segment load, run, size
        set_pointer pointer, load
        set_pointer temp, run
        ldx #>(size + $FF)
        jsr copy_pages
.endmacro

.proc reset
        start_console
        poke CARD_CONTROL, HOME_CONTROL
        copy_segment __IN_WRAM_LOAD__, __IN_WRAM_RUN__, __IN_WRAM_SIZE__
        copy_segment __IN_RAM_LOAD__, __IN_RAM_RUN__, __IN_RAM_SIZE__
        jsr mark_prg_banks
        jsr mark_chr_banks

next:   jsr point_at_test
        jsr run_test
        ldx current
        sta results, x
        cmp #SKIPPED
        beq :+
        cmp #0
        beq :+
        inc failures
:       inc current
        cpx #TESTS - 1
        bne next

        jsr show_report
        poke tests_done, TESTS
idle:   read_pad buttons
        lda buttons
        and #BUTTON_START
        beq idle
        jmp reset
.endproc

; Copies X pages from `pointer` to `temp`.
.proc copy_pages
        ldy #0
next:   lda (pointer), y
        sta (temp), y
        iny
        bne next
        inc pointer + 1
        inc temp + 1
        dex
        bne next
        rts
.endproc

; Points `pointer` at the entry of test `current`.
.proc point_at_test
        set_pointer pointer, tests
        ldx current
        beq done
next:   lda pointer
        clc
        adc #TEST_SIZE
        sta pointer
        bcc :+
        inc pointer + 1
:       dex
        bne next
done:   rts
.endproc

.proc nmi
        rti
.endproc

.segment "IN_WRAM"

; Runs the test whose entry is at `pointer`, and returns its result in A.
.proc run_test
        ldy #0
        lda (pointer), y
        sta call + 1
        iny
        lda (pointer), y
        sta call + 2
        tsx
        stx caller_stack
        jsr go_home
call:   jsr $FFFF
        lda #0
.endproc                        ; falls through

.proc end_test
        ldx caller_stack
        txs
        pha
        jsr go_home
        pla
        rts
.endproc

; The state in which every test starts: 4M mode with this program at $E000, and 8 KiB of CHR.
.proc go_home
        sei
        poke CARD_CONTROL, HOME_CONTROL
        poke MODE_PROTECTED, LATCH_MODE * 7 ; clears the CHR lock
        poke MODE_PROTECTED, LATCH_MODE * 1
        poke BANKING_4M, 0
        sta IRQ_STOP
        sta FDS_CONTROL
        sta irq_count
        ldx #HOME_BANK
:       txa
        sta PRG_BANKS, x
        dex
        bpl :-
        rts
.endproc

.segment "VECTORS"
        .word nmi, reset, irq
