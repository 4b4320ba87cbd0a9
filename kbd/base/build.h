/* What every file of the library starts from: the public types, the switches and the helpers. */
#ifndef CLACK_BUILD_H
#define CLACK_BUILD_H

#include "../include/clack.h"
#include "../include/clack/types_begin.h"

#include "../../lib/atomic.h"
#include "../../lib/bytes.h"
#include "../../lib/linkage.h"
#include "../../lib/utf8.h"

/* Marks a function off the fast path, so that the fast path does not save registers for it. */
#if defined(CLACK_MINIMAL) || defined(CLACK_FOR_SIZE)
#define CLACK_RARE
#else
#define CLACK_RARE __attribute__((noinline))
#endif

/* These mark functions on the fast path: a small one, and one that is worth its copies only in a
 * build for speed. */
#if defined(__OPTIMIZE__) && !defined(CLACK_MINIMAL) && !defined(CLACK_FOR_SIZE)
#define CLACK_HOT inline __attribute__((always_inline))
#else
#define CLACK_HOT inline
#endif
#if defined(__OPTIMIZE_SIZE__) || defined(CLACK_FOR_SIZE)
#define CLACK_WARM inline
#else
#define CLACK_WARM CLACK_HOT
#endif

#define CLACK_LIKELY(condition)   __builtin_expect(!!(condition), 1)
#define CLACK_UNLIKELY(condition) __builtin_expect(!!(condition), 0)

#ifdef CLACK_MINIMAL
#define CLACK_HAS_REMAPPING 0
#else
#define CLACK_HAS_REMAPPING 1
#endif

#ifdef CLACK_NO_PS2
#define CLACK_HAS_PS2 0
#else
#define CLACK_HAS_PS2 1
#endif

#if defined(CLACK_NO_RAW_SETS) || defined(CLACK_MINIMAL)
#define CLACK_HAS_RAW_SETS 0
#else
#define CLACK_HAS_RAW_SETS 1
#endif

#if defined(CLACK_NO_HID) || defined(CLACK_MINIMAL)
#define CLACK_HAS_HID 0
#else
#define CLACK_HAS_HID 1
#endif

#if defined(CLACK_NO_COMPOSE) || defined(CLACK_MINIMAL)
#define CLACK_HAS_COMPOSE 0
#else
#define CLACK_HAS_COMPOSE 1
#endif

#if defined(CLACK_NO_CODE_PAGES) || defined(CLACK_MINIMAL)
#define CLACK_HAS_CODE_PAGES 0
#else
#define CLACK_HAS_CODE_PAGES 1
#endif

#if defined(CLACK_NO_RECORDS) || defined(CLACK_MINIMAL)
#define CLACK_HAS_RECORDS 0
#else
#define CLACK_HAS_RECORDS 1
#endif

#if defined(CLACK_NO_STREAM) || defined(CLACK_MINIMAL)
#define CLACK_HAS_STREAM 0
#else
#define CLACK_HAS_STREAM 1
#endif

#endif
