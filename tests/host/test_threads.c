/* The feeding and the reading side on threads of their own, under ThreadSanitizer. */
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

#include "../support/records_rig.h"

enum {
    KEYSTROKES = 40000
};

static atomic_uint characters_read;
static atomic_bool finished;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static struct clack_compose compose;
static struct clack_mouse mouse;
static struct clack_stream stream;

static char letter(unsigned index)
{
    return (char)((index % 3 ? 'a' : 'A') + index % 26);
}

/* Stays a few keys ahead of the reader, so that the small queue wraps but never overflows. */
static void *feed_letters(void *unused)
{
    for (unsigned i = 0; i < KEYSTROKES; i++) {
        while (i - characters_read >= 4)
            sched_yield();
        type((const char[]){letter(i), '\0'});
        clack_tick(&kbd, 1);
    }
    return unused;
}

static int read_in_turn(unsigned turn)
{
    struct clack_event event;
    struct clack_registers registers = {.ax = 0x1000};
    switch (turn % 4) {
    case 0:
        return clack_read_char(&kbd);
    case 1:
        return clack_read_event(&kbd, &event) ? event.character : CLACK_NONE;
    case 2:
        return clack_int16(&kbd, &registers) == CLACK_OK ? registers.ax & 0xFF : CLACK_NONE;
    default:
        return clack_stream_read(&stream);
    }
}

static int set_up(void **state)
{
    (void)state;
    records_rig_init(5);
    rig.host = (struct clack_host){.counters = &rig.counters};
    clack_compose_init(&compose, &kbd);
    clack_mouse_init(&mouse, &kbd, NULL);
    clack_stream_init(&stream, &kbd, NULL, 0);
    characters_read = 0;
    finished = false;
    return 0;
}

TEST(with_no_lock_every_key_arrives_in_order)
{
    pthread_t feeder;
    clack_listen(&kbd, false);
    pthread_create(&feeder, NULL, feed_letters, NULL);
    while (characters_read < KEYSTROKES) {
        int character = read_in_turn(characters_read);
        if (character == CLACK_NONE)
            sched_yield();
        else
            assert_int_equal(character, letter(characters_read++));
    }
    pthread_join(feeder, NULL);
    assert_int_equal(rig.counters.dropped_keys, 0);
}

/* Everything that makes the feeder touch what is already queued. */
static void *feed_breaks_repeats_and_moves(void *unused)
{
    for (int i = 0; i < KEYSTROKES / 4; i++) {
        keys("+a");
        clack_tick(&kbd, 500);
        clack_tick(&kbd, 100);
        keys(i % 8 ? "-a" : "-a ctrl-pause");
        clack_mouse_feed(&mouse, &(struct clack_motion){.x = i % 2 ? 8 : -8});
        clack_mouse_feed(&mouse, &(struct clack_motion){.y = i % 2 ? 16 : -16});
    }
    finished = true;
    return unused;
}

static void *read_anything(void *unused)
{
    for (unsigned turn = 0; !finished; turn++) {
        struct clack_record record;
        int32_t character = turn % 2 ? clack_read_char(&kbd) : CLACK_NONE;
        if (clack_records_count(&records) > 5 + 1 ||
            (character != CLACK_NONE && character != 'a') ||
            (clack_records_read(&records, &record, 1) == 1 && record.type > CLACK_RECORD_MOUSE))
            abort();
        characters_read += character == 'a' || clack_key_is_down(&kbd, CLACK_KEY_A);
        int16(0x1200, 0, 0);
    }
    return unused;
}

TEST(with_no_lock_breaks_and_merges_race_with_nothing)
{
    pthread_t feeder;
    pthread_create(&feeder, NULL, feed_breaks_repeats_and_moves, NULL);
    read_anything(NULL);
    pthread_join(feeder, NULL);
    clack_flush(&kbd);
    keys("b");
    assert_text("b");
}

static void lock(void *context)
{
    pthread_mutex_lock(context);
}

static void unlock(void *context)
{
    pthread_mutex_unlock(context);
}

TEST(with_a_lock_any_call_may_come_from_any_thread)
{
    pthread_t threads[3];
    rig.host = (struct clack_host){.context = &mutex, .lock = lock, .unlock = unlock};
    pthread_create(&threads[0], NULL, feed_breaks_repeats_and_moves, NULL);
    pthread_create(&threads[1], NULL, read_anything, NULL);
    pthread_create(&threads[2], NULL, read_anything, NULL);
    for (unsigned turn = 0; !finished; turn++) {
        assert_ok(clack_set_layout(&kbd, &clack_default_layout));
        assert_ok(clack_set_code_page(&kbd, turn % 2 ? 437 : 866));
        assert_ok(clack_set_locks(&kbd, turn % 2 ? CLACK_MOD_NUM_LOCK : 0));
        int16(0x0500, 0, 0x1E61);
        clack_listen(&kbd, turn % 2);
    }
    for (size_t i = 0; i < COUNT(threads); i++)
        pthread_join(threads[i], NULL);
    assert_int_equal(held_keys(), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(with_no_lock_every_key_arrives_in_order, set_up),
        cmocka_unit_test_setup(with_no_lock_breaks_and_merges_race_with_nothing, set_up),
        cmocka_unit_test_setup(with_a_lock_any_call_may_come_from_any_thread, set_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
