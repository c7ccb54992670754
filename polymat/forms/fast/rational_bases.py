"""Proofs that a Hermite or Popov form found modulo many primes is the one over Q.

Each shows that the rows lie in the candidate's module. That module is no larger than theirs: the
primes multiply to more than any minor, so one of them keeps the degree of the gcd of the maximal
minors, and modulo that prime the two modules are equal.
"""

from __future__ import annotations

from polymat.fields import QQ
from polymat.forms.fast.division import exact_quotient, split_quotient
from polymat.matrix.grid import Grid
from polymat.modular.bounds import factorization_bits, remainder_bits, remainder_margin
from polymat.modular.lifting import Lifter
from polymat.modular.packed import Packed


def proved_hermite(lifter: Lifter, packed: Packed, grid: Grid) -> tuple[Grid, Grid | None]:
    """The remainders of the rows are 0: by a bound if the primes suffice, else by division.

    The form comes with the quotient, if that was computed.
    """
    needed = packed.minor_bits(min(grid.shape))
    while True:
        found = lifter.candidate(lambda _: needed, spare=remainder_margin(packed, needed + 3))
        form = Grid(QQ, found.rows, found.width)
        if found.bits > remainder_bits(packed, found):
            return form, None
        if (quotient := exact_quotient(grid, form, None)) is not None:
            return form, quotient


def proved_popov(lifter: Lifter, packed: Packed) -> tuple[Grid, Grid]:
    """Lift the form P with the quotient W. Then W @ P - A is too small to be a nonzero multiple."""
    minor_bits = packed.minor_bits(min(packed.height, packed.width))
    found = lifter.candidate(lambda height: max(minor_bits, factorization_bits(packed, height)))
    return split_quotient(Grid(QQ, found.rows, found.width), packed.height)
