"""The coefficient field that a text states, so that it is never read over Q by mistake."""

from __future__ import annotations

import re

from flint import fmpz

from polymat.errors import FieldError

_MODULUS = re.compile(
    r"(?:GF|FiniteField|GaloisField|finite_field|Zmod|Integers|IntegerModRing)\(\s*([0-9]{1,400})\s*\)"
    r"|ZZ\s*/\s*([0-9]{1,400})\b"
)
_RING_WORDS = r"GF|Finite|Galois|finite|Zmod|Mod|Number|number|Quadratic|Cyclotomic|quo|residue"
_OTHER_FIELD = re.compile(rf"{_RING_WORDS}|/|\[I\]")
_OTHER_RING = re.compile(rf"(?:{_RING_WORDS}|ZZ ?/|\] ?/|/ ?ideal).*")
_RESIDUE = re.compile(r"\bMod\(\s*(-?[0-9]+)\s*,\s*([0-9]{1,400})\s*\)")
_RATIONAL = re.compile(r"\b(?:\w+\.)?(?:Rational|Fraction)\(\s*(-?[0-9]+)\s*,\s*([0-9]+)\s*\)")
_INTEGER = re.compile(r"\b(?:\w+\.)?(?:Integer|(?:S|sym)(?=\(-?[0-9]+\) ?/))\((-?[0-9]+)\)")
_SYMBOL = re.compile(r"\b(?:\w+\.)?Symbol\(['\"](\w+)['\"]\)")
_UNIT_FACTOR = re.compile(r"\A\s*\(\(1\)\) ?\* ?(?=\[|Mat)|(?<=\]) ?\* ?\(\(1\)\)[\s;]*\Z")
_FIELD_NAME = r"[^;:\n]{1,20000}?"  # no colon, so that a search ends at the next such comment
# A spreadsheet may have changed the separator, and a person may leave the variable out.
_REMARK = re.compile(
    rf"(?:#|%|--|[(/]\*) ?field: (?:({_FIELD_NAME})\"?[;,\t]\"? ?var: (\w+)"
    rf"|((?:GF|QQ)\({_FIELD_NAME}\))(?=[ \t,;\"]*+(?:\*[)/]|\n|\Z)))"
)
_IN_PROSE = re.compile(
    r"\b(?:GF ?\(?|F_|Z_|Z+ ?/ ?|mod(?:ulo)? )[0-9][0-9^]*+\)?|\b[Ff]inite [Ff]ield"
)


def remark(field: str, var: str) -> str:
    """Return the comment by which a text keeps its field and its variable."""
    return f"field: {field}; var: {var}"


def remarked(text: str) -> tuple[str | None, str | None]:
    """Invert `remark`, wherever in the text that comment stands."""
    match = _REMARK.search(text) if "field: " in text else None
    return (match[1] or match[3], match[2]) if match else (None, None)


def ring_in_prose(title: str) -> str | None:
    """Return the words by which a title names a finite field, which may or may not be meant."""
    match = _IN_PROSE.search(title)
    return match[0] if match else None


def without_constructors(text: str, rings: list[str]) -> str:
    """Rewrite `Rational(1, 2)`, `Symbol('z')` and `Mod(3, 7)`. The modulus goes to `rings`."""
    if "Mod(" in text:
        rings += {f"GF({modulus})" for _, modulus in _RESIDUE.findall(text)}
        # Doubled brackets, since a spreadsheet's (3) is refused as perhaps negative.
        text = _UNIT_FACTOR.sub("", _RESIDUE.sub(r"((\1))", text))
    if "Polynomial(" in text:  # as Julia shows an entry
        text = re.sub(r"\bPolynomial(\([^][(),]*+\))", r"(\1)", text)
    if "$.1" in text:  # Magma's variable, until it is given a name
        text = re.sub(r"\$\.1\b", "z", text) if not re.search(r"\bz\b", text) else text
    if "Subscript[" in text:
        text = re.sub(r"\bSubscript\[(\w+), *([0-9]+)\]", r"\1_\2", text)
    if "S(" in text or "sym(" in text or "Integer(" in text:
        text = _INTEGER.sub(r"((\1))", text)
    if "Symbol(" in text:
        text = _SYMBOL.sub(r"\1", text)
    if "Rational(" in text or "Fraction(" in text:
        text = _RATIONAL.sub(r"(\1/\2)", text)
    return text


def mentioned_rings(commands: str) -> list[str]:
    """Return the rings other than Q[z] in commands that are otherwise not read."""
    moduli = [match[0] for match in _MODULUS.finditer(commands)]
    moduli += [f"GF({modulus})" for _, modulus in _RESIDUE.findall(commands)]
    rest = _RESIDUE.sub("", _MODULUS.sub("", commands))
    if other := _OTHER_RING.search(rest):
        return [other[0]]
    if moduli and (rational := re.search("QQ|Rationals|RationalField", rest)):
        return [f"{moduli[0]} / {rational[0]}"]  # either may be the output's
    return moduli


def stated_field(rings: list[str]) -> tuple[str | None, str | None]:
    """Return the name of the prime field that is stated, and any ring that is not understood."""
    moduli = {int(a or b) for ring in rings for a, b in _MODULUS.findall(ring)}
    if len(moduli) > 1:
        raise FieldError("the text has more than one modulus")
    is_prime = all(fmpz(modulus).is_probable_prime() for modulus in moduli)
    for ring in rings:
        if _OTHER_FIELD.search(_MODULUS.sub("", ring) if is_prime else ring):
            return None, ring
        if not is_prime and _MODULUS.search(ring):
            return None, ring
    return (f"GF({moduli.pop()})" if moduli else None), None
