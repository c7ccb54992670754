"""Choose the engine for a matrix."""

from __future__ import annotations

import logging

from polymat.fields import QQ, NumberField, WordPrimeField
from polymat.forms.engine import Engine
from polymat.forms.fast.deriving_engine import DerivingEngine
from polymat.forms.fast.rational_engine import RationalEngine
from polymat.forms.fast.word_engine import WordEngine
from polymat.forms.symbolic.engine import FractionFreeEngine
from polymat.forms.symbolic.number_fields import NumberFieldEngine
from polymat.forms.symbolic.parameters import ParameterEngine
from polymat.matrix.grid import Grid

# Written over Q, a matrix over a number field of a higher degree than this is too large.
LARGEST_RESTRICTION = 8
# Up to this many short coefficients over Q, too little swells to pay for primes and lifting.
TINY_TERMS = 32
TINY_BITS = 32

_log = logging.getLogger(__name__)
_METHODS = {
    RationalEngine: "row reduction modulo primes, lifted and proved",
    WordEngine: "row reduction in the compiled kernels",
    ParameterEngine: "fraction-free elimination, with numbers as the first pivots",
    NumberFieldEngine: "images at split primes, or a larger matrix over QQ",
    FractionFreeEngine: "fraction-free elimination",
    DerivingEngine: "plain row reduction",
    Engine: "plain elimination",
}


def engine_for(grid: Grid) -> Engine:
    """Return the fastest engine for the matrix's field and size."""
    engine = _fastest(grid)
    method = _METHODS.get(type(engine), type(engine).__name__)
    _log.info("%d x %d over %s: %s", grid.height, grid.width, grid.field, method)
    return engine


def _fastest(grid: Grid) -> Engine:
    if grid.field is QQ:
        return Engine() if _is_tiny(grid) else RationalEngine()
    if isinstance(grid.field, WordPrimeField):
        return WordEngine()
    if grid.field.parameters:
        return ParameterEngine()
    if isinstance(grid.field, NumberField):
        is_small = grid.field.modulus.degree() <= LARGEST_RESTRICTION
        return NumberFieldEngine() if is_small else FractionFreeEngine()
    return DerivingEngine()  # in a finite field nothing swells but the recorded transforms


def _is_tiny(grid: Grid) -> bool:
    cells = max(grid.shape) ** 2
    return (
        cells <= TINY_TERMS
        and cells * (grid.degree + 1) <= TINY_TERMS
        and all(QQ.bits(entry) <= TINY_BITS for row in grid.rows for entry in row)
    )
