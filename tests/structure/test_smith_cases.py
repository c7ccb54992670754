"""At every value of the parameters, the one case that applies gives the invariant factors."""

import pickle
import random
from itertools import product

import pytest
from field_kinds import random_parametric

import polymat as pm


def cases_of(rows, field=None):
    return pm.smith_cases(pm.PolyMatrix(rows, field, "z"))


def applies(case, values):
    return not any(p.subs(values) for p in case.equations) and all(
        p.subs(values) for p in case.inequations
    )


def check_point(found, values):
    """Return whether the point is a decided exception."""
    matching = [case for case in found.cases + found.undecided if applies(case, values)]
    if not all(pole.subs(values) for pole in found.undefined):
        assert not matching
        return False
    assert len(matching) <= 1
    formula = matching[0].invariant_factors if matching else found.generic
    if formula is None:
        return False
    assert [f.subs(values) for f in formula] == pm.invariant_factors(found.A.subs(values))
    return bool(matching)


@pytest.mark.parametrize(
    ("name", "field_of_values", "pool"),
    [
        ("QQ(a)", "QQ(I)", ["-2", "-1", "0", "1", "2", "I"]),
        ("QQ(a, b)", "QQ(I)", ["-1", "0", "1", "I"]),
        ("QQ(a, b, c)", "QQ", ["-1", "0", "1"]),
        ("QQ(I, a)", "QQ(I)", ["-1", "0", "1", "I", "-I"]),
        ("QQ(I, a, b)", "QQ(I)", ["0", "1", "I", "-I"]),
        ("GF(2)(a, b)", "GF(4)", ["0", "1", "g", "g + 1"]),
        ("GF(4)(a, b)", "GF(4)", ["0", "1", "g", "g + 1"]),
        ("GF(3)(a)", "GF(9)", ["0", "1", "2", "g", "g + 1", "g + 2"]),
    ],
)
def test_cases_are_right_disjoint_and_complete(name, field_of_values, pool):
    rng, exceptions = random.Random(name), 0
    for _ in range(8):
        found = pm.smith_cases(random_parametric(rng, name))
        names = found.A.field.parameters
        assert len(names) > 1 or not found.undecided
        for point in product([pm.Poly(x, field_of_values) for x in pool], repeat=len(names)):
            exceptions += check_point(found, dict(zip(names, point)))
    assert exceptions


@pytest.mark.parametrize("name", ["QQ(a)", "GF(5)(a)"])
def test_with_one_parameter_no_case_is_the_generic_one(name):
    rng = random.Random(3)
    for _ in range(25):
        found = pm.smith_cases(random_parametric(rng, name))
        provisos = {str(p) for p in pm.smith_decomposition(found.A).provisos}
        for key, factors in found.exceptional.items():
            assert str(key) in provisos
            assert key.factor() == (1, [(key, 1)])
            field = f"{key.field}[a]/({key})"
            root = -key.coefficients()[0] if key.degree == 1 else pm.Poly("a", field)
            assert factors == pm.invariant_factors(found.A.subs(a=root))
            try:
                generic = [f.subs(a=root) for f in found.generic]
            except pm.EntryError:
                generic = None
            assert generic != factors


def test_irrational_values_get_their_number_field():
    found = cases_of([["z - a", "(a^2 - 2)*(a - 1)"], [0, "z - a"]])
    assert found.exceptional == {
        pm.Poly("a - 1"): [pm.Poly("z - 1")] * 2,
        pm.Poly("a^2 - 2"): [pm.Poly("z - a", pm.NumberField("a^2 - 2"))] * 2,
    }


def test_a_root_that_does_not_generate_the_coefficients():
    found = cases_of([["z - I", "a^2 - 2"], [0, "z - I"]])
    assert found.exceptional == {pm.Poly("a^2 - 2"): [pm.Poly("z - I")] * 2}


@pytest.mark.parametrize(
    ("field", "equation"),
    [
        ("GF(4)(a)", "a^2 + g*a + 1"),
        ("GF(4)(a)", "a^3 + a + 1"),
        ("GF(4)(a)", "a^3 + g"),
        ("GF(9)(a)", "a^2 + g + 1"),
        ("GF(8)(a)", "a^2 + a + 1"),
    ],
)
def test_a_root_that_extends_an_extension_of_a_prime_field(field, equation):
    found = cases_of([["z - g", equation], [0, "z - g"]], field)
    [case] = found.cases
    assert case.equations == [pm.Poly(equation, field)]
    assert case.invariant_factors == [pm.Poly("z - g", field)] * 2
    assert list(found.exceptional) == [pm.Poly(equation, found.A.field.base, "a")]


