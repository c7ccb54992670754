"""Cython and C kernels on machine words. They hold no policy and import nothing of ours."""
