"""The gcd over a number field from its images over finite fields (Encarnacion, 1995).

Polynomials come and go as their rational coordinates: p0, p1, ... for p0 + r p1 + ...
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count, islice
from typing import Any

from flint import (
    fmpq_poly,
    fmpz,
    fmpz_mod_poly_ctx,
    fq_default_ctx,
    fq_default_poly_ctx,
    nmod,
    nmod_poly,
)

from polymat.modular.reconstruction import guess_denominator

Parts = Sequence[Any]

ROOT_TRIES = 8


def gcd_primes() -> Iterator[int]:
    """Yield primes that fit a word, descending."""
    return (n for n in count(2**62 - 1, -2) if fmpz(n).is_prime())


def modular_root(modulus: Any) -> nmod | None:
    """Return a root modulo one of the first primes, if there is one."""
    for prime in islice(gcd_primes(), ROOT_TRIES):
        if modulus.denom() % prime and (roots := nmod_poly(modulus.numer(), prime).roots()):
            return roots[0][0]
    return None


def are_coprime_at(root: nmod, first: Parts, second: Parts) -> bool:
    """Return whether the resultant is nonzero at this root of the modulus, and so is not 0."""
    prime, images = root.modulus(), []
    for parts in (first, second):
        image = nmod_poly([], prime)
        for part in reversed(parts):
            if not (below := nmod(part.denom(), prime)):
                return False
            image = image * root + nmod_poly(part.numer(), prime) * (1 / below)
        if len(image) < max(map(len, parts)):
            return False
        images.append(image)
    return bool(images[0].gcd(images[1]).degree() == 0)


def gcd_candidates(first: Parts, second: Parts, modulus: fmpq_poly) -> Iterator[list[fmpq_poly]]:
    """Yield monic polynomials of at least the gcd's degree, and in the end the gcd.

    So a candidate that divides both polynomials is their gcd.
    """
    residues: list[int] = []
    product, used, degree = 1, 0, modulus.degree()
    for prime in gcd_primes():
        image = _gcd_image(first, second, modulus, prime)
        if image is None or 0 < len(residues) < len(image):
            continue
        if len(image) != len(residues):  # all earlier primes were unlucky
            residues, product, used = [0] * len(image), 1, 0
        step = pow(product, -1, prime)
        residues = [x + (y - x) * step % prime * product for x, y in zip(residues, image)]
        product, used = product * prime, used + 1
        if used & (used - 1) == 0 and (denominator := _common_denominator(residues, product)):
            half = product // 2
            numerators = [(x * denominator + half) % product - half for x in residues]
            yield [fmpq_poly(numerators[j::degree], denominator) for j in range(degree)]


def _gcd_image(first: Parts, second: Parts, modulus: Any, prime: int) -> list[int] | None:
    """Return the coordinates of each coefficient in turn; None for a prime that is of no use."""
    if any(poly.denom() % prime == 0 for poly in (*first, *second, modulus)):
        return None
    ring: Any = fmpz_mod_poly_ctx(prime)
    whole = ring(modulus.numer()).monic()
    if not whole.is_squarefree():
        return None
    tables = [_coefficients(parts, ring) for parts in (first, second)]
    total: list[Any] = []
    for factor, _ in whole.factor()[1]:
        scalars: Any = fq_default_ctx(modulus=factor, check_prime=False, check_modulus=False)
        polys: Any = fq_default_poly_ctx(scalars)
        a, b = (polys([scalars(c % factor) for c in table]) for table in tables)
        divisor = a.gcd(b).coeffs()
        if [len(a), len(b)] != list(map(len, tables)) or 0 < len(total) != len(divisor):
            return None
        idempotent = (whole // factor) * (whole // factor).inverse_mod(factor)
        pieces = (ring(c.to_list()) * idempotent % whole for c in divisor)
        total = [x + y for x, y in zip(total or [0] * len(divisor), pieces)]
    return [int(c[j]) for c in total for j in range(whole.degree())]


def _coefficients(parts: Parts, ring: Any) -> list[Any]:
    """Return the coefficients modulo the ring's prime, as polynomials in the generator."""
    images = [
        ring(part.numer()) * pow(int(part.denom()), -1, int(ring.modulus())) for part in parts
    ]
    return [ring([image[k] for image in images]) for k in range(max(map(len, parts)))]


def _common_denominator(residues: Sequence[int], modulus: int) -> int | None:
    denominator = 1
    for residue in residues:
        least = (residue * denominator + modulus // 2) % modulus - modulus // 2
        if (factor := guess_denominator(least, modulus)) is None:
            return None
        denominator *= factor
    return denominator if denominator < modulus else None
