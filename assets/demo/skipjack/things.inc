; Everything that drifts past the fish. Positions are of a thing's middle.

THINGS = 20
MOST_LIVES = 5
LEFT_EDGE = 8
FADE_FRAMES = 14                ; for a spark or a splash
PEARL_TENS = 1
STAR_TENS = 5
GULL_TENS = 10

.enum
        KIND_NONE
        KIND_SPARK              ; these two fade, and touch nothing
        KIND_SPLASH
        KIND_PEARL
        KIND_STAR
        KIND_HEART
        KIND_GULL               ; from here on they hurt
        KIND_MINE
        KIND_JELLY
        KIND_BUOY
.endenum

.bss
thing_kind:     .res THINGS
thing_x:        .res THINGS
thing_y:        .res THINGS
thing_age:      .res THINGS

.rodata
;                     spark splash pearl star heart gull mine jelly buoy
kind_columns:   .byte 1,    2,     1,    2,   1,    2,   2,   2,    2
kind_palettes:  .byte 1,    1,     1,    1,   2,    2,   2,   2,    2
kind_reach:     .byte 0,    0,     14,   16,  16,   10,  10,  10,   11
kind_tiles:     .byte SPARK_TILE, SPLASH_TILE, PEARL_TILE, STAR_TILE, HEART_TILE
                .byte GULL_TILE, MINE_TILE, JELLY_TILE, BUOY_TILE

.code

.proc clear_things
        lda #KIND_NONE
        sta wave_gap
        sta wave_position
        ldx #THINGS - 1
next:   sta thing_kind, x
        dex
        bpl next
        rts
.endproc

; Puts a thing of kind A at height Y on the right edge. Returns it in X, or sets N if full.
.proc add_thing
        pha
        ldx #THINGS - 1
find:   lda thing_kind, x
        beq found
        dex
        bpl find
        pla
        txa
        rts
found:  pla
        sta thing_kind, x
        tya
        sta thing_y, x
        lda #255
        sta thing_x, x
        lda #0
        sta thing_age, x
        rts
.endproc

.proc move_things
        ldx #THINGS - 1
next:   ldy thing_kind, x
        beq skip
        jsr move_thing
skip:   dex
        bpl next
        rts
.endproc

; Moves thing X, of kind Y.
.proc move_thing
        inc thing_age, x
        lda thing_x, x
        sec
        sbc scroll_step
        cpy #KIND_GULL
        bne :+
        sbc #1                  ; gulls fly against the current
:       cmp #LEFT_EDGE
        bcc remove
        sta thing_x, x

        lda thing_age, x
        cpy #KIND_PEARL
        bcc fade
        cpy #KIND_JELLY
        beq swim
        cpy #KIND_BUOY
        beq bob
        rts

fade:   cmp #FADE_FRAMES
        bcs remove
        rts
remove: lda #KIND_NONE
        sta thing_kind, x
        rts

bob:    and #7
        bne done
        lda thing_age, x
        asl
swim:   and #$20                ; up for a while, then down
        beq rise
        inc thing_y, x
        rts
rise:   dec thing_y, x
done:   rts
.endproc

.macro distance_from position
        .local positive
        sec
        sbc position
        bcs positive
        eor #$FF
        adc #1
positive:
.endmacro

.proc touch_things
        ldx #THINGS - 1
next:   ldy thing_kind, x
        beq skip
        lda thing_y, x
        distance_from fish_y + 1
        cmp kind_reach - 1, y
        bcs skip
        lda thing_x, x
        distance_from fish_x
        lsr                     ; the fish is longer than it is tall
        sta temp
        lsr
        adc temp
        cmp kind_reach - 1, y
        bcs skip
        jsr touch_thing
skip:   dex
        bpl next
        rts
.endproc

; The fish has met thing X, of kind Y.
.proc touch_thing
        cpy #KIND_STAR
        bcc pearl
        beq star
        cpy #KIND_GULL
        bcc heart
        bne harm
        lda velocity + 1        ; a falling fish bounces off a gull
        bmi harm
        set_velocity BOUNCE_VELOCITY
        lda #GULL_TENS
        ldy #EFFECT_BOUNCE
        bne caught

harm:   lda dazed
        bne done
        jsr hurt_fish
        jmp vanish

pearl:  lda chain
        jsr start_pearl_effect
        lda #PEARL_TENS
        bne count

heart:  lda lives
        beq done
        cmp #MOST_LIVES
        bcs star
        inc lives
star:   lda #STAR_TENS
        ldy #EFFECT_PRIZE
caught: pha
        tya
        jsr start_effect
        pla
count:  jsr add_catch
vanish: lda #KIND_SPARK
        sta thing_kind, x
        lda #0
        sta thing_age, x
done:   rts
.endproc

; The order changes every frame, so that too many on one line flicker rather than vanish.
.proc draw_things
        lda frame
        lsr
        bcs upward
        ldx #THINGS - 1
:       jsr draw_thing
        dex
        bpl :-
        rts
upward: ldx #0
:       jsr draw_thing
        inx
        cpx #THINGS
        bne :-
        rts
.endproc

.proc draw_thing
        ldy thing_kind, x
        beq done
        lda kind_tiles - 1, y
        sta sprite_tile
        lda kind_palettes - 1, y
        sta sprite_flags
        lda thing_y, x
        sec
        sbc #9
        sta sprite_y
        lda kind_columns - 1, y
        tay
        asl
        asl
        eor #$FF
        sec
        adc thing_x, x
        sta sprite_x
        jmp add_sprite_row
done:   rts
.endproc
