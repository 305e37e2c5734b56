; The fish. Water pushes it up and air lets it fall, so the deeper the dive, the higher the leap.
; Positions are of its middle; speeds are in 256ths of a pixel a frame, downward.

SURFACE = 120
CEILING = 36
FLOOR = 210
FISH_HOME = 64
FISH_LEFTMOST = 24
FISH_RIGHTMOST = 176

GRAVITY = 34
PLUNGE = 96                     ; in the air, with the button held
DIVE = 44
BUOYANCY = -48
TOP_VELOCITY = $04C0
BOUNCE_VELOCITY = -$0280
SPLASH_VELOCITY = 1             ; in whole pixels: anything slower slips through quietly
DAZED_FRAMES = 120
DIVE_BUTTONS = BUTTON_A | BUTTON_B | BUTTON_DOWN

.zeropage
fish_x:         .res 1
fish_y:         .res 2          ; the fraction, then the pixel
velocity:       .res 2
dazed:          .res 1          ; frames in which nothing can hurt it

.code

.macro set_velocity value
        lda #<(value)
        sta velocity
        lda #>(value)
        sta velocity + 1
.endmacro

.proc place_fish
        lda #FISH_HOME
        sta fish_x
        lda #SURFACE
        sta fish_y + 1
        set_velocity 0
        sta dazed
        rts
.endproc

.proc move_fish
        lda dazed
        beq :+
        dec dazed
:       jsr steer
        jsr accelerate

        ldy fish_y + 1
        clc
        lda fish_y
        adc velocity
        sta fish_y
        tya
        adc velocity + 1
        cmp #CEILING
        bcc stop
        cmp #FLOOR
        bcs stop
        sta fish_y + 1

        cpy #SURFACE
        bcs was_under
        cmp #SURFACE
        bcs enter_water
        rts
was_under:
        cmp #SURFACE
        bcc leave_water
        rts

stop:   set_velocity 0
        rts
.endproc

.proc leave_water
        lda velocity + 1
        cmp #<-SPLASH_VELOCITY - 1
        bcs done
        lda #EFFECT_LEAP
        jsr start_effect
        jmp splash
done:   rts
.endproc

; A dive keeps its speed. A belly flop loses half, so a fish left alone settles at the surface.
.proc enter_water
        lda buttons
        and #DIVE_BUTTONS
        bne :+
        lsr velocity + 1
        ror velocity
:       lda velocity + 1
        cmp #SPLASH_VELOCITY
        bcs splash
        rts
.endproc

.proc splash
        jsr start_splash_noise
        lda #KIND_SPLASH
        ldy #SURFACE
        jsr add_thing
        bmi done
        lda fish_x
        sta thing_x, x
done:   rts
.endproc

.proc steer
        ldx fish_x
        lda buttons
        lsr
        bcc :+
        cpx #FISH_RIGHTMOST
        bcs done
        inx
        inx
        bne done
:       lsr
        bcc done
        cpx #FISH_LEFTMOST + 1
        bcc done
        dex
        dex
done:   stx fish_x
        rts
.endproc

.proc accelerate
        lda buttons
        and #DIVE_BUTTONS
        cmp #1
        lda #0
        rol
        ldx fish_y + 1
        cpx #SURFACE
        rol
        tax
        ldy #0
        lda forces, x
        bpl :+
        dey
:       clc
        adc velocity
        sta velocity
        tya
        adc velocity + 1
        sta velocity + 1
        bmi rising

        ldx velocity
        cpx #<TOP_VELOCITY
        sbc #>TOP_VELOCITY
        bcc done
        set_velocity TOP_VELOCITY
done:   rts

rising: ldx velocity
        cpx #<-TOP_VELOCITY
        sbc #>-TOP_VELOCITY
        bcs done
        set_velocity -TOP_VELOCITY
        rts

forces: .byte GRAVITY, <BUOYANCY, PLUNGE, DIVE
.endproc

.proc hurt_fish
        lda #DAZED_FRAMES
        sta dazed
        jsr break_chain
        jsr start_crash_noise
        dec lives
        bne :+
        jmp end_game
:       lda #EFFECT_HURT
        jmp start_effect
.endproc

.proc draw_fish
        lda state
        cmp #State::OVER
        beq done
        lda dazed
        and #4
        bne done
        lda velocity + 1
        clc
        adc #5
        tax
        lda poses, x
        sta sprite_tile
        lda fish_x
        sec
        sbc #12
        sta sprite_x
        lda fish_y + 1
        sbc #9
        sta sprite_y
        lda #0
        sta sprite_flags
        ldy #3
        jmp add_sprite_row
done:   rts

poses:  .repeat 10, i           ; for each whole velocity from -5 to 4
        .byte FISH_TILE + (.strat("4433221100", i) - '0') * FISH_COLUMNS * 2
        .endrepeat
.endproc
