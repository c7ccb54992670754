/* The matrix product by number-theoretic transforms: evaluate at roots of unity, multiply the
 * constant matrices, interpolate. Each prime must be 1 modulo the number of points. */

enum { TILE_ROWS = 2, TILE_COLUMNS = 3, PANEL_BYTES = 12 << 20 };

typedef struct {
    int size;
    elem *forward, *backward; /* powers of the root in bit-reversed order, of its inverse in order */
    elem scale;               /* 1 / size */
} transform;

static uint64_t power_modulo(uint64_t base, uint64_t exponent, uint64_t prime) {
    uint64_t power = 1;
    for (; exponent; exponent >>= 1, base = base * base % prime)
        if (exponent & 1) power = power * base % prime;
    return power;
}

static transform plan_transform(pm_job *job, ring *r, int size) {
    uint64_t roots[PM_LANES];
    EACH_LANE {
        uint64_t prime = (uint64_t)LANE(r->prime), nonresidue = 2;
        while (power_modulo(nonresidue, prime / 2, prime) == 1) nonresidue++;
        roots[lane] = power_modulo(nonresidue, prime / size, prime);
    }
    int half = MAX(size / 2, 1);
    transform t = {size, SCRATCH(job, elem, half), SCRATCH(job, elem, half), constant(0)};
    elem root = from_lanes(r, roots), inverse = invert(r, root), up = constant(1), down = up;
    t.scale = invert(r, from_word(r, size));
    for (int k = 0, reversed = 0; k < half; k++) {
        t.forward[reversed] = up, t.backward[k] = down;
        up = multiply(r, up, root), down = multiply(r, down, inverse);
        for (int bit = half / 2; bit && !((reversed ^= bit) & bit);) bit /= 2;
    }
    return t;
}

/* Values grow by p/2 at each level, which leaves room for the product with a root. */
INLINE void butterfly(const ring *r, elem *restrict x, elem *restrict y, elem root) {
    elem turned = multiply(r, *y, root);
    *y = subtract(*x, turned), *x = add(*x, turned);
}

/* Depth first, so that the lower levels stay in the cache. */
static void to_values(const ring *r, const transform *t, elem *x, int size, int block) {
    int half = size / 2;
    for (int k = 0; k < half; k++) butterfly(r, x + k, x + half + k, t->forward[block]);
    if (half == 2) {
        butterfly(r, x, x + 1, t->forward[2 * block]);
        butterfly(r, x + 2, x + 3, t->forward[2 * block + 1]);
    } else if (half > 2) {
        to_values(r, t, x, half, 2 * block);
        to_values(r, t, x + half, half, 2 * block + 1);
    }
}

static void to_coefficients(const ring *r, const transform *t, elem *x, int size) {
    int half = size / 2, stride = t->size / size;
    if (half == 2) {
        butterfly(r, x, x + 1, t->backward[0]);
        butterfly(r, x + 2, x + 3, t->backward[0]);
    } else if (half > 2) {
        to_coefficients(r, t, x, half);
        to_coefficients(r, t, x + half, half);
    }
    for (int k = 0; k < half; k++) butterfly(r, x + k, x + half + k, t->backward[k * stride]);
}

/* Write the values of p, or zeros for NULL, to every stride-th place of `out`. */
static void scatter_values(pm_job *job, const ring *r, const transform *t, const poly *p,
                           elem *line, elem *out, size_t stride) {
    int length = p ? p->length : 0, size = 1;
    while (size < length) size *= 2;
    /* The top levels of the transform would only copy a short polynomial. */
    for (int start = 0; start < t->size; start += size) {
        for (int k = 0; k < size; k++) line[k] = k < length ? p->c[k] : constant(0);
        if (size > 1) to_values(r, t, line, size, start / size);
        for (int k = 0; k < size; k++) out[(start + k) * stride] = reduce(r, line[k]);
    }
    spend(job, 16 * (int64_t)t->size);
}

