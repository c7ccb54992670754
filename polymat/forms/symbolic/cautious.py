"""Row operations that divide by an expression in the parameters only when they must."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import permutations
from typing import Any

from polymat.fields import RawPoly
from polymat.fields.conditions import is_number, without_factors
from polymat.fields.factoring import monic_in_parameters
from polymat.fields.fraction_poly import FractionPoly
from polymat.forms.plain.workspace import Workspace
from polymat.matrix.grid import Grid

SAFE, NEW_CONDITION, AVOIDED = range(3)
CALL_COST = 50  # of touching one entry, in products of two words


class OutOfBudgetError(Exception):
    """A search for better pivots has used the work that it was allowed."""


class CautiousWorkspace(Workspace):
    """Prefers pivots whose leading coefficient is a number, or a product of `assumed` factors.

    With a condition to avoid, it goes out of its way: it takes pivots of higher degree, and it
    divides in the parameters with remainder, so that the entries a and a + 1 give the pivot 1.
    """

    def __init__(
        self,
        grid: Grid,
        *,
        record: bool = False,
        assumed: Sequence[FractionPoly] = (),
        avoided: FractionPoly | None = None,
        budget: float = float("inf"),
    ) -> None:
        super().__init__(grid, record=record)
        self._assumed, self._avoided, self._budget = assumed, avoided, budget
        self.spent = 0

    def pivot_cost(self, entry: RawPoly) -> tuple[int, ...]:
        degree, risk, bits = entry.degree(), self._risk(entry), self.field.bits(entry)
        return (degree, risk, bits) if self._avoided is None else (risk, degree, bits)

    def choose_pivot(self, live: list[int], column: int) -> int | None:
        if self._avoided is None:
            return super().choose_pivot(live, column)
        *_, second, _ = sorted(self.rows[i][column].degree() for i in live)
        useful = [i for i in live if self.rows[i][column].degree() <= second]
        best = super().choose_pivot(useful, column)
        if best is None or self._risk(self.rows[best][column]) == SAFE:
            return best
        return None if self._reduce_without_dividing(live, column) else best

    def subtract(self, target: int, source: int, factor: RawPoly) -> None:
        if not factor:
            return
        row = self.rows[source]
        self.spent += CALL_COST * len(row) + sum(map(_words, filter(None, row))) * _words(factor)
        if self.spent > self._budget:
            raise OutOfBudgetError
        super().subtract(target, source, factor)

    def is_defined(self, poly: Any) -> bool:
        """Return whether the denominator is a product of `assumed` factors."""
        return is_number(without_factors(poly.field.whole(poly.bottom), self._assumed))

    def _risk(self, entry: Any) -> int:
        lead = entry.field.whole(entry.top).leading_coefficient()
        if is_number(lead := without_factors(lead, self._assumed)):
            return SAFE
        if self._avoided is not None and (lead / self._avoided).bottom.is_one():
            return AVOIDED
        return NEW_CONDITION

    def _reduce_without_dividing(self, live: list[int], column: int) -> bool:
        """Cancel one entry's leading term, in z and the parameters, by a multiple of another.

        The `assumed` factors count as units.
        """
        field: Any = self.field
        entries: dict[int, Any] = {i: self.rows[i][column] for i in live}
        leads = {i: x.leading_coefficient() for i, x in entries.items()}
        cores = {
            i: monic_in_parameters(without_factors(lead, self._assumed))
            for i, lead in leads.items()
        }
        for i, k in permutations(live, 2):
            gap, x, y = entries[i].degree() - entries[k].degree(), cores[i], cores[k]
            if gap >= 0 and all(a >= b for a, b in zip(x.top.monomial(0), y.top.monomial(0))):
                quotient = field.whole(field.reduced(x.top // y.top))
                self.subtract(i, k, (quotient * (leads[i] / x) / (leads[k] / y)).left_shift(gap))
                return True
        return False


def _words(poly: Any) -> int:
    """Estimate the length of a nonzero polynomial from its last coefficient."""
    last = poly.top.coefficient(len(poly.top) - 1)
    bits = poly.field.characteristic.bit_length() or last.height_bits()
    return int((len(poly.top) + len(poly.bottom)) * (1 + bits // 32))
