; Drawing. Text is put together a row at a time in `line`, then queued for the NMI to send.

COLUMNS     = 32
LEFT_MARGIN = 2
LOGO_ROW    = 2
TOP_RULE    = 5
TITLE_ROW   = 6
BODY_ROW    = 8
BODY_ROWS   = 16
BOTTOM_RULE = 24
HELP_ROW    = 26

QUEUED_ROW_SIZE = 2 + COLUMNS   ; its address, then its tiles
QUEUE_SIZE      = 3 * QUEUED_ROW_SIZE   ; what one NTSC vblank can take

.zeropage

column:       .res 1
queue_length: .res 1
queue_ready:  .res 1            ; set to hand the queue to the NMI, which clears both
blank_row:    .res 1

.bss

line:  .res COLUMNS
queue: .res QUEUE_SIZE

.code

; Takes the console and the card over for the menus, and shows an empty frame.
.proc gui_init
    jsr nmi_off
    sta PPU_MASK
    sta APU_STATUS
    sta IRQ_DISABLE
    jsr unlock_chr
    jsr nmi_init
    ; fall through
.endproc

; The same, when the menus' NMI is already running and the picture is off.
.proc draw_frame
    jsr load_tiles
    ppu_seek NAMETABLES
    lda #' '
    ldx #4
    jsr ppu_fill_pages
    jsr load_attributes
    jsr draw_masthead
    ldax NAMETABLES + TOP_RULE * COLUMNS
    jsr draw_rule
    ldax NAMETABLES + BOTTOM_RULE * COLUMNS
    jsr draw_rule
    jsr line_clear

    jsr wait_frame              ; outside vblank, writing colours would paint them on the screen
    ppu_seek PALETTE
    ldx #0
:   lda menu_palette,x
    sta PPU_DATA
    inx
    cpx #MENU_PALETTE_SIZE
    bne :-
    beq show_background
.endproc

.proc picture_on
    jsr wait_frame
    ; fall through
.endproc

.proc show_background
    lda CARD_SHADOW
    and #<~MODE_CHR_1K
    sta CARD_MODE
    jsr reset_scroll
    lda #MASK_BACKGROUND
    sta PPU_MASK
    rts
.endproc

; Needs the NMI on.
.proc picture_off
    jsr flush
:   jsr wait_frame
    lda bar_drawn               ; the NMI must have nothing left to draw
    cmp bar_goal
    bcc :-
    lda #0
    sta PPU_MASK
    rts
.endproc

; Keeps X and Y.
.proc reset_scroll
    lda #0
    sta PPU_ADDRESS
    sta PPU_ADDRESS
    sta PPU_SCROLL
    sta PPU_SCROLL
    rts
.endproc

; Loads the art twice: in colour 1 on the backdrop, then in colour 3 on colour 2.
.proc load_tiles
    second_plane = target
    bands_left = target + 1
    lda #0
    sta second_plane
    jsr chr_select
next_copy:
    set16 source, tiles
    lda #TILE_BANDS
    sta bands_left
next_band:
    ldx #0
next_tile:
    txa
    clc
:   tay
    lda (source),y
    sta PPU_DATA
    tya
    adc #8
    cmp #64
    bcc :-
    lda second_plane
    .repeat 8
        sta PPU_DATA
    .endrepeat
    inx
    cpx #8
    bne next_tile
    lda source
    adc #64 - 1                 ; carry is set
    sta source
    bcc :+
    inc source + 1
:   dec bands_left
    bne next_band
    dec second_plane
    lda second_plane
    cmp #$FF
    beq next_copy
    rts
.endproc

.proc load_attributes
    ppu_seek ATTRIBUTES
    ldx #0
next_row:
    lda menu_attributes,x
    ldy #8
:   sta PPU_DATA
    dey
    bne :-
    inx
    cpx #8
    bne next_row
    rts
.endproc

; A and X = the row's address.
.proc draw_rule
    stx PPU_ADDRESS
    sta PPU_ADDRESS
    lda #TILE_RULE
    ldx #COLUMNS
