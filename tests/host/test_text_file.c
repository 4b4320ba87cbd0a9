/* Files as people save them. */
#include "../../lib/text_file.h"
#include "../support/rig.h"

#define FILE_OF(bytes)                                                                             \
    {                                                                                              \
        bytes, sizeof(bytes) - 1                                                                   \
    }

struct bytes {
    const char *data;
    size_t size;
};

static int32_t from_page(uint8_t byte)
{
    return clack_from_code_page(&kbd, byte);
}

/* The lines, each followed by |; or the line and the problem. */
static const char *read_lines(struct bytes bytes)
{
    static char text[256];
    struct text_file file;
    char line[16];
    char *end = text;
    *end = '\0';
    if (!text_file_open(&file, bytes.data, bytes.size, from_page))
        sprintf(end, "%u: %s", file.line, file.problem);
    while (text_file_next_line(&file, line, sizeof line))
        end += sprintf(end, "%s|", file.problem ? file.problem : line);
    return text;
}

TEST(every_way_of_saving_gives_the_same_lines)
{
    static const struct bytes files[] = {
        FILE_OF("x\n\nê\n"),
        FILE_OF("x\r\n\r\nê"),
        FILE_OF("x\r\rê\r\032"),
        FILE_OF("\xEF\xBB\xBFx\n\n\xEF\xBB\xBFê\n\032\032\r\n"),
        FILE_OF("x\r\n\r\n\x88\r\n\032SAUCE00\0\0"),
        FILE_OF("\xFF\xFEx\0\r\0\n\0\r\0\n\0\xEA\0\r\0\n\0\032"),
        FILE_OF("\xFE\xFF\0x\0\n\0\n\0\xEA\0\032"),
        FILE_OF("x\0\n\0\n\0\xEA\0"),
        FILE_OF("\0x\0\n\0\n\0\xEA"),
    };
    for (size_t i = 0; i < COUNT(files); i++)
        assert_string_equal(read_lines(files[i]), "x||ê|");
    assert_string_equal(read_lines((struct bytes)FILE_OF("\xFF\xFE\x3D\xD8\x00\xDE")), "😀|");
    assert_string_equal(read_lines((struct bytes)FILE_OF("")), "");
}

TEST(code_page_text_that_is_partly_utf_8_by_chance_is_still_code_page_text)
{
    clack_set_code_page(&kbd, 866);
    assert_string_equal(read_lines((struct bytes)FILE_OF("\xE2\xA0\xAA\n\xA4\xA0")), "так|да|");
}

TEST(what_is_wrong_is_named_with_its_line)
{
    static const struct {
        struct bytes file;
        const char *start;
    } rows[] = {
        {FILE_OF("ê\nê\n\x88"), "3: this line is not UTF-8"},
        {FILE_OF("\xEF\xBB\xBF\n\x88"), "2: this line is not UTF-8"},
        {FILE_OF("\xFF\xFE\n\0\x3D\xD8x\0"), "2: broken UTF-16"},
        {FILE_OF("\xFF\xFEx\0y"), "1: broken UTF-16"},
        {FILE_OF("\xFF\xFE\0\0x\0\0\0"), "1: a NUL byte"},
        {FILE_OF("a\n\032more"), "2: text follows Ctrl+Z"},
        {FILE_OF("a\nthis line is too long\nb"), "a|the line is too long|b|"},
    };
    for (size_t i = 0; i < COUNT(rows); i++)
        assert_memory_equal(read_lines(rows[i].file), rows[i].start, strlen(rows[i].start));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(every_way_of_saving_gives_the_same_lines),
        CASE(code_page_text_that_is_partly_utf_8_by_chance_is_still_code_page_text),
        CASE(what_is_wrong_is_named_with_its_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
