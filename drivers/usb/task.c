/* Commands and control transfers, with their timeouts and their recovery. */
#include "task.h"
#include "ring.h"

enum {
    TASK_PATIENCE_MS = 5000, /* the USB specification's limit for a request */
    REQUEST_IS_IN = 0x80,
    SETUP_SIZE = 8,
    SETUP_WITH_OUT_DATA = 2 << 16,
    SETUP_WITH_IN_DATA = 3 << 16
};

/* task.awaited */
enum {
    SETUP_STAGE,
    DATA_STAGE,
    STATUS_STAGE
};

#define NO_TRB 0xFFFFFFFFu

static void wait_for(struct clack_xhci *xhci, unsigned what, unsigned milliseconds,
                     clack_usb_step *next)
{
    xhci->task.waiting_for = (uint8_t)what;
    xhci->task.wait_ms = (uint16_t)milliseconds;
    xhci->task.result = XHCI_TIMED_OUT;
    xhci->task.next = next;
}

void clack_task_pause(struct clack_xhci *xhci, unsigned milliseconds, clack_usb_step *next)
{
    wait_for(xhci, WAITING_FOR_TIME, milliseconds, next);
}

void clack_task_command(struct clack_xhci *xhci, unsigned type, unsigned long long parameter,
                        uint32_t control, clack_usb_step *next)
{
    wait_for(xhci, WAITING_FOR_COMMAND, TASK_PATIENCE_MS, next);
    xhci->task.awaited[0] =
        clack_ring_put(xhci->usb, &xhci->commands, parameter, 0, type << TRB_TYPE_SHIFT | control);
    clack_xhci_ring_bell(xhci, 0, 0);
}

void clack_task_command_done(struct clack_xhci *xhci, uint32_t trb, unsigned code, unsigned slot)
{
    struct clack_xhci_task *task = &xhci->task;
    if (task->waiting_for != WAITING_FOR_COMMAND || trb != task->awaited[0] ||
        code == XHCI_RING_STOPPED || code == XHCI_ABORTED)
        return;
    task->waiting_for = WAITING_FOR_NOTHING;
    task->result = (uint8_t)code;
    /* The slot is noted here, so that it is given back even if the device has gone meanwhile. */
    unsigned type = clack_dma_words(xhci->usb, trb)[3] >> TRB_TYPE_SHIFT & 0x3F;
    if (type == TRB_ENABLE_SLOT && code == XHCI_SUCCESS && slot <= XHCI_SLOTS_MAX)
        task->device->slot = (uint8_t)slot;
}

/* An error halts even the control endpoint. Bochs does not halt it, and refuses the next two
 * commands, so their results do not count. */

static void after_new_dequeue(struct clack_xhci *xhci)
{
    xhci->task.result = xhci->task.first_result;
    xhci->task.target = NULL;
    xhci->task.next = xhci->task.after_recovery;
}

static void skip_rest_of_transfer(struct clack_xhci *xhci)
{
    const struct clack_usb_device *target = xhci->task.target;
    clack_task_command(xhci, TRB_SET_DEQUEUE, clack_ring_position(xhci->usb, &target->control),
                       clack_task_endpoint(target, XHCI_CONTROL_ENDPOINT), after_new_dequeue);
}

static void after_transfer(struct clack_xhci *xhci)
{
    struct clack_xhci_task *task = &xhci->task;
    task->first_result = task->result;
    if (task->result == XHCI_SUCCESS)
        after_new_dequeue(xhci);
    else
        clack_task_command(
            xhci, task->result == XHCI_TIMED_OUT ? TRB_STOP_ENDPOINT : TRB_RESET_ENDPOINT, 0,
            clack_task_endpoint(task->target, XHCI_CONTROL_ENDPOINT), skip_rest_of_transfer);
}

