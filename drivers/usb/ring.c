/* A TRB belongs to the controller once its cycle bit matches the ring's, which flips at each lap.
 */
#include "ring.h"

void clack_ring_init(const struct clack_usb *usb, struct clack_xhci_ring *ring, uint32_t start,
                     unsigned length)
{
    clack_zero(clack_dma_bytes(usb, start), length * TRB_SIZE);
    ring->start = start;
    ring->length = (uint8_t)length;
    ring->next = 0;
    ring->cycle = true;
}

static uint32_t write_trb(const struct clack_usb *usb, struct clack_xhci_ring *ring,
                          unsigned long long parameter, uint32_t status, uint32_t control)
{
    uint32_t offset = ring->start + ring->next++ * TRB_SIZE;
    volatile uint32_t *words = clack_dma_words(usb, offset);
    clack_dma_store_address(words, parameter);
    words[2] = status;
    words[3] = control | ring->cycle; /* last, since it hands the TRB over */
    return offset;
}

uint32_t clack_ring_put(const struct clack_usb *usb, struct clack_xhci_ring *ring,
                        unsigned long long parameter, uint32_t status, uint32_t control)
{
    clack_dma_barrier();
    uint32_t offset = write_trb(usb, ring, parameter, status, control);
    if (ring->next == ring->length - 1) {
        write_trb(usb, ring, clack_dma_address(usb, ring->start), 0,
                  TRB_LINK << TRB_TYPE_SHIFT | TRB_TOGGLE_CYCLE);
        ring->next = 0;
        ring->cycle = !ring->cycle;
    }
    return offset;
}
