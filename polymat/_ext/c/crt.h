/* Chinese remaindering of many integers at once, as a product of matrices of doubles.
 *
 * With M the product of the primes and y_i = x / (M / p_i) mod p_i, the integer nearest to 0 is
 * sum(y_i M / p_i) - round(sum(y_i / p_i)) M. The table holds the digits of each M / p_i and of -M.
 */

enum { TILE_DIGITS = PM_TILE_DIGITS, PANELS = 4, TERMS_BETWEEN_CARRIES = 120 };

/* Random combinations of the values. Their denominators reveal the common one. */
static void probe(const uint64_t *primes, const float *residues, int64_t count, uint64_t salt,
                  float *out) {
    ring r;
    elem sum[PM_PROBES];
    ring_init(&r, primes);
    for (int k = 0; k < PM_PROBES; k++) sum[k] = constant(0);
    for (int64_t i = 0; i < count; i++) {
        uint64_t bits = (i + 1 + (salt << 40)) * 0x9e3779b97f4a7c15u;
        bits = (bits ^ bits >> 31) * 0xbf58476d1ce4e5b9u;
        bits ^= bits >> 29;
        elem x = load_residue(residues + i * PM_LANES);
        for (int k = 0; k < PM_PROBES; k++)
            sum[k] = add(sum[k], times(x, constant((int8_t)(bits >> 8 * k))));
        if (i % 65536 == 65535) reduce_all(&r, sum, PM_PROBES);
    }
    for (int k = 0; k < PM_PROBES; k++) store_residue((residue *)out + k, reduce(&r, sum[k]));
}

typedef struct {
    elem prime, reciprocal, multiplier;
} batch_constants;

static int32_t *modulus_digits(pm_job *job, int batches, const uint64_t *primes,
                               const uint8_t *live, int digits) {
    int32_t *modulus = memset(SCRATCH(job, int32_t, digits), 0, digits * sizeof(int32_t));
    int used = 1;
    modulus[0] = 1;
    for (int i = 0; i < batches * PM_LANES; i++) {
        if (!(live[i / PM_LANES] >> i % PM_LANES & 1)) continue;
        uint64_t carry = 0;
        for (int d = 0; d < used; d++, carry >>= PM_DIGIT_BITS)
            modulus[d] = (carry += modulus[d] * primes[i]) & ((1 << PM_DIGIT_BITS) - 1);
        if (carry) modulus[used++] = (int32_t)carry;
    }
    return modulus;
}

/* Fill one batch's columns of the table by long division, which gives signed digits. */
static batch_constants tabulate(const uint64_t *primes, unsigned live, const uint64_t *factors,
                                const int32_t *modulus, int digits, double *table, int terms) {
    ring r;
    ring_init(&r, primes);
    elem base = constant(1 << PM_DIGIT_BITS), rest = constant(0), cofactor = rest;
    for (int d = digits - 1; d >= 0; d--) {
        rest = add(times(rest, base), constant(modulus[d]));
        elem quotient = nearest_quotient(&r, rest);
        rest = subtract(rest, times(quotient, r.prime));
        cofactor = reduce(&r, add(times(cofactor, base), quotient));
        memcpy(table + (size_t)d * terms, &quotient, sizeof quotient);
    }
    elem multiplier = multiply(&r, invert(&r, cofactor), from_lanes(&r, factors));
    EACH_LANE if (!(live >> lane & 1)) LANE(multiplier) = 0;
    return (batch_constants){r.prime, r.reciprocal, multiplier};
}

