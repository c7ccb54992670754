"""Time and peak memory of a job, the size of a result, and tables of them."""

import multiprocessing
import resource
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from math import inf
from typing import Any, NamedTuple

import polymat as pm


class Measurement(NamedTuple):
    seconds: float
    peak_megabytes: float  # of the whole process, with the interpreter and the input
    summary: Any


def best_time(job: Callable[[], Any], budget: float = 1.0, most: int = 7) -> tuple[float, Any]:
    """Return the least time of the runs that fit the budget, at least one, and the result."""
    times: list[float] = []
    result = None
    while not times or (len(times) < most and sum(times) + min(times) < budget):
        result = None  # or two results would count towards the peak
        start = time.perf_counter()
        result = job()
        times.append(time.perf_counter() - start)
    return min(times), result


def in_turns(ways: Sequence[tuple[Callable[[], Any], dict[str, Any]]], repeats: int) -> list[float]:
    """Return the least time of each job under its settings. All must give the same result.

    They take turns, so that a slow spell of the machine hits them all.
    """
    best, expected = [inf] * len(ways), ways[0][0]()
    for _ in range(repeats):
        for k, (job, settings) in enumerate(ways):
            with pm.settings(**settings):
                seconds, result = best_time(job, most=1)
            if result != expected:
                raise SystemExit(f"the result differs with {settings}")
            best[k] = min(best[k], seconds)
    return best


def measure(
    job: Callable[[], Any],
    summarize: Callable[[Any], Any] = lambda result: None,
    cap: float | None = None,
    budget: float = 1.0,
) -> Measurement | None:
    """Run the job in a forked process, so that the peak is its own. None if it passes the cap."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def child() -> None:
        seconds, result = best_time(job, budget)
        unit = 1 if sys.platform == "darwin" else 1024
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6
        sender.send(None)
        sender.send(Measurement(seconds, peak, summarize(result)))

    process = context.Process(target=child)
    process.start()
    sender.close()
    try:
        if not receiver.poll(cap):
            return None
        receiver.recv()
        return receiver.recv()
    finally:
        process.kill()
        process.join()


def flint_rows(matrix: pm.PolyMatrix) -> list[list[Any]]:
    """Convert a result back, as a timed job should."""
    return [[entry.to_flint() for entry in row] for row in matrix.tolist()]


def coefficient_bits(polys: Iterable[Any]) -> list[int]:
    """Return the length of each numerator and denominator of python-flint polynomials."""
    bits = []
    for poly in polys:
        if hasattr(poly, "numer"):
            bits += [c.bit_length() for c in (*poly.numer().coeffs(), poly.denom())]
        else:
            bits += [poly.modulus().bit_length()] * len(poly)
    return bits


def megabytes(rows: Iterable[Iterable[Any]]) -> float:
    """Return the size of the coefficients in rows of python-flint polynomials."""
    return sum(sum(coefficient_bits(row)) for row in rows) / 8e6


def print_row(cells: Sequence[Any], *, header: bool = False) -> None:
    """Print one line of a Markdown table, floats with three digits."""
    texts = [f"{float(f'{c:.3g}'):g}" if isinstance(c, float) else str(c) for c in cells]
    print(f"| {' | '.join(texts)} |", flush=True)
    if header:
        print("|---" * len(cells) + "|")
