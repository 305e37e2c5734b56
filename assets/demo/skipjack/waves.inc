; The waves of things, and the choice of the next. Later levels draw on more of them.

WAVE_REST = 72                  ; pixels between waves
EASY_WAVES = 6
WAVES_PER_LEVEL = 3

.zeropage
next_wave:      .res 1
wave:           .res 2
wave_position:  .res 1          ; 0 between waves
wave_gap:       .res 1          ; pixels until the next thing

.rodata

; A thing at a height, and the pixels from it to the next.
.macro put kind, height, gap
        .byte .ident(.concat("KIND_", .string(kind))), height, gap
.endmacro

.macro pearls gap, first, second, third, fourth, fifth, sixth, seventh
        .ifnblank first
        put PEARL, first, gap
        pearls gap, second, third, fourth, fifth, sixth, seventh
        .endif
.endmacro

wave_lesson:
        pearls 24, 120, 120
        pearls 16, 134, 164, 196, 196, 164, 112
        pearls 16, 72, 50, 50, 72
        .byte KIND_NONE

wave_gift:
        pearls 20, 150, 184, 196
        put PEARL, 160, 28
        put HEART, 64, 40
        .byte KIND_NONE

wave_hurdle:
        pearls 18, 150, 170, 150, 100
        put PEARL, 78, 1
        put BUOY, 117, 20
        pearls 18, 84, 116
        .byte KIND_NONE

wave_duck:
        put PEARL, 130, 20
        put PEARL, 156, 16
        put BUOY, 117, 4
        pearls 20, 176, 180, 176
        put BUOY, 117, 20
        .byte KIND_NONE

wave_trawl:
        pearls 20, 160, 190, 204, 204
        put MINE, 146, 10
        pearls 20, 204, 204
        put STAR, 204, 30
        .byte KIND_NONE

wave_skim:
        put MINE, 164, 8
        pearls 22, 120, 120, 120
        put MINE, 156, 8
        pearls 22, 120, 120
        .byte KIND_NONE

wave_high_star:
        pearls 18, 170, 200, 180
        put PEARL, 110, 22
        put STAR, 48, 10
        put MINE, 190, 30
        put PEARL, 70, 30
        put GULL, 96, 20
        .byte KIND_NONE

wave_jelly:
        pearls 20, 134, 134
        put JELLY, 182, 30
        pearls 20, 200, 200, 200
        put BUOY, 117, 20
        .byte KIND_NONE

wave_stepping_gulls:
        pearls 20, 170, 190
        put PEARL, 150, 90
        put GULL, 92, 1
        put BUOY, 117, 64
        put GULL, 92, 10
        put STAR, 52, 54
        put GULL, 92, 20
        .byte KIND_NONE

wave_gate:
        put BUOY, 117, 1
        put MINE, 140, 1
        put STAR, 172, 1
        put MINE, 204, 90
        put GULL, 60, 10
        put JELLY, 166, 4
        pearls 20, 120, 120
        .byte KIND_NONE

wave_slalom:
        put MINE, 196, 4
        put PEARL, 150, 70
        put MINE, 134, 4
        put PEARL, 190, 70
        put MINE, 190, 4
        put PEARL, 140, 70
        put BUOY, 117, 4
        put STAR, 180, 20
        .byte KIND_NONE

wave_bloom:
        put JELLY, 164, 20
        put PEARL, 200, 30
        put JELLY, 206, 20
        put PEARL, 140, 30
        put JELLY, 160, 20
        put STAR, 196, 30
        put JELLY, 190, 20
        .byte KIND_NONE

wave_wall:
        pearls 20, 180, 204
        put PEARL, 180, 56
        put STAR, 62, 1
        put BUOY, 117, 1
        put MINE, 146, 1
        put MINE, 174, 1
        put MINE, 202, 50
        .byte KIND_NONE

wave_flock:
        put GULL, 56, 24
        put GULL, 80, 24
        put GULL, 104, 1
        put MINE, 176, 8
        pearls 20, 144, 144, 144
        put MINE, 180, 30
        put BUOY, 117, 20
        .byte KIND_NONE

wave_tunnel:
        put BUOY, 117, 1
        put MINE, 204, 14
        pearls 20, 164, 164
        put MINE, 130, 1
        put MINE, 200, 14
        pearls 20, 164, 164
        put BUOY, 117, 1
        put STAR, 164, 1
        put MINE, 204, 20
        .byte KIND_NONE

wave_storm:
        put JELLY, 170, 40
        put BUOY, 117, 1
        put STAR, 196, 60
        put GULL, 70, 1
        put MINE, 196, 50
        put JELLY, 158, 1
        put STAR, 70, 50
        put BUOY, 117, 20
        .byte KIND_NONE

wave_boom:
        put BUOY, 117, 20
        put BUOY, 117, 1
        put PEARL, 190, 19
        put BUOY, 117, 1
        put PEARL, 200, 70
        put MINE, 200, 1
        put MINE, 170, 1
        put STAR, 84, 1
        put MINE, 140, 40
        .byte KIND_NONE

WAVE_FIRST = 0
WAVE_GIFT = 1
FIRST_RANDOM_WAVE = 2

waves:  .word wave_lesson, wave_gift, wave_hurdle, wave_duck, wave_trawl
        .word wave_skim, wave_high_star, wave_jelly, wave_stepping_gulls, wave_gate
        .word wave_slalom, wave_bloom, wave_wall, wave_flock, wave_tunnel
        .word wave_storm, wave_boom
RANDOM_WAVES = (* - waves) / 2 - FIRST_RANDOM_WAVE

.code

.proc run_waves
        lda wave_gap
        sec
        sbc scroll_step
        sta wave_gap
        bcc due
        rts

due:    ldy wave_position
        bne :+
        jsr begin_wave
        ldy #0
:       lda (wave), y
        beq ended
        pha
        iny
        lda (wave), y
        tax
        iny
        lda (wave), y
        sta wave_gap
        iny
        sty wave_position
        txa
        tay
        pla
        jmp add_thing

ended:  sta wave_position
        lda #WAVE_REST
        sta wave_gap
        rts
.endproc

; Takes `next_wave`, and draws the one after it.
.proc begin_wave
        lda next_wave
        asl
        tax
        lda waves, x
        sta wave
        lda waves + 1, x
        sta wave + 1

        lda #EASY_WAVES
        ldx level
        beq chosen
widen:  clc
        adc #WAVES_PER_LEVEL
        cmp #RANDOM_WAVES
        bcs all
        dex
        bne widen
        beq chosen
all:    lda #RANDOM_WAVES
chosen: sta temp

draw:   jsr next_random
        sec
reduce: sbc temp
        bcs reduce
        adc temp
        clc
        adc #FIRST_RANDOM_WAVE
        cmp next_wave
        beq draw
        sta next_wave
        rts
.endproc
