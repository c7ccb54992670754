"""An invertible constant matrix, held as a product of small matrices and inverses of them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import cast

from polymat.forms.constant import constant_inverse, constant_product
from polymat.matrix.grid import Grid


@dataclass(frozen=True)
class _Factor:
    """A matrix and its inverse, of which at least one is known."""

    matrix: Grid | None
    inverse: Grid | None

    def inverted(self) -> _Factor:
        return _Factor(self.inverse, self.matrix)

    def transposed(self) -> _Factor:
        return _Factor(*(x and x.T for x in (self.matrix, self.inverse)))

    def value(self) -> Grid:
        return self.matrix or constant_inverse(cast(Grid, self.inverse))


@dataclass(frozen=True)
class _Corner:
    """diag(identity, change). Its products and inverses are taken at the size of the corner."""

    identity: Grid
    change: BasisChange

    def inverted(self) -> _Corner:
        return _Corner(self.identity, self.change.inverse)

    def transposed(self) -> _Corner:
        return _Corner(self.identity, self.change.T)

    def value(self) -> Grid:
        return self.identity.direct_sum(self.change.value())


@dataclass(frozen=True)
class BasisChange:
    """Over Q an inverse is n times as long as its matrix, so none is ever inverted again."""

    factors: tuple[_Factor | _Corner, ...]

    @classmethod
    def of(cls, matrix: Grid, inverse: Grid | None = None) -> BasisChange:
        return cls((_Factor(matrix, inverse),))

    @classmethod
    def shear(cls, corner: Grid) -> BasisChange:
        """Return [[I, corner], [0, I]]."""
        upper, lower = (Grid.identity(corner.field, size) for size in corner.shape)
        lower = Grid.zero(corner.field, corner.width, corner.height).beside(lower)
        return cls.of(upper.beside(corner).above(lower), upper.beside(-corner).above(lower))

    @property
    def inverse(self) -> BasisChange:
        return BasisChange(tuple(x.inverted() for x in self.factors[::-1]))

    @property
    def T(self) -> BasisChange:
        return BasisChange(tuple(x.transposed() for x in self.factors[::-1]))

    def after(self, identity: Grid) -> BasisChange:
        """Return diag(identity, self)."""
        return BasisChange((_Corner(identity, self),))

    def __matmul__(self, other: BasisChange) -> BasisChange:
        return BasisChange(self.factors + other.factors)

    def value(self) -> Grid:
        """Return the product."""
        return constant_product(*(factor.value() for factor in self.factors))
