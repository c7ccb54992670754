"""The immutable matrix of polynomials."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce
from operator import add, index, matmul, sub
from typing import Any, overload

from polymat.errors import FieldError, InputError, ShapeError, VariableError
from polymat.fields import QQ, Field, common_field
from polymat.fields.polynomials import reverse
from polymat.matrix.display import matrix_text
from polymat.matrix.grid import Grid
from polymat.matrix.layout import assemble, checked_size, selected
from polymat.matrix.poly import (
    Poly,
    as_poly,
    checked_grade,
    evaluate,
    is_scalar_operand,
    poly_of,
    raw_over,
)
from polymat.matrix.reading import read_polynomials
from polymat.matrix.values import DEFAULT_VAR, Matrix, Value, common_var

FieldName = Field | str | None
Lines = slice | Sequence[int]


class PolyMatrix(Matrix):
    """An immutable matrix over F[z].

    Args:
        data: Rows of entries (text, numbers, polynomials), or the whole matrix as text or as
            another library's matrix.
        field: The coefficient field or its name. By default it is read off the entries.
        var: The name of the variable. By default it is read off the entries.
        floats: How a float becomes a rational number.
    """

    __slots__ = ("_grid",)
    _grid: Grid

    def __init__(
        self,
        data: Any,
        field: FieldName = None,
        var: str | None = None,
        *,
        floats: str = "shortest",
    ) -> None:
        if isinstance(data, PolyMatrix) and field is None and var is None:
            self._grid, self._var = data._grid, data._var
        else:
            self._grid, self._var = read_polynomials(data, field, var, floats)

    @staticmethod
    def zero(m: int, n: int, field: FieldName = None, var: str | None = None) -> PolyMatrix:
        """Return the m x n zero matrix."""
        ring = Poly(0, field, var)
        return matrix_of(Grid.zero(ring.field, checked_size(m), checked_size(n)), ring.var)

    @staticmethod
    def identity(n: int, field: FieldName = None, var: str | None = None) -> PolyMatrix:
        """Return the n x n identity matrix."""
        ring = Poly(0, field, var)
        return matrix_of(Grid.identity(ring.field, checked_size(n)), ring.var)

    @staticmethod
    def diagonal(
        entries: Iterable[Any], field: FieldName = None, var: str | None = None
    ) -> PolyMatrix:
        """Return the matrix with these entries, or these blocks, along its diagonal."""
        grids, name = _read_blocks(list(entries), field, var)
        if not grids:
            return PolyMatrix.zero(0, 0, field, var)
        widths, rows = [grid.width for grid in grids], []
        for k, grid in enumerate(grids):
            before, after = ([grid.field.zero] * sum(w) for w in (widths[:k], widths[k + 1 :]))
            rows += [before + row + after for row in grid.rows]
        return matrix_of(Grid(grids[0].field, rows, sum(widths)), name)

    @staticmethod
    def block(
        blocks: Iterable[Iterable[Any]], field: FieldName = None, var: str | None = None
    ) -> PolyMatrix:
        """Return the matrix with these rows of blocks.

        A scalar stands for that multiple of the identity, and 0 for a zero block of any shape.
        """
        table = [list(row) for row in blocks]
        grids, name = _read_blocks([block for row in table for block in row], field, var)
        if not grids:
            return PolyMatrix.zero(0, 0, field, var)
        parts = iter(grids)
        marked = [[(next(parts), not _is_block(block)) for block in row] for row in table]
        return matrix_of(assemble(marked), name)

    @staticmethod
    def hstack(*matrices: Any) -> PolyMatrix:
        """Return the matrices side by side."""
        return PolyMatrix.block([map(PolyMatrix, matrices)])

    @staticmethod
    def vstack(*matrices: Any) -> PolyMatrix:
        """Return the matrices one above the other."""
        return PolyMatrix.block([PolyMatrix(matrix)] for matrix in matrices)

    @staticmethod
    def from_coefficients(
        coefficients: Iterable[Any], field: FieldName = None, var: str | None = None
    ) -> PolyMatrix:
        """Return A0 + A1 z + A2 z^2 + ... for constant matrices A0, A1, A2, ..."""
        grids, name = unified([PolyMatrix(c, field, var) for c in coefficients])
        if not grids:
            raise ShapeError("there are no coefficients, so the shape is unknown")
        first = grids[0]
        for k, grid in enumerate(grids):
            if grid.shape != first.shape:
                raise ShapeError(
                    f"coefficient {k} is {shape_text(grid)}, but the first is {shape_text(first)}"
                )
            if grid.degree > 0:
                raise InputError(
                    f"coefficient {k} contains {name}, so it is not constant; "
                    "if that is a parameter, pass another name as var="
                )
        rows = [
            [first.field.poly([c[0] for c in terms]) for terms in zip(*layers)]
            for layers in zip(*(grid.rows for grid in grids))
        ]
        return matrix_of(Grid(first.field, rows, first.width), name)

    @property
    def field(self) -> Field:
        return self._grid.field

    @property
    def shape(self) -> tuple[int, int]:
        return self._grid.shape

    @property
    def degree(self) -> int:
        """The greatest degree of an entry; -1 for a zero matrix."""
        return self._grid.degree

    @property
    def T(self) -> PolyMatrix:
        """The transpose."""
        return self._with(self._grid.T)

    def tolist(self) -> list[list[Poly]]:
        field, var = self.field, self._var
        return [[poly_of(entry, field, var) for entry in row] for row in self._grid.rows]

    def coefficients(self) -> list[PolyMatrix]:
        """Return the constant matrices A0, A1, ... up to the degree; only A0 for zero."""
        return [self._with(self._grid.coefficient(k)) for k in range(max(self.degree, 0) + 1)]

    def reversal(self, grade: int | None = None) -> PolyMatrix:
        """Return z^grade * A(1/z). The grade defaults to the degree."""
        power = checked_grade(grade, self.degree)
        return self._with(self._grid.map(lambda entry: reverse(entry, power, self.field)))

    def __call__(self, point: Any) -> PolyMatrix:
        """Return the value at a constant, or the composition with a polynomial."""
        inner = as_poly(point, self)
        field = common_field(self.field, inner.field)
        raw = raw_over(inner, field)
        grid = self._grid.over(field).map(lambda entry: evaluate(entry, raw, field))
        return matrix_of(grid, inner.var if inner.degree > 0 else self._var)

    @overload
    def __getitem__(self, key: tuple[int, int]) -> Poly: ...
    @overload
    def __getitem__(
        self, key: int | slice | tuple[Lines, int | Lines] | tuple[int, Lines]
    ) -> PolyMatrix: ...
    def __getitem__(self, key: Any) -> Poly | PolyMatrix:
        """Return an entry for two integers, and otherwise a submatrix."""
        rows, columns, is_entry = selected(key, self.shape)
        if is_entry:
            return poly_of(self._grid.rows[rows[0]][columns[0]], self.field, self._var)
        return self._with(self._grid.take_rows(rows).take_columns(columns))

    def __iter__(self) -> Iterator[list[Poly]]:
        return iter(self.tolist())

    def __add__(self, other: PolyMatrix) -> PolyMatrix:
        return self._combine(other, add, "+")

    def __sub__(self, other: PolyMatrix) -> PolyMatrix:
        return self._combine(other, sub, "-")

    def __matmul__(self, other: PolyMatrix) -> PolyMatrix:
        return self._combine(other, matmul, "@")

    def __neg__(self) -> PolyMatrix:
        return self._with(-self._grid)

    def __mul__(self, other: Any) -> PolyMatrix:
        if isinstance(other, Matrix):
            raise TypeError("* takes a scalar; use @ for the product of two matrices")
        if not is_scalar_operand(other):
            return NotImplemented
        factor = as_poly(other, self)
        field = common_field(self.field, factor.field)
        grid = self._grid.over(field).scaled(raw_over(factor, field))
        return matrix_of(grid, common_var([self, factor]))

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Any:
        return self * (1 / as_poly(other, self)) if is_scalar_operand(other) else NotImplemented

    def __pow__(self, exponent: int) -> PolyMatrix:
        if self.shape[0] != self.shape[1]:
            raise ShapeError(f"a power needs a square matrix, not {shape_text(self)}")
        if (exponent := index(exponent)) < 0:
            raise InputError("a negative power is not polynomial; invert the matrix first")
        power = Grid.identity(self.field, self.shape[0])
        for bit in bin(exponent)[2:]:
            power = power @ power @ self._grid if bit == "1" else power @ power
        return self._with(power)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PolyMatrix):
            return NotImplemented
        try:
            (first, second), _ = unified([self, other])
        except (FieldError, VariableError):
            return False
        return first == second

    def __hash__(self) -> int:
        return hash((self.shape, *(entry for row in self.tolist() for entry in row)))

    def __repr__(self) -> str:
        return matrix_text(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return matrix_of, (self._grid, self._var)

    def _is_constant(self) -> bool:
        return self.degree <= 0

    def _with(self, grid: Grid) -> PolyMatrix:
        return matrix_of(grid, self._var)

    def _combine(
        self, other: Any, operation: Callable[[Grid, Grid], Grid], sign: str
    ) -> PolyMatrix:
        if not isinstance(other, PolyMatrix):
            return NotImplemented  # type: ignore[no-any-return]
        if self.shape[1] != other.shape[0] if sign == "@" else self.shape != other.shape:
            raise ShapeError(
                f"the shapes do not fit: {shape_text(self)} {sign} {shape_text(other)}"
            )
        grids, var = unified([self, other])
        return matrix_of(operation(*grids), var)


def matrix_of(grid: Grid, var: str) -> PolyMatrix:
    """Wrap a grid, without checks."""
    matrix = PolyMatrix.__new__(PolyMatrix)
    matrix._grid, matrix._var = grid, var
    return matrix


def unwrapped(data: Any) -> tuple[Grid, str]:
    """Return the grid and the variable of whatever `PolyMatrix` accepts."""
    matrix = PolyMatrix(data)
    return matrix._grid, matrix._var


def unified(matrices: Sequence[PolyMatrix]) -> tuple[list[Grid], str]:
    """Return the grids over their common field, and their common variable."""
    if not matrices:
        return [], DEFAULT_VAR
    common = reduce(common_field, (matrix.field for matrix in matrices))
    return [matrix._grid.over(common) for matrix in matrices], common_var(matrices)


def shape_text(matrix: Grid | Matrix) -> str:
    """Return the shape as in `2 x 3`."""
    return "{} x {}".format(*matrix.shape)


def _is_block(value: Any) -> bool:
    if isinstance(value, str):
        return value.lstrip().startswith("[")
    return isinstance(value, list | tuple) or len(getattr(value, "shape", ())) == 2


def _read_blocks(values: list[Any], field: FieldName, var: str | None) -> tuple[list[Grid], str]:
    """Read blocks and scalars; plain numbers and text take the field of the typed values."""
    if field is None and (fields := {v.field for v in values if isinstance(v, Value)} - {QQ}):
        field = reduce(common_field, fields)
    return unified([PolyMatrix(v if _is_block(v) else [[v]], field, var) for v in values])
