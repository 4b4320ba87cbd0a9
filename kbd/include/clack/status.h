/* What a call can answer. */
#ifndef CLACK_STATUS_H
#define CLACK_STATUS_H

enum clack_status {
    CLACK_OK,
    CLACK_EMPTY,            /* nothing to read yet */
    CLACK_FULL,             /* no room in the queue, store or line */
    CLACK_INVALID,          /* an argument is out of range */
    CLACK_UNSUPPORTED,      /* this library or this hardware cannot do it */
    CLACK_CANCELLED,        /* Ctrl+C or Ctrl+Break ended the line */
    CLACK_NO_CONTROLLER,    /* no 8042 answers */
    CLACK_NO_KEYBOARD,      /* the 8042 is there, but no keyboard answers */
    CLACK_NO_MOUSE,         /* the mouse port is there, but no mouse answers */
    CLACK_BAD_TABLE,        /* a table is unsorted, or of a format from a later release */
    CLACK_LOCKED,           /* output may not touch keys or input while locked */
    CLACK_BAD_SEQUENCE,     /* a malformed escape sequence */
    CLACK_BAD_NUMBER,       /* a number above 255 */
    CLACK_BAD_KEY,          /* no key is named, or there is no such soft key */
    CLACK_UNCLOSED_QUOTE,   /* a string has no closing quote */
    CLACK_NOT_IN_CODE_PAGE, /* a character has no byte in the active code page */
    CLACK_RAW_CONTROL,      /* a soft-key string holds a control character */
    CLACK_FINAL_BAR,        /* a soft-key string ends in | */
    CLACK_NO_VARIABLES,     /* a soft-key string names a <variable> */
    CLACK_TOO_LONG          /* a soft-key string is over 255 bytes */
};

/* Any. A short English phrase for `status`; never NULL. */
const char *clack_status_text(enum clack_status status);

#endif
