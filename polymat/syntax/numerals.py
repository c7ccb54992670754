"""Exact values of integers and decimals of any length."""

from __future__ import annotations

import re

from flint import fmpq, fmpz

from polymat.syntax.limits import Budget, check_limit
from polymat.syntax.tree import Rational

# Mathematica writes 1.5*^3, and Fortran 1.5D+03.
NUMBER = r"(?:[0-9]+(?:\.(?![*/^])[0-9]*)?|\.[0-9]+)(?:(?:[eE]|\*\^|D(?=[+-][0-9]{2}))[+-]?[0-9]+)?"
_SHORT = 18


def integer(digits: str) -> int | fmpz:
    """Return the value of unsigned digits. `int` is quadratic, and refuses 4,300 of them."""
    if len(digits) <= _SHORT:
        return int(digits)
    check_limit("max_digits", len(digits), "the length of a number")
    return fmpz(digits)


def decimal(text: str, budget: Budget) -> Rational:
    """Return the exact value of text that matches `NUMBER`."""
    if text.isdigit():
        return integer(text)
    mantissa, *suffix = re.split(r"[eED]|\*\^", text)
    whole, _, fraction = mantissa.partition(".")
    exponent = 0
    if suffix:
        size = integer(suffix[0].lstrip("+-"))
        check_limit("max_digits", int(size), "the length of a number")
        budget.charge(int(size) / 2)
        exponent = int(-size if suffix[0][0] == "-" else size)
    return fmpq(integer(whole + fraction)) * fmpq(10) ** (exponent - len(fraction))
