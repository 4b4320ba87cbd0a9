/* clack-layout's command line. */
#include <errno.h>
#include <getopt.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "generator.h"

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

enum {
    NAME_MAX_LENGTH = 60
};

static const char usage[] =
    "Turns a keyboard layout into a C table for Clack.\n"
    "\n"
    "  clack-layout [OPTION...] NAME               an XKB name: fr, us(dvorak) or us-dvorak\n"
    "  clack-layout [OPTION...] --file FILE [NAME] your own xkb_keymap or xkb_symbols file;\n"
    "                                              NAME as mine(second) picks a section\n"
    "  clack-layout [OPTION...] --x11              X11's Multi_key sequences\n"
    "\n"
    "  -o, --output FILE   write here, not to standard output\n"
    "      --options LIST  XKB options, as for setxkbmap: ctrl:nocaps,compose:ralt\n"
    "  -I FOLDER           also look here for included files\n"
    "  -c, --compose FILE  take sequences from this Compose file\n"
    "  -q, --quiet         list what is not expressed only in the table's own comment\n";

struct options {
    const char *output, *compose, *name;
    struct source source;
    bool x11, quiet;
};

static void add_folder(struct source *source, const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISDIR(status.st_mode))
        fail("-I %s: there is no such folder", path);
    if (source->folder_count == FOLDERS_MAX - 1)
        fail("more than %d folders", FOLDERS_MAX - 1);
    source->folders[source->folder_count++] = path;
}

static struct options parse_options(int argc, char **argv)
{
    static const struct option names[] = {
        {"output", required_argument, NULL, 'o'},  {"file", required_argument, NULL, 'f'},
        {"compose", required_argument, NULL, 'c'}, {"options", required_argument, NULL, 'O'},
        {"x11", no_argument, NULL, 'x'},           {"quiet", no_argument, NULL, 'q'},
        {"help", no_argument, NULL, 'h'},          {NULL, 0, NULL, 0},
    };
    static char list[1024];
    struct options options = {.source.options = list,
                              .compose = "/usr/share/X11/locale/en_US.UTF-8/Compose"};
    for (int option; (option = getopt_long(argc, argv, "o:f:c:I:qh", names, NULL)) != -1;) {
        if (option == 'o')
            options.output = optarg;
        else if (option == 'f')
            options.source.file = optarg;
        else if (option == 'O')
            snprintf(list + strlen(list), sizeof list - strlen(list), "%s%s", *list ? "," : "",
                     optarg);
        else if (option == 'I')
            add_folder(&options.source, optarg);
        else if (option == 'c')
            options.compose = optarg;
        else if (option == 'x')
            options.x11 = true;
        else if (option == 'q')
            options.quiet = true;
        else if (option == 'h')
            exit(fputs(usage, stdout) == EOF);
        else
            fail("see clack-layout --help");
    }
    if (optind < argc)
        options.name = argv[optind++];
    if (optind < argc || options.x11 == (options.name || options.source.file))
        fail("name one layout, one --file or --x11; see clack-layout --help");
    if (options.source.file) {
        /* The file's own folder comes first. */
        struct source *source = &options.source;
        static char path[4096];
        snprintf(path, sizeof path, "%s", source->file);
        const char *own = dirname(path);
        memmove(source->folders + 1, source->folders, source->folder_count++ * sizeof own);
        source->folders[0] = own;
    }
    return options;
}

/* Splits layout(variant) or layout-variant, and gives the name its first form. */
static void split_name(const char *text, char *layout, char *variant, char *name, size_t size)
{
    size_t layout_length = strspn(text, NAME_CHARACTERS);
    const char *rest = text + layout_length;
    size_t variant_length = *rest ? strspn(rest + 1, NAME_CHARACTERS "-") : 0;
    bool well_formed =
        *rest == '\0' || (variant_length > 0 && (*rest == '(' || *rest == '-') &&
                          !strcmp(rest + 1 + variant_length, *rest == '(' ? ")" : ""));
    if (layout_length == 0 || !well_formed || strlen(text) > NAME_MAX_LENGTH)
        fail("\"%s\" is not a layout name such as de or us(dvorak); for a file, use --file", text);
    snprintf(layout, size, "%.*s", (int)layout_length, text);
    snprintf(variant, size, "%.*s", (int)variant_length, *rest ? rest + 1 : "");
    snprintf(name, size, *rest ? "%.*s(%.*s)" : "%.*s", (int)layout_length, text,
             (int)variant_length, rest + 1);
}

/* A file's layout is named after it, up to the first character that a name cannot have. */
static const char *name_after_file(const char *path)
{
    static char name[NAME_MAX_LENGTH + 1];
    const char *base = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    snprintf(name, sizeof name, "%.*s", (int)strspn(base, NAME_CHARACTERS), base);
    return name[0] != '\0' ? name : "custom";
}

int main(int argc, char **argv)
{
    static struct model model;
    static char layout[2 * NAME_MAX_LENGTH];
    static char variant[sizeof layout];
    static char name[sizeof layout] = "x11";
    struct options options = parse_options(argc, argv);
    struct xkb_context *context = open_context(&options.source);
    struct xkb_keymap *keymap = NULL;

    if (options.x11) {
        collect_multi_key(context, options.compose, &model.dead_keys);
    } else {
        split_name(options.name ? options.name : name_after_file(options.source.file), layout,
                   variant, name, sizeof name);
        model.name = name;
        options.source.layout = layout;
        options.source.variant = variant;
        struct xkb_keymap *plain = plain_keymap(context);
        keymap = open_keymap(context, &options.source);
        probe_keys(keymap, plain, &model);
        encode_keys(&model);
        xkb_keymap_unref(plain);
        collect_dead_keys(context, options.compose, &model);
    }

    /* Opened last, so that a refusal leaves an older output as it was. */
    FILE *out = options.output ? fopen(options.output, "w") : stdout;
    if (!out)
        fail("%s: %s", options.output, strerror(errno));
    if (options.x11)
        write_compose_table(out, &model.dead_keys);
    else
        write_layout(out, &model);
    if (fclose(out) != 0)
        fail("cannot write the table: %s", strerror(errno));

    char prefix[sizeof name + 32];
    snprintf(prefix, sizeof prefix, "clack-layout: %s: ", name);
    if (!options.quiet)
        print_notes(stderr, prefix);
    xkb_keymap_unref(keymap);
    xkb_context_unref(context);
    return EXIT_SUCCESS;
}
