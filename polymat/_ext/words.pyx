"""Number theory on machine words. See words.pyi for the interface."""

from libc.stdint cimport int64_t, uint8_t, uint64_t

import array


cdef extern from * nogil:
    ctypedef long long wide "__int128"
    int __builtin_clzll(unsigned long long)

# Limbs of seven bytes leave room for a sign, so one signed product serves.
cdef enum:
    LIMB_BYTES = 7
    LIMB_BITS = 56

cdef uint64_t LIMB_MASK = (<uint64_t>1 << LIMB_BITS) - 1


cdef bint is_strong_probable_prime(uint64_t n, uint64_t base) noexcept:
    cdef uint64_t odd = n - 1, power = 1
    cdef int twos = 0
    while not odd & 1:
        odd >>= 1
        twos += 1
    while odd:
        if odd & 1:
            power = power * base % n
        base = base * base % n
        odd >>= 1
    if power == 1:
        return True
    while twos and power != n - 1:
        power = power * power % n
        twos -= 1
    return twos > 0


def primes_below(int64_t limit, int64_t floor, int64_t step, Py_ssize_t count):
    # The bases 2, 3 and 5 decide primality below 25,326,001 (Pomerance, Selfridge, Wagstaff).
    if not (13 < floor and limit <= 2**24 and step > 0 and step % 2 == 0):
        raise ValueError("bad range")
    cdef int64_t n = (limit - 2) // step * step + 1
    primes = []
    while n > floor and len(primes) < count:
        if (
            n % 3 and n % 5 and n % 7 and n % 11 and n % 13
            and is_strong_probable_prime(n, 2)
            and is_strong_probable_prime(n, 3)
            and is_strong_probable_prime(n, 5)
        ):
            primes.append(n)
        n -= step
    return primes


cdef struct Steps:
    # The sizes of the cofactors. Their signs form a chequerboard that flips with each step.
    uint64_t p, q, r, s
    bint odd


cdef Steps certain_steps(uint64_t x, uint64_t y) noexcept nogil:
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


cdef void transform(uint64_t *x, uint64_t *y, Py_ssize_t size,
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


cdef to_limbs(value, uint64_t *limbs, Py_ssize_t size):
    cdef bytes data = value.to_bytes(LIMB_BYTES * size, "little")
    cdef const uint8_t *byte = data
    cdef Py_ssize_t k
    for k in range(LIMB_BYTES * size):
        limbs[k // LIMB_BYTES] |= <uint64_t>byte[k] << 8 * (k % LIMB_BYTES)


cdef from_limbs(const uint64_t *limbs, Py_ssize_t size):
    cdef bytearray data = bytearray(LIMB_BYTES * size)
    cdef uint8_t *byte = data
    cdef Py_ssize_t k
    for k in range(LIMB_BYTES * size):
        byte[k] = <uint8_t>(limbs[k // LIMB_BYTES] >> 8 * (k % LIMB_BYTES))
    return int.from_bytes(data, "little")


def lehmer_steps(a, b, Py_ssize_t floor):
    if not 0 <= b <= a:
        raise ValueError("the numbers are not in order")
    cdef Py_ssize_t room = a.bit_length() // LIMB_BITS + 3, size = room, used = 1, bits, k
    cdef uint64_t[::1] memory = array.array("Q", bytes(8 * 6 * room))
    cdef uint64_t *x = &memory[0]
    cdef uint64_t *y = x + room
    cdef uint64_t *total = y + room  # four cofactors, row by row
    cdef Steps t
    cdef bint odd = False
    cdef int64_t sign
    to_limbs(a, x, room)
    to_limbs(b, y, room)
    total[0] = total[3 * room] = 1
    with nogil:
        while bit_length(y, size) > floor:
            bits = bit_length(x, size)
            size = bits // LIMB_BITS + 1
            t = certain_steps(leading_word(x, max(bits - 63, 0)), leading_word(y, max(bits - 63, 0)))
            if not t.q:
                break
            sign, odd = -1 if t.odd else 1, odd != t.odd
            transform(x, y, size, sign * t.p, -sign * t.q, -sign * t.r, sign * t.s)
            for k in range(2):
                transform(total + k * room, total + (k + 2) * room, used + 1, t.p, t.q, t.r, t.s)
            used += total[3 * room + used] != 0
    p, q, r, s = [from_limbs(total + k * room, used) for k in range(4)]
    return (-p, q, r, -s) if odd else (p, -q, -r, s)
