"""Matrices written as a call: `Matrix(R, 2, 2, [...])`, `matrix {{...}}`, `np.array([...])`."""

from __future__ import annotations

import re

from polymat.errors import ParseError, ShapeError
from polymat.syntax.layout.brackets import Cells, masked, split, unquoted
from polymat.syntax.layout.lists import angle_cells, bracketed_cells, groups
from polymat.syntax.limits import check_shape
from polymat.syntax.names import excerpt

_MAKER = re.compile(
    r"(?:\w+[.:-]+)?((?:Immutable|Mutable|Poly|Rational)?(?:Dense|Sparse)?Matrix|(?:mutable)?matrix"
    r"|Mat|[Aa]rray|rtable|sym|str2sym|map|zeros|zero_matrix|MatrixForm|InputForm)\s*(?=[\[({])"
)
# An element of a space of matrices: `M ! [...]` in Magma, and `M([...])` in Sage and Nemo.
_SPACE = re.compile(r"(?:[RK]?MatrixSpace|MatrixAlgebra|MatrixRing|matrix_space)\(")
_SPACE_PARTS = re.compile(r"\w+\((_*+)\)\s*(?:!\s*(\[_*+\])|\((_*+)\))")
_NAMED_SPACE = re.compile(
    rf"\s*+(\w+) *+:?= *+({_SPACE.pattern}[^;\n]{{1,1000}}\))"
    r"[ ;]*+\s*+((?:\w+ *+:?= *+)?)\1(?= *+[!(])"
)
_SIZE = re.compile(r"(?:1 ?\.\. ?)?([0-9]{1,18})")  # Maple also gives a range
_UNIVERSE = re.compile(r"(?<=\[) *+([A-Z]\w*+) *+\|(?=[^][|]*+[,\]])")  # Magma's [P | a, b]
_ZERO_MAP = re.compile(r"\([\w ()]+\^([0-9]{1,9}), ?[\w ()]+\^([0-9]{1,9}), ?0\)")
_KEYWORD = re.compile(r"(\w+)\s*=(.*)", re.DOTALL)
_IDLE_KEYWORDS = {"datatype", "dtype", "order", "sparse", "immutable", "readonly", "var"}
_IDLE_OPTIONS = {
    "shape=[]",
    "storage=rectangular",
    "storage=sparse",
    "fill=0",
    "attributes=[]",
    "subtype=Matrix",
}
_POSITION = re.compile(r"\(\s*([0-9]{1,18})\s*,\s*([0-9]{1,18})\s*\)\s*([=:])(.*)", re.DOTALL)


def with_space_inlined(text: str) -> str:
    """Put a space of matrices in place of the name that the statement before gave it."""
    if (match := _NAMED_SPACE.match(text)) is None:
        return text
    return "\n" * match[0].count("\n") + match[3] + match[2] + text[match.end() :]


