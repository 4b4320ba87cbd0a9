/* Simple Text Input and its Ex form: the two protocols through which programs read a keyboard. */
#ifndef UEFI_TEXT_INPUT_H
#define UEFI_TEXT_INPUT_H

#include "keyboard.h"

/* Puts both on the keyboard's own handle, where the console splitter finds them. A failure of
 * either call changes nothing. */
EFI_STATUS text_input_install(struct keyboard *keyboard);
EFI_STATUS text_input_uninstall(struct keyboard *keyboard);

/* The keyboard on a handle, or NULL if this driver has none there. */
struct keyboard *keyboard_on(EFI_HANDLE handle);

#endif
