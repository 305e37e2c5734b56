; Stopping a game in its NMI, and letting it go again. Console RAM is still the game's, so nothing
; here uses zero page.

MARKS_SIZE = 16

.segment "KEPT"

marked_bytes: .res MARKS_SIZE
probe_bank:   .res 1

.code

; stop_game comes here, in the GUI map, with A and CARD_MODE saved.
.proc freeze
    stx state + State::cpu_x
    sty state + State::cpu_y
    tsx
    stx state + State::cpu_s
    lda APU_STATUS
    sta extras + Extras::apu_playing
    lda APU_SHADOW + <APU_STATUS
    pha
    lda APU_SHADOW + <APU_FRAME
    pha
    lda #0
    sta APU_STATUS
    sta extras + Extras::flags
    jsr silence_irqs
    set16 nmi_handler, ignore_nmi
    lda CARD_STATUS
    sta state + State::card_status
    jsr measure_irq_counter

    jsr save_registers
    pla
    sta state + State::apu + <APU_FRAME
    pla
    sta state + State::apu + <APU_STATUS
    jsr read_pad                ; keys that were down in the game are not presses in the menu
    jsr save_ppu
    jsr find_prg_banks

    lda #FROZEN
    sta game_state
    bit state + State::card_status
    jvc open_state_menu

    jsr show_game               ; the PC has called: it gets the game's own view of the machine
    jmp begin_link
.endproc

.proc save_registers
    lda LATCH_STATUS
    sta state + State::latch_status
    lda CTRL_SHADOW
    sta state + State::ppu_ctrl
    lda MASK_SHADOW
    sta state + State::ppu_mask
    ldy state_mode
    ldx #31
:   lda APU_SHADOW,x
    sta state + State::apu,x
    lda CARD_SHADOW,x
    sta state + State::card,x
    lda PALETTE_SHADOW,x
    sta state + State::palette,x
    dex
    bpl :-
    sty state_mode
    rts
.endproc

; Leaves the picture off. With the picture on, the scroll matters. With it off, the game may be
; anywhere in filling video memory, and even a look at PPU_STATUS would disturb that.
.proc save_ppu
    jsr picture_was_on
    beq dark
    jsr poll_vblank
    jsr stop_picture
    jsr save_sprites
    jmp measure_scroll
dark:
    jsr stop_picture
    jsr measure_address
    jsr poll_vblank
    jmp save_sprites
.endproc

.proc stop_picture
    jsr nmi_off
    sta PPU_MASK
    jmp map_gui
.endproc

; Returns Z clear if it was.
.proc picture_was_on
    lda state + State::ppu_mask
    and #MASK_RENDERING
    rts
.endproc

; A PAL PPU refreshes OAM by itself late in vblank, so wait for that to end. Only a write moves
; OAM_ADDRESS on.
.proc save_sprites
    delay 7500
    stx OAM_ADDRESS
:   lda OAM_DATA
    sta OAM_DATA
    sta sprites,x
    inx
    bne :-
    rts
.endproc

; ---- The IRQ counter ----

COUNT_STEP = 5                  ; cycles for each X, and for each Y
COUNT_LAP  = 256 * COUNT_STEP + 6
; Cycles that the counter loses before the count starts, less those it regains in reenter_game.
; For PA12 they start only when the GUI map makes it count cycles instead.
LOST_CYCLES      = 116
LOST_PA12_CYCLES = 95

.segment "TIMED"

; The counter cannot be read, so let it run out, and count how long that takes.
.proc measure_irq_counter
    ldx #0
    ldy #0
    sta FDS_ACKNOWLEDGE
    cli
next:
    inx
    bne next
    iny
    cpy #$10000 / COUNT_LAP + 2
    bne next
    assert_same_page next
    sei                         ; it was not counting
    rts
.endproc

.code

; The ROM's IRQ handler. It returns to the caller of measure_irq_counter.
.proc counter_ran_out
    counter = extras + Extras::irq_counter
    pla
    pla
    pla
    lda extras + Extras::flags
    bmi confirmed
    ; The FDS adapter's data IRQ ends when acknowledged; the counter's comes straight back.
    lda #EXTRA_IRQ_COUNTING
    sta extras + Extras::flags
    sta FDS_ACKNOWLEDGE
    cli
    nop
    sei
    asl extras + Extras::flags
    rts

confirmed:
    sta IRQ_DISABLE
    lda state_mode
    and #MODE_IRQ_PA12
    beq :+
    lda #LOST_CYCLES - LOST_PA12_CYCLES
:   clc
    adc #<-LOST_CYCLES
    sta counter
    lda #$FF
    sta counter + 1
    stx probe_bank
    ldx #COUNT_STEP
next_step:
    lda counter
    sec
    sbc probe_bank
    sta counter
    bcs :+
    dec counter + 1
:   dex
    bne next_step
next_lap:
    dey
    bmi done
    lda counter
    sec
    sbc #<COUNT_LAP
    sta counter
    lda counter + 1
    sbc #>COUNT_LAP
    sta counter + 1
    bcs next_lap
    stx counter                 ; rounding took it past the longest count
    stx counter + 1
done:
    rts
.endproc

; ---- The PRG registers ----

; They cannot be read either, and their shadows miss what the latch put in them. So write a mark
; through each window, and see in which bank it turns up.
.proc find_prg_banks
    jsr map_dram
    ldx #MARKS_SIZE - 1
