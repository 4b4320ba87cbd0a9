#include "machine.h"

#define inb(port)        port_in(0, port)
#define outb(port, data) port_out(0, port, data)
