"""Read the entries, settle their field and variable, then evaluate them."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable
from typing import Any, TypeVar

from polymat.errors import EntryError, PolymatError, RoundedFloatWarning
from polymat.fields import Field, RawPoly, as_field
from polymat.matrix.grid import Grid
from polymat.matrix.reading.census import Census, Place, checked_var, default_var, located
from polymat.matrix.reading.floats import FloatReader, check_rule
from polymat.matrix.reading.native import native_grid
from polymat.matrix.reading.pieces import Piece, piece_of
from polymat.matrix.reading.quotient import Quotient
from polymat.matrix.reading.ring import Ring
from polymat.matrix.reading.table import Table, as_table
from polymat.syntax.budget import current_budget

T = TypeVar("T")


def read_polynomials(
    data: Any, field: Field | str | None = None, var: str | None = None, floats: str = "shortest"
) -> tuple[Grid, str]:
    """Return the entries of whatever `PolyMatrix` accepts, and the name of their variable."""
    table, field, var = _checked(data, field, var, floats)
    if table.field is None and (grid := native_grid(table, field)) is not None:
        return grid, var or table.var or default_var(grid.field)
    rows, ring = _read(table, field, var, floats, _polynomial)
    return Grid(ring.field, rows, table.width), ring.var


def read_fractions(
    data: Any, field: Field | str | None = None, var: str | None = None, floats: str = "shortest"
) -> tuple[Grid, Grid, str]:
    """Return numerators, monic denominators that are prime to them, and the variable."""
    table, field, var = _checked(data, field, var, floats)
    rows, ring = _read(table, field, var, floats, lambda value: value)
    above = [[value.above for value in row] for row in rows]
    below = [[value.below or ring.field.one for value in row] for row in rows]
    return Grid(ring.field, above, table.width), Grid(ring.field, below, table.width), ring.var


def _checked(
    data: Any, field: Field | str | None, var: str | None, floats: str
) -> tuple[Table, Field | None, str | None]:
    field = None if field is None else as_field(field)
    if var is not None:
        var = checked_var(var, field)
    check_rule(floats)
    return as_table(data, field, var), field, var


def _polynomial(value: Quotient) -> RawPoly:
    if value.below is not None:
        raise EntryError("the entry is a fraction, not a polynomial")
    return value.above


def _read(
    table: Table, field: Field | None, var: str | None, floats: str, keep: Callable[[Quotient], T]
) -> tuple[list[list[T]], Ring]:
    if var is None and table.is_var_stated and table.var:
        # Where the input states its whole ring, another name is a slip and no parameter.
        field, var = field or table.field, table.var
    census = Census(field, var)
    census.note_container(table.field, table.var)
    pieces, places, layout = _distinct_pieces(table, census, FloatReader(floats))
    ring = census.ring()
    values = []
    for piece, place in zip(pieces, places):
        try:
            values.append(keep(ring.value(piece)))
        except PolymatError as error:
            raise located(error, place) from None
    return [list(map(values.__getitem__, row)) for row in layout], ring


def _distinct_pieces(
    table: Table, census: Census, read_float: FloatReader
) -> tuple[list[Piece], list[Place], list[list[int]]]:
    """Read each distinct text or integer once; return also which piece stands where."""
    budget, is_scalar = current_budget(), len(table.rows) == table.width == 1
    pieces: list[Piece] = []
    places: list[Place] = []
    seen: dict[object, int] = {}
    layout, first_rounded = [], None
    for i, row in enumerate(table.rows):
        indices = []
        for j, entry in enumerate(row):
            key = entry if type(entry) is str or type(entry) is int else (id(entry),)
            if (index := seen.get(key)) is None:
                index = seen[key] = len(pieces)
                places.append(None if is_scalar else (i, j))
                try:
                    pieces.append(piece_of(entry, budget, read_float))
                    census.note(pieces[-1], places[-1])
                except PolymatError as error:
                    raise located(error, places[-1]) from None
                if read_float.rounded and first_rounded is None:
                    first_rounded = f"row {i + 1}, column {j + 1}"
            indices.append(index)
        layout.append(indices)
    if first_rounded is not None:
        _warn_of_rounding(first_rounded, read_float.rounded)
    return pieces, places, layout


def _warn_of_rounding(place: str, rounded: list[str]) -> None:
    others = f", as do {len(rounded) - 1} more" if len(rounded) > 1 else ""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("polymat."):
        frame, level = frame.f_back, level + 1
    warnings.warn(
        f"{place}: the float {rounded[0]} looks rounded{others}. It is read as that decimal; "
        "give an exact number, or choose floats='simplest' or 'exact'",
        RoundedFloatWarning,
        stacklevel=level,
    )
