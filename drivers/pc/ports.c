/* Port access for the library, and the power and reset switches. */
#include "io.h"
#include "pc.h"

enum {
    QEMU_POWER_PORT = 0x604,
    BOCHS_POWER_PORT = 0xB004,
    ACPI_SLEEP_ENABLE = 0x2000,
    CONTROLLER_COMMAND_PORT = 0x64,
    CONTROLLER_PULSE_RESET = 0xFE,
    CHIPSET_RESET_PORT = 0xCF9,
    CHIPSET_HARD_RESET = 0x06
};

uint8_t pc_port_in(void *context, uint16_t port)
{
    (void)context;
    return inb(port);
}

void pc_port_out(void *context, uint16_t port, uint8_t value)
{
    (void)context;
    outb(port, value);
}

void pc_power_off(void)
{
    outw(QEMU_POWER_PORT, ACPI_SLEEP_ENABLE);
    outw(BOCHS_POWER_PORT, ACPI_SLEEP_ENABLE);
}

void pc_reboot(void)
{
    outb(CONTROLLER_COMMAND_PORT, CONTROLLER_PULSE_RESET);
    outb(CHIPSET_RESET_PORT, CHIPSET_HARD_RESET);
    cpu_stop();
}
