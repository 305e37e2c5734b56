; Skipjack: hold A to dive, let go to leap. Gather pearls, land on gulls, and avoid the rest.
;
; It shows what the card adds. The IRQ counter splits the picture into bands that scroll apart, and
; the 1 KiB CHR banks animate the sea and every sprite without a byte being copied. The NMI handler
; sets up each frame afresh, so a real-time state can be saved or loaded at any moment.

.include "common/hardware.inc"

        ffe_header

.enum State
        TITLE
        PLAYING
        PAUSED
        OVER
.endenum

LEVEL_PAGES  = 6                ; a level lasts this many times 256 frames
FIRST_SPEED  = 6                ; in quarter pixels a frame
TOP_SPEED    = 12
FIRST_LIVES  = 3
OVER_FRAMES  = 90               ; before a button can start the next game

.zeropage
; Programs that watch the game find these at the start of RAM.
state:          .res 1
lives:          .res 1
level:          .res 1
score:          .res 5          ; decimal digits, highest first, in tens of points
best:           .res 5

frame:          .res 1
buttons:        .res 1
pressed:        .res 1          ; the buttons that went down in this frame
random:         .res 1
level_clock:    .res 2
speed:          .res 1
over_clock:     .res 1
pointer:        .res 2
temp:           .res 4

.segment "CHR"
.include "skipjack_tiles.inc"   ; made from the .art files

.include "screen.inc"
.include "scenery.inc"
.include "sound.inc"
.include "score.inc"
.include "fish.inc"
.include "things.inc"
.include "waves.inc"

.code

.proc reset
        start_console
        lda #PLAY | NO_MMC4 | CIRAM | CHR_1K
        sta CARD_CONTROL
        jsr draw_scenery
        jsr start_sound
        inc random
        lda #FIRST_SPEED
        sta speed
        jsr place_fish
        jsr start_screen

loop:   jsr read_buttons
        jsr next_random
        jsr run_state
        jsr play_sound
        jsr write_status
        jsr clear_sprites
        jsr draw_fish
        jsr draw_things
        jsr draw_sun
        jsr show_frame
        jmp loop
.endproc

.proc read_buttons
        lda buttons
        eor #$FF
        sta pressed
        read_pad buttons
        lda buttons
        and pressed
        sta pressed
        rts
.endproc

; Returns the next number in A.
.proc next_random
        lda random
        asl
        bcc :+
        eor #$1D
:       sta random
        rts
.endproc

.proc run_state
        ldx state
        lda handlers_high, x
        pha
        lda handlers_low, x
        pha
        rts

.define HANDLERS run_title - 1, run_game - 1, run_paused - 1, run_over - 1
handlers_low:   .lobytes HANDLERS
handlers_high:  .hibytes HANDLERS
.endproc

; The fish can be tried out on the title screen.
.proc run_title
        jsr move_world
        jsr move_fish
        lda pressed
        and #BUTTON_START
        bne start_game
        rts
.endproc

.proc run_over
        jsr move_world
        lda over_clock
        beq ready
        dec over_clock
        rts
ready:  lda pressed
        and #BUTTON_START | BUTTON_A
        bne start_game
        rts
.endproc

.proc start_game
        lda #State::PLAYING
        sta state
        lda #FIRST_LIVES
        sta lives
        lda #FIRST_SPEED
        sta speed
        lda #0
        sta level
        jsr clear_score
        jsr clear_things
        jsr place_fish
        jsr start_music
        ldx #WAVE_FIRST
        jmp start_level
.endproc

; Begins with wave X.
.proc start_level
        stx next_wave
        lda #0
        sta level_clock
        lda #LEVEL_PAGES
        sta level_clock + 1
        lda level
        and #TIMES_OF_DAY - 1
        jsr announce
        lda #EFFECT_FANFARE
        jmp start_effect
.endproc

.proc run_paused
        lda pressed
        and #BUTTON_START
        beq done
        lda #State::PLAYING
        sta state
done:   rts
.endproc

.proc run_game
        lda pressed
        and #BUTTON_START
        beq play
        lda #State::PAUSED
        sta state
        rts

play:   jsr move_world
        jsr move_fish
        jsr run_waves
        jsr touch_things
        dec level_clock
        bne done
        dec level_clock + 1
        bne done

        inc level
        lda speed
        cmp #TOP_SPEED
        bcs :+
        inc speed
:       ldx #WAVE_GIFT
        jmp start_level
done:   rts
.endproc

.proc end_game
        lda #State::OVER
        sta state
        lda #OVER_FRAMES
        sta over_clock
        lda #EFFECT_GAME_OVER
        jmp start_effect
.endproc

.proc move_world
        inc frame
        jsr scroll_bands
        jmp move_things
.endproc

.segment "VECTORS"
        .word nmi, reset, irq
