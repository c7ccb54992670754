"""Engines for fields with symbols: parameters, number fields and GF(p^k)."""
