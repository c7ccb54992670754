# The part of `images` that goes from residues to integers.

PIECE_BYTES = PM_PIECE_DIGITS * PM_DIGIT_BYTES
PIECE_BATCHES = (PM_PIECE_DIGITS - PM_TILE_DIGITS) // PM_LANES
MOST_LEAVES = PM_MOST_LEAVES


def probes(primes, bytes residues, uint64_t salt):
    require(len(primes) == PM_LANES, "there must be a prime for each lane")
    cdef array.array moduli = array.array("Q", primes)
    result = PyBytes_FromStringAndSize(NULL, PM_PROBES * lane_kernels.residue_bytes)
    lane_kernels.probe(
        <uint64_t *>moduli.data.as_voidptr, <const float *>PyBytes_AS_STRING(residues),
        len(residues) // lane_kernels.residue_bytes, salt, <float *>PyBytes_AS_STRING(result))
    return result


cdef class Combiner:
    cdef const pm_kernels *kernels
    cdef pm_table table
    cdef tuple residues
    cdef array.array addresses
    cdef int64_t count

    def __cinit__(self, primes, bytes live, factors, residues):
        self.kernels, self.residues = lane_kernels, tuple(residues)
        cdef int batches = len(self.residues)
        require(0 < batches == len(live) <= 4096, "bad number of batches")
        require(len(primes) == len(factors) == batches * PM_LANES, "bad lanes")
        cdef bytes batch
        self.addresses = array.array("Q")
        for batch in self.residues:
            self.addresses.append(<size_t>PyBytes_AS_STRING(batch))
        self.count = min(map(len, self.residues)) // self.kernels.residue_bytes
        self.table.residues = <const float *const *>self.addresses.data.as_voidptr
        self.table.batches = batches
        self.table.digits = (batches * PM_LANES // PM_TILE_DIGITS + 1) * PM_TILE_DIGITS
        cdef array.array moduli = array.array("Q", primes), words = array.array("Q", factors)
        cdef const uint8_t *masks = <const uint8_t *>PyBytes_AS_STRING(live)
        cdef pm_job job
        job.interrupted = interrupted
        with nogil:
            status = self.kernels.tabulate(
                &job, &self.table, <uint64_t *>moduli.data.as_voidptr, masks,
                <uint64_t *>words.data.as_voidptr)
        check(status)

    def __dealloc__(self):
        if self.kernels:
            self.kernels.release(&self.table.arena)

    def combine(self, int64_t first, int64_t count):
        require(0 <= first and 0 <= count <= self.count - first, "bad range")
        integers = PyBytes_FromStringAndSize(NULL, count * self.table.digits * PM_DIGIT_BYTES)
        cdef uint8_t *out = <uint8_t *>PyBytes_AS_STRING(integers)
        cdef pm_job job
        job.interrupted = interrupted
        with nogil:
            status = self.kernels.combine(&job, &self.table, first, count, out)
        check(status)
        return integers, self.table.digits * PM_DIGIT_BYTES


cdef class Merger:
    cdef const pm_kernels *kernels
    cdef pm_merger merger
    cdef tuple leaves
    cdef int64_t count

    def __cinit__(self, leaves, bytes numbers):
        self.leaves, self.count = tuple(leaves), INT64_MAX
        cdef int count = len(self.leaves)
        require(1 < count <= PM_MOST_LEAVES, "bad number of leaves")
        require(len(numbers) == (count + 1) * count * PIECE_BYTES, "bad cofactors")
        self.kernels, self.merger.leaves, self.merger.digits = lane_kernels, count, 2
        cdef Combiner leaf
        for k in range(count):
            leaf = <Combiner?>self.leaves[k]
            require(leaf.kernels == self.kernels and leaf.table.batches <= PIECE_BATCHES, "bad leaf")
            self.merger.tables[k] = &leaf.table
            self.merger.digits += leaf.table.batches * PM_LANES
            self.count = min(self.count, leaf.count)
        cdef const uint8_t *digits = <const uint8_t *>PyBytes_AS_STRING(numbers)
        cdef pm_job job
        job.interrupted = interrupted
        with nogil:
            status = self.kernels.plan_merger(&job, &self.merger, digits)
        check(status)

    def __dealloc__(self):
        if self.kernels:
            self.kernels.release(&self.merger.arena)

    def combine(self, int64_t first, int64_t count):
        require(0 <= first and 0 <= count <= self.count - first, "bad range")
        integers = PyBytes_FromStringAndSize(NULL, count * self.merger.digits * PM_DIGIT_BYTES)
        cdef uint8_t *out = <uint8_t *>PyBytes_AS_STRING(integers)
        cdef pm_job job
        job.interrupted = interrupted
        with nogil:
            status = self.kernels.merge(&job, &self.merger, first, count, out)
        check(status)
        return integers, self.merger.digits * PM_DIGIT_BYTES
