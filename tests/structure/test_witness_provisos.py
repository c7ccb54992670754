"""Wherever no proviso vanishes, substitution keeps a witness."""

import pytest

import polymat as pm


def read(rows):
    return pm.RationalMatrix(rows, "QQ(a)", "z")


P = read([["z - a", "a + 1"], [0, "(z - 1)*(a*z + 2)"]])
G = read([["(z + a)/(z + 1)", "1/(z - a)"]])
M = read([["a", "a - 2"], [0, 1]])
CASES = {
    "smith at": lambda: pm.local_smith_decomposition(P, at=1),
    "smith away": lambda: pm.local_smith_decomposition(P, away_from=1),
    "hermite at": lambda: pm.local_hermite_decomposition(P[0], at=1),
    "hermite away": lambda: pm.local_hermite_decomposition(P, away_from=1, form="column"),
    "truncated": lambda: pm.truncated_smith_decomposition(G, 2, 2),
    "equivalence": lambda: pm.equivalence(P, P.T),
    "local equivalence": lambda: pm.local_equivalence(P, P * P[0, 0], at=0),
    "strict": lambda: pm.strict_equivalence(P[0], [["z", 1]]),
    "kronecker": lambda: pm.kronecker_decomposition(P[0]),
    "frobenius": lambda: pm.frobenius_decomposition(M),
    "similarity": lambda: pm.similarity(M, M.T),
    "smith-mcmillan": lambda: pm.smith_mcmillan_decomposition(G),
    "divisor": lambda: pm.common_divisor(P, [["z", 0]]),
    "division": lambda: pm.divide([[0, "z"]], P),
    "completion": lambda: pm.unimodular_completion(P[0]),
    "fraction": lambda: pm.coprime_fraction(G),
    "realization": lambda: pm.minimal_realization(G),
}


@pytest.mark.parametrize("name", CASES)
def test_provisos_suffice(name):
    found = CASES[name]()
    allowed = [value for value in range(-3, 4) if all(p.subs(a=value) for p in found.provisos)]
    assert 2 < len(allowed) < 7
    assert all(found.subs(a=value).verify() for value in allowed)
    assert "provided that" in repr(found)
    with pytest.raises(pm.InputError, match=r"the proviso .* is 0"):
        found.subs({"a": min(set(range(-3, 4)) - set(allowed))})


@pytest.mark.parametrize("value", [1, 2, 4, 16])
def test_substitution_follows_factors_that_split(value):
    L = read([["z", -1, 0], ["-a", "z", 0], [0, 0, "z - 3"]])
    found = pm.kronecker_decomposition(L).subs(a=value)
    assert found.verify()
    assert found.K == pm.kronecker_form(L.subs(a=value))
    report = pm.equivalence_report(L, L.T).subs(a=value)
    assert report.verify()
    assert list(report.exponents) == list(pm.eigenstructure(L.subs(a=value)).finite)


def test_the_report_says_where_its_verdict_may_change():
    report = pm.equivalence_report(read([["z", "a"], [0, "z"]]), [["z", 1], [0, "z"]])
    assert report
    assert repr(report.provisos) == "[a]"
    assert "provided that a != 0" in repr(report)
    assert pm.equivalence([["z"]], [["2*z"]]).provisos == []
