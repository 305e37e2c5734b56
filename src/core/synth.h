/* Turns changes of level at CPU cycles into samples: each becomes a band-limited step at the output
 * rate, and the sum goes through the NES's filters (high-pass at 90 and 440 Hz, low-pass at 14
 * kHz). The running arithmetic is all integer, so steps may arrive in any order. */
#pragma once

#include "core/console.h"

enum { SYNTH_TAPS = 16, SYNTH_PHASE_BITS = 8, SYNTH_PHASES = 1 << SYNTH_PHASE_BITS };

typedef struct {
    int32_t state;
    int32_t rate; /* how far the state moves to its input in a sample, out of 65,536 */
} filter_t;

typedef struct {
    uint64_t origin_cycle;      /* of the last flush */
    uint32_t origin_fraction;   /* how far into a sample that was */
    uint64_t samples_per_cycle; /* with 32 fraction bits */
    double sample_rate;
    uint32_t cpu_hz;
    filter_t high_pass_90, high_pass_440, low_pass;
    size_t sample_count;
    int16_t samples[CONSOLE_MAX_SAMPLES];
    uint32_t slopes[CONSOLE_MAX_SAMPLES + SYNTH_TAPS]; /* signed, but allowed to wrap */
    int16_t kernel[SYNTH_PHASES][SYNTH_TAPS];
} synth_t;

void synth_init(synth_t *synth);
void synth_power(synth_t *synth);
void synth_set_clock(synth_t *synth, uint32_t cpu_hz);
void synth_set_rate(synth_t *synth, double hertz);

/* `change` is on the scale of CONNECTOR_SOUND_UNIT. */
void synth_add_step(synth_t *synth, uint64_t cycle, int32_t change);

/* Replaces `samples` with those that are complete at `cycle`. */
void synth_flush(synth_t *synth, uint64_t cycle);

/* Just after a flush at `cycle`. */
void synth_serialize(synth_t *synth, state_io_t *io, uint64_t cycle);
