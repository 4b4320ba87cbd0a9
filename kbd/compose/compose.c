/* The compose stage. CKBD itself is reached by a pointer, so a host that never calls
 * clack_compose_init does not link it. */
#include "compose.h"
#include "../queue/queue.h"

#if CLACK_HAS_COMPOSE

static void run_ckbd(struct clack *kbd, struct clack_stroke *stroke)
{
    if (kbd->compose)
        kbd->compose->step(kbd->compose, stroke);
}

void clack_compose_cancel(struct clack *kbd)
{
    if (kbd->compose) {
        kbd->compose->stored = CLACK_NONE;
        CLACK_STORE(kbd->compose->state, CLACK_STATE_NORMAL);
    }
}

void clack_compose_forget_number(struct clack *kbd)
{
    if (kbd->compose)
        kbd->compose->number = 0;
}

#else
#define run_ckbd(kbd, stroke) ((void)0)
#endif

void clack_compose_stroke(struct clack *kbd, struct clack_stroke *stroke)
{
    run_ckbd(kbd, stroke);
    /* A dead key that is still here has nothing to combine with. */
    if (clack_is_surrogate(stroke->character))
        clack_stroke_silence(stroke);
    clack_queue_stroke(kbd, stroke);
}
