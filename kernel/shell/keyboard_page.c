/* keyboard: draws the layout, and lights each key while it is down. */
#include "kernel/console/page.h"
#include "kernel/input.h"
#include "lib/bytes.h"
#include "lib/utf8.h"
#include "kernel/text.h"
#include "shell.h"

enum {
    /* Backgrounds, and the ink on them. */
    CHARACTER_CAP = 0x70,
    OTHER_CAP = 0x17,
    LOCKED_CAP = 0x30,
    PRESSED_CAP = 0x2F,
    DEAD_CAP = 0x4F,
    HEADING = 0x0B,
    VALUE = 0x0F,

    FIRST_ROW = 1,
    ROW_HEIGHT = 3,
    STATUS_ROW = 20,
    TYPED_MAX = 68
};

/* `count` keys with consecutive numbers, side by side. With no names they show their character. */
static const struct cap_run {
    uint8_t row, x, width, key, count;
    const char *names;
} cap_runs[] = {
    {0, 0, 3, CLACK_KEY_ESCAPE, 1, "Esc"},
    {0, 8, 3, CLACK_KEY_F1, 4, "F1|F2|F3|F4"},
    {0, 26, 3, CLACK_KEY_F5, 4, "F5|F6|F7|F8"},
    {0, 44, 3, CLACK_KEY_F9, 2, "F9|F10"},
    {0, 52, 3, CLACK_KEY_F11, 2, "F11|F12"},
    {0, 60, 2, CLACK_KEY_PRINT_SCREEN, 1, "Pr"},
    {0, 63, 2, CLACK_KEY_SCROLL_LOCK, 1, "Sc"},
    {0, 66, 2, CLACK_KEY_PAUSE, 1, "Pa"},

    {1, 0, 3, CLACK_KEY_GRAVE, 1, NULL},
    {1, 4, 3, CLACK_KEY_1, 12, NULL},
    {1, 52, 7, CLACK_KEY_BACKSPACE, 1, "Back"},
    {1, 60, 2, CLACK_KEY_INSERT, 1, "In"},
    {1, 63, 2, CLACK_KEY_HOME, 1, "Hm"},
    {1, 66, 2, CLACK_KEY_PAGE_UP, 1, "PU"},
    {1, 69, 2, CLACK_KEY_NUM_LOCK, 1, "Nm"},
    {1, 72, 2, CLACK_KEY_PAD_DIVIDE, 1, NULL},
    {1, 75, 2, CLACK_KEY_PAD_MULTIPLY, 1, NULL},
    {1, 78, 2, CLACK_KEY_PAD_MINUS, 1, NULL},

    {2, 0, 5, CLACK_KEY_TAB, 1, "Tab"},
    {2, 6, 3, CLACK_KEY_Q, 12, NULL},
    {2, 54, 5, CLACK_KEY_ENTER, 1, "Enter"},
    {2, 60, 2, CLACK_KEY_DELETE, 1, "De"},
    {2, 63, 2, CLACK_KEY_END, 1, "En"},
    {2, 66, 2, CLACK_KEY_PAGE_DOWN, 1, "PD"},
    {2, 69, 2, CLACK_KEY_PAD_7, 3, NULL},
    {2, 78, 2, CLACK_KEY_PAD_PLUS, 1, NULL},

    {3, 0, 6, CLACK_KEY_CAPS_LOCK, 1, "Caps"},
    {3, 7, 3, CLACK_KEY_A, 11, NULL},
    {3, 51, 3, CLACK_KEY_BACKSLASH, 1, NULL},
    {3, 55, 4, CLACK_KEY_ENTER, 1, "◄┘"},
    {3, 69, 2, CLACK_KEY_PAD_4, 3, NULL},

    {4, 0, 4, CLACK_KEY_LEFT_SHIFT, 1, "▲"},
    {4, 5, 3, CLACK_KEY_102ND, 1, NULL},
    {4, 9, 3, CLACK_KEY_Z, 10, NULL},
    {4, 49, 10, CLACK_KEY_RIGHT_SHIFT, 1, "Shift"},
    {4, 63, 2, CLACK_KEY_UP, 1, "↑"},
    {4, 69, 2, CLACK_KEY_PAD_1, 3, NULL},
    {4, 78, 2, CLACK_KEY_PAD_ENTER, 1, "◄┘"},

    {5, 0, 4, CLACK_KEY_LEFT_CTRL, 1, "Ctrl"},
    {5, 5, 3, CLACK_KEY_LEFT_GUI, 1, "Win"},
    {5, 9, 5, CLACK_KEY_LEFT_ALT, 1, "Alt"},
    {5, 15, 24, CLACK_KEY_SPACE, 1, NULL},
    {5, 40, 5, CLACK_KEY_RIGHT_ALT, 1, "Alt"},
    {5, 46, 3, CLACK_KEY_RIGHT_GUI, 1, "Win"},
    {5, 50, 4, CLACK_KEY_MENU, 1, "Menu"},
    {5, 55, 4, CLACK_KEY_RIGHT_CTRL, 1, "Ctrl"},
    {5, 60, 2, CLACK_KEY_LEFT, 1, "←"},
    {5, 63, 2, CLACK_KEY_DOWN, 1, "↓"},
    {5, 66, 2, CLACK_KEY_RIGHT, 1, "→"},
    {5, 69, 5, CLACK_KEY_PAD_0, 1, NULL},
    {5, 75, 2, CLACK_KEY_PAD_DECIMAL, 1, NULL},
};