/* Gather the y_i of up to eight integers, and last their multiples of M, one integer per lane. */
static void gather(int batches, const batch_constants *constants, const float *const *residues,
                   int64_t first, int count, elem *y) {
    ring r;
    elem fractions[PM_LANES];
    EACH_LANE fractions[lane] = constant(0);
    for (int b = 0; b < batches; b++) {
        r.prime = constants[b].prime, r.reciprocal = constants[b].reciprocal;
        for (int n = 0; n < PM_LANES; n++) {
            elem x = n < count ? load_residue(residues[b] + (first + n) * PM_LANES) : constant(0);
            x = multiply(&r, x, constants[b].multiplier);
            fractions[n] = add(fractions[n], times(x, r.reciprocal));
            EACH_LANE y[b * PM_LANES + lane].part[n / PART_LANES][n % PART_LANES] = LANE(x);
        }
    }
    for (int n = 0; n < PM_LANES; n++) {
        double total = 0;
        EACH_LANE total += LANE(fractions[n]);
        y[batches * PM_LANES].part[n / PART_LANES][n % PART_LANES] = total + 0x1.8p52 - 0x1.8p52;
    }
}

INLINE void sum_tile(const elem *y, const double *table, int terms,
                     int64_t total[TILE_DIGITS][PM_LANES]) {
    memset(total, 0, TILE_DIGITS * sizeof *total);
    for (int start = 0; start < terms; start += TERMS_BETWEEN_CARRIES) {
        elem sum[TILE_DIGITS], copied[TILE_DIGITS];
#define EACH_DIGIT _Pragma("GCC unroll 8") for (int d = 0; d < TILE_DIGITS; d++)
        EACH_DIGIT sum[d] = constant(0);
        for (int i = start; i < MIN(terms, start + TERMS_BETWEEN_CARRIES); i++)
            EACH_DIGIT EACH_PART sum[d].part[k] += y[i].part[k] * table[(size_t)d * terms + i];
        EACH_DIGIT copied[d] = sum[d];
        for (int d = 0; d < TILE_DIGITS; d++) EACH_LANE total[d][lane] += (int64_t)LANE(copied[d]);
    }
}

/* Write `count` integers, each times its lane's factor, in two's complement with `digits` digits.
 * That is a multiple of TILE_DIGITS, and more than the number of live primes. */
static void combine(pm_job *job, int batches, const uint64_t *primes, const uint8_t *live,
                    const uint64_t *factors, const float *const *residues, int64_t first,
                    int64_t count, int digits, uint8_t *integers) {
    int terms = batches * PM_LANES + 1;
    int32_t *modulus = modulus_digits(job, batches, primes, live, digits);
    double *table = SCRATCH(job, double, (size_t)digits * terms);
    batch_constants *constants = SCRATCH(job, batch_constants, batches);
    for (int b = 0; b < batches; b++)
        constants[b] = tabulate(primes + b * PM_LANES, live[b], factors + b * PM_LANES, modulus,
                                digits, table + b * PM_LANES, terms);
    for (int d = 0; d < digits; d++) table[(size_t)d * terms + terms - 1] = -modulus[d];

    elem *y = SCRATCH(job, elem, (size_t)PANELS * terms);
    for (int64_t done = 0; done < count; done += PANELS * PM_LANES) {
        int block = (int)MIN(count - done, PANELS * PM_LANES);
        int64_t carry[PANELS * PM_LANES] = {0}, total[TILE_DIGITS][PM_LANES];
        for (int n = 0; n < block; n += PM_LANES)
            gather(batches, constants, residues, first + done + n, block - n,
                   y + n / PM_LANES * terms);
        for (int d0 = 0; d0 < digits; d0 += TILE_DIGITS)
            for (int n = 0; n < block; n += PM_LANES) {
                sum_tile(y + n / PM_LANES * terms, table + (size_t)d0 * terms, terms, total);
                for (int lane = 0; lane < MIN(PM_LANES, block - n); lane++) {
                    uint8_t *out = integers + ((done + n + lane) * digits + d0) * PM_DIGIT_BYTES;
                    int64_t value = carry[n + lane];
                    for (int d = 0; d < TILE_DIGITS; d++, value >>= PM_DIGIT_BITS) {
                        value += total[d][lane];
                        for (int k = 0; k < PM_DIGIT_BYTES; k++) *out++ = (uint8_t)(value >> 8 * k);
                    }
                    carry[n + lane] = value;
                }
            }
        spend(job, (int64_t)PANELS * digits * terms);
    }
}
