/* Tables from the codes of scan sets 2 and 3 to keys. */
#include "scan.h"

#if CLACK_HAS_RAW_SETS

/* clang-format off */
static const uint8_t set2_translation[] = {
    0x00, 0x43, 0x41, 0x3F, 0x3D, 0x3B, 0x3C, 0x58, 0x64, 0x44, 0x42, 0x40, 0x3E, 0x0F, 0x29, 0x59,
    0x65, 0x38, 0x2A, 0x70, 0x1D, 0x10, 0x02, 0x5A, 0x66, 0x71, 0x2C, 0x1F, 0x1E, 0x11, 0x03, 0x5B,
    0x67, 0x2E, 0x2D, 0x20, 0x12, 0x05, 0x04, 0x5C, 0x68, 0x39, 0x2F, 0x21, 0x14, 0x13, 0x06, 0x5D,
    0x69, 0x31, 0x30, 0x23, 0x22, 0x15, 0x07, 0x5E, 0x6A, 0x72, 0x32, 0x24, 0x16, 0x08, 0x09, 0x5F,
    0x6B, 0x33, 0x25, 0x17, 0x18, 0x0B, 0x0A, 0x60, 0x6C, 0x34, 0x35, 0x26, 0x27, 0x19, 0x0C, 0x61,
    0x6D, 0x73, 0x28, 0x74, 0x1A, 0x0D, 0x62, 0x6E, 0x3A, 0x36, 0x1C, 0x1B, 0x75, 0x2B, 0x63, 0x76,
    0x55, 0x56, 0x77, 0x78, 0x79, 0x7A, 0x0E, 0x7B, 0x7C, 0x4F, 0x7D, 0x4B, 0x47, 0x7E, 0x7F, 0x6F,
    0x52, 0x53, 0x50, 0x4C, 0x4D, 0x48, 0x01, 0x45, 0x57, 0x4E, 0x51, 0x4A, 0x37, 0x49, 0x46, 0x54,
    0x00, 0x00, 0x00, 0x41, 0x54,
};

/* Set 3 shares the codes of the main block and the keypad's digits with set 2. These differ. */
static unsigned set3_difference(uint8_t code)
{
    switch (code) {
    case 0x08: return CLACK_KEY_ESCAPE;           case 0x07: return CLACK_KEY_F1;
    case 0x0F: return CLACK_KEY_F2;               case 0x17: return CLACK_KEY_F3;
    case 0x1F: return CLACK_KEY_F4;               case 0x27: return CLACK_KEY_F5;
    case 0x2F: return CLACK_KEY_F6;               case 0x37: return CLACK_KEY_F7;
    case 0x3F: return CLACK_KEY_F8;               case 0x47: return CLACK_KEY_F9;
    case 0x4F: return CLACK_KEY_F10;              case 0x56: return CLACK_KEY_F11;
    case 0x5E: return CLACK_KEY_F12;              case 0x57: return CLACK_KEY_PRINT_SCREEN;
    case 0x5F: return CLACK_KEY_SCROLL_LOCK;      case 0x62: return CLACK_KEY_PAUSE;
    case 0x14: return CLACK_KEY_CAPS_LOCK;        case 0x13: return CLACK_KEY_102ND;
    case 0x11: return CLACK_KEY_LEFT_CTRL;        case 0x19: return CLACK_KEY_LEFT_ALT;
    case 0x39: return CLACK_KEY_RIGHT_ALT;        case 0x58: return CLACK_KEY_RIGHT_CTRL;
    case 0x5C: case 0x53: return CLACK_KEY_BACKSLASH;
    case 0x67: return CLACK_KEY_INSERT;           case 0x6E: return CLACK_KEY_HOME;
    case 0x6F: return CLACK_KEY_PAGE_UP;          case 0x64: return CLACK_KEY_DELETE;
    case 0x65: return CLACK_KEY_END;              case 0x6D: return CLACK_KEY_PAGE_DOWN;
    case 0x63: return CLACK_KEY_UP;               case 0x61: return CLACK_KEY_LEFT;
    case 0x60: return CLACK_KEY_DOWN;             case 0x6A: return CLACK_KEY_RIGHT;
    case 0x76: return CLACK_KEY_NUM_LOCK;         case 0x77: return CLACK_KEY_PAD_DIVIDE;
    case 0x7E: return CLACK_KEY_PAD_MULTIPLY;     case 0x84: return CLACK_KEY_PAD_MINUS;
    case 0x7C: return CLACK_KEY_PAD_PLUS;         case 0x79: return CLACK_KEY_PAD_ENTER;
    case 0x7B: return CLACK_KEY_PAD_COMMA;        case 0x5D: return CLACK_KEY_YEN;
    case 0x85: return CLACK_KEY_MUHENKAN;         case 0x86: return CLACK_KEY_HENKAN;
    case 0x87: return CLACK_KEY_KANA;             case 0x8B: return CLACK_KEY_LEFT_GUI;
    case 0x8C: return CLACK_KEY_RIGHT_GUI;        case 0x8D: return CLACK_KEY_MENU;
    case 0x93: return CLACK_KEY_NEXT_TRACK;       case 0x94: return CLACK_KEY_PREVIOUS_TRACK;
    case 0x95: return CLACK_KEY_VOLUME_UP;        case 0x98: return CLACK_KEY_STOP;
    case 0x9C: return CLACK_KEY_MUTE;             case 0x9D: return CLACK_KEY_VOLUME_DOWN;
    case 0xA3: return CLACK_KEY_CALCULATOR;
    default:   return CLACK_KEY_NONE;
    }
}
/* clang-format on */

unsigned clack_translate_code(unsigned set, uint8_t code)
{
    unsigned key = set == 3 ? set3_difference(code) : CLACK_KEY_NONE;
    if (key != CLACK_KEY_NONE)
        return key;
    return code < sizeof set2_translation ? set2_translation[code] : 0;
}

#endif
