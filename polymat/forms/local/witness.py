"""The base of the witnesses over a localization."""

from __future__ import annotations

from dataclasses import dataclass, field

from polymat.forms.local.ring import LocalRing, localized
from polymat.forms.witness import Witness
from polymat.matrix import Poly
from polymat.matrix.fraction_grid import FractionGrid
from polymat.matrix.rational_matrix import AnyMatrix


@dataclass(frozen=True, repr=False)
class LocalWitness(Witness):
    """Exactly one of `at` and `away_from` is a monic polynomial, and names the ring."""

    A: AnyMatrix
    at: Poly | None = field(default=None, kw_only=True)
    away_from: Poly | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        for keyword, place in self._localized()[0].keywords.items():
            object.__setattr__(self, keyword, place)

    def _localized(self, *matrices: AnyMatrix) -> tuple[LocalRing, list[FractionGrid]]:
        """The ring, and the grids of these matrices over its field."""
        ring, grids = localized([self.A, *matrices], self.at, self.away_from)
        return ring, grids[1:]

    def _place(self) -> str:
        ring, _ = self._localized()
        return f"over {ring.field} {ring}"
