"""Expressions and matrices over symbols that do not commute."""

import pickle
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import polymat as pm
from polymat.blocks import BlockMatrix, eliminate, symbols

z = pm.variable("z")
A, B, C = symbols("A B C", invertible="A B")
VALUES = {"A": [[1, 2], [0, 1]], "B": [[0, 1], [3, 1]], "C": [[1, 1], [1, 1]]}

expressions = st.recursive(
    st.sampled_from([A, B, C, A**-1, B**-1, z * A**0, -A / 2, (1 - z) * C, 3 * A**0]),
    lambda parts: st.builds(
        lambda x, y, is_sum: x - y if is_sum else x * y, parts, parts, st.booleans()
    ),
    max_leaves=8,
)


def test_blocks_do_not_commute_but_inverses_cancel():
    assert A * B != B * A
    assert z * A == A * z
    assert (A + B) ** 2 == A**2 + A @ B + B @ A + B**2
    assert (2 * A * B) ** -1 == B**-1 * A**-1 / 2
    assert C * A * B * B**-1 * A**-1 == C
    assert {A * A**-1} == {1}
    assert not 7 * symbols("A", "GF(7)")[0]


@given(expressions, expressions)
def test_substitution_respects_the_arithmetic(x, y):
    assert (x * y).subs(VALUES) == x.subs(VALUES) @ y.subs(VALUES)
    assert (x + y).subs(VALUES) == x.subs(VALUES) + y.subs(VALUES)
    assert x(2).subs(VALUES) == x.subs(VALUES)(2)
    assert sum(z**k * part for k, part in enumerate(x.coefficients())) == x


@given(expressions)
def test_text_reads_back_and_pickles(x):
    assert BlockMatrix([[str(x), "A*B"]], invertible="A B")[0, 0] == x
    assert {pickle.loads(pickle.dumps(x))} == {x}


def test_an_identity_over_the_rationals_reduces_modulo_a_prime():
    assert (A / 2 + z * B).subs(A=pm.PolyMatrix([[1]], "GF(7)"), B=9)[0, 0] == pm.Poly(
        "2*z + 4", "GF(7)"
    )


def test_notation():
    A0, A1, A10 = symbols(["A0", "A1", "A10"], invertible="A0")
    x = (1 - z) * A1 * A0**-1 * A0**-1 + z**2 - A0 / 2 + A10
    assert str(x) == "z^2*I - (z - 1)*A1*A0^-2 + A10 - 1/2*A0"
    assert r"- \left(z - 1\right) A_{1} A_{0}^{-2} + A_{10}" in x._repr_latex_()
    assert str(BlockMatrix([[A0, 0], [-1, z]])) == "[A0    0]\n[-I  z*I]"
    assert str(symbols("A", "QQ(I)")[0] * 1j + 1) == "I*A + 1"


def test_text_keeps_the_order_of_factors():
    read = BlockMatrix([["B*A^-1*C*2*z", "(B + I)(A - z)/3", "(A*B)^-1"]], invertible="A B")
    assert read.tolist() == [[2 * z * B * A**-1 * C, (B + 1) * (A - z) / 3, B**-1 * A**-1]]
    s = pm.Poly("s - a", "QQ(a)", "s")
    assert BlockMatrix([["(s - a)*C"]], "QQ(a)", "s") == BlockMatrix([[s * C]])


def test_matrix_arithmetic():
    M, N = BlockMatrix([[A, z], [0, C]]), BlockMatrix([[1, B], [C, 0]])
    assert M @ N == BlockMatrix([[A + z * C, A * B], [C * C, 0]])
    assert (M @ N - 2 * M).subs(VALUES) == M.subs(VALUES) @ N.subs(VALUES) - 2 * M.subs(VALUES)
    assert (M @ N).block_transpose()[-1, 0] == A * B
    assert (M.degree, M.shape) == (1, (2, 2))
    assert {pickle.loads(pickle.dumps(M))} == {M}


def test_elimination_uses_declared_inverses():
    rows, P = [["z*M + D", "K"], ["K", "-z*K"]], "z^2*M + z*D + K"
    found = eliminate(BlockMatrix(rows, invertible="K"), P)
    assert found.verify()
    assert found.B == BlockMatrix([[P, 0], [0, 1]])
    with pytest.raises(pm.EliminationError, match="stuck after 0 of 1 pivots") as stuck:
        eliminate(rows)
    assert pickle.loads(pickle.dumps(stuck.value)).remainder == BlockMatrix(rows)


