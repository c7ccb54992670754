"""Products of symbols and their inverses.

A word is kept reduced: no symbol stands beside its inverse. Reduced words are equal in every
ring only if they are spelled alike, which makes the test for an identity a comparison.
"""

from __future__ import annotations

import re
from typing import TypeAlias

Word: TypeAlias = tuple[tuple[str, int], ...]  # names, each with the exponent 1 or -1

EMPTY: Word = ()


def joined(left: Word, right: Word) -> Word:
    """Return the reduced product."""
    cancelled = 0
    for (name, exponent), letter in zip(reversed(left), right):
        if letter != (name, -exponent):
            break
        cancelled += 1
    return left[: len(left) - cancelled] + right[cancelled:]


def inverted(word: Word) -> Word:
    """Return the inverse."""
    return tuple((name, -exponent) for name, exponent in reversed(word))


def stem_and_index(name: str) -> tuple[str, str]:
    """Split `A12` into `A` and `12`."""
    stem = re.sub(r"_?[0-9]+$", "", name)
    return stem, name[len(stem) :].lstrip("_")


def printing_order(word: Word) -> tuple[object, ...]:
    """Return a key that puts long words first, and A10 before A9 before B1."""
    parts = [(stem_and_index(name), exponent) for name, exponent in word]
    return -len(word), [(stem, -int(index or 0), index, -power) for (stem, index), power in parts]
