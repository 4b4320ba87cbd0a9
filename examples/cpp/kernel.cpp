// A C++ kernel, with a driver class for a console that knows no escape sequences.
#include "clack_static.h"
#include "layouts/de.h"
#include "machine.h"

class Keyboard
{
  public:
    bool activate()
    {
        pc.terminal.characters_only = true;
        return clack_pc_init(&pc, &clack_layout_de) == CLACK_OK;
    }

    void handle_interrupt()
    {
        clack_ps2_interrupt(&pc.ps2);
        for (int byte; (byte = clack_terminal_read(&pc.terminal, &pc.kbd)) != CLACK_NONE;)
            put_byte(byte == '\r' ? '\n' : static_cast<char>(byte));
    }

  private:
    clack_pc pc{}; // The braces make it all zeros, wherever the object lives.
};

static Keyboard keyboard;

void kernel_main()
{
    route_irq_1([] { keyboard.handle_interrupt(); });
    print(keyboard.activate() ? "Type: " : "No keyboard\n");
    for (;;)
        wait_for_interrupt();
}
