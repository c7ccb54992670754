/* All kernels on lanes, for vectors of VECTOR_BYTES. */
#include "lanes.h"
#include "exports.h"
#include "rationals.h"
#include "product.h"
#include "crt.h"

EXPORT(load_rationals, (pm_matrix * m, const pm_rationals *a), m, a)
EXPORT(product, (pm_matrix * m, const pm_matrix *a, const pm_matrix *b, int64_t low, int64_t high),
       m, a, b, low, high)
EXPORT(tabulate, (pm_table * t, const uint64_t *primes, const uint8_t *live, const uint64_t *c), t,
       primes, live, c)
EXPORT(combine, (const pm_table *t, const float *const *x, int64_t first, int64_t n, uint8_t *out),
       t, x, first, n, out)

static const pm_kernels kernels = {
    COMMON_KERNELS,
    .load_rationals = run_load_rationals,
    .product = run_product,
    .probe = probe,
    .tabulate = run_tabulate,
    .release_table = release_table,
    .combine = run_combine,
};
