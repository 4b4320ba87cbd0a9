/* The list of files. */
#include "files.h"
#include "text.h"

static struct file files[FILES_MAX];
static size_t file_count;

void files_clear(void)
{
    file_count = 0;
}

bool files_add(const char *module_string, const uint8_t *data, size_t size)
{
    if (file_count == FILES_MAX)
        return false;
    struct file *file = &files[file_count++];
    size_t length = 0;
    for (const char *next = module_string; *next != '\0' && *next != ' '; next++) {
        if (*next == '/')
            length = 0;
        else if (length < FILE_NAME_MAX)
            file->name[length++] = *next;
    }
    file->name[length] = '\0';
    file->data = data;
    file->size = size;
    return true;
}

const struct file *files_at(size_t index)
{
    return index < file_count ? &files[index] : NULL;
}

const struct file *files_find(const char *name)
{
    const struct file *found = NULL;
    for (const struct file *file = files; file < files + file_count; file++) {
        size_t same = 0;
        while (name[same] != '\0' && name[same] == file->name[same])
            same++;
        if (name[same] == file->name[same])
            return file;
        if (!found && same_word(name, file->name))
            found = file;
    }
    return found;
}
