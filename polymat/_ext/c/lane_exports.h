/* All kernels on lanes, for vectors of VECTOR_BYTES. */
#include "lanes.h"
#include "exports.h"
#include "rationals.h"
#include "product.h"
#include "crt.h"

EXPORT(load_rationals, (pm_matrix * m, const pm_rationals *a), m, a)
EXPORT(product, (pm_matrix * m, const pm_matrix *a, const pm_matrix *b), m, a, b)
EXPORT(combine,
       (int batches, const uint64_t *primes, const uint8_t *live, const uint64_t *factors,
        const float *const *residues, int64_t first, int64_t count, int digits, uint8_t *out),
       batches, primes, live, factors, residues, first, count, digits, out)

static const pm_kernels kernels = {
    COMMON_KERNELS,
    .load_rationals = run_load_rationals,
    .product = run_product,
    .probe = probe,
    .combine = run_combine,
};
