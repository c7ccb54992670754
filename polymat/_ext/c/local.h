/* The exponents of one monic factor f, by elimination modulo f^precision.
 *
 * A pivot is an entry prime to f. When none is left, all entries are divided by f. The cost is
 * O(n^3 L^2) multiplications, where L is the degree of the modulus.
 */

/* Divide a reduced polynomial by a monic one, in place: the remainder ends up in the first
 * deg(divisor) coefficients and the quotient in the others. */
static void divide_in_place(pm_job *job, const ring *r, poly *p, const poly *divisor) {
    int degree = divisor->length - 1, pending = 0;
    for (int k = p->length - 1; k >= degree; k--) {
        elem *window = p->c + k - degree;
        if (pending++ == r->budget) reduce_all(r, window, degree), pending = 1;
        p->c[k] = reduce(r, p->c[k]);
        add_scaled(r, window, divisor->c, degree, negate(r, p->c[k]));
        spend(job, degree);
    }
    if (pending) reduce_all(r, p->c, degree);
}

static void take_remainder(pm_job *job, const ring *r, poly *p, const poly *divisor) {
    divide_in_place(job, r, p, divisor);
    p->length = MIN(p->length, divisor->length - 1);
    trim(r, p);
}

static void take_quotient(pm_job *job, const ring *r, poly *p, const poly *divisor) {
    divide_in_place(job, r, p, divisor);
    int dropped = MIN(p->length, divisor->length - 1);
    if (dropped) p->c += dropped, p->length -= dropped, p->capacity -= dropped;
}

typedef struct {
    const poly *factor;
    poly modulus, spare;
    row *multiples; /* z^k times the pivot row, for each k below the degree of the modulus */
} local_ring;

static int find_unit(pm_job *job, pm_matrix *m, local_ring *local, row *x) {
    normalize(m, x);
    for (int j = 0; j < m->width; j++) {
        assign(job, m, &local->spare, x->entry[j].c, x->entry[j].length);
        take_remainder(job, &m->ring, &local->spare, local->factor);
        if (local->spare.length) return j;
    }
    return -1;
}

/* The Hermite form of [[unit, 1], [modulus, 0]] has the inverse beside a 1. If f splits modulo
 * every prime and the unit shares a factor with it, there is none, and all lanes die. */
static poly inverse_modulo(pm_job *job, pm_matrix *m, const poly *unit, const poly *modulus) {
    row *rows = m->rows;
    int height = m->height, width = m->width;
    set_zero(job, m, 2, 2);
    assign(job, m, m->rows[0].entry, unit->c, unit->length);
    set_one(job, m, m->rows[0].entry + 1);
    assign(job, m, m->rows[1].entry, modulus->c, modulus->length);
    hermite(job, m, 2);
    poly inverse = m->rows[0].entry[1];
    if (m->rows[0].entry[0].length != 1) keep_lanes(&m->ring, 0);
    m->rows = rows, m->height = height, m->width = width;
    return inverse;
}

/* Clear the last column by the last row, whose entry there is a unit, and drop both. */
static void eliminate_corner(pm_job *job, pm_matrix *m, local_ring *local) {
    poly *pivot_row = m->rows[--m->height].entry, *modulus = &local->modulus;
    int last = --m->width;
    poly inverse = inverse_modulo(job, m, pivot_row + last, modulus);
    for (int j = 0; j < last; j++) {
        poly *spare = &local->spare;
        multiply_polys(job, m, spare, &inverse, pivot_row + j);
        for (int k = 0; k < modulus->length - 1; k++) {
            take_remainder(job, &m->ring, spare, modulus);
            assign(job, m, local->multiples[k].entry + j, spare->c, spare->length);
            multiply_by_z(job, m, spare);
        }
    }
    for (row *x = m->rows; x < m->rows + m->height; x++)
        for (int k = 0; k < x->entry[last].length; k++) {
            elem factor = negate(&m->ring, reduce(&m->ring, x->entry[last].c[k]));
            add_row(job, m, x, local->multiples + k, factor, 0);
        }
}

static void move_to_corner(pm_matrix *m, int i, int j) {
    row moved = m->rows[i];
    m->rows[i] = m->rows[m->height - 1], m->rows[m->height - 1] = moved;
    for (row *x = m->rows; x < m->rows + m->height; x++) {
        poly swapped = x->entry[j];
        x->entry[j] = x->entry[m->width - 1], x->entry[m->width - 1] = swapped;
    }
}

static void local_exponents(pm_job *job, pm_matrix *m, const pm_matrix *factor, int precision,
                            int32_t *exponents, int *count) {
    local_ring local = {factor->rows[0].entry, {0}, {0}, NULL};
    *count = 0;
    keep_lanes(&m->ring, live_lanes(&factor->ring));
    if (!live_lanes(&m->ring)) return;
    set_one(job, m, &local.modulus);
    for (int k = 0; k < precision; k++) {
        multiply_polys(job, m, &local.spare, local.factor, &local.modulus);
        assign(job, m, &local.modulus, local.spare.c, local.spare.length);
    }
    local.multiples = zero_rows(job, m, local.modulus.length - 1, m->width);
    EACH_ENTRY(m, p) take_remainder(job, &m->ring, p, &local.modulus);
    for (int level = 0; level < precision && m->height && m->width; level++) {
        /* A row without a unit gains none from the elimination, so one pass finds all pivots. */
        for (int i = m->height - 1; i >= 0; i--) {
            int j = find_unit(job, m, &local, m->rows + i);
            if (j < 0) continue;
            move_to_corner(m, i, j);
            eliminate_corner(job, m, &local);
            if (!live_lanes(&m->ring)) return;
            exponents[(*count)++] = level;
        }
        for (int i = 0; i < m->height; i++) normalize(m, m->rows + i);
        EACH_ENTRY(m, p) take_quotient(job, &m->ring, p, local.factor);
        take_quotient(job, &m->ring, &local.modulus, local.factor);
    }
    set_zero(job, m, 0, 0);
}
