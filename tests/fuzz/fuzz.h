/* What the fuzzers share: the input as a row of choices, and a keyboard with every stage. */
#ifndef FUZZ_H
#define FUZZ_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "clack.h"

#define CHECK(holds) ((holds) ? (void)0 : (fprintf(stderr, "broken: %s\n", #holds), abort()))

enum {
    FUZZ_QUEUE = 12,
    FUZZ_STORE = 700
};

struct choices {
    const uint8_t *next, *end;
};

static inline uint8_t take(struct choices *choices)
{
    return choices->next < choices->end ? *choices->next++ : 0;
}

struct fuzz_rig {
    struct clack_host host;
    struct clack kbd;
    struct clack_compose compose;
    struct clack_hotkey hotkey;
    struct clack_records records;
    struct clack_mouse mouse;
    struct clack_stream stream;
    struct clack_ansi ansi;
    struct clack_acorn acorn;
    struct clack_editor editor;
};

extern struct fuzz_rig rig;

void fuzz_rig_init(void);

/* Changes a setting, or reads through one of the readers and checks what comes. */
void fuzz_host_step(struct choices *choices);

/* What must hold between any two calls. */
void fuzz_check_state(void);

/* Once every key is up and the queue is flushed, the keyboard must type as a new one does. */
void fuzz_check_recovery(void);

/* A digest of every definition. It also checks that they and the free space add up. */
uint32_t fuzz_store_digest(void);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
