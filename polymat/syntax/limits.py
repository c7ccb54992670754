"""Refuse input that passes a limit of `settings`, before any work is spent on it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import comb, log2
from typing import NamedTuple

from polymat.config import current_settings
from polymat.errors import LimitError
from polymat.syntax.tree import Leaf, Node, Power, Product, Sum

WORD_BYTES = 8
_DIGITS_PER_BIT = 0.30103
_COUNTLESS = 2**62


def check_limit(setting: str, value: float, what: str) -> None:
    """Raise `LimitError` if `value` is above the setting."""
    if value > (limit := getattr(current_settings(), setting)):
        raise LimitError(f"{what} passes the limit {setting} = {limit}")


def check_shape(height: int, width: int) -> None:
    """Raise `LimitError` if a matrix of this shape is too large to read."""
    limits = current_settings()
    if max(height, width) > limits.max_dimension or height * width > limits.max_entries:
        check_limit("max_dimension", max(height, width), f"the shape {height} x {width}")
        check_limit("max_entries", height * width, f"the shape {height} x {width}")


class _Size(NamedTuple):
    """Estimates, from above, for an expression once it is multiplied out."""

    degree: int
    terms: int
    bits: float
    names: frozenset[str | None]


class Budget:
    """The memory that the expressions of one input will take, predicted from their trees."""

    def __init__(self) -> None:
        self._limits = current_settings()
        self._bytes = 0.0

    def admit(self, tree: Node, text_length: int = 0) -> None:
        """Charge for a tree. What its text spells out is free: only growth is limited."""
        self._bytes -= WORD_BYTES * text_length
        if isinstance(tree, Leaf):
            self._charge_degree(max(tree.terms))
        else:
            self._size(tree)

    def charge(self, size: float) -> None:
        self._bytes += size
        if self._bytes > self._limits.max_expansion_bytes:
            check_limit("max_expansion_bytes", self._bytes, "multiplied out, the input")

    def _charge_degree(self, degree: int) -> None:
        if degree > self._limits.max_degree:
            check_limit("max_degree", degree, "the degree")
        self.charge(WORD_BYTES * degree)

    def _size(self, node: Node) -> _Size:
        if isinstance(node, Leaf):
            self._charge_degree(degree := max(node.terms))
            return _Size(degree, len(node.terms), _leaf_bits(node), frozenset([node.name]))
        if isinstance(node, Power):
            base, n = self._size(node.base), node.exponent
            terms = _monomials(base.terms - 1, n)
            return self._grown(_Size(base.degree * n, terms, base.bits * n, base.names))
        sizes = []
        for part in node.terms if isinstance(node, Sum) else node.factors + node.divisors:
            sizes.append(self._size(part))  # a comprehension would cost a frame a level
        degrees, counts, bits, name_sets = zip(*sizes)
        names = frozenset().union(*name_sets)
        if isinstance(node, Sum):
            if sum(map(_has_denominator, node.terms)) < 2:
                return _Size(max(degrees), sum(counts), max(bits) + log2(len(bits)), names)
            return _Size(sum(degrees), sum(counts), sum(bits), names)
        terms = 1
        for count in counts:
            terms = min(terms * count, _COUNTLESS)
        size = _Size(sum(degrees), terms, sum(bits), names)
        if sum(count > 1 for count in counts[: len(node.factors)]) > 1:
            return self._grown(size)
        self._charge_degree(sum(degrees[: len(node.factors)]))
        self.charge(max(counts) * (sum(bits) - bits[counts.index(max(counts))]) / 8 / len(counts))
        return size

    def _grown(self, size: _Size) -> _Size:
        self._charge_degree(size.degree)
        check_limit("max_digits", size.bits * _DIGITS_PER_BIT, "the length of a number")
        terms = min(size.terms, _monomials(len(size.names - {None}), size.degree))
        self.charge(terms * (size.bits / 8 + WORD_BYTES))
        return size._replace(terms=terms)


_shared: ContextVar[Budget | None] = ContextVar("polymat budget", default=None)


def current_budget() -> Budget:
    """Return the budget for an input: a new one, unless it is part of a larger input."""
    return _shared.get() or Budget()


@contextmanager
def shared_budget() -> Iterator[None]:
    """Let all that is read inside the block, such as the matrices of one file, share a budget."""
    token = _shared.set(Budget())
    try:
        yield
    finally:
        _shared.reset(token)


def _has_denominator(node: Node) -> bool:
    """Whether the node divides by more than numbers, so that degrees add up in a sum."""
    return isinstance(node, Product) and not all(
        isinstance(divisor, Leaf) and divisor.name is None for divisor in node.divisors
    )


def _leaf_bits(leaf: Leaf) -> float:
    numerator = max(abs(int(c.numerator)) for c in leaf.terms.values()) or 1
    denominator = max(int(c.denominator) for c in leaf.terms.values())
    return log2(numerator) + log2(denominator) + log2(len(leaf.terms))


def _monomials(names: int, degree: int) -> int:
    """Return the number of monomials of at most this degree."""
    if min(names, degree) > 62:
        return _COUNTLESS
    return min(comb(names + degree, names), _COUNTLESS)
