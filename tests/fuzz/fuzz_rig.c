/* The fuzzers' keyboard, and its invariants. */
#include "../../lib/utf8.h"
#include "fuzz.h"

extern const struct clack_layout clack_layout_de, clack_layout_ru, clack_layout_us_colemak;
extern const struct clack_compose_table clack_compose_x11;

struct fuzz_rig rig;

/* Each on its own, so that ASan guards its ends. */
static struct clack_event queue[FUZZ_QUEUE];
static struct clack_record details[FUZZ_QUEUE];
static uint8_t store[FUZZ_STORE];
static char line[24];
static char history[40];

static void check_text(void *context, int32_t character)
{
    (void)context;
    CHECK(clack_is_unicode(character) && character != 0x1B);
}

static void check_echo(void *context, const char *text, size_t length)
{
    (void)context;
    bool is_cursor_move = length >= 4 && text[0] == 0x1B && strchr("ACD", text[length - 1]);
    CHECK(is_cursor_move || !memchr(text, 0x1B, length));
}

static void ignore_notice(void *context, enum clack_notice notice)
{
    (void)context;
    CHECK(notice <= CLACK_NOTICE_GROUP);
}

void fuzz_rig_init(void)
{
    static const struct clack_ansi_config console = {.text = check_text};
    static const struct clack_editor_config editing = {
        NULL, check_echo, NULL, line, sizeof line, history, sizeof history, 7, NULL};
    rig.host = (struct clack_host){.notify = ignore_notice};
    clack_init(&rig.kbd, &rig.host, queue, FUZZ_QUEUE);
    clack_compose_init(&rig.compose, &rig.kbd);
    clack_records_init(&rig.records, &rig.kbd, details, FUZZ_QUEUE);
    clack_mouse_init(&rig.mouse, &rig.kbd, NULL);
    clack_stream_init(&rig.stream, &rig.kbd, store, sizeof store);
    clack_ansi_init(&rig.ansi, &rig.stream, &console);
    clack_acorn_init(&rig.acorn, &rig.stream);
    clack_editor_init(&rig.editor, &rig.stream, &editing);
}

static void change_setting(struct choices *choices)
{
    static const struct clack_group_switch switches[] = {
        {CLACK_KEY_MENU, CLACK_GROUP_MOVE(2), 0xF, 0xFFFFFFFF},
        {CLACK_KEY_RIGHT_GUI, CLACK_GROUP_WHILE_HELD(1), 0xF, 0xFFFFFFFF}};
    static const struct clack_groups groups = {
        {&clack_layout_ru, &clack_layout_de, &clack_default_layout}, switches, 2, false, 4, NULL};
    static const struct clack_layout ru_de_us = {.format = 3, .groups = &groups};
    static const struct clack_layout *const layouts[] = {&clack_default_layout, &clack_layout_de,
                                                         &ru_de_us, &clack_layout_us_colemak};
    static const unsigned pages[] = {437, 850, 866, 1252};
    uint8_t what = take(choices);
    uint8_t value = take(choices);
    uint8_t other = take(choices);
    struct clack_compose_config config = {(enum clack_compose_mode)(value % 3),
                                          value & 4,
                                          value & 8,
                                          value & 16,
                                          other,
                                          {value & 32 ? '^' : 0},
                                          value % 64 == 63 || value == 61 ? &clack_compose_x11
                                                                          : NULL,
                                          false};
    if (what % 8 == 0)
        CHECK(clack_compose_set(&rig.compose, &config) == CLACK_OK);
    else if (what % 8 == 1)
        clack_set_hotkey(&rig.hotkey, &rig.kbd, layouts[value % 4],
                         value & 16 ? layouts[value / 4 % 4] : NULL, 0, other);
    else if (what % 8 == 2)
        clack_set_code_page(&rig.kbd, pages[value % 4]);
    else if (what % 8 == 3)
        clack_listen(&rig.kbd, value & 1);
    else if (what % 8 == 4)
        clack_records_set_mode(&rig.records, value);
    else if (what % 8 == 5)
        clack_acorn_osbyte(&rig.acorn, value, &other, &(uint8_t){take(choices)});
    else if (what % 8 == 6)
        clack_int16(&rig.kbd,
                    &(struct clack_registers){(uint16_t)(what / 8 << 8 | value % 8), other,
                                              (uint16_t)(value << 8 | other), false});
    else
        clack_records_keep_keys(&rig.records);
}