static int32_t typed[TYPED_MAX];
static size_t typed_count;

static void draw_cap(int x, int y, int width, uint16_t colours, const char *label)
{
    int length = 0;
    for (const char *next = label; *next != '\0'; next++)
        length += !clack_utf8_continues(*next);
    int indent = (width - length + 1) / 2;
    for (int i = 0; i < width; i++) {
        /* Half blocks in the cap's colour leave a gap between the rows. */
        page_print(x + i, y, colours >> 4, "▄");
        page_print(x + i, y + 2, colours >> 4, "▀");
        page_print(x + i, y + 1, colours, "%c",
                   i >= indent && *label != '\0' ? (int)clack_utf8_next(&label) : ' ');
    }
}

static bool is_locked(uint8_t key, unsigned modifiers)
{
    return modifiers & (key == CLACK_KEY_CAPS_LOCK     ? CLACK_MOD_CAPS_LOCK
                        : key == CLACK_KEY_NUM_LOCK    ? CLACK_MOD_NUM_LOCK
                        : key == CLACK_KEY_SCROLL_LOCK ? CLACK_MOD_SCROLL_LOCK
                                                       : 0);
}

/* The name on a key's own cap; NULL for a key that shows its character. */
static const char *name_of(uint8_t key)
{
    for (const struct cap_run *run = cap_runs; run < cap_runs + CLACK_COUNT(cap_runs); run++) {
        if (key >= run->key && key < run->key + run->count && run->names)
            return choice_at(run->names, (unsigned)(key - run->key));
    }
    return NULL;
}

static const char *name_of_job(const struct clack_layout *layout, int job, int width)
{
    if (job == CLACK_SYMBOL_COMPOSE)
        return width < 5 ? "Cmp" : "Comp";
    if (job == CLACK_ACTS_AS(CLACK_KEY_RIGHT_ALT) && (layout->flags & CLACK_LAYOUT_ALTGR))
        return width < 5 ? "Lv3" : "AltGr";
    if (job == CLACK_ACTS_AS(CLACK_KEY_LEFT_SHIFT) || job == CLACK_ACTS_AS(CLACK_KEY_RIGHT_SHIFT))
        return width < 5 ? "▲" : "Shift";
    if (job < CLACK_HOLDS(0))
        return job == CLACK_ACTS_AS(CLACK_KEY_NONE) ? "" : name_of((uint8_t)job);
    if (job & CLACK_LEVEL_5)
        return "Lv5";
    if (job & CLACK_LEVEL_ALTGR)
        return width < 5 ? "Lv3" : "AltGr";
    return "▲";
}

