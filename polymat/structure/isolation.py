"""Certified balls around the complex roots of an irreducible polynomial."""

from __future__ import annotations

from functools import cmp_to_key, lru_cache
from itertools import count

from flint import acb, acb_poly, arb, ctx

from polymat.fields import QQ, Field
from polymat.matrix import Poly

FIRST_BITS, FLOAT_BITS = 64, 56


def root_enclosure(poly: Poly, index: int, bits: int) -> acb:
    """Return a ball with this relative accuracy around one root.

    The first isolation numbers the roots. A finer ball is the right one if it alone meets theirs.
    """
    isolating = _isolated(poly, poly.field, FIRST_BITS)[index]
    if bits <= FIRST_BITS:
        return isolating
    while True:
        finer = [ball for ball in _isolated(poly, poly.field, bits) if ball.overlaps(isolating)]
        if len(finer) == 1:
            return finer[0]
        bits *= 2


def root_parts(poly: Poly, index: int) -> list[arb]:
    """Return the real and imaginary part, each as accurate as a float, or 0 if it may be 0.

    A ball is only accurate relative to the larger part.
    """
    bits = FIRST_BITS
    while True:
        ball = root_enclosure(poly, index, bits)
        parts = [arb(0) if part.contains(0) else part for part in (ball.real, ball.imag)]
        if all(part.rel_accuracy_bits() >= FLOAT_BITS for part in parts):
            return parts
        bits *= 2


def compare_balls(first: acb, second: acb) -> int:
    """Order by real and then imaginary part, where overlapping parts count as equal."""
    for a, b in ((first.real, second.real), (first.imag, second.imag)):
        if not a.overlaps(b):
            return -1 if a < b else 1
    return 0


@lru_cache(maxsize=256)
def _isolated(poly: Poly, field: Field, bits: int) -> list[acb]:
    """Return disjoint balls, one for each root. Equal polynomials can differ in their field."""
    for doubling in count():
        precision = (bits + 32) << doubling
        with ctx.workprec(precision):
            balls = _attempt(poly, field, precision)
        if balls and all(ball.rel_accuracy_bits() >= bits for ball in balls):
            break
    return sorted(balls, key=cmp_to_key(compare_balls))


def _attempt(poly: Poly, field: Field, precision: int) -> list[acb]:
    """Return isolating balls, or none if the coefficients are too coarse at this precision."""
    raw, _ = poly._fraction()
    if poly.degree == 1:
        return [field.enclosure(-raw[0])]
    if field == QQ:
        return [ball for ball, _ in poly.to_flint().numer().complex_roots()]
    approximation = acb_poly([field.enclosure(c) for c in raw.coeffs()])
    try:
        return list(approximation.roots(tol=arb(2) ** (-precision // 2), maxprec=2 * precision))
    except ValueError:
        return []
