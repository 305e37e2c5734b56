; Tests of what the PPU sees. One byte of each 1 KiB CHR bank is marked with the bank's number.

MARK = $03F0                    ; in a tile that the font leaves blank
PROBE = MARK + 1

.segment "IN_WRAM"

.macro expect_ppu number, address, value
        set_ppu_address address
        jsr read_ppu
        cmp #value
        check number
.endmacro

.macro poke_ppu address, value
        set_ppu_address address
        poke PPU_DATA, value
.endmacro

.proc read_ppu
        lda PPU_DATA            ; the PPU answers one read late
        lda PPU_DATA
        rts
.endproc

; Returns the mark in slot Y of the PPU's space: 0 to 7 for patterns, 8 to 11 for nametables.
.proc read_mark
        tya
        asl
        asl
        ora #>MARK
        sta PPU_ADDRESS
        poke PPU_ADDRESS, <MARK
        jmp read_ppu
.endproc

.proc mark_chr_banks
        poke CARD_CONTROL, HOME_CONTROL | CHR_1K
        ldx #0
next:   stx CHR_BANKS
        set_ppu_address MARK
        stx PPU_DATA
        inx
        bne next
        jmp go_home
.endproc

; The check's number is the slot's plus 1.
.proc test_chr_1k
        poke CARD_CONTROL, HOME_CONTROL | CHR_1K
        ldx #0
slot:   txa
        tay
        poke temp, 0
bank:   lda temp
        sta CHR_BANKS, x
        jsr read_mark
        cmp temp
        jsr check_x
        inc temp
        bne bank
        inx
        cpx #8
        bne slot
        rts
.endproc

; The 8 KiB bank that a latch of $2B chooses in each mode.
chr_banks:      .byte 0, 3, 0, 2, 3, 3, 1, 0

; Checks 1 to 8 are modes 0 to 7.
.proc test_latch_chr
        ldy #0
        ldx #0
next:   jsr choose_latch_mode
        poke $8000, $2B
        jsr read_mark
        lsr
        lsr
        lsr
        cmp chr_banks, x
        jsr check_x
        inx
        cpx #8
        bne next
        poke BANKING_4M, 2      ; 2M and 4M use the low two bits, whatever the mode
        expect_ppu 9, MARK, 2 * 8
        rts
.endproc

; Sets Z if pattern memory takes a write.
.proc try_chr_write
        set_ppu_address PROBE
        jsr read_ppu
        eor #$FF
        sta temp
        set_ppu_address PROBE
        lda temp
        sta PPU_DATA
        set_ppu_address PROBE
        jsr read_ppu
        cmp temp
        rts
.endproc

; Sets Z if it does not.
.proc try_chr_protected
        jsr try_chr_write
        php
        pla
        and #$02
        rts
.endproc

; Checks 1 to 8 are modes 0 to 7.
.proc test_chr_protection
        ldx #0
next:   jsr choose_latch_mode
        cpx #4
        bcs protected
        jsr try_chr_write
        jmp judge
protected:
        jsr try_chr_protected
judge:  jsr check_x
        inx
        cpx #8
        bne next

        poke MODE_WRITABLE, LATCH_MODE * 7
        jsr try_chr_write
        check 9
        poke MODE_ONE_SCREEN, LATCH_MODE * 4
        jsr try_chr_write
        check 10
        rts
.endproc

.proc test_chr_lock
        poke MODE_ONE_SCREEN, LATCH_MODE * 5 | SECOND_PAGE
        poke_ppu PROBE, 0       ; locks
        poke MODE_PROTECTED, LATCH_MODE * 1
        jsr try_chr_protected
        check 1
        poke MODE_PROTECTED, LATCH_MODE * 4 ; unlocks
        poke MODE_PROTECTED, LATCH_MODE * 1
        jsr try_chr_write
        check 2
        poke MODE_ONE_SCREEN, LATCH_MODE * 5
        poke_ppu PROBE, 0       ; does not lock
        poke MODE_PROTECTED, LATCH_MODE * 1
        jsr try_chr_write
        check 3
        rts
.endproc

.macro fetch_tile address
        set_ppu_address address
        lda PPU_DATA
.endmacro

.proc test_mmc4
        .repeat 8, i
        poke CHR_BANKS + i, $40 + i / 2 * $10 + 3 ; the low two bits do not count
        .endrepeat
        poke CARD_CONTROL, (HOME_CONTROL & ~NO_MMC4) | CHR_1K
        fetch_tile $0FD8
        fetch_tile $1FD8
        expect_ppu 1, $0400 + MARK, $41
        expect_ppu 2, $1800 + MARK, $62
        fetch_tile $1FE8
        expect_ppu 3, $1800 + MARK, $72
        expect_ppu 4, $0400 + MARK, $41 ; the other table stays
        fetch_tile $0FEE
        expect_ppu 5, $0000 + MARK, $50
        fetch_tile $1FD0        ; the wrong plane
        expect_ppu 6, $1C00 + MARK, $73
        rts
.endproc

; For each mirroring, the page in each of the four nametables.
mirror_pages:   .byte %0000, %1111, %1010, %1100

; Checks 1 to 4 are page 0, page 1, vertical and horizontal.
.proc test_mirroring
        poke_ppu $2000 + MARK, 0
        poke_ppu $2400 + MARK, 1
        ldx #0
next:   txa
        lsr
        tay
        lda #LATCH_MODE * 1
        bcc :+
        ora #SECOND_PAGE
:       sta MODE_ONE_SCREEN, y
        ldy #11
table:  jsr read_mark
        lsr
        rol temp
        dey
        cpy #8
        bcs table
        lda temp
        and #$0F
        cmp mirror_pages, x
        jsr check_x
        inx
        cpx #4
        bne next
        rts
.endproc

.proc test_chr_nametables
        .repeat 4, i
        poke NAMETABLE_BANKS + i, $F0 - i * 9
        .endrepeat
        poke CARD_CONTROL, HOME_CONTROL & ~CIRAM
        .repeat 4, i
        expect_ppu 1 + i, $2000 + i * $400 + MARK, $F0 - i * 9
        .endrepeat
        expect_ppu 5, $3400 + MARK, $F0 - 9
        poke MODE_PROTECTED, LATCH_MODE * 7 ; protection does not reach them
        poke_ppu $2000 + PROBE, $6D
        poke CHR_BANKS, $F0
        poke CARD_CONTROL, HOME_CONTROL | CHR_1K
        expect_ppu 6, PROBE, $6D
        rts
.endproc
