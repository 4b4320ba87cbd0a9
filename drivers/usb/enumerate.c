/* Each function is one step, and names the next. They stand in reverse, so read from the end. */
#include "enumerate.h"
#include "context.h"
#include "descriptors.h"
#include "device.h"
#include "pipe.h"
#include "ring.h"

enum {
    FIRST_DESCRIPTOR_BYTES = 8, /* they hold the packet size, and fit in the smallest packet */
    NEW_ADDRESS_MS = 2,
    BOOT_PROTOCOL = 0,
    REPORT_ONLY_CHANGES = 0,
    LEDS_UNKNOWN = 0xFF,
    HUB_DESCRIPTOR_SIZE = 7,
    HUB_PORTS_MAX = 31,
    HUB_DEPTH_MAX = 5,
    HUB_PORT_POWER = 8
};

/* Both end the task with a failure unless the last thing went well. */

static bool command_worked(struct clack_xhci *xhci, enum clack_usb_status failure)
{
    if (xhci->task.result != XHCI_SUCCESS)
        clack_device_fail(xhci->task.device, failure);
    return xhci->task.result == XHCI_SUCCESS;
}

static bool transfer_gave(struct clack_xhci *xhci, unsigned type, unsigned length)
{
    if (!command_worked(xhci, clack_task_failure(xhci)))
        return false;
    bool right = xhci->task.length >= length && clack_task_buffer(xhci)[1] == type;
    if (!right)
        clack_device_fail(xhci->task.device, CLACK_USB_BAD_DESCRIPTOR);
    return right;
}

static void get_descriptor(struct clack_xhci *xhci, unsigned type, unsigned length,
                           clack_usb_step *next)
{
    clack_task_control(xhci, xhci->task.device,
                       type == DESCRIPTOR_HUB ? HUB_GET_DESCRIPTOR : USB_GET_DESCRIPTOR, type << 8,
                       0, length, next);
}

static void command_with_context(struct clack_xhci *xhci, unsigned type, unsigned long long context,
                                 clack_usb_step *next)
{
    clack_task_command(xhci, type, context, clack_task_endpoint(xhci->task.device, 0), next);
}

static void become_ready(struct clack_xhci *xhci)
{
    struct clack_usb_device *device = xhci->task.device;
    device->state = DEVICE_READY;
    device->status = CLACK_USB_OK;
    for (unsigned i = 0; i < device->pipe_count; i++)
        clack_pipe_start(device, &device->pipes[i]);
    if (device->kind == CLACK_USB_HUB)
        device->changed_ports = (0xFFFFFFFFu >> (HUB_PORTS_MAX - device->port_count)) & ~1u;
}

/* A hub */

static void power_next_port(struct clack_xhci *xhci)
{
    struct clack_usb_device *hub = xhci->task.device;
    /* A hub whose ports are always on may refuse. */
    if (xhci->task.result != XHCI_STALL && !command_worked(xhci, clack_task_failure(xhci)))
        return;
    if (xhci->task.index < hub->port_count)
        clack_task_control(xhci, hub, HUB_SET_FEATURE | HUB_TO_PORT, HUB_PORT_POWER,
                           ++xhci->task.index, 0, power_next_port);
    else
        clack_task_pause(xhci, hub->wait_ms, become_ready);
}

static void after_hub_context(struct clack_xhci *xhci)
{
    if (command_worked(xhci, CLACK_USB_NO_ENDPOINT))
        power_next_port(xhci);
}

static void after_hub_descriptor(struct clack_xhci *xhci)
{
    struct clack_usb_device *hub = xhci->task.device;
    const uint8_t *descriptor = clack_task_buffer(xhci);
    if (!transfer_gave(xhci, DESCRIPTOR_HUB, HUB_DESCRIPTOR_SIZE))
        return;
    hub->port_count = descriptor[2] < HUB_PORTS_MAX ? descriptor[2] : HUB_PORTS_MAX;
    hub->wait_ms = (uint16_t)(2 * descriptor[5]); /* until its ports have power */
    command_with_context(xhci, TRB_CONFIGURE_ENDPOINT,
                         clack_context_of_hub(hub, descriptor[3] >> 5 & 3), after_hub_context);
}

