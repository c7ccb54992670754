/* The kernels on lanes for AVX2 with FMA. Only the test at the end runs on other processors. */
#include "kernels.h"

#ifdef __x86_64__
#define TARGET "avx2,fma"
#define VECTOR_BYTES 32
#include "targeted.h"

const pm_kernels *pm_avx2_kernels(void) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") ? &kernels : NULL;
}
#else
const pm_kernels *pm_avx2_kernels(void) { return NULL; }
#endif
