"""Arithmetic, construction, indexing and printing of `Poly` and `PolyMatrix`."""

import pickle
from fractions import Fraction

import pytest
from flint import fmpq_poly, fmpz, nmod_poly
from hypothesis import given
from strategies import matrices

import polymat as pm

z = pm.variable()
A = pm.PolyMatrix([["z^2 - 1", "z/2"], [3, "2*z + 5"]])
EYE = pm.PolyMatrix.identity(2)


def test_polynomial_arithmetic():
    p = (z - 1) ** 2 * (2 * z + 1) / 3
    assert str(p) == "2/3*z^3 - z^2 + 1/3"
    assert (p.degree, (0 * p).degree) == (3, -1)
    assert p.coefficients() == [Fraction(1, 3), 0, -1, Fraction(2, 3)]
    assert divmod(p, z - 1) == ((z - 1) * (2 * z + 1) / 3, 0)
    assert p.factor() == (Fraction(2, 3), [(z + Fraction(1, 2), 1), (z - 1, 2)])
    assert p.gcd(p.derivative()) == z - 1
    assert (p(2), p(z + 1)) == (Fraction(5, 3), z**2 * (2 * z + 3) / 3)
    assert p.reversal(4) == z * (1 - z) ** 2 * (2 + z) / 3
    assert (p.numerator, p.denominator, 1 - p + p) == (p, 1, 1)


def test_prime_field_arithmetic():
    x = pm.variable("x", "GF(5)")
    assert (x + 1) ** 5 == x**5 + 1
    assert (x / 2).to_flint() == nmod_poly([0, 3], 5)


def test_values_are_immutable():
    source = fmpq_poly([1, 1])
    matrix = pm.PolyMatrix([[source]])
    source[0] = matrix[0, 0].to_flint()[1] = 9
    assert matrix[0, 0] == z + 1
    with pytest.raises(TypeError):
        matrix[0, 0] = 1


@given(matrices())
def test_ring_identities(a):
    b, x = a.T, pm.variable("z", a.field)
    assert (a @ b).T == a @ b
    assert (a + a) @ b == 2 * (a @ b)
    assert (x * a - a) @ b == a @ (b * (x - 1))
    assert (a @ b)(3) == a(3) @ b(3)
    assert (a @ b) ** 3 == a @ b @ a @ b @ a @ b
    assert -a + a == pm.PolyMatrix.zero(*a.shape, a.field)


@given(matrices())
def test_round_trips(a):
    assert pm.PolyMatrix.from_coefficients(a.coefficients()) == a
    assert a.reversal(a.degree + 2).reversal(a.degree + 2) == a
    assert pm.PolyMatrix.hstack(a[:, :1], a[:, 1:]) == pm.PolyMatrix.vstack(a[:1], a[1:]) == a
    copy = pickle.loads(pickle.dumps(a))
    assert (copy, hash(copy), copy.field) == (a, hash(a), a.field)


def test_indexing():
    assert (A[0, 1], A[-1, -2]) == (z / 2, 3)
    assert A[1] == A[1:, :] == pm.PolyMatrix([[3, 2 * z + 5]])
    assert A[[1, 0], 0] == pm.PolyMatrix([[3], [z**2 - 1]])
    assert A[:0, :].shape == (0, 2)
    with pytest.raises(IndexError, match="column index 2 is out of range for 2 columns"):
        A[0, 2]


def test_blocks_and_diagonals():
    found = pm.PolyMatrix.block([[A, 0], [z, [[1], [2]]]])
    assert found == pm.PolyMatrix([[z**2 - 1, z / 2, 0], [3, 2 * z + 5, 0], [z, 0, 1], [0, z, 2]])
    assert pm.PolyMatrix.diagonal([A, z]) == pm.PolyMatrix.block([[A, 0], [0, z]])
    assert pm.PolyMatrix.diagonal([]).shape == (0, 0)
    assert str(pm.PolyMatrix.diagonal([pm.variable("z", "GF(3)"), 4]).field) == "GF(3)"


