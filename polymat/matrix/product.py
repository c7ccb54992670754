"""The product of two matrices of raw polynomials."""

from __future__ import annotations

from polymat.fields import Field, RawPoly

Rows = list[list[RawPoly]]


def multiply(field: Field, left: Rows, right: Rows, width: int) -> Rows:
    """Return left @ right, where `right` has this width."""
    support = [[(j, y) for j, y in enumerate(row) if y] for row in right]
    product = []
    for row in left:
        sums = [field.zero] * width
        for x, terms in zip(row, support):
            if x:
                for j, y in terms:
                    sums[j] = sums[j] + x * y
        product.append(sums)
    return product
