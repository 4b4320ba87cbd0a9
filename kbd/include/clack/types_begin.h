/* The integer types, bool, size_t and NULL. They come from the three standard headers if those can
 * be included. If not, they are macros until types_end.h, so that they cannot clash with a kernel's
 * own typedefs. This file has no guard, since the library's sources include it again. */
#ifndef CLACK_LOOKED_FOR_TYPES
#define CLACK_LOOKED_FOR_TYPES

#if defined(CLACK_NO_STD_HEADERS)
#define CLACK_LACKS_STDBOOL
#define CLACK_LACKS_STDDEF
#define CLACK_LACKS_STDINT

#elif !defined(__has_include) /* an old compiler cannot say, so assume that they are there */
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#elif __has_include("iso646.h") /* no kernel has its own, so the compiler's headers are there */
#include <stdbool.h>
#include <stddef.h>
/* Without -ffreestanding, the compiler's stdint.h asks for the C library's, which may be missing
 * altogether or, with -m32, in part. */
#if __STDC_HOSTED__ && ((__has_include(<gnu-versions.h>) && !__has_include(<bits/wordsize.h>)) ||                     \
     (defined(__i386__) && __has_include(<gnu/stubs-64.h>) && !__has_include(<gnu/stubs-32.h>)) || \
     (__has_include(<stdint-gcc.h>) && !__has_include(<stdio.h>)))
#if __has_include(<stdint-gcc.h>)
#include <stdint-gcc.h>
#else
#define CLACK_LACKS_STDINT
#endif
#else
#include <stdint.h>
#endif

#else /* -nostdinc. The names are in quotes, since GCC stops at <> if there is no -I at all. */
#if __has_include("stdbool.h")
#include "stdbool.h"
#else
#define CLACK_LACKS_STDBOOL
#endif
#if __has_include("stddef.h")
#include "stddef.h"
#else
#define CLACK_LACKS_STDDEF
#endif
#if __has_include("stdint.h")
#include "stdint.h"
#else
#define CLACK_LACKS_STDINT
#endif

#endif
#endif

#if defined(CLACK_LACKS_STDBOOL) && !defined(__cplusplus)
#pragma push_macro("bool")
#undef bool
#define bool _Bool
#pragma push_macro("true")
#undef true
#define true 1
#pragma push_macro("false")
#undef false
#define false 0
#endif

#if defined(CLACK_LACKS_STDDEF)
#pragma push_macro("size_t")
#undef size_t
#define size_t __SIZE_TYPE__
#pragma push_macro("NULL")
#undef NULL
#ifdef __cplusplus
#define NULL nullptr
#else
#define NULL ((void *)0)
#endif
#endif

#if defined(CLACK_LACKS_STDINT)
#pragma push_macro("uint8_t")
#undef uint8_t
#define uint8_t __UINT8_TYPE__
#pragma push_macro("int16_t")
#undef int16_t
#define int16_t __INT16_TYPE__
#pragma push_macro("uint16_t")
#undef uint16_t
#define uint16_t __UINT16_TYPE__
#pragma push_macro("int32_t")
#undef int32_t
#define int32_t __INT32_TYPE__
#pragma push_macro("uint32_t")
#undef uint32_t
#define uint32_t __UINT32_TYPE__
#endif
