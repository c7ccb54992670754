# The part of `direct` that goes from the residues of a few batches to fractions.
#
# A fraction is only guessed. What is certain is that it has those residues, and how long it is.

cdef enum:
    MOST_BATCHES = 32
    MOST_PRIMES = MOST_BATCHES * PM_LANES
    MOST_WEIGHTS = MOST_PRIMES // 2 + 1
    MOST_LIMBS = MOST_PRIMES * 24 // LIMB_BITS + 5  # `leading_word` reads past the last one
    SLACK_BITS = 32  # a number counts as short when it is this much shorter than the modulus
    HALF_LIMB = 1 << LIMB_BITS // 2

cdef double SHORT = 0.5**SLACK_BITS
cdef bytes ONE = b"\1"


@cython.final
cdef class Modulus:
    """The product M of some primes, of which each pair of neighbours has a cofactor in M."""

    cdef int count, size, bits  # of primes, of limbs, and the floor of log2(M)
    cdef double primes[MOST_PRIMES]
    cdef double reciprocals[MOST_PRIMES]
    cdef double inverses[MOST_PRIMES]  # of M / p modulo p
    cdef uint64_t product[MOST_LIMBS]
    cdef array.array table  # limb by limb: the cofactors, and then M

    def __cinit__(self, primes):
        whole = prod(primes)
        self.count, self.bits = len(primes), whole.bit_length() - 1
        self.size = whole.bit_length() // LIMB_BITS + 1
        for i, prime in enumerate(primes):
            self.primes[i], self.reciprocals[i] = prime, 1.0 / prime
            self.inverses[i] = pow(whole // prime, -1, prime)
        to_limbs(whole, self.product, self.size)
        numbers = [whole // (p * q) for p, q in zip(primes[::2], primes[1::2])] + [whole]
        self.table = array.array(
            "q", [x >> LIMB_BITS * k & LIMB_MASK for k in range(self.size) for x in numbers])

    cdef inline double reduced(self, double x, int i) noexcept:
        """Return a residue of an integer below 2^53, that is at most 2 larger than the prime."""
        return x - <int64_t>(x * self.reciprocals[i]) * self.primes[i]

    cdef bint combine(self, const int64_t *weights, uint64_t *limbs) noexcept:
        """Write the combination in two's complement, and return whether it is negative."""
        cdef const int64_t *limb = <int64_t *>self.table.data.as_voidptr
        cdef int j, k, count = self.count // 2 + 1
        cdef wide total = 0, other
        for k in range(self.size):
            other = <wide>weights[count - 1] * limb[count - 1]
            for j in range(0, count - 1, 4):
                total += <wide>weights[j] * limb[j] + <wide>weights[j + 1] * limb[j + 1]
                other += <wide>weights[j + 2] * limb[j + 2] + <wide>weights[j + 3] * limb[j + 3]
            total += other
            limb += count
            limbs[k] = <uint64_t>total & LIMB_MASK
            total >>= LIMB_BITS
        return total < 0

    cdef int denominator(self, const uint64_t *residue, uint64_t *found) noexcept:
        """Run Euclid up to a huge quotient, and return the limbs of that cofactor; 0 for none."""
        cdef uint64_t[4][MOST_LIMBS] memory
        cdef uint64_t *x = memory[0]
        cdef uint64_t *y = memory[1]
        cdef uint64_t *s = memory[2]
        cdef uint64_t *t = memory[3]
        cdef int k, size = self.size, used = 1, bits, cut
        cdef int64_t sign, quotient
        cdef Steps steps
        for k in range(size + 3):
            x[k], y[k], s[k], t[k] = self.product[k], residue[k] if k < size else 0, 0, k == 0
        while (bits := bit_length(x, size)) - bit_length(y, size) < SLACK_BITS:
            if bits < SLACK_BITS:
                return 0
            size, cut = bits // LIMB_BITS + 1, max(bits - 63, 0)
            steps = certain_steps(leading_word(x, cut), leading_word(y, cut))
            if steps.q:
                sign = -1 if steps.odd else 1
                transform(x, y, size, sign * steps.p, -sign * steps.q, -sign * steps.r, sign * steps.s)
                transform(s, t, used + 1, steps.p, steps.q, steps.r, steps.s)
            else:  # a quotient that may be too low, in which case no swap follows
                quotient = max(leading_word(x, cut) // (leading_word(y, cut) + 1), 1u)
                transform(x, y, size, 1, -quotient, 0, 1)
                transform(s, t, used + 1, 1, quotient, 0, 1)
                if is_less(x, y, size):
                    x, y, s, t = y, x, t, s
            used += (s[used] | t[used]) != 0
        memcpy(found, t, used * sizeof(uint64_t))
        return used


cdef inline bint is_less(const uint64_t *x, const uint64_t *y, int size) noexcept:
    while size > 1 and x[size - 1] == y[size - 1]:
        size -= 1
    return x[size - 1] < y[size - 1]


cdef struct Extent:
    # A matrix has a denominator of at most 2^scale, and over it integers of at most 2^height.
    int64_t scale, height
    int64_t longest  # entry


@cython.final
cdef class Lifting:
    """Lifts the entries of one matrix, over a denominator that grows when it has to."""

    cdef Modulus modulus
    cdef const pm_kernels *kernels
    cdef pm_residues residues
    cdef uint8_t *numerators  # of all coefficients, with `modulus.size` limbs each
    cdef double multipliers[MOST_PRIMES]  # the inverses, times the denominator
    cdef object denominator
    cdef bytes encoded
    cdef Extent extent

    cdef void start(self, Modulus modulus, const float **residues, uint8_t *numerators) noexcept:
        self.modulus, self.kernels, self.numerators = modulus, chosen_lane_kernels(), numerators
        self.residues = pm_residues(
            modulus.count // PM_LANES, &modulus.primes[0], &modulus.reciprocals[0], residues)
        memcpy(self.multipliers, modulus.inverses, modulus.count * sizeof(double))
        self.denominator, self.encoded, self.extent = 1, ONE, Extent(0, 0, 0)

    cdef bytes lift(self, Py_ssize_t first, Py_ssize_t length):
        """Write the numerators of an entry and return their denominator, or None for too few primes."""
        cdef Py_ssize_t stuck
        self.extent.longest = max(self.extent.longest, length)
        if self.extent.scale:
            if self.write(first, length, self.modulus.inverses, self.extent.scale) < 0:
                return ONE
        while (stuck := self.write(first, length, self.multipliers, 0)) >= 0:
            if not self.extend(stuck):
                return None
        return self.encoded

    cdef Py_ssize_t write(self, Py_ssize_t first, Py_ssize_t length, const double *multipliers,
                          int64_t missing_bits) noexcept:
        """Return the index of a number that is not short, or -1 once all are written."""
        cdef int64_t weights[MOST_WEIGHTS]
        cdef uint64_t limbs[MOST_LIMBS]
        cdef uint64_t filler
        cdef uint8_t *number
        cdef int k, size = self.modulus.size, bits = 0
        cdef Py_ssize_t index
        for index in range(first, first + length):
            if fabs(self.kernels.weigh(&self.residues, index, multipliers, weights)) > SHORT:
                return index
            filler = LIMB_MASK if self.modulus.combine(weights, limbs) else 0
            number = self.numerators + index * size * LIMB_BYTES
            for k in range(size - 1):  # the next limb overwrites the spare byte
                memcpy(number + k * LIMB_BYTES, limbs + k, 8)
            memcpy(number + (size - 1) * LIMB_BYTES, limbs + size - 1, LIMB_BYTES)
            for k in range(size):
                limbs[k] ^= filler
            bits = max(bits, bit_length(limbs, size))
        self.extent.height = max(self.extent.height, bits + missing_bits)
        return -1

    cdef bint extend(self, Py_ssize_t index) except -1:
        """Multiply the denominator by one that makes this number short, if there is one."""
        cdef Modulus m = self.modulus
        cdef int64_t weights[MOST_WEIGHTS]
        cdef uint64_t limbs[MOST_LIMBS]
        cdef int i, k, size, bits
        cdef double rest
        if self.kernels.weigh(&self.residues, index, self.multipliers, weights) < 0:
            for i in range(m.count // 2 + 1):
                weights[i] = -weights[i]
        m.combine(weights, limbs)
        size = m.denominator(limbs, limbs)
        bits = bit_length(limbs, size)
        self.extent.scale += bits
        self.extent.height += bits
        if bits < 2 or self.extent.height >= m.bits:
            return False
        for i in range(m.count):
            rest = 0
            for k in range(size - 1, -1, -1):
                rest = m.reduced(rest * HALF_LIMB + <int64_t>(limbs[k] // HALF_LIMB), i)
                rest = m.reduced(rest * HALF_LIMB + <int64_t>(limbs[k] % HALF_LIMB), i)
            if fabs(rest) in (0, m.primes[i]):  # the fraction would have no residue
                return False
            self.multipliers[i] = m.reduced(self.multipliers[i] * rest, i)
        self.denominator *= from_limbs(limbs, size)
        self.encoded = self.denominator.to_bytes(self.extent.scale // 8 + 1, "little")
        return True