def test_a_tower_of_finite_fields():
    found = cases_of([["z", "a^2 + a + 1"], ["b^2 + a*b + 1", "z"]], "GF(2)(a, b)")
    g = pm.Poly("g", "GF(16)")
    points = [{"a": g**5, "b": g**k} for k in range(15)]
    assert sum(check_point(found, point) for point in points) == 2


def test_when_a_matrix_is_a_multiple_of_the_identity():
    assert repr(cases_of([["z - a", "-b"], ["-c", "z - d"]])).splitlines()[1:] == [
        "in general: [1, z^2 - (a + d)*z + a*d - b*c]",
        "if b = 0, c = 0, a - d = 0: [z - a, z - a]",
    ]


def test_a_tower_of_number_fields():
    found = cases_of([["z - a*b", "a^2 - 2"], ["b^2 - 3", "z - a*b"]])
    field = pm.NumberField("r^4 - 10*r^2 + 1")
    a, b = pm.Poly("(r^3 - 9*r)/2", field), pm.Poly("(11*r - r^3)/2", field)
    assert all(check_point(found, {"a": x, "b": y}) for x in (a, -a) for y in (b, -b))
    assert not check_point(found, {"a": a, "b": a})


def test_two_curves_that_meet_in_points_are_decided():
    found = cases_of([["a^2 + b^2 - 2", "a^2 - b^3"]])
    assert not found.undecided
    assert check_point(found, {"a": -1, "b": 1})
    assert not check_point(found, {"a": 1, "b": -1})


def test_an_equation_that_cannot_be_solved_is_reported():
    found = cases_of([["z", "a^2 + b^2 - 1"], [0, "z"]])
    assert (found.cases, repr(found.undecided)) == ([], "[if a^2 + b^2 - 1 = 0: undecided]")
    with pytest.raises(pm.InputError, match="one parameter"):
        _ = found.exceptional


def test_a_dense_pencil_is_undecided_only_where_its_degree_drops():
    found = cases_of(
        [
            ["2*a*z", "-(2*a + 1)*z - a - 1", "2 - z"],
            ["(2*a + b - 1)*z - 2*a + 2", "(2*a + 2*b - 3)*z + 1", "(b + 3)*z + a + 3"],
            ["(2*b - 2)*z + 2", "-a", "(2*a + 2*b + 1)*z + 2*a - 2*b + 1"],
        ]
    )
    [[equation]] = [case.equations for case in found.undecided]
    assert found.cases == []
    assert float(pm.det(found.A).coefficients()[3] / equation) != 0


def test_several_parameters_modulo_a_long_prime():
    rows = [["z - b", 0, "a", "b"], [0, "z + 1", "a", -1], [0, 0, "z", "b"], [0, 0, 0, "z"]]
    found = cases_of(rows, "GF(2^127 - 1)(a, b)")
    points = [{"a": a, "b": b} for a, b in product([-1, 0, 1], repeat=2)]
    assert sum(check_point(found, point) for point in points) > 1


def test_poles_of_the_input_are_no_cases():
    found = cases_of([["z", "1/(a - 1)"], [0, "a*z"]])
    assert list(map(str, found.undefined)) == ["a - 1"]
    assert found.exceptional == {pm.Poly("a"): [1]}


@pytest.mark.parametrize("field", ["QQ", "QQ(a)", "QQ(a, b)"])
@pytest.mark.parametrize("shape", [(0, 0), (3, 0), (2, 3)])
def test_zero_matrices_have_no_cases(field, shape):
    found = pm.smith_cases(pm.PolyMatrix.zero(*shape, field))
    assert found.generic == found.cases == found.undefined == found.undecided == []


def test_the_result_pickles_and_is_stored(tmp_path):
    found = cases_of([["a*z + b", "a^2 + b^2 - 1"], [0, "z/(a - 2)"]])
    pm.save(found, tmp_path / "cases.json")
    assert pickle.loads(pickle.dumps(found)) == found == pm.load(tmp_path / "cases.json")
