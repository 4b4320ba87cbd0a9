/* A program written against release 1.0.0. It names every function, constant and public member,
 * with the type, value and x86-64 offset that it had there. Never change it. */
#include "clack.h"

#define CONSTANT(name, value) _Static_assert((long long)(name) == (value), #name)
/* NOLINTBEGIN(bugprone-macro-parentheses): a type takes none */
#define MEMBER(owner, name, offset, pointer_type)                                                  \
    _Static_assert(offsetof(struct owner, name) == (offset) &&                                     \
                       _Generic(&((struct owner *)0)->name, pointer_type : 1, default : 0),        \
                   #name)
/* NOLINTEND(bugprone-macro-parentheses) */

CONSTANT(CLACK_MOD_RIGHT_ALT, 1);
CONSTANT(CLACK_MOD_LEFT_ALT, 2);
CONSTANT(CLACK_MOD_RIGHT_CTRL, 4);
CONSTANT(CLACK_MOD_LEFT_CTRL, 8);
CONSTANT(CLACK_MOD_LEFT_SHIFT, 16);
CONSTANT(CLACK_MOD_NUM_LOCK, 32);
CONSTANT(CLACK_MOD_SCROLL_LOCK, 64);
CONSTANT(CLACK_MOD_CAPS_LOCK, 128);
CONSTANT(CLACK_MOD_RIGHT_SHIFT, 256);
CONSTANT(CLACK_MOD_LEFT_GUI, 512);
CONSTANT(CLACK_MOD_RIGHT_GUI, 1024);
CONSTANT(CLACK_MOD_INSERT, 2048);
CONSTANT(CLACK_MOD_ALTGR, 4096);
CONSTANT(CLACK_MOD_SHIFT, 272);
CONSTANT(CLACK_MOD_CTRL, 12);
CONSTANT(CLACK_MOD_ALT, 3);
CONSTANT(CLACK_MOD_GUI, 1536);
CONSTANT(CLACK_MOD_LOCKS, 224);
CONSTANT(CLACK_NONE, -1);
CONSTANT(CLACK_EVENT_UP, 1);
CONSTANT(CLACK_EVENT_SILENT, 2);
CONSTANT(CLACK_EVENT_REPEAT, 4);
CONSTANT(CLACK_EVENT_COMPOSED, 8);
CONSTANT(CLACK_QUEUE_MAX, 32767);
CONSTANT(CLACK_REPEAT_MAX_MS, 10000);
CONSTANT(CLACK_SYMBOL_COMPOSE, 55423);
CONSTANT(CLACK_LEVEL_SHIFT, 1);
CONSTANT(CLACK_LEVEL_ALTGR, 2);
CONSTANT(CLACK_LEVEL_CAPS, 4);
CONSTANT(CLACK_LAYOUT_ALTGR, 1);
CONSTANT(CLACK_LAYOUT_NON_LATIN, 2);
CONSTANT(CLACK_LAYOUT_CAPS_BACKSPACE, 4);
CONSTANT(CLACK_PAIR_FIXED, 2147483648);
CONSTANT(CLACK_DEAD_CHARACTERS_MAX, 15);
CONSTANT(CLACK_RECORD_KEY, 1);
CONSTANT(CLACK_RECORD_MOUSE, 2);
CONSTANT(CLACK_RECORD_SIZE, 4);
CONSTANT(CLACK_RECORD_MENU, 8);
CONSTANT(CLACK_RECORD_FOCUS, 16);
CONSTANT(CLACK_RIGHT_ALT_PRESSED, 1);
CONSTANT(CLACK_LEFT_ALT_PRESSED, 2);
CONSTANT(CLACK_RIGHT_CTRL_PRESSED, 4);
CONSTANT(CLACK_LEFT_CTRL_PRESSED, 8);
CONSTANT(CLACK_SHIFT_PRESSED, 16);
CONSTANT(CLACK_NUM_LOCK_ON, 32);
CONSTANT(CLACK_SCROLL_LOCK_ON, 64);
CONSTANT(CLACK_CAPS_LOCK_ON, 128);
CONSTANT(CLACK_ENHANCED_KEY, 256);
CONSTANT(CLACK_BUTTON_LEFT, 1);
CONSTANT(CLACK_BUTTON_RIGHT, 2);
CONSTANT(CLACK_BUTTON_MIDDLE, 4);
CONSTANT(CLACK_BUTTON_4, 8);
CONSTANT(CLACK_BUTTON_5, 16);
CONSTANT(CLACK_MOUSE_MOVED, 1);
CONSTANT(CLACK_MOUSE_DOUBLE_CLICK, 2);
CONSTANT(CLACK_MOUSE_WHEELED, 4);
CONSTANT(CLACK_MOUSE_HWHEELED, 8);
CONSTANT(CLACK_MODE_PROCESSED, 1);
CONSTANT(CLACK_MODE_LINE, 2);
CONSTANT(CLACK_MODE_ECHO, 4);
CONSTANT(CLACK_MODE_WINDOW, 8);
CONSTANT(CLACK_MODE_MOUSE, 16);
CONSTANT(CLACK_MODE_INSERT, 32);
CONSTANT(CLACK_MODE_EXTENDED, 128);
CONSTANT(CLACK_STORE_MAX, 65536);
CONSTANT(CLACK_DEFINITION_OVERHEAD, 6);
CONSTANT(CLACK_ANSI_PARAMETERS_MAX, 16);
CONSTANT(CLACK_OK, 0);
CONSTANT(CLACK_EMPTY, 1);
CONSTANT(CLACK_FULL, 2);
CONSTANT(CLACK_INVALID, 3);
CONSTANT(CLACK_UNSUPPORTED, 4);
CONSTANT(CLACK_CANCELLED, 5);
CONSTANT(CLACK_NO_CONTROLLER, 6);
CONSTANT(CLACK_NO_KEYBOARD, 7);
CONSTANT(CLACK_NO_MOUSE, 8);
CONSTANT(CLACK_BAD_TABLE, 9);
CONSTANT(CLACK_LOCKED, 10);
CONSTANT(CLACK_BAD_SEQUENCE, 11);
CONSTANT(CLACK_BAD_NUMBER, 12);
CONSTANT(CLACK_BAD_KEY, 13);
CONSTANT(CLACK_UNCLOSED_QUOTE, 14);
CONSTANT(CLACK_NOT_IN_CODE_PAGE, 15);
CONSTANT(CLACK_RAW_CONTROL, 16);
CONSTANT(CLACK_FINAL_BAR, 17);
CONSTANT(CLACK_NO_VARIABLES, 18);
CONSTANT(CLACK_TOO_LONG, 19);
CONSTANT(CLACK_KEY_NONE, 0);
CONSTANT(CLACK_KEY_ESCAPE, 1);
CONSTANT(CLACK_KEY_1, 2);
CONSTANT(CLACK_KEY_2, 3);
CONSTANT(CLACK_KEY_3, 4);
CONSTANT(CLACK_KEY_4, 5);
CONSTANT(CLACK_KEY_5, 6);
CONSTANT(CLACK_KEY_6, 7);
CONSTANT(CLACK_KEY_7, 8);
CONSTANT(CLACK_KEY_8, 9);
CONSTANT(CLACK_KEY_9, 10);
CONSTANT(CLACK_KEY_0, 11);
CONSTANT(CLACK_KEY_MINUS, 12);
CONSTANT(CLACK_KEY_EQUALS, 13);
CONSTANT(CLACK_KEY_BACKSPACE, 14);
CONSTANT(CLACK_KEY_TAB, 15);
CONSTANT(CLACK_KEY_Q, 16);
CONSTANT(CLACK_KEY_W, 17);
CONSTANT(CLACK_KEY_E, 18);
CONSTANT(CLACK_KEY_R, 19);
CONSTANT(CLACK_KEY_T, 20);
CONSTANT(CLACK_KEY_Y, 21);
CONSTANT(CLACK_KEY_U, 22);
CONSTANT(CLACK_KEY_I, 23);
CONSTANT(CLACK_KEY_O, 24);
CONSTANT(CLACK_KEY_P, 25);
CONSTANT(CLACK_KEY_LEFT_BRACKET, 26);
CONSTANT(CLACK_KEY_RIGHT_BRACKET, 27);
CONSTANT(CLACK_KEY_ENTER, 28);
CONSTANT(CLACK_KEY_LEFT_CTRL, 29);
CONSTANT(CLACK_KEY_A, 30);
CONSTANT(CLACK_KEY_S, 31);
CONSTANT(CLACK_KEY_D, 32);
CONSTANT(CLACK_KEY_F, 33);
CONSTANT(CLACK_KEY_G, 34);
CONSTANT(CLACK_KEY_H, 35);
CONSTANT(CLACK_KEY_J, 36);
CONSTANT(CLACK_KEY_K, 37);
CONSTANT(CLACK_KEY_L, 38);
CONSTANT(CLACK_KEY_SEMICOLON, 39);
CONSTANT(CLACK_KEY_APOSTROPHE, 40);
CONSTANT(CLACK_KEY_GRAVE, 41);
CONSTANT(CLACK_KEY_LEFT_SHIFT, 42);
CONSTANT(CLACK_KEY_BACKSLASH, 43);
CONSTANT(CLACK_KEY_Z, 44);
CONSTANT(CLACK_KEY_X, 45);
CONSTANT(CLACK_KEY_C, 46);
CONSTANT(CLACK_KEY_V, 47);
CONSTANT(CLACK_KEY_B, 48);
CONSTANT(CLACK_KEY_N, 49);
CONSTANT(CLACK_KEY_M, 50);
CONSTANT(CLACK_KEY_COMMA, 51);
CONSTANT(CLACK_KEY_PERIOD, 52);
CONSTANT(CLACK_KEY_SLASH, 53);
CONSTANT(CLACK_KEY_RIGHT_SHIFT, 54);
CONSTANT(CLACK_KEY_PAD_MULTIPLY, 55);
CONSTANT(CLACK_KEY_LEFT_ALT, 56);
CONSTANT(CLACK_KEY_SPACE, 57);
CONSTANT(CLACK_KEY_CAPS_LOCK, 58);
CONSTANT(CLACK_KEY_F1, 59);
CONSTANT(CLACK_KEY_F2, 60);
CONSTANT(CLACK_KEY_F3, 61);
CONSTANT(CLACK_KEY_F4, 62);
CONSTANT(CLACK_KEY_F5, 63);
CONSTANT(CLACK_KEY_F6, 64);
CONSTANT(CLACK_KEY_F7, 65);
CONSTANT(CLACK_KEY_F8, 66);
CONSTANT(CLACK_KEY_F9, 67);
CONSTANT(CLACK_KEY_F10, 68);
CONSTANT(CLACK_KEY_NUM_LOCK, 69);
CONSTANT(CLACK_KEY_SCROLL_LOCK, 70);
CONSTANT(CLACK_KEY_PAD_7, 71);
CONSTANT(CLACK_KEY_PAD_8, 72);
CONSTANT(CLACK_KEY_PAD_9, 73);
CONSTANT(CLACK_KEY_PAD_MINUS, 74);
CONSTANT(CLACK_KEY_PAD_4, 75);
CONSTANT(CLACK_KEY_PAD_5, 76);
CONSTANT(CLACK_KEY_PAD_6, 77);
CONSTANT(CLACK_KEY_PAD_PLUS, 78);
CONSTANT(CLACK_KEY_PAD_1, 79);
CONSTANT(CLACK_KEY_PAD_2, 80);
CONSTANT(CLACK_KEY_PAD_3, 81);
CONSTANT(CLACK_KEY_PAD_0, 82);
CONSTANT(CLACK_KEY_PAD_DECIMAL, 83);
CONSTANT(CLACK_KEY_SYSRQ, 84);
CONSTANT(CLACK_KEY_102ND, 86);
CONSTANT(CLACK_KEY_F11, 87);
CONSTANT(CLACK_KEY_F12, 88);
CONSTANT(CLACK_KEY_PAD_EQUALS, 89);
CONSTANT(CLACK_KEY_KANA, 112);
CONSTANT(CLACK_KEY_HANJA, 113);
CONSTANT(CLACK_KEY_HANGUL, 114);
CONSTANT(CLACK_KEY_RO, 115);
CONSTANT(CLACK_KEY_HENKAN, 121);
CONSTANT(CLACK_KEY_MUHENKAN, 123);
CONSTANT(CLACK_KEY_YEN, 125);
CONSTANT(CLACK_KEY_PAD_COMMA, 126);
CONSTANT(CLACK_KEY_PAD_ENTER, 156);
CONSTANT(CLACK_KEY_RIGHT_CTRL, 157);
CONSTANT(CLACK_KEY_PAD_DIVIDE, 181);
CONSTANT(CLACK_KEY_PRINT_SCREEN, 183);
CONSTANT(CLACK_KEY_RIGHT_ALT, 184);
CONSTANT(CLACK_KEY_PAUSE, 197);
CONSTANT(CLACK_KEY_BREAK, 198);
CONSTANT(CLACK_KEY_HOME, 199);
CONSTANT(CLACK_KEY_UP, 200);
CONSTANT(CLACK_KEY_PAGE_UP, 201);
CONSTANT(CLACK_KEY_LEFT, 203);
CONSTANT(CLACK_KEY_RIGHT, 205);
CONSTANT(CLACK_KEY_END, 207);
CONSTANT(CLACK_KEY_DOWN, 208);
CONSTANT(CLACK_KEY_PAGE_DOWN, 209);
CONSTANT(CLACK_KEY_INSERT, 210);
CONSTANT(CLACK_KEY_DELETE, 211);
CONSTANT(CLACK_KEY_LEFT_GUI, 219);
CONSTANT(CLACK_KEY_RIGHT_GUI, 220);
CONSTANT(CLACK_KEY_MENU, 221);
CONSTANT(CLACK_KEY_PREVIOUS_TRACK, 144);
CONSTANT(CLACK_KEY_NEXT_TRACK, 153);
CONSTANT(CLACK_KEY_MUTE, 160);
CONSTANT(CLACK_KEY_CALCULATOR, 161);
CONSTANT(CLACK_KEY_PLAY, 162);
CONSTANT(CLACK_KEY_STOP, 164);
CONSTANT(CLACK_KEY_VOLUME_DOWN, 174);
CONSTANT(CLACK_KEY_VOLUME_UP, 176);
CONSTANT(CLACK_KEY_POWER, 222);
CONSTANT(CLACK_KEY_SLEEP, 223);
CONSTANT(CLACK_KEY_WAKE, 227);
CONSTANT(CLACK_NOTICE_BREAK, 0);
CONSTANT(CLACK_NOTICE_PAUSE, 1);
CONSTANT(CLACK_NOTICE_RESUME, 2);
CONSTANT(CLACK_NOTICE_SYSRQ_DOWN, 3);
CONSTANT(CLACK_NOTICE_SYSRQ_UP, 4);
CONSTANT(CLACK_NOTICE_PRINT_SCREEN, 5);
CONSTANT(CLACK_NOTICE_REBOOT, 6);
CONSTANT(CLACK_NOTICE_LEDS, 7);
CONSTANT(CLACK_NOTICE_ESCAPE, 8);
CONSTANT(CLACK_NOTICE_TERMINATE, 9);
CONSTANT(CLACK_TRACE_READ, 0);
CONSTANT(CLACK_TRACE_WRITE, 1);
CONSTANT(CLACK_TRACE_COMMAND, 2);
CONSTANT(CLACK_REPEAT_NORMAL, 0);
CONSTANT(CLACK_REPEAT_LATE, 1);
CONSTANT(CLACK_REPEAT_HALF, 2);
CONSTANT(CLACK_REPEAT_LATE_HALF, 3);
CONSTANT(CLACK_REPEAT_OFF, 4);
CONSTANT(CLACK_COMPOSE_DEC, 0);
CONSTANT(CLACK_COMPOSE_MULTI, 1);
CONSTANT(CLACK_COMPOSE_OFF, 2);
CONSTANT(CLACK_STATE_NORMAL, 0);
CONSTANT(CLACK_STATE_PREPARE_CC, 1);
CONSTANT(CLACK_STATE_COMPOSE_1, 2);
CONSTANT(CLACK_STATE_COMPOSE_2, 3);
CONSTANT(CLACK_STATE_COMPOSE_3, 4);
CONSTANT(CLACK_STATE_COMPOSE_MULTI, 5);
CONSTANT(CLACK_STATE_EXTKEY, 6);
CONSTANT(CLACK_STATE_DEADKEYS, 7);
CONSTANT(CLACK_STATE_ALT_NNN, 8);
CONSTANT(CLACK_SIGNAL_C, 0);
CONSTANT(CLACK_SIGNAL_BREAK, 1);
CONSTANT(CLACK_DEFINES_CHARACTER, 0);
CONSTANT(CLACK_DEFINES_EXTENDED, 1);
CONSTANT(CLACK_DEFINES_GREY, 2);
CONSTANT(CLACK_DEFINES_SOFT_KEY, 3);
CONSTANT(CLACK_DEAD(3), 55299);
CONSTANT(CLACK_CAPS(1, 0, 3, 2), 8961);
CONSTANT(CLACK_STEP(5), 55429);
CONSTANT(CLACK_MORE(5), 1073797253);
CONSTANT(CLACK_TEXT(7), 536870919);
CONSTANT(CLACK_EXTENDED(0x4B), 16777291);

MEMBER(clack_event, character, 0, int32_t *);
MEMBER(clack_event, modifiers, 4, uint16_t *);
MEMBER(clack_event, key, 6, uint8_t *);
MEMBER(clack_event, flags, 7, uint8_t *);
MEMBER(clack_counters, dropped_keys, 0, uint32_t *);
MEMBER(clack_counters, overruns, 4, uint32_t *);
MEMBER(clack_counters, parity_errors, 8, uint32_t *);
MEMBER(clack_counters, timeout_errors, 12, uint32_t *);
MEMBER(clack_counters, lost_bytes, 16, uint32_t *);
MEMBER(clack_counters, resends, 20, uint32_t *);
MEMBER(clack_counters, missing_replies, 24, uint32_t *);
MEMBER(clack_counters, failed_commands, 28, uint32_t *);
MEMBER(clack_counters, stray_bytes, 32, uint32_t *);
MEMBER(clack_counters, replugs, 36, uint32_t *);
MEMBER(clack_counters, bad_mouse_packets, 40, uint32_t *);
MEMBER(clack_counters, dropped_clicks, 44, uint32_t *);
MEMBER(clack_host, context, 0, void **);
MEMBER(clack_host, port_in, 8, uint8_t (**)(void *context, uint16_t port));
MEMBER(clack_host, port_out, 16, void (**)(void *context, uint16_t port, uint8_t value));
MEMBER(clack_host, clock, 24, uint32_t (**)(void *context));
MEMBER(clack_host, tone, 32, void (**)(void *context, unsigned hertz, unsigned milliseconds));
MEMBER(clack_host, lock, 40, void (**)(void *context));
MEMBER(clack_host, unlock, 48, void (**)(void *context));
MEMBER(clack_host, idle, 56, bool (**)(void *context));
MEMBER(clack_host, notify, 64, void (**)(void *context, enum clack_notice notice));
MEMBER(clack_host, filter, 72, int (**)(void *context, uint8_t byte));
MEMBER(clack_host, trace, 80,
       void (**)(void *context, enum clack_trace what, uint8_t byte, uint8_t status));
MEMBER(clack_host, counters, 88, struct clack_counters **);
MEMBER(clack_typing, delay_ms, 0, unsigned *);
MEMBER(clack_typing, period_ms, 4, unsigned *);
MEMBER(clack_typing, mode, 8, enum clack_repeat_mode *);
MEMBER(clack_typing, click, 12, bool *);
MEMBER(clack_layout_extra, key, 0, uint8_t *);
MEMBER(clack_layout_extra, levels, 1, uint8_t *);
MEMBER(clack_layout_extra, symbol, 2, uint16_t *);
MEMBER(clack_layout, format, 0, uint8_t *);
MEMBER(clack_layout, flags, 1, uint8_t *);
MEMBER(clack_layout, row_length, 2, uint8_t *);
MEMBER(clack_layout, compose_key, 3, uint8_t *);
MEMBER(clack_layout, extra_count, 4, uint16_t *);
MEMBER(clack_layout, name, 8, const char **);
MEMBER(clack_layout, rows, 16, const uint16_t **);
MEMBER(clack_layout, extras, 24, const struct clack_layout_extra **);
MEMBER(clack_layout, dead_keys, 32, const struct clack_compose_table **);
MEMBER(clack_pair, symbols, 0, uint32_t *);
MEMBER(clack_pair, result, 4, uint32_t *);
MEMBER(clack_compose_table, pairs, 0, const struct clack_pair **);
MEMBER(clack_compose_table, text, 8, const uint32_t **);
MEMBER(clack_compose_table, count, 16, uint16_t *);
MEMBER(clack_compose_table, exact, 18, bool *);
MEMBER(clack_compose_config, mode, 0, enum clack_compose_mode *);
MEMBER(clack_compose_config, strict_order, 4, bool *);
MEMBER(clack_compose_config, extkey, 5, bool *);
MEMBER(clack_compose_config, no_alt_nnn, 6, bool *);
MEMBER(clack_compose_config, compose_key, 7, uint8_t *);
MEMBER(clack_compose_config, dead, 8, uint16_t (*)[CLACK_DEAD_CHARACTERS_MAX]);
MEMBER(clack_compose_config, table, 40, const struct clack_compose_table **);
MEMBER(clack_registers, ax, 0, uint16_t *);
MEMBER(clack_registers, bx, 2, uint16_t *);
MEMBER(clack_registers, cx, 4, uint16_t *);
MEMBER(clack_registers, zero_flag, 6, bool *);
MEMBER(clack_coord, x, 0, int16_t *);
MEMBER(clack_coord, y, 2, int16_t *);
MEMBER(clack_rect, left, 0, int16_t *);
MEMBER(clack_rect, top, 2, int16_t *);
MEMBER(clack_rect, right, 4, int16_t *);
MEMBER(clack_rect, bottom, 6, int16_t *);
MEMBER(clack_key_record, down, 0, int32_t *);
MEMBER(clack_key_record, repeat_count, 4, uint16_t *);
MEMBER(clack_key_record, virtual_key, 6, uint16_t *);
MEMBER(clack_key_record, scan_code, 8, uint16_t *);
MEMBER(clack_key_record, character, 10, uint16_t *);
MEMBER(clack_key_record, control_state, 12, uint32_t *);
MEMBER(clack_mouse_record, position, 0, struct clack_coord *);
MEMBER(clack_mouse_record, buttons, 4, uint32_t *);
MEMBER(clack_mouse_record, control_state, 8, uint32_t *);
MEMBER(clack_mouse_record, flags, 12, uint32_t *);
MEMBER(clack_record, type, 0, uint16_t *);
MEMBER(clack_record, event.key, 4, struct clack_key_record *);
MEMBER(clack_record, event.mouse, 4, struct clack_mouse_record *);
MEMBER(clack_record, event.size, 4, struct clack_coord *);
MEMBER(clack_record, event.menu_command, 4, uint32_t *);
MEMBER(clack_record, event.focused, 4, int32_t *);
MEMBER(clack_handler, handle, 0, bool (**)(void *context, enum clack_signal signal));
MEMBER(clack_handler, context, 8, void **);
MEMBER(clack_motion, x, 0, int32_t *);
MEMBER(clack_motion, y, 4, int32_t *);
MEMBER(clack_motion, wheel, 8, int32_t *);
MEMBER(clack_motion, hwheel, 12, int32_t *);
MEMBER(clack_motion, buttons, 16, unsigned *);
MEMBER(clack_mouse_config, cell_width, 0, uint8_t *);
MEMBER(clack_mouse_config, cell_height, 1, uint8_t *);
MEMBER(clack_mouse_config, double_click_ms, 2, uint16_t *);
MEMBER(clack_ps2_config, scan_set, 0, uint8_t *);
MEMBER(clack_ps2_config, polled, 1, bool *);
MEMBER(clack_ps2_config, no_probe, 2, bool *);
MEMBER(clack_ps2_info, controller, 0, bool *);
MEMBER(clack_ps2_info, keyboard, 1, bool *);
MEMBER(clack_ps2_info, translated, 2, bool *);
MEMBER(clack_ps2_info, scan_set, 3, uint8_t *);
MEMBER(clack_ps2_info, keyboard_id, 4, uint16_t *);
MEMBER(clack_definition, kind, 0, enum clack_definition_kind *);
MEMBER(clack_definition, code, 4, uint8_t *);
MEMBER(clack_definition, code_page, 6, uint16_t *);
MEMBER(clack_definition, text, 8, const uint8_t **);
MEMBER(clack_definition, length, 16, size_t *);
MEMBER(clack_sequence, final, 0, char *);
MEMBER(clack_sequence, marker, 1, char *);
MEMBER(clack_sequence, count, 2, uint8_t *);
MEMBER(clack_sequence, parameters, 4, uint16_t (*)[CLACK_ANSI_PARAMETERS_MAX]);
MEMBER(clack_ansi_config, context, 0, void **);
MEMBER(clack_ansi_config, text, 8, void (**)(void *context, int32_t character));
MEMBER(clack_ansi_config, sequence, 16,
       void (**)(void *context, const struct clack_sequence *sequence));
MEMBER(clack_ansi_config, defined, 24, void (**)(void *context));
MEMBER(clack_ansi_config, code_page_bytes, 32, bool *);
MEMBER(clack_editor_config, context, 0, void **);
MEMBER(clack_editor_config, echo, 8, void (**)(void *context, const char *text, size_t length));
MEMBER(clack_editor_config, other_key, 16,
       void (**)(void *context, int32_t key, unsigned modifiers));
MEMBER(clack_editor_config, line, 24, char **);
MEMBER(clack_editor_config, line_size, 32, size_t *);
MEMBER(clack_editor_config, history, 40, char **);
MEMBER(clack_editor_config, history_size, 48, size_t *);
MEMBER(clack_editor_config, columns, 56, unsigned *);

const char *(*use_clack_status_text)(enum clack_status status) = clack_status_text;
enum clack_status (*use_clack_init)(struct clack *kbd, const struct clack_host *host,
                                    struct clack_event *queue, size_t capacity) = clack_init;
void (*use_clack_tick)(struct clack *kbd, unsigned elapsed_ms) = clack_tick;
void (*use_clack_feed_byte)(struct clack *kbd, uint8_t byte) = clack_feed_byte;
enum clack_status (*use_clack_set_scan_set)(struct clack *kbd, unsigned set) = clack_set_scan_set;
void (*use_clack_feed_key)(struct clack *kbd, uint8_t key, bool down) = clack_feed_key;
void (*use_clack_feed_hid)(struct clack *kbd, struct clack_hid *hid,
                           const uint8_t report[8]) = clack_feed_hid;
void (*use_clack_release_all)(struct clack *kbd) = clack_release_all;
int32_t (*use_clack_read_char)(struct clack *kbd) = clack_read_char;
bool (*use_clack_read_event)(struct clack *kbd, struct clack_event *event) = clack_read_event;
void (*use_clack_listen)(struct clack *kbd, bool on) = clack_listen;
void (*use_clack_flush)(struct clack *kbd) = clack_flush;
unsigned (*use_clack_modifiers)(const struct clack *kbd) = clack_modifiers;
bool (*use_clack_key_is_down)(const struct clack *kbd, uint8_t key) = clack_key_is_down;
uint8_t (*use_clack_leds)(const struct clack *kbd) = clack_leds;
enum clack_status (*use_clack_set_locks)(struct clack *kbd, unsigned locks) = clack_set_locks;
void (*use_clack_get_typing)(struct clack *kbd, struct clack_typing *typing) = clack_get_typing;
enum clack_status (*use_clack_set_typing)(struct clack *kbd,
                                          const struct clack_typing *typing) = clack_set_typing;
enum clack_status (*use_clack_set_code_page)(struct clack *kbd,
                                             unsigned number) = clack_set_code_page;
unsigned (*use_clack_code_page)(const struct clack *kbd) = clack_code_page;
int32_t (*use_clack_from_code_page)(const struct clack *kbd, uint8_t byte) = clack_from_code_page;
int (*use_clack_to_code_page)(const struct clack *kbd, int32_t character) = clack_to_code_page;
enum clack_status (*use_clack_set_layout)(struct clack *kbd,
                                          const struct clack_layout *layout) = clack_set_layout;
const struct clack_layout *(*use_clack_get_layout)(const struct clack *kbd) = clack_get_layout;
int32_t (*use_clack_key_label)(const struct clack_layout *layout, uint8_t key, unsigned modifiers,
                               bool *dead) = clack_key_label;
enum clack_status (*use_clack_set_hotkey)(struct clack_hotkey *hotkey, struct clack *kbd,
                                          const struct clack_layout *first,
                                          const struct clack_layout *second, unsigned modifiers,
                                          uint8_t key) = clack_set_hotkey;
void (*use_clack_compose_init)(struct clack_compose *compose,
                               struct clack *kbd) = clack_compose_init;
void (*use_clack_compose_get)(struct clack_compose *compose,
                              struct clack_compose_config *config) = clack_compose_get;
enum clack_status (*use_clack_compose_set)(
    struct clack_compose *compose, const struct clack_compose_config *config) = clack_compose_set;
enum clack_compose_state (*use_clack_compose_current)(const struct clack_compose *compose) =
    clack_compose_current;
enum clack_status (*use_clack_int16)(struct clack *kbd,
                                     struct clack_registers *registers) = clack_int16;
enum clack_status (*use_clack_records_init)(struct clack_records *records, struct clack *kbd,
                                            struct clack_record *details,
                                            size_t count) = clack_records_init;
size_t (*use_clack_records_read)(struct clack_records *records, struct clack_record *out,
                                 size_t limit) = clack_records_read;
size_t (*use_clack_records_peek)(struct clack_records *records, struct clack_record *out,
                                 size_t limit) = clack_records_peek;
size_t (*use_clack_records_count)(struct clack_records *records) = clack_records_count;
enum clack_status (*use_clack_records_write)(struct clack_records *records,
                                             const struct clack_record *in,
                                             size_t count) = clack_records_write;
enum clack_status (*use_clack_records_resized)(struct clack_records *records,
                                               struct clack_coord size) = clack_records_resized;
void (*use_clack_records_keep_keys)(struct clack_records *records) = clack_records_keep_keys;
unsigned (*use_clack_records_mode)(const struct clack_records *records) = clack_records_mode;
enum clack_status (*use_clack_records_set_mode)(struct clack_records *records,
                                                unsigned mode) = clack_records_set_mode;
enum clack_status (*use_clack_records_set_handler)(struct clack_records *records,
                                                   struct clack_handler *handler,
                                                   bool add) = clack_records_set_handler;
bool (*use_clack_records_dispatch)(struct clack_records *records) = clack_records_dispatch;
enum clack_status (*use_clack_records_signal)(struct clack_records *records,
                                              enum clack_signal signal) = clack_records_signal;
enum clack_status (*use_clack_mouse_init)(struct clack_mouse *mouse, struct clack *kbd,
                                          const struct clack_mouse_config *config) =
    clack_mouse_init;
enum clack_status (*use_clack_mouse_set_window)(struct clack_mouse *mouse,
                                                struct clack_rect window) = clack_mouse_set_window;
void (*use_clack_mouse_feed)(struct clack_mouse *mouse,
                             const struct clack_motion *motion) = clack_mouse_feed;
void (*use_clack_mouse_take_motion)(struct clack_mouse *mouse,
                                    struct clack_motion *motion) = clack_mouse_take_motion;
struct clack_coord (*use_clack_mouse_position)(struct clack_mouse *mouse) = clack_mouse_position;
unsigned (*use_clack_mouse_buttons)(const struct clack_mouse *mouse) = clack_mouse_buttons;
enum clack_status (*use_clack_ps2_init)(struct clack_ps2 *ps2, struct clack *kbd,
                                        const struct clack_ps2_config *config) = clack_ps2_init;
void (*use_clack_ps2_interrupt)(struct clack_ps2 *ps2) = clack_ps2_interrupt;
void (*use_clack_ps2_poll)(struct clack_ps2 *ps2) = clack_ps2_poll;
enum clack_status (*use_clack_ps2_set_scan_set)(struct clack_ps2 *ps2,
                                                unsigned set) = clack_ps2_set_scan_set;
void (*use_clack_ps2_get_info)(struct clack_ps2 *ps2,
                               struct clack_ps2_info *info) = clack_ps2_get_info;
void (*use_clack_ps2_shutdown)(struct clack_ps2 *ps2) = clack_ps2_shutdown;
enum clack_status (*use_clack_ps2_mouse_init)(struct clack_ps2_mouse *port, struct clack_ps2 *ps2,
                                              struct clack_mouse *mouse) = clack_ps2_mouse_init;
enum clack_status (*use_clack_stream_init)(struct clack_stream *stream, struct clack *kbd,
                                           void *store, size_t size) = clack_stream_init;
int (*use_clack_stream_read)(struct clack_stream *stream) = clack_stream_read;
bool (*use_clack_stream_next_definition)(const struct clack_stream *stream, size_t *position,
                                         struct clack_definition *definition) =
    clack_stream_next_definition;
size_t (*use_clack_stream_space)(const struct clack_stream *stream) = clack_stream_space;
void (*use_clack_ansi_init)(struct clack_ansi *ansi, struct clack_stream *stream,
                            const struct clack_ansi_config *config) = clack_ansi_init;
enum clack_status (*use_clack_ansi_write)(struct clack_ansi *ansi, const char *text,
                                          size_t length) = clack_ansi_write;
enum clack_status (*use_clack_ansi_finish)(struct clack_ansi *ansi) = clack_ansi_finish;
void (*use_clack_ansi_lock)(struct clack_ansi *ansi, bool locked) = clack_ansi_lock;
enum clack_status (*use_clack_ansi_report_cursor)(struct clack_ansi *ansi, unsigned row,
                                                  unsigned column) = clack_ansi_report_cursor;
void (*use_clack_acorn_init)(struct clack_acorn *acorn,
                             struct clack_stream *stream) = clack_acorn_init;
int (*use_clack_acorn_read)(struct clack_acorn *acorn) = clack_acorn_read;
enum clack_status (*use_clack_acorn_osbyte)(struct clack_acorn *acorn, uint8_t r0, uint8_t *r1,
                                            uint8_t *r2) = clack_acorn_osbyte;
enum clack_status (*use_clack_acorn_define)(struct clack_acorn *acorn, unsigned key,
                                            const char *text) = clack_acorn_define;
void (*use_clack_acorn_reset)(struct clack_acorn *acorn) = clack_acorn_reset;
enum clack_status (*use_clack_editor_init)(struct clack_editor *editor, struct clack_stream *stream,
                                           const struct clack_editor_config *config) =
    clack_editor_init;
void (*use_clack_editor_begin)(struct clack_editor *editor, unsigned column) = clack_editor_begin;
enum clack_status (*use_clack_editor_poll)(struct clack_editor *editor) = clack_editor_poll;
enum clack_status (*use_clack_editor_type)(struct clack_editor *editor,
                                           int32_t key) = clack_editor_type;

static const struct clack_pair pairs[] = {CLACK_PAIR('a', 'b', 'X')};
static const struct clack_compose_table table = {.pairs = pairs, .count = 1};

/* The released defaults: a tap on Alt composes, and the layout is US. */
int main(void)
{
    static const struct clack_host host;
    static struct clack kbd;
    static struct clack_event queue[4];
    static struct clack_compose compose;
    struct clack_compose_config config = {.table = &table};
    clack_init(&kbd, &host, queue, 4);
    clack_compose_init(&compose, &kbd);
    clack_compose_set(&compose, &config);
    for (const char *byte = "\x38\xB8\x1E\x9E\x30\xB0"; *byte; byte++)
        clack_feed_byte(&kbd, (uint8_t)*byte);
    return clack_read_char(&kbd) != 'X' || clack_get_layout(&kbd) != &clack_default_layout ||
           CLACK_LAYOUT_FORMAT < 1 || CLACK_VERSION[0] != '1';
}
