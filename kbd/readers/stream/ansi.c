/* The escape parser.
 *
 * Only the final letter says whether a sequence defines a key, and its text may be as long as the
 * store. So every sequence's parameters are drafted into the store as they come, and only a final
 * p commits them. */
#include "stream.h"

#if CLACK_HAS_STREAM

enum ansi_state {
    ANSI_TEXT,
    ANSI_AFTER_ESCAPE,
    ANSI_IN_SEQUENCE,
    ANSI_IN_STRING
};

/* What stands since the last semicolon. */
enum ansi_field {
    FIELD_EMPTY,
    FIELD_NUMBER,
    FIELD_STRING
};

enum {
    EXTENDED_PREFIX = 0,
    GREY_PREFIX = 224,
    PARAMETER_MAX = 0xFFFF
};

void clack_ansi_init(struct clack_ansi *ansi, struct clack_stream *stream,
                     const struct clack_ansi_config *config)
{
    clack_zero(ansi, sizeof *ansi);
    ansi->stream = stream;
    clack_move(&ansi->config, config, sizeof *config);
}

static void begin_sequence(struct clack_ansi *ansi)
{
    struct clack_store *store = &ansi->stream->store;
    clack_zero(&ansi->sequence, sizeof ansi->sequence);
    clack_store_draft(store, ansi);
    ansi->state = ANSI_IN_SEQUENCE;
    ansi->field = FIELD_EMPTY;
    ansi->fault = CLACK_OK;
    ansi->quoted = false;
    ansi->foreign = false;
}

/* Notes why the sequence cannot define a key, should it turn out to try. */
static void note_fault(struct clack_ansi *ansi, enum clack_status fault)
{
    if (ansi->fault == CLACK_OK)
        ansi->fault = (uint8_t)fault;
}

/* A soft key or another parser may take the draft between two writes. */
static bool still_has_draft(struct clack_ansi *ansi)
{
    if (ansi->stream->store.draft_owner != ansi)
        note_fault(ansi, CLACK_BAD_SEQUENCE);
    return ansi->fault == CLACK_OK;
}

static void add_parameter(struct clack_ansi *ansi, unsigned value)
{
    struct clack_sequence *sequence = &ansi->sequence;
    if (value > 0xFF)
        note_fault(ansi, CLACK_BAD_NUMBER);
    if (sequence->count == 0) {
        bool prefix =
            value == EXTENDED_PREFIX || (value == GREY_PREFIX && ansi->stream->grey_keys_apart);
        ansi->key_length = prefix ? 2 : 1;
    } else if (sequence->count >= ansi->key_length && still_has_draft(ansi) &&
               !clack_store_append(&ansi->stream->store, (uint8_t)value)) {
        note_fault(ansi, CLACK_FULL);
    }
    if (sequence->count < CLACK_ANSI_PARAMETERS_MAX)
        sequence->parameters[sequence->count++] = (uint16_t)value;
}

static void end_number(struct clack_ansi *ansi)
{
    if (ansi->field == FIELD_NUMBER)
        add_parameter(ansi, ansi->number);
}

static bool maps_key_to_itself(const struct clack_ansi *ansi)
{
    const uint16_t *parameters = ansi->sequence.parameters;
    unsigned length = ansi->key_length;
    return ansi->sequence.count == 2 * length && parameters[0] == parameters[length] &&
           parameters[length - 1] == parameters[2 * length - 1];
}

static enum clack_status define_key(struct clack_ansi *ansi)
{
    const struct clack_sequence *sequence = &ansi->sequence;
    struct clack_store *store = &ansi->stream->store;
    if (!still_has_draft(ansi))
        return (enum clack_status)ansi->fault;
    if (sequence->count == 0 && !ansi->quoted) {
        clack_store_clear(store, false);
        return CLACK_OK;
    }
    if (sequence->count == 0 || sequence->count < ansi->key_length)
        return CLACK_BAD_KEY;
    if (maps_key_to_itself(ansi))
        clack_store_draft(store, ansi);
    unsigned kind = ansi->key_length == 1                        ? CLACK_DEFINES_CHARACTER
                    : sequence->parameters[0] == EXTENDED_PREFIX ? CLACK_DEFINES_EXTENDED
                                                                 : CLACK_DEFINES_GREY;
    uint16_t id =
        clack_store_id(ansi->stream->kbd, kind, sequence->parameters[ansi->key_length - 1]);
    return clack_store_commit(store, id) ? CLACK_OK : CLACK_FULL;
}

static enum clack_status end_sequence_with(struct clack_ansi *ansi, char final)
{
    struct clack_sequence *sequence = &ansi->sequence;
    const struct clack_ansi_config *config = &ansi->config;
    ansi->state = ANSI_TEXT;
    end_number(ansi);
    if (ansi->foreign)
        return ansi->quoted ? CLACK_BAD_SEQUENCE : CLACK_OK;
    if (ansi->locked && (final == 'p' || final == 'q'))
        return CLACK_LOCKED;
    if (final == 'p') {
        enum clack_status status = define_key(ansi);
        if (status == CLACK_OK && config->defined)
            config->defined(config->context);
        return status;
    }
    if (ansi->quoted)
        return CLACK_BAD_SEQUENCE;
    if (final == 'q') {
        if (sequence->parameters[0] <= 1)
            ansi->stream->grey_keys_apart = sequence->parameters[0] == 1;
        return CLACK_OK;
    }
    /* For the screen, unlike for a key's text, a last semicolon has an empty parameter after it. */
    if (ansi->field == FIELD_EMPTY && sequence->count > 0)
        add_parameter(ansi, 0);
    sequence->final = final;
    if (config->sequence)
        config->sequence(config->context, sequence);
    return CLACK_OK;
}

