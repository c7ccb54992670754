/* The matrix product by a truncated number-theoretic transform (van der Hoeven, 2004).
 *
 * A block is the product modulo z^size - w^2, which splits into those modulo z^(size/2) -+ w, down
 * to constant matrices. The recursion is depth first, so the lower levels stay in the cache, and
 * visits only as many points as the product has terms. Matrices are stored power by power.
 * Each prime must be 1 modulo the size of the first block.
 */

enum { TILE_ROWS = 2, TILE_COLUMNS = 4, PANEL_BYTES = 8 << 20, PANEL_LINES = 32 };
enum { RUN = 16 }; /* powers that are copied at a time, to touch few pages */

/* Some rows of the left factor, or columns of the right one. */
typedef struct {
    const pm_matrix *matrix;
    int is_right, first, lines, inner;
    int span; /* half a power of 2 that no entry is longer than: larger blocks leave it as it is */
    elem *work;
} operand;

typedef struct {
    pm_job *job;
    const ring *ring;
    elem *roots, *inverse_roots; /* the w of each block */
    elem half;
    operand left, right;
    size_t cells; /* of one constant matrix of the product */
} transform;

static uint64_t power_modulo(uint64_t base, uint64_t exponent, uint64_t prime) {
    uint64_t power = 1;
    for (; exponent; exponent >>= 1, base = base * base % prime)
        if (exponent & 1) power = power * base % prime;
    return power;
}

/* The powers of a root of unity, in bit-reversed order. */
static void plan_roots(transform *t, ring *r, int size, pm_arena *arena) {
    uint64_t roots[PM_LANES];
    EACH_LANE {
        uint64_t prime = (uint64_t)LANE(r->prime), nonresidue = 2;
        while (power_modulo(nonresidue, prime / 2, prime) == 1) nonresidue++;
        roots[lane] = power_modulo(nonresidue, prime / size, prime);
    }
    int count = MAX(size / 2, 1);
    t->roots = arena_take(t->job, arena, 2 * count, sizeof(elem));
    t->inverse_roots = t->roots + count;
    elem root = from_lanes(r, roots), inverse = invert(r, root), up = constant(1), down = up;
    for (int k = 0, reversed = 0; k < count; k++) {
        t->roots[reversed] = up, t->inverse_roots[reversed] = down;
        up = multiply(r, up, root), down = multiply(r, down, inverse);
        for (int bit = count / 2; bit && !((reversed ^= bit) & bit);) bit /= 2;
    }
    t->half = invert(r, constant(2));
}

/* Read the operand modulo the polynomial of a block that is as large as its span. */
static elem *load_operand(const transform *t, const operand *x, int block) {
    const row *rows = x->matrix->rows;
    size_t cells = (size_t)x->lines * x->inner;
    elem wrap = block % 2 ? negate(t->ring, t->roots[block / 2]) : t->roots[block / 2];
    for (int start = 0; start < x->span; start += RUN)
        for (int i = x->first; i < x->first + x->lines; i++)
            for (int s = 0; s < x->inner; s++) {
                poly p = x->is_right ? rows[s].entry[i] : rows[i].entry[s];
                elem *out = x->work + (size_t)(i - x->first) * x->inner + s;
                int k = start, stop = MIN(x->span, start + RUN);
                for (; k < MIN(stop, p.length - x->span); k++)
                    out[k * cells] = add(p.c[k], multiply(t->ring, p.c[k + x->span], wrap));
                for (; k < MIN(stop, p.length); k++) out[k * cells] = p.c[k];
                for (; k < stop; k++) out[k * cells] = constant(0);
            }
    return x->work;
}

/* Split a block of an operand in place, and return its second half. Values grow by p/2 at each
 * level, which leaves room for the product with a root; the last level reduces them. */
static elem *split_operand(const transform *t, const operand *x, elem *u, int size, elem root) {
    if (size > x->span) return u;
    const ring *r = t->ring;
    size_t count = (size_t)x->lines * x->inner * (size / 2);
    elem *restrict first = u, *restrict second = u + count;
    for (size_t k = 0; k < count; k++) {
        elem turned = multiply(r, second[k], root);
        elem kept = size > 2 ? first[k] : reduce(r, first[k]);
        first[k] = add(kept, turned), second[k] = subtract(kept, turned);
    }
    spend(t->job, 4 * count);
    return u + count;
}

/* out = x y^T. The operands are up to twice as large as reduced values. */
static void multiply_constants(const transform *t, const elem *x, const elem *y, elem *out) {
    const ring *r = t->ring;
    int height = t->left.lines, width = t->right.lines, inner = t->left.inner, run = r->budget / 4;
#define EACH_CELL                                                  \
    _Pragma("GCC unroll 4") for (int j = 0; j < TILE_COLUMNS; j++) \
        _Pragma("GCC unroll 4") for (int i = 0; i < TILE_ROWS; i++)
/* A tile that passes the edge repeats the last line. */
#define ROW ((size_t)MIN(i0 + i, height - 1))
#define COLUMN ((size_t)MIN(j0 + j, width - 1))
    for (int j0 = 0; j0 < width; j0 += TILE_COLUMNS)
        for (int i0 = 0; i0 < height; i0 += TILE_ROWS)
            for (int k = 0; k < PARTS; k++) {
                vector sum[TILE_ROWS][TILE_COLUMNS];
                EACH_CELL sum[i][j] = (vector){0};
                for (int start = 0; start < inner; start += run) {
                    for (int s = start; s < MIN(inner, start + run); s++)
                        EACH_CELL sum[i][j] +=
                            x[ROW * inner + s].part[k] * y[COLUMN * inner + s].part[k];
                    EACH_CELL sum[i][j] = reduce_part(r, sum[i][j], k);
                }
                EACH_CELL out[ROW * width + COLUMN].part[k] = sum[i][j];
            }
    spend(t->job, (int64_t)height * width * inner);
}

