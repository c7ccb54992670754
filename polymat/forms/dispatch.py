"""Choose the engine for a matrix."""

from __future__ import annotations

from polymat.fields import QQ, WordPrimeField
from polymat.forms.engine import Engine
from polymat.forms.fast.rational_engine import RationalEngine
from polymat.forms.fast.word_engine import WordEngine
from polymat.forms.symbolic.parameters import ParameterEngine
from polymat.matrix.grid import Grid


def engine_for(grid: Grid) -> Engine:
    """Return the fastest engine for the matrix's field and size."""
    if grid.field is QQ:
        return RationalEngine()
    if isinstance(grid.field, WordPrimeField):
        return WordEngine()
    if grid.field.parameters:
        return ParameterEngine()
    return Engine()
