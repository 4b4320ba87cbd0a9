/* The demo's files: the Multiboot modules, by name. */
#ifndef FILES_H
#define FILES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    FILES_MAX = 128,
    FILE_NAME_MAX = 63
};

struct file {
    char name[FILE_NAME_MAX + 1];
    const uint8_t *data;
    size_t size;
};

void files_clear(void);

/* The name is the last part of the first word of the module's string. False if the list is full. */
bool files_add(const char *module_string, const uint8_t *data, size_t size);

/* NULL past the end. */
const struct file *files_at(size_t index);

/* By its exact name or, failing that, in either case. NULL if there is none. */
const struct file *files_find(const char *name);

#endif
