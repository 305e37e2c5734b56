; Counted cycles: delays, telling the three kinds of console apart, and meeting the start of a
; frame exactly.

NTSC  = 0
PAL   = 1
DENDY = 2

; The next whole number of CPU cycles above the length of a frame with the picture off.
NTSC_FRAME  = 29781
PAL_FRAME   = 33248
DENDY_FRAME = 35465

SPIN_LAP = 1284

; Takes exactly this many cycles, 26 or more. Changes X and Y. No zero page is written.
.macro delay cycles
    .local spare, laps, steps, rest
    spare = (cycles) - 26
    laps = spare / ::SPIN_LAP
    steps = .min((spare .mod ::SPIN_LAP) / 5, 255)
    rest = spare - laps * ::SPIN_LAP - steps * 5 + 2
    ldx #<(steps + 1)
    ldy #laps + 1
    jsr spin
    .if rest & 1
        bit $00
    .endif
    .repeat (rest - 3 * (rest & 1)) / 2
        nop
    .endrepeat
.endmacro

.segment "TIMED"

; With its JSR: 15 + 5X + SPIN_LAP * (Y - 1) cycles.
.proc spin
    dex
    bne spin
    dey
    bne spin
    assert_same_page spin
    rts
.endproc

; For use while the NMI is off. A read that coincides with the flag misses that frame.
.proc poll_vblank
    bit PPU_STATUS
:   bit PPU_STATUS
    bpl :-
    rts
.endproc

; Sets `region` by timing a frame. Its two waits also let the PPU warm up.
.proc detect_region
    NTSC_LAPS = 9               ; of 256 * 12 cycles; PAL gets to 10 and Dendy to 11
    jsr poll_vblank
    ldx #0
    ldy #0
next:
    inx
    bne :+
    iny
:   bit PPU_STATUS
    bpl next
    assert_same_page next
    tya
    sec
    sbc #NTSC_LAPS
    cmp #DENDY + 1
    bcs detect_region           ; a frame was missed
    sta region
    rts
.endproc

; An NMI starts up to three cycles late, depending on the instruction that it interrupts. So this
; looks at the vblank flag once a frame, at first a little too early and each time a fraction of
; a cycle later, until the flag is there.
.macro creep_up_on_vblank frame
    .local look, found
    NMI_OVERHEAD .set 30
    lda #0
    sta PPU_CTRL
    bit PPU_STATUS
    delay frame - NMI_OVERHEAD
look:
    bit PPU_STATUS
    bmi found
    delay frame - 9
    jmp look
found:
    assert_same_page look
    jmp met_vblank
.endmacro

creep_ntsc:  creep_up_on_vblank NTSC_FRAME
creep_pal:   creep_up_on_vblank PAL_FRAME
creep_dendy: creep_up_on_vblank DENDY_FRAME

; Returns at the same dot of vblank whenever it is called, with the NMI off. The picture must be
; off.
.proc meet_vblank
    ldx region
    lda creep_low,x
    sta nmi_handler
    lda creep_high,x
    sta nmi_handler + 1
    bit PPU_STATUS
    lda #CTRL_NMI
    sta PPU_CTRL
:   jmp :-

creep_low:  .lobytes creep_ntsc, creep_pal, creep_dendy
creep_high: .hibytes creep_ntsc, creep_pal, creep_dendy
.endproc

met_vblank:
    pla                         ; the NMI's frame
    pla
    pla
    rts
