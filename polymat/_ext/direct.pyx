"""Forms of small matrices in one call, from the rows to the proof. See direct.pyi."""

cimport cython
from cpython cimport array
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.math cimport ceil, fabs, log2
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memcpy

from .images cimport check, chosen_lane_kernels, interrupted, word_kernels
from .kernels cimport *
from .limbs cimport *
from .native cimport rational_poly, word_poly

import array
import math
from math import lcm, prod

from flint import fmpq_poly

from .packing import pack_rationals, pack_words

include "fractions.pxi"

FORM, QUOTIENT, TRANSFORMS = PM_FORM, PM_QUOTIENT, PM_TRANSFORMS
KERNEL, INVERSE, DETERMINANT = PM_KERNEL, PM_INVERSE, PM_DETERMINANT
PRIME_COUNT = MOST_PRIMES

cdef enum:
    MOST_LINES = 64
    LARGEST_SHIFT = 1 << 28  # far below the gaps that the kernel adds
    FREE_BATCHES = 2  # tried even where a generic matrix would need too many
    MOST_BATCH_BITS = 24 * PM_LANES
    ALL_LANES = (1 << PM_LANES) - 1

cdef object ZERO = fmpq_poly()


cdef struct Part:
    int height, left, width


@cython.final
cdef class Task:
    """One goal for one matrix, and the layout of the kernel's result."""

    cdef int height, width, goal
    cdef int64_t levels[MOST_LINES]
    cdef const int64_t *shift
    cdef int result_height, result_width
    cdef bytes lengths
    cdef Py_ssize_t count  # of coefficients

    cdef bint read(self, list rows, int width, shift, int goal, int64_t most_terms) except -1:
        """Return whether it is small enough."""
        self.height, self.width, self.goal = len(rows), width, goal
        if not (PM_FORM <= goal <= PM_DETERMINANT and width >= 0):
            raise ValueError("bad goal or width")
        if goal == PM_DETERMINANT and width != len(rows):
            raise ValueError("the matrix is not square")
        if max(len(rows), width) > MOST_LINES:
            return False
        for row in rows:
            if len(row) != width:
                raise ValueError("bad shape")
            for entry in <list?>row:
                most_terms -= len(entry)
        if most_terms < 0:
            return False
        cdef int j
        for j in range(0 if shift is None else width):
            if abs(shift[j]) > LARGEST_SHIFT:
                return False
            self.levels[j], self.shift = shift[j], self.levels
        return True

    cdef bytes run(self, const pm_kernels *kernels, pm_job *job, pm_matrix *matrix, unsigned lanes):
        """Return the residues, or None if a prime fails or the degrees differ from the last run."""
        cdef unsigned live
        cdef int height, width
        check(kernels.decompose(job, matrix, self.shift, self.goal))
        kernels.describe(matrix, &height, &width, &live)
        if live != lanes:
            return None
        cdef bytes lengths = PyBytes_FromStringAndSize(NULL, 4 * height * width)
        self.count = kernels.store_lengths(matrix, <int32_t *>PyBytes_AS_STRING(lengths))
        if self.lengths is not None and lengths != self.lengths:
            return None
        self.lengths, self.result_height, self.result_width = lengths, height, width
        cdef bytes residues = PyBytes_FromStringAndSize(NULL, self.count * kernels.residue_bytes)
        kernels.store(matrix, PyBytes_AS_STRING(residues))
        return residues

    cdef inline int32_t length(self, Py_ssize_t entry) noexcept:
        return (<const int32_t *>PyBytes_AS_STRING(self.lengths))[entry]

    cdef bint is_worth(self, int64_t batches, Extent given, int64_t most_residues) noexcept:
        """Past the first batches, expect a generic answer: ratios of a Sylvester matrix's minors."""
        cdef int32_t longest = 0
        cdef Py_ssize_t k
        for k in range(self.result_height * self.result_width if batches > FREE_BATCHES else 0):
            longest = max(longest, self.length(k))
        cdef int64_t generic = 2 * given.height * self.height * longest // MOST_BATCH_BITS
        return batches <= MOST_BATCHES and max(batches, generic) * self.count <= most_residues

    cdef int parts(self, Part *parts) noexcept:
        """Find the matrices in the result, and return their number."""
        cdef int i, j, rank = self.height if self.goal == PM_TRANSFORMS else 0
        if self.goal > PM_TRANSFORMS:
            parts[0] = Part(self.result_height, 0, self.result_width)
            return 1
        for i in range(rank, self.height):
            for j in range(self.width):
                if self.length(i * self.result_width + j):
                    rank = i + 1
        parts[0] = Part(rank, 0, self.width)
        parts[1] = Part(self.height, self.width, rank)
        parts[2] = Part(self.height, self.width + self.height, self.height)
        return self.goal - PM_FORM + 1

    cdef Py_ssize_t start_of(self, Py_ssize_t entry, Py_ssize_t known, Py_ssize_t start) noexcept:
        """Return the index of an entry's first coefficient, given that of an earlier entry."""
        while known < entry:
            start += self.length(known)
            known += 1
        return start


