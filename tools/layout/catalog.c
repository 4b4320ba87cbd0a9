/* XKB's own list of layouts and options, with their descriptions: rules/evdev.xml. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../../lib/name_search.h"
#include "generator.h"

enum {
    CATALOG_MAX = 4096
};

struct catalog {
    struct known_name names[CATALOG_MAX];
    size_t count;
};

static struct catalog layouts, options;

/* The text of the first such element between `from` and `end`, or "". */
static char *element_text(const char *from, const char *end, const char *tag)
{
    static const char *const entities[][2] = {
        {"&lt;", "<"}, {"&gt;", ">"}, {"&amp;", "&"}, {"&quot;", "\""}, {"&apos;", "'"}};
    const char *start = strstr(from, tag);
    start = start && start < end ? start + strlen(tag) : "";
    char *text = strndup(start, strcspn(start, "<"));
    for (char *at = text; (at = strchr(at, '&')) != NULL; at++) {
        for (size_t i = 0; i < COUNT(entities); i++) {
            size_t length = strlen(entities[i][0]);
            if (strncmp(at, entities[i][0], length) == 0) {
                *at = *entities[i][1];
                memmove(at + 1, at + length, strlen(at + length) + 1);
            }
        }
    }
    return text;
}

/* `start` is at an element that has a configItem. A variant comes with the name of its layout. */
static void add_item(struct catalog *catalog, const char *start, const char *layout)
{
    const char *end = strstr(start, "</configItem>");
    char full_name[NAME_LIST_SIZE];
    char *name = element_text(start, end, "<name>");
    snprintf(full_name, sizeof full_name, *layout ? "%s(%s)" : "%s%s", layout, name);
    free(name);
    /* "custom" is only a place for a user's own file. */
    bool is_wanted = strcmp(full_name, "custom") != 0 && catalog->count < CATALOG_MAX;
    for (size_t i = 0; i < catalog->count; i++)
        is_wanted &= strcmp(catalog->names[i].name, full_name) != 0;
    if (is_wanted)
        catalog->names[catalog->count++] =
            (struct known_name){strdup(full_name), element_text(start, end, "<shortDescription>"),
                                element_text(start, end, "<description>")};
}

static void read_list(const char *path)
{
    char *text = read_text(path);
    char *layout = strdup("");
    for (const char *at = text; at && (at = strchr(at + 1, '<')) != NULL;) {
        if (strncmp(at, "<!--", 4) == 0) {
            at = strstr(at, "-->");
        } else if (strncmp(at, "<layout>", 8) == 0) {
            free(layout);
            layout = element_text(at, strstr(at, "</configItem>"), "<name>");
            add_item(&layouts, at, "");
        } else if (strncmp(at, "<variant>", 9) == 0) {
            add_item(&layouts, at, layout);
        } else if (strncmp(at, "<option>", 8) == 0 || strncmp(at, "<option ", 8) == 0) {
            add_item(&options, at, "");
        }
    }
    free(layout);
    free(text);
}

static void read_catalog(struct xkb_context *context)
{
    static const char *const files[] = {"evdev.xml", "evdev.extras.xml"};
    for (unsigned i = 0; i < xkb_context_num_include_paths(context) * COUNT(files); i++) {
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s/rules/%s",
                 xkb_context_include_path_get(context, i / COUNT(files)), files[i % COUNT(files)]);
        if (access(path, R_OK) == 0)
            read_list(path);
    }
}

static void print_name(const struct known_name *name)
{
    printf("%-31s %-7s %s\n", name->name, *name->language ? name->language : "-",
           name->description);
}

static size_t print_matches(const struct catalog *catalog, const char *words)
{
    static const struct known_name *found[CATALOG_MAX];
    size_t count = search_names(words, catalog->names, catalog->count, found, COUNT(found));
    for (size_t i = 0; i < count; i++)
        print_name(found[i]);
    return count;
}

void print_catalog(struct xkb_context *context, const char *words)
{
    read_catalog(context);
    if (layouts.count == 0)
        fail("cannot find XKB's list of layouts, rules/evdev.xml; install xkb-data, or set "
             "XKB_CONFIG_ROOT");
    for (size_t i = 0; !words && i < layouts.count; i++)
        print_name(&layouts.names[i]);
    if (!words)
        return;
    size_t count = print_matches(&layouts, words);
    if (count + print_matches(&options, words) == 0)
        fail("no layout or option fits \"%s\"; --list shows every layout", words);
}

static const char *advice(const struct catalog *catalog, const char *wanted, const char *otherwise)
{
    static char text[1024];
    const struct known_name *found[SUGGESTIONS_MAX];
    size_t count = suggest_names(wanted, catalog->names, catalog->count, found);
    if (count > 0 && strcmp(found[0]->name, wanted) == 0)
        return "XKB's list has it, but its data does not";
    text[0] = '\0';
    for (size_t i = 0; i < count; i++)
        append(text, sizeof text, "%s%s for %s%s", i == 0 ? "did you mean " : ", or ",
               found[i]->name, found[i]->description, i + 1 == count ? "?" : "");
    return count > 0 ? text : otherwise;
}

const char *layout_advice(struct xkb_context *context, const char *wanted)
{
    read_catalog(context);
    return advice(&layouts, wanted, "clack-layout --list and --search WORD show the names");
}

const char *option_advice(struct xkb_context *context, const char *wanted)
{
    read_catalog(context);
    return advice(&options, wanted, "clack-layout --search WORD finds XKB's, such as ctrl:nocaps");
}

const char *describe_switch_option(struct xkb_context *context, const char *list)
{
    const char *option = NULL;
    for (const char *at = list; *at != '\0'; at += strcspn(at, ","), at += *at == ',') {
        if (strncmp(at, "grp_led:", 8) == 0)
            continue;
        if (option)
            return NULL;
        option = at;
    }
    if (!option || strncmp(option, "grp:", 4) != 0)
        return NULL;
    read_catalog(context);
    size_t length = strcspn(option, ",");
    for (const struct known_name *name = options.names; name < options.names + options.count;
         name++) {
        if (strlen(name->name) == length && strncmp(name->name, option, length) == 0)
            return name->description;
    }
    return NULL;
}
