/* Reads a text file line by line as UTF-8, however it was saved. Not part of the library: the demo
 * and the layout generator share it. */
#ifndef TEXT_FILE_H
#define TEXT_FILE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum text_encoding {
    TEXT_UTF8,
    TEXT_UTF16_LITTLE,
    TEXT_UTF16_BIG,
    TEXT_CODE_PAGE
};

struct text_file {
    const uint8_t *data;
    size_t size, position;
    enum text_encoding encoding;
    int32_t (*from_code_page)(uint8_t byte);
    unsigned line; /* the line just read, or the one at fault; from 1 */
    bool nul_is_blank;
    bool line_was_ended; /* false for a last line with no line ending */
    const char *problem; /* why the file or the line just read is of no use, or NULL */
};

/* Works out the encoding and checks the whole file, so that a bad one is refused before any of it
 * has had an effect. A file with no byte-order mark that is not UTF-8 is in the code page. */
bool text_file_open(struct text_file *file, const void *data, size_t size,
                    int32_t (*from_code_page)(uint8_t byte));

/* The same, but a NUL reads as a blank, which is how a PC draws it. */
bool text_file_open_picture(struct text_file *file, const void *data, size_t size,
                            int32_t (*from_code_page)(uint8_t byte));

/* The next line, NUL-terminated and without its LF, CRLF or CR. False at the end of the file.
 * A line that does not fit is skipped and sets `problem`. */
bool text_file_next_line(struct text_file *file, char *line, size_t size);

#endif
