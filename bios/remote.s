; The ROM's side of the parallel link: entering the server, and the special functions.

FUNCTION_MENU      = 0
FUNCTION_RUN       = 1
FUNCTION_CARTRIDGE = 2
FUNCTION_PAUSE     = 3
FUNCTION_CONTINUE  = 4
FUNCTION_KEYS      = 5
FUNCTION_RUN_FILE  = $10        ; these two are our own
FUNCTION_RUN_NAMED = $11

.code

; Serves the PC if it has sent anything. This does not return if the PC changed something: the
; menu then starts afresh.
.proc poll_link
    bit CARD_STATUS
    bmi :+
    rts
:   jsr flush
    jsr drive_off
    jsr nmi_off
    ; fall through
.endproc

.proc begin_link
    lda #0
    sta link_holds
    tsx
    stx link_stack
    ; fall through
.endproc

; A frozen game is served in the Play map.
.proc keep_serving
    lda CARD_SHADOW
    ldx game_state
    cpx #FROZEN
    bne :+
    ora #MODE_PLAY
:   jmp serve_link
.endproc

; The server comes here, in the GUI map, with its reason in X.
.proc link_stopped
    cpx #LINK_SPECIAL
    beq special_function
    lda game_state
    cmp #FROZEN
    bne in_menu
    cpx #LINK_IDLE
    jeq thaw
    jmp open_state_menu

in_menu:
    txa
    beq :+
    lda link_key
:   ldx link_holds
    bne start_afresh
    tax
    beq :+
    jsr queue_key
:   jmp nmi_on

start_afresh:
    ldx #$FF
    txs
    ldx MASK_SHADOW             ; a key pressed at a dark screen was not meant for the menu
    bne :+
    txa
:   pha
    jsr gui_init
    pla
    beq :+
    jsr queue_key
:   lda game_state
    jeq show_main_menu
    jmp state_menu
.endproc

.proc special_function
    lda packet_address + 1
    bne refuse_function
    ldx #FUNCTION_COUNT - 1
    lda packet_address
:   cmp numbers,x
    beq found
    dex
    bpl :-
    bmi refuse_function
found:
    jsr acknowledge
    lda routines_high,x
    pha
    lda routines_low,x
    pha
    lda game_state
    cmp #FROZEN                 ; each routine starts with these flags
    rts

.define ROUTINES remote_menu - 1, remote_run - 1, run_cartridge - 1, remote_pause - 1, remote_continue - 1, remote_keys - 1, remote_run_file - 1, remote_run_named - 1

numbers:
    .byte FUNCTION_MENU, FUNCTION_RUN, FUNCTION_CARTRIDGE, FUNCTION_PAUSE, FUNCTION_CONTINUE
    .byte FUNCTION_KEYS, FUNCTION_RUN_FILE, FUNCTION_RUN_NAMED
FUNCTION_COUNT = * - numbers
routines_low:  .lobytes ROUTINES
routines_high: .hibytes ROUTINES
.endproc

.proc refuse_function
    jsr latch_failure
    jmp keep_serving
.endproc

.proc latch_failure
    ldy #RESULT_BAD_DATA
    lda #REFUSAL
    jmp answer
.endproc

.proc remote_menu
    jne main_menu
    ldax main_menu
    jmp park_game               ; so that FUNCTION_RUN finds CHR bank 0 where it expects to
.endproc

.proc remote_run
    ldx game_source
    beq refuse_function
    cpx #GAME_UPLOADED
    jeq launch_loaded
    cmp #FROZEN
    jne restart_game
    ldax restart_game
    jmp park_game
.endproc

.proc remote_pause
    jeq open_state_menu
    bcc refuse_function
    jmp keep_serving
.endproc

.proc remote_continue
    bcc refuse_function
    jne resume_game
    lda link_holds
    jeq thaw
    ldax resume_game            ; the long way round also puts the scroll right
    jmp park_game
.endproc

.proc remote_keys
    lda packet_length + 1
    sta pads + 1
    lda packet_length
    jeq keep_serving
    sta pads
    jmp stop_for_key
.endproc

.proc remote_run_file
    ldx #$FF
    txs
    inx
    stx game_state
:   lda staged_path,x
    sta path,x
    inx
    bne :-
    stx path + LONGEST_PATH
    jsr gui_init
    jsr run_path
    pha
    jsr latch_failure
    pla
    jsr report_error
    jmp show_main_menu
.endproc

.proc remote_run_named
    copy_bytes game_name, launch_block + LaunchBlock::name, NAME_LENGTH
    lda launch_block + LaunchBlock::start_bank
    sta start_bank
    lda launch_block + LaunchBlock::flags
    sta launch_flags
    jsr take_over
    jmp launch_in_place
.endproc
