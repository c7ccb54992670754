# The part of `images` that multiplies matrices modulo a word, through the lanes.

cdef array.array runs_of(Image image, pm_runs *runs):
    """Describe the entries in place. The result holds the table."""
    runs.height, runs.width = image.shape
    cdef array.array table = array.clone(BYTES, sizeof(pm_run) * runs.height * runs.width, False)
    runs.entries = <pm_run *>table.data.as_voidptr
    image.kernels.list_runs(image.matrix, runs.entries)
    return table


cdef class Workspace:
    cdef pm_arena arena
    cdef bint is_in_use

    def __dealloc__(self):
        if lane_kernels:
            lane_kernels.release(&self.arena)


cdef class WordProduct:
    cdef Image lanes, result
    cdef pm_word_product plan
    cdef tuple kept_alive

    def __cinit__(self, Image left not None, Image right not None, int64_t low, int64_t high,
                  Image lanes not None, bytes constants):
        left.require_like(right)
        require(left.kernels.load_blank != NULL and lanes.kernels.product != NULL, "bad primes")
        require(0 <= low and 0 <= high, "a power is negative")
        require(len(constants) == sizeof(pm_word_constants), "bad constants")
        tables = runs_of(left, &self.plan.left), runs_of(right, &self.plan.right)
        require(self.plan.left.width == self.plan.right.height, "the shapes do not fit")
        cdef int64_t first = left.longest, second = right.longest
        cdef int64_t kept = max(min(high, first + second - 1) - low, 0) if first and second else 0
        lanes.require_roots(first + second - 1)
        self.lanes, self.result = lanes, Image(left.moduli)
        check(left.kernels.load_blank(
            &self.result.job, self.result.matrix, self.plan.left.height, self.plan.right.width, kept))
        self.plan.low = low
        self.plan.constants = <pm_word_constants *>PyBytes_AS_STRING(constants)
        self.kept_alive = left, right, constants, tables, runs_of(self.result, &self.plan.result)

    def fill(self, int first, int stop, Workspace workspace not None):
        require(not workspace.is_in_use, "the workspace is in use")
        require(0 <= first <= stop <= self.plan.left.height, "bad rows")
        cdef pm_word_product share = self.plan
        cdef pm_job job
        job.interrupted = interrupted
        share.left.entries += first * <int64_t>share.left.width
        share.result.entries += first * <int64_t>share.result.width
        share.left.height = share.result.height = stop - first
        share.workspace, workspace.is_in_use = &workspace.arena, True
        with nogil:
            status = self.lanes.kernels.word_product(&job, self.lanes.matrix, &share)
        workspace.is_in_use = False
        check(status)

    def finish(self):
        return self.result.in_place(self.result.kernels.reduce_entries)
