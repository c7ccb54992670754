from libc.stdint cimport int64_t

# A polynomial as python-flint lays it out. Reading it in place is far faster than making an
# object of each coefficient. It is never written, and used only if it passes a check.
cdef extern from *:
    """
    typedef struct {
        PyObject_HEAD
        void *methods;
        const int64_t *coefficients;
        int64_t capacity, length, denominator_or_modulus;
    } flint_poly;
    """
    ctypedef struct flint_poly:
        const int64_t *coefficients
        int64_t capacity, length, denominator_or_modulus


cdef const flint_poly *short_rationals(entry) noexcept
