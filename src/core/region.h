/* The three families of console, and the clocks that tell them apart. */
#ifndef CORE_REGION_H
#define CORE_REGION_H

#include <stdbool.h>
#include <stdint.h>

typedef enum { REGION_NTSC, REGION_PAL, REGION_DENDY, REGION_COUNT } region_t;

typedef struct {
  uint32_t master_hz;
  uint8_t clocks_per_cycle; /* master clocks in a CPU cycle */
  uint8_t clocks_per_dot;   /* master clocks in a PPU dot */
  uint16_t lines;           /* in a frame; the last is the pre-render line */
  uint16_t vblank_line;     /* where the NMI comes */
  bool skips_dot;           /* odd frames are a dot short while rendering */
  bool swaps_emphasis;      /* red and green emphasis trade places */
} region_timing_t;

const region_timing_t *region_timing(region_t region);

/* CPU cycles in a second, to the nearest. */
uint32_t region_cpu_hz(region_t region);

/* Frames in a second while the PPU renders. */
double region_frame_rate(region_t region);

#endif