:   jsr aim_at_window
    jsr play_read
    sta marked_bytes,x
    lda marks,x
    jsr play_write
    dex
    bpl :-

    lda #DRAM_BANKS - 1
    sta probe_bank
next_bank:
    lda probe_bank
    sta PRG_BANKS
    ldy #3
next_window:
    jsr bank_has_mark
    bne :+
    lda probe_bank
    sta state_prg_banks,y
:   dey
    bpl next_window
    dec probe_bank
    bpl next_bank

    lda state_prg_banks
    sta PRG_BANKS
    ldx #MARKS_SIZE - 1
:   jsr aim_at_window
    lda marked_bytes,x
    jsr play_write
    dex
    bpl :-
    jmp map_gui

; Four bytes for each window, at different offsets, since two may show the same bank.
aim_at_window:
    txa
    and #%1100
    asl a
    asl a
    asl a
    ora #>DRAM
    sta play_read_page
    sta play_write_page
    rts

bank_has_mark:
    tya
    asl a
    asl a
    tax
:   lda DRAM,x
    cmp marks,x
    bne differs
    inx
    txa
    and #%11
    bne :-
differs:
    rts

marks: .dword $9BD3F252, $B2E79F62, $D79372B3, $F3B7D29C
.endproc

; ---- Going back ----

; Puts the game's banks back, within the GUI map, and its picture on from the next frame.
.proc show_game
    jsr map_gui
    copy_bytes PRG_BANKS, state_prg_banks, 4
    copy_bytes CHR_BANKS, state_chr_banks, CHR_BANK_REGISTERS
    lda state + State::card_status
    jsr restore_latch_mode
    lda state + State::latch_status
    and #%11
    tax
    lda state + State::latch_status
    lsr a
    lsr a
    sta PRG_MODE,x              ; loads the whole latch
    jsr find_game_nmi
    lda state_mode
    and #MODE_BANKING
    sta CARD_MODE

    jsr poll_vblank
    lda #0
    sta OAM_ADDRESS
    lda #>sprites
    sta OAM_DMA
    jsr game_ctrl
    and #<~(CTRL_NMI | CTRL_STEP_32)
    sta PPU_CTRL
    lda state + State::ppu_mask
    sta PPU_MASK
    rts
.endproc

; Returns in A the game's PPU_CTRL, with the nametable that was really in use.
.proc game_ctrl
    lda state + State::ppu_ctrl
    and #<~CTRL_NAMETABLE
    ora extras + Extras::nametable
    rts
.endproc

; reentry_target = where the hook in the mapped bank would pass an NMI on to.
.proc find_game_nmi
    copy16 reentry_target, game_nmi
    lda #>NMI_VECTOR
    sta play_read_page
    ldx #<NMI_VECTOR + 1
    jsr play_read
    cmp #>nmi_stubs
    bne done
    dex
    jsr play_read
    tax
    lda nmi_stubs + STUB_TARGET,x
    sta reentry_target
    lda nmi_stubs + STUB_TARGET + 1,x
    sta reentry_target + 1
done:
    rts
.endproc

; Lets a game whose memory is in place go on. It gets the NMI that it missed, at the true start
; of a vblank.
.proc thaw
    ldx state + State::cpu_s
    txs
    lda MASK_SHADOW
    and #MASK_RENDERING
    beq :+
    jsr poll_vblank             ; show_game upsets the banks for a moment
:   jsr show_game
    jsr restore_sound
    lda #1                      ; the game may be halfway through reading a pad, and one that has
    sta PAD_1                   ; been read to its end reports every key as down
    lda state + State::apu + <PAD_1
    sta PAD_1
    lda #RUNNING
    sta game_state

    lda extras + Extras::irq_counter
    sta IRQ_LOW
    lda extras + Extras::irq_counter + 1
    sta reentry_irq_high
    lda #<IRQ_DISABLE
    bit extras + Extras::flags
    bpl :+
    lda #<IRQ_HIGH
:   sta reentry_irq_register
    lda state + State::cpu_a
    sta reentry_a
    lda state + State::cpu_x
    sta reentry_x
    set16 nmi_handler, reenter_game
    jsr game_ctrl
    ora #CTRL_NMI
    sta PPU_CTRL
    jsr picture_was_on
    bne :+
    jsr restore_address
:   lda state_mode
    ldx state + State::cpu_s
    ldy state + State::cpu_y
:   jmp :-
.endproc

; Writing a channel's last register starts a note, so only those that were playing are enabled
; meanwhile.
.proc restore_sound
    DMC_PLAYING = %10000
    apu = state + State::apu
    lda extras + Extras::apu_playing
    and #%1111
    sta APU_STATUS
    ldx #0
next:
    cpx #<APU_DMC + 1           ; the DMC's level has moved since it was written
    beq :+
    lda apu,x
    sta APU,x
:   inx
    cpx #<OAM_DMA
    bne next
    lda apu + <OAM_DMA
    sta APU_SHADOW + <OAM_DMA
    lda extras + Extras::apu_playing
    ora #<~DMC_PLAYING
    and apu + <APU_STATUS
    sta APU_STATUS
    lda apu + <APU_FRAME
    sta APU_FRAME
    rts
.endproc
