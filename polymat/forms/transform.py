"""A unimodular transform, as the algorithms hand it over."""

from __future__ import annotations

from typing import NamedTuple

from polymat.matrix.grid import Grid


class Transform(NamedTuple):
    """The inverse, which is the smaller of the two, and the matrix itself if it came free."""

    inverse: Grid
    forward: Grid | None = None

    @property
    def T(self) -> Transform:
        return Transform(self.inverse.T, None if self.forward is None else self.forward.T)
