"""python-flint's polynomials to flat arrays and back. See packing.pyi for the interface."""

from cpython cimport array
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals
from cpython.long cimport PyLong_AsLongLongAndOverflow, PyLong_AsUnsignedLongLong
from cpython.number cimport PyNumber_Long
from cpython.object cimport PyObject_GetItem
from libc.math cimport INFINITY, exp2, fabs, ldexp, log2
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

import array

from flint import fmpq_poly, nmod_poly

cdef extern from "Python.h":
    ctypedef struct PyVarObject
    void Py_SET_SIZE(PyVarObject *, Py_ssize_t)

cdef enum:
    DIGIT_BITS = 24
    DIGIT_MASK = 0xffffff

cdef object from_bytes = int.from_bytes


cdef bint has_known_layout(sample, Py_ssize_t further_words) except -1:
    """Check the polynomial 3 + 5 z + 7 z^2, over 11 or modulo 11, before following its pointer."""
    if sizeof(void *) != 8 or type(sample).__basicsize__ != sizeof(flint_poly) + 8 * further_words:
        return False
    cdef const flint_poly *p = <const flint_poly *><void *>sample
    if not (p.length == 3 <= p.capacity < 64 and p.denominator_or_modulus == 11):
        return False
    return [p.coefficients[k] for k in range(3)] == [3, 5, 7]


cdef bint in_place = False


def read_in_place(bint wanted):
    global in_place
    in_place = (
        wanted
        and has_known_layout(fmpq_poly([3, 5, 7], 11), 0)
        and has_known_layout(nmod_poly([3, 5, 7], 11), 2)
    )
    return in_place


read_in_place(True)


cdef inline bint is_pointer(int64_t word) noexcept:
    """FLINT holds an integer below 2^62 in the word itself, and marks a pointer by the bits 01."""
    return word >> 62 == 1


cdef const flint_poly *short_rationals(entry) noexcept:
    """Return the polynomial in place, or NULL unless all its integers are single words."""
    if not in_place or type(entry) is not fmpq_poly:
        return NULL
    cdef const flint_poly *p = <const flint_poly *><void *>entry
    cdef int64_t k
    for k in range(p.length):
        if is_pointer(p.coefficients[k]):
            return NULL
    if is_pointer(p.denominator_or_modulus):
        return NULL
    return p


cdef inline Py_ssize_t extend(array.array values, Py_ssize_t count) except -1:
    """Make room for more items, and return the index of the first."""
    cdef Py_ssize_t start = len(values)
    array.resize_smart(values, start + count)
    return start


cdef class Numbers:
    """Integers as signed digits, and the sum of their sizes as mantissa * 2^exponent."""

    cdef array.array starts, digits
    cdef double mantissa
    cdef int64_t exponent

    def __cinit__(self):
        self.starts, self.digits = array.array("q", [0]), array.array("i")

    cdef int append(self, value) except -1:
        cdef int overflow
        cdef int64_t small = PyLong_AsLongLongAndOverflow(value, &overflow)
        if not overflow:
            return self.append_words(&small, 1)
        cdef Py_ssize_t k, count = (value.bit_length() + DIGIT_BITS - 1) // DIGIT_BITS
        cdef bytes raw = abs(value).to_bytes(3 * count, "little")
        cdef const uint8_t *data = raw
        cdef Py_ssize_t start = extend(self.digits, count)
        cdef int32_t *digit = <int32_t *>self.digits.data.as_voidptr + start
        for k in range(count):
            digit[k] = overflow * (data[3 * k] | data[3 * k + 1] << 8 | data[3 * k + 2] << 16)
        digit += count - 3
        self.add_size(
            fabs(digit[0] + ldexp(digit[1] + ldexp(digit[2], DIGIT_BITS), DIGIT_BITS)),
            DIGIT_BITS * (count - 3))
        k = extend(self.starts, 1)
        self.starts.data.as_longlongs[k] = start + count
        return 0

    cdef int append_words(self, const int64_t *words, Py_ssize_t count) except -1:
        cdef Py_ssize_t k, used = extend(self.digits, 3 * count), first = extend(self.starts, count)
        cdef uint64_t rest
        cdef int sign
        for k in range(count):
            sign = -1 if words[k] < 0 else 1
            rest = -<uint64_t>words[k] if words[k] < 0 else words[k]
            self.add_size(<double>rest, 0)
            while rest:
                self.digits.data.as_ints[used] = sign * <int32_t>(rest & DIGIT_MASK)
                rest >>= DIGIT_BITS
                used += 1
            self.starts.data.as_longlongs[first + k] = used
        Py_SET_SIZE(<PyVarObject *><void *>self.digits, used)
        return 0

    cdef inline void add_size(self, double mantissa, int64_t exponent) noexcept:
        if exponent == self.exponent:
            self.mantissa += mantissa
        elif exponent < self.exponent:
            self.mantissa += mantissa * exp2(exponent - self.exponent)
        else:
            self.mantissa = mantissa + self.mantissa * exp2(self.exponent - exponent)
            self.exponent = exponent

    cdef double take_log_size(self) noexcept:
        cdef double size = log2(self.mantissa) + self.exponent
        self.mantissa, self.exponent = 0, 0
        return size


