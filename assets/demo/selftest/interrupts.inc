; Tests of the two IRQ sources. Times are judged to within a few cycles.

.code

; Counts, and returns with interrupts masked and nothing acknowledged.
.proc irq
        sta temp + 3
        inc irq_count
        pla
        ora #$04
        pha
        lda temp + 3
        rti
.endproc

.segment "IN_WRAM"

; Sets Z if the IRQ line is released.
.proc line_released
        poke irq_count, 0
        cli
        nop
        sei
        lda irq_count
        rts
.endproc

; Sets Z if it is held.
.proc line_held
        jsr line_released
        cmp #1
        rts
.endproc

; Returns in X how many turns of the loop pass before an IRQ, or 0 after 256 of them.
.align 16                       ; so that the loop crosses no page
.proc time_irq
        ldx #0
        stx irq_count
        cli
wait:   lda irq_count
        bne done
        inx
        bne wait
done:   sei
        rts
.endproc

TURN_CYCLES = 10
.macro expect_irq_after number, cycles
        jsr time_irq
        txa
        sec
        sbc #(cycles) / TURN_CYCLES - 3
        and #<~3
        check number
.endmacro

.macro start_counter clocks
        poke IRQ_LOW, <-(clocks)
        poke IRQ_HIGH, >-(clocks)
.endmacro

; Waits about 1,286 cycles X times.
.proc pause
        ldy #0
next:   dey
        bne next
        dex
        bne next
        rts
.endproc

.macro expect_line number, state
        jsr .ident(.concat("line_", .string(state)))
        check number
.endmacro

.macro pause_for cycles
        ldx #(cycles) / 1286
        jsr pause
.endmacro

.proc test_irq_m2
        start_counter 2000
        expect_irq_after 1, 2000
        expect_line 2, held
        poke IRQ_LOW, 0
        expect_line 3, released
        pause_for 70000         ; it fires only once
        expect_line 4, released

        start_counter 1000
        sta IRQ_STOP
        pause_for 3000
        expect_line 5, released

        start_counter 50000     ; it has 16 bits, not 15
        pause_for 48000
        expect_line 6, released
        pause_for 4000
        expect_line 7, held
        rts
.endproc

; Makes X rises of PPU A12.
.proc pulse_a12
next:   set_ppu_address $1000
        set_ppu_address $0000
        dex
        bne next
        rts
.endproc

.proc test_irq_a12
        set_ppu_address 0
        poke CARD_CONTROL, HOME_CONTROL | COUNT_A12
        start_counter 20
        ldx #19
        jsr pulse_a12
        expect_line 1, released
        ldx #1
        jsr pulse_a12
        expect_line 2, held

        poke PPU_CONTROL, $08   ; with sprites at $1000, a line has eight rises
        wait_for_vblank
        wait_for_vblank
        poke PPU_MASK, $18
        start_counter 100 * 8
        pause_for 13000         ; line 94; on a PAL console, line 51
        jsr line_released
        php
        pause_for 6500
        poke PPU_MASK, 0
        sta PPU_CONTROL
        plp
        check 3
        expect_line 4, held
        rts
.endproc

; On a real card this needs the FDS RAM adapter behind it.
.proc test_data_irq
ENABLE = $80
RESTART = $40
        poke FDS_ENABLE, 1
        poke FDS_CONTROL, ENABLE | RESTART
        expect_irq_after 1, 149
        poke FDS_CONTROL, ENABLE | RESTART
        expect_line 2, released
        pause_for 1300
        expect_line 3, held
        poke FDS_CONTROL, 0
        pause_for 1300
        expect_line 4, released
        rts
.endproc
