"""Block Kronecker pencils (Dopico, Lawrence, Pérez and Van Dooren), Fiedler's among them."""

from __future__ import annotations

from dataclasses import dataclass

from polymat.blocks import BlockEquivalence, BlockMatrix
from polymat.blocks.arithmetic import Block, shape_of
from polymat.blocks.matrix import Entries, identity, sparse, tiled
from polymat.linearizations.operands import power_coefficients
from polymat.linearizations.recipes.recipe import Recipe
from polymat.linearizations.recipes.recurrence import companion
from polymat.linearizations.recipes.strict import strict_equivalence_onto, trailing
from polymat.matrix import Poly


@dataclass(frozen=True)
class KroneckerRecipe(Recipe):
    """[[M, K_eta^T], [K_epsilon, 0]], with its rows and columns moved to the given places.

    `data` is the body M, and P = Lambda_eta^T M Lambda_epsilon, with Lambda = (...; z; 1).
    """

    row_places: list[int]
    column_places: list[int]

    def pencil(self) -> BlockMatrix:
        eta, epsilon = self.index_shifts
        corner = sparse(self.z**0, epsilon, eta, {})
        plain = tiled(
            [
                [self.data, bidiagonal(self.z, eta).block_transpose()],
                [bidiagonal(self.z, epsilon), corner],
            ]
        )
        return plain._taken(_sources(self.row_places), _sources(self.column_places))

    def cofactors(self) -> BlockEquivalence:
        """(Lambda, R) turns K into (0, I). That I then clears its row and column of the body."""
        (eta, epsilon), one, M = self.index_shifts, self.z**0, self.data
        powers, R = descending_powers(self.z, epsilon), _right_inverse(self.z, epsilon)
        left_powers = descending_powers(self.z, eta).block_transpose()
        left_R = _right_inverse(self.z, eta).block_transpose()
        below = -left_R @ M
        E = tiled(
            [
                [left_powers, left_powers @ M @ -R],
                [sparse(one, epsilon, eta + 1, {}), identity(one, epsilon)],
                [left_R, sparse(one, eta, epsilon, {})],
            ]
        )
        F = tiled(
            [
                [powers, R, sparse(one, epsilon + 1, eta, {})],
                [below @ powers, below @ R, identity(one, eta)],
            ]
        )
        every = range(self.size)
        E, F = (
            E._taken(every, _sources(self.row_places)),
            F._taken(_sources(self.column_places), every),
        )
        return self.with_inverses(E, F, {self.row_places[eta]: 1}, {self.column_places[epsilon]: 1})

    def onto_companion(self) -> BlockEquivalence | None:
        if self.index_shifts[0]:
            return None
        unit, target = identity(self.z**0, self.size), companion(self.P, self.z, self.size).L
        column = [self.z**k for k in reversed(range(self.size))]
        return strict_equivalence_onto(target, self.L, column, unit, trailing(unit))

    @property
    def index_shifts(self) -> tuple[int, int]:
        return self.data.shape[0] - 1, self.data.shape[1] - 1

    @property
    def heights(self) -> list[int]:
        m, n = shape_of(self.P)
        return [m if i < self.data.shape[0] else n for i in _sources(self.row_places)]

    @property
    def widths(self) -> list[int]:
        m, n = shape_of(self.P)
        return [n if j < self.data.shape[1] else m for j in _sources(self.column_places)]

    @property
    def identity_sizes(self) -> list[int]:
        (m, n), (eta, epsilon) = shape_of(self.P), self.index_shifts
        return [n] * epsilon + [m] * eta


def block_kronecker(P: Block, z: Poly, body: BlockMatrix) -> KroneckerRecipe:
    places = list(range(sum(body.shape) - 1))
    return KroneckerRecipe(P, z, body, places, places)


def fiedler(P: Block, z: Poly, order: list[int]) -> KroneckerRecipe:
    """Return z M_l - M_order[0] M_order[1] ..., without forming the product.

    Where M_(k+1) precedes M_k, the staircase steps right to A_k, and otherwise down.
    """
    grade, position = len(order), {k: place for place, k in enumerate(order)}
    steps_right = [position[k + 1] < position[k] for k in reversed(range(grade - 1))]
    rights = [t for t, right in enumerate(steps_right, start=1) if right]
    downs = [t for t, right in enumerate(steps_right, start=1) if not right]
    body = staircase(P, z, steps_right)
    return KroneckerRecipe(P, z, body, [0, *downs, *rights], [0, *rights, *downs])


def staircase(P: Block, z: Poly, steps_right: list[bool]) -> BlockMatrix:
    """Return the body that starts with z A_l + A_(l-1), and steps to each lower coefficient."""
    A = power_coefficients(P, len(steps_right) + 1)
    entries: Entries = {(0, 0): z * A[-1] + A[-2]}
    i = j = 0
    for right, block in zip(steps_right, A[-3::-1]):
        i, j = (i, j + 1) if right else (i + 1, j)
        entries[i, j] = block
    return sparse(z**0, i + 1, j + 1, entries)


def diagonal_body(P: Block, z: Poly, grade: int) -> BlockMatrix:
    """Return diag(z A_l + A_(l-1), ..., z A_1 + A_0), for an odd grade."""
    A, size = power_coefficients(P, grade), (grade + 1) // 2
    blocks = {(i, i): z * A[grade - 2 * i] + A[grade - 2 * i - 1] for i in range(size)}
    return sparse(z**0, size, size, blocks)


def descending_powers(z: Poly, degree: int) -> BlockMatrix:
    """Return Lambda = (z^degree; ...; z; 1)."""
    return sparse(z**0, degree + 1, 1, {(i, 0): z ** (degree - i) for i in range(degree + 1)})


def bidiagonal(z: Poly, height: int) -> BlockMatrix:
    """Return K, whose rows (-1, z) annihilate Lambda."""
    entries = {(i, i + k): entry for i in range(height) for k, entry in enumerate((-1, z))}
    return sparse(z**0, height, height + 1, entries)


def _right_inverse(z: Poly, height: int) -> BlockMatrix:
    """Return R with K R = I and a zero last row."""
    entries = {(i, j): -(z ** (j - i)) for j in range(height) for i in range(j + 1)}
    return sparse(z**0, height + 1, height, entries)


def _sources(places: list[int]) -> list[int]:
    """Invert a permutation."""
    return sorted(range(len(places)), key=places.__getitem__)
