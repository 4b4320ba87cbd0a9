/* What the firmware's files share. */
#include "firmware.h"

struct clack keyboard;
struct clack_compose compose;
const struct clack_compose_config compose_config = {.mode = FIRMWARE_COMPOSE};
uint8_t pending_calls;
uint16_t pending_command;
