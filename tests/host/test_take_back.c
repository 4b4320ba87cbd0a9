/* CKBD's Backspace removes only the text of the key that it takes back. */
#include "../support/rig.h"

static struct clack_compose compose;
static struct clack_stream stream;
static struct clack_editor editor;
static char line[32];

/* The editor has an x. */
static void begin(struct clack_compose_config config)
{
    rig_init(RIG_QUEUE);
    clack_compose_init(&compose, &kbd);
    assert_ok(clack_compose_set(&compose, &config));
    assert_ok(clack_stream_init(&stream, &kbd, NULL, 0));
    assert_ok(clack_editor_init(
        &editor, &stream, &(struct clack_editor_config){.line = line, .line_size = sizeof line}));
    keys("x");
    clack_editor_poll(&editor);
}

static const char *edited(const char *script)
{
    keys(script);
    clack_editor_poll(&editor);
    return line;
}

static const struct clack_compose_config extkey = {.extkey = true};
static const struct clack_compose_config multichar = {.mode = CLACK_COMPOSE_MULTI};

TEST(a_key_that_was_flushed_is_not_taken_back)
{
    begin(extkey);
    keys("e");
    clack_flush(&kbd);
    assert_string_equal(edited("ctrl-shift-6"), "x\036");

    begin(multichar);
    keys("alt e");
    clack_flush(&kbd);
    keys("shift-6");
    assert_text("^");
}

TEST(a_flush_that_drops_no_keystroke_changes_nothing)
{
    for (int listening = 0; listening <= 1; listening++) {
        begin(extkey);
        clack_listen(&kbd, listening);
        assert_string_equal(edited("+e"), "xe");
        keys("-e");
        clack_flush(&kbd);
        assert_string_equal(edited("ctrl-shift-6"), "xê");
    }
}

TEST(what_the_host_stored_in_between_is_not_taken_back)
{
    begin(extkey);
    keys("e");
    int16(0x0500, 0, 0x1579);
    assert_string_equal(edited("ctrl-shift-6"), "xey\036");

    begin(multichar);
    edited("alt e");
    clack_editor_type(&editor, 'y');
    assert_string_equal(edited("shift-6"), "xeyê");
}

TEST(a_key_that_another_reader_took_is_not_taken_from_the_editor)
{
    begin(extkey);
    keys("e");
    assert_int_equal(clack_read_char(&kbd), 'e');
    assert_string_equal(edited("ctrl-shift-6"), "xê");
}

TEST(text_that_was_typed_into_the_editor_is_not_taken_back_for_a_key_that_went_elsewhere)
{
    begin(extkey);
    assert_ok(clack_stream_init(&stream, &kbd, NULL, 0));
    clack_editor_type(&editor, 'y');
    keys("e");
    assert_int_equal(clack_read_char(&kbd), 'e');
    assert_string_equal(edited("ctrl-shift-6"), "xyê");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CASE(a_key_that_was_flushed_is_not_taken_back),
        CASE(a_flush_that_drops_no_keystroke_changes_nothing),
        CASE(what_the_host_stored_in_between_is_not_taken_back),
        CASE(a_key_that_another_reader_took_is_not_taken_from_the_editor),
        CASE(text_that_was_typed_into_the_editor_is_not_taken_back_for_a_key_that_went_elsewhere),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
