/* Tells a program outside the machine which key types which character, so that it can type text on
 * any layout, and what the prompt is. docs/scripting.md has the format. */
#ifndef KEY_NOTE_H
#define KEY_NOTE_H

#include "clack.h"

/* Brings the note up to date, from the table in use. It does little unless that or a state has
 * changed. */
void key_note_update(const struct clack *kbd, const struct clack_compose *ckbd,
                     const struct clack_layout *table);

/* The shell has written this prompt to COM1, and edits a line; or a command has the keyboard. */
void key_note_enter_prompt(const char *text, size_t length);
void key_note_leave_prompt(void);

#endif
