/* Turns the host's CLACK_NO_ switches into CLACK_HAS_ values.
 *
 * A switch is used only with #if, around whole functions. Where the rest of the library calls such
 * a function, its header has an empty one to take its place. */
#ifndef CLACK_SWITCHES_H
#define CLACK_SWITCHES_H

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
