/* What every file of the library starts from: the public types, the switches and the helpers. */
#ifndef CLACK_BUILD_H
#define CLACK_BUILD_H

#include "../include/clack.h"
#include "../include/clack/types_begin.h"

#include "../../lib/atomic.h"
#include "../../lib/bytes.h"
#include "../../lib/linkage.h"
#include "../../lib/utf8.h"
#include "switches.h"

#endif
