/* Reads a script from each line of the input, and answers with a line. A script is steps with "; "
 * between them. The answer has what came out after each step, ended by "|". */
#include <unistd.h>

#include "player.h"

enum {
    PATIENCE_SECONDS = 20
};

struct parts parts;

static void print_tone(void *context, unsigned hertz, unsigned milliseconds)
{
    (void)context;
    printf(" tone=%u/%u", hertz, milliseconds);
}

static void print_notice(void *context, enum clack_notice notice)
{
    static const char *const names[] = {"break", "pause",  "resume", "sysrq-down", "sysrq-up",
                                        "print", "reboot", "leds",   "escape",     "terminate"};
    (void)context;
    printf(" notice=%s", (size_t)notice < COUNT(names) ? names[notice] : "new");
}

static void reset(void)
{
    static const struct clack_host host = {.tone = print_tone, .notify = print_notice};
    parts = (struct parts){0};
    clack_init(&parts.kbd, &host, parts.queue, QUEUE_SLOTS);
    clack_stream_init(&parts.stream, &parts.kbd, parts.store, sizeof parts.store);
    clack_ansi_init(&parts.ansi, &parts.stream, &(struct clack_ansi_config){0});
    clack_acorn_init(&parts.acorn, &parts.stream);
    clack_mouse_init(&parts.mouse, &parts.kbd, NULL);
    keyboards_reset();
    readers_reset();
}

static const char *next_word(char **rest)
{
    return *rest ? strsep(rest, " ") : "";
}

static void take(char *words)
{
    struct step step;
    step.name = next_word(&words);
    step.first = next_word(&words);
    step.second = next_word(&words);
    if (!readers_take(&step) && !settings_take(&step) && !keyboards_take(&step))
        unknown(step.name);
}

int main(void)
{
    char *line = NULL;
    for (size_t size = 0; getline(&line, &size, stdin) > 0;) {
        alarm(PATIENCE_SECONDS); /* ends the player if the library hangs */
        line[strcspn(line, "\n")] = '\0';
        reset();
        for (char *step = line, *end; step; step = end ? end + 2 : NULL) {
            end = strstr(step, "; ");
            if (end)
                *end = '\0';
            take(step);
            print_news();
            putchar('|');
        }
        putchar('\n');
        fflush(stdout);
        alarm(0);
    }
    free(line);
    return 0;
}
