/* Copies the user's symbol files, cleaned, to a temporary folder where libxkbcommon will find them.
 */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "generator.h"

enum {
    STAGED_MAX = 256
};

static char root[] = "/tmp/clack-layout-XXXXXX";
static char *created[STAGED_MAX];
static size_t created_count;
static const struct source *current_source;

/* Everything that the user wrote, to tell their mistakes from xkb-data's. */
static char *texts[STAGED_MAX];
static size_t text_count;

static void remove_created(void)
{
    while (created_count > 0)
        remove(created[--created_count]);
    rmdir(root);
}

const char *open_staging(const struct source *source)
{
    if (!mkdtemp(root))
        fail("cannot make a temporary folder: %s", strerror(errno));
    atexit(remove_created);
    current_source = source;
    return root;
}

static void remember_created(const char *path)
{
    if (created_count == STAGED_MAX)
        fail("more than %d files and folders are included", STAGED_MAX);
    created[created_count++] = strdup(path);
}

bool users_files_mention(const char *word)
{
    for (size_t i = 0; i < text_count; i++) {
        if (strstr(texts[i], word))
            return true;
    }
    return false;
}

static void visit_include(const char *file, const char *section, const char *at)
{
    (void)section;
    (void)at;
    stage_include(file);
}

void stage_text(const char *name, char *text)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/symbols/%s", root, name);
    for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/')) != NULL;
         *slash = '/') {
        *slash = '\0';
        if (mkdir(path, 0700) == 0)
            remember_created(path);
    }
    remember_created(path);
    FILE *out = fopen(path, "w");
    if (!out || fputs(text, out) == EOF || fclose(out) != 0)
        fail("%s: %s", path, strerror(errno));
    texts[text_count++] = text;
    for_each_include(text, visit_include);
}

/* A copy of a stock file, such as one's own "us", may include the original under the same name. */
static struct {
    const char *name;
    struct section sections[SECTIONS_MAX];
    size_t count;
    bool found;
} shadow;

static void check_for_self(const char *file, const char *section, const char *at)
{
    for (size_t i = 0; i < shadow.count && strcmp(file, shadow.name) == 0; i++) {
        const struct section *around = &shadow.sections[i];
        shadow.found |=
            at >= around->start && at < around->end &&
            (*section == '\0' || around->is_keymap || strcmp(section, around->name) == 0);
    }
}

static bool includes_itself(const char *name, const char *text)
{
    shadow.name = name;
    shadow.found = false;
    shadow.count = find_sections(text, shadow.sections);
    for_each_include(text, check_for_self);
    return shadow.found || shadow.count == 0 || shadow.sections[0].is_keymap;
}

void stage_include(const char *name)
{
    static const char *const forms[] = {"%s/%s", "%s/symbols/%s", "%s/%s.xkb"};
    char path[PATH_MAX];
    struct stat status;
    snprintf(path, sizeof path, "%s/symbols/%s", root, name);
    if (strstr(name, "..") || access(path, F_OK) == 0)
        return;
    for (size_t i = 0; i < current_source->folder_count * COUNT(forms); i++) {
        snprintf(path, sizeof path, forms[i % COUNT(forms)],
                 current_source->folders[i / COUNT(forms)], name);
        if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
            continue;
        char *text = read_xkb_text(path);
        if (!includes_itself(name, text)) {
            stage_text(name, text);
            return;
        }
        free(text);
    }
}
