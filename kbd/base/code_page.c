/* The code pages: single bytes to Unicode and back. */
#include "code_page.h"

#if CLACK_HAS_CODE_PAGES

/* Bytes 80 to FF. The five that Windows-1252 leaves open stand for themselves, as in Windows. */
/* clang-format off */
static const struct clack_page page_437 = {437, 0,
    u"ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ"
    u"áíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐"
    u"└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀"
    u"αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00A0"};

static const struct clack_page page_850 = {850, 1,
    u"ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒ"
    u"áíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐"
    u"└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀"
    u"ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00AD±‗¾¶§÷¸°¨·¹³²■\u00A0"};

static const struct clack_page page_852 = {852, 2,
    u"ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×č"
    u"áíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐"
    u"└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀"
    u"ÓßÔŃńňŠšŔÚŕŰýÝţ´\u00AD˝˛ˇ˘§÷¸°¨˙űŘř■\u00A0"};

static const struct clack_page page_866 = {866, 3,
    u"АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ"
    u"абвгдежзийклмноп░▒▓│┤╡╢╖╕╣║╗╝╜╛┐"
    u"└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀"
    u"рстуфхцчшщъыьэюяЁёЄєЇїЎў°∙·√№¤■\u00A0"};

static const struct clack_page page_1252 = {1252, 4,
    u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ"
    u"\u00A0¡¢£¤¥¦§¨©ª«¬\u00AD®¯°±²³´µ¶·¸¹º»¼½¾¿"
    u"ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞß"
    u"àáâãäåæçèéêëìíîïðñòóôõö÷øùúûüýþÿ"};
/* clang-format on */

void clack_code_page_init(struct clack *kbd)
{
    kbd->code_page = &page_437;
}

const struct clack_page *clack_page_at(unsigned index)
{
    switch (index) {
    case 0:
        return &page_437;
    case 1:
        return &page_850;
    case 2:
        return &page_852;
    case 3:
        return &page_866;
    default:
        return &page_1252;
    }
}

int32_t clack_from_windows_1252(uint8_t byte)
{
    return clack_page_decode(&page_1252, byte);
}

enum clack_status clack_set_code_page(struct clack *kbd, unsigned number)
{
    for (unsigned index = 0; index <= page_1252.index; index++) {
        if (clack_page_at(index)->number == number) {
            clack_lock(kbd->host);
            CLACK_STORE(kbd->code_page, clack_page_at(index));
            clack_unlock(kbd->host);
            return CLACK_OK;
        }
    }
    return CLACK_UNSUPPORTED;
}

#endif

unsigned clack_code_page(const struct clack *kbd)
{
    return clack_page_number(clack_active_page(kbd));
}

int32_t clack_from_code_page(const struct clack *kbd, uint8_t byte)
{
    return clack_page_decode(clack_active_page(kbd), byte);
}

int clack_to_code_page(const struct clack *kbd, int32_t character)
{
    const struct clack_page *page = clack_active_page(kbd);
    if (character < 0x80)
        return character < 0 ? CLACK_NONE : (int)character;
    for (int i = 0; page && i < 0x80; i++) {
        if (page->high[i] == character)
            return 0x80 + i;
    }
    return CLACK_NONE;
}

uint8_t clack_byte_of(const struct clack *kbd, int32_t character)
{
    int byte = clack_to_code_page(kbd, character);
    return byte == CLACK_NONE ? '?' : (uint8_t)byte;
}
