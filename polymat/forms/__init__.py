"""Determinants, kernels and the normal forms of polynomial matrices."""
