/* Playing copier games in this process, as the headless runner would. */
#pragma once

#include "system/machine.h"
#include "system/session.h"

#define TEST_FDS_BIOS BUILD_DIR "/tests/doctor/fds_bios.bin"

typedef struct {
    request_t request;
    settings_t settings;
    session_t *session;
} play_t;

/* Headless, with the default settings. play_close() frees it. */
play_t *play_prepare(void);
void play_use_fds_bios(play_t *play);

/* Opens the file, and runs until its game starts. */
void play_open(play_t *play, const char *path);
void play_frames(play_t *play, unsigned count, uint8_t pad);
uint8_t *play_ram(play_t *play);
uint32_t play_picture_crc(const play_t *play);
void play_close(play_t *play);

typedef struct {
    uint16_t mapper;
    uint8_t submapper;
    bool vertical;
    span_t trainer, prg, chr, misc_rom;
} nes2_parts_t;

/* Writes a NES 2.0 file to the scratch folder, and returns its path. */
const char *scratch_nes2(const char *name, const nes2_parts_t *parts);

/* The 8 KiB of tests/doctor/ticker.s, and its variables. */
span_t ticker_program(void);
enum { TICKER_SHOWN_BYTE = 0x20, TICKER_FRAMES, TICKER_IRQS, TICKER_SAVES, TICKER_SAVED = 0x6100 };

/* Runs until the ticker has counted a few frames, however long it takes to load. */
void play_until_ticking(play_t *play);