/* out = x * y^T for one tile; the rows of x and y are `inner` long. */
INLINE void multiply_tile(const ring *r, const elem *x, const elem *y, int inner, elem *out,
                          size_t row_stride, size_t column_stride) {
    elem sum[TILE_ROWS][TILE_COLUMNS];
#define EACH_CELL                                                   \
    _Pragma("GCC unroll 4") for (int j = 0; j < TILE_COLUMNS; j++) \
        _Pragma("GCC unroll 4") for (int i = 0; i < TILE_ROWS; i++)
    EACH_CELL sum[i][j] = constant(0);
    for (int start = 0; start < inner; start += r->budget) {
        for (int s = start; s < MIN(inner, start + r->budget); s++)
            EACH_PART EACH_CELL sum[i][j].part[k] +=
                x[i * inner + s].part[k] * y[j * inner + s].part[k];
        EACH_CELL sum[i][j] = reduce(r, sum[i][j]);
    }
    EACH_CELL out[i * row_stride + j * column_stride] = sum[i][j];
}

/* How many lines of this length to transform at a time: whole tiles, within PANEL_BYTES. */
static int panel_lines(int lines, size_t length, int size, int tile) {
    size_t fit = PANEL_BYTES / (length * size * sizeof(elem)) / tile;
    return (int)MAX(MIN(fit, (size_t)(lines + tile - 1) / tile), 1) * tile;
}

static int longest_entry(const pm_matrix *m) {
    int longest = 0;
    EACH_ENTRY(m, p) longest = MAX(longest, p->length);
    return longest;
}

static void product(pm_job *job, pm_matrix *m, const pm_matrix *a, const pm_matrix *b) {
    ring *r = &m->ring;
    int inner = a->width, size = 1, length = longest_entry(a) + longest_entry(b) - 1;
    set_zero(job, m, a->height, b->width);
    if (!longest_entry(a) || !longest_entry(b)) return;
    while (size < length) size *= 2;
    transform t = plan_transform(job, r, size);
    int columns = panel_lines(m->width, inner, size, TILE_COLUMNS);
    int rows = panel_lines(MIN(m->height, 8), MAX(inner, columns), size, TILE_ROWS);
    /* Odd strides spread the values of one entry over the cache. */
    size_t left_stride = (size_t)rows * inner | 1, right_stride = (size_t)columns * inner | 1;
    size_t out_stride = size | 1;
    elem *left = SCRATCH(job, elem, left_stride * size), *line = SCRATCH(job, elem, size);
    elem *right = SCRATCH(job, elem, right_stride * size);
    elem *out = SCRATCH(job, elem, out_stride * rows * columns);

    for (int j0 = 0; j0 < m->width; j0 += columns) {
        int width = MIN(columns, m->width - j0);
        for (int j = 0; j < (width + TILE_COLUMNS - 1) / TILE_COLUMNS * TILE_COLUMNS; j++)
            for (int s = 0; s < inner; s++)
                scatter_values(job, r, &t, j < width ? b->rows[s].entry + j0 + j : NULL, line,
                               right + (size_t)j * inner + s, right_stride);
        for (int i0 = 0; i0 < m->height; i0 += rows) {
            int height = MIN(rows, m->height - i0);
            for (int i = 0; i < (height + TILE_ROWS - 1) / TILE_ROWS * TILE_ROWS; i++)
                for (int s = 0; s < inner; s++)
                    scatter_values(job, r, &t, i < height ? a->rows[i0 + i].entry + s : NULL, line,
                                   left + (size_t)i * inner + s, left_stride);
            for (int point = 0; point < size; point++) {
                for (int j = 0; j < width; j += TILE_COLUMNS)
                    for (int i = 0; i < height; i += TILE_ROWS)
                        multiply_tile(r, left + point * left_stride + (size_t)i * inner,
                                      right + point * right_stride + (size_t)j * inner, inner,
                                      out + ((size_t)i * columns + j) * out_stride + point,
                                      columns * out_stride, out_stride);
                spend(job, (int64_t)height * width * inner);
            }
            for (int i = 0; i < height; i++)
                for (int j = 0; j < width; j++) {
                    poly values = {out + ((size_t)i * columns + j) * out_stride, length, 0};
                    to_coefficients(r, &t, values.c, size);
                    for (int k = 0; k < length; k++) values.c[k] = multiply(r, values.c[k], t.scale);
                    trim(r, &values);
                    assign(job, m, m->rows[i0 + i].entry + j0 + j, values.c, values.length);
                    spend(job, 16 * (int64_t)size);
                }
        }
    }
}
