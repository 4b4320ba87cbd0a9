/* layout: lists the layouts, or joins up to four of them. */
#include "drivers/pc/pc.h"
#include "kernel/input.h"
#include "kernel/text.h"
#include "lib/bytes.h"
#include "shell.h"

enum {
    JOINED_NAME_SIZE = 256
};

struct joined_layout {
    struct clack_groups groups;
    unsigned count;
    char name[JOINED_NAME_SIZE];
};

/* The built-in layout, then the generated ones; NULL past the end. */
static const struct clack_layout *stock_layout_at(size_t index)
{
    return index == 0 ? &clack_default_layout : generated_layouts[index - 1];
}

/* The layout chosen at build time takes the place of the stock one with its name, or comes last. */
static const struct clack_layout *layout_at(size_t index)
{
    bool listed = !chosen_layout;
    for (size_t i = 0;; i++) {
        const struct clack_layout *stock = stock_layout_at(i);
        if (!stock)
            return i == index && !listed ? chosen_layout : NULL;
        bool replaced = chosen_layout && same_word(stock->name, chosen_layout->name);
        if (i == index)
            return replaced ? chosen_layout : stock;
        listed |= replaced;
    }
}

const char *layout_name_at(size_t index)
{
    return layout_at(index) ? layout_at(index)->name : NULL;
}

static const struct clack_layout *listed_layout(const char *name)
{
    size_t index = 0;
    while (layout_at(index) && !same_word(layout_at(index)->name, name))
        index++;
    return layout_at(index);
}

/* After LAYOUT=ru the chosen layout is ru,us, and ru still means its ru, with its options. */
static const struct clack_layout *find_layout(const char *name)
{
    const struct clack_groups *chosen = chosen_layout ? chosen_layout->groups : NULL;
    const struct clack_layout *listed = listed_layout(name);
    for (unsigned i = 0; chosen && i < CLACK_GROUPS_MAX && chosen->tables[i]; i++) {
        bool is_preferred = !listed || (i == 0 && listed != chosen_layout);
        if (is_preferred && same_word(chosen->tables[i]->name, name))
            return chosen->tables[i];
    }
    return listed;
}

static bool refuse_name(const char *name)
{
    const struct known_name *found[SUGGESTIONS_MAX];
    size_t count = suggest_names(name, known_layouts, known_layout_count, found);
    if (count == 0)
        return shell_error("unknown layout \"%s\"; layout lists them", name);
    if (!find_layout(found[0]->name))
        return shell_error("unknown layout \"%s\"; for %s, build with make run LAYOUT='%s'", name,
                           found[0]->description, found[0]->name);
    char others[JOINED_NAME_SIZE] = "";
    for (size_t i = 1; i < count; i++) {
        if (find_layout(found[i]->name))
            format_more(others, sizeof others, ", or %s for %s", found[i]->name,
                        found[i]->description);
    }
    return shell_error("unknown layout \"%s\"; did you mean %s for %s%s?", name, found[0]->name,
                       found[0]->description, others);
}

const struct clack_layout *layout_named(const char *name)
{
    const struct clack_layout *layout = find_layout(name);
    if (!layout)
        refuse_name(name);
    return layout;
}

void layout_use(const struct clack_layout *layout, unsigned group)
{
    bool were_on = interrupts_off();
    clack_set_layout(&keyboard, layout);
    clack_set_group(&keyboard, group);
    interrupts_restore(were_on);
}

const char *layout_switch_name(void)
{
    const struct clack_groups *groups = clack_get_layout(&keyboard)->groups;
    if (!groups)
        return NULL;
    return groups->switch_name ? groups->switch_name : "Alt+Shift";
}

unsigned print_layout(void)
{
    console_print("layout     %s\n", layout_in_use()->name);
    if (!layout_switch_name())
        return 1;
    console_print("switch     %s, between %s\n", layout_switch_name(),
                  clack_get_layout(&keyboard)->name);
    return 2;
}

static void list_layouts(void)
{
    for (size_t index = 0; layout_at(index); index++) {
        if (console_column() + text_length(layout_at(index)->name) >= VGA_COLUMNS - 7)
            console_print("\n");
        console_print("%-6s ", layout_at(index)->name);
    }
    console_print("\n");
    print_layout();
}

static bool add_layout(struct joined_layout *joined, const struct clack_layout *layout)
{
    if (joined->count == CLACK_GROUPS_MAX)
        return shell_error("there may be %u layouts at most, and one needs Latin letters",
                           CLACK_GROUPS_MAX);
    format_more(joined->name, sizeof joined->name, "%s%s", joined->count > 0 ? "," : "",
                layout->name);
    joined->groups.tables[joined->count++] = layout;
    return true;
}

/* The names have commas or blanks between them. */
static bool join_layouts(char *names, struct joined_layout *joined)
{
    for (char *next = names; *next != '\0'; next++)
        *next = *next == ',' ? ' ' : *next;
    for (const char *name; *(name = take_word(&names)) != '\0';) {
        const struct clack_layout *layout = layout_named(name);
        if (!layout || !add_layout(joined, layout))
            return false;
    }
    return true;
}

static bool has_letter(const struct clack_layout *layout, int32_t letter)
{
    for (unsigned key = 0; key <= CLACK_KEY_102ND; key++) {
        if (clack_key_label(layout, (uint8_t)key, 0, NULL) == letter ||
            clack_key_label(layout, (uint8_t)key, CLACK_MOD_ALTGR, NULL) == letter)
            return true;
    }
    return false;
}

/* Without all of them, the next command may be one that cannot be typed. */
static bool has_latin_letters(const struct joined_layout *joined)
{
    for (unsigned i = 0; i < joined->count; i++) {
        const struct clack_layout *layout = joined->groups.tables[i];
        char letter = 'a';
        while (letter <= 'z' && has_letter(layout, letter))
            letter++;
        /* The generator has seen to a layout with groups. */
        if (layout->groups || (letter > 'z' && !(layout->flags & CLACK_LAYOUT_NON_LATIN)))
            return true;
    }
    return false;
}

static bool use_layouts(const struct joined_layout *wanted)
{
    static struct joined_layout joined;
    static const struct clack_layout whole = {
        .format = CLACK_LAYOUT_FORMAT, .name = joined.name, .groups = &joined.groups};
    const struct clack_layout *layout = wanted->count == 1 ? wanted->groups.tables[0] : &whole;
    if (chosen_layout && same_word(chosen_layout->name, wanted->name))
        layout = chosen_layout; /* with its own switch */
    for (unsigned i = 0; layout == &whole && i < wanted->count; i++) {
        if (wanted->groups.tables[i]->groups)
            return shell_error("%s has groups, so it cannot be joined to another layout",
                               wanted->groups.tables[i]->name);
    }
    bool were_on = interrupts_off();
    clack_move(&joined, wanted, sizeof joined);
    clack_set_layout(&keyboard, layout);
    interrupts_restore(were_on);
    return true;
}

bool run_layout(char *arguments)
{
    struct joined_layout wanted;
    clack_zero(&wanted, sizeof wanted);
    if (!join_layouts(arguments, &wanted))
        return false;
    if (wanted.count == 0) {
        list_layouts();
        return true;
    }
    if (has_latin_letters(&wanted))
        return use_layouts(&wanted);
    if (!add_layout(&wanted, &clack_default_layout) || !use_layouts(&wanted))
        return false;
    console_print("us is added, for its Latin letters. To switch: %s.\n", layout_switch_name());
    return true;
}
