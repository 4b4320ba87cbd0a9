/* The compose stage, as the keys stage sees it. */
#ifndef CLACK_COMPOSE_INTERNAL_H
#define CLACK_COMPOSE_INTERNAL_H

#include "../base/stroke.h"

enum clack_compose_news {
    CLACK_COMPOSE_KEY,    /* here is a keystroke */
    CLACK_COMPOSE_CANCEL, /* drop whatever is half typed */
    CLACK_COMPOSE_NO_TAP  /* the release of Alt that follows is not a tap */
};

static inline void clack_compose_tell(struct clack *kbd, enum clack_compose_news news)
{
#if CLACK_HAS_COMPOSE
    if (kbd->compose)
        kbd->compose->handle(kbd->compose, news, NULL);
#else
    (void)kbd;
    (void)news;
#endif
}

/* Lets CKBD change or swallow a keystroke. Afterwards its character is Unicode or CLACK_NONE. */
static inline void clack_compose_filter(struct clack *kbd, struct clack_stroke *stroke)
{
    bool dead = clack_is_dead_or_compose(stroke->character);
#if CLACK_HAS_COMPOSE
    /* While it is idle, CKBD cares only for Alt, dead keys and the Compose key. */
    if ((dead || kbd->composing || (stroke->modifiers & CLACK_MOD_ALT)) && kbd->compose) {
        kbd->compose->handle(kbd->compose, CLACK_COMPOSE_KEY, stroke);
        dead = clack_is_dead_or_compose(stroke->character);
    }
#else
    (void)kbd;
#endif
    if (dead)
        clack_stroke_silence(stroke);
}

#if CLACK_HAS_COMPOSE
/* Adds the stage, with a config of all zeros. */
CLACK_INTERNAL void clack_compose_attach(struct clack_compose *compose, struct clack *kbd);
#endif

#endif
