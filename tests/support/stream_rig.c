/* The stream on the test bench. */
#include "stream_rig.h"
#include "../../lib/utf8.h"

struct clack_stream stream;
struct clack_ansi ansi;
struct clack_acorn acorn;
char console_output[4096];
unsigned definitions_made;

static void note_text(void *context, int32_t character)
{
    char *end = strchr(context, '\0');
    end[clack_utf8_encode(character, end)] = '\0';
}

static void note_sequence(void *context, const struct clack_sequence *sequence)
{
    char *end = strchr(context, '\0');
    end += sprintf(end, "{%.1s%c", &sequence->marker, sequence->final);
    for (unsigned i = 0; i < sequence->count; i++)
        end += sprintf(end, " %u", sequence->parameters[i]);
    sprintf(end, "}");
}

static void note_definition(void *context)
{
    (void)context;
    definitions_made++;
}

void stream_rig_init(size_t store_size)
{
    static void *store;
    static const struct clack_ansi_config config = {console_output, note_text, note_sequence,
                                                    note_definition, false};
    rig_setup(NULL);
    free(store);
    store = store_size > 0 ? malloc(store_size) : NULL;
    assert_ok(clack_stream_init(&stream, &kbd, store, store_size));
    clack_ansi_init(&ansi, &stream, &config);
    clack_acorn_init(&acorn, &stream);
    console_output[0] = '\0';
    definitions_made = 0;
}

enum clack_status print(const char *text)
{
    return clack_ansi_write(&ansi, text, strlen(text));
}

static int next_dos_byte(void *of)
{
    return clack_stream_read(of);
}

static int next_acorn_byte(void *of)
{
    return clack_acorn_read(of);
}

const char *read_dos(void)
{
    return read_bytes(next_dos_byte, &stream);
}

const char *read_acorn(void)
{
    return read_bytes(next_acorn_byte, &acorn);
}
