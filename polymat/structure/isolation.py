"""Certified balls around the complex roots of an irreducible polynomial."""

from __future__ import annotations

from functools import lru_cache
from itertools import count

from flint import acb, acb_poly, arb, ctx

from polymat.fields import QQ, Field
from polymat.matrix import Poly

FIRST_BITS = 64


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


def nearest_complex(ball: acb) -> complex:
    """Return the ball's middle, with 0 for a part that may be 0."""
    return complex(*(0.0 if part.contains(0) else float(part) for part in (ball.real, ball.imag)))


@lru_cache(maxsize=256)
def _isolated(poly: Poly, field: Field, bits: int) -> list[acb]:
    """Return disjoint balls, one for each root. Equal polynomials can differ in their field."""
    for doubling in count():
        precision = (bits + 32) << doubling
        with ctx.workprec(precision):
            balls = _attempt(poly, field, precision)
        if balls and all(ball.rel_accuracy_bits() >= bits for ball in balls):
            break
    return sorted(balls, key=lambda ball: ((value := nearest_complex(ball)).real, value.imag))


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
