/* Clack: a keyboard layer for x86 kernels and bootloaders. MIT licence.
 *
 * To adopt it: call clack_pc_init, call clack_ps2_interrupt on IRQ 1, and take bytes with
 * clack_terminal_read. To choose every part yourself, start from clack_init.
 *
 * MEMORY. The caller owns every struct and array, and must keep each one in place for as long as
 * the library uses it. Members marked private may change in any release. In a struct that the
 * caller fills, zero means the default, so start from all zeros. No pointer may be NULL unless its
 * description says so. A refused call changes nothing.
 *
 * CONTEXTS. Each function names one of these:
 *
 *   Feed     brings input in, usually from an interrupt handler. Never waits.
 *   Read     takes input out. One reader may run beside one feeder with no lock at all.
 *   Control  changes what the feeder uses. With no lock, no Feed or Read call may run meanwhile:
 *            call it with the keyboard, mouse and timer interrupts off.
 *   Setup    as Control, but lock or no lock: finish it before anything else uses the object.
 *   Any      may run anywhere, also in a callback.
 *
 * With a lock in struct clack_host, Feed, Read and Control calls may come from any context and any
 * CPU. A stream, with its parser, RISC OS state and editor, still belongs to one reader at a time.
 *
 * TYPES. With no standard headers, as under -nostdinc, it declares no integer type and works beside
 * the kernel's own. Define CLACK_NO_STD_HEADERS for the same if yours clash with the compiler's.
 *
 * SWITCHES. The stages that you never call are left out if you include clack_static.h, or compile
 * with -ffunction-sections -fdata-sections and link with --gc-sections. Otherwise, define these:
 *
 *   CLACK_NO_PS2         the 8042 driver
 *   CLACK_NO_RAW_SETS    scan sets 2 and 3; the controller must translate
 *   CLACK_NO_HID         USB reports and report descriptors
 *   CLACK_NO_COMPOSE     compose, dead keys, Extkey and Alt-nnn
 *   CLACK_NO_CODE_PAGES  every code page; bytes are ASCII
 *   CLACK_NO_RECORDS     input records and the mouse
 *   CLACK_NO_STREAM      the DOS stream, escape parser, RISC OS keys and line editor
 *   CLACK_MINIMAL        all of these but the first; the layout hotkey; remapping; and a layout's
 *                        overrides and groups. It shrinks the structs, so every file that includes
 *                        this header needs it. A mismatch fails to link.
 */
#ifndef CLACK_H
#define CLACK_H

#include "clack/types_begin.h"

/* For generated tables, which must compile where uint32_t has no name. */
typedef uint32_t clack_uint32;

#define CLACK_VERSION "1.2.0"

#ifdef __cplusplus
extern "C" {
#endif

#include "clack/status.h"
#include "clack/keys.h"
#include "clack/host.h"
#include "clack/state.h"
#include "clack/core.h"
#include "clack/hid.h"
#include "clack/layout.h"
#include "clack/compose.h"
#include "clack/int16.h"
#include "clack/records.h"
#include "clack/mouse.h"
#include "clack/ps2.h"
#include "clack/stream.h"
#include "clack/acorn.h"
#include "clack/editor.h"
#include "clack/terminal.h"
#include "clack/pc.h"

#ifdef __cplusplus
}
#endif

#include "clack/types_end.h"

#endif
