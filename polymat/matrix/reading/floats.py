"""The rules by which a float becomes a rational number."""

from __future__ import annotations

import math
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any

from flint import fmpq

from polymat.errors import EntryError, InputError

RULES = ("shortest", "exact", "simplest")
_ROUNDED_DIGITS = 15


class FloatReader:
    """Applies one rule, and keeps the floats that look rounded."""

    def __init__(self, rule: str) -> None:
        self._rule = rule
        self.rounded: list[str] = []

    def __call__(self, value: Any) -> fmpq:
        if isinstance(value, numbers.Integral):
            return fmpq(int(value))
        if not math.isfinite(value):
            raise EntryError(f"{value} is not a finite number")
        if self._rule == "exact":
            return fmpq(*map(int, value.as_integer_ratio()))
        if self._rule == "simplest":
            return _simplest(float(value))
        shortest = Decimal(str(value))  # NumPy's narrow floats print their own shortest decimal
        if len("".join(map(str, shortest.as_tuple().digits)).strip("0")) >= _ROUNDED_DIGITS:
            self.rounded.append(str(value))
        return fmpq(*shortest.as_integer_ratio())


def check_rule(rule: str) -> None:
    if rule not in RULES:
        raise InputError(f"floats must be one of {', '.join(map(repr, RULES))}, not {rule!r:.40}")


def _simplest(value: float) -> fmpq:
    """Return the fraction of least denominator that rounds to the float."""
    if value.is_integer():
        return fmpq(int(value))
    if value < 0:
        return -_simplest(-value)
    low, high = (
        (Fraction(value) + Fraction(math.nextafter(value, end))) / 2 for end in (0, math.inf)
    )
    # Follow the continued fractions of the two ends until an integer lies between them.
    p, q, p_before, q_before = 1, 0, 0, 1
    while (step := math.ceil(low)) > high:
        p, q, p_before, q_before = (step - 1) * p + p_before, (step - 1) * q + q_before, p, q
        low, high = 1 / (high - step + 1), 1 / (low - step + 1)
    return fmpq(step * p + p_before, step * q + q_before)
