; The menus' NMI: it sends queued rows, grows the progress bar, collects key presses and watches
; over waits for the drive. It runs during disk transfers too, when it has no rows to send, and
; must then be over before the controller's FIFO is: in 15 bytes, or 399 cycles on PAL.

KEY_QUEUE_SIZE = 16
REPEAT_DELAY   = 30             ; frames
REPEAT_PERIOD  = 5

BAR_ROW   = 17
BAR_LEFT  = 4
BAR_CELLS = 24

.zeropage

key_in:       .res 1
key_out:      .res 1
repeat_timer: .res 1

bar_total:    .res 2            ; steps in the whole job; 0 when there is no bar
bar_fraction: .res 2
bar_goal:     .res 1
bar_drawn:    .res 1

.bss

key_queue: .res KEY_QUEUE_SIZE

.code

; Clears the menus' zero page and starts their NMI.
.proc nmi_init
    lda #0
    ldx #$7F
:   sta $00,x
    dex
    bpl :-
    set16 nmi_handler, menu_nmi
    ; fall through
.endproc

.proc nmi_on
    bit PPU_STATUS              ; or an NMI would come at once, late in vblank
    lda #CTRL_NMI
    sta PPU_CTRL
    rts
.endproc

; Returns A = 0.
.proc nmi_off
    lda #0
    sta PPU_CTRL
    rts
.endproc

; Returns early in the next vblank. Keeps X and Y.
.proc wait_frame
    lda frames
:   cmp frames
    beq :-
    rts
.endproc

.proc menu_nmi
    pha
    txa
    pha
    inc frames
    lda fast_stack
    beq :+
    lda FDC_STATUS              ; at 1 Mbit/s there is time for nothing else
    cmp #STATUS_HAS_RESULT
    bne watch
    jmp abandon_fast_sector
:   lda queue_ready
    beq :+
    jsr send_queue
:   lda bar_drawn
    cmp bar_goal
    bcs :+
    jsr grow_bar
    jmp watch                   ; there is no time for the pad as well
:   jsr collect_keys
watch:
    lda watchdog
    beq done
    dec watchdog
    beq no_disk
    lda yield_to
    and CARD_STATUS
    bmi interrupted
    bit yield_to
    bvc done
    lda key_in
    cmp key_out
    bne interrupted
done:
    pla
    tax
    pla
    rti

no_disk:                        ; without index pulses, the controller waits for ever
    fail ERROR_NO_DISK
interrupted:
    lda #0
    sta watchdog
    fail ERROR_INTERRUPTED
.endproc

.proc send_queue
    tya
    pha
    ldx #0
next_row:
    lda queue,x
    sta PPU_ADDRESS
    lda queue + 1,x
    sta PPU_ADDRESS
    ldy #COLUMNS
:   lda queue + 2,x
    sta PPU_DATA
    inx
    dey
    bne :-
    inx
    inx
    cpx queue_length
    bne next_row
    sty queue_length
    sty queue_ready
    pla
    tay
    jmp reset_scroll
.endproc

; ---- Keys ----

; Presses are queued, so that none is lost while the menu waits for the disk.
.proc collect_keys
    jsr read_pad
    bne pressed
    lda motor_is_on             ; an emulator may be running fast, and a tap last many frames
    bne done
    lda pad_held
    and #KEY_UP | KEY_DOWN
    beq done
    dec repeat_timer
    bne done
    ldx #REPEAT_PERIOD
    bne :+
pressed:
    ldx #REPEAT_DELAY
:   stx repeat_timer
    jmp queue_key
done:
    rts
.endproc

.proc queue_key
    ldx key_in
    sta key_queue,x
    inx
    txa
    and #KEY_QUEUE_SIZE - 1
    cmp key_out
    beq full
    sta key_in
full:
    rts
.endproc

; Returns the oldest press in A, or 0 with Z set.
.proc take_key
    lda #0
    ldx key_out
    cpx key_in
    beq done
    ldy key_queue,x
    inx
    txa
    and #KEY_QUEUE_SIZE - 1
    sta key_out
    tya
done:
    rts
.endproc

.proc forget_keys
    lda key_in
    sta key_out
    rts
.endproc

; ---- The progress bar ----

; Shows an empty bar that A and X steps will fill.
.proc progress_begin
    stax number
    jsr progress_end
    sta bar_fraction
    sta bar_fraction + 1
    copy16 bar_total, number
    lda #TILE_BAR_EMPTY
    ldx #BAR_CELLS
:   sta line + BAR_LEFT - 1,x
    dex
    bne :-
    lda #BAR_ROW
    jsr line_show
    jmp flush
.endproc

; Returns A = 0.
.proc progress_end
    lda #0
    sta bar_goal
    sta bar_drawn
    sta bar_total
    sta bar_total + 1
    rts
.endproc

; Counts X steps as done.
.proc progress_add
    test16 bar_total
    beq done
next_step:
    lda bar_fraction
    clc
    adc #BAR_CELLS
    sta bar_fraction
    bcc :+
    inc bar_fraction + 1
:   dex
    bne next_step
next_cell:
    lda bar_fraction
    sec
    sbc bar_total
    tax
    lda bar_fraction + 1
    sbc bar_total + 1
    bcc done
    stx bar_fraction
    sta bar_fraction + 1
    lda bar_goal
    cmp #BAR_CELLS
    bcs done
    inc bar_goal
    bne next_cell
done:
    rts
.endproc

; A = bar_drawn.
.proc grow_bar
    BAR = NAMETABLES + BAR_ROW * COLUMNS + BAR_LEFT
    ldx #>BAR
    stx PPU_ADDRESS
    clc
    adc #<BAR
    sta PPU_ADDRESS
    lda #TILE_BAR_FULL
    sta PPU_DATA
    inc bar_drawn
    jmp reset_scroll
.endproc
