"""Determinant, rank and the test for unimodularity."""

from __future__ import annotations

from typing import Any

from polymat.errors import ShapeError
from polymat.forms.dispatch import engine_for
from polymat.matrix import Poly
from polymat.matrix.poly import poly_of
from polymat.matrix.poly_matrix import shape_text, unwrapped


def det(A: Any) -> Poly:
    """Return the determinant of a square matrix; 1 for the 0 x 0 matrix."""
    grid, var = unwrapped(A)
    if grid.height != grid.width:
        raise ShapeError(f"a determinant needs a square matrix, not {shape_text(grid)}")
    return poly_of(engine_for(grid).det(grid), grid.field, var)


def rank(A: Any) -> int:
    """Return the normal rank: the rank over the rational functions."""
    grid, _ = unwrapped(A)
    return engine_for(grid).rank(grid)


def is_unimodular(A: Any) -> bool:
    """Return whether the matrix is square, with a nonzero constant as its determinant."""
    grid, _ = unwrapped(A)
    return grid.height == grid.width and engine_for(grid).det(grid).degree() == 0
