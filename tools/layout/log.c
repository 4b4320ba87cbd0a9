/* Listens to libxkbcommon. It carries on after many mistakes, with a key or a sequence lost. */
#include <stdarg.h>
#include <string.h>

#include "generator.h"

enum {
    EVERY_WARNING = 10
};

static char first_error[512];

static bool is_harmful_warning(const char *message)
{
    char key[16] = "";
    const char *start = strchr(message, '<');
    if (start)
        snprintf(key, sizeof key, "%.*s", (int)strcspn(start, ">") + 1, start);
    /* Media keys that are too new for it are not misspelt. */
    if (strstr(message, "nrecognized keysym"))
        return !strstr(message, "\"XF86");
    if (strstr(message, "was not previously defined"))
        return true;
    if (start && users_files_mention(key) && strstr(message, "not found in keycodes"))
        note("%s is not the name of a key", key);
    if (start && users_files_mention(key) && strstr(message, "Ignoring extra symbols"))
        note("%s has more symbols than its type has levels", key);
    /* Such as a compose sequence that is the beginning of another. */
    return strstr(message, "skipping line") && !strstr(message, "is a duplicate");
}

static void remember_error(struct xkb_context *context, enum xkb_log_level level,
                           const char *format, va_list arguments)
{
    static const char *const our_names[] = {"(input string):", STAGED_NAME ":"};
    char buffer[sizeof first_error - 8];
    (void)context;
    vsnprintf(buffer, sizeof buffer, format, arguments);
    buffer[strcspn(buffer, "\n")] = '\0';
    /* Newer versions begin with a number, such as [XKB-107]. */
    char *message =
        strncmp(buffer, "[XKB-", 5) == 0 && strchr(buffer, ' ') ? strchr(buffer, ' ') + 1 : buffer;
    if (first_error[0] != '\0' || (level > XKB_LOG_LEVEL_ERROR && !is_harmful_warning(message)))
        return;
    static const char *const ways_to_go_on[] = {"; Using the default type", "; skipping line"};
    for (size_t i = 0; i < COUNT(ways_to_go_on); i++) {
        if (strstr(message, ways_to_go_on[i]))
            *strstr(message, ways_to_go_on[i]) = '\0';
    }
    snprintf(first_error, sizeof first_error, "%s", message);
    for (size_t i = 0; i < COUNT(our_names); i++) {
        if (strncmp(message, our_names[i], strlen(our_names[i])) == 0)
            snprintf(first_error, sizeof first_error, "line %s", message + strlen(our_names[i]));
    }
}

void watch_log(struct xkb_context *context)
{
    xkb_context_set_log_fn(context, remember_error);
    xkb_context_set_log_level(context, XKB_LOG_LEVEL_WARNING);
    xkb_context_set_log_verbosity(context, EVERY_WARNING);
}

const char *take_logged_error(void)
{
    static char taken[sizeof first_error];
    memcpy(taken, first_error, sizeof taken);
    first_error[0] = '\0';
    return taken[0] != '\0' ? taken : NULL;
}
