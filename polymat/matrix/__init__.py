"""The immutable polynomials and matrices that users hold."""

from polymat.matrix.poly import Poly, variable
from polymat.matrix.poly_matrix import PolyMatrix
from polymat.matrix.rational_function import RationalFunction
from polymat.matrix.rational_matrix import RationalMatrix

__all__ = ["Poly", "PolyMatrix", "RationalFunction", "RationalMatrix", "variable"]
