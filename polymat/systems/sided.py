"""The base of results that exist from the left and from the right."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TypeVar

from polymat.forms.decomposition import checked_choice
from polymat.forms.witness import Witness
from polymat.matrix import PolyMatrix, RationalMatrix
from polymat.matrix.fraction_grid import FractionGrid
from polymat.matrix.grid import Grid

Oriented = TypeVar("Oriented", Grid, FractionGrid, PolyMatrix, RationalMatrix)


@dataclass(frozen=True, repr=False)
class SidedWitness(Witness):
    """Its claims for `side="left"` are the transposes of those for `side="right"`."""

    side: str = field(default="right", kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        checked_choice("side", self.side, "right", "left")


def oriented(side: str, *matrices: Oriented) -> list[Oriented]:
    """Return the matrices for "right", and their transposes for "left"."""
    right = checked_choice("side", side, "right", "left") == "right"
    return [matrix if right else matrix.T for matrix in matrices]