/* A keyboard. Some refuse both requests and send boot reports anyway, so a stall is no failure. */

static void set_next_protocol(struct clack_xhci *xhci);

static void set_idle(struct clack_xhci *xhci)
{
    struct clack_usb_device *device = xhci->task.device;
    if (xhci->task.result == XHCI_STALL || command_worked(xhci, clack_task_failure(xhci)))
        clack_task_control(xhci, device, HID_SET_IDLE, REPORT_ONLY_CHANGES,
                           device->pipes[xhci->task.index++].interface, 0, set_next_protocol);
}

static void set_next_protocol(struct clack_xhci *xhci)
{
    struct clack_usb_device *device = xhci->task.device;
    if (xhci->task.index == device->pipe_count)
        become_ready(xhci);
    else
        clack_task_control(xhci, device, HID_SET_PROTOCOL, BOOT_PROTOCOL,
                           device->pipes[xhci->task.index].interface, 0, set_idle);
}

/* Either */

static void after_set_configuration(struct clack_xhci *xhci)
{
    xhci->task.index = 0;
    if (!command_worked(xhci, clack_task_failure(xhci)))
        return;
    if (xhci->task.device->kind == CLACK_USB_HUB)
        get_descriptor(xhci, DESCRIPTOR_HUB, HUB_DESCRIPTOR_SIZE, after_hub_descriptor);
    else
        set_next_protocol(xhci);
}

static void set_configuration(struct clack_xhci *xhci)
{
    struct clack_usb_device *device = xhci->task.device;
    if (command_worked(xhci, CLACK_USB_NO_ENDPOINT))
        clack_task_control(xhci, device, USB_SET_CONFIGURATION, device->configuration, 0, 0,
                           after_set_configuration);
}

static void after_configuration(struct clack_xhci *xhci)
{
    struct clack_usb_device *device = xhci->task.device;
    if (!transfer_gave(xhci, DESCRIPTOR_CONFIGURATION, CONFIGURATION_HEADER_SIZE))
        return;
    clack_zero(device->pipes, sizeof device->pipes);
    if (!clack_parse_configuration(device, clack_task_buffer(xhci), xhci->task.length)) {
        device->kind = CLACK_USB_UNKNOWN;
        clack_device_fail(device, CLACK_USB_BAD_DESCRIPTOR);
    } else if (device->kind == CLACK_USB_OTHER) {
        /* It keeps its slot, or the next device could be given the same address. */
        become_ready(xhci);
    } else if (device->kind == CLACK_USB_HUB && clack_device_depth(device) == HUB_DEPTH_MAX) {
        clack_device_fail(device, CLACK_USB_TOO_DEEP);
    } else {
        for (unsigned i = 0; i < device->pipe_count; i++) {
            clack_ring_init(xhci->usb, &device->pipes[i].ring,
                            device->page + AT_PIPES + i * PIPE_SIZE, PIPE_RING_LENGTH);
            device->pipes[i].leds = LEDS_UNKNOWN;
        }
        command_with_context(xhci, TRB_CONFIGURE_ENDPOINT, clack_context_of_pipes(device),
                             set_configuration);
    }
}

/* Any device */

static void after_configuration_header(struct clack_xhci *xhci)
{
    const uint8_t *header = clack_task_buffer(xhci);
    if (!transfer_gave(xhci, DESCRIPTOR_CONFIGURATION, CONFIGURATION_HEADER_SIZE))
        return;
    unsigned size = header[2] | (unsigned)header[3] << 8;
    get_descriptor(xhci, DESCRIPTOR_CONFIGURATION,
                   size < CONTROL_BUFFER_SIZE ? size : CONTROL_BUFFER_SIZE, after_configuration);
}

