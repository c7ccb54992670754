"""Elementary row operations that keep a record of themselves."""

from __future__ import annotations

from polymat.fields import RawPoly, Scalar
from polymat.forms.transform import Transform
from polymat.matrix.grid import Grid


class RowRecord:
    """The product U of the row operations so far, and its inverse."""

    def __init__(self, identity: Grid) -> None:
        self._identity = identity
        self._forward = identity.copy_rows()
        self._inverse_columns = identity.copy_rows()

    def swap(self, i: int, k: int) -> None:
        for lines in (self._forward, self._inverse_columns):
            lines[i], lines[k] = lines[k], lines[i]

    def scale(self, i: int, factor: Scalar) -> None:
        self._forward[i] = _scaled(self._forward[i], factor)
        self._inverse_columns[i] = _scaled(self._inverse_columns[i], 1 / factor)

    def subtract(self, target: int, source: int, factor: RawPoly) -> None:
        rows, columns = self._forward, self._inverse_columns
        rows[target] = _subtracted(rows[target], rows[source], factor)
        columns[source] = _subtracted(columns[source], columns[target], -factor)

    def transform(self) -> Transform:
        field, size = self._identity.field, self._identity.width
        return Transform(
            Grid(field, self._inverse_columns, size).T, Grid(field, self._forward, size)
        )


class Workspace:
    """A matrix under row operations. `transpose` turns to the columns, and back."""

    def __init__(self, grid: Grid, *, record: bool = False) -> None:
        self.field = grid.field
        self.rows = list(grid.rows)
        self.width = grid.width
        self._records = [
            RowRecord(Grid.identity(grid.field, size)) if record else None for size in grid.shape
        ]

    @property
    def grid(self) -> Grid:
        return Grid(self.field, list(self.rows), self.width)

    def transforms(self) -> tuple[Transform, Transform]:
        """Return U and V with U @ start @ V equal to the present matrix."""
        left, right = self._records
        if left is None or right is None:
            raise RuntimeError("the workspace kept no record")
        return left.transform(), right.transform().T

    def transpose(self) -> None:
        self.rows, self.width = self.grid.T.rows, len(self.rows)
        self._records.reverse()

    def pivot_cost(self, entry: RawPoly) -> tuple[int, ...]:
        """A pivot has low degree, then short coefficients."""
        return entry.degree(), self.field.bits(entry)

    def choose_pivot(self, live: list[int], column: int) -> int | None:
        """Return the row with the cheapest entry, or the sparsest such; None to be asked again."""
        rows = self.rows
        return min(live, key=lambda i: (self.pivot_cost(rows[i][column]), sum(map(bool, rows[i]))))

    def swap(self, i: int, k: int) -> None:
        self.rows[i], self.rows[k] = self.rows[k], self.rows[i]
        if record := self._records[0]:
            record.swap(i, k)

    def make_monic(self, i: int, column: int) -> None:
        """Scale row i so that its entry in this column is monic."""
        if (lead := self.rows[i][column].leading_coefficient()) != 1:
            self.rows[i] = _scaled(self.rows[i], factor := 1 / lead)
            if record := self._records[0]:
                record.scale(i, factor)

    def subtract(self, target: int, source: int, factor: RawPoly) -> None:
        """Subtract a multiple of one row from another."""
        self.rows[target] = _subtracted(self.rows[target], self.rows[source], factor)
        if record := self._records[0]:
            record.subtract(target, source, factor)

    def reduce(self, target: int, source: int, column: int) -> bool:
        """Reduce an entry of one row modulo that of another; return whether it changed."""
        entry, pivot = self.rows[target][column], self.rows[source][column]
        if entry.degree() < pivot.degree():
            return False
        self.subtract(target, source, entry // pivot)
        return True


def _scaled(line: list[RawPoly], factor: Scalar) -> list[RawPoly]:
    return [x * factor if x else x for x in line]


def _subtracted(line: list[RawPoly], other: list[RawPoly], factor: RawPoly) -> list[RawPoly]:
    return [x - factor * y if y else x for x, y in zip(line, other)]
