# Natural numbers as limbs of seven bytes. That leaves room for a sign, so one signed product serves.

from libc.stdint cimport int64_t, uint8_t, uint64_t


cdef extern from * nogil:
    ctypedef long long wide "__int128"
    int __builtin_clzll(unsigned long long)

cdef extern from *:
    const uint64_t LIMB_MASK "((UINT64_C(1) << 56) - 1)"

cdef enum:
    LIMB_BYTES = 7
    LIMB_BITS = 56


cdef struct Steps:
    # The sizes of the cofactors. Their signs form a chequerboard that flips with each step.
    uint64_t p, q, r, s
    bint odd


cdef inline Steps certain_steps(uint64_t x, uint64_t y) noexcept nogil:
    """Run Euclid on leading words while Jebelean's condition shows that the quotients are true."""
    cdef Steps t = Steps(1, 0, 0, 1, False)
    cdef uint64_t quotient, rest, cofactor
    while y >> 16:
        quotient = x // y
        rest, cofactor = x - quotient * y, t.q + quotient * t.s
        if cofactor >> 31 or rest < cofactor or y - rest < cofactor + t.s:
            break
        x, y = y, rest
        t = Steps(t.r, t.s, t.p + quotient * t.r, cofactor, not t.odd)
    return t


cdef inline void transform(uint64_t *x, uint64_t *y, Py_ssize_t size,
                           int64_t p, int64_t q, int64_t r, int64_t s) noexcept nogil:
    """Replace x and y by p x + q y and r x + s y, which are not negative and fit."""
    cdef wide first = 0, second = 0
    cdef Py_ssize_t k
    for k in range(size):
        first += <wide>p * <int64_t>x[k] + <wide>q * <int64_t>y[k]
        second += <wide>r * <int64_t>x[k] + <wide>s * <int64_t>y[k]
        x[k], y[k] = <uint64_t>first & LIMB_MASK, <uint64_t>second & LIMB_MASK
        first >>= LIMB_BITS
        second >>= LIMB_BITS


cdef inline Py_ssize_t bit_length(const uint64_t *x, Py_ssize_t size) noexcept nogil:
    while size and not x[size - 1]:
        size -= 1
    return LIMB_BITS * (size - 1) + 64 - __builtin_clzll(x[size - 1]) if size else 0


cdef inline uint64_t leading_word(const uint64_t *x, Py_ssize_t cut) noexcept nogil:
    x += cut // LIMB_BITS
    cut %= LIMB_BITS
    return x[0] >> cut | x[1] << (LIMB_BITS - cut) | x[2] << (LIMB_BITS - cut) << LIMB_BITS


cdef inline to_limbs(value, uint64_t *limbs, Py_ssize_t size):
    cdef bytes data = value.to_bytes(LIMB_BYTES * size, "little")
    cdef const uint8_t *byte = data
    cdef Py_ssize_t k
    for k in range(LIMB_BYTES * size):
        limbs[k // LIMB_BYTES] |= <uint64_t>byte[k] << 8 * (k % LIMB_BYTES)


cdef inline from_limbs(const uint64_t *limbs, Py_ssize_t size):
    cdef bytearray data = bytearray(LIMB_BYTES * size)
    cdef uint8_t *byte = data
    cdef Py_ssize_t k
    for k in range(LIMB_BYTES * size):
        byte[k] = <uint8_t>(limbs[k // LIMB_BYTES] >> 8 * (k % LIMB_BYTES))
    return int.from_bytes(data, "little")
