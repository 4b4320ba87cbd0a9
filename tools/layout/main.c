/* clack-layout's command line. */
#include <errno.h>
#include <getopt.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "generator.h"

/* clack.mk defines these as the folders that tools/find-xkb.sh has found. */
#ifndef KEYMAP_FOLDER
#define KEYMAP_FOLDER "/usr/share/X11/xkb"
#define LOCALE_FOLDER "/usr/share/X11/locale"
#endif

static const char usage[] =
    "Turns a keyboard layout into a C table for Clack, and checks it against libxkbcommon.\n"
    "\n"
    "  clack-layout [OPTION...] NAME               an XKB name: fr, us(dvorak) or us-dvorak;\n"
    "                                              or up to four, with a switch: us,ru\n"
    "  clack-layout [OPTION...] --file FILE [NAME] your own xkb_keymap or xkb_symbols file, or\n"
    "                                              /etc/default/keyboard;\n"
    "                                              NAME as mine(second) picks a section\n"
    "  clack-layout [OPTION...] --x11              X11's Multi_key sequences\n"
    "  clack-layout --list                         every layout's name, language and description\n"
    "  clack-layout --search WORD...               the layouts and options that fit\n"
    "\n"
    "  -o, --output FILE   write here, not to standard output; FILE.h is a header. It may be\n"
    "                      given twice\n"
    "      --options LIST  XKB options, as for setxkbmap: ctrl:nocaps,grp:caps_toggle\n"
    "      --add-latin     add us as the last group, if no other has Latin letters\n"
    "  -I FOLDER           also look here for included files\n"
    "  -c, --compose FILE  take the dead keys' and the Compose key's sequences from this file\n"
    "      --code-page N   say if keys would type '?' in this code page\n"
    "  -q, --quiet         list what is not expressed only in the table's own comment\n"
    "\n"
    "XKB_CONFIG_ROOT and XLOCALEDIR name other folders for XKB's and X11's data.\n";

enum task {
    MAKE_LAYOUT,
    MAKE_X11_TABLE,
    LIST,
    SEARCH
};

