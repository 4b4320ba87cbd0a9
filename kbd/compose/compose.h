/* The compose stage, as the keys stage sees it. */
#ifndef CLACK_COMPOSE_INTERNAL_H
#define CLACK_COMPOSE_INTERNAL_H

#include "../base/stroke.h"

/* Lets CKBD change or swallow a keystroke, and hands it on to the queue. */
CLACK_INTERNAL void clack_compose_stroke(struct clack *kbd, struct clack_stroke *stroke);

#if CLACK_HAS_COMPOSE

/* One step of the CKBD machine, for any press or release. */
CLACK_INTERNAL void clack_ckbd_step(struct clack_compose *compose, struct clack_stroke *stroke);

/* Drops whatever is half typed. */
CLACK_INTERNAL void clack_compose_cancel(struct clack *kbd);

/* The next release of Alt sends no Alt-nnn character. */
CLACK_INTERNAL void clack_compose_forget_number(struct clack *kbd);

#else
#define clack_compose_cancel(kbd)        ((void)0)
#define clack_compose_forget_number(kbd) ((void)0)
#endif

#endif
