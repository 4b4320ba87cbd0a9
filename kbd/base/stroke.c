/* Which keys are modifiers and locks. */
#include "stroke.h"

unsigned clack_modifier_of(unsigned key)
{
    switch (key) {
    case CLACK_KEY_LEFT_SHIFT:
        return CLACK_MOD_LEFT_SHIFT;
    case CLACK_KEY_RIGHT_SHIFT:
        return CLACK_MOD_RIGHT_SHIFT;
    case CLACK_KEY_LEFT_CTRL:
        return CLACK_MOD_LEFT_CTRL;
    case CLACK_KEY_RIGHT_CTRL:
        return CLACK_MOD_RIGHT_CTRL;
    case CLACK_KEY_LEFT_ALT:
        return CLACK_MOD_LEFT_ALT;
    case CLACK_KEY_RIGHT_ALT:
        return CLACK_MOD_RIGHT_ALT;
    case CLACK_KEY_LEFT_GUI:
        return CLACK_MOD_LEFT_GUI;
    case CLACK_KEY_RIGHT_GUI:
        return CLACK_MOD_RIGHT_GUI;
    case CLACK_KEY_CAPS_LOCK:
        return CLACK_MOD_CAPS_LOCK;
    case CLACK_KEY_NUM_LOCK:
        return CLACK_MOD_NUM_LOCK;
    case CLACK_KEY_SCROLL_LOCK:
        return CLACK_MOD_SCROLL_LOCK;
    default:
        return 0;
    }
}
