"""The witness of an equivalence between two matrices of blocks."""

from __future__ import annotations

from dataclasses import dataclass, replace

from polymat.blocks.matrix import BlockMatrix, identity
from polymat.blocks.notation import NamedMatrices
from polymat.matrix import Poly


@dataclass(frozen=True, repr=False)
class BlockEquivalence(NamedMatrices):
    """`E @ A @ F == B` with invertible `E` and `F`, for blocks of every size.

    The transforms and their inverses are polynomial; constant if `strict`; and fractions whose
    denominators are prime to the polynomial `at`, if that is given.
    """

    A: BlockMatrix
    B: BlockMatrix
    E: BlockMatrix
    F: BlockMatrix
    E_inv: BlockMatrix
    F_inv: BlockMatrix
    strict: bool = False
    at: Poly | None = None

    def verify(self) -> bool:
        """Check the identity and the inverses by multiplying out, and the ring of the entries."""
        height, width = self.A.shape
        sides = [(self.E, self.E_inv, height), (self.F, self.F_inv, width)]
        for forward, inverse, size in sides:
            if not forward.shape == inverse.shape == (size, size):
                return False
            if not (self._lies_in_ring(forward) and self._lies_in_ring(inverse)):
                return False
            if forward @ inverse != identity(self.A._one, size):
                return False
        return self.E @ self.A @ self.F == self.B

    def _lies_in_ring(self, matrix: BlockMatrix) -> bool:
        scalars = matrix._scalars()
        if self.at is not None:
            return all(c.denominator.gcd(self.at) == 1 for c in scalars)
        return all(isinstance(c, Poly) and not (self.strict and c.degree) for c in scalars)

    def _then(self, later: BlockEquivalence) -> BlockEquivalence:
        """The equivalence from this one's `A` to the `B` of one that starts where this ends."""
        E, F = later.E @ self.E, self.F @ later.F
        E_inv, F_inv = self.E_inv @ later.E_inv, later.F_inv @ self.F_inv
        return BlockEquivalence(self.A, later.B, E, F, E_inv, F_inv, self.strict and later.strict)

    def _transposed(self) -> BlockEquivalence:
        A, B, F, E, F_inv, E_inv = (
            m._transposed() for m in (self.A, self.B, self.E, self.F, self.E_inv, self.F_inv)
        )
        return replace(self, A=A, B=B, E=E, F=F, E_inv=E_inv, F_inv=F_inv)

    def _identity(self) -> str:
        kind = "Strict equivalence" if self.strict else "Equivalence"
        place = "" if self.at is None else f" at {self.at}"
        return f"{kind}{place} for blocks of every size: E @ A @ F == B"

    def _matrices(self) -> dict[str, BlockMatrix]:
        return {"A": self.A, "B": self.B, "E": self.E, "F": self.F}
