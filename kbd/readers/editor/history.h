/* The editor's history. */
#ifndef CLACK_EDITOR_HISTORY_H
#define CLACK_EDITOR_HISTORY_H

#include "line.h"

CLACK_INTERNAL void clack_history_add(struct clack_editor *editor);
CLACK_INTERNAL void clack_history_recall(struct clack_editor *editor, bool older);

#endif
