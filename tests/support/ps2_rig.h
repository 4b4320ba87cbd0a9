/* The test bench with the real driver on the simulated 8042. */
#ifndef PS2_RIG_H
#define PS2_RIG_H

#include "rig.h"
#include "sim8042.h"

extern struct clack_ps2 ps2;
extern struct clack_ps2_config config;
extern bool with_tick;

int set_up(void **state);
enum clack_status init(void);

/* An init that must succeed. */
void start(void);

void run(unsigned milliseconds);
void tap(uint8_t key);

/* Bytes as they come out of the controller, after any translation. */
void arrive(const char *hex, uint8_t flags);

/* That the A key works, and nothing is left held. */
void assert_types(void);

struct clack_ps2_info info(void);

#endif
