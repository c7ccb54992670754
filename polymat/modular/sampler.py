"""Run one job modulo more and more primes."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from math import ceil, log2, prod
from typing import Any, NamedTuple

from polymat._ext.images import LANES, Image
from polymat.modular.executors import Runner
from polymat.modular.primes import BATCH_BITS, Batch, PrimesExhaustedError, prime_batches
from polymat.progress import progress

ALL_LANES = (1 << LANES) - 1


class Sample(NamedTuple):
    """A job's result modulo one batch of primes."""

    primes: Batch
    live: int
    # Equal for all but finitely many unlucky batches. For a matrix: its shape and its lengths.
    pattern: Any
    residues: bytes = b""

    @classmethod
    def of(cls, image: Image) -> Sample:
        lengths, residues = image.store()
        return cls(image.primes, image.live, (*image.shape, lengths), residues)

    @property
    def live_primes(self) -> list[int]:
        if self.live == ALL_LANES:
            return list(self.primes)
        return [prime for lane, prime in enumerate(self.primes) if self.live >> lane & 1]

    @property
    def bits(self) -> float:
        return log2(prod(self.live_primes))


# It must pickle, so it is a module's function or a `functools.partial` of one.
Job = Callable[[Batch], Sample]


def modulus_bits(samples: Iterable[Sample]) -> float:
    """Return log2 of the product of the live primes."""
    return sum(sample.bits for sample in samples)


class Sampler:
    """Draws samples of a job, never with the same prime twice."""

    def __init__(self, runner: Runner[Batch, Sample], batches: Iterator[Batch], bar: Any) -> None:
        self._runner, self._batches, self._bar = runner, batches, bar

    def draw(self, bits: float) -> list[Sample]:
        """Return the samples with a live lane among new primes worth about this many bits."""
        count = max(ceil(bits / BATCH_BITS), 1)
        batches = list(islice(self._batches, count))
        if len(batches) < count:
            raise PrimesExhaustedError
        self._bar.grow(count)
        samples = self._runner.run(batches, self._bar.advance)
        return [sample for sample in samples if sample.live]

    def cover(self, bits: float, samples: Iterable[Sample] = ()) -> list[Sample]:
        """Return the samples, and more until their live primes multiply to over 2^bits."""
        covering = list(samples)
        while (missing := bits - modulus_bits(covering)) >= 0:
            covering += self.draw(missing)
        return covering


@contextmanager
def sampling(
    name: str, job: Job, work: int, batches: Iterator[Batch] | None = None
) -> Iterator[Sampler]:
    """Return a sampler that reports its progress under this name.

    Args:
        name: What is being computed.
        job: From a batch of primes to its sample.
        work: About how many multiplications the job takes.
        batches: The primes to use, by default all that fit a lane.
    """
    logging.getLogger(__name__).debug("%s modulo primes", name)
    with progress(name, total=0) as bar, Runner(job, work) as runner:
        yield Sampler(runner, batches or prime_batches(), bar)
