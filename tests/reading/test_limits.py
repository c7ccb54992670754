"""Input past a limit is refused before it is built. Without that, these tests exhaust memory."""

import pytest

import polymat as pm


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("z^99999999999", "max_degree"),
        ("z^999999*z^999999", "max_degree"),
        ("((z + 99)^9999)^9999", "max_degree"),
        ("9^9^9^9", "max_digits"),
        ("9^9^9", "max_digits"),
        ("1e999999999999", "max_digits"),
        ("1e-99999999", "max_digits"),
        ("1^(10^100)", "every limit"),
        ("(z + 99)^99999", "max_expansion_bytes"),
        ("1/(z + 99)^99999", "max_expansion_bytes"),
        ("(a + b + c + d + e + z)^500", "max_expansion_bytes"),
        ("(z + 1)^9999*10^999999", "max_expansion_bytes"),
        ("(z + 1)^9999 + 1/10^999999", "max_expansion_bytes"),
        ("*".join(f"(a{k} + z)" for k in range(40)), "max_expansion_bytes"),
        ("[" + ", ".join(f"z^{999_000 + k}" for k in range(900)) + "]", "max_expansion_bytes"),
        ("[" + ", ".join(f"{k}e9999990" for k in range(900)) + "]", "max_expansion_bytes"),
        (" + ".join(f"1/{k}*z^{k}" for k in range(1, 60_000)), "max_expansion_bytes"),
        ("(" * 10_000 + "z" + ")" * 10_000, "max_nesting"),
        ("2^" * 10_000 + "2", "max_nesting"),
        ("Matrix([" + "[1], " * 200_000 + "])", "max_dimension"),
        ("[" + "1 " * 200_000 + "]", "max_dimension"),
        ("[" + "9" * 20_000_001 + "]", "max_digits"),
        ("Matrix(1000000, 1, {})", "max_dimension"),
        ("Matrix(99999, 99999, {(1, 1) = z})", "max_entries"),
        ("%%MatrixMarket matrix coordinate real general\n99999 99999 0", "max_entries"),
    ],
    ids=lambda value: value[:30],
)
def test_refused(text, limit):
    with pytest.raises(pm.LimitError, match=limit):
        pm.RationalMatrix(text if "Matrix" in text or text[0] == "[" else [[text]], var="z")


@pytest.mark.parametrize(
    ("setting", "value", "text"),
    [
        ("max_degree", 5, "z^5"),
        ("max_digits", 30, "9" * 30),
        ("max_nesting", 3, "(((z)))"),
        ("max_dimension", 3, "1 2 3"),
        ("max_entries", 6, "1 2 3\n4 5 6"),
        ("max_file_bytes", 5, "1 2 3"),
    ],
)
def test_a_limit_is_exact_and_can_be_changed(setting, value, text):
    with pm.settings(**{setting: value}):
        at_the_limit = pm.PolyMatrix(text)
    assert at_the_limit == pm.PolyMatrix(text)
    with pm.settings(**{setting: value - 1}), pytest.raises(pm.LimitError, match=setting):
        pm.PolyMatrix(text)


def test_large_but_real_input_is_read():
    z = pm.variable()
    assert pm.Poly("(z + 1)^2000") == (z + 1) ** 2000
    assert pm.Poly("z^1000000 + 1").degree == 10**6
    assert pm.Poly(" + ".join(f"{k}*z^{k}" for k in range(20_000))).degree == 19_999
    assert pm.Poly("*".join(f"(z - {k})" for k in range(300)))(299) == 0
    assert pm.Poly("1 + z*(" * 200 + "1" + ")" * 200) * (z - 1) == z**201 - 1


def test_nesting_past_pythons_own_limit_is_an_ordinary_error():
    with pm.settings(max_nesting=10**6), pytest.raises(pm.LimitError, match="recursion"):
        pm.Poly("(" * 50_000 + "z" + ")" * 50_000)


def test_many_comments_about_a_field_are_passed_over_once():
    assert pm.PolyMatrix("# field: GF(" * 300_000 + "\nz, 8") == pm.PolyMatrix([["z", 8]])
