/* The library's objects that the firmware's files share. */
#include "firmware.h"

struct clack keyboard;
struct clack_compose compose;
