/* The kernels on lanes for any processor: SSE2 on x86-64, NEON on Arm. */
#include "job.h"

#define VECTOR_BYTES 16
#include "lane_exports.h"

const pm_kernels *pm_portable_kernels(void) { return &kernels; }
