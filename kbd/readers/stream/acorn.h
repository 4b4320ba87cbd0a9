/* The RISC OS reader, as OS_Byte sees it. */
#ifndef CLACK_ACORN_INTERNAL_H
#define CLACK_ACORN_INTERNAL_H

#include "stream.h"

#define CLACK_ACORN_F10 0xCA

CLACK_INTERNAL void clack_acorn_restore_defaults(struct clack_acorn *acorn);

#endif
