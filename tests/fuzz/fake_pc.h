/* The demo on the host: drivers/pc/pc.h with the simulated 8042 behind it. */
#ifndef FAKE_PC_H
#define FAKE_PC_H

#include "fuzz.h"

/* Boots, sends these bytes to COM1, and runs the shell until it has read them all or has stopped.
 * Then it checks that the shell still obeys a command. */
void fake_pc_run(const void *input, size_t size);

#endif
