"""Name the cause when a text is a program, or a known print-out that cannot be read."""

from __future__ import annotations

import re

from polymat.errors import ParseError
from polymat.syntax.layout.brackets import masked
from polymat.syntax.names import excerpt

_START = 2000  # each of these shows itself in its first lines
_PRINT_OUTS = {
    r"Matrix\(%id ?=": "this is Maple's handle of a matrix, without its entries; paste lprint(A)",
    r"\b[0-9]+ x [0-9]+ (?:dense|sparse) matrix over .*\.str\(\)": (
        "this is Sage's summary of a matrix, without its entries; paste print(A.str())"
    ),
    r"\bDomainMatrix\(": "the text of a DomainMatrix is not read; paste that of A.to_Matrix()",
    r"\bSparseArray\[": "a SparseArray is not read; paste InputForm[Normal[A]]",
    r"(?m)^ *+Out\[[0-9]+\]//(?:Matrix|Table)Form=(?!\s*+\(?\s*+\{)"
    r"|^ ++[0-9][0-9 ]*+\n *+(?:Out\[[0-9]+\]= )?\{\{": (
        "Mathematica's two-dimensional output is not read; paste InputForm[A]"
    ),
    r"(?m)^ *+(?:1\.0e[-+][0-9]+ \*|Columns [0-9]+ (?:through|and) [0-9]+:?) *$": (
        "MATLAB has scaled or wrapped this output; paste mat2str(A)"
    ),
    r"(?m)^ *+/ .* \\ *\n *+[|\\] ": "MATLAB's pretty(A) is not read; paste disp(A)",
}


def refuse_print_outs(text: str) -> None:
    """Refuse such a print-out, and say what to paste in its place."""
    for pattern, cause in _PRINT_OUTS.items():
        if re.search(pattern, text[:_START]):
            raise ParseError(cause)


def refuse_statements(text: str) -> None:
    """Refuse a program, whose lines would otherwise be taken for rows."""
    if "=" in text and (sign := re.search('=(?!")', masked(text))):  # a spreadsheet writes ="1"
        start = max(text.rfind(end, 0, sign.start()) for end in "\n;") + 1
        line = text.count("\n", 0, start) + 1
        shown = excerpt(text[start:].partition("\n")[0])
        raise ParseError(f"line {line}: {shown} is a statement, which is not run; give one matrix")
