/* COM1, at 115200 baud. It receives by interrupt and sends by polling. */
#include "io.h"
#include "pc.h"

enum {
    DATA = 0x3F8,
    INTERRUPT_ENABLE = DATA + 1,
    LINE_CONTROL = DATA + 3,
    MODEM_CONTROL = DATA + 4,
    LINE_STATUS = DATA + 5,

    ON_BYTE_RECEIVED = 0x01,
    DIVISOR_LATCH = 0x80,
    EIGHT_BITS_NO_PARITY = 0x03,
    READY_WITH_INTERRUPT = 0x0B,
    BYTE_RECEIVED = 0x01,
    READY_TO_SEND = 0x20,
    NO_UART = 0xFF,

    RING_SIZE = 4096
};

static volatile uint8_t ring[RING_SIZE];
static volatile unsigned received, consumed;
static bool present;

void serial_init(void)
{
    /* The FIFO stays as it is: switching it would drop what a script has already sent. */
    present = inb(LINE_STATUS) != NO_UART;
    outb(LINE_CONTROL, DIVISOR_LATCH);
    outb(DATA, 1);
    outb(INTERRUPT_ENABLE, 0);
    outb(LINE_CONTROL, EIGHT_BITS_NO_PARITY);
    outb(MODEM_CONTROL, READY_WITH_INTERRUPT);
    outb(INTERRUPT_ENABLE, ON_BYTE_RECEIVED);
}

void serial_interrupt(void)
{
    /* When the ring is full the byte stays in the UART, which makes an emulator hold the rest. */
    while (present && received - consumed < RING_SIZE && (inb(LINE_STATUS) & BYTE_RECEIVED))
        ring[received++ % RING_SIZE] = inb(DATA);
}

int serial_peek(void)
{
    /* A byte that was left in the UART raises no second interrupt. */
    if (received == consumed) {
        bool were_on = interrupts_off();
        serial_interrupt();
        interrupts_restore(were_on);
    }
    return received == consumed ? CLACK_NONE : ring[consumed % RING_SIZE];
}

int serial_read(void)
{
    int byte = serial_peek();
    if (byte != CLACK_NONE)
        consumed++;
    return byte;
}

void serial_write(const char *bytes, size_t length)
{
    for (size_t i = 0; present && i < length; i++) {
        while (!(inb(LINE_STATUS) & READY_TO_SEND)) {
        }
        outb(DATA, (uint8_t)bytes[i]);
    }
}
