"""Split the zeros of polynomials in the parameters into branches with fields of their own."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any, NamedTuple

from polymat.fields import Field, FiniteField, NumberField, Scalar
from polymat.fields.conditions import resultant, simplicity
from polymat.fields.factoring import lowest_terms
from polymat.fields.multivariate import irreducible_factors
from polymat.fields.parameters import with_parameters
from polymat.fields.polynomials import poly_text
from polymat.fields.specialization import Specialization, parameters_in
from polymat.structure.cases.branch import Branch


class Piece(NamedTuple):
    """Part of a solution set. Unless solved, the branch's field ignores its last equations."""

    branch: Branch
    is_solved: bool


def is_solvable(factor: Scalar) -> bool:
    """Return whether an irreducible polynomial is linear in a parameter, or has only one."""
    return bool(_linear_in(factor)) or len(parameters_in(factor)) == 1


def difficulty(factors: Sequence[Scalar]) -> tuple[int, int, int]:
    """A key that puts first the factorization that is easiest to split on."""
    unsolvable = sum(not is_solvable(factor) for factor in factors)
    return unsolvable, len(factors), sum(len(factor.top) for factor in factors)


def solutions(
    branch: Branch, equations: Sequence[Scalar], *, may_eliminate: bool = True
) -> Iterator[Piece]:
    """Yield disjoint pieces that make up the part of the branch where all equations hold."""
    pending = [(branch.open_factors(equation), equation) for equation in equations if equation]
    if not pending:
        yield Piece(branch, is_solved=True)
        return
    (factors, _), *others = sorted(pending, key=lambda pair: difficulty(pair[0]))
    for factor in factors:
        rest = [equation for its_factors, equation in others if factor not in its_factors]
        if _linear_in(factor):
            yield from _linear_solutions(branch, factor, rest)
        elif is_solvable(factor):
            [name] = parameters_in(factor)
            yield from _continued(branch.at_root(name, factor), *root_field(branch, factor), rest)
        elif rest and may_eliminate:
            implied = eliminant(factor, lowest_terms(rest[0])[0])
            yield from solutions(branch, [implied, factor, *rest], may_eliminate=False)
        else:
            unsolved = [factor, *(lowest_terms(equation)[0] for equation in rest)]
            yield Piece(branch.where(unsolved), is_solved=False)
        branch = branch.assuming([factor])


def eliminant(factor: Scalar, other: Scalar) -> Scalar:
    """Return a polynomial without the first parameter of `factor` that vanishes where both do."""
    index = next(i for i, degree in enumerate(factor.top.degrees()) if degree > 0)
    if other.top.degrees()[index] == 0:
        return other
    return resultant(factor, other, index)


def root_field(branch: Branch, factor: Scalar) -> tuple[Specialization, Scalar]:
    """Adjoin a root of an irreducible polynomial in one parameter, and name it like that.

    If the field has a generator r already, a root of the norm of factor(t - c(r)) generates both.
    Return the map into the new field, and the new generator in the origin's symbols.
    """
    field: Any = branch.field
    [name] = parameters_in(factor)
    for attempt in count():
        offset = _offset(field, attempt)
        shifted = Specialization(field, {name: field.z - offset})(factor)
        norm = field.whole(field.conjugate_product(shifted.top))  # type: ignore[attr-defined]
        if [f.degrees() for f in irreducible_factors(norm.top)] == [norm.top.degrees()]:
            break
    modulus = poly_text(norm, field, name)
    prime = field.characteristic
    base: Any = FiniteField(prime, None, modulus, name) if prime else NumberField(modulus)
    values = {name: base.symbols[name]}
    if field.generator is not None:
        # The old generator is the one common root of its modulus and of factor(t - c(z)).
        moved: Any = Specialization(field, {name: field.symbols[name] - offset})(factor)
        both = Specialization(base, values)(field.whole(field.swapped(moved.top, len(field.names))))
        old = {field.generator: -both.gcd(base.embed(field.modulus, field.prime_field))[0]}
        values = {**old, name: values[name] - Specialization(base, old)(offset)[0]}
    target = with_parameters(base, (other for other in field.parameters if other != name))
    images = {symbol: target.embed(value, base) for symbol, value in values.items()}
    return Specialization(target, images), branch.lifted(field.symbols[name] + offset)


def linear_root(field: Field, factor: Scalar, name: str) -> Specialization:
    """Return the map that solves a polynomial for a parameter in which it is linear."""
    target = with_parameters(field.base, (other for other in field.parameters if other != name))
    line = Specialization(target, {name: target.scalar(0)})
    slope, intercept = (line(part)[0] for part in _slope_and_intercept(factor, name))
    return Specialization(target, {name: -intercept / slope})


def _linear_solutions(branch: Branch, factor: Scalar, rest: Sequence[Scalar]) -> Iterator[Piece]:
    """c x + d vanishes where x = -d / c, and where both c and d do."""
    splits = [(name, *_slope_and_intercept(factor, name)) for name in _linear_in(factor)]
    name, slope, intercept = min(
        splits, key=lambda split: (len(branch.open_factors(split[1])), simplicity(split[1]))
    )
    regular = branch.assuming(branch.open_factors(slope)).where([factor])
    yield from _continued(regular, linear_root(branch.field, factor, name), branch.generator, rest)
    yield from solutions(branch, [slope, intercept, *rest])


def _continued(
    branch: Branch, solution: Specialization, generator: Scalar, rest: Sequence[Scalar]
) -> Iterator[Piece]:
    if (moved := branch.moved(solution, generator)) is not None:
        yield from solutions(moved, [solution(lowest_terms(equation)[0])[0] for equation in rest])


def _linear_in(factor: Scalar) -> list[str]:
    return [name for name, d in zip(factor.field.parameters, factor.top.degrees()[1:]) if d == 1]


def _slope_and_intercept(factor: Scalar, name: str) -> tuple[Scalar, Scalar]:
    field = factor.field
    slope, intercept = divmod(factor.top, field.symbols[name].top)
    return field.whole(slope), field.whole(intercept)


def _offset(field: Field, attempt: int) -> Scalar:
    """Return a different element of the field without parameters for each attempt, first 0."""
    if not attempt:
        return field.scalar(0)
    generator = field.symbols[field.generator or ""]
    if not field.characteristic:
        return generator * attempt
    higher, digit = divmod(attempt, field.characteristic)
    return (_offset(field, higher) + digit) * generator
