; Music and effects. The tune has pulse 1, its chords pulse 2, its bass the triangle and its drums
; the noise. An effect borrows pulse 2 or the noise while it lasts.

STEP_FRAMES = 10                ; a quaver
STEPS = 128
EFFECT_NOTE_FRAMES = 3

VOLUME = 0                      ; a channel's registers
SWEEP = 1
PERIOD = 2
CONSTANT_VOLUME = $30
DUTY_QUARTER = $40
DUTY_HALF = $80
SWEEP_OFF = $08

; Notes count semitones from C2, which is 1.
REST = 0
HOLD = $FF
.repeat 6, octave
        .repeat 7, i
                semitone .set 1 + octave * 12 + i * 2 - (i > 2)
                .ident(.sprintf("%c%d", .strat("CDEFGAB", i), octave + 2)) = semitone
        .endrepeat
.endrepeat

.zeropage
step:           .res 1
step_clock:     .res 1
tune_volume:    .res 1          ; these three are in halves
chord_volume:   .res 1
noise_volume:   .res 1
noise_decay:    .res 1
noise_is_effect: .res 1
effect:         .res 1          ; a place in `effects`, or 0
effect_clock:   .res 1
effect_pitch:   .res 1          ; semitones added to its notes

.rodata

periods:
        .word 0
period .set 1710 << 8           ; C2; each semitone is 1/1.05946 of the last
        .repeat 72
        .word (period + 128) / 256 - 1
period .set period * 1967 / 2084
        .endrepeat

.define __ HOLD
.define OO REST
tune:   .byte E5, __, G5, E5, __, C5, D5, E5,   F5, __, A5, F5, __, __, OO, C5
        .byte D5, __, G5, D5, __, B4, C5, D5,   E5, __, __, C5, __, __, OO, G4
        .byte E5, __, G5, E5, __, C5, D5, E5,   F5, __, A5, C6, __, A5, G5, F5
        .byte G5, __, F5, D5, __, B4, D5, __,   C5, __, __, __, OO, C5, B4, G4
        .byte A4, __, __, C5, __, __, E5, __,   G5, __, E5, B4, __, __, OO, B4
        .byte A4, __, __, C5, __, __, F5, __,   E5, __, D5, C5, __, __, OO, E5
        .byte F5, E5, D5, A5, __, F5, D5, __,   E5, D5, C5, A5, __, E5, C5, __
        .byte F5, __, G5, A5, __, C6, A5, __,   B5, __, __, G5, __, F5, D5, __

; Each bar's root, and the semitones from it to its third.
roots:  .byte C3, F3, G3, C3, C3, F3, G3, C3, A3, E3, F3, C3, D3, A3, F3, G3
thirds: .byte 4,  4,  4,  4,  4,  4,  4,  4,  3,  3,  4,  4,  3,  3,  4,  4

; Through a bar. The bass is in semitones above the root, and a drum is a noise period.
bass:   .byte 0,  __, __, 7,  __, __, 12, 7
drums:  .byte 13, 1,  1,  6,  13, 1,  6,  1

effects:
        .byte REST
.macro sound_effect name
        name = * - effects
.endmacro
        sound_effect EFFECT_PEARL
        .byte C5, G5, C6, REST
        sound_effect EFFECT_LEAP
        .byte G3, C4, G4, REST
        sound_effect EFFECT_PRIZE
        .byte C5, E5, G5, C6, E6, G6, C7, REST
        sound_effect EFFECT_BOUNCE
        .byte C4, G3, C4, G4, C5, G5, REST
        sound_effect EFFECT_HURT
        .byte A4, F4, D4, B3, G3, E3, C3, REST
        sound_effect EFFECT_FANFARE
        .byte G4, G4, C5, C5, E5, E5, G5, G5, G5, E5, G5, G5, G5, G5, REST
        sound_effect EFFECT_GAME_OVER
        .byte G4, G4, G4, E4, E4, E4, D4, D4, D4, B3, B3, B3, C4, C4, C4, C4, C4, C4, REST

scale:  .byte 0, 2, 4, 5, 7, 9, 11, 12

.code

.proc start_sound
        lda #$0F
        sta APU_ENABLE
        lda #SWEEP_OFF
        sta PULSE_1 + SWEEP
        sta PULSE_2 + SWEEP
        jmp start_music
