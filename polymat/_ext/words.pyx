"""Number theory on machine words. See words.pyi for the interface."""

from libc.stdint cimport int64_t, uint64_t

from .limbs cimport (
    LIMB_BITS, Steps, bit_length, certain_steps, from_limbs, leading_word, to_limbs, transform,
)

import array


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