/* Leave the first `count` terms of a block of the product, times `size`, given the later ones. */
static void multiply_block(const transform *t, elem *x, elem *y, elem *out, int size, int block,
                           int count) {
    if (size == t->left.span) x = load_operand(t, &t->left, block);
    if (size == t->right.span) y = load_operand(t, &t->right, block);
    if (size == 1) return multiply_constants(t, x, y, out);
    const ring *r = t->ring;
    int half = size / 2;
    elem root = t->roots[block], inverse_root = t->inverse_roots[block];
    elem *next_x = split_operand(t, &t->left, x, size, root);
    elem *next_y = split_operand(t, &t->right, y, size, root);
    size_t end = half * t->cells, sought = (count > half ? count - half : count) * t->cells;
    elem *u = out, *v = out + end;
    if (count <= half) {
        for (size_t k = sought; k < end; k++)
            u[k] = multiply(r, add(u[k], multiply(r, v[k], root)), t->half);
        multiply_block(t, x, y, u, half, 2 * block, count);
        for (size_t k = 0; k < sought; k++)
            u[k] = reduce(r, subtract(add(u[k], u[k]), times(v[k], root)));
    } else {
        multiply_block(t, x, y, u, half, 2 * block, half);
        for (size_t k = sought; k < end; k++) {
            v[k] = reduce(r, subtract(u[k], times(v[k], root)));
            u[k] = reduce(r, add(u[k], v[k]));
        }
        multiply_block(t, next_x, next_y, v, half, 2 * block + 1, count - half);
        int is_due = size & 0x11111110; /* sums double at each level, so every fourth reduces */
        for (size_t k = 0; k < sought; k++) {
            elem sum = add(u[k], v[k]);
            v[k] = multiply(r, subtract(u[k], v[k]), inverse_root);
            u[k] = is_due ? reduce(r, sum) : sum;
        }
    }
    spend(t->job, 4 * end);
}

static int longest_entry(const pm_matrix *m) {
    int longest = 0;
    EACH_ENTRY(m, p) longest = MAX(longest, p->length);
    return longest;
}

static int power_of_two_above(int length) {
    int size = 1;
    while (size < length) size *= 2;
    return size;
}

static operand plan_operand(pm_job *job, const pm_matrix *m, int is_right, size_t product_line) {
    int lines = is_right ? m->width : m->height, inner = is_right ? m->height : m->width;
    int span = MAX(power_of_two_above(longest_entry(m)) / 2, 1);
    size_t fit = PANEL_BYTES / (MAX((size_t)inner * span, product_line) * sizeof(elem));
    lines = (int)MIN((size_t)lines, MAX(fit, PANEL_LINES));
    elem *work = SCRATCH(job, elem, (size_t)lines * inner * span);
    return (operand){m, is_right, 0, lines, inner, span, work};
}

/* Write one panel of the product. */
static void store_terms(const transform *t, pm_matrix *m, const elem *terms, int length, elem scale) {
    for (int start = 0; start < length; start += RUN)
        for (int i = 0; i < t->left.lines; i++)
            for (int j = 0; j < t->right.lines; j++) {
                poly *p = m->rows[t->left.first + i].entry + t->right.first + j;
                const elem *c = terms + (size_t)i * t->right.lines + j;
                if (!start) reserve(t->job, &m->arena, p, length);
                for (; p->length < MIN(length, start + RUN); p->length++)
                    p->c[p->length] = multiply(t->ring, c[p->length * t->cells], scale);
                if (p->length == length) trim(t->ring, p);
            }
}

/* The terms of a b from the power `low`, which becomes the constant term, to below `high`. */
static void product(pm_job *job, pm_matrix *m, const pm_matrix *a, const pm_matrix *b, int64_t low,
                    int64_t high) {
    ring *r = &m->ring;
    int length = longest_entry(a) + longest_entry(b) - 1, size = power_of_two_above(length);
    int64_t kept = MIN(high, length) - low;
    set_zero(job, m, a->height, b->width);
    if (!longest_entry(a) || !longest_entry(b) || kept <= 0) return;
    transform t = {.job = job, .ring = r, .right = plan_operand(job, b, 1, 0)};
    t.left = plan_operand(job, a, 0, (size_t)t.right.lines * size);
    plan_roots(&t, r, size, &job->scratch);
    int rows = t.left.lines, columns = t.right.lines;
    elem *out = SCRATCH(job, elem, (size_t)rows * columns * size);
    elem scale = invert(r, from_word(r, size));
    for (t.right.first = 0; t.right.first < m->width; t.right.first += columns)
        for (t.left.first = 0; t.left.first < m->height; t.left.first += rows) {
            t.left.lines = MIN(rows, m->height - t.left.first);
            t.right.lines = MIN(columns, m->width - t.right.first);
            t.cells = (size_t)t.left.lines * t.right.lines;
            memset(out + length * t.cells, 0, (size - length) * t.cells * sizeof(elem));
            multiply_block(&t, NULL, NULL, out, size, 0, length);
            store_terms(&t, m, out + low * t.cells, (int)kept, scale);
        }
}
