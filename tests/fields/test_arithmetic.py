"""Polynomials over every kind of field obey the laws of a Euclidean domain."""

import pickle
import random
from math import prod

import pytest
import sympy
from field_kinds import FIELDS, random_entry, random_fraction, random_scalar

import polymat as pm
from polymat.fields import as_field

every_field = pytest.mark.parametrize("field", FIELDS, ids=str)


def triples(field, count=12):
    rng = random.Random(field.name)
    for _ in range(count):
        yield [random_fraction(rng, field, rng.randint(-1, 3)) for _ in range(3)]


@every_field
def test_ring_laws(field):
    for f, g, h in triples(field):
        assert (f + g) * h == f * h + g * h
        assert (f - g) + g == f
        assert (f * g) * h == f * (g * h)
        assert f**3 == f * f * f
        assert (f * g).derivative() == f.derivative() * g + f * g.derivative()
        assert (f * g)(h(2)) == f(h(2)) * g(h(2))
        assert sum(c * pm.variable("z", field) ** k for k, c in enumerate(f.coefficients())) == f


@every_field
def test_division_and_bezout(field):
    for f, g, h in triples(field):
        if g:
            quotient, remainder = divmod(f * h + h, g)
            assert quotient * g + remainder == f * h + h
            assert remainder.degree < g.degree
        a, b = (f * h)._raw, (g * h)._raw
        divisor, s, t = a.xgcd(b)
        assert s * a + t * b == divisor == a.gcd(b) == (f.gcd(g) * h).monic()._raw


@every_field
def test_scalars_have_inverses_and_truth(field):
    assert not field.scalar(0)
    assert [bool(c) for c in field.z.coeffs()] == [False, True]
    rng = random.Random(1)
    for _ in range(10):
        if x := random_scalar(rng, field)._raw[0]:
            assert x * (1 / x) == 1
            assert x**-2 * x == 1 / x
    with pytest.raises(ZeroDivisionError):
        1 / field.scalar(0)


@every_field
def test_text_and_pickles_read_back(field):
    assert as_field(field.name) == field == pickle.loads(pickle.dumps(field))
    for f, g, _ in triples(field):
        for copy in (pm.Poly(str(f), field), pickle.loads(pickle.dumps(f)), (f + g) - g):
            assert (copy, hash(copy), str(copy)) == (f, hash(f), str(f))


@pytest.mark.parametrize("name", ["QQ(I)", "QQ(a, b)", "QQ(I, a)"])
def test_sympy_reads_the_text(name):
    for triple in triples(as_field(name), 4):
        f, g, h, combined = (sympy.sympify(str(x)) for x in (*triple, prod(triple[:2]) - triple[2]))
        assert sympy.expand(sympy.numer(sympy.together(f * g - h - combined))) == 0


@every_field
def test_factors_multiply_back_and_planted_ones_are_found(field):
    rng, z = random.Random(2), pm.variable("z", field)
    for _ in range(4):
        first, second = (z - random_scalar(rng, field) for _ in range(2))
        product = (random_entry(rng, field, 2) or 1) * first**2 * second
        lead, factors = product.factor()
        assert lead * prod(f**e for f, e in factors) == product
        assert dict(factors)[first] >= 2
        assert second in dict(factors)


@pytest.mark.parametrize(
    ("name", "text", "factors"),
    [
        ("QQ(I)", "z^4 + 1", ["z^2 + I", "z^2 - I"]),
        ("QQ(I)", "z^2 - 2", ["z^2 - 2"]),
        ("QQ[r]/(r^3 - 2)", "z^3 - 2", ["z - r", "z^2 + r*z + r^2"]),
        ("QQ[r]/(r^4 - 10*r^2 + 1)", "z^2 - 6", ["z + 1/2*r^2 - 5/2", "z - 1/2*r^2 + 5/2"]),
        ("QQ(a)", "a*z^2 - a^3", ["z + a", "z - a"]),
        ("QQ(I, a)", "a^2*z^2 + 1", ["z + I/a", "z - I/a"]),
        ("GF(2)(a)", "z^2 + a", ["z^2 + a"]),
        ("GF(2^2)(a)", "(z^2 + a)*(z^2 + z + 1)", ["z + g", "z + g + 1", "z^2 + a"]),
        ("GF(2^3)", "z^2 + z + 1", ["z^2 + z + 1"]),
        (
            "GF(2^127 - 1)(a, b)",
            "(z - a)*(z - 2*a)*(z^2 - b)*(z^2 - 3*b)",
            ["z - a", "z - 2*a", "z^2 - b", "z^2 - 3*b"],
        ),
        ("GF(2^127 - 1)(a)", "(a - 1)*(a - 2)*(z^41 - a)*(z^41 - 2*a)", ["z^41 - a", "z^41 - 2*a"]),
    ],
)
def test_known_factorizations(name, text, factors):
    assert dict(pm.Poly(text, name).factor()[1]) == {pm.Poly(f, name): 1 for f in factors}


@pytest.mark.parametrize(
    "text",
    ["(a + 1)*z - 1/2*b", "-(a - b)*z^2 - a + b", "a/b*z - (2*a + 1)/(3*b)", "1/(a*b)", "-a/b^2"],
)
def test_text_is_as_one_would_write_it(text):
    assert str(pm.Poly(text, "QQ(a, b)")) == text
