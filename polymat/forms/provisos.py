"""The polynomials in the parameters that a result assumes to be nonzero."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from polymat.errors import InputError
from polymat.fields import RawPoly
from polymat.fields.conditions import pole_factors, resultant
from polymat.fields.polynomials import multiply_all
from polymat.forms.plain.hermite import clear_below
from polymat.forms.symbolic.cautious import CautiousWorkspace
from polymat.matrix import Poly, PolyMatrix
from polymat.matrix.grid import Grid
from polymat.matrix.poly import poly_of, raw_over
from polymat.matrix.poly_matrix import unwrapped
from polymat.matrix.values import Matrix
from polymat.syntax import excerpt


def provisos_of(
    matrices: Sequence[Matrix],
    unimodular: Iterable[PolyMatrix] = (),
    coprime: Iterable[tuple[Poly, Poly]] = (),
) -> list[Poly]:
    """Return the irreducible conditions under which substitution keeps an identity.

    Where none vanishes, all the matrices are defined, monic entries keep their degrees, and the
    `unimodular` matrices and `coprime` pairs stay so. The second of a pair is monic. Without
    parameters the list is empty.
    """
    field, var = matrices[0].field, matrices[0].var
    if not field.parameters:
        return []
    entries = (entry for matrix in matrices for row in matrix.tolist() for entry in row)
    parts: list[Any] = [part for entry in entries for part in entry._fraction()]
    for matrix in unimodular:
        grid = unwrapped(matrix)[0]
        parts += grid.entries()
        if det := _constant_det(grid.coefficient(0)):
            parts.append(field.one // det)
    for pair in coprime:
        first, second = (raw_over(poly, field) for poly in pair)
        parts += first, second
        if common := resultant(first, second):
            parts.append(1 / common)
    conditions: list[Any] = pole_factors(parts)
    return [poly_of(condition, field, var) for condition in conditions]


def require_provisos(provisos: Sequence[Poly], values: Mapping[Any, Any]) -> None:
    """Raise an error that names the first proviso that is 0 at these values."""
    for proviso in provisos:
        if not proviso.subs(values):
            raise InputError(
                f"the proviso {excerpt(str(proviso))} is 0 at these values; "
                "substitute into the input, and start from that"
            )


def proviso_lines(provisos: Sequence[Poly]) -> list[str]:
    """Return the last line of a print-out; none if there is nothing to assume."""
    return [f"provided that {', '.join(f'{p} != 0' for p in provisos)}"] if provisos else []


def proviso_part(provisos: Sequence[Poly]) -> dict[str, list[Poly]]:
    """Return the same as a named part, for output that shows a result part by part."""
    return {"provided nonzero": list(provisos)} if provisos else {}


def _constant_det(grid: Grid) -> RawPoly:
    """Up to its sign. A transform's determinant is short, so fractions that cancel beat minors."""
    work = CautiousWorkspace(grid)
    if grid.height != grid.width or not all(clear_below(work, j, j) for j in range(grid.width)):
        return grid.field.zero
    return multiply_all((row[j] for j, row in enumerate(work.rows)), grid.field)
