/* The two 8259 interrupt controllers. */
#include "io.h"
#include "pc.h"

enum {
    MASTER = 0x20, /* each one's data port is the next */
    SLAVE = 0xA0,
    INIT_WITH_FOUR_WORDS = 0x11,
    MODE_8086 = 0x01
};

static void init_one(uint16_t port, uint8_t first_vector, uint8_t wiring, uint8_t enabled)
{
    outb(port, INIT_WITH_FOUR_WORDS);
    outb(port + 1, first_vector);
    outb(port + 1, wiring);
    outb(port + 1, MODE_8086);
    outb(port + 1, (uint8_t)~enabled);
}

void pic_init(unsigned enabled_irqs)
{
    /* The BIOS leaves the master on vectors 8 to 15, which belong to CPU exceptions. */
    init_one(MASTER, IRQ_FIRST_VECTOR, 1 << IRQ_CASCADE,
             (uint8_t)(enabled_irqs | 1 << IRQ_CASCADE));
    init_one(SLAVE, IRQ_FIRST_VECTOR + 8, IRQ_CASCADE, (uint8_t)(enabled_irqs >> 8));
}
