"""Choose the engine for a matrix."""

from __future__ import annotations

from polymat.fields import QQ, NumberField, WordPrimeField
from polymat.forms.engine import Engine
from polymat.forms.fast.rational_engine import RationalEngine
from polymat.forms.fast.word_engine import WordEngine
from polymat.forms.symbolic.engine import FractionFreeEngine
from polymat.forms.symbolic.extensions import ExtensionEngine
from polymat.forms.symbolic.number_fields import NumberFieldEngine
from polymat.forms.symbolic.parameters import ParameterEngine
from polymat.matrix.grid import Grid

# Over its prime field, a matrix over an extension of a higher degree than this is too large.
LARGEST_RESTRICTION = 8


def engine_for(grid: Grid) -> Engine:
    """Return the fastest engine for the matrix's field and size."""
    if grid.field is QQ:
        return RationalEngine()
    if isinstance(grid.field, WordPrimeField):
        return WordEngine()
    if grid.field.parameters:
        return ParameterEngine()
    degree = 1 if grid.field.modulus is None else grid.field.modulus.degree()
    if isinstance(grid.field, NumberField):
        return NumberFieldEngine() if degree <= LARGEST_RESTRICTION else FractionFreeEngine()
    if isinstance(grid.field.prime_field, WordPrimeField) and degree <= LARGEST_RESTRICTION:
        return ExtensionEngine(WordEngine())
    return Engine()
