/* What the link's tests and the benchmark share: an emulator that serves a socket, and a game that
 * fills the card. */
#pragma once

#include "support/process.h"

/* Starts a command line that has `--link socket_path` in it, and waits until it listens. */
process_t start_listening(const char *socket_path, const char *const *argv);

/* An FFE file of a native game with 512 KiB of PRG and 256 KiB of CHR: a public NROM game in the
 * banks that it starts with, and seeded noise in all the others. */
const char *full_size_game(void);
#define FULL_SIZE_GAME_SOURCE "games/croom.nes"

typedef enum { OVER_SOCKET, OVER_DEVICE } link_route_t;

/* Starts `smc801 link` with these arguments. As a device, the socket is reached through the preload
 * library, so no real port is ever opened. */
process_t link_start(link_route_t route, const char *socket_path, const char *const *arguments);