def test_elimination_finds_the_polynomial_up_to_units():
    L = BlockMatrix([[z * C, B], [A, -z]])
    assert eliminate(L).B[0, 0] != (P := z**2 * A**-1 * C * B + A**-1 * B * A * B)
    assert eliminate(L, P).verify()
    assert eliminate(L, P).B[0, 0] == P


def test_elimination_exposes_a_sign_error():
    with pytest.raises(pm.EliminationError, match=r"ends in .*, which is not z\^2\*A \+ z\*B \+ C"):
        eliminate([[z * A + B, C], [1, z]], z**2 * A + z * B + C)


def test_verify_rejects_tampering():
    found = eliminate([[z * A + B, C], [-1, z]])
    assert found.verify()
    for part in ("A", "B", "E", "F", "E_inv", "F_inv"):
        assert not replace(found, **{part: 2 * getattr(found, part)}).verify()
    assert not replace(found, strict=True).verify()
    assert not replace(found, E=BlockMatrix([[1]])).verify()
    unit, pole, zero = (BlockMatrix([[entry]]) for entry in (1, 1 / z, z))
    local = pm.blocks.BlockEquivalence(zero, unit, pole, unit, zero, unit, at=z - 1)
    assert local.verify()
    assert not replace(local, at=z).verify()
    assert not replace(local, at=None).verify()


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: C**-1, pm.SingularMatrixError, "C is not known to be invertible"),
        (lambda: (A + B) ** -1, pm.SingularMatrixError, "invertible="),
        (lambda: A / B, TypeError, "do not commute"),
        (lambda: A + pm.PolyMatrix([[1]]), pm.EntryError, "subs"),
        (lambda: z * A + pm.variable("s") * B, pm.VariableError, "s and z"),
        (lambda: A + symbols("A", "GF(7)")[0] + symbols("A", "GF(5)")[0], pm.FieldError, "GF"),
        (lambda: symbols("A z"), pm.InputError, "z cannot name a block"),
        (lambda: symbols("A+B"), pm.InputError, "not a name"),
        (lambda: symbols("A", invertible="B"), pm.InputError, "no block has that name"),
        (lambda: BlockMatrix([["A", "A/B*C"]], invertible="B"), pm.ParseError, "column 2: blocks"),
        (lambda: BlockMatrix([["exp(A)"]]), pm.ParseError, "function"),
        (lambda: BlockMatrix([["A/0"]]), pm.InputError, "column 1"),
        (lambda: BlockMatrix([[A, B], [C]]), pm.ShapeError, "block row 2 has 1"),
        (lambda: BlockMatrix("A"), pm.ShapeError, "list of rows"),
        (lambda: BlockMatrix([[A, B]]) @ BlockMatrix([[A]]), pm.ShapeError, "1 x 2 @ 1 x 1"),
        (lambda: BlockMatrix([[A]])[0], IndexError, "two integers"),
        (lambda: eliminate([[1 / z]]), pm.EntryError, "denominator"),
        (lambda: eliminate([[A, B]]), pm.ShapeError, "square"),
        (lambda: (A * C).subs(A=[[1]]), pm.InputError, "C has no value"),
        (lambda: (A * C).subs(A=[[1]], C=[[1, 2]]), pm.ShapeError, "C is 1 x 2"),
        (lambda: (A**-1).subs(A=[[0]]), pm.SingularMatrixError, "A is inverted"),
    ],
)
def test_bad_input_is_named(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_powers_agree_with_products_and_stop_at_the_limits():
    X, Y = symbols("X Y", invertible="X Y")
    assert (X + Y) ** 5 == (X + Y) * (X + Y) * (X + Y) * (X + Y) * (X + Y)
    assert (X * Y) ** -3 * X * Y * X * Y * X * Y == 1
    with pytest.raises(pm.LimitError, match="max_expansion_bytes"):
        (X + Y) ** 48
    with pytest.raises(pm.LimitError, match="max_degree"):
        X**10**9
    with pytest.raises(pm.InputError, match="range A3:1 is empty"):
        symbols("A3:1")


def test_text_that_multiplies_out_too_far_is_refused():
    with pm.settings(max_expansion_bytes=10**6), pytest.raises(pm.LimitError):
        BlockMatrix([["(A + B)^40"]])
