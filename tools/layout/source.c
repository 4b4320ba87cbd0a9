/* Gets a keymap from an XKB name or from a user's file. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "generator.h"

struct xkb_context *open_context(const struct source *source)
{
    struct xkb_context *context =
        xkb_context_new(XKB_CONTEXT_NO_ENVIRONMENT_NAMES | XKB_CONTEXT_NO_DEFAULT_INCLUDES);
    if (!context)
        fail("out of memory");
    watch_log(context);
    if (source->folder_count > 0)
        xkb_context_include_path_append(context, open_staging(source));
    if (!xkb_context_include_path_append_default(context))
        fail("cannot find the XKB data; install xkb-data, or set XKB_CONFIG_ROOT");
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

static struct xkb_keymap *compile_names(struct xkb_context *context, const struct source *source)
{
    char layouts[NAME_LIST_SIZE] = "";
    char variants[NAME_LIST_SIZE] = "";
    for (size_t i = 0; i < source->list.count; i++) {
        append(layouts, sizeof layouts, "%s%s", i ? "," : "", source->list.names[i].layout);
        append(variants, sizeof variants, "%s%s", i ? "," : "", source->list.names[i].variant);
    }
    struct xkb_rule_names names = {"evdev", *source->model ? source->model : "pc105", layouts,
                                   variants, source->options};
    return xkb_keymap_new_from_names(context, &names, XKB_KEYMAP_COMPILE_NO_FLAGS);
}

static bool layout_exists(struct xkb_context *context, const struct layout_name *name)
{
    struct xkb_keymap *keymap = compile_names(context, &(struct source){.list = {{*name}, 1}});
    xkb_keymap_unref(keymap);
    return keymap != NULL;
}

struct xkb_keymap *plain_keymap(struct xkb_context *context)
{
    struct xkb_keymap *keymap =
        compile_names(context, &(struct source){.list = {{{.layout = "us"}}, 1}});
    if (!keymap)
        fail("cannot find the XKB data; install xkb-data, or set XKB_CONFIG_ROOT");
    take_logged_error();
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
        if (!rules_have_option(context, option))
            fail("unknown option \"%s\"; %s", option, option_advice(context, option));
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
    return compile_names(context, source);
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

/* Which of the names stands for the file: the one that is named after it, or else the first. */
static size_t place_of_file(const struct source *source)
{
    size_t place = place_in_list(&source->list, name_after_file(source->file));
    return place < source->list.count ? place : 0;
}

static bool names_the_file(const struct source *source, size_t place)
{
    return source->file && place == place_of_file(source);
}

/* In a file of one section, the name only names the table. NULL stands for the default section. */
static const struct section *choose_section(const struct source *source,
                                            const struct section *sections, size_t count)
{
    char list[SECTIONS_MAX * (sizeof sections->name + 2)] = "";
    const char *wanted = source->list.names[place_of_file(source)].variant;
    if (count == 1 || *wanted == '\0')
        return NULL;
    for (size_t i = 0; i < count; i++) {
        if (strcmp(sections[i].name, wanted) == 0)
            return &sections[i];
        snprintf(list + strlen(list), sizeof list - strlen(list), "%s%.63s", i ? ", " : "",
                 sections[i].name);
    }
    fail("%s has no section \"%s\"; it has: %s", source->file, wanted, list);
}

/* Reads the file, and returns the section that is wanted; NULL for the default one. */
static const struct section *read_sections(const struct source *source, char **text, bool *whole)
{
    static struct section sections[SECTIONS_MAX];
    *text = read_xkb_text(source->file);
    size_t count = find_sections(*text, sections);
    if (count == 0)
        fail("%s: not an XKB file: it has no xkb_keymap, xkb_symbols or XKBLAYOUT", source->file);
    const struct section *chosen = choose_section(source, sections, count);
    *whole = (chosen ? chosen : sections)->is_keymap;
    return chosen;
}

bool goes_through_rules(const struct source *source)
{
    char *text = NULL;
    bool whole = false;
    if (source->file)
        read_sections(source, &text, &whole);
    free(text);
    return !whole;
}

static void check_name(struct xkb_context *context, const struct layout_name *name)
{
    struct layout_name alone = *name;
    alone.variant[0] = '\0';
    if (layout_exists(context, name))
        return;
    const char *advice = layout_advice(context, spelling_of(name));
    if (layout_exists(context, &alone))
        fail("layout %s has no variant \"%s\"; %s", name->layout, name->variant, advice);
    fail("unknown layout \"%s\"; %s", spelling_of(name), advice);
}

/* After a keymap has failed to compile, this blames a wrong name, if there is one. */
static void check_names(struct xkb_context *context, const struct source *source)
{
    for (size_t i = 0; i < source->list.count; i++) {
        if (!names_the_file(source, i))
            check_name(context, &source->list.names[i]);
    }
}

static struct xkb_keymap *keymap_from_file(struct xkb_context *context, const struct source *source)
{
    char *text;
    bool whole;
    const struct section *chosen = read_sections(source, &text, &whole);
    if (whole && *source->options != '\0')
        fail("%s is a whole keymap, so options cannot be added; include them in its xkb_symbols",
             source->file);
    /* Line ends stay, so that errors name the right line. */
    for (char *at = text; whole && chosen && *at != '\0'; at++) {
        if ((at < chosen->start || at >= chosen->end) && *at != '\n')
            *at = ' ';
    }
    stage_text(STAGED_NAME, text);
    struct source staged = *source;
    struct layout_name *name = &staged.list.names[place_of_file(source)];
    *name = (struct layout_name){.layout = STAGED_NAME};
    append(name->variant, sizeof name->variant, "%s", chosen ? chosen->name : "");
    struct xkb_keymap *keymap = compile_users_files(context, &staged, whole ? text : NULL);
    const char *error = take_logged_error();
    if (!keymap && !whole)
        check_names(context, source);
    if (!keymap || error)
        fail("%s: %s", source->file, error ? error : "libxkbcommon cannot compile it");
    return keymap;
}

struct xkb_keymap *open_keymap(struct xkb_context *context, const struct source *source)
{
    check_options(context, source->options);
    for (size_t i = 0; source->folder_count > 0 && i < source->list.count; i++) {
        if (!names_the_file(source, i))
            stage_include(source->list.names[i].layout);
    }
    if (source->file)
        return keymap_from_file(context, source);
    bool own = users_files_mention("xkb_symbols");
    struct xkb_keymap *keymap =
        own ? compile_users_files(context, source, NULL) : compile(context, source, NULL);
    const char *error = take_logged_error();
    if (!keymap && !own)
        check_names(context, source);
    if (!keymap || (error && own))
        fail("%s: %s", source->list.names[0].layout,
             error ? error : "libxkbcommon cannot compile it");
    /* The user cannot mend XKB's own data. */
    if (error && strstr(error, "nrecognized keysym"))
        note("%s", error);
    return keymap;
}
