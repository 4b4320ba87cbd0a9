/* The porting guide's way in, for measuring: German and the terminal reader, with no linker flags.
 */
#include "clack_static.h"
#include "layouts/de.h"

static struct clack_pc pc;

void start(void);
int on_interrupt(void);

void start(void)
{
    clack_pc_init(&pc, &clack_layout_de);
}

int on_interrupt(void)
{
    clack_ps2_interrupt(&pc.ps2);
    return clack_terminal_read(&pc.terminal, &pc.kbd);
}
