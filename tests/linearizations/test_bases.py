"""The bases: their polynomials, coefficients and conversions, and what they refuse."""

import pickle
import random
from fractions import Fraction
from itertools import pairwise

import pytest
import sympy
from pencil_cases import BASES, NODES, confluencies, random_polynomial

import polymat as pm
from polymat import bases

z, x = pm.variable("z"), sympy.Symbol("z")
HALF = sympy.Rational(1, 2)
KNOWN = {
    "monomial": lambda k: x**k,
    "shifted": lambda k: (x - 3) ** k,
    "Taylor": lambda k: (x + 1) ** k / sympy.factorial(k),
    "Newton": lambda k: sympy.prod(x - node for node in NODES[:k]),
    "Pochhammer": lambda k: sympy.rf(x + 2, k),
    "Chebyshev": lambda k: sympy.chebyshevt(k, x),
    "ChebyshevU": lambda k: sympy.chebyshevu(k, x),
    "Legendre": lambda k: sympy.legendre(k, x),
    "Gegenbauer": lambda k: sympy.gegenbauer(k, 3 * HALF, x),
    "Jacobi": lambda k: sympy.jacobi_poly(k, HALF, -HALF, x),
    "Laguerre": lambda k: sympy.assoc_laguerre(k, 2, x),
    "HermiteH": lambda k: sympy.hermite(k, x),
    "HermiteHe": lambda k: sympy.hermite_prob(k, x),
    "Bernstein": lambda k: sympy.binomial(5, k) * x**k * (1 - x) ** (5 - k),
    "interval": lambda k: sympy.binomial(5, k) * (x + 1) ** k * (3 - x) ** (5 - k) / 4**5,
}


@pytest.mark.parametrize("name", KNOWN)
def test_polynomials_agree_with_sympy(name):
    expected = [pm.Poly(str(sympy.expand(KNOWN[name](k)))) for k in range(6)]
    assert BASES[name](5).polynomials() == expected


def test_jacobi_with_symbolic_parameters():
    a, b = sympy.symbols("a b")
    expected = str(sympy.expand(sympy.jacobi(3, a, b, x)))
    assert bases.Jacobi(3, "a", "b").polynomials()[3] == pm.Poly(expected, var="z")


def test_interpolation_coefficients_are_values_and_derivatives():
    p = z**5 - 3 * z**2 + 7
    derivatives = [p, p.derivative(), p.derivative().derivative()]
    places = [(node, k) for node, count in zip(NODES, confluencies(5)) for k in range(count)]

    def coefficients(name):
        return [block[0, 0] for block in BASES[name](5).coefficients([[p]])]

    assert coefficients("Lagrange") == [p(node) for node in NODES[:6]]
    assert coefficients("derivatives") == [derivatives[k](node) for node, k in places]
    assert coefficients("Hermite") == [derivatives[k](node) / max(k, 1) for node, k in places]


@pytest.mark.parametrize(("source", "target"), list(pairwise([*BASES, "monomial"])))
def test_conversion_keeps_the_polynomial(source, target):
    first, second = BASES[source](4), BASES[target](5)
    blocks = random_polynomial(random.Random(source), 2, 3, 4).coefficients()
    converted = first.convert(blocks, second)
    assert second.combine(converted) == first.combine(blocks)
    assert second.convert(converted, first) == blocks


def test_nodes_are_read_in_the_field_of_the_polynomial():
    assert bases.Lagrange([0, Fraction(1, 2)]).polynomials("GF(7)")[1] == pm.Poly("2*z", "GF(7)")
    assert str(bases.Lagrange([0, "g"]).polynomials("GF(2^2)")[1]) == "(g + 1)*z"
    assert bases.Newton([1j]).combine([0, 1]) == pm.PolyMatrix([["z - I"]])
    mixed = bases.Newton(["t"]).combine([[["a"]], [[1]]], var="s")
    assert bases.Monomial(1).combine([[["a"]], [["b"]]], var="z").field.parameters == ("a", "b")
    assert mixed == pm.PolyMatrix([["s - t + a"]], var="s")


