"""Find the common denominator of a matrix from a few random combinations of its coefficients."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpz

from polymat._ext.images import PROBES, probes
from polymat.modular.crt import Remainders
from polymat.modular.reconstruction import guess_denominator
from polymat.modular.sampler import Sample


class Guess(NamedTuple):
    """A likely denominator of all coefficients."""

    denominator: int
    height_bits: int  # of the denominator, and likely of every numerator over it


class Probes:
    """The combinations, modulo the primes of a growing list of samples."""

    def __init__(self, salt: int) -> None:
        self.salt = salt
        self._restart(None)

    def common_denominator(self, samples: Sequence[Sample]) -> Guess | None:
        """Return None while the primes are too few to show it."""
        self._extend(samples)
        denominator = 1
        for value in self._values:
            factor = guess_denominator(self._least(value * denominator), self._modulus)
            if factor is None:
                return None
            denominator *= factor
        bits = max(self._least(value * denominator).bit_length() for value in self._values)
        return Guess(denominator, max(bits, denominator.bit_length()))

    def _restart(self, pattern: object) -> None:
        self._pattern, self._seen = pattern, 0
        self._modulus, self._values = fmpz(1), [fmpz(0)] * PROBES

    def _extend(self, samples: Sequence[Sample]) -> None:
        """Take in the samples that are new, by Garner's formula."""
        if samples[0].pattern != self._pattern:
            self._restart(samples[0].pattern)
        if not (new := samples[self._seen :]):
            return
        remainders = Remainders(
            [s._replace(residues=probes(s.primes, s.residues, self.salt)) for s in new]
        )
        old, added = self._modulus, fmpz(int(remainders.modulus))
        inverse = pow(old % added, -1, added)
        self._values = [
            x + (y - x) % added * inverse % added * old
            for x, y in zip(self._values, remainders.integers())
        ]
        self._modulus, self._seen = old * added, len(samples)

    def _least(self, value: fmpz) -> fmpz:
        half = self._modulus // 2
        return (value + half) % self._modulus - half
