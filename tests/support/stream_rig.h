/* The test bench with a stream, an escape parser and RISC OS's keys on it. */
#ifndef STREAM_RIG_H
#define STREAM_RIG_H

#include "rig.h"

extern struct clack_stream stream;
extern struct clack_ansi ansi;
extern struct clack_acorn acorn;

/* What the parser has handed on: text as it is, and a sequence as {m 1 31}. */
extern char console_output[4096];
extern unsigned definitions_made;

/* The store is allocated at exactly this size, so that a byte too many is caught. */
void stream_rig_init(size_t store_size);

enum clack_status print(const char *text);

const char *read_dos(void);
const char *read_acorn(void);

#define assert_dos(expected)   assert_string_equal(read_dos(), expected)
#define assert_acorn(expected) assert_string_equal(read_acorn(), expected)

#endif
