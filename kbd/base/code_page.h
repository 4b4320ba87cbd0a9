/* Code pages. With them switched off there is no page, and bytes are ASCII. */
#ifndef CLACK_CODE_PAGE_H
#define CLACK_CODE_PAGE_H

#include "host.h"

struct clack_page {
    uint16_t number, index;
    __typeof__(u'a') high[0x80 + 1]; /* 16 bits; C++ has a type of its own for u"" strings */
};

#if CLACK_HAS_CODE_PAGES

#define clack_active_page(kbd)  CLACK_LOAD((kbd)->code_page)
#define clack_page_index(page)  ((page)->index)
#define clack_page_number(page) ((page)->number)
CLACK_INTERNAL void clack_code_page_init(struct clack *kbd);
CLACK_INTERNAL const struct clack_page *clack_page_at(unsigned index);
CLACK_INTERNAL int32_t clack_from_windows_1252(uint8_t byte);

#else
#define clack_active_page(kbd)        ((void)(kbd), (const struct clack_page *)NULL)
#define clack_page_index(page)        ((void)(page), 0u)
#define clack_page_number(page)       ((void)(page), 437u)
#define clack_code_page_init(kbd)     ((void)0)
#define clack_page_at(index)          ((void)(index), (const struct clack_page *)NULL)
#define clack_from_windows_1252(byte) clack_page_decode(NULL, byte)
#endif

static inline int32_t clack_page_decode(const struct clack_page *page, uint8_t byte)
{
    if (byte < 0x80)
        return byte;
    return page ? page->high[byte - 0x80] : CLACK_REPLACEMENT;
}

/* A character as the byte readers give it. */
CLACK_INTERNAL uint8_t clack_byte_of(const struct clack *kbd, int32_t character);

#endif
