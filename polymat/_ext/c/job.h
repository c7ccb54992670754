/* Memory and interruption during one call. */
#include <stdlib.h>
#include <string.h>

#include "kernels.h"

#define INLINE static inline __attribute__((always_inline))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

enum { CACHE_LINE = 64, WORK_BETWEEN_POLLS = 1 << 24 };

static void arena_release(pm_arena *arena) {
    while (arena->last_block) {
        void *block = arena->last_block;
        arena->last_block = *(void **)block;
        free(block);
    }
    memset(arena, 0, sizeof *arena);
}

static void *arena_take(pm_job *job, pm_arena *arena, size_t count, size_t item) {
    size_t bytes;
    if (__builtin_mul_overflow(count, item, &bytes) || bytes > SIZE_MAX / 2)
        longjmp(job->escape, PM_NO_MEMORY);
    bytes = (MAX(bytes, 1) + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
#ifdef __SANITIZE_ADDRESS__
    arena->left = 0; /* a block for each piece, so that an overrun is seen */
    size_t spare = 0;
#else
    size_t spare = MIN(MAX(arena->total / 2, 16384), 1 << 20) / CACHE_LINE * CACHE_LINE;
#endif
    if (bytes > arena->left) {
        size_t size = MAX(bytes, spare);
        char *block = aligned_alloc(CACHE_LINE, size + CACHE_LINE);
        if (!block) longjmp(job->escape, PM_NO_MEMORY);
        *(void **)block = arena->last_block;
        *arena = (pm_arena){block, block + CACHE_LINE, size, arena->total + size};
    }
    arena->left -= bytes;
    arena->next += bytes;
    return arena->next - bytes;
}

#define SCRATCH(job, type, count) ((type *)arena_take(job, &(job)->scratch, count, sizeof(type)))

/* Count about this many multiplications, and now and then ask whether to go on. */
INLINE void spend(pm_job *job, int64_t work) {
    if (__builtin_expect((job->work_left -= work) < 0, 0)) {
        job->work_left = WORK_BETWEEN_POLLS;
        if (job->interrupted()) longjmp(job->escape, PM_INTERRUPTED);
    }
}

/* The body of an exported function: run `call`, release its scratch memory, return a status. */
#define GUARDED(job, call)                    \
    int status = PM_OK;                       \
    memset(&job->scratch, 0, sizeof(pm_arena)); \
    job->work_left = WORK_BETWEEN_POLLS;      \
    switch (setjmp(job->escape)) {            \
    case PM_OK: call; status = PM_OK; break;  \
    case PM_NO_MEMORY: status = PM_NO_MEMORY; break; \
    default: status = PM_INTERRUPTED;         \
    }                                         \
    arena_release(&job->scratch);             \
    return status