struct options {
    enum task task;
    const char *outputs[2], *compose, *code_page;
    size_t output_count;
    char words[NAME_LIST_SIZE]; /* the name, or what to search for */
    struct source source;
    bool add_latin, quiet;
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

/* The file's own folder comes first. */
static void add_folder_of_file(struct source *source)
{
    static char path[4096];
    snprintf(path, sizeof path, "%s", source->file);
    const char *own = dirname(path);
    memmove(source->folders + 1, source->folders, source->folder_count++ * sizeof own);
    source->folders[0] = own;
}

static void add_output(struct options *options, const char *path)
{
    if (options->output_count == COUNT(options->outputs))
        fail("-o may be given twice at most");
    options->outputs[options->output_count++] = path;
}

static void take_option(struct options *options, int option)
{
    struct source *source = &options->source;
    if (option == 'o')
        add_output(options, optarg);
    else if (option == 'f')
        source->file = optarg;
    else if (option == 'O')
        add_options(source, optarg);
    else if (option == 'I')
        add_folder(source, optarg);
    else if (option == 'c')
        options->compose = optarg;
    else if (option == 'P')
        options->code_page = optarg;
    else if (option == 'A')
        options->add_latin = true;
    else if (option == 'x' || option == 'L' || option == 'S')
        options->task = option == 'x' ? MAKE_X11_TABLE : option == 'L' ? LIST : SEARCH;
    else if (option == 'q')
        options->quiet = true;
    else if (option == 'h')
        exit(fputs(usage, stdout) == EOF);
    else
        fail("see clack-layout --help");
}

static void parse_options(int argc, char **argv, struct options *options)
{
    static const struct option names[] = {
        {"output", required_argument, NULL, 'o'},
        {"file", required_argument, NULL, 'f'},
        {"compose", required_argument, NULL, 'c'},
        {"options", required_argument, NULL, 'O'},
        {"code-page", required_argument, NULL, 'P'},
        {"add-latin", no_argument, NULL, 'A'},
        {"x11", no_argument, NULL, 'x'},
        {"list", no_argument, NULL, 'L'},
        {"search", no_argument, NULL, 'S'},
        {"quiet", no_argument, NULL, 'q'},
        {"help", no_argument, NULL, 'h'},
        {NULL, 0, NULL, 0},
    };
    for (int option; (option = getopt_long(argc, argv, "o:f:c:I:qh", names, NULL)) != -1;)
        take_option(options, option);
    for (int i = optind; i < argc; i++)
        append(options->words, sizeof options->words, "%s%s", i > optind ? " " : "", argv[i]);
    if (options->task == SEARCH && optind == argc)
        fail("--search needs a word, such as a language");
    bool names_layout = optind < argc || options->source.file;
    if ((options->task == MAKE_LAYOUT && !names_layout) ||
        (options->task == MAKE_X11_TABLE && names_layout))
        fail("name one layout, one --file or --x11; see clack-layout --help");
}

static void name_model(struct model *model, const struct name_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        append(model->name, sizeof model->name, "%s%s", i ? "," : "", spelling_of(&list->names[i]));
}

/* The file says which layouts are meant, so a name on the command line only names the table. */
static void take_names_from_settings(struct xkb_context *context, struct options *options,
                                     struct model *model)
{
    read_settings_file(context, &options->source);
    struct name_list table_name = options->source.list;
    if (*options->words != '\0')
        parse_name_list(context, options->words, &table_name);
    name_model(model, &table_name);
}

static void take_names_from_command_line(struct xkb_context *context, struct options *options,
                                         struct model *model)
{
    struct source *source = &options->source;
    const char *file_name = source->file ? name_after_file(source->file) : "";
    parse_name_list(context, *options->words != '\0' ? options->words : file_name, &source->list);
    if (source->file && source->list.count > 1 && goes_through_rules(source) &&
        place_in_list(&source->list, file_name) == source->list.count)
        fail("\"%s\" does not say which layout is the file; call it %s", options->words, file_name);
    name_model(model, &source->list);
}

/* The host may have a Compose key where the layout has none. */
static void collect_compose_key(struct xkb_compose_table *sequences, struct model *model)
{
    bool has_key = has_keysym(&model->typeable, XKB_KEY_Multi_key);
    add_keysym(&model->typeable, XKB_KEY_Multi_key);
    collect_multi_key(sequences, &model->typeable, model);
    if (!has_key && model->compose_pairs.count > 0)
        remark("no key of the layout is Compose; --options compose:ralt makes one");
}

static const struct clack_layout *make_layout(struct options *options, struct model *model)
{
    struct source *source = &options->source;
    bool has_settings = source->file && is_settings_file(source->file);
    if (source->file && !has_settings)
        add_folder_of_file(source);
    struct xkb_context *context = open_context(source);
    if (has_settings)
        take_names_from_settings(context, options, model);
    else
        take_names_from_command_line(context, options, model);
    probe_groups(context, source, options->add_latin, model);

    struct xkb_compose_table *sequences =
        open_compose_file(context, options->compose ? options->compose : system_compose_file());
    collect_dead_keys(sequences, model);
    model->is_packed = model->dead_keys.count > 0 && pack_pairs(&model->dead_keys, &model->packed);
    if (options->compose)
        collect_compose_key(sequences, model);
    if (options->code_page)
        check_code_page(model, options->code_page);

    const struct clack_layout *layout = build_layout(model);
    check_layout(model, layout, sequences);
    xkb_compose_table_unref(sequences);
    xkb_context_unref(context);
    return layout;
}

static void make_x11_table(const struct options *options, struct model *model)
{
    const char *path = options->compose ? options->compose : system_compose_file();
    struct xkb_context *context = open_context(&options->source);
    struct xkb_compose_table *sequences = open_compose_file(context, path);
    append(model->name, sizeof model->name, "x11");
    find_compose_keysyms(path, &model->typeable);
    collect_multi_key(sequences, &model->typeable, model);
    if (model->compose_pairs.count == 0)
        fail("%s has no sequence that begins with <Multi_key>", path);
    xkb_compose_table_unref(sequences);
    xkb_context_unref(context);
}

/* In the environment, because libxkbcommon reads these too. */
static void set_default(const char *variable, const char *folder)
{
    const char *given = getenv(variable);
    if (!given || *given == '\0')
        setenv(variable, folder, true);
}

/* With no path it writes to standard output, and with no layout the X11 table. */
static void write_output(const char *path, const struct model *model,
                         const struct clack_layout *layout)
{
    const char *ending = path ? strrchr(path, '.') : NULL;
    bool as_header = ending && (strcmp(ending, ".h") == 0 || strcmp(ending, ".hpp") == 0);
    FILE *out = path ? fopen(path, "w") : stdout;
    if (!out)
        fail("%s: %s", path, strerror(errno));
    if (layout)
        write_layout(out, as_header, model, layout);
    else
        write_compose_table(out, as_header, &model->compose_pairs);
    if (fclose(out) != 0)
        fail("cannot write the table: %s", strerror(errno));
}

int main(int argc, char **argv)
{
    static struct options options;
    static struct model model;
    const struct clack_layout *layout = NULL;
    parse_options(argc, argv, &options);
    set_default("XKB_CONFIG_ROOT", KEYMAP_FOLDER);
    set_default("XLOCALEDIR", LOCALE_FOLDER);
    if (options.task == LIST || options.task == SEARCH) {
        struct xkb_context *context = open_context(&options.source);
        print_catalog(context, *options.words != '\0' ? options.words : NULL);
        xkb_context_unref(context);
        return EXIT_SUCCESS;
    }
    if (options.task == MAKE_LAYOUT)
        layout = make_layout(&options, &model);
    else
        make_x11_table(&options, &model);

    /* Opened last, so that a refusal leaves an older output as it was. */
    for (size_t i = 0; i == 0 || i < options.output_count; i++)
        write_output(options.outputs[i], &model, layout);

    char prefix[sizeof model.name + 32];
    snprintf(prefix, sizeof prefix, "clack-layout: %s: ", model.name);
    if (!options.quiet)
        print_notes(stderr, prefix);
    return EXIT_SUCCESS;
}
