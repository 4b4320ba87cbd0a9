/* The USB driver's memory. It is here only so that the host can allocate it: all of it is private.
 */
#ifndef CLACK_USB_STATE_H
#define CLACK_USB_STATE_H

#define CLACK_USB_PIPES_MAX 3 /* keyboards in one device */

struct clack_usb;
struct clack_xhci;

/* Addresses in DMA memory are kept as offsets from its start. */
struct clack_xhci_ring {
    uint32_t start;
    uint8_t length, next;
    bool cycle;
};

/* An interrupt endpoint: a keyboard's reports, or a hub's changes. */
struct clack_usb_pipe {
    struct clack_xhci_ring ring;
    struct clack_hid hid;
    uint16_t packet_size;
    uint8_t interface, endpoint, interval;
    uint8_t next_buffer, leds, errors;
    bool running, halted;
};

struct clack_usb_device {
    struct clack_xhci *xhci; /* NULL if this entry is free */
    struct clack_usb_device *hub;
    struct clack_xhci_ring control;
    struct clack_usb_pipe pipes[CLACK_USB_PIPES_MAX];
    uint32_t page, changed_ports;
    uint16_t vendor, product, wait_ms;
    uint8_t port, slot, speed, state, kind, status, tries;
    uint8_t packet_size, configuration, pipe_count, port_count;
};

/* Each controller does one task at a time, as a chain of steps. A step starts one thing, and names
 * the step that goes on when that is over. */
struct clack_xhci_task {
    void (*next)(struct clack_xhci *xhci);
    void (*after_status)(struct clack_xhci *xhci);
    void (*after_recovery)(struct clack_xhci *xhci);
    struct clack_usb_device *device, *hub; /* the task's, and the one whose port it is about */
    struct clack_usb_device *target;       /* of the control transfer */
    uint32_t awaited[3];                   /* the TRBs whose events end the wait */
    uint16_t wait_ms, length, port_status, port_changes;
    uint8_t waiting_for, result, first_result, port, uncleared, index;
    uint8_t device_state; /* if this changes under the task, the task ends */
};

struct clack_xhci {
    struct clack_usb *usb;
    struct clack_usb_controller_info info;
    uint8_t *registers;
    uint32_t operational, runtime, doorbells, legacy, memory;
    uint32_t usb_2_ports[8], changed_ports[8];
    struct clack_xhci_ring commands, events;
    struct clack_xhci_task task;
    uint8_t context_size, port_count;
    bool taken, running;
};

struct clack_usb {
    struct clack *kbd;
    struct clack_usb_config config;
    uint32_t used, clock_ms, polls;
    struct clack_xhci controllers[CLACK_USB_CONTROLLERS_MAX];
    struct clack_usb_device devices[CLACK_USB_DEVICES_MAX];
    uint8_t controller_count, device_count;
};

#endif
