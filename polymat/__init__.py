"""Exact algebra on polynomial matrices, with a proof for each answer."""

from polymat.config import settings
from polymat.errors import (
    EntryError,
    FieldError,
    InputError,
    LimitError,
    MissingDependencyError,
    NotEquivalentError,
    ParseError,
    PolymatError,
    RoundedFloatWarning,
    ShapeError,
    SingularMatrixError,
    VariableError,
)
from polymat.fields import FiniteField, NumberField
from polymat.forms.determinant import det, is_unimodular, rank
from polymat.forms.hermite import HermiteDecomposition, hermite_decomposition, hermite_form
from polymat.forms.popov import PopovDecomposition, kernel_basis, popov_decomposition, popov_form
from polymat.forms.smith import (
    SmithDecomposition,
    invariant_factors,
    smith_decomposition,
    smith_form,
)
from polymat.matrix import Poly, PolyMatrix, variable

__version__ = "0.1.0"

__all__ = [
    "EntryError",
    "FieldError",
    "FiniteField",
    "HermiteDecomposition",
    "InputError",
    "LimitError",
    "MissingDependencyError",
    "NotEquivalentError",
    "NumberField",
    "ParseError",
    "Poly",
    "PolyMatrix",
    "PolymatError",
    "PopovDecomposition",
    "RoundedFloatWarning",
    "ShapeError",
    "SingularMatrixError",
    "SmithDecomposition",
    "VariableError",
    "det",
    "hermite_decomposition",
    "hermite_form",
    "invariant_factors",
    "is_unimodular",
    "kernel_basis",
    "popov_decomposition",
    "popov_form",
    "rank",
    "settings",
    "smith_decomposition",
    "smith_form",
    "variable",
]
