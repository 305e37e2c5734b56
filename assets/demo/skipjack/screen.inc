; The frame: the NMI handler, the IRQ splits between the bands, and the sprite list.

OAM = $0200
STATUS_ROW = 2                  ; two rows of text
STATUS_SIZE = 64
BANDS = 6                       ; below the status rows
SURFACE_BAND = 2
SEA_FRAMES = 8

NMI_AND_TALL_SPRITES = $A0
SHOW_ALL = $1A                  ; but for sprites in the first column, so that they slide off

.zeropage
frame_ready:    .res 1
band:           .res 1          ; that the next IRQ begins
timing:         .res 1          ; this console's place in the split tables
scroll_step:    .res 1          ; whole pixels that the surface moved in this frame
sprite_end:     .res 1

.bss
status_text:    .res STATUS_SIZE
band_scroll:    .res BANDS
band_fraction:  .res BANDS
shown_scroll:   .res BANDS      ; a copy that holds still while the picture is drawn

.rodata

; The counter counts CPU cycles up to 0. Each wait is short by the time it takes to be set up.
NMI_LATENCY = 125
IRQ_LATENCY = 53

.macro split_at line
        .word -(((line) - split_line) * line_time / 48 - split_latency) & $FFFF
        split_line .set line
        split_latency .set IRQ_LATENCY
.endmacro

.macro split_table forty_eighths_a_line, vblank_lines
        line_time .set forty_eighths_a_line
        split_line .set -(vblank_lines)
        split_latency .set NMI_LATENCY
        split_at 33             ; clouds
        split_at 72             ; islands
        split_at 112            ; the surface
        split_at 128            ; glints
        split_at 160            ; the reef
        split_at 192            ; kelp
.endmacro

splits:         split_table 5456, 21    ; NTSC and Dendy
splits_pal:     split_table 5115, 71

band_banks:     .byte BANK_SKY, BANK_SKY, BANK_DEEP, BANK_DEEP, BANK_DEEP, BANK_DEEP
band_speeds:    .byte 1, 2, 16, 11, 5, 16 ; in 16ths of the game's speed

.code

; A PAL frame is 33,248 cycles, between NTSC's 29,781 and the Dendy's 35,464.
.proc find_timing
        ldx #0
        ldy #0
        wait_for_vblank
count:  inx                     ; 256 turns take about 3,070 cycles
        bne :+
        iny
:       bit PPU_STATUS
        bpl count
        cpy #13                 ; the flag can be missed, and then two frames were counted
        bcs find_timing
        cpy #10
        bne done
        lda #splits_pal - splits
        sta timing
done:   rts
.endproc

.proc start_screen
        jsr find_timing
        lda #BANK_FONT
        sta CHR_BANKS
        lda #BANK_LOGO
        sta CHR_BANKS + 2
        lda #NMI_AND_TALL_SPRITES
        bit PPU_STATUS
        sta PPU_CONTROL
        cli
        rts
.endproc

.proc show_frame
        inc frame_ready
wait:   lda frame_ready
        bne wait
        rts
.endproc

; Starts the wait for the split whose place in the table is X.
.macro count_to_split
        lda splits, x
        sta IRQ_LOW
        lda splits + 1, x
        sta IRQ_HIGH
.endmacro

.proc nmi
        pha
        txa
        pha
        ldx timing
        count_to_split
        lda #0
        sta band
        bit PPU_STATUS
        lda frame_ready
        beq :+
        jsr upload_frame
:       lda #BANK_SKY
        sta CHR_BANKS + 1
        lda #NMI_AND_TALL_SPRITES
        sta PPU_CONTROL
        lda #0
        sta PPU_SCROLL
        sta PPU_SCROLL
        sta frame_ready
        pla
        tax
        pla
        rti
.endproc

.proc upload_frame
        lda #>OAM
        sta OAM_DMA

        lda #LATCH_MODE * 1      ; the title has the second nametable
        ldx state
        bne :+
        ora #SECOND_PAGE
:       sta MODE_ONE_SCREEN

        set_ppu_address NAMETABLE + STATUS_ROW * 32
        ldx #0
text:   .repeat 2, i
        lda status_text + i, x
        sta PPU_DATA
        .endrepeat
        inx
        inx
        cpx #STATUS_SIZE
        bne text
        jsr upload_colours

        lda frame               ; two writes animate everything
        lsr
        lsr
        lsr
        and #SEA_FRAMES - 1
        tax
        clc
        adc #BANK_SEA_0
        sta CHR_BANKS + 3
        txa
        and #1
        adc #BANK_SPRITES_0
        sta CHR_BANKS + 4

        lda #SHOW_ALL
        sta PPU_MASK
        .repeat ::BANDS, i
        lda band_scroll + i
        sta shown_scroll + i
        .endrepeat
        rts
.endproc

.proc irq
        pha
        txa
        pha
        lda band
        cmp #BANDS - 1
        bcs last
        asl
        adc timing
        tax
        inx
        inx
        count_to_split
scroll: ldx band
        lda shown_scroll, x
        sta PPU_SCROLL
        lda #0
        sta PPU_SCROLL
        lda band_banks, x
        sta CHR_BANKS + 1
        inc band
        pla
        tax
        pla
        rti

last:   sta IRQ_STOP
        bcs scroll
.endproc

.proc scroll_bands
        lda band_scroll + SURFACE_BAND
        sta temp
        ldx #BANDS - 1
next:   ldy speed               ; a 16th of a quarter pixel is 4/256
add:    lda band_speeds, x
        asl
        asl
        adc band_fraction, x
        sta band_fraction, x
        bcc :+
        inc band_scroll, x
:       dey
        bne add
        dex
        bpl next

        lda state
        bne :+
        sta band_scroll         ; the logo holds still
:       lda band_scroll + SURFACE_BAND
        sec
        sbc temp
        sta scroll_step
        rts
.endproc

.proc clear_sprites
        ldx #0
        stx sprite_end
        lda #$FF
next:   sta OAM, x
        .repeat 4
        inx
        .endrepeat
        bne next
        rts
.endproc

sprite_x     = temp
sprite_y     = temp + 1
sprite_tile  = temp + 2
sprite_flags = temp + 3

; Adds Y sprites side by side, as far as the right edge. Keeps X.
.proc add_sprite_row
        txa
        pha
        ldx sprite_end
next:   lda sprite_y
        sta OAM, x
        lda sprite_tile
        sta OAM + 1, x
        lda sprite_flags
        sta OAM + 2, x
        lda sprite_x
        sta OAM + 3, x
        .repeat 4
        inx
        .endrepeat
        inc sprite_tile
        inc sprite_tile
        clc
        adc #8
        sta sprite_x
        bcs done
        dey
        bne next
done:   stx sprite_end
        pla
        tax
        rts
.endproc
