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

cdef enum:
    DIGIT_BITS = 24
    DIGIT_MASK = 0xffffff

cdef object from_bytes = int.from_bytes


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
        cdef int overflow, sign
        cdef int64_t small = PyLong_AsLongLongAndOverflow(value, &overflow)
        cdef Py_ssize_t k, count, start
        cdef uint64_t rest = -<uint64_t>small if small < 0 else small
        cdef const uint8_t *data
        cdef int32_t *digit
        if overflow:
            count = (value.bit_length() + DIGIT_BITS - 1) // DIGIT_BITS
            raw = abs(value).to_bytes(3 * count, "little")
            data = <const uint8_t *>PyBytes_AS_STRING(raw)
            start = extend(self.digits, count)
            digit = <int32_t *>self.digits.data.as_voidptr + start
            for k in range(count):
                digit[k] = overflow * (data[3 * k] | data[3 * k + 1] << 8 | data[3 * k + 2] << 16)
            digit += count - 3
            self.add_size(
                fabs(digit[0] + ldexp(digit[1] + ldexp(digit[2], DIGIT_BITS), DIGIT_BITS)),
                DIGIT_BITS * (count - 3))
        else:
            self.add_size(<double>rest, 0)
            sign = -1 if small < 0 else 1
            while rest:
                start = extend(self.digits, 1)
                self.digits.data.as_ints[start] = sign * <int32_t>(rest & DIGIT_MASK)
                rest >>= DIGIT_BITS
        start = extend(self.starts, 1)
        self.starts.data.as_longlongs[start] = len(self.digits)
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
    cdef Py_ssize_t k
    for row in rows:
        PyErr_CheckSignals()
        for entry in row:
            k = extend(lengths, 1)
            extend(denominator_of, 1)
            extend(log_norms, 1)
            lengths.data.as_ints[k] = 0
            denominator_of.data.as_ints[k] = -1
            log_norms.data.as_doubles[k] = -INFINITY
            if not entry:
                continue
            coefficients = entry.numer().coeffs()
            for coefficient in coefficients:
                numbers.append(PyNumber_Long(coefficient))
            lengths.data.as_ints[k] = len(coefficients)
            log_norms.data.as_doubles[k] = numbers.take_log_size()
            denominator = PyNumber_Long(entry.denom())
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
            for k in range(count):  # indexing is faster here than coeffs()
                coefficient = PyNumber_Long(PyObject_GetItem(entry, k))
                words.data.as_ulonglongs[start + k] = PyLong_AsUnsignedLongLong(coefficient)
    return lengths.tobytes(), words.tobytes()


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
