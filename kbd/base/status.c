/* Words for each status. */
#include "build.h"

/* One string, in the enum's order, so that there is no table of pointers to relocate. */
static const char status_phrases[] = "done\0"
                                     "nothing to read\0"
                                     "no room left\0"
                                     "a value is out of range\0"
                                     "not supported\0"
                                     "cancelled\0"
                                     "no 8042 controller\0"
                                     "no keyboard\0"
                                     "no mouse\0"
                                     "a table is unsorted or of an unknown format\0"
                                     "key definitions are locked\0"
                                     "malformed escape sequence\0"
                                     "a number is above 255\0"
                                     "bad key\0"
                                     "unclosed quote\0"
                                     "a character is not in the code page\0"
                                     "bad string: raw control character\0"
                                     "bad string: it ends in |\0"
                                     "bad string: there are no <variables>\0"
                                     "bad string: over 255 bytes\0"
                                     "unknown status";

const char *clack_status_text(enum clack_status status)
{
    const char *phrase = status_phrases;
    unsigned before = (unsigned)status <= CLACK_TOO_LONG ? (unsigned)status : CLACK_TOO_LONG + 1;
    while (before > 0) {
        if (*phrase++ == '\0')
            before--;
    }
    return phrase;
}
