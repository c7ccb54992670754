/* The determinant by evaluation, elimination and interpolation. It shares no algorithm with the
 * forms, so it serves to check them. The primes must exceed the degree. */

static elem evaluate(const ring *r, const poly *p, const elem *powers) {
    elem sum = constant(0);
    for (int start = 0; start < p->length; start += r->budget) {
        int stop = (int)MIN(p->length, (int64_t)start + r->budget);
        for (int k = start; k < stop; k++) sum = add_product(r, sum, p->c[k], powers[k]);
        sum = reduce(r, sum);
    }
    return sum;
}

/* Row by row, each against all before it, so that only the current row is unreduced. */
static elem constant_determinant(pm_job *job, ring *r, elem *a, int size, elem *inverses) {
    elem product = constant(1);
    for (int i = 0; i < size; i++) {
        elem *x = a + (size_t)i * size;
        for (int k = 0, pending = 0; k < i; k++) {
            elem lead = reduce(r, x[k]);
            if (is_zero(r, lead)) continue;
            if (pending++ == r->budget) reduce_all(r, x + k, size - k), pending = 1;
            elem factor = negate(r, multiply(r, lead, inverses[k]));
            add_scaled(r, x + k + 1, a + (size_t)k * size + k + 1, size - k - 1, factor);
        }
        reduce_all(r, x + i, size - i);
        spend(job, (int64_t)(i + 1) * size);
        int pivot = i;
        while (pivot < size && is_zero(r, x[pivot])) pivot++;
        if (pivot == size) return constant(0);
        if (pivot != i) {
            for (elem *y = a; y < a + (size_t)size * size; y += size) {
                elem swapped = y[i];
                y[i] = y[pivot], y[pivot] = swapped;
            }
            product = negate(r, product);
        }
        product = multiply(r, product, x[i]);
        inverses[i] = invert(r, x[i]);
    }
    return product;
}

/* Turn the values at 0, 1, ..., count - 1 into coefficients, through Newton's form. */
static void interpolate(pm_job *job, ring *r, elem *c, int count) {
    elem minus_one = negate(r, constant(1));
    for (int step = 1; step < count; step++) {
        elem scale = invert(r, from_word(r, step));
        for (int k = count - 1; k >= step; k--)
            c[k] = multiply(r, reduce(r, add_product(r, c[k], minus_one, c[k - 1])), scale);
        spend(job, 4 * (int64_t)count);
    }
    for (int point = count - 2; point > 0; point--) {
        elem minus_point = negate(r, from_word(r, point));
        for (int k = point; k < count - 1; k++)
            c[k] = reduce(r, add_product(r, c[k], minus_point, c[k + 1]));
        spend(job, 2 * (int64_t)count);
    }
}

static void determinant_by_points(pm_job *job, pm_matrix *m, int degree) {
    ring *r = &m->ring;
    int size = m->height, longest = 1;
    EACH_ENTRY(m, p) longest = MAX(longest, p->length);
    elem *powers = SCRATCH(job, elem, longest), *inverses = SCRATCH(job, elem, size);
    elem *values = SCRATCH(job, elem, (size_t)size * size);
    poly result = {0};
    lengthen(job, m, &result, (int64_t)degree + 1);
    powers[0] = constant(1);
    for (int point = 0; point <= degree; point++) {
        elem x = from_word(r, point), *value = values;
        for (int k = 1; k < longest; k++) powers[k] = multiply(r, powers[k - 1], x);
        EACH_ENTRY(m, p) *value++ = evaluate(r, p, powers);
        spend(job, (int64_t)size * size * longest);
        result.c[point] = constant_determinant(job, r, values, size, inverses);
    }
    interpolate(job, r, result.c, result.length);
    trim(r, &result);
    set_single(job, m, result);
}