def modulo_word(list rows, int width, shift, int goal, int64_t most_terms, zero):
    cdef Task task = Task.__new__(Task)
    if not task.read(rows, width, shift, goal, most_terms):
        return None
    cdef const pm_kernels *kernels = word_kernels()
    cdef uint64_t prime = zero.modulus()
    cdef bytes lengths, words
    cdef pm_job job
    job.interrupted = interrupted
    lengths, words = pack_words(rows)
    cdef pm_matrix *matrix = kernels.create(&prime, 1)
    if not matrix:
        raise MemoryError
    try:
        check(kernels.load_words(
            &job, matrix, task.height, width, <int32_t *>PyBytes_AS_STRING(lengths),
            <uint64_t *>PyBytes_AS_STRING(words)))
        words = task.run(kernels, &job, matrix, 1)
    finally:
        kernels.destroy(matrix)
    if words is None:
        return None
    cdef const uint64_t *word = <uint64_t *>PyBytes_AS_STRING(words)
    cdef Py_ssize_t k
    cdef list entries = []
    for k in range(task.result_height * task.result_width):
        entries.append(word_poly(zero, word, task.length(k)))
        word += task.length(k)
    return matrices(task, entries, 3)


cdef list matrices(Task task, list entries, int most):
    cdef Part parts[3]
    cdef int i, k, first
    cdef list found = [], rows
    for k in range(min(task.parts(parts), most)):
        rows = []
        for i in range(parts[k].height):
            first = i * task.result_width + parts[k].left
            rows.append(entries[first : first + parts[k].width])
        found.append(rows)
    return found


cdef int64_t product_bits(Extent x, Extent y, Extent z, int inner) noexcept:
    """Bound X Y - Z over the product of the denominators."""
    cdef int terms = 64 - __builtin_clzll(inner * min(x.longest, y.longest) | 1)
    return max(x.height + y.height + terms + z.scale, z.height + x.scale + y.scale) + 1


cdef int64_t needed_bits(Task task, Extent a, const Extent *found) noexcept:
    """Return b such that the identities hold over Q if they do modulo more than 2^b."""
    cdef Extent unit = Extent(0, 0, 1)  # of the identity, and of zero
    if task.goal == PM_KERNEL or task.goal == PM_INVERSE:
        return product_bits(found[0], a, unit, task.height)
    cdef int64_t bits = product_bits(found[1], found[0], a, task.height)
    if task.goal == PM_TRANSFORMS:
        return max(bits, product_bits(found[2], found[1], unit, task.height))
    cdef int size = min(task.height, task.width)
    return max(bits, <int64_t>ceil(size * (a.height + log2(size + 1) / 2)))  # of a minor


