from collections.abc import Iterable, Sequence
from typing import Any

# The goals, and the matrices that they give for A, each as a list of rows.
FORM: int  # the nonzero rows H of the Popov form, or for the shift None of the Hermite form
QUOTIENT: int  # H, and W with W H = A
TRANSFORMS: int  # H with its zero rows, and square W and U with W H = A and U W = I
KERNEL: int  # the basis in Popov form of the left kernel
INVERSE: int  # the least X with X A = I
DETERMINANT: int  # as a 1 x 1 matrix, and only modulo a word
PRIME_COUNT: int

def modulo_word(
    rows: list[list[Any]],
    width: int,
    shift: Sequence[int] | None,
    goal: int,
    most_terms: int,
    zero: Any,
) -> list[list[list[Any]]] | None:
    """Return the goal's matrices for rows of `nmod_poly`, with the modulus of `zero`.

    It is None if there is no inverse, or the input is too large: it has more than `most_terms`
    coefficients, 64 rows or 64 columns, or its shift passes 2^28. The GIL is held throughout.
    """

class Primes:
    """`PRIME_COUNT` primes that fit the lanes, with their tables for Chinese remaindering."""

    def __init__(self, primes: Iterable[int]) -> None: ...
    def over_rationals(
        self,
        rows: list[list[Any]],
        width: int,
        shift: Sequence[int] | None,
        goal: int,
        most_terms: int,
        most_residues: int,
    ) -> list[list[list[Any]]] | None:
        """The same for rows of `fmpq_poly`, lifted and proved.

        It is None also if a prime is unlucky, if the primes run out, or if the result's
        coefficients times the batches of primes would pass `most_residues`.
        """
