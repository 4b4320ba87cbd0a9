/* Addresses in the higher-half kernel, whose first 2 MiB start.asm has mapped. */
#include "machine.h"

#define KERNEL_BASE 0xFFFFFFFF80000000u

enum {
    LARGE_PAGE = 2 * 1024 * 1024,
    PAGES = 512,
    UNCACHED_LARGE_PAGE = 0x9B
};

/* start.asm's three tables lie in a row, and CR3 has the first one's physical address. */
static uint64_t *page_directory(void)
{
    uintptr_t first;
    __asm__("mov %%cr3, %0" : "=r"(first));
    return (uint64_t *)(uintptr_t)(KERNEL_BASE + first) + (size_t)2 * PAGES;
}

uint64_t physical(const void *address)
{
    return (uintptr_t)address - KERNEL_BASE;
}

void *map_device(void *context, unsigned long long address, size_t size)
{
    static uint64_t next_page = 1;
    uint64_t place = KERNEL_BASE + next_page * LARGE_PAGE + address % LARGE_PAGE;
    (void)context;
    for (uint64_t page = address / LARGE_PAGE; page * LARGE_PAGE < address + size; page++)
        page_directory()[next_page++] = page * LARGE_PAGE | UNCACHED_LARGE_PAGE;
    return (void *)(uintptr_t)place;
}
