"""Exact minors of small matrices over Q, in 128-bit integers. See minors.pyi for the interface."""

from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.math cimport fabs
from libc.stdint cimport INT64_MAX, int64_t, uint8_t, uint64_t

from .native cimport flint_poly, rational_poly, short_rationals

cdef extern from *:
    ctypedef long long wide "__int128"
    int __builtin_popcount(unsigned)
    int __builtin_clzll(unsigned long long)

cdef enum:
    MOST_LINES = 8
    MOST_TERMS = 128  # of a minor
    MOST_WORK = 1 << 17  # past this, primes are faster

cdef double LARGEST_SUM = 2.0**126


cdef struct Row:
    const flint_poly *entries[MOST_LINES]
    int64_t factors[MOST_LINES]  # that bring the entries to the common denominator
    int64_t denominator, degree
    double norm  # the sum of the sizes of all coefficients over that denominator


cdef int64_t gcd(int64_t a, int64_t b) noexcept:
    while b:
        a, b = b, a % b
    return a


cdef bint read_row(Row *row, list entries) noexcept:
    """Return whether all the integers and the common denominator are single words."""
    cdef const flint_poly *p
    cdef int64_t step, k
    cdef Py_ssize_t j
    row.denominator, row.degree, row.norm = 1, 0, 0
    for j in range(len(entries)):
        p = row.entries[j] = short_rationals(entries[j])
        if not p:
            return False
        step = p.denominator_or_modulus // gcd(p.denominator_or_modulus, row.denominator)
        if row.denominator > INT64_MAX // step:
            return False
        row.denominator *= step
        row.degree = max(row.degree, p.length - 1)
    for j in range(len(entries)):
        p = row.entries[j]
        row.factors[j] = row.denominator // p.denominator_or_modulus
        for k in range(p.length):
            row.norm += fabs(<double>p.coefficients[k]) * row.factors[j]
    return True


cdef void expand(wide *table, int64_t *lengths, Py_ssize_t terms, const Row *row,
                 unsigned columns) noexcept:
    """Find the minor in these columns from the smaller ones, along its last row."""
    cdef wide *out = table + columns * terms
    cdef const wide *smaller
    cdef wide factor
    cdef int64_t j, k, power, length = 0
    cdef int sign = 1
    cdef unsigned rest
    for j in range(MOST_LINES - 1, -1, -1):
        if not columns >> j & 1:
            continue
        rest = columns ^ (1u << j)
        smaller = table + rest * terms
        if lengths[rest] and row.entries[j].length:
            length = max(length, lengths[rest] + row.entries[j].length - 1)
            for power in range(row.entries[j].length):
                factor = <wide>row.entries[j].coefficients[power] * (sign * row.factors[j])
                for k in range(lengths[rest]):
                    out[power + k] += factor * smaller[k]
        sign = -sign
    while length and not out[length - 1]:
        length -= 1
    lengths[columns] = length


def maximal_minors(list rows, Py_ssize_t width):
    cdef Py_ssize_t i, k, height = len(rows), terms = 1
    if not height <= width <= MOST_LINES:
        return None
    cdef Row lines[MOST_LINES]
    cdef double bound = 1
    cdef object denominator = 1
    for i in range(height):
        if len(<list?>rows[i]) != width:
            raise ValueError("bad shape")
        if not read_row(lines + i, rows[i]):
            return None
        terms += lines[i].degree
        bound *= max(lines[i].norm, 1)  # of every partial sum, in minors of every size
        denominator *= lines[i].denominator
    if terms > MOST_TERMS or terms * terms << width > MOST_WORK or bound > LARGEST_SUM:
        return None
    cdef int64_t lengths[1 << MOST_LINES]
    cdef wide *table = <wide *>PyMem_Calloc(terms << width, sizeof(wide))
    if not table:
        raise MemoryError
    cdef unsigned columns
    table[0] = lengths[0] = 1
    for columns in range(1, 1u << width):
        if __builtin_popcount(columns) <= height:
            expand(table, lengths, terms, lines + __builtin_popcount(columns) - 1, columns)
    try:
        below = denominator.to_bytes(MOST_LINES * 8, "little") if denominator != 1 else b"\1"
        return [
            rational_poly(<uint8_t *>(table + columns * terms), sizeof(wide), lengths[columns], below)
            for columns in range(1u << width)
            if __builtin_popcount(columns) == height
        ]
    finally:
        PyMem_Free(table)


def extent(list rows):
    cdef const flint_poly *p
    cdef int64_t k, longest = 0
    cdef uint64_t sizes = 1
    for row in rows:
        for entry in <list?>row:
            p = short_rationals(entry)
            if not p:
                return None
            longest = max(longest, p.length)
            sizes |= p.denominator_or_modulus
            for k in range(p.length):
                sizes |= max(p.coefficients[k], -p.coefficients[k])
    return longest, 64 - __builtin_clzll(sizes)
