/* The simulated keyboard and mouse, as their controller sees them. */
#ifndef SIM_DEVICES_H
#define SIM_DEVICES_H

#include "sim8042.h"

void device_receive(struct sim_device *device, uint8_t byte);

/* The next byte on the wire, or -1. */
int device_next_byte(struct sim_device *device);

/* Knows the simulated keys and the replies. */
uint8_t sim_translate(uint8_t byte);

#endif
