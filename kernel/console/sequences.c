/* ANSI.SYS's screen sequences. COM1 gets each in the form that does the same on a VT100. */
#include "console.h"

enum {
    WRAP_MODE = 7,
    FOREGROUND = 0x07,
    BACKGROUND = 0x70,
    BRIGHT = 0x08,
    BLINK = 0x80,
    BLUE = 0x01
};

/* ANSI counts red, green, blue and the PC blue, green, red. The table works both ways. */
static const uint8_t swapped_colours[] = {0, 4, 2, 6, 1, 5, 3, 7};

/* From the window's corner. */
static struct clack_coord saved_position;

static int16_t within(int value, int low, int high)
{
    return (int16_t)(value < low ? low : value > high ? high : value);
}

static void move_to(clack_screen_handle screen, const struct clack_screen_info *info, int x, int y)
{
    const struct clack_rect *window = &info->window;
    clack_screen_move_cursor(&screens, screen,
                             (struct clack_coord){within(x, window->left, window->right),
                                                  within(y, window->top, window->bottom)});
}

static void blank(clack_screen_handle screen, const struct clack_screen_info *info,
                  struct clack_coord start, int cells)
{
    size_t count = (size_t)cells;
    clack_screen_fill(&screens, screen, CLACK_SCREEN_CHARACTERS, ' ', start, &count);
    clack_screen_fill(&screens, screen, CLACK_SCREEN_ATTRIBUTES, info->attributes, start, &count);
}

static unsigned apply_rendition(unsigned attributes, unsigned code)
{
    if (code >= 30 && code <= 37)
        return (attributes & ~FOREGROUND) | swapped_colours[code - 30];
    if (code >= 40 && code <= 47)
        return (attributes & ~BACKGROUND) | swapped_colours[code - 40] << 4;
    switch (code) {
    case 0:
        return CLACK_SCREEN_GREY;
    case 1:
        return attributes | BRIGHT;
    case 4: /* underline, which is blue on a colour screen */
        return (attributes & ~FOREGROUND) | BLUE;
    case 5:
        return attributes | BLINK;
    case 7:
        return (attributes & ~FOREGROUND) | BACKGROUND;
    case 8:
        return attributes & ~(FOREGROUND | BACKGROUND);
    default:
        return attributes;
    }
}

void console_mirror_colours(uint16_t attributes)
{
    /* Grey on black is left to the terminal, which may prefer other colours. */
    console_mirror("\033[0%s%s", attributes & BRIGHT ? ";1" : "", attributes & BLINK ? ";5" : "");
    if ((attributes & (FOREGROUND | BACKGROUND)) != CLACK_SCREEN_GREY)
        console_mirror(";3%d", swapped_colours[attributes & FOREGROUND]);
    if (attributes & BACKGROUND)
        console_mirror(";4%d", swapped_colours[(attributes & BACKGROUND) >> 4]);
    console_mirror("m");
}

/* Later terminals have 38;5;N and 38;2;R;G;B, and the same after 48 and 58. Those numbers are parts
 * of one colour, which ANSI.SYS lacks, and no codes of their own. */
static unsigned length_of_code(const struct clack_sequence *sequence, unsigned at)
{
    unsigned code = sequence->parameters[at];
    if (code != 38 && code != 48 && code != 58)
        return 1;
    unsigned kind = at + 1 < sequence->count ? sequence->parameters[at + 1] : 0;
    return kind == 5 ? 3 : kind == 2 ? 5 : CLACK_ANSI_PARAMETERS_MAX;
}

static void set_rendition(clack_screen_handle screen, unsigned attributes,
                          const struct clack_sequence *sequence)
{
    /* With no parameter, the first is still there as 0. */
    for (unsigned i = 0; i == 0 || i < sequence->count; i += length_of_code(sequence, i))
        attributes = apply_rendition(attributes, sequence->parameters[i]);
    clack_screen_set_attributes(&screens, screen, (uint16_t)attributes);
    console_mirror_colours((uint16_t)attributes);
}

static void set_wrap(clack_screen_handle screen, bool on)
{
    unsigned mode = 0;
    clack_screen_get_mode(&screens, screen, &mode);
    clack_screen_set_mode(&screens, screen,
                          on ? mode | CLACK_SCREEN_MODE_WRAP : mode & ~CLACK_SCREEN_MODE_WRAP);
    console_mirror("\033[?7%c", on ? 'h' : 'l');
}

bool console_run_sequence(clack_screen_handle screen, const struct clack_sequence *sequence)
{
    struct clack_screen_info info;
    if (clack_screen_get_info(&screens, screen, &info) != CLACK_SCREEN_OK)
        return true;
    struct clack_rect window = info.window;
    struct clack_coord corner = {window.left, window.top};
    char final = sequence->final;
    int first = sequence->parameters[0] ? sequence->parameters[0] : 1;
    int second = sequence->parameters[1] ? sequence->parameters[1] : 1;

    /* With a marker it is another terminal's, such as ESC[?4m. ANSI.SYS has them only for modes. */
    if (sequence->marker != 0 && final != 'h' && final != 'l')
        return true;

    switch (final) {
    case 'A':
    case 'B':
    case 'C':
    case 'D':
        move_to(screen, &info, info.cursor.x + first * ((final == 'C') - (final == 'D')),
                info.cursor.y + first * ((final == 'B') - (final == 'A')));
        console_mirror("\033[%d%c", first, final);
        break;
    case 'H':
    case 'f':
        move_to(screen, &info, corner.x + second - 1, corner.y + first - 1);
        console_mirror("\033[%d;%dH", first, second);
        break;
    case 'J':
        blank(screen, &info, corner, (window.bottom - window.top + 1) * info.size.x);
        clack_screen_move_cursor(&screens, screen, corner);
        console_mirror("\033[2J\033[H");
        break;
    case 'K':
        blank(screen, &info, info.cursor, info.size.x - info.cursor.x);
        console_mirror("\033[K");
        break;
    case 's':
        saved_position = (struct clack_coord){(int16_t)(info.cursor.x - corner.x),
                                              (int16_t)(info.cursor.y - corner.y)};
        console_mirror("\033[s");
        break;
    case 'u':
        move_to(screen, &info, corner.x + saved_position.x, corner.y + saved_position.y);
        console_mirror("\033[u");
        break;
    case 'h':
    case 'l':
        if (sequence->parameters[0] == WRAP_MODE)
            set_wrap(screen, final == 'h');
        break;
    case 'm':
        set_rendition(screen, info.attributes, sequence);
        break;
    default:
        break;
    }
    return final != 'n';
}
