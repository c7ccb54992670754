"""Equivalence, eigenstructure, and the Kronecker, Frobenius and Smith-McMillan forms."""
