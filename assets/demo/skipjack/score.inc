; Points, the multiplier, and the two rows of text that show them.

SCORE_DIGITS = .sizeof(score)
CHAIN_LENGTH = 8                ; catches without a knock that raise the multiplier
TOP_MULTIPLIER = 9
MESSAGE_FRAMES = 150

; Columns of the first row.
SCORE_AT = 2
MULTIPLIER_AT = 10
LIVES_AT = 13
BEST_AT = 24

DIGIT_TILE = '0' - ' '
LIFE_TILE = '#' - ' '

.zeropage
multiplier:     .res 1
chain:          .res 1
message:        .res 1
message_clock:  .res 1

.rodata

; The first four are the times of day.
MESSAGE_PAUSED = 4
MESSAGE_OVER = 5
MESSAGE_HELP = 6
MESSAGE_START = 7
MESSAGE_NONE = 8
MESSAGE_SCORES = 9

texts:  .byte "   NOON: DIVE DEEP, LEAP HIGH   "
        .byte "  SUNSET: DIVE ONTO THE GULLS   "
        .byte "    NIGHT: MIND THE JELLIES     "
        .byte "     DAWN: THE TIDE RUNS ON     "
        .byte "             PAUSED             "
        .byte "     GAME OVER. PRESS START     "
        .byte " HOLD A TO DIVE, LET GO TO LEAP "
        .byte "          PRESS  START          "
        .byte "                                "
        .byte "  000000 *1        BEST 000000  "

.code

.proc clear_score
        lda #0
        ldx #SCORE_DIGITS - 1
next:   sta score, x
        dex
        bpl next
        jmp break_chain
.endproc

.proc break_chain
        lda #0
        sta chain
        lda #1
        sta multiplier
        rts
.endproc

; A catch worth A tens of points, before the multiplier. Keeps X.
.proc add_catch
        sta temp
        txa
        pha
times:  ldy multiplier
once:   jsr add_ten
        dey
        bne once
        dec temp
        bne times
        jsr keep_best

        inc chain
        lda chain
        cmp #CHAIN_LENGTH
        bcc done
        lda #0
        sta chain
        lda multiplier
        cmp #TOP_MULTIPLIER
        bcs done
        inc multiplier
done:   pla
        tax
        rts
.endproc

.proc add_ten
        ldx #SCORE_DIGITS - 1
digit:  inc score, x
        lda score, x
        cmp #10
        bcc done
        lda #0
        sta score, x
        dex
        bpl digit
done:   rts
.endproc

.proc keep_best
        ldx #0
compare:
        lda score, x
        cmp best, x
        bcc done
        bne copy
        inx
        cpx #SCORE_DIGITS
        bne compare
done:   rts

copy:   lda score, x
        sta best, x
        inx
        cpx #SCORE_DIGITS
        bne copy
        rts
.endproc

; Shows message A for a while.
.proc announce
        sta message
        lda #MESSAGE_FRAMES
        sta message_clock
        rts
.endproc

; Copies text A to the status rows at X.
.proc write_text
        ldy #0
        sty pointer + 1
        .repeat 5
        asl
        rol pointer + 1
        .endrepeat
        adc #<texts
        sta pointer
        lda pointer + 1
        adc #>texts
        sta pointer + 1
next:   lda (pointer), y
        sec
        sbc #' '
        sta status_text, x
        inx
        iny
        cpy #32
        bne next
        rts
.endproc

; Returns the second row's message in A.
.proc choose_message
        ldy state
        lda #MESSAGE_PAUSED
        cpy #State::PAUSED
        beq done
        lda #MESSAGE_OVER
        cpy #State::OVER
        beq done
        lda #MESSAGE_NONE
        ldy message_clock
        beq done
        dec message_clock
        lda message
done:   rts
.endproc

.proc write_title_text
        lda #MESSAGE_HELP
        bit frame
        bpl :+
        lda #MESSAGE_START
:       jsr write_text
        lda #MESSAGE_NONE
        jmp write_text
.endproc

.proc write_status
        ldx #0
        lda state
        beq write_title_text
        lda #MESSAGE_SCORES
        jsr write_text
        jsr choose_message
        jsr write_text

        ldx #SCORE_DIGITS - 1
digit:  lda score, x
        ora #DIGIT_TILE
        sta status_text + SCORE_AT, x
        lda best, x
        ora #DIGIT_TILE
        sta status_text + BEST_AT, x
        dex
        bpl digit
        lda multiplier
        ora #DIGIT_TILE
        sta status_text + MULTIPLIER_AT

        ldx lives
        beq done
        lda #LIFE_TILE
heart:  sta status_text + LIVES_AT - 1, x
        dex
        bne heart
done:   rts
.endproc
