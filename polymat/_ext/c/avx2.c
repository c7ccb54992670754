/* The kernels on lanes for AVX2 with FMA. Only the test at the end runs on other processors. */
#ifdef __x86_64__
#include <stdlib.h>
#include <string.h>

#include "kernels.h"

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2,fma")
#endif

#include "job.h"
#define VECTOR_BYTES 32
#include "lane_exports.h"

#ifdef __clang__
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

const pm_kernels *pm_avx2_kernels(void) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? &kernels : NULL;
}
#else
#include "kernels.h"

const pm_kernels *pm_avx2_kernels(void) { return NULL; }
#endif
