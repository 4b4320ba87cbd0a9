/* Walks every interface: a receiver may have its mouse first, and more than one keyboard. */
#include "descriptors.h"

enum {
    DESCRIPTOR_INTERFACE = 4,
    DESCRIPTOR_ENDPOINT = 5,
    INTERFACE_SIZE = 9,
    ENDPOINT_SIZE = 7,
    CLASS_HID = 3,
    CLASS_HUB = 9,
    SUBCLASS_BOOT = 1,
    PROTOCOL_KEYBOARD = 1,
    ENDPOINT_IS_IN = 0x80,
    ENDPOINT_IS_INTERRUPT = 3
};

static enum clack_usb_kind kind_of_interface(const uint8_t *interface)
{
    if (interface[3] != 0)
        return CLACK_USB_OTHER; /* an alternate setting */
    if (interface[5] == CLASS_HUB)
        return CLACK_USB_HUB;
    return interface[5] == CLASS_HID && interface[6] == SUBCLASS_BOOT &&
                   interface[7] == PROTOCOL_KEYBOARD
               ? CLACK_USB_KEYBOARD
               : CLACK_USB_OTHER;
}

/* False if it is not an interrupt endpoint that can be read. */
static bool add_pipe(struct clack_usb_device *device, unsigned interface, const uint8_t *endpoint)
{
    unsigned number = endpoint[2] & 0x0F;
    unsigned size = (endpoint[4] | endpoint[5] << 8) & 0x7FF;
    unsigned largest = device->speed == CLACK_USB_HIGH_SPEED ? 1024 : 64;
    if (!(endpoint[2] & ENDPOINT_IS_IN) || (endpoint[3] & 3) != ENDPOINT_IS_INTERRUPT ||
        number == 0 || size == 0)
        return false;
    for (unsigned i = 0; i < device->pipe_count; i++) {
        if (device->pipes[i].endpoint == number)
            return false;
    }
    struct clack_usb_pipe *pipe = &device->pipes[device->pipe_count++];
    pipe->interface = (uint8_t)interface;
    pipe->endpoint = (uint8_t)number;
    pipe->packet_size = (uint16_t)(size < largest ? size : largest);
    pipe->interval = endpoint[6];
    return true;
}

bool clack_parse_configuration(struct clack_usb_device *device, const uint8_t *bytes, size_t size)
{
    enum clack_usb_kind wanted = CLACK_USB_OTHER; /* the interface whose endpoint is due */
    unsigned interface = 0;
    bool complete = true;
    device->pipe_count = 0;
    if (size < CONFIGURATION_HEADER_SIZE || bytes[0] < CONFIGURATION_HEADER_SIZE ||
        bytes[1] != DESCRIPTOR_CONFIGURATION)
        return false;
    device->configuration = bytes[5];
    device->kind = CLACK_USB_OTHER;
    size_t at = 0;
    for (; size - at >= 2 && bytes[at] >= 2 && bytes[at] <= size - at; at += bytes[at]) {
        const uint8_t *item = bytes + at;
        if (item[1] == DESCRIPTOR_INTERFACE) {
            complete &= wanted == CLACK_USB_OTHER;
            wanted = item[0] >= INTERFACE_SIZE ? kind_of_interface(item) : CLACK_USB_OTHER;
            interface = wanted == CLACK_USB_OTHER ? 0 : item[2];
        } else if (item[1] == DESCRIPTOR_ENDPOINT && item[0] >= ENDPOINT_SIZE &&
                   wanted != CLACK_USB_OTHER) {
            bool has_room = device->pipe_count == 0 ||
                            (wanted == CLACK_USB_KEYBOARD && device->kind == wanted &&
                             device->pipe_count < CLACK_USB_PIPES_MAX);
            if (has_room && add_pipe(device, interface, item)) {
                device->kind = (uint8_t)wanted;
                wanted = CLACK_USB_OTHER;
            }
        }
    }
    /* A camera's descriptor may be longer than the buffer, and is then cut off without fault. */
    return device->pipe_count > 0 || size == CONTROL_BUFFER_SIZE ||
           (at == size && complete && wanted == CLACK_USB_OTHER);
}
