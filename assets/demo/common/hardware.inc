; The registers of the console and of the Super Magic Card, and the header of an FFE game file.

PPU_CONTROL     = $2000
PPU_MASK        = $2001
PPU_STATUS      = $2002
PPU_SCROLL      = $2005
PPU_ADDRESS     = $2006
PPU_DATA        = $2007
PULSE_1         = $4000
PULSE_2         = $4004
TRIANGLE        = $4008
NOISE           = $400C
DMC_CONTROL     = $4010
OAM_DMA         = $4014
APU_ENABLE      = $4015
PAD_1           = $4016
APU_FRAME       = $4017

NAMETABLE       = $2000
ATTRIBUTES      = $23C0
PALETTE         = $3F00

BUTTON_A        = $80
BUTTON_B        = $40
BUTTON_START    = $10
BUTTON_DOWN     = $04
BUTTON_LEFT     = $02
BUTTON_RIGHT    = $01

FDS_ENABLE      = $4023
FDS_ACKNOWLEDGE = $4024
FDS_CONTROL     = $4025

; The latch mode goes in D7-5 of any of these, and the page or the mirroring in D4.
MODE_WRITABLE_ONE_SCREEN = $42FC
MODE_WRITABLE   = $42FD
MODE_ONE_SCREEN = $42FE
MODE_PROTECTED  = $42FF
SECOND_PAGE     = $10
HORIZONTAL      = $10
LATCH_MODE      = $20           ; times its number

; A write to any of these also loads the latch.
BANKING_4M      = $43FC
BANKING_2M      = $43FE
BANKING_LATCH   = $43FF

CARD_CONTROL    = $4500
CARD_STATE_1    = $4500
CARD_STATE_2    = $4501
IRQ_STOP        = $4501
IRQ_LOW         = $4502
IRQ_HIGH        = $4503
PRG_BANKS       = $4504
CHR_BANKS       = $4510
NAMETABLE_BANKS = $4518

; Bits of CARD_CONTROL.
CHR_1K          = $01
CIRAM           = $02
NO_MMC4         = $04
COUNT_A12       = $08
FLOPPY          = $08
PLAY            = $40
PASS_THROUGH    = $80

; A native game with no trainer. The sizes, in 8 KiB banks, are those of game.cfg.
.macro ffe_header
        .segment "HEADER"
        .byte $80, LATCH_MODE * 1, 0
        .byte 4, 2, 3           ; PRG, CHR, and the bank that starts at $E000
        .byte 0, $AA
        .byte $AA, $BB, 0
.endmacro

.macro set_ppu_address address
        lda #>(address)
        sta PPU_ADDRESS
        lda #<(address)
        sta PPU_ADDRESS
.endmacro

.macro set_pointer pointer, address
        lda #<(address)
        sta pointer
        lda #>(address)
        sta pointer + 1
.endmacro

.macro wait_for_vblank
        .local wait
wait:   bit PPU_STATUS
        bpl wait
.endmacro

; Interrupts, picture and sound off, RAM cleared, and the PPU given time to wake. Leaves X = 0.
.macro start_console
        .local clear
        sei
        cld
        ldx #$FF
        txs
        inx
        stx PPU_CONTROL
        stx PPU_MASK
        stx DMC_CONTROL
        stx APU_ENABLE
        stx IRQ_STOP
        lda #$40
        sta APU_FRAME
        txa
clear:  .repeat 8, page
        sta page * $100, x
        .endrepeat
        inx
        bne clear
        bit PPU_STATUS
        wait_for_vblank
        wait_for_vblank
.endmacro

; Shifts pad 1 into `buttons`.
.macro read_pad buttons
        .local next
        lda #1
        sta PAD_1
        sta buttons
        lsr
        sta PAD_1
next:   lda PAD_1
        and #3                  ; either of the Famicom's pads
        cmp #1
        rol buttons
        bcc next
.endmacro