static void check_record(void)
{
    struct clack_record peeked[2];
    struct clack_record record;
    size_t count = clack_records_count(&rig.records);
    CHECK(clack_records_peek(&rig.records, peeked, 2) == (count < 2 ? count : 2));
    if (clack_records_read(&rig.records, &record, 1) == 0)
        return;
    CHECK(record.type == peeked[0].type && clack_records_count(&rig.records) == count - 1);
    const struct clack_coord *place = &record.event.mouse.position;
    CHECK(record.type == CLACK_RECORD_KEY
              ? record.event.key.repeat_count > 0
              : place->x >= 0 && place->x < 80 && place->y >= 0 && place->y < 25);
}

static void check_line(void)
{
    clack_editor_poll(&rig.editor);
    CHECK(strlen(line) == rig.editor.length && rig.editor.cursor <= rig.editor.length);
    for (const char *next = line; *next != '\0';) {
        int32_t character;
        next += clack_utf8_decode(next, CLACK_UTF8_MAX, &character);
        CHECK(character != CLACK_UTF8_INVALID);
    }
}

void fuzz_host_step(struct choices *choices)
{
    struct clack_registers peek = {.ax = 0x1100};
    struct clack_registers read = {.ax = 0x1000};
    int32_t value;
    switch (take(choices) % 8) {
    case 0:
        value = clack_read_char(&rig.kbd);
        CHECK(value == CLACK_NONE || clack_is_unicode(value));
        break;
    case 1:
        CHECK(clack_int16(&rig.kbd, &peek) == clack_int16(&rig.kbd, &read));
        CHECK(peek.zero_flag || peek.ax == read.ax);
        break;
    case 2:
        value = clack_stream_read(&rig.stream);
        CHECK(value >= CLACK_NONE && value <= 0xFF);
        break;
    case 3:
        value = clack_acorn_read(&rig.acorn);
        CHECK(value >= CLACK_NONE && value <= 0xFF);
        break;
    case 4:
        check_record();
        break;
    case 5:
        check_line();
        break;
    default:
        change_setting(choices);
        break;
    }
}

void fuzz_check_state(void)
{
    static const unsigned modifier_keys[][2] = {
        {CLACK_MOD_LEFT_SHIFT, CLACK_KEY_LEFT_SHIFT},
        {CLACK_MOD_RIGHT_SHIFT, CLACK_KEY_RIGHT_SHIFT},
        {CLACK_MOD_LEFT_CTRL, CLACK_KEY_LEFT_CTRL},
        {CLACK_MOD_RIGHT_CTRL, CLACK_KEY_RIGHT_CTRL},
        {CLACK_MOD_LEFT_ALT, CLACK_KEY_LEFT_ALT},
        {CLACK_MOD_RIGHT_ALT, CLACK_KEY_RIGHT_ALT},
    };
    for (size_t i = 0; i < sizeof modifier_keys / sizeof modifier_keys[0]; i++)
        CHECK(!(clack_modifiers(&rig.kbd) & modifier_keys[i][0]) ||
              clack_key_is_down(&rig.kbd, (uint8_t)modifier_keys[i][1]));
    CHECK(clack_records_count(&rig.records) <= FUZZ_QUEUE + 1);
}

void fuzz_check_recovery(void)
{
    clack_release_all(&rig.kbd);
    for (unsigned key = 0; key <= 0xFF; key++)
        CHECK(!clack_key_is_down(&rig.kbd, (uint8_t)key));
    clack_set_hotkey(&rig.hotkey, &rig.kbd, &clack_default_layout, NULL, 0, 0);
    clack_compose_set(&rig.compose, &(struct clack_compose_config){0});
    clack_flush(&rig.kbd);
    clack_feed_key(&rig.kbd, CLACK_KEY_1, true);
    CHECK(clack_read_char(&rig.kbd) == '1');
    CHECK(clack_read_char(&rig.kbd) == CLACK_NONE);
}

uint32_t fuzz_store_digest(void)
{
    struct clack_definition definition;
    size_t used = 0;
    uint32_t digest = 0;
    for (size_t position = 0; clack_stream_next_definition(&rig.stream, &position, &definition);) {
        uint32_t hash =
            (uint32_t)definition.kind << 24 | definition.code << 16 | definition.code_page;
        for (size_t i = 0; i < definition.length; i++)
            hash = hash * 16777619u ^ definition.text[i];
        CHECK(definition.length > 0);
        used += CLACK_DEFINITION_OVERHEAD + definition.length;
        digest += hash;
    }
    CHECK(used + clack_stream_space(&rig.stream) == FUZZ_STORE);
    return digest;
}
