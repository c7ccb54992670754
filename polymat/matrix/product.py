"""The product of two matrices of raw polynomials: term by term, or by transforms."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from flint import fmpq_poly

from polymat.fields import QQ, Field, RawPoly, WordPrimeField
from polymat.modular import products
from polymat.modular.word_matrix import word_image, word_rows

Rows = list[list[RawPoly]]

# With fewer products than this for each entry, converting the entries costs more than it saves.
TERMS_PER_ENTRY = 1.5
LONG_DENOMINATOR_BITS = 600


def multiply(field: Field, left: Rows, right: Rows, width: int) -> Rows:
    """Return left @ right, where `right` has this width."""
    support = [[(j, y) for j, y in enumerate(row) if y] for row in right]
    if field is not QQ and not isinstance(field, WordPrimeField):
        return _term_by_term(field, left, support, width)
    operands = [x for row in left for x in row if x], [y for row in support for _, y in row]
    terms = sum(len(row) for line in left for x, row in zip(line, support) if x)
    if terms > TERMS_PER_ENTRY * (sum(map(len, operands)) + len(left) * width):
        seconds = terms * _term_seconds(field, *operands)
        if (product := _by_transforms(field, left, right, width, seconds)) is not None:
            return product
    if field is QQ and any(map(_has_long_denominator, operands)):
        return _without_cancelling(left, right, width)
    return _term_by_term(field, left, support, width)


def _term_by_term(
    field: Field, left: Rows, support: list[list[tuple[int, RawPoly]]], width: int
) -> Rows:
    product, zero = [], field.zero
    for row in left:
        sums = [zero] * width
        for x, terms in zip(row, support):
            if x:
                for j, y in terms:
                    sums[j] = x * y if sums[j] is zero else sums[j] + x * y
        product.append(sums)
    return product


def _has_long_denominator(entries: Sequence[Any]) -> bool:
    return any(entry.denom().bit_length() > LONG_DENOMINATOR_BITS for entry in entries)


def _without_cancelling(left: list[list[Any]], right: list[list[Any]], width: int) -> Rows:
    """Over Q, reduce each entry to lowest terms once: a long gcd costs more than the sum does."""
    support = [[(j, y.numer(), y.denom()) for j, y in enumerate(row) if y] for row in right]
    product = []
    for row in left:
        sums: dict[int, tuple[Any, Any]] = {}
        for x, terms in zip(row, support):
            top, bottom = x.numer(), x.denom()
            for j, numerator, denominator in terms if x else ():
                term = top * numerator, bottom * denominator
                sums[j] = _add_fractions(*sums[j], *term) if j in sums else term
        product.append([fmpq_poly(*sums[j]) if j in sums else QQ.zero for j in range(width)])
    return product


def _add_fractions(a: Any, b: Any, c: Any, d: Any) -> tuple[Any, Any]:
    if b == d:
        return a + c, b
    common = b.gcd(d)
    up, over = d // common, b // common
    return (a * up if up != 1 else a) + (c * over if over != 1 else c), b * up


def _term_seconds(field: Field, xs: list[RawPoly], ys: list[RawPoly]) -> float:
    """Estimate FLINT's time for one product and sum, from a sample of the entries."""

    def typical(entries: list[RawPoly]) -> tuple[float, float]:
        sample = entries[:: len(entries) // 23 + 1]
        length = sum(entry.degree() + 1 for entry in sample) / len(sample)
        return length, sum(field.bits(entry) // 64 + 1 for entry in sample) / len(sample)

    (m, u), (n, v) = typical(xs), typical(ys)
    each = 1 if u * v == 1 else 10 + u * v
    return 6e-7 + 1e-9 * min(m * n * each + 10 * (m + n) * (u + v), 80 * (m + n) * (u + v))


def _by_transforms(
    field: Field, left: Rows, right: Rows, width: int, seconds: float
) -> Rows | None:
    if field is QQ:
        return products.rational_product(left, right, width, seconds)
    length = sum(max(entry.degree() for row in rows for entry in row) for rows in (left, right)) + 1
    m, k, points = len(left), len(right), products.point_count(length)
    converting = (m * k + k * width + m * width) * length * 1e-7
    if points > products.MOST_POINTS or (
        products.transform_seconds((m, k, width), points) + converting > seconds
    ):
        return None
    a, b = word_image(left, k, field.characteristic), word_image(right, width, field.characteristic)
    return word_rows(products.word_product(a, b))
