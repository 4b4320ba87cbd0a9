/* Gets a keymap from an XKB name or from a user's file. */
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "generator.h"

#define STAGED_NAME "your_file"

enum {
    EVERY_WARNING = 10
};

static char first_error[512];

/* libxkbcommon carries on after these, with a key that has lost something. */
static bool is_harmful_warning(const char *message)
{
    char key[16] = "";
    const char *start = strchr(message, '<');
    if (start)
        snprintf(key, sizeof key, "%.*s", (int)strcspn(start, ">") + 1, start);
    /* Media keys that are too new for it are not misspelt. */
    if (strstr(message, "unrecognized keysym"))
        return !strstr(message, "\"XF86");
    if (strstr(message, "was not previously defined"))
        return true;
    if (start && users_files_mention(key) && strstr(message, "not found in keycodes"))
        note("%s is not the name of a key", key);
    if (start && users_files_mention(key) && strstr(message, "Ignoring extra symbols"))
        note("%s has more symbols than its type has levels", key);
    return false;
}

static void remember_error(struct xkb_context *context, enum xkb_log_level level,
                           const char *format, va_list arguments)
{
    static const char *const our_names[] = {"(input string):", STAGED_NAME ":"};
    char message[sizeof first_error - 8];
    (void)context;
    vsnprintf(message, sizeof message, format, arguments);
    message[strcspn(message, "\n")] = '\0';
    if (first_error[0] != '\0' || (level > XKB_LOG_LEVEL_ERROR && !is_harmful_warning(message)))
        return;
    char *advice = strstr(message, "; Using the default type");
    if (advice)
        *advice = '\0';
    snprintf(first_error, sizeof first_error, "%s", message);
    for (size_t i = 0; i < COUNT(our_names); i++) {
        if (strncmp(message, our_names[i], strlen(our_names[i])) == 0)
            snprintf(first_error, sizeof first_error, "line %s", message + strlen(our_names[i]));
    }
}

struct xkb_context *open_context(const struct source *source)
{
    struct xkb_context *context =
        xkb_context_new(XKB_CONTEXT_NO_ENVIRONMENT_NAMES | XKB_CONTEXT_NO_DEFAULT_INCLUDES);
    if (!context)
        fail("out of memory");
    xkb_context_set_log_fn(context, remember_error);
    xkb_context_set_log_level(context, XKB_LOG_LEVEL_WARNING);
    xkb_context_set_log_verbosity(context, EVERY_WARNING);
    if (source->folder_count > 0)
        xkb_context_include_path_append(context, open_staging(source));
    if (!xkb_context_include_path_append_default(context))
        fail("cannot find the XKB data; install xkb-data");
    /* Last, for their types and keycodes. Their symbols come cleaned from the temporary folder. */
    for (size_t i = 0; i < source->folder_count; i++) {
        char parent[PATH_MAX];
        snprintf(parent, sizeof parent, "%s/..", source->folders[i]);
        xkb_context_include_path_append(context, source->folders[i]);
        if (strstr(source->folders[i], "symbols"))
            xkb_context_include_path_append(context, parent);
    }
    return context;
}

static struct xkb_keymap *compile_names(struct xkb_context *context, const char *layout,
                                        const char *variant, const char *options)
{
    struct xkb_rule_names names = {"evdev", "pc105", layout, variant, options};
    return xkb_keymap_new_from_names(context, &names, XKB_KEYMAP_COMPILE_NO_FLAGS);
}

struct xkb_keymap *plain_keymap(struct xkb_context *context)
{
    struct xkb_keymap *keymap = compile_names(context, "us", "", "");
    if (!keymap)
        fail("cannot find the XKB data; install xkb-data");
    first_error[0] = '\0';
    return keymap;
}

static bool rules_have_option(struct xkb_context *context, const char *option)
{
    bool found = false;
    for (unsigned i = 0; i < xkb_context_num_include_paths(context); i++) {
        char text[PATH_MAX];
        snprintf(text, sizeof text, "%s/rules/evdev", xkb_context_include_path_get(context, i));
        FILE *rules = fopen(text, "r");
        while (rules && fscanf(rules, "%200s", text) == 1)
            found |= strcmp(text, option) == 0 && strchr(option, ':');
        if (rules)
            fclose(rules);
    }
    return found;
}

