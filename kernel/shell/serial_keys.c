/* Turns COM1's bytes into keys for the editor: UTF-8, and a terminal's cursor keys. */
#include "kernel/text.h"
#include "lib/bytes.h"
#include "lib/utf8.h"
#include "shell.h"

enum {
    ESCAPE = 0x1B,
    DELETE = 0x7F,
    JOIN_LINE = 0 /* in place of a scan code */
};

static const struct {
    char bytes[5];
    uint8_t scan;
} terminal_keys[] = {
    {"\033[A", 0x48},  {"\033[B", 0x50},  {"\033[C", 0x4D},     {"\033[D", 0x4B},
    {"\033[H", 0x47},  {"\033[F", 0x4F},  {"\033[1~", 0x47},    {"\033[2~", 0x52},
    {"\033[3~", 0x53}, {"\033[4~", 0x4F}, {"\033N", JOIN_LINE},
};

static char pending[CLACK_UTF8_MAX];
static size_t pending_length;

static int32_t use_bytes(size_t count, int32_t key)
{
    pending_length -= count;
    clack_move(pending, pending + count, pending_length);
    return key;
}

/* Any other sequence is text. Its ESC becomes a picture of one, which the editor will not
 * act on. */
static int32_t decode_escape(void)
{
    for (size_t i = 0; i < CLACK_COUNT(terminal_keys); i++) {
        const char *bytes = terminal_keys[i].bytes;
        size_t same = 0;
        while (same < pending_length && bytes[same] != '\0' && bytes[same] == pending[same])
            same++;
        if (bytes[same] == '\0')
            return use_bytes(same, CLACK_EXTENDED(terminal_keys[i].scan));
        if (same == pending_length)
            return CLACK_NONE;
    }
    return use_bytes(1, u'←');
}

static int32_t decode_pending(void)
{
    if (pending_length == 0)
        return CLACK_NONE;
    if (pending[0] == ESCAPE)
        return decode_escape();
    int32_t character;
    size_t used = clack_utf8_decode(pending, pending_length, &character);
    if (used == 0)
        return CLACK_NONE;
    /* Terminals send DEL for their Backspace key. */
    return use_bytes(used, character == DELETE               ? '\b'
                           : character == CLACK_UTF8_INVALID ? CLACK_REPLACEMENT
                                                             : character);
}

static int32_t next_key(void)
{
    int32_t key;
    while ((key = decode_pending()) == CLACK_NONE) {
        int byte = console_serial_read();
        if (byte == CLACK_NONE)
            break;
        pending[pending_length++] = (char)byte;
    }
    /* The console has already dropped the LF of a CRLF, so this one is a line of its own. */
    return key == '\n' ? '\r' : key;
}

int32_t serial_next_key(bool *joins_line)
{
    static bool after_prefix;
    int32_t key;
    while ((key = next_key()) == CLACK_EXTENDED(JOIN_LINE))
        after_prefix = true;
    *joins_line = after_prefix && key >= ' ';
    if (key != CLACK_NONE)
        after_prefix = false;
    return key;
}
