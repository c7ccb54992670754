"""Scalars and polynomials of each coefficient field, behind one protocol."""

from polymat.fields.finite_field import FiniteField
from polymat.fields.lookup import as_field, common_field, native_polynomial, with_symbols
from polymat.fields.number_field import NumberField
from polymat.fields.protocol import Field, RawPoly, Scalar
from polymat.fields.rationals import QQ
from polymat.fields.word_prime import WordPrimeField

__all__ = [
    "QQ",
    "Field",
    "FiniteField",
    "NumberField",
    "RawPoly",
    "Scalar",
    "WordPrimeField",
    "as_field",
    "common_field",
    "native_polynomial",
    "with_symbols",
]
