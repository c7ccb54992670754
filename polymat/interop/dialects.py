"""How each algebra system spells a matrix."""

from __future__ import annotations

from typing import NamedTuple


class Dialect(NamedTuple):
    """Templates for `str.format`. `{ring}` is the name of the entries' ring."""

    matrix: str  # around the rows
    row: str  # around the entries
    between_rows: str
    empty: str
    comment: str
    signs: tuple[tuple[str, str], ...] = ()
    imaginary_unit: str = "I"
    has_greek: bool = True
    declaration: str = ""  # of R, over the rationals or a prime field
    prime_field: str = "GF({p})"
    rationals: str = "QQ"
    fractions: str = "R"


DIALECTS = {
    "plain": Dialect("[{rows}]", "[{}]", ",\n ", "[] ({m} x {n})", "# {}"),
    "csv": Dialect("{rows}", "{}", "\n", "[] ({m} x {n})", "# {}"),
    "sympy": Dialect(
        "Matrix([{rows}])", "[{}]", ", ", "Matrix({m}, {n}, [])", "# {}", (("^", "**"),)
    ),
    "maple": Dialect("Matrix([{rows}])", "[{}]", ", ", "Matrix({m}, {n})", "# {}", has_greek=False),
    "mathematica": Dialect("{{{rows}}}", "{{{}}}", ", ", "{{{rows}}}", "(* {} *)", (("_", ""),)),
    "pari": Dialect("[{rows}]", "{}", "; ", "matrix({m}, {n})", "/* {} */", has_greek=False),
    "matlab": Dialect(
        "str2sym('[{rows}]')",
        "{}",
        "; ",
        "sym(zeros({m}, {n}))",
        "% {}",
        imaginary_unit="1i",
        has_greek=False,
    ),
    "sage": Dialect(
        "matrix({ring}, [{rows}])",
        "[{}]",
        ", ",
        "matrix({ring}, {m}, {n})",
        "# {}",
        has_greek=False,
        declaration="R.<{var}> = {field}[]\n",
        fractions="R.fraction_field()",
    ),
    "magma": Dialect(
        "Matrix({ring}, [{rows}]);",
        "[{}]",
        ", ",
        "Matrix({ring}, {m}, {n}, []);",
        "/* {} */",
        has_greek=False,
        declaration="R<{var}> := PolynomialRing({field});\n",
        rationals="Rationals()",
        fractions="FieldOfFractions(R)",
    ),
    "macaulay2": Dialect(
        "matrix({ring}, {{{rows}}})",
        "{{{}}}",
        ", ",
        "map(({ring})^{m}, ({ring})^{n}, 0)",
        "-- {}",
        (("_", ""),),
        imaginary_unit="ii",
        has_greek=False,
        declaration="R = {field}[{var}];\n",
        prime_field="ZZ/{p}",
        fractions="frac R",
    ),
    "julia": Dialect(
        "matrix({ring}, [{rows}])",
        "{}",
        "; ",
        "zero_matrix({ring}, {m}, {n})",
        "# {}",
        (("/", "//"),),
        imaginary_unit="im",
        declaration='R, {var} = polynomial_ring({field}, "{var}")\n',
        fractions="fraction_field(R)",
    ),
}