/* libxkbcommon ignores an option that it does not know. */
static void check_options(struct xkb_context *context, const char *options)
{
    char *list = strdup(options);
    for (char *option = strtok(list, ", "); option; option = strtok(NULL, ", ")) {
        if (strncmp(option, "grp:", 4) == 0)
            fail("%s switches groups, and a table has one; generate two layouts, and switch "
                 "between them with clack_set_hotkey",
                 option);
        if (!rules_have_option(context, option))
            fail("unknown option \"%s\"; the names are XKB's, such as ctrl:nocaps", option);
    }
    free(list);
}

/* `keymap_text` is a whole keymap, or NULL to go by names. */
static struct xkb_keymap *compile(struct xkb_context *context, const struct source *source,
                                  const char *keymap_text)
{
    if (keymap_text)
        return xkb_keymap_new_from_string(context, keymap_text, XKB_KEYMAP_FORMAT_TEXT_V1,
                                          XKB_KEYMAP_COMPILE_NO_FLAGS);
    return compile_names(context, source->layout, source->variant, source->options);
}

/* Includes that go in a circle crash libxkbcommon 1.5, so a child process tries them first. */
static struct xkb_keymap *compile_users_files(struct xkb_context *context,
                                              const struct source *source, const char *keymap_text)
{
    int status = 0;
    pid_t child = fork();
    if (child == 0)
        _exit(!compile(context, source, keymap_text));
    if (child > 0 && waitpid(child, &status, 0) == child && WIFSIGNALED(status))
        fail("libxkbcommon cannot compile it; do its includes go in a circle?");
    return compile(context, source, keymap_text);
}

/* In a file of one section, the name only names the table. NULL stands for the default section. */
static const struct section *choose_section(const struct source *source,
                                            const struct section *sections, size_t count)
{
    char list[SECTIONS_MAX * (sizeof sections->name + 2)] = "";
    if (count == 1 || *source->variant == '\0')
        return NULL;
    for (size_t i = 0; i < count; i++) {
        if (strcmp(sections[i].name, source->variant) == 0)
            return &sections[i];
        snprintf(list + strlen(list), sizeof list - strlen(list), "%s%.63s", i ? ", " : "",
                 sections[i].name);
    }
    fail("%s has no section \"%s\"; it has: %s", source->file, source->variant, list);
}

static struct xkb_keymap *keymap_from_file(struct xkb_context *context, const struct source *source)
{
    static struct section sections[SECTIONS_MAX];
    char *text = read_xkb_text(source->file);
    size_t count = find_sections(text, sections);
    if (count == 0)
        fail("%s: not an XKB file: it has neither xkb_keymap nor xkb_symbols", source->file);
    const struct section *chosen = choose_section(source, sections, count);
    bool whole = (chosen ? chosen : sections)->is_keymap;
    if (whole && *source->options != '\0')
        fail("%s is a whole keymap, so options cannot be added; include them in its xkb_symbols",
             source->file);
    /* Line ends stay, so that errors name the right line. */
    for (char *at = text; whole && chosen && *at != '\0'; at++) {
        if ((at < chosen->start || at >= chosen->end) && *at != '\n')
            *at = ' ';
    }
    stage_text(STAGED_NAME, text);
    struct source staged = {
        .layout = STAGED_NAME, .variant = chosen ? chosen->name : "", .options = source->options};
    struct xkb_keymap *keymap = compile_users_files(context, &staged, whole ? text : NULL);
    if (!keymap || first_error[0] != '\0')
        fail("%s: %s", source->file,
             first_error[0] ? first_error : "libxkbcommon cannot compile it");
    return keymap;
}

struct xkb_keymap *open_keymap(struct xkb_context *context, const struct source *source)
{
    check_options(context, source->options);
    if (source->file)
        return keymap_from_file(context, source);
    if (source->folder_count > 0)
        stage_include(source->layout);
    bool own = users_files_mention("xkb_symbols");
    struct xkb_keymap *keymap =
        own ? compile_users_files(context, source, NULL) : compile(context, source, NULL);
    if (own && first_error[0] != '\0')
        fail("%s: %s", source->layout, first_error);
    if (!keymap && *source->variant && compile_names(context, source->layout, "", ""))
        fail("layout %s has no variant \"%s\"", source->layout, source->variant);
    if (!keymap)
        fail("unknown layout \"%s\"; the names are XKB's, such as de or us(dvorak)",
             source->layout);
    return keymap;
}
