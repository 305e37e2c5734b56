; The screen of results. Colours come from copies of the font, one in each of three CHR banks.

GREEN = $40                     ; added to a tile number
RED = $80
FIRST_RESULT_ROW = 4

.rodata
title:          .asciiz "SUPER MAGIC CARD SELF-TEST"
passed_text:    .asciiz "PASS"
failed_text:    .asciiz "FAIL "
skipped_text:   .asciiz "SKIP"
good_summary:   .asciiz "NO FAULTS.  START: RUN AGAIN"
bad_summary:    .asciiz "FAULTS!     START: RUN AGAIN"
colours:        .byte $0C, $2A, $26, $30

.zeropage
ink:            .res 1

.bss
tile_plane:     .res 8

.code

; Copies the font to tile `ink` with only the low plane (GREEN) or the high one (RED).
.proc recolour_font
        poke temp, 0
tile:   lda #0
        jsr point_at_tile
        lda PPU_DATA
        ldx #0
read:   lda PPU_DATA
        sta tile_plane, x
        inx
        cpx #8
        bne read

        lda ink
        jsr point_at_tile
        bit ink
        bpl :+
        jsr write_blank_plane
:       ldx #0
write:  lda tile_plane, x
        sta PPU_DATA
        inx
        cpx #8
        bne write
        bit ink
        bmi :+
        jsr write_blank_plane
:       inc temp
        bit temp
        bvc tile
        rts
.endproc

; Points the PPU at tile A + `temp`.
.proc point_at_tile
        ora temp
        pha
        .repeat 4
        lsr
        .endrepeat
        sta PPU_ADDRESS
        pla
        .repeat 4
        asl
        .endrepeat
        sta PPU_ADDRESS
        rts
.endproc

.proc write_blank_plane
        ldx #8
        lda #0
.endproc                        ; falls through

; Writes A to the PPU X times.
.proc fill_ppu
        sta PPU_DATA
        dex
        bne fill_ppu
        rts
.endproc

.proc print_character
        sec
        sbc #' '
        ora ink
        sta PPU_DATA
        rts
.endproc

; Prints the text at `temp` in the colour A.
.proc print_text
        sta ink
        ldy #0
next:   lda (temp), y
        beq done
        jsr print_character
        iny
        bne next
done:   rts
.endproc

.macro print text, colour
        set_pointer temp, text
        lda #colour
        jsr print_text
.endmacro

; Moves to the third column of row A.
.proc start_row
        pha
        lsr
        lsr
        lsr
        ora #>NAMETABLE
        sta PPU_ADDRESS
        pla
        .repeat 5
        asl
        .endrepeat
        ora #2
        sta PPU_ADDRESS
        rts
.endproc

.proc print_result
        ldx current
        lda results, x
        beq passed
        cmp #SKIPPED
        beq skipped
        print failed_text, RED
        lda results, x
        cmp #10
        bcc units
        sbc #10
        pha
        lda #'1'
        jsr print_character
        pla
units:  ora #'0'
        jmp print_character
passed: print passed_text, GREEN
        rts
skipped:
        print skipped_text, 0
        rts
.endproc

.proc print_line
        lda current
        clc
        adc #FIRST_RESULT_ROW
        jsr start_row
        jsr point_at_test
        poke ink, 0
        ldy #2
name:   lda (pointer), y
        jsr print_character
        iny
        cpy #TEST_SIZE
        bne name
        lda #' '
        jsr print_character
        jmp print_result
.endproc

.proc show_report
        poke ink, GREEN
        jsr recolour_font
        poke ink, RED
        jsr recolour_font
        set_ppu_address NAMETABLE
        .repeat 4
        lda #0
        tax
        jsr fill_ppu
        .endrepeat

        lda #FIRST_RESULT_ROW - 2
        jsr start_row
        print title, GREEN
        poke current, TESTS - 1
line:   jsr print_line
        dec current
        bpl line
        lda #FIRST_RESULT_ROW + TESTS + 1
        jsr start_row
        lda failures
        bne bad
        print good_summary, GREEN
        jmp show
bad:    print bad_summary, RED

show:   wait_for_vblank
        set_ppu_address PALETTE
        .repeat 4, i
        lda colours + i
        sta PPU_DATA
        .endrepeat
        poke PPU_SCROLL, 0
        sta PPU_SCROLL
        poke PPU_CONTROL, $80   ; the BIOS watches the red button from the NMI
        poke PPU_MASK, $0A
        rts
.endproc
