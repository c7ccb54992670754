/* The kernels on lanes for AVX-512. Only the test at the end runs on other processors. */
#include "kernels.h"

#ifdef __x86_64__
#define TARGET "avx512f,avx512dq,avx512vl,fma"
#define VECTOR_BYTES 64
#include "targeted.h"

const pm_kernels *pm_avx512_kernels(void) {
    int has_all = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                  __builtin_cpu_supports("avx512vl");
    return has_all ? &kernels : NULL;
}
#else
const pm_kernels *pm_avx512_kernels(void) { return NULL; }
#endif
