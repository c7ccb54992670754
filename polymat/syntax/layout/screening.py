"""Refuse a text that is plainly past a limit, before the slower passes over it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from polymat.config import current_settings
from polymat.syntax.limits import check_limit

_DIGITS = re.compile("[0-9]*+")
_BETWEEN_ROWS = {"]": re.compile(r"\]\s*+,\s*+\["), "}": re.compile(r"\}\s*+,\s*+\{")}


def screen(text: str) -> None:
    """Raise `LimitError` for a very long number or very many bracketed rows."""
    limits = current_settings()
    # A number of over twice the limit covers one of these places, and goes on past the limit.
    for start in range(0, len(text), limits.max_digits):
        if digits := _DIGITS.match(text, start, start + limits.max_digits + 1):
            check_limit("max_digits", digits.end() - start, "the length of a number")
    for bracket, pattern in _BETWEEN_ROWS.items():
        if text.count(bracket) > limits.max_dimension:
            within_dimension(pattern.finditer(text), "the number of rows")


def within_dimension(matches: Iterator[re.Match[str]], what: str) -> list[re.Match[str]]:
    """Return the matches, without looking for more than a side of a matrix can have."""
    found = list(islice(matches, current_settings().max_dimension + 1))
    check_limit("max_dimension", len(found), what)
    return found
