"""The Hermite form by Euclid's algorithm on each column."""

from __future__ import annotations

from polymat.forms.plain.workspace import Workspace


def to_hermite(work: Workspace) -> None:
    """Bring the rows to Hermite form."""
    pivots: list[int] = []
    for column in range(work.width):
        if clear_below(work, len(pivots), column):
            pivots.append(column)
    # From the bottom up, so that only rows that are reduced, and so short, are subtracted.
    for i in reversed(range(len(pivots))):
        work.make_monic(i, pivots[i])
        for k in range(i + 1, len(pivots)):
            work.reduce(i, k, pivots[k])


def clear_below(work: Workspace, top: int, column: int) -> bool:
    """Move the gcd of the column's entries from `top` down into row `top`; False if all are 0."""
    while live := [i for i in range(top, len(work.rows)) if work.rows[i][column]]:
        if len(live) == 1:
            work.swap(top, live[0])
            return True
        if (pivot := work.choose_pivot(live, column)) is None:
            continue
        if work.rows[pivot][column].degree() > 0:
            work.make_monic(pivot, column)  # keeps a remainder sequence from swelling
        for i in live:
            if i != pivot:
                work.reduce(i, pivot, column)
    return False