.endproc

.proc start_music
        lda #STEPS - 1
        sta step
        lda #1
        sta step_clock
        rts
.endproc

; Pearls climb the scale, A being how far. Keeps X.
.proc start_pearl_effect
        tay
        lda #EFFECT_PEARL
        jsr start_effect
        lda scale, y
        sta effect_pitch
        rts
.endproc

; Starts effect A. Keeps X and Y.
.proc start_effect
        sta effect
        lda #0
        sta effect_clock
        sta effect_pitch
        rts
.endproc

.proc start_splash_noise
        lda #4
        ldy #14
        bne start_noise_effect
.endproc

.proc start_crash_noise
        lda #12
        ldy #31
        bne start_noise_effect
.endproc

; With period A and volume Y. Keeps X.
.proc start_noise_effect
        sta noise_is_effect
        sta NOISE + PERIOD
        sta NOISE + PERIOD + 1
        sty noise_volume
        lda #1
        sta noise_decay
        rts
.endproc

; Starts note A on the channel whose registers are at PULSE_1 + X.
.proc start_note
        asl
        tay
        lda periods, y
        sta PULSE_1 + PERIOD, x
        lda periods + 1, y
        sta PULSE_1 + PERIOD + 1, x
        rts
.endproc

.proc play_sound
        lda state
        cmp #State::PAUSED      ; or over
        bcs quiet
        dec step_clock
        bne fade
        jsr play_step
        jmp fade
quiet:  lda #0
        sta tune_volume
        sta chord_volume
        lda #$80
        sta TRIANGLE

fade:   lda tune_volume
        cmp #8                  ; a held note sustains
        bcc :+
        dec tune_volume
:       lsr
        ora #DUTY_HALF | CONSTANT_VOLUME
        sta PULSE_1 + VOLUME
        jsr fade_noise
        lda effect
        bne play_effect

        lda chord_volume
        beq :+
        dec chord_volume
:       lsr
        ora #DUTY_QUARTER | CONSTANT_VOLUME
        sta PULSE_2 + VOLUME
        rts
.endproc

.proc play_effect
        lda #0
        sta chord_volume
        dec effect_clock
        bpl done
        lda #EFFECT_NOTE_FRAMES - 1
        sta effect_clock
        ldy effect
        inc effect
        lda effects, y
        beq ended
        clc
        adc effect_pitch
        ldx #PULSE_2 - PULSE_1
        jsr start_note
        lda #DUTY_QUARTER | CONSTANT_VOLUME | 10
        sta PULSE_2 + VOLUME
done:   rts
ended:  sta effect
        rts
.endproc

.proc fade_noise
        lda noise_volume
        lsr
        ora #CONSTANT_VOLUME
        sta NOISE + VOLUME
        lda noise_volume
        sec
        sbc noise_decay
        bcs :+
        lda #0
        sta noise_is_effect
:       sta noise_volume
        rts
.endproc

.proc play_step
bar = temp
beat = temp + 1
        lda #STEP_FRAMES
        sta step_clock
        inc step
        lda step
        and #STEPS - 1
        sta step
        tax
        and #7
        sta beat
        txa
        lsr
        lsr
        lsr
        sta bar

        lda tune, x
        bmi play_bass
        beq :+
        ldx #0
        jsr start_note
        lda #18
:       sta tune_volume

play_bass:
        ldx beat
        lda bass, x
        bmi play_chord
        ldy bar
        clc
        adc roots, y
        ldx #56                 ; in quarter frames
        stx TRIANGLE
        ldx #TRIANGLE - PULSE_1
        jsr start_note

play_chord:                     ; on the off beats: the third, then the fifth
        lda effect
        bne play_drum
        lda beat
        lsr
        bcc play_drum
        lsr
        ldy bar
        lda #7
        bcs :+
        lda thirds, y
:       clc
        adc roots, y
        adc #12
        ldx #PULSE_2 - PULSE_1
        jsr start_note
        lda #11
        sta chord_volume

play_drum:
        lda noise_is_effect
        bne done
        ldx beat
        lda drums, x
        sta NOISE + PERIOD
        sta NOISE + PERIOD + 1
        lsr                     ; the low ones are louder
        adc #7
        sta noise_volume
        lda #3
        sta noise_decay
done:   rts
.endproc
