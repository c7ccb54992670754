"""Rows of `nmod_poly` into the kernels and back."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any

from flint import nmod_poly

from polymat._ext.images import Image
from polymat._ext.packing import pack_words


def word_image(rows: Sequence[Sequence[Any]], width: int, prime: int) -> Image:
    """Return the matrix as the kernels hold it."""
    return Image([prime]).load_words(len(rows), width, *pack_words(rows))


def length_table(image: Image) -> list[list[int]]:
    """Return the length of each entry, row by row."""
    (height, width), lengths = image.shape, memoryview(image.lengths()).cast("i")
    return [lengths[i * width : (i + 1) * width].tolist() for i in range(height)]


def word_rows(image: Image) -> list[list[Any]]:
    """Invert `word_image`."""
    (height, width), (prime,), (lengths, residues) = image.shape, image.primes, image.store()
    words, zero = memoryview(residues).cast("Q"), nmod_poly([], prime)
    spans = pairwise(accumulate(memoryview(lengths).cast("i"), initial=0))
    entries = [nmod_poly(words[a:b].tolist(), prime) if b > a else zero for a, b in spans]
    return [entries[i * width : (i + 1) * width] for i in range(height)]
