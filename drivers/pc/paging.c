/* Reaches devices above 4 GiB, where UEFI firmware likes to put them.
 *
 * The demo runs with no paging until it meets one. Then it maps its first 4 GiB one to one, in
 * PAE's large pages, and gives up a window of RAM that it does not use. */
#include "pc.h"

enum {
    LARGE_PAGE = 2 * 1024 * 1024,
    PAGES_PER_DIRECTORY = 512,
    DIRECTORIES = 4,
    FIRST_WINDOW_PAGE = 256, /* at 512 MiB, far above the kernel and its files */
    WINDOW_PAGES = 128,

    PRESENT = 0x01,
    WRITABLE = 0x02,
    UNCACHED = 0x18,
    LARGE = 0x80,
    CR4_PAE = 0x20
};

#define CR0_PAGING 0x80000000u

static _Alignas(4096) uint64_t pages[DIRECTORIES * PAGES_PER_DIRECTORY];
static _Alignas(32) uint64_t directories[DIRECTORIES];
static unsigned window_pages_used;

static void map_one_to_one(void)
{
    for (unsigned page = 0; page < DIRECTORIES * PAGES_PER_DIRECTORY; page++)
        pages[page] = (uint64_t)page * LARGE_PAGE | PRESENT | WRITABLE | LARGE;
    for (unsigned i = 0; i < DIRECTORIES; i++)
        directories[i] = (uintptr_t)&pages[i * PAGES_PER_DIRECTORY] | PRESENT;
}

/* Loading CR3 also makes the CPU forget the old entries. */
static void load_tables(void)
{
    uintptr_t value;
    __asm__ volatile("mov %%cr4, %0; or %1, %0; mov %0, %%cr4\n"
                     "mov %2, %%cr3\n"
                     "mov %%cr0, %0; or %3, %0; mov %0, %%cr0"
                     : "=&r"(value)
                     : "i"(CR4_PAE), "r"(directories), "i"(CR0_PAGING)
                     : "memory");
}

void *pc_map(void *context, unsigned long long physical, size_t size)
{
    (void)context;
    if (physical + size <= 1ull << 32)
        return (void *)(uintptr_t)physical;
    size_t offset = (size_t)physical % LARGE_PAGE;
    size_t count = (offset + size + LARGE_PAGE - 1) / LARGE_PAGE;
    if (count > WINDOW_PAGES - window_pages_used)
        return NULL;
    if (window_pages_used == 0)
        map_one_to_one();
    unsigned first = FIRST_WINDOW_PAGE + window_pages_used;
    for (size_t i = 0; i < count; i++)
        pages[first + i] =
            (physical - offset + i * LARGE_PAGE) | PRESENT | WRITABLE | UNCACHED | LARGE;
    window_pages_used += count;
    load_tables();
    return (void *)(first * LARGE_PAGE + offset);
}
