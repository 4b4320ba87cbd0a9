/* What helps a newcomer: the first screen, and the way back to a keyboard that they can type on. */
#include "kernel/input.h"
#include "kernel/text.h"
#include "shell.h"

static bool advises;

void print_greeting(void)
{
    console_print("Clack " CLACK_VERSION ": a keyboard layer for x86 kernels.");
    if (!has_working_keyboard()) {
        console_print("\n\nKeyboard: %s. The shell also takes lines from COM1.\n"
                      "No USB keyboard is working either.\n",
                      clack_status_text(input_keyboard_status()));
        print_machine_report();
        return;
    }
    console_print(" Three things to try:\n\n"
                  "  1. Tap left Alt, then type e and ^ to compose ê. Hold a key, and it repeats.\n"
                  "  2. Make F10 list the files:   print $e[0;68;\"dir\";13p\n"
                  "  3. Try another layout:        keyboard de\n\n"
                  "help lists the commands, F12 brings back the us layout, and exit switches "
                  "off.\n\n");
}

void print_layout_advice(void)
{
    const char *name = clack_get_layout(&keyboard)->name;
    if (same_word(name, "us") || !has_working_keyboard())
        return;
    console_end_line();
    console_print("The layout is %s.", name);
    if (layout_switch_name())
        console_print(" To switch: %s.", layout_switch_name());
    console_print("\nIf your keys type other letters than you expect, press F12 first.\n\n");
}

bool is_plain_us(void)
{
    return clack_get_layout(&keyboard) == &clack_default_layout;
}

void restore_plain_us(bool everything)
{
    if (!is_plain_us())
        console_print("The layout was %s, and is now us.\n", clack_get_layout(&keyboard)->name);
    layout_use(&clack_default_layout, 0);
    if (everything) {
        char definitions[] = "reset";
        char dead_characters[] = "dead";
        char usual_prompt[] = ""; /* A prompt can make definitions too. */
        run_remap(definitions);
        run_compose(dead_characters);
        run_prompt(usual_prompt);
        console_plain_colours();
        console_print("Key definitions, dead characters, the prompt and colours are cleared.\n");
    }
}

void advise_on_typing(bool on)
{
    advises = on;
}

static bool has_redefined_characters(void)
{
    struct clack_definition definition;
    for (size_t position = 0; clack_stream_next_definition(&stream, &position, &definition);) {
        if (definition.kind == CLACK_DEFINES_CHARACTER)
            return true;
    }
    return false;
}

const char *typing_advice(void)
{
    static char advice[VGA_COLUMNS];
    if (!advises)
        return "";
    if (!same_word(layout_in_use()->name, "us")) {
        format_text(advice, sizeof advice, ". F12 changes the layout from %s to us",
                    layout_in_use()->name);
        return advice;
    }
    return has_redefined_characters() ? ". Shift+F12 clears key definitions" : "";
}
