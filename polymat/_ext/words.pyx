"""Number theory on machine words. See words.pyi for the interface."""

from libc.stdint cimport int64_t, uint64_t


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


def lehmer_steps(a, b, Py_ssize_t floor, Py_ssize_t gap):
    cdef int64_t x, y, p, q, r, s, quotient
    cdef Py_ssize_t size, cut
    t00, t01, t10, t11 = 1, 0, 0, 1
    while b.bit_length() > floor:
        size = a.bit_length()
        if size - b.bit_length() >= gap:
            break
        cut = max(size - 60, 0)
        x, y, p, q, r, s = a >> cut, b >> cut, 1, 0, 0, 1
        # A quotient of the leading words is a true one if both ends of its range agree.
        while y + r > 0 and y + s > 0:
            quotient = (x + p) // (y + r)
            if quotient != (x + q) // (y + s) or quotient >> 29 or quotient * abs(s) >> 29:
                break
            x, y, p, q, r, s = y, x - quotient * y, r, s, p - quotient * r, q - quotient * s
        if q:
            e, f, g, h = <object>p, <object>q, <object>r, <object>s
        else:
            e, f, g, h = 0, 1, 1, -(a // b)
        a, b = e * a + f * b, g * a + h * b
        t00, t01, t10, t11 = (
            e * t00 + f * t10, e * t01 + f * t11, g * t00 + h * t10, g * t01 + h * t11)
    return t00, t01, t10, t11
