/* Gets a keymap from an XKB name or from a user's file. */
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "../../lib/text_file.h"
#include "generator.h"

enum {
    FILE_SIZE_MAX = 4 << 20,
    UTF8_GROWTH_MAX = 3
};

static char first_error[512];

static void remember_error(struct xkb_context *context, enum xkb_log_level level,
                           const char *format, va_list arguments)
{
    static const char *const our_names[] = {"(input string):", "your_file:"};
    char message[sizeof first_error - 8];
    (void)context;
    vsnprintf(message, sizeof message, format, arguments);
    message[strcspn(message, "\n")] = '\0';
    /* libxkbcommon only warns of a misspelt keysym. Media keys that are too new for it are not. */
    bool misspelt = strstr(message, "unrecognized keysym") && !strstr(message, "\"XF86");
    if (first_error[0] != '\0' || (level > XKB_LOG_LEVEL_ERROR && !misspelt))
        return;
    snprintf(first_error, sizeof first_error, "%s", message);
    for (size_t i = 0; i < COUNT(our_names); i++) {
        if (strncmp(message, our_names[i], strlen(our_names[i])) == 0)
            snprintf(first_error, sizeof first_error, "line %s", message + strlen(our_names[i]));
    }
}

struct xkb_context *open_context(void)
{
    struct xkb_context *context = xkb_context_new(XKB_CONTEXT_NO_ENVIRONMENT_NAMES);
    if (!context)
        fail("cannot find the XKB data; install xkb-data");
    xkb_context_set_log_fn(context, remember_error);
    xkb_context_set_log_level(context, XKB_LOG_LEVEL_WARNING);
    return context;
}

static struct xkb_keymap *compile_names(struct xkb_context *context, const char *layout,
                                        const char *variant)
{
    struct xkb_rule_names names = {"evdev", "pc105", layout, variant, ""};
    return xkb_keymap_new_from_names(context, &names, XKB_KEYMAP_COMPILE_NO_FLAGS);
}

struct xkb_keymap *keymap_from_name(struct xkb_context *context, const char *layout,
                                    const char *variant)
{
    struct xkb_keymap *keymap = compile_names(context, layout, variant);
    if (!keymap && *variant && compile_names(context, layout, ""))
        fail("layout %s has no variant \"%s\"", layout, variant);
    if (!keymap)
        fail("unknown layout \"%s\"; the names are XKB's, such as de or us(dvorak)", layout);
    return keymap;
}

/* Only comments and names may hold such bytes, so which code page they are in hardly matters. */
static int32_t from_latin_1(uint8_t byte)
{
    return byte;
}

char *read_text(const char *path)
{
    static char data[FILE_SIZE_MAX];
    FILE *in = fopen(path, "rb");
    size_t size = in ? fread(data, 1, sizeof data, in) : 0;
    if (!in || ferror(in))
        fail("%s: %s", path, strerror(errno));
    fclose(in);
    if (size == sizeof data)
        fail("%s: the file is over 4 MiB", path);

    struct text_file file;
    if (!text_file_open(&file, data, size, from_latin_1))
        fail("%s line %u: %s", path, file.line, file.problem);
    size_t capacity = UTF8_GROWTH_MAX * size + 16;
    char *text = calloc(capacity, 1);
    if (!text)
        fail("out of memory");
    for (size_t length = 0; text_file_next_line(&file, text + length, capacity - length);) {
        length += strlen(text + length);
        text[length++] = '\n';
    }
    return text;
}

/* A file of symbols alone is put where libxkbcommon will find it as a layout. */
static struct xkb_keymap *compile_symbols(struct xkb_context *context, const char *text)
{
    char root[] = "/tmp/clack-layout-XXXXXX";
    char folder[sizeof root + 16];
    char path[sizeof folder + 16];
    if (!mkdtemp(root))
        fail("cannot make a temporary folder: %s", strerror(errno));
    snprintf(folder, sizeof folder, "%s/symbols", root);
    snprintf(path, sizeof path, "%s/your_file", folder);
    FILE *out = mkdir(folder, 0700) == 0 ? fopen(path, "w") : NULL;
    if (!out || fputs(text, out) == EOF || fclose(out) != 0)
        fail("%s: %s", path, strerror(errno));

    xkb_context_include_path_append(context, root);
    struct xkb_keymap *keymap = compile_names(context, "your_file", "");
    unlink(path);
    rmdir(folder);
    rmdir(root);
    return keymap;
}

/* Whether a line has the word outside its comment. */
static bool has_keyword(const char *text, const char *word)
{
    for (const char *found = text; (found = strstr(found, word)) != NULL; found++) {
        const char *before = found;
        while (before > text && !strchr("\n#/", before[-1]))
            before--;
        if (before == text || before[-1] == '\n')
            return true;
    }
    return false;
}

struct xkb_keymap *keymap_from_file(struct xkb_context *context, const char *path)
{
    char *text = read_text(path);
    struct xkb_keymap *keymap;
    if (has_keyword(text, "xkb_keymap"))
        keymap = xkb_keymap_new_from_string(context, text, XKB_KEYMAP_FORMAT_TEXT_V1,
                                            XKB_KEYMAP_COMPILE_NO_FLAGS);
    else if (has_keyword(text, "xkb_symbols"))
        keymap = compile_symbols(context, text);
    else
        fail("%s: not an XKB file: it has neither xkb_keymap nor xkb_symbols", path);
    free(text);
    if (!keymap || first_error[0] != '\0')
        fail("%s: %s", path, first_error[0] ? first_error : "libxkbcommon cannot compile it");
    return keymap;
}
