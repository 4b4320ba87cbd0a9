/* Gives the demo one more command, by the linker's --wrap, so that its own objects are measured. */
#include "drivers/pc/pc.h"
#include "kernel/input.h"
#include "kernel/shell/shell.h"
#include "kernel/text.h"

void probe(void);
/* NOLINTBEGIN(bugprone-reserved-identifier) */
bool __real_shell_execute(char *line);
bool __wrap_shell_execute(char *line);

bool __wrap_shell_execute(char *line)
{
    if (!starts_with(line, "probe"))
        return __real_shell_execute(line);
    console_flush();
    interrupts_off();
    clack_listen(&keyboard, same_word(line, "probe listening"));
    probe();
    clack_listen(&keyboard, false);
    clack_release_all(&keyboard);
    clack_set_locks(&keyboard, 0);
    clack_flush(&keyboard);
    interrupts_restore(true);
    return true;
}
/* NOLINTEND(bugprone-reserved-identifier) */