static void draw_key(const struct cap_run *run, unsigned index, unsigned modifiers)
{
    const struct clack_layout *layout = layout_in_use();
    uint8_t key = (uint8_t)(run->key + index);
    int job = (int)clack_key_job(layout, key, modifiers);
    bool is_moved = job != CLACK_ACTS_AS(key);
    uint8_t acts_as = job >= CLACK_ACTS_AS(0) && job < CLACK_HOLDS(0) ? (uint8_t)job : key;
    uint16_t colours = is_locked(acts_as, modifiers) ? LOCKED_CAP : OTHER_CAP;
    const char *label = name_of_job(layout, job, run->width);
    if (key == CLACK_KEY_ENTER && !is_moved)
        label = run->names; /* It has two caps. */

    bool dead;
    char character_text[CLACK_UTF8_MAX + 1] = "";
    int32_t character = clack_key_label(layout, is_moved ? acts_as : key, modifiers, &dead);
    if (!label || (!is_moved && character != CLACK_NONE && !clack_is_control(character))) {
        /* The keypad's cursor keys show their digits, on a darker cap. */
        if (character == CLACK_NONE && key >= CLACK_KEY_PAD_7 && key <= CLACK_KEY_PAD_DECIMAL)
            character = clack_key_label(layout, key, CLACK_MOD_NUM_LOCK, &dead);
        else
            colours = dead ? DEAD_CAP : CHARACTER_CAP;
        if (!clack_is_control(character))
            clack_utf8_encode(character, character_text);
        label = character_text;
    }
    draw_cap(run->x + (int)index * (run->width + 1), FIRST_ROW + run->row * ROW_HEIGHT, run->width,
             clack_key_is_down(&keyboard, key) ? PRESSED_CAP : colours, label);
}

static void draw_page(unsigned modifiers)
{
    for (size_t i = 0; i < CLACK_COUNT(cap_runs); i++) {
        for (unsigned index = 0; index < cap_runs[i].count; index++)
            draw_key(&cap_runs[i], index, modifiers);
    }
    page_print(1, STATUS_ROW, HEADING, "Layout");
    page_print(9, STATUS_ROW, VALUE, "%-16s", layout_in_use()->name);
    if (layout_switch_name()) {
        page_print(1, STATUS_ROW + 1, HEADING, "Switch");
        page_print(9, STATUS_ROW + 1, VALUE, "%s, between %s", layout_switch_name(),
                   clack_get_layout(&keyboard)->name);
    }
    page_print(26, STATUS_ROW, HEADING, "CKBD state");
    page_print(38, STATUS_ROW, VALUE, "%-18s",
               choice_at("Normal_operation|Prepare_CC|Compose_1|Compose_2|Compose_3|Compose_multi|"
                         "Extkey|Deadkeys|Alt_nnn",
                         clack_compose_current(&compose)));
    page_print(69, STATUS_ROW, DEAD_CAP, " dead key ");
    page_print(1, STATUS_ROW + 2, HEADING, "Typed");
    for (size_t i = 0; i < TYPED_MAX; i++)
        page_print(9 + (int)i, STATUS_ROW + 2, VALUE, "%c", i < typed_count ? (int)typed[i] : ' ');
}

static void note_typed(int32_t character)
{
    if (character == '\r' || (character == '\b' && typed_count > 0))
        typed_count = character == '\r' ? 0 : typed_count - 1;
    if (clack_is_control(character))
        return;
    if (typed_count == TYPED_MAX)
        clack_move(typed, typed + 1, --typed_count * sizeof typed[0]);
    typed[typed_count++] = character;
}

static bool show_keyboard(void)
{
    if (!page_open("Keyboard",
                   "Type, or hold Shift, AltGr or a level key. Esc three times leaves."))
        return shell_error("no screen buffer is free");
    typed_count = 0;
    viewer_begin(true, NULL);
    unsigned modifiers = 0;
    for (bool changed = true, over = false; !over; changed = false) {
        over = viewer_is_over();
        for (struct clack_event event; clack_read_event(&keyboard, &event); changed = true)
            note_typed(event.character);
        if (changed || modifiers != clack_modifiers(&keyboard))
            draw_page(modifiers = clack_modifiers(&keyboard));
        input_wait();
    }
    viewer_end();
    page_close();
    return true;
}

/* A layout that is named lasts only as long as the page, so the next command is typed as before. */
bool run_keyboard(char *arguments)
{
    const char *name = only_word(arguments);
    if (!name || has_character(name, ','))
        return shell_error("keyboard takes one layout; choose several with layout first");
    if (*name == '\0')
        return show_keyboard();
    const struct clack_layout *before = clack_get_layout(&keyboard);
    unsigned group = clack_get_group(&keyboard);
    const struct clack_layout *visitor = layout_named(name);
    if (!visitor)
        return false;
    layout_use(visitor, 0);
    bool was_shown = show_keyboard();
    layout_use(before, group);
    return was_shown;
}
