"""Find the field that a name, a python-flint object or several operands stand for."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, cast

from flint import fmpq_poly, fmpz_poly, nmod, nmod_poly

from polymat.errors import FieldError, VariableError
from polymat.fields.protocol import Field, RawPoly
from polymat.fields.rationals import QQ
from polymat.fields.word_prime import WORD_LIMIT, WordPrimeField

_prime_field = lru_cache(maxsize=64)(WordPrimeField)


def as_field(field: Field | str) -> Field:
    """Return the field itself, or the one with this name. `as_field(F.name) == F` for every F."""
    if isinstance(field, Field):
        return field
    if isinstance(field, str):
        if field.strip() in ("QQ", "Q"):
            return QQ
        match = re.fullmatch(r"\s*GF\(\s*([0-9]{1,20})\s*\)\s*", field)
        if match and int(match[1]) < WORD_LIMIT:
            return _prime_field(int(match[1]))
    raise FieldError(f"unknown field {field!r:.60}; pass 'QQ', or 'GF(p)' with a prime below 2^64")


def common_field(first: Field, second: Field) -> Field:
    """Return the one of two fields that contains the other."""
    if first.contains(second):
        return first
    if second.contains(first):
        return second
    raise FieldError(f"the fields {first} and {second} differ, and neither contains the other")


def with_symbols(base: Field, names: Sequence[str]) -> Field:
    """Return the field that holds `base` and the undeclared names met beside the variable."""
    if names:
        raise VariableError(f"{names[0]} is neither the variable nor an element of {base}")
    return base


def native_polynomial(value: Any) -> tuple[Field, RawPoly] | None:
    """Return the field and a private copy of a python-flint value that carries its field."""
    if isinstance(value, fmpq_poly | fmpz_poly):
        return QQ, cast(RawPoly, fmpq_poly(value))
    if isinstance(value, nmod_poly):
        return _prime_field(value.modulus()), cast(RawPoly, value.left_shift(0))
    if isinstance(value, nmod):
        field = _prime_field(value.modulus())
        return field, field.poly([value])
    return None
