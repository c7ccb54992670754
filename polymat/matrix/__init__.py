"""The immutable polynomials and matrices that users hold."""

from polymat.matrix.poly import Poly, variable
from polymat.matrix.poly_matrix import PolyMatrix

__all__ = ["Poly", "PolyMatrix", "variable"]
