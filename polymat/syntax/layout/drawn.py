"""Matrices that are drawn: a LaTeX environment, or rows between bars."""

from __future__ import annotations

import re
from collections.abc import Collection

from polymat.errors import ParseError
from polymat.syntax.layout.brackets import Cells, split_at_spaces
from polymat.syntax.layout.lists import row_cells
from polymat.syntax.limits import check_limit
from polymat.syntax.names import excerpt

_BEGIN = re.compile(
    r"\\begin\s*\{([pbBvV]?(?:(?:small)?matrix\*?|NiceMatrix)|array)\}(?:\[[lcrtb]\])?"
)
_PLAIN_TEX = re.compile(r"(?s)[\[(]?\s*+\\p?matrix\{(.*)\}\s*+[\])]?")
_COLUMNS = re.compile(r"\s*\{(?:[^{}]|\{[^{}]*\})*+\}")
_ROW_END = re.compile(r"\\\\(?:\[[-0-9. ]+[a-z]{2}\])?|\\cr\b")
_SPACING = re.compile(r"\\noalign\s*\{[^{}]*\}|\\hdashline|~")
_BAR_ROW = re.compile(r"\s*+(?:\{[-0-9, ]+\}\s*)?\|(.*)\|\s*")


def latex_cells(text: str) -> Cells | None:
    """Return the matrix of a LaTeX environment. As in print, a blank entry is zero."""
    if tex := _PLAIN_TEX.fullmatch(text):  # as PARI writes it
        text = rf"\begin{{pmatrix}}{tex[1]}\end{{pmatrix}}".replace(r"\*", "*")
    if (begin := _BEGIN.search(text)) is None:
        return None
    start = begin.end()
    if begin[1] == "array" and (columns := _COLUMNS.match(text, start)):
        start = columns.end()
    end = re.compile(rf"\\end\s*\{{{re.escape(begin[1])}\}}").search(text, start)
    if end is None:
        raise ParseError(f"the environment {begin[1]} is never ended")
    for outside in (text[: begin.start()].strip("([{ \t\n"), text[end.end() :].strip(")]}., \t\n")):
        if outside:
            raise ParseError(f"{excerpt(outside)} stands outside the matrix")
    rows = _ROW_END.split(_SPACING.sub(" ", text[start : end.start()]))
    check_limit("max_dimension", len(rows) - 1, "the number of rows")
    return Cells.of([[c.strip() or "0" for c in row.split("&")] for row in rows if row.strip()])


def bar_cells(text: str, declared: Collection[str]) -> Cells | None:
    """Return the matrix of a Markdown table, or of Macaulay2's `| z2-1 1/2z |`."""
    rows = []
    for line in filter(str.strip, text.split("\n")):
        if (match := _BAR_ROW.fullmatch(line)) is None:
            return None
        if not re.fullmatch(r"[-:| ]*", match[1]):
            rows.append(match[1])
    check_limit("max_dimension", len(rows), "the number of rows")
    if any("|" in row for row in rows):
        return Cells.of([[cell.strip() for cell in row.split("|")] for row in rows])
    # Macaulay2 prints no `*` and no exponent below 2, so `a1` shows that digits are subscripts.
    subscripted = any(name[-1].isdigit() for name in declared)
    if subscripted or any(re.search(r"[*,]|[A-Za-z][01]\b", row) for row in rows):
        return Cells.of([row_cells(row) for row in rows])
    if any(re.search("(?<![0-9.])e", row) for row in rows):  # e is a name, so 2e3 is 2*e^3
        rows = [re.sub("(?<=[0-9])e", "*e", row) for row in rows]
    return Cells.of([split_at_spaces(_with_operators(row)) for row in rows])


def _with_operators(row: str) -> str:
    row = re.sub(r"(?<=[A-Za-z])(?<![0-9.][eE])(?=[0-9])", "^", row)
    return re.sub(r"(?<=[0-9])(?![eE][-+]?[0-9])(?=[A-Za-z])", "*", row)
