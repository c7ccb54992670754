"""From residues to integers, by the Chinese remainder theorem."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from math import prod
from typing import Any, Generic, TypeVar

from flint import fmpz

from polymat._ext.images import LANES, MOST_LEAVES, PIECE_BATCHES, PIECE_BYTES, Combiner, Merger
from polymat._ext.packing import unpack_integers
from polymat.config import current_settings
from polymat.modular.parallel import on_threads
from polymat.modular.sampler import Sample

RESIDUE_BYTES = 4 * LANES
# One table is quadratic. Past it, transforms merge small tables, and past those, GMP's products.
TABLE_BATCHES = 88
KERNEL_BATCHES = MOST_LEAVES * PIECE_BATCHES
FEW_INTEGERS = 256  # so few do not pay for large tables
TASK_BYTES = 256 << 10  # of residues
BLOCK = 32  # integers that the kernels take at once

Entry = TypeVar("Entry")


class Remainders:
    """The primes of some samples, as a tree whose leaves the kernel handles."""

    def __init__(self, samples: Sequence[Sample], leaf: int | None = None) -> None:
        self._samples, self._count = samples, len(samples[0].residues) // RESIDUE_BYTES
        if leaf is None:
            # The tables of many leaves should take little more memory than the residues.
            is_sparing = len(samples) > KERNEL_BATCHES and self._count < FEW_INTEGERS
            leaf = max(self._count // 8, 8) if is_sparing else KERNEL_BATCHES
        self._halves, half = None, len(samples) // 2
        if len(samples) > leaf:
            self._halves = Remainders(samples[:half], leaf), Remainders(samples[half:], leaf)

    @cached_property
    def modulus(self) -> Any:
        """The product of the live primes: an `int`, or a `gmpy2.mpz` if it is long."""
        if self._halves:
            from gmpy2 import mpz

            return mpz(self._halves[0].modulus) * self._halves[1].modulus
        return _modulus(self._samples)

    def entries(
        self, lengths: Iterable[int], build: Callable[[list[Any]], Entry], factor: int = 1
    ) -> list[Entry]:
        """Cut the integers into runs of these lengths, and build an entry from each, in order.

        They are the integers of least size that are congruent to the residues times the factor.
        Building holds the GIL, so it goes on while other threads are in the kernel.
        """
        batches, threads = len(self._samples), current_settings().thread_count
        size = max(TASK_BYTES // (RESIDUE_BYTES * batches) // BLOCK, 2) * BLOCK
        size = min(size, max(-(-self._count // threads), LANES))
        leaves, assembly = list(self._combiners(factor)), _Assembly(lengths, build)

        def task(first: int) -> None:
            values = self._combine(iter(leaves), first, min(size, self._count - first))
            if self._halves:
                half = self.modulus // 2
                values = [int((value + half) % self.modulus - half) for value in values]
            assembly.add(first, values)

        work = size * batches * min(batches, TABLE_BATCHES) * LANES
        on_threads(task, range(0, self._count or 1, size), work)
        return assembly.entries

    def integers(self, factor: int = 1) -> list[int]:
        """Return all the integers in one list."""
        return self.entries([self._count], list, factor)[0]

    def _combiners(self, factor: Any) -> Iterator[Combiner | Merger]:
        """Each leaf multiplies by the factor, and divides by the other leaves' primes."""
        if self._halves:
            from gmpy2 import gcdext

            low, high = (half.modulus for half in self._halves)
            _, over_low, over_high = gcdext(low, high)
            yield from self._halves[0]._combiners(factor * over_high % low)
            yield from self._halves[1]._combiners(factor * over_low % high)
            return
        most = PIECE_BATCHES if self._count < FEW_INTEGERS else TABLE_BATCHES
        is_small = len(self._samples) <= most
        yield (_combiner if is_small else _merger)(self._samples, factor)

    def _combine(self, leaves: Iterator[Combiner | Merger], first: int, count: int) -> list[Any]:
        if not self._halves:
            return unpack_integers(*next(leaves).combine(first, count))
        from gmpy2 import context, mpz

        low, high = (half._combine(leaves, first, count) for half in self._halves)
        low_modulus, high_modulus = (mpz(half.modulus) for half in self._halves)
        with context(allow_release_gil=len(self._samples) > KERNEL_BATCHES):
            return [x * high_modulus + y * low_modulus for x, y in zip(low, high)]


def _modulus(samples: Sequence[Sample]) -> int:
    return prod(prod(sample.live_primes) for sample in samples)


def _combiner(samples: Sequence[Sample], factor: Any) -> Combiner:
    rests = ((int(factor % prod(s.primes)), s.primes) for s in samples)
    factors = [rest % prime for rest, primes in rests for prime in primes]
    primes = [prime for sample in samples for prime in sample.primes]
    return Combiner(primes, bytes(s.live for s in samples), factors, [s.residues for s in samples])


def _merger(samples: Sequence[Sample], factor: Any) -> Merger:
    count = -(-len(samples) // PIECE_BATCHES)
    groups = [samples[k::count] for k in range(count)]
    moduli = [fmpz(_modulus(group)) for group in groups]
    whole, factor = prod(moduli), fmpz(int(factor))
    cofactors = [whole // modulus for modulus in moduli]
    leaves = [
        _combiner(group, factor % modulus * pow(cofactor % modulus, -1, modulus) % modulus)
        for group, modulus, cofactor in zip(groups, moduli, cofactors)
    ]
    numbers = (int(x).to_bytes(count * PIECE_BYTES, "little") for x in [*cofactors, whole])
    return Merger(leaves, b"".join(numbers))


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
