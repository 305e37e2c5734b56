; Multiplication, division and block moves.

.zeropage

operand: .res 1

.code

; number /= A, which must be 1 to 128. Returns the remainder in A. Keeps Y.
.proc divide
    sta operand
    lda #0
    ldx #16
next_bit:
    asl number
    rol number + 1
    rol a
    cmp operand
    bcc :+
    sbc operand
    inc number
:   dex
    bne next_bit
    rts
.endproc

; number <<= X. Keeps A and Y.
.proc shift_left
    dex
    bmi done
    asl number
    rol number + 1
    jmp shift_left
done:
    rts
.endproc

; number >>= X. Keeps A and Y.
.proc shift_right
    dex
    bmi done
    lsr number + 1
    ror number
    jmp shift_right
done:
    rts
.endproc

; Page-aligned source = page A and target = page Y, for the routines below.
.proc point_at_pages
    sta source + 1
    sty target + 1
    ldy #0
    sty source
    sty target
    rts
.endproc

; Copies X pages from page A to page Y.
.proc copy_pages
    jsr point_at_pages
next:
    lda (source),y
    sta (target),y
    iny
    bne next
    inc source + 1
    inc target + 1
    dex
    bne next
    rts
.endproc

; Zeroes X pages from page Y.
.proc clear_pages
    jsr point_at_pages
    tya
next:
    .repeat 4
        sta (target),y
        iny
    .endrepeat
    next_of_pages target, next
    rts
.endproc