static void in_text(struct clack_ansi *ansi, int32_t character)
{
    ansi->state = character == CLACK_ASCII_ESCAPE ? ANSI_AFTER_ESCAPE : ANSI_TEXT;
    if (ansi->state == ANSI_TEXT && ansi->config.text)
        ansi->config.text(ansi->config.context, character);
}

static void in_string(struct clack_ansi *ansi, int32_t character)
{
    if (character == ansi->quote) {
        ansi->state = ANSI_IN_SEQUENCE;
        return;
    }
    int byte = clack_to_code_page(ansi->stream->kbd, character);
    if (byte == CLACK_NONE)
        note_fault(ansi, CLACK_NOT_IN_CODE_PAGE);
    else
        add_parameter(ansi, (unsigned)byte);
}

static enum clack_status in_sequence(struct clack_ansi *ansi, int32_t character)
{
    if (character >= '0' && character <= '9') {
        uint32_t number = (ansi->field == FIELD_NUMBER ? ansi->number * 10 : 0) + (character & 0xF);
        ansi->number = number > PARAMETER_MAX ? PARAMETER_MAX : number;
        ansi->field = FIELD_NUMBER;
    } else if (character == ';') {
        if (ansi->field == FIELD_EMPTY)
            add_parameter(ansi, 0);
        end_number(ansi);
        ansi->field = FIELD_EMPTY;
    } else if (character == '"' || character == '\'') {
        end_number(ansi);
        ansi->field = FIELD_STRING;
        ansi->state = ANSI_IN_STRING;
        ansi->quote = (uint8_t)character;
        ansi->quoted = true;
    } else if (character == '=' || character == '?') {
        ansi->sequence.marker = (char)character;
    } else if (character >= '@' && character <= '~') {
        return end_sequence_with(ansi, (char)character);
    } else if (character > ' ' && character < '@' && character != ',') {
        ansi->foreign = true; /* another terminal's, such as ESC[>c or ESC[!p */
    } else {
        in_text(ansi, character);
        return CLACK_BAD_SEQUENCE;
    }
    return CLACK_OK;
}

static enum clack_status parse_character(struct clack_ansi *ansi, int32_t character)
{
    if (ansi->state == ANSI_IN_SEQUENCE)
        return in_sequence(ansi, character);
    if (ansi->state == ANSI_IN_STRING)
        in_string(ansi, character);
    else if (ansi->state == ANSI_AFTER_ESCAPE && character == '[')
        begin_sequence(ansi);
    else
        in_text(ansi, character);
    return CLACK_OK;
}

/* Takes the next whole character from the bytes gathered so far, or gives CLACK_NONE. */
static int32_t next_gathered(struct clack_ansi *ansi)
{
    int32_t character;
    size_t used = 1;
    if (ansi->partial_length == 0)
        return CLACK_NONE;
    if (ansi->config.code_page_bytes)
        character = clack_from_code_page(ansi->stream->kbd, (uint8_t)ansi->partial[0]);
    else if ((used = clack_utf8_decode(ansi->partial, ansi->partial_length, &character)) == 0)
        return CLACK_NONE;
    ansi->partial_length = (uint8_t)(ansi->partial_length - used);
    clack_move(ansi->partial, ansi->partial + used, ansi->partial_length);
    return character == CLACK_UTF8_INVALID ? CLACK_REPLACEMENT : character;
}

enum clack_status clack_ansi_write(struct clack_ansi *ansi, const char *text, size_t length)
{
    enum clack_status first_refusal = CLACK_OK;
    for (size_t i = 0; i < length; i++) {
        ansi->partial[ansi->partial_length++] = text[i];
        for (int32_t character; (character = next_gathered(ansi)) != CLACK_NONE;) {
            enum clack_status status = parse_character(ansi, character);
            if (first_refusal == CLACK_OK)
                first_refusal = status;
        }
    }
    return first_refusal;
}

enum clack_status clack_ansi_finish(struct clack_ansi *ansi)
{
    unsigned state = ansi->state;
    if (state == ANSI_TEXT && ansi->partial_length > 0)
        in_text(ansi, CLACK_REPLACEMENT);
    ansi->state = ANSI_TEXT;
    ansi->partial_length = 0;
    return state == ANSI_TEXT        ? CLACK_OK
           : state == ANSI_IN_STRING ? CLACK_UNCLOSED_QUOTE
                                     : CLACK_BAD_SEQUENCE;
}

void clack_ansi_lock(struct clack_ansi *ansi, bool locked)
{
    ansi->locked = locked;
}

static void put_two_digits(char *text, unsigned number)
{
    text[0] = (char)('0' + number / 10);
    text[1] = (char)('0' + number % 10);
}

enum clack_status clack_ansi_report_cursor(struct clack_ansi *ansi, unsigned row, unsigned column)
{
    struct clack_stream *stream = ansi->stream;
    if (ansi->locked)
        return CLACK_LOCKED;
    if (row < 1 || row > 99 || column < 1 || column > 99)
        return CLACK_INVALID;
    clack_stream_notice_flush(stream);
    stream->store.playing_id = CLACK_NO_ID;
    clack_move(stream->report, "\033[rr;ccR\r", sizeof stream->report);
    put_two_digits(stream->report + 2, row);
    put_two_digits(stream->report + 5, column);
    stream->report_left = sizeof stream->report;
    return CLACK_OK;
}

#endif
