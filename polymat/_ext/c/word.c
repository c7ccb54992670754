/* The kernels for one prime below 2^64. */
#include "job.h"
#include "word.h"
#include "exports.h"
#include "approximant.h"

/* Load integers that are known modulo eight small primes, by the formula of crt.h. They must be
 * far smaller than the product M of those primes. */
static void load_residues(pm_job *job, pm_matrix *m, int height, int width, const int32_t *lengths,
                          const float *residues, const uint64_t *primes) {
    const ring *r = &m->ring;
    elem cofactor[PM_LANES];
    double multiplier[PM_LANES], reciprocal[PM_LANES];
    for (int i = 0; i < PM_LANES; i++) {
        ring small;
        ring_init(&small, primes + i);
        elem own = cofactor[i] = 1;
        for (int k = 0; k < PM_LANES; k++)
            if (k != i) {
                own = multiply(&small, own, primes[k]);
                cofactor[i] = multiply(r, cofactor[i], primes[k]);
            }
        multiplier[i] = (double)(uint64_t)invert(&small, own);
        reciprocal[i] = 1 / (double)primes[i];
    }
    elem minus_modulus = negate(r, multiply(r, cofactor[0], primes[0]));
    set_zero(job, m, height, width);
    EACH_ENTRY(m, p) {
        lengthen(job, m, p, *lengths++);
        for (int k = 0; k < p->length; k++) {
            elem sum = 0;
            double multiples = 0.5;
            for (int i = 0; i < PM_LANES; i++) {
                double y = *residues++ * multiplier[i];
                y -= (y * reciprocal[i] + 0x1.8p52 - 0x1.8p52 - 1) * (double)(int64_t)primes[i];
                sum += (elem)(uint64_t)cofactor[i] * (uint64_t)(int64_t)y; /* y is positive */
                multiples += y * reciprocal[i];
            }
            p->c[k] = reduce(r, sum + minus_modulus * (uint64_t)(int64_t)multiples);
        }
        trim(r, p);
        spend(job, 16 * (int64_t)p->length);
    }
}

EXPORT(load_residues,
       (pm_matrix * m, int h, int w, const int32_t *lengths, const float *x, const uint64_t *primes),
       m, h, w, lengths, x, primes)
EXPORT(approximant_basis, (pm_matrix * m, int order, int64_t *levels, int *drops), m, order, levels,
       drops)

static const pm_kernels kernels = {
    COMMON_KERNELS,
    .approximant_basis = run_approximant_basis,
    .load_residues = run_load_residues,
};

const pm_kernels *pm_word_kernels(void) { return &kernels; }
