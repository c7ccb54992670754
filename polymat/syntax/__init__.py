"""Text to expression trees and back. This package knows no field."""

from polymat.syntax.budget import Budget
from polymat.syntax.limits import check_limit, check_shape
from polymat.syntax.names import IMAGINARY_UNIT, excerpt, is_name
from polymat.syntax.parser import parse
from polymat.syntax.tree import Expression, Leaf, evaluate
from polymat.syntax.univariate import rational_polynomial

__all__ = [
    "IMAGINARY_UNIT",
    "Budget",
    "Expression",
    "Leaf",
    "check_limit",
    "check_shape",
    "evaluate",
    "excerpt",
    "is_name",
    "parse",
    "rational_polynomial",
]