static void after_device_descriptor(struct clack_xhci *xhci)
{
    const uint8_t *descriptor = clack_task_buffer(xhci);
    if (!transfer_gave(xhci, DESCRIPTOR_DEVICE, DEVICE_DESCRIPTOR_SIZE))
        return;
    xhci->task.device->vendor = (uint16_t)(descriptor[8] | descriptor[9] << 8);
    xhci->task.device->product = (uint16_t)(descriptor[10] | descriptor[11] << 8);
    get_descriptor(xhci, DESCRIPTOR_CONFIGURATION, CONFIGURATION_HEADER_SIZE,
                   after_configuration_header);
}

static void get_device_descriptor(struct clack_xhci *xhci)
{
    get_descriptor(xhci, DESCRIPTOR_DEVICE, DEVICE_DESCRIPTOR_SIZE, after_device_descriptor);
}

/* Some old devices want their first request before they have an address. Every other try does so.
 */
static bool asks_before_address(const struct clack_usb_device *device)
{
    return device->tries % 2 == 1;
}

static void after_packet_size(struct clack_xhci *xhci)
{
    if (command_worked(xhci, CLACK_USB_NO_ADDRESS))
        clack_task_pause(xhci, NEW_ADDRESS_MS, get_device_descriptor);
}

static void after_first_bytes(struct clack_xhci *xhci)
{
    struct clack_usb_device *device = xhci->task.device;
    if (!transfer_gave(xhci, DESCRIPTOR_DEVICE, FIRST_DESCRIPTOR_BYTES))
        return;
    unsigned size = clack_task_buffer(xhci)[7];
    bool changes = device->speed == CLACK_USB_FULL_SPEED && size != device->packet_size;
    if (changes && size != 16 && size != 32 && size != 64) {
        clack_device_fail(device, CLACK_USB_BAD_DESCRIPTOR);
        return;
    }
    device->packet_size = changes ? (uint8_t)size : device->packet_size;
    if (asks_before_address(device))
        command_with_context(xhci, TRB_ADDRESS_DEVICE, clack_context_of_control(device, true),
                             after_packet_size);
    else if (changes)
        command_with_context(xhci, TRB_EVALUATE_CONTEXT, clack_context_of_control(device, false),
                             after_packet_size);
    else
        get_device_descriptor(xhci);
}

static void get_first_bytes(struct clack_xhci *xhci)
{
    get_descriptor(xhci, DESCRIPTOR_DEVICE, FIRST_DESCRIPTOR_BYTES, after_first_bytes);
}

static void after_address(struct clack_xhci *xhci)
{
    if (command_worked(xhci, CLACK_USB_NO_ADDRESS))
        clack_task_pause(xhci, NEW_ADDRESS_MS, get_first_bytes);
}

static void give_address(struct clack_xhci *xhci)
{
    const struct clack_usb *usb = xhci->usb;
    struct clack_usb_device *device = xhci->task.device;
    if (device->slot == 0) {
        clack_device_fail(device, CLACK_USB_NO_SLOT);
        return;
    }
    clack_zero(clack_dma_bytes(usb, device->page), XHCI_PAGE);
    clack_dma_store_address(clack_dma_words(usb, xhci->memory + AT_SLOT_TABLE + 8 * device->slot),
                            clack_dma_address(usb, device->page + AT_DEVICE_CONTEXT));
    clack_ring_init(usb, &device->control, device->page + AT_CONTROL_RING, CONTROL_RING_LENGTH);
    device->packet_size = device->speed == CLACK_USB_HIGH_SPEED ? 64 : 8;
    clack_task_command(xhci, TRB_ADDRESS_DEVICE, clack_context_of_control(device, true),
                       clack_task_endpoint(device, 0) |
                           (asks_before_address(device) ? TRB_NO_SET_ADDRESS : 0),
                       after_address);
}

void clack_enumerate(struct clack_xhci *xhci)
{
    clack_task_command(xhci, TRB_ENABLE_SLOT, 0, 0, give_address);
}

void clack_disable_slot(struct clack_xhci *xhci, clack_usb_step *next)
{
    struct clack_usb_device *device = xhci->task.device;
    xhci->task.next = next;
    if (device->slot != 0)
        clack_task_command(xhci, TRB_DISABLE_SLOT, 0, clack_task_endpoint(device, 0), next);
    device->slot = 0;
}
