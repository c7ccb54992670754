"""From residues to integers, by the Chinese remainder theorem."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain
from math import prod
from typing import Any

from polymat._ext.images import LANES, combine
from polymat._ext.packing import unpack_integers
from polymat.config import current_settings
from polymat.modular.parallel import on_threads
from polymat.modular.sampler import Sample

RESIDUE_BYTES = 4 * LANES
LEAF_BATCHES = 128  # the kernel is quadratic; beyond this, GMP's products merge its results
CHUNK_BYTES = 4 << 20  # of residues in one task


class Remainders:
    """The primes of some samples, as a tree whose leaves the kernel handles."""

    def __init__(self, samples: Sequence[Sample]) -> None:
        self._samples = samples
        half = len(samples) // 2
        split = len(samples) > LEAF_BATCHES
        self._halves = (Remainders(samples[:half]), Remainders(samples[half:])) if split else None

    @cached_property
    def modulus(self) -> Any:
        """The product of the live primes: an `int`, or a `gmpy2.mpz` if it is long."""
        if self._halves:
            from gmpy2 import mpz

            return mpz(self._halves[0].modulus) * self._halves[1].modulus
        return prod(prod(sample.live_primes) for sample in self._samples)

    def integers(self, factor: int = 1) -> Iterator[int]:
        """Yield the integers of least size that are congruent to the residues times a factor."""
        count = len(self._samples[0].residues) // RESIDUE_BYTES
        threads = current_settings().thread_count
        # Each task builds its own table, which costs as much as some 30 integers.
        most = max(CHUNK_BYTES // (RESIDUE_BYTES * len(self._samples)), 512)
        rounds = -(-count // (most * threads)) or 1
        size = max(-(-count // (rounds * threads)), 64)
        leaves = list(self._leaf_factors(factor))
        work = size * (LANES * len(self._samples)) ** 2 // (8 * len(leaves))

        def task(first: int) -> list[int]:
            values = self._combine(iter(leaves), first, min(size, count - first))
            return self._least(values) if self._halves else values

        starts = range(0, count, size)
        for k in range(0, len(starts), threads):  # in rounds, so few integers exist at a time
            yield from chain.from_iterable(on_threads(task, starts[k : k + threads], work))

    def _leaf_factors(self, factor: Any) -> Iterator[list[int]]:
        """Yield for each leaf the factor divided by the other leaves' primes, in each lane."""
        if self._halves:
            from gmpy2 import invert

            for half, other in (self._halves, self._halves[::-1]):
                inverse = invert(other.modulus, half.modulus)
                yield from half._leaf_factors(factor * inverse % half.modulus)
        else:
            rests = ((int(factor % prod(s.primes)), s.primes) for s in self._samples)
            yield [rest % prime for rest, primes in rests for prime in primes]

    def _combine(self, leaves: Iterator[list[int]], first: int, count: int) -> list[Any]:
        if self._halves:
            from gmpy2 import context, mpz

            low, high = (half._combine(leaves, first, count) for half in self._halves)
            low_modulus, high_modulus = (mpz(half.modulus) for half in self._halves)
            with context(allow_release_gil=True):
                return [x * high_modulus + y * low_modulus for x, y in zip(low, high)]
        primes = [prime for sample in self._samples for prime in sample.primes]
        live = bytes(sample.live for sample in self._samples)
        residues = [sample.residues for sample in self._samples]
        return unpack_integers(*combine(primes, live, next(leaves), residues, first, count))

    def _least(self, values: list[Any]) -> list[int]:
        half = self.modulus // 2
        return [int((value + half) % self.modulus - half) for value in values]
