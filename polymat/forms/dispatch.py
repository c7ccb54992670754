"""Choose the engine for a matrix."""

from __future__ import annotations

import logging

from polymat._ext.minors import extent
from polymat.fields import QQ, NumberField, WordPrimeField
from polymat.forms.engine import Engine
from polymat.forms.fast.deriving_engine import DerivingEngine
from polymat.forms.fast.rational_engine import RationalEngine
from polymat.forms.fast.small import SmallEngine, TinyEngine
from polymat.forms.fast.word_engine import WordEngine
from polymat.forms.symbolic.engine import FractionFreeEngine
from polymat.forms.symbolic.number_fields import NumberFieldEngine
from polymat.forms.symbolic.parameters import ParameterEngine
from polymat.matrix.grid import Grid

# Written over Q, a matrix over a number field of a higher degree than this is too large.
LARGEST_RESTRICTION = 8
# Over Q, a small matrix has shortcuts, and a tiny one swells too little to pay for any primes.
SMALL_SIZE, SMALL_WORK = 8, 100_000
TINY_TERMS, TINY_LENGTH, TINY_BITS = 40, 12, 32

_log = logging.getLogger(__name__)
_METHODS = {
    RationalEngine: "row reduction modulo primes, lifted and proved",
    WordEngine: "row reduction in the compiled kernels",
    ParameterEngine: "fraction-free elimination, with numbers as the first pivots",
    NumberFieldEngine: "images at split primes, or a larger matrix over QQ",
    FractionFreeEngine: "fraction-free elimination",
    DerivingEngine: "plain row reduction",
    TinyEngine: "direct elimination",
    SmallEngine: "direct elimination, or row reduction modulo primes",
}


def engine_for(grid: Grid) -> Engine:
    """Return the fastest engine for the matrix's field and size."""
    engine = _fastest(grid)
    if _log.isEnabledFor(logging.INFO):
        method = _METHODS[type(engine)]
        _log.info("%d x %d over %s: %s", grid.height, grid.width, grid.field, method)
    return engine


def _fastest(grid: Grid) -> Engine:
    if grid.field is QQ:
        return _rational_engine(grid)
    if isinstance(grid.field, WordPrimeField):
        return WordEngine()
    if grid.field.parameters:
        return ParameterEngine()
    if isinstance(grid.field, NumberField):
        is_small = grid.field.modulus.degree() <= LARGEST_RESTRICTION
        return NumberFieldEngine() if is_small else FractionFreeEngine()
    return DerivingEngine()  # in a finite field nothing swells but the recorded transforms


def _rational_engine(grid: Grid) -> Engine:
    size = max(len(grid.rows), grid.width)
    if size > SMALL_SIZE or (found := extent(grid.rows)) is None:
        return RationalEngine()
    length, bits = found
    if (size * length) ** 2 << size > SMALL_WORK:  # in expanding the minors
        return RationalEngine()
    is_tiny = size * size * length <= TINY_TERMS and length <= TINY_LENGTH and bits <= TINY_BITS
    return TinyEngine() if is_tiny else SmallEngine()
