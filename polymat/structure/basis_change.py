"""An invertible constant matrix, held as a product of small matrices and inverses of them."""

from __future__ import annotations

from dataclasses import dataclass

from polymat.forms.constant import constant_inverse, constant_product
from polymat.matrix.grid import Grid


@dataclass(frozen=True)
class BasisChange:
    """Over Q an inverse is n times as long as its matrix, so none is ever inverted again."""

    factors: tuple[tuple[Grid, bool], ...]  # each with whether it stands for its inverse

    @classmethod
    def of(cls, matrix: Grid) -> BasisChange:
        return cls(((matrix, False),))

    @classmethod
    def shear(cls, corner: Grid) -> BasisChange:
        """Return [[I, corner], [0, I]]."""
        identity = Grid.identity(corner.field, sum(corner.shape))
        upper = Grid.identity(corner.field, corner.height).beside(corner)
        return cls.of(upper.above(identity.take_rows(range(corner.height, identity.width))))

    @property
    def inverse(self) -> BasisChange:
        return BasisChange(tuple((grid, not inverted) for grid, inverted in self.factors[::-1]))

    @property
    def T(self) -> BasisChange:
        return BasisChange(tuple((grid.T, inverted) for grid, inverted in self.factors[::-1]))

    def after_identity(self, size: int) -> BasisChange:
        """Return diag(I, self)."""
        identity = Grid.identity(self.factors[0][0].field, size)
        return BasisChange(tuple((identity.direct_sum(grid), x) for grid, x in self.factors))

    def __matmul__(self, other: BasisChange) -> BasisChange:
        return BasisChange(self.factors + other.factors)

    def value(self) -> Grid:
        """Return the product."""
        *others, product = (constant_inverse(x) if inverted else x for x, inverted in self.factors)
        for factor in reversed(others):
            product = constant_product(factor, product)
        return product
