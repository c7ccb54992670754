"""From residues to integers, by the Chinese remainder theorem."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from math import prod
from typing import Any, Generic, TypeVar

from polymat._ext.images import LANES, Combiner
from polymat._ext.packing import unpack_integers
from polymat.config import current_settings
from polymat.modular.parallel import on_threads
from polymat.modular.sampler import Sample

RESIDUE_BYTES = 4 * LANES
# The kernel is quadratic, and so is its table. Beyond a leaf, GMP's products merge its results.
LEAF_BATCHES = 128
FEW_BATCHES = 48  # their table is small enough for any number of integers
TASK_BYTES = 256 << 10  # of residues

Entry = TypeVar("Entry")


class Remainders:
    """The primes of some samples, as a tree whose leaves the kernel handles."""

    def __init__(self, samples: Sequence[Sample], leaf: int | None = None) -> None:
        self._samples, self._count = samples, len(samples[0].residues) // RESIDUE_BYTES
        if leaf is None:
            # The tables of many leaves should take little more memory than the residues.
            leaf = len(samples) if len(samples) <= FEW_BATCHES else max(self._count // 8, 8)
        self._leaf, half = min(leaf, LEAF_BATCHES), len(samples) // 2
        self._halves = None
        if len(samples) > self._leaf:
            self._halves = Remainders(samples[:half], leaf), Remainders(samples[half:], leaf)

    @cached_property
    def modulus(self) -> Any:
        """The product of the live primes: an `int`, or a `gmpy2.mpz` if it is long."""
        if self._halves:
            from gmpy2 import mpz

            return mpz(self._halves[0].modulus) * self._halves[1].modulus
        return prod(prod(sample.live_primes) for sample in self._samples)

    def entries(
        self, lengths: Iterable[int], build: Callable[[list[Any]], Entry], factor: int = 1
    ) -> list[Entry]:
        """Cut the integers into runs of these lengths, and build an entry from each, in order.

        They are the integers of least size that are congruent to the residues times the factor.
        Building holds the GIL, so it goes on while other threads are in the kernel.
        """
        batches, threads = len(self._samples), current_settings().thread_count
        size = TASK_BYTES // (RESIDUE_BYTES * batches) // 32 * 32 or 32
        size = min(size, max(-(-self._count // threads), 8))
        leaves, assembly = list(self._combiners(factor)), _Assembly(lengths, build)

        def task(first: int) -> None:
            values = self._combine(iter(leaves), first, min(size, self._count - first))
            if self._halves:
                half = self.modulus // 2
                values = [int((value + half) % self.modulus - half) for value in values]
            assembly.add(first, values)

        work = size * batches * min(batches, self._leaf) * LANES
        on_threads(task, range(0, self._count or 1, size), work)
        return assembly.entries

    def integers(self, factor: int = 1) -> list[int]:
        """Return all the integers in one list."""
        return self.entries([self._count], list, factor)[0]

    def _combiners(self, factor: Any) -> Iterator[Combiner]:
        """Each leaf multiplies by the factor, and divides by the other leaves' primes."""
        if self._halves:
            from gmpy2 import gcdext

            low, high = (half.modulus for half in self._halves)
            _, over_low, over_high = gcdext(low, high)
            yield from self._halves[0]._combiners(factor * over_high % low)
            yield from self._halves[1]._combiners(factor * over_low % high)
            return
        samples = self._samples
        rests = ((int(factor % prod(s.primes)), s.primes) for s in samples)
        factors = [rest % prime for rest, primes in rests for prime in primes]
        primes = [prime for sample in samples for prime in sample.primes]
        yield Combiner(
            primes, bytes(s.live for s in samples), factors, [s.residues for s in samples]
        )

    def _combine(self, leaves: Iterator[Combiner], first: int, count: int) -> list[Any]:
        if not self._halves:
            return unpack_integers(*next(leaves).combine(first, count))
        from gmpy2 import context, mpz

        low, high = (half._combine(leaves, first, count) for half in self._halves)
        low_modulus, high_modulus = (mpz(half.modulus) for half in self._halves)
        with context(allow_release_gil=len(self._samples) > LEAF_BATCHES):
            return [x * high_modulus + y * low_modulus for x, y in zip(low, high)]


class _Assembly(Generic[Entry]):
    """Takes ranges of integers in any order, and builds each entry as soon as it is complete."""

    def __init__(self, lengths: Iterable[int], build: Callable[[list[Any]], Entry]) -> None:
        self.entries: list[Entry] = []
        self._lengths, self._build, self._lock = list(lengths), build, threading.Lock()
        self._early: dict[int, list[int]] = {}
        self._values: list[int] = []
        self._next = 0

    def add(self, first: int, values: list[int]) -> None:
        with self._lock:
            self._early[first] = values
            while (run := self._early.pop(self._next, None)) is not None:
                self._values += run
                self._next += len(run)
            start = 0
            for k in range(len(self.entries), len(self._lengths)):
                if (stop := start + self._lengths[k]) > len(self._values):
                    break
                self.entries.append(self._build(self._values[start:stop]))
                start = stop
            del self._values[:start]
