from typing import Any

def maximal_minors(rows: list[list[Any]], width: int) -> list[Any] | None:
    """Return the minors that use all the rows of `fmpq_poly`, or None if they might not fit.

    They come in the order of their sets of columns, read as binary numbers with the first column
    as the lowest bit. They fit up to eight columns, 128 terms and 126 bits, and as long
    as the square of the terms, times the sets of columns, is at most 2^17.
    """

def extent(rows: list[list[Any]]) -> tuple[int, int] | None:
    """Return the most terms of an `fmpq_poly` and the most bits of a numerator or denominator.

    It is None if a number is longer than a word, or cannot be read in place.
    """
