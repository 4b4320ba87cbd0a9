/* The demo kernel's start. */
#include "console/console.h"
#include "drivers/pc/pc.h"
#include "files.h"
#include "idt.h"
#include "input.h"
#include "shell/shell.h"

enum {
    MULTIBOOT_LOADER_MAGIC = 0x2BADB002,
    MULTIBOOT_HAS_COMMAND_LINE = 0x04,
    MULTIBOOT_HAS_MODULES = 0x08
};

struct multiboot_module {
    const uint8_t *start, *end;
    const char *name;
    uint32_t reserved;
};

struct multiboot_info {
    uint32_t flags, lower_memory, upper_memory, boot_device;
    const char *command_line;
    uint32_t module_count;
    const struct multiboot_module *modules;
};

_Noreturn void kernel_main(uint32_t magic, const struct multiboot_info *info);

void kernel_main(uint32_t magic, const struct multiboot_info *info)
{
    uint32_t flags = magic == MULTIBOOT_LOADER_MAGIC ? info->flags : 0;
    idt_init();
    pic_init(1 << IRQ_TIMER | 1 << IRQ_KEYBOARD | 1 << IRQ_SERIAL | 1 << IRQ_MOUSE);
    pit_init();
    serial_init();
    input_init();
    console_init();
    interrupts_restore(true);

    files_clear();
    for (uint32_t i = 0; (flags & MULTIBOOT_HAS_MODULES) && i < info->module_count; i++) {
        const struct multiboot_module *module = &info->modules[i];
        if (!files_add(module->name ? module->name : "", module->start,
                       (size_t)(module->end - module->start)))
            shell_error("module %u is left out: there is room for %u files", (unsigned)i + 1,
                        FILES_MAX);
    }
    shell_start(flags & MULTIBOOT_HAS_COMMAND_LINE ? info->command_line : "");
    for (;;)
        shell_step();
}
