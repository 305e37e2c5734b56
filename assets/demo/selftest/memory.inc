; Tests of what the CPU sees. The first byte of each 8 KiB PRG bank is marked with its number.

PRG_BANK_COUNT = 64
SCRATCH_FREE = $5D00            ; the BIOS leaves this part for trainers
WRAM_PROBE = $7FFF

.segment "IN_WRAM"

.proc mark_prg_banks
        jsr go_home
        poke MODE_WRITABLE, LATCH_MODE * 1
        ldx #PRG_BANK_COUNT - 1
next:   stx PRG_BANKS
        stx $8000
        dex
        bpl next
        jmp go_home
.endproc

.macro expect_banks number, at_8000, at_A000, at_C000, at_E000
        expect number, $8000, at_8000
        expect number, $A000, at_A000
        expect number, $C000, at_C000
        expect number, $E000, at_E000
.endmacro

.proc test_scratch
        ldx #0
fill:   txa
        .repeat 3, page
        eor #$35 << page
        sta SCRATCH_FREE + page * $100, x
        .endrepeat
        inx
        bne fill
verify: txa
        .repeat 3, page
        eor #$35 << page
        cmp SCRATCH_FREE + page * $100, x
        check 1
        .endrepeat
        inx
        bne verify
        rts
.endproc

.proc test_shadows
        poke $400A, $A7
        expect 1, $500A, $A7    ; the APU
        poke CHR_BANKS + 5, $3C
        expect 2, $5515, $3C    ; the card
        poke $3FFB, $10
        expect 3, $5803, $10    ; a mirror of a PPU register
        poke $2003, 0
        set_ppu_address PALETTE + $1D
        poke PPU_DATA, $2B
        set_ppu_address 0
        expect 4, $583D, $2B    ; the palette
        rts
.endproc

.proc test_wram
        jsr probe_wram_banks
        .repeat 4, bank
        expect 1 + bank, temp + bank, $C0 + bank
        .endrepeat
        rts
.endproc

.proc test_4m
        ldx #PRG_BANK_COUNT - 1
next:   .repeat 4, window
        stx PRG_BANKS + window
        cpx $8000 + window * $2000
        check 1 + window
        .endrepeat
        dex
        bpl next
        poke $8000, 9 << 2      ; the latch leaves the registers alone
        expect 5, $8000, 0
        rts
.endproc

.proc test_2m
        poke BANKING_LATCH, 0   ; the registers listen even while the mode is off
        poke $9FFF, 21 << 2
        poke $A000, 6 << 2 | 3
        poke $D123, 63 << 2
        poke $E000, 40 << 2
        poke BANKING_2M, 0
        expect_banks 1, 21, 6, 63, 40
        poke PRG_BANKS + 1, 17 << 2
        expect 2, $A000, 17
        poke BANKING_4M, 0      ; one set of registers serves both modes
        expect_banks 3, 21, 17, 63, 40
        rts
.endproc

; For each mode: a latch value, and the 16 KiB banks that it puts at $8000 and $C000.
latch_values:   .byte $FD, $EC, $FC, $F9, $EF, $FF, $FF, $FF
lower_banks:    .byte 5,   11,  12,  15,  4,   6,   6,   6
upper_banks:    .byte 7,   7,   15,  9,   5,   7,   7,   7

; Chooses latch mode X, with vertical mirroring, and turns 2M and 4M off.
.proc choose_latch_mode
        poke BANKING_LATCH, 0
        txa
        .repeat 5
        asl
        .endrepeat
        sta MODE_PROTECTED
        rts
.endproc

; Ends the test, with X + 1 as the check's number, unless Z is set.
.proc check_x
        bne failed
        rts
failed: inx
        txa
        jmp end_test
.endproc

; The check's number is the mode's plus 1.
.proc test_latch_prg
        ldx #0
next:   jsr choose_latch_mode
        lda latch_values, x
        sta $8000
        .repeat 4, window
        lda lower_banks + window / 2 * 8, x
        asl
        ora #window & 1
        cmp $8000 + window * $2000
        jsr check_x
        .endrepeat
        inx
        cpx #8
        bne next
        rts
.endproc

.proc test_prg_protection
        poke MODE_WRITABLE, LATCH_MODE * 1
        poke $8001, $5A
        expect 1, $8001, $5A
        expect 2, CARD_STATE_2, 0 ; the latch did not take it
        poke MODE_PROTECTED, LATCH_MODE * 1
        poke $8001, $25
        expect 3, $8001, $5A
        expect 4, CARD_STATE_2, $25 << 2
        rts
.endproc

.macro expect_mode_state number, value
        lda CARD_STATE_1
        and #$7F
        cmp #value
        check number
.endmacro

.proc test_state
BUTTON_UP = $40
        poke MODE_ONE_SCREEN, LATCH_MODE * 5 | SECOND_PAGE | $0F
        expect_mode_state 1, BUTTON_UP | 5 << 3 | %110
        poke MODE_WRITABLE, LATCH_MODE * 2
        expect_mode_state 2, BUTTON_UP | 2 << 3 | %001
        poke BANKING_2M, $ED    ; loads all of the latch
        expect 3, CARD_STATE_2, <($ED << 2 | %10)
        poke BANKING_4M + 1, $12
        expect 4, CARD_STATE_2, $12 << 2 | %01
        rts
.endproc

.proc test_gui_map
        poke PRG_BANKS, 33
        poke PRG_BANKS + 1, 18
        poke PRG_BANKS + 3, 52
        poke BANKING_LATCH, 0   ; which the GUI map ignores
        poke CARD_CONTROL, HOME_CONTROL & ~PLAY
        expect 1, $8000, 33
        expect 2, $A000, 18
        jsr read_gui_window
        cpx #52
        check 3
        lda $FFFD               ; the BIOS's reset vector
        and #$C0
        cmp #$C0
        check 4
        rts
.endproc

.proc test_pass_through
        poke SCRATCH_FREE, $11
        jsr pass_through_and_back
        cpx #$11                ; scratch RAM can be read, but not written
        check 1
        cpy #27                 ; the registers listened, and the write to $43FC ended it
        check 2
        rts
.endproc

; These take WRAM away, so they run from the console's RAM.
.segment "IN_RAM"

.proc probe_wram_banks
        .repeat 4, bank
        poke CARD_CONTROL, HOME_CONTROL | bank << 4
        poke WRAM_PROBE, $C0 + bank
        .endrepeat
        .repeat 4, i
        poke CARD_CONTROL, HOME_CONTROL | (3 - i) << 4
        lda WRAM_PROBE
        sta temp + 3 - i
        .endrepeat
        rts
.endproc

; With PRG writable, the GUI map shows the bank of $4507 at $6000. Returns its mark in X.
.proc read_gui_window
        poke MODE_WRITABLE, LATCH_MODE * 1
        ldx $6000
        sta MODE_PROTECTED
        rts
.endproc

.proc pass_through_and_back
        poke CARD_CONTROL, HOME_CONTROL | PASS_THROUGH
        poke SCRATCH_FREE, $22
        ldx SCRATCH_FREE
        poke PRG_BANKS, 27
        poke BANKING_4M, 0
        ldy $8000
        poke CARD_CONTROL, HOME_CONTROL ; in case that did not work
        rts
.endproc
