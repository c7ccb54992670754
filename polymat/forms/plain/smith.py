"""The Smith form by row and column operations."""

from __future__ import annotations

from collections.abc import Callable

from polymat.fields import RawPoly
from polymat.forms.plain.hermite import clear_below, to_hermite
from polymat.forms.plain.workspace import Workspace


def to_smith(work: Workspace) -> list[RawPoly]:
    """Bring the matrix to Smith form, and return the invariant factors."""
    rank = 0
    while _move_smallest_entry(work, rank):
        _clear_cross(work, rank)
        rank += 1
    for i in range(rank):
        for k in range(i + 1, rank):
            if work.rows[i][i].degree() > 0 and work.rows[k][k] % work.rows[i][i]:
                work.subtract(i, k, -work.field.one)  # the pair becomes its gcd and lcm
                _clear_cross(work, i)
        work.make_monic(i, i)
    return [work.rows[i][i] for i in range(rank)]


def to_smith_by_hermite(work: Workspace, is_unit: Callable[[RawPoly], bool]) -> list[RawPoly]:
    """Do the same, but reduce both sides to Hermite form once the pivots `is_unit` are used up.

    That keeps the rest of the matrix reduced, where long coefficients would swell.
    """
    corner = 0
    for _ in range(2):
        while _move_smallest_entry(work, corner) and is_unit(work.rows[corner][corner]):
            _clear_cross(work, corner)
            corner += 1
        to_hermite(work)
        work.transpose()
    return to_smith(work)


def divisibility_chain(diagonal: list[RawPoly]) -> list[RawPoly]:
    """Return the invariant factors of the diagonal matrix with these monic entries."""
    chain = sorted(diagonal, key=lambda entry: entry.degree())
    for i, first in enumerate(chain):
        for k in range(i + 1, len(chain) if first.degree() > 0 else 0):
            if chain[k] % chain[i]:
                divisor = chain[i].gcd(chain[k])
                chain[i], chain[k] = divisor, chain[i] // divisor * chain[k]
    return chain


def _move_smallest_entry(work: Workspace, corner: int) -> bool:
    """Swap the best pivot of the remaining block to its corner; False if the block is zero.

    Constants come first, then short coefficients, then the least fill-in.
    """
    block = [row[corner:] for row in work.rows[corner:]]
    in_row = [sum(map(bool, row)) - 1 for row in block]
    in_column = [sum(map(bool, column)) - 1 for column in zip(*block)]
    costs = [
        (work.pivot_cost(entry), in_row[i] * in_column[j], i, j)
        for i, row in enumerate(block)
        for j, entry in enumerate(row)
        if entry
    ]
    if not costs:
        return False
    for offset in min(costs)[-2:]:
        work.swap(corner, corner + offset)
        work.transpose()
    return True


def _clear_cross(work: Workspace, corner: int) -> None:
    """Make the corner the only nonzero entry of its row and its column."""
    while True:
        for _ in range(2):
            clear_below(work, corner, corner)
            work.transpose()
        if not any(row[corner] for row in work.rows[corner + 1 :]):
            return
