/* How long a user waits for starts, loads, snapshots and uploads, and how much memory a run takes.
 */
#pragma once

/* Call it while this process is still small: a child's peak memory starts from its parent's. */
void print_figures(unsigned rounds);
