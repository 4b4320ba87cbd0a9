/* The readers, and the steps that choose one. Each prints all that is waiting. */
#include "player.h"

/* The other bits are private. */
#ifdef RELEASE_1_0_0
#define PUBLIC_MODIFIERS 0x1FFFu
#else
#define PUBLIC_MODIFIERS 0x3FFFu
#endif

static void (*reader)(void);
static bool busy; /* the host does not read, so keys pile up */
static struct clack_editor editor;
static char line[24], history[64];
static unsigned shown_modifiers, shown_flags, shown_leds;

static void read_events(void)
{
    for (struct clack_event event; clack_read_event(&parts.kbd, &event);) {
        printf(" %s(key=%02X", event.flags & CLACK_EVENT_UP ? "up" : "down", event.key);
        if (event.character != CLACK_NONE)
            printf(",char=%04X", (unsigned)event.character);
        printf(",mods=%04X%s%s%s)", event.modifiers & PUBLIC_MODIFIERS,
               event.flags & CLACK_EVENT_SILENT ? ",silent" : "",
               event.flags & CLACK_EVENT_REPEAT ? ",repeat" : "",
               event.flags & CLACK_EVENT_COMPOSED ? ",composed" : "");
    }
}

static void read_text(void)
{
    for (int32_t character; (character = clack_read_char(&parts.kbd)) != CLACK_NONE;)
        printf(" U+%04X", (unsigned)character);
}

static void read_words(uint16_t read_function)
{
    for (;;) {
        struct clack_registers peeked = {.ax = read_function + 0x100};
        struct clack_registers taken = {.ax = read_function};
        clack_int16(&parts.kbd, &peeked);
        if (peeked.zero_flag)
            return;
        clack_int16(&parts.kbd, &taken);
        printf(" %04X", taken.ax);
        if (peeked.ax != taken.ax)
            printf("(peeked=%04X)", peeked.ax);
    }
}

static void read_bios(void)
{
    read_words(0x1000);
}

static void read_bios84(void)
{
    read_words(0x0000);
}

static void read_dos(void)
{
    for (int byte; (byte = clack_stream_read(&parts.stream)) != CLACK_NONE;)
        printf(" %02X", byte);
}

static void read_acorn(void)
{
    for (int byte; (byte = clack_acorn_read(&parts.acorn)) != CLACK_NONE;)
        printf(" %02X", byte);
}

#ifndef RELEASE_1_0_0
static struct clack_terminal terminal;

static void read_tty(void)
{
    for (int byte; (byte = clack_terminal_read(&terminal, &parts.kbd)) != CLACK_NONE;)
        printf(" %02X", byte);
}
#endif

static void read_records(void)
{
    for (struct clack_record record;
         parts.has_records && clack_records_read(&parts.records, &record, 1) == 1;) {
        const struct clack_key_record *key = &record.event.key;
        const struct clack_mouse_record *mouse = &record.event.mouse;
        if (record.type == CLACK_RECORD_KEY)
            printf(" %s(vk=%02X,scan=%02X,char=%04X,state=%04X,count=%u)",
                   key->down ? "down" : "up", key->virtual_key, key->scan_code, key->character,
                   key->control_state, key->repeat_count);
        else
            printf(" mouse(x=%d,y=%d,buttons=%X,flags=%X,state=%04X)", mouse->position.x,
                   mouse->position.y, mouse->buttons, mouse->flags, mouse->control_state);
    }
}

static void print_escaped(const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        printf(text[i] > ' ' && text[i] < '|' ? "%c" : "\\x%02X", (uint8_t)text[i]);
}

static void print_echo(void *context, const char *text, size_t length)
{
    (void)context;
    print_escaped(text, length);
}

static void print_other_key(void *context, int32_t key, unsigned modifiers)
{
    (void)context;
    printf(" other(%X,mods=%04X)", (unsigned)key, modifiers & PUBLIC_MODIFIERS);
}

static void read_editor(void)
{
    for (enum clack_status status; (status = clack_editor_poll(&editor)) != CLACK_EMPTY;) {
        printf(status == CLACK_OK ? " line=" : " cancelled=");
        print_escaped(line, strlen(line));
    }
}

static const struct {
    const char *name;
    void (*read)(void);
} readers[] = {
    {"events", read_events},   {"text", read_text},     {"bios", read_bios},
    {"bios84", read_bios84},   {"dos", read_dos},       {"acorn", read_acorn},
    {"records", read_records}, {"editor", read_editor}, {"held", print_held_keys},
#ifndef RELEASE_1_0_0
    {"tty", read_tty},
#endif
};

void readers_reset(void)
{
    struct clack_editor_config config = {.echo = print_echo,
                                         .other_key = print_other_key,
                                         .line = line,
                                         .line_size = sizeof line,
                                         .history = history,
                                         .history_size = sizeof history};
    clack_editor_init(&editor, &parts.stream, &config);
    clack_editor_begin(&editor, 0);
#ifndef RELEASE_1_0_0
    terminal = (struct clack_terminal){0};
#endif
    reader = read_events;
    busy = false;
    shown_modifiers = shown_flags = shown_leds = 0;
}

static void choose_reader(const char *name)
{
    for (size_t i = 0; i < COUNT(readers); i++) {
        if (same(name, readers[i].name)) {
            reader = readers[i].read;
            return;
        }
    }
    unknown(name);
}

bool readers_take(const struct step *step)
{
    if (same(step->name, "read")) {
        choose_reader(step->first);
    } else if (same(step->name, "busy") || same(step->name, "ready")) {
        busy = same(step->name, "busy");
#ifndef RELEASE_1_0_0
    } else if (same(step->name, "terminal")) {
        terminal.application_cursor |= same(step->first, "application");
        terminal.code_page |= same(step->first, "code-page");
        terminal.alt_sets_top_bit |= same(step->first, "top-bit");
        terminal.backspace_is_08 |= same(step->first, "backspace");
#endif
    } else {
        return false;
    }
    return true;
}

static void print_if_changed(const char *name, unsigned *shown, unsigned value)
{
    if (value != *shown)
        printf(" %s=%04X", name, value);
    *shown = value;
}

void print_news(void)
{
    struct clack_registers shift_flags = {.ax = 0x1200};
    if (!busy)
        reader();
    clack_int16(&parts.kbd, &shift_flags);
    print_if_changed("modifiers", &shown_modifiers, clack_modifiers(&parts.kbd) & PUBLIC_MODIFIERS);
    print_if_changed("flags", &shown_flags, shift_flags.ax);
    print_if_changed("leds", &shown_leds, clack_leds(&parts.kbd));
}