def test_coefficients_take_the_field_and_variable_of_a_typed_one():
    typed = pm.PolyMatrix([[3]], "GF(7)", "s")
    assert str(bases.Newton([9]).combine([[[8]], typed])) == "[3*s + 2]"
    K, C = pm.blocks.symbols("K C")
    assert str(bases.Monomial(2).combine([K, C, 1], var="s")) == "s^2*I + s*C + K"
    assert str(bases.Newton([sympy.Symbol("t")]).polynomials()[1]) == "z - t"


@pytest.mark.parametrize("name", BASES)
def test_a_basis_pickles_and_prints_itself(name):
    basis = BASES[name](3)
    assert {pickle.loads(pickle.dumps(basis))} == {basis} != {BASES[name](2)}
    assert repr(basis).startswith(f"{type(basis).__name__}(")


def test_bases_over_different_fields_differ():
    assert bases.Newton([pm.Poly(1, "GF(7)")]) != bases.Newton([1])


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: bases.Lagrange([0, 1, "2/2"]), pm.InputError, "nodes 1 and 2.*HermiteInterp"),
        (lambda: bases.Lagrange([0, 7]).polynomials("GF(7)"), pm.InputError, r"both 0 in GF\(7"),
        (lambda: bases.Lagrange([0]), pm.InputError, "at least two"),
        (lambda: bases.Lagrange(3), pm.InputError, "must be a list"),
        (lambda: bases.Lagrange([0, "z"]).polynomials(), pm.InputError, "contains the variable"),
        (lambda: bases.Lagrange([0, z]), pm.InputError, "not a constant"),
        (lambda: bases.Newton(["1/7"]).polynomials("GF(7)"), pm.FieldError, "1/7: .*denomin"),
        (lambda: bases.Newton([0, "1,2"]), pm.ParseError, "^in '1,2'"),
        (lambda: bases.HermiteInterpolation([0, 1], [2]), pm.ShapeError, "2 nodes, but 1"),
        (lambda: bases.HermiteInterpolation([0, 1], [2, 0]), pm.InputError, "confluency 1"),
        (lambda: BASES["derivatives"](3).polynomials("GF(2)"), pm.FieldError, "Taylor"),
        (lambda: bases.Monomial(0), pm.InputError, "at least 1"),
        (lambda: bases.Monomial(2.5), pm.InputError, "integer"),
        (lambda: bases.Chebyshev(2).polynomials("GF(2)"), pm.FieldError, "step 1.*Monomial"),
        (lambda: bases.Legendre(3).polynomials("GF(3)"), pm.FieldError, "no basis over GF"),
        (lambda: bases.Gegenbauer(2, 0), pm.InputError, "step 0 divides by 0"),
        (lambda: bases.ThreeTerm([1, 0], [0, 0], [0, 0]), pm.InputError, "alpha_1 is 0"),
        (lambda: bases.ThreeTerm([1, 1], [0], [0]), pm.ShapeError, "2, 1 and 1"),
        (lambda: bases.Bernstein(3).polynomials("GF(3)"), pm.FieldError, "characteristic"),
        (lambda: bases.Bernstein(2).elevate([1, 1, 0], "GF(3)"), pm.FieldError, r"Bernstein\(3"),
        (lambda: bases.Bernstein(2, (1, 1)), pm.InputError, "both ends"),
        (lambda: bases.Monomial(2).combine([1, 2]), pm.ShapeError, "takes 3 coefficients"),
        (lambda: bases.Monomial(1).combine([[[1]], [[1, 2]]]), pm.ShapeError, "1 is 1 x 2"),
        (lambda: bases.Monomial(1).combine([[[1]], [["z"]]]), pm.InputError, "1 contains z"),
        (lambda: bases.Monomial(1).coefficients([["z^2"]]), pm.InputError, "below the degree 2"),
        (lambda: pm.linearize([["z"]], "Chebyshev"), pm.InputError, "expected a basis"),
    ],
)
def test_bad_input_is_named(call, error, message):
    with pytest.raises(error, match=message):
        call()