void clack_task_control(struct clack_xhci *xhci, struct clack_usb_device *target, unsigned request,
                        unsigned value, unsigned index, unsigned length, clack_usb_step *next)
{
    const struct clack_usb *usb = xhci->usb;
    struct clack_xhci_task *task = &xhci->task;
    struct clack_xhci_ring *ring = &target->control;
    bool reads = length > 0 && (request & REQUEST_IS_IN);
    wait_for(xhci, WAITING_FOR_TRANSFER, TASK_PATIENCE_MS, after_transfer);
    task->after_recovery = next;
    task->target = target;
    task->length = (uint16_t)length;

    unsigned long long setup =
        (unsigned long long)(length << 16 | index) << 32 | value << 16 | request;
    uint32_t data_kind = length == 0 ? 0 : reads ? SETUP_WITH_IN_DATA : SETUP_WITH_OUT_DATA;
    task->awaited[SETUP_STAGE] = clack_ring_put(
        usb, ring, setup, SETUP_SIZE, TRB_SETUP << TRB_TYPE_SHIFT | TRB_IMMEDIATE | data_kind);
    task->awaited[DATA_STAGE] = NO_TRB;
    if (length > 0)
        task->awaited[DATA_STAGE] = clack_ring_put(
            usb, ring, clack_dma_address(usb, xhci->memory + AT_CONTROL_BUFFER), length,
            TRB_DATA << TRB_TYPE_SHIFT | (reads ? TRB_DIRECTION_IN | TRB_EVENT_IF_SHORT : 0));
    task->awaited[STATUS_STAGE] = clack_ring_put(usb, ring, 0, 0,
                                                 TRB_STATUS << TRB_TYPE_SHIFT | TRB_EVENT_AT_END |
                                                     (reads ? 0 : TRB_DIRECTION_IN));
    clack_xhci_ring_bell(xhci, target->slot, XHCI_CONTROL_ENDPOINT);
}

void clack_task_transfer_done(struct clack_xhci *xhci, uint32_t trb, unsigned code, uint32_t left)
{
    struct clack_xhci_task *task = &xhci->task;
    bool fine = code == XHCI_SUCCESS || code == XHCI_SHORT_PACKET;
    if (task->waiting_for != WAITING_FOR_TRANSFER ||
        (trb != task->awaited[SETUP_STAGE] && trb != task->awaited[DATA_STAGE] &&
         trb != task->awaited[STATUS_STAGE]))
        return;
    /* A short data stage has an event of its own, which counts the bytes that did not come. */
    if (trb == task->awaited[DATA_STAGE])
        task->length = (uint16_t)(left < task->length ? task->length - left : 0);
    if (fine && trb != task->awaited[STATUS_STAGE])
        return;
    task->waiting_for = WAITING_FOR_NOTHING;
    task->result = (uint8_t)(fine ? XHCI_SUCCESS : code);
}

bool clack_task_age(struct clack_xhci *xhci, unsigned elapsed_ms)
{
    struct clack_xhci_task *task = &xhci->task;
    uint32_t command_ring = xhci->operational + XHCI_CRCR;
    if (task->waiting_for == WAITING_FOR_ABORT &&
        !(clack_xhci_read(xhci, command_ring) & XHCI_COMMANDS_RUNNING)) {
        /* The register takes only a multiple of 64, so the ring begins again. */
        clack_ring_init(xhci->usb, &xhci->commands, xhci->commands.start, COMMAND_RING_LENGTH);
        clack_xhci_write_64(xhci, command_ring, clack_ring_position(xhci->usb, &xhci->commands));
        task->waiting_for = WAITING_FOR_NOTHING;
    }
    if (task->waiting_for == WAITING_FOR_NOTHING)
        return true;
    if (elapsed_ms < task->wait_ms) {
        task->wait_ms = (uint16_t)(task->wait_ms - elapsed_ms);
    } else if (task->waiting_for == WAITING_FOR_COMMAND) {
        /* Address Device never ends if the device does not answer, and it blocks all commands. */
        clack_xhci_write_64(xhci, command_ring,
                            clack_dma_address(xhci->usb, xhci->commands.start) |
                                XHCI_ABORT_COMMAND);
        wait_for(xhci, WAITING_FOR_ABORT, TASK_PATIENCE_MS, task->next);
    } else if (task->waiting_for == WAITING_FOR_ABORT) {
        return false;
    } else {
        task->waiting_for = WAITING_FOR_NOTHING;
    }
    return true;
}

enum clack_usb_status clack_task_failure(const struct clack_xhci *xhci)
{
    return xhci->task.result == XHCI_TIMED_OUT ? CLACK_USB_NO_ANSWER
           : xhci->task.result == XHCI_STALL   ? CLACK_USB_REFUSED
                                               : CLACK_USB_TRANSFER_ERROR;
}
