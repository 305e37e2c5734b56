; The ROM's side of the parallel link: entering the server, and the special functions.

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
    ldx #FUNCTIONS_SIZE
next:
    dex
    dex
    dex
    bmi refuse_function
    lda functions,x
    cmp packet_address
    bne next
    jsr acknowledge
    lda functions + 2,x
    pha
    lda functions + 1,x
    pha
    lda game_state
    cmp #FROZEN                 ; each routine starts with these flags
    rts

.macro function number, routine
    .byte number
    .addr routine - 1
.endmacro

functions:
    function $00, remote_menu
    function $01, remote_run
    function $02, run_cartridge
    function $03, remote_pause
    function $04, remote_continue
    function $05, remote_keys
    function $10, remote_run_file       ; these two are our own
    function $11, remote_run_named
FUNCTIONS_SIZE = * - functions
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
    jmp park_game               ; so that remote_run finds CHR bank 0 where it expects to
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
