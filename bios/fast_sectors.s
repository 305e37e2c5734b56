; Sectors at 1 Mbit/s, the rate of 2.88M disks. A byte then passes every 13.3 cycles of a PAL
; console, too few for a test, an indirect access and a count. So these loops test once for every
; two bytes, since the second is sure to be ready by the time they get to it, and they run in RAM
; with their addresses patched in: 105 cycles for eight bytes.

FAST_PAIRS     = 4
FAST_PAIR_SIZE = 17

.rodata

; X = the status to wait for, Y = 0.
.macro fast_loop_for direction
    .local next
next:
    .repeat FAST_PAIRS, pair
    :   cpx FDC_STATUS
        bne :-
        .repeat 2, half
            .if direction = READ
                lda FDC_DATA
                sta a:pair * 2 + half,y
            .else
                lda a:pair * 2 + half,y
                sta FDC_DATA
            .endif
        .endrepeat
    .endrepeat
    tya
    adc #2 * FAST_PAIRS - 1     ; CPX left carry set
    tay
    bne next
    rts
.endmacro

fast_read:  fast_loop_for READ
fast_write: fast_loop_for WRITE
FAST_LOOP_SIZE = * - fast_write

.code

; Puts the loop for `operation` in RAM.
.proc prepare_fast_loop
    bit operation
    bmi write
    copy_bytes fast_loop, fast_read, FAST_LOOP_SIZE
    rts
write:
    copy_bytes fast_loop, fast_write, FAST_LOOP_SIZE
    rts
.endproc

; Moves one sector for move_data, and returns Z set.
.proc move_fast_sector
    WRITE_PAGE = fast_loop + 7  ; the first operand to patch
    READ_OFFSET = 3
    lda #STATUS_WANTS_DATA
    ldx #0
    bit operation
    bmi :+
    lda #STATUS_HAS_DATA
    ldx #READ_OFFSET
:   sta operand
    stx number
    jsr aim
    ldy #HURRIED
    lda attempts_left           ; reading the pad just as data starts can cause an overrun, and at
    cmp #ATTEMPTS               ; 50 Hz the NMI falls on the same spot of the next turn too
    bcs wait
    sty is_hurried
wait:
    lda FDC_STATUS
    cmp #STATUS_HAS_RESULT
    jeq abandon_data
    cmp operand
    bne wait
    sty is_hurried
    ldy #0
    tax
    jsr fast_loop
    ldx number
    jsr aim
    jsr fast_loop
    tya
    rts

aim:
    lda buffer + 1
    .repeat ::FAST_PAIRS, pair
        sta WRITE_PAGE + pair * FAST_PAIR_SIZE,x
        sta WRITE_PAGE + pair * FAST_PAIR_SIZE + 6,x
    .endrepeat
    inc buffer + 1
    ldx operand
    rts
.endproc