cdef Extent input_extent(bytes lengths, bytes log_norms, list denominators):
    """Its height bounds even the sum of the sizes of an entry's coefficients."""
    cdef double scale = math.log2(lcm(*denominators)) if denominators else 0, norm = 0
    cdef Py_ssize_t k, longest = 0
    for k in range(len(lengths) // 4):
        norm = max(norm, (<double *>PyBytes_AS_STRING(log_norms))[k])
        longest = max(longest, (<int32_t *>PyBytes_AS_STRING(lengths))[k])
    return Extent(<int64_t>(scale + 1.01), <int64_t>(scale + norm + 1.01), longest)


@cython.final
cdef class Primes:
    cdef list primes, moduli
    cdef array.array words

    def __cinit__(self, primes):
        self.primes, self.moduli = list(primes), [None] * (MOST_BATCHES + 1)
        self.words = array.array("Q", self.primes)
        if len(set(self.primes)) != len(self.primes) or len(self.primes) != MOST_PRIMES:
            raise ValueError(f"{MOST_PRIMES} distinct primes are needed")
        if not 2**20 < min(self.primes) < max(self.primes) < 2**24:
            raise ValueError("a prime does not fit a lane")

    cdef Modulus modulus(self, int batches):
        if self.moduli[batches] is None:
            self.moduli[batches] = Modulus(self.primes[: batches * PM_LANES])
        return self.moduli[batches]

    cdef bytes image(self, Task task, const pm_rationals *a, int batch):
        cdef const pm_kernels *kernels = chosen_lane_kernels()
        cdef pm_matrix *matrix = kernels.create(
            <uint64_t *>self.words.data.as_voidptr + batch * PM_LANES, ALL_LANES)
        cdef pm_job job
        job.interrupted = interrupted
        if not matrix:
            raise MemoryError
        try:
            check(kernels.load_rationals(&job, matrix, a))
            return task.run(kernels, &job, matrix, ALL_LANES)
        finally:
            kernels.destroy(matrix)

    def over_rationals(self, list rows, int width, shift, int goal, int64_t most_terms,
                       int64_t most_residues):
        if goal == PM_DETERMINANT:
            raise ValueError("a determinant has no identity to prove it")
        cdef Task task = Task.__new__(Task)
        if not task.read(rows, width, shift, max(goal, <int>PM_QUOTIENT), most_terms):
            return None
        cdef bytes lengths, denominator_of, starts, digits, log_norms
        cdef list denominators, images = []
        lengths, denominator_of, starts, digits, log_norms, denominators = pack_rationals(rows)
        cdef pm_rationals a = pm_rationals(
            task.height, width, len(starts) // 8 - 1 - len(denominators), len(denominators),
            <int32_t *>PyBytes_AS_STRING(lengths), <int32_t *>PyBytes_AS_STRING(denominator_of),
            <int64_t *>PyBytes_AS_STRING(starts), <int32_t *>PyBytes_AS_STRING(digits))
        cdef Extent given = input_extent(lengths, log_norms, denominators)
        cdef Candidate candidate = Candidate.__new__(Candidate)
        cdef int64_t needed = given.height, batches = 0
        while True:
            batches = max(batches + 1 + batches // 3, needed // MOST_BATCH_BITS + 1)
            while len(images) < batches:
                if not task.is_worth(batches, given, most_residues):
                    return None
                images.append(residues := self.image(task, &a, len(images)))
                if residues is None or batches * task.count > most_residues:
                    return None
                candidate.residues[len(images) - 1] = <float *>PyBytes_AS_STRING(residues)
            if candidate.lift(task, self.modulus(batches)):
                if (needed := needed_bits(task, given, candidate.extents)) < candidate.modulus.bits:
                    return candidate.built(task, 1 if goal == PM_FORM else 3)


@cython.final
cdef class Candidate:
    """All entries of a result, as numerators and a denominator each."""

    cdef const float *residues[MOST_BATCHES]
    cdef Modulus modulus
    cdef bytes numerators
    cdef list denominators
    cdef Extent extents[3]

    cdef bint lift(self, Task task, Modulus modulus) except -1:
        """The last matrix comes first, as it is the likeliest to need more primes."""
        cdef Lifting lifting = Lifting.__new__(Lifting)
        cdef Part parts[3]
        cdef Py_ssize_t i, k, entry, known, start, first
        self.modulus = modulus
        self.numerators = PyBytes_FromStringAndSize(NULL, task.count * modulus.size * LIMB_BYTES)
        self.denominators = [None] * (task.result_height * task.result_width)
        for k in range(task.parts(parts) - 1, -1, -1):
            lifting.start(modulus, self.residues, <uint8_t *>PyBytes_AS_STRING(self.numerators))
            known = start = 0
            for i in range(parts[k].height):
                first = i * task.result_width + parts[k].left
                for entry in range(first, first + parts[k].width):
                    start, known = task.start_of(entry, known, start), entry
                    if (below := lifting.lift(start, task.length(entry))) is None:
                        return False
                    self.denominators[entry] = below
            self.extents[k] = lifting.extent
        return True

    cdef list built(self, Task task, int most):
        """Return the first matrices."""
        cdef const uint8_t *number = self.numerators
        cdef Py_ssize_t k, size = self.modulus.size * LIMB_BYTES
        cdef list entries = [ZERO] * len(self.denominators)
        for k in range(len(entries)):
            if task.length(k) and (most > 1 or k % task.result_width < task.width):
                entries[k] = rational_poly(number, size, task.length(k), self.denominators[k])
            number += task.length(k) * size
        return matrices(task, entries, most)