def call_cells(text: str, rings: list[str]) -> Cells | None:
    """Return the matrix if the text is such a call. Arguments that name a ring go to `rings`."""
    if _SPACE.match(text) and (parts := _SPACE_PARTS.fullmatch(masked(text))):
        arguments = split(text[slice(*parts.span(1))], ",")
        if len(arguments) == 2:  # a square matrix
            arguments.append(arguments[1])
        entries = text[slice(*parts.span(2 if parts[2] else 3))]
        text = f"Matrix({', '.join(arguments)}, {entries})"
    if (maker := _MAKER.match(text)) is None:
        return None
    rest = text[maker.end() :]
    if zero := _ZERO_MAP.fullmatch(rest):
        return Cells.zero(int(zero[1]), int(zero[2]))
    if after := rest[len(rest) - len(masked(rest)[1:].lstrip("_")) + 1 :]:
        if maker[1] in ("sym", "map", "zeros"):  # these may start an entry
            return None
        raise ParseError(f"{excerpt(after.lstrip(';: '))} stands outside the matrix")
    if maker[1] == "Matrix" and "|" in rest and "<" not in rest:
        rest = _UNIVERSE.sub("", rest)
    is_call = rest[0] == "(" or maker[1].endswith("Form")
    if is_call and rest[1:-1].lstrip().startswith("<"):
        return angle_cells(rest[1:-1].strip())
    arguments = [unquoted(part) for part in split(rest[1:-1], ",") if part] if is_call else [rest]
    if len(arguments) == 1 and (inner := call_cells(arguments[0], rings)) is not None:
        return inner
    sizes: list[int] = []
    lists: list[str] = []
    for argument in arguments:
        if found := groups(argument):
            lists += found
        elif maker[1] == "Mat" and len(arguments) == 1:
            return Cells([[argument]], 1)
        elif (size := _SIZE.fullmatch(argument)) and not lists:
            sizes.append(int(size[1]))
        elif (keyword := _KEYWORD.fullmatch(argument)) and keyword[1] not in ("field", "ring"):
            if keyword[1] not in _IDLE_KEYWORDS and "".join(argument.split()) not in _IDLE_OPTIONS:
                raise ParseError(f"the option {excerpt(argument)} is not understood")
        elif keyword or not (sizes or lists or ".." in argument):
            rings.append(argument)
        else:
            raise ParseError(f"the argument {excerpt(argument)} is not understood")
    if len(sizes) > 2 or not (lists or len(sizes) == 2):
        raise ParseError(f"{excerpt(text)} has no list of entries")
    return _filled(maker[1], sizes, lists) if lists else Cells.zero(*sizes)


def _filled(maker: str, sizes: list[int], lists: list[str]) -> Cells:
    inner = lists[0][1:-1].strip()
    if sizes and (_POSITION.match(inner) or (lists[0][0] == "{" and not inner)):
        return _sparse(inner, sizes[0], sizes[-1])
    if not inner and len(sizes) == 2 and 0 in sizes:
        return Cells.zero(*sizes)
    mask = masked(inner)
    is_flat = len(lists) == 1 and "," in mask and ";" not in mask and groups(inner) is None
    if is_flat and sizes:
        return _reshaped(maker, sizes, [unquoted(e) for e in split(inner.removesuffix(","), ",")])
    if is_flat and maker.endswith("Matrix"):
        raise ParseError("a flat list is a column in SymPy and a row in Maple; give a list of rows")
    cells = bracketed_cells(lists)
    if any(size != found for size, found in zip(sizes, (len(cells.rows), cells.width))):
        stated = " x ".join(map(str, sizes))
        raise ShapeError(
            f"the size {stated} is stated, but {len(cells.rows)} x {cells.width} given"
        )
    return cells


def _reshaped(maker: str, sizes: list[int], entries: list[str]) -> Cells:
    if len(sizes) == 1:
        if maker != "matrix" and sizes[0] ** 2 != len(entries):
            raise ParseError("a single size counts rows in Sage and columns in Magma; give both")
        sizes = [sizes[0], len(entries) // max(sizes[0], 1)]
    height, width = sizes
    if height * width != len(entries):
        raise ShapeError(f"{len(entries)} entries do not fill {height} rows of {width}")
    check_shape(height, width)
    return Cells([entries[i * width : (i + 1) * width] for i in range(height)], width)


def _sparse(items: str, height: int, width: int) -> Cells:
    """Maple writes `(1, 1) = a` and counts from 1; Python writes `(0, 0): a`."""
    cells, seen = Cells.zero(height, width), set()
    for item in filter(None, split(items, ",")):
        if (match := _POSITION.fullmatch(item)) is None:
            raise ParseError(f"{excerpt(item)} is not of the form (row, column) = entry")
        i, j = (int(index) - (match[3] == "=") for index in match.group(1, 2))
        if not (0 <= i < height and 0 <= j < width):
            raise ShapeError(f"{excerpt(item)} lies outside the {height} x {width} matrix")
        if (i, j) in seen:
            raise ParseError(f"the position of {excerpt(item)} is given twice")
        seen.add((i, j))
        cells.rows[i][j] = match[4].strip()
    return cells