def test_a_constant_takes_the_other_variable():
    s = pm.variable("s")
    pencil = s * EYE - pm.PolyMatrix([[0, 1], [-2, -3]])
    assert (pencil.var, str(pm.det(pencil))) == ("s", "s^2 + 3*s + 2")
    assert len({EYE, pm.PolyMatrix.identity(2, var="s")}) == 1
    assert len({s - s + 2, 2}) == 1
    assert s != z


def test_printing():
    assert str(A) == "[z^2 - 1    1/2*z]\n[      3  2*z + 5]"
    assert pm.PolyMatrix(str(A)) == A
    assert str(pm.PolyMatrix.zero(3, 0)) == "[] (3 x 0)"


def test_huge_results_print_short():
    long_entry = pm.Poly(fmpz(7) ** 30_000) * (z + 1) ** 3
    text = str(pm.PolyMatrix.diagonal([long_entry, (z + 1) ** 20] * 50))
    assert len(text) < 3000
    assert "<degree 3, 25354 digits>" in text
    assert "z^20 + 20*z^19 + ..." in text
    assert text.endswith("(100 x 100 over QQ, shortened)")
    assert pm.Poly(str(long_entry)) == long_entry


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: A + A[:1], pm.ShapeError, r"2 x 2 \+ 1 x 2"),
        (lambda: A @ A[:1], pm.ShapeError, "2 x 2 @ 1 x 2"),
        (lambda: A * A, TypeError, "use @"),
        (lambda: A + pm.variable("s") * EYE, pm.VariableError, "s and z"),
        (lambda: A + pm.PolyMatrix.identity(2, "GF(7)"), pm.FieldError, r"QQ and GF\(7\)"),
        (lambda: pm.PolyMatrix.block([[A, A[:1]]]), pm.ShapeError, "row 1, column 2 is 1 x 2"),
        (lambda: pm.PolyMatrix.block([[A, A], [A]]), pm.ShapeError, "block row 2 has 1"),
        (lambda: pm.PolyMatrix.from_coefficients([EYE, [[1]]]), pm.ShapeError, "coefficient 1"),
        (lambda: pm.PolyMatrix.from_coefficients([A]), pm.InputError, "not constant"),
        (lambda: pm.PolyMatrix.zero(-1, 2), pm.ShapeError, "at least 0"),
        (lambda: A.reversal(1), pm.InputError, "at least 2"),
        (lambda: pm.PolyMatrix([[1]], "GF(6)"), pm.FieldError, "6"),
        (lambda: pm.settings(threads=0).__enter__(), pm.InputError, "positive integer"),
    ],
)
def test_bad_operands_are_named(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_the_variable_may_be_given_as_a_symbol():
    import sympy

    for s in (sympy.Symbol("s"), pm.variable("s")):
        for matrix in (pm.PolyMatrix("[a*s]", var=s), pm.RationalMatrix("[a/s]", var=s)):
            assert (matrix.var, str(matrix.field)) == ("s", "QQ(a)")
        assert str(pm.PolyMatrix.from_coefficients([[[1]], [[2]]], var=s)) == "[2*s + 1]"
        with pytest.raises(pm.VariableError, match=r"must be a name.*s \+ 1"):
            pm.PolyMatrix("[s]", var=s + 1)


@pytest.mark.parametrize("field", ["QQ", "QQ(a)"])
def test_the_imaginary_unit_joins_the_field_of_an_operand(field):
    A = pm.PolyMatrix("[z^2 + z + 1]", field)
    assert str(A("I")) == str(A(1j)) == "[I]"
    assert A[0, 0]("1 + I*z") == pm.Poly("-z^2 + 3*I*z + 3")
    assert str(pm.RationalMatrix("[1/z]", field)("I")) == "[-I]"
    assert pm.PolyMatrix.diagonal([A, "I"])[1, 1] == pm.Poly("I")
    assert A @ pm.solve(A, [["I"]]) == pm.PolyMatrix("[I]")
    assert str(A("2").field) == field
    with pytest.raises(pm.VariableError, match="'q' is neither"):
        A("q")


def test_a_finite_field_has_no_imaginary_unit():
    with pytest.raises(pm.VariableError, match=r"'I' is neither .* GF\(7\)"):
        pm.PolyMatrix("[z]", "GF(7)")("I")
