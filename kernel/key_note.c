/* The note that says what the shell's prompt is, and which key types which character. */
#include "key_note.h"
#include "lib/bytes.h"

enum {
    KEY_COUNT = CLACK_KEY_102ND + 1,
    LEVEL_COUNT = 4, /* plain, Shift, right Alt, and both */
    NOTED_PROMPT_SIZE = 1024
};

static struct {
    bool at_prompt, composing;
    uint16_t group;
    uint16_t characters[KEY_COUNT][LEVEL_COUNT];
    char prompt[NOTED_PROMPT_SIZE];
} keys;

__attribute__((used, section(".multiboot"))) static const struct {
    char title[12];
    const void *address;
} note_for_scripts = {"Clack keys", &keys};

static uint16_t character_at(const struct clack_layout *table, uint8_t key, unsigned level,
                             unsigned locks)
{
    bool dead;
    bool has_altgr = table->flags & CLACK_LAYOUT_ALTGR;
    unsigned modifiers = locks | (level & CLACK_LEVEL_SHIFT ? CLACK_MOD_LEFT_SHIFT : 0) |
                         (level & CLACK_LEVEL_ALTGR ? CLACK_MOD_ALTGR : 0);
    int32_t character = clack_key_label(table, key, modifiers, &dead);
    if (character < ' ' || character > 0xFFFF || ((level & CLACK_LEVEL_ALTGR) && !has_altgr))
        return 0;
    /* Only in a compose sequence does a dead key stand for its accent. */
    return dead && !keys.composing ? 0 : (uint16_t)character;
}

void key_note_update(const struct clack *kbd, const struct clack_compose *ckbd,
                     const struct clack_layout *table)
{
    static const struct clack_layout *noted_table = &clack_default_layout;
    static unsigned noted_locks = ~0u; /* so that the first call fills the note */
    keys.group = (uint16_t)clack_get_group(kbd);
    unsigned locks = clack_modifiers(kbd) & CLACK_MOD_LOCKS;
    enum clack_compose_state state = clack_compose_current(ckbd);
    bool composing = state >= CLACK_STATE_COMPOSE_1 && state <= CLACK_STATE_COMPOSE_MULTI;
    if (table == noted_table && locks == noted_locks && composing == keys.composing)
        return;
    noted_table = table;
    noted_locks = locks;
    keys.composing = composing;
    for (unsigned key = 0; key < KEY_COUNT; key++) {
        for (unsigned level = 0; level < LEVEL_COUNT; level++)
            keys.characters[key][level] = character_at(table, (uint8_t)key, level, locks);
    }
}

void key_note_enter_prompt(const char *text, size_t length)
{
    length = length < sizeof keys.prompt ? length : sizeof keys.prompt - 1;
    clack_move(keys.prompt, text, length);
    keys.prompt[length] = '\0';
    keys.at_prompt = true;
}

void key_note_leave_prompt(void)
{
    keys.at_prompt = false;
}
