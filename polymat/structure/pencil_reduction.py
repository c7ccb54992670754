"""Reduce a pencil z * B + A to Kronecker form by constant transforms.

A minimal kernel basis splits off the right singular blocks, and after transposing the left ones.
What remains is regular, and its two deflating subspaces part the finite from the infinite blocks.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from polymat.fields import Field
from polymat.forms.constant import constant_inverse, extended_basis, multiplier, null_space
from polymat.forms.dispatch import engine_for
from polymat.matrix.grid import Grid
from polymat.matrix.grid_matrix import block_diagonal
from polymat.structure.cyclic import characteristic_matrix, jordan_basis, side_by_side


class Reduction(NamedTuple):
    """E @ pencil @ F == K. The last `infinite` rows and columns of K are the infinite blocks."""

    K: Grid
    E: Grid
    F: Grid
    infinite: int

    @property
    def T(self) -> Reduction:
        return Reduction(self.K.T, self.F.T, self.E.T, self.infinite)


def reduce_pencil(pencil: Grid) -> Reduction:
    """Return the Kronecker form: right singular, left singular, finite and infinite blocks."""

    def without_right_blocks(rest: Grid) -> Reduction:
        return _split_right_blocks(rest.T, lambda regular: _reduce_regular(regular.T).T).T

    return _split_right_blocks(pencil, without_right_blocks)


def right_blocks(indices: Sequence[int], field: Field) -> Grid:
    """Return, for each index k, the k x (k + 1) block with z on the diagonal and -1 above it."""
    blocks = [Grid.diagonal(field, [field.z] * k, k, k + 1) for k in indices]
    for block in blocks:
        for i, row in enumerate(block.rows):
            row[i + 1] = -field.one
    return block_diagonal(field, blocks)


def infinite_blocks(nilpotent: Grid) -> Grid:
    """Return z * nilpotent - I."""
    return nilpotent.scaled(nilpotent.field.z) - Grid.identity(nilpotent.field, nilpotent.width)


def _split_right_blocks(pencil: Grid, reduce_rest: Callable[[Grid], Reduction]) -> Reduction:
    """The coefficients x_k of a minimal kernel vector satisfy L x_k = z B x_k - B x_(k-1)."""
    field, (height, width) = pencil.field, pencil.shape
    kernel = engine_for(pencil).left_kernel(pencil.T).T
    vectors = sorted(
        (kernel.take_columns([j]) for j in range(kernel.width)), key=lambda x: x.degree
    )
    if not vectors:
        return reduce_rest(pencil)
    X, X_low = (
        side_by_side(
            field, width, [x.coefficient(k) for x in vectors for k in range(x.degree + top)]
        )
        for top in (1, 0)
    )
    F = extended_basis(X)
    E = constant_inverse(extended_basis(_product(pencil.coefficient(1), X_low)))
    beside = _product(E, pencil @ F.take_columns(range(X.width, width)))
    upper, lower = range(X_low.width), range(X_low.width, height)
    rest = reduce_rest(beside.take_rows(lower))
    indices = [x.degree for x in vectors]
    P, Q = _decouple(indices, _product(beside.take_rows(upper), rest.F), rest)
    E_lower = _product(rest.E, E.take_rows(lower))
    return Reduction(
        right_blocks(indices, field).direct_sum(rest.K),
        (E.take_rows(upper) + _product(Q, E_lower)).above(E_lower),
        X.beside(_product(F, P.above(rest.F))),
        rest.infinite,
    )


def _decouple(indices: Sequence[int], coupling: Grid, rest: Reduction) -> tuple[Grid, Grid]:
    """Return constant P and Q with right_blocks(indices) @ P + coupling + Q @ rest.K == 0.

    With rest.K = z B + A, the rows q_i of one block satisfy q_(i+1) B + q_i A = c_i. In the
    infinite blocks A = -I, so that runs backwards; in the others B^T B = I, and it runs forwards.
    """
    field, (height, width) = coupling.field, rest.K.shape
    A, B = rest.K.coefficient(0), rest.K.coefficient(1)
    others = Grid.identity(field, width - rest.infinite)
    forwards = B.T.take_rows(range(others.width)).padded(width)
    backwards = Grid.zero(field, others.width, height - rest.infinite).direct_sum(
        Grid.identity(field, rest.infinite)
    )
    times_A, times_B, ahead, back = map(_right_multiplier, (A, B, forwards, backwards))
    P, Q, start = Grid.zero(field, 0, width), Grid.zero(field, 0, height), 0
    for index in indices:
        d = [coupling.take_rows([i]) for i in range(start, start + index)]
        c = [-(row.coefficient(0) + later.coefficient(1)) for row, later in pairwise(d)]
        rising, falling = [Grid.zero(field, 1, height)], [Grid.zero(field, 1, height)]
        for early, late in zip(c, reversed(c)):
            rising.append(ahead(early - times_A(rising[-1])))
            falling.append(back(times_B(falling[-1]) - late))
        last = Grid.zero(field, 1, width)
        for row, up, down in zip(d, rising, reversed(falling)):
            Q = Q.above(q := up + down)
            P = P.above(-(row.coefficient(1) + times_B(q)))
            last = row.coefficient(0) + times_A(q)
        P, start = P.above(last), start + index
    return P, Q


def _reduce_regular(pencil: Grid) -> Reduction:
    field, size = pencil.field, pencil.width
    A, B = pencil.coefficient(0), pencil.coefficient(1)
    V = _deflating_subspace(A, B, Grid.identity(field, size))
    W = _deflating_subspace(B, A, Grid.zero(field, size, 0))
    E = constant_inverse(_product(B, V).beside(-_product(A, W)))
    E_finite, E_infinite = E.take_rows(range(V.width)), E.take_rows(range(V.width, size))
    J, P = jordan_basis(-_product(E_finite, _product(A, V)))
    N, R = jordan_basis(_product(E_infinite, _product(B, W)))
    return Reduction(
        characteristic_matrix(J).direct_sum(infinite_blocks(N)),
        _product(constant_inverse(P), E_finite).above(_product(constant_inverse(R), E_infinite)),
        _product(V, P).beside(_product(W, R)),
        W.width,
    )


def _deflating_subspace(first: Grid, second: Grid, space: Grid) -> Grid:
    """Return the limit of Wong's sequence S -> {x: first @ x lies in second @ S}."""
    while True:
        annihilator = null_space(_product(second, space).T).T
        following = null_space(_product(annihilator, first))
        if following.width == space.width:
            return following
        space = following


def _product(left: Grid, right: Grid) -> Grid:
    return multiplier(left)(right) if max(left.degree, right.degree) <= 0 else left @ right


def _right_multiplier(right: Grid) -> Callable[[Grid], Grid]:
    times = multiplier(right.T)
    return lambda left: times(left.T).T
