"""Decide from the names and fields in the entries which is the variable, and the field."""

from __future__ import annotations

from contextlib import suppress
from typing import TypeAlias

from polymat.errors import EntryError, FieldError, ParseError, PolymatError, VariableError
from polymat.fields import QQ, Field, common_field, with_symbols
from polymat.matrix.reading.pieces import Named, Piece, Typed
from polymat.matrix.reading.ring import Ring
from polymat.matrix.values import DEFAULT_VAR, Entry
from polymat.syntax import IMAGINARY_UNIT, excerpt, is_name
from polymat.syntax.names import name_parts

# A row and a column from 0, or None for the only entry.
Place: TypeAlias = tuple[int, int] | None

_CONSTANTS = "pi π inf infinity oo zoo nan na null none true false undefined indeterminate"
_FUNCTIONS = "sin cos tan sinh cosh tanh exp log ln sqrt abs mod"
_NOT_NAMES = frozenset(f"{_CONSTANTS} {_FUNCTIONS}".split())


def located(error: PolymatError, place: Place) -> PolymatError:
    """Return the error with the row and the column, counted from 1, in front."""
    if place is None:
        return error
    return type(error)(f"row {place[0] + 1}, column {place[1] + 1}: {error}")


def checked_var(var: object, field: Field | None) -> str:
    """Return the name that `var=` gives, as text or as a symbol, if it could be read back."""
    if isinstance(var, Entry) or getattr(var, "is_Symbol", None) is True:
        var = str(getattr(var, "name", var))
    if not isinstance(var, str) or not is_name(var) or var in (IMAGINARY_UNIT, "im"):
        raise VariableError(f"the variable must be a name such as 'z' or 's', not {var!r:.40}")
    if field is not None and var in field.symbols:
        raise VariableError(f"{var} cannot be the variable, because it lies in {field}")
    return var


def default_var(field: Field) -> str:
    """Return the variable of a matrix that names none."""
    name = DEFAULT_VAR
    while name in field.symbols:
        name += "_"
    return name


class Census:
    """The names and fields met so far, each with the place where it came first."""

    def __init__(self, field: Field | None, var: str | None) -> None:
        self._given_field, self._given_var = field, var
        self._field = field or QQ
        self._variables: dict[str, Place] = {}
        self._names: dict[str, Place] = {}
        self._called: dict[str, Place] = {}
        self._suffixes: dict[str, Place] = {}
        self._idle_var: str | None = None

    def note(self, piece: Piece, place: Place) -> None:
        if isinstance(piece, Named):
            self._names.setdefault(piece.name, place)
        elif isinstance(piece, Typed):
            self.note_container(piece.field, piece.var)
            if piece.var and any(
                p and p.degree() > 0 for p in (piece.numerator, piece.denominator)
            ):
                self._variables.setdefault(piece.var, place)
        else:
            for names, seen in zip(piece[1:], (self._names, self._called, self._suffixes)):
                for name in sorted(names):
                    seen.setdefault(name, place)

    def note_container(self, field: Field | None, var: str | None) -> None:
        """Note a field, and a variable that counts only if no other is named."""
        if var != DEFAULT_VAR:
            self._idle_var = self._idle_var or var
        if field is None or field is QQ or field is self._field:
            return
        if self._given_field is None:
            self._field = field if self._field == QQ else common_field(self._field, field)
        elif not self._field.contains(field):
            raise FieldError(f"the field {field} does not lie in {self._field}")

    def ring(self) -> Ring:
        """Return the field, the variable, and what each name stands for."""
        variables = filter(None, [self._given_var, *self._variables])
        known = [*variables, *self._field.symbols]
        spelled = {name_parts(name): name for name in known}
        if IMAGINARY_UNIT in known:
            spelled = {(unit, ""): IMAGINARY_UNIT for unit in ("i", "j", "ii")} | spelled
        meaning = {
            name: name if name in known else spelled.get(name_parts(name), name)
            for name in (*self._names, *self._called, *self._suffixes)
        }
        for name, place in self._suffixes.items():
            if meaning[name] not in known and name not in self._names:  # only as in 2i
                meaning[name] = meaning[IMAGINARY_UNIT] = IMAGINARY_UNIT
                self._names.setdefault(IMAGINARY_UNIT, place)
        free = [name for name in self._names if meaning[name] not in known]
        self._refuse_functions(free, [name for name in self._called if meaning[name] not in known])
        var = self._variable(free)
        for name, place in self._called.items():
            if meaning[name] != var and meaning[name] not in self._field.symbols:
                raise located(_function_error(name), place)
        field = self._extended([name for name in free if name != var], var)
        if var is None and DEFAULT_VAR in self._names:  # so the field has a symbol of that name
            cause = (
                f"{DEFAULT_VAR} lies in {field}, but is named like the default variable; "
                "rename it, or name another variable with var= (--var)"
            )
            raise located(VariableError(cause), self._names[DEFAULT_VAR])
        return Ring(field, checked_var(var or default_var(field), field), meaning)

    def _refuse_functions(self, free: list[str], called: list[str]) -> None:
        for name in called:
            if name not in self._names:
                raise located(_function_error(name), self._called[name])
        for name in free:
            if name.lower() in _NOT_NAMES:
                error = EntryError(f"{name} is not an exact number or a polynomial")
                raise located(error, self._names[name])
            if name in self._suffixes:
                cause = f"{name} can be imaginary or a name; write 2*I or 2*{name}, not 2{name}"
                raise located(ParseError(cause), self._suffixes[name])

    def _variable(self, free: list[str]) -> str | None:
        places: dict[str, Place] = {self._given_var: None} if self._given_var else {}
        places |= self._variables
        if len(places) > 1:
            first, second, *_ = places
            cause = f"the variable is {first}, but this entry is a function of {second}"
            raise located(VariableError(cause), places[second])
        if self._given_var is None:
            places |= {name: self._names[name] for name in free if name != IMAGINARY_UNIT}
        if len(places) > 1:
            first, second, *_ = places
            cause = (
                f"both {excerpt(first)} and {excerpt(second)} could be the variable; "
                "name it with var= (--var), and the other names become parameters"
            )
            if "i" in places:
                cause += "; the imaginary unit is written I"
            raise located(VariableError(cause), places[second])
        return next(iter(places), self._idle_var)

    def _extended(self, names: list[str], var: str | None) -> Field:
        if not names:
            return self._field
        if self._given_field is not None:
            cause = f"{excerpt(names[0])} is neither the variable nor an element of {self._field}"
            with suppress(PolymatError):
                cause += f"; field='{with_symbols(self._field, names[:1])}' would declare it"
            raise located(VariableError(cause), self._names[names[0]])
        for name in names:
            if var and name.endswith(var) and (len(name) == 2 or name[: -len(var)] in names):
                cause = (
                    f"{excerpt(name)} can be one name or a multiple of {var}; "
                    "write * in a product, or declare the name with field="
                )
                raise located(ParseError(cause), self._names[name])
        try:
            return with_symbols(self._field, sorted(names))
        except PolymatError as error:
            raise located(error, self._names[names[0]]) from None


def _function_error(name: str) -> EntryError:
    return EntryError(
        f"{excerpt(name)} before a bracket is taken for a function, which is not a polynomial; "
        "write * for a product"
    )
