/* Encodings, line endings and DOS's end-of-file mark. */
#include "text_file.h"
#include "utf8.h"

enum {
    END_OF_FILE = -2,
    CTRL_Z = 0x1A,
    BYTE_ORDER_MARK = 0xFEFF
};

static bool continues_with(const struct text_file *file, const char *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (file->position + i >= file->size || file->data[file->position + i] != (uint8_t)bytes[i])
            return false;
    }
    return true;
}

static int32_t take_utf16_unit(struct text_file *file)
{
    const uint8_t *bytes = file->data + file->position;
    if (file->size - file->position < 2) {
        /* DOS's COPY adds its Ctrl+Z as one byte, whatever the encoding. */
        bool mark = file->position < file->size && bytes[0] == CTRL_Z;
        file->position = file->size;
        return mark ? CTRL_Z : CLACK_UTF8_INVALID;
    }
    file->position += 2;
    return file->encoding == TEXT_UTF16_BIG ? bytes[0] << 8 | bytes[1] : bytes[1] << 8 | bytes[0];
}

static int32_t take_utf16(struct text_file *file)
{
    int32_t unit = take_utf16_unit(file);
    if (unit < 0xD800 || unit > 0xDFFF)
        return unit;
    int32_t low = unit < 0xDC00 ? take_utf16_unit(file) : 0;
    if (low < 0xDC00 || low > 0xDFFF)
        return CLACK_UTF8_INVALID;
    return 0x10000 + ((unit & 0x3FF) << 10 | (low & 0x3FF));
}

static int32_t take_character(struct text_file *file)
{
    if (file->position >= file->size)
        return END_OF_FILE;
    if (file->encoding == TEXT_CODE_PAGE)
        return file->from_code_page(file->data[file->position++]);
    if (file->encoding != TEXT_UTF8)
        return take_utf16(file);
    int32_t character;
    size_t used = clack_utf8_decode((const char *)file->data + file->position,
                                    file->size - file->position, &character);
    file->position += used > 0 ? used : 1;
    return character;
}

/* As take_character, with every kind of line ending as one LF. */
static int32_t take_folded(struct text_file *file)
{
    int32_t character = take_character(file);
    if (character == 0 && file->nul_is_blank)
        return ' ';
    if (character != '\r')
        return character;
    size_t after_return = file->position;
    if (take_character(file) != '\n')
        file->position = after_return;
    return '\n';
}

/* UTF-16 text has no unit of zero, and its line endings and most letters have a small high byte.
 * A picture that only happens to start with a NUL is not like that. */
static bool looks_wide(const struct text_file *file, size_t high_half)
{
    size_t small = 0;
    bool has_line_ending = false;
    for (size_t at = 0; at + 1 < file->size; at += 2) {
        unsigned unit = (unsigned)file->data[at + high_half] << 8 | file->data[at + 1 - high_half];
        if (unit == CTRL_Z)
            break;
        if (unit == 0)
            return false;
        has_line_ending |= unit == '\n';
        small += unit < 0x800;
    }
    return has_line_ending || 4 * small >= file->size;
}

static enum text_encoding guess_encoding(const struct text_file *file)
{
    if (continues_with(file, "\xFF\xFE", 2))
        return TEXT_UTF16_LITTLE;
    if (continues_with(file, "\xFE\xFF", 2))
        return TEXT_UTF16_BIG;
    /* With no mark, UTF-16 still gives itself away by the zero half of its first character. */
    if (file->size >= 2 && (file->data[0] == 0) != (file->data[1] == 0) &&
        (!file->nul_is_blank || looks_wide(file, file->data[0] != 0)))
        return file->data[0] == 0 ? TEXT_UTF16_BIG : TEXT_UTF16_LITTLE;
    return TEXT_UTF8;
}

/* After Ctrl+Z may come padding, or the SAUCE record of a piece of ANSI art. */
static bool only_padding_is_left(struct text_file *file)
{
    if (continues_with(file, "SAUCE", 5) || continues_with(file, "COMNT", 5))
        return true;
    for (int32_t character; (character = take_character(file)) != END_OF_FILE;) {
        if (character > ' ' || character == CLACK_UTF8_INVALID)
            return false;
    }
    return true;
}

static bool refuse(struct text_file *file, unsigned line, const char *problem)
{
    file->line = line;
    file->problem = problem;
    return false;
}

/* Finds where the text ends, and settles whether bytes that may be UTF-8 are. */
static bool survey(struct text_file *file, bool marked)
{
    unsigned line = 1;
    unsigned first_bad_line = 0;
    size_t bad = 0;
    size_t beyond_ascii = 0;
    for (;;) {
        size_t position = file->position;
        int32_t character = take_folded(file);
        if (character == 0)
            return refuse(file, line, "a NUL byte: this is not UTF-8, UTF-16 or code page text");
        if (character == CTRL_Z && !only_padding_is_left(file))
            return refuse(file, line, "text follows Ctrl+Z, the end-of-file mark");
        if (character == CTRL_Z || character == END_OF_FILE) {
            file->size = position;
            break;
        }
        if (character == CLACK_UTF8_INVALID && bad++ == 0)
            first_bad_line = line;
        beyond_ascii += character >= 0x80;
        line += character == '\n';
    }
    if (bad == 0)
        return true;
    if (file->encoding != TEXT_UTF8)
        return refuse(file, first_bad_line, "broken UTF-16");
    /* A little of any code page text passes for UTF-8 by chance, but not half of it. */
    if (marked || beyond_ascii >= bad)
        return refuse(file, first_bad_line, "this line is not UTF-8, but the rest of the file is");
    file->encoding = TEXT_CODE_PAGE;
    return true;
}

static bool check_file(struct text_file *file)
{
    file->encoding = guess_encoding(file);
    /* Only a byte can be a blank: a zero in UTF-16 means that the file is UTF-32. */
    file->nul_is_blank &= file->encoding == TEXT_UTF8;
    bool marked = take_character(file) == BYTE_ORDER_MARK;
    size_t start = marked ? file->position : 0;
    file->position = start;
    bool usable = survey(file, marked);
    file->position = usable ? start : file->size;
    return usable;
}

bool text_file_open(struct text_file *file, const void *data, size_t size,
                    int32_t (*from_code_page)(uint8_t byte))
{
    *file = (struct text_file){.data = data, .size = size, .from_code_page = from_code_page};
    return check_file(file);
}

bool text_file_open_picture(struct text_file *file, const void *data, size_t size,
                            int32_t (*from_code_page)(uint8_t byte))
{
    *file = (struct text_file){
        .data = data, .size = size, .from_code_page = from_code_page, .nul_is_blank = true};
    return check_file(file);
}

bool text_file_next_line(struct text_file *file, char *line, size_t size)
{
    if (file->position >= file->size)
        return false;
    file->line++;
    file->problem = NULL;
    size_t length = 0;
    int32_t character;
    while ((character = take_folded(file)) != '\n' && character != END_OF_FILE) {
        /* Files that were joined together have a mark at each seam. */
        if (character == BYTE_ORDER_MARK)
            continue;
        if (length + CLACK_UTF8_MAX < size)
            length += clack_utf8_encode(character, line + length);
        else
            file->problem = "the line is too long";
    }
    line[file->problem ? 0 : length] = '\0';
    file->line_was_ended = character == '\n';
    return true;
}
