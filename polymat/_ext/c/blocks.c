/* A bounded stock of freed blocks. Fresh pages from the system cost as much as a small job's
 * arithmetic. There is no lock, so a fork can catch the stock at any moment. */
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "kernels.h"

enum { SLOTS = (16 << 20) / PM_BLOCK_BYTES, HUGE_PAGE = 2 << 20 };

static _Atomic(void *) stock[SLOTS];

/* Aligned by hand, with malloc's pointer just before the block. glibc's aligned_alloc asks for more
 * than a freed block of the same size holds, so the heap would grow from job to job. */
static void *new_block(size_t bytes) {
    char *start = malloc(bytes + PM_CACHE_LINE);
    if (!start) return NULL;
    void **block = (void **)(start + PM_CACHE_LINE - (uintptr_t)start % PM_CACHE_LINE);
    block[-1] = start;
#ifdef MADV_HUGEPAGE
    if (bytes >= 2 * HUGE_PAGE) { /* only the pages within the block, so none is wasted */
        size_t skipped = HUGE_PAGE - (uintptr_t)start % HUGE_PAGE;
        madvise(start + skipped, (bytes - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
    }
#endif
    return block;
}

void *pm_take_block(size_t bytes) {
    for (int k = 0; bytes == PM_BLOCK_BYTES && k < SLOTS; k++) {
        if (!atomic_load_explicit(stock + k, memory_order_relaxed)) continue;
        void *block = atomic_exchange(stock + k, NULL);
        if (block) return block;
    }
    return new_block(bytes);
}

void pm_return_block(void *block, size_t bytes) {
    for (int k = 0; bytes == PM_BLOCK_BYTES && k < SLOTS; k++) {
        void *empty = NULL;
        if (atomic_load_explicit(stock + k, memory_order_relaxed)) continue;
        if (atomic_compare_exchange_strong(stock + k, &empty, block)) return;
    }
    free(((void **)block)[-1]);
}
