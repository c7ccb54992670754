"""Engines on the compiled kernels. Each result is proved before it is returned."""
