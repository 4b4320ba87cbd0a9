/* The commands that change how the keyboard types. */
#include "drivers/pc/pc.h"
#include "kernel/input.h"
#include "kernel/text.h"
#include "lib/bytes.h"
#include "lib/utf8.h"
#include "shell.h"

/* Each in the order of its enum or table. */
#define OFF_ON        "off|on"
#define REPEAT_MODES  "on|late|half|late-half|off"
#define COMPOSE_MODES "dec|multi|off"
#define ORDERS        "any|strict"
#define TABLES        "dec|x11"
#define COMPOSE_KEYS  "none|menu|ralt|rctrl|lwin|rwin|caps|scroll"

enum {
    DEFAULT_DELAY_MS = 500,
    DEFAULT_PERIOD_MS = 92,
    RATE_MAX = 100
};

static const uint8_t compose_keys[] = {
    CLACK_KEY_NONE,     CLACK_KEY_MENU,      CLACK_KEY_RIGHT_ALT, CLACK_KEY_RIGHT_CTRL,
    CLACK_KEY_LEFT_GUI, CLACK_KEY_RIGHT_GUI, CLACK_KEY_CAPS_LOCK, CLACK_KEY_SCROLL_LOCK,
};

bool run_int16(char *arguments)
{
    unsigned values[3] = {0, 0, 0};
    int count = parse_numbers(arguments, 16, 0xFFFF, values, CLACK_COUNT(values));
    if (count <= 0)
        return count == 0 && shell_usage();
    struct clack_registers registers = {(uint16_t)values[0], (uint16_t)values[1],
                                        (uint16_t)values[2], false};
    notices.wait_was_ended = false;
    bios_int16(&registers);
    if (notices.wait_was_ended)
        return shell_error("input on COM1 ended the wait for a key");
    console_print("AX=%04X BX=%04X ZF=%d\n", registers.ax, registers.bx, registers.zero_flag);
    return true;
}

static struct clack_typing get_typing(void)
{
    struct clack_typing typing;
    bool were_on = interrupts_off();
    clack_get_typing(&keyboard, &typing);
    interrupts_restore(were_on);
    return typing;
}

static bool set_typing(const struct clack_typing *typing)
{
    bool were_on = interrupts_off();
    clack_set_typing(&keyboard, typing);
    interrupts_restore(were_on);
    return true;
}

/* A period in milliseconds and a rate in tenths are each other's inverse. */
static unsigned inverse(unsigned value)
{
    return (10000 + value / 2) / value;
}

void print_repeat(void)
{
    struct clack_typing typing = get_typing();
    console_print("repeat     %s", typing.delay_ms ? choice_at(REPEAT_MODES, typing.mode) : "off");
    if (typing.delay_ms != 0 && typing.period_ms == 0)
        console_print(", after %u ms, once", typing.delay_ms);
    else if (typing.delay_ms != 0)
        console_print(", after %u ms, %u.%u a second", typing.delay_ms,
                      inverse(typing.period_ms) / 10, inverse(typing.period_ms) % 10);
    console_print("\nclick      %s\n", choice_at(OFF_ON, typing.click));
}

/* A rate as print_repeat shows it: 30, 10.9 or once. */
static bool parse_rate(char *word, unsigned *period_ms)
{
    unsigned whole = 0;
    unsigned tenth = 0;
    size_t length = text_length(word);
    if (same_word(word, "once")) {
        *period_ms = 0;
        return true;
    }
    if (length > 2 && (word[length - 2] == '.' || word[length - 2] == ',')) {
        if (!parse_number(word + length - 1, 10, 9, &tenth))
            return false;
        word[length - 2] = '\0';
    }
    if (!parse_number(word, 10, RATE_MAX, &whole))
        return false;
    unsigned tenths = 10 * whole + tenth;
    *period_ms = tenths > 0 ? inverse(tenths) : 0;
    return tenths > 0 && tenths <= 10 * RATE_MAX;
}

bool run_repeat(char *arguments)
{
    struct clack_typing typing = get_typing();
    const char *first = take_word(&arguments);
    char *second = only_word(arguments);
    bool alone = second && *second == '\0';
    if (*first == '\0') {
        print_repeat();
        return true;
    }
    if (alone && choose(first, REPEAT_MODES) != CLACK_NONE) {
        typing.mode = (enum clack_repeat_mode)choose(first, REPEAT_MODES);
        typing.delay_ms = typing.delay_ms ? typing.delay_ms : DEFAULT_DELAY_MS;
    } else if (alone && same_word(first, "default")) {
        typing = (struct clack_typing){DEFAULT_DELAY_MS, DEFAULT_PERIOD_MS, CLACK_REPEAT_NORMAL,
                                       typing.click};
    } else if (alone || !second) {
        return shell_usage();
    } else if (parse_number(first, 10, CLACK_REPEAT_MAX_MS, &typing.delay_ms) &&
               typing.delay_ms > 0 && parse_rate(second, &typing.period_ms)) {
        typing.mode = CLACK_REPEAT_NORMAL;
    } else {
        return shell_error("the delay is 1 to %u ms, and the rate 0.1 to %u a second, in tenths",
                           CLACK_REPEAT_MAX_MS, RATE_MAX);
    }
    return set_typing(&typing);
}

