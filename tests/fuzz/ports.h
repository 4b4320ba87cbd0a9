/* A controller that the driver has set up, and that then gives whatever the fuzzer says. */
#ifndef FUZZ_PORTS_H
#define FUZZ_PORTS_H

#include "fuzz.h"

void ports_start(unsigned scan_set, unsigned mouse_id);

/* One interrupt with this status and byte. It checks that the handler does not spin. */
void ports_interrupt(uint8_t status, uint8_t byte);

#endif