def pack_rationals(rows):
    cdef array.array lengths = array.array("i"), denominator_of = array.array("i")
    cdef array.array log_norms = array.array("d")
    cdef Numbers numbers = Numbers()
    cdef dict denominators = {}
    cdef list coefficients
    cdef const flint_poly *direct
    cdef object denominator
    cdef Py_ssize_t k, length
    for row in rows:
        PyErr_CheckSignals()
        for entry in row:
            k = extend(lengths, 1)
            extend(denominator_of, 1)
            extend(log_norms, 1)
            lengths.data.as_ints[k] = 0
            denominator_of.data.as_ints[k] = -1
            log_norms.data.as_doubles[k] = -INFINITY
            direct = short_rationals(entry)
            if not (direct.length if direct else entry):
                continue
            if direct:
                numbers.append_words(direct.coefficients, direct.length)
                length, denominator = direct.length, direct.denominator_or_modulus
            else:
                coefficients = entry.numer().coeffs()
                for coefficient in coefficients:
                    numbers.append(PyNumber_Long(coefficient))
                length, denominator = len(coefficients), PyNumber_Long(entry.denom())
            lengths.data.as_ints[k] = length
            log_norms.data.as_doubles[k] = numbers.take_log_size()
            if denominator != 1:
                denominator_of[k] = denominators.setdefault(denominator, len(denominators))
    log_denominators = []
    for denominator in denominators:
        numbers.append(denominator)
        log_denominators.append(numbers.take_log_size())
    for k in range(len(lengths)):
        if denominator_of.data.as_ints[k] >= 0:
            log_norms.data.as_doubles[k] -= log_denominators[denominator_of.data.as_ints[k]]
    arrays = lengths, denominator_of, numbers.starts, numbers.digits, log_norms
    return (*[values.tobytes() for values in arrays], list(denominators))


def pack_words(rows):
    cdef array.array lengths = array.array("i"), words = array.array("Q")
    cdef Py_ssize_t k, count, start
    for row in rows:
        PyErr_CheckSignals()
        for entry in row:
            count = len(entry)
            k = extend(lengths, 1)
            lengths.data.as_ints[k] = count
            start = extend(words, count)
            if in_place and type(entry) is nmod_poly:
                for k in range(count):
                    words.data.as_longlongs[start + k] = (<flint_poly *><void *>entry).coefficients[k]
                continue
            for k in range(count):  # indexing is faster here than coeffs()
                coefficient = PyNumber_Long(PyObject_GetItem(entry, k))
                words.data.as_ulonglongs[start + k] = PyLong_AsUnsignedLongLong(coefficient)
    return lengths.tobytes(), words.tobytes()


def unpack_words(bytes lengths, bytes words, int height, int width, prime):
    if min(height, width) < 0 or len(lengths) != 4 * <int64_t>height * width:
        raise ValueError("bad shape")
    cdef const int32_t *length = <const int32_t *>PyBytes_AS_STRING(lengths)
    cdef const uint64_t *word = <const uint64_t *>PyBytes_AS_STRING(words)
    cdef Py_ssize_t _, j, k, left = len(words) // 8
    rows, zero = [], nmod_poly([], prime)
    for _ in range(height):
        PyErr_CheckSignals()
        row = [zero] * width
        for j in range(width):
            if not 0 <= length[j] <= left:
                raise ValueError("bad packing")
            if length[j]:
                row[j] = nmod_poly([word[k] for k in range(length[j])], prime)
            word += length[j]
            left -= length[j]
        length += width
        rows.append(row)
    return rows


def line_norms(bytes log_norms, Py_ssize_t count, Py_ssize_t step, Py_ssize_t length,
               Py_ssize_t stride):
    if count * length * 8 != len(log_norms):
        raise ValueError("bad shape")
    cdef const double *line = <const double *>PyBytes_AS_STRING(log_norms)
    cdef double top, total
    cdef Py_ssize_t i, k
    norms = []
    for i in range(count):
        top, total = -INFINITY, 0
        for k in range(length):
            top = max(top, line[i * step + k * stride])
        for k in range(length):
            if line[i * step + k * stride] > -INFINITY:
                total += exp2(2 * (line[i * step + k * stride] - top))
        norms.append(top + log2(total) / 2 if total else 0.0)
    return norms


def line_values(bytes table, Py_ssize_t count, Py_ssize_t step, Py_ssize_t length,
                Py_ssize_t stride, int32_t floor):
    if count * length * 4 != len(table):
        raise ValueError("bad shape")
    cdef const int32_t *line = <const int32_t *>PyBytes_AS_STRING(table)
    cdef int32_t value, previous
    cdef Py_ssize_t i, k
    cdef set values
    lines = []
    for i in range(count):
        values, previous = set(), floor
        for k in range(length):
            value = line[i * step + k * stride]
            if value > floor and value != previous:
                values.add(value)
                previous = value
        lines.append(values)
    return lines


def unpack_integers(bytes data, Py_ssize_t size):
    cdef const uint8_t *number = <const uint8_t *>PyBytes_AS_STRING(data)
    cdef Py_ssize_t _, k, used
    cdef uint8_t filler
    cdef uint64_t small
    integers = []
    for _ in range(len(data) // size):
        used, filler = size, 255 if number[size - 1] & 128 else 0
        while used and number[used - 1] == filler:
            used -= 1
        if used < 8:
            small = -<uint64_t>(filler & 1)
            for k in range(used - 1, -1, -1):
                small = small << 8 | number[k]
            integers.append(<int64_t>small)
        else:
            raw = PyBytes_FromStringAndSize(<const char *>number, min(used + 1, size))
            integers.append(from_bytes(raw, "little", signed=True))
        number += size
    return integers
