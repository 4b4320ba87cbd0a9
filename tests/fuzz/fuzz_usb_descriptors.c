/* Configuration descriptors. The sanitizer sees any read outside the input. */
#include "drivers/usb/descriptors.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct clack_usb_device device = {.speed =
                                          size % 2 ? CLACK_USB_HIGH_SPEED : CLACK_USB_FULL_SPEED};
    if (!clack_parse_configuration(&device, data, size))
        return 0;
    CHECK(device.pipe_count <=
          (device.kind == CLACK_USB_KEYBOARD ? CLACK_USB_PIPES_MAX : device.kind == CLACK_USB_HUB));
    CHECK(device.pipe_count > 0 || device.kind == CLACK_USB_OTHER);
    unsigned endpoints = 1;
    for (const struct clack_usb_pipe *pipe = device.pipes; pipe < device.pipes + device.pipe_count;
         pipe++) {
        CHECK(pipe->endpoint < 16 && !(endpoints >> pipe->endpoint & 1));
        CHECK(pipe->packet_size > 0 && pipe->packet_size <= (size % 2 ? 1024 : 64));
        endpoints |= 1u << pipe->endpoint;
    }
    return 0;
}