:   sta PPU_DATA
    dex
    bne :-
    rts
.endproc

.proc draw_masthead
    ppu_seek NAMETABLES + LOGO_ROW * COLUMNS + LEFT_MARGIN
    ldx #0
:   lda masthead,x
    sta PPU_DATA
    inx
    cpx #MASTHEAD_SIZE
    bne :-
    rts

.rodata
masthead:
    .repeat ::LOGO_WIDTH, tile
        .byte TILE_LOGO + tile
    .endrepeat
    .byte "   Super Magic Card    "
    .repeat ::LOGO_WIDTH, tile
        .byte TILE_LOGO + LOGO_STRIDE + tile
    .endrepeat
    .byte "   open BIOS"
MASTHEAD_SIZE = * - masthead
.code
.endproc

; ---- Composing a line ----

.proc line_clear
    lda #' '
    ldx #COLUMNS - 1
:   sta line,x
    dex
    bpl :-
    lda #LEFT_MARGIN
    sta column
    rts
.endproc

; Adds tile A. Keeps Y.
.proc put_tile
    ldx column
    cpx #COLUMNS
    bcs :+
    sta line,x
    inc column
:   rts
.endproc

; Adds the string at A and X, and leaves `source` just past its end.
.proc put_text
    stax source
    ; fall through
.endproc

.proc put_next_text
    ldy #0
    lda (source),y
    pha
    inc16 source
    pla
    beq done
    jsr put_tile
    jmp put_next_text
done:
    rts
.endproc

; Adds the FAT name at `source` as NAME.EXT.
.proc put_fat_name
    ldy #0
next:
    lda (source),y
    cmp #' '
    beq skip
    cpy #NAME_LENGTH
    bne :+
    lda #'.'
    jsr put_tile
    lda (source),y
:   cmp #' '
    bcc unprintable
    cmp #'~' + 1
    bcc :+
unprintable:
    lda #'?'
:   jsr put_tile
skip:
    iny
    cpy #FAT_NAME_LENGTH
    bne next
    rts
.endproc

; Writes `number` in decimal so that it ends in column Y. Returns the column before it in Y.
.proc put_number_at
    lda #10
    jsr divide
    ora #'0'
    sta line,y
    dey
    test16 number
    bne put_number_at
    rts
.endproc

.proc line_highlight
    ldx #COLUMNS - 2
:   lda line,x
    ora #HIGHLIGHT
    sta line,x
    dex
    bne :-
    rts
.endproc

; ---- Showing it ----

; Shows the string at A and X in row Y.
.proc print
    sty blank_row
    jsr put_text
    lda blank_row
    ; fall through
.endproc

; Queues the line for row A and starts a new one. Keeps `source`.
.proc line_show
    ldx queue_length
    cpx #QUEUE_SIZE
    bcc :+
    pha
    jsr flush
    pla
    ldx #0
:   pha
    lsr a
    lsr a
    lsr a
    ora #>NAMETABLES
    sta queue,x
    pla
    .repeat 5
        asl a
    .endrepeat
    sta queue + 1,x
    ldy #0
:   lda line,y
    sta queue + 2,x
    inx
    iny
    cpy #COLUMNS
    bne :-
    inx
    inx
    stx queue_length
    jmp line_clear
.endproc

; Waits until all that is queued is on the screen.
.proc flush
    lda queue_length
    sta queue_ready
:   lda queue_ready
    bne :-
    rts
.endproc

; Blanks all between the rules, and shows the string at A and X as the title.
.proc new_page
    ldy #TITLE_ROW
    jsr print
    jsr progress_end
    lda #BODY_ROW
    ; fall through
.endproc

; Blanks the body from row A down.
.proc blank_from
    sta blank_row
next:
    lda blank_row
    cmp #BODY_ROW + BODY_ROWS
    bcs done
    jsr line_show
    inc blank_row
    bne next
done:
    rts
.endproc

; Shows the string at A and X under the body.
.proc show_help
    ldy #HELP_ROW
    jmp print
.endproc
