/* *Key: reads a soft key's string as RISC OS's GSTrans does. */
#include "../../base/stroke.h"
#include "store.h"

#if CLACK_HAS_STREAM

enum {
    SOFT_KEYS = 16,
    SOFT_KEY_LENGTH_MAX = 255,
    STRING_END = -1
};

struct key_string {
    const struct clack *kbd;
    const char *next;
    enum clack_status status;
    bool quoted;
};

static int refuse_string(struct key_string *string, enum clack_status why)
{
    if (string->status == CLACK_OK)
        string->status = why;
    return STRING_END;
}

/* The next character, as a byte of the code page. */
static int take_byte(struct key_string *string)
{
    if (*string->next == '\0' || *string->next == '\n' || *string->next == '\r')
        return string->quoted ? refuse_string(string, CLACK_UNCLOSED_QUOTE) : STRING_END;
    int byte = clack_to_code_page(string->kbd, clack_utf8_next(&string->next));
    if (byte == CLACK_NONE)
        return refuse_string(string, CLACK_NOT_IN_CODE_PAGE);
    return byte < ' ' ? refuse_string(string, CLACK_RAW_CONTROL) : byte;
}

static int after_bar(struct key_string *string)
{
    int byte = take_byte(string);
    if (byte == STRING_END)
        return refuse_string(string, CLACK_FINAL_BAR);
    if (byte >= 0x80)
        return byte ^ 0x20;
    if (byte == '?')
        return CLACK_ASCII_DELETE;
    if (byte == '`')
        return CLACK_CTRL('_');
    return byte < '@' || byte == '|' || byte == CLACK_ASCII_DELETE ? byte : CLACK_CTRL(byte);
}

static unsigned digit_value(char digit)
{
    if (digit >= '0' && digit <= '9')
        return (unsigned)(digit - '0');
    unsigned letter = (unsigned)((digit | 0x20) - 'a');
    return letter < 6 ? letter + 10 : 16;
}

/* <65> and <&41>. Without a name and a > behind it, < is itself. */
static int after_angle(struct key_string *string)
{
    const char *end = string->next;
    while ((uint8_t)*end > ' ' && *end != '>')
        end++;
    if (*end != '>' || end == string->next)
        return '<';
    unsigned base = *string->next == '&' && end > string->next + 1 ? 16 : 10;
    unsigned value = 0;
    for (const char *digit = string->next + (base == 16); digit < end; digit++) {
        if (digit_value(*digit) >= base)
            return refuse_string(string, CLACK_NO_VARIABLES);
        if (value <= 0xFF)
            value = value * base + digit_value(*digit);
    }
    string->next = end + 1;
    return value > 0xFF ? refuse_string(string, CLACK_BAD_NUMBER) : (int)value;
}

static int translate_next(struct key_string *string)
{
    int top_bit = 0;
    for (; string->next[0] == '|' && string->next[1] == '!'; string->next += 2)
        top_bit = 0x80;
    int byte = take_byte(string);
    if (byte == '|')
        byte = after_bar(string);
    else if (byte == '<')
        byte = after_angle(string);
    else if (byte == '"' && string->quoted)
        byte = *string->next == '"' ? take_byte(string) : STRING_END;
    if (byte == STRING_END)
        return top_bit ? refuse_string(string, CLACK_FINAL_BAR) : STRING_END;
    return byte | top_bit;
}

enum clack_status clack_acorn_define(struct clack_acorn *acorn, unsigned key, const char *text)
{
    struct clack_store *store = &acorn->stream->store;
    if (key >= SOFT_KEYS)
        return CLACK_BAD_KEY;
    while (*text == ' ')
        text++;
    struct key_string string;
    string.kbd = acorn->stream->kbd;
    string.status = CLACK_OK;
    string.quoted = *text == '"';
    string.next = text + string.quoted;

    clack_store_draft(store, acorn);
    for (int byte; (byte = translate_next(&string)) != STRING_END;) {
        if (store->draft_length == SOFT_KEY_LENGTH_MAX)
            return CLACK_TOO_LONG;
        clack_store_append(store, (uint8_t)byte);
    }
    if (string.status != CLACK_OK)
        return string.status;
    uint16_t id = clack_store_id(string.kbd, CLACK_DEFINES_SOFT_KEY, key);
    return clack_store_commit(store, id) ? CLACK_OK : CLACK_FULL;
}

#endif
