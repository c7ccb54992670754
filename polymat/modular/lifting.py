"""Lift a job's samples to a matrix over Q: exactly, given a bound, or as candidates to prove."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import log2, prod
from typing import Any, NamedTuple

from flint import fmpq_poly, fmpz, fmpz_poly

from polymat.config import current_settings
from polymat.errors import LimitError
from polymat.modular.crt import RESIDUE_BYTES, Remainders
from polymat.modular.primes import BATCH_BITS
from polymat.modular.probes import Probes
from polymat.modular.reconstruction import SLACK_BITS
from polymat.modular.sampler import Sample, Sampler, modulus_bits

GROWTH = 0.25  # of the primes so far, added when they do not suffice


class Candidate(NamedTuple):
    """A matrix whose image modulo each of `primes` is exactly what the job computed there."""

    rows: list[list[Any]]  # of `fmpq_poly`
    width: int
    primes: list[int]
    height_bits: int  # of the common denominator and of every numerator over it

    @property
    def bits(self) -> float:
        return sum(map(log2, self.primes))


class _MissedFactorError(Exception):
    """The weights of the probes cancelled a factor of the denominator."""


def exact_polynomial(sampler: Sampler, bits: float, scale: int) -> fmpq_poly:
    """Return the job's polynomial, whose multiple by `scale` has integers below 2^bits."""
    samples = sampler.cover(bits + 1)
    size = max(len(sample.residues) for sample in samples)
    padded = [sample._replace(residues=sample.residues.ljust(size, b"\0")) for sample in samples]
    return fmpq_poly(Remainders(padded).integers(scale), scale)


class Lifter:
    """Draws samples until those that agree come from a matrix of fractions."""

    def __init__(self, sampler: Sampler, expected_bits: float = 0) -> None:
        """`expected_bits` predicts the coefficients' length, to refuse a huge result early."""
        self._sampler, self._expected_bits = sampler, expected_bits
        self._groups: dict[object, list[Sample]] = {}
        self._probes = Probes(salt=0)
        self._spent = False

    def candidate(self, needed: Callable[[float], float], spare: float = 0) -> Candidate:
        """Return a candidate whose `bits` exceed `needed` of its `height_bits`.

        They exceed the height by `spare` too if the primes are there anyway. Each further call
        draws more primes, so the true matrix comes in the end.
        """
        least = needed(0)
        while True:
            samples = self._majority()
            bits = modulus_bits(samples)
            if bits <= least:
                self._draw(least - bits)
            elif self._spent:
                # Trying costs more than a few batches do, so at first the primes double.
                self._draw(max(GROWTH * bits, min(bits, 16 * BATCH_BITS)))
            else:
                self._spent = True
                if (guess := self._probes.common_denominator(samples)) is None:
                    continue
                least = max(needed(guess[1]), guess[1] + SLACK_BITS)
                if found := self._reconstruct(samples, *guess, least, guess[1] + spare):
                    return found

    def _majority(self) -> list[Sample]:
        return max(self._groups.values(), key=len, default=[])

    def _draw(self, bits: float) -> None:
        self._spent = False
        for sample in self._sampler.draw(bits):
            self._groups.setdefault(sample.pattern, []).append(sample)
        if samples := self._majority():
            # Reconstruction takes twice the bits of a numerator.
            check_size(samples[0], max(self._expected_bits, modulus_bits(samples) / 2 - BATCH_BITS))

    def _reconstruct(
        self, samples: list[Sample], denominator: int, longest: int, needed: float, wanted: float
    ) -> Candidate | None:
        """With the denominator known, about half of the primes determine the numerators."""
        chosen, primes, bits = [], [], 0.0
        for sample in samples:
            if bits > max(needed, wanted):
                break
            rest = denominator % prod(sample.primes)
            valid = [prime for prime in sample.live_primes if rest % prime]
            chosen.append(sample)
            primes += valid
            bits += log2(prod(valid))
        if bits <= needed:
            return None
        height, width, lengths = chosen[0].pattern
        scale, zero = fmpz(denominator), fmpq_poly()

        def fraction(coefficients: list[int]) -> fmpq_poly:
            if not coefficients:
                return zero
            if (numerator := fmpz_poly(coefficients)).height_bits() > longest:
                raise _MissedFactorError
            return fmpq_poly(numerator, scale)

        try:
            entries = Remainders(chosen).entries(
                memoryview(lengths).cast("i"), fraction, denominator
            )
        except _MissedFactorError:
            self._probes = Probes(self._probes.salt + 1)
            return None
        return Candidate(as_rows(entries, height, width), width, primes, longest)


def check_size(sample: Sample, bits: float) -> None:
    """Refuse a result with this sample's coefficients, at this length, if it passes the limit."""
    size = len(sample.residues) // RESIDUE_BYTES * bits / 8
    if size > (limit := current_settings().max_result_bytes):
        raise LimitError(
            f"the result would take about {size:,.0f} bytes or more, and the limit is {limit:,}; "
            "raise it with pm.settings(max_result_bytes=...)"
        )


def as_rows(entries: Sequence[fmpq_poly], height: int, width: int) -> list[list[fmpq_poly]]:
    """Cut a flat list of entries into rows."""
    return [list(entries[i * width : (i + 1) * width]) for i in range(height)]
