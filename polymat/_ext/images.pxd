from .kernels cimport pm_kernels


cdef const pm_kernels *chosen_lane_kernels() noexcept
cdef const pm_kernels *word_kernels() noexcept
cdef int interrupted() noexcept with gil
cdef check(int status)