bool run_click(char *arguments)
{
    struct clack_typing typing = get_typing();
    int choice = choose(only_word(arguments), OFF_ON);
    typing.click = choice == 1;
    return choice == CLACK_NONE ? shell_usage() : set_typing(&typing);
}

void print_compose(void)
{
    struct clack_compose_config config;
    clack_compose_get(&compose, &config);
    console_print("compose    %s", choice_at(COMPOSE_MODES, config.mode));
    console_print(", order %s", choice_at(ORDERS, config.strict_order));
    console_print(", extkey %s", choice_at(OFF_ON, config.extkey));
    console_print(", altnnn %s", choice_at(OFF_ON, !config.no_alt_nnn));
    console_print(", table %s", choice_at(TABLES, config.table != NULL));
    for (unsigned i = 1; i < sizeof compose_keys; i++) {
        if (compose_keys[i] == config.compose_key)
            console_print(", key %s", choice_at(COMPOSE_KEYS, i));
    }
    for (size_t i = 0; i < CLACK_DEAD_CHARACTERS_MAX && config.dead[i] != 0; i++)
        console_print("%s%c", i == 0 ? ", dead " : "", config.dead[i]);
    console_print("\n");
}

static bool parse_dead_characters(const char *text, struct clack_compose_config *config)
{
    clack_zero(config->dead, sizeof config->dead);
    for (size_t count = 0; *text != '\0';) {
        int32_t character = clack_utf8_next(&text);
        if (character == ' ')
            continue;
        if (clack_is_control(character) || character >= CLACK_REPLACEMENT)
            return shell_error("a dead character must be printable, and below U+FFFD");
        if (count == CLACK_DEAD_CHARACTERS_MAX)
            return shell_error("there may be %u dead characters at most",
                               CLACK_DEAD_CHARACTERS_MAX);
        config->dead[count++] = (uint16_t)character;
    }
    return true;
}

static bool parse_compose_setting(const char *name, const char *value,
                                  struct clack_compose_config *config)
{
    int choice;
    if (value && *value == '\0' && (choice = choose(name, COMPOSE_MODES)) != CLACK_NONE)
        config->mode = (enum clack_compose_mode)choice;
    else if (same_word(name, "order") && (choice = choose(value, ORDERS)) != CLACK_NONE)
        config->strict_order = choice;
    else if (same_word(name, "extkey") && (choice = choose(value, OFF_ON)) != CLACK_NONE)
        config->extkey = choice;
    else if (same_word(name, "altnnn") && (choice = choose(value, OFF_ON)) != CLACK_NONE)
        config->no_alt_nnn = !choice;
    else if (same_word(name, "table") && (choice = choose(value, TABLES)) != CLACK_NONE)
        config->table = choice ? &clack_compose_x11 : NULL;
    else if (same_word(name, "key") && (choice = choose(value, COMPOSE_KEYS)) != CLACK_NONE)
        config->compose_key = compose_keys[choice];
    else
        return shell_usage();
    return true;
}

bool run_compose(char *arguments)
{
    struct clack_compose_config config;
    clack_compose_get(&compose, &config);
    const char *name = take_word(&arguments);
    if (*name == '\0') {
        print_compose();
        return true;
    }
    if (same_word(name, "dead") ? !parse_dead_characters(arguments, &config)
                                : !parse_compose_setting(name, only_word(arguments), &config))
        return false;
    bool were_on = interrupts_off();
    enum clack_status status = clack_compose_set(&compose, &config);
    interrupts_restore(were_on);
    return status == CLACK_OK || shell_error("%s", clack_status_text(status));
}

bool run_codepage(char *arguments)
{
    const char *word = only_word(arguments);
    if (!word)
        return shell_usage();
    if (*word == '\0') {
        console_print("code page  %u, of 437 850 852 866 1252\n", clack_code_page(&keyboard));
        return true;
    }
    unsigned number = 0;
    parse_number(word, 10, 0xFFFF, &number);
    bool were_on = interrupts_off();
    enum clack_status status = clack_set_code_page(&keyboard, number);
    interrupts_restore(were_on);
    return status == CLACK_OK ||
           shell_error("unknown code page \"%s\"; there are 437, 850, 852, 866 and 1252", word);
}

bool run_scanset(char *arguments)
{
    const char *word = only_word(arguments);
    int set = choose(word, "auto|1|2|3");
    if (word && *word == '\0') {
        print_ps2();
        return true;
    }
    if (set == CLACK_NONE)
        return shell_usage();
    bool were_on = interrupts_off();
    enum clack_status status = clack_ps2_set_scan_set(&ps2, (unsigned)set);
    interrupts_restore(were_on);
    if (status == CLACK_UNSUPPORTED)
        return shell_error("the keyboard or the controller refused scan set %d", set);
    return status == CLACK_OK || shell_error("%s", clack_status_text(status));
}
