"""Rows of `nmod_poly` into the kernels and back."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from polymat._ext.images import Image
from polymat._ext.packing import pack_words, unpack_words


def word_image(rows: Sequence[Sequence[Any]], width: int, prime: int) -> Image:
    """Return the matrix as the kernels hold it."""
    return Image([prime]).load_words(len(rows), width, *pack_words(rows))


def length_table(image: Image) -> list[list[int]]:
    """Return the length of each entry, row by row."""
    (height, width), lengths = image.shape, memoryview(image.lengths()).cast("i")
    return [lengths[i * width : (i + 1) * width].tolist() for i in range(height)]


def word_rows(image: Image) -> list[list[Any]]:
    """Invert `word_image`."""
    return unpack_words(*image.store(), *image.shape, *image.primes)
