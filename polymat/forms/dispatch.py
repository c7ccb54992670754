"""Choose the engine for a matrix."""

from __future__ import annotations

import logging

from polymat.fields import QQ, Field, NumberField, WordPrimeField
from polymat.forms.engine import Engine
from polymat.forms.fast.deriving_engine import DerivingEngine
from polymat.forms.fast.rational_engine import RationalEngine
from polymat.forms.fast.small import SmallEngine, SmallWordEngine
from polymat.forms.fast.word_engine import WordEngine
from polymat.forms.symbolic.engine import FractionFreeEngine
from polymat.forms.symbolic.number_fields import NumberFieldEngine
from polymat.forms.symbolic.parameters import ParameterEngine
from polymat.matrix.grid import Grid

# Written over Q, a matrix over a number field of a higher degree than this is too large.
LARGEST_RESTRICTION = 8
SMALL_SIZE = 16  # rows and columns, up to which a matrix has shortcuts

_log = logging.getLogger(__name__)
_METHODS = {
    RationalEngine: "row reduction modulo primes, lifted and proved",
    WordEngine: "row reduction in the compiled kernels",
    ParameterEngine: "fraction-free elimination, with numbers as the first pivots",
    NumberFieldEngine: "images at split primes, or a larger matrix over QQ",
    FractionFreeEngine: "fraction-free elimination",
    DerivingEngine: "plain row reduction",
    SmallEngine: "minors, or row reduction modulo primes",
    SmallWordEngine: "row reduction in the compiled kernels",
}
# Engines have no state, and making one would show in the time of a 2 x 2 matrix.
_SMALL, _SMALL_WORD = SmallEngine(), SmallWordEngine()


def engine_for(grid: Grid) -> Engine:
    """Return the fastest engine for the matrix's field and size."""
    field, rows, width = grid.field, grid.rows, grid.width
    is_small = width <= SMALL_SIZE >= len(rows)
    engine: Engine
    if is_small and field is QQ:
        engine = _SMALL
    elif is_small and type(field) is WordPrimeField:
        engine = _SMALL_WORD
    else:
        engine = _general_engine(field)
    if _log.isEnabledFor(logging.INFO):
        _log.info("%d x %d over %s: %s", len(rows), width, field, _METHODS[type(engine)])
    return engine


def _general_engine(field: Field) -> Engine:
    if field is QQ:
        return RationalEngine()
    if isinstance(field, WordPrimeField):
        return WordEngine()
    if field.parameters:
        return ParameterEngine()
    if isinstance(field, NumberField):
        is_small = field.modulus.degree() <= LARGEST_RESTRICTION
        return NumberFieldEngine() if is_small else FractionFreeEngine()
    return DerivingEngine()  # in a finite field nothing swells but the recorded transforms
