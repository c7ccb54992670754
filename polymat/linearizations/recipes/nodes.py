"""Interpolation nodes with confluencies: their barycentric weights and cardinal polynomials."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from math import comb, prod

from polymat.matrix import Poly


@dataclass(frozen=True)
class Nodes:
    """Every list here has one item for each datum: node by node, lowest order first."""

    z: Poly
    points: list[Poly]
    confluencies: list[int]

    @cached_property
    def data(self) -> list[tuple[int, int]]:
        """The number of the node, and the order of the Taylor coefficient."""
        return [(i, k) for i, count in enumerate(self.confluencies) for k in range(count)]

    @cached_property
    def w(self) -> Poly:
        """The monic polynomial that vanishes at each node to the order of its confluency."""
        factors = zip(self.points, self.confluencies)
        w: Poly = prod(((self.z - point) ** count for point, count in factors), start=self.z**0)
        return w

    @cached_property
    def weights(self) -> list[Poly]:
        """The numerators of the partial fractions of 1/w: over (z - point)^(order + 1)."""
        weights = []
        for point, count in zip(self.points, self.confluencies):
            g = self._taylor_of_cofactor(point, count)
            inverse = [1 / g[0]]
            for r in range(1, count):
                inverse.append(-sum(a * b for a, b in zip(g[1 : r + 1], inverse[::-1])) / g[0])
            weights += reversed(inverse)
        return weights

    @cached_property
    def polynomials(self) -> list[Poly]:
        """The cardinal polynomials, by (z - point) phi_k = weight_k w + phi_(k+1)."""
        descending: list[Poly] = []
        for (i, k), weight in zip(reversed(self.data), reversed(self.weights)):
            following = descending[-1] if k + 1 < self.confluencies[i] else 0
            descending.append((weight * self.w + following) // (self.z - self.points[i]))
        return descending[::-1]

    def powers(self, degree: int) -> list[list[Poly]]:
        """The confluent Vandermonde matrix: each Taylor coefficient of 1, z, ..., z^degree."""
        return [
            [comb(m, k) * self.points[i] ** max(m - k, 0) for m in range(degree + 1)]
            for i, k in self.data
        ]

    def _taylor_of_cofactor(self, point: Poly, count: int) -> list[Poly]:
        """The first Taylor coefficients of w / (z - point)^count at the point."""
        series: Poly = self.z**0
        for other, power in zip(self.points, self.confluencies):
            if other != point:
                series = series * (self.z + point - other) ** power % self.z**count
        return series.coefficients()
