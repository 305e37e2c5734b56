; Tests of the parallel port and the floppy controller. Nothing is written to a disk.

PORT = $450A
FDC_OUTPUT = $450A
FDC_STATUS = $450C
FDC_RATE = $450C
FDC_DATA = $450D

DRIVE_1_RUNNING = $2D
NO_DRIVE = $0C
RATE_500K = 0
RATE_250K = 2
SPECIFY = $03
SENSE_DRIVE = $04
READ_ID = $4A
RESULT_SIZE = 7

.segment "IN_WRAM"

.proc skip_test
        lda #SKIPPED
        jmp end_test
.endproc

.proc test_parallel_port
        bit CARD_STATE_1
        bmi skip_test           ; a PC is sending
        lda PORT
        lda CARD_STATE_1
        ldx PORT
        ldy CARD_STATE_1
        and #$80
        cmp #$80
        check 1
        tya
        and #$80
        check 2
        rts
.endproc

; Waits up to about two seconds for the controller. Returns its status in A, or sets C.
.proc wait_for_controller
        poke temp, 5
        ldx #0
        ldy #0
next:   lda FDC_STATUS
        bmi ready
        dex
        bne next
        dey
        bne next
        dec temp
        bne next
        sec
        rts
ready:  and #$F0
        clc
        rts
.endproc

.macro expect_status number, value
        jsr wait_for_controller
        cmp #value
        check number
.endmacro

.proc send
        pha
        jsr wait_for_controller
        pla
        sta FDC_DATA
        rts
.endproc

.macro send_byte value
        lda #value
        jsr send
.endmacro

.proc wake_controller
        poke CARD_CONTROL, HOME_CONTROL | FLOPPY
        poke FDC_OUTPUT, 0
        poke FDC_OUTPUT, NO_DRIVE
        rts
.endproc

.proc test_controller
        jsr wake_controller
        expect 1, FDC_OUTPUT, NO_DRIVE
        expect_status 2, $80
        send_byte $1F           ; no such command
        expect_status 3, $D0
        expect 4, FDC_DATA, $80
        send_byte SENSE_DRIVE
        expect_status 5, $90
        send_byte 5
        expect_status 6, $D0
        lda FDC_DATA
        and #$AF
        cmp #$28 | 5
        check 7
        rts
.endproc

.bss
id_result:      .res RESULT_SIZE

.segment "IN_WRAM"

; Reads an ID at the rate in A. Sets Z if one was found. With no disk there is no answer.
.proc read_id
        sta FDC_RATE
        send_byte READ_ID
        send_byte 1
        poke temp + 1, 0
next:   jsr wait_for_controller
        bcs no_disk
        lda FDC_DATA
        ldx temp + 1
        sta id_result, x
        inc temp + 1
        cpx #RESULT_SIZE - 1
        bne next
        lda id_result
        and #$C0
        rts
no_disk:
        poke FDC_OUTPUT, 0
        jmp skip_test
.endproc

.proc test_disk
        jsr wake_controller
        poke FDC_OUTPUT, DRIVE_1_RUNNING
        send_byte SPECIFY
        send_byte $DF
        send_byte $03
        lda #RATE_500K
        jsr read_id
        beq found
        lda #RATE_250K
        jsr read_id
found:  php
        poke FDC_OUTPUT, NO_DRIVE
        plp
        check 1
        expect 2, id_result + 6, 2 ; 512 bytes a sector
        rts
.endproc
