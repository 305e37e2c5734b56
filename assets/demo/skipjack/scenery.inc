; The backdrop: where each picture goes, the colours for each time of day, and the sun.

TIMES_OF_DAY = 4

.rodata

; Copies of a picture, side by side.
.macro place name, column, line, copies
        .byte .ident(.concat(.string(name), "_COLUMNS"))
        .byte .ident(.concat(.string(name), "_ROWS"))
        .byte .ident(.concat(.string(name), "_TILE"))
        .byte <((line) * 32 + (column)), >(NAMETABLE + (line) * 32), copies
.endmacro

.macro fill name, line
        place name, 0, line, 32 / .ident(.concat(.string(name), "_COLUMNS"))
.endmacro

sea_view:
        fill HIGH_HAZE, 8
        fill LOW_HAZE, 10
        fill LOW_SKY, 12
        fill HORIZON, 13
        place VOLCANO, 3, 12, 1
        place PALM, 17, 12, 1
        place PALM, 25, 12, 1
        fill WAVE, 14
        fill GLINTS, 16
        fill SHALLOWS, 18
        fill OPEN_WATER, 20
        place ARCH, 0, 21, 1
        place CRAGS, 8, 21, 3
        place ARCH, 16, 21, 1
        .repeat 3, i
        fill DEEP_WATER, 24 + i
        .endrepeat
        fill STONES, 27
        place KELP, 1, 24, 1
        place WEED, 4, 26, 1
        place KELP, 12, 24, 2
        place WEED, 20, 26, 1
        place KELP, 28, 24, 1
        fill SEABED, 28
        fill SEABED, 29
        .byte 0

clouds: place CLOUD, 2, 5, 1
        place WISP, 12, 4, 1
        place CLOUD, 18, 6, 1
        place WISP, 27, 5, 1
        .byte 0

logo:   place LOGO_SKIP, 8, 4, 1
        place LOGO_JACK, 16, 4, 1
        .byte 0

; For each four rows of tiles.
attributes:
        .byte $00, $00, $50, $A5, $AA, $FF, $FF, $FF

; The sky from the top down, clouds and islands; foam and the sea from the top down; the sun.
.macro colours sky, haze, glow, cloud, island, foam, shallow, open, deep, halo, rim, sun
        .byte sky, haze, cloud, $30
        .byte sky, haze, glow, island
        .byte sky, foam, shallow, open
        .byte sky, open, deep, $0F
        .byte sky, $0F, $27, $30        ; the fish
        .byte sky, $04, $35, $30        ; treasure
        .byte sky, $0F, $16, $30        ; danger
        .byte sky, halo, rim, sun
.endmacro

palettes:
        colours $21, $31, $3C, $31, $0B, $30, $2C, $1C, $0C, $31, $37, $30
        colours $14, $25, $37, $35, $04, $37, $22, $12, $02, $25, $27, $37
        colours $0F, $02, $12, $00, $0F, $31, $11, $01, $0C, $02, $10, $30
        colours $12, $23, $36, $33, $03, $30, $21, $11, $01, $23, $36, $30

.code

.proc draw_scenery
        lda #LATCH_MODE * 1
        jsr draw_sea_view
        set_pointer pointer, clouds
        jsr draw_pictures

        lda #LATCH_MODE * 1 | SECOND_PAGE
        jsr draw_sea_view
        set_pointer pointer, logo
        jsr draw_pictures
        set_ppu_address ATTRIBUTES + 8  ; the logo is white and sea blue
        lda #$AA
        .repeat 8
        sta PPU_DATA
        .endrepeat
        rts
.endproc

; Chooses a nametable by writing A to the card, and draws all but the top of the sky on it.
.proc draw_sea_view
        sta MODE_ONE_SCREEN
        set_ppu_address NAMETABLE
        lda #0
        ldx #240
clear:  .repeat 4
        sta PPU_DATA
        .endrepeat
        dex
        bne clear
colour: lda attributes, x
        .repeat 8
        sta PPU_DATA
        .endrepeat
        inx
        cpx #8
        bne colour
        set_pointer pointer, sea_view
        jmp draw_pictures
.endproc

.struct Placement
        columns .byte
        rows    .byte
        first   .byte
        address .word
        copies  .byte
.endstruct

.bss
placement:      .tag Placement

.code

; Draws the list at `pointer`.
.proc draw_pictures
        ldy #0
next:   ldx #0
copy:   lda (pointer), y
        sta placement, x
        iny
        inx
        cpx #.sizeof(Placement)
        bne copy
        lda placement + Placement::columns
        beq done
        jsr draw_placement
        jmp next
done:   rts
.endproc

.proc draw_placement
copies_left = temp
columns_left = temp + 1
line:   lda placement + Placement::address + 1
        sta PPU_ADDRESS
        lda placement + Placement::address
        sta PPU_ADDRESS
        clc
        adc #32
        sta placement + Placement::address
        bcc :+
        inc placement + Placement::address + 1
:       lda placement + Placement::copies
        sta copies_left
copy:   ldx placement + Placement::first
        lda placement + Placement::columns
        sta columns_left
column: stx PPU_DATA
        inx
        dec columns_left
        bne column
        dec copies_left
        bne copy
        stx placement + Placement::first
        dec placement + Placement::rows
        bne line
        rts
.endproc

.proc upload_colours
        set_ppu_address PALETTE
        lda level
        and #TIMES_OF_DAY - 1
        .repeat 5
        asl
        .endrepeat
        tax
        .repeat 32, i
        lda palettes + i, x
        sta PPU_DATA
        .endrepeat
        rts
.endproc

SUN_X = 200
SUN_Y = 33
SUN_FLAGS = $23                 ; behind the clouds
FLIP_X = $40
FLIP_Y = $80

.proc draw_sun
        ldx #7
next:   txa
        and #3
        tay
        lda tile_numbers, y
        sta sprite_tile
        lda lefts, y
        sta sprite_x
        lda flags, y
        ldy #SUN_Y
        cpx #4
        bcc :+
        ora #FLIP_Y
        ldy #SUN_Y + 16
:       sta sprite_flags
        sty sprite_y
        ldy #1
        jsr add_sprite_row
        dex
        bpl next
        rts

tile_numbers:   .byte SUN_TILE, SUN_TILE + 2, SUN_TILE + 2, SUN_TILE
lefts:          .byte SUN_X, SUN_X + 8, SUN_X + 16, SUN_X + 24
flags:          .byte SUN_FLAGS, SUN_FLAGS, SUN_FLAGS | FLIP_X, SUN_FLAGS | FLIP_X
.endproc
